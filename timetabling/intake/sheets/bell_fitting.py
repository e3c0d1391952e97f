"""Making a bell schedule that fits a sheet's times."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise
from math import gcd

from scheduler.catalog.bells import respelled
from scheduler.engine.week import DAYS, MINUTES_A_DAY, Period, Week
from scheduler.formats.problem_json import MOST_PERIODS
from scheduler.formats.sigaa import SHIFT_LETTERS
from timetabling.intake.sheets.bells import NEAR, is_near, rows_of
from timetabling.intake.sheets.cells.times import Clock, Codes, Span
from timetabling.intake.sheets.cells.words import CellError

Meetings = Counter[tuple[Span, int | None]]  # each with its number of periods, where that is known
Clocks = Counter[tuple[Clock, int | None]]
Range = tuple[int, int]

LENGTHS = (50, 60, 45, 55, 40)  # of a period, in minutes, the most usual first
AFTERNOON, NIGHT = 12 * 60 + 30, 18 * 60
SHORTEST_EQUAL_PERIOD = 25


def fitting_week(week: Week, days: Iterable[str], meetings: Meetings) -> Week | None:
    """Bells that more of a sheet's meetings fit.

    The shifts that the sheet gives no clock times for stay as they are, and the others last about as long.
    """
    clocks = Counter(
        {(span, size): uses for (span, size), uses in meetings.items() if isinstance(span, Clock)}
    )
    wanted = tuple(day for day in DAYS if day in {*week.days, *days})
    best = _best_week(week, wanted, clocks, meetings)
    # A meeting with no end that misses even these bells must not leave its periods among them.
    kept = Counter(
        {key: uses for key, uses in clocks.items() if key[0].end or not _misfits(best, Counter([key]))}
    )
    if kept and kept != clocks:
        best = min(_best_week(week, wanted, kept, meetings), best, key=lambda one: _misfits(one, meetings))
    return best if _misfits(best, meetings) < _misfits(week, meetings) or best.days != week.days else None


def _best_week(week: Week, days: tuple[str, ...], clocks: Clocks, meetings: Meetings) -> Week:
    cuts = _cuts(clocks) if _misfits(week, clocks) else [[]]
    # The term may call the morning "Manhã", and its classes know it by that name.
    usual, known = Week(week.days, respelled(week.periods)), [period.shift for period in week.periods]
    weeks = [Week(days, respelled(_completed(_numbered(cut), usual, meetings), known)) for cut in cuts]
    weeks = [one for one in weeks if len(one.position) == len(one.periods) <= MOST_PERIODS]
    return min(weeks, key=lambda one: _misfits(one, meetings), default=week)


def _completed(made: list[Period], week: Week, meetings: Meetings) -> tuple[Period, ...]:
    """With the term's other shifts, and the periods that codes such as N5 ask for, where there is room."""
    shifts = {period.shift for period in made}
    periods = made + [p for p in week.periods if p.shift not in shifts and not _overlaps(p, made)]
    for shift in dict.fromkeys(period.shift for period in week.periods if period.shift in shifts):
        closing = max(period.end for period in week.periods if period.shift == shift)
        _extend(periods, f"{SHIFT_LETTERS[shift]}9", closing)
    del periods[max(len(made), MOST_PERIODS) :]
    for code in sorted({span.last for span, _size in meetings if isinstance(span, Codes)}):
        _extend(periods, code)
        if re.fullmatch(r"[MTN][1-9]", code) and all(period.id != code for period in periods):
            _squeeze(periods, code[0], int(code[1]))
    return tuple(sorted(periods, key=lambda period: period.start))


def _misfits(week: Week, meetings: Meetings | Clocks) -> int:
    """A meeting that the bells miss by far counts as much as a hundred that they nearly fit."""
    count = 0
    for (span, size), uses in meetings.items():
        try:
            rows_of(week, span, size or 1)
        except CellError:
            count += uses if is_near(week, span, size or 1) else 100 * uses
    return count


def _cuts(clocks: Clocks) -> Iterator[list[tuple[Range, int]]]:
    """Ways to cut the day into periods, the most natural first. Each has the start of its latest meeting."""
    length = _period_length(clocks)
    if not (ranges := _ranges(clocks, length)):
        yield []
        return
    # Equal periods let a meeting be moved without changing its length.
    stretches = [
        (own, gcd(*(edge - own[0][0] for edges in own for edge in edges))) for own in _stretches(ranges)
    ]
    step = gcd(*(step for own, step in stretches if _is_uneven(own, length)))
    if step >= SHORTEST_EQUAL_PERIOD:
        yield [period for own, most in stretches for period in _cut(own, length if most % step else step)]
    yield _cut(ranges, length)
    # Every start and end is a bell. If that makes too many, periods get longer and close bells become one.
    for (span, _size), uses in clocks.items():
        if not span.end and all(start != span.start for start, _end in ranges):
            ranges[span.start, min(span.start + length, MINUTES_A_DAY)] += uses
    for size in (length, 2 * length, MINUTES_A_DAY):
        yield _within_limit(ranges, size)


