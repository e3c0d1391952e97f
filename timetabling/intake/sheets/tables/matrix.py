"""Lists with a column for each professor or class, and a tick or a number where a row is theirs."""

import re
from collections.abc import Callable
from itertools import groupby

from timetabling.intake.sheets.cells.marks import Mark, heading_slot, read_mark
from timetabling.intake.sheets.cells.words import plain, says_nothing
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.scoring import by_heading
from timetabling.intake.sheets.tables.table import Record

FEWEST_COLUMNS = 4
OWNERS: dict[Column, Callable[[str], object]] = {
    Column.PROFESSOR: lambda text: (
        looks.is_surely_a_person(text) or re.fullmatch(r"prof\w*\.? ?\d+", plain(text))
    ),
    Column.CLASS: lambda text: looks.is_plainly_a_class(text) and not by_heading(text) and len(text) < 12,
}


def fold_matrices(headings: list[str], records: list[Record]) -> None:
    """Turn each run of such columns into one, which names those whose cells are marked."""
    columns = [[record.cells[at] for record in records] for at in range(len(headings))]
    are_marks = [
        bool(heading) and looks.share(cells[:200], _is_no_mark) < 0.05 and not heading_slot(heading)
        for heading, cells in zip(headings, columns, strict=True)
    ]
    for is_marks, indexes in groupby(range(len(headings)), key=are_marks.__getitem__):
        run = list(indexes) if is_marks else []
        for meaning, is_owner in OWNERS.items():
            own = [at for at in run if is_owner(headings[at])]
            span = range(own[0], own[-1] + 1) if len(own) >= FEWEST_COLUMNS else range(0)
            if span and 2 * len(own) > len(span):
                _fold(headings, records, span, meaning)
                break


def _fold(headings: list[str], records: list[Record], span: range, meaning: Column) -> None:
    names = {at: " ".join(headings[at].split()) for at in span}
    for at, record in enumerate(records):
        marked = [index for index in span if _is_marked(record.cells[index])]
        record.cells[span.start : span.stop] = [
            "; ".join(map(names.__getitem__, marked)),
            *[""] * (len(span) - 1),
        ]
        origins = list(record.origins)
        origins[span.start] = marked[0] if marked else span.start
        records[at] = record._replace(origins=origins)
    headings[span.start : span.stop] = [meaning.value, *[""] * (len(span) - 1)]


def _is_no_mark(cell: str) -> bool:
    return not (read_mark(cell) or re.fullmatch(r"\d\d?([.,]\d+)?", cell))


def _is_marked(cell: str) -> bool:
    return not says_nothing(cell) and read_mark(cell) != Mark.NO
