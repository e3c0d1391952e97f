"""Running CP-SAT within a run's budget."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any, Literal

from ortools.sat.python import cp_model

from scheduler.engine.budget import MOVES_A_SECOND, Budget

Status = Literal["best", "found", "impossible", "unknown"]
STATUSES: dict[Any, Status] = {
    cp_model.OPTIMAL: "best",
    cp_model.FEASIBLE: "found",
    cp_model.INFEASIBLE: "impossible",
}


def run_solver(
    solver: cp_model.CpSolver, model: cp_model.CpModel, budget: Budget, seconds: float, threads: int = 1
) -> Status:
    """Solve on another thread, so that the run still reports progress and can be stopped."""
    settings, seconds = solver.parameters, min(seconds, budget.left())
    if not seconds or budget.stopped():
        return "unknown"
    settings.num_workers = 1 if budget.repeatable else threads
    settings.catch_sigint_signal = False
    if budget.repeatable:
        settings.max_deterministic_time = seconds
    else:
        settings.max_time_in_seconds = seconds
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(solver.solve, model)
        budget.wait_for(running, solver.stop_search)
    status = running.result()
    budget.charge(solver.deterministic_time * MOVES_A_SECOND)
    return STATUSES.get(status, "unknown")
