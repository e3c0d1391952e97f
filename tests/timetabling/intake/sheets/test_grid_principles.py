"""Grids that no rule names, which are read by their geometry, their own vocabulary and checks."""

import pytest

from tests.support.sheets import notices, workbook
from tests.timetabling.intake.sheets.test_grid_habits import lessons, read, read_file

pytestmark = pytest.mark.django_db

WEEK = [
    "Drawing | SI-1A | Ann Oak | B101 | Mon 08:00-10:00",
    "Ethics | SI-3A | Ben Elm | B102 | Tue 09:00-10:00",
]
DRAWING, ETHICS = "Drawing¶Ann Oak¶B101", "Ethics¶Ben Elm¶B102"
LAYOUTS = {
    "rooms before the times that they serve": """
        Day|Class|Room 1|8-9|9-10|Room 2|10-11
        MON(1)|1A|B101|Drawing¶Ann Oak|Drawing¶Ann Oak
        TUE(0)|3A|B102||Ethics¶Ben Elm
        """,
    "a column of rooms after each class": """
        Day|Time|1A|Room|3A|Room
        Mon|8:00-10:00|Drawing¶Ann Oak|B101
        Tue|9:00-10:00|||Ethics¶Ben Elm|B102
        """,
    "several rows above the columns, and a gap": f"""
        |||Faculty|Arts|Arts
        ||Day|Time|1A|3A
        ||||(40 students)|(35 students)

        ||Mon|8:00-10:00|{DRAWING}
        ||Tue|9:00-10:00||{ETHICS}
        """,
    "the labels again between the classes": f"""
        Day|Time|1A|Day|Time|3A
        Mon|8:00-10:00|{DRAWING}|Mon|8:00-10:00
        Tue|9:00-10:00||Tue|9:00-10:00|{ETHICS}
        """,
    "days and times among other words": f"""
        Class|Time|Senin / Monday|Selasa / Tuesday|Rabu / Wednesday
        1A|Lecture No. 1 08:00-09:00|{DRAWING}
        1A|Lecture No. 2 09:00-10:00|{DRAWING}
        3A|Lecture No. 2 09:00-10:00||{ETHICS}
        """,
    "classes in the corner, and a header that comes again": f"""
        1A|Mon|Tue|Wed
        8:00-9:00|{DRAWING}
        Time|Mon|Tue|Wed
        9:00-10:00|{DRAWING}

        3A|Mon|Tue|Wed
        9:00-10:00||{ETHICS}
        """,
    "a short pause with a name of its own": f"""
        Class|Time|Mon|Tue|Wed
        1A|8:00-10:00|{DRAWING}
        1A|10:00-10:20|Stretching|Stretching|Stretching
        3A|9:00-10:00||{ETHICS}
        """,
}
USUAL = """
    1A
    Time|Mon|Tue|Wed
    8:00-9:00|Drawing¶Ann Oakley¶B101|Ethics¶Ben Elm¶B102|Logic¶Ann Oakley¶B102
    9:00-10:00|Botany¶Ben Elm¶B101|Drawing¶Ann Oakley¶B101|Optics¶Ben Elm¶B102
    10:00-11:00|Statics¶Ivo Ash¶B101|Algebra¶Ivo Ash¶B102|{}
    """


@pytest.mark.parametrize("grid", LAYOUTS.values(), ids=LAYOUTS)
def test_layouts(grid):
    previewed = read(grid)

    assert lessons(previewed) == WEEK
    assert previewed.report.open_questions == []


def test_a_name_that_is_merged_over_classes_shares_what_is_under_it():
    grid = """
    Day|Time|1A|1B
    Mon|8:00-9:00|Drawing|Drawing
    Mon|8:00-9:00|B101|Ann Oak
    """
    assert lessons(read(grid)) == ["Drawing | SI-1A, SI-1B | Ann Oak | B101 | Mon 08:00-09:00"]


@pytest.mark.parametrize(
    "cell",
    [
        "Drawing Ann Oakley B101",
        "Drawing/Ann Oakley/B101",
        "Drawing (Ann Oakley)¶B101",
        "B101¶Drawing¶Ann Oakley",
        "Drawing¶Ann Oakley¶B101 (new block)",
        "Drawing¶A. Oakley¶B101",
        "Drawing¶Ann Oakly¶B 101",
        "Drawng¶Ann Oakley¶B101",
    ],
)
def test_an_odd_cell_is_read_as_the_usual_ones_are(cell):
    found = lessons(read(USUAL.format(cell)))

    assert len(found) == 7
    assert "Drawing | SI-1A | Ann Oakley | B101 | Mon 08:00-09:00, Tue 09:00-10:00, Wed 10:00-11:00" in found


def test_names_that_differ_in_an_early_letter_stay_apart():
    found = lessons(read("1A\n|Mon|Tue\n8:00-9:00|Microeconomics¶Ann Oak|Macroeconomics¶Ann Oak"))
    assert [line.split(" | ")[0] for line in found] == ["Macroeconomics", "Microeconomics"]


def test_a_rare_letter_makes_no_group():
    previewed = read(USUAL.format("Music (B)¶Ivo Ash¶B101"))
    assert [one.code for one in previewed.offering.classes] == ["SI-1A"]


def test_a_code_after_the_name_starts_no_second_lesson():
    names = ["Drawing", "Ethics", "Logic", "Botany", "Optics"]
    cells = "|".join(f"{name} (AR10{at})¶Ann Oak¶B10{at % 2}" for at, name in enumerate(names))

    found = lessons(read(f"1A\n|Mon|Tue|Wed|Thu|Fri\n8:00-9:00|{cells}"))

    assert len(found) == 5 and "Drawing | SI-1A | Ann Oak | B100 | Mon 08:00-09:00" in found


def test_sheets_by_room_are_another_view_even_if_they_come_first():
    days = ";Mon;Tue;Wed"
    previewed = read_file(
        workbook(
            B101=[days, "8:00-9:00;1A;1A"],
            First=["Grupo;1A", days, "8:00-9:00;Drawing\nAnn Oak\nB101;Ethics\nBen Elm\nB101"],
        )
    )

    assert [line.split(" | ")[0] for line in lessons(previewed)] == ["Drawing", "Ethics"]
    assert "Left out: “B101”" in notices(previewed)


def test_the_parts_are_asked_about_in_one_question():
    previewed = read("1A\n|Mon|Tue|Wed\n8:00-10:00|Art¶KE¶B101¶X9|Law¶RA¶B102¶X9|Ethics¶KE¶B101¶X8")
    [question] = previewed.report.open_questions

    assert {part.topic.key for part in question.parts} >= {"column-line2", "column-short2"}


def test_the_columns_of_a_semester_are_its_classes_and_no_rooms():
    grid = f"""
    2nd semester
    Day|Time|2C1|2C2
    Mon|8:00-10:00|{DRAWING}|))
    Tue|9:00-10:00||{ETHICS}
    """
    assert lessons(read(grid)) == [
        "Drawing | SI-2 2C1 | Ann Oak | B101 | Mon 08:00-10:00",
        "Ethics | SI-2 2C2 | Ben Elm | B102 | Tue 09:00-10:00",
    ]
