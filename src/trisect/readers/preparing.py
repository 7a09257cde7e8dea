"""What is done to a table once it is read."""

import numpy as np

from trisect.base.errors import InputError
from trisect.base.mentions import mention
from trisect.readers.options import PrepareOptions
from trisect.table.attributes import meeting
from trisect.table.parts import part_of
from trisect.table.situation import Situation


def prepared(table: Situation, options: PrepareOptions) -> Situation:
    """The part and the form of a table that the options ask for."""
    if conditions := options.get("issues_where"):
        table = _issues_meeting(table, conditions)
    return table.coarse() if options.get("coarse") else table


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
