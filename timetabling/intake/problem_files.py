"""A Problem into a term's rows."""

from collections.abc import Iterable
from dataclasses import replace

from django.db import transaction

from scheduler.catalog.bells import schedule_for
from scheduler.catalog.history import record_change
from scheduler.catalog.models import Change, Course, Rule, Term
from scheduler.catalog.offering import schema
from scheduler.catalog.offering.apply import save_offering, wait_for_other_imports
from scheduler.catalog.offering.compare import changed_labels
from scheduler.catalog.offering.problems import from_engine
from scheduler.catalog.offering.read import read_term
from scheduler.catalog.room_sets import of_parts
from scheduler.catalog.rules import write_rules
from scheduler.catalog.times import to_stretches
from scheduler.engine import own_rule
from scheduler.engine.problem import Problem


@transaction.atomic
def import_problem(problem: Problem, term_name: str, owner: str | None = None) -> Term:
    """Make a term hold exactly this problem. Rows whose id it keeps stay the same rows, so drafts survive.

    `owner` is the name of the course that gets the disciplines with no class.
    """
    if problem.demand and not problem.classes:
        owner = owner or term_name  # pages show a draft by its courses
    wait_for_other_imports()
    settings = {
        "schedule": schedule_for(problem.week, term_name),
        "rest_hours": problem.rest_hours,
        "reserved": to_stretches(problem.reserved, problem.week),
        "weights": problem.changed_weights,
    }
    term, _ = Term.objects.update_or_create(name=term_name, defaults=settings)
    stored = read_term(term, problem.week)
    wanted = _term_entries(problem, stored, owner) | _shared_entries(problem, stored, owner)
    differences = save_offering(term, problem.week, stored, wanted)
    _replace_rules(problem, term)
    record_change("", Change.Action.IMPORTED, term, term, parts=changed_labels(differences))
    return term


def _term_entries(problem: Problem, stored: schema.Offering, owner: str | None) -> schema.Offering:
    offering = schema.Offering(
        weeks=from_engine(schema.WeekKind, problem.weeks, stored.weeks),
        appointments=from_engine(schema.Appointment, problem.professors, stored.appointments),
        term_rooms=from_engine(schema.TermRoom, problem.rooms, stored.term_rooms),
        classes=from_engine(schema.Class, problem.classes, stored.classes),
        disciplines=from_engine(schema.Discipline, problem.disciplines, stored.disciplines),
    )
    rooms = offering.term_rooms
    for room in sorted(rooms.values(), key=lambda room: bool(room.parts)):
        # What loading would fill in is not stored, so a set goes on following its parts.
        seats, building = of_parts([rooms[name] for name in room.parts])
        room.capacity = None if room.capacity == seats else room.capacity
        room.building = "" if room.building == building else room.building
    for group in offering.classes.values():
        group.size = None  # a file's places and demand already count the students of its classes
    for entry in offering.disciplines.values():
        entry.course = problem.classes[entry.classes[0]].course if entry.classes else owner
        entry.pins, entry.previous, entry.any_section, entry.electives = {}, {}, [], {}
    for one in problem.demand.values():
        course = problem.classes[one.class_id].course if one.class_id else owner
        offering.requests[one.id] = schema.Request(
            id=one.id, takes=list(one.takes), count=one.count, class_group=one.class_id, course=course
        )
    for lesson in problem.pinned:
        offering.disciplines[lesson.discipline].pins[lesson.time] = lesson.room
    for lesson in problem.previous:
        offering.disciplines[lesson.discipline].previous[lesson.time] = lesson.room
    return offering


def _shared_entries(problem: Problem, stored: schema.Offering, owner: str | None) -> schema.Offering:
    """The institution's courses, professors and rooms, with those that the problem adds."""
    owners = [owner] if owner else []
    courses = list(dict.fromkeys([*(group.course for group in problem.classes.values()), *owners]))
    teaching: dict[str, list[str]] = {name: [] for name in problem.professors}
    asking: dict[str, list[str]] = {name: [] for name in problem.rooms}
    for discipline in problem.disciplines.values():
        attending = [problem.classes[code].course for code in discipline.classes] or owners
        for name in discipline.professors:
            teaching[name] += attending
        for name in discipline.rooms or ():
            asking[name] += attending

    offering = schema.Offering(dict(stored.courses), dict(stored.professors), dict(stored.rooms))
    offering.courses |= {name: schema.Course(id=name) for name in courses}
    for name, taught in teaching.items():
        professor = stored.professors.get(name) or schema.Professor(id=name)
        # Someone who teaches nothing joins the first course, so that some coordinator can edit them.
        joined = dict.fromkeys([*professor.courses, *(taught or courses[:1])])
        offering.professors[name] = replace(professor, courses=list(joined))
    for name, askers in asking.items():
        room = stored.rooms.get(name) or schema.Room(id=name)
        # A room with no manager goes to the courses that ask for it.
        offering.rooms[name] = replace(room, courses=room.courses or list(dict.fromkeys(askers)))
    return offering


def _replace_rules(problem: Problem, term: Term) -> None:
    """A rule that concerns one course alone is that course's, and any other is the institution's."""
    courses = dict(Course.objects.values_list("name", "pk"))
    term.rules.all().delete()
    write_rules(
        term,
        [
            (Rule(name=rule.id, course_id=courses.get(_only_course(problem, rule))), rule)
            for rule in problem.rules.values()
        ],
    )


def _only_course(problem: Problem, rule: own_rule.Rule) -> str:
    classes: Iterable[str] = problem.classes
    # A rule about "all", or about a professor's whole week, concerns every course of the problem.
    if "all" not in (rule.professors, rule.classes) and (rule.disciplines or not rule.professors):
        if rule.disciplines and all(problem.disciplines[name].classes for name in rule.disciplines):
            binding = map(problem.attendance.binding_classes, rule.disciplines)
            classes = [*(name for names in binding for name in names), *(rule.classes or ())]
        elif rule.classes and not rule.disciplines:
            classes = rule.classes
    courses = {problem.classes[name].course for name in classes}
    return courses.pop() if len(courses) == 1 else ""
