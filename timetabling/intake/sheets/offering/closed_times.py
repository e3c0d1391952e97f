"""Times in a sheet at which the term already says that a professor, class or room is not available."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from scheduler.catalog.offering.read import read_offering
from scheduler.catalog.offering.schema import Discipline, Offering
from scheduler.catalog.offering.tables import TABLES
from scheduler.engine.week import Time, Week
from scheduler.wording.words import when
from timetabling.intake.sheets import time_topics
from timetabling.intake.sheets.choices import Target
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.offering.matching import Match

OWNERS = ("appointments", "classes", "term_rooms")


def settle_closed_times(matches: list[Match], week: Week, target: Target) -> None:
    """A pin at such a time makes a timetable impossible. A page asks; the command warns and keeps it."""
    if not target.term.pk:
        return
    rows = {kind: TABLES[kind].rows(target.term).filter(has_limited_availability=True) for kind in OWNERS}
    limited = read_offering(week, **rows)
    topic = time_topics.closed_times(on_a_page=target.user is not None)
    for match in matches:
        stored_pins = match.before.pins if match.before else {}
        if match.after.pins != stored_pins and (closed := next(_closed(match.after, limited), None)):
            owner, time = closed
            words = {"name": owner, "time": when(week, [time])}
            message = _("%(name)s is not available on %(time)s.") % words
            if match.offer.lines[0].row.ask(topic, Column.DISCIPLINE, message) == "unpinned":
                match.after.pins = {}


def _closed(discipline: Discipline, limited: Offering) -> Iterator[tuple[str, Time]]:
    """Each pinned time that is closed, with the name of whoever it is closed to."""
    for time, room in discipline.pins.items():
        for owner in (
            *map(limited.appointments.get, discipline.professors),
            *map(limited.classes.get, discipline.classes),
            limited.term_rooms.get(room or ""),
            discipline,
        ):
            if owner and owner.available is not None and time not in owner.available:
                yield owner.id, time
