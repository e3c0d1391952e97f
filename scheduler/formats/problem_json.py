"""Reading the problem file, and the lessons of a result file. docs/formats.md describes them."""

import json
import unicodedata
from collections.abc import Collection, Mapping
from datetime import date
from graphlib import CycleError, TopologicalSorter
from typing import Any

from pydantic_core import core_schema as core

from scheduler.engine.problem import (
    DEFAULT_WEIGHTS,
    DEMAND_WEIGHTS,
    ClassGroup,
    Demand,
    Discipline,
    Lesson,
    Problem,
    Professor,
    Room,
    WeekKind,
)
from scheduler.engine.room_sets import MOST_PARTS
from scheduler.engine.students.choosing import MOST_TAKEN
from scheduler.engine.week import DAYS, Period, Week, clock
from scheduler.formats.errors import FormatError
from scheduler.formats.json_schema import (
    FLAG,
    TEXT,
    TIMES,
    KnownIds,
    Mistake,
    by_id,
    checked,
    expecting,
    id_of,
    ids_of,
    keyed_by,
    list_of,
    not_empty,
    object_with,
    read_json,
    validate,
    whole,
)
from scheduler.formats.json_writing import FORMAT, Json, lessons_to_json, problem_to_json
from scheduler.formats.rules_json import (
    HEAVIEST,
    RULES,
    check_ids_of_rules,
    check_size_of_rules,
)

__all__ = ["lessons_to_json", "parse_lessons", "parse_problem", "problem_from_json", "problem_to_json"]

MOST_PERIODS = 32
MOST_KINDS_OF_WEEK = 32
MOST_DATES = 106  # the weeks of two years
MOST_CODES = 50
MOST_FEATURES = 50
DEEPEST_SUBGROUP = 8
MOST_DISCIPLINES = 20_000
MOST_STUDENTS = 500_000  # in all entries of demand together
LONGEST_REQUIREMENT = 20  # disciplines that a section requires, each through the one before


def parse_problem(text: str) -> Problem:
    return problem_from_json(_parse(text))


def problem_from_json(data: Any) -> Problem:
    return validate(PROBLEM, data, _declared_ids(data if isinstance(data, dict) else {}))


def parse_lessons(text: str, problem: Problem) -> tuple[Lesson, ...]:
    """The lessons of a result file. Its other keys are ignored."""
    data, week = _parse(text), problem.week
    if isinstance(data, dict):
        data = {key: value for key, value in data.items() if key == "lessons"}
    known = {
        "discipline": problem.disciplines,
        "day": week.days,
        "period": week.position,
        "room": problem.rooms,
    }
    return validate(RESULT, data, known)["lessons"]


def _parse(text: str) -> Any:
    try:
        return read_json(text)
    except FormatError:
        raise
    except json.JSONDecodeError as error:
        raise FormatError(f"line {error.lineno}, column {error.colno}: not JSON ({error.msg})") from None
    except ValueError:
        raise FormatError("the file: a number is too long") from None


def _declared_ids(data: Json) -> KnownIds:
    """Collected before validation, because an entry may refer to one that comes after it."""

    def declared(listing: str, key: str = "id") -> set[str]:
        """The values of a key in a list's entries. The id stands in for a key that is left out."""
        entries = data[listing] if isinstance(data.get(listing), list) else []
        values = (entry.get(key, entry.get("id")) if isinstance(entry, dict) else entry for entry in entries)
        return {value for value in values if isinstance(value, str)}

    return {
        "day": declared("days"),
        "period": declared("periods"),
        "shift": declared("periods", "shift"),
        "professor": declared("professors"),
        "class": declared("classes"),
        "room": declared("rooms"),
        "kind of week": declared("weeks"),
        "discipline": declared("disciplines"),
        "subject": declared("disciplines", "subject"),
    }


def _check_format(number: int) -> int:
    if number != FORMAT:
        raise Mistake(f"this version reads format {FORMAT} only")
    return number


def _minutes(text: str) -> int:
    hours, minutes = text.split(":")
    return int(hours) * 60 + int(minutes)


def _date(text: str) -> str:
    try:
        return date.fromisoformat(text).isoformat()
    except ValueError:
        raise Mistake(f'expected a date such as "2027-03-01", found {text[:60]!r}') from None


