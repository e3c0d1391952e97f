"""Which sheets of a file are read, and each as what."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from scheduler.display.words import listing
from scheduler.engine.week import Week
from scheduler.formats.errors import FormatError
from timetabling.sheets import topics
from timetabling.sheets.cells.marks import heading_slot, heading_status
from timetabling.sheets.cells.words import plain
from timetabling.sheets.choices import CELL, Choices
from timetabling.sheets.columns import OFFERING_ONLY, REPEATABLE, TIME_COLUMNS, Column
from timetabling.sheets.files.sheet import MAX_ROWS, Sheet, column_letters, tidy, too_many_rows
from timetabling.sheets.grids.blocks import find_blocks
from timetabling.sheets.grids.merges import restore_merges
from timetabling.sheets.grids.records import are_grids, read_grids
from timetabling.sheets.report import Doubt, Report
from timetabling.sheets.tables import looks
from timetabling.sheets.tables.headings import UNRELATED, words_in
from timetabling.sheets.tables.lists import read_list
from timetabling.sheets.tables.table import ROWS_SAMPLED, Table
from timetabling.sheets.tables.titles import read_title

# What makes a list an offering rather than a catalog or a report, and how much.
VERSION = re.compile(r"cop[iy]|\(\d\)|\b(v|ver\w*|rev)\.? ?\d|final|antig|old|rascunho|draft|^20\d\d$")
WORTH = {Column.DISCIPLINE: 6, Column.PROFESSOR: 2, Column.PERIODS: 2, Column.HOURS: 1, Column.SEMESTER: 2}


@dataclass(frozen=True)
class Reading:
    tables: list[Table]
    is_availability: bool

    @property
    def sheets(self) -> list[Sheet]:
        return [sheet for table in self.tables for sheet in table.sheets]

    def has(self, *columns: Column) -> bool:
        return any(table.has(*columns) for table in self.tables)


def find_tables(sheets: list[Sheet], choices: Choices, week: Week, report: Report) -> Reading:
    chosen = (
        _named(sheets, choices.sheets) if choices.sheets else _likely_sheets(sheets, choices, week, report)
    )
    chosen = _corrected(chosen, choices.corrections)
    tables = _tables(chosen, choices, week, report)
    if sum(len(table.records) for table in tables) > MAX_ROWS:
        raise too_many_rows()
    if encoding := chosen[0].guessed_encoding:
        message = _("The file does not state its encoding and was read as %(name)s. Check the accents.")
        report.notice(message % {"name": encoding})
    is_availability = _is_availability(tables[0], choices, report)
    for table in tables:
        if not is_availability:
            _find_discipline(table, choices, report)
        _check_columns(table, report)
    return Reading(tables, is_availability)


def _tables(sheets: Sequence[Sheet], choices: Choices, week: Week, report: Report) -> list[Table]:
    lists, grids = [], []
    is_list = choices.layout == "list" or (choices.header_row is not None and choices.layout != "grid")
    for sheet in sheets:
        blocks = [] if is_list else find_blocks(sheet)
        if blocks and (choices.layout == "grid" or are_grids(blocks)):
            grids += blocks
        else:
            lists.append(read_list(sheet, sheet.name if len(sheets) > 1 else "", choices.header_row))
    if grids and not sheets[0].name:  # a workbook's sheets have names, and keep their merges
        restore_merges(grids, report)
    tables = [read_grids(grids, week, len(sheets) > 1), *lists] if grids else lists
    for table in tables:
        table.point(choices.columns)
    return tables


def _named(sheets: list[Sheet], names: list[str]) -> list[Sheet]:
    known = {plain(sheet.name) for sheet in sheets}
    if missing := [name for name in names if plain(name) not in known]:
        words = {"name": missing[0], "names": listing(sheet.name for sheet in sheets)}
        raise FormatError(_("There is no sheet “%(name)s”. The file has: %(names)s.") % words)
    return [sheet for sheet in sheets if plain(sheet.name) in map(plain, names)]


def _likely_sheets(sheets: list[Sheet], choices: Choices, week: Week, report: Report) -> list[Sheet]:
    """The sheet that is most like an offering, and those that are laid out as it is."""
    if len(sheets) == 1:
        return sheets
    tables = [_tables([sheet], replace(choices, columns={}), week, report)[0] for sheet in sheets]
    in_grids = sum(len(table.records) for table in tables if table.is_grid)

    def promise(table: Table) -> tuple[bool, bool, float]:
        size = in_grids if table.is_grid else len(table.records)
        return _worth(table) > 1, not table.sheets[0].hidden, _worth(table) + 3 * len(str(size))

    best = max(tables, key=promise)
    alike = [table for table in tables if table is best or _is_laid_out_alike(table, best)]
    if copies := [table for table in alike if table is not best and _is_a_version(table, best)]:
        names = [table.sheets[0].name for table in (best, *copies)]
        answer = report.ask(
            topics.versions(names, is_assumed=not any(VERSION.search(plain(name)) for name in names))
        )
        alike = [
            t
            for t in alike
            if answer in ("all", t.sheets[0].name) or not any(t is c for c in (best, *copies))
        ]
    chosen = [table.sheets[0] for table in alike]
    if others := [
        table.sheets[0].name for table in tables if _worth(table) > 1 and table.sheets[0] not in chosen
    ]:
        words = {
            "read": listing(f"“{sheet.name}”" for sheet in chosen),
            "others": listing(f"“{name}”" for name in others),
        }
        report.notice(_("Sheets that are read: %(read)s. Left out: %(others)s.") % words)
    return chosen


def _worth(table: Table) -> int:
    """A sheet of drop-down lists has many headings too, but its columns end at different rows."""
    if table.is_grid:
        return 14 if len(table.records) > 1 else 0
    found = {
        column
        for column, cells in zip(table.columns, table.samples, strict=True)
        if column and (cells or not table.records)
    }
    keys = table.places[Column.DISCIPLINE]
    last = table.records[-1].cells if table.records else []
    named = [at for at, record in enumerate(table.records) if keys and record.cells[keys[0]]]
    is_ragged = (
        named
        and len(table.records) - named[-1] > 2
        and sum(map(bool, last)) > 1
        and not table.has(*TIME_COLUMNS)
    )
    worth = sum(WORTH.get(column, 1) for column in found - TIME_COLUMNS) + 4 * bool(found & TIME_COLUMNS)
    return min(worth, 2) if is_ragged else worth


def _is_laid_out_alike(table: Table, best: Table) -> bool:
    if table.sheets[0].hidden or not table.records or table.is_grid != best.is_grid:
        return False
    own, wanted = ({plain(heading) for heading in one.headings if heading} for one in (table, best))
    return table.is_grid or (
        len(own & wanted) >= 0.7 * len(own | wanted)
        and table.has(Column.DISCIPLINE) == best.has(Column.DISCIPLINE)
    )


def _is_a_version(table: Table, best: Table) -> bool:
    """It gives the same classes the same disciplines, as a draft or a copy does."""

    def offered(one: Table) -> set[object]:
        wanted = (Column.DISCIPLINE, Column.COURSE, Column.SEMESTER, Column.CLASS, Column.TERM)
        indexes = [
            i for column in wanted for i in one.places[column] if not one.is_grid or one.parts[i] != "title"
        ]
        said = sorted(read_title(one.sheets[0].name).said.items())
        return {
            (*said, *sorted(r.titled.items()), *(plain(r.cells[i]) for i in indexes)) for r in one.records
        }

    is_marked = any(VERSION.search(plain(one.sheets[0].name)) for one in (table, best))
    own, wanted = offered(table), offered(best)
    return (is_marked or table.has(Column.COURSE)) and len(own & wanted) > 0.5 * min(len(own), len(wanted))


def _corrected(sheets: list[Sheet], corrections: dict[str, str]) -> list[Sheet]:
    """A cell that names no sheet is on the first that is read."""
    copies = {
        plain(sheet.name): replace(sheet, rows=dict(sheet.rows), divided=dict(sheet.divided))
        for sheet in sheets
    }
    for cell, text in corrections.items():
        found = re.fullmatch(CELL, cell)
        sheet = copies.get(plain(found["sheet"] or sheets[0].name)) if found else None
        letters = (
            [column_letters(index) for index in range(max(map(len, sheet.rows.values())))] if sheet else []
        )
        if (
            not (found and sheet)
            or found["letters"].upper() not in letters
            or int(found["row"]) not in sheet.rows
        ):
            raise FormatError(_("Cell %(cell)s is outside the table.") % {"cell": cell})
        number, index = int(found["row"]), letters.index(found["letters"].upper())
        sheet.rows[number] = row = sheet.rows[number] + [""] * (index + 1 - len(sheet.rows[number]))
        row[index] = tidy(text)
        sheet.divided.pop((number, index), None)
    return list(copies.values())


def _is_availability(table: Table, choices: Choices, report: Report) -> bool:
    """Availability overwrites, so a sheet is taken for it only where it says so or can be nothing else."""
    if table.is_grid or table.has(Column.DISCIPLINE) or not table.has(*TIME_COLUMNS):
        return False
    if (
        choices.marks
        or any(map(heading_status, [table.title, *table.headings]))
        or table.has(Column.TIMESTAMP)
    ):
        return True
    if table.has(*OFFERING_ONLY, Column.ROOM) or not table.has(Column.PROFESSOR):
        return False
    unexplained = [index for index, cells in enumerate(table.samples) if cells and not table.columns[index]]
    if not any(
        looks.share(table.samples[i], lambda cell: re.search(r"[^\W\d]{2}", cell)) > 0.5
        and not _is_aside(table, i)
        for i in unexplained
    ):
        return True
    return report.ask(topics.KIND) == "availability"


def _is_aside(table: Table, index: int) -> bool:
    return bool(UNRELATED.search(words_in(table.headings[index])))


def _find_discipline(table: Table, choices: Choices, report: Report) -> None:
    """With no heading for it, the discipline is the column of words that is most like one."""
    if table.has(Column.DISCIPLINE) or not table.records or (table.is_grid and table.has(Column.CODE)):
        return
    likeness = {
        index: looks.subject_likeness(cells) * min(1, 8 * len(cells) / min(len(table.records), ROWS_SAMPLED))
        for index, cells in enumerate(table.samples)
        if cells
        and not table.columns[index]
        and not _is_aside(table, index)
        and table.keys[index] not in choices.columns
    }
    likely = sorted(filter(likeness.__getitem__, likeness), key=lambda index: -likeness[index])[:6]
    if not likely:
        if not table.has(Column.CODE):
            report.ask(topics.NO_DISCIPLINE)
        return
    options = {table.keys[index] if table.is_grid else column_letters(index): index for index in likely}
    names = {
        key: f"{table.name_of(index)}: “{table.samples[index][0][:40]}”" for key, index in options.items()
    }
    index = options[
        report.ask(
            topics.discipline_column(names, is_assumed=len(likely) == 1 and likeness[likely[0]] >= 0.3)
        )
    ]
    table.guess(index, Column.DISCIPLINE)
    people = [at for at in likely if at != index and looks.share(table.samples[at], looks.is_person) > 0.8]
    people = [
        at
        for at in people
        if looks.subject_likeness(table.samples[at]) < 0.55 and len(set(table.samples[at])) > 1
    ]
    if len(people) == 1 and not table.has(Column.PROFESSOR):
        table.guess(people[0], Column.PROFESSOR)
        table.by_cells.append(people[0])


def _check_columns(table: Table, report: Report) -> None:
    def told(indexes: Sequence[int]) -> str:
        return "; ".join(
            f"{table.name_of(i)}: {column.label}" for i in indexes if (column := table.columns[i])
        )

    for column, indexes in table.places.items():
        if len(indexes) > 1 and column not in REPEATABLE and not table.is_grid:
            words = {"meaning": column.label, "columns": listing(map(column_letters, indexes))}
            report.ask(
                topics.COLUMNS, Doubt(_("Only one column can be “%(meaning)s”, but %(columns)s are.") % words)
            )
    for index in table.places[Column.GRID]:
        if not heading_slot(table.headings[index]):
            message = _("The heading of column %(column)s names no day or time.")
            report.ask(topics.COLUMNS, Doubt(message % {"column": column_letters(index)}))
    if table.is_grid:
        report.notice(_("It is read as a grid. %(parts)s.") % {"parts": told(range(len(table.parts) - 1))})
        if table.unread:
            report.notice(_("What lies outside the grids is not read."), *table.unread)
    elif guesses := [index for index in table.by_cells if table.columns[index] == table.guessed[index]]:
        report.notice(
            _("Some columns are known by their cells alone. %(columns)s.") % {"columns": told(guesses)}
        )
    unused = [table.name_of(i) for i, cells in enumerate(table.samples) if cells and table.columns[i] is None]
    if unused:
        report.notice(
            _("Columns that are not used: %(columns)s.") % {"columns": listing(unused)}, kind="unused"
        )
