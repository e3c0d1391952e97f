"""Whether one week, a professor's or a class's, can hold some disciplines at once."""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from scheduler.engine.explain.crowding import crowded_group
from scheduler.engine.week import Week, bits

# A real week is settled in a few dozen steps. One that is still open after these counts as full.
MOST_STEPS = 1000


class Demand(NamedTuple):
    """What a discipline asks of a week. Times are masks."""

    periods: int
    allowed: int
    pinned: int = 0
    pattern: tuple[int, ...] = ()


class Fitter:
    """Searches for a way to give each demand its own times.

    1. If there are too few slots for some of the lessons, whatever their patterns, nothing fits.
    2. While a demand has a pattern, try each place for one of its meetings.
    3. While two slots would leave too short a night between them, try without the one, then the other.
    """

    def __init__(self, week: Week, too_close_to: Sequence[int] = ()) -> None:
        self.week = week
        self.too_close_to = too_close_to or [0] * len(week.times)
        self.known: dict[tuple[Demand, ...], bool] = {}
        self.steps = 0

    def fits(self, demands: Iterable[Demand]) -> bool:
        self.steps = 0
        return self._search(demands)

    def _search(self, demands: Iterable[Demand]) -> bool:
        state = tuple(sorted(demand for demand in demands if demand.periods or demand.pinned))
        if state in self.known:
            return self.known[state]
        if self.steps >= MOST_STEPS:
            return False
        self.steps += 1
        found = _has_slots(state) and self._can_arrange(state)
        if found or self.steps < MOST_STEPS:
            self.known[state] = found
        return found

    def _can_arrange(self, demands: Sequence[Demand]) -> bool:
        if patterned := [demand for demand in demands if demand.pattern]:
            tightest = min(patterned, key=lambda d: (not d.pinned, d.allowed.bit_count() - d.periods))
            others = list(demands)
            others.remove(tightest)
            return self._has_windows(patterned) and any(
                self._search(_without([*others, left], self._ruled_out_by(meeting)))
                for meeting, left in self._meetings(tightest)
            )
        offered = _union(demands)
        for late in bits(offered):
            if early := self.too_close_to[late] & offered:
                return self._search(_without(demands, 1 << late)) or self._search(_without(demands, early))
        return True

    def _ruled_out_by(self, meeting: int) -> int:
        return reduce(or_, (self.too_close_to[slot] for slot in bits(meeting)), meeting)

    def _meetings(self, demand: Demand) -> Iterator[tuple[int, Demand]]:
        """Each place for the meeting of a pinned day, or else for the longest, and what is then left."""
        if demand.pinned:
            days, lengths = [self.week.day_mask(demand.pinned)], set(demand.pattern)
        else:
            days = sorted(self.week.day_masks, key=lambda day: -(day & demand.allowed).bit_count())
            lengths = {max(demand.pattern)}
        for length in lengths:
            pattern = list(demand.pattern)
            pattern.remove(length)
            for day in days:
                left = Demand(
                    demand.periods - length, demand.allowed & ~day, demand.pinned & ~day, (*pattern,)
                )
                for meeting in self.week.windows(demand.allowed & day, length):
                    if not demand.pinned & day & ~meeting:
                        yield meeting, left

    def _has_windows(self, demands: Sequence[Demand]) -> bool:
        """A count that spares the search from trying every order of meetings that are too many."""
        lengths = [length for demand in demands for length in demand.pattern]
        for unit in set(lengths) - {1}:
            packed = 0
            for window in self.week.windows(_union(demands), unit):
                packed |= 0 if window & packed else window
            if sum(length // unit for length in lengths) > packed.bit_count() // unit:
                return False
        return True


def _union(demands: Iterable[Demand]) -> int:
    return reduce(or_, (demand.allowed for demand in demands), 0)


def _without(demands: Iterable[Demand], slots: int) -> list[Demand]:
    return [Demand(d.periods, d.allowed & ~slots, d.pinned, d.pattern) for d in demands]


def _has_slots(demands: Sequence[Demand]) -> bool:
    pinned = 0
    for demand in demands:
        if demand.pinned & (pinned | ~demand.allowed) or demand.pinned.bit_count() > demand.periods:
            return False
        pinned |= demand.pinned
    masks = {n: demand.allowed & ~pinned for n, demand in enumerate(demands)}
    return not crowded_group(masks, {n: d.periods - d.pinned.bit_count() for n, d in enumerate(demands)})
