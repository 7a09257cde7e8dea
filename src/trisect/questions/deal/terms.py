"""What a user lays down for a deal, and the negotiation that follows from it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from trisect.base.errors import InputError, mention, quote
from trisect.base.exact import number_text, to_fraction_within
from trisect.base.names import Directory, split_line
from trisect.base.option import Given, about, one_or_many
from trisect.base.phrases import listed
from trisect.games.deal.choices import Condition
from trisect.games.deal.negotiation import Negotiation
from trisect.questions.deal.agenda import Agenda
from trisect.table.ratings import rating_text
from trisect.table.scores import WalkAway, option_named, split_assignment
from trisect.table.situation import Situation

_POSITIONS = {"for": 1, "neutral": 0, "against": -1}
_LONGEST_NAME = 1000


@dataclass(frozen=True, eq=False)
class Terms:
    """An agenda with the user's conditions. Members, issues and options are its indices.

    ``settled`` and ``offer`` map issues to options.
    """

    agenda: Agenda
    settled: Mapping[int, int] = field(default_factory=dict)
    offer: Mapping[int, int] = field(default_factory=dict)
    walk_aways: Mapping[int, WalkAway] = field(default_factory=dict)
    budget: Fraction | None = None
    essential: Sequence[int] = ()
    holdouts: int = 0

    @classmethod
    def of(
        cls, agenda: Agenda, given: Given, settled: Mapping[int, str], offer: Mapping[int, str]
    ) -> "Terms":
        """The terms that the keywords set. Here ``settled`` and ``offer`` have options by name."""
        scores, budget = agenda.table.scores, given["budget"]
        if budget is not None and agenda.costs is None:
            raise InputError(
                f"{mention('budget')} needs a score sheet with costs.", option="budget"
            )
        fixed = _options_named(agenda, settled)
        offered = _whole_offer(agenda, fixed | _options_named(agenda, offer)) if offer else {}
        with about("walk_away"):
            walk_aways = _walk_aways(agenda, given["walk_away"])
        essential = given.indices("essential", agenda.table.agent_directory).tolist()
        return cls(
            agenda,
            fixed,
            offered,
            walk_aways,
            scores.budget if scores and budget is None else budget,
            [at for at, member in enumerate(agenda.members) if member in essential],
            given["holdouts"],
        )

    @property
    def are_plain(self) -> bool:
        """Whether this is an ordinary table with no walk-away point and no red line."""
        return not (self.agenda.table.scores or self.walk_aways or self.agenda.red.any())

    @cached_property
    def conditions(self) -> dict[str, Condition]:
        """All that a valid deal meets, each under its sentence."""
        agenda = self.agenda
        found = {
            f"{agenda.pick(option).quoted} is settled.": Condition(
                {other: 1 for other in agenda.options[issue] if other != option}, 0
            )
            for issue, option in self.settled.items()
        }
        for option, member in np.argwhere(agenda.red).tolist():
            sentence = f"{agenda.pick(option).quoted} is a red line of {agenda.agents[member]}."
            found[sentence] = Condition({option: 1}, 0)
        found |= agenda.rules
        if agenda.costs is not None and self.budget is not None:
            scale = math.lcm(*(cost.denominator for cost in agenda.costs))
            costs = {option: int(cost * scale) for option, cost in enumerate(agenda.costs) if cost}
            sentence = f"The budget is {number_text(self.budget)}."
            found[sentence] = Condition(costs, math.floor(self.budget * scale))
        return found

    @cached_property
    def negotiation(self) -> Negotiation:
        """The terms as arrays, for the search."""
        agenda = self.agenda
        weights = agenda.table.agent_weights.numerators[list(agenda.members)]
        # Only in a plain table does a member of weight 0 not count for efficiency.
        counted = weights > 0 if self.are_plain else np.ones(len(weights), dtype=bool)
        return Negotiation(
            agenda.issues,
            agenda.losses,
            agenda.ranges,
            slacks=list(map(self._slack, range(len(agenda.members)))),
            weights=weights.tolist(),
            conditions=list(self.conditions.values()),
            unavailable=np.flatnonzero(agenda.only_offered).tolist(),
            essential=self.essential,
            holdouts=self.holdouts,
            penalties=agenda.penalties,
            preferred=agenda.preferred,
            counted=counted,
        )

    def _slack(self, member: int) -> Fraction | None:
        """The greatest loss that a member accepts, or None if it accepts any."""
        agenda, walk_away = self.agenda, self.walk_aways.get(member)
        best = agenda.bests[member]
        if walk_away is None or best is None:
            return None
        if walk_away.is_share:
            return agenda.ranges[member] * (1 - walk_away.value)
        return (best - walk_away.value) / agenda.units[member]


def named_options(
    table: Situation, issues: Sequence[str], given: Given, name: str
) -> dict[int, str]:
    """The options that ``settle`` or ``offer`` names, by their issues' places among ``issues``."""
    what, places = mention(name), {issue: at for at, issue in enumerate(issues)}
    found: dict[int, str] = {}
    with about(name):
        for issue, option in _assignments(given[name], table.issue_directory, what, "ISSUE=OPTION"):
            if issue not in places:
                raise InputError(f"{what}: {quote(issue)} is excluded or left out.")
            if table.scores:
                option = option_named(table.scores, issue, option.strip(), what)
            else:
                option = rating_text(rating_in(option, f"{what} {quote(issue)}"))
            if found.setdefault(places[issue], option) != option:
                ways = "is settled in two ways" if name == "settle" else "has two options"
                raise InputError(f"{what} {quote(issue)} {ways}.")
    return found


