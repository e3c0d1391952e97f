"""A result as a run keeps it: facts and no sentences, so that each viewer reads it in their language."""

import json
from collections.abc import Sequence
from dataclasses import asdict, astuple, replace
from typing import Any, cast

from scheduler.engine.problem import Lesson, Problem
from scheduler.engine.result import Conflict, Progress, Result, Stage, Status, Unplaced
from scheduler.loading.catalog import LoadedProblem, inverted
from scheduler.models import Run
from scheduler.runs.excerpts import excerpt_from_json, excerpt_to_json

MOST_POINTS = 120


def history_to_json(history: Sequence[Progress]) -> list[list[Any]]:
    """As many points as a small chart can show, always including the last."""
    step = len(history) // MOST_POINTS + 1
    return [list(astuple(progress)) for progress in (*history[:-1:step], *history[-1:])]


def history_of(run: Run) -> tuple[Progress, ...]:
    return tuple(Progress(*point) for point in run.history)


def report_to_json(loaded: LoadedProblem, result: Result) -> dict[str, Any]:
    problem = loaded.problem
    report: dict[str, Any] = {
        "cost": result.cost,
        "seconds": result.seconds,
        "first_valid_seconds": result.first_valid_seconds,
        "total": sum(
            discipline.periods for discipline in problem.disciplines.values() if not discipline.fixed
        ),
        "stages": [asdict(stage) for stage in result.stages],
        "unplaced": [asdict(unplaced) for unplaced in result.unplaced],
    }
    if result.conflict:
        report["conflict"] = asdict(result.conflict)
        report["excerpt"] = excerpt_to_json(problem, result.conflict, with_namesakes=True)
        report["rules"] = loaded.rule_keys(result.conflict.rules)
    return report


def result_of(run: Run, lessons: Sequence[Lesson] = ()) -> Result:
    """A finished run's result. Its lessons are in its draft."""
    report, conflict = run.report, None
    if stored := run.report.get("conflict"):
        names = {key: tuple(value) for key, value in stored.items() if isinstance(value, list)}
        conflict = Conflict(**stored | names)
    return Result(
        cast(Status, run.outcome),
        report["cost"],
        tuple(lessons),
        report["seconds"],
        report["first_valid_seconds"],
        tuple(Unplaced(**unplaced) for unplaced in report["unplaced"]),
        conflict,
        tuple(Stage(**stage) for stage in report["stages"]),
        history_of(run),
    )


def conflict_stands(run: Run, loaded: LoadedProblem) -> bool:
    """Whether the data that made a run impossible is still the same in today's problem."""
    today = loaded.problem
    if not (conflict := result_of(run).conflict) or not today.disciplines.keys() >= set(conflict.disciplines):
        return False
    # An own rule's id changes with the reader's language, so it is found by its key.
    names, keys = inverted(loaded.rule_keys(today.rules)), run.report.get("rules", {})
    if not names.keys() >= set(keys.values()):
        return False
    then = Conflict(conflict.cause, conflict.disciplines, rules=tuple(keys))
    now = replace(then, rules=tuple(names[key] for key in keys.values()))
    return _relevant_data(excerpt_from_json(run.report["excerpt"]), then) == _relevant_data(today, now)


def _relevant_data(problem: Problem, conflict: Conflict) -> str:
    """The data that a conflict depends on, in a form that can be compared."""
    data = excerpt_to_json(problem, conflict)
    rules = [{**rule, "id": ""} for rule in data.get("rules", [])]
    return json.dumps({**data, "rules": rules, "weights": {}}, sort_keys=True)
