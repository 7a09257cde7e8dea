"""Integer programs, solved by HiGHS. It works to a tolerance, so callers check each answer."""

import math
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from trisect.base.rationals import Floats


class Constraint(NamedTuple):
    """``low`` ≤ Σ terms · x ≤ ``high``, over these ``variables`` or else over the first ones."""

    terms: Floats | Sequence[float]
    low: float = -math.inf
    high: float = math.inf
    variables: Sequence[int] | None = None


class Outcome(NamedTuple):
    """The best values found, if any. Where ``proven``, none are better, or none exist."""

    values: Floats | None
    proven: bool


def minimise(
    costs: Floats, constraints: Iterable[Constraint], seconds: float, *, continuous: int = 0
) -> Outcome:
    """Minimise costs · x. The last ``continuous`` variables are at least 0, and the rest 0 or 1."""
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("time_limit", max(float(seconds), 0.0))
    everyone = np.arange(len(costs), dtype=np.int32)
    is_binary = everyone < len(costs) - continuous
    solver.addVars(len(costs), np.zeros(len(costs)), np.where(is_binary, 1.0, math.inf))
    solver.changeColsCost(len(costs), everyone, costs)
    solver.changeColsIntegrality(len(costs), everyone, is_binary.astype(np.uint8))
    for terms, low, high, variables in constraints:
        at = everyone[: len(terms)] if variables is None else everyone[list(variables)]
        if solver.addRow(low, high, len(at), at, np.array(terms)) == highspy.HighsStatus.kError:
            return Outcome(None, proven=False)

    # Python sees Ctrl-C only between its own steps, so this thread waits while another solves.
    solver.HandleUserInterrupt = True
    with ThreadPoolExecutor(1) as thread:
        try:
            thread.submit(solver.run).result()
        finally:
            solver.cancelSolve()
    status, solution = solver.getModelStatus(), solver.getSolution()
    proven = status in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible)
    found = solver.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
    return Outcome(np.array(solution.col_value) if found else None, proven)
