"""The courses of each row, and whether the user may change them."""

from collections.abc import Callable
from functools import cache

from django.utils.translation import gettext as _

from scheduler.catalog.access import courses_of
from scheduler.wording.words import listing
from timetabling.intake.sheets import class_topics, topics
from timetabling.intake.sheets.cells.names import (
    Names,
    means_every_course,
    read_courses,
)
from timetabling.intake.sheets.cells.words import says_nothing
from timetabling.intake.sheets.choices import Target
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.offering.lines import Line
from timetabling.intake.sheets.offering.naming import known_names, names_in
from timetabling.intake.sheets.report import SKIP
from timetabling.intake.sheets.roster import Roster
from timetabling.intake.sheets.tables.rows import Row


def add_courses(lines: list[Line], roster: Roster) -> None:
    """Names come out resolved, and a course that the user chose to leave out as ""."""
    known = known_names([line.row for line in lines], Column.COURSE, roster)
    known -= {name for name in known if not roster.knows(name) and len(known & set(name.split("-"))) > 1}
    courses_in = cache(lambda text: read_courses(text, known))  # most cells repeat another
    is_common = cache(lambda text: means_every_course(text) and not roster.knows(text))
    common = []
    for line in lines:
        if is_common(line.row.text(Column.COURSE)):
            common.append(line)
        else:
            line.courses = _read_courses(line.row, courses_in)
            roster.meet(line.courses)
    for line in lines:
        line.courses = [roster.resolve(name) for name in line.courses]
    _share_among_courses(common, lines, roster)


def _read_courses(row: Row, reader: Callable[[str], Names]) -> list[str]:
    """A cell that names none, as `-` does, gives way to the course that is supplied for such rows."""
    names = names_in(row, Column.COURSE, reader)
    return (
        reader(row.implied[Column.COURSE]).names
        if not names and not row.is_flagged and Column.COURSE in row.implied
        else names or []
    )


def _share_among_courses(common: list[Line], lines: list[Line], courses: Roster) -> None:
    """Give the lines that say "All" the courses that the others name, or else the one that is supplied."""
    everyone = list(dict.fromkeys(name for line in lines for name in line.courses if name))
    # A graduate programme, whose rows have no semester, is not meant by a row that has one.
    staged = {name for line in lines if _has_semester(line) for name in line.courses}
    for line in common:
        row, text = line.row, line.row.text(Column.COURSE)
        meant = [name for name in everyone if name in staged or not (staged and _has_semester(line))]
        answer = row.ask(class_topics.EVERY_COURSE, Column.COURSE)
        if answer == "all" and meant:
            line.courses, line.is_common = meant, True
        elif answer != SKIP:
            supplied = row.implied.get(Column.COURSE, text) if answer == "all" else text
            if answer == "all" and supplied == text:
                message = _("No other row names a course, so “%(text)s” stands for none. Which is it?")
                row.ask(topics.unreadable(Column.COURSE), Column.COURSE, message % {"text": text})
                continue
            courses.meet([supplied])
            line.courses = [courses.resolve(supplied)]
        if answer == "all":
            names = ", ".join(f"“{name}”" for name in line.courses)  # a listing would be cut short
            row.tell_reading(text, names, kind="")


def _has_semester(line: Line) -> bool:
    return not says_nothing(line.row.text(Column.SEMESTER))


def own_lines(lines: list[Line], courses: Roster, target: Target) -> list[Line]:
    """Leave out the rows of other people's courses. Only an admin adds a course, or joins two."""
    mine = set() if target.user is None else set(courses_of(target.user).values_list("name", flat=True))
    own = []
    for line in lines:
        named = [name for name in line.courses if name]
        foreign = [] if target.is_admin else [name for name in named if name not in mine]
        if line.courses and len(foreign) == len(named) and all(name in courses.keys for name in foreign):
            line.row.report.forget(line.row.where)
            line.row.notice(
                _("Left out, since you do not coordinate %(course)s.") % {"course": listing(foreign)}
                if foreign
                else _("Left out with its course, as you chose.")
            )
            continue
        if unknown := [name for name in foreign if name not in courses.keys]:
            line.row.ask(
                topics.UNKNOWN_COURSE,
                Column.COURSE,
                _("There is no course “%(course)s”, and only an admin can add one. Say which course it is.")
                % {"course": unknown[0]},
            )
        elif foreign:
            line.row.doubt(
                Column.COURSE,
                _(
                    "This is taught together with %(course)s, which you do not coordinate. "
                    "Ask an admin to import it, or keep only your course in the cell."
                )
                % {"course": listing(foreign)},
            )
        if foreign:
            line.audiences = []
        own.append(line)
    return own
