"""Grids whose cells are all codes, and grids with a row for each of the lessons that share a time."""

import pytest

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
