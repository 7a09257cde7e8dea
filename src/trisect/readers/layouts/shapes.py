"""Whether a table that could have a row per agent has another shape."""

import re
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from trisect.base.errors import Doubt
from trisect.readers import evidence
from trisect.readers.grid import BLANK
from trisect.readers.options import Likelihood, Reading, ReadOptions
from trisect.readers.profile import Content, Profile
from trisect.readers.refusals import ROW_PER_ISSUE

_MOST_KEYS_TRIED = 8
_MOST_POINTS = 12
_MOST_CELLS_PER_RATING = 50
_MOST_THESES = 150
_MOST_PARTIES = 30
_AMOUNT = re.compile(r"[$€£¥] ?[-+]?[0-9][0-9.,]*\w?|[-+]?[0-9][0-9.,]* ?(%|[$€£¥]|[^\W\d]{1,8})")
_RATING_TERM = re.compile("vote|answer|rating|position|response|value", re.I)
_TEXT_TERM = re.compile(
    "description|te(x|ks)te?|title|titel|titre|wording|summary|subject|betreff", re.I
)
_DEMANDS = (
    "The cells may be demands, such as 2% or 4%, and not ratings. For a deal, draft a score sheet "
    "from them (on the command line: trisect sheet)."
)


def other_shape(
    profiles: Sequence[Profile], names: int | None, issues: Sequence[Profile], reading: Reading
) -> tuple[Likelihood, Doubt] | None:
    """The doubt that the cells are demands, or the rows are ratings or issues, if there is one.

    ``names`` is the column that was taken for the names of the agents.
    """
    if names is not None and _holds_demands(profiles[names + 1 :], issues):
        return Likelihood.LIKELY, Doubt(_DEMANDS)
    first = profiles[names or 0]
    are_agents = _names_agents(first)
    is_row_per_agent = are_agents and len(first.codes) == first.sheet.body.height
    if not is_row_per_agent and (keys := _as_long(profiles, issues)):
        agent, issue, rating = keys
        if evidence.issue_likeness(agent) == evidence.issue_likeness(issue):
            about = f"In a row per rating, {agent.title} may as well name the issues."
            reading.doubt(Likelihood.EVEN, about, _long_options(issue, agent, rating))
        about = "The table may have a row per rating."
        return Likelihood.LIKELY, Doubt(about, _long_options(agent, issue, rating))
    if len(issues) == 1 or are_agents or profiles[0].sheet.questions is not None:
        return None
    if options := _as_transposed(profiles, names, issues):
        return Likelihood.LIKELY, Doubt(ROW_PER_ISSUE, options)
    if _has_only_names_above(profiles, names, issues):
        return Likelihood.EVEN, Doubt(ROW_PER_ISSUE, {"transpose": True})
    return None


def _names_agents(profile: Profile) -> bool:
    """Whether its header says so. Motions have a name too, so that header needs its cells."""
    if profile.name.lower() == "name" and _has_a_sentence_in_each_row(profile):
        return not evidence.are_phrases(profile.sample)
    return evidence.term_in(profile.name) < 0


def _long_options(*columns: Profile) -> ReadOptions:
    return {"long": ",".join(each.sheet.reference(each.column) for each in columns)}


def _holds_demands(columns: Sequence[Profile], issues: Sequence[Profile]) -> bool:
    """Whether a few rows hold amounts, and under half of the columns are ratings."""
    if not columns or columns[0].sheet.body.height > _MOST_PARTIES:
        return False
    amounts = [each for each in columns if each.sample and all(map(_AMOUNT.fullmatch, each.sample))]
    rated = [each for each in issues if each.content in (Content.RATINGS, Content.WORDING)]
    return bool(amounts) and 2 * len(rated) < len(columns)


def _as_long(profiles: Sequence[Profile], issues: Sequence[Profile]) -> list[Profile]:
    """The agent, issue and rating, if two columns repeat but together are a unique key."""
    height = profiles[0].sheet.body.height
    keys = [each for each in profiles if 1 < len(each.codes) <= 0.75 * height]
    # Among many columns of ratings, two are sure to tell a few rows apart.
    rated = {each for each in issues if len(issues) == 1 or len(each.codes) <= _MOST_POINTS}
    keys = [each for each in keys if each not in rated or evidence.term_in(each.name) < 0]
    keys.sort(key=lambda each: (not evidence.term_in(each.name), bool(each.numbers)))
    for pair in combinations(keys[:_MOST_KEYS_TRIED], 2):
        if _tell_the_rows_apart(*pair) and (rating := _rating_by(pair, profiles, issues)):
            return [*sorted(pair, key=evidence.issue_likeness), rating]
    return []


