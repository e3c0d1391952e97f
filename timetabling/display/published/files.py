"""Published timetables as files. Each writer's library is slow to import, so it is imported on first use."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from django.utils.text import slugify
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from scheduler.catalog.weeks import name_weeks
from scheduler.engine.week import Time, Week, clock
from scheduler.formats import sigaa
from scheduler.models.snapshot import Entry
from scheduler.publishing.versions import registrar_codes
from scheduler.wording.words import day_name
from timetabling.display.cards import full_title
from timetabling.display.export import cells
from timetabling.display.published import current
from timetabling.display.published.timetables import PublishedTimetable
from timetabling.display.table import Table


class Document(NamedTuple):
    content: bytes
    content_type: str = "text/html; charset=utf-8"
    filename: str = ""


def as_pdf(timetable: PublishedTimetable) -> Document:
    from timetabling.display.export.pdf import write_pdf

    content = write_pdf(_tables(timetable), timetable.name, timetable.footer, timetable.newest.published_at)
    return Document(content, "application/pdf", file_name(timetable.name, "pdf"))


def as_xlsx(timetable: PublishedTimetable) -> Document:
    from timetabling.display.export.workbook import write_tables

    header = [_("Class"), _("Discipline"), _("Day"), _("Start"), _("End"), _("Professors"), _("Room")]
    has_weeks = timetable.has_weeks
    rows = {
        uid: [
            "; ".join(meeting.classes),
            full_title(meeting),
            day_name(meeting.day),
            *map(clock, sheet.minutes(meeting)),
            "; ".join(meeting.professors),
            meeting.room,
            *[name_weeks(meeting.weeks) or _("Every week")] * has_weeks,
        ]
        for sheet in timetable.sheets
        for uid, meeting in sheet.meetings.items()
    }
    content = write_tables(
        _tables(timetable), _("All meetings"), [header + [_("Weeks")] * has_weeks, *rows.values()]
    )
    return Document(content, cells.XLSX_TYPE, file_name(timetable.name, "xlsx"))


def as_csv(timetable: PublishedTimetable) -> Document:
    # Where the comma marks decimals, Excel expects semicolons.
    content = cells.write_csv(_sigaa_rows(timetable), ";" if get_language() == "pt-br" else ",")
    return Document(content, cells.CSV_TYPE, file_name(timetable.name, "csv"))


WRITERS = {"pdf": as_pdf, "xlsx": as_xlsx, "csv": as_csv}


def _tables(timetable: PublishedTimetable) -> Iterator[Table]:
    """A file is read away from the site, so each table says where it comes from."""
    origin = timetable.course, timetable.term.name, current.site().institution
    for sheet in timetable.sheets:
        yield replace(sheet.table, subtitle=" · ".join(filter(None, (sheet.subtitle, *origin))))


def _sigaa_rows(timetable: PublishedTimetable) -> Iterator[list[cells.Value]]:
    """A row for each discipline of each class."""
    has_weeks, written = timetable.has_weeks, set()
    entries = (entry for sheet in timetable.sheets for entry in sheet.entries)
    changes_rooms = any(len({sitting.room for sitting in entry.sittings}) > 1 for entry in entries)
    yield [
        *(_("Course"), _("Semester"), _("Class"), _("Code"), _("Discipline")),
        *(_("Weekly periods"), _("Professors"), _("Times"), _("Rooms")),
        *[_("Weeks")] * has_weeks,
        *[_("Times by room")] * changes_rooms,
    ]
    for sheet in timetable.sheets:
        for entry in sheet.entries:
            group = next((group for group in entry.classes if group.key == sheet.key), None)
            # Otherwise the discipline belongs to a subgroup or a parent of this class.
            group = group or next((group for group in entry.classes if group.key in sheet.classes), None)
            if (entry.key, group) in written:
                continue
            written.add((entry.key, group))
            times = [Time(sitting.day, period) for sitting in entry.sittings for period in sitting.periods]
            yield [
                timetable.course,
                *((group.semester, group.name) if group else (None, None)),
                "; ".join(registrar_codes(entry)),
                entry.name,
                len(times),
                "; ".join(professor.name for professor in entry.professors),
                sigaa.write_times(sheet.week, times),
                "; ".join(room.name for room in entry.rooms),
                *[name_weeks(entry.weeks) or _("Every week")] * has_weeks,
                *[_times_by_room(sheet.week, entry)] * changes_rooms,
            ]


def _times_by_room(week: Week, entry: Entry) -> str:
    """As in "24M12: Lab; 6N1: Hall"."""
    times: defaultdict[str, list[Time]] = defaultdict(list)
    for sitting in entry.sittings:
        room = sitting.room.name if sitting.room else _("no room")
        times[room] += [Time(sitting.day, period) for period in sitting.periods]
    return "; ".join(f"{sigaa.write_times(week, held)}: {room}" for room, held in times.items())


def file_name(name: str, extension: str) -> str:
    return f"{slugify(name.replace('/', '-'))[:100] or 'timetable'}.{extension}"
