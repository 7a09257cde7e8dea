"""After Pawlak 1998 and Yao 2019: alliances by a distance between two agents.

The two differ only in that distance, which ``measures/distances.py`` has beside the paper's.
Neither was checked against its original paper.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Unpack

import numpy as np

from trisect.base.option import documented
from trisect.measures.distances import Distance
from trisect.questions.compare.account import (
    TOO_MANY_AGENTS,
    UNCHECKED,
    Account,
    Case,
    Glance,
    alliances_at_a_glance,
)
from trisect.questions.core.options import TableSource
from trisect.questions.relations.function import (
    MAX_AGENTS,
    PairOptions,
    Relations,
    relations,
    relations_in,
)

_USES = {
    Distance.PAWLAK: "Distances between agents; two neutrals are half apart",
    Distance.YAO: "Distances between agents; two neutrals agree",
}


@documented
def relations_after_pawlak(table: TableSource, **options: Unpack[PairOptions]) -> Relations:
    """After Pawlak 1998: ``relations`` by the product of ratings, so two neutrals are at ½."""
    return relations(table, distance="pawlak", **options)


@documented
def relations_after_yao(table: TableSource, **options: Unpack[PairOptions]) -> Relations:
    """After Yao 2019: ``relations`` by the unweighted mean of |r - r'| / 2."""
    return relations(table, distance="yao", **options)


def accounts(case: Case) -> Iterator[Account]:
    """The alliances of all agents, by each distance."""
    setting = case.study.setting.with_gaps_allowed()
    everyone = np.arange(len(setting.table.agents))
    for distance, uses in _USES.items():
        glance = partial(Glance, str(distance.model), uses)
        if len(everyone) > MAX_AGENTS:
            glances = (glance(TOO_MANY_AGENTS),)
            yield Account(distance.value, None, None, notes=(TOO_MANY_AGENTS,), glances=glances)
            continue
        found = relations_in(setting, everyone, setting.issues, distance)
        notes = []
        if not found.complete:
            notes.append("The search for alliances stopped at its cap, so larger ones may exist.")
        table = found.alliances_table(f" after {distance.model}")
        table = replace(table, rows=list(table.rows))
        glances = (glance(alliances_at_a_glance(found.alliances, are_all=found.complete)),)
        yield Account(
            distance.value,
            found,
            found.summary(),
            tables=(table,),
            notes=tuple(notes),
            glances=glances,
            assumptions=(UNCHECKED,),
        )
