"""Invented offerings under the headings that academic systems and departments give them."""

from itertools import product

import pytest

from tests.support.sheets import asked, load, preview, workbook
from timetabling.display.export.cells import write_csv

pytestmark = pytest.mark.django_db

NAMES = ["Álgebra Linear", "Botânica Geral", "Cálculo II", "Ética e Política", "História da Arte", "Lógica"]
PEOPLE = [("Ana", "Roxo"), ("Ivo", "Cedro"), ("Lia", "Braúna"), ("Rui", "Angico"), ("Eva", "Murta")]
DAYS = [("Monday", "Wednesday"), ("Tuesday", "Thursday")]
HOURS = [("07:40", "09:20"), ("09:35", "11:15"), ("11:15", "12:55")]
# Each column is a heading and the kind of value under it. Kinds in capitals must not be used.
SYSTEMS = {
    "Banner": "Select=FLAG;CRN=crn;Subj=subj;Crse=crse;Sec=section;Cmp=CAMPUS;Title=name;Days=day;"
    "Time=range;Cap=places;Act=students;Rem=SPARE;Instructor=person;Location=room",
    "Banner's report": "TERM_CODE=term;CRN=crn;SUBJ_CODE=subj;CRSE_NUMB=crse;SEQ_NUMB=section;"
    "CRSE_TITLE=name;MEET_DAYS=day;BEGIN_TIME=start;END_TIME=end;ROOM_CODE=room;MAX_ENRL=places;"
    "ENRL=students;PRIMARY_INSTRUCTOR_FIRST_NAME=first;PRIMARY_INSTRUCTOR_LAST_NAME=last",
    "PeopleSoft": "Class Nbr=crn;Subject=subj;Catalog=crse;Section=section;Descr=name;Component=KIND;"
    "Pat=day;Mtg Start=start;Mtg End=end;Facil ID=room;Cap Enrl=places;Tot Enrl=students;Last=last;"
    "First Name=first",
    "Workday": "Course Listing=coded;Section=section;Instructional Format=KIND;Section Status=FLAG;"
    "Meeting Patterns=when;Locations=room;Instructor(s)=person;Section Capacity=places;"
    "Enrollment Count=students",
    "Colleague": "Synonym=crn;Course Name=code;Section Number=section;Short Title=name;"
    "Meeting Days=day;Start Time=start;End Time=end;Bldg/Room=room;Faculty Name=person;Max Size=places;"
    "Waitlist=SPARE",
    "a British timetable": "Module Code=code;Module=name;Activity Type=KIND;Group=section;Weekday=day;"
    "Starts=start;Finishes=end;Allocated Location Name=room;Allocated Staff Name=person;"
    "Planned Size=students",
    "an Indian college": "Sl. No.=COUNT;Sub Code=code;Name of the Subject=name;Div=section;Day=day;"
    "Timing=range;Class Room No.=room;Name of the Faculty Member=person;Strength=students",
    "a scraper": "id=COUNT;course_code=code;course_name=name;section_no=section;day_of_week=day;"
    "time_from=start;time_to=end;venue=room;lecturer_name=person;seats_total=places;"
    "seats_available=SPARE",
    "SIGAA": "Cód. Componente=code;Componente Curricular=name;Cód. Turma=section;Docente(s)=person;"
    "Tipo=KIND;Situação=FLAG;Horário=when;Local=room;Qtde Vagas Ofertadas=places;"
    "Qtde Vagas Ocupadas=students",
    "JúpiterWeb": "coddis=code;nomdis=name;codtur=section;diasmnocp=day;horent=start;horsai=end;"
    "Prof(a).=person;Sala=room;Vagas=places",
    "TOTVS": "CODCOLIGADA=CAMPUS;CODDISC=code;NOMEDISC=name;CODTURMA=section;DIASEMANA=day;"
    "HORAINICIAL=start;HORAFINAL=end;CODSALA=room;CODPROF=STAFF;NOMEPROF=person;MAXALUNOS=places",
    "SUAP": "#=COUNT;Diário=crn;Sigla do Componente=code;Descrição do Componente=name;"
    "Professores=person;Horário de Aulas=when;Local de Aula=room;Qtd. de Vagas=places;"
    "Qtd. de Alunos=students",
    "SIE": "COD_ATIV_CURRIC=code;NOME_ATIV_CURRIC=name;COD_TURMA=section;DIA_SEMANA=day;"
    "HR_INICIO=start;HR_FIM=end;NUM_SALA=room;MATR_EXTERNA=STAFF;NOME_DOCENTE=person;"
    "VAGAS_OFERECIDAS=places",
    "a booking system": "Dia=day;Inicio=start;Fim=end;Turma / Tipo Reserva=section;"
    "Instrutor / Responsável=person;Unidade Curricular / Solicitante=name;"
    "Ambiente Educacional / Justificativa=room;Tipo de Agenda=KIND",
    "a department": "Cód.=code;Nome do componente ofertado=name;T.=section;Quem ministra=person;"
    "Dias e horários=when;Ensalamento=room;Previsão de alunos=students;Observações=FLAG",
    "Portugal": "Sigla UC=code;Designação=name;Turno=crn;Dia da semana=day;Hora início da aula=start;"
    "Hora fim da aula=end;Sala atribuída=room;Formador=person;Inscritos no turno=students",
    "SIIAU": "NRC=crn;Clave=code;Materia=name;Sec=section;CUP=places;DIS=SPARE;Hora=range;Días=day;"
    "Aula=room;Profesor=person",
    "Guaraní": "Código=code;Actividad=name;Comisión=section;Tipo de clase=KIND;Día=day;"
    "Hora de inicio=start;Hora de finalización=end;Espacio=room;Docentes=person;Cupo=places;"
    "Inscriptos=students",
    "Peru": "COD. CURSO=code;CURSO=name;GRUPO=section;DÍA=day;H. INICIO=start;H. TÉRMINO=end;"
    "AMBIENTE=room;DNI=STAFF;APELLIDOS Y NOMBRES=person;N° MATRICULADOS=students",
    "Mexico": "Clave UEA=code;Unidad de aprendizaje=name;Gpo=section;Horario=when;Salón=room;"
    "Académico=person;Cupo máximo=places",
    "Colombia": "Código asignatura=code;Espacio académico=name;Grupo=section;Día=day;Franja=range;"
    "Salón=room;Nombre del docente=person;Cupos totales=places;Cupos disponibles=SPARE",
    "a workshop": "curso=name;opcion=section;dia=day;hora=range;tipo=KIND;docente=person;aula=room",
}
# Where no heading tells, the column's values raise a question, whose likely answer is right.
ASKING = {
    "JúpiterWeb": "column-C",
    "a department": "column-C",
    "Mexico": "column-F",
    "a workshop": "column-B",
}


