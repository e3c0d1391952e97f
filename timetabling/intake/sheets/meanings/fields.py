"""A column of a list, or a part of a grid's cells, as the classifier sees it."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from timetabling.intake.sheets.cells.words import plain, says_nothing
from timetabling.intake.sheets.meanings.headings import words_in
from timetabling.intake.sheets.meanings.looks import share

MANY_CELLS = 8  # enough to judge a column by


@dataclass(frozen=True)
class Field:
    heading: str
    sample: tuple[str, ...]  # its cells in some records, which are the same records for every field
    part: str = ""  # in a grid, where in a cell it stands, such as "line2"
    noise: frozenset[str] = frozenset()  # words of its heading that say nothing of its meaning

    @cached_property
    def words(self) -> tuple[str, ...]:
        words = words_in(self.heading)
        return tuple(word for word in words if word not in self.noise) or words

    @cached_property
    def cells(self) -> list[str]:
        return [cell for cell in self.sample if not says_nothing(cell)]

    @cached_property
    def rows(self) -> frozenset[int]:
        """The positions in the sample at which it says something."""
        return frozenset(at for at, cell in enumerate(self.sample) if not says_nothing(cell))

    @property
    def fill(self) -> float:
        return len(self.cells) / max(1, len(self.sample))

    @property
    def distinct(self) -> float:
        """The share of its cells that repeat no other."""
        return len(set(self.cells)) / max(1, len(self.cells))

    @cached_property
    def is_constant(self) -> bool:
        return len(self.cells) >= MANY_CELLS and max(Counter(self.cells).values()) > 0.97 * len(self.cells)

    @property
    def variety(self) -> float:
        """1 for a column of names, and near 0 for one that repeats a few categories."""
        different, count = len(set(self.cells)), max(1, len(self.cells))
        return min(1, 8 * different / count, different / min(count, 6))


Test = Callable[[Field], float]  # how far it holds, from 0 to 1


def each(test: Callable[[str], object]) -> Test:
    return lambda field: share(field.cells, test)


def matching(pattern: str) -> Test:
    return each(lambda cell: re.fullmatch(pattern, plain(cell)))


def varied(test: Callable[[str], object]) -> Test:
    """Each different cell counts once, and a column of few different cells counts less."""
    return lambda field: share(list(set(field.cells)), test) * field.variety


def usual(test: Callable[[str], object]) -> Test:
    """It fails where most records leave the field empty."""
    return lambda field: share(field.cells, test) if field.fill > 0.3 else 0


def is_one_to_one(pairs: Iterable[tuple[Hashable, Hashable]], tolerance: float = 1.1) -> bool:
    found = set(pairs)
    return len(found) <= tolerance * min(
        len({first for first, _ in found}), len({second for _, second in found})
    )


def say_the_same(one: Field, other: Field) -> bool:
    """Each value of one goes with one value of the other, as a code does with its name."""
    return is_one_to_one((one.sample[at], other.sample[at]) for at in one.rows)


def counts_rows(field: Field) -> bool:
    """Its numbers keep rising from the first, or often go up by one."""
    numbers = [int(cell) for cell in field.cells if cell.isdecimal()]
    if len(numbers) < max(2, 0.8 * len(field.cells)) or field.distinct <= 0.3:
        return False
    steps = [after - before for before, after in pairwise(numbers)]
    is_rising = numbers[0] < 2 and 0 <= min(steps) <= max(steps) < 1000
    return is_rising or (steps.count(1) > 0.6 * len(steps) and numbers[0] < 1000)
