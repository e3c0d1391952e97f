"""The one table of evidence, for the columns of lists and for the parts of grids' cells."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from timetabling.intake.sheets.cells.marks import heading_status, read_mark
from timetabling.intake.sheets.cells.names import is_placeholder
from timetabling.intake.sheets.cells.numbers import (
    CATEGORY,
    TERM,
    dates_in,
    read_amount,
    read_semesters,
)
from timetabling.intake.sheets.cells.rooms import ROOM, SEATS, looks_like_a_room
from timetabling.intake.sheets.cells.weeks import read_weeks
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.fields import Field, Test, each, usual, varied

SURE, LIKELY, POSSIBLE, HINTED = 10, 8, 5, 4  # the points of a heading
ENOUGH = 5  # a field with a lower score is not used
PARAGRAPH = 150  # characters, which make a text a syllabus or a note


class Clue(NamedTuple):
    points: float
    pattern: str  # for all the words of a heading or, after a "#", for the name of a grid's part
    test: Test | None = None  # the clue counts only if this mostly holds
    unless: tuple[Column, ...] = ()  # the clue does not count if the same records have these already


class Evidence(NamedTuple):
    clues: Sequence[Clue]
    fits: Test | None = None
    shows: Test | None = None


def hint(words: str, test: Test | None = None) -> Clue:
    """A word anywhere in a heading."""
    return Clue(HINTED, rf"(?!{ASIDE})(.* )?({words})( .*)?", test)


def matching(pattern: str) -> Test:
    return each(lambda cell: re.fullmatch(pattern, plain(cell)))


SUBJECT = (
    r"(?:disciplinas?|disc|componentes?(?: curricular(?:es)?)?|comp curricular|unidades? curricular(?:es)?|uc"
    r"|materias?|cadeiras?|atividades?(?: ensino| academicas?)?|disciplines?|subjects?|modules?|units?)"
)
TEACHER = (
    r"(?:prof(?:essor(?:es|as?)?|essors|as?|s)?|docentes?|ministrantes?|regentes?"
    r"|teachers?|instructors?|lecturers?|tutors?|staff)"
)
LOAD = r"(?:ch|c h|cargas? horarias?|carga|h|horas?(?: aulas?)?|ha|(?:contact |class )?hours|hrs|workload)"
CREDITS = r"(?:creditos?|credits?|cr|cred)"
PART = r"(?:teoric[ao]|teoria|pratic[ao]|theory|practice|lecture|lab|t|p)"
WEEKLY = r"(?:semanal|semanais|semana|sem|weekly|week)"
WHICH = r"(?:quais|qual|que|which|what)"
CODE = r"(?:cod|codigo|code|sigla|id)"
STAGE = r"(?:semestres?|semesters?|sem|periodos?|per|period|termo|term|[qc]uadrimestre|trimestre|ciclo)"
CLOCK = r"(?:hora|horario|h|hrs|hours?|time)"
START = rf"({CLOCK} )?(inicio|inicial|entrada|starts?|begins?|from|das)( time)?"
END = rf"({CLOCK} )?(fim|final|termino|saida|ends?|finish|to|until|ate)( time)?"
CATEGORIES = r"categoria|category|tipo|type|natureza|carac?ter|obrig\w+|elec?tiv\w+|optativ\w+"
PLACES = r"(?:vagas?|places|seats|capacidade|capacity)"
# These words make a number that of the places that are taken, left or waited for.
SPARE = r"dispon\w+|avail\w*|rem\w*|restantes?|livres?|libres?|ocupad\w+|ociosas?|open|wait\w*|espera|wl|xl"
MEETING = r"encontros?|aula|meetings?|sessions?"
# These words make a heading say something about a professor or a discipline, and not give its name.
ABOUT = (
    rf".*\b({CODE}|{LOAD}|siape|cpf|matricula|tipo|type|depa?r?t\w*|tit|titul\w+|anterior|equivalente"
    r"|requisitos?|e?mail)\b"
)
# These words mark a column that the timetable does not need, whatever its cells look like.
OTHER_MATTER = (
    r"exam\w*|provas?|test|requisitos?|prereq\w*|pre|req\w*|anterior|equival\w+|sin|atendimento|office"
    r"|coordenador\w*|rol|tope|conflicto|rut|cpf|siape|tecnicos?|monitor\w*"
    r"|nome (aluno|alumno|discente|estudante|estudiante)|student name"
)
# These do too, unless its cells could hardly be anything else than days and times, people or rooms.
ASIDE = rf".*\b({OTHER_MATTER}|obs\w*|tipo|type|categoria|datas?|dates?|fecha|load|status)\b"
OWNER = "#(title|heading)"  # whose a grid is, or a row or a column of it
STUDENTS = (Column.CLASS, Column.SEMESTER)
NO_CLUE = Clue(0, "")

are_cohorts, are_dates = (
    usual(looks.COHORT.fullmatch),
    each(lambda cell: (looks.is_date(cell) or dates_in(cell)) and not looks.has_clock(cell)),
)
are_categories = each(lambda cell: CATEGORY.match(plain(cell)))
are_words = each(lambda cell: not re.search(r"\d", cell) and (len(cell) > 3 or cell.istitle()))
are_long_codes = each(looks.is_long_code)
are_totals = each(lambda cell: read_amount(cell) > looks.LONGEST_WEEK)
are_clocks = each(lambda cell: re.search(r"\d[:h]", cell) and looks.is_moment(cell) and len(cell) < 12)
are_periods = matching(r"\d\d?((, | ?- ?| e )\d\d?)+")  # which lessons of the day, as in "1, 2"


def are_initials(field: Field) -> float:
    """They are those of professors only if most lessons have some."""
    return each(re.compile(r"[A-Z]{2,4}([/,] ?[A-Z]{2,4})*").fullmatch)(field) if field.fill > 0.5 else 0


def _is_a_course_and_semester(cell: str) -> bool:
    return bool(re.fullmatch(r"[A-Z][A-Z -]+(1[0-2]|[1-9])[A-Z]?", cell))


EVIDENCE: dict[Column, Evidence] = {
    Column.DISCIPLINE: Evidence(
        [
            Clue(
                SURE + 1, rf"(nome|descricao|titulo|name) {SUBJECT}( {SUBJECT})?|{SUBJECT} (nome|name|title)"
            ),
            Clue(SURE, rf"({CODE} (nome )?)?{SUBJECT}( {SUBJECT}| ofertadas?)?|(course|short|long) title"),
            Clue(LIKELY, rf"{SUBJECT} (?!{ABOUT}).*"),
            Clue(POSSIBLE, "(short |long )?(nome|name|title|titulo|descricao|denominacao)"),
            Clue(POSSIBLE, "(course|class) (name|title)|nome curso|courses?|cursos?"),
            hint(SUBJECT, varied(looks.is_subject)),
            Clue(SURE + 3, "#(discipline|kind)"),
            Clue(LIKELY, "#line1"),
            Clue(3, r"#line\d"),
            Clue(LIKELY, r"#(brackets\d|short|lead)", lambda field: field.fill < 0.2, (Column.CODE,)),
        ],
        fits=varied(
            lambda cell: (
                len(cell) < PARAGRAPH
                and looks.is_words(cell)
                and not re.fullmatch(r"[A-Z]{2,4}(-?[A-Z]?\d+)?", cell)
            )
        ),
        shows=varied(lambda cell: len(cell) < PARAGRAPH and looks.is_subject(cell)),
    ),
    Column.CODE: Evidence(
        [
            Clue(SURE, rf"(cod|codigo|code|sigla)s?( {SUBJECT})?|({SUBJECT}|dept|course) {CODE}|#code"),
            Clue(LIKELY, rf"id( {SUBJECT})?", each(lambda cell: not cell.isdecimal())),
            Clue(POSSIBLE, rf"{SUBJECT}|cursos?|courses?", varied(looks.is_long_code)),
            Clue(SURE, "cursos?|courses?", lambda field: are_long_codes(field) * (field.distinct > 0.3)),
            Clue(LIKELY + 1, "subjects?|materia", each(looks.is_department)),
            hint(rf"({CODE}|course) {SUBJECT}|(course|catalog) ({CODE}|nbr|num\w*)"),
        ],
        fits=each(lambda cell: looks.is_code(cell) or looks.is_department(cell)),
        # A section's number may follow the code.
        shows=varied(lambda cell: re.fullmatch(rf"(?=.*\d{{3}}){looks.CODE.pattern}(-\d\d?)?", cell)),
    ),
    Column.COURSE: Evidence(
        [
            Clue(SURE, r"(degree )?program(me)?s?( name)?|degrees?|majors?|graduacao"),
            Clue(SURE - 1, r"(nome )?cursos?( nome| atendidos?| solicitante| graduacao)?|#course"),
            Clue(LIKELY, r"courses?( name)?|(graduation|degree) course|(sigla|cod|codigo) curso"),
            Clue(HINTED, r"(?!.*\b(tipo|type)\b)(\w+ ){0,4}(cursos?|program(me)?s?)( \w+){0,2}"),
            Clue(HINTED - 1, "dept|department|departamento"),
            Clue(HINTED - 0.5, OWNER, are_words),
        ],
        fits=each(lambda cell: re.search(r"[^\W\d]", cell) and len(cell) < 100 and not cell[0].isdigit()),
    ),
    Column.SEMESTER: Evidence(
        [
            Clue(SURE + 1, rf"({STAGE}|fase) (curso|ideal|curricular|sugerido|recomendado|matriz)"),
            Clue(SURE, r"semestres?|semesters?|sem|fases?|termo|etapa|(semestre|periodo) (semestre|periodo)"),
            Clue(LIKELY + 1, r"periodos?|per|serie|stage|period|(year|semester) study|study (year|semester)"),
            Clue(LIKELY, "quadrimestre|trimestre"),
            Clue(POSSIBLE + 1, "nivel|level|modulo|ano|year|term|ciclo"),
            Clue(POSSIBLE, "cursos?", matching(r"\d\d?\D?")),
            hint("semestre|semester|sem|periodo|fase|termo|ciclo"),
            Clue(SURE, "#(number|semester)"),
            Clue(SURE, OWNER, matching(r"(1[0-2]|\d)[o°]?"), STUDENTS),
        ],
        fits=each(looks.is_semester),
        shows=each(lambda cell: re.search(r"\d ?[º°]|sem|per", cell, re.IGNORECASE) and read_semesters(cell)),
    ),
    Column.TERM: Evidence(
        [
            Clue(SURE, r"(periodo|semestre|ano|ciclo) (le[c]?tivo|academico)|academic (year|term)"),
            Clue(SURE, "ano (semestre|periodo)"),
            Clue(SURE, rf"{STAGE}|ano|year", each(looks.is_term)),
            hint("term|semestre|semester|periodo"),
        ],
        fits=each(looks.is_term),
        shows=each(lambda cell: TERM.fullmatch(plain(cell)) and re.search(r"20\d\d|\d\d\W", cell)),
    ),
    Column.CLASS: Evidence(
        [
            Clue(
                SURE,
                r"((cod|codigo|nome) )?turma|(class |course )?sections?|(section|turma) (code|letter|id)",
            ),
            Clue(
                SURE - 1, r"class(es)?( group| label| name)?|(student )?groups?|grupos?|label|students? sets?"
            ),
            Clue(SURE - 1, "turmas", each(lambda cell: not cell.isdecimal() or len(cell) > 2)),
            Clue(SURE - 0.5, "cursos?", each(_is_a_course_and_semester), STUDENTS),
            Clue(POSSIBLE + 1, "cursos?", matching(r"\d\d?\D.+")),
            hint("turma"),
            Clue(SURE + 2, "#class"),
            Clue(LIKELY + 0.5, OWNER, usual(looks.is_plainly_a_class), (Column.SEMESTER,)),
            Clue(LIKELY - 1, "#lead", usual(lambda cell: re.match(r"\D{0,6}\d", cell)), STUDENTS),
            Clue(SURE + 4, "#lead", usual(lambda cell: re.match(r"\d ?[ºª°] ?\w", cell))),
            Clue(LIKELY + 1.5, "#short2?", usual(looks.starts_with_a_semester), STUDENTS),
            Clue(POSSIBLE + 1, OWNER, unless=STUDENTS),
            Clue(POSSIBLE, "#short2?", are_cohorts, STUDENTS),
            Clue(POSSIBLE, "#label", unless=STUDENTS),
        ],
        fits=each(lambda cell: len(cell) < 16),
    ),
    Column.SECTION: Evidence(
        [
            Clue(SURE, rf"crn|nrc|synonym|class (nbr|{CODE})|({CODE} )?diario|call", each(looks.is_code)),
            Clue(SURE, "#section"),
            # In Portugal, a "turno" is a section.
            Clue(
                SURE + 1, "turnos?", each(lambda cell: looks.is_long_code(cell) and not looks.is_time(cell))
            ),
        ]
    ),
    Column.GROUP: Evidence(
        [
            Clue(SURE, r"sub ?(turmas?|grupos?|groups?)|#group"),
            Clue(POSSIBLE + 1, "#label"),
            Clue(POSSIBLE + 1, "#subgroup"),
        ]
    ),
    Column.SHIFT: Evidence(
        [
            Clue(SURE, r"turnos?( [dmtv])*|shifts?|turno periodo|periodo turno"),
            Clue(LIKELY, rf"{WHICH} (turnos?|shifts?)( (?!{ABOUT}).*)?"),
            Clue(POSSIBLE + 1, STAGE, each(looks.is_shift)),
            hint("turno|shift"),
        ],
        fits=each(looks.is_shift),
        shows=each(lambda cell: len(cell) > 4 and looks.is_shift(cell)),
    ),
    Column.PERIODS: Evidence(
        [
            Clue(SURE + 1, rf"({LOAD}|aulas|periodos|tempos|periods|lessons) {WEEKLY}( {LOAD})?|chs|semanal"),
            Clue(SURE + 1, rf"{WEEKLY} ({LOAD}|periods|lessons)"),
            Clue(
                SURE - 1,
                rf"(total )?{CREDITS}( total| totais| aulas?| hours| hrs)?|(contact|c) (hours|hrs)",
            ),
            Clue(SURE - 1, "periods|lessons"),
            Clue(LIKELY, rf"({CREDITS}|aulas) {PART}s?"),
            Clue(POSSIBLE + 2, rf"{LOAD}( {LOAD}| {PART})?|aulas"),
            hint(rf"{CREDITS}|(aulas|periods|lessons|lectures|sessions|horas|hours) {WEEKLY}"),
        ],
        fits=each(looks.is_weekly_amount),
    ),
    Column.HOURS: Evidence(
        [
            Clue(SURE, rf"{LOAD} (total|totais|semestral|semestre|{SUBJECT})( {LOAD})?|total {LOAD}|cht"),
            Clue(LIKELY, rf"{LOAD}( {LOAD})?|(total )?{CREDITS}( total)?|aulas", are_totals),
            Clue(LIKELY - 1, rf"{LOAD} {PART}", are_totals),
            hint("ch|carga horaria", are_totals),
        ],
        fits=each(looks.is_amount),
    ),
    Column.PROFESSOR: Evidence(
        [
            Clue(
                SURE, rf"(nome (completo )?)?{TEACHER}( {TEACHER}| responsave(l|is)| nome| names?| titular)?"
            ),
            Clue(SURE - 1, r"faculty|(.* )?(seu nome|your (full )?name)( .*)?|taught by"),
            Clue(SURE - 1, rf"({SUBJECT}|course) (leader|convenor|convener|{TEACHER})"),
            Clue(LIKELY - 1, rf"responsave(l|is)|{TEACHER} (?!{ABOUT}).*"),
            Clue(POSSIBLE + 1, rf"(sobrenome )?nome( sobrenome| completo)?|({TEACHER} )?(full |first )?name"),
            hint(rf"{TEACHER}|faculty|ministra"),
            Clue(SURE + 3, "#(professor|legend|untitled)"),
            Clue(POSSIBLE + 1, "#(line2|brackets1)", usual(looks.is_spelled_out_person)),
            Clue(LIKELY + 1, "#(line2|brackets1)", are_initials),
            Clue(POSSIBLE, rf"#line[3-5]|{OWNER}", usual(looks.is_plainly_a_person)),
            Clue(POSSIBLE, "#brackets2", each(looks.is_person)),
            Clue(LIKELY, "#line1", usual(looks.is_surely_a_person)),
        ],
        fits=each(lambda cell: looks.is_person(cell) or is_placeholder(cell)),
        shows=lambda field: (
            each(looks.is_surely_a_person)(field) * (len(set(field.cells)) > 1 or len(field.cells) < 9)
        ),
    ),
    Column.SURNAME: Evidence(
        [Clue(SURE + 6, rf"((\w+ )?{TEACHER} )?(ap )?(sobrenome|last( name)?)( {TEACHER})?")]
    ),
    Column.EMAIL: Evidence([Clue(SURE, r"(.* )?(e?mail)( .*)?")]),
    Column.STUDENTS: Evidence(
        [
            Clue(SURE, r"alunos|estudantes|students|matriculados|matriculas|enrol+ment|enrol+ed|class size"),
            Clue(LIKELY, r"(alunos|students) (turma|class|section)|#students|total enrol+ment"),
            Clue(POSSIBLE, rf"act|actual|(planned |group )?size|{PLACES} ocupad[ao]s|ocupacao|demanda"),
            Clue(
                HINTED,
                rf"(?!.*\b({SPARE}|max\w*)\b)(.* )?(alunos|estudantes|students|matriculados|enrol+\w+)( .*)?",
            ),
        ],
        fits=each(looks.is_amount),
    ),
    Column.PLACES: Evidence(
        [
            Clue(SURE, rf"(total |max |limite )?{PLACES}( ofertadas| oferecidas| total| totais| max\w*)?"),
            Clue(LIKELY, rf"{PLACES} (turma|class|section)|max\w* enrol\w*|enrol\w* (limit|capacidade)"),
            Clue(LIKELY, r"capacidade enrol\w*|(class |section )?limit|max( size| alunos| students)?"),
            Clue(LIKELY, r"(alunos|students|size) max\w*"),
            Clue(HINTED, rf"(?!.*\b({SPARE}|sala|room)\b)(.* )?{PLACES}( .*)?"),
        ],
        fits=each(looks.is_amount),
    ),
    Column.CATEGORY: Evidence(
        [Clue(POSSIBLE, rf"(.* )?({CATEGORIES})( .*)?", are_categories)],
        fits=lambda field: are_categories(field) > 0.6,
        shows=are_categories,
    ),
    Column.DATES: Evidence(
        [
            Clue(LIKELY, rf"((datas?|dates?|fechas?) )?({START}|{END})( date)?", are_dates),
            Clue(HINTED, r"(datas?|dates?|fechas?)( (aula|class|meeting|lesson|clase))?", are_dates),
        ],
        fits=each(dates_in),
    ),
    Column.DAY: Evidence(
        [
            Clue(SURE, r"dias?( semana| sem| aulas?)?|days?( week)?|weekdays?"),
            Clue(LIKELY, rf"{WHICH} (dias?|days?)( (?!{ABOUT}).*)?"),
            Clue(POSSIBLE, "(data|date|fecha)( aula)?", each(dates_in), (Column.DAY, Column.GRID)),
            hint("dias?|days?"),
        ],
        fits=each(lambda cell: looks.is_days(cell) or dates_in(cell)),
        shows=each(lambda cell: len(cell) > 1 and looks.is_days(cell)),
    ),
    Column.START: Evidence(
        [Clue(SURE, START, lambda field: 1 - are_dates(field)), hint("inicio|inicial|start|begin")],
        fits=each(looks.is_hour),
        shows=are_clocks,
    ),
    Column.END: Evidence(
        [Clue(SURE, END, lambda field: 1 - are_dates(field)), hint("fim|final|termino|end")],
        fits=each(looks.is_hour),
        shows=are_clocks,
    ),
    Column.TIMES: Evidence(
        [
            Clue(
                SURE,
                r"((cod|codigo|dias?|days?) )?(horarios?|hora|hour|times?|schedule)( aulas?| sigaa| codes?)?",
            ),
            Clue(SURE, r"sigaa.*|(meeting|class|lesson) (times?|schedule)|days? (and )?times?|#times?"),
            Clue(SURE, r"horarios? (loca(l|is)|salas?|semana(l|is))"),
            Clue(LIKELY, rf"{WHICH} (horarios?|times?)( (?!{ABOUT}).*)?"),
            Clue(SURE, rf"{MEETING}|{STAGE}|{LOAD}", varied(looks.is_time)),
            Clue(
                SURE, "aula", each(lambda cell: looks.spans_in(cell) or (cell.isdecimal() and int(cell) < 17))
            ),
            Clue(SURE + 1, rf"aulas|{LOAD}|periods?", are_periods),
            hint("horarios?|hora|times?|schedule|timings?|slots?|meetings?"),
        ],
        fits=each(lambda cell: looks.is_time(cell) or looks.is_day_and_time(cell)),
        shows=each(
            lambda cell: (
                looks.is_day_and_time(cell)
                or (re.search(r"\d[:h]", cell) and looks.is_time(cell) and not looks.is_moment(cell))
            )
        ),
    ),
    Column.DURATION: Evidence([Clue(SURE, "duration|duracao|duracion|length")]),
    Column.WEEKS: Evidence(
        [
            Clue(
                SURE,
                r"weeks|semanas|periodicidade|frequencia|frecuencia|frequency|quinzena|recurrence|#weeks",
                each(lambda cell: read_weeks(cell) and not cell.isdecimal()),
            )
        ]
    ),
    Column.ROOM: Evidence(
        [
            Clue(SURE, r"((cod|codigo|nome) )?salas?( aula)?|local|lugar|rooms?( name)?|classroom|location"),
            Clue(SURE, "predio (and )?room|place"),
            Clue(LIKELY, "aula", each(lambda cell: not looks.spans_in(cell))),
            hint("salas?|rooms?|aulas?|location|local"),
            Clue(SURE + 6, "#room"),
            Clue(SURE + 2, OWNER, each(lambda cell: re.match(rf"{ROOM}\b", cell, re.IGNORECASE))),
            Clue(LIKELY, "#short2?"),
            Clue(LIKELY - 1, OWNER, each(lambda cell: looks_like_a_room(SEATS.sub("", cell)))),
            Clue(POSSIBLE, "#lead", usual(looks_like_a_room)),
            Clue(LIKELY + 0.5, "#line[3-5]", usual(lambda cell: not looks.is_subject(cell))),
        ],
        fits=each(looks_like_a_room),
        shows=each(looks.is_named_room),
    ),
    Column.ROOM_KIND: Evidence(
        [Clue(SURE, r"(tipo|perfil|type|kind|caracteristicas) (sala|room)( \w+)?|room (type|kind|features)")]
    ),
    Column.SEATS: Evidence(
        [Clue(SURE, r"(capacidade|capacity|seats) (sala|room)|(sala|room) (capacidade|capacity|seats)")]
    ),
    Column.BUILDING: Evidence([Clue(SURE + 2, "predio")]),
    Column.STATUS: Evidence(
        [
            Clue(
                LIKELY,
                r"status|situacao|tipo|type|preferencia",
                each(lambda cell: read_mark(cell) or heading_status(cell)),
            )
        ]
    ),
    Column.TIMESTAMP: Evidence(
        [Clue(SURE, r"carimbo.*|timestamp|horario conclusao|completion time|enviado|submitted.*")]
    ),
}
