"""Lists that are laid out as printed reports: with titles, labels, and headings that come again."""

import pytest

from tests.support.sheets import NAMES, asked, csv, load, names, offered, preview, read, workbook

pytestmark = pytest.mark.django_db

COURSE = {"supplied": {"course": "SI"}}
DAILY = "Semestre;Horário;Disciplina;Professor"


@pytest.mark.parametrize(
    "content",
    [
        lambda: workbook(
            SEGUNDA=[DAILY, "1;07:40-09:20;Desenho;Ana Roxo", "3;07:40-09:20;Ética;Ivo Cedro"],
            QUARTA=[DAILY, "1;07:40-09:20;Desenho;Ana Roxo"],
        ),
        lambda: csv(
            *("Segunda-feira", DAILY, "1;07:40-09:20;Desenho;Ana Roxo", "3;07:40-09:20;Ética;Ivo Cedro"),
            *("Quarta-feira", "1;07:40-09:20;Desenho;Ana Roxo"),
        ),
    ],
    ids=["sheets", "titles"],
)
def test_a_sheet_or_a_title_gives_the_day(content):
    load(content(), **COURSE)

    assert offered() == [
        ("Desenho", "SI-1", 4, "Ana Roxo", "24M12"),
        ("Ética", "SI-3", 2, "Ivo Cedro", "2M12"),
    ]


def test_a_date_in_a_title_is_not_the_day():
    rows = [
        "Exported 2025-11-09",
        "Begin date;Begin time;End time;Course name",
        "2025-09-29;07:40;09:20;Drawing",
    ]
    load(csv(*rows), **COURSE)

    assert offered()[0][-1] == "2M12"


def test_headings_that_are_merged_downwards_end_at_their_last_row():
    rows = ["Fase;Disciplina;Horário;Horário;Horário;Docente", "Fase;Disciplina;2ª;3ª;4ª;Docente"]
    load(
        csv(*rows, "1;Desenho;07:40-09:20;;07:40-09:20;Ana Roxo", "1;Ética;;07:40-09:20;;Ivo Cedro"), **COURSE
    )

    assert [(name, times) for name, *_rest, times in offered()] == [("Desenho", "24M12"), ("Ética", "3M12")]


def test_rows_of_labels_say_whose_the_rows_below_are():
    headings = "Sigla;Disciplina;Créditos;Professor"
    load(
        csv(
            *("Turma:;A;Período:;1", headings, "ART101;Desenho;4;Ana Roxo", ""),
            *("Turma:;B;Período:;3", headings, "ART301;Ética;2;Ivo Cedro"),
        ),
        **COURSE,
    )

    assert [row[:2] for row in offered()] == [("Desenho", "SI-1A"), ("Ética", "SI-3B")]


def test_each_discipline_may_have_a_title_and_two_rows_of_headings():
    headings = ["Turma;Vagas;Vagas;Horário;Professor", "Turma;Total;Calouros;Horário;Professor"]
    rows = [
        row
        for at, name in enumerate(NAMES)
        for row in (name, "", *headings, f"A;40;0;{2 + at}M12;Ana Roxo", f"B;40;0;{2 + at}M34;Ivo Cedro", "")
    ]

    assert names(preview(csv(*rows), **COURSE)) == [f"{name} ({label})" for name in NAMES for label in "AB"]


def test_students_out_of_places_are_no_disciplines():
    rows = [
        row for at, name in enumerate(NAMES) for row in (name, f"01;Ana Roxo;{2 + at}M12;1{at}/40 alunos")
    ]
    previewed = read("Turma;Docente(s);Horário;Mat./Cap.", rows)

    assert [(match.after.name, match.after.places) for match in previewed.offering.matches] == [
        (name, 40) for name in NAMES
    ]


def test_a_class_in_a_title_needs_no_label():
    rows = ["Course Title;Cr. Hrs;Teacher", "Drawing;4(3-1);Ann Oak"]
    load(csv("BSCS-1A (Morning)", *rows, "BSCS-3B (Morning)", "Ethics;3(3-0);Ben Elm"), **COURSE)

    assert [row[:3] for row in offered()] == [("Drawing", "BSCS-1A", 4), ("Ethics", "BSCS-3B", 3)]


def test_a_draft_and_its_final_version_are_not_both_read_beside_another_term():
    rows = ["Curso;Semestre;Disciplina;Créditos", *(f"SI;1;{name};4" for name in NAMES)]
    content = workbook(**{"2024-1": rows, "2025-1_rascunho": rows, "2025-1_FINAL": rows})

    assert asked(preview(content))["version"] == "?2025-1 FINAL"


def test_a_row_with_no_semester_is_of_its_class():
    load(csv("Curso;Semestre;Turma;Disciplina;Créditos", "SI;3;INF3B;Desenho;4", "SI;;INF3B;Ética;2"))

    assert [row[1] for row in offered()] == ["INF3B", "INF3B"]


