"""XLSX workbooks, with a sheet for each weekly table, overview or list."""

import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import accumulate, zip_longest

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from scheduler.wording.words import day_name
from timetabling.display.cards import Card, tint_of
from timetabling.display.export.cells import FORMULA, Value
from timetabling.display.overview.grid import Grid, Row
from timetabling.display.table import Table, hours, split_into_pages

Rows = Sequence[Sequence[Value]]

NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
TITLE, BOLD, SMALL = Font(bold=True, size=14), Font(bold=True), Font(size=8)
WRONG = Font(size=8, bold=True, color="B02A37")
WRAPPED, CENTRED = Alignment(wrap_text=True, vertical="top"), Alignment(horizontal="center", wrap_text=True)
UNWANTED, CLOSED = PatternFill("solid", fgColor="FDF3D7"), PatternFill("lightUp", fgColor="C4CAD2")
THIN, THICK = Side("thin", color="C4CAD2"), Side("medium", color="566170")

# Widths are in characters, and heights in points. These are for a weekly table.
HEADER_ROW, TIME_WIDTH, DAY_WIDTH, LANE_WIDTH, LINE_HEIGHT = 4, 14, 28, 20, 15
# These are for an overview.
DAY_ROW, PERIOD_ROW, NAME_WIDTH, PERIOD_WIDTH, SMALL_LINE_HEIGHT = 2, 3, 24, 8, 11.5
LETTERS_A_PERIOD, MOST_LINES, COLUMNS_A_PAGE, PAGE_WIDTH = 9, 12, 32, 130
TYPING_WIDTH = 16  # of a column that is still to be filled in


def write_tables(tables: Iterable[Table], list_title: str, rows: Rows) -> bytes:
    """The last sheet is a plain list of `rows`, of which the first is the header."""
    workbook = Workbook()
    for table in tables:
        _write_table(_add_sheet(workbook, table.title), table)
    _write_list(_add_sheet(workbook, list_title), rows)
    return _save(workbook)


def write_lists(lists: Mapping[str, Rows], for_typing: bool = False) -> bytes:
    """A sheet for each title. The first row of each is its header."""
    workbook = Workbook()
    for title, rows in lists.items():
        _write_list(sheet := _add_sheet(workbook, title), rows)
        for column in sheet.column_dimensions.values() if for_typing else ():
            column.width = max(column.width, TYPING_WIDTH)
            column.number_format = "@"  # so that a typed 2/3 does not become a date
    return _save(workbook)


def write_overviews(title: str, grids: Iterable[Grid]) -> bytes:
    workbook = Workbook()
    for grid in grids:
        _write_overview(_add_sheet(workbook, grid.heading), title, grid)
    return _save(workbook)


def _add_sheet(workbook: Workbook, title: str) -> Worksheet:
    """Excel allows 31 characters in a name, and openpyxl adds a number to one that is taken."""
    name = re.sub(r"[\\/*?:\[\]\x00-\x1f\ufffe\uffff]", "-", title)[:28].strip("' ") or "-"
    sheet: Worksheet = workbook.create_sheet(name)
    sheet.page_setup.orientation, sheet.page_setup.paperSize = "landscape", sheet.PAPERSIZE_A4
    return sheet


def _save(workbook: Workbook) -> bytes:
    workbook.remove(workbook.worksheets[0])  # the blank sheet that every new workbook has
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()


def _write_cell(sheet: Worksheet, row: int, column: int, value: Value) -> Cell:
    """Text stays text, and never becomes a formula. Rows and columns count from 1."""
    if not isinstance(value, str):
        return sheet.cell(row, column, value)
    cell = sheet.cell(row, column, NOT_IN_XML.sub(" ", value))
    cell.data_type = "s"
    if FORMULA.match(value):
        cell.quotePrefix = True  # or editing the cell would turn it into a formula
    return cell


def _write_table(sheet: Worksheet, table: Table) -> None:
    _write_cell(sheet, 1, 1, table.title).font = TITLE
    _write_cell(sheet, 2, 1, table.subtitle)
    sheet.column_dimensions["A"].width = TIME_WIDTH
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    left, lines = 2, 2.0
    for day, lanes in table.lanes.items():
        _write_day(sheet, HEADER_ROW, left, len(lanes), day_name(day))
        width = LANE_WIDTH if lanes[1:] else DAY_WIDTH
        for column, lane in enumerate(lanes, left):
            sheet.column_dimensions[get_column_letter(column)].width = width
            for cell in lane:
                top = HEADER_ROW + 1 + cell.start
                _write_card(sheet, top, column, cell.length, cell.breadth, cell.card, column == left)
                lines = max(lines, _count_lines(cell.card, width * cell.breadth - 2) / cell.length)
        left += len(lanes)
    for row, period in enumerate(table.periods, HEADER_ROW + 1):
        _write_cell(sheet, row, 1, f"{period.id}\n{hours(period)}").alignment = WRAPPED
        sheet.row_dimensions[row].height = LINE_HEIGHT * lines + 4


def _write_list(sheet: Worksheet, rows: Rows) -> None:
    for column, values in enumerate(zip_longest(*rows), 1):
        for row, value in enumerate(values, 1):
            if value is not None:
                _write_cell(sheet, row, column, value)
        sheet.cell(1, column).font = BOLD
        longest = max(len(str(value or "")) for value in values)
        sheet.column_dimensions[get_column_letter(column)].width = min(longest + 4, 60)
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = sheet.dimensions


