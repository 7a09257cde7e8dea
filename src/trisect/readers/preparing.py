"""What is done to a table once it is read."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from trisect.base import figures
from trisect.base.errors import InputError, quote
from trisect.base.exact import number_text, to_fraction
from trisect.base.mentions import mention
from trisect.base.phrases import counted, listed
from trisect.base.rationals import Indices
from trisect.measures.dissent import dissents
from trisect.readers.merging import merged
from trisect.readers.options import PrepareOptions
from trisect.table.attributes import meeting
from trisect.table.parts import part_of
from trisect.table.situation import Situation


def prepared(table: Situation, options: PrepareOptions) -> Situation:
    """The part and the form of a table that the options ask for. The order of the steps counts."""
    if conditions := options.get("issues_where"):
        table = _issues_meeting(table, conditions)
    if options.get("coarse"):
        table = table.coarse()
    if least := options.get("min_rated"):
        table = _agents_who_rated(table, str(least))
    if share := options.get("min_dissent"):
        table = _contested_issues(table, Fraction(share))
    if conditions := options.get("where"):
        table = part_of(table, agents_meeting(table, conditions))
    attribute = options.get("by")
    return table if attribute is None else merged(table, attribute)


def agents_meeting(table: Situation, conditions: object) -> Indices:
    """The agents that ``where`` chooses."""
    chosen = np.flatnonzero(meeting(conditions, table.attributes, len(table.agents), "where"))
    if not len(chosen):
        raise InputError(
            f"No agent meets all the conditions of {mention('where')}.", option="where"
        )
    return chosen


def _issues_meeting(table: Situation, conditions: object) -> Situation:
    keyword = "issues_where"
    if not table.issue_attributes:
        raise InputError(
            f"{mention(keyword)}: the table's issues have no attributes.", option=keyword
        )
    kept = np.flatnonzero(meeting(conditions, table.issue_attributes, len(table.issues), keyword))
    if not len(kept):
        raise InputError(
            f"No issue meets all the conditions of {mention(keyword)}.", option=keyword
        )
    return part_of(table, issues=kept)


def _agents_who_rated(table: Situation, least: str) -> Situation:
    unit = len(table.issues) if least.endswith("%") else 1
    fewest = math.ceil(to_fraction(least, mention("min_rated")) * unit)
    counts = table.ratings.mask.sum(axis=1)
    kept, dropped = np.flatnonzero(counts >= fewest), np.flatnonzero(counts < fewest)
    if not len(kept):
        raise InputError(
            f"{mention('min_rated', least)} leaves no agent: the most that one rated is "
            f"{int(counts.max()):,} of {counted(len(table.issues), 'issue')}.",
            option="min_rated",
        )
    if not len(dropped):
        return table
    note = (
        f"Dropped, with fewer than {counted(fewest, 'rating')}: {counted(len(dropped), 'agent')} "
        f"({_some(table.agents, dropped)})."
    )
    return part_of(table, kept, note=note)


def _contested_issues(table: Situation, least: Fraction) -> Situation:
    shares = dissents(table.ratings)
    is_contested = shares.minus(least).numerators >= 0
    kept, dropped = np.flatnonzero(is_contested), np.flatnonzero(~is_contested)
    if not len(kept):
        raise InputError(
            f"{mention('min_dissent')} leaves no issue: the most dissent on one is "
            f"{figures.degree(max(shares))}.",
            option="min_dissent",
        )
    if not len(dropped):
        return table
    note = (
        f"Dropped, with less than {number_text(100 * least)}% dissent: "
        f"{counted(len(dropped), 'issue')} ({_some(table.issues, dropped)})."
    )
    return part_of(table, issues=kept, note=note)


def _some(names: Sequence[str], which: Indices) -> str:
    return listed([quote(names[at]) for at in which.tolist()], most=3)
