"""What a column holds, going by its heading and, where that is ambiguous, by its cells."""

import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache

from django.conf import settings
from django.db import models
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from timetabling.sheets.cells.marks import heading_slot, heading_status, read_mark
from timetabling.sheets.cells.numbers import DATE, TERM, read_amount
from timetabling.sheets.cells.times import Shift, read_slots
from timetabling.sheets.cells.words import CellError, plain, says_nothing


class Column(models.TextChoices):
    COURSE = "course", _("Course")
    SEMESTER = "semester", _("Semester")
    CLASS = "class", _("Class")
    SHIFT = "shift", _("Shift")
    CODE = "code", _("Code")
    DISCIPLINE = "discipline", _("Discipline")
    PERIODS = "periods", _("Weekly periods")
    HOURS = "hours", _("Total hours")
    PROFESSOR = "professor", _("Professors")
    EMAIL = "email", _("E-mail")
    STUDENTS = "students", _("Students")
    TIMES = "times", _("Times")
    DAY = "day", _("Day")
    START = "start", _("Start")
    END = "end", _("End")
    GRID = "grid", _("The day or time in its heading")
    ROOM = "room", _("Room")
    STATUS = "status", _("Available or not")
    TIMESTAMP = "timestamp", _("Time of the answer")
    CLASS_ID = "class_id", _("Class ID")
    DISCIPLINE_ID = "discipline_id", _("Discipline ID")


TIME_COLUMNS = {Column.TIMES, Column.DAY, Column.START, Column.END, Column.GRID}
REPEATABLE = {*TIME_COLUMNS, Column.PROFESSOR, Column.PERIODS, Column.HOURS, Column.ROOM}
OFFERING_ONLY = {Column.PERIODS, Column.HOURS, Column.SEMESTER, Column.CLASS, Column.CODE, Column.STUDENTS}
MOST_LIKELY_WEEKLY = 12  # more hours than this are a term's, not a week's

