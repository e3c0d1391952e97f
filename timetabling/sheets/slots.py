"""The days and times that a row gives, however they are spread over its columns."""

import re
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from scheduler.engine.week import MINUTES_A_DAY, Week, clock
from timetabling.sheets.bells import span_name
from timetabling.sheets.cells.marks import Mark, heading_slot, heading_status, read_mark
from timetabling.sheets.cells.times import (
    DASHED_DAYS,
    DATES,
    DAY_OF_DIGIT,
    ROOMS,
    SHIFT_LETTERS,
    Clock,
    Codes,
    Slot,
    Span,
    days_by_letter,
    read_slots,
    words_of,
)
from timetabling.sheets.cells.words import CellError, plain, split
from timetabling.sheets.columns import Column
from timetabling.sheets.rows import Row
from timetabling.sheets.table import Table

DAWN, NOON = 6 * 60, 12 * 60
SHIFT_INITIALS = re.compile(r"[mtvn]([-/,;+ e]*[mtvn]){0,2}", re.IGNORECASE)


@dataclass(frozen=True)
class Placed:
    slot: Slot
    column: int  # of the cell to blame if it does not fit
    mark: Mark | None = None  # the cell's answer, if it is in a grid
    is_joined: bool = False  # its days and its spans come from different cells


class SlotReader:
    def __init__(self, table: Table, week: Week, for_availability: bool = False) -> None:
        self.table, self.words, self.for_availability = table, words_of(week), for_availability
        self.opens_at_dawn = week.periods[0].start < DAWN
        self.days, self.starts = table.places[Column.DAY], table.places[Column.START]
        self.times = sorted([*table.places[Column.TIMES], *self.starts])
        if for_availability and not self.times:
            self.times = table.places[Column.SHIFT]
        self.ends = dict(zip(self.starts or self.times, table.places[Column.END], strict=False))
        # "N" is "no", except in a sheet that also has "M" or "T".
        self.abbreviates_shifts = for_availability and any(
            SHIFT_INITIALS.fullmatch(cell) and cell.upper() != "N"
            for index, column in enumerate(table.columns)
            if column in (Column.GRID, Column.TIMES, Column.SHIFT)
            for cell in table.samples[index]
        )
        # A numbering that starts the week at 1 could hardly do without it.
        self.numbers_days = not any(
            {"0", "1"} & set(split(r"\D+", row[index]))
            for row in table.sheet.rows.values()
            for index in self.days
            if index < len(row) and not any(letter.isalpha() for letter in row[index])
        )

    def read(self, row: Row) -> list[Placed]:
        """A slot lacks its days or its spans only where no cell of the row gives them."""
        in_days = {
            index: row.read_at(index, lambda text: self._read_days(row, text)) or () for index in self.days
        }
        found = []
        for index in self.times:
            days = tuple(
                day
                for at in self._days_beside(index)
                for slot in in_days[at]
                if not slot.spans
                for day in slot.days
            )
            if (
                self.for_availability
                and (mark := self._mark_in(row.cells[index]))
                and row.cells[index] != "-"
            ):
                found.append(Placed(Slot(days), index, mark))
                continue
            for slot in self._read_times(row, index):
                found.append(Placed(Slot(slot.days or days, slot.spans), index, is_joined=not slot.days))
        timed = {day for placed in found for day in placed.slot.days}
        for index, slots in in_days.items():
            for slot in slots:
                if days := tuple(day for day in slot.days if slot.spans or day not in timed):
                    found.append(Placed(Slot(days, slot.spans or self._shift_of(row)), index))
                elif not slot.days:
                    row.doubt(index, _("The cell names no day."))
        if self.table.has(Column.GRID):
            found = self._through_grid(row, found)
        return found if self.opens_at_dawn else [_by_daylight(row, placed) for placed in found]

    def _days_beside(self, index: int) -> list[int]:
        asked = {heading_status(self.table.headings[at]) for at in (index, *self.days)} - {None}
        if len(asked) > 1:  # days that are free, and times that are not
            return []
        if len(self.days) == len(self.times):
            return [self.days[self.times.index(index)]]
        if len(self.times) == 1:
            return self.days
        return [at for at in self.days if at < index][-1:] or self.days[:1]

    def _shift_of(self, row: Row) -> tuple[Span, ...]:
        slots = (
            row.read(Column.SHIFT, lambda text: self._read_cell(row, text)) if self.for_availability else ()
        )
        return tuple(span for slot in slots or () for span in slot.spans)

    def _mark_in(self, text: str) -> Mark | None:
        return None if self.abbreviates_shifts and SHIFT_INITIALS.fullmatch(text) else read_mark(text)

    def _read_days(self, row: Row, text: str) -> tuple[Slot, ...]:
        numbers = split(r"[\s,;/]+|\be\b", text.removesuffix(".0"))
        if numbers and set(numbers) <= set("234567") and self.numbers_days:
            row.notice(_("Days are read as Brazil numbers them: 2 is Monday and 7 is Saturday."))
            return (Slot(tuple(DAY_OF_DIGIT[number] for number in numbers)),)
        if not self.abbreviates_shifts and (days := days_by_letter(text)):
            return (Slot(days),)
        return self._read_cell(row, text)

    def _read_cell(self, row: Row, text: str) -> tuple[Slot, ...]:
        if not self.for_availability:
            text = ROOMS.sub("", text)
        if dates := DATES.search(text):
            row.notice(
                _("The dates “%(dates)s” are ignored: lessons repeat every week of the term.")
                % {"dates": dates[0].strip("() ")}
            )
        if self.abbreviates_shifts and SHIFT_INITIALS.fullmatch(text):
            text = " ".join(SHIFT_LETTERS[letter] for letter in re.findall("[mtvn]", text.lower()))
        # Between two days, a dash may mean "to" in availability. A discipline meets on just those two.
        if not self.for_availability and DASHED_DAYS.search(plain(text)):
            row.notice(_("Two days with a dash between them are read as those two days only."))
            text = "\n".join(DASHED_DAYS.sub(r"\1, ", plain(line)) for line in text.splitlines())
        return read_slots(text, self.words)

    def _read_times(self, row: Row, index: int) -> tuple[Slot, ...]:
        if index not in self.ends and index not in self.starts:
            return row.read_at(index, lambda text: self._read_cell(row, _as_clock(text))) or ()
        slots = row.read_at(index, lambda text: self._read_cell(row, _as_clock(text, hours=True))) or ()
        if index not in self.ends:
            return slots
        return row.read_at(self.ends[index], lambda text: self._with_ends(slots, text)) or slots

    def _with_ends(self, slots: tuple[Slot, ...], text: str) -> tuple[Slot, ...]:
        ends = [span for slot in read_slots(_as_clock(text, hours=True), self.words) for span in slot.spans]
        if not ends:
            return slots
        if len(ends) != sum(len(slot.spans) for slot in slots):
            raise CellError(_("Each end needs a start, and each start an end."))
        return tuple(
            Slot(slot.days, tuple(_between(span, ends.pop(0)) for span in slot.spans)) for slot in slots
        )

    def _through_grid(self, row: Row, others: list[Placed]) -> list[Placed]:
        """Join each cell under a day or a time with its heading, and with the row's own day or time."""
        partial = [
            placed
            for placed in others
            if not (placed.slot.days and placed.slot.spans)
            and not heading_status(self.table.headings[placed.column])  # a question of its own
        ]
        found, days, spans = [], *_halves(partial)
        for index in self.table.places[Column.GRID]:
            heading = heading_slot(self.table.headings[index]) or Slot()
            mark = self._mark_in(row.cells[index])
            slots = (
                (Slot(),) if mark else row.read_at(index, lambda text: self._read_cell(row, _as_clock(text)))
            )
            for slot in slots or ():
                joined = Slot(slot.days or heading.days or days, slot.spans or heading.spans or spans)
                found.append(Placed(joined, index, mark))
        uses_partial = any(placed.mark for placed in found) or not found
        return found + [placed for placed in others if placed not in partial or not uses_partial]


