"""Setting a term up, and checking it after its bells change."""

from collections.abc import Iterator

from django.utils import timezone
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduler.catalog.bells import shift_key, shifts_named
from scheduler.catalog.models import Pin, Term
from scheduler.catalog.offering.apply import save_offering
from scheduler.catalog.offering.read import read_offering
from scheduler.catalog.offering.schema import Offering


def coming_term() -> str:
    """The likely name of the coming term. Timetables are made a month or two before their term starts."""
    today = timezone.localdate()
    return f"{today.year + (today.month > 10)}/{2 if 4 < today.month <= 10 else 1}"


def copy_rooms(source: Term, term: Term) -> None:
    """Put an earlier term's rooms in use in a new one, with their seats, buildings and availability."""
    week = term.schedule.week()
    rooms = read_offering(week, term_rooms=source.rooms.all())
    save_offering(term, week, Offering(), rooms)


def respell_shifts(term: Term) -> None:
    """Respell each class's shifts as the new bell schedule does. A shift that it lacks is left as it is."""
    week = term.schedule.week()
    existing = {period.shift for period in week.periods}
    for group in term.classes.all():
        if not existing.issuperset(group.shifts or ()):
            kept = shifts_named(group.shifts, week)
            gone = [shift for shift in group.shifts if shift_key(shift) not in map(shift_key, kept)]
            group.shifts = [*kept, *gone]
            group.save(update_fields=["shifts"])


def warnings_about_new_bells(term: Term) -> Iterator[str]:
    """A warning for each kind of thing that names a shift or a time which the term's schedule lacks."""
    week = term.schedule.week()
    shifts = {period.shift for period in week.periods}
    if classes := [group for group in term.classes.all() if not shifts.issuperset(group.shifts or ())]:
        message = _(
            "In %(term)s, these classes have a shift that no longer exists. Choose theirs again: %(classes)s"
        )
        yield message % {"term": term, "classes": Truncator(", ".join(map(str, classes))).chars(300)}
    pins = Pin.objects.filter(discipline__term=term).exclude(day__in=week.days, period__in=week.position)
    if number := pins.count():
        message = ngettext(
            "In %(term)s, %(number)s pinned lesson is at a time that no longer exists, and will be ignored.",
            "In %(term)s, %(number)s pinned lessons are at times that no longer exist, and will be ignored.",
            number,
        )
        yield message % {"term": term, "number": number}
