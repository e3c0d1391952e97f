"""Dated changes in words."""

from django.utils.translation import gettext as _

from scheduler.dates.calendar import Occurrence
from scheduler.engine.week import clock
from scheduler.models import DatedChange
from scheduler.models.dates import short_date, when
from scheduler.vocabulary import listing

Kind = DatedChange.Kind


def label_of(one: Occurrence) -> str:
    """What is different about an occurrence, in a few words and without its note."""
    change, usual = one.change, one.usual
    if change is None:
        return ""
    if usual is None or change.kind == Kind.CANCELLED:
        return change.get_kind_display()
    parts = [change.get_kind_display()] if change.kind == Kind.EXAM else []
    is_moved = change.end is not None and (change.day, change.start, change.end) != usual.time
    is_made_up = change.kind == Kind.MAKE_UP
    if is_moved and one.is_held:
        label = _("Makes up for %(when)s") if is_made_up else _("Moved from %(when)s")
        parts.append(label % {"when": f"{short_date(usual.day)} {clock(usual.start)}"})
    elif is_moved:
        label = _("Cancelled, and made up on %(when)s") if is_made_up else _("Moved to %(when)s")
        return label % {"when": f"{short_date(change.day)} {clock(change.start)}"}
    if change.rooms is not None and change.named_rooms != usual.rooms:
        rooms = listing(room.name for room in change.named_rooms)
        parts.append(_("Now in %(rooms)s") % {"rooms": rooms} if rooms else _("No room"))
    if change.professors is not None and change.named_professors != usual.professors:
        professors = listing(professor.name for professor in change.named_professors)
        parts.append(_("Taught by %(professors)s") % {"professors": professors})
    return " · ".join(parts) or change.get_kind_display()


def remark_on(one: Occurrence) -> str:
    """An occurrence's label and its public note."""
    return " · ".join(filter(None, [label_of(one), one.change.note if one.change else ""]))


def describe(one: Occurrence) -> str:
    """A line that stands alone, as in an e-mail."""
    time = when(*one.time, one.change.repeats_until if one.change else None)
    place = listing(room.name for room in one.rooms) if one.is_held else ""
    facts = ", ".join(filter(None, [one.entry.title if one.entry else one.title, time, place]))
    return ": ".join(filter(None, [facts, remark_on(one)]))
