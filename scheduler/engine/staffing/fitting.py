"""Whether one week, a professor's or a class's, can hold some disciplines at once."""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from scheduler.engine.explain.crowding import crowded_group
from scheduler.engine.week import Week, bits

# A real week is decided in a few dozen steps. One that is undecided after this many is taken not to fit.
MOST_STEPS = 1000


class Need(NamedTuple):
    """The lessons of a discipline that are still to be placed. `allowed` and `pinned` are masks of times."""

    periods: int
    allowed: int
    pinned: int = 0
    pattern: tuple[int, ...] = ()


class Fitter:
    """Searches for a way to give each need its own times.

    1. If there are too few slots for some of the lessons, whatever their patterns, nothing fits.
    2. While a need has a pattern, try each place for one of its meetings.
    3. While two slots would leave too short a night between them, try without the one, then the other.
    """

    def __init__(self, week: Week, too_close_to: Sequence[int] = ()) -> None:
        self.week = week
        self.too_close_to = too_close_to or [0] * len(week.times)
        self.known: dict[tuple[Need, ...], bool] = {}
        self.steps = 0

    def fits(self, needs: Iterable[Need]) -> bool:
        self.steps = 0
        return self._search(needs)

    def _search(self, needs: Iterable[Need]) -> bool:
        state = tuple(sorted(need for need in needs if need.periods or need.pinned))
        if state in self.known:
            return self.known[state]
        if self.steps >= MOST_STEPS:
            return False
        self.steps += 1
        found = _has_slots(state) and self._can_arrange(state)
        if found or self.steps < MOST_STEPS:
            self.known[state] = found
        return found

    def _can_arrange(self, needs: Sequence[Need]) -> bool:
        if patterned := [need for need in needs if need.pattern]:
            tightest = min(patterned, key=lambda d: (not d.pinned, d.allowed.bit_count() - d.periods))
            others = list(needs)
            others.remove(tightest)
            return self._has_windows(patterned) and any(
                self._search(_without([*others, left], self._ruled_out_by(meeting)))
                for meeting, left in self._meetings(tightest)
            )
        offered = allowed_times(needs)
        for late in bits(offered):
            if early := self.too_close_to[late] & offered:
                return self._search(_without(needs, 1 << late)) or self._search(_without(needs, early))
        return True

    def _ruled_out_by(self, meeting: int) -> int:
        return reduce(or_, (self.too_close_to[slot] for slot in bits(meeting)), meeting)

    def _meetings(self, need: Need) -> Iterator[tuple[int, Need]]:
        """The possible times of the next meeting (a pinned one, or the longest), each with the need left."""
        if need.pinned:
            days, lengths = [self.week.day_mask(need.pinned)], set(need.pattern)
        else:
            days = sorted(self.week.day_masks, key=lambda day: -(day & need.allowed).bit_count())
            lengths = {max(need.pattern)}
        for length in lengths:
            pattern = list(need.pattern)
            pattern.remove(length)
            for day in days:
                left = Need(need.periods - length, need.allowed & ~day, need.pinned & ~day, (*pattern,))
                for meeting in self.week.windows(need.allowed & day, length):
                    if not need.pinned & day & ~meeting:
                        yield meeting, left

    def _has_windows(self, needs: Sequence[Need]) -> bool:
        """Whether there are enough windows for the meetings. This count prunes hopeless searches early."""
        lengths = [length for need in needs for length in need.pattern]
        for unit in set(lengths) - {1}:
            packed = 0
            for window in self.week.windows(allowed_times(needs), unit):
                packed |= 0 if window & packed else window
            if sum(length // unit for length in lengths) > packed.bit_count() // unit:
                return False
        return True


def allowed_times(needs: Iterable[Need]) -> int:
    return reduce(or_, (need.allowed for need in needs), 0)


def _without(needs: Iterable[Need], slots: int) -> list[Need]:
    return [Need(d.periods, d.allowed & ~slots, d.pinned, d.pattern) for d in needs]


def _has_slots(needs: Sequence[Need]) -> bool:
    pinned = 0
    for need in needs:
        if need.pinned & (pinned | ~need.allowed) or need.pinned.bit_count() > need.periods:
            return False
        pinned |= need.pinned
    masks = {n: need.allowed & ~pinned for n, need in enumerate(needs)}
    return not crowded_group(masks, {n: d.periods - d.pinned.bit_count() for n, d in enumerate(needs)})
