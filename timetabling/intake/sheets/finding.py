"""A file's sheets as tables, with the user's choices laid over what is found."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from scheduler.engine.week import Week
from scheduler.formats.errors import FormatError
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.choices import CELL, Choices
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.files.sheet import MAX_ROWS, Sheet, column_letters, tidy, too_many_rows
from timetabling.intake.sheets.grids.blocks import find_blocks
from timetabling.intake.sheets.grids.merges import restore_merges
from timetabling.intake.sheets.grids.order import settle_order
from timetabling.intake.sheets.grids.questions import ask_about_grids
from timetabling.intake.sheets.grids.records import are_grids, read_grids
from timetabling.intake.sheets.grids.weeks import settle_day, settle_week
from timetabling.intake.sheets.lookups import Lookups
from timetabling.intake.sheets.report import Report
from timetabling.intake.sheets.selection import likely_sheets, named_sheets
from timetabling.intake.sheets.tables import questions
from timetabling.intake.sheets.tables.grouped import with_group_titles
from timetabling.intake.sheets.tables.lists import read_list
from timetabling.intake.sheets.tables.mixed import split_mixed
from timetabling.intake.sheets.tables.splitting import GRID_CELL, split_columns
from timetabling.intake.sheets.tables.table import Table


@dataclass(frozen=True)
class Reading:
    tables: list[Table]
    is_availability: bool

    def has(self, *columns: Column) -> bool:
        return any(table.has(*columns) for table in self.tables)


def find_tables(sheets: list[Sheet], choices: Choices, week: Week, report: Report) -> Reading:
    chosen = named_sheets(sheets, choices.sheets) if choices.sheets else sheets
    lookups = Lookups([])
    legends: list[Sheet] = []
    if len(sheets) > 1:
        unpointed = replace(choices, columns={})
        alone = [_tables([sheet], unpointed, week, Report(), lookups, [])[0] for sheet in sheets]
        lookups = Lookups(alone)
        legends = [table.sheets[0] for table in alone if not table.has(Column.SEMESTER, *TIME_COLUMNS)]
        if not choices.sheets:
            chosen = likely_sheets(list(map(lookups.explained, lookups.without_keys(alone))), report)
    chosen = _corrected(chosen, choices.corrections)
    tables = _tables(chosen, choices, week, report, lookups, legends)
    if sum(len(table.records) for table in tables) > MAX_ROWS:
        raise too_many_rows()
    if encoding := chosen[0].guessed_encoding:
        message = _("The file does not state its encoding and was read as %(name)s. Check the accents.")
        report.notice(message % {"name": encoding})
    replaces_availability = questions.is_availability(tables[0], choices, report)
    for at, table in enumerate(tables):
        if not replaces_availability:
            questions.find_discipline(table, report)
            ask_about_grids(table, report)
            questions.ask_about_columns(table, report)
            table = tables[at] = split_mixed(table, choices, report)
            questions.confirm_unheaded(table, choices, report)
        questions.check_columns(table, report)
        questions.tell_columns(table, report)
    return Reading(tables, replaces_availability)


def _tables(
    sheets: Sequence[Sheet],
    choices: Choices,
    week: Week,
    report: Report,
    lookups: Lookups,
    legends: Sequence[Sheet],
) -> list[Table]:
    lists, grids = [], []
    is_list = choices.layout == "list" or (choices.header_row is not None and choices.layout != "grid")
    for sheet in sheets:
        blocks = [] if is_list else find_blocks(sheet)
        if blocks and (choices.layout == "grid" or are_grids(blocks)):
            grids += blocks
        else:
            table = read_list(sheet, sheet.name if len(sheets) > 1 else "", choices.header_row)
            table = with_group_titles(lookups.explained(table), report)
            lists.append(split_columns(table, choices.splits))
    lists = [_pooled(table, lists) for table in lists]
    if grids:
        settle_day(grids, report)
        settle_week(grids, report)
        settle_order(grids, report)
    if grids and not sheets[0].name:  # a workbook's sheets have names, and keep their merges
        restore_merges(grids, report)
    examples = choices.splits.get(GRID_CELL, [])
    tables = [read_grids(grids, legends, week, len(sheets) > 1, examples), *lists] if grids else lists
    for table in tables:
        table.point(choices.columns, choices.adds_columns)
    return tables


def _pooled(table: Table, lists: list[Table]) -> Table:
    """Sheets with the same headings get the same meanings, though one may leave a column empty."""
    alike = [other for other in lists if other.headings == table.headings and not other.parts]
    if len(alike) < 2 or table.pointed or not any(table.headings):
        return table
    return replace(table, pooled=[record for other in alike for record in other.records])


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
