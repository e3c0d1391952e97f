"""A row's weekly periods, total hours and numbers of students."""

import re
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import TypeVar

from django.utils.translation import gettext as _

from timetabling.intake.sheets.cells.numbers import NUMBER, OUT_OF, PARTED_LOAD, UNIT, read_amount, read_count
from timetabling.intake.sheets.cells.words import CellError, plain, says_nothing
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.meanings.headings import words_in
from timetabling.intake.sheets.tables.rows import Row

N = TypeVar("N", int, Fraction)

MOST_STUDENTS = 100_000
NO_COUNT = re.compile(rf"(?:\d?[.,]\d*[1-9]0*|{NUMBER} ?(?:-|to) ?{NUMBER}) ?(?:{UNIT})?")


def read_periods(row: Row) -> int | None:
    """Beside a meeting's start and end, `1.5` or `1-3` is hours or credits. The times give the periods."""
    has_end = row.own(Column.END) or re.search(r"\d\D{0,4}[-–] ?\d", row.own(Column.TIMES))
    if has_end and NO_COUNT.fullmatch(plain(row.own(Column.PERIODS))):
        return None
    parts = PARTED_LOAD.match(row.own(Column.PERIODS))
    if parts and "ltp" in words_in(row.table.headings[row.place(Column.PERIODS) or 0]):
        return sum(map(int, parts.groups()))
    return _sum(row, Column.PERIODS, read_count)


def states_periods(row: Row) -> bool:
    return not says_nothing(row.text(Column.PERIODS))


def read_hours(row: Row) -> Fraction | None:
    """Beside weekly periods, total hours only show the divisor, so they raise no doubt."""
    if not states_periods(row):
        return _sum(row, Column.HOURS, read_amount)
    with suppress(CellError):
        return read_amount(row.own(Column.HOURS)[:20]) if row.own(Column.HOURS) else None
    return None


def _sum(row: Row, column: Column, reader: Callable[[str], N]) -> N | None:
    """Theory and practice may have a column each."""
    amounts = row.read_all(column, lambda text: None if says_nothing(text) else reader(text))
    stated = [amount for amount in amounts if amount is not None]
    return sum(stated[1:], stated[0]) if stated else None


def read_size(row: Row, column: Column, position: int = 0) -> int | None:
    """A number of students or of seats. A cell may list one for each room."""
    text = [*row.text(column)[:500].split(";")[position:], ""][0].strip()[:100]
    text = OUT_OF.sub("", text) if column == Column.PLACES else text
    if says_nothing(text):
        return None
    with suppress(CellError):
        if (size := read_count(text)) <= MOST_STUDENTS:
            return size
    row.notice(_("“%(text)s” is not a number of students, and is ignored.") % {"text": text}, kind="sizes")
    return None
