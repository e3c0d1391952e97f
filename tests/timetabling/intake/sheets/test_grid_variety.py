"""Grids whose cells are all codes, and the less usual ways to label and fill a grid."""

import pytest

from tests.support.sheets import asked
from tests.timetabling.intake.sheets.test_grid_habits import lessons, read

pytestmark = pytest.mark.django_db

GRID = """
|08.15-09.05|09.05-09.55|10.10-11.00
Mon|{0}|{1}|{2}
Mon|{3}||E6 BLOCKED
Tue|{2}|{4}|{0}
"""
TAUGHT = [
    ("L", "21B11AR101", "A1", "AVA", "CR1"),
    ("T", "21B11GE102", "A1", "BKP", "CR2"),
    ("L", "21B11MU103", "A2", "RS", "CR1"),
    ("P", "21B11GE102", "A2", "MN", "LAB3"),
    ("L", "21B11AR104", "A1,A2", "BKP", "CR2"),
]


@pytest.mark.parametrize(
    "style",
    ["{0}-{1} {2} ({3}) {4}", "{0}{2}({1}) - {4}/{3}", "{1}/{0}/{4}/{2}/{3}", "{4} {1} [{3}] {2} {0}"],
)
def test_tokens_are_told_by_what_their_slot_holds(style):
    cells = [style.format(*one) for one in TAUGHT]
    cells = [cell.replace(",", "") for cell in cells] if "{0}{2}" in style else cells
    assert lessons(read(GRID.format(*cells))) == [
        "21B11AR101 (L) | SI-1 A1 | AVA | CR1 | Mon 08:15-09:05, Tue 10:10-11:00",
        "21B11AR104 (L) | SI-1 A1, SI-1 A2 | BKP | CR2 | Tue 09:05-09:55",
        "21B11GE102 (P) | SI-1 A2 | MN | LAB3 | Mon 08:15-09:05",
        "21B11GE102 (T) | SI-1 A1 | BKP | CR2 | Mon 09:05-09:55",
        "21B11MU103 (L) | SI-1 A2 | RS | CR1 | Mon 10:10-11:00, Tue 08:15-09:05",
    ]


def test_each_row_of_a_day_is_a_lesson_if_the_rows_are_alike():
    grid = """
    |9-10|10-11|11-12
    Mon|Art - Ana Elm - R101|Law - Rui Oak - R102|Logic - Ana Elm - R101
    |Botany - Ivo Ash - R103|Ethics - Ivo Ash - R104|Music - Rui Oak - R105
    Tue|Law - Rui Oak - R102
    """
    found = lessons(read(grid))
    assert len(found) == 6 and "Botany |  | Ivo Ash | R103 | Mon 09:00-10:00" in found


def test_a_title_with_a_class_and_its_room_is_the_classs():
    grid = """
    II ART (ROOM NO: 613)
    |Mon|Tue|Wed
    9:00-10:00|Drawing|Ethics|Logic
    """
    assert lessons(read(grid))[0] == "Drawing | II ART |  | 613 | Mon 09:00-10:00"


def test_what_follows_a_professor_in_brackets_is_a_room_if_it_mostly_is():
    grid = """
    |Seg|Ter|Qua
    8:00-9:00|1-Artes (Cedro-6/Inf-1)|1- Eng. Naval (Jatobá.28/Anexo)|1-Lógica (Cedro-20/Inf-2)
    9:00-10:00|1-Ética (Aroeira-25/Inf-1)
    """
    found = lessons(read(grid))
    assert found[:2] == [
        "Artes | SI-1 | Cedro | Inf-1 | Mon 08:00-09:00",
        "Eng. Naval | SI-1 | Jatobá | Anexo | Tue 08:00-09:00",
    ]


