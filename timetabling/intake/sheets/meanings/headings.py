"""Headings in Portuguese, Spanish or English, reduced to the terms of the table of evidence."""

import re
from functools import lru_cache

from timetabling.intake.sheets.cells.time_words import DAY
from timetabling.intake.sheets.cells.words import plain, slips

# Each term with the other words for it. Plurals, slips, glued words and most abbreviations need no entry.
VOCABULARY = {
    "subject": "disciplina discipline disc dis asignatura asig materia mat componente ccr subj module mod "
    "uc ramo cadeira catedra paper uea ua uda ee experiencia",
    "unit": "unidade unidad",
    "activity": "atividade actividad event evento",
    "course": "crse crs",
    "curso": "",
    "catalog": "catalogue catalogo cat",
    "programme": "program programa prog carrera degree major titulacion titulacao graduacao branch "
    "licenciatura especialidad",
    "department": "dept depto dep departamento school escuela prefix",
    "name": "nome nombre nom nm label display fullname",
    "first": "given fname",
    "description": "descricao descripcion descr desc des ds dsc denominacao denominacion designacao",
    "title": "titulo tit",
    "code": "codigo cod cd cde clave cve sigla sgl sg abrev abbreviation abbr acronym acronimo key letter "
    "letra",
    "id": "identificador",
    "number": "n no nr nro num nbr numb numero qt qtd qtde count quant quantidade cant cantidad",
    "section": "sec classe sect secc seccion turma trm tur paralelo comision division div seq sequence",
    "sections": "turmas secciones",
    "group": "grupo gpo grp gr",
    "cohort": "batch intake audience cohorte for para",
    "set": "",
    "subgroup": "subturma subgrupo sub",
    "class": "clase cls",
    "aula": "",
    "lessons": "aulas periods tempos lectures sessions sesiones classes",
    "crn": "nrc reference unique sln synonym diario call",
    "professor": "prof profa professora profesor profesora profesorado catedratico maestro docente doc "
    "ministrante ministra regente teacher instructor instr instrutor formador lecturer tutor staff taught "
    "facilitador who quem pdi employee emp",
    "faculty": "fac",
    "leader": "responsavel responsaveis responsable convenor convener incharge charge titular",
    "coordinator": "coordenador coordinador ordinator",
    "assistant": "ayudante auxiliar asistente assistente colaborador ta",
    "surname": "sobrenome apellido ap paterno materno last lname",
    "email": "mail correo",
    "room": "sala dependencia salon rm classroom venue ambiente instalacion espaco espacio ensalamento hall "
    "facility facil",
    "campus": "sede polo",
    "location": "local loc lugar place ubicacion where",
    "building": "predio edificio edif bloco pabellon pavilion block bld bldg",
    "day": "dia weekday",
    "time": "horario hor tim timing schedule sched franja sigaa",
    "slot": "",
    "hour": "hora hr h horas hours hrs hs ha",
    "start": "inicio inicial ini inic entrada ent begin beg from desde das comienzo",
    "final": "",
    "end": "fim fin termino saida sai salida finish finishes finalizacion to until ate hasta",
    "duration": "duracao duracion length dur",
    "date": "data fecha dt",
    "week": "semana wk",
    "weeks": "semanas periodicidade frequencia frecuencia frequency quinzena recurrence",
    "weekly": "semanal semanais semanales chs",
    "credits": "credit credito cr cred units points pts uv",
    "ltp": "ltpc ltps",
    "load": "ch carga horaria workload contact intensidad",
    "total": "tot totais totales semestral semestrais cht",
    "places": "vaga vag vac vacante cupo cup seats capacidade capacidad capacity cap aforo plazas lotacao "
    "lugares quota",
    "limit": "max mx maximo maximum limite lim",
    "students": "student aluno alu alumno estudante estudiante discentes matriculado matriculas matric "
    "inscrito inscripto enrollment enrolment enrolled enrl enr enroll enrol registered strength size "
    "demanda expected exp headcount",
    "taken": "ocupadas ocupados ocupacao act actual filled",
    "semester": "semestre sem fase termo etapa stage serie",
    "period": "periodo per",
    "quarter": "quadrimestre cuatrimestre trimestre trimester",
    "level": "grado niv nivel modulo ciclo",
    "year": "ano anio yr",
    "term": "",
    "academic": "letivo lectivo academico academica acad",
    "curricular": "curriculares ideal sugerido recomendado matriz study educativa educativo aprendizaje "
    "ensino",
    "shift": "turno jornada",
    "kind": "component method modalidad modalidade modality mode tip tipo type perfil caracteristicas "
    "features categoria natureza carater caracter tipologia",
    "category": "obrigatoria eletiva elective optativa",
    "l": "",  # the lectures of `L`, `T` and `P`
    "theory": "t theoretical teoria teorica teorico teo lecture lect lec",
    "practice": "p pratica pratico practica practical lab laboratorio laboratory tutorial tut",
    "meeting": "mtg meet encontro reunion session sesion lesson pattern",
    "status": "situacao sit estado preferencia",
    "timestamp": "carimbo enviado submitted conclusao completion",
    "spare": "disponivel disponiveis disponible available avail rem remaining remanescentes restante livre "
    "libre ociosas saldo open wait waitlist espera wl xl",
    "note": "obs observacao observacoes observacion comment comentario remark nota text texto",
    # These mark a column that the timetable does not need, whatever its cells look like.
    "needless": "exam examen exame prova parcial test requisito prerrequisito prerequisite prereq "
    "pre req anterior "
    "previous rank restriction edited updated modified created equivalente equivalencia sin atendimento "
    "office rol tope conflicto rut cpf siape dni tecnico monitor idioma language documento motivo href url "
    "priority prioridad prioridade orden cross cruzada crosslist combined fee",
}
TERMS = {word: term for term, words in VOCABULARY.items() for word in (term, *words.split())}
FILLER = re.compile(
    r"as?|del|la|el|los|las|y|d[aeo]s?|e|e[mn]|es|na|o|of|per|por|s|the|and|or|in|by|your|seu"
    r"|full|short|long|complet[oa]|info\w*|quais|qual|que|which|what"
    r"|ofer[te]\w+|offered|pessoa|person|primary|principal|assigned|planned"
)
FEWEST_LETTERS = 4  # of a word that is cut short
BY_START = {
    word[:end]: term for word, term in reversed(TERMS.items()) for end in range(FEWEST_LETTERS, len(word))
}
BY_CONSONANTS = {  # as in `Ctlg` and `Ptrn`
    short: term
    for word, term in reversed(TERMS.items())
    if len(short := word[0] + re.sub(r"[aeiou]|(.)(?=\1)", "", word[1:])) >= FEWEST_LETTERS
}
BY_SLIP = {slip: term for word, term in TERMS.items() if len(word) > 5 for slip in slips(word)}


