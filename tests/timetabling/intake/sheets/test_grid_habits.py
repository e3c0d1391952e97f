"""The habits of the people and programs that draw grids."""

import pytest

from tests.support.sheets import asked, meetings_of, preview, workbook
from timetabling.display.export.cells import write_csv

pytestmark = pytest.mark.django_db


def read(text, **answers):
    """Cells are parted by `|`, and `¶` is a line break in one."""
    rows = [
        [cell.replace("¶", "\n") for cell in line.strip().split("|")] for line in text.strip().splitlines()
    ]
    return read_file(write_csv(rows, ";"), **answers)


def read_file(content, **answers):
    return preview(content, supplied={"course": "SI"}, fit_bells=True, answers=answers)


def lessons(previewed):
    entries = (match.after for match in previewed.offering.matches)
    return sorted(
        " | ".join(
            [one.name, *map(", ".join, (one.classes, one.professors, one.rooms)), meetings_of(one, previewed)]
        )
        for one in entries
    )


GRIDS = {
    "numerals over times, a spelled break and a legend with serial numbers": (
        """
        Semester: III||Section: A||Room No: 204
        Day/Period|I|II|BREAK|III|IV
        |11:00-11:50|11:50-12:40|12:40-1:00|1:00-1:50|1:50-2:40
        MON|DBMS|DBMS|T|OS|OS LAB (B1) / DBMS LAB (B2)
        TUE|OS||E
        WED|||A

        S.No|Sub Code|Subject Name|Abbr.|Name of the Faculty
        1|CS301|Database Systems|DBMS|Dr. K. Elm
        2|CS302|Operating Systems|OS|Mrs. P. Oak
        """,
        [
            "Database Systems (Lab) | SI-3A B2 | K. Elm | 204 | Mon 13:50-14:40",
            "Database Systems | SI-3A | K. Elm | 204 | Mon 11:00-12:40",
            "Operating Systems (Lab) | SI-3A B1 | P. Oak | 204 | Mon 13:50-14:40",
            "Operating Systems | SI-3A | P. Oak | 204 | Mon 13:00-13:50, Tue 11:00-11:50",
        ],
    ),
    "professors' initials in a legend": (
        """
        3rd Semester
        Time|Monday|Tuesday
        9 AM - 11 AM|DM (KE) 204|OS (RA) 205

        KE - Dr. Kiran Elm|DM - Discrete Mathematics
        RA - Ravi Ash|OS. Operating Systems
        """,
        [
            "Discrete Mathematics | SI-3 | Kiran Elm | 204 | Mon 09:00-11:00",
            "Operating Systems | SI-3 | Ravi Ash | 205 | Tue 09:00-11:00",
        ],
    ),
    "a legend above": (
        """
        |Module code|Module name|Lecturer
        |ART101|Drawing for|Ann Oak
        ||Designers
        |LAW101|Contracts|Ben Elm
        |Mon 3 Mar|Tue 4 Mar|Wed 5 Mar
        08H00 - 09H50|ART101 LR34|LAW101 LR33
        """,
        [
            "Contracts | SI-1 | Ben Elm | LR33 | Tue 08:00-09:50",
            "Drawing for Designers | SI-1 | Ann Oak | LR34 | Mon 08:00-09:50",
        ],
    ),
    "days as bands, with a column for each part": (
        """
        SATURDAY
        08:30-10:00|||10:00-11:30|||11:30-01:00
        Room|Course|Teacher|Room|Course|Teacher|Room|Course|Teacher
        K201|Drawing|Oak|K201|||K201|Ethics|Elm
        """,
        ["Drawing | SI-1 | Oak | K201 | Sat 08:30-10:00", "Ethics | SI-1 | Elm | K201 | Sat 11:30-13:00"],
    ),
    "unheaded columns for code, professor and room": (
        """
        1º período
        Horário|Segunda|||Terça
        07:00|XDE01|Maria|L2|XDE02|Pedro|L3
        08:00||Maria|L2||Pedro|L3
        09:00|XDE03|Maria|L2
        """,
        [
            "XDE01 | SI-1 | Maria | L2 | Mon 07:00-09:00",
            "XDE02 | SI-1 | Pedro | L3 | Tue 07:00-09:00",
            "XDE03 | SI-1 | Maria | L2 | Mon 09:00-10:00",
        ],
    ),
    "numbered lessons under a row of classes": (
        """
        ||6º A|6º B
        SEG|1ª|MAT (João)|ART (Ana)
        |2ª|MAT (João)|ART (Ana)
        """,
        ["ART | SI-6B | Ana |  | Mon 07:40-09:20", "MAT | SI-6A | João |  | Mon 07:40-09:20"],
    ),
    "numbers before the times, which are no days": (
        "1A\n|Lunes|Martes\n1º 07:30-08:10|Arte\n2º 08:10-08:50|Arte\n3º 09:00-09:40||Arte",
        ["Arte | SI-1A |  |  | Mon 07:30-08:50, Tue 09:00-09:40"],
    ),
    "professors' grids whose cells start with the class": (
        """
        Ana Roxo
        |Seg|Ter|Qua
        08:00-10:00|1 em 4¶HIS|1 em 4¶FIL|1 em 4¶GEO
        Rui Cedro
        |Seg|Ter|Qua
        10:00-12:00|1 em 4¶ART
        """,
        [
            "ART | 1 em 4 | Rui Cedro |  | Mon 10:00-12:00",
            "FIL | 1 em 4 | Ana Roxo |  | Tue 08:00-10:00",
            "GEO | 1 em 4 | Ana Roxo |  | Wed 08:00-10:00",
            "HIS | 1 em 4 | Ana Roxo |  | Mon 08:00-10:00",
        ],
    ),
    "labels at the right": (
        "Seg|Ter|Qua|Horário|Turma\nArte|||08:00-10:00|1A\n|Ética||08:00-10:00|3A",
        ["Arte | SI-1A |  |  | Mon 08:00-10:00", "Ética | SI-3A |  |  | Tue 08:00-10:00"],
    ),
    "a legend with headings beside the days": (
        "1A\n|Mon|Tue|Wed||Code|Subject|Teacher|Room\n8:00-10:00|ART||||ART|Drawing|Ann Oak|B12",
        ["Drawing | SI-1A | Ann Oak | B12 | Mon 08:00-10:00"],
    ),
    "two times across, with arrows and a ditto": (
        "1A\nDia|19:00-20:40|21:00-22:40\nSeg|<-- Artes -->|idem\nTer||Ética",
        ["Artes | SI-1A |  |  | Mon 19:00-22:40", "Ética | SI-1A |  |  | Tue 21:00-22:40"],
    ),
    "days in the middle of their rows, or spelled down them": (
        """
        ||1A|1B
        |07:00-07:50|Artes
        SEG|07:50-08:40|Artes
        |08:40-09:30
        T|07:00-07:50||Ética
        E|07:50-08:40
        R|08:40-09:30
        """,
        ["Artes | SI-1A |  |  | Mon 07:00-08:40", "Ética | SI-1B |  |  | Tue 07:00-07:50"],
    ),
    "times in the middle of their rows": (
        "1A\n|Seg|Ter\n|Artes\n19:00-20:40|Ana Roxo\n|B12\n||Ética\n21:00-22:40||Rui Cedro\n||B14",
        [
            "Artes | SI-1A | Ana Roxo | B12 | Mon 19:00-20:40",
            "Ética | SI-1A | Rui Cedro | B14 | Tue 21:00-22:40",
        ],
    ),
    "bare numbers across": (
        "III SEM A\nDAY|1|2|3\nMON|MATHS|MATHS\nTUE|||PHY",
        ["MATHS | SI-3A |  |  | Mon 07:40-09:20", "PHY | SI-3A |  |  | Tue 09:35-10:25"],
    ),
    "labels in the cells": (
        "|Seg|Ter\n08:00-10:00|Disciplina: Cálculo¶Turma: 1A¶Docente: Ipê¶Sala: Anexo",
        ["Cálculo | SI-1A | Ipê | Anexo | Mon 08:00-10:00"],
    ),
    "lessons side by side with slashes": (
        "1A\n|Mon|Tue\n8:00-10:00|Art/Law¶Oak/Elm|Art¶Oak",
        ["Art | SI-1A | Oak |  | Mon 08:00-10:00, Tue 08:00-10:00", "Law | SI-1A | Elm |  | Mon 08:00-10:00"],
    ),
    "rooms with their seats": (
        "Sala|Capacidade|Horário|Seg|Ter\nA101|40|08:00-10:00|Cálculo\nA102|60|08:00-10:00|Física",
        ["Cálculo |  |  | A101 | Mon 08:00-10:00", "Física |  |  | A102 | Mon 08:00-10:00"],
    ),
    "slips in the labels": (
        "1A\n|Monday|Tuesday|Wendesday\n08:00-08:50|||Art\n08:50:-09:40|||Art",
        ["Art | SI-1A |  |  | Wed 08:00-09:40"],
    ),
    "untitled grids under one header": (
        "|Seg|Ter\n08:00|Artes\n09:00|Artes\n10:00||Ética\n08:00|Física\n09:00|Física\n10:00",
        [
            "Artes | SI-1 #1 |  |  | Mon 08:00-10:00",
            "Física | SI-1 #2 |  |  | Mon 08:00-10:00",
            "Ética | SI-1 #1 |  |  | Tue 10:00-11:00",
        ],
    ),
    "a row for each quarter of an hour": (
        "1A\n|Mon|Tue\n"
        + "\n".join(
            f"{at // 4}:{at % 4 * 15:02}|{'Art' * (at < 60)}|{'Law' * (at > 40)}" for at in range(32, 72)
        ),
        ["Art | SI-1A |  |  | Mon 08:00-15:00", "Law | SI-1A |  |  | Tue 10:15-18:00"],
    ),
}


