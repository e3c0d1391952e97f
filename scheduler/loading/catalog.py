"""Rows into a Problem, in a number of queries that does not grow with the data."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from django.db.models import Manager, Q, QuerySet, Value

from scheduler.catalog.groups import read_groups
from scheduler.catalog.models import ClassGroup, Discipline, Professor
from scheduler.catalog.offering import schema
from scheduler.catalog.offering.problems import to_engine
from scheduler.catalog.offering.read import read_offering
from scheduler.catalog.room_sets import of_parts
from scheduler.catalog.times import to_times
from scheduler.engine import problem as engine
from scheduler.engine.week import Week
from scheduler.loading.rules import ScopeRules, load_rules
from scheduler.loading.scope import Scope
from scheduler.loading.students.demand import TermDemand
from scheduler.loading.students.facts import read_facts
from scheduler.loading.students.scope import ScopeStudents


@dataclass(frozen=True)
class LoadedProblem:
    """A problem, and the primary key behind each of its ids. Fixed disciplines have no key."""

    problem: engine.Problem
    discipline_keys: Mapping[str, int]
    professor_keys: Mapping[str, int]
    class_keys: Mapping[str, int]
    room_keys: Mapping[str, int]
    joint: frozenset[str] = frozenset()  # its disciplines that are pinned because others have published them
    rules: ScopeRules = field(default_factory=ScopeRules)
    students: ScopeStudents = field(default_factory=ScopeStudents)

    def with_free_joint_rooms(self) -> "LoadedProblem":
        """With joint disciplines held only at their times, because a change of room needs no consent.

        A new run does without this, since it would take their rooms from them for the smallest gain.
        """
        if not self.joint:
            return self
        pins = (x._replace(room=None) if x.discipline in self.joint else x for x in self.problem.pinned)
        return replace(self, problem=replace(self.problem, pinned=tuple(pins)))

    def rule_keys(self, names: Iterable[str]) -> dict[str, int]:
        """The keys of those among some rules that are the term's own."""
        return {name: self.rules.stored[name].row.pk for name in names if name in self.rules.stored}

    def read_lessons(self, rows: Manager[Any] | QuerySet[Any]) -> tuple[engine.Lesson, ...]:
        """The rows of a TimedLesson model that belong to this problem."""
        # By keys and not a subquery, which PostgreSQL plans badly until it has analysed a large new draft.
        return self.to_lessons(rows.filter(discipline__in=list(self.discipline_keys.values())))

    def to_lessons(self, rows: QuerySet[Any]) -> tuple[engine.Lesson, ...]:
        """A row at a time that the bells no longer have is left out, and a room out of use is dropped."""
        disciplines, rooms = inverted(self.discipline_keys), inverted(self.room_keys)
        times = self.problem.week.slot
        values = rows.order_by("pk").values_list("discipline", "day", "period", "room")
        return tuple(
            engine.Lesson(disciplines[key], day, period, rooms.get(room))
            for key, day, period, room in values
            if key in disciplines and (day, period) in times
        )

    def lesson_fields(self, lessons: Iterable[engine.Lesson]) -> list[dict[str, Any]]:
        """The fields of a TimedLesson row for each lesson, except those of fixed disciplines."""
        return [
            {
                "discipline_id": self.discipline_keys[lesson.discipline],
                "day": lesson.day,
                "period": lesson.period,
                "room_id": None if lesson.room is None else self.room_keys[lesson.room],
            }
            for lesson in lessons
            if lesson.discipline in self.discipline_keys
        ]


