"""Every spelling of every day, in every place where a day can stand."""

from dataclasses import replace

import pytest

from scheduler.catalog.bells import STANDARD_WEEK, schedule_for
from scheduler.catalog.models import Professor, Term
from scheduler.engine.week import DAYS
from scheduler.formats.sigaa import DAY_DIGITS
from tests.support.sheets import TERM, csv, free, load, offered
from timetabling.intake.sheets.cells.day_letters import days_by_letter
from timetabling.intake.sheets.cells.marks import heading_slot
from timetabling.intake.sheets.cells.times import read_slots
from timetabling.intake.sheets.grids.labels import read_label

# Each line is a week, from Monday to Sunday.
WEEKS = [
    week.split("|")
    for week in (
        "Monday|Tuesday|Wednesday|Thursday|Friday|Saturday|Sunday",
        "Mondays|Tuesdays|Wednesdays|Thursdays|Fridays|Saturdays|Sundays",
        "Mon|Tue|Wed|Thu|Fri|Sat|Sun",
        "MON|TUES|WEDS|THUR|FRI|SAT|SUN",
        "mon.|tues.|wed.|thurs.|fri.|sat.|sun.",
        "Mo|Tu|We|Th|Fr|Sa|Su",
        "Segunda-feira|Terça-feira|Quarta-feira|Quinta-feira|Sexta-feira|Sábado|Domingo",
        "SEGUNDA|TERCA|QUARTA|QUINTA|SEXTA|SABADO|DOMINGO",
        "segundas|terças|quartas|quintas|sextas|sábados|domingos",
        "Seg|Ter|Qua|Qui|Sex|Sáb|Dom",
        "seg.|terç.|quar.|quin.|sext.|sab.|dom.",
        "2ª|3ª|4ª|5ª|6ª|Sáb|Dom",
        "2ª feira|3ª feira|4ª-feira|5a feira|6a-feira|sábado|domingo",
        "2ªf|3ªf|4ª f.|5f|6F|sáb|dom",
        "Lunes|Martes|Miércoles|Jueves|Viernes|Sábado|Domingo",
        "LUN|MAR|MIÉ|JUE|VIE|SÁB|DOM",
        "lun.|mart.|miérc.|juev.|vier.|sáb.|dom.",
        "Lu|Ma|Mi|Ju|Vi|Sá|Do",
    )
]
INITIALS = [
    list("MTWRFSU"),
    list("MTWHFSU"),
    list("LMXJVSD"),
    list("LMIJVSD"),
    ["L", "Ma", "Mi", "J", "V", "S", "D"],
    ["M", "T", "W", "TH", "F", "SA", "SU"],
]
NAMES = ["Botany", "Pottery", "Logic", "Optics", "Ethics", "Algebra", "Drawing"]
PEOPLE = ["Angico", "Buriti", "Cedro", "Embaúba", "Figueira", "Ipê", "Jatobá"]
TIME = "07:40-09:20"
CODES = [f"{DAY_DIGITS[day]}M12" for day in DAYS]


def ticks(number, mark="x"):
    return ";".join(mark * (column == number) for column in range(7))


OFFERINGS = {
    "a column of days": lambda week: [
        "Course;Semester;Subject;Day;Time",
        *(f"SI;1;{name};{day};{TIME}" for name, day in zip(NAMES, week, strict=True)),
    ],
    "a column of times": lambda week: [
        "Course;Semester;Subject;Time",
        *(f"SI;1;{name};{day} {TIME}" for name, day in zip(NAMES, week, strict=True)),
    ],
    "the headings of a list": lambda week: [
        f"Course;Semester;Subject;{';'.join(week)}",
        *(f"SI;1;{name};{ticks(number, TIME)}" for number, name in enumerate(NAMES)),
    ],
    "the top of a grid": lambda week: [
        "Course: SI - 1st semester",
        f"Time;{';'.join(week)}",
        f"{TIME};{';'.join(NAMES)}",
        "09:35-10:25",
    ],
    "the side of a grid": lambda week: [
        "Course: SI - 1st semester",
        f"Day;{TIME};09:35-10:25;10:25-11:15",
        *(f"{day};{name};;" for name, day in zip(NAMES, week, strict=True)),
    ],
}
AVAILABILITIES = {
    "a column of days": lambda week: [
        "Professor;Day;Available",
        *(f"{name};{day};{TIME}" for name, day in zip(PEOPLE, week, strict=True)),
    ],
    "an answer": lambda week: [
        f"Professor;Availability [{TIME}]",
        *(f"{name};{day}" for name, day in zip(PEOPLE, week, strict=True)),
    ],
    "a question": lambda week: [
        f"Professor;{';'.join(f'Availability [{day}]' for day in week)}",
        *(f"{name};{ticks(number, TIME)}" for number, name in enumerate(PEOPLE)),
    ],
}


@pytest.fixture
def term(db):
    return Term.objects.create(
        name=TERM, schedule=schedule_for(replace(STANDARD_WEEK, days=DAYS), "All week")
    )


def times_read(lines):
    load(csv(*lines), accept_likely=True)
    times = {name: pins for name, *_others, pins in offered()}
    return [times.get(name) for name in NAMES]


@pytest.mark.parametrize("week", WEEKS, ids="|".join)
def test_a_day_in_a_cell(week):
    for day, written in zip(DAYS, week, strict=True):
        for text in (written, written.upper(), written.lower()):
            assert days_by_letter(text) in ((), (day,)), text
            for cell in (text, f"{text} {TIME}", f"{TIME} {text}", f"{TIME} ({text})", f"{text}: M1 M2"):
                assert [slot.days for slot in read_slots(cell)] == [(day,)], cell
            assert read_label(text).days == heading_slot(text).days == (day,), text


@pytest.mark.parametrize("week", WEEKS, ids="|".join)
def test_two_days_in_a_cell(week):
    for first in range(7):
        for last in range(first + 1, 7):
            for joint in (", ", "/", " ", " e ", " and ", " y ", " to ", " a "):
                cell = week[first] + joint + week[last]
                days = DAYS[first : last + 1] if joint in (" to ", " a ") else (DAYS[first], DAYS[last])
                assert days_by_letter(cell) in ((), days), cell
                assert [slot.days for slot in read_slots(f"{cell} {TIME}")] == [days], cell


@pytest.mark.parametrize(
    ("cell", "codes"),
    [("TuThu", "35M12"), ("T/H", "35M12"), ("S,U", "17M12"), ("M-F", "23456M12"), ("M-W-F", "246M12")],
)
def test_several_initials_in_a_column_of_days(term, cell, codes):
    assert times_read(OFFERINGS["a column of days"]([cell, *"TWRFSU"]))[0] == codes


@pytest.mark.parametrize("week", WEEKS, ids="|".join)
@pytest.mark.parametrize("place", OFFERINGS)
def test_a_day_in_an_offering(term, place, week):
    assert times_read(OFFERINGS[place](week)) == CODES


@pytest.mark.parametrize("week", INITIALS, ids="".join)
def test_initials_in_a_column_of_days(term, week):
    assert times_read(OFFERINGS["a column of days"](week)) == CODES


@pytest.mark.parametrize("week", WEEKS, ids="|".join)
@pytest.mark.parametrize("place", AVAILABILITIES)
def test_a_day_in_availability(term, place, week):
    Professor.objects.bulk_create(Professor(name=name) for name in PEOPLE)
    load(csv(*AVAILABILITIES[place](week)), accept_likely=True)
    assert list(map(free, PEOPLE)) == CODES
