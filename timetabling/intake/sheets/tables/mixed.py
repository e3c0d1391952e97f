"""Columns whose cells mostly hold two things, as `Física (Ana Roxo)` does."""

import re
from collections.abc import Callable
from functools import partial

from django.utils.translation import gettext as _

from timetabling.intake.sheets.cells.names import CLASS_WORD, is_placeholder
from timetabling.intake.sheets.choices import Choices
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.report import Doubt, Report, Topic
from timetabling.intake.sheets.tables.names import name_of
from timetabling.intake.sheets.tables.relations import cells_at
from timetabling.intake.sheets.tables.splitting import LONGEST_EXAMPLE, split_column
from timetabling.intake.sheets.tables.table import Table

# The other thing is the last part of a cell, all that follows a short label, or the first part.
FORMS = [
    re.compile(pattern, re.DOTALL)
    for pattern in (
        r"(?P<own>.+?) ?\((?P<other>(?:[^()]|\([^()]*\))+)\)",
        r"(?P<own>.+?) ?\[(?P<other>[^][]+)\]",
        r"(?P<own>\w{1,4}) ?[-–:] ?(?P<other>.+)",
        r"(?P<own>.+)(?:\n| [-–—/|] )(?P<other>.+)",
        looks.TITLE_AFTER_CODE.pattern,
        r"(?P<other>.+?)(?:\n| [-–—/|] |: )(?P<own>.+)",
    )
]
LOOKS: dict[Column, Callable[[str], object]] = {
    Column.TIMES: looks.is_day_and_time,
    Column.ROOM: looks.is_named_room,
    Column.CLASS: re.compile(rf"{CLASS_WORD}:? \S+", re.IGNORECASE).fullmatch,
    Column.CODE: lambda text: looks.is_long_code(text) and re.search("[A-Z]|\\d{4}", text),
    Column.PROFESSOR: lambda text: (
        is_placeholder(text) or (looks.is_person(text) and not looks.is_subject(text))
    ),
}
FEWEST_CELLS = 5


def split_mixed(table: Table, choices: Choices, report: Report) -> Table:
    """The list with a column of its own for each part that looks like something that it lacks."""
    if table.parts or table.has(Column.DISCIPLINE_ID):
        return table
    for index in set(table.places[Column.DISCIPLINE]) - table.pointed:
        _drop_endings(table, index, report)
    for own in (Column.DISCIPLINE, Column.PROFESSOR, Column.CLASS):
        for index in table.places[own]:
            is_chosen = choices.columns.keys() & {table.keys[index], table.letters_of(index)}
            if is_chosen or not (found := _second_thing(table, index, own)):
                continue
            form, other = found
            split = partial(_split, form, own, other)
            parts = max(filter(None, map(split, table.fields[index].cells)), key=len)
            shown = "; ".join(f"{Column(meaning).label}: “{text}”" for meaning, text in parts.items())
            topic = Topic(
                f"column-{table.letters_of(index)}-parts",
                _("The cells of column %(name)s seem to hold two things."),
                {"split": _("Split them so"), "keep": _("Keep them whole")},
                is_assumed=other == Column.CODE,
                words={"name": name_of(table, index)},
            )
            if [report.ask(topic, Doubt(shown, meaning=meaning)) for meaning in parts][-1] == "split":
                return split_column(table, index, [*map(Column, parts)], split)
    return table


def _drop_endings(table: Table, index: int, report: Report) -> None:
    """A system may end every name with the same words, or with figures, as in `Física - Técnico [67 h]`."""
    while len(names := set(cells_at(table, index)) - {""}) >= FEWEST_CELLS:
        ends = {
            name: end
            for name in names
            if (end := re.fullmatch(r"(.+) (\[[^][]*\]|\([^()]*\)|- [^-]+)", name))
        }
        texts = [end[2] for end in ends.values()]
        is_idle = len(set(texts)) == 1 and len(ends) == len(names)
        is_idle = is_idle or looks.share(texts, re.compile(r"\[.*(\d+ | \d+\])").match) > 0.9
        if len(ends) < 0.9 * len(names) or not is_idle:
            return
        report.notice(
            _("Every name ends in something like “%(text)s”, which is left out.") % {"text": min(texts)}
        )
        for record in table.records:
            if end := ends.get(record.cells[index]):
                record.cells[index] = end[1].rstrip(" -")


def _split(form: re.Pattern[str], own: Column, other: Column, cell: str) -> dict[str, str] | None:
    found = form.fullmatch(cell) if len(cell) <= LONGEST_EXAMPLE else None
    if not found:
        return None
    label = found.groupdict().get("section")
    return {own: found["own"], other: found["other"]} | ({Column.SECTION: label} if label else {})


def _second_thing(table: Table, index: int, own: Column) -> tuple[re.Pattern[str], Column] | None:
    cells = table.fields[index].cells
    lacking = [one for one in LOOKS if not table.has(*(TIME_COLUMNS if one == Column.TIMES else [one]))]
    lacking = [one for one in lacking if one != Column.CODE or own == Column.DISCIPLINE]
    for form in FORMS if len(cells) >= FEWEST_CELLS else ():
        others = [found["other"] for found in map(form.fullmatch, cells) if found]
        least = 0.1 if looks.share(others, looks.is_surely_a_person) > 0.4 else 0.5
        for meaning in lacking if len(others) > least * len(cells) else ():
            # A word such as `(Lab)` could pass for a name, but few such words make a whole column.
            is_varied = meaning != Column.PROFESSOR or len(set(others)) >= FEWEST_CELLS
            if is_varied and looks.share(others, LOOKS[meaning]) > 0.7:
                return form, meaning
    return None
