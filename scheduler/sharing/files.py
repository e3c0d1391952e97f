"""Published timetables as files. Each writer's library is slow to import, so it is imported on first use."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple
from zoneinfo import ZoneInfo

from django.conf import settings
from django.utils.text import slugify
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from scheduler.display.tables import Table
from scheduler.display.words import day_name
from scheduler.engine.week import Time
from scheduler.formats import sigaa
from scheduler.formats.export import cells
from scheduler.formats.export.printed import details
from scheduler.sharing.dates import term_dates
from scheduler.sharing.timetables import PublishedTimetable


class Document(NamedTuple):
    content: bytes
    content_type: str = "text/html; charset=utf-8"
    filename: str = ""


def as_pdf(timetable: PublishedTimetable) -> Document:
    from scheduler.formats.export.pdf import write_pdf

    content = write_pdf(_tables(timetable), timetable.name, timetable.footer, timetable.newest.published_at)
    return Document(content, "application/pdf", _filename(timetable.name, "pdf"))


def as_xlsx(timetable: PublishedTimetable) -> Document:
    from scheduler.formats.export.workbook import write_workbook

    header = [_("Class"), _("Discipline"), _("Day"), _("Start"), _("End"), _("Professors"), _("Room")]
    rows = [
        [
            "; ".join(meeting.classes),
            meeting.title,
            day_name(meeting.day),
            slot.starts,
            slot.ends,
            "; ".join(meeting.professors),
            meeting.room,
        ]
        for slot in {slot.uid: slot for sheet in timetable.sheets for slot in sheet.slots}.values()
        for meeting in [slot.meeting]
    ]
    content = write_workbook(_tables(timetable), _("All meetings"), [header, *rows])
    return Document(content, cells.XLSX_TYPE, _filename(timetable.name, "xlsx"))


def as_csv(timetable: PublishedTimetable) -> Document:
    # Where the comma marks decimals, Excel expects semicolons.
    content = cells.write_csv(_sigaa_rows(timetable), ";" if get_language() == "pt-br" else ",")
    return Document(content, cells.CSV_TYPE, _filename(timetable.name, "csv"))


WRITERS = {"pdf": as_pdf, "xlsx": as_xlsx, "csv": as_csv}


def as_feed(
    name: str, timetables: Sequence[PublishedTimetable], holidays: Sequence[tuple[int, date, date]]
) -> Document:
    """Each holiday is a term's key and two days. A term adds nothing until it has dates."""
    from scheduler.formats.export.ical import Season, WeeklyEvent, write_calendar

    events = []
    for timetable in timetables:
        if dates := term_dates(timetable.term):
            skipped = [(first, last) for term, first, last in holidays if term == timetable.term.pk]
            events += [
                WeeklyEvent(
                    uid=uid,
                    summary=meeting.title,
                    description="\n".join(details(replace(meeting, room=None))),
                    location=meeting.room or "",
                    season=Season(*dates, skipped),
                    day=meeting.day,
                    start=start,
                    end=end,
                    revision=timetable.newest.pk,
                    revised_at=timetable.newest.published_at,
                )
                for sheet in timetable.sheets
                for uid, meeting, start, end in sheet.slots
            ]
    content = write_calendar(name, events, ZoneInfo(settings.TIME_ZONE))
    return Document(content, "text/calendar; charset=utf-8", _filename(name, "ics"))


def _tables(timetable: PublishedTimetable) -> Iterator[Table]:
    for sheet in timetable.sheets:
        subtitle = " · ".join(filter(None, (sheet.subtitle, timetable.course, timetable.term.name)))
        yield replace(sheet.table, subtitle=subtitle)


def _sigaa_rows(timetable: PublishedTimetable) -> Iterator[list[cells.Value]]:
    """A row for each discipline of each class."""
    yield [
        *(_("Course"), _("Semester"), _("Class"), _("Code"), _("Discipline")),
        *(_("Weekly periods"), _("Professors"), _("Times"), _("Rooms")),
    ]
    for sheet in timetable.sheets:
        for entry in sheet.entries:
            group = next((group for group in entry.classes if group.key == sheet.key), None)
            times = [Time(sitting.day, period) for sitting in entry.sittings for period in sitting.periods]
            yield [
                timetable.course,
                *((group.semester, group.name) if group else (None, None)),
                entry.code,
                entry.name,
                len(times),
                "; ".join(professor.name for professor in entry.professors),
                sigaa.write_times(sheet.week, times),
                "; ".join(room.name for room in entry.rooms),
            ]


def _filename(name: str, extension: str) -> str:
    return f"{slugify(name.replace('/', '-'))[:100] or 'timetable'}.{extension}"