def _by_daylight(row: Row, placed: Placed) -> Placed:
    """`1:10-2:00` is in the afternoon, though it does not say pm."""
    for span in placed.slot.spans:
        if isinstance(span, Clock) and 60 <= span.start < DAWN:
            later = Clock(span.start + NOON, span.end + NOON if span.end and span.end < NOON else span.end)
            names = {"text": span_name(span), "names": span_name(later)}
            row.notice(_("“%(text)s” is read as %(names)s.") % names)
            spans = tuple(later if other == span else other for other in placed.slot.spans)
            placed = replace(placed, slot=Slot(placed.slot.days, spans))
    return placed


def _halves(partial: list[Placed]) -> tuple[tuple[str, ...], tuple[Span, ...]]:
    return (
        tuple(day for placed in partial for day in placed.slot.days),
        tuple(span for placed in partial for span in placed.slot.spans),
    )


def _between(start: Span, end: Span) -> Span:
    if isinstance(start, Clock) and isinstance(end, Clock) and start.start < (end.start or MINUTES_A_DAY):
        return Clock(start.start, end.start or MINUTES_A_DAY)
    if isinstance(start, Codes) and isinstance(end, Codes):
        return replace(start, last=end.last)
    raise CellError(_("The end is not a time after the start."))


def _as_clock(text: str, hours: bool = False) -> str:
    """A time cell that lost its format shows a fraction of a day. A start or an end may be a bare hour."""
    if re.fullmatch(r"0[.,]\d+", text):
        return clock(round(float(text.replace(",", ".")) * MINUTES_A_DAY))
    if both := re.fullmatch(r"([012]\d)([0-5]\d) ?- ?([012]\d)([0-5]\d)", text):
        return "{}:{}-{}:{}".format(*both.groups())
    if military := re.fullmatch(r"([012]?\d)([0-5]\d)", text) if hours else None:
        return f"{military[1]}:{military[2]}"
    return f"{text}:00" if hours and re.fullmatch(r"[7-9]|0[5-9]|1\d|2[0-3]", text) else text
