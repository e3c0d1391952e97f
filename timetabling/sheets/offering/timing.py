"""How many weekly periods a discipline has, and at which times, going by all of its rows."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduler.display.words import day_name, listing
from scheduler.engine.week import Time, Week
from timetabling.sheets.bells import rows_of, span_name
from timetabling.sheets.cells.marks import Mark
from timetabling.sheets.cells.times import Clock, Shift, Span
from timetabling.sheets.cells.words import CellError
from timetabling.sheets.columns import Column
from timetabling.sheets.offering.lines import Line
from timetabling.sheets.slots import Placed

LIKELY = range(1, 41)  # weekly periods: more is a term's hours in the wrong column
STORABLE = range(7 * 24 + 1)  # what our own export may hold


class Sitting(NamedTuple):
    day: str
    span: Span

    @property
    def is_open(self) -> bool:
        return isinstance(self.span, Clock) and self.span.end is None


@dataclass
class Timing:
    week: Week
    divisor: int | None
    keeps_times: bool  # if not, times serve only to count periods
    # What the sheet asked of the bells, to offer better ones.
    meetings: Counter[tuple[Span, int | None]] = field(default_factory=Counter)
    days: set[str] = field(default_factory=set)
    has_misfits: bool = False
    undivided: list[Line] = field(default_factory=list)  # total hours, and nothing to turn them into periods

    def settle(self, lines: list[Line]) -> tuple[int, frozenset[Time]] | None:
        """A discipline's weekly periods and times, or None if they are in doubt."""
        stated = {id(line): periods for line in lines if (periods := self._stated(line)) is not None}
        if any(line.row.is_flagged for line in lines):
            return None
        sittings: dict[Sitting, tuple[Line, int]] = {}
        if self.keeps_times or not stated:
            for line in lines:
                for placed in line.slots:
                    for sitting in self._sittings(line, placed, stated.get(id(line))):
                        sittings.setdefault(sitting, (line, placed.column))
        periods = self._agreed(lines, stated, sittings)
        times = self._lay(sittings, periods) if not any(line.row.is_flagged for line in lines) else set()
        if any(line.row.is_flagged for line in lines) or not self._check_count(lines, periods, times):
            return None
        return periods or len(times), frozenset(times if self.keeps_times else ())

    def _stated(self, line: Line) -> int | None:
        periods, column = line.periods, Column.PERIODS
        if periods is None and line.hours is not None and self.divisor:
            weekly, column = line.hours / self.divisor, Column.HOURS
            if weekly.denominator != 1:
                line.row.doubt(
                    column,
                    _("%(hours)s hours divided by %(divisor)s is not a whole number of weekly periods.")
                    % {"hours": f"{float(line.hours):g}", "divisor": self.divisor},
                )
                return None
            periods = int(weekly)
        if periods is not None and periods not in (STORABLE if line.id else LIKELY):
            line.row.doubt(
                column, _("A discipline has from 1 to %(most)s weekly periods.") % {"most": LIKELY[-1]}
            )
        return periods

    def _sittings(self, line: Line, placed: Placed, periods: int | None) -> Iterator[Sitting]:
        days, spans, row = placed.slot.days, placed.slot.spans, line.row
        if placed.mark in (Mark.NO, Mark.UNAVAILABLE):
            return
        if not days or not spans or any(isinstance(span, Shift) for span in spans):
            named = listing([*map(day_name, days), *filter(None, map(span_name, spans))])
            row.notice(
                _("“%(time)s” is not both a day and a time, so it places no lesson.") % {"time": named}
            )
            return
        crossed = [Sitting(day, span) for day in days for span in spans]
        # "Mon, Wed" beside "07:40-08:30, 08:30-09:20" is two lessons or four.
        could_pair = placed.is_joined and len(days) == len(spans) > 1 and isinstance(spans[0], Clock)
        if could_pair and not (periods and self._size(crossed) == periods):
            row.notice(_("Each day is paired with the time in the same position."))
            crossed = list(map(Sitting, days, spans))
        yield from crossed

    def _size(self, sittings: list[Sitting]) -> int | None:
        try:
            if not any(sitting.is_open for sitting in sittings):
                return sum(len(rows_of(self.week, sitting.span)) for sitting in sittings)
        except CellError:
            pass
        return None

    def _agreed(
        self, lines: list[Line], stated: dict[int, int], sittings: dict[Sitting, tuple[Line, int]]
    ) -> int | None:
        """Repeated rows repeat the periods, unless each is one meeting and counts only its own."""
        counted = [line for line in lines if id(line) in stated]
        if (
            len(counted) > 1
            and len({frozenset(line.professors or ()) for line in counted} - {frozenset()}) < 2
        ):
            own = [[s for s, (owner, _column) in sittings.items() if owner is line] for line in counted]
            if all(self._size(held) == stated[id(line)] for line, held in zip(counted, own, strict=True)):
                return sum(stated.values())
        for line in counted[1:]:
            if stated[id(line)] != stated[id(counted[0])]:
                line.row.doubt(
                    Column.HOURS if line.periods is None else Column.PERIODS,
                    _("Row %(row)s gives this discipline %(number)s weekly periods. Which is right?")
                    % {"row": counted[0].row.number, "number": stated[id(counted[0])]},
                )
        return stated[id(counted[0])] if counted else None

    def _lay(self, sittings: dict[Sitting, tuple[Line, int]], periods: int | None) -> set[Time]:
        """Meetings with an end take their own periods, and those with only a start share the rest."""
        times: set[Time] = set()
        starts = [sitting for sitting in sittings if sitting.is_open]
        even = periods // len(sittings) if periods and sittings and not periods % len(sittings) else None
        alike = len({_minutes(sitting.span) for sitting in sittings}) == 1
        for sitting in sittings:
            if not sitting.is_open:
                times |= self._take(sitting, even if alike else None, *sittings[sitting])
        share, rest = divmod((periods or 0) - len(times), len(starts) or 1)
        for sitting in starts:
            line, column = sittings[sitting]
            if share > 0 and not rest:
                times |= self._take(sitting, share, line, column)
            elif periods or line.hours is None:
                line.row.doubt(
                    column, _("The weekly periods do not tell how long this meeting is. Give its end too.")
                )
        return times

    def _take(self, sitting: Sitting, size: int | None, line: Line, column: int) -> set[Time]:
        self.meetings[sitting.span, size] += 1
        self.days.add(sitting.day)
        try:
            if sitting.day not in self.week.days:
                raise CellError(_("The bell schedule has no %(time)s.") % {"time": day_name(sitting.day)})
            rows = rows_of(self.week, sitting.span, (sitting.is_open and size) or 1)
        except CellError as error:
            line.row.doubt(column, str(error))
            self.has_misfits = True
            return set()
        return {Time(sitting.day, self.week.periods[row].id) for row in rows}

    def _check_count(self, lines: list[Line], periods: int | None, times: set[Time]) -> bool:
        first, numbers = lines[0], {"times": len(times), "periods": periods}
        with_hours = next((line for line in lines if line.hours is not None), None)
        if periods is None and with_hours and not times:
            self.undivided.append(with_hours)
            with_hours.row.doubt(
                Column.HOURS, _("These are a term's hours. State the divisor that makes them weekly periods.")
            )
        elif periods is None and not times:
            column = Column.PERIODS if first.row.table.has(Column.PERIODS) else Column.HOURS
            first.row.doubt(column, _("The row gives neither weekly periods, total hours nor times."))
        elif periods is None and with_hours:
            first.row.notice(_("With no divisor for the total hours, the times give the weekly periods."))
        elif periods is not None and len(times) > periods:
            first.row.doubt(
                Column.HOURS if first.periods is None else Column.PERIODS,
                _("The times take %(times)s periods, but the discipline has %(periods)s.") % numbers,
            )
        elif periods is not None and 0 < len(times) < periods:
            first.row.notice(_("The times place only %(times)s of the %(periods)s weekly periods.") % numbers)
        return not any(line.row.is_flagged for line in lines)


def _minutes(span: Span) -> int | None:
    return span.end - span.start if isinstance(span, Clock) and span.end else None
