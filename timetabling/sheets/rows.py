"""A table's rows of data, without its totals and repeated headings, and with what merged cells imply."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TypeVar

from django.utils.translation import gettext as _

from timetabling.sheets.cells.numbers import STAGE
from timetabling.sheets.cells.words import CellError, check_intact, plain
from timetabling.sheets.columns import Column
from timetabling.sheets.headings import by_heading
from timetabling.sheets.report import Report
from timetabling.sheets.table import Table

T = TypeVar("T")

LONGEST_CELL = 2000
TOTAL = re.compile(r"((sub-? ?)?tota(l|is|ls)|soma|sum|grand total)\b|(ch|carga horaria) total\b")
BARE_TOTAL = re.compile(
    rf"({TOTAL.pattern})(\W|\d[oa]?|\b(d[aeo]s?|n[ao]|of|geral|o|{STAGE}|curso|turma"
    r"|creditos|credits|horas|hours|ch|carga horaria|aulas|periods|disciplinas|semanal?|semanais)\b)*"
)
DITTO = re.compile(r"idem|ditto|(o|a) mesm[oa]|same( as above)?|[\"〃”]|''")
UNITS = re.compile(r"[(\[]?(|-|h|h/a|horas|hours|hh:mm|h/sem\w*|aulas|periods|no|n°|#|texto?)[)\]]?")


@dataclass
class Row:
    table: Table
    report: Report
    number: int
    cells: list[str]
    implied: dict[Column, str] = field(default_factory=dict)  # for its empty cells and missing columns

    @property
    def is_flagged(self) -> bool:
        return self.number in self.report.flagged

    def place(self, column: Column) -> int | None:
        places = self.table.places[column]
        return places[0] if places else None

    def own(self, column: Column) -> str:
        for index in self.table.places[column]:
            if self.cells[index]:
                return self.cells[index]
        return ""

    def text(self, column: Column) -> str:
        return self.own(column) or self.implied.get(column, "")

    def read(self, column: Column, reader: Callable[[str], T]) -> T | None:
        """The value of a cell, or None if it is empty or in doubt."""
        return self._attempt(self.place(column), self.text(column), reader)

    def read_at(self, index: int, reader: Callable[[str], T]) -> T | None:
        return self._attempt(index, self.cells[index], reader)

    def read_all(self, column: Column, reader: Callable[[str], T]) -> list[T]:
        """The values of all the columns with one meaning."""
        if self.own(column):
            values = [self.read_at(index, reader) for index in self.table.places[column]]
        else:
            values = [self.read(column, reader)]
        return [value for value in values if value is not None]

    def doubt(self, where: Column | int | None, message: str) -> None:
        index = self.place(where) if isinstance(where, Column) else where
        self.report.doubt(message, self.number, index, "" if index is None else self.cells[index])

    def notice(self, message: str) -> None:
        self.report.notice(message, self.number)

    def _attempt(self, index: int | None, text: str, reader: Callable[[str], T]) -> T | None:
        if not text:
            return None
        try:
            if len(text) > LONGEST_CELL:
                raise CellError(_("The cell has more than %(number)s characters.") % {"number": LONGEST_CELL})
            check_intact(text)
            return reader(text)
        except CellError as error:
            self.doubt(index, str(error))
            return None


def data_rows(table: Table, report: Report, key: Column) -> list[Row]:
    """`key` is the column that says what a row is about."""
    header = table.sheet.rows.get(table.header_row, [])
    rows = []
    for number, cells in table.sheet.rows.items():
        if number <= table.header_row or _repeats_headings(table, cells):
            continue
        row = Row(table, report, number, cells + [""] * (len(table.columns) - len(cells)))
        if _is_total(row, key):
            row.notice(_("A total was left out."))
        elif not any(cell and column for cell, column in zip(cells, table.columns, strict=False)):
            rows.append(row)
        elif rows or not all(UNITS.fullmatch(plain(cell)) for cell in cells):
            if header and any(cells[len(header) :]) and not any(table.columns[len(header) :]):
                row.doubt(
                    max(index for index, cell in enumerate(cells) if cell),
                    _("The row has more cells than there are headings, so its cells may have shifted."),
                )
            rows.append(row)
    for above, row in pairwise(rows):
        _copy_dittos(above, row)
    return rows


def _copy_dittos(above: Row, row: Row) -> None:
    for index, cell in enumerate(row.cells):
        if row.table.columns[index] and len(cell) < 20 and DITTO.fullmatch(plain(cell)):
            row.cells[index] = above.cells[index]
            row.notice(
                _("“%(text)s” is read as %(names)s.") % {"text": cell, "names": f"“{above.cells[index]}”"}
            )


def looks_merged(rows: Iterable[Row], column: Column) -> bool:
    """Whether a column writes each value only once, at the top of the rows that it covers."""
    texts = [plain(row.own(column)) for row in rows]
    return not any(above and above == below for above, below in pairwise(texts))


def _repeats_headings(table: Table, cells: list[str]) -> bool:
    pairs = [(cell, heading) for cell, heading in zip(cells, table.headings, strict=False) if cell]
    same = [
        cell
        for cell, heading in pairs
        if plain(cell) == plain(heading) and (found := by_heading(cell)) and found[1] != Column.GRID
    ]
    return len(same) >= min(2, len(pairs)) > 0 and 2 * len(same) >= len(pairs)


def _is_total(row: Row, key: Column) -> bool:
    """`Total` begins many a last row, and also a discipline called `Total Quality`."""
    if name := plain(row.own(key))[:200]:
        return bool(BARE_TOTAL.fullmatch(name)) and not row.own(Column.DISCIPLINE_ID)
    return any(TOTAL.match(plain(cell)) for cell in row.cells)
