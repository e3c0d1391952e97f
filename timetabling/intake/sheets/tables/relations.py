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


def counts_rows(field: Field) -> bool:
    """Its numbers keep rising from the first, or often go up by one."""
    numbers = [int(cell) for cell in field.cells if cell.isdecimal()]
    if len(numbers) < max(2, 0.8 * len(field.cells)) or field.distinct <= 0.3:
        return False
    steps = [after - before for before, after in pairwise(numbers)]
    is_rising = numbers[0] < 2 and 0 <= min(steps) <= max(steps) < 1000
    return is_rising or (steps.count(1) > 0.6 * len(steps) and numbers[0] < 1000)


def is_idle(field: Field) -> bool:
    """It only counts the rows, or says the same in all of them."""
    return counts_rows(field) or (len(field.cells) > 2 and len(set(field.cells)) == 1)
