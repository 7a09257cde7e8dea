"""Which agents form the clique, and which issues it has rated well enough to judge."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from trisect.errors import InputError, quote
from trisect.measures.tally import Tally
from trisect.names import Directory, NameList, folded
from trisect.parameters import Missing, Parameters
from trisect.ratings import Ratings
from trisect.rationals import Mask, Positions
from trisect.situation import Situation

Where = str | Iterable[str] | Mapping[str, object]


def choose_members(table: Situation, clique: NameList | None, where: Where | None) -> Positions:
    """The agents that are named and have the attributes; everyone by default."""
    members = np.arange(len(table.agents))
    if clique is not None:
        members = table.agent_directory.positions(clique, "--clique")
        if not len(members):
            raise InputError("--clique names nobody. Leave it out to take everyone.")
    for column, values in _conditions(where or {}).items():
        members = members[_having(table, column, values)[members]]
    if not len(members):
        raise InputError("No agent meets all the conditions of --where and --clique.")
    return members


def _conditions(where: Where) -> dict[str, list[str]]:
    """Several values for one column are alternatives."""
    if isinstance(where, Mapping):
        return {
            column: list(map(str, value if isinstance(value, list | tuple | set) else [value]))
            for column, value in where.items()
        }
    conditions: dict[str, list[str]] = {}
    for condition in [where] if isinstance(where, str) else where:
        column, equals, value = condition.partition("=")
        if not equals:
            raise InputError(f"--where takes COLUMN=VALUE, not {quote(condition)}.")
        conditions.setdefault(column.strip(), []).append(value)
    return conditions


def _having(table: Situation, column: str, values: list[str]) -> Mask:
    columns = list(table.attributes)
    if not columns:
        raise InputError(f"--where: the table has no attribute columns, so no {quote(column)}.")
    column = columns[Directory(columns, "attribute column").position(column, "--where")]
    # People type one value in several ways, and a member must not be lost to a capital letter.
    keys = {value: folded(value) for value in dict.fromkeys(table.attributes[column])}
    distinct = list({key: value for value, key in reversed(keys.items())}.values())
    found = Directory(distinct, "value").positions(values, f"--where {quote(column)}")
    wanted = {keys[distinct[position]] for position in found}
    return np.array([keys[value] in wanted for value in table.attributes[column]])


def member_ratings(table: Situation, members: Positions, missing: Missing) -> Ratings:
    """The members' rows, with the gaps treated as asked."""
    everyone = np.array_equal(members, np.arange(len(table.agents)))
    ratings = table.ratings if everyone else table.ratings.of_agents(members)
    if missing is Missing.ERROR and ratings.rated is not None:
        member, issue = divmod(int(ratings.rated.argmin()), ratings.shape[1])
        raise InputError(
            f"{table.locate(members[member], issue)}: the rating is missing. "
            "Fill it in, or use --missing skip or --missing neutral."
        )
    return ratings.with_gaps_neutral() if missing is Missing.NEUTRAL else ratings


def reasons_to_leave_out(tally: Tally, parameters: Parameters) -> dict[int, str]:
    """The issues whose raters cannot stand for the clique, each with its reason."""
    members = tally.ratings.shape[0]
    fewest = min(2, members)
    covering = math.ceil(parameters.min_coverage * members)
    reasons = {}
    for issue in np.flatnonzero((tally.raters < max(fewest, covering)) | (tally.present == 0)):
        raters = int(tally.raters[issue])
        if raters < fewest:
            reason = "only one member rated it" if raters else "no member rated it"
        elif raters < covering:
            reason = f"only {raters:,} of {members:,} members rated it, less than --min-coverage"
        else:
            reason = "the members who rated it weigh 0"
        reasons[int(issue)] = reason
    return reasons
