"""How one table writes its days and times. A single cell may be ambiguous, but a whole column seldom is."""

import re
from contextlib import suppress
from datetime import date
from functools import cache

from django.utils.translation import gettext as _

from scheduler.engine.week import DAYS, Week
from timetabling.intake.sheets import time_topics
from timetabling.intake.sheets.bells import span_name
from timetabling.intake.sheets.cells.clocks import DAWN, after_noon, as_clock
from timetabling.intake.sheets.cells.day_letters import ENGLISH, alphabet_of, days_by_letter, with_day_names
from timetabling.intake.sheets.cells.times import Clock, Span
from timetabling.intake.sheets.cells.words import split
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.meanings.looks import spans_in
from timetabling.intake.sheets.report import Topic
from timetabling.intake.sheets.tables.rows import Row
from timetabling.intake.sheets.tables.table import Table

BARE_RANGE = re.compile(r"\b(\d\d?) ?(?:-|a|to) ?(\d\d?)\b")
NUMBER = r"\b\d\d?(?![\dA-Za-z])"
CLOCK_SIGN = re.compile(r"\d ?(?:[:.h]|[ap]\.?m)|\d{3}", re.IGNORECASE)
# In Spanish, `LMV` is usually Monday, Wednesday and Friday, although `MJ` is Tuesday and Thursday.
AMBIGUOUS_M = re.compile(r"\bL\W{0,2}M(\W{0,2}V)?\b(?!\W{0,2}[MJ]\b)|\bM\W{0,2}V\b")
DATE = re.compile(r"(20\d\d)-(\d\d)-(\d\d)|(\d\d?)[-/.](\d\d?)[-/.](20\d\d)")


