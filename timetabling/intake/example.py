"""The example term: the paper's case, and an invented course beside it."""

from datetime import timedelta
from importlib.resources import files

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduler.catalog.bells import default_schedule
from scheduler.catalog.example import AUTHOR, created_as_example
from scheduler.catalog.history import record_change
from scheduler.catalog.models import Change, Course, Professor, Room, Rule, Term
from scheduler.catalog.naming import unused_name
from scheduler.catalog.offering.apply import save_offering
from scheduler.catalog.offering.read import read_term
from scheduler.catalog.rules import write_rules
from scheduler.catalog.starting_wishes import starting_wishes
from scheduler.engine.week import Week
from scheduler.formats.problem_json import parse_problem
from scheduler.users.models import User
from timetabling.intake.invented_course import COURSE, with_invented_course
from timetabling.intake.problem_files import import_problem

WEEKS = 18


def example_was_loaded() -> bool:
    return created_as_example(Term).exists()


@transaction.atomic
def load_example(coordinator: User, invented_course: bool = False) -> Term:
    """Load the case as a term that begins this week, for a coordinator who is removed with it."""
    problem = parse_problem(files("scheduler").joinpath("examples/paper.json").read_text("utf-8"))
    term = import_problem(
        problem, unused_name(_("Example"), set(Term.objects.values_list("name", flat=True)))
    )
    today = timezone.localdate()
    term.starts_on = today - timedelta(days=today.weekday())
    term.ends_on = term.starts_on + timedelta(weeks=WEEKS, days=-3)
    term.save()
    if invented_course:
        _add_invented_course(term, problem.week)
    courses = list(Course.objects.filter(classes__term=term).distinct())
    coordinator.courses.add(*courses)
    for subject in (term, *courses, coordinator):
        record_change(AUTHOR, Change.Action.CREATED, subject, term)
    return term


def _add_invented_course(term: Term, week: Week) -> None:
    """The usual wishes are this course's own, so the paper's course keeps only the paper's rules."""
    stored = read_term(term, week)
    save_offering(term, week, stored, with_invented_course(stored))
    course = Course.objects.get(name=COURSE)
    write_rules(term, [(Rule(course=course), wish) for wish in starting_wishes(week)])


def _join_their_courses(professors: QuerySet[Professor]) -> None:
    """Add professors with no course to those that they teach for, so that a coordinator can edit them."""
    for professor in professors:
        professor.courses.add(*Course.objects.filter(classes__disciplines__professors=professor).distinct())


@transaction.atomic
def remove_example(term: Term, admin: User) -> None:
    """Delete the term, with its courses, professors, rooms, bells and coordinator unless others use them."""
    courses = list(Course.objects.filter(classes__term=term).values_list("pk", flat=True))
    staff = list(Professor.objects.filter(courses__in=courses).values_list("pk", flat=True))
    rooms = list(
        Room.objects.filter(Q(terms__term=term) | Q(courses__in=courses)).values_list("pk", flat=True)
    )
    schedule = term.schedule
    record_change(admin, Change.Action.DELETED, term)
    term.delete()
    Course.objects.filter(pk__in=courses, classes=None, publications=None).delete()
    Professor.objects.filter(pk__in=staff, courses=None, appointments=None, disciplines=None).delete()
    Room.objects.filter(pk__in=rooms, courses=None, terms=None).delete()
    _join_their_courses(Professor.objects.filter(pk__in=staff, courses=None))
    if schedule != default_schedule() and not schedule.term_set.exists():
        schedule.delete()
    User.objects.filter(
        username__in=created_as_example(User).values("subject"), courses=None, is_superuser=False
    ).delete()
