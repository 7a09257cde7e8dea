"""How was my file read?"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np

from trisect.base.data_table import DataTable
from trisect.base.errors import InputError, mention
from trisect.base.exact import fraction_text
from trisect.base.option import checked, documented
from trisect.questions import Usage
from trisect.questions.core.options import TableOptions, TableSource
from trisect.questions.core.results import degree_dict, json_number
from trisect.questions.core.sections import groups_table
from trisect.questions.core.setting import weighted_table
from trisect.render.result import Json, Result
from trisect.table.groups import MergedGroup
from trisect.table.scores_json import scores_dict
from trisect.table.sheet_rows import party_records

USAGE = Usage(TableOptions)


@dataclass(frozen=True, kw_only=True)
class Overview(Result):
    """The answer of ``show``: the table with its weights in force, and where it has gaps.

    On a score sheet, the ``silent_agents`` have not answered, and nobody scored the
    ``unrated_issues``. The ``missing_ratings`` are the empty scores of issues that a party began.
    """

    is_its_table = True

    missing_ratings: int
    silent_agents: tuple[str, ...]
    unrated_issues: tuple[str, ...]

    def _content(self) -> Json:
        table, origin = self.table, self.table.origin
        return {
            "agents": list(table.agents),
            "issues": list(table.issues),
            "ratings": table.ratings.rows(json_number),
            "rating_fractions": (
                None if table.ratings.scale == 1 else table.ratings.rows(fraction_text)
            ),
            "agent_weights": [fraction_text(weight) for weight in table.agent_weights],
            "issue_weights": [fraction_text(weight) for weight in table.issue_weights],
            "agent_labels": dict(table.agent_labels),
            "issue_labels": dict(table.issue_labels),
            "attributes": {name: list(values) for name, values in table.attributes.items()},
            "issue_attributes": {
                name: list(values) for name, values in table.issue_attributes.items()
            },
            **({"priorities": table.priorities.to_dict()} if table.priorities else {}),
            **({"scores": scores_dict(table.scores, table.agents)} if table.scores else {}),
            **({"weighs_seats": True} if origin.weighs_seats else {}),
            **_groups(origin.groups),
            "missing_ratings": self.missing_ratings,
            "layout": origin.layout,
            "encoding": origin.encoding,
            "words": {
                word: None if rating is None else json_number(rating)
                for word, rating in origin.words.items()
            },
            "set_aside": list(origin.set_aside),
            "doubts": [doubt.to_dict() for doubt in origin.doubts],
            "columns": [column.to_dict() for column in origin.columns],
        }

    def tables(self) -> Iterator[DataTable]:
        yield self.table.records()
        if self.table.scores:
            yield party_records(self.table.scores, self.table.weight_by_agent)
        else:
            weights = zip(self.table.issues, self.table.issue_weights, strict=True)
            yield DataTable("Issue weights", ["issue", "weight"], weights)
        yield from groups_table(self.table)
        if columns := self.table.origin.columns:
            header = ["column", "name", "taken as", "reason", "first values", "distinct values"]
            yield DataTable("Columns", header, columns)

    def to_frame(self, backend: str = "polars", *, whole: bool | None = False) -> Any:
        """The table's own ``to_frame``."""
        return self.table.to_frame(backend, whole=whole)

    def _repr_html_(self) -> str:
        return self.table._repr_html_()


@documented
def show(table: TableSource, **options: Unpack[TableOptions]) -> Overview:
    """Describe a table as the analyses will see it.

    >>> show("example:middle-east", agent_weights="equal").to_dict()["agent_weights"]
    ['1', '1', '1', '1', '1', '1']
    """
    table, notes = weighted_table(table, checked(options, TableOptions))
    rated = table.ratings.mask
    missing = rated.size - int(np.count_nonzero(rated))
    if scores := table.scores:
        if options.get("issue_weights") is not None:
            reason = "is for a table of ratings. In a score sheet, the points weigh the issues."
            raise InputError(f"{mention('issue_weights')} {reason}", option="issue_weights")
        scorers = [{at for each in its for at in each.scores} for its in scores.options.values()]
        rated = np.array([[party in each for each in scorers] for party in table.agents])
        missing = sum(1 for party in table.agents for _ in scores.gaps(party))
    return Overview(
        table=table,
        notes=tuple(notes),
        missing_ratings=missing,
        silent_agents=tuple(table.agents[at] for at in np.flatnonzero(~rated.any(axis=1))),
        unrated_issues=tuple(table.issues[at] for at in np.flatnonzero(~rated.any(axis=0))),
    )


def _groups(groups: tuple[MergedGroup, ...]) -> Json:
    if not groups:
        return {}
    return {
        "cohesion": [degree_dict(group.cohesion) for group in groups],
        "group_sizes": [group.size for group in groups],
        "split": [list(group.split) for group in groups],
    }
