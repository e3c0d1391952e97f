"""Copying a course, or all of them, from one term into another. What is there already is never changed."""

from collections.abc import Collection

from django.db import transaction
from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.access import Workspace
from scheduler.catalog.history import record_change
from scheduler.catalog.models import Change, Course, Term
from scheduler.catalog.offering.apply import save_offering
from scheduler.catalog.offering.compare import changed_labels
from scheduler.catalog.offering.read import read_offering, read_term
from scheduler.catalog.offering.schema import Offering
from scheduler.catalog.starting_wishes import add_starting_wishes
from scheduler.catalog.weeks import select_kinds
from scheduler.users.models import User
from timetabling.intake.next_term.classes import copy_classes
from timetabling.intake.next_term.disciplines import copy_disciplines, copy_requests
from timetabling.intake.next_term.lessons import copy_pins, copy_timetable
from timetabling.intake.next_term.rules import copy_rules, never_had_wishes
from timetabling.intake.next_term.sentences import Report
from timetabling.intake.next_term.transfer import Transfer


class Part(TextChoices):
    """What may be copied besides the classes and disciplines."""

    STAFFING = "staffing", _("Who teaches each discipline")
    CONDITIONS = "conditions", _("Professors' workloads and availability")
    ROOMS = "rooms", _("Rooms in use")
    TIMETABLE = "timetable", _("The timetable, as the one to stay close to")
    PINS = "pins", _("Pinned lessons")


@transaction.atomic
def start_term(user: User, source: Term, term: Term, parts: Collection[str]) -> Report:
    """Save a new term with the source's settings, and copy every course into it."""
    term.rest_hours, term.weights, term.reserved = source.rest_hours, source.weights, source.reserved
    term.save()
    record_change(user, Change.Action.CREATED, term, term)
    report = copy_term(user, source, term, None, parts)
    if never_had_wishes(source):
        add_starting_wishes(term)
    return report


@transaction.atomic
def copy_term(
    user: User, source: Term, target: Term, course: Course | None, parts: Collection[str]
) -> Report:
    # Two courses that copy at once must not each make the discipline that they share.
    Term.objects.select_for_update(no_key=True).get(pk=target.pk)
    week = target.schedule.week()  # availability is kept by the clock, so both are read with the new bells
    offered = Workspace(user, source, course).disciplines() if course else source.disciplines.all()
    old = read_offering(
        week,
        weeks=source.week_kinds.all(),
        appointments=source.appointments.all(),
        term_rooms=source.rooms.all(),
        classes=source.classes.all(),
        disciplines=offered,
        requests=source.requests.all(),
    )
    present = read_term(target, week)
    transfer = Transfer(source, target, course, old.with_selectors(), present, wanted=present | Offering())
    copy_classes(transfer)
    made = copy_disciplines(transfer)
    copy_requests(transfer)
    if Part.CONDITIONS in parts:
        _copy_conditions(transfer)
    if Part.ROOMS in parts:
        _copy_rooms(transfer)
    for entry in made:
        if Part.STAFFING not in parts:
            entry.professors, entry.shares = [], {}
        if Part.ROOMS not in parts:
            entry.rooms = [room for room in entry.rooms if room in present.term_rooms]
    if Part.TIMETABLE in parts:
        copy_timetable(transfer, offered)
    if Part.PINS in parts:
        copy_pins(transfer)
    differences = save_offering(target, week, present, transfer.wanted)
    kinds = list(target.week_kinds.values_list("name", flat=True))
    transfer.report.names["lost_weeks"] = [
        one.name for one in made if not all(select_kinds([x], kinds) for x in one.weeks)
    ]
    copy_rules(transfer)
    record_change(user, Change.Action.IMPORTED, source, target, course, changed_labels(differences))
    return transfer.report


def _copy_conditions(transfer: Transfer) -> None:
    """A professor borrowed from another course is left for that course to copy."""
    report, professors = transfer.report, transfer.present.professors
    teaching = {name for entry in transfer.old.disciplines.values() for name in entry.professors}
    for name, appointment in transfer.old.appointments.items():
        is_own = not transfer.course or transfer.course.name in professors[name].courses
        if name in transfer.present.appointments:
            report.counts["kept_professors"] += is_own
        elif is_own:
            transfer.wanted.appointments[name] = appointment
            report.counts["professors"] += 1
        elif name in teaching:
            report.names["borrowed_professors"].append(name)


def _copy_rooms(transfer: Transfer) -> None:
    """A term with no rooms gets all of them, or else every course would be crowded into this one's."""
    course, present, wanted = transfer.course, transfer.present, transfer.wanted.term_rooms
    asked = {name for entry in transfer.old.disciplines.values() for name in entry.rooms}
    for name, room in sorted(transfer.old.term_rooms.items(), key=lambda item: bool(item[1].parts)):
        if name in present.term_rooms:
            continue
        may_bring = not course or not present.term_rooms or course.name in present.rooms[name].courses
        # A set comes last, and only if each of its parts is a single room of the new term.
        if may_bring and all(part in wanted and not wanted[part].parts for part in room.parts):
            wanted[name] = room
            transfer.report.counts["rooms"] += 1
        elif name in asked:
            transfer.report.names["missing_rooms"].append(name)
