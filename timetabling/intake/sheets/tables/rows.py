"""A table's records as they are read: cell by cell, each with somewhere to tell its doubts."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import filterfalse, pairwise, zip_longest
from typing import TypeVar

from django.utils.translation import gettext as _

from timetabling.intake.sheets import topics
from timetabling.intake.sheets.cells.numbers import STAGE
from timetabling.intake.sheets.cells.words import GARBLED, CellError, check_intact, plain, says_nothing
from timetabling.intake.sheets.columns import JOINED, Column
from timetabling.intake.sheets.files.sheet import LONGEST_CELL
from timetabling.intake.sheets.report import Doubt, Place, Report, Topic
from timetabling.intake.sheets.tables.table import Table

T = TypeVar("T")

TOTAL = re.compile(r"((sub-? ?)?tota(l|is|ls)|soma|sum|grand total)\b|count:|(ch|carga horaria) total\b")
BARE_TOTAL = re.compile(
    rf"({TOTAL.pattern})(\W|\d[oa]?|\b(d[aeo]s?|n[ao]|of|geral|o|{STAGE}|turma"
    r"|creditos|credits|horas|hours|ch|carga horaria|aulas|periods"
    r"|disciplinas|registros|records|semanal?|semanais)\b)*"
)
DITTO = re.compile(r"idem|ditto|-do-|cont(d|inued)?|(o|a) mesm[oa]|same( as above)?|[\"〃”]|''")
UNITS = re.compile(r"[(\[]?(|-|h|h/a|horas|hours|hh:mm|h/sem\w*|aulas|periods|no|n°|#|texto?)[)\]]?")


@dataclass
class Row:
    table: Table
    report: Report
    where: Place
    cells: list[str]
    implied: dict[Column, str] = field(default_factory=dict)  # for its empty cells and missing columns
    is_damaged: bool = False  # a cell could not be read, so whatever it lacks has been asked about

    @property
    def is_flagged(self) -> bool:
        return self.where in self.report.flagged

    def place(self, column: Column) -> int | None:
        places = self.table.places[column]
        if len(places) == 1:
            return places[0]
        return next((index for index in places if self.cells[index]), places[0]) if places else None

    def own(self, column: Column) -> str:
        places = self.table.places[column]
        if len(places) < 2:
            return self.cells[places[0]] if places else ""
        texts = [self.cells[index] for index in places if self.cells[index]]
        return " ".join(texts if column in JOINED else texts[:1])

    def text(self, column: Column) -> str:
        return self.own(column) or self.implied.get(column, "")

    def read(self, column: Column, reader: Callable[[str], T]) -> T | None:
        """The value of a cell, or None if it is empty or in doubt."""
        text = self.text(column)
        return self._attempt(column, self.place(column), text, reader) if text else None

    def read_at(self, index: int, reader: Callable[[str], T]) -> T | None:
        column, text = self.table.columns[index], self.cells[index]
        return self._attempt(column, index, text, reader) if text and column else None

    def read_all(self, column: Column, reader: Callable[[str], T]) -> list[T]:
        """The values of all the columns with one meaning."""
        if self.own(column):
            values = [self.read_at(index, reader) for index in self.table.places[column]]
        else:
            values = [self.read(column, reader)]
        return [value for value in values if value is not None]

    def ask(self, topic: Topic, where: Column | int | None = None, message: str = "") -> str:
        index = self.place(where) if isinstance(where, Column) else where
        text = (self.cells[index] if index is not None else "") or (
            "" if message else self.text(Column.DISCIPLINE)
        )
        meaning = where if isinstance(where, Column) else None if index is None else self.table.columns[index]
        return self.report.ask(
            topic, Doubt(message, self.where, index if message else None, text, meaning or "")
        )

    def doubt(self, where: Column | int | None, message: str) -> None:
        """Something that only a correction, or leaving the row out, settles."""
        self.ask(topics.ROWS, where, message)

    def notice(self, message: str, kind: str = "") -> None:
        self.report.notice(message, self.where, kind=kind)

    def tell_reading(self, text: str, reading: str, kind: str) -> None:
        self.notice(_("“%(text)s” is read as %(names)s.") % {"text": text[:200], "names": reading}, kind)

    def _attempt(self, column: Column, index: int | None, text: str, reader: Callable[[str], T]) -> T | None:
        try:
            if len(text) > LONGEST_CELL:
                raise CellError(_("The cell has more than %(number)s characters.") % {"number": LONGEST_CELL})
            check_intact(text)
            return reader(text)
        except CellError as error:
            self.is_damaged = True
            self.ask(topics.unreadable(Column.TIMES if column == Column.GRID else column), index, str(error))
            return None


def _surname_columns(table: Table) -> list[tuple[int, int]]:
    """Each with its column of given names: the one with the same number in its heading, or else in order."""
    given, surnames = table.places[Column.PROFESSOR], table.places[Column.SURNAME]
    numbers = [re.sub(r"\D", "", heading) for heading in table.headings]
    numbered = {numbers[at]: at for at in given if numbers[at]}
    return [
        (numbered.get(numbers[at], given[nth * len(given) // len(surnames)]), at)
        for nth, at in enumerate(surnames if given else ())
    ]


def data_rows(table: Table, report: Report, key: Column, replacements: Mapping[str, str]) -> list[Row]:
    """The records without totals and units. `key` is the column that says what a row is about."""
    header = table.sheets[0].rows.get(table.header_row, [])
    rows, surnames = [], _surname_columns(table)
    for record in table.records:
        cells = list(record.cells)
        for index, column in enumerate(table.columns) if replacements else ():
            cells[index] = replacements.get(f"{column}:{cells[index]}", cells[index])
        for index, at in surnames:
            names = zip_longest(cells[index].splitlines(), cells[at].splitlines(), fillvalue="")
            cells[index] = "\n".join(" ".join(filterfalse(says_nothing, name)) or name[0] for name in names)
        row = Row(table, report, record.place, cells, dict(record.titled))
        if GARBLED.search(" ".join(cells)):
            _restore_accents(row)
        if table.is_grid:
            rows.append(row)
        elif _is_total(row, key):
            row.notice(_("A total was left out."))
        elif not any(cell and column for cell, column in zip(cells, table.columns, strict=True)):
            rows.append(row)
        elif rows or not all(UNITS.fullmatch(plain(cell)) for cell in cells):
            if header and any(cells[len(header) :]) and not any(table.columns[len(header) :]):
                message = _("The row has more cells than there are headings, so its cells may have shifted.")
                row.ask(topics.SHIFTED, max(index for index, cell in enumerate(cells) if cell), message)
            rows.append(row)
    dittos = {
        cell
        for cell in set().union(*(row.cells for row in rows))
        if len(cell) < 20 and DITTO.fullmatch(plain(cell))
    }
    for above, row in pairwise(rows) if dittos else ():
        _copy_dittos(above, row, dittos)
    return rows


def _restore_accents(row: Row) -> None:
    """Text that was once decoded wrongly, as in `CÃ¡lculo`, still has all of its bytes."""
    for index, cell in enumerate(row.cells):
        column = row.table.columns[index]
        if not (column and GARBLED.search(cell)) or topics.unreadable(column).key in row.report.answers:
            continue
        for encoding in ("cp1252", "mac_roman", "cp850"):
            with suppress(UnicodeError):
                restored = cell.encode(encoding).decode()
                message = _("The accents of “%(text)s” are garbled. It seems to be “%(restored)s”.")
                row.ask(topics.GARBLED, index, message % {"text": cell[:200], "restored": restored[:200]})
                row.cells[index] = restored
                break


def _copy_dittos(above: Row, row: Row, dittos: set[str]) -> None:
    for index, cell in enumerate(row.cells):
        if row.table.columns[index] and cell in dittos:
            row.cells[index] = above.cells[index]
            row.tell_reading(cell, f"“{above.cells[index]}”", kind="")


def looks_merged(rows: Iterable[Row], column: Column) -> bool:
    """Whether a column writes each value only once, at the top of the rows that it covers."""
    texts = [plain(row.own(column)) for row in rows]
    return not any(above and above == below for above, below in pairwise(texts))


def _is_total(row: Row, key: Column) -> bool:
    """`Total` begins many a last row, and also a discipline called `Total Quality`."""
    if name := plain(row.own(key))[:200]:
        return bool(BARE_TOTAL.fullmatch(name)) and not row.own(Column.DISCIPLINE_ID)
    return any(TOTAL.match(plain(cell)) for cell in row.cells)
