"""Columns whose cells nearly all hold two things, as `Física (Ana Roxo)` does."""

import re

from django.utils.translation import gettext as _

from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.meanings.evidence import ENOUGH
from timetabling.intake.sheets.meanings.fields import Field
from timetabling.intake.sheets.meanings.scoring import scores_of
from timetabling.intake.sheets.report import Doubt, Report, Topic
from timetabling.intake.sheets.tables.names import name_of
from timetabling.intake.sheets.tables.splitting import split_cell, split_columns
from timetabling.intake.sheets.tables.table import Table

FORMS = ["%s (%s)", "%s [%s]", "%s\n%s", "%s - %s", "%s – %s", "%s / %s", "%s | %s"]
FEWEST_CELLS = 5


def split_mixed(table: Table, report: Report) -> Table:
    """The list with a column of its own for a part that looks like something that it lacks."""
    for index in (
        (*table.places[Column.DISCIPLINE], *table.places[Column.PROFESSOR]) if not table.parts else ()
    ):
        if (
            index in table.pointed
            or table.has(Column.DISCIPLINE_ID)
            or not (example := _example(table, index))
        ):
            continue
        parts = next(filter(None, (split_cell(cell, [example]) for cell in table.fields[index].cells)))
        shown = "; ".join(f"{Column(meaning).label}: “{text}”" for meaning, text in parts.items())
        topic = Topic(
            f"column-{table.letters_of(index)}-parts",
            _("The cells of column %(name)s seem to hold two things."),
            {"split": _("Split them so"), "keep": _("Keep them whole")},
            words={"name": name_of(table, index)},
        )
        if [report.ask(topic, Doubt(shown, meaning=meaning)) for meaning in parts][-1] == "split":
            return split_columns(table, {table.letters_of(index): [example]})
    return table


def _example(table: Table, index: int) -> str:
    """One for splitting by example, or nothing if the cells hold one thing."""
    own, cells = table.columns[index], table.fields[index].cells
    lacking = [one for one in (Column.PROFESSOR, Column.ROOM) if not table.has(one)]
    lacking += [] if table.has(*TIME_COLUMNS) else [Column.TIMES]
    for form in FORMS if len(cells) >= FEWEST_CELLS else ():
        pattern = re.compile(re.escape(form).replace("%s", "(.+?)"))
        halves = [found.groups() for found in map(pattern.fullmatch, cells) if found]
        for side in (1, 0) if len(halves) > 0.5 * len(cells) else ():
            for score in scores_of(Field("", tuple(pair[side] for pair in halves))):
                if score.points >= ENOUGH and score.meaning in lacking:
                    marks = (f"{{{own}:a b}}", f"{{{score.meaning}:a b}}")
                    return form % (marks if side else marks[::-1])
    return ""