def _write_overview(sheet: Worksheet, title: str, grid: Grid) -> None:
    _write_cell(sheet, 1, 1, title).font = TITLE
    _write_cell(sheet, PERIOD_ROW, 1, grid.heading).font = BOLD
    sheet.column_dimensions["A"].width = NAME_WIDTH
    sheet.row_dimensions[PERIOD_ROW].height = 2 * SMALL_LINE_HEIGHT + 4
    sheet.freeze_panes = f"B{PERIOD_ROW + 1}"
    left = 2
    for name, columns in grid.columns.days:
        _write_day(sheet, DAY_ROW, left, len(columns), name)
        for number, column in enumerate(columns, left):
            cell = _write_cell(sheet, PERIOD_ROW, number, f"{column.time.period}\n{column.start}")
            cell.font, cell.alignment, cell.border = SMALL, CENTRED, _border(number == left)
            sheet.column_dimensions[get_column_letter(number)].width = PERIOD_WIDTH
        left += len(columns)
    top = PERIOD_ROW + 1
    for row in grid.rows:
        top += _write_overview_row(sheet, grid, row, top)
    totals: list[Value] = [grid.totals[0], *grid.totals[1]] if grid.totals else []
    for number, value in enumerate(totals, 1):
        _write_cell(sheet, top, number, value).font = BOLD
    _break_pages(sheet, grid)


def _write_overview_row(sheet: Worksheet, grid: Grid, row: Row, top: int) -> int:
    """Returns how many of the sheet's rows it takes."""
    lanes, notes = grid.lanes(row), " · ".join(filter(None, (row.subtitle, row.warning)))
    heading = _write_cell(sheet, top, 1, f"{row.title}\n{notes}".strip())
    heading.alignment, heading.border = WRAPPED, _border(False)
    _merge(sheet, top, 1, len(lanes), 1)
    lines = 3.0
    for number, lane in enumerate(lanes, top):
        for cell in lane:
            column, left = grid.columns.all[cell.start], 2 + cell.start
            _write_card(sheet, number, left, cell.breadth, cell.length, cell.card, column.opens == "day")
            if cell.card:
                sheet.cell(number, left).font = WRONG if cell.card.breach == "hard" else SMALL
                lines = max(lines, _count_lines(cell.card, LETTERS_A_PERIOD * cell.length) / cell.breadth)
            elif row.closed >> column.slot & 1:
                sheet.cell(number, left).fill = CLOSED
            elif row.unwanted >> column.slot & 1:
                sheet.cell(number, left).fill = UNWANTED
    for number in range(top, top + len(lanes)):
        sheet.row_dimensions[number].height = SMALL_LINE_HEIGHT * min(lines, MOST_LINES) + 4
    return len(lanes)


def _break_pages(sheet: Worksheet, grid: Grid) -> None:
    """Print as many whole days on a page as stay legible."""
    sheet.page_margins.left = sheet.page_margins.right = 0.4
    sheet.print_title_rows, sheet.print_title_cols = f"{DAY_ROW}:{PERIOD_ROW}", "A:A"
    widths = {day: len(columns) for day, columns in grid.columns.days}
    pages = [sum(widths[day] for day in days) for days in split_into_pages(widths, COLUMNS_A_PAGE)]
    for written in accumulate(pages[:-1]):
        sheet.col_breaks.append(Break(id=1 + written))
    sheet.page_setup.scale = min(100 * PAGE_WIDTH // (NAME_WIDTH + PERIOD_WIDTH * max(pages)), 100)


def _write_day(sheet: Worksheet, top: int, left: int, width: int, name: str) -> None:
    cell = _write_cell(sheet, top, left, name)
    cell.font, cell.alignment, cell.border = BOLD, CENTRED, Border(left=THICK)
    _merge(sheet, top, left, 1, width)


def _write_card(
    sheet: Worksheet, top: int, left: int, height: int, width: int, card: Card | None, opens_day: bool
) -> None:
    """With no card, an empty box."""
    cell = _write_cell(sheet, top, left, "\n".join(_texts(card)) if card else None)
    cell.border = _border(opens_day)
    if card:
        cell.alignment, cell.fill = WRAPPED, _fill(card.colour)
    _merge(sheet, top, left, height, width)


def _texts(card: Card) -> list[str]:
    return [f"(!) {card.title}" if card.breach == "hard" else card.title, *card.details]


def _count_lines(card: Card | None, letters_a_line: int) -> int:
    """A merged cell does not grow to fit its text, so its rows are given a height."""
    return sum(math.ceil(len(text) / letters_a_line) for text in _texts(card)) if card else 0


@cache
def _fill(colour: int | None) -> PatternFill:
    return PatternFill("solid", fgColor=bytes(tint_of(colour)).hex())


@cache
def _border(opens_day: bool) -> Border:
    return Border(left=THICK if opens_day else THIN, right=THIN, top=THIN, bottom=THIN)


def _merge(sheet: Worksheet, top: int, left: int, height: int, width: int) -> None:
    """openpyxl's `merge_cells` is too slow here, since it compares each range with every earlier one."""
    if height * width > 1:
        bounds = {"min_row": top, "max_row": top + height - 1, "min_col": left, "max_col": left + width - 1}
        merged = CellRange(**bounds)
        sheet.merged_cells.ranges.add(merged)
        for row, column in list(merged.cells)[1:]:  # each draws its own part of the outline
            sheet.cell(row, column).border = _border(False)
