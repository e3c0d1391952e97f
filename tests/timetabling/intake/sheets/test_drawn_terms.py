"""Random terms, drawn with every choice of axes and many styles of cell, are read back equal."""

import random
from itertools import product
from typing import NamedTuple

import pytest

from scheduler.catalog.bells import STANDARD_WEEK
from scheduler.engine.week import DAYS, clock
from tests.support.sheets import load, offered, preview
from timetabling.display.export.cells import write_csv
from timetabling.intake.sheets.report import Effect

pytestmark = pytest.mark.django_db

SEEDS = 2
COURSE = {"supplied": {"course": "SI"}}
NAMES = {
    "AL": "Álgebra Linear",
    "BOT": "Botânica",
    "CAL": "Cálculo II",
    "HA": "História da Arte",
    "LOG": "Lógica",
    "TC": "Teoria das Cores",
}
CODES = {name: f"{short}{101 + at}" for at, (short, name) in enumerate(NAMES.items())}
PEOPLE = ["Ana Roxo", "Ivo Cedro", "Lia Braúna", "Rui Angico", "Eva Murta"]
DAY_STYLES = [
    ["Segunda-feira", "Terça-feira", "Quarta-feira", "Quinta-feira"],
    ["MON", "TUE", "WED", "THU"],
    ["Lunes 3", "Martes 4", "Miércoles 5", "Jueves 6"],
    ["Mon 3 Mar", "Tue 4 Mar", "Wed 5 Mar", "Thu 6 Mar"],
]
TIME_STYLES = [
    "{start}-{end}",
    "{start}\n{end}",
    "{start}",
    "{number}ª aula",
    "{number}\n{start} to {end}",
    "M{number}",
]
# Each takes the name, and then the two of class, professor and room that the grid's edges do not give.
CELL_STYLES = {
    "class": [
        *(
            "{name}\n{professor}\n{room}",
            "{name}\nProf. {professor}\nSala {room}",
            "{name}/{professor}/{room}",
        ),
        *(
            "{code} - {name} - {professor} - {room}",
            "{name} ({professor}) {room}",
            "{room}\n{name}\n{professor}",
        ),
        *(
            "{code} {name} Dr. {professor} {room}",
            "{name}\n{room}\n{professor}",
            "{name} [{room}]\n{professor}",
        ),
        *("{professor}\n{name}\n{room}", "{name}, {professor}, {room}"),
    ],
    "room": [
        "{name}\n{class}\n{professor}",
        "{class}\n{name}\nProf. {professor}",
        "{name} ({class}) - {professor}",
    ],
    "professor": ["{class}\n{name}\n{room}", "{name}\n{class}\n{room}", "{name} - {class} - Sala {room}"],
}
TITLES = {"class": ["{}", "Turma {}"], "room": ["Sala: {}"], "professor": ["Professor: {}", "Prof. {}"]}
# What runs across, what runs down, and what each grid has one of.
LAYOUTS = [
    ("day", "time", "owner"),
    ("time", "day", "owner"),
    ("owner", "day time", ""),
    ("day", "owner time", ""),
    ("day", "time owner", ""),
    ("time", "day owner", ""),
    ("time", "owner", "day"),
    ("owner", "time", "day"),
    ("day time", "owner", ""),
    ("day owner", "time", ""),
]


class Lesson(NamedTuple):
    group: str
    name: str
    professor: str
    room: str
    day: int
    period: int


def random_term(rng):
    lessons, busy = set(), set()
    for group in ("1A", "1B", "3A"):
        for name in rng.sample(sorted(CODES), 4):
            professor, room = rng.choice(PEOPLE), rng.choice(["B12", "B14", "C21", "C22"])
            for day, period in rng.sample(list(product(range(4), range(4))), 3):
                if busy.isdisjoint(uses := set(product([group, professor, room], [(day, period)]))):
                    busy |= uses
                    lessons.add(Lesson(group, name, professor, room, day, period))
    return lessons


