"""Laying a sheet's times on a bell schedule, and making a schedule that fits them."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from django.utils.translation import gettext as _

from scheduler.display.words import listing
from scheduler.engine.week import DAYS, MINUTES_A_DAY, Period, Week, clock
from scheduler.formats.problem_json import MOST_PERIODS
from scheduler.formats.sigaa import SHIFT_LETTERS, period_codes
from timetabling.catalog.bells import shift_name
from timetabling.sheets.cells.times import Clock, Codes, Shift, Span
from timetabling.sheets.cells.words import CellError

LENGTHS = (50, 60, 45, 55, 40)  # of a period, in minutes, the most usual first
AFTERNOON, NIGHT = 12 * 60 + 30, 18 * 60


def span_name(span: Span) -> str:
    if isinstance(span, Clock):
        return clock(span.start) if span.end is None else f"{clock(span.start)}–{clock(span.end)}"
    if isinstance(span, Codes):
        return span.first if span.first == span.last else f"{span.first}–{span.last}"
    return shift_name(span.name)


@lru_cache(maxsize=4096)
def rows_of(week: Week, span: Span, length: int = 1) -> tuple[int, ...]:
    """The rows of the grid that a span takes exactly. A start with no end takes `length` periods."""
    if isinstance(span, Shift):
        rows = [row for row, period in enumerate(week.periods) if span.name in ("", period.shift)]
    elif isinstance(span, Codes):
        position = {code: week.position[name] for name, code in period_codes(week).items()} | week.position
        is_known = span.first in position and span.last in position
        rows = list(range(position[span.first], position[span.last] + 1)) if is_known else []
    else:
        rows = _rows_by_clock(week, span, length)
    if not rows:
        raise CellError(_misfit(week, span, length))
    return tuple(rows)


def _rows_by_clock(week: Week, span: Clock, length: int) -> list[int]:
    first = next((row for row, period in enumerate(week.periods) if period.start == span.start), None)
    if first is None:
        return []
    if span.end is None:
        rows = list(range(first, first + length))
        return rows if rows[-1] < len(week.periods) and len(week.stretches(rows)) == 1 else []
    last = next((row for row, period in enumerate(week.periods) if period.end == span.end), -1)
    return list(range(first, last + 1))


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


def fitting_week(week: Week, days: Iterable[str], meetings: Counter[tuple[Span, int | None]]) -> Week | None:
    """Bells that more of a sheet's meetings fit, each given with its number of periods where that is known.

    The shifts that the sheet gives no clock times for stay as they are, and the others last about as long.
    """
    clocks = Counter(
        {(span, size): uses for (span, size), uses in meetings.items() if isinstance(span, Clock)}
    )
    periods = list(week.periods)
    if _misfits(week, clocks):
        made = _cut(clocks)
        shifts = {period.shift for period in made}
        periods = made + [p for p in periods if p.shift not in shifts and not _overlaps(p, made)]
        for shift in shifts & {period.shift for period in week.periods}:
            closing = max(period.end for period in week.periods if period.shift == shift)
            _extend(periods, f"{SHIFT_LETTERS[shift]}9", closing)
    for code in sorted({span.last for span, _size in meetings if isinstance(span, Codes)}):
        _extend(periods, code)
        if re.fullmatch(r"[MTN][1-9]", code) and all(period.id != code for period in periods):
            _squeeze(periods, code[0], int(code[1]))
    wanted = {*week.days, *days}
    fitted = Week(tuple(day for day in DAYS if day in wanted), tuple(sorted(periods, key=lambda p: p.start)))
    is_better = _misfits(fitted, meetings) < _misfits(week, meetings) or fitted.days != week.days
    return fitted if is_better and len(fitted.position) == len(periods) <= MOST_PERIODS else None


def _misfits(week: Week, meetings: Iterable[tuple[Span, int | None]]) -> int:
    count = 0
    for span, size in meetings:
        try:
            rows_of(week, span, size or 1)
        except CellError:
            count += 1
    return count


def _cut(clocks: Counter[tuple[Clock, int | None]]) -> list[Period]:
    """Cut the day at every start and end, then each piece that a meeting covers into periods."""
    length = _period_length(clocks)
    starts = sorted({span.start for span, _size in clocks})
    ranges = set()
    for span, size in clocks:
        end = span.end or span.start + length * (size or 1)
        if span.end is None:  # it may end a little early, for the next to start
            end = next((start for start in starts if end - length // 2 < start < end), end)
        ranges.add((span.start, min(end, MINUTES_A_DAY)))
    periods: list[Period] = []
    for start, end in pairwise(sorted({edge for edges in ranges for edge in edges})):
        holders = [first for first, last in ranges if first <= start and end <= last]
        count = round((end - start) / length) if holders else 0
        for part in range(count):
            begins, ends = (start + (end - start) * step // count for step in (part, part + 1))
            # A meeting stays in the shift that it starts in, unless it is a whole day's.
            moment = max(*holders, begins - 4 * 60)
            shift = "morning" if moment < AFTERNOON else "afternoon" if moment < NIGHT else "night"
            number = 1 + sum(period.shift == shift for period in periods)
            periods.append(Period(f"{SHIFT_LETTERS[shift]}{number}", begins, ends, shift))
    return periods


def _period_length(clocks: Counter[tuple[Clock, int | None]]) -> int:
    votes: Counter[int] = Counter()
    for (span, size), uses in clocks.items():
        if span.end and size and (span.end - span.start) // size >= 30:
            votes[(span.end - span.start) // size] += 10 * uses
        elif span.end:
            votes[next((n for n in LENGTHS if (span.end - span.start) % n == 0), LENGTHS[0])] += uses
    return votes.most_common(1)[0][0] if votes else LENGTHS[0]


def _extend(periods: list[Period], code: str, closing: int = MINUTES_A_DAY) -> None:
    """Lengthen a shift up to a code such as N5, as far as the clock has room."""
    own = [period for period in periods if period.id[:1] == code[0] and period.id[1:].isdecimal()]
    while own and code[1:].isdecimal() and int(own[-1].id[1:]) < int(code[1:]):
        last = own[-1]
        extra = Period(f"{code[0]}{int(last.id[1:]) + 1}", last.end, 2 * last.end - last.start, last.shift)
        if extra.end > closing or _overlaps(extra, periods):
            return
        periods.append(extra)
        own.append(extra)


def _squeeze(periods: list[Period], letter: str, count: int) -> None:
    """Cut a shift that cannot grow into more and shorter periods."""
    own = [period for period in periods if re.fullmatch(rf"{letter}\d", period.id)]
    if 0 < len(own) < count:
        start, shift = own[0].start, own[0].shift
        others = [period for period in periods if period not in own]
        end = min((period.start for period in others if period.start > start), default=MINUTES_A_DAY)
        if (length := (end - start) // count // 5 * 5) >= min(LENGTHS):
            edges = pairwise(range(start, start + length * count + 1, length))
            periods[:] = others + [Period(f"{letter}{n}", a, b, shift) for n, (a, b) in enumerate(edges, 1)]


def _overlaps(period: Period, others: Iterable[Period]) -> bool:
    return any(period.start < other.end and other.start < period.end for other in others)