def test_exams_among_a_sections_meetings_are_left_out():
    rows = ["33701;Drawing;MW;07:40-09:20;08/25-12/05", ";;F;07:40-09:20;12/12-12/12"]
    load(csv("CRN;Title;Days;Time;Date (MM/DD)", *rows), **COURSE)

    assert offered()[0][-1] == "24M12"


def test_lectures_tutorials_and_practicals_add_up():
    rows = ["S.No;Subject;Hours / Week;Hours / Week;Hours / Week", "S.No;Subject;L;T;P"]
    load(csv(*rows, "1;Drawing;3;1;2", "2;Ethics;2;-;-"), **COURSE)

    assert [row[:3] for row in offered()] == [("Drawing", "", 6), ("Ethics", "", 2)]


@pytest.mark.parametrize(
    ("cell", "people"),
    [
        ("Hannah E Lindgren", ["Hannah E Lindgren"]),
        ("Lenin Roxo", ["Lenin Roxo"]),
        ("Deniz Oak", ["Deniz Oak"]),
        ("DR. EN C.E.A. ROXO CEDRO ANA", ["Roxo Cedro Ana"]),
        ("Dr ANN OAK P and Dr ELM", ["Ann Oak P", "ELM"]),
        ('"Dr Ann Oak\nand Dr Ben Elm"', ["Ann Oak", "Ben Elm"]),
        ("ANA_ROXO_CEDRO", ["Ana Roxo Cedro"]),
        ("ROXO, Ana (Titular) - CEDRO, Ivo (JTP)", ["ROXO, Ana", "CEDRO, Ivo"]),
    ],
)
def test_professors_keep_their_whole_names(cell, people):
    previewed = read("Disciplina;Créditos;Professor", [f"Desenho;4;{cell}"])

    assert previewed.offering.matches[0].after.professors == people


@pytest.mark.parametrize(
    ("cell", "times"),
    [
        ("LuMi14a16", "Mon 14:00 Wed 14:00"),
        ("MaVi14a18Sa12a14", "Tue 14:00 Fri 14:00 Sat 12:00"),
        ("M + W 9 AM - 11 AM", "Mon 09:00 Wed 09:00"),
        ("Mon 1.30 pm-2.30", "Mon 13:30"),
        ('"Mon 8:30 AM\nto\n9:45 AM"', "Mon 08:30"),
    ],
)
def test_further_ways_to_write_times(cell, times):
    [line] = read("Disciplina;Horário", [f"Desenho;{cell}"]).offering.matches[0].offer.lines

    starts = ((day, span.start) for one in line.slots for day in one.slot.days for span in one.slot.spans)
    assert " ".join(f"{day} {start // 60:02}:{start % 60:02}" for day, start in starts) == times


@pytest.mark.parametrize(("other", "classes"), [("1B", ["SI-1A", "SI-1B"]), ("2A", ["SI-1", "SI-2"])])
def test_a_letter_after_a_semester_is_a_class_if_there_is_another_letter(other, classes):
    load(csv("Fase;Disciplina;Créditos", "1A;Desenho;4", f"{other};Ética;2"), **COURSE)

    assert [row[1] for row in offered()] == classes


@pytest.mark.parametrize(
    ("week", "first", "second"),
    [("Lu Ma Mi Ju Vi", "Lu;;Mi;;", ";;;;Vi"), ("Mon Tue Wed Thu Fri", "Y;N;Y;N;N", "N;N;N;N;Y")],
)
def test_each_numbered_meeting_has_its_own_columns_of_days(week, first, second):
    headings = [f"{word}{number}" for number in (1, 2, 3) for word in (*week.split(), "Start", "End")]
    row = f"Desenho;{first};07:40;09:20;{second};09:35;11:15"
    load(csv(";".join(["Disciplina", *headings]), row), **COURSE)

    assert [(name, classes, times) for name, classes, *_rest, times in offered()] == [
        ("Desenho", "", "24M12 6M34")
    ]


def test_each_of_two_professors_may_have_two_surnames():
    headings = "Materia;Créditos;Nombre1;APaterno1;AMaterno1;Nombre2;APaterno2;AMaterno2"
    previewed = read(headings, [f"{name};4;Ana;Roxo;Cedro;Ivo;Murta;Angico" for name in NAMES])

    assert previewed.offering.matches[0].after.professors == ["Ana Roxo Cedro", "Ivo Murta Angico"]


def test_a_count_of_meetings_is_no_period():
    load(csv("Materia;# Horarios;Días;Hora Inicio;Hora Fin", "Dibujo;1;Lu, Mi;09:35;11:15"), **COURSE)

    assert offered()[0][-1] == "24M34"
