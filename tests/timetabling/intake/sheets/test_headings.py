"""Headings that no table lists whole, and columns that are told by how their cells go with the others."""

import random

import pytest

from tests.support.sheets import NAMES, PEOPLE, asked, csv, meetings_of, names, preview, read, workbook
from timetabling.intake.sheets.meanings.headings import words_in

pytestmark = pytest.mark.django_db

# Each gives the cell of one of twelve sections.
CELLS = {
    "name": lambda n: NAMES[n // 2],
    "code": lambda n: f"ART{101 + n // 2}",
    "letters": lambda n: ("ART", "BIOCHEM")[n // 6],
    "number": lambda n: f"2C{n // 2}4",
    "label": lambda n: f"L0{n % 4 + 1}",
    "person": lambda n: " ".join(PEOPLE[n % 5]),
    "colleague": lambda n: f"{PEOPLE[n % 3][0]}ne Pinho",
    "day": lambda n: ("Mon", "Tue", "Wed")[n % 3],
    "start": lambda n: f"{8 + n // 3 * 2}:00",
    "end": lambda n: f"{9 + n // 3 * 2}:50",
    "0800": lambda n: f"{8 + n // 3 * 2:02}00",
    "0950": lambda n: f"{9 + n // 3 * 2:02}50",
    "when": lambda n: f"{CELLS['day'](n)} {CELLS['start'](n)}-{CELLS['end'](n)}",
    "room": lambda n: f"B{210 + n % 7}",
    "kind": lambda n: ("SALA 1 PISO", "LAB 2 PISO")[n % 7 < 2],
    "size": lambda n: str(20 + n),
    "credits": lambda n: "2",
    "one": lambda n: "1",
    "town": lambda n: ("Porto Novo", "Vila Rica")[n % 2],
    "tick": lambda n: "YN"[n % 2],
}


def listed(**columns):
    rows = [";".join(CELLS[kind](n) for kind in columns.values()) for n in range(12)]
    return csv(";".join(columns), *rows)


def meanings(**columns):
    previewed = preview(listed(**columns), supplied={"course": "SI"})
    return [str(column or "") for column in previewed.reading.tables[0].columns]


@pytest.mark.parametrize(
    ("heading", "terms"),
    [
        ("NomeDoProfessor(a) 2", "name professor"),
        ("NOMEDISCIPLINA", "name subject"),
        ("numvagas", "number places"),
        ("HORA_INCIO", "hour start"),
        ("Instuctor", "professor"),
        ("Secc.", "section"),
        ("Class #", "class number"),
        ("Quarta", "quarta"),
    ],
)
def test_a_heading_is_its_terms(heading, terms):
    assert " ".join(words_in(heading)) == terms


@pytest.mark.parametrize("seed", range(30))
def test_prefixes_case_order_and_needless_columns_change_no_meaning(seed):
    chance = random.Random(seed)
    columns = [
        ("course title", "name", "discipline"),
        ("course code", "code", "code"),
        ("section", "label", "class"),
        ("instructor name", "person", "professor"),
        ("days", "day", "day"),
        ("start time", "start", "start"),
        ("end time", "end", "end"),
        ("room", "room", "room"),
        ("max enrollment", "size", "places"),
        *chance.sample(
            [("seats available", "size", ""), ("campus", "town", ""), ("exam time", "start", "")], 2
        ),
    ]
    chance.shuffle(columns)
    prefix, joint = chance.choice(["", "xq ", "meeting "]), chance.choice(" _.")
    case = chance.choice([str.upper, str.title, str.lower])
    headed = {case(prefix + heading).replace(" ", joint): kind for heading, kind, _meaning in columns}

    assert meanings(**headed) == [meaning for _heading, _kind, meaning in columns]


@pytest.mark.parametrize(
    ("heading", "kind", "meaning"),
    [
        ("Units", "credits", "periods"),
        ("Other Instructors", "colleague", "professor"),
        ("SEDE_DOCENTE", "town", ""),
        ("PARTE_PERIODO", "one", ""),
        ("Room capacity", "size", "seats"),
        ("Bloqueado", "tick", ""),
        ("Cupo disponible", "size", ""),
    ],
)
def test_a_further_column(heading, kind, meaning):
    found = meanings(Subject="name", Instructor="person", Section="label", Time="when", **{heading: kind})

    assert found == ["discipline", "professor", "class", "times", meaning]


def test_columns_with_no_heading_are_told_by_their_neighbours():
    columns = {"x": "letters", "xx": "number", "Subject": "name", "xxx": "label", "Day": "day"}

    assert meanings(**columns, Room="room", HI="0800", HF="0950") == [
        *["code"] * 2,
        "discipline",
        "class",
        "day",
        "room",
        "start",
        "end",
    ]


def test_the_column_that_tells_more_rooms_apart_is_the_room():
    assert meanings(Ramo="name", Horario="when", COD_SALON="room", SALON="kind")[2:] == ["room", ""]


def test_a_list_with_seats_available_is_no_availability():
    previewed = preview(listed(Course="code", Faculty="person", Time="when", **{"Seats Available": "size"}))

    assert not previewed.reading.is_availability


def test_sheets_with_the_same_headings_get_the_same_meanings():
    first = [f"{name};2;Seg 07:40-09:20" for name in NAMES]
    content = workbook(A1=["Materia;Nro hrs;Horario", *first], A2=["Materia;Nro hrs;Horario", "Redes;;3M12"])

    tables = preview(content, supplied={"course": "SI"}).reading.tables

    assert [table.columns for table in tables] == [["discipline", "periods", "times"]] * 2


def test_clock_times_overrule_the_codes_that_they_spell_out():
    content = csv("Disciplina;Horário;Horário por extenso", "Física;3T45;Terça 16:00 às 17:50")

    previewed = preview(content, supplied={"course": "SI"}, fit_bells=True)

    assert meetings_of(previewed.offering.matches[0].after, previewed) == "Tue 16:00-17:50"


@pytest.mark.parametrize(
    "cell",
    [
        "08/24/2026-12/11/2026 Lecture Monday 07:40AM - 09:20AM, O'Neil Hall",
        '"M 7:40 AM-9:20 AM; Main Campus, Fieldhouse"',
        "['Mon 07:40-09:20']",
    ],
)
def test_a_time_among_other_words(cell):
    [match] = read("Subject;Credits;Time", [f"Art;2;{cell}"]).offering.matches

    assert list(match.after.pins) == [("Mon", "M1"), ("Mon", "M2")]


def test_times_to_be_announced_are_none():
    previewed = read(
        "Subject;Credits;Time", ["Art;2;Mon 7:40-9:20", "Law;2;Lecture Days to be Announced, Web"]
    )

    assert [len(match.after.pins) for match in previewed.offering.matches] == [2, 0]
    assert not previewed.report.open_questions


def test_each_time_has_the_room_that_stands_beside_it():
    [match] = read(
        "Materia;Lunes;Aula;Martes;Aula;Jueves;Aula", ["Física;M1;B1;M1-M2;;M3;B7"]
    ).offering.matches

    assert (match.after.pins["Mon", "M1"], match.after.pins["Thu", "M3"]) == ("B1", "B7")


def test_exams_cancelled_rows_and_titles_among_coded_rows_are_left_out():
    rows = [f"A{n}0;Tema {n};LEC;Open;{n % 5 + 2}M{n // 5 + 1}" for n in range(12)]
    odd = ["A00;Tema 0;EXAM;Open;7M12", "B10;Redes;LEC;Cancelled - Low Enrollment;7M3", ";ARCHITECTURE;;;"]

    matches = read("Code;Title;Type;Status;Time", [*rows[:6], *odd, *rows[6:]]).offering.matches

    assert [(match.after.name, match.after.periods) for match in matches] == [
        (f"Tema {n}", 1) for n in range(12)
    ]


def test_what_a_system_adds_to_every_name_is_left_out():
    rows = [f"TEC.10{n} - {name} - Técnico [{30 + n} h/40 Aulas];2" for n, name in enumerate(NAMES)]

    assert names(read("Componente curricular;Créditos", rows)) == NAMES


def test_a_label_and_a_professor_in_one_cell():
    rows = [f"{name};{'AB'[n % 2]} - {' '.join(PEOPLE[n % 5])};2" for n, name in enumerate(NAMES)]

    previewed = read("Disciplina;Turma;Créditos", rows)

    assert asked(previewed)["column-B-parts"] == "?split"
    assert previewed.offering.matches[0].after.professors == ["Ana Roxo"]


@pytest.mark.parametrize(
    ("other", "time", "question", "count"),
    [
        ("Roxo Murta, Ana Lia", "3M1", None, 1),
        ("Ana L. Roxo Murta", "3M1", "?same", 1),
        ("Ana Lia Roxxo Murta", "3M1", "?same", 1),
        ("Ana L. Roxo Murta", "2M1", None, 2),
        ("Ana Roxo", "3M1", None, 2),
    ],
)
def test_a_professor_who_is_written_in_two_ways(other, time, question, count):
    rows = ["Física;2M1;Ana Lia Roxo Murta", "Ética;4M1;Ana Lia Roxo Murta", f"Redes;{time};{other}"]

    previewed = read("Disciplina;Horário;Docente", [*rows, "Artes;5M1;Cedro, Ivo", "Lógica;6M1;Angico, Rui"])

    assert asked(previewed).get("professor-spellings") == question
    assert len({name for match in previewed.offering.matches[:3] for name in match.after.professors}) == count


def test_roles_and_numbers_after_surnames_and_given_names():
    rows = [
        f"{name};2;{last.upper()}, {first.upper()} (0602{n}) [Primary]"
        for n, (name, (first, last)) in enumerate(zip(NAMES, PEOPLE, strict=False))
    ]

    matches = read("Title;Credits;Instructor", [*rows, "Art;2;Roxo, Ana, Cedro, Ivo"]).offering.matches

    assert (matches[0].after.professors, matches[-1].after.professors) == (
        ["Roxo, Ana"],
        ["Roxo, Ana", "Cedro, Ivo"],
    )


def test_abbreviations_with_no_vowels_and_days_under_a_meeting_pattern():
    columns = {"Subject": "letters", "Ctlg #": "number", "Title": "name", "Mtg Start": "start"}
    columns |= {"Mtg End": "end", "Mtg Ptrn": "day", "Bldg Room": "room"}

    assert meanings(**columns) == ["code", "code", "discipline", "start", "end", "day", "room"]


def test_a_code_a_section_and_a_title_in_one_cell_under_departments():
    rows = [f"ART {101 + n // 2} 0{n % 2 + 1} {NAMES[n // 2]};{CELLS['person'](n)};2" for n in range(12)]

    previewed = read("Course Number/Title;Instructor;Credits", ["Arts", *rows[:6], "Biology", *rows[6:]])

    found = [(*match.after.codes, match.after.name) for match in previewed.offering.matches]
    assert found == [(f"ART {101 + n // 2}", f"{NAMES[n // 2]} (0{n % 2 + 1})") for n in range(12)]


def test_lectures_tutorials_and_practicals_add_up_to_the_weekly_periods():
    previewed = read("Course Title;L-T-P-C;Credits", ["Optics;3-1-0-4;9", "Circuits;2-0-3-4;9"])

    assert [match.after.periods for match in previewed.offering.matches] == [4, 5]


@pytest.mark.parametrize(
    "lines",
    [
        ["Materia;Lunes;Martes", "Física;9/11;", "Ética;;7/9"],
        ["Materia;Horario;", "Física;Lun 9:00-11:00;", "Ética;;Mar 7:00-9:00"],
        ["Materia;Día;Hora;Hora", ";;Inicio;Fin", "Física;Lunes;9:00;11:00", "Ética;Martes;7:00;9:00"],
    ],
    ids=["hours with a slash", "a heading over two columns", "headings on two lines"],
)
def test_forms_of_the_same_two_meetings(lines):
    previewed = read(lines[0], lines[1:], bells="fit")

    found = [meetings_of(match.after, previewed) for match in previewed.offering.matches]
    assert found == ["Mon 09:00-11:00", "Tue 07:00-09:00"]


def test_a_column_of_times_that_holds_none_is_left_out_beside_one_that_does():
    assert meanings(Title="name", Schedule="when", Slot="town") == ["discipline", "times", ""]


def timed(names):
    return [f"{name};{CELLS['person'](n)};{CELLS['when'](n)}" for n, name in enumerate(names)]


def test_sheets_that_book_the_same_professors_at_once_may_be_two_terms():
    header = "Title;Instructor;Schedule"
    content = workbook(
        One=[header, *timed(NAMES)], Two=[header, *timed(f"{name} Aplicada" for name in NAMES)]
    )

    assert asked(preview(content, supplied={"course": "SI"}))["version"] == "?all"
    assert names(preview(content, supplied={"course": "SI"}, answers={"version": "One"})) == NAMES


def test_sheets_that_say_the_same_under_other_headings_are_likely_read_together():
    content = workbook(
        Arts=["Disciplina;Docente;Horário", *timed(NAMES)],
        Music=["Sala;Title;Instructor;Schedule", "B1;Harmonia;Téo Ipê;Fri 8:00-9:50"],
    )

    previewed = preview(content, supplied={"course": "SI"})

    assert asked(previewed)["other-disciplines"] == "?read"
    assert sorted(names(previewed)) == sorted([*NAMES, "Harmonia"])


@pytest.mark.parametrize("ends", ["LUNESF;MARTES;MARTESF", ";MARTES;", "LUNES FIN;MARTES;MARTES FIN"])
def test_a_start_and_an_end_for_each_day_with_zeros_for_none(ends):
    rows = ["Física;13;15;0;0;1900", "Ética;0;0;7;8;2000", "Lógica;9;10;9;10;1900"]

    previewed = read(f"MATERIA;LUNES;{ends};GEN_INI", rows, bells="fit")

    found = [meetings_of(match.after, previewed) for match in previewed.offering.matches]
    assert found == ["Mon 13:00-15:00", "Tue 07:00-08:00", "Mon 09:00-10:00, Tue 09:00-10:00"]


def test_a_course_with_its_code_is_the_discipline_beside_a_department():
    rows = [f"History and Art;ART {101 + n} {name};3;Staff,;Open" for n, name in enumerate(NAMES)]

    previewed = read("Dept;Course;Credits;Instr;Status", [*rows, "History and Art;ART 9 Ink;3;Staff,;Cancel"])

    assert names(previewed) == NAMES
    assert not any(match.after.professors for match in previewed.offering.matches)


def test_grids_under_one_room_are_of_the_classes_that_their_sheets_name():
    def grid(first, second):
        return ["Room No: A106", ";Monday;Tuesday", f"8:00-8:50;{first};{second}", f"9:00-9:50;{second};"]

    content = workbook(**{"ART-1A": grid(*NAMES[:2]), "ART-2A": grid(*NAMES[2:4])})

    matches = preview(content, supplied={"course": "SI"}, answers={"bells": "fit"}).offering.matches
    assert [len(match.after.classes) for match in matches] == [1] * 4
    assert len({match.after.classes[0] for match in matches}) == 2


def test_times_that_end_a_minute_early_beside_ticked_days():
    rows = ["Física;2;1815;1944;X;;", "Ética;2;2030;2159;;X;", "Lógica;2;1515;1644;;;X"]

    previewed = read("TITULO;CREDITO;HI;HF;Lunes;Martes;Jueves", rows, bells="fit")

    found = [meetings_of(match.after, previewed)[:9] for match in previewed.offering.matches]
    assert found == ["Mon 18:15", "Tue 20:30", "Thu 15:15"]


def test_days_with_no_times_raise_a_question_on_a_column_that_could_hold_them():
    rows = [f"{name};2;Mon;{CELLS['0800'](n)}" for n, name in enumerate(NAMES)]

    assert asked(read("Title;Credits;Day;Zeit", rows))["column-D"] == "?start"


def test_a_date_is_no_code_and_a_count_is_no_professor():
    rows = [f"{name};ART-10{n};2026-03-1{n};2;{CELLS['person'](n)}" for n, name in enumerate(NAMES)]

    previewed = read("Section Title;Course Name;Course Change;Credits;Instructor", [*rows, ";;;6;Count:"])

    assert [match.after.id for match in previewed.offering.matches] == [f"ART-10{n}" for n in range(6)]
    assert not previewed.report.open_questions


def test_a_column_that_explains_the_double_bookings_is_the_term():
    rows = [
        f"{row};{term}" for term in (7, 8) for row in timed(f"{name} {'I' * (term - 6)}" for name in NAMES)
    ]

    previewed = read("Title;Instructor;Schedule;id_university_period", rows, term="8")

    assert asked(previewed)["column-D"] == "?term"
    assert names(previewed) == [f"{name} II" for name in NAMES]
