"""How many weekly periods a discipline has, and at which times, going by all of its rows."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import product

from django.utils.translation import gettext as _

from scheduler.catalog.models import Term
from scheduler.engine.room_sets import MOST_PARTS
from scheduler.engine.week import Time, Week
from scheduler.wording.words import day_in_sentence, listing
from timetabling.intake.sheets import time_topics, topics
from timetabling.intake.sheets.bells import NEAR, minutes_off, nearest_rows, rows_of, span_name
from timetabling.intake.sheets.cells.marks import Mark
from timetabling.intake.sheets.cells.rooms import TOGETHER
from timetabling.intake.sheets.cells.times import Clock, Codes, Numbered, Shift, Span
from timetabling.intake.sheets.cells.words import CellError, plain
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.offering.lines import Line
from timetabling.intake.sheets.offering.sittings import Sitting, Sittings, minutes_of, without_slivers
from timetabling.intake.sheets.report import FLAWS, SKIP, Topic
from timetabling.intake.sheets.slots import Placed

LIKELY = range(41)  # weekly periods: more is a term's hours in the wrong column
STORABLE = range(7 * 24 + 1)  # what our own export may hold
LONGEST_GUESS = 4  # periods, for a meeting whose end is not given
DIVISORS = (15, 18, 20, 17, 16)

Lessons = dict[Time, str]  # with the room, if one is named


@dataclass
class Timing:
    week: Week
    divisor: int | None
    keeps_times: bool  # if not, times serve only to count periods
    misfit: Topic  # what is asked of a time that is off the bells
    trusts_times: bool  # the bells were cut to the times, so a stated count may be of other periods
    counts: frozenset[tuple[str, int]]  # what the term has, if an earlier import cut the bells
    # What the sheet asked of the bells, to offer better ones.
    meetings: Counter[tuple[Span, int | None]] = field(default_factory=Counter)
    days: set[str] = field(default_factory=set)
    misfits: int = 0
    asks_divisor: Topic | None = None
    lists_periods: bool = False  # each start in the sheet is that of one period, and not of a whole meeting

    def survey(self, lines: list[Line]) -> None:
        """Find the likely divisor of total hours, and what a start with no end stands for."""
        both = Counter(line.hours / line.periods for line in lines if line.hours and line.periods)
        shown = [
            int(ratio)
            for ratio, uses in both.items()
            if uses > max(2, 0.8 * both.total()) and ratio in DIVISORS
        ]
        hours = {line.hours for line in lines if line.hours}
        likely = sorted(
            DIVISORS,
            key=lambda divisor: (divisor not in shown, sum(bool(total % divisor) for total in hours)),
        )
        self.asks_divisor = time_topics.divisor(likely, is_assumed=bool(shown))
        starts = {
            (line.name, day, span.start)
            for line in lines
            for placed in line.slots
            for day, span in product(placed.slot.days, placed.slot.spans)
            if isinstance(span, Clock) and not span.end
        }
        followed = sum(
            any((name, day, at + gap) in starts for gap in (45, 50, 55, 60)) for name, day, at in starts
        )
        self.lists_periods = followed > 0.2 * len(starts)

    def settle(self, lines: list[Line]) -> tuple[int, Lessons] | None:
        """A discipline's weekly periods and times, or None if they are in doubt."""
        stated = {id(line): periods for line in lines if (periods := self._stated(line)) is not None}
        if _is_flagged(lines):
            return None
        sittings: Sittings = {}
        for line in lines if self.keeps_times or not stated else ():
            for placed in line.slots:
                for sitting in self._sittings(line, placed, stated.get(id(line))):
                    first, held = sittings.setdefault(sitting, (line, placed))
                    if placed.room != held.room:
                        sittings[sitting] = first, replace(held, room=both_rooms(held.room, placed.room))
        if any(placed.room.count(TOGETHER) >= MOST_PARTS for _line, placed in sittings.values()):
            message = _("A lesson may take at most %(number)s rooms at once.") % {"number": MOST_PARTS}
            lines[0].row.doubt(Column.ROOM, message)
        sittings = without_slivers(sittings)
        periods = self._agreed(lines, stated, sittings)
        times, unplaced = self._lay(sittings, periods) if not _is_flagged(lines) else ({}, 0)
        if not _is_flagged(lines):
            # Meetings whose lengths were rounded up have been asked about, and need no second question.
            is_rounded = not self.lists_periods and all(one.is_open for one in sittings)
            stated_count = periods or (None if times else periods)
            periods, times = self._counted(lines, stated_count, times, unplaced, is_rounded)
        return None if _is_flagged(lines) else (periods or 0, times if self.keeps_times else {})

    def _stated(self, line: Line) -> int | None:
        periods, column = line.periods, Column.PERIODS
        if periods is None and line.hours is not None and (divisor := self._divisor_for(line)):
            weekly, column = line.hours / divisor, Column.HOURS
            if weekly.denominator != 1 and any(placed.slot.spans for placed in line.slots):
                return None
            if weekly.denominator != 1:
                message = _("%(hours)s hours divided by %(divisor)s is not a whole number of weekly periods.")
                line.row.ask(
                    time_topics.FRACTIONS,
                    column,
                    message % {"hours": f"{float(line.hours):g}", "divisor": divisor},
                )
            periods = max(int(weekly + Fraction(1, 2)), bool(weekly))
        if periods is not None and periods not in (STORABLE if line.id else LIKELY):
            message = _("A discipline has at most %(most)s weekly periods.") % {"most": LIKELY[-1]}
            line.row.ask(topics.unreadable(column), column, message)
            line.row.is_damaged = True
            return None
        return periods

    def _divisor_for(self, line: Line) -> int | None:
        if self.divisor or not line.hours:
            return self.divisor or 1
        spans = [span for placed in line.slots if placed.slot.days for span in placed.slot.spans]
        if spans and not any(Sitting("", span).is_open or isinstance(span, Shift) for span in spans):
            line.row.notice(_("With no divisor for the total hours, the times give the weekly periods."))
            return None
        assert self.asks_divisor
        answer = line.row.ask(
            self.asks_divisor, Column.HOURS, _("%(hours)s hours.") % {"hours": f"{float(line.hours):g}"}
        )
        return None if answer == SKIP else int(answer)

    def _sittings(self, line: Line, placed: Placed, periods: int | None) -> Iterator[Sitting]:
        days, row = placed.slot.days, line.row
        if placed.mark in (Mark.NO, Mark.UNAVAILABLE):
            return
        spans = self._in_shift(placed.slot.spans, line.shifts)
        crossed = [Sitting(day, span) for day in days for span in spans]
        is_vague = any(isinstance(span, Shift) for span in spans)
        if (
            is_vague
            and len(spans) == 1
            and crossed
            and spans[0] != Shift("")
            and periods in (None, self._size(crossed))
        ):
            yield from crossed if row.ask(time_topics.WHOLE_SHIFT) == "shift" else ()
            return
        if is_vague or not crossed:
            named = listing([*map(day_in_sentence, days), *filter(None, map(span_name, placed.slot.spans))])
            message = _("“%(time)s” is not both a day and a time, so it places no lesson.")
            is_timed = bool(spans) and not is_vague
            if (is_timed or (days and periods is None)) and not row.is_damaged:
                row.ask(time_topics.HALF_TIMES, placed.column, message % {"time": named})
            else:
                row.notice(message % {"time": named}, kind="half times")
            return
        # "Mon, Wed" beside "07:40-08:30, 08:30-09:20" is two lessons or four.
        could_pair = placed.is_joined and len(days) == len(spans) > 1 and isinstance(spans[0], Clock)
        if could_pair and not (periods and self._size(crossed) == periods):
            row.notice(_("Each day is paired with the time in the same position."))
            crossed = list(map(Sitting, days, spans))
        yield from crossed

    def _in_shift(self, spans: tuple[Span, ...], shifts: tuple[str, ...]) -> tuple[Span, ...]:
        """A day alone is in the row's shift, and so is a numbered period."""
        if not spans or not shifts:
            return spans or tuple(map(Shift, shifts))
        ids = [period.id for period in self.week.periods if period.shift in shifts]
        return tuple(
            Codes(ids[span.number - 1], ids[span.number - 1])
            if isinstance(span, Numbered) and 0 < span.number <= len(ids)
            else span
            for span in spans
        )

    def _size(self, sittings: list[Sitting]) -> int | None:
        try:
            if not any(sitting.is_open for sitting in sittings):
                return sum(len(rows_of(self.week, sitting.span)) for sitting in sittings)
        except CellError:
            pass
        return None

    def _agreed(self, lines: list[Line], stated: dict[int, int], sittings: Sittings) -> int | None:
        """Repeated rows repeat the periods, unless each is one meeting and counts only its own."""
        counted = [line for line in lines if id(line) in stated]
        if (
            len(counted) > 1
            and len({frozenset(line.professors or ()) for line in counted} - {frozenset()}) < 2
        ):
            own = [[s for s, (owner, _placed) in sittings.items() if owner is line] for line in counted]
            if all(self._size(held) == stated[id(line)] for line, held in zip(counted, own, strict=True)):
                return sum(stated.values())
        if len(set(stated.values())) > 1 and sittings and not any(sitting.is_open for sitting in sittings):
            counted[1].row.notice(_("Its rows give different weekly periods, so the times give the count."))
            return None
        total, answer = sum(stated.values()), ""
        # Professors may each count their own share, of which only the sum divides among the meetings.
        if (
            len(set(stated.values())) > 1
            and sittings
            and max(stated.values()) % len(sittings) > 0 == total % len(sittings)
        ):
            return total
        for line in counted[1:]:
            if stated[id(line)] != stated[id(counted[0])]:
                words = {"row": counted[0].row.where.cell, "number": stated[id(counted[0])]}
                message = _("Row %(row)s gives this discipline %(number)s weekly periods. Which is right?")
                column = Column.HOURS if line.periods is None else Column.PERIODS
                answer = line.row.ask(time_topics.COUNTS, column, message % words)
        return total if answer == "sum" else max(stated.values(), default=None)

    def _lay(self, sittings: Sittings, periods: int | None) -> tuple[Lessons, int]:
        """Meetings with an end take their own periods, and those with only a start share the rest.

        Also returns how many periods were left out for want of bells.
        """
        starts = [sitting for sitting in sittings if sitting.is_open]
        even = periods // len(sittings) if periods and sittings and not periods % len(sittings) else None
        alike = len({minutes_of(sitting.span) for sitting in sittings}) == 1
        sizes = {sitting: even if alike else None for sitting in sittings if not sitting.is_open}
        taken = [self._take(sitting, size, *sittings[sitting]) for sitting, size in sizes.items()]
        share, rest = divmod((periods or 0) - sum(len(own) + lost for own, lost in taken), len(starts) or 1)
        for sitting in starts:
            line, placed = sittings[sitting]
            if periods and (self.lists_periods or (share > 0 and not rest)):
                taken.append(self._take(sitting, share if share > 0 and not rest else 1, line, placed))
                continue
            message = _("The weekly periods do not tell how long this meeting is. Give its end too.")
            topic = time_topics.no_end(self.lists_periods) if periods is None else time_topics.UNEVEN
            topic = replace(topic, group=FLAWS) if line.row.table.has(Column.END) else topic
            answer = line.row.ask(topic, placed.column, message)
            if answer == "round":
                answer = str(min(max(1, share + bool(rest)), LONGEST_GUESS) if periods else 2)
            if answer.isdecimal():
                taken.append(self._take(sitting, int(answer), line, placed))
        return {time: room for own, _lost in taken for time, room in own.items()}, sum(
            lost for _own, lost in taken
        )

    def _take(self, sitting: Sitting, size: int | None, line: Line, placed: Placed) -> tuple[Lessons, int]:
        self.meetings[sitting.span, size] += 1
        self.days.add(sitting.day)
        length = (isinstance(sitting.span, Clock) and sitting.span.count) or (sitting.is_open and size) or 1
        try:
            if sitting.day not in self.week.days:
                raise CellError(
                    _("The bell schedule has no %(time)s.") % {"time": day_in_sentence(sitting.day)}
                )
            rows = rows_of(self.week, sitting.span, length)
        except CellError as error:
            self.misfits += 1
            rows = nearest_rows(self.week, sitting.span, length)
            is_placed = bool(rows) and sitting.day in self.week.days
            if self.trusts_times and is_placed and minutes_off(self.week, sitting.span, length) <= NEAR:
                line.row.notice(_("Its times are moved by a few minutes, to fit the bells."))
            elif line.row.ask(self.misfit, placed.column, str(error)) != "nearest" or not is_placed:
                usual = self.week.periods[rows[0] if rows else 0]
                return {}, max(
                    len(rows), length, (minutes_of(sitting.span) or 0) // (usual.end - usual.start)
                )
        return {Time(sitting.day, self.week.periods[row].id): placed.room for row in rows}, 0

    def _counted(
        self, lines: list[Line], periods: int | None, times: Lessons, unplaced: int, is_rounded: bool
    ) -> tuple[int, Lessons]:
        first, taken, numbers = lines[0], len(times) + unplaced, {"times": len(times), "periods": periods}
        # A count that an earlier import took from the times stands while the times still give it.
        trusts_times = self.trusts_times or (_bare_name(first.name), taken) in self.counts
        if periods is None and not taken and first.row.is_damaged:
            first.row.notice(_("It takes no time, since neither its weekly periods nor its times are known."))
        elif periods is None and not taken:
            # Among times, a thesis has none. Anywhere else, something was more likely missed.
            is_timed = first.row.table.has(*TIME_COLUMNS) and not (first.row.table.is_grid or first.slots)
            message = "" if is_timed else _("The row gives neither weekly periods, total hours nor times.")
            column = Column.PERIODS if first.row.table.has(Column.PERIODS) else Column.HOURS
            first.row.ask(time_topics.no_time(is_timed), None if is_timed else column, message)
        elif periods and times and (len(times) > periods or (trusts_times and taken < periods)):
            message = _("The times take %(times)s periods, but the discipline has %(periods)s.") % numbers
            column = Column.HOURS if first.periods is None else Column.PERIODS
            answer = first.row.ask(time_topics.miscount(trusts_times or is_rounded), column, message)
            return (taken, times) if answer == "times" else (periods, {})
        elif periods is not None and 0 < len(times) < periods:
            message = _("The times place only %(times)s of the %(periods)s weekly periods.")
            first.row.notice(message % numbers, kind="partly placed")
        return taken if periods is None else periods, times


def stored_counts(term: Term) -> frozenset[tuple[str, int]]:
    """The weekly periods of the term's disciplines, under each name that a row may give them."""
    stored = term.disciplines.values_list("name", "periods")
    return frozenset((_bare_name(part), periods) for name, periods in stored for part in name.split(" / "))


def _bare_name(name: str) -> str:
    return plain(re.split(r" \(| / ", name)[0])


def both_rooms(one: str, other: str) -> str:
    """One lesson that is booked in two rooms takes both."""
    return TOGETHER.join(dict.fromkeys(filter(None, [*one.split(TOGETHER), *other.split(TOGETHER)])))


def _is_flagged(lines: list[Line]) -> bool:
    return any(line.row.is_flagged for line in lines)
