"""The part of a problem that a conflict speaks of, kept so that it can be explained after the data changes.

It is read back without the problem file's checks, which a conflict may well be failing.
"""

from dataclasses import asdict, replace
from typing import Any

from scheduler.engine.problem import ClassGroup, Discipline, Lesson, Problem, Professor, Room
from scheduler.engine.result import Conflict
from scheduler.engine.week import Period, Time, Week
from scheduler.formats.problem_json import Json, problem_to_json


def excerpt_to_json(problem: Problem, conflict: Conflict) -> Json:
    # A sentence on a workload lists all that the professor teaches, not only the conflict's disciplines.
    professors = set(conflict.professors)
    taught = [name for name, one in problem.disciplines.items() if professors.intersection(one.professors)]
    excerpt = problem.restricted_to([*taught, *conflict.disciplines])
    excerpt = replace(
        excerpt,
        professors={**excerpt.professors, **{name: problem.professors[name] for name in conflict.professors}},
        classes={**excerpt.classes, **{name: problem.classes[name] for name in conflict.classes}},
        previous=(),
    )
    data = problem_to_json(excerpt)
    for discipline in data["disciplines"]:
        discipline["fixed"] = problem.disciplines[discipline["id"]].fixed
    return data | {"periods": list(map(asdict, problem.week.periods)), "rest_hours": problem.rest_hours}


def excerpt_from_json(data: Json) -> Problem:
    def entities(key: str, make: type) -> dict[str, Any]:
        return {item["id"]: make(**{name: _value(item[name]) for name in item}) for item in data.get(key, [])}

    return Problem(
        Week(tuple(data["days"]), tuple(Period(**period) for period in data["periods"])),
        entities("professors", Professor),
        entities("classes", ClassGroup),
        entities("disciplines", Discipline),
        entities("rooms", Room),
        pinned=tuple(Lesson(**pin) for pin in data.get("pinned", [])),
        rest_hours=data["rest_hours"],
    )


def _value(stored: Any) -> Any:
    if isinstance(stored, dict):
        return frozenset(Time(day, period) for day, periods in stored.items() for period in periods)
    return tuple(stored) if isinstance(stored, list) else stored