FILLERS = {
    "a",
    "as",
    "da",
    "das",
    "de",
    "do",
    "dos",
    "e",
    "em",
    "es",
    "na",
    "o",
    "of",
    "per",
    "por",
    "s",
    "the",
}
FILLERS |= {"n", "no", "nr", "nro", "num", "numero", "number", "qt", "qtd", "qtde", "quant", "quantidade"}
SUBJECT = (
    r"(?:disciplinas?|disc|componentes?(?: curricular(?:es)?)?|comp curricular|unidades? curricular(?:es)?|uc"
)
SUBJECT += (
    r"|materias?|cadeiras?|atividades?(?: ensino| academicas?)?|disciplines?|subjects?|modules?|units?)"
)
TEACHER = (
    r"(?:prof(?:essor(?:es|as?)?|essors|as?|s)?|docentes?|ministrantes?|teachers?|instructors?|lecturers?)"
)
LOAD = r"(?:ch|c h|cargas? horarias?|carga|h|horas?(?: aulas?)?|ha|hours|hrs|workload)"
PART = r"(?:teorica|teoria|pratica|theory|practice|lecture|lab|t|p)"
WEEKLY = r"(?:semanal|semanais|semana|sem|weekly|week)"
CODE = r"(?:cod|codigo|code|sigla|id)"
# Patterns for a heading's words. Of two columns that claim the same meaning, the earlier pattern wins.
HEADINGS = [
    (Column.TIMESTAMP, r"carimbo.*|timestamp|data hora|hora conclusao|completion time|enviado|submitted.*"),
    (Column.EMAIL, r"(.* )?(e?mail)( .*)?"),
    (Column.DISCIPLINE_ID, r"discipline id|id disciplina"),
    (Column.CLASS_ID, r"class id|id turma"),
    (Column.CODE, rf"{CODE}( {SUBJECT})?|({SUBJECT}|course) {CODE}"),
    (Column.DISCIPLINE, rf"(nome|descricao|titulo|name) {SUBJECT}( {SUBJECT})?|{SUBJECT} (nome|name|title)"),
    (Column.DISCIPLINE, rf"({CODE} (nome )?)?{SUBJECT}( {SUBJECT}| ofertadas?)?|course title"),
    (Column.COURSE, r"(nome )?cursos?( nome| atendidos?| graduacao)?|(degree )?program(me)?s?( name)?"),
    (Column.COURSE, r"degrees?|majors?|graduacao|courses?( name)?|(sigla|cod|codigo) curso"),
    (Column.SEMESTER, r"(semestre|periodo|termo|fase) (curso|ideal|curricular|sugerido|recomendado|matriz)"),
    (Column.SEMESTER, r"semestres?|semesters?|sem|fases?|termo|etapa|(semestre|periodo) (semestre|periodo)"),
    (Column.SEMESTER, r"periodos?|per|serie|nivel|modulo|stage|level|term|period|ano|year"),
    (Column.CLASS, r"((cod|codigo|nome) )?turmas?|class(es)?( group| label)?|sections?|groups?|grupo|label"),
    (Column.SHIFT, r"turnos?|shifts?|turno periodo|periodo turno"),
    (Column.PERIODS, rf"({LOAD}|aulas|periodos|tempos|periods|lessons) {WEEKLY}( {LOAD})?|chs|semanal"),
    (Column.PERIODS, rf"{WEEKLY} ({LOAD}|periods|lessons)"),
    (
        Column.PERIODS,
        r"(total )?(creditos?|credits?)( total| totais)?|cr|cred|credit hours|aulas|periods|lessons",
    ),
    (Column.HOURS, rf"{LOAD} (total|totais|semestral|semestre|{SUBJECT})( {LOAD})?|total {LOAD}|cht"),
    (
        Column.HOURS,
        rf"(ch|c h|cargas? horarias?|carga|horas|horas? aulas?|h|ha|hours|hrs|workload)( {LOAD})?",
    ),
    (Column.HOURS, rf"{LOAD} {PART}"),
    (
        Column.PROFESSOR,
        rf"(nome (completo )?)?{TEACHER}( {TEACHER}| responsave(l|is)| nome| names?| titular)?",
    ),
    (Column.PROFESSOR, r"responsave(l|is)|faculty|staff|(.* )?(seu nome|your (full )?name)( .*)?"),
    (Column.PROFESSOR, r"nome( completo)?|(full )?name"),
    (Column.STUDENTS, r"alunos|estudantes|students|matriculados|matriculas|enrol+ment|enrol+ed"),
    (Column.STUDENTS, r"(total )?vagas( ofertadas| oferecidas| total| totais)?|seats|capacidade|capacity"),
    (Column.DAY, r"dias?( semana| aulas?)?|days?( week)?|weekdays?"),
    (Column.START, r"((hora|horario|h) )?(inicio|inicial|entrada)|starts?( time)?|begins?|from|das"),
    (Column.END, r"((hora|horario|h) )?(fim|final|termino|saida)|ends?( time)?|finish|to|until|ate"),
    (
        Column.TIMES,
        r"((cod|codigo|dias?|days?) )?(horarios?|hora|times?|schedule)( aulas?| sigaa| codes?)?|sigaa.*",
    ),
    (Column.ROOM, r"salas?( aula)?|local|rooms?|classroom|location"),
    (Column.STATUS, r"status|situacao|tipo|type|preferencia"),
]
FORM_CLOCKS = re.compile(r"hora de conclusao|completion time")  # beside them, "start time" is the answer's


@lru_cache(maxsize=4096)
def by_heading(heading: str) -> tuple[int, Column] | None:
    """The meaning of a heading, after its rank among rivals."""
    if not heading or len(heading) > 300:
        return None
    words = _words(heading)
    for rank, (column, pattern) in enumerate(HEADINGS):
        if re.fullmatch(pattern, words):
            return rank, column
    if column_of_label := _labels().get(plain(heading)):
        return 0, column_of_label
    if heading_slot(heading):
        return 0, Column.GRID
    if heading_status(heading) and not re.match(r"obs|coment|comment|justif|motivo|outr", words):
        return 0, Column.TIMES
    return None


