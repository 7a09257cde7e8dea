"""Which agents form the clique, and the study of them."""

from collections.abc import Mapping

import numpy as np

from trisect.analyses.core.naming import left_out
from trisect.analyses.core.options import Conditions, TableSource
from trisect.analyses.core.setting import Setting
from trisect.analyses.core.study import Study
from trisect.base.errors import InputError, quote
from trisect.base.mentions import mention
from trisect.base.names import Directory, folded
from trisect.base.option import Given, about, one_or_many
from trisect.base.rationals import Indices, Mask
from trisect.table.situation import Situation


def study_of(source: TableSource, given: Given) -> Study:
    """Settle G and T from a user's table and options."""
    setting = Setting.of(source, given)
    members = choose_members(setting.table, given)
    if not setting.table.agent_weights.numerators[members].any():
        raise InputError("The clique weighs 0, so it has no position. Give a member weight.")
    study = Study.on(setting, members)
    if not len(study.issues):
        issue, reason = left_out(study)[0]
        raise InputError(
            f"Every issue is left out; {quote(issue)}, for one, because {reason}. "
            f"Choose another clique, or see {mention('missing')} and {mention('min_coverage')}."
        )
    setting.check_issues(study.issues)
    return study


def choose_members(table: Situation, given: Given) -> Indices:
    """The agents that are named and have the attributes; everyone by default."""
    members = np.arange(len(table.agents))
    if "clique" in given:
        members = given.indices("clique", table.agent_directory)
        if not len(members):
            raise InputError(
                f"{mention('clique')} names nobody. Leave it out to take everyone.", option="clique"
            )
    with about("where"):
        for column, values in _conditions(given.get("where", ())).items():
            members = members[_having(table, column, values)[members]]
    if not len(members):
        raise InputError(
            f"No agent meets all the conditions of {mention('where')} and {mention('clique')}.",
            option="where",
        )
    return members


def _conditions(where: Conditions) -> dict[str, list[str]]:
    """Several values for one column are alternatives."""
    if isinstance(where, Mapping):
        return {str(column): list(map(str, one_or_many(value))) for column, value in where.items()}
    conditions: dict[str, list[str]] = {}
    for condition in one_or_many(where):
        column, equals, value = str(condition).partition("=")
        if not equals:
            raise InputError(f"{mention('where')} takes COLUMN=VALUE, not {quote(condition)}.")
        conditions.setdefault(column.strip(), []).append(value)
    return conditions


def _having(table: Situation, column: str, values: list[str]) -> Mask:
    columns = list(table.attributes)
    if not columns:
        raise InputError(
            f"{mention('where')}: the table has no attribute columns, so no {quote(column)}."
        )
    column = columns[Directory(columns, "attribute column").index(column, mention("where"))]
    # People type one value in several ways, and a member must not be lost to a capital letter.
    keys = {value: folded(value) for value in dict.fromkeys(table.attributes[column])}
    distinct = list({key: value for value, key in reversed(keys.items())}.values())
    found = Directory(distinct, "value").indices(values, f"{mention('where')} {quote(column)}")
    wanted = {keys[distinct[index]] for index in found}
    return np.array([keys[value] in wanted for value in table.attributes[column]])
