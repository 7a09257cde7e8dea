"""What would the earlier models say?"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Unpack

import numpy as np

from trisect.analyses.core.naming import indices_of
from trisect.analyses.core.options import CompareOptions, TableSource
from trisect.analyses.core.results import Json, Optimum
from trisect.analyses.core.selection import study_of
from trisect.analyses.core.study import Study
from trisect.analyses.findings import by_issue
from trisect.analyses.relations import MAX_AGENTS, Relations, relations_in
from trisect.analyses.solve import Solution, solution_of
from trisect.base import figures
from trisect.base.data_table import Cell, DataTable, Exact, signed
from trisect.base.exact import fraction_text
from trisect.base.frozen import FrozenDict
from trisect.base.option import checked, documented
from trisect.earlier.baselines import Stances, XuFindings, find_xu
from trisect.measures.distances import Distance
from trisect.measures.stances import stances
from trisect.parameters import Measure

_NOTES = (
    "Xu's model uses equal weights and margins of 0, and knows no least share of the issues, "
    "requirement or veto.",
    "The models after Pawlak, Yao, Sun and Lang take all agents and ignore all weights. They were "
    "not checked against their original papers.",
    "For the stances, ratings are first negated on the issues that the clique is against, so that "
    "support means support for the package.",
)


@dataclass(frozen=True, kw_only=True)
class Comparison(Solution):
    """The answer of ``compare``: that of ``solve``, and the earlier models' beside it.

    ``differing_ratings`` are the issues on which Xu's model takes another position, and
    ``same_as_xu`` tells for each measure whether its optimal strategies are Xu's dominant ones,
    and is None where neither has any.
    ``stances`` are on the first measure's optimum, or its nearest. ``pawlak`` and ``yao`` are
    None above 2,000 agents.
    """

    xu: XuFindings
    differing_ratings: tuple[str, ...]
    same_as_xu: Mapping[Measure, bool | None]
    pawlak: Relations | None
    yao: Relations | None
    stance_share: Fraction
    stances: Mapping[str, Stances]

    def _content(self) -> Json:
        return super()._content() | {
            "xu": self.xu.to_dict(),
            "differing_ratings": list(self.differing_ratings),
            "same_as_xu": {measure.key: same for measure, same in self.same_as_xu.items()},
            "pawlak": self.pawlak and self.pawlak.summary(),
            "yao": self.yao and self.yao.summary(),
            "stance_share": fraction_text(self.stance_share),
            "stances": {
                model: {side: list(agents) for side, agents in split._asdict().items()}
                for model, split in self.stances.items()
            },
        }

    def tables(self) -> Iterator[DataTable]:
        xu = {each.issue: each for each in self.xu.issues}
        symbols = [found.measure.symbol for found in self.findings]
        yield DataTable(
            "Ratings beside Xu's",
            ["issue", "Xu's R", "Xu's CM", "R", *symbols, "differs"],
            (
                [
                    ours.issue,
                    xu[ours.issue].rating,
                    Exact(xu[ours.issue].degree),
                    ours.rating,
                    *(Exact(each.degree) for each in (ours, *rest)),
                    ours.issue in self.differing_ratings,
                ]
                for ours, *rest in by_issue(self)
            ),
        )
        best, ratings = self.xu.dominant, {issue: each.rating for issue, each in xu.items()}
        rows: list[list[Cell]] = []
        if best:
            rows.append(
                [signed(best.issues, ratings), Exact(best.degree), figures.whole_number(best.ties)]
            )
        yield DataTable("Xu's dominant strategy", ["strategy", "degree", "ties"], rows)
        yield from self.strategy_tables()
        for found in filter(None, (self.pawlak, self.yao)):
            yield found.alliances_table(f" after {found.distance.model}")
        yield DataTable(
            "Stances",
            ["after", "support", "neutral", "oppose"],
            ([model.replace("_", " ").title(), *split] for model, split in self.stances.items()),
        )

    def printed_tables(self) -> Iterator[DataTable]:
        return self.tables()


@documented
def compare(table: TableSource, **options: Unpack[CompareOptions]) -> Comparison:
    """Set both of the paper's models beside the earlier ones. ``order`` is needed.

    ``stance_share`` is α in the tests after Sun 2020 and Lang 2020.

    >>> found = compare("example:nba", clique="p1,p2,p3,p6,p9", order=3, support_margin=0.4)
    >>> found.xu.dominant.issues, found.differing_ratings
    (('t1', 't2', 't7'), ('t4', 't8', 't9'))
    """
    given = checked(options, CompareOptions)
    study, share = study_of(table, given), given["stance_share"]
    xu, solution = find_xu(study), solution_of(study)
    everyone, notes = np.arange(len(study.table.agents)), [*solution.notes, *_NOTES]
    pawlak = yao = None
    if len(everyone) <= MAX_AGENTS:
        setting = study.setting.with_gaps_allowed()
        pawlak = relations_in(setting, everyone, setting.issues, Distance.PAWLAK)
        yao = relations_in(setting, everyone, setting.issues, Distance.YAO)
        if not (pawlak.complete and yao.complete):
            notes.append("The search for alliances stopped at its cap, so larger ones may exist.")
    else:
        notes.append(f"Alliances are not sought among more than {MAX_AGENTS:,} agents.")
    package = solution.findings[0].package
    return Comparison(
        **vars(replace(solution, notes=tuple(notes))),
        xu=xu,
        differing_ratings=tuple(
            each.issue
            for each in xu.issues
            if each.rating != solution.ratings.get(each.issue, each.rating)
        ),
        same_as_xu=FrozenDict(
            {found.measure: _are_same(found.answer, xu.dominant) for found in solution.findings}
        ),
        pawlak=pawlak,
        yao=yao,
        stance_share=share,
        stances=FrozenDict(_stances(study, package, share) if package else {}),
    )


def _are_same(one: Optimum | None, other: Optimum | None) -> bool | None:
    if one is None or other is None:
        return None if one is other else False
    return one.tie_set == other.tie_set


def _stances(study: Study, package: Optimum, share: Fraction) -> dict[str, Stances]:
    table, issues = study.table, indices_of(study, package.issues)
    steps = table.ratings.on_issues(study.issues).steps * np.where(study.ratings < 0, -1, 1).astype(
        np.int8
    )
    tests = {
        "sun_2016": (Fraction(1), False),
        "sun_2020": (share, False),
        "lang_2020": (share, True),
    }
    return {
        model: Stances.of(table.agents, stances(steps, issues, least, coverage=coverage))
        for model, (least, coverage) in tests.items()
    }
