"""Which cliques may be ranked: the quota, and who must, may not or will not sit with whom."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from trisect.analyses.core.setting import Setting
from trisect.base.errors import InputError, quote
from trisect.base.exact import Number, number_text, to_fraction, to_whole_number
from trisect.base.names import NameList
from trisect.base.rationals import Indices, Integers, Mask, total, widened
from trisect.table.situation import Situation


@dataclass(frozen=True, eq=False)
class Rules:
    """A clique wins with a weight of ``quota`` and ``fewest`` members, in integer weights.

    It holds all who are ``insisted`` on, any who are ``free``, and no pair of ``apart``.
    """

    weights: Integers
    quota: int
    fewest: int
    most: int
    insisted: Mask
    free: Mask
    apart: tuple[tuple[int, int], ...]
    oversized: bool

    @classmethod
    def of(
        cls,
        setting: Setting,
        *,
        quota: Number | None = None,
        with_: NameList | None = None,
        without: NameList | None = None,
        apart: str | Iterable[NameList] | None = None,
        max_members: int | str | None = None,
        oversized: bool = False,
    ) -> "Rules":
        """Check a user's options, and refuse those that no clique can meet."""
        table, agents = setting.table, len(setting.table.agents)
        insisted, barred = np.zeros((2, agents), dtype=bool)
        insisted[table.agent_directory.indices(with_, "--with")] = True
        barred[table.agent_directory.indices(without, "--without")] = True
        for agent in np.flatnonzero(insisted & barred):
            raise InputError(f"{quote(table.agents[agent])} is in both --with and --without.")
        pairs = _pairs(table, apart)
        for pair in pairs:
            if insisted[list(pair)].all():
                names = " and ".join(quote(table.agents[agent]) for agent in pair)
                raise InputError(f"{names} are both in --with, but --apart keeps them apart.")
            barred[list(pair)] |= insisted[list(pair[::-1])]
        weights = table.agent_weights.numerators
        rules = cls(
            widened(weights, total(weights)),
            _least_weight(table, quota),
            max(math.ceil(setting.parameters.min_agent_share * agents), 1),
            agents
            if max_members is None
            else min(to_whole_number(max_members, "--max-members", 1), agents),
            insisted,
            ~insisted & ~barred,
            tuple(pair for pair in pairs if not barred[list(pair)].any()),
            oversized,
        )
        rules._check_reach(table)
        return rules

    @property
    def heaviest_first(self) -> Indices:
        """The free agents by falling weight, and else in table order."""
        free = np.flatnonzero(self.free)
        return free[np.argsort(-self.weights[free], kind="stable")]

    def wins(self, weights: Integers, sizes: Integers) -> Mask:
        """Whether cliques of these weights and sizes win."""
        return np.asarray((weights >= self.quota) & (sizes >= self.fewest))

    def _check_reach(self, table: Situation) -> None:
        insisted, allowed = int(self.insisted.sum()), int((self.insisted | self.free).sum())
        if insisted > self.most:
            raise InputError(f"--with names {insisted} agents, but --max-members is {self.most}.")
        if self.fewest > min(self.most, allowed):
            limit = "--max-members" if self.most < allowed else "--without or --apart"
            raise InputError(
                f"--min-agent-share asks for {self.fewest} members, but {limit} allows only "
                f"{min(self.most, allowed)}."
            )
        weight = total(self.weights[self.insisted])
        free = self.weights[self.heaviest_first]
        for reach, who in (
            (total(self.weights), "all agents together"),
            (weight + total(free), "those whom --without and --apart leave"),
            (weight + total(free[: self.most - insisted]), "the heaviest within --max-members"),
        ):
            if reach < self.quota:
                has, needs = (in_table_units(table, each) for each in (reach, self.quota))
                raise InputError(
                    f"No coalition can reach the quota of {number_text(needs)}: {who} weigh "
                    f"{number_text(has)}."
                )


def in_table_units(table: Situation, weight: int) -> Fraction:
    """An integer weight as the table has it."""
    return Fraction(weight, int(table.agent_weights.denominators))


def _least_weight(table: Situation, quota: Number | None) -> int:
    whole = total(table.agent_weights.numerators)
    if not whole:
        raise InputError("Every agent weighs 0, so no coalition can win.")
    if quota is None:
        return whole // 2 + 1
    number = to_fraction(quota, "--quota")
    if number <= 0:
        raise InputError(f"--quota must be more than 0, not {quote(quota)}.")
    # A Fraction prints with a slash whatever it means, so only one below 1 is a share.
    if number < 1 if isinstance(quota, Fraction) else not {"%", "/"}.isdisjoint(str(quota)):
        return math.ceil(number * whole)
    if number <= 1 < in_table_units(table, whole):
        raise InputError(
            f"--quota {number_text(number)} would be a weight, and the weights add up to "
            f"{number_text(in_table_units(table, whole))}. For a share, write "
            f"{number_text(100 * number)}%."
        )
    return math.ceil(number / in_table_units(table, 1))


def _pairs(table: Situation, apart: str | Iterable[NameList] | None) -> list[tuple[int, int]]:
    groups: list[NameList] = [apart] if isinstance(apart, str) else list(apart or [])
    if len(groups) == 2 and all(
        isinstance(name, str) and table.agent_directory.matches(name) for name in groups
    ):
        groups = [list(map(str, groups))]  # One pair, not a list of pairs.
    pairs = []
    for group in groups:
        agents = table.agent_directory.indices(group, "--apart").tolist()
        if len(agents) != 2:
            raise InputError(f"--apart takes two different agents, as in A,B, not {quote(group)}.")
        pairs.append((agents[0], agents[1]))
    return pairs
