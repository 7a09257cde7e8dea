"""What speaks for and against a column as an issue, and for a side of a table as its issues.

Ratings come in batteries: neighbours with one scale or wording, and often one stem. Issues look
like sentences, and agents like names. Headers count only as far as they are the field's own terms.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, takewhile

import numpy as np

from trisect.base.phrases import listed
from trisect.readers.grid import BLANK
from trisect.readers.profile import Content, Profile
from trisect.readers.sheet import consecutive_runs
from trisect.readers.vocabulary import CellKind
from trisect.table.rating_words import known_word, spelling

_AGENT_TERM = re.compile(
    "agent|member|voter|judge|justice|party|country|state|who|respondent|participant|user|person"
    "|legislator|senator|rater|name|mp|stakeholder|organi[sz]ation|actor"
    "|partei|fraktion|partij|fractie|parti|partido"
)
_ISSUE_TERM = re.compile(
    "issue|q|question|item|statement|bill|motion|case|rcid|resolution|proposal|thesi|these"
    "|stelling|frage|topic|what|policy|vote|antrag|thema|motie|onderwerp|scrutin|pregunta|propuesta"
)
_CONSENT = re.compile(
    "consent|einwillig|toestemming|(take|taking) part|particip(ate|er|ar)|teilnehmen|deelnemen",
    re.I,
)
_STATISTICS = {"sd", "std", "salience", "importance"}
_WORD = re.compile(r"[A-Z]?[a-z]+|[^\W\d_]+")
_NUMBERED = re.compile(r"(.*?)[\W_]*[0-9]+[a-z]?(?:[\W_]+[0-9]+)*")
_TOKEN = re.compile(rf"{_WORD.pattern}|[0-9]+")
_WORDS_IN_A_SENTENCE = 4
_MOST_ANSWERS = 12
_WIDEST_SCALE = 10
_FEWEST_IN_A_BATTERY = 3
_FEWEST_ROWS_TO_TELL = 4
_FEWEST_IN_A_GROUP = 5
_NEARLY_ALL = 0.9


def is_sentence(text: str) -> bool:
    """Whether a text reads like an issue, and not like a name."""
    is_unspaced_script = " " not in text and len(text.encode()) >= 3 * max(len(text), 8)
    return len(text.split()) >= _WORDS_IN_A_SENTENCE or text.endswith("?") or is_unspaced_script


def are_sentences(texts: Sequence[str]) -> bool:
    """Whether most of the texts read like issues."""
    return 2 * sum(map(is_sentence, texts)) > len(texts)


def are_phrases(texts: Sequence[str]) -> bool:
    """Whether half of the texts end in a further word in lower case, as names seldom do."""
    phrases = [text for text in texts if " " in text and text.rpartition(" ")[2].islower()]
    return 2 * len(phrases) >= len(texts)


def term_in(header: str) -> int:
    """1 for a header such as ``caseId``, -1 for one such as ``Member name``, and else 0."""
    first = "".join(_WORD.findall(header)[:1]).lower().removesuffix("s")
    return bool(_ISSUE_TERM.fullmatch(first)) - bool(_AGENT_TERM.fullmatch(first))


def issue_likeness(profile: Profile) -> int:
    """Positive for a column that seems to name issues, and negative for one that names agents."""
    return 2 * term_in(profile.name) + are_sentences(profile.sample)


def stem(header: str) -> str:
    """``q`` of ``q12``, or nothing for a header that does not end in a number."""
    numbered = _NUMBERED.fullmatch(header)
    if numbered is None:
        return ""
    return numbered[1] or "#"  # Bare numbers share a stem too.


def answers(profiles: Sequence[Profile]) -> list[Profile]:
    """The columns of a few unknown values that others have too, or that begin with yes and no."""
    few = [each for each in profiles if 1 < len(each.sample) <= _MOST_ANSWERS]
    few = [each for each in few if each.content is not Content.TIMES and not each.is_background]
    unknown = {each: each.having(CellKind.OTHER) for each in few}
    uses = Counter(text for texts in unknown.values() for text in texts)

    def is_answer(text: str) -> bool:
        return uses[text] > 1 or known_word(spelling(text.partition(",")[0])) is not None

    return [each for each, texts in unknown.items() if 2 * sum(map(is_answer, texts)) > len(texts)]


def may_be_a_scale(profile: Profile) -> bool:
    """Whether a column holds a few small numbers that repeat."""
    numbers = profile.numbers
    is_small = bool(numbers) and max(map(abs, numbers)) <= _WIDEST_SCALE
    return is_small and 1 < len(numbers) < profile.sheet.body.height and not profile.is_background


def is_screening(profile: Profile) -> bool:
    """Whether a column asks for consent, or nearly all give one answer, as to a screener."""
    cells = profile.sheet.body.cells[:, profile.column][profile.rows_with(CellKind.RATING)]
    if len(cells) < _FEWEST_ROWS_TO_TELL:
        return False
    most = np.unique(cells, return_counts=True)[1].max()
    return bool(most >= _NEARLY_ALL * len(cells) or _asks_for_consent(profile))


def counts_the_rows(profile: Profile) -> bool:
    """Whether each row has the next whole number."""
    body = profile.sheet.body
    if len(profile.codes) < max(body.height, _FEWEST_ROWS_TO_TELL):
        return False
    texts = body.column(profile.column)
    return all(map(str.isdecimal, texts)) and set(np.diff(list(map(float, texts)))) == {1}


def tick_boxes(profiles: Sequence[Profile]) -> list[Profile]:
    """Columns of 0 and 1 beside a wider scale, with a stem of their own or off that scale."""
    binary = [each for each in profiles if each.numbers and set(each.numbers) <= {0, 1}]
    wider = [each for each in profiles if each.content is Content.RATINGS and len(each.numbers) > 2]
    stems = {stem(each.name) for each in wider} - {""}
    apart = [each for each in binary if wider and stem(each.name) not in stems]
    return [each for each in apart if stem(each.name) or each.kind & CellKind.OTHER]


def rankings(profiles: Sequence[Profile]) -> Iterator[Profile]:
    """Runs of neighbours that hold places from 1 up, each at most once in a row."""
    numeric = [each for each in profiles if each.numbers and each.numbers[0] >= 1]
    by_column = {each.column: each for each in numeric}
    for columns in consecutive_runs(by_column):
        run = [by_column[column] for column in columns]
        if _is_ranking(run):
            yield from run
            continue
        for _, alike in groupby(run, lambda each: stem(each.name) or each.name.partition("[")[0]):
            if _is_ranking(battery := list(alike)):
                yield from battery


def _is_ranking(run: Sequence[Profile]) -> bool:
    places = {number for each in run for number in each.numbers}
    if not _FEWEST_IN_A_BATTERY <= len(places) <= len(run):
        return False
    ranked = np.sort(run[0].sheet.body.cells[:, [each.column for each in run]], axis=1)
    is_repeat = (ranked[:, 1:] == ranked[:, :-1]) & (ranked[:, 1:] != BLANK)
    # Only a row with two places could have repeated one.
    is_telling = int(np.count_nonzero(ranked[:, -2] != BLANK)) >= _FEWEST_ROWS_TO_TELL
    return is_telling and not is_repeat.any() and places == set(range(1, len(places) + 1))


def suspects(issues: Sequence[Profile]) -> dict[Profile, str]:
    """The columns that only happen to fit, each with the reason. There are none if all would be."""
    issues = [each for each in issues if not each.has_own_scale]
    coded = [each for each in issues if each.numbers]
    scaled = [each for each in coded if each.vocabulary.scale]
    found: dict[Profile, str] = {}
    for reason, columns in (
        ("may be background", _background(coded, scaled)),
        ("may only screen the respondents", _consent(issues)),
        ("may be no ratings, having another wording than the rest", _of_another_wording(issues)),
        ("may only describe the columns that they are named after", _companions(issues)),
        ("may number the rows", filter(counts_the_rows, scaled[:1])),
        ("may be a ranking", rankings(scaled)),
        ("may not belong with the numbered columns", _beside_the_battery(issues)),
        ("may number groups, stopping short of the scale's end", _group_numbers(scaled)),
        ("may be computed, having fractions among whole numbers", _computed(scaled)),
    ):
        found = dict.fromkeys(columns, reason) | found  # A column keeps its first reason.
    return found if len(found) < len(issues) else {}


def in_words(reasons: Mapping[Profile, str]) -> str:
    """A sentence for each reason, with the columns that have it."""
    titles: dict[str, list[str]] = {}
    for profile, reason in sorted(reasons.items(), key=lambda each: each[0].column):
        titles.setdefault(reason, []).append(profile.title)
    return " ".join(f"{listed(its, 6)} {reason}." for reason, its in titles.items())


def _background(coded: Sequence[Profile], scaled: Sequence[Profile]) -> Iterator[Profile]:
    """The columns that may be coded background, such as 1 and 2 for sex, which fits most scales."""
    widths = sorted(len(each.numbers) for each in scaled)
    is_wide = bool(widths) and widths[len(widths) // 2] > 2
    for each in coded:
        # Background is not coded with -1, so there Education is an issue.
        is_named_so = each.is_background and each.numbers[0] >= 0
        if is_named_so or (is_wide and set(each.numbers) <= {0, 1, 2}):
            yield each


def _consent(issues: Sequence[Profile]) -> Iterable[Profile]:
    ends = [*issues[:3], issues[-1]] if issues else []
    return (each for each in ends if _asks_for_consent(each) and is_screening(each))


def _asks_for_consent(profile: Profile) -> bool:
    label = profile.sheet.body.labels.get(profile.name, "")
    return bool(_CONSENT.search(f"{profile.name} {label}"))


def _of_another_wording(issues: Sequence[Profile]) -> Iterator[Profile]:
    """The columns that word a rating unlike most, if they are very few or nearly unanimous."""
    worded = {each: set(map(spelling, each.having(CellKind.RATING))) for each in issues}
    uses = Counter(word for words in worded.values() for word in words)
    usual = {word for word, count in uses.items() if 2 * count > len(issues)}
    apart = [each for each, words in worded.items() if words and not words & usual]
    if not usual or not apart or any(each.vocabulary.scale for each in issues):
        return
    rest = [each for each in issues if worded[each] & usual]
    said = {meaning.rating for each in rest for meaning in each.meanings}
    of_the_rest = {word for each in rest for word in worded[each]}
    for each in apart:
        ratings = {meaning.rating for meaning in each.meanings} - {None}
        is_rare = 5 * len(apart) <= len(issues)
        if ratings & said and not worded[each] & of_the_rest and (is_rare or is_screening(each)):
            yield each


def _companions(issues: Sequence[Profile]) -> list[Profile]:
    """The columns named after another, as ``tax_sd`` after ``tax``, if there are several."""
    short = [each for each in issues if each.numbers or not is_sentence(each.name)]
    names = {each: tuple(map(str.lower, _TOKEN.findall(each.name))) for each in short}
    known = set(names.values())
    by_affix = defaultdict(set)
    for each, words in names.items():
        parts = [(words[-1], words[:-1]), (words[0], words[1:])] if len(words) > 1 else []
        for affix, rest in parts:
            is_derived = rest in known and affix.isalpha()
            is_statistic = affix in _STATISTICS and each.vocabulary.scale
            if is_statistic or (is_derived and each.name.endswith((f"_{affix}", f".{affix}"))):
                by_affix[""].add(each)  # These bear each other out, whatever their affixes.
            elif is_derived:
                by_affix[affix].add(each)
    # "Tax cuts" beside "Tax" is an issue, unless other issues come with that word too.
    return [each for alike in by_affix.values() if len(alike) > 1 for each in alike]


def _group_numbers(scaled: Sequence[Profile]) -> Iterator[Profile]:
    """The outer columns that end well below the rest, and do not tail off as ratings would."""
    if len(scaled) <= _FEWEST_IN_A_BATTERY:
        return
    usual_top = sorted(each.numbers[-1] for each in scaled)[len(scaled) // 4]

    def stops_short(profile: Profile) -> bool:
        top, body = profile.numbers[-1], profile.sheet.body
        if profile.numbers[0] < 0 or top > usual_top - 2:
            return False
        at_top = body.column(profile.column).count(str(top))
        half_a_share = body.height / (2 * float(top + 1))
        return at_top >= max(_FEWEST_IN_A_GROUP, half_a_share)

    yield from takewhile(stops_short, scaled)
    yield from takewhile(stops_short, reversed(scaled))


def _computed(scaled: Sequence[Profile]) -> list[Profile]:
    """The few columns with finer steps than halves, where most have whole numbers."""
    finest = {each: max(number.denominator for number in each.numbers) for each in scaled}
    whole = [each for each in scaled if finest[each] == 1]
    return [each for each in scaled if finest[each] > 2] if 2 * len(whole) > len(scaled) else []


def _beside_the_battery(issues: Sequence[Profile]) -> list[Profile]:
    """The few columns on a scale whose stem no other has, where most are numbered alike."""
    scaled = [each for each in issues if each.vocabulary.scale]
    stems = Counter(stem(each.name) for each in scaled)
    alone = [each for each in scaled if not stem(each.name) or stems[stem(each.name)] == 1]
    return alone if len(scaled) - len(alone) >= max(_FEWEST_IN_A_BATTERY, 2 * len(alone)) else []
