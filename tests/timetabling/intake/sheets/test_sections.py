"""Which rows of a list are one section, and who attends it."""

import pytest

from tests.support.sheets import PEOPLE, asked, csv, load, names, preview, read, workbook

pytestmark = pytest.mark.django_db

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


def test_a_supplied_course_does_not_overrule_sheets_that_each_name_their_own():
    sheets = {name: ["Semestre;Disciplina;Créditos", "1;Ética;2"] for name in ("Letras", "Direito")}

    assert preview(workbook(**sheets), supplied={"course": "SI"}).offering.course_names == [
        "Letras",
        "Direito",
    ]


def test_students_likely_choose_where_a_class_has_more_lessons_than_fit(make_user):
    rows = [f"SI;LM1;Tema {n};{n % 6 + 2}N1234" for n in range(8)]

    previewed = preview(
        csv("Curso;Turma;Disciplina;Horário", *rows),
        make_user("admin", admin=True),
        answers={"labels": "classes"},
    )

    assert asked(previewed)["clashes"] == "electives"
    assert [group.code for group in previewed.offering.classes] == ["LM1"]


def test_a_dash_joins_courses_that_other_rows_name_alone():
    rows = ["BCC1;1;Física;2", "MAT;1;Ética;2", "BCC1-MAT;1;Redes;2", "PPG-MAT;1;Tese;2"]

    assert read("Curso;Semestre;Disciplina;Créditos", rows).offering.course_names == [
        "BCC1",
        "MAT",
        "PPG-MAT",
    ]


def test_an_elective_that_is_shared_with_another_course_does_not_make_its_disciplines_missing():
    headings = "Curso;Semestre;Disciplina;Créditos"
    load(csv(headings, *["EC;1;Física;2"]))

    assert "missing" not in asked(read(headings, ["EM;1;Ética;2", "EC/EM;;Xadrez;2"]))


def test_a_section_whose_number_is_written_once_is_one():
    assert names(read("NRC;Asignatura;Profesor;Horario", ["4011;Física;Ipê;2M1", ";Física;Ipê;4M1"])) == [
        "Física"
    ]


def test_a_section_with_no_time_yet_does_not_join_the_others():
    rows = ["Física;Ipê;2M12", "Física;Cedro;3M12", "Física;Murta;"]

    assert names(read("Disciplina;Docente;Horário", rows)) == [
        "Física (Ipê)",
        "Física (Cedro)",
        "Física (Murta)",
    ]


def test_a_rare_second_professor_of_a_labelled_section_stays_in_it():
    rows = [
        f"Tema {n};01;Pessoa {chr(65 + n // 24)};{n % 6 + 2}{'MT'[n // 6 % 2]}{n // 12 % 2 + 1}"
        for n in range(60)
    ]

    previewed = read("Disciplina;Turma;Docente;Horário", [*rows, "Tema 0;01;Ipê;2N1"], labels="sections")

    assert (asked(previewed)["professors"], len(names(previewed))) == ("together", 60)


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


def test_students_are_no_professors():
    rows = ["Física;2;Maria Roxo", "Física;2;Pedro Cedro"]

    assert read("Disciplina;Créditos;Nome do aluno", rows).offering.matches[0].after.professors == []
