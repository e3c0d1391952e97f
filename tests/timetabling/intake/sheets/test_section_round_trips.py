"""Random sections, written as registrars write them, are read back equal."""

import random
from datetime import date, timedelta
from itertools import product
from typing import NamedTuple

import pytest

from scheduler.catalog.bells import STANDARD_WEEK
from scheduler.engine.week import DAYS, clock
from tests.support.sheets import preview
from timetabling.display.export.cells import write_csv

pytestmark = pytest.mark.django_db

NAMES = ["Álgebra Linear", "Botânica", "Cálculo II", "Ética", "História da Arte", "Lógica", "Química Geral"]
PEOPLE = ["Ana Roxo", "Ivo Cedro", "Lia Braúna", "Rui Angico", "Eva Murta", "Téo Jatobá", "Gil Peroba"]
HEADINGS = [
    ["Código", "Disciplina", "Turma", "Diário", "Docente", "Sala", "Dia", "Horário", "Data"],
    ["Course Code", "Title", "Section", "CRN", "Instructor", "Room", "Day", "Time", "Date"],
    ["Clave", "Asignatura", "Sección", "NRC", "Profesor", "Salón", "Día", "Hora", "Fecha"],
]
CODE, NAME, LABEL, NUMBER, PROFESSOR, ROOM, DAY, TIME, DATE = range(9)
MONDAY = date(2027, 3, 1)


class Section(NamedTuple):
    cells: tuple[str, ...]  # up to its room
    times: list[tuple[int, int]]  # each a day, and the first of two periods


def random_sections(rng):
    sections, busy = [], set()
    for (number, name), label in product(enumerate(NAMES), "ABC"):
        professor, room = rng.choice(PEOPLE), f"B{rng.randrange(201, 207)}"
        times = [(day, rng.choice([0, 2, 4])) for day in sorted(rng.sample(range(5), 2))]
        if busy.isdisjoint(uses := set(product([professor, room], times))):
            busy |= uses
            cells = (f"DEP{110 + number}", name, label, str(rng.randrange(10_000, 99_999)), professor, room)
            sections.append(Section(cells, times))
    return sections


def span(row):
    return f"{clock(STANDARD_WEEK.periods[row].start)}-{clock(STANDARD_WEEK.periods[row + 1].end)}"


def row_for_each_meeting(sections):
    return [[*one.cells, DAYS[day], span(row), ""] for one in sections for day, row in one.times]


def rows_that_continue(sections):
    rows = row_for_each_meeting(sections)
    return [[""] * PROFESSOR + row[PROFESSOR:] if at % 2 else row for at, row in enumerate(rows)]


def row_for_each_section(sections):
    return [
        [*one.cells, "", "; ".join(f"{DAYS[day]} {span(row)}" for day, row in one.times), ""]
        for one in sections
    ]


def row_for_each_date(sections):
    return [
        [*one.cells, DAYS[day], span(row), f"{MONDAY + timedelta(7 * week + day):%d/%m/%Y}"]
        for one, week in product(sections, range(4))
        for day, row in one.times
    ]


@pytest.mark.parametrize(
    "layout", [row_for_each_meeting, rows_that_continue, row_for_each_section, row_for_each_date]
)
def test_random_sections_are_read_back_equal_with_no_question(layout):
    for seed in range(9):
        rng = random.Random(seed)
        sections = random_sections(rng)
        rows = layout(sections)
        # A label, a number or both tell the sections apart.
        absent = [LABEL, NUMBER, None][seed % 3]
        columns = [at for at in range(9) if at != absent and any(row[at] for row in rows)]
        rng.shuffle(columns)
        lines = [[row[at] for at in columns] for row in (rng.choice(HEADINGS), *rows)]

        read = preview(write_csv(lines, ";"), supplied={"course": "SI"})

        assert [question.text for question in read.report.open_questions] == [], seed
        assert [
            (match.offer.code, match.offer.name, match.after.professors, match.after.pins)
            for match in read.offering.matches
        ] == [
            (
                *one.cells[:2],
                [one.cells[PROFESSOR]],
                {(DAYS[day], f"M{row + n}"): one.cells[ROOM] for (day, row), n in product(one.times, (1, 2))},
            )
            for one in sections
        ], seed
