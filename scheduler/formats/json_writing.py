"""Writing the problem file, and the lessons and enrolments of a result file."""

from collections.abc import Iterable
from dataclasses import MISSING, fields
from typing import Any

from scheduler.engine.problem import DEFAULT_REST_HOURS, Demand, Enrolment, Lesson, Problem
from scheduler.engine.week import Week, clock

FORMAT = 1
INTERNAL_FIELDS = ("fixed", "incomplete")  # of the engine's disciplines and rules; files do not have them

Json = dict[str, Any]


def problem_to_json(problem: Problem) -> Json:
    """The problem as a file's content, with every default left out."""
    week = problem.week
    data: Json = {
        "format": FORMAT,
        "days": list(week.days),
        "periods": [
            {"id": period.id, "start": clock(period.start), "end": clock(period.end), "shift": period.shift}
            for period in week.periods
        ],
        "professors": [_entity_to_json(week, professor) for professor in problem.professors.values()],
        "classes": [
            {
                "id": group.id,
                "course": group.course,
                "semester": group.semester,
                **_entity_to_json(week, group),
            }
            for group in problem.classes.values()
        ],
        "disciplines": [_entity_to_json(week, discipline) for discipline in problem.disciplines.values()],
    }
    optional = {
        "rooms": [_entity_to_json(week, room) for room in problem.rooms.values()],
        "weeks": [_entity_to_json(week, kind) for kind in problem.weeks.values()],
        "reserved": value_to_json(week, problem.reserved),
        "rules": [_entity_to_json(week, rule) for rule in problem.rules.values()],
        "pinned": lessons_to_json(problem.pinned),
        "previous": lessons_to_json(problem.previous),
        "weights": problem.changed_weights,
        "demand": [_demand_to_json(entry) for entry in problem.demand.values()],
    }
    data.update({key: value for key, value in optional.items() if value})
    if problem.rest_hours != DEFAULT_REST_HOURS:
        data["rest_hours"] = problem.rest_hours if problem.rest_hours % 1 else int(problem.rest_hours)
    return data


def _entity_to_json(week: Week, entity: Any) -> Json:
    data: Json = {}
    for field in fields(entity):
        default = field.default if field.default_factory is MISSING else field.default_factory()
        if field.name not in INTERNAL_FIELDS and (value := getattr(entity, field.name)) != default:
            data[field.name] = value_to_json(week, value)
    return data


def _demand_to_json(entry: Demand) -> Json:
    data: Json = {"id": entry.id, "takes": list(entry.takes)}
    data |= {"count": entry.count} if entry.count != 1 else {}
    return data | ({"class": entry.class_id} if entry.class_id else {})


def enrolments_to_json(enrolments: Iterable[Enrolment]) -> list[Json]:
    return [{"demand": x.demand, "count": x.count, "disciplines": list(x.disciplines)} for x in enrolments]


def lessons_to_json(lessons: Iterable[Lesson]) -> list[Json]:
    return [
        {key: value for key, value in lesson._asdict().items() if value is not None} for lesson in lessons
    ]


def value_to_json(week: Week, value: Any) -> Any:
    """Sets are time sets, and tuples are lists."""
    if isinstance(value, frozenset):
        days: dict[str, list[str]] = {}
        for day, period in sorted(value, key=week.slot.__getitem__):
            days.setdefault(day, []).append(period)
        return days
    return [value_to_json(week, item) for item in value] if isinstance(value, tuple) else value