def _stretches(ranges: Iterable[Range]) -> list[list[Range]]:
    """The meetings of each part of the day that no break divides."""
    found: list[list[Range]] = []
    for start, end in sorted(ranges):
        if not found or start > max(closing for _opening, closing in found[-1]):
            found.append([])
        found[-1].append((start, end))
    return found


def _is_uneven(ranges: list[Range], length: int) -> bool:
    return any(abs(end - start - length) > length / 5 for (start, end), _latest in _cut(ranges, length, True))


def _within_limit(ranges: Counter[Range], length: int) -> list[tuple[Range, int]]:
    """Drop the bells whose meetings have to move least, until a day has few enough periods."""
    uses: Counter[int] = Counter()
    for (start, end), count in ranges.items():
        uses.update({start: count, end: count})
    held = {edge: [edge] for edge, _count in uses.most_common(200)}  # the times that each bell stands for

    def cost(move: Range) -> int:
        return sum(
            uses[at] * (gap if (gap := abs(at - move[1])) <= NEAR else 100 + gap) for at in held[move[0]]
        )

    while True:
        if len(held) <= 2 * MOST_PERIODS:
            bell = {edge: kept for kept, edges in held.items() for edge in edges}
            moved = {(bell[start], bell[end]) for start, end in ranges if start in bell and end in bell}
            moved = {(start, end) for start, end in moved if start < end}
            if len(cut := _cut(moved, length, keeps_edges=True)) <= MOST_PERIODS:
                return cut
        dropped, kept = min(
            (move for pair in pairwise(sorted(held)) for move in (pair, pair[::-1])), key=cost
        )
        held[kept] += held.pop(dropped)


def _ranges(clocks: Clocks, length: int) -> Counter[Range]:
    """A meeting with no end is so many periods, each of which gives way to the next usual start.

    One that would run past midnight has been given a wrong start or length, and says nothing of the bells.
    """
    uses: Counter[int] = Counter()
    for (span, _size), count in clocks.items():
        uses[span.start] += count
    starts: list[int] = []
    for start, _count in uses.most_common():
        starts += [start] if all(abs(start - other) > 0.6 * length for other in starts) else []
    ranges: Counter[Range] = Counter()
    for (span, size), count in clocks.items():
        if span.end:
            ranges[span.start, span.end] += count
        elif span.start in starts:
            own = list(_periods_from(span.start, span.count or size or 1, length, starts))
            for edges in own if own[-1][1] <= MINUTES_A_DAY else ():
                ranges[edges] += count
    return ranges


def _periods_from(begins: int, count: int, length: int, starts: list[int]) -> Iterator[Range]:
    for _period in range(count):
        begins = min((start for start in starts if begins <= start <= begins + 0.6 * length), default=begins)
        end = min([begins + length, *(start for start in starts if start > begins)])
        yield begins, end
        begins = end


def _cut(ranges: Iterable[Range], length: int, keeps_edges: bool = False) -> list[tuple[Range, int]]:
    """Cut the day at every start and end, then each piece that a meeting covers into periods."""
    ranges = list(ranges)
    starts, ends = {start for start, _end in ranges}, {end for _start, end in ranges}
    found = []
    for start, end in pairwise(sorted(starts | ends)):
        holders = [first for first, last in ranges if first <= start and end <= last]
        count = round((end - start) / length) if holders else 0
        if keeps_edges and (start in starts or end in ends):
            count = count or 1
        for part in range(count):
            begins, closes = (start + (end - start) * step // count for step in (part, part + 1))
            found.append(((begins, closes), max(holders)))
    return found


def _numbered(cut: list[tuple[Range, int]]) -> list[Period]:
    periods: list[Period] = []
    for (start, end), latest in cut:
        # A meeting stays in the shift that it starts in, unless it is a whole day's.
        moment = max(latest, start - 4 * 60)
        shift = "morning" if moment < AFTERNOON else "afternoon" if moment < NIGHT else "night"
        shift = max(shift, periods[-1].shift if periods else shift, key=list(SHIFT_LETTERS).index)
        number = 1 + sum(period.shift == shift for period in periods)
        periods.append(Period(f"{SHIFT_LETTERS[shift]}{number}", start, end, shift))
    return periods


def _period_length(clocks: Clocks) -> int:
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
