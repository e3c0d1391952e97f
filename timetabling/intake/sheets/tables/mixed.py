"""Columns whose cells mostly hold two things, as `Física (Ana Roxo)` does."""

import re
from collections.abc import Callable
from functools import partial

from django.utils.translation import gettext as _

from timetabling.intake.sheets.cells.names import CLASS_WORD, is_placeholder
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.report import Doubt, Report, Topic
from timetabling.intake.sheets.tables.names import name_of
from timetabling.intake.sheets.tables.splitting import LONGEST_EXAMPLE, split_column
from timetabling.intake.sheets.tables.table import Table

# The other thing is the last part of a cell, or else its first.
FORMS = [
    re.compile(pattern, re.DOTALL)
    for pattern in (
        r"(?P<own>.+?) ?\((?P<other>(?:[^()]|\([^()]*\))+)\)",
        r"(?P<own>.+?) ?\[(?P<other>[^][]+)\]",
        r"(?P<own>.+)(?:\n| [-–—/|] )(?P<other>.+)",
        r"(?P<other>.+?)(?:\n| [-–—/|] )(?P<own>.+)",
    )
]
LOOKS: dict[Column, Callable[[str], object]] = {
    Column.TIMES: looks.is_day_and_time,
    Column.ROOM: looks.is_named_room,
    Column.CLASS: re.compile(rf"{CLASS_WORD}:? \S+", re.IGNORECASE).fullmatch,
    Column.PROFESSOR: lambda text: (
        is_placeholder(text) or (looks.is_person(text) and not looks.is_subject(text))
    ),
}
FEWEST_CELLS = 5


def split_mixed(table: Table, report: Report) -> Table:
    """The list with a column of its own for a part that looks like something that it lacks."""
    if table.parts or table.has(Column.DISCIPLINE_ID):
        return table
    for own in (Column.DISCIPLINE, Column.PROFESSOR):
        for index in set(table.places[own]) - table.pointed:
            if not (found := _second_thing(table, index)):
                continue
            form, other = found
            split = partial(_split, form, own, other)
            parts = next(filter(None, map(split, table.fields[index].cells)))
            shown = "; ".join(f"{Column(meaning).label}: “{text}”" for meaning, text in parts.items())
            topic = Topic(
                f"column-{table.letters_of(index)}-parts",
                _("The cells of column %(name)s seem to hold two things."),
                {"split": _("Split them so"), "keep": _("Keep them whole")},
                words={"name": name_of(table, index)},
            )
            if [report.ask(topic, Doubt(shown, meaning=meaning)) for meaning in parts][-1] == "split":
                return split_column(table, index, [own, other], split)
    return table


def _split(form: re.Pattern[str], own: Column, other: Column, cell: str) -> dict[str, str] | None:
    found = form.fullmatch(cell) if len(cell) <= LONGEST_EXAMPLE else None
    return {own: found["own"], other: found["other"]} if found else None


def _second_thing(table: Table, index: int) -> tuple[re.Pattern[str], Column] | None:
    cells = table.fields[index].cells
    lacking = [one for one in LOOKS if not table.has(*(TIME_COLUMNS if one == Column.TIMES else [one]))]
    for form in FORMS if len(cells) >= FEWEST_CELLS else ():
        others = [found["other"] for found in map(form.fullmatch, cells) if found]
        least = 0.1 if looks.share(others, looks.is_surely_a_person) > 0.4 else 0.5
        for meaning in lacking if len(others) > least * len(cells) else ():
            # A word such as `(Lab)` could pass for a name, but few such words make a whole column.
            is_varied = meaning != Column.PROFESSOR or len(set(others)) >= FEWEST_CELLS
            if is_varied and looks.share(others, LOOKS[meaning]) > 0.7:
                return form, meaning
    return None
