"""The words that head each kind of column, in Portuguese and English."""

import re
from functools import cache, lru_cache

from django.conf import settings
from django.utils import translation

from timetabling.sheets.cells.marks import heading_slot, heading_status
from timetabling.sheets.cells.words import plain
from timetabling.sheets.columns import Column

FILLER = re.compile(
    r"as?|d[aeo]|d[ao]s|e|em|es|na|o|of|per|por|s|the|n|no|nr|nro|num|numero|number|qt|qtde?|quant|quantidade"
)
SUBJECT = (
    r"(?:disciplinas?|disc|componentes?(?: curricular(?:es)?)?|comp curricular|unidades? curricular(?:es)?|uc"
)
SUBJECT += (
    r"|materias?|cadeiras?|atividades?(?: ensino| academicas?)?|disciplines?|subjects?|modules?|units?)"
)
TEACHER = (
    r"(?:prof(?:essor(?:es|as?)?|essors|as?|s)?|docentes?|ministrantes?|regentes?"
    r"|teachers?|instructors?|lecturers?|tutors?)"
)
LOAD = r"(?:ch|c h|cargas? horarias?|carga|h|horas?(?: aulas?)?|ha|(?:contact |class )?hours|hrs|workload)"
PART = r"(?:teoric[ao]|teoria|pratic[ao]|theory|practice|lecture|lab|t|p)"
WEEKLY = r"(?:semanal|semanais|semana|sem|weekly|week)"
MEETING = r"encontros?|aula|meetings?|sessions?"
WHICH = r"(?:quais|qual|que|which|what)"
CODE = r"(?:cod|codigo|code|sigla|id)"
# Words that make a column something about a professor or a discipline, and not its name.
ABOUT = rf".*\b({CODE}|{LOAD}|siape|cpf|matricula|tipo|type"
ABOUT += r"|depa?r?t\w*|titul\w+|anterior|equivalente|requisitos?)\b"
# Patterns for a heading's words. Of two columns that claim the same meaning, the earlier pattern wins.
HEADINGS = [
    (Column.TIMESTAMP, r"carimbo.*|timestamp|data hora|hora conclusao|completion time|enviado|submitted.*"),
    (Column.EMAIL, r"(.* )?(e?mail)( .*)?"),
    (Column.DISCIPLINE_ID, r"discipline id|id disciplina"),
    (Column.CLASS_ID, r"class id|id turma"),
    (Column.CODE, rf"{CODE}( {SUBJECT})?|({SUBJECT}|course) {CODE}"),
    (Column.DISCIPLINE, rf"(nome|descricao|titulo|name) {SUBJECT}( {SUBJECT})?|{SUBJECT} (nome|name|title)"),
    (Column.DISCIPLINE, rf"({CODE} (nome )?)?{SUBJECT}( {SUBJECT}| ofertadas?)?|course title"),
    (
        Column.COURSE,
        r"(nome )?cursos?( nome| atendidos?| solicitante| graduacao)?|(degree )?program(me)?s?( name)?",
    ),
    (Column.COURSE, r"degrees?|majors?|graduacao|courses?( name)?|(sigla|cod|codigo) curso"),
    (Column.SEMESTER, r"(semestre|periodo|termo|fase) (curso|ideal|curricular|sugerido|recomendado|matriz)"),
    (Column.SEMESTER, r"semestres?|semesters?|sem|fases?|termo|etapa|(semestre|periodo) (semestre|periodo)"),
    (Column.SEMESTER, r"periodos?|per|serie|nivel|modulo|stage|level|term|period|ano|year"),
    (Column.SEMESTER, r"(year|semester) study|study (year|semester)|quadrimestre|trimestre|ciclo"),
    (Column.CLASS, r"((cod|codigo|nome) )?turmas?|class(es)?( group| label)?|sections?|groups?|grupo|label"),
    (Column.SHIFT, r"turnos?|shifts?|turno periodo|periodo turno"),
    (Column.PERIODS, rf"({LOAD}|aulas|periodos|tempos|periods|lessons) {WEEKLY}( {LOAD})?|chs|semanal"),
    (Column.PERIODS, rf"{WEEKLY} ({LOAD}|periods|lessons)"),
    (
        Column.PERIODS,
        r"(total )?(creditos?|credits?)( total| totais)?|cr|cred"
        r"|(cred|creditos?) aulas?|credit hours|contact hours|aulas|periods|lessons",
    ),
    (Column.HOURS, rf"{LOAD} (total|totais|semestral|semestre|{SUBJECT})( {LOAD})?|total {LOAD}|cht"),
    (
        Column.HOURS,
        rf"(ch|c h|cargas? horarias?|carga|horas|horas? aulas?|h|ha|hours|hrs|workload)( {LOAD})?",
    ),
    (Column.HOURS, rf"{LOAD} {PART}"),
    (Column.PERIODS, rf"(creditos|credits|aulas) {PART}s?"),
    (
        Column.PROFESSOR,
        rf"(nome (completo )?)?{TEACHER}( {TEACHER}| responsave(l|is)| nome| names?| titular)?",
    ),
    (Column.PROFESSOR, r"responsave(l|is)|faculty|staff|(.* )?(seu nome|your (full )?name)( .*)?"),
    (Column.PROFESSOR, rf"taught by|({SUBJECT}|course) (leader|convenor|convener|{TEACHER})"),
    (Column.PROFESSOR, r"nome( completo)?|(full )?name"),
    (Column.STUDENTS, r"alunos|estudantes|students|matriculados|matriculas|enrol+ment|enrol+ed|class size"),
    (Column.STUDENTS, r"(total )?vagas( ofertadas| oferecidas| total| totais)?|seats|capacidade|capacity"),
    (Column.DAY, r"dias?( semana| aulas?)?|days?( week)?|weekdays?"),
    (Column.START, r"((hora|horario|h) )?(inicio|inicial|entrada)|starts?( time)?|begins?|from|das"),
    (Column.END, r"((hora|horario|h) )?(fim|final|termino|saida)|ends?( time)?|finish|to|until|ate"),
    (
        Column.TIMES,
        r"((cod|codigo|dias?|days?) )?(horarios?|hora|times?|schedule)( aulas?| sigaa| codes?)?|sigaa.*",
    ),
    (Column.ROOM, r"salas?( aula)?|local|rooms?|classroom|location"),
    (
        Column.TIMES,
        r"(meeting|class|lesson) (times?|schedule)|days? (and )?times?"
        r"|horarios? (loca(l|is)|salas?|semana(l|is))",
    ),
    (Column.PROFESSOR, rf"{TEACHER} (?!{ABOUT}).*"),
    (Column.DISCIPLINE, rf"{SUBJECT} (?!{ABOUT}).*"),
    (Column.TIMES, MEETING),
    (Column.SHIFT, rf"{WHICH} (turnos?|shifts?)( (?!{ABOUT}).*)?"),
    (Column.DAY, rf"{WHICH} (dias?|days?)( (?!{ABOUT}).*)?"),
    (Column.TIMES, rf"{WHICH} (horarios?|times?)( (?!{ABOUT}).*)?"),
    (Column.STATUS, r"status|situacao|tipo|type|preferencia"),
]


