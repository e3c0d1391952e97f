"""How the values of a table's columns go together."""

from collections import defaultdict
from collections.abc import Hashable, Iterable

from timetabling.intake.sheets.meanings.fields import Field, counts_rows
from timetabling.intake.sheets.tables.table import Table


def cells_at(table: Table, index: int) -> list[str]:
    return [record.cells[index] for record in table.records]


def varying(keys: Iterable[Hashable], values: Iterable[Hashable]) -> int:
    """How many keys go with more than one value."""
    found = defaultdict(set)
    for key, value in zip(keys, values, strict=True):
        found[key].add(value)
    return sum(len(own) > 1 for own in found.values())


def is_idle(field: Field) -> bool:
    """It only counts the rows, or says the same in all of them."""
    return counts_rows(field) or (len(field.cells) > 2 and len(set(field.cells)) == 1)
