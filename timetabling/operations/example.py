"""The paper's case as an example to try things on."""

from datetime import timedelta
from importlib.resources import files

from django.db import transaction
from django.db.models import Exists, F, OuterRef, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduler.formats.problem_json import parse_problem
from scheduler.storage.importing import import_problem
from timetabling.accounts.models import User
from timetabling.catalog.bells import default_schedule
from timetabling.catalog.history import record_change
from timetabling.catalog.models import Change, ClassGroup, Course, Professor, Term
from timetabling.catalog.naming import unused_name

# The example is what the history says that this author created. That record outlives the example,
# so a later start does not bring it back.
AUTHOR = "serve --demo"
WEEKS = 18


def _created(model: type[Term | Course | User]) -> QuerySet[Change]:
    return Change.objects.filter(user=None, author=AUTHOR, model=model._meta.label_lower)


def example_term() -> Term | None:
    """Once it is renamed or holds another course it is real work, which one click must not delete."""
    real_classes = ClassGroup.objects.exclude(course__name__in=_created(Course).values("subject"))
    created = _created(Term).filter(term__name=F("subject")).values("term")
    return Term.objects.filter(~Exists(real_classes.filter(term=OuterRef("pk"))), pk__in=created).first()


def is_example(term: Term) -> bool:
    return term == example_term()


def example_was_loaded() -> bool:
    return _created(Term).exists()


@transaction.atomic
def load_example(coordinator: User) -> Term:
    """Load the case as a term that begins this week, for a coordinator who is removed with it."""
    problem = parse_problem(files("scheduler").joinpath("examples/paper.json").read_text("utf-8"))
    term = import_problem(
        problem, unused_name(_("Example"), set(Term.objects.values_list("name", flat=True)))
    )
    today = timezone.localdate()
    term.starts_on = today - timedelta(days=today.weekday())
    term.ends_on = term.starts_on + timedelta(weeks=WEEKS, days=-3)
    term.save()
    course = Course.objects.filter(classes__term=term).distinct().get()
    coordinator.courses.add(course)
    for subject in (term, course, coordinator):
        record_change(AUTHOR, Change.Action.CREATED, subject, term)
    return term


@transaction.atomic
def remove_example(term: Term, admin: User) -> None:
    """Delete the term, with its course, professors, bells and coordinator unless they are used elsewhere."""
    courses = list(Course.objects.filter(classes__term=term).values_list("pk", flat=True))
    staff = list(Professor.objects.filter(courses__in=courses).values_list("pk", flat=True))
    schedule = term.schedule
    record_change(admin, Change.Action.DELETED, term)
    term.delete()
    Course.objects.filter(pk__in=courses, classes=None, publications=None).delete()
    Professor.objects.filter(pk__in=staff, courses=None, appointments=None, disciplines=None).delete()
    if schedule != default_schedule() and not schedule.term_set.exists():
        schedule.delete()
    User.objects.filter(
        username__in=_created(User).values("subject"), courses=None, is_superuser=False
    ).delete()