@pytest.mark.parametrize(("text", "expected"), GRIDS.values(), ids=GRIDS)
def test_grids_that_need_no_question(text, expected):
    previewed = read(text)

    assert lessons(previewed) == expected
    assert [question.text for question in previewed.report.open_questions] == []


def test_a_grid_that_names_no_day_is_asked_for_it():
    text = "Building|Room|8am_9am|9am_10am|10am_11am\nNorth|L1|ART101|ART101\nSouth|L1||LAW101"

    assert asked(read(text))["day"] == "?Mon"
    assert lessons(read(text, day="Thu")) == [
        "ART101 |  |  | North L1 | Thu 08:00-10:00",
        "LAW101 |  |  | South L1 | Thu 09:00-10:00",
    ]


def test_of_dated_weeks_the_most_usual_is_offered():
    weeks = [(3, "Exams|Exams"), (10, "Art|Law"), (17, "Law|Art")]
    text = "\n".join(f"|Mon {day} Mar|Tue {day + 1} Mar\n8:00-10:00|{cells}" for day, cells in weeks)

    assert asked(read(text))["week-version"] == "?10 Mar"
    assert lessons(read(text, **{"week-version": "17 Mar"}))[0] == "Art | SI-1 |  |  | Tue 08:00-10:00"


def test_a_part_that_may_be_anything_is_offered_every_meaning():
    text = "1A\n|Mon|Tue|Wed\n8:00-10:00|Art (KE)|Law (RA)|Ethics (KE)"
    [question] = read(text).report.open_questions

    assert question.taken == "professor"
    assert {"room", "only-class", "group", "none"} < set(question.topic.options)
    assert lessons(read(text, **{question.topic.key: "room"}))[0] == "Art | SI-1A |  | KE | Mon 08:00-10:00"


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("|Mon|Tue\n8:00-10:00|ART101 B1|LAW101 B2\n10:00-12:00|ART101 B1|Open day", "only-name-and-time"),
        ("|Mon|Tue\n8:00-10:00|Art¶Dr. Oak|Dr. Elm", "no-discipline-name"),
        ("|Mon|Tue|Wed\n8:00-10:00|MA SMI R101|EN JON R102|PH LEE R101", "column-line2"),
        ("|Mon|Tue|Wed\n8-10am|Art¶AR1|Law¶LA2|Logic¶LO1\n1-3pm|Optics¶OP1|Botany¶BO3", "column-short"),
        ("|Mon|Tue|???|Thu\n8:00-10:00|Art|Law|Ethics|Art", "no-day"),
    ],
)
def test_odd_cells_are_waited_for(text, key):
    assert asked(read(text))[key].startswith("?")


def test_the_professors_own_grids_are_not_read_with_those_of_their_classes():
    content = workbook(
        Classes=["Turma 1A", ";Seg;Ter;Qua", *(f"M{n};Física\nIpê;Artes\nCedro" for n in (1, 2, 3))],
        Staff=["Professor: Ipê", ";Seg;Ter;Qua", *(f"M{n};Física 1A" for n in (1, 2, 3))],
    )

    assert lessons(read_file(content)) == [
        "Artes | SI-1A | Cedro |  | Tue 07:40-10:25",
        "Física | SI-1A | Ipê |  | Mon 07:40-10:25",
    ]


def test_a_grid_in_a_page_that_tables_lay_out():
    grid = "<table><tr><td><td>Mon<td>Tue<tr><td>8:0:AM-9:55:AM<td>Art<td></table>"

    previewed = read_file(f"# Timetable\n<table><tr><td>{grid}</table>".encode())

    assert lessons(previewed) == ["Art | SI-1 |  |  | Mon 08:00-09:55"]