def guess_columns(headings: Sequence[str], samples: Sequence[Sequence[str]]) -> list[Column | None]:
    """The meaning of each column, given some of its filled cells."""
    claims = {
        index: (found[0], column)
        for index, heading in enumerate(headings)
        if (found := by_heading(heading)) and (column := _by_cells(found[1], heading, samples[index]))
    }
    _find_discipline(claims, headings, samples)
    if any(FORM_CLOCKS.fullmatch(plain(heading)) for heading in headings):
        claims = {index: claim for index, claim in claims.items() if claim[1] != Column.START}
    columns: list[Column | None] = [None] * len(headings)
    winners: dict[Column, int] = {}
    for index, (rank, column) in sorted(claims.items(), key=lambda item: (not samples[item[0]], item[1][0])):
        is_part = re.search(rf" {PART}$", _words(headings[index])) and winners.get(column) == rank
        is_another = column == Column.PROFESSOR and winners.get(column) == rank
        if column not in winners or column in (*TIME_COLUMNS, Column.ROOM) or is_part or is_another:
            columns[index] = column
            winners.setdefault(column, rank)
    return columns


def _by_cells(column: Column, heading: str, cells: Sequence[str]) -> Column | None:
    """`Período` may hold semesters, shifts, periods or the term, and `CH` a week's hours or a term's."""
    cells = [cell[:200] for cell in cells if not says_nothing(cell)]

    def most(test: Callable[[str], object]) -> bool:
        passed = 0
        for cell in cells:
            try:
                passed += bool(test(cell))
            except CellError:
                continue
        return 2 * passed > len(cells)

    if column == Column.SEMESTER:
        if most(lambda cell: TERM.fullmatch(plain(cell)) or re.fullmatch(r"20\d\d[12]?", cell)):
            return None
        if most(lambda cell: [s for slot in read_slots(cell) for s in slot.spans if isinstance(s, Shift)]):
            return Column.SHIFT
        return Column.TIMES if most(lambda cell: any(slot.spans for slot in read_slots(cell))) else column
    if column in (Column.START, Column.END) and most(lambda cell: DATE.fullmatch(plain(cell))):
        return None
    if column in (Column.PERIODS, Column.HOURS) and cells:
        if most(lambda cell: any(slot.spans and (slot.days or "-" in cell) for slot in read_slots(cell))):
            return Column.TIMES
        if re.search(rf"\b({WEEKLY}|chs|semestral)\b|{LOAD} total|total {LOAD}", _words(heading)):
            return column
        return Column.HOURS if most(lambda cell: read_amount(cell) > MOST_LIKELY_WEEKLY) else Column.PERIODS
    if column == Column.TIMES and heading_status(heading) and most(read_mark):
        return Column.STATUS
    return column


def _find_discipline(
    claims: dict[int, tuple[int, Column]], headings: Sequence[str], samples: Sequence[Sequence[str]]
) -> None:
    """In an offering, a discipline may be headed `Nome` or `Course`, and its code `Disciplina`."""
    found = {column for _rank, column in claims.values()}
    named = [index for index, claim in claims.items() if claim[1] == Column.DISCIPLINE]
    if not found & {Column.PERIODS, Column.HOURS} and any(map(heading_status, headings)):
        for index in named:  # a form that asks for availability, and for disciplines by the way
            del claims[index]
        return
    coded = [i for i in named if samples[i] and all(re.fullmatch(r"\S*\d\d\S*", cell) for cell in samples[i])]
    others = [
        index
        for words in ("nome|name|title|titulo|descricao|denominacao", "course name", "courses?")
        for index, heading in enumerate(headings)
        if re.fullmatch(words, _words(heading))
    ]
    if len(named) == len(coded) and others and (coded or found & OFFERING_ONLY):
        claims[others[0]] = (0, Column.DISCIPLINE)
    elif len(named) == len(coded):
        return
    claims.update(dict.fromkeys(coded, (len(HEADINGS), Column.CODE)))


def _words(heading: str) -> str:
    """`NomeDoProfessor(a) 2` becomes `nome professor`."""
    spaced = re.sub(r"(?<=[a-zà-ÿ])(?=[A-Z][a-zà-ÿ])", " ", heading.replace("º", "").replace("ª", ""))
    words = re.findall(r"[^\W\d_]+", plain(spaced))
    return " ".join(word for word in words if word not in FILLERS) or " ".join(words)


@cache
def _labels() -> dict[str, Column]:
    """The headings of our own exports, in every language."""
    found = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            found |= {plain(str(column.label)): column for column in Column}
    return found