@lru_cache(maxsize=4096)
def by_heading(heading: str) -> tuple[int, Column] | None:
    """The meaning of a heading, after its rank among rivals."""
    if not heading or len(heading) > 300:
        return None
    words = words_in(heading)
    is_question = heading_slot(heading) or heading_status(heading)
    for rank, (column, pattern) in enumerate(HEADINGS):
        if re.fullmatch(pattern, words) and not (is_question and ABOUT in pattern):
            return rank, column
    if column_of_label := _labels().get(plain(heading)):
        return 0, column_of_label
    if heading_slot(heading):
        return 0, Column.GRID
    if heading_status(heading) and not re.match(r"obs|coment|comment|justif|motivo|outr", words):
        return 0, Column.TIMES
    return None


def words_in(heading: str) -> str:
    """`NomeDoProfessor(a) 2` becomes `nome professor`."""
    spaced = re.sub(r"(?<=[a-zà-ÿ])(?=[A-Z][a-zà-ÿ])", " ", heading.replace("º", "").replace("ª", ""))
    words = re.findall(r"[^\W\d_]+", plain(spaced))
    return " ".join(word for word in words if not FILLER.fullmatch(word)) or " ".join(words)


@cache
def _labels() -> dict[str, Column]:
    """The headings of our own exports, in every language."""
    found: dict[str, Column] = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            found |= {plain(str(column.label)): column for column in Column}
    return found
