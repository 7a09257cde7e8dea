"""Which agents form the clique."""

from collections.abc import Iterable, Mapping

import numpy as np

from trisect.base.errors import InputError, quote
from trisect.base.names import Directory, NameList, folded
from trisect.base.rationals import Indices, Mask
from trisect.table.situation import Situation

Where = str | Iterable[str] | Mapping[str, object]


def choose_members(table: Situation, clique: NameList | None, where: Where | None) -> Indices:
    """The agents that are named and have the attributes; everyone by default."""
    members = np.arange(len(table.agents))
    if clique is not None:
        members = table.agent_directory.indices(clique, "--clique")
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
        column, equals, value = str(condition).partition("=")
        if not equals:
            raise InputError(f"--where takes COLUMN=VALUE, not {quote(condition)}.")
        conditions.setdefault(column.strip(), []).append(value)
    return conditions


def _having(table: Situation, column: str, values: list[str]) -> Mask:
    columns = list(table.attributes)
    if not columns:
        raise InputError(f"--where: the table has no attribute columns, so no {quote(column)}.")
    column = columns[Directory(columns, "attribute column").index(column, "--where")]
    # People type one value in several ways, and a member must not be lost to a capital letter.
    keys = {value: folded(value) for value in dict.fromkeys(table.attributes[column])}
    distinct = list({key: value for value, key in reversed(keys.items())}.values())
    found = Directory(distinct, "value").indices(values, f"--where {quote(column)}")
    wanted = {keys[distinct[index]] for index in found}
    return np.array([keys[value] in wanted for value in table.attributes[column]])