class Notation:
    def __init__(self, table: Table, week: Week) -> None:
        def cells(*columns: Column) -> list[str]:
            places = [index for column in columns for index in table.places[column]]
            return [one.cells[index][:200] for one in table.records for index in places if one.cells[index]]

        days, times = cells(Column.DAY), cells(Column.TIMES, Column.START, Column.GRID)
        self.alphabet = alphabet_of(set(days), set(times))
        self.day_numbers = _day_numbers(set(days))
        times += [cell for cell in days if re.search(r"[^\W\d]{3}.* \d", cell)]
        times = list(map(cache(self.with_day_names), times))
        named = {day for cell in set(days) for day in days_by_letter(cell, self.alphabet)}
        has_wednesday = "Wed" in named or any("Wed" in cell for cell in times)
        self.doubts_m = self.alphabet.get("x") == "Wed" and not has_wednesday
        bare = [cell for cell in times if not CLOCK_SIGN.search(cell) and re.search(NUMBER, cell)]
        self.has_clocks = len(bare) < 0.3 * len(times)
        self.time_numbers = _time_numbers([] if self.has_clocks else bare)
        # As a number, 8.30 loses its zero. So 8.5 is half past only if no other decimal is used.
        self.drops_zeros = any(re.fullmatch(r"[1-9]\d?[.,][1-4]", cell) for cell in times + cells(Column.END))
        dates = (DATE.match(cell) for cell in {*days, *times, *cells(Column.DATES)})
        self.is_month_first = any(found and int(found[5] or 0) > 12 for found in dates)
        hours = {
            span.start // 60 for cell in set(times) for span in spans_in(cell) if isinstance(span, Clock)
        }
        is_twelve_hour = not hours.isdisjoint(range(1, 6)) and max(hours) < 13 and not table.is_grid
        self.dawn = 0 if week.periods[0].start < DAWN else 7 * 60 if is_twelve_hour else DAWN
        self.doubts_seven = is_twelve_hour and 6 in hours

    def with_day_names(self, text: str) -> str:
        return text if self.alphabet is ENGLISH else with_day_names(text, self.alphabet)

    def with_wednesdays(self, row: Row, index: int, text: str) -> str:
        """Where no cell has a letter of its own for Wednesday, `M` may stand for it too."""
        if self.doubts_m and AMBIGUOUS_M.search(text) and row.ask(time_topics.LETTER_M, index) == "wednesday":
            return AMBIGUOUS_M.sub(lambda days: days[0].replace("M", "X"), text)
        return text

    def days(self, row: Row, index: int, text: str) -> tuple[str, ...]:
        """The days of a cell that has only their numbers or initials."""
        numbers = split(r"[\s,;/]+|\be\b", text.removesuffix(".0"))
        if numbers and set(numbers) <= set("01234567"):
            monday = int(row.ask(self.day_numbers, index))
            return tuple(DAYS[(int(number) - monday) % 7] for number in numbers)
        return days_by_letter(self.with_wednesdays(row, index, text), self.alphabet)

    def day_of_date(self, row: Row, text: str) -> tuple[str, ...]:
        if len(dates := DATE.findall(text)) == 1:
            numbers = [int(number) for number in dates[0] if number]
            year, month, day = numbers if dates[0][0] else reversed(numbers)
            with suppress(ValueError):
                found = (
                    date(year, day, month) if self.is_month_first and dates[0][3] else date(year, month, day)
                )
                row.notice(_("A date stands for its day of the week, in every week of the term."))
                return (DAYS[found.weekday()],)
        return ()

    def counts_hours(self, row: Row, index: int) -> bool:
        """Whether a bare number is an hour of the day, and not the number of a period."""
        return not self.time_numbers or row.ask(self.time_numbers, index) == "hours"

    def with_periods(self, row: Row, index: int, text: str) -> str:
        """`3-5` is three periods, unless the numbers are hours. Beside a day, `2º` is a period too."""
        if row.own(Column.DAY) and re.fullmatch(r"[\d ,/eyaºª°-]+[ºª°]", text):
            text = re.sub("[ºª°]", "", text)
        if not BARE_RANGE.search(text) or CLOCK_SIGN.search(text) or self.counts_hours(row, index):
            return text
        return BARE_RANGE.sub(lambda ends: " ".join(map(str, range(int(ends[1]), int(ends[2]) + 1))), text)

    def moment(self, row: Row, index: int, text: str) -> str:
        """A start or an end, with a clock time in place of a number such as `0830`, `8.5` or `8`."""
        if found := re.fullmatch(r"([012]?\d)([0-5]\d)(?:00|\.0)?", text):
            return f"{found[1]}:{found[2]}"
        if found := re.fullmatch(r"([1-9]\d?)[.,]([0-5])", text):
            return f"{found[1]}:{found[2] if self.drops_zeros or found[2] == '0' else 3}0"
        return (
            f"{text}:00" if re.fullmatch(r"\d\d?", text) and self.counts_hours(row, index) else as_clock(text)
        )

    def by_daylight(self, row: Row, span: Span) -> Span:
        """`1:10-2:00` is in the afternoon, though it does not say pm."""
        if not isinstance(span, Clock):
            return span
        if self.doubts_seven and span.start // 60 == 7:
            return (
                after_noon(span) if row.ask(time_topics.SEVEN, None, span_name(span)) == "evening" else span
            )
        if not 60 <= span.start < self.dawn:
            return span
        row.tell_reading(span_name(span), span_name(after_noon(span)), kind="afternoon")
        return after_noon(span)


def _day_numbers(cells: set[str]) -> Topic:
    listed = [cell.removesuffix(".0") for cell in cells if re.fullmatch(r"[\d\W]+", cell)]
    numbers = {number for cell in listed for number in re.findall(r"\d+", cell)}
    monday = 0 if "0" in numbers else 1 if "1" in numbers else 2
    is_whole_week = numbers - {str(monday + 5)} == set(map(str, range(monday, monday + 5)))
    return time_topics.day_numbers(monday, monday == 2 or is_whole_week)


def _time_numbers(cells: list[str]) -> Topic | None:
    """The question on bare numbers, or None if they are too high to be anything but hours."""
    numbers = {int(number) for cell in cells for number in re.findall(NUMBER, cell) if cell != "0"}
    ranges = [(int(first), int(last)) for cell in cells for first, last in BARE_RANGE.findall(cell)]
    if min(numbers, default=6) > 5 or max(numbers) > 20:
        return None
    # Hours start again after noon, and leave out the early morning. Periods are counted on from the first.
    are_hours = any(last < first for first, last in ranges) or (max(numbers) > 8 and not numbers & {6, 7})
    return time_topics.time_numbers(not are_hours)