@lru_cache(maxsize=4096)
def words_in(heading: str) -> tuple[str, ...]:
    """`NomeDoProfessor(a) 2` becomes `name professor`. A word that is not known stays as it is."""
    if re.fullmatch(r"s[rl]?\W*(?:no?|#)", plain(heading)):  # a serial number
        return ("needless",)
    # What follows the slash in "Turma / Tipo Reserva" is a second use of the column.
    heading = re.sub("[ºª°]", "", heading)
    heading = re.sub(r"(?i)(?<=\w{4}) ?/ ?(?!week|semana)\w+ \w+[\w ]*$", "", heading)
    spaced = re.sub(r"(?<=[a-zà-ÿ])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", heading.replace("#", " no "))
    words = re.findall(
        r"[^\W\d_]+",
        re.sub(
            r"\b(?:c\W+h|l\W+t\W+p(?:\W+[cs])?)\b", lambda found: re.sub(r"\W", "", found[0]), plain(spaced)
        ),
    )
    words = [word for word in words if not FILLER.fullmatch(word)] or words
    terms = tuple(dict.fromkeys(term for word in words for term in _terms_of(word)))
    return ("needless",) if {*terms} == {"name", "students"} else terms


@lru_cache(maxsize=16384)
def _terms_of(word: str) -> list[str]:
    if re.fullmatch(DAY, word):
        return [word]
    for known in (TERMS, BY_START, BY_CONSONANTS):
        if term := known.get(word) or TERMS.get(word.removesuffix("s")) or TERMS.get(word.removesuffix("es")):
            return [term]
    near = [word, *sorted(slips(word))] if len(word) > 7 else [word]
    slipped = filter(None, (BY_SLIP.get(one) or TERMS.get(one) for one in near))
    return _unglued(word) or [next(slipped, word) if len(word) < 20 else word]


def _unglued(word: str) -> list[str]:
    """A database in capitals writes `NOMEDISCIPLINA`."""
    for cut in range(len(word) - 2, 1, -1) if 5 < len(word) < 40 else ():
        start, rest = word[:cut], word[cut:]
        known = rest if rest in TERMS else rest.removesuffix("s")
        is_short = min(len(start), len(rest)) < 3 and not {start, rest} & {"id", "no", "cd", "nm"}
        if (
            start in TERMS
            and not is_short
            and (others := [TERMS[known]] if known in TERMS else _unglued(rest))
        ):
            return [TERMS[start], *others]
    return []
