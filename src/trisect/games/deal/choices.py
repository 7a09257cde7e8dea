"""The deals that some conditions allow. Each bans some options, or is a row of integers."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from trisect.base.rationals import Indices, Integers, integers, magnitude, widened


class Condition(NamedTuple):
    """The ``terms`` of a deal's options add up to at most ``most``. Other options count 0."""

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

    A deal here has a position among them for each issue. Its options must add up to at most
    ``bounds`` in each column of ``rows``.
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
        """None if an issue has no option left."""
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
        starts = np.flatnonzero(np.diff(self.issues)) + 1
        return [slice(*ends) for ends in pairwise([0, *starts.tolist(), len(self.issues)])]

    def options_in(self, deal: Indices) -> Indices:
        """A deal as the options that it takes, without any excuses."""
        return self.options[deal[deal < len(self.options)]]

    def allow(self, deal: Indices) -> bool:
        """Whether a deal keeps within every row."""
        return bool((self.rows[deal].sum(axis=0) <= self.bounds).all())

    def with_rows(self, added: Iterable[tuple[Integers, int]]) -> "DealSpace":
        """With more rows, each a term for every option and a bound."""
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
        """With a cap on some members' losses, which a few of the ``excusable`` may exceed.

        Each excuse is a further issue, whose second option lifts that member's cap. So a deal here
        begins with a deal of ``self``.
        """
        excusable = [member for member in excusable if member in caps] if most_excused else []
        wider = self._with_switches(len(excusable))
        switch = {member: len(self.issues) + 2 * at + 1 for at, member in enumerate(excusable)}

        def switches(members: Iterable[int]) -> Integers:
            return np.isin(np.arange(len(wider.issues)), [switch[each] for each in members]) * 1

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
        def padded(values: Integers) -> Integers:
            zeros = np.zeros((2 * count, *values.shape[1:]), dtype=values.dtype)
            return np.concatenate([values, zeros])

        issues = np.append(self.issues, self.issues[-1] + 1 + np.arange(2 * count) // 2)
        parts = padded(self.losses), padded(self.penalties), padded(self.rows)
        return DealSpace(self.options, issues, *parts, self.bounds)