def _check_periods(periods: Mapping[str, Period]) -> Mapping[str, Period]:
    free_from = 0
    spellings: dict[str, str] = {}
    for index, period in enumerate(periods.values()):
        letters = "".join(filter(str.isalnum, unicodedata.normalize("NFKD", period.shift).casefold()))
        if (first := spellings.setdefault(letters or period.shift, period.shift)) != period.shift:
            raise Mistake(f"the shift {period.shift!r} is spelled {first!r} above; use one spelling", index)
        if period.end <= period.start:
            raise Mistake("the period must end after it starts", index)
        if period.start < free_from:
            raise Mistake(f"the period starts before the one above it ends, at {clock(free_from)}", index)
        free_from = period.end
    return periods


def _check_links(links: Mapping[str, Collection[str]], deepest: int, cyclic: str, too_deep: str) -> None:
    """Refuse entries of a list that link to each other in a cycle, or in too long a chain."""
    depths: dict[str, int] = {}
    try:
        for name in TopologicalSorter(links).static_order():
            depths[name] = max((1 + depths[other] for other in links[name]), default=0)
            if depths[name] > deepest:
                raise Mistake(too_deep, list(links).index(name))
    except CycleError as error:
        cycle = error.args[1][::-1]
        raise Mistake(f"{cyclic}: {' > '.join(cycle):.500}", list(links).index(cycle[0])) from None


def _check_nesting(classes: Mapping[str, ClassGroup]) -> Mapping[str, ClassGroup]:
    links = {name: group.subgroups for name, group in classes.items()}
    too_deep = f"subgroups nest more than {DEEPEST_SUBGROUP} deep"
    _check_links(links, DEEPEST_SUBGROUP, "a class contains itself", too_deep)
    return classes


def _check_requirements(disciplines: Mapping[str, Discipline]) -> Mapping[str, Discipline]:
    links = {name: [d.requires] if d.requires else [] for name, d in disciplines.items()}
    too_long = f"it requires a chain of more than {LONGEST_REQUIREMENT} disciplines"
    _check_links(links, LONGEST_REQUIREMENT, "a discipline requires itself", too_long)
    return disciplines


def _check_parts(rooms: Mapping[str, Room]) -> Mapping[str, Room]:
    for index, room in enumerate(rooms.values()):
        if room.parts and not 2 <= len(room.parts) <= MOST_PARTS:
            raise Mistake(f"expected 2 to {MOST_PARTS} rooms, found {len(room.parts)}", index, "parts")
        if nested := [part for part in room.parts if rooms[part].parts]:
            raise Mistake(f"{nested[0]!r} has parts itself; list only single rooms", index, "parts")
    return rooms


def _demand(**values: Any) -> Demand:
    if (taken := len(values["takes"])) > MOST_TAKEN:
        raise Mistake(f"{taken:,} subjects, and the limit is {MOST_TAKEN}", "takes")
    return Demand(class_id=values.pop("class", None), **values)


def _check_headcount(demand: Mapping[str, Demand]) -> Mapping[str, Demand]:
    if (students := sum(entry.count for entry in demand.values())) > MOST_STUDENTS:
        raise Mistake(f"{students:,} students, and the limit is {MOST_STUDENTS:,}")
    return demand


def _check_discipline(discipline: Discipline) -> Discipline:
    if discipline.pattern is not None and (total := sum(discipline.pattern)) != discipline.periods:
        raise Mistake(f"the pattern adds up to {total}, not to its {discipline.periods} periods")
    if discipline.weeks == ():
        raise Mistake("its list of weeks is empty; leave it out for all weeks")
    if others := discipline.shares.keys() - set(discipline.professors):
        raise Mistake(f"{min(others)!r} has a share, and is not one of its professors")
    return discipline


def _check_lessons(lessons: tuple[Lesson, ...]) -> tuple[Lesson, ...]:
    seen = set()
    for index, (discipline, day, period, _room) in enumerate(lessons):
        if (discipline, day, period) in seen:
            raise Mistake("this lesson is listed twice", index)
        seen.add((discipline, day, period))
    return lessons


