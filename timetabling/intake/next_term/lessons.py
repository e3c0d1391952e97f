"""Copying lessons: the timetable to stay close to, and pins."""

from dataclasses import replace
from typing import NamedTuple

from django.db.models import Max, QuerySet
from django.utils.translation import gettext_noop

from scheduler.catalog.access import Workspace
from scheduler.catalog.models import Discipline, PreviousLesson
from scheduler.catalog.offering.schema import Lessons
from scheduler.engine.week import Time, Week
from scheduler.loading.commitments import current_versions
from scheduler.models import DraftLesson
from scheduler.models.snapshot import match_bells
from timetabling.intake.next_term.transfer import Transfer


class Timetabled(NamedTuple):
    """A discipline's lessons in the source, and the bells that they follow."""

    week: Week
    lessons: Lessons


def copy_timetable(transfer: Transfer, offered: QuerySet[Discipline]) -> None:
    """Copy each discipline's published lessons, or else its latest draft's. Drafts may cover only some."""
    timetable, wanted = _drafted(transfer, offered) | _published(transfer), transfer.wanted.disciplines
    transfer.report.counts["lacks_timetable"] = not timetable
    week = transfer.target.schedule.week()
    for old in transfer.old.disciplines.values():
        if old.pk in timetable and not (entry := wanted[transfer.disciplines[old.id]]).previous:
            lessons = _on_new_bells(transfer, timetable[old.pk], week)
            wanted[entry.id] = replace(entry, previous=lessons)
            transfer.report.counts["previous_lessons"] += len(lessons)


def copy_pins(transfer: Transfer) -> None:
    """Pins go only to the disciplines that this copy creates."""
    old_week, week = transfer.source.schedule.week(), transfer.target.schedule.week()
    for old in transfer.old.disciplines.values():
        if old.pins and (code := transfer.disciplines[old.id]) not in transfer.present.disciplines:
            pins = _on_new_bells(transfer, Timetabled(old_week, old.pins), week)
            transfer.wanted.disciplines[code].pins = pins
            transfer.report.counts["pins"] += len(pins)


def previous_lessons(workspace: Workspace) -> QuerySet[PreviousLesson]:
    return PreviousLesson.objects.filter(discipline__in=workspace.disciplines())


def forget_timetable(workspace: Workspace) -> None:
    """Let the course's runs move freely again."""
    if previous_lessons(workspace).delete()[0]:
        workspace.record(workspace.course, gettext_noop("The timetable to stay close to"))


def _published(transfer: Transfer) -> dict[int, Timetabled]:
    versions, found = current_versions(transfer.source), {}
    rooms = {room.pk: name for name, room in transfer.present.rooms.items()}
    for version in versions.filter(course=transfer.course) if transfer.course else versions:
        for entry in version.snapshot.entries:
            lessons = {
                Time(sitting.day, period): rooms.get(sitting.room.key) if sitting.room else None
                for sitting in entry.sittings
                for period in sitting.periods
            }
            found[entry.key] = Timetabled(version.snapshot.week, lessons)
    return found


def _drafted(transfer: Transfer, offered: QuerySet[Discipline]) -> dict[int, Timetabled]:
    week, lessons = transfer.source.schedule.week(), DraftLesson.objects.filter(discipline__in=offered)
    latest = dict(lessons.values_list("discipline").annotate(Max("draft")))
    found = {key: Timetabled(week, {}) for key in latest}
    rows = lessons.filter(draft__in=set(latest.values())).order_by("pk")
    for draft, key, day, period, room in rows.values_list(
        "draft", "discipline", "day", "period", "room__name"
    ):
        if latest.get(key) == draft:
            found[key].lessons[Time(day, period)] = room
    return found


def _on_new_bells(transfer: Transfer, old: Timetabled, week: Week) -> Lessons:
    """A room that the new term does not use is dropped."""
    bells, rooms = match_bells(old.week, week), transfer.wanted.term_rooms
    lessons = {
        Time(time.day, bells[time]): room if room in rooms else None
        for time, room in old.lessons.items()
        if time in bells
    }
    transfer.report.counts["lost_lessons"] += len(old.lessons) - len(lessons)
    return lessons
