"""Lessons of grids that are easily lost, or taken for one another."""

import pytest

from tests.support.sheets import workbook
from tests.timetabling.intake.sheets.test_grid_habits import lessons, read, read_file

pytestmark = pytest.mark.django_db

TOP = "Semestre: 1\nHorário|Segunda|Terça|Quarta\n07:40-08:30|"
LOGIC = "Lógica | SI-1 | Lia Braúna |  | Wed 07:40-08:30"


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (
            "Desenho - T. A¶Ana Roxo|Desenho - T. B¶Ana Roxo",
            [
                "Desenho | SI-1 A | Ana Roxo |  | Mon 07:40-08:30",
                "Desenho | SI-1 B | Ana Roxo |  | Tue 07:40-08:30",
            ],
        ),
        (
            "ART101 Estágio I¶Ana Roxo|ART101 Estágio II¶Ana Roxo",
            [
                "Estágio I | SI-1 | Ana Roxo |  | Mon 07:40-08:30",
                "Estágio II | SI-1 | Ana Roxo |  | Tue 07:40-08:30",
            ],
        ),
        (
            "Arq. de Computadores¶Ana Roxo|EE Lab¶Ivo Cedro",
            [
                "Arq. de Computadores | SI-1 | Ana Roxo |  | Mon 07:40-08:30",
                "EE Lab | SI-1 | Ivo Cedro |  | Tue 07:40-08:30",
            ],
        ),
        (
            "ART101-1 Desenho¶Ana Roxo|ART101-2 Desenho¶Ivo Cedro",
            [
                "Desenho (1) | SI-1 | Ana Roxo |  | Mon 07:40-08:30",
                "Desenho (2) | SI-1 | Ivo Cedro |  | Tue 07:40-08:30",
            ],
        ),
    ],
    ids=["section letters", "numerals under one code", "names like titles", "sections after codes"],
)
def test_lessons_that_look_alike_stay_apart(cells, expected):
    assert lessons(read(f"{TOP}{cells}|Lógica¶Lia Braúna")) == [*expected, LOGIC]


@pytest.mark.parametrize("mark", ['"', "〃"])
def test_a_row_of_ditto_marks_is_no_break(mark):
    previewed = read(f"{TOP}Desenho¶Ana Roxo|Ética¶Ivo Cedro|Lógica¶Lia Braúna\n08:30-09:20" + f"|{mark}" * 3)

    assert [lesson[-11:] for lesson in lessons(previewed)] == ["07:40-09:20"] * 3


def test_under_named_columns_each_row_is_a_lesson():
    text = """
        Semestre: 1
        Hora|Lunes||Martes||Miércoles|
        |MATERIA|AULA|MATERIA|AULA|MATERIA|AULA
        07:00-09:00|Dibujo|B12|Grabado|B14||
        |Pintura|B13||||
        09:00-11:00|||||Dibujo|B12
    """

    assert lessons(read(text)) == [
        "Dibujo | SI-1 |  | B12 | Mon 07:00-09:00, Wed 09:00-11:00",
        "Grabado | SI-1 |  | B14 | Tue 07:00-09:00",
        "Pintura | SI-1 |  | B13 | Mon 07:00-09:00",
    ]


@pytest.mark.parametrize(("title", "name"), [("2nd Year 1st Semester", "SI-3"), ("SÉPTIMO SEMESTRE", "SI-7")])
def test_a_title_gives_the_semester(title, name):
    previewed = read(f"{title}\nTime|Mon|Tue|Wed\n08:00-09:00|Drawing¶Dr. Ann Oak")

    assert lessons(previewed) == [f"Drawing | {name} | Ann Oak |  | Mon 08:00-09:00"]


def test_among_the_sheets_of_rooms_an_odd_name_is_a_rooms_too():
    taught = {"Sala 101": "Canto", "Sala 102": "Dança", "Sala 103": "Desenho", "Ipê Amarelo": "Gravura"}
    sheets = {
        room: ["Horário;Segunda;Terça;Quarta", f"07:40-08:30;{name};;"] for room, name in taught.items()
    }

    assert [lesson.split(" | ")[3] for lesson in lessons(read_file(workbook(**sheets)))] == list(taught)
