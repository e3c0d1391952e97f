"""How the values of a table's columns go together."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from itertools import pairwise

from timetabling.intake.sheets.meanings.fields import Field
from timetabling.intake.sheets.tables.table import Table


def cells_at(table: Table, index: int) -> list[str]:
    return [record.cells[index] for record in table.records]


def varying(keys: Iterable[Hashable], values: Iterable[Hashable]) -> int:
    """How many keys go with more than one value."""
    found = defaultdict(set)
    for key, value in zip(keys, values, strict=True):
        found[key].add(value)
    return sum(len(own) > 1 for own in found.values())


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
    if len(field.cells) < 2 or not all(cell.isdecimal() for cell in field.cells):
        return False
    steps = [int(after) - int(before) for before, after in pairwise(field.cells)]
    is_rising = int(field.cells[0]) < 2 and min(steps) >= 0 and field.distinct > 0.3
    return is_rising or (
        steps.count(1) > 0.6 * len(steps) and field.distinct > 0.3 and len(field.cells[0]) < 4
    )


def is_idle(field: Field) -> bool:
    """It only counts the rows, or says the same in all of them."""
    return counts_rows(field) or (len(field.cells) > 2 and len(set(field.cells)) == 1)