def _problem(days: tuple[str, ...], periods: Mapping[str, Period], **others: Any) -> Problem:
    del others["format"]
    return Problem(Week(tuple(day for day in DAYS if day in days), tuple(periods.values())), **others)


HEADCOUNT = whole(0, 1_000_000)
_CLOCK = core.str_schema(pattern=r"^(([01]?[0-9]|2[0-3]):[0-5][0-9]|24:00)$")
CLOCK = checked(expecting('a clock time such as "07:40"', _CLOCK), _minutes)
PERIOD = object_with(Period, required={"id": TEXT, "start": CLOCK, "end": CLOCK, "shift": TEXT})
PROFESSOR = object_with(
    Professor,
    required={"id": TEXT},
    optional={
        "workload": whole(),
        "available": TIMES,
        "unwanted": TIMES,
        "max_days": whole(),
        "external": FLAG,
    },
)
CLASS = object_with(
    ClassGroup,
    required={"id": TEXT, "course": TEXT, "semester": whole(1, 99)},
    optional={"shifts": ids_of("shift"), "available": TIMES, "subgroups": ids_of("class")},
)
FEATURES = list_of(TEXT, MOST_FEATURES)
ROOM = object_with(
    Room,
    required={"id": TEXT, "capacity": HEADCOUNT},
    optional={"available": TIMES, "building": TEXT, "features": FEATURES, "parts": ids_of("room")},
)
WEEK_KIND = object_with(
    WeekKind, required={"id": TEXT}, optional={"dates": list_of(checked(TEXT, _date), MOST_DATES)}
)
DISCIPLINE = object_with(
    Discipline,
    required={
        "id": TEXT,
        "classes": ids_of("class"),
        "professors": ids_of("professor"),
        "periods": whole(0, len(DAYS) * MOST_PERIODS),
    },
    optional={
        "name": TEXT,
        "pattern": list_of(whole(1, MOST_PERIODS)),
        "max_per_day": whole(),
        "min_days": whole(),
        "students": HEADCOUNT,
        "rooms": ids_of("room"),
        "available": TIMES,
        "weeks": ids_of("kind of week"),
        "shares": keyed_by("professor", whole()),
        "room_optional": FLAG,
        "room_features": FEATURES,
        "codes": list_of(TEXT, MOST_CODES),
        "subject": TEXT,
        "places": HEADCOUNT,
        "requires": id_of("discipline"),
    },
)
DEMAND = object_with(
    _demand,
    required={"id": TEXT, "takes": ids_of("subject")},
    optional={"count": whole(0, MOST_STUDENTS), "class": id_of("class")},
)
WEIGHTS = object_with(dict, optional=dict.fromkeys([*DEFAULT_WEIGHTS, *DEMAND_WEIGHTS], whole(0, HEAVIEST)))
LESSON = object_with(
    Lesson,
    required={"discipline": id_of("discipline"), "day": id_of("day"), "period": id_of("period")},
    optional={"room": id_of("room")},
)
LESSONS = checked(list_of(LESSON), _check_lessons)
RESULT = object_with(dict, required={"lessons": LESSONS})
PROBLEM = checked(
    object_with(
        _problem,
        required={
            "format": checked(whole(), _check_format),
            "days": checked(ids_of("day", DAYS), not_empty),
            "periods": checked(by_id(PERIOD, MOST_PERIODS), not_empty, _check_periods),
            "professors": by_id(PROFESSOR),
            "classes": checked(by_id(CLASS), _check_nesting),
            "disciplines": checked(
                by_id(checked(DISCIPLINE, _check_discipline), MOST_DISCIPLINES), _check_requirements
            ),
        },
        optional={
            "rooms": checked(by_id(ROOM), _check_parts),
            "weeks": by_id(WEEK_KIND, MOST_KINDS_OF_WEEK),
            "pinned": LESSONS,
            "previous": LESSONS,
            "weights": WEIGHTS,
            "rest_hours": expecting("a number from 0 to 48", core.float_schema(strict=True, ge=0, le=48)),
            "reserved": TIMES,
            "rules": RULES,
            "demand": checked(by_id(DEMAND, MOST_STUDENTS), _check_headcount),
        },
    ),
    check_ids_of_rules,
    check_size_of_rules,
)