def meetings():
    """Each meeting's values by their kind. No professor or room has two at once."""
    for number, (name, section) in enumerate(product(NAMES, "12")):
        (first, last), (start, end) = PEOPLE[number % 5], HOURS[number // 2 % 3]
        subj, crse, days = ("ART", "BIO", "MAT")[number // 4], str(101 + number // 2), DAYS[number // 6]
        for day in days:
            yield {
                **{"name": name, "subj": subj, "crse": crse, "code": subj + crse, "section": f"0{section}"},
                **{"coded": f"{subj} {crse} - {name}", "crn": str(40_311 + 7 * number), "term": "2026/2"},
                **{"first": first, "last": last, "person": f"{first} {last}", "room": f"B{210 + number % 4}"},
                **{"day": day, "start": start, "end": end, "range": f"{start}-{end}"},
                **{"when": f"{day} {start}-{end}", "places": 40 + number, "students": 20 + number},
                **{"FLAG": "Open", "CAMPUS": "1", "SPARE": 20, "KIND": "LEC", "STAFF": 880_100 + number % 5},
                **{"COUNT": 2 * number + days.index(day) + 1},
            }


@pytest.mark.parametrize("system", SYSTEMS)
def test_an_export_is_read_with_at_most_one_question(system):
    headings, kinds = zip(*(column.split("=") for column in SYSTEMS[system].split(";")), strict=True)
    rows = [[str(one[kind]) for kind in kinds] for one in meetings()]

    found = read(";".join(headings), map(";".join, rows))

    assert " ".join(question.topic.key for question in found.report.open_questions) == ASKING.get(system, "")
    assert len(found.offering.matches) == 12
    for match, one in zip(found.offering.matches, list(meetings())[::2], strict=True):
        entry = match.after
        assert (match.offer.name, entry.professors, entry.rooms) == (
            one["name"],
            [one["person"]],
            [one["room"]],
        )
        assert len(entry.pins) == 4
        assert entry.places == (one["places"] if "places" in kinds else None)
        assert "students" not in kinds or entry.students == one["students"]
        assert match.offer.code.replace(" ", "") == one["code"] or {"code", "coded", "subj"}.isdisjoint(kinds)


def written(headings, rows):
    return write_csv([headings.split(";"), *(row.split(";") for row in rows)], ";")


def read(headings, rows, **answers):
    answers = {key.replace("_", "-"): answer for key, answer in answers.items()}
    return preview(written(headings, rows), supplied={"course": "SI"}, answers=answers)


def names(previewed):
    return [match.after.name for match in previewed.offering.matches]


WEEKS = [f"Tema {n};{PEOPLE[n % 5][0]};{n % 2 + 2}{n % 2 + 4}M{n // 2 + 1}" for n in range(12)]


@pytest.mark.parametrize(("answer", "count"), [("apart", 14), ("rows", 15), ("together", 13)])
def test_a_second_row_is_asked_about_where_each_other_section_has_one(answer, count):
    rows = [*WEEKS, "Física;Téo;6M12", "Física;Téo;6M34", "Física;Téo;6M34"]
    assert asked(read("Disciplina;Docente;Horário", rows))["section-times"] == "?apart"

    assert (
        len(names(read("Disciplina;Docente;Horário", rows, section_times=answer, cross_listed="apart")))
        == count
    )


def test_another_number_of_students_may_be_another_section():
    rows = [f"Tema {n};{day}M{n % 6 + 1};{20 + n}" for n in range(12) for day in (2, 4)]

    previewed = read("Disciplina;Horário;Inscritos", [*rows, "Tema 0;3M1;8", "Tema 0;5M1;8"])

    assert asked(previewed)["section-times"] == "?apart"
    assert names(previewed)[:2] == ["Tema 0 (1)", "Tema 0 (2)"]


def test_many_repeated_rows_with_no_times_are_asked_about():
    rows = [f"Tema {n};4;{name}" for n in range(10) for name in ("Ipê", "Cedro")]

    assert asked(read("Disciplina;Créditos;Docente", rows))["section-times"] == "?apart"
    assert len(names(read("Disciplina;Créditos;Docente", rows, section_times="together"))) == 10


def test_a_label_that_many_professors_share_is_no_section():
    rows = [f"Tema {n};0;{name};{day}M{n + 1}" for n in range(3) for day, (name, _) in enumerate(PEOPLE, 2)]

    previewed = read("Disciplina;Grupo;Docente;Horário", [*rows, "Tema 0;0;Téo;2M1"], labels="sections")

    assert asked(previewed)["section-professors"] == "?apart"


def test_one_section_that_is_listed_for_two_semesters_is_one_discipline():
    previewed = read("Semestre;NRC;Asignatura;Créditos", ["86-S01;4011;Física;2", "86-S03;4011;Física;2"])

    assert [match.after.classes for match in previewed.offering.matches] == [["SI-1", "SI-3"]]


def test_sections_with_one_professor_and_time_but_no_room_are_asked_about():
    previewed = read("Disciplina;Turma;Docente;Horário", ["Física;01;Ipê;2M12", "Física;02;Ipê;2M12"])

    assert asked(previewed)["cross-listed"] == "?together"


def test_a_row_for_each_date_gives_the_usual_week():
    rows = [f"Física;Seg;07:40-09:20;{day:02}/03/2027;B{1 + (day == 8)}" for day in (1, 8, 15, 22, 29)]
    rows += ["Física;Sex;07:40-09:20;05/03/2027;B1", "Oficina;Ter;07:40-08:30;02/03/2027;B3"]

    previewed = read("Disciplina;Dia;Horário;Data da aula;Sala", rows)

    assert [(len(match.after.pins), match.after.rooms) for match in previewed.offering.matches] == [
        (2, ["B1"]),
        (1, ["B3"]),
    ]


def test_a_named_class_is_not_split_by_the_courses_of_its_rows():
    rows = [f"C{letter};C{letter}-A1;Tema {letter};2" for letter in "ABCDEF"]

    previewed = read("Curso;Turma;Disciplina;Créditos", [*rows, "CB;CA-A1;Física;2"], labels="classes")

    assert previewed.offering.matches[-1].after.classes == previewed.offering.matches[0].after.classes


def test_a_course_that_would_have_no_discipline_is_not_created():
    assert read("Curso;Disciplina;Créditos", ["EC/EM;Física;2"]).offering.course_names == ["EC"]


def test_a_group_after_the_name_of_a_class_is_a_part_of_it():
    previewed = read("Semestre;Turma;Disciplina;Créditos", ["1;PSI1A;Ética;2", "1;PSI1A - Grupo B;Estágio;2"])

    assert [(group.code, group.wholes) for group in previewed.offering.classes] == [
        ("PSI1A", []),
        ("PSI1A B", ["PSI1A"]),
    ]


@pytest.mark.parametrize(
    ("cell", "question"),
    [
        ("Oferta pendente", None),
        ("Professor de Direito", "?none"),
        ("Docente 2", "?none"),
        ("Ana Roxo a confirmar", "?none"),
    ],
)
def test_a_post_is_no_professor(cell, question):
    rows = [f"Tema {n};2;Ipê Rox{'o' * n}" for n in range(10)]

    previewed = read("Disciplina;Créditos;Docente", [*rows, f"Física;2;{cell}"])

    assert asked(previewed).get("no-professor") == question
    assert previewed.offering.matches[-1].after.professors == []


def test_an_assistant_and_an_unknown_number_of_students_are_asked_about():
    rows = [f"Tema {n};2;{a} {b};{b}o {a}o;{21 + 2 * n}" for n, (a, b) in enumerate(PEOPLE)]

    assert asked(read("Subject;Credits;Staff;Additional Staff;Heads", rows)).items() >= {
        ("column-D", "?none"),
        ("column-E", "?none"),
    }


def test_flaws_of_several_kinds_are_one_question():
    headings, rows = (
        "Semestre;Disciplina;Créditos;Horário",
        ["?!;Física;2;", "1;CÃ¡lculo;2;logo", "1;Ética;2;"],
    )
    [question] = read(headings, rows).report.open_questions
    assert {part.topic.key for part in question.parts} == {"bad-semester", "bad-times", "bad-accents"}

    assert names(read(headings, rows, flaws="keep")) == ["Física", "Cálculo", "Ética"]
    assert names(read(headings, rows, flaws="skip")) == ["Ética"]
    assert names(read(headings, rows, flaws="keep", bad_semester="skip")) == ["Cálculo", "Ética"]


def test_a_list_with_no_periods_can_be_imported_without_them():
    assert asked(read("Disciplina;Docente", ["Física;Ipê"]))["periods"] == "?0"
    assert read("Disciplina;Docente", ["Física;Ipê"], periods="4").offering.matches[0].after.periods == 4


def test_a_supplied_course_does_not_overrule_sheets_that_each_name_their_own():
    sheets = {name: ["Semestre;Disciplina;Créditos", "1;Ética;2"] for name in ("Letras", "Direito")}

    assert preview(workbook(**sheets), supplied={"course": "SI"}).offering.course_names == [
        "Letras",
        "Direito",
    ]


def test_students_likely_choose_where_a_class_has_more_lessons_than_fit(make_user):
    rows = [f"SI;LM1;Tema {n};{n % 6 + 2}N1234" for n in range(8)]

    previewed = preview(
        written("Curso;Turma;Disciplina;Horário", rows),
        make_user("admin", admin=True),
        answers={"labels": "classes"},
    )

    assert asked(previewed)["clashes"] == "electives"
    assert [group.code for group in previewed.offering.classes] == ["LM1"]


def test_two_surnames_and_two_people_with_y():
    rows = ["Física;2;Ana;Roxo;Cedro"]
    both = read(
        "Asignatura;Créditos;Profesor", ["Física;2;Ana Roxo y Ivo Cedro", "Ética;2;Ortega y Roxo Murta"]
    )

    [match] = read("Asignatura;Créditos;Nombres;Apellido paterno;Apellido materno", rows).offering.matches

    assert match.after.professors == ["Ana Roxo Cedro"]
    assert [len(match.after.professors) for match in both.offering.matches] == [2, 1]


@pytest.mark.parametrize(
    ("meaning", "values"),
    [
        ("semester", [str(n % 4 + 1) for n in range(24)]),
        ("course", [("Norte", "Sul")[n // 12] for n in range(24)]),
        ("day", ["MTW"[n % 3] for n in range(24)]),
    ],
)
def test_a_column_with_an_unknown_heading_is_offered_as_what_it_behaves_like(meaning, values):
    known = {"semester": "Turno;Horário", "course": "Semestre;Horário", "day": "Semestre;Hora"}[meaning]
    first = "Manhã" if meaning == "semester" else "1"
    times = ["07:40-08:30" if meaning == "day" else f"{n % 6 + 2}M{n // 6 % 2 + 1}" for n in range(24)]
    rows = [
        f"Tema {n};{first};{time};{value}" for n, (time, value) in enumerate(zip(times, values, strict=True))
    ]

    questions = read(f"Disciplina;{known};Xyz", rows).report.open_questions

    assert meaning in questions[0].topic.options


def test_a_dash_joins_courses_that_other_rows_name_alone():
    rows = ["BCC1;1;Física;2", "MAT;1;Ética;2", "BCC1-MAT;1;Redes;2", "PPG-MAT;1;Tese;2"]

    assert read("Curso;Semestre;Disciplina;Créditos", rows).offering.course_names == [
        "BCC1",
        "MAT",
        "PPG-MAT",
    ]


def test_an_elective_that_is_shared_with_another_course_does_not_make_its_disciplines_missing():
    headings = "Curso;Semestre;Disciplina;Créditos"
    load(written(headings, ["EC;1;Física;2"]))

    assert "missing" not in asked(read(headings, ["EM;1;Ética;2", "EC/EM;;Xadrez;2"]))


def test_a_section_whose_number_is_written_once_is_one():
    assert names(read("NRC;Asignatura;Profesor;Horario", ["4011;Física;Ipê;2M1", ";Física;Ipê;4M1"])) == [
        "Física"
    ]


def test_rooms_of_one_name_in_two_buildings_are_two():
    rows = ["Física;2M1;Norte;A1", "Ética;2M1;Sul;A1", "Redes;2M1;Sul;B2"]

    matches = read("Disciplina;Horário;Prédio;Sala", rows).offering.matches

    assert [match.after.rooms for match in matches] == [["Norte A1"], ["Sul A1"], ["B2"]]


def test_a_last_surname_after_e_is_not_the_colleague_of_that_name():
    matches = read(
        "Disciplina;Créditos;Docente", ["Ética;2;Cedro", "Física;2;Ana da Mata e Cedro"]
    ).offering.matches

    assert matches[1].after.professors == ["Ana da Mata e Cedro"]


def test_a_section_with_no_time_yet_does_not_join_the_others():
    rows = ["Física;Ipê;2M12", "Física;Cedro;3M12", "Física;Murta;"]

    assert names(read("Disciplina;Docente;Horário", rows)) == [
        "Física (Ipê)",
        "Física (Cedro)",
        "Física (Murta)",
    ]


@pytest.mark.parametrize("heading", ["Date", "Obs", "Tipo", "Turma", "Sala", "Período"])
def test_days_with_clock_times_are_times_whatever_their_heading(heading):
    [match] = read(f"Disciplina;{heading}", ["Física;Thu 07:40-09:20"]).offering.matches

    assert list(match.after.pins) == [("Thu", "M1"), ("Thu", "M2")]


def test_the_afternoon_may_be_v():
    [match] = read("Disciplina;Horário", ["Física;2V34 / 3V1"]).offering.matches

    assert list(match.after.pins) == [("Mon", "T3"), ("Mon", "T4"), ("Tue", "T1")]


def test_a_column_of_times_and_professors_for_each_shift():
    rows = [
        f"Tema {n};;{n + 2}M12 ({last.upper()});{n + 2}N12 (Pinho)" for n, (_first, last) in enumerate(PEOPLE)
    ]

    previewed = read("Materia;1º año;Turno mañana;Turno noche", rows)

    assert asked(previewed)["room-remarks"] == "?professor"
    assert [(match.after.classes, match.after.professors) for match in previewed.offering.matches[::5]] == [
        (["SI-1 Morning"], ["Roxo"]),
        (["SI-1 Night"], ["Pinho"]),
    ]


@pytest.mark.parametrize("form", ["{0} ({1})", "{0} - {1}", "{1} / {0}"])
def test_a_professor_in_the_cell_of_the_discipline_is_split_off(form):
    rows = [
        f"{form.format(name, f'Maria {last}')};2" for name, (_first, last) in zip(NAMES, PEOPLE, strict=False)
    ]

    previewed = read("Disciplina;Créditos", rows)

    assert asked(previewed)["column-A-parts"] == "?split"
    assert (names(previewed), previewed.offering.matches[0].after.professors) == (NAMES[:5], ["Maria Roxo"])


def test_the_half_of_the_year_does_not_displace_the_semester():
    rows = [f"{n};1º Semestre;Tema {n};2" for n in range(1, 6)]

    assert len(read("Período ideal;Período;Disciplina;Créditos", rows).offering.classes) == 5


def test_a_rare_second_professor_of_a_labelled_section_stays_in_it():
    rows = [
        f"Tema {n};01;Pessoa {chr(65 + n // 24)};{n % 6 + 2}{'MT'[n // 6 % 2]}{n // 12 % 2 + 1}"
        for n in range(60)
    ]

    previewed = read("Disciplina;Turma;Docente;Horário", [*rows, "Tema 0;01;Ipê;2N1"], labels="sections")

    assert (asked(previewed)["professors"], len(names(previewed))) == ("together", 60)


def test_a_title_above_its_sections_names_the_discipline():
    rows = ["ART101 - Desenho", "01;Ipê;2M12", "02;Cedro;3M12", "ART102 - Gravura", "01;Ipê;4M12"]

    previewed = read("Turma;Docente;Horário", rows)

    assert previewed.can_import and names(previewed) == ["Desenho (01)", "Desenho (02)", "Gravura"]


def test_titles_under_which_the_semesters_start_again_are_courses():
    rows = ["LETRAS", "1;Ética;2", "2;Latim;2", "DIREITO", "1;Ética;2", "2;Penal;2"]

    previewed = read("Semestre;Disciplina;Créditos", rows)

    assert (asked(previewed)["column-D"], previewed.offering.course_names) == (
        "?course",
        ["LETRAS", "DIREITO"],
    )


def test_a_title_may_name_the_professor_with_a_comma():
    rows = ["Docente: Roxo, Ana", "Ética;2", "Latim;2", "Docente: Cedro, Ivo", "Penal;2"]

    matches = read("Nome;Créditos", rows).offering.matches

    assert [match.after.professors for match in matches] == [["Roxo, Ana"], ["Roxo, Ana"], ["Cedro, Ivo"]]


def test_a_list_with_no_headings_loses_no_row_and_waits():
    rows = [
        f"ART10{n};{name};Maria Roxo;{n + 2}M12;Sala {n}"
        for n, name in enumerate([*NAMES[:4], "Turma", "Disciplina"])
    ]

    previewed = read(rows[0], rows[1:])

    assert (asked(previewed)["layout"], len(names(previewed))) == ("?keep", 6)


def test_a_semester_that_no_class_could_attend_may_be_the_term():
    previewed = read("Semestre;Turma;Disciplina;Créditos", [f"2;0{n % 2};Tema {n};2" for n in range(41)])

    assert (asked(previewed)["one-semester"], previewed.offering.classes) == ("?term", [])


def test_a_section_of_no_class_keeps_to_its_shift():
    [match] = read("Disciplina;Turno;Créditos", ["Física;Noturno;2"]).offering.matches

    assert {time.period for time in match.after.available} == {"N1", "N2", "N3", "N4"}


@pytest.mark.parametrize(
    ("rows", "count"),
    [(["Manhã;2M1", "Noite;4N1"], 4), (["Manhã;2M1", "Manhã;4M1", "Noite;2N1", "Noite;4N1"], 5)],
)
def test_a_shift_parts_a_section_only_into_whole_weeks(rows, count):
    others = [f"Tema {n};01;Manhã;{day}M{n + 2}" for n in range(3) for day in (2, 4)]

    assert (
        len(names(read("Disciplina;Turma;Turno;Horário", [*others, *(f"Física;01;{row}" for row in rows)])))
        == count
    )


@pytest.mark.parametrize(
    "headings",
    ["tb_nivel;tb_disciplina;tb_creditos;tb_docente", "Nível (use a lista);Disciplina;Créditos;Docente"],
)
def test_a_common_prefix_or_a_remark_does_not_hide_a_heading(headings):
    assert read(headings, ["3;Física;2;Ipê"]).offering.matches[0].after.classes == ["SI-3"]


@pytest.mark.parametrize("blank", ["-", "nan", "NULL"])
def test_a_row_continues_another_though_its_empty_cells_are_marked(blank):
    rows = ["F101;Física;01;Ipê;2M12", f"{blank};{blank};{blank};Ipê;4M12"]

    [match] = read("Código;Disciplina;Turma;Docente;Horário", rows).offering.matches

    assert len(match.after.pins) == 4


def test_students_are_no_professors():
    rows = ["Física;2;Maria Roxo", "Física;2;Pedro Cedro"]

    assert read("Disciplina;Créditos;Nome do aluno", rows).offering.matches[0].after.professors == []
