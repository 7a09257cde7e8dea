"""Whether a table that is read by rows of agents looks like one of another shape."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from trisect.base.mentions import mention_all
from trisect.base.names import folded
from trisect.readers.options import ReadOptions
from trisect.readers.profile import Profile
from trisect.table.rating_words import spelling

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
