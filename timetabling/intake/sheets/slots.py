"""The days and times that a row gives, however they are spread over its columns."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial

from django.utils.translation import gettext as _

from scheduler.engine.week import Week
from timetabling.intake.sheets import room_topics, topics
from timetabling.intake.sheets.cells.clocks import as_clock, between, lasting, with_hours
from timetabling.intake.sheets.cells.day_letters import days_by_letter
from timetabling.intake.sheets.cells.marks import (
    Mark,
    heading_slot,
    heading_status,
    read_mark,
)
from timetabling.intake.sheets.cells.remarks import Meeting, meetings_in
from timetabling.intake.sheets.cells.rooms import read_rooms
from timetabling.intake.sheets.cells.time_words import DASHED_DAYS, DATES, SHIFT_LETTERS
from timetabling.intake.sheets.cells.times import Clock, Numbered, Slot, Span, read_slots, words_of
from timetabling.intake.sheets.cells.weeks import Weeks
from timetabling.intake.sheets.cells.words import LONGEST_NAME, CellError, plain, says_nothing, split
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.meanings.looks import is_person, share, slots_in
from timetabling.intake.sheets.notation import Notation
from timetabling.intake.sheets.report import Doubt, Topic
from timetabling.intake.sheets.tables.rows import Row
from timetabling.intake.sheets.tables.table import Table

SHIFT_INITIALS = re.compile(r"[mtvn]([-/,;+ e]*[mtvn]){0,2}", re.IGNORECASE)


@dataclass(frozen=True)
class Placed:
    slot: Slot
    column: int  # of the cell to blame if it does not fit
    mark: Mark | None = None  # the cell's answer, if it is under a day or a time
    is_joined: bool = False  # its days and its spans come from different cells
    room: str = ""
    weeks: Weeks | None = None
    professor: str = ""  # as written after the time

    def at(self, days: tuple[str, ...], spans: tuple[Span, ...]) -> "Placed":
        """With these days and spans for those that it lacks."""
        return replace(self, slot=Slot(self.slot.days or days, self.slot.spans or spans))

    def during(self, spans: Iterable[Span]) -> "Placed":
        return replace(self, slot=Slot(self.slot.days, tuple(spans)))


class SlotReader:
    def __init__(self, table: Table, week: Week, for_availability: bool = False) -> None:
        self.table, self.words, self.for_availability = table, words_of(week), for_availability
        self.notation = Notation(table, week)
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
        times = [cell for index in (*self.times, *table.places[Column.GRID]) for cell in table.samples[index]]
        self.remarks = _topic_of_remarks(
            table, [one for cell in times for one in meetings_in(with_hours(cell))]
        )

    def read(self, row: Row) -> list[Placed]:
        """A slot lacks its days or its spans only where no cell of the row gives them."""
        in_days = {
            index: row.read_at(index, partial(self._read_days, row, index)) or [] for index in self.days
        }
        found = []
        for index in self.times:
            beside = [
                placed for at in self._days_beside(index) for placed in in_days[at] if not placed.slot.spans
            ]
            days = tuple(day for placed in beside for day in placed.slot.days)
            if (
                (mark := self._mark_in(row.cells[index]))
                and row.cells[index] != "-"
                and self.for_availability
            ):
                found.append(Placed(Slot(days), index, mark))
                continue
            own = self._read_times(row, index)
            for placed in self._paired(row, index, own) or own:
                weeks = placed.weeks or next((other.weeks for other in beside if other.weeks), None)
                if not placed.slot.days:
                    placed = replace(
                        placed.at(days or self._implied_day(row, index), ()), is_joined=True, weeks=weeks
                    )
                found.append(placed)
        timed = {day for placed in found for day in placed.slot.days}
        for index, own in in_days.items():
            for placed in own:
                slot = placed.slot
                if days := tuple(day for day in slot.days if slot.spans or day not in timed):
                    found.append(replace(placed, slot=Slot(days, slot.spans or self._shift_of(row))))
                elif not slot.days:
                    row.ask(topics.unreadable(Column.DAY), index, _("The cell names no day."))
        if self.table.has(Column.GRID):
            found = self._under_headings(row, found)
        if not self.for_availability and any(map(_is_a_placeholder, found)):
            row.notice(_("A time of 00:00 is taken to mean that there is none."))
            found = [placed for placed in found if not _is_a_placeholder(placed)]
        return [one.during(self.notation.by_daylight(row, span) for span in one.slot.spans) for one in found]

    def _paired(self, row: Row, index: int, found: list[Placed]) -> list[Placed]:
        """`MW; F` beside `9-10; 13-15` gives each time its own days."""
        times = [
            placed.during([span]) for placed in found if not placed.slot.days for span in placed.slot.spans
        ]
        if len(times) < 2 or len(beside := self._days_beside(index)) != 1:
            return []
        texts = split(r"[;\n]" if re.search(r"[;\n]", row.cells[beside[0]]) else "[/|]", row.cells[beside[0]])
        groups = [
            self.notation.days(row, beside[0], text)
            or tuple(day for slot in slots_in(text) for day in slot.days)
            for text in texts
        ]
        # Single, different days may instead each have all of the times, which the weekly periods will tell.
        if len(groups) != len(times) or not all(groups) or sum(map(len, groups)) == len(set(groups)):
            return []
        return [placed.at(days, ()) for placed, days in zip(times, groups, strict=True)]

    def _implied_day(self, row: Row, index: int) -> tuple[str, ...]:
        """Where no column gives days, a title or the row's one date does."""
        if self.for_availability or self.table.has(Column.DAY, Column.GRID):
            return ()
        if Column.DAY in row.implied:
            return (row.implied[Column.DAY],)
        dates = [row.cells[index], *(row.cells[at] for at in self.table.places[Column.DATES])]
        return self.notation.day_of_date(row, " ".join(dict.fromkeys(dates)))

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
        own = row.read(Column.SHIFT, partial(self._read_cell, row, 0)) if self.for_availability else []
        return tuple(span for placed in own or () for span in placed.slot.spans)

    def _mark_in(self, text: str) -> Mark | None:
        return None if self.abbreviates_shifts and SHIFT_INITIALS.fullmatch(text) else read_mark(text)

    def _read_days(self, row: Row, index: int, text: str) -> list[Placed]:
        is_shift = self.abbreviates_shifts and SHIFT_INITIALS.fullmatch(text)
        days = () if is_shift else self.notation.days(row, index, text)
        if not (days or self.for_availability or slots_in(text)):
            days = self.notation.day_of_date(row, text)
        return [Placed(Slot(days), index)] if days else self._read_cell(row, index, text)

    def _read_cell(self, row: Row, index: int, text: str) -> list[Placed]:
        if dates := DATES.search(text):
            message = _("The dates “%(dates)s” are ignored: lessons repeat every week of the term.")
            row.notice(message % {"dates": dates[0].strip("() ")}, kind="dates")
        if self.abbreviates_shifts and SHIFT_INITIALS.fullmatch(text):
            text = " ".join(SHIFT_LETTERS[letter] for letter in re.findall("[mtvn]", text.lower()))
        if self.for_availability:
            return self._placed(row, index, Meeting(text))
        if not text[0].isdigit() and read_mark(text) and not days_by_letter(text):
            row.notice(_("“%(text)s” is not a day or a time, and is ignored.") % {"text": text}, kind="ticks")
            return []
        text = self.notation.with_day_names(self.notation.with_wednesdays(row, index, text))
        text = text if index in self.days else self.notation.with_periods(row, index, text)
        # Between two days, a dash may mean "to" in availability. A discipline meets on just those two.
        if DASHED_DAYS.search(plain(text)):
            row.notice(_("Two days with a dash between them are read as those two days only."))
            text = re.sub(r"(?<=[^\W\d]) ?[-–] ?(?=[^\W\d]{2})(?!feira)", ", ", text, flags=re.IGNORECASE)
        return [placed for meeting in meetings_in(text) for placed in self._placed(row, index, meeting)]

    def _placed(self, row: Row, index: int, meeting: Meeting) -> list[Placed]:
        said, professor = meeting.remark or meeting.room * meeting.is_guessed, ""
        if said and self.remarks:
            doubt = Doubt(f"“{said}”", row.where, meaning=self.remarks.likely)
            answer = row.report.ask(self.remarks, doubt)
            professor = said if answer == "professor" else ""
            meeting = meeting._replace(room=(meeting.room or said[:LONGEST_NAME]) * (answer == "room"))
        elif meeting.remark:
            message = _("“%(text)s”, which follows a time, is ignored.")
            row.notice(message % {"text": meeting.remark[:50]}, kind="remarks")
        found = []
        for slot in read_slots(meeting.times, self.words, bare_numbers=index not in self.days):
            placed = Placed(slot, index, room=meeting.room, weeks=meeting.weeks, professor=professor)
            clocks = [span for span in slot.spans if isinstance(span, Clock)]
            bare = [span.number for span in slot.spans if isinstance(span, Numbered) and span.is_bare]
            if bare and self.notation.has_clocks and len(meeting.times.removesuffix(".0")) == 1:
                message = _("“%(text)s” is a bare number, where the other rows have clock times.")
                raise CellError(message % {"text": meeting.times})
            if bare and not clocks and self.notation.counts_hours(row, index):
                clocks = [Clock(60 * hour) for hour in bare]
            # Beside a clock time, the number of its period or its shift adds nothing.
            found.append(placed.during(clocks) if clocks and (bare or not self.for_availability) else placed)
        return found

    def _read_times(self, row: Row, index: int) -> list[Placed]:
        is_start = index in self.ends or index in self.starts
        respelled = partial(self.notation.moment, row, index) if is_start else as_clock
        found = row.read_at(index, lambda text: self._read_cell(row, index, respelled(text))) or []
        if index in self.ends:
            return (
                row.read_at(self.ends[index], lambda text: self._with_ends(found, respelled(text))) or found
            )
        return row.read(Column.DURATION, partial(_with_duration, found)) or found

    def _with_ends(self, found: list[Placed], text: str) -> list[Placed]:
        slots = read_slots(text, self.words, bare_numbers=True)
        if not (ends := [span for slot in slots for span in slot.spans]):
            return found
        if len(ends) != sum(len(placed.slot.spans) for placed in found):
            raise CellError(_("Each end needs a start, and each start an end."))
        return [one.during(s for span in one.slot.spans for s in between(span, ends.pop(0))) for one in found]

    def _under_headings(self, row: Row, others: list[Placed]) -> list[Placed]:
        """Join each cell under a day or a time with its heading, and with the row's own day or time."""
        halves = [
            placed
            for placed in others
            if not (placed.slot.days and placed.slot.spans)
            and not heading_status(self.table.headings[placed.column])  # a question of its own
        ]
        days = tuple(day for placed in halves for day in placed.slot.days)
        spans = tuple(span for placed in halves for span in placed.slot.spans)
        found = []
        for index in self.table.places[Column.GRID]:
            text, heading = row.cells[index], heading_slot(self.table.headings[index]) or Slot()
            is_own_day = heading.days and not self.for_availability and days_by_letter(text) == heading.days
            if mark := Mark.YES if is_own_day else self._mark_in(text):
                own = [Placed(Slot(), index, mark)]
            elif spans and not self.for_availability and _is_a_room(text):
                # The row has the time, and each day its room, or a word such as "Online".
                own = [Placed(Slot(), index, Mark.YES, room=text if read_rooms(text) else "")]
            else:
                own = self._read_under(row, index, with_hours(as_clock(text)))
            found += [placed.at(heading.days or days, heading.spans or spans) for placed in own]
        uses_halves = any(placed.mark for placed in found) or not found
        return found + [placed for placed in others if placed not in halves or not uses_halves]

    def _read_under(self, row: Row, index: int, text: str) -> list[Placed]:
        return row.read_at(index, lambda _cell: self._read_cell(row, index, text)) or []


