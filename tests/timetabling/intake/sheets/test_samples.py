import pytest

from tests.support.sheets import HEADER, csv, preview
from timetabling.intake.sheets import transcript
from timetabling.intake.sheets.samples import Sample, samples_of

pytestmark = pytest.mark.django_db

NAMES = ("Álgebra", "Banco", "Cálculo", "Desenho", "Ética", "Física", "Grafos", "História", "Inglês", "Jogos")
ROWS = [
    f"CC;{number};{name};2;Ipê;{2 + number % 5}M{12 if number < 6 else 34}"
    for number, name in enumerate(NAMES, 1)
]


def test_a_sheet_that_raises_a_question_shows_some_rows_beside_their_reading():
    previewed = preview(csv(f"{HEADER};Horário", *ROWS, "CC;1;Química;2 ou 4;Ipê / Cedro;2M56"))

    assert samples_of(previewed)[-1] == Sample(
        "Row 12",
        ["CC | 1 | Química | 2 ou 4 | Ipê / Cedro | 2M56"],
        {
            "Discipline": "Química",
            "Classes": "CC-1",
            "Professors": "Ipê; Cedro",
            "Weekly periods": "2",
            "Times": "Monday 11:15–12:55",
            "Rooms": "—",
        },
    )
    assert sum(line.startswith("Compare: Row") for line in transcript.open_questions(previewed)) == 3


def test_a_familiar_sheet_shows_none():
    assert samples_of(preview(csv(f"{HEADER};Horário", *ROWS))) == []
