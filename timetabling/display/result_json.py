"""The result file. docs/formats.md describes it."""

from dataclasses import asdict

from scheduler.engine.problem import Problem
from scheduler.engine.result import Result
from scheduler.formats.json_writing import Json, enrolments_to_json, lessons_to_json
from scheduler.wording.breaches import describe_unplaced
from scheduler.wording.conflicts import explain


def result_to_json(problem: Problem, result: Result) -> Json:
    first_valid = result.first_valid_seconds
    data: Json = {
        "status": result.status,
        "cost": result.cost,
        "seconds": round(result.seconds, 4),
        "first_valid_seconds": None if first_valid is None else round(first_valid, 4),
        "stages": [asdict(stage) | {"seconds": round(stage.seconds, 4)} for stage in result.stages],
        "unplaced": [asdict(item) | {"reason": describe_unplaced(problem, item)} for item in result.unplaced],
    }
    if conflict := result.conflict:
        involved = ("disciplines", "professors", "classes", "rooms", "rules")
        data["conflict"] = {key: list(getattr(conflict, key)) for key in involved}
        data["conflict"] |= {"minimal": conflict.minimal, "message": explain(problem, conflict).text}
    if problem.demand:
        data["enrolments"] = enrolments_to_json(result.enrolments)
    return data | {"lessons": lessons_to_json(result.lessons)}
