"""Making the bell schedule that fits a sheet's times at the least cost, by dynamic programming.

The cost is first the starts and ends that the nearest bell misses by more than `NEAR` minutes. Then it weighs
the minutes that are missed against those by which each meeting's periods are longer or shorter than it asks.
"""

import re
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import pairwise
from statistics import mode
from typing import NamedTuple

from scheduler.catalog.bells import respelled
from scheduler.engine.week import DAYS, MINUTES_A_DAY, Period, Week
from scheduler.formats.problem_json import MOST_PERIODS
from scheduler.formats.sigaa import SHIFT_LETTERS
from timetabling.intake.sheets.bells import NEAR, minutes_off
from timetabling.intake.sheets.cells.times import Clock, Codes, Span

Meetings = Counter[tuple[Span, int | None]]  # each with its number of periods, where that is known
Clocks = dict[tuple[Clock, int | None], int]
Cut = tuple[tuple[int, int], ...]  # the start and end of each period
Ways = dict[int, tuple[int, Cut]]  # the cheapest cut and its cost, by its number of periods

LENGTHS = (50, 60, 45, 55, 40)  # of a period, in minutes, the most usual first
AFTERNOON, NIGHT = 12 * 60 + 30, 18 * 60
SHORTEST, SHORTEST_USUAL, LONGEST = 5, 30, 4 * 60
LONGEST_BREAK = 20  # within a meeting
MOST_TIMES = 120  # only the most used may become bells, which bounds the work
# The costs of a far miss, of a missed minute, and of a period's odd minute where the sheet counts periods.
FAR, MISSED, COUNTED = 10**12, 100, 33
PERIOD = 10  # what a period costs each of its meetings, so that they are not cut finer for nothing


class Wish(NamedTuple):
    """What a meeting asks of the bells."""

    start: int
    end: int
    length: int  # of its periods
    has_end: bool  # if not, the end is a guess, and cheap to miss


def fitting_week(week: Week, days: Iterable[str], meetings: Meetings) -> Week | None:
    """Bells that more of a sheet's meetings fit.

    The shifts that the sheet gives no clock times for stay as they are, and the others last about as long.
    """
    clocks = {(span, size): uses for (span, size), uses in meetings.items() if isinstance(span, Clock)}
    wanted = tuple(day for day in DAYS if day in {*week.days, *days})
    made = _periods(*clocks.items()) if _misfits(week, clocks) else []
    # The term may call the morning "Manhã", and its classes know it by that name.
    usual, known = Week(week.days, respelled(week.periods)), [period.shift for period in week.periods]
    best = Week(wanted, respelled(_completed(made, usual, meetings), known))
    is_valid = len(best.position) == len(best.periods) <= MOST_PERIODS
    if is_valid and _misfits(best, meetings) < _misfits(week, meetings):
        return best
    return Week(wanted, week.periods) if wanted != week.days else None


def _misfits(week: Week, meetings: Meetings | Clocks) -> int:
    gaps = ((minutes_off(week, span, size or 1), uses) for (span, size), uses in meetings.items())
    return sum(uses * (FAR if gap > NEAR else gap) for gap, uses in gaps)