class Drawing:
    def __init__(self, rng, term, owner):
        self.rng, self.owner = rng, owner
        self.days, self.time, self.style = (
            rng.choice(one) for one in (DAY_STYLES, TIME_STYLES, CELL_STYLES[owner])
        )
        self.title, self.repeats_labels = rng.choice(TITLES[owner]), rng.randrange(2)
        self.cells = {}
        for one in term:
            parts = one._asdict() | {"class": one.group, "code": CODES[one.name]}
            self.cells[parts[owner], one.day, one.period] = self.style.format(**parts)
        self.values = {"owner": sorted({key[0] for key in self.cells}), "day": range(4), "time": range(4)}

    def label(self, axis, value):
        if axis == "time":
            period = STANDARD_WEEK.periods[value]
            return self.time.format(number=value + 1, start=clock(period.start), end=clock(period.end))
        return self.days[value] if axis == "day" else self.title.format(value)

    def edge(self, axes):
        """Each row's or column's values, and its labels. A merged label may be written only once."""
        keys = list(product(*(self.values[axis] for axis in axes)))
        for before, key in zip([(), *keys], keys, strict=False):
            labels = [self.label(axis, value) for axis, value in zip(axes, key, strict=True)]
            is_merged = len(key) > 1 and before[:1] == key[:1] and not self.repeats_labels
            yield dict(zip(axes, key, strict=True)), ["", *labels[1:]] if is_merged else labels

    def rows(self, across, down, each):
        columns = list(self.edge(across.split()))
        for grid, title in self.edge(each.split()):
            yield title
            for depth in range(len(across.split())):
                yield [""] * len(down.split()) + [labels[depth] for _values, labels in columns]
            for row, labels in self.edge(down.split()):
                places = [grid | row | column for column, _labels in columns]
                yield labels + [self.cells.get((at["owner"], at["day"], at["time"]), "") for at in places]
            yield []


def lessons_in(previewed):
    return {
        Lesson(
            code[-2:],
            entry.name,
            *entry.professors,
            room[-3:],
            DAYS.index(time.day),
            int(time.period[1:]) - 1,
        )
        for entry in (match.after for match in previewed.offering.matches)
        for code in entry.classes
        for time, room in entry.pins.items()
    }


@pytest.mark.parametrize("owner", CELL_STYLES)
@pytest.mark.parametrize("layout", LAYOUTS, ids="/".join)
def test_a_random_term_is_read_back_equal(layout, owner):
    for seed in range(SEEDS):
        rng = random.Random(f"{seed}{layout}{owner}")
        term = random_term(rng)
        drawing = Drawing(rng, term, owner)
        styles = (seed, drawing.days[0], drawing.time, drawing.style, drawing.title)

        previewed = preview(write_csv(drawing.rows(*layout), ";"), answers={"merged": "1"}, **COURSE)

        assert [question.text for question in previewed.report.open_questions] == [], styles
        assert lessons_in(previewed) == term, styles


@pytest.mark.parametrize("seed", range(5))
def test_a_changed_grid_that_is_imported_again_leaves_the_term_equal_to_it(seed):
    rng = random.Random(seed)
    term = random_term(rng)
    moved, dropped, handed_over, shortened = rng.sample(sorted({one[:2] for one in term}), 4)
    changed = {
        one._replace(
            professor="Téo Jatobá" if one[:2] == handed_over else one.professor,
            room="D40" if one[:2] == moved else one.room,
        )
        for one in term
        if one[:2] != dropped
    }
    changed -= {min(one for one in changed if one[:2] == shortened)}
    answers = {"merged": "1", "missing": "remove"}
    for lessons in (term, changed):
        drawing = Drawing(random.Random(seed), lessons, "class")
        content = write_csv(drawing.rows(*LAYOUTS[seed]), ";")
        load(content, answers=answers, **COURSE)

    again = preview(content, answers=answers, **COURSE)
    assert {entry.effect for entry in again.report.entries} == {Effect.UNCHANGED}
    assert lessons_in(again) == changed
    assert sum(periods for _name, _classes, periods, *_rest in offered()) == len(changed)
