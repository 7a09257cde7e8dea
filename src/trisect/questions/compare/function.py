"""What would the earlier models say?"""

from collections.abc import Iterator, Mapping
from copy import deepcopy
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Unpack

from trisect.base.data_table import DataTable
from trisect.base.exact import fraction_text
from trisect.base.frozen import FrozenDict
from trisect.base.option import checked, documented
from trisect.parameters import Measure
from trisect.questions import Usage
from trisect.questions.compare import (
    distances,
    most_supported,
    one_vote_veto,
    stances,
    weak_conflict,
    xu,
)
from trisect.questions.compare.account import (
    Account,
    Case,
    CompareOptions,
    Glance,
    Model,
    joined_glances,
    joined_tables,
    package_at_a_glance,
)
from trisect.questions.compare.most_supported import MostSupported
from trisect.questions.compare.one_vote_veto import VetoFindings
from trisect.questions.compare.stances import Stances
from trisect.questions.compare.weak_conflict import WeakConflict
from trisect.questions.compare.xu import XuFindings
from trisect.questions.core.options import TableSource
from trisect.questions.core.results import Optimum
from trisect.questions.core.selection import study_of
from trisect.questions.relations.function import Relations
from trisect.questions.solve.function import solution_of
from trisect.questions.solve.result import Solution
from trisect.render.result import Json

MODELS: tuple[Model, ...] = (
    xu.accounts,
    distances.accounts,
    stances.accounts,
    most_supported.accounts,
    one_vote_veto.accounts,
    weak_conflict.accounts,
)
"""The comparison, its JSON, its tables and its text all walk this list. Xu's must come first."""


USAGE = Usage(CompareOptions)


@dataclass(frozen=True, kw_only=True)
class Comparison(Solution):
    """The answer of ``compare``: that of ``solve``, and the earlier models' beside it.

    ``differing_ratings`` are the issues on which Xu's model takes another position.
    ``same_as_xu`` tells for each measure whether its optimal strategies are Xu's dominant ones,
    and is None where neither has any. ``stances`` are on the first measure's optimum, or its
    nearest. ``pawlak`` and ``yao`` are None above 2,000 agents, and ``most_supported`` above 20
    issues. ``accounts`` has every model's answer.
    """

    xu: XuFindings
    differing_ratings: tuple[str, ...]
    same_as_xu: Mapping[Measure, bool | None]
    pawlak: Relations | None
    yao: Relations | None
    stance_share: Fraction
    stances: Mapping[str, Stances]
    one_vote_veto: VetoFindings | None = field(default=None, repr=False)
    weak_conflict: WeakConflict | None = field(default=None, repr=False)
    most_supported: Mapping[str, MostSupported] | None = field(default=None, repr=False)
    accounts: tuple[Account, ...] = field(default=(), repr=False, compare=False)

    def _content(self) -> Json:
        content: Json = super()._content() | {
            "differing_ratings": list(self.differing_ratings),
            "same_as_xu": {measure.key: same for measure, same in self.same_as_xu.items()},
            "stance_share": fraction_text(self.stance_share),
            "stances": {},
        }
        for account in self.accounts:
            _place_of(account, content)[account.key] = deepcopy(account.json)
        return content

    @property
    def glances(self) -> list[Glance]:
        """What each model uses, and what it answers here: the earlier ones, then the paper's."""
        own = (
            Glance(
                "Ours",
                f"{found.measure.capitalize()}, with agent and issue weights",
                package_at_a_glance(found.answer),
            )
            for found in self.findings
        )
        return [*joined_glances(self.accounts), *own]

    @property
    def assumptions(self) -> tuple[str, ...]:
        """How each earlier model was taken here."""
        return tuple(dict.fromkeys(each for at in self.accounts for each in at.assumptions))

    @property
    def saved_notes(self) -> tuple[str, ...]:
        return *self.notes, *self.assumptions

    def tables(self) -> Iterator[DataTable]:
        xus, *others = self.accounts
        yield from xus.tables
        yield from self.strategy_tables()
        yield from joined_tables(others)
        yield DataTable("All models", Glance._fields, self.glances)

    def printed_tables(self) -> Iterator[DataTable]:
        *details, overview = self.tables()
        return iter([overview, *details])


@documented
def compare(table: TableSource, **options: Unpack[CompareOptions]) -> Comparison:
    """Set both of the paper's models beside the earlier ones. ``order`` is needed.

    ``stance_share`` is α in the tests after Sun 2020 and Lang 2020.

    >>> found = compare("example:nba", clique="p1,p2,p3,p6,p9", order=3, support_margin=0.4)
    >>> found.xu.dominant.issues, found.differing_ratings
    (('t1', 't2', 't7'), ('t4', 't8', 't9'))
    """
    given = checked(options, CompareOptions)
    study = study_of(table, given)
    xu.check_order(study)
    solution = solution_of(study)
    accounts = tuple(each for model in MODELS for each in model(Case(study, solution, given)))
    answers: dict[str, Any] = {"stances": {}}
    for account in accounts:
        _place_of(account, answers)[account.key] = account.answer
    notes = dict.fromkeys(note for account in accounts for note in account.notes)
    dominant = answers["xu"].dominant
    return Comparison(
        **vars(replace(solution, notes=(*solution.notes, *notes))),
        xu=answers["xu"],
        differing_ratings=xu.differing_ratings(answers["xu"], solution),
        same_as_xu=FrozenDict(
            {found.measure: _are_same(found.answer, dominant) for found in solution.findings}
        ),
        pawlak=answers["pawlak"],
        yao=answers["yao"],
        stance_share=given["stance_share"],
        stances=FrozenDict(answers["stances"]),
        one_vote_veto=answers["one_vote_veto"],
        weak_conflict=answers["weak_conflict"],
        most_supported=answers["most_supported"] and FrozenDict(answers["most_supported"]),
        accounts=accounts,
    )


def _place_of(account: Account, whole: dict[str, Any]) -> dict[str, Any]:
    """The dictionary that holds this account's key: its family's, or else the whole."""
    return whole.setdefault(account.family, {}) if account.family else whole


def _are_same(one: Optimum | None, other: Optimum | None) -> bool | None:
    if one is None and other is None:
        return None
    if one is None or other is None:
        return False
    return one.tie_set == other.tie_set