@lru_cache(maxsize=16)  # a file is previewed again after each answer
def _periods(*meetings: tuple[tuple[Clock, int | None], int]) -> list[Period]:
    usual = _period_length(clocks := dict(meetings))
    counted = sum(uses for (span, size), uses in clocks.items() if _stated_length(span, size, usual))
    price = COUNTED if counted > 0.8 * sum(clocks.values()) else 1
    # Where meetings overlap by half a period, halves are equal, so a meeting can move and keep its length.
    choices = [_wishes(clocks, usual, part) for part in {usual, usual // 2} if part >= SHORTEST_USUAL]
    return _numbered(min(_cheapest_cut(one, price) for one in choices)[1], choices[0]) if choices[0] else []


def _stated_length(span: Clock, size: int | None, usual: int) -> int:
    """That of a meeting's periods, unless its credits seem to count something else."""
    length = (span.end - span.start) // size if span.end and size else 0
    return length if abs(length - usual) <= usual / 4 else 0


def _wishes(clocks: Clocks, usual: int, part: int) -> Counter[Wish]:
    """A meeting whose periods are not counted asks for periods of `part` minutes, if they add up to it."""
    wishes: Counter[Wish] = Counter()
    for (span, size), uses in clocks.items():
        end = span.end or span.start + usual * (span.count or size or 1)
        length = _stated_length(span, size, usual) or (usual if (end - span.start) % part else part)
        # A guess that runs past midnight, or from the day to late at night, says nothing of the bells.
        if span.start < end <= (MINUTES_A_DAY if span.end or span.start >= NIGHT else NIGHT + LONGEST):
            wishes[Wish(span.start, end, length if span.end else usual, bool(span.end))] += uses
    return wishes


def _cheapest_cut(wishes: Counter[Wish], odd_minute: int) -> tuple[int, Cut]:
    """A start's cost depends on the start before it and an end's on the end, so a state is two bells."""
    starts, ends, guesses = Counter[int](), Counter[int](), Counter[int]()
    held = [Counter[int]() for _minute in range(MINUTES_A_DAY)]  # meetings, by the length of their periods
    for wish, uses in wishes.items():
        starts[wish.start] += uses
        (ends if wish.has_end else guesses)[wish.end] += uses
        for minute in range(wish.start, wish.end):
            held[minute][wish.length] += uses
    totals = [own.total() for own in held]
    times = {time for time, _uses in (starts + ends + guesses).most_common(MOST_TIMES)}
    # Two times that are not near each other may still share a bell between them.
    times |= {at + step for at in times for step in (NEAR, -NEAR) if {at + 1.5 * step, at + 2 * step} & times}
    times |= {wish.start + wish.length for wish in wishes if not wish.has_end and wish.start in times}
    first, last = -MINUTES_A_DAY, 2 * MINUTES_A_DAY
    bells = sorted(times | {first, min(starts), max(ends + guesses), last})

    @cache
    def missed(earlier: int, later: int, are_ends: bool) -> int:
        def gaps(uses: Counter[int]) -> list[tuple[int, int]]:
            return [(min(at - earlier, later - at), n) for at, n in uses.items() if earlier < at < later]

        cost = sum(n * (gap * MISSED + (gap > NEAR) * FAR) for gap, n in gaps(ends if are_ends else starts))
        return cost + are_ends * sum(n * gap for gap, n in gaps(guesses))

    @cache
    def period_cost(start: int, end: int) -> int:
        own = held[(start + end) // 2].items()
        costs = (uses * (PERIOD + abs(end - start - length) * odd_minute) for length, uses in own)
        # Meetings that follow each other must not both be moved into it, where they would clash.
        early = range(start + 1, start + NEAR + 1)
        clashing = sum(starts[at] for at in early if any(map(ends.get, range(end - NEAR, at + 1))))
        return FAR * clashing + (sum(costs) or FAR // 2)  # a period with no meeting must not replace a break

    opened: dict[int, dict[int, Ways]] = defaultdict(lambda: defaultdict(dict))  # by a start and the last end
    closed: dict[int, dict[int, Ways]] = defaultdict(lambda: defaultdict(dict))  # by an end and its start
    closed[first][first] = {0: (0, ())}
    for at, bell in enumerate(bells[:-1]):
        for start in bells[max(at, 1) :]:
            pause = list(filter(None, totals[max(bell, 0) : start]))
            if len(pause) > LONGEST_BREAK:
                break
            for earlier, ways in closed[bell].items():
                _merge(opened[start][bell], ways, missed(earlier, start, False) + sum(pause) // 2)
        later = bells[bisect_left(bells, bell + SHORTEST) : -1]
        for end in later[: max(1, bisect_right(later, bell + LONGEST))]:
            before: Ways = {}
            for earlier, ways in opened[bell].items():
                if end - bell > NEAR or earlier == bell:  # a few minutes can only prolong a period
                    _merge(before, ways, missed(earlier, end, True))
            least = FAR**2
            for count in range(1, end - bell + 1):  # of equal periods between the two bells
                more = tuple(pairwise(bell + (end - bell) * part // count for part in range(count + 1)))
                if (price := sum(period_cost(*period) for period in more)) >= least:
                    break
                _merge(closed[end][bell], before, least := price, more)
    cuts = (way for ways in opened[last].values() for way in ways.values())
    return min(((cost + missed(cut[-1][1], last, True), cut) for cost, cut in cuts if cut), default=(0, ()))


def _merge(best: Ways, ways: Ways, price: int, more: Cut = ()) -> None:
    for count, (cost, cut) in ways.items():
        count += len(more)
        if count <= MOST_PERIODS and (count not in best or cost + price < best[count][0]):
            best[count] = cost + price, cut + more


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


def _numbered(cut: Cut, wishes: Counter[Wish]) -> list[Period]:
    periods: list[Period] = []
    for start, end in cut:
        latest = max((w.start for w in wishes if w.start <= (start + end) // 2 < w.end), default=start)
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
        if span.end and size and (length := (span.end - span.start) // size) >= SHORTEST_USUAL:
            votes[length] += 10 * uses
        elif span.end:
            votes[next((n for n in LENGTHS if (span.end - span.start) % n == 0), LENGTHS[0])] += uses
    return votes.most_common(1)[0][0] if votes else LENGTHS[0]


def _extend(periods: list[Period], code: str, closing: int = MINUTES_A_DAY) -> None:
    """Lengthen a shift up to a code such as N5, as far as the clock has room."""
    own = [period for period in periods if period.id[:1] == code[0] and period.id[1:].isdecimal()]
    while own and code[1:].isdecimal() and int(own[-1].id[1:]) < int(code[1:]):
        last, length = own[-1], max(mode(period.end - period.start for period in own), SHORTEST_USUAL)
        extra = Period(f"{code[0]}{int(last.id[1:]) + 1}", last.end, last.end + length, last.shift)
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
