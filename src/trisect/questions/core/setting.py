"""A table with its parameters and constraints: all that does not depend on the clique."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from trisect.base.errors import InputError, mention, quote
from trisect.base.exact import Number
from trisect.base.option import Given, one_or_many, options_of, typed_text
from trisect.base.phrases import counted, listed
from trisect.base.rationals import Indices, Integers
from trisect.measures.distances import Distance, distances
from trisect.measures.trisection import weights_of_mean
from trisect.parameters import Missing, Parameters
from trisect.questions.core.options import TableSource
from trisect.readers import read
from trisect.readers.options import ReadOptions
from trisect.table.groups import Grouping
from trisect.table.quota import Chamber, chambers_of
from trisect.table.ratings import Ratings
from trisect.table.situation import Situation
from trisect.weighting import reweighted


def chooses_clique_by_attribute(given: Given) -> bool:
    """Whether ``where`` picks the members, and so leaves the other agents in the table."""
    return "where" in given and "by" not in given and "clique" in options_of(given.kind)


def weighted_table(source: TableSource, given: Given) -> tuple[Situation, list[str]]:
    """The table with the weights that the options ask for, and the notes so far."""
    reading = given.among(ReadOptions)
    if chooses_clique_by_attribute(given):
        del reading["where"]
    table = read(source, **reading)
    table, notes = reweighted(table, given["agent_weights"], given["issue_weights"], reading)
    return table, [*table.origin.notes, *notes]


def _repeated_quota(last: object) -> str:
    return (
        f"{mention('quota')} is given more than once, and only the last counts: "
        f"{typed_text(last)}. For a second chamber, use {mention('chamber', 'COLUMN=QUOTA')}."
    )


@dataclass(frozen=True, eq=False)
class Setting:
    """A table with its parameters and constraints, before a clique is chosen.

    ``required`` and ``excluded`` are indices of issues, and ``veto`` of agents.
    """

    table: Situation
    parameters: Parameters
    required: Indices
    excluded: Indices
    veto: Indices
    notes: Sequence[str]
    decided: bool = False
    across: Grouping | None = None
    quota: Number | None = None

    @classmethod
    def of(cls, source: TableSource, given: Given) -> "Setting":
        """Read the table, and find in it what a user's options name."""
        return cls.on(*weighted_table(source, given), given)

    @classmethod
    def on(cls, table: Situation, notes: Sequence[str], given: Given) -> "Setting":
        """The setting of a table that is already read and weighted."""
        if table.scores:
            raise InputError(
                "This is a score sheet, with options and points, and this question needs ratings "
                "for and against. A score sheet is for deal."
            )
        across, quotas = given.get("across"), one_or_many(given.get("quota", ()))
        if len(quotas) > 1:
            notes = [*notes, _repeated_quota(quotas[-1])]
        setting = cls(
            table,
            Parameters.read(given),
            given.indices("require", table.issue_directory),
            given.indices("exclude", table.issue_directory),
            given.indices("veto", table.agent_directory),
            notes,
            decided=given.get("decided", False),
            across=None if across is None else Grouping.named(table.attributes, across, "across"),
            quota=quotas[-1] if quotas else None,
        )
        setting.check()
        return setting

    @property
    def needs_positions(self) -> bool:
        """Whether the issues that are left open are barred."""
        return self.decided or self.across is not None

    @cached_property
    def chambers(self) -> tuple[Chamber, ...]:
        """The chamber of θ with the ``quota``, and then the further ones."""
        return chambers_of(self.table, self.quota)

    def groups_among(self, agents: Indices) -> list[Indices]:
        """The places among these agents of each group that must back an issue."""
        return [places for _, places in self.across.among(agents)] if self.across else []

    def unconstrained(self) -> "Setting":
        """This setting with no issue required or barred."""
        nobody = self.veto[:0]
        return replace(self, required=nobody, veto=nobody, decided=False, across=None)

    def check(self) -> None:
        """Refuse constraints that contradict each other whatever the ratings are."""
        if both := np.intersect1d(self.required, self.excluded).tolist():
            raise InputError(f"{quote(self.table.issues[both[0]])} is both required and excluded.")
        # The first row nearly always settles it, which spares a pass over a large table.
        if (
            self.parameters.missing is Missing.SKIP
            and not self.table.ratings.mask[0].any()
            and not self.table.ratings.mask.any()
        ):
            raise InputError("The table has no ratings yet. Fill in for, neutral or against.")
        if not len(self.issues):
            raise InputError(f"{mention('exclude')} leaves no issue.")
        order = self.parameters.order
        if order is not None and order < len(self.required):
            raise InputError(
                f"{mention('require')} names {len(self.required)} issues, "
                f"but {mention('order')} is {order}."
            )

    def check_issues(self, issues: Indices) -> None:
        """Refuse a set T that has no weight, or fewer issues than the order."""
        remaining = "" if len(issues) == len(self.table.issues) else " that remains"
        if not self.table.issue_weights.numerators[issues].any():
            raise InputError(f"Every issue{remaining} weighs 0, so no package has a degree.")
        if (self.parameters.order or 0) > len(issues):
            raise InputError(
                f"{mention('order')} must be between 1 and {len(issues):,}, which is every "
                f"issue{remaining}, not {quote(self.parameters.order)}.",
                option="order",
            )

    @cached_property
    def issues(self) -> Indices:
        """The issues that are not excluded."""
        return np.delete(np.arange(len(self.table.issues)), self.excluded)

    def ratings_of(self, agents: Indices) -> Ratings:
        """These agents' ratings of ``issues``, with the gaps treated as asked."""
        ratings, missing = self.table.ratings, self.parameters.missing
        is_everyone = len(agents) == len(self.table.agents) and (agents[1:] > agents[:-1]).all()
        if not is_everyone:
            ratings = ratings.of_agents(agents)
        if len(self.excluded):
            ratings = ratings.on_issues(self.issues)
        if missing is Missing.ERROR and ratings.rated is not None:
            agent, issue = divmod(int(ratings.rated.argmin()), ratings.shape[1])
            raise InputError(
                f"{self.table.locate(agents[agent], self.issues[issue])}: the rating is missing. "
                f"Fill it in, or use {mention('missing', 'skip')} or "
                f"{mention('missing', 'neutral')}."
            )
        return ratings.with_gaps_neutral() if missing is Missing.NEUTRAL else ratings

    def with_gaps_allowed(self) -> "Setting":
        """This setting with gaps skipped and not refused, for a look beyond the clique."""
        if self.parameters.missing is not Missing.ERROR:
            return self
        return replace(self, parameters=replace(self.parameters, missing=Missing.SKIP))

    def distances(
        self, agents: Indices, issues: Indices, kind: Distance
    ) -> tuple[Integers, Integers]:
        """The numerators and denominators of the agents' distances over issues that remain."""
        table = self.table
        ratings = self.ratings_of(agents).on_issues(np.searchsorted(self.issues, issues))
        weights = weights_of_mean(table.issue_weights.numerators[issues])
        return distances(ratings, table.agent_weights.numerators[agents], weights, kind)

    def assumptions(self, agents: Indices, whose: str) -> Iterator[str]:
        """Notes on the gaps in these agents' ratings, and on grades."""
        rated = self.table.ratings.rated
        gaps = 0 if rated is None else int((~rated[agents]).sum(axis=0)[self.issues].sum())
        if gaps and self.parameters.missing is Missing.NEUTRAL:
            yield f"Read as neutral: {counted(gaps, 'missing rating')}."
        elif gaps:
            yield (
                f"{whose} has {counted(gaps, 'missing rating')}. "
                "Each issue is judged by the members who rated it."
            )
        silent = [] if rated is None else agents[~np.asarray(rated.any(axis=1))[agents]].tolist()
        if silent:
            names = listed([quote(self.table.agents[agent]) for agent in silent], most=3)
            yield f"No ratings at all, but still counted as members: {names}."
        if self.table.ratings.scale > 1:
            yield (
                "The ratings are graded. Consistency measures the distance from a full for, "
                "neutral or against, so a unanimous rating of 1/2 has a consistency of only 3/4, "
                "while its non-consistency is 0."
            )
