"""Headings in Portuguese, Spanish or English, reduced to the words that the table of evidence knows."""

import re
from functools import lru_cache
from itertools import groupby

from timetabling.intake.sheets.cells.words import plain

FILLER = re.compile(
    r"as?|del|la|el|los|las|y|d[aeo]|d[ao]s|e|em|es|na|o|of|per|por|s|the"
    r"|n|no|nr|nro|num|numero|numb|number|qt|qtd|qtde|count|quant|quantidade"
)
# Spanish, and the abbreviations of databases, in the words that the patterns know.
SYNONYMS = {
    other: word
    for word, others in {
        "nome": "nom nm nombre nombres",
        "sobrenome": "apellido apellidos surname paterno materno",
        "descricao": "designacao descr desc descrip descripcion ds",
        "disciplina": "asignatura asignaturas asig ramo catedra dis discip",
        "professor": "profesor profesora profesores profesorado catedratico maestro doc instr "
        "instrutor instrutores formador",
        "curso": "carrera carreras programa titulacion",
        "turma": "trm tur seccion sect sec paralelo comision batch cohort gpo div division seq",
        "sala": "salon instalacion ambiente venue espaco espacio ensalamento locations hall facil facility",
        "sigla": "sgl sg abrev",
        "subject code": "subj",
        "course code": "crse catalog",
        "codigo": "cd clave",
        "hora": "hr hor franja",
        "inicio": "ini inic desde",
        "fim": "fin hasta finalizacion finishes",
        "turno": "jornada",
        "vagas": "vac vag cup cupo cupos vacantes",
        "alunos": "alu matric alumnos inscritos inscriptos estudiantes strength",
        "capacidade": "capacidad cap aforo lugares",
        "semanais": "semanales",
        "quadrimestre": "cuatrimestre",
        "creditos": "creds",
        "total": "tot",
        "enrollment": "enrl enr enroll enrol",
        "meeting": "mtg",
        "predio": "edificio edif building bloco pabellon bldg",
    }.items()
    for other in others.split()
}
GLUED = re.compile(
    "nome|nombre|name|codigo|code|cod|disciplina|discipline|subject|course|curso|turma|section|sect|letter|short|long"
    "|title|meeting|days|day|dia|semana|time|start|end|horario|hora|inicio|fim|room|sala|number|num|building|and"
    "|capacity|max|alunos|vagas|prof|disc|periodo|ideal|semestre|professor|teacher|faculty|instructor|credits|carga|total|class|term|year"
)


SHORTENED = "professor profesor docente disciplina asignatura seccion semestre horario periodo creditos"


def _in_full(word: str) -> str:
    """`SECC` is the start of `seccion`."""
    return next(
        (full for full in SHORTENED.split() if len(word) > 3 and full.startswith(word) and word != "period"),
        word,
    )


def _unglued(heading: str) -> list[str]:
    """A database in capitals writes `NOMEDISCIPLINA`."""
    found = []
    for word in re.findall(r"[^\W\d_]+", heading):
        is_glued = (
            len(word) < 40 and not GLUED.fullmatch(word) and re.fullmatch(f"(?:{GLUED.pattern})+", word)
        )
        found += GLUED.findall(word) if is_glued else [word]
    return found


@lru_cache(maxsize=4096)
def words_in(heading: str) -> str:
    """`NomeDoProfessor(a) 2` becomes `nome professor`."""
    heading = re.sub(
        r"(?<=\w{4}) ?/ ?\w+ \w+[\w ]*$", "", heading
    )  # a second use, as in "Turma / Tipo Reserva"
    spaced = re.sub(r"(?<=[a-zà-ÿ])(?=[A-Z][a-zà-ÿ])", " ", heading.replace("º", "").replace("ª", ""))
    words = [SYNONYMS.get(word, word) for word in map(_in_full, _unglued(plain(spaced)))]
    # A course's number is its code, though any other "number of" is a filler.
    words = (
        ["course", "code"]
        if words[:1] == ["course"] and words[1:] in (["num"], ["number"], ["no"])
        else words
    )
    kept = [word for word, _repeats in groupby(" ".join(words).split()) if not FILLER.fullmatch(word)]
    return " ".join(kept or words)