LAYOUTS = {
    "a column of rooms beside each day": (
        """
        HORA|LUNES|AULA|MARTES|AULA|MIERCOLES|AULA
        7:00 - 8:00|DIBUJO|A1|ETICA|A2|DIBUJO|A1
        """,
        [
            "DIBUJO | SI-1 |  | A1 | Mon 07:00-08:00, Wed 07:00-08:00",
            "ETICA | SI-1 |  | A2 | Tue 07:00-08:00",
        ],
    ),
    "a period's start and end on two rows": (
        """
        Hora|Seg|Ter|Qua
        07:30|Cálculo|Física
        08:20|Ana Ipê|Rui Cedro
        08:20|Cálculo
        09:10|Ana Ipê
        """,
        ["Cálculo | SI-1 | Ana Ipê |  | Mon 07:30-09:10", "Física | SI-1 | Rui Cedro |  | Tue 07:30-08:20"],
    ),
    "times only in the cells": (
        """
        Lunes|Martes|Miércoles
        8:00-10:00 Dibujo (Aula 3)|Ética¶(09:00 - 11:00)¶Aula 2|8:00-10:00 Dibujo (Aula 3)
        """,
        [
            "Dibujo | SI-1 |  | Aula 3 | Mon 08:00-10:00, Wed 08:00-10:00",
            "Ética | SI-1 |  | Aula 2 | Tue 09:00-11:00",
        ],
    ),
    "two bare codes in a cell": (
        """
        DAY|VENUE|8-9|9-10|10-11
        MON|LT1|ART101|ART101|MUS101/LAW101
        TUE|LT1|ART101|MUS101
        """,
        [
            "ART101 |  |  | LT1 | Mon 08:00-10:00, Tue 08:00-09:00",
            "LAW101 |  |  | LT1 | Mon 10:00-11:00",
            "MUS101 |  |  | LT1 | Mon 10:00-11:00, Tue 09:00-10:00",
        ],
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(name):
    grid, expected = LAYOUTS[name]
    assert lessons(read(grid)) == expected


def test_initials_are_no_days():
    grid = """
    |9-10|10-11|11-12
    Mon|ART/MT|LAW/TR|LIBRARY
    Tue|MUS/MW|SPORTS|LAW/TR
    """
    assert "ART | SI-1 | MT |  | Mon 09:00-10:00" in lessons(read(grid))


def test_a_further_line_is_the_room_where_most_lessons_end_with_one():
    grid = """
    Time|Mon|Tue|Wed
    8:00-9:00|Drawing¶Ana Elm¶R12|Ethics¶Rui Oak¶R13|Logic¶Ana Elm¶R12
    9:00-10:00|Botany¶Rui Oak¶Greenhouse
    """
    assert lessons(read(grid))[0] == "Botany | SI-1 | Rui Oak | Greenhouse | Mon 09:00-10:00"


def test_a_cell_that_seems_to_have_no_name_may_be_one():
    previewed = read("|Mon|Tue\n8:00-10:00|Art¶Dr. Oak|Lab 2", **{"no-discipline-name": "name"})
    assert "Lab 2 | SI-1 |  |  | Tue 08:00-10:00" in lessons(previewed)


@pytest.mark.parametrize(
    ("grid", "times"),
    [
        ("Time|MWF|TTh\n8:00-9:00|Law|Art", "Tue 08:00-09:00, Thu 08:00-09:00"),
        ("Time|Mon|Tue|Wed|Fri (half day)\n8:00-9:00|Law|Law|Law|Art", "Fri 08:00-09:00"),
        ("Day Order|9-10|10-11|11-12\nI|Law|Law\nII|Law|Art|Law\nIII|Law", "Tue 10:00-11:00"),
        ("|10-11|11.00 AM to 12.00 Noon|1-2\nDay 1|Law\nDay 2|Law\nDay 3|Law|Art|Law", "Wed 11:00-12:00"),
    ],
)
def test_labels_of_days(grid, times):
    assert lessons(read(grid))[0] == f"Art | SI-1 |  |  | {times}"


@pytest.mark.parametrize(("slip", "waits"), [("9.00 pm - 10.00 pm", False), ("19:15-20:00", True)])
def test_a_time_out_of_order_goes_between_its_neighbours(slip, waits):
    previewed = read(f"Day|8:00-9:00|{slip}|10:00-11:00\nMon|Law|Art|Law\nTue|Law|Law|Law")
    assert lessons(previewed)[0] == "Art | SI-1 |  |  | Mon 09:00-10:00"
    assert ("time-order" in [one.topic.key for one in previewed.report.open_questions]) == waits


def test_grids_side_by_side_may_each_have_initials_for_days():
    grid = """
    ART 1-1|||||||ART 2-1
    |L|M|M|J|V|||L|M|M|J|V
    7:00-7:55|Dibujo||||||7:00-7:55|||Ética
    """
    assert lessons(read(grid)) == [
        "Dibujo | ART 1-1 |  |  | Mon 07:00-07:55",
        "Ética | ART 2-1 |  |  | Wed 07:00-07:55",
    ]


def test_a_grid_that_is_not_found_makes_the_import_wait():
    grid = "|Mon|Tue|Wed|||?1|?2\n7:00-7:55|Art|Law|Art||7:00-7:55|Ethics|Logic"
    assert "no-day" in asked(read(grid))


def test_much_that_is_unread_makes_the_import_wait():
    others = "".join(f"\n|||||Remark {one}{other}" for one in "abcdef" for other in "uvwxyz")
    assert "no-day" in asked(read(f"|Mon|Tue|Wed\n7:00-7:55|Art|Law|Art\n{others}"))


def test_rows_and_columns_may_both_name_parts():
    grid = """
    |Hora|||Lunes|Aula|Martes|Aula|Miércoles|Aula
    07:00|-|08_00|Materia:|ART100|G10|LAB ART100|GL2
    |||Profesor:|A. Olmo|C001|B. Roble|C302
    08:00|-|09:00|Materia:|ART100|G10|||LEY100|G1
    |||Profesor:|A. Olmo|C001|||B. Roble|C002
    """
    assert lessons(read(grid)) == [
        "ART100 | SI-1 | A. Olmo | C001 | Mon 07:00-09:00",
        "LAB ART100 | SI-1 | B. Roble | C302 | Tue 07:00-08:00",
        "LEY100 | SI-1 | B. Roble | C002 | Wed 08:00-09:00",
    ]


def test_initials_that_look_like_a_kind_or_a_room_keep_their_place():
    grid = """
    Day|Sem|8-9|9-10|10-11
    Mon|1A|ART/KE/902|LAW/TH/903|MUS/RM/904
    Mon|1B|GEO/BO/902|BIO/KE/905¶ECO/BO/906|ART/KE/902
    Tue|1A|GEO/BO/902|BIO/KE/905|ECO/BO/906
    """
    professors = {line.split(" | ")[0]: line.split(" | ")[2] for line in lessons(read(grid))}
    assert professors == {"ART": "KE", "LAW": "TH", "MUS": "RM", "GEO": "BO", "BIO": "KE", "ECO": "BO"}


@pytest.mark.parametrize(
    "grid",
    [
        "Hora|Seg|Ter|Qua\n07:00-08:00|Art|Law|Art\n08:00-09:00|Art|Law|Art\n1O:00-11:OO|Music",
        "Day|8-9|9-10|10-11|l2-l3\nMon|Art|Law|Art|Music\nTue|Art|Law|Art",
        "Day|8-9|9-10|10-11\nMon|Art|Law|Art\nTue|Art|Law|Art\nWed|Art|Law|Art\nThrd|Music",
    ],
)
def test_a_last_row_or_column_whose_label_is_mistyped_makes_the_import_wait(grid):
    assert asked(read(grid))["no-day"] == "?leave"


def test_twelve_am_among_the_mornings_times_is_noon():
    grid = "Day|10 AM-11 AM|11:00 AM-12:00 AM|12:00 AM-1:00 PM\nMon|Law|Art|Art\nTue|Law|Law|Law"
    assert lessons(read(grid))[0] == "Art | SI-1 |  |  | Mon 11:00-13:00"
