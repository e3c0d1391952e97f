"""A bell schedule described by shifts: each one's start, the length of its periods, and its breaks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from scheduler.engine.week import Period
from scheduler.formats.sigaa import SHIFT_LETTERS

MOST_IN_A_SHIFT = 12


@dataclass(frozen=True)
class Shift:
    name: str  # "morning", "afternoon" or "night"
    start: int  # minutes after midnight
    length: int
    breaks: tuple[int, ...]  # the minutes between each period and the next

    def periods(self) -> Iterator[Period]:
        start = self.start
        for number, pause in enumerate((*self.breaks, 0), 1):
            yield Period(f"{SHIFT_LETTERS[self.name]}{number}", start, start + self.length, self.name)
            start += self.length + pause


def find_shifts(periods: Sequence[Period]) -> dict[str, Shift] | None:
    """The shifts that make exactly these periods, or None if the periods are too irregular for that."""
    shifts = {}
    for name in SHIFT_LETTERS:
        if own := [period for period in periods if period.shift == name][:MOST_IN_A_SHIFT]:
            breaks = tuple(later.start - earlier.end for earlier, later in pairwise(own))
            shifts[name] = Shift(name, own[0].start, own[0].end - own[0].start, breaks)
    made = [period for shift in shifts.values() for period in shift.periods()]
    return shifts if made == list(periods) else None
