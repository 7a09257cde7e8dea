"""Who is allied with whom?"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from sys import maxsize
from typing import Annotated, TypedDict, Unpack

import numpy as np

from trisect.base.data_table import WIDEST_MATRIX, Cell, DataTable, Exact
from trisect.base.errors import InputError, mention
from trisect.base.exact import Number, fraction_text
from trisect.base.frozen import FrozenDict
from trisect.base.names import NameList
from trisect.base.option import (
    Names,
    Option,
    Parsed,
    Whole,
    checked,
    documented,
    to_choice,
)
from trisect.base.phrases import counted, listed
from trisect.base.rationals import Indices
from trisect.measures.distances import Distance
from trisect.measures.sums import weighted_products
from trisect.measures.trisection import State, bands_from_losses
from trisect.parameters import HALF, Bands, to_bands
from trisect.questions import Usage
from trisect.questions.core.evidence import thin_agents, thin_alliances
from trisect.questions.core.options import THRESHOLDS, Integer, Numbers, Options, TableSource
from trisect.questions.core.selection import choose_members
from trisect.questions.core.setting import Setting
from trisect.questions.relations.pairs import Pairs, maximal_alliances
from trisect.render.result import Json, Result, Settings

MAX_AGENTS = 2000
MAX_ALLIANCES = 1000
_IDLE_OPTIONS = (
    *THRESHOLDS,
    "measure",
    "order",
    "consistency_bands",
    "conflict_bands",
    "min_coverage",
    "require",
    "veto",
    "decided",
    "across",
    "joint",
)
_THIRDS = Bands(Fraction(1, 3), Fraction(2, 3))
_PAIRS = "Pairs"


# fmt: off
class _PairsKeywords(TypedDict, total=False):
    issues: Annotated[NameList | None, Names(
        _PAIRS, "ISSUES", "The issues to judge by.", otherwise="all")]
    bands: Annotated[Numbers, Parsed(
        _PAIRS, "LOW,HIGH", "Allied up to the first number, and in conflict from the second.",
        otherwise="1/3,2/3, or 1/2,1/2 with pawlak", parse=to_bands)]
    losses: Annotated[str | Sequence[Number] | None, Option(
        _PAIRS, "CC,NC,AC,AA,NA,CA",
        "The bands from what mistakes cost: NC is the loss of calling a pair neutral that is in "
        "conflict. 0,2,6,0,2,6 gives 1/3,2/3.")]
    min_shared: Annotated[Integer, Whole(
        _PAIRS, "N", "A pair that rated fewer issues in common has no degree.", 1, least=1)]
    max_alliances: Annotated[Integer, Whole(
        _PAIRS, "N", "Stop after this many; 0 for all.", MAX_ALLIANCES)]


class _DistanceKeywords(TypedDict, total=False):
    distance: Annotated[str | None, Parsed(
        _PAIRS, "NAME",
        "plain: 0 for equal views, 1 for opposite ones. weighted: the paper's, which shrinks "
        "where weights differ. pawlak or yao: the earlier models'.",
        Distance.PLAIN, parse=partial(to_choice, choices=Distance))]
# fmt: on


class PairOptions(_PairsKeywords, Options):
    """The options of ``relations``, but for the distance."""


class RelationOptions(_DistanceKeywords, PairOptions):
    """The options of ``relations``."""


# On a page it is about everyone, whoever must agree there.
USAGE = Usage(RelationOptions, passes_over=("clique",), idle=("time_limit", *_IDLE_OPTIONS))


@dataclass(frozen=True, kw_only=True)
class Relations(Result):
    """The answer of ``relations``. ``tally`` counts the pairs in each state.

    ``alliances`` are the maximal sets of pairwise allied agents, largest first. Where they are not
    ``complete``, the search stopped at its cap, and larger ones may exist.
    """

    agents: tuple[str, ...]
    issues: tuple[str, ...]
    distance: Distance
    bands: Bands
    pairs: Pairs = field(repr=False, compare=False)
    tally: Mapping[State, int]
    alliances: tuple[tuple[str, ...], ...]
    complete: bool

    @property
    def settings(self) -> Settings:
        return {"distance": self.distance.value, "beta": self.bands.low, "alpha": self.bands.high}

    def _content(self) -> Json:
        return {
            "agents": list(self.agents),
            "issues": list(self.issues),
            **self.summary(),
            "pairs": (pair.to_dict() for pair in self.pairs),
        }

    def summary(self) -> Json:
        """The JSON form without the pairs."""
        return {
            "distance": self.distance.value,
            "bands": [fraction_text(end) for end in self.bands],
            "alliances": [list(alliance) for alliance in self.alliances],
            "complete": self.complete,
        }

    def tables(self) -> Iterator[DataTable]:
        yield DataTable(
            "Pairs",
            ["first", "second", "conflict", "state", "shared"],
            ([*pair.agents, Exact(pair.degree), pair.state, pair.shared] for pair in self.pairs),
            blank=[None, None, Exact(None), None, None],
            is_longer_than=lambda most: len(self.pairs) > most,
        )
        yield self.alliances_table()

    def printed_tables(self) -> Iterator[DataTable]:
        pairs, alliances = self.tables()
        yield self._matrix() if len(self.agents) <= WIDEST_MATRIX else pairs
        yield alliances

    def alliances_table(self, title_ending: str = "") -> DataTable:
        """A row per alliance. The title tells whether these are all."""
        title = ("Alliances" if self.complete else "Some alliances") + title_ending
        rows = ((len(alliance), alliance) for alliance in self.alliances)
        return DataTable(title, ["size", "alliance"], rows)

    def _matrix(self) -> DataTable:
        def cell(row: int, column: int) -> Cell:
            return 0 if row == column else Exact(self.pairs.at(row, column).degree)

        indices = range(len(self.agents))
        rows = ([self.agents[row], *(cell(row, column) for column in indices)] for row in indices)
        title = f"Conflict degrees, by the {self.distance} distance"
        return DataTable(title, ["", *self.agents], rows)


@documented
def relations(table: TableSource, **options: Unpack[RelationOptions]) -> Relations:
    """Trisect the pairs of members by their conflict degree, and find the maximal alliances.

    The default distance is CA with equal agent weights, because under the paper's ``weighted``
    one a heavy and a light agent look allied whatever they think. Time and memory follow the
    number of pairs, and the search for alliances stops at ``max_alliances``, unless that is 0.

    >>> relations("example:middle-east", distance="pawlak").alliances
    (('p2', 'p3', 'p4', 'p5'), ('p1', 'p6'))
    """
    given = checked(options, RelationOptions)
    if "bands" in given and "losses" in given:
        raise InputError(f"{mention('bands')} and {mention('losses')} cannot be used together.")
    bands = bands_from_losses(given["losses"]) if "losses" in given else given["bands"]
    setting = Setting.of(table, given)
    members, issues = choose_members(setting.table, given), setting.issues
    if "issues" in given:
        named = given.indices("issues", setting.table.issue_directory)
        issues = np.intersect1d(issues, named)
    if not len(issues):
        raise InputError(f"{mention('issues')} names no issue that is not excluded.")
    if idle := [mention(name) for name in _IDLE_OPTIONS if name in given]:
        note = f"No effect on relations, whose thresholds are {mention('bands')}: {listed(idle)}."
        setting = replace(setting, notes=[*setting.notes, note])
    cap = given["max_alliances"] or maxsize
    return relations_in(
        setting, members, issues, given["distance"], bands, cap, given["min_shared"]
    )


def relations_in(
    setting: Setting,
    members: Indices,
    issues: Indices,
    kind: Distance,
    bands: Bands | None = None,
    cap: int = MAX_ALLIANCES,
    min_shared: int = 1,
) -> Relations:
    """What ``relations`` gives, for members and issues by their indices in the table."""
    if len(members) > MAX_AGENTS:
        raise InputError(
            f"{len(members):,} agents make too many pairs; the limit is {MAX_AGENTS:,} agents. "
            f"Choose some with {mention('clique')}, or a group with {mention('where')}, "
            f"or merge them with {mention('by')}."
        )
    table = setting.table
    bands = bands or (Bands(HALF, HALF) if kind is Distance.PAWLAK else _THIRDS)
    agents = tuple(table.agents[member] for member in members.tolist())
    rated = setting.ratings_of(members).on_issues(np.searchsorted(setting.issues, issues)).mask
    shared = weighted_products(np.ones(len(issues), dtype=np.int64), rated, rated)
    numerators, denominators = setting.distances(members, issues, kind)
    pairs = Pairs(agents, numerators, denominators * (shared >= min_shared), bands, shared)
    groups, complete = maximal_alliances(pairs.in_state(State.ALLIANCE), cap)
    tally = {state: int(pairs.in_state(state).sum()) // 2 for state in State}
    notes = [*setting.notes, *_assumptions(setting, members, kind)]
    if undefined := len(pairs) - sum(tally.values()):
        too_few = f"fewer than {min_shared:,} issues, or " if min_shared > 1 else ""
        notes.append(
            f"{counted(undefined, 'pair')} rated {too_few}nothing of weight in common: no degree."
        )
    notes += thin_agents(setting, members)
    notes += thin_alliances(shared[np.triu(pairs.in_state(State.ALLIANCE))], len(issues))
    if not complete:
        notes.append(
            f"The search stopped at its cap of {counted(cap, 'alliance')}, so larger ones may "
            f"exist (see {mention('max_alliances')})."
        )
    return Relations(
        table=table,
        notes=tuple(notes),
        agents=agents,
        issues=tuple(table.issues[issue] for issue in issues.tolist()),
        distance=kind,
        bands=bands,
        pairs=pairs,
        tally=FrozenDict(tally),
        alliances=tuple(tuple(agents[at] for at in group) for group in groups),
        complete=complete,
    )


def _assumptions(setting: Setting, members: Indices, kind: Distance) -> Iterator[str]:
    if setting.ratings_of(members).rated is not None:
        yield "Each pair is judged on the issues that both rated."
    if (
        kind is Distance.WEIGHTED
        and len(np.unique(setting.table.agent_weights.numerators[members])) > 1
    ):
        yield (
            "The agents' weights differ, and under the weighted distance a heavy and a light "
            f"agent look allied whatever they think. Compare with {mention('distance', 'plain')}."
        )
    if kind.model:
        yield (
            f"The distance after {kind.model} ignores all weights. "
            "It was not checked against that paper."
        )
