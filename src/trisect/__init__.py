"""Three-way conflict analysis: the packages of issues that a group can agree on."""

from trisect import plot
from trisect.analyses.advice import Advice, Change
from trisect.analyses.baselines import (
    Stances,
    XuFindings,
    dominant_after_xu,
    relations_after_pawlak,
    relations_after_yao,
    stances_after_lang,
    stances_after_sun,
)
from trisect.analyses.clique import Clique, Sides, Trisection
from trisect.analyses.coalitions import Coalition, Ranking, SearchInterrupted, coalitions
from trisect.analyses.compare import Comparison, compare
from trisect.analyses.evaluate import Evaluation, Verdict, evaluate
from trisect.analyses.frontier import Frontier, FrontierPoint, frontier
from trisect.analyses.joint import JointFindings, JointStrategy
from trisect.analyses.members import Member
from trisect.analyses.obstacles import Obstacle
from trisect.analyses.pairs import Pair
from trisect.analyses.relations import Relations, relations
from trisect.analyses.results import IssueDegree, Optimum, Position, Powers, Result, Strategy
from trisect.analyses.show import Overview, show
from trisect.analyses.solve import Findings, Solution, solve
from trisect.analyses.strategies import Listing, strategies
from trisect.analyses.sweep import Jitter, Stability, Sweep, SweepPoint, sweep
from trisect.engine.counting import Count
from trisect.errors import InputError
from trisect.examples import example
from trisect.measures.losses import bands_from_losses
from trisect.measures.trisection import State
from trisect.parameters import Measure, Parameters
from trisect.readers import read
from trisect.situation import Situation
from trisect.views import notebook as _notebook
from trisect.views.export.saving import save
from trisect.views.report import Report, report
from trisect.views.table_file import write_table

__all__ = [
    "Advice",
    "Change",
    "Clique",
    "Coalition",
    "Comparison",
    "Count",
    "Evaluation",
    "Findings",
    "Frontier",
    "FrontierPoint",
    "InputError",
    "IssueDegree",
    "Jitter",
    "JointFindings",
    "JointStrategy",
    "Listing",
    "Measure",
    "Member",
    "Obstacle",
    "Optimum",
    "Overview",
    "Pair",
    "Parameters",
    "Position",
    "Powers",
    "Ranking",
    "Relations",
    "Report",
    "Result",
    "SearchInterrupted",
    "Sides",
    "Situation",
    "Solution",
    "Stability",
    "Stances",
    "State",
    "Strategy",
    "Sweep",
    "SweepPoint",
    "Trisection",
    "Verdict",
    "XuFindings",
    "bands_from_losses",
    "coalitions",
    "compare",
    "dominant_after_xu",
    "evaluate",
    "example",
    "frontier",
    "plot",
    "read",
    "relations",
    "relations_after_pawlak",
    "relations_after_yao",
    "report",
    "save",
    "show",
    "solve",
    "stances_after_lang",
    "stances_after_sun",
    "strategies",
    "sweep",
    "write_table",
]

_notebook.register()