def load_catalog(scope: Scope, candidates: Collection[int] = ()) -> LoadedProblem:
    """A scope's problem as the catalog has it. `loading.load_problem` adds what is settled around it.

    `candidates` are the keys of professors to load although they may teach nothing in it.
    """
    term, week = scope.term, scope.term.schedule.week()
    # The disciplines are found once: as a subquery, that search would be most of each query below.
    found = list(scope.disciplines().order_by("pk").values_list("pk", "code", "course"))
    offered = [key for key, _, _ in found]
    staff = Discipline.professors.through.objects.filter(discipline__pk__in=offered)
    wanted = Q(pk__in=staff.values("professor")) | Q(pk__in=candidates)
    if scope.course_ids is None:
        wanted |= Q(pk__in=term.appointments.values("professor"))
    professor_keys = dict(Professor.objects.filter(wanted).order_by("pk").values_list("name", "pk"))

    # The scope's classes, those that attend its disciplines, and every other that has students of theirs.
    audience = Discipline.classes.through.objects.filter(discipline__pk__in=offered).values("classgroup")
    columns = "pk", "code", "course"
    attending = ClassGroup.objects.filter(pk__in=audience).order_by().values_list(*columns, Value(False))
    own = scope.classes().order_by().values_list(*columns, Value(True))
    classes = sorted(own.union(attending))
    groups, course_of = read_groups(term), {code: course for _, code, course, _ in classes}
    facts = read_facts(term, week)
    students = ScopeStudents(TermDemand(facts), facts.sections.keys() & (code for _, code, _ in found))
    keys = [*(key for key, *_rest in classes), *students.class_keys]
    related = groups.containing(groups.within(keys))

    offering = read_offering(
        week,
        weeks=term.week_kinds.all(),
        appointments=term.appointments.filter(professor__in=list(professor_keys.values())),
        term_rooms=term.rooms.all(),
        classes=term.classes.filter(pk__in=related),
        disciplines=Discipline.objects.filter(pk__in=offered),
    )
    problem = replace(
        _to_problem(offering, professor_keys, week),
        weights={**engine.DEFAULT_WEIGHTS, **term.weights},
        rest_hours=term.rest_hours,
        reserved=to_times(term.reserved, week),
    )
    owners = {code: course for _, code, course in found if course}
    rules = load_rules(
        scope,
        week,
        {
            code: {owners[code]}
            if code in owners and not one.classes
            else {course_of[group] for group in one.classes}
            for code, one in problem.disciplines.items()
        },
        {code: course for _, code, course, is_own in classes if is_own},
    )
    return LoadedProblem(
        students.bind(rules.bind(students.with_audiences(problem), {})),
        {code: entry.pk for code, entry in offering.disciplines.items()},
        {name: professor_keys[name] for name in problem.professors},
        {code: entry.pk for code, entry in offering.classes.items()},
        dict(term.rooms.order_by("pk").values_list("room__name", "room")) if problem.rooms else {},
        rules=rules,
        students=students,
    )


def _to_problem(offering: schema.Offering, professors: Collection[str], week: Week) -> engine.Problem:
    """References to what the offering lacks are dropped: rooms out of use, and times off the bells."""
    rooms, classes = offering.term_rooms, offering.classes

    def lessons(kind: str) -> tuple[engine.Lesson, ...]:
        return tuple(
            engine.Lesson(code, time.day, time.period, room if room in rooms else None)
            for code, entry in offering.disciplines.items()
            for time, room in getattr(entry, kind).items()
            if time in week.slot
        )

    for discipline in offering.disciplines.values():
        discipline.rooms = [name for name in discipline.rooms if name in rooms]
        discipline.requires = discipline.requires if discipline.requires in offering.disciplines else None
    for group in classes.values():
        group.subgroups = [code for code in group.subgroups if code in classes]
    for room in sorted(rooms.values(), key=lambda room: bool(room.parts)):
        room.parts = [name for name in room.parts if name in rooms]
        seats, building = of_parts([rooms[name] for name in room.parts])
        room.capacity, room.building = (
            seats if room.capacity is None else room.capacity,
            room.building or building,
        )
    # Those with an appointment come last and in its order, which is that of an imported file.
    people = {name: schema.Appointment(id=name) for name in professors if name not in offering.appointments}
    return engine.Problem(
        week,
        to_engine(engine.Professor, people | offering.appointments),
        to_engine(engine.ClassGroup, classes),
        to_engine(engine.Discipline, offering.disciplines),
        to_engine(engine.Room, rooms),
        pinned=lessons("pins"),
        previous=lessons("previous"),
        weeks=to_engine(engine.WeekKind, offering.weeks),
    )


def inverted(keys: Mapping[str, int]) -> dict[int, str]:
    return {key: name for name, key in keys.items()}