def _is_a_placeholder(placed: Placed) -> bool:
    """Registrars give a discipline with no meetings the whole day, or its first minute."""
    spans = placed.slot.spans
    return any(
        isinstance(one, Clock) and one.start == 0 and not 5 < (one.end or 0) < 23 * 60 for one in spans
    )


def _topic_of_remarks(table: Table, meetings: list[Meeting]) -> Topic | None:
    """What to ask if much text follows the times, and the table lacks rooms or professors."""
    texts = [text for one in meetings if (text := one.remark or one.room * one.is_guessed)]
    if not table.has(Column.PROFESSOR) and share(texts, is_person) > 0.8 and len(set(texts)) > 3:
        return room_topics.remarks("professor") if len(texts) > 0.3 * len(meetings) else None
    remarks = sum(bool(one.remark) for one in meetings)
    is_common = remarks > 3 and sum(bool(one.remark or one.room) for one in meetings) > 0.3 * len(meetings)
    return room_topics.remarks("room") if is_common and not table.has(Column.ROOM) else None


def _is_a_room(text: str) -> bool:
    return (
        0 < len(text) < 100
        and not slots_in(text)
        and not re.search(r"\d[:h]\d", text)
        and not says_nothing(text)
    )


def _with_duration(found: list[Placed], text: str) -> list[Placed]:
    return [placed.during(lasting(span, text) for span in placed.slot.spans) for placed in found]
