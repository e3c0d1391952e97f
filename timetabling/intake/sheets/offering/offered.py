"""Leaving out the rows that are cancelled, that are no lessons, or that are of another term."""

import re
from collections import Counter

from django.utils.translation import gettext as _

from timetabling.intake.sheets import topics
from timetabling.intake.sheets.cells.words import plain, says_nothing
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.grids.lessons import is_no_lesson
from timetabling.intake.sheets.offering.reserved import is_reserved
from timetabling.intake.sheets.report import Doubt, Report
from timetabling.intake.sheets.tables.rows import Row

CALLED_OFF = re.compile(
    r"(turma |disciplina )?(cancelad|suspens|excluid|na?o (sera )?(ofertad|oferecid))[ao]( [-(].*)?"
    r"|cancel(l?ed)?( section| [-(].*)?|not (offered|running)"
)
EXAM = re.compile(
    r"(final |midterm )?(exam|examination|examen|exame)( final)?|midterm|final|parcial"
    r"|(prueba|prova)( final| \d)?"
)
OFFERED = re.compile(r"(sera |is )?(ofertad[ao]|oferecid[ao]|ofertar?|offered|running|ac?tiv[aeo])")
YES, NO = {"sim", "si", "s", "yes", "y", "true", "x", "1"}, {"nao", "no", "n", "false", "0"}


def offered_in_term(rows: list[Row], report: Report, term: str) -> list[Row]:
    return _of_one_term([row for row in rows if _is_offered(row)], report, term)


def _is_offered(row: Row) -> bool:
    """Not if a cell of any column says `Cancelada`, nor if it is a break, or a line of a form left unused."""
    name = row.text(Column.DISCIPLINE) or row.text(Column.CODE)
    if mark := _called_off(row):
        row.notice(_("Left out, since it is marked “%(text)s”.") % {"text": mark})
        row.report.forget(row.where)
    elif row.own(Column.DISCIPLINE_ID) or is_reserved(row) or not is_no_lesson(name[:200]):
        return True
    elif (
        not name
        and not row.table.is_grid
        and any(re.search("[1-9]", row.own(column)) for column in (Column.PERIODS, Column.HOURS))
    ):
        return True  # to be asked about
    elif row.table.is_grid or not any(map(row.own, TIME_COLUMNS)):  # free periods have their question
        row.notice(_("Left out, since it names no discipline."))
    return False


def _called_off(row: Row) -> str:
    """The cell that says so, by itself or by a yes or no under its heading."""
    for cell, field, column in zip(row.cells, row.table.fields, row.table.columns, strict=False):
        word = plain(cell) if len(cell) < 40 else ""
        # A column of kinds of meeting has few values, and exams are the exception among them.
        is_an_exam = (
            not column
            and EXAM.fullmatch(word)
            and field.fill > 0.8
            and field.sample.count(cell) < len(field.sample) / 2
        )
        if CALLED_OFF.fullmatch(word) or (is_an_exam and "needless" not in field.words):
            return cell
        if (word in NO and OFFERED.fullmatch(plain(field.heading).strip("?"))) or (
            word in YES and CALLED_OFF.fullmatch(plain(field.heading).strip("?"))
        ):
            return f"{field.heading}: {cell}"
    return ""


def _of_one_term(rows: list[Row], report: Report, term: str) -> list[Row]:
    spellings: dict[str, str] = {}
    terms = {
        row.where: spellings.setdefault(re.sub(r"\W", "", plain(name)), name[:100])
        for row in rows
        if not says_nothing(name := row.text(Column.TERM))
    }
    counts = Counter(terms.values())
    if len(counts) < 2:
        return rows
    same = [name for key, name in spellings.items() if key == re.sub(r"\W", "", plain(term))]
    names = list(dict.fromkeys([*same, *(name for name, _count in counts.most_common(30))]))
    found = ", ".join(f"{name} ({counts[name]})" for name in names[:8])
    answer = report.ask(
        topics.term(names, is_assumed=bool(same)), Doubt(_("Rows of each: %(terms)s.") % {"terms": found})
    )
    left_out = {where for where, name in terms.items() if answer not in ("all", name)}
    for where in left_out:
        report.forget(where)
    if left_out:
        report.notice(_("Left out, since it is of another term."), *left_out)
    return [row for row in rows if row.where not in left_out]
