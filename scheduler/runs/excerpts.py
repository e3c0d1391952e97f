"""The part of a problem that a conflict involves, kept so that it can be explained after the data changes.

It is read back without the problem file's checks, since data that is in conflict may fail them.
"""

from dataclasses import asdict, replace
from typing import Any

from scheduler.catalog.groups import Groups
from scheduler.engine.own_rule import Rule
from scheduler.engine.problem import ClassGroup, Discipline, Lesson, Problem, Professor, Room, WeekKind
from scheduler.engine.result import Conflict
from scheduler.engine.week import Period, Time, Week
from scheduler.formats.json_writing import Json, problem_to_json


def excerpt_to_json(problem: Problem, conflict: Conflict, with_namesakes: bool = False) -> Json:
    """`with_namesakes` adds the disciplines of the same names, so that an explanation can tell them apart."""
    # A sentence on a workload lists all that the professor teaches, not only the conflict's disciplines.
    professors = set(conflict.professors)
    taught = [name for name, one in problem.disciplines.items() if professors.intersection(one.professors)]
    own = [problem.rules[name] for name in conflict.rules if name in problem.rules]
    named = [name for rule in own for name in rule.disciplines or ()]
    involved = [*taught, *conflict.disciplines, *named]
    if with_namesakes:
        titles = {problem.disciplines[name].title for name in involved}
        involved += [name for name, one in problem.disciplines.items() if one.title in titles]
    excerpt = problem.restricted_to(involved)
    listed = (rule.classes for rule in own if isinstance(rule.classes, tuple))
    parts = Groups({name: group.subgroups for name, group in problem.classes.items()})
    groups = sorted(parts.within([*conflict.classes, *(name for names in listed for name in names)]))
    excerpt = replace(
        excerpt,
        professors={**excerpt.professors, **{name: problem.professors[name] for name in conflict.professors}},
        classes={**{name: problem.classes[name] for name in groups}, **excerpt.classes},
        rules={name: problem.rules[name] for name in conflict.rules if name in problem.rules},
        previous=(),
        demand={},  # students' requests never make a timetable impossible
    )
    data = problem_to_json(excerpt)
    for discipline in data["disciplines"]:
        discipline["fixed"] = problem.disciplines[discipline["id"]].fixed
    return data | {"periods": list(map(asdict, problem.week.periods)), "rest_hours": problem.rest_hours}


def excerpt_from_json(data: Json) -> Problem:
    def entities(key: str, make: type) -> dict[str, Any]:
        return {
            item["id"]: make(**{name: _value(name, item[name]) for name in item})
            for item in data.get(key, [])
        }

    return Problem(
        Week(tuple(data["days"]), tuple(Period(**period) for period in data["periods"])),
        entities("professors", Professor),
        entities("classes", ClassGroup),
        entities("disciplines", Discipline),
        entities("rooms", Room),
        pinned=tuple(Lesson(**pin) for pin in data.get("pinned", [])),
        rest_hours=data["rest_hours"],
        weeks=entities("weeks", WeekKind),
        reserved=_value("reserved", data.get("reserved", {})),
        rules=entities("rules", Rule),
    )


def _value(key: str, stored: Any) -> Any:
    if isinstance(stored, dict) and key != "shares":
        return frozenset(Time(day, period) for day, periods in stored.items() for period in periods)
    return tuple(_value(key, item) for item in stored) if isinstance(stored, list) else stored
