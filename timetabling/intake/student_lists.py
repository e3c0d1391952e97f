"""Reading a spreadsheet with a row for each student and subject. The file is never stored."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_variables

from scheduler.catalog.models import ClassGroup
from scheduler.catalog.naming import fold
from scheduler.catalog.requests import RequestLine, SubjectFinder
from scheduler.formats.errors import FormatError
from timetabling.intake.sheets.cells.words import SPREADSHEET_ERROR, says_nothing
from timetabling.intake.sheets.files.reading import read_sheets
from timetabling.intake.sheets.files.sheet import Sheet, column_letters

# The headings of a column that tells students apart, the surest first. Two students may have one name.
STUDENT_HEADINGS = (
    r"matricula|ra|nusp|cpf|e ?mail|(student|enrol+ment) (id|number|no)"
    r"|(id|codigo|numero) d[oa] (alun|estud)\w+",
    r"students?|alun[oa]s?|estudantes?|discentes?",
    r"nome|name|id",
)
# A heading with one of these words is about something else, as in "Situação da matrícula" or "Course name".
OTHER_HEADINGS = (
    r"disciplinas?|materias?|componente|subjects?|cursos?|courses?|turmas?|class|sections?|professor\w*"
    r"|docentes?|teachers?|instructors?|situacao|status|tipo|type|data|date|ano|year|periodo|semestre|term"
)
ROWS_SAMPLED = 300
MOST_TITLE_ROWS = 20

Pieces = Callable[[str], list[str]]


@dataclass(frozen=True)
class StudentList:
    lines: list[RequestLine]
    unclear: Counter[str]  # how many rows name each subject that the term lacks, or has several of


@sensitive_variables()
def read_student_list(content: bytes, finder: SubjectFinder) -> StudentList:
    """The column of subjects is found by its values, and that of students by its heading."""
    is_clear = cache(finder.is_clear)

    @cache
    def pieces(cell: str) -> list[str]:
        """A form's answer may hold several subjects, and a registrar may write "code - name"."""
        if finder.candidates(cell):
            return [cell]
        for separator in ("[;\n]", ", ?"):
            if len(parts := [part.strip() for part in re.split(separator, cell) if part.strip()]) > 1:
                found = [piece for part in parts for piece in pieces(part)]
                return found if any(map(is_clear, found)) else [cell]
        return [next(filter(is_clear, re.split(" [-–] ", cell, maxsplit=1)), cell)] if cell else []

    classes = {fold(group.code): group for group in finder.workspace.classes()}
    lines: list[RequestLine] = []
    for sheet in read_sheets(content):
        if not sheet.hidden and (column := _subject_column(sheet, lambda x: any(map(is_clear, pieces(x))))):
            lines += _read_sheet(sheet, column - 1, pieces, is_clear, classes)
    clear = [line for line in lines if is_clear(line.subject)]
    if 2 * len(clear) <= len(lines):
        raise FormatError(
            _("No column names this term's subjects in most of its rows. Use their names or their codes.")
        )
    return StudentList(clear, Counter(line.subject for line in lines if not is_clear(line.subject)))


def _subject_column(sheet: Sheet, names_subject: Callable[[str], bool]) -> int:
    """The column that names the most subjects, counted from 1, or 0 if there is none."""
    rows = list(sheet.rows.values())
    sample = rows[:: len(rows) // ROWS_SAMPLED + 1]
    found = Counter(index + 1 for row in sample for index, cell in enumerate(row) if names_subject(cell))
    return found.most_common(1)[0][0] if found else 0


def _read_sheet(
    sheet: Sheet,
    subjects: int,
    pieces: Pieces,
    is_clear: Callable[[str], bool],
    classes: dict[str, ClassGroup],
) -> list[RequestLine]:
    first = next(n for n in sheet.rows if any(map(is_clear, pieces(sheet.cell(n, subjects)))))
    heading, students = _student_column(sheet, subjects, first)
    headings = sheet.rows.get(heading, [])
    rows = [n for n in sheet.rows if n > heading and sheet.rows[n] != headings]  # a report may repeat them
    naming = [index for index, cell in enumerate(headings) if index != subjects and _student_rank(cell)]
    others = sorted(set(range(max(len(sheet.rows[n]) for n in rows))) - {subjects, students})
    # "Class" may also head the label of a section, so only a column of the course's own classes counts.
    groups = next((one for one in others if _holds_classes(sheet, rows, one, classes)), None)
    lines, student, code = [], "", ""
    for number in rows:
        # A report may name a student on the first of their rows only.
        if any(sheet.cell(number, column) for column in (students, *naming)):
            student, code = fold(sheet.cell(number, students)), ""
        code = (groups is not None and sheet.cell(number, groups)) or code
        if not sheet.cell(number, subjects):
            continue
        if says_nothing(student) or SPREADSHEET_ERROR.fullmatch(
            student
        ):  # such rows would all count as one student
            message = _("Row %(row)s has a subject, and no student in column %(column)s.")
            raise FormatError(message % {"row": number, "column": column_letters(students)})
        if code and fold(code) not in classes:
            message = _("Row %(row)s has no class of this course in column %(column)s.")
            raise FormatError(message % {"row": number, "column": column_letters(groups or 0)})
        lines += [
            RequestLine(student, one, classes.get(fold(code))) for one in pieces(sheet.cell(number, subjects))
        ]
    return lines


def _student_column(sheet: Sheet, subjects: int, first: int) -> tuple[int, int]:
    """The row of the headings, or 0, and the column. `first` is the first row that names a subject."""
    above = [n for n in list(sheet.rows)[:MOST_TITLE_ROWS] if n < first and sheet.cell(n, subjects)]
    ranks = {
        (number, index): rank
        for number in reversed(above)
        for index, cell in enumerate(sheet.rows[number])
        if index != subjects and (rank := _student_rank(cell))
    }
    if ranks:
        return min(ranks, key=ranks.__getitem__)
    others = [index for index, cell in enumerate(sheet.rows[first]) if cell and index != subjects]
    if len(others) != 1:
        raise FormatError(_("Which column tells the students apart? Give it the heading “Student”."))
    return max(above, default=0), others[0]


def _student_rank(heading: str) -> int:
    """The heading's place in STUDENT_HEADINGS, from 1, or 0 if it does not head a column of students."""
    plain = re.sub(r"[\W_]+", " ", fold(heading))
    if re.search(rf"\b({OTHER_HEADINGS})\b", plain):
        return 0
    return next(
        (rank for rank, words in enumerate(STUDENT_HEADINGS, 1) if re.search(rf"\b({words})\b", plain)), 0
    )


def _holds_classes(sheet: Sheet, rows: list[int], column: int, classes: dict[str, ClassGroup]) -> bool:
    values = [fold(cell) for number in rows if (cell := sheet.cell(number, column))]
    return 2 * sum(value in classes for value in values) > len(values)
