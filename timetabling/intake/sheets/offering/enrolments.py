"""A sheet of codes and numbers of students. It updates the term's disciplines, and creates nothing."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from scheduler.catalog.access import courses_of
from scheduler.catalog.offering.compare import Difference, compare_entries
from scheduler.catalog.offering.read import read_offering
from scheduler.catalog.offering.schema import Discipline
from scheduler.engine.week import Week
from scheduler.wording.words import listing
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.choices import Choices, Target
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.finding import Reading
from timetabling.intake.sheets.offering.amounts import read_size
from timetabling.intake.sheets.offering.layout import offering_rows
from timetabling.intake.sheets.offering.pairing import codes_of, sections_of
from timetabling.intake.sheets.report import Report
from timetabling.intake.sheets.tables.rows import Row
from timetabling.intake.sheets.tables.table import Table

NUMBERS = {Column.STUDENTS: "students", Column.PLACES: "places"}


def gives_only_enrolments(reading: Reading, target: Target, choices: Choices) -> bool:
    return (
        reading.has(Column.CODE)
        and reading.has(*NUMBERS)
        and not reading.has(Column.PERIODS, Column.HOURS, Column.PROFESSOR, *TIME_COLUMNS)
        and Column.PERIODS not in choices.supplied
        and bool(target.term.pk and target.term.disciplines.exists())
    )


def enrolment_differences(
    tables: Sequence[Table], target: Target, choices: Choices, week: Week, report: Report
) -> list[Difference]:
    """One for each discipline that the sheet names, with no fields if its numbers are the same."""
    rows = target.term.disciplines.all()
    if target.user and not target.is_admin:
        mine = courses_of(target.user)
        rows = rows.filter(pk__in=rows.filter(Q(classes__course__in=mine) | Q(classes=None, course__in=mine)))
    by_code = defaultdict(list)
    for entry in read_offering(week, disciplines=rows).disciplines.values():
        for code in codes_of(entry):
            by_code[code].append(entry)
    classes = {
        code: {plain(code), plain(label), plain(course)}
        for code, label, course in target.term.classes.values_list("code", "label", "course__name")
    }
    claims = defaultdict(list)
    for row in offering_rows(tables, report, choices, target.term.name):
        sizes: dict[str, Any] = {
            name: size for column, name in NUMBERS.items() if (size := read_size(row, column)) is not None
        }
        if sizes and (named := _discipline_of(row, by_code[plain(row.text(Column.CODE))], classes)):
            claims[named.id].append((row, compare_entries("disciplines", named, replace(named, **sizes))))
    found = []
    for (first, difference), *others in claims.values():
        if any(other.after != difference.after for _row, other in others):
            message = _("Several rows give “%(name)s” different numbers.") % {"name": difference.before.name}
            for row in (first, *(row for row, _other in others)):
                row.doubt(Column.CODE, message)
        elif not first.is_flagged:
            found.append(difference)
    return found


def _discipline_of(row: Row, found: list[Discipline], classes: dict[str, set[str]]) -> Discipline | None:
    """The row's section, class, course and name choose among those of its code."""
    section = plain(row.text(Column.CLASS))
    found = [entry for entry in found if not section or section in (sections_of(entry) or [section])]
    for text in map(plain, map(row.text, (Column.CLASS, Column.COURSE, Column.DISCIPLINE))):
        found = [entry for entry in found if text and text in _labels(entry, classes)] or found
    if len(found) == 1:
        return found[0]
    if found:
        message = _("This code is that of several disciplines: %(codes)s. Write one of these in its place.")
        row.doubt(Column.CODE, message % {"codes": listing(entry.id for entry in found)})
    else:
        row.doubt(Column.CODE, _("No discipline that you can change in this term has this code and section."))
    return None


def _labels(entry: Discipline, classes: dict[str, set[str]]) -> set[str]:
    return sections_of(entry).union(
        [plain(entry.name), plain(entry.course or "")], *(classes[code] for code in entry.classes)
    )
