"""Holding disciplines that have no pattern to one, for a while.

A lone period is quick to make and slow to mend in a full week, since many meetings must then move at once.
"""

from collections.abc import Sequence

import numpy as np

from scheduler.engine.search.kernel.layout import Array, State
from scheduler.engine.search.timetables import take_out


def _shapes(state: State, numbers: Array) -> tuple[Array, Array, Array]:
    """Of some disciplines: which may be lent a pattern, which meet once a day at most, and for how long."""
    records, taken = state.disciplines, state.owners["taken"][numbers]
    may = (
        records["cohesive"][numbers]
        & ~records["patterned"][numbers]
        & (records["next_tied"][numbers] == numbers)
    )
    meetings = np.bitwise_count(taken & ~(taken >> 1 & int(state.grid["joined"][0])))
    return may, (meetings < 2).all(axis=1), np.sort(np.bitwise_count(taken))[:, ::-1]


def lend_patterns(state: State, patterns: Sequence[tuple[int, ...] | None]) -> Array:
    """Lend these, taking out the disciplines that stand otherwise. Returns which have been lent one."""
    records = state.disciplines
    lent, is_plain, lengths = _shapes(state, np.arange(len(records)))
    lent &= np.array([pattern is not None for pattern in patterns], bool)
    for number in np.flatnonzero(lent).tolist():
        pattern = sorted(patterns[number] or (), reverse=True)
        records["pattern"][number, : len(pattern)] = pattern
    take_out(state, lent & ~(is_plain & (lengths == records["pattern"]).all(axis=1)))
    records["patterned"] |= lent
    return lent


def hold_meetings(state: State, disciplines: list[int], sound: Array) -> Array:
    """Lend those that are whole and `sound` the patterns that they have. Returns their numbers."""
    records, numbers = state.disciplines, np.array(disciplines, int)
    may, is_plain, lengths = _shapes(state, numbers)
    chosen = may & is_plain & sound & (records["missing"][numbers] == 0)
    records["pattern"][numbers[chosen]], records["patterned"][numbers[chosen]] = lengths[chosen], True
    return numbers[chosen]
