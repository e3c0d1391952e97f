"""Laying a sheet's times on a bell schedule."""

from contextlib import suppress
from functools import lru_cache
from itertools import combinations_with_replacement

from django.utils.translation import gettext as _

from scheduler.catalog.bells import shift_name, shifts_named
from scheduler.engine.week import Week, clock
from scheduler.formats.sigaa import period_codes
from scheduler.wording.words import listing
from timetabling.intake.sheets.cells.times import Clock, Codes, Numbered, Shift, Span
from timetabling.intake.sheets.cells.words import CellError

NEAR, LOST = 10, 9999  # minutes


def span_name(span: Span) -> str:
    if isinstance(span, Clock):
        return clock(span.start) if span.end is None else f"{clock(span.start)}–{clock(span.end)}"
    if isinstance(span, Codes):
        return span.first if span.first == span.last else f"{span.first}–{span.last}"
    if isinstance(span, Numbered):
        return _("period %(number)s") % {"number": span.number}
    return shift_name(span.name)


@lru_cache(maxsize=4096)
def rows_of(week: Week, span: Span, length: int = 1) -> tuple[int, ...]:
    """The rows of the grid that a span takes exactly. A start with no end takes `length` periods."""
    if isinstance(span, Shift):
        named = shifts_named([span.name], week)
        rows = [row for row, period in enumerate(week.periods) if not span.name or period.shift in named]
    elif isinstance(span, Numbered):
        rows = list(range(len(week.periods)))[span.number - 1 : span.number]
    elif isinstance(span, Codes):
        position = {code: week.position[name] for name, code in period_codes(week).items()} | week.position
        is_known = span.first in position and span.last in position
        rows = list(range(position[span.first], position[span.last] + 1)) if is_known else []
    else:
        rows = [] if minutes_off(week, span, length) else list(nearest_rows(week, span, length))
    if not rows:
        raise CellError(_misfit(week, span, length))
    return tuple(rows)


@lru_cache(maxsize=4096)
def nearest_rows(week: Week, span: Span, length: int = 1) -> tuple[int, ...]:
    """The run of periods whose start, end and length differ least from the span's."""
    if not isinstance(span, Clock):
        return ()
    periods, start, end = dict(enumerate(week.periods)), span.start, span.end
    if end is None:
        first = min(periods, key=lambda row: abs(periods[row].start - start))
        rows = range(first, first + (span.count or length))
        return tuple(rows) if rows[-1] in periods and abs(periods[first].start - start) < 60 else ()

    def distance(run: tuple[int, int]) -> tuple[bool, int]:
        late, longer = periods[run[0]].start - start, periods[run[1]].end - end
        return max(abs(late), abs(longer)) > NEAR, abs(late) + abs(longer) + abs(longer - late)

    touched = [row for row, period in periods.items() if period.start < end and start < period.end]
    touched = touched or [row for row, p in periods.items() if p.start - NEAR < end and start < p.end + NEAR]
    first, last = min(combinations_with_replacement(touched, 2), key=distance, default=(0, -1))
    return tuple(range(first, last + 1))


def minutes_off(week: Week, span: Span, length: int = 1) -> int:
    """By how much the nearest periods miss the span's start or end, or `LOST` if it gets none."""
    if not isinstance(span, Clock):
        with suppress(CellError):
            rows_of(week, span)
            return 0
        return LOST
    if not (rows := nearest_rows(week, span, length)):
        return LOST
    start, end = week.periods[rows[0]].start, week.periods[rows[-1]].end
    leaves_shift = not (span.end or span.count) and len(week.stretches(rows)) > 1
    return max(abs(start - span.start), abs(end - (span.end or end)), int(leaves_shift))


def _misfit(week: Week, span: Span, length: int) -> str:
    words = {"time": span_name(span), "length": length}
    if not isinstance(span, Clock):
        return _("The bell schedule has no %(time)s.") % words
    if span.end is None and any(period.start == span.start for period in week.periods):
        return _("%(length)s periods from %(time)s run past the end of the shift.") % words
    nearest = sorted(week.periods, key=lambda period: abs(period.start - span.start))[:2]
    words["periods"] = listing(
        span_name(Clock(p.start, p.end)) for p in sorted(nearest, key=lambda p: p.start)
    )
    return _("%(time)s does not fit the bell schedule, whose nearest periods are %(periods)s.") % words
