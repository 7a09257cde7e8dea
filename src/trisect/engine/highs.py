"""Integer programs, solved by HiGHS. It works to a tolerance, so callers check each answer."""

import math
import time
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import AbstractContextManager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from trisect.base.progress import set_to, stop_if_asked
from trisect.base.rationals import Floats

_SECONDS_OF_GRACE = 0.5
_HEURISTICS = (
    "mip_allow_restart",
    "mip_heuristic_run_feasibility_jump",
    "mip_heuristic_run_rins",
    "mip_heuristic_run_rens",
    "mip_heuristic_run_root_reduced_cost",
)


class Constraint(NamedTuple):
    """``low`` ≤ Σ terms · x ≤ ``high``, over these ``variables`` or else over the first ones."""

    terms: Floats | Sequence[float]
    low: float = -math.inf
    high: float = math.inf
    variables: Sequence[int] | None = None


class SolverAnswer(NamedTuple):
    """The best values found, if any. Where ``proven``, none are better, or none exist."""

    values: Floats | None
    proven: bool


class SolverInterrupted(KeyboardInterrupt):
    """Ctrl-C. ``values`` are the best that were found until then, if any."""

    def __init__(self, values: Floats | None) -> None:
        super().__init__()
        self.values = values


class OutOfNodesError(Exception):
    """The budget of ``within_nodes`` is spent."""


@dataclass
class _NodeBudget:
    left: int


_NODES: ContextVar[_NodeBudget | None] = ContextVar("nodes", default=None)


def within_nodes(most: int) -> AbstractContextManager[None]:
    """The programs within the block share so many nodes of branch and bound.

    Unlike a time limit, this ends at the same point on every run, with ``OutOfNodesError``.
    """
    return set_to(_NODES, _NodeBudget(most))


def minimise(
    costs: Floats,
    constraints: Iterable[Constraint],
    seconds: float,
    *,
    continuous: int = 0,
    most: Sequence[int] | int = 1,
    heuristics: bool = True,
    presolve: bool = True,
    gap: float = 0.0,
) -> SolverAnswer:
    """Minimise costs · x for x ≥ 0. All but the last ``continuous`` are whole, up to ``most``.

    With a ``gap``, values within that share of the least cost will do.
    """
    import highspy

    deadline, solver = time.monotonic() + seconds, highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("mip_rel_gap", gap)
    solver.setOptionValue("presolve", "choose" if presolve else "off")
    if not heuristics:
        for name in _HEURISTICS:
            solver.setOptionValue(name, False)
    size = len(costs)
    columns = np.arange(size, dtype=np.int32)
    is_whole = columns < size - continuous
    upper = np.full(size, math.inf)
    upper[is_whole] = most
    solver.addVars(size, np.zeros(size), upper)
    solver.changeColsCost(size, columns, costs)
    solver.changeColsIntegrality(size, columns, is_whole.astype(np.uint8))
    for terms, low, high, variables in constraints:
        stop_if_asked()
        if time.monotonic() > deadline:
            return SolverAnswer(None, proven=False)
        at = columns[: len(terms)] if variables is None else columns[list(variables)]
        if solver.addRow(low, high, len(at), at, np.array(terms)) == highspy.HighsStatus.kError:
            return SolverAnswer(None, proven=False)
    solver.setOptionValue("time_limit", max(deadline - time.monotonic(), 0.0))
    if budget := _NODES.get():
        solver.setOptionValue("mip_max_nodes", budget.left)
    try:
        answer = _solved(solver, deadline)
    finally:
        solver.cancelSolve()
    if budget:
        budget.left -= max(solver.getInfo().mip_node_count, 1)
        if budget.left <= 0:
            raise OutOfNodesError
    return answer


def _solved(solver: Any, deadline: float) -> SolverAnswer:
    """Python sees Ctrl-C only between its own steps, so this thread waits while another solves.

    On a huge program HiGHS heeds neither its limit nor a stop for seconds. It is then left to end
    by itself, and its values cannot be read.
    """
    import highspy

    solver.HandleUserInterrupt = True
    thread = ThreadPoolExecutor(1)
    running = thread.submit(_run_on_a_thread, solver)

    def cancel() -> bool:
        """Ask the solver to stop, and tell whether it did within the grace period."""
        solver.cancelSolve()
        is_done = bool(wait([running], timeout=_SECONDS_OF_GRACE).done)
        thread.shutdown(wait=is_done)
        return is_done

    try:
        while wait([running], timeout=0.1).not_done and time.monotonic() < deadline:
            stop_if_asked()
    except KeyboardInterrupt:
        raise SolverInterrupted(_values(solver) if cancel() else None) from None
    if not cancel():
        return SolverAnswer(None, proven=False)
    running.result()
    finished = highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible
    return SolverAnswer(_values(solver), solver.getModelStatus() in finished)


def _run_on_a_thread(solver: Any) -> None:
    """As highspy's own ``startSolve`` does, against a deadlock on Windows when the thread ends."""
    try:
        solver.run()
    finally:
        solver.resetThreadScheduler(False)


def _values(solver: Any) -> Floats | None:
    import highspy

    found = solver.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
    return np.array(solver.getSolution().col_value) if found else None
