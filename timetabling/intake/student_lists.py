"""Reading a spreadsheet with a row for each student and subject. The file is never stored."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cache

from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_variables

from scheduler.catalog.models import ClassGroup
from scheduler.catalog.naming import fold
from scheduler.catalog.requests import RequestLine, SubjectFinder
from scheduler.formats.errors import FormatError
from scheduler.vocabulary import listing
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


@dataclass(frozen=True)
class StudentList:
    lines: list[RequestLine]
    unclear: Counter[str]  # how many rows name each subject that the term lacks, or has several of


class _Cells:
    """Reads the subjects in cells. Most cells repeat, so the answers are cached."""

    def __init__(self, finder: SubjectFinder) -> None:
        self.finder, self.is_clear, self.pieces = finder, cache(finder.is_clear), cache(self._pieces)

    def disciplines(self, cell: str) -> set[int]:
        """The keys of those that a cell clearly names."""
        return {
            one.pk
            for piece in self.pieces(cell)
            if self.is_clear(piece)
            for one in self.finder.candidates(piece)
        }

    def _pieces(self, cell: str) -> list[str]:
        """A form's answer may hold several subjects, and a registrar may write "code - name"."""
        if self.finder.candidates(cell):
            return [cell]
        for separator in ("[;\n]", ", ?"):
            if len(parts := [part.strip() for part in re.split(separator, cell) if part.strip()]) > 1:
                found = [piece for part in parts for piece in self.pieces(part)]
                return found if any(map(self.is_clear, found)) else [cell]
        return [next(filter(self.is_clear, re.split(" [-–] ", cell, maxsplit=1)), cell)] if cell else []


@sensitive_variables()
def read_student_list(content: bytes, finder: SubjectFinder) -> StudentList:
    """The columns of subjects are found by their values, and that of students by its heading."""
    cells, classes = _Cells(finder), {fold(group.code): group for group in finder.workspace.classes()}
    lines: list[RequestLine] = []
    for sheet in read_sheets(content):
        if not sheet.hidden and (subjects := _subject_columns(sheet, cells)):
            lines += _read_sheet(sheet, subjects, cells, classes)
    clear = [line for line in lines if cells.is_clear(line.subject)]
    if 2 * len(clear) <= len(lines):
        raise FormatError(
            _("No column names this term's subjects in most of its rows. Use their names or their codes.")
        )
    return StudentList(clear, Counter(line.subject for line in lines if not cells.is_clear(line.subject)))


def _subject_columns(sheet: Sheet, cells: _Cells) -> list[int]:
    """The column that names the most subjects, and then any that mostly name other subjects than it does."""
    named: defaultdict[int, dict[int, set[int]]] = defaultdict(dict)  # by column, then by row
    for number in list(sheet.rows)[:: len(sheet.rows) // ROWS_SAMPLED + 1]:
        for column, cell in enumerate(sheet.rows[number]):
            if cell:
                named[column][number] = cells.disciplines(cell)
    counts = Counter(column for column, by_row in named.items() for keys in by_row.values() if keys)
    if not counts:
        return []
    main = counts.most_common(1)[0][0]

    def names_others(column: int) -> bool:
        others = sum(
            bool(keys) and keys.isdisjoint(named[main].get(n, ())) for n, keys in named[column].items()
        )
        return 2 * others >= len(named[column])

    return [main, *filter(names_others, sorted(counts))]


def _read_sheet(
    sheet: Sheet, subjects: list[int], cells: _Cells, classes: dict[str, ClassGroup]
) -> list[RequestLine]:
    first = next(
        n for n in sheet.rows if any(cells.disciplines(sheet.cell(n, column)) for column in subjects)
    )
    heading, students = _student_column(sheet, subjects, first)
    headings = sheet.rows.get(heading, [])
    _check_alike({column: sheet.cell(heading, column) if headings else "" for column in subjects})
    rows = [n for n in sheet.rows if n > heading and sheet.rows[n] != headings]  # a report may repeat them
    naming = [index for index, cell in enumerate(headings) if index not in subjects and _student_rank(cell)]
    others = sorted(set(range(max(len(sheet.rows[n]) for n in rows))) - {*subjects, students})
    # "Class" may also head the label of a section, so only a column of the course's own classes counts.
    groups = next((one for one in others if _holds_classes(sheet, rows, one, classes)), None)
    lines, student, code = [], "", ""
    first_rows: dict[str, int] = {}
    for number in rows:
        # A report may name a student on the first of their rows only.
        if any(sheet.cell(number, column) for column in (students, *naming)):
            student, code = fold(sheet.cell(number, students)), ""
            first_rows.setdefault(student, number)
        code = (groups is not None and sheet.cell(number, groups)) or code
        if not (asked := [one for column in subjects for one in cells.pieces(sheet.cell(number, column))]):
            continue
        # Such rows would all count as one student.
        if says_nothing(student) or SPREADSHEET_ERROR.fullmatch(student):
            message = _("Row %(row)s has a subject, and no student in column %(column)s.")
            raise FormatError(message % {"row": number, "column": column_letters(students)})
        if code and fold(code) not in classes:
            message = _("Row %(row)s has no class of this course in column %(column)s.")
            raise FormatError(message % {"row": number, "column": column_letters(groups or 0)})
        lines += [RequestLine(student, one, classes.get(fold(code))) for one in asked]
    # A report may also name a subject on the first of its rows only, which looks like a form left blank.
    if 2 * len(idle := first_rows.keys() - {line.student for line in lines}) > len(first_rows):
        message = _(
            "Most students have no subject, as in row %(row)s. Fill it in on each row, or delete those rows."
        )
        raise FormatError(message % {"row": min(first_rows[student] for student in idle)})
    return lines


def _check_alike(headings: dict[int, str]) -> None:
    """Columns such as "Subject 1" and "Subject 2" are all read, but "Passed already" must not be."""
    kinds = {re.sub(r"\d+[a-z]{0,2}\b|\W", "", fold(heading)): column for column, heading in headings.items()}
    if len(kinds) > 1:
        message = _(
            "Columns %(columns)s name different subjects. If students ask for all of them, give the columns "
            "one heading. Otherwise keep only what they ask for."
        )
        raise FormatError(message % {"columns": listing(map(column_letters, sorted(headings)))})


def _student_column(sheet: Sheet, subjects: list[int], first: int) -> tuple[int, int]:
    """The row of the headings, or 0, and the column. `first` is the first row that names a subject."""
    above = [n for n in list(sheet.rows)[:MOST_TITLE_ROWS] if n < first and sheet.cell(n, subjects[0])]
    ranks = {
        (number, index): rank
        for number in reversed(above)
        for index, cell in enumerate(sheet.rows[number])
        if index not in subjects and (rank := _student_rank(cell))
    }
    if ranks:
        return min(ranks, key=ranks.__getitem__)
    others = [index for index, cell in enumerate(sheet.rows[first]) if cell and index not in subjects]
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