def rating_in(option: str, what: str = "") -> Fraction:
    """The rating that an ordinary table's option stands for."""
    word = option.strip().lower()
    if word not in _POSITIONS and not any(map(str.isdigit, word)):
        raise InputError(f"{what} takes for, neutral, against or a number, not {quote(option)}.")
    return to_fraction_within(_POSITIONS.get(word, option), what, -1, 1)


def _assignments(
    given: Any, directory: Directory, what: str, form: str
) -> Iterator[tuple[str, str]]:
    """Each name with its value, from a mapping or from lines of ``NAME=VALUE,NAME=VALUE``."""
    if isinstance(given, Mapping):
        for name, value in given.items():
            yield directory.names[directory.index(name, what)], str(value)
        return
    for line in map(str, one_or_many(given or [])):
        for entry in _entries(line, directory, what):
            yield split_assignment(entry, directory, what, form)


def _entries(line: str, directory: Directory, what: str) -> list[str]:
    """Split a line into its ``NAME=VALUE`` entries, whose names and values may hold commas."""
    if line.lstrip().startswith('"') or ',"' in line:
        return split_line(line, what)

    def begins_with_a_name(text: str) -> bool:
        return any(directory.matches(text[:at]) for at, sign in enumerate(text) if sign == "=")

    entries, start = [], 0
    for comma in (at for at, character in enumerate(line) if character == ","):
        piece, _, _ = line[comma + 1 :].partition(",")
        is_next = "=" in piece or begins_with_a_name(line[comma + 1 : comma + _LONGEST_NAME])
        if is_next and begins_with_a_name(line[start:comma]):
            entries.append(line[start:comma])
            start = comma + 1
    return [*entries, line[start:]]


def _options_named(agenda: Agenda, names: Mapping[int, str]) -> dict[int, int]:
    return {
        issue: next(option for option in agenda.options[issue] if agenda.names[option] == name)
        for issue, name in names.items()
    }


def _whole_offer(agenda: Agenda, options: Mapping[int, int]) -> Mapping[int, int]:
    if lacking := [quote(name) for at, name in enumerate(agenda.issue_names) if at not in options]:
        raise InputError(
            f"{mention('offer')} must name every issue that is not settled. "
            f"It lacks {listed(lacking)}.",
            option="offer",
        )
    return options


def _walk_aways(agenda: Agenda, given: Any) -> dict[int, WalkAway]:
    table, what = agenda.table, mention("walk_away")
    found = dict(table.scores.walk_aways) if table.scores else {}
    for party, text in _assignments(given, table.agent_directory, what, "NAME=POINTS"):
        found[party] = walk_away = WalkAway.of(text, f"{what} {quote(party)}")
        if not table.scores and walk_away.value > 1:
            raise InputError(
                f"{what} {quote(party)}: in a table of ratings, points run from 0 to 1. "
                f"For a satisfaction, write {text}%."
            )
    return {at: found[party] for at, party in enumerate(agenda.agents) if party in found}
