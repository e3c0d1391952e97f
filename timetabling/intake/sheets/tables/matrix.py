"""Lists with a column for each professor or class, and a tick or a number where a row is theirs."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby

from django.utils.translation import gettext as _

from timetabling.intake.sheets.cells.marks import heading_slot, is_ticked, read_mark
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.files.sheet import column_letters
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.tables.table import Record, Table

FEWEST_COLUMNS = 4
NUMBERED_PROFESSOR = re.compile(r"prof\w*\.? ?\d+")
OWNERS: dict[Column, Callable[[str], object]] = {
    Column.PROFESSOR: lambda text: (
        looks.is_surely_a_person(text) or NUMBERED_PROFESSOR.fullmatch(plain(text))
    ),
    Column.CLASS: lambda text: looks.is_plainly_a_class(text) and not re.search(r"[^\W\d]{3} \d+$", text),
}


def with_matrices_folded(table: Table) -> Table:
    """The list with one column in place of each run of such columns, naming those that are marked."""
    for span, meaning in list(_matrices(table)):
        names = {at: " ".join(table.headings[at].split()) for at in span}
        headings = list(table.headings)
        headings[span.start : span.stop] = [meaning.value, *[""] * (len(span) - 1)]
        message = _(
            "A mark in columns %(first)s to %(last)s gives its row the name in that column's heading."
        )
        ends = {"first": column_letters(span[0]), "last": column_letters(span[-1])}
        note = ("", message % ends, table.records[0].place._replace(row=table.header_row))
        records = [_folded(record, names) for record in table.records]
        table = replace(table, headings=headings, records=records, notes=[*table.notes, note])
    return table


def _matrices(table: Table) -> Iterator[tuple[range, Column]]:
    def has_marks(at: int) -> bool:
        field = table.fields[at]
        return (
            bool(field.heading)
            and looks.share(field.cells, _is_no_mark) < 0.05
            and not heading_slot(field.heading)
        )

    for are_marks, indexes in groupby(range(len(table.headings) if table.records else 0), key=has_marks):
        run = list(indexes) if are_marks else []
        for meaning, is_owner in OWNERS.items():
            own = [at for at in run if is_owner(table.headings[at])]
            is_used = 2 * sum(bool(table.fields[at].cells) for at in own) >= len(own)
            if is_used and len(own) >= FEWEST_COLUMNS and 2 * len(own) > own[-1] - own[0]:
                yield range(own[0], own[-1] + 1), meaning
                break


def _folded(record: Record, names: dict[int, str]) -> Record:
    cells, origins, first = list(record.cells), list(record.origins), min(names)
    marked = [at for at in names if is_ticked(cells[at])]
    cells[first : first + len(names)] = ["; ".join(names[at] for at in marked), *[""] * (len(names) - 1)]
    origins[first] = marked[0] if marked else first
    return record._replace(cells=cells, origins=origins)


def _is_no_mark(cell: str) -> bool:
    return not (read_mark(cell) or re.fullmatch(r"\d\d?([.,]\d+)?", cell))
