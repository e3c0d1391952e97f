"""Clock times for FET's hours, which have only names."""

import re
from collections.abc import Collection, Sequence
from itertools import combinations, pairwise

from scheduler.engine.week import MINUTES_A_DAY, Period
from scheduler.formats.fet.language import gettext as _

CLOCK = re.compile(r"(?<!\d)([01]?\d|2[0-3])\s?[:.h]([0-5]\d)(?!\d)")
NOON = 12 * 60


def periods_for(names: Sequence[str], walks: Collection[int]) -> tuple[Period, ...]:
    """One shift, with the times in the names if they make a day, and otherwise regular ones.

    `walks` are numbers of free periods that the clock must be able to say in minutes.
    """
    if times := _named_times(names):
        periods = _periods(_without_times(names), times)
        if all(minutes_for(periods, free) is not None for free in walks):
            return periods
    return _periods(names, _regular_times(len(names)))


def minutes_for(periods: Sequence[Period], free: int) -> int | None:
    """The minutes that lie between two periods exactly when `free` periods or more do."""
    near, far = [-1], [MINUTES_A_DAY]
    for (row, earlier), (later_row, later) in combinations(enumerate(periods), 2):
        (near if later_row - row - 1 < free else far).append(later.start - earlier.end)
    return min(far) if max(near) < min(far) else None


def _periods(names: Sequence[str], times: Sequence[tuple[int, int]]) -> tuple[Period, ...]:
    return tuple(Period(name, *span, _("Whole day")) for name, span in zip(names, times, strict=True))


def _without_times(names: Sequence[str]) -> list[str]:
    """Pages show the times anyway. What is left of the names is kept if it tells them apart."""
    rests = [CLOCK.split(name)[0].strip(" -–:(") for name in names]
    return rests if all(rests) and len(set(rests)) == len(names) else [str(n + 1) for n in range(len(names))]


def _regular_times(count: int) -> list[tuple[int, int]]:
    step = 60 if count <= 15 else 30
    return [(start, start + step) for start in range(7 * 60, 7 * 60 + count * step, step)]


def _named_times(names: Sequence[str]) -> list[tuple[int, int]] | None:
    found = [[int(hours) * 60 + int(minutes) for hours, minutes in CLOCK.findall(name)] for name in names]
    if not all(found):
        return None
    starts: list[int] = []
    for first, *_rest in found:
        starts.append(first + NOON if starts and first < starts[-1] else first)  # a twelve-hour clock
    steps = [later - earlier for earlier, later in pairwise(starts)]
    if min(steps, default=5) < 5 or starts[-1] >= MINUTES_A_DAY:
        return None
    usual = max(steps, key=steps.count, default=60)
    times = []
    for start, clocks, limit in zip(starts, found, [*starts[1:], MINUTES_A_DAY], strict=True):
        length = (clocks[1] - clocks[0]) % NOON if len(clocks) > 1 else 0
        times.append((start, min(start + (length or usual), limit)))
    return times
