"""What the rules accept as a wide table, though it looks like another shape or meaning."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, compress

import numpy as np

from trisect.base.errors import mention, mention_all, quote
from trisect.base.names import folded
from trisect.base.phrases import listed
from trisect.readers.header import counts_upward
from trisect.readers.options import Reading, ReadOptions
from trisect.readers.profile import Content, Profile
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import CellKind, Vocabulary
from trisect.table.rating_words import known_word, spelling
from trisect.table.ratings import Ratings

_SUMMARIES = """total, totals, grand total, subtotal, sum, net, average, avg, mean, median, count
    summe, gesamt, insgesamt, mittelwert, durchschnitt, totaal, som, gemiddelde, somme, moyenne
    total général, suma, promedio, total general, 合计, 总计, 合計, 總計, 平均"""
_WEIGHTS = """weight, weights, weighting, importance, gewicht, gewichte, gewichtung
    weging, poids, pondération, peso, pesos, ponderación, 权重, 權重"""
_ADVICE = {
    name.strip() + colon: advice
    for names, advice in (
        (_SUMMARIES, "If it sums them up, remove it."),
        (_WEIGHTS, "Weights go in a column called weight or, in a wide table, such a row."),
    )
    for name in names.replace("\n", ",").split(",")
    for colon in ("", ":")
}
_SAMPLE = 100
_WIDEST_SCALE = 10
_MOST_ANSWERS = 7
_AGENTS = {
    "agent",
    "name",
    "member",
    "voter",
    "judge",
    "justice",
    "party",
    "country",
    "state",
    "who",
    "respondent",
    "participant",
    "user",
    "person",
    "legislator",
    "rater",
}
_ISSUES = {
    "issue",
    "q",
    "question",
    "item",
    "statement",
    "bill",
    "motion",
    "case",
    "rcid",
    "resolution",
    "proposal",
    "thesis",
    "these",
    "stelling",
    "frage",
    "topic",
    "what",
}
_TEXTS = {"description", "text", "title", "question", "statement", "wording"}
_MOST_KEYS_TRIED = 10
_MOST_POINTS = 12
_FEWEST_WORDS = 5


def note_odd_names(names: Sequence[str], line: str, reading: Reading) -> None:
    """Totals and weights can look like ratings. ``line`` is what each name stands for."""
    for name in compress(names, map(_ADVICE.__contains__, map(str.lower, names))):
        if all(len(each) == len(name) and each.isupper() for each in names[:_SAMPLE]):
            continue  # Among such codes, SOM is Somalia.
        advice = _ADVICE[name.lower()]
        reading.notes.append(f"The {line} {quote(name)} is read like the others. {advice}")


def note_ratings_as_names(
    sheet: Sheet, names: int | None, columns: Sequence[int], reading: Reading, words: Vocabulary
) -> None:
    """A single typo among its ratings makes the first row a header, or the first column names."""
    if sheet.looks_saved:
        return
    header = [sheet.header[column] for column in columns[:_SAMPLE]]
    guessed = sheet.has_header and reading.options.get("header") is None
    if guessed and _count_ratings(header, words) == len(header) and not counts_upward(header):
        reading.notes.append(
            f"The first row is the header, though it holds ratings ({mention('header', False)})."
        )
    if names is not None and reading.options.get("name_column") is None:
        texts = sheet.body.decoded(sheet.body.cells[:_SAMPLE, names])
        if 2 * _count_ratings(texts, words) > max(len(texts), 2) and not counts_upward(texts):
            reading.notes.append(
                f"The column {quote(sheet.name(names))} has the names, though it holds ratings "
                f"(see {mention('name_column')})."
            )


def note_bare_rows(sheet: Sheet, names: Sequence[str], ratings: Ratings, reading: Reading) -> None:
    """A subheading or a remark looks like a row without ratings. A mere number does not."""
    if ratings.rated is None:
        return
    unrated = np.flatnonzero(~ratings.rated.any(axis=1))
    bare = unrated[np.count_nonzero(sheet.body.cells[unrated], axis=1) == 1]
    if found := [quote(names[row]) for row in bare.tolist() if not names[row].isdigit()]:
        reading.notes.append(
            f"Kept, with all ratings missing: {listed(found, most=3)}. "
            "Remove any that is a heading or a remark."
        )


def note_gaps(whole: Sheet, rated: Sheet, reading: Reading) -> None:
    """A legend or a second table may follow an empty row. ``rated`` has the rows of ratings."""
    rows = whole.body.rows
    after = rows[1:][np.diff(rows) > 1]
    # Where most rows stand apart, that is only how the file is spaced.
    if 0 < 2 * len(after) <= len(rows) and after[0] <= rated.body.rows[-1]:
        reading.notes.append(
            f"Empty rows are skipped, and the table goes on in row {after[0]}. "
            "Remove what does not belong to it."
        )


def _count_ratings(texts: Iterable[str], words: Vocabulary) -> int:
    return sum(bool(words.meaning(text).kind & (CellKind.RATING | CellKind.DASH)) for text in texts)


def note_background(issues: Sequence[Profile], reading: Reading) -> None:
    """Coded background, such as 1 and 2 for sex, fits most scales of numbers."""
    coded = [each for each in issues if not each.has_own_scale and each.numbers]
    widths = sorted(len(each.numbers) for each in coded if each.vocabulary.scale)
    is_wide = bool(widths) and widths[len(widths) // 2] > 2
    doubted = {
        each.column: each.title
        for each in coded
        if each.is_background or (is_wide and set(each.numbers) <= {0, 1, 2})
    }
    if 0 < len(doubted) < len(issues):
        rest = issues[0].sheet.selection(
            each.column for each in issues if each.column not in doubted
        )
        reading.notes.append(
            f"Read as issues: {listed([each.title for each in issues])}. Of these, "
            f"{listed(list(doubted.values()))} may be background. "
            f"If so, use {mention('columns', rest)}."
        )


def note_passed_over(
    profiles: Sequence[Profile], reasons: Mapping[int, str], reading: Reading
) -> None:
    """Say which columns were guessed not to be issues, and how to take those that may be."""
    if not profiles:
        return
    sheet = profiles[0].sheet

    def names(some: Iterable[Profile], most: int = 8) -> str:
        return listed([each.title for each in some], most)

    reading.notes.append(f"Not read as ratings: {names(profiles)}.")
    if choices := [each for each in profiles if reasons[each.column] == Content.CHOICES]:
        reading.notes.append(f"{names(choices)}: a cell such as 1,2 is read as several choices.")
    if scaled := [each for each in profiles if _may_be_a_scale(each) and each not in choices]:
        scale = f"{sheet.selection(each.column for each in scaled)}=LOW:HIGH"
        reading.notes.append(
            f"If the numbers in {names(scaled, 3)} are ratings, give their ends, as in "
            f"{mention('scale', scale)}. For weights, see {mention('weight_column')}."
        )
    answers = _look_like_answers(profiles)
    # Beside issues in rows, true and false mark their topics.
    answers = [each for each in answers if not (reading.transposed and _is_boolean(each))]
    if answers:
        values = dict.fromkeys(text for each in answers for text in each.having(CellKind.OTHER))
        columns = sheet.selection(each.column for each in answers)
        reading.notes.append(
            f"The values in {names(answers, 3)} look like answers: "
            f"{listed(list(map(quote, values)), 20)}. To take them, use "
            f"{mention('columns', columns)}, and say what each means with "
            f"{mention('codes', 'VALUE=MEANING')}."
        )


def likely_ratings(profiles: Sequence[Profile]) -> list[Profile]:
    """Those of some columns with unknown values that may well be meant as ratings."""
    answers = set(_look_like_answers(profiles))
    return [each for each in profiles if each in answers or _may_be_a_scale(each)]


def _is_boolean(profile: Profile) -> bool:
    return set(map(str.lower, profile.sample)) <= {"true", "false"}


def _may_be_a_scale(profile: Profile) -> bool:
    numbers = profile.numbers
    is_small = bool(numbers) and max(map(abs, numbers)) <= _WIDEST_SCALE
    return is_small and 1 < len(numbers) < profile.sheet.body.height and not profile.is_background


def _look_like_answers(profiles: Sequence[Profile]) -> list[Profile]:
    """Columns of a few words that they share with others, or that begin with yes and no."""
    worded = [
        each
        for each in profiles
        if each.content in (Content.CATEGORIES, Content.MIXED)
        and 1 < len(each.sample) <= _MOST_ANSWERS
    ]
    uses = Counter(text for each in worded for text in each.sample)

    def is_answer(text: str) -> bool:
        opening = known_word(spelling(text.partition(",")[0]))
        return uses[text] > 1 or opening is not None

    return [each for each in worded if 2 * sum(map(is_answer, each.sample)) > len(each.sample)]


def other_shape(
    profiles: Sequence[Profile], names: int | None, issues: Sequence[int]
) -> ReadOptions:
    """The options for the shape that the columns suggest, if they suggest one."""
    return _as_long(profiles, issues) or _as_transposed(profiles, names, issues)


def shape_hint(options: ReadOptions) -> str:
    """A sentence that offers what ``other_shape`` found."""
    shape = "has a row per rating" if "long" in options else "has a row per issue"
    return f"If the table {shape}, use {mention_all(options)}." if options else ""


def _as_long(profiles: Sequence[Profile], issues: Sequence[int]) -> ReadOptions:
    """One column of ratings, and two others that repeat but together tell the rows apart."""
    sheet = profiles[0].sheet
    few = [each.column for each in profiles if len(each.codes) <= _MOST_POINTS]
    rating = issues if issues else few[-1:]
    if len(rating) != 1:
        return {}
    height, cells = sheet.body.height, sheet.body.cells
    keys = [each for each in profiles if each.column != rating[0] and 1 < len(each.codes) < height]
    for pair in combinations(keys[:_MOST_KEYS_TRIED], 2):
        first, second = (cells[:, each.column].astype(np.int64) for each in pair)
        is_filled = len(pair[0].codes) * len(pair[1].codes) <= 50 * height
        both_repeat = 4 * max(len(each.codes) for each in pair) <= 3 * height
        if is_filled and both_repeat and len(np.unique(first << 32 | second)) == height:
            agent, issue = sorted(
                pair, key=lambda each: _is_among(each, _ISSUES) - _is_among(each, _AGENTS)
            )
            return {"long": ",".join(map(sheet.reference, (agent.column, issue.column, rating[0])))}
    return {}


def _as_transposed(
    profiles: Sequence[Profile], names: int | None, issues: Sequence[int]
) -> ReadOptions:
    """Rows that are called issues or are sentences, or that each have a text."""
    sheet, first = profiles[0].sheet, profiles[names or 0]
    if len(issues) == 1 or _is_among(first, _AGENTS) or sheet.questions is not None:
        return {}
    texts = [
        each.column
        for each in profiles
        if each is not first and folded(each.name) in _TEXTS and _holds_sentences(each, 3)
    ]
    if texts:
        return {"transpose": True, "label_column": sheet.reference(texts[0])}
    are_issues = _is_among(first, _ISSUES) or _holds_sentences(first, _FEWEST_WORDS)
    return {"transpose": True} if are_issues and first.column not in issues else {}


def _is_among(profile: Profile, names: set[str]) -> bool:
    """Whether the header is one of these, as in "Member" or "member_id"."""
    return spelling(profile.name).partition(" ")[0].removesuffix("s") in names


def _holds_sentences(profile: Profile, fewest_words: int) -> bool:
    sentences = sum(len(text.split()) >= fewest_words for text in profile.sample)
    vary = 2 * len(profile.codes) > profile.sheet.body.height
    return vary and 2 * sentences > len(profile.sample)
