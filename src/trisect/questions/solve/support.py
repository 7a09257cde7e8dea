"""A minority cabinet: whether each of its positions carries, and on whose votes."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import compress
from typing import NamedTuple

import numpy as np

from trisect.base import figures
from trisect.base.data_table import Cell, DataTable
from trisect.base.errors import InputError
from trisect.questions.core.results import POSITIONS, json_fields, json_number
from trisect.questions.core.seats import ChamberSize, held, sizes_of
from trisect.questions.core.study import Study
from trisect.render.result import Json


@dataclass(frozen=True)
class Support:
    """The ``weights``, in each chamber, of the members and of the ``outsiders`` on their side.

    An outsider is ``needed`` if the issue ``carries`` in all chambers, and would not without it.
    """

    issue: str
    carries: bool
    weights: tuple[Fraction, ...]
    outsiders: tuple[str, ...]
    needed: tuple[str, ...]

    def to_dict(self) -> Json:
        return json_fields(self) | {"weights": list(map(json_number, self.weights))}


class Partner(NamedTuple):
    """An outsider, with the number of positions for which it is needed, and that it shares."""

    agent: str
    needed_for: int
    sides_with: int


class Cabinet(NamedTuple):
    """A clique's ``seats`` in each of the ``chambers``. Only one that loses has ``support``."""

    chambers: tuple[ChamberSize, ...]
    seats: tuple[Fraction, ...]
    support: tuple[Support, ...] | None

    def partners(self) -> list[Partner]:
        """The outsiders who share a position, the most often needed first."""
        sides = Counter(agent for each in self.support or () for agent in each.outsiders)
        needs = Counter(agent for each in self.support or () for agent in each.needed)
        partners = [Partner(agent, needs[agent], count) for agent, count in sides.items()]
        return sorted(partners, key=lambda each: (-each.needed_for, -each.sides_with))

    def tables(self, ratings: Mapping[str, int]) -> Iterator[DataTable]:
        """The support of each position, and the partners. A clique that wins has no tables."""
        if self.support is None:
            return
        weights = [f"{each.name}, of {figures.weight(each.quota)} needed" for each in self.chambers]
        rows: list[list[Cell]] = [
            [
                at.issue,
                POSITIONS[ratings[at.issue]],
                at.carries,
                *at.weights,
                at.outsiders,
                at.needed,
            ]
            for at in self.support
        ]
        yield DataTable(
            "Support", ["issue", "position", "carries", *weights, "outsiders", "needed"], rows
        )
        yield DataTable("Partners", ["agent", "needed for", "on their side on"], self.partners())


def cabinet_of(study: Study) -> Cabinet | None:
    """The clique as a cabinet, or None if there are no seats, chambers or quota."""
    setting, origin = study.setting, study.table.origin
    if setting.quota is None and not origin.chambers and not origin.weighs_seats:
        return None
    chambers, seats = sizes_of(setting.chambers), held(setting.chambers, study.members)
    for at, each in enumerate(chambers):
        if each.quota > each.whole:
            raise InputError(
                f"No coalition can reach the quota of {figures.weight(each.quota)}: all agents "
                f"together have {each.share(each.whole)}.",
                option="chamber" if at else "quota",
            )
    has_quotas = all(has >= each.quota for has, each in zip(seats, chambers, strict=True))
    support = None if has_quotas and study.large_enough else tuple(_support(study))
    return Cabinet(chambers, seats, support)


def _support(study: Study) -> Iterator[Support]:
    table, chambers = study.table, study.setting.chambers
    others = np.delete(np.arange(len(table.agents)), study.members)
    for issue, side in zip(study.issues.tolist(), study.ratings.tolist(), strict=True):
        if not side:
            continue
        outsiders = others[table.ratings.steps[others, issue] * side > 0]
        voters = np.concatenate([study.members, outsiders])
        margins = [each.seats[voters].sum() - each.quota for each in chambers]
        tips = [
            each.seats[outsiders] > margin for each, margin in zip(chambers, margins, strict=True)
        ]
        carries = all(margin >= 0 for margin in margins)
        names = tuple(table.agents[agent] for agent in outsiders.tolist())
        needed = tuple(compress(names, np.any(tips, axis=0).tolist())) if carries else ()
        yield Support(table.issues[issue], carries, held(chambers, voters), names, needed)
