"""The deals that some conditions allow. A condition bans options, or is a linear constraint."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from trisect.base.rationals import Indices, Integers, integers, magnitude, widened


class Condition(NamedTuple):
    """A linear constraint: the ``terms`` of the options in a deal add up to at most ``most``."""

    terms: Mapping[int, int]
    most: int

    @property
    def is_ban(self) -> bool:
        """Whether it only says that none of its options is taken."""
        return self.most == 0 and min(self.terms.values(), default=1) > 0

    def holds_for(self, deal: Collection[int]) -> bool:
        """Whether a deal meets it."""
        return sum(term for option, term in self.terms.items() if option in deal) <= self.most


@dataclass(frozen=True, eq=False)
class DealSpace:
    """The ``options`` that are not banned, with their ``issues``, ``losses`` and ``penalties``.

    A deal here has a position among them for each issue. The linear constraints are the rows of an
    integer program: ``rows[o, r]`` is option o's term in row r, whose sum is at most ``bounds[r]``.
    """

    options: Indices
    issues: Indices
    losses: Integers
    penalties: Integers
    rows: Integers
    bounds: Integers

    @classmethod
    def of(
        cls, issues: Indices, losses: Integers, penalties: Integers, conditions: Sequence[Condition]
    ) -> "DealSpace | None":
        """The deals that these conditions allow. None if they ban every option of an issue."""
        banned = [option for each in conditions if each.is_ban for option in each.terms]
        options = np.delete(np.arange(len(issues)), banned)
        if len(np.unique(issues[options])) <= issues[-1]:
            return None
        no_rows = np.zeros((len(options), 0), dtype=np.int64)
        free = cls(
            options, issues[options], losses[options], penalties[options], no_rows, no_rows[0]
        )
        return free.with_rows(
            (integers(each.terms.get(option, 0) for option in options.tolist()), each.most)
            for each in conditions
            if not each.is_ban
        )

    @cached_property
    def by_issue(self) -> list[slice]:
        """The positions of each issue's options."""
        return options_by_issue(self.issues)

    def options_in(self, deal: Indices) -> Indices:
        """The options that a deal takes, without the switches that ``capped`` adds."""
        return self.options[deal[deal < len(self.options)]]

    def allows(self, deal: Indices) -> bool:
        """Whether a deal keeps within every row."""
        return bool((self.rows[deal].sum(axis=0) <= self.bounds).all())

    def with_rows(self, added: Iterable[tuple[Integers, int]]) -> "DealSpace":
        """A copy with more constraints, each given as a term for every option and a bound."""
        rows, bounds = [self.rows], self.bounds.tolist()
        for terms, bound in added:
            rows.append(terms[:, None])
            bounds.append(bound)
        joined, limits = np.hstack(rows), integers(bounds)
        reach = magnitude(joined) * (len(self.by_issue) + 2) + magnitude(limits)
        return replace(self, rows=widened(joined, reach), bounds=widened(limits, reach))

    def capped(
        self,
        caps: Mapping[int, int],
        excusable: Sequence[int] = (),
        most_excused: int = 0,
        not_all_of: Iterable[Collection[int]] = (),
    ) -> "DealSpace":
        """A copy with caps on some members' losses, which a few of the ``excusable`` may exceed.

        Each of those gets a switch: a further issue, whose second option lifts its cap (a big-M
        constraint). So a deal of the copy begins with a deal of ``self``. No set in ``not_all_of``
        may be excused as a whole.
        """
        excusable = [member for member in excusable if member in caps] if most_excused else []
        wider = self._with_switches(len(excusable))
        switch = {member: len(self.issues) + 2 * at + 1 for at, member in enumerate(excusable)}

        def switches(members: Iterable[int]) -> Integers:
            terms = np.zeros(len(wider.issues), dtype=np.int64)
            terms[[switch[member] for member in members]] = 1
            return terms

        rows = [(switches(excusable), most_excused)] if excusable else []
        rows += [(switches(members), len(members) - 1) for members in not_all_of]
        for member, cap in caps.items():
            terms = wider.losses[:, member].astype(object)
            if member in switch:
                heaviest = sum(terms[options].max() for options in self.by_issue)
                terms[switch[member]] = min(cap - heaviest, 0)
            rows.append((terms, cap))
        return wider.with_rows(rows)

    def _with_switches(self, count: int) -> "DealSpace":
        """A copy with so many further issues, each of two options that have no effect yet."""

        def padded(values: Integers) -> Integers:
            zeros = np.zeros((2 * count, *values.shape[1:]), dtype=values.dtype)
            return np.concatenate([values, zeros])

        issues = np.append(self.issues, self.issues[-1] + 1 + np.arange(2 * count) // 2)
        parts = padded(self.losses), padded(self.penalties), padded(self.rows)
        return DealSpace(self.options, issues, *parts, self.bounds)


def options_by_issue(issues: Indices) -> list[slice]:
    """The positions of each issue's options, given the issue of each option in rising order."""
    starts = np.flatnonzero(np.diff(issues)) + 1
    return [slice(*ends) for ends in pairwise([0, *starts.tolist(), len(issues)])]
