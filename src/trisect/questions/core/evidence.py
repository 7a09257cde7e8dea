"""Notes on where an answer rests on little. Each names the option that would remove the doubt."""

import math
from collections.abc import Iterator

import numpy as np

from trisect.base.errors import mention, quote
from trisect.base.phrases import counted, listed
from trisect.base.rationals import Indices, Integers
from trisect.measures.tally import USUAL_DISSENT, dissents
from trisect.questions.core.naming import issue_names
from trisect.questions.core.setting import Setting
from trisect.questions.core.study import Study

_FEW_RATERS = 10
_FEW_SHARED = 5
_CROWD = 20


def thin_issues(study: Study, issues: Indices) -> Iterator[str]:
    """A note on any of these indices in T that under ten members, and under half, rated."""
    members, raters = len(study.members), study.tally.raters[issues]
    enough = min(_FEW_RATERS, (members + 1) // 2)
    thin = np.flatnonzero(raters < enough)
    if len(thin):
        names = issue_names(study, issues[thin])
        each = [
            f"{quote(name)} by {count}" for name, count in zip(names, raters[thin], strict=True)
        ]
        yield (
            f"Few of the {members:,} members rated {counted(len(thin), 'issue')} of the package: "
            f"{listed(each, most=3)}. {mention('min_coverage', f'{enough}/{members}')} leaves such "
            "issues out."
        )


def lopsided(study: Study, issues: Indices) -> int:
    """How many of these indices in T next to nobody in a large table contests."""
    if len(study.table.agents) < _CROWD:
        return 0
    shares = dissents(study.table.ratings.on_issues(study.issues[issues]))
    return int(np.count_nonzero(shares.minus(USUAL_DISSENT).numerators < 0))


def thin_agents(setting: Setting, agents: Indices) -> Iterator[str]:
    """A note on any of these agents with under a quarter of the median number of ratings."""
    rated = setting.ratings_of(agents).rated
    if rated is None:
        return
    counts = rated.sum(axis=1)
    median = int(np.sort(counts)[len(counts) // 2])
    enough = math.ceil(median / 4)
    thin = [at for at in np.argsort(counts, kind="stable").tolist() if counts[at] < enough]
    if thin:
        names = setting.table.agents
        each = [f"{quote(names[agents[at]])} on {counted(counts[at], 'vote')}" for at in thin]
        yield (
            f"Some agents rest on little, and so seem to fit with anyone: {listed(each, most=3)}. "
            f"{mention('min_rated', enough)} drops them."
        )


def thin_alliances(shared: Integers, issues: int) -> Iterator[str]:
    """A note on allied pairs that rated few issues in common. ``shared`` has each pair's number."""
    enough = min(_FEW_SHARED, (issues + 1) // 2)
    if thin := int(np.count_nonzero(shared < enough)):
        single = int(np.count_nonzero(shared == 1))
        yield (
            f"{thin:,} of the {counted(len(shared), 'allied pair')} rest on fewer than {enough} "
            f"issues that both rated, and {single:,} on a single one. "
            f"{mention('min_shared', enough)} leaves such pairs undefined."
        )
