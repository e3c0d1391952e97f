"""Columns, titles and cells of lists that hold something else than their headings say."""

import pytest

from tests.support.sheets import NAMES, PEOPLE, asked, csv, names, preview, read, workbook

pytestmark = pytest.mark.django_db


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

    headings = "Subject;Credits;Staff;Assistant;Heads"

    [question] = read(headings, rows).report.open_questions

    assert [(part.topic.key, part.taken) for part in question.parts] == [
        ("column-D", "none"),
        ("column-E", "none"),
    ]
    answered = read(headings, rows, meanings="keep", column_E="students")
    assert answered.can_import and answered.offering.matches[0].after.students == 21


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


def test_rooms_of_one_name_in_two_buildings_are_two():
    rows = ["Física;2M1;Norte;A1", "Ética;2M1;Sul;A1", "Redes;2M1;Sul;B2"]

    matches = read("Disciplina;Horário;Prédio;Sala", rows).offering.matches

    assert [match.after.rooms for match in matches] == [["Norte A1"], ["Sul A1"], ["B2"]]


def test_a_last_surname_after_e_is_not_the_colleague_of_that_name():
    matches = read(
        "Disciplina;Créditos;Docente", ["Ética;2;Cedro", "Física;2;Ana da Mata e Cedro"]
    ).offering.matches

    assert matches[1].after.professors == ["Ana da Mata e Cedro"]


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


def test_other_sheets_give_the_names_behind_ids():
    content = workbook(
        Teachers=["id;name", "1;Ana Roxo", "2;Ivo Cedro"],
        Subjects=["id;name", "1;Física", "2;Ética"],
        Rooms=["id;name;seats", "1;Sala 10;40"],
        Schedule=["subject_id;teacher_id;room_id;day;time", "1;2;1;Mon;07:40-08:30", "2;1;1;Tue;07:40-08:30"],
    )

    previewed = preview(content, supplied={"course": "SI"})

    assert previewed.can_import
    assert [
        (one.after.name, one.after.professors, one.after.rooms) for one in previewed.offering.matches
    ] == [
        ("Física", ["Ivo Cedro"], ["Sala 10"]),
        ("Ética", ["Ana Roxo"], ["Sala 10"]),
    ]


def test_a_room_for_each_of_many_disciplines_is_their_code():
    rows = [
        f"{7 * n + 100};Tema {n};{day}M{n % 5 + 1};EDIF0{n % 9} - AULA NORTE {n % 9}"
        for n in range(40)
        for day in "24"
    ]

    previewed = read("Cod. Espacio;Asignatura;Horario;Salon", rows)

    [first, *_others] = previewed.offering.matches
    assert (first.offer.code, first.after.rooms) == ("100", ["EDIF00 - AULA NORTE 0"])


@pytest.mark.parametrize(
    "cell", ["Obs.: 20 vagas para calouros", "Turma reservada aos alunos do primeiro ano"]
)
def test_a_sentence_is_no_room(cell):
    previewed = read(
        "Disciplina;Horário;Sala", ["Arte;2M12;Sala 1", "Ética;4M12;Sala 2", f"Física;3M12;{cell}"]
    )

    assert asked(previewed)["remark-rooms"] == "?none"
    assert not previewed.offering.matches[-1].after.rooms


@pytest.mark.parametrize(("heading", "kept", "left"), [("Ofertada", "SIM", "NÃO"), ("Cancelled", "N", "Y")])
def test_a_yes_or_no_says_whether_a_row_is_offered(heading, kept, left):
    assert names(read(f"Disciplina;Créditos;{heading}", [f"Arte;2;{kept}", f"Física;2;{left}"])) == ["Arte"]


def test_a_comma_after_the_surnames_may_come_and_go():
    people = [(f"Roxo Ip{'e' * n}", f"Ana Li{'a' * n}") for n in range(1, 21)]
    cells = [", ".join(one) for one in people[:10]] + [" ".join(one) for one in people[9:]]

    previewed = read("Disciplina;Créditos;Docente", [f"Tema {n};2;{cell}" for n, cell in enumerate(cells)])

    assert len({name for match in previewed.offering.matches for name in match.after.professors}) == 20


def test_a_second_description_of_a_coded_row_is_no_second_discipline():
    rows = [
        f"MEC E;{200 + n};{name};Mon;8:00;9:00;Only for year {n} students" for n, name in enumerate(NAMES)
    ]

    previewed = read("Subject;Catalog;Descr;Day;Hrs From;Hrs To;Descr", rows)

    assert names(previewed) == NAMES
    assert previewed.offering.matches[0].offer.lines[0].code == "MEC E 200"


def test_the_column_for_the_course_is_used_beside_a_course_name():
    rows = [f"{name};4;{['Turismo', 'Marketing'][n % 2]};1" for n, name in enumerate(NAMES)]

    previewed = preview(csv("Nombre del Curso;Créditos;Carrera;Ciclo", *rows))

    assert names(previewed) == NAMES
    assert not previewed.report.open_questions


def test_a_cell_that_cannot_be_read_is_not_understood():
    previewed = read("Disciplina;Créditos", ["Arte;2", "Ética;4", "Lógica;4", "Física;muitos"])

    table = previewed.reading.tables[0]
    accounts = previewed.ledger.accounts(table, table.sheets[0])

    assert [cell for cell, account in accounts.items() if account.use == "unknown"] == [(5, 1)]
