"""Which agents form the clique, and the study of them."""

import numpy as np

from trisect.base.errors import InputError, mention, quote
from trisect.base.option import Given
from trisect.base.rationals import Indices
from trisect.questions.core.naming import left_out
from trisect.questions.core.options import TableSource
from trisect.questions.core.setting import Setting, chooses_clique_by_attribute
from trisect.questions.core.study import Study
from trisect.readers.preparing import agents_meeting
from trisect.table.situation import Situation


def study_of(source: TableSource, given: Given) -> Study:
    """Read the table, and settle the clique and its issues as the options ask."""
    return study_in(Setting.of(source, given), given)


def study_in(setting: Setting, given: Given) -> Study:
    """Settle the clique and its issues, and refuse a clique of no weight or with no issue."""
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
    if chooses_clique_by_attribute(given):
        members = np.intersect1d(members, agents_meeting(table, given["where"]))
    if not len(members):
        raise InputError(
            f"No agent meets all the conditions of {mention('where')} and {mention('clique')}.",
            option="where",
        )
    return members
