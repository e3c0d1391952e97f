"""The cells of a sheet that were not read, though they seem to be lessons of a grid."""

import re
from collections import defaultdict
from collections.abc import Iterator

from django.utils.translation import gettext as _

from scheduler.engine.week import DAYS
from timetabling.intake.sheets import topics
from timetabling.intake.sheets.files.sheet import Sheet
from timetabling.intake.sheets.grids.labels import CLOCKS, read_label
from timetabling.intake.sheets.grids.lessons import is_no_lesson
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.scoring import by_heading
from timetabling.intake.sheets.report import Doubt, Place, Report
from timetabling.intake.sheets.tables.table import Cell, Table

MOST_LEFT = 30  # different texts outside the grids of a small sheet


def ask_about_strays(table: Table, report: Report) -> None:
    read: defaultdict[str, set[Cell]] = defaultdict(set)
    for record in table.records:
        read[record.place.sheet].update(record.area)
    for sheet in table.sheets:
        name = sheet.name if table.records[0].place.sheet else ""
        known = read[name] | {(number, at) for own, number, at in table.labels if own == sheet.name}
        left = [
            (number, at)
            for number, cells in sheet.rows.items()
            for at, text in enumerate(cells)
            if text and (number, at) not in known and not is_no_lesson(text)
        ]
        # A merged cell counts once, as does a legend that each grid repeats.
        is_much = len({sheet.cell(*cell) for cell in left}) > max(MOST_LEFT, len(read[name]))
        strays = set(left if is_much else _strays(sheet, left, read[name], known))
        for cell in left:
            if cell in strays:
                report.ask(topics.STRAYS, Doubt(where=Place(name, *cell), text=sheet.cell(*cell)))
            else:
                report.notice(_("What lies outside the grids is not read."), Place(name, *cell))


def _strays(sheet: Sheet, left: list[Cell], read: set[Cell], known: set[Cell]) -> Iterator[Cell]:
    """Those of the unread cells that lie among the lessons, or beside a time."""
    lessons, columns = {sheet.cell(*cell) for cell in read}, {at for _number, at in read}
    labels = {cell for cell in known - read if (text := sheet.cell(*cell)) and read_label(text)}
    for number, at in left:
        cells = sheet.rows[number]
        is_a_band = len(set(cells) - {""}) == 1 and sum(map(bool, cells)) > 2
        is_repeated = cells[at] in lessons and len(cells[at]) > 8
        if (
            (at in columns and any(map(looks.is_time, cells[:at][:4])))
            or (is_repeated and not columns.isdisjoint((at - 1, at, at + 1)))
            or (_is_enclosed((number, at), read) and not is_a_band)
            or (len(cells[at]) > 2 and _follows_an_unread_time(sheet, (number, at), known))
            or _has_an_unread_label(sheet, (number, at), labels, read)
        ):
            yield number, at


def _is_enclosed(cell: Cell, read: set[Cell]) -> bool:
    number, at = cell
    return {(number - 1, at), (number + 1, at)} <= read or {(number, at - 1), (number, at + 1)} <= read


def _follows_an_unread_time(sheet: Sheet, cell: Cell, known: set[Cell]) -> bool:
    """Then it lies in a grid that was not found."""
    number, at = cell
    return any(
        (number, index) not in known and re.fullmatch(CLOCKS, sheet.cell(number, index))
        for index in range(max(0, at - len(DAYS)), at)
    )


def _has_an_unread_label(sheet: Sheet, cell: Cell, labels: set[Cell], read: set[Cell]) -> bool:
    """Its row or column follows the grid's last, and starts with a text much like that one's day or time."""
    number, at = cell
    pairs = [((number - 1, left), (number, left)) for left in range(min(at, 3))]
    pairs += [((top, at - 1), (top, at)) for top in range(max(0, number - 20), number)]
    return any(
        own not in labels
        and own not in read
        and (text := sheet.cell(*own)) not in ("", sheet.cell(*cell))
        and (abs(len(text) - len(sheet.cell(*label))) < 3 or re.fullmatch(CLOCKS, text))
        and any(map(str.isdigit, text)) == any(map(str.isdigit, sheet.cell(*label)))
        and not (by_heading(text) or is_no_lesson(text))
        for label, own in pairs
        if label in labels
    )