def _tell_the_rows_apart(one: Profile, other: Profile) -> bool:
    body = one.sheet.body
    if not body.height <= len(one.codes) * len(other.codes) <= _MOST_CELLS_PER_RATING * body.height:
        return False
    if not one.numbers and not set(one.sample).isdisjoint(other.sample):
        return False  # They are two answers.
    first, second = (body.cells[:, each.column].astype(np.int64) for each in (one, other))
    return len(np.unique(first << 32 | second)) == body.height


def _rating_by(
    pair: Sequence[Profile], profiles: Sequence[Profile], issues: Sequence[Profile]
) -> Profile | None:
    """The one column of few values that neither key decides alone. A wide table has many."""
    if len(issues) == 1 and issues[0] not in pair:
        return issues[0]
    cells = profiles[0].sheet.body.cells
    few = [each for each in profiles if each not in pair and len(each.codes) <= _MOST_POINTS]
    for key in pair:
        _, first, of_row = np.unique(cells[:, key.column], return_index=True, return_inverse=True)
        like_first = cells[first[of_row]]
        few = [each for each in few if (like_first[:, each.column] != cells[:, each.column]).any()]
    if len(few) > 1:
        few = [each for each in few if _RATING_TERM.fullmatch(each.name)]
    return few[0] if len(few) == 1 else None


def _as_transposed(
    profiles: Sequence[Profile], names: int | None, issues: Sequence[Profile]
) -> ReadOptions:
    """The options for a row per issue, if the rows are called issues or come with sentences."""
    first = profiles[names or 0]
    # Remarks follow the ratings or have gaps, and the text of an issue does neither.
    leading = profiles[: issues[0].column] if issues else profiles
    texts = [each for each in leading if each is not first and _has_a_sentence_in_each_row(each)]
    texts += [each for each in profiles[len(leading) :] if _is_called_a_text(each)]
    if texts and not evidence.are_sentences([each.name for each in issues]):
        return {"transpose": True, "label_column": first.sheet.reference(texts[0].column)}
    are_issues = evidence.term_in(first.name) > 0 or _has_a_sentence_in_each_row(first)
    return {"transpose": True} if are_issues and first not in issues else {}


def _has_a_sentence_in_each_row(profile: Profile) -> bool:
    body = profile.sheet.body
    if profile.content is not Content.TEXT or 2 * len(profile.codes) <= body.height:
        return False
    gaps = int(np.count_nonzero(body.cells[:, profile.column] == BLANK))
    return 10 * gaps <= body.height and evidence.are_sentences(profile.sample)


def _is_called_a_text(profile: Profile) -> bool:
    is_named = bool(_TEXT_TERM.fullmatch(profile.name))
    return (is_named or evidence.term_in(profile.name) > 0) and _has_a_sentence_in_each_row(profile)


def _has_only_names_above(
    profiles: Sequence[Profile], names: int | None, issues: Sequence[Profile]
) -> bool:
    """Whether the headers may be the agents: names above nameless rows, or a Q-sort.

    In a Q-sort, every column has the same tally of ratings.
    """
    sheet = profiles[0].sheet
    if not issues or not sheet.has_header or sheet.body.height > _MOST_THESES:
        return False
    has_index = names == 0 and not sheet.header[0] and evidence.counts_the_rows(profiles[0])
    is_nameless = len(issues) == len(profiles) - has_index
    if is_nameless and len(issues) < sheet.body.height:
        headers = [each.name for each in issues]
        are_items = any(evidence.is_sentence(each) or evidence.stem(each) for each in headers)
        if not are_items and not evidence.are_phrases(headers):
            return True
    columns = [each.column for each in issues[:_MOST_PARTIES]]
    ordered = np.sort(sheet.body.cells[:, columns], axis=0)
    return len(issues[0].sample) > 3 and bool((ordered == ordered[:, :1]).all())
