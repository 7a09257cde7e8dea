"""Three-way conflict analysis: the packages of issues that a group can agree on."""

from trisect.analyses.advice import Advice, Change
from trisect.analyses.clique import Clique, Sides, Trisection
from trisect.analyses.coalitions import Coalition, Ranking, SearchInterrupted, coalitions
from trisect.analyses.evaluate import Evaluation, Verdict, evaluate
from trisect.analyses.frontier import Frontier, FrontierPoint, frontier
from trisect.analyses.joint import JointFindings, JointStrategy
from trisect.analyses.members import Member
from trisect.analyses.obstacles import Obstacle
from trisect.analyses.results import IssueDegree, Optimum, Position, Powers, Result, Strategy
from trisect.analyses.show import Overview, show
from trisect.analyses.solve import Findings, Solution, solve
from trisect.analyses.strategies import Listing, strategies
from trisect.engine.counting import Count
from trisect.errors import InputError
from trisect.examples import example
from trisect.measures.trisection import State
from trisect.parameters import Measure, Parameters
from trisect.readers import read
from trisect.situation import Situation
from trisect.views.table_file import write_table

__all__ = [
    "Advice",
    "Change",
    "Clique",
    "Coalition",
    "Count",
    "Evaluation",
    "Findings",
    "Frontier",
    "FrontierPoint",
    "InputError",
    "IssueDegree",
    "JointFindings",
    "JointStrategy",
    "Listing",
    "Measure",
    "Member",
    "Obstacle",
    "Optimum",
    "Overview",
    "Parameters",
    "Position",
    "Powers",
    "Ranking",
    "Result",
    "SearchInterrupted",
    "Sides",
    "Situation",
    "Solution",
    "State",
    "Strategy",
    "Trisection",
    "Verdict",
    "coalitions",
    "evaluate",
    "example",
    "frontier",
    "read",
    "show",
    "solve",
    "strategies",
    "write_table",
]
