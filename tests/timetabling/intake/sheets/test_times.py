"""Ways to write a list's days and times, each with the meetings that it means."""

import random

import pytest

from scheduler.engine.week import clock
from tests.support.sheets import asked, meetings_of, notices, preview
from timetabling.display.export.cells import write_csv

pytestmark = pytest.mark.django_db


def read(headings, *rows, **choices):
    table = [["Semester", "Subject", *headings.split("|")]]
    table += [[str(1 + at % 12), f"Botany {at}", *row.split("|")] for at, row in enumerate(rows)]
    return preview(write_csv(table, ";"), supplied={"course": "SI"}, **{"fit_bells": True} | choices)


def times(previewed):
    return [meetings_of(match.after, previewed) for match in previewed.offering.matches]


@pytest.mark.parametrize(
    ("cell", "meetings", "rooms"),
    [
        ("LXV 7-9", "Mon 07:00-09:00, Wed 07:00-09:00, Fri 07:00-09:00", []),
        ("MARTES15-17", "Tue 15:00-17:00", []),
        ("SuW 5:00PM-7:00PM", "Wed 17:00-19:00, Sun 17:00-19:00", []),
        ("TBD-TBD", "", []),
        ("2as e 4as 10h-12h", "Mon 10:00-12:00, Wed 10:00-12:00", []),
        ("SEG 0800 1000", "Mon 08:00-10:00", []),
        ("13:30 17:10 (Seg)", "Mon 13:30-17:10", []),
        ("Lunes 10:00 a. m. - 12:00 m.", "Mon 10:00-12:00", []),
        ("SEG19:00-20:40", "Mon 19:00-20:40", []),
        ("Dijous 8;00-9;40", "Thu 08:00-09:40", []),
        ("2-M1,2-M2", "Mon 07:40-09:20", []),
        ("SEG 13-15 L150 QUA 13-15 L152", "Mon 13:00-15:00, Wed 13:00-15:00", ["L150", "L152"]),
        ("2M1(CB-101) - 4M1(CB-102)", "Mon 07:40-08:30, Wed 07:40-08:30", ["CB-101", "CB-102"]),
        ("Lec: M 10:00-11:15; Lab: F 14:00-16:00", "Mon 10:00-11:15, Fri 14:00-16:00", []),
        ("B12 - Seg 08:00-10:00", "Mon 08:00-10:00", ["B12"]),
        ("Seg 08:00-10:00\nB12", "Mon 08:00-10:00", ["B12"]),
        ("Martes (14:00-16:00) Aula 5", "Tue 14:00-16:00", ["Aula 5"]),
    ],
)
def test_one_cell(cell, meetings, rooms):
    previewed = read("Schedule", cell)

    assert previewed.can_import and times(previewed) == [meetings]
    assert previewed.offering.matches[0].after.rooms == rooms


@pytest.mark.parametrize(
    ("headings", "rows", "meetings"),
    [
        ("Día|Hora", ["A|0700-0859", "M|0700-0859", "L|0700-0859"], ["Tue 07:00-08:59", "Wed 07:00-08:59"]),
        ("Days|Time", ["S|8:00-9:30", "A|8:00-9:30", "ST|8:00-9:30"], ["Sun 08:00-09:30", "Sat 08:00-09:30"]),
        ("Horário", ["i08", "x10", "s14"], ["Thu 08:00-09:40", "Fri 10:00-11:40", "Mon 14:00-15:40"]),
        ("Days|Time", ["M|6:00-7:15", "T|1:00-2:15"], ["Mon 18:00-19:15", "Tue 13:00-14:15"]),
        ("Day|Start|End", ["Mon|1|2", "Tue|7|8"], ["Mon 07:40-09:20", "Tue 13:10-14:50"]),
        ("Day|Start|End", ["Mon|8.5|10", "Tue|22|24"], ["Mon 08:30-10:00", "Tue 22:00-24:00"]),
        ("Day|Start|End", ["Mon|8.5|10.3"], ["Mon 08:50-10:30"]),
        ("Day|Start|End", ["Mon|6:00|9:00 PM"], ["Mon 18:00-21:00"]),
        ("Day|Time", ["Mon|9-10", "Tue|2-3"], ["Mon 09:00-10:00", "Tue 14:00-15:00"]),
        ("Dia|Horário", ["Seg|1º e 2º", "Ter|3º e 4º"], ["Mon 07:40-09:20", "Tue 09:35-11:15"]),
        ("Days|Time", ["MW\nF|9-10am\n1-3pm"], ["Mon 09:00-10:00, Wed 09:00-10:00, Fri 13:00-15:00"]),
        ("Day|Time", ["04/03/2024|8:00-10:00", "15/03/2024|8:00-10:00"], ["Mon 08:00-10:00"]),
        ("Day|Time", ["04/03/2024|8:00-10:00", "03/15/2024|8:00-10:00"], ["Wed 08:00-10:00"]),
        ("Day|Start|End", ["Mon|00:00|23:59", "Tue|0000|0000", "Wed|8:00|9:00"], ["", "", "Wed 08:00-09:00"]),
        ("M|T|W|R|F|Start|End", ["Y|Y|N|N|N|0900|0950"], ["Mon 09:00-09:50, Tue 09:00-09:50"]),
    ],
)
def test_a_column_shows_what_its_cells_mean(headings, rows, meetings):
    assert times(read(headings, *rows))[: len(meetings)] == meetings


def test_seven_on_a_twelve_hour_clock_is_asked_about_if_there_are_evening_lessons():
    rows = ("Days|Time", "M|7:00-8:15", "T|1:00-2:15", "W|6:00-7:15")

    assert asked(read(*rows))["seven"] == "?evening"
    assert times(read(*rows, answers={"seven": "morning"}))[0] == "Mon 07:00-08:15"


def test_more_times_than_a_day_has_bells_move_by_minutes_only():
    rng = random.Random(1)
    starts = [60 * hour + rng.choice([0, 5, 10]) for hour in range(7, 21) for _twice in range(4)]
    spans = [(start, start // 60 * 60 + rng.choice([50, 55, 110, 115])) for start in starts]
    previewed = read("Day|Time", *(f"Mon|{clock(start)}-{clock(end)}" for start, end in spans))

    week = previewed.offering.timing.week
    assert "off-bells" not in asked(previewed) and len(week.periods) <= 32
    for match, (start, end) in zip(previewed.offering.matches, spans, strict=True):
        periods = [week.period(time.period) for time in match.after.pins]
        assert abs(periods[0].start - start) <= 10 and abs(periods[-1].end - end) <= 10


def test_a_meeting_that_the_fitted_bells_would_lose_is_waited_for():
    previewed = read("Créditos|Horário", "2|seg 19h", "4|ter 23h", fit_bells=False, answers={"bells": "fit"})

    assert asked(previewed)["off-bells"] == "?nearest"


def test_fitted_periods_are_equally_long_where_the_times_allow_and_else_that_is_told():
    spans = ["07:00-09:00", "08:30-11:30", "09:00-12:00", "14:00-16:00", "18:30-20:10", "20:10-21:50"]
    previewed = read("Day|Time", *(f"Mon|{span}" for span in spans))

    lengths = {(period.shift, period.end - period.start) for period in previewed.offering.timing.week.periods}
    assert lengths == {("morning", 30), ("afternoon", 30), ("night", 50)}
    assert "last from 30 to 50 minutes" in notices(previewed)


@pytest.mark.parametrize(("headings", "between"), [("Schedule", " "), ("Day|Time", "|")])
def test_an_m_that_may_be_wednesday_is_asked_about(headings, between):
    rows = [f"LMV{between}7:00-9:00", f"MJ{between}7:00-9:00"]

    def days(previewed):
        return [[meeting[:3] for meeting in one.split(", ")] for one in times(previewed)]

    likely = read(headings, *rows)
    assert asked(likely)["letter-m"] == "?wednesday"
    assert days(likely) == [["Mon", "Wed", "Fri"], ["Tue", "Thu"]]
    assert days(read(headings, *rows, answers={"letter-m": "tuesday"}))[0] == ["Mon", "Tue", "Fri"]
    assert "letter-m" not in asked(read(headings, *rows, f"X{between}7:00-9:00"))


@pytest.mark.parametrize(
    "headings",
    [
        "INI_LUN|FIN_LUN|INI_MAR|FIN_MAR",
        "Mon start|Mon end|Tue start|Tue end",
        "Segunda início|Segunda fim|Terça início|Terça fim",
    ],
)
def test_a_start_and_an_end_for_each_day(headings):
    previewed = read(headings, "09:00|11:00||", "||15:00|17:00", "07:00|09:00|09:00|11:00")

    assert previewed.can_import
    assert times(previewed) == ["Mon 09:00-11:00", "Tue 15:00-17:00", "Mon 07:00-09:00, Tue 09:00-11:00"]


def test_a_rare_time_does_not_give_the_usual_meetings_more_periods_than_credits():
    usual = ["2|seg 10:30-12:10"] * 12
    previewed = read(
        "Créditos|Horário", *usual, "2|ter 09:30-11:10", "4|qua 08:30-11:50", "2|qui 08:30-10:10"
    )

    assert [match.after.periods for match in previewed.offering.matches] == [2] * 13 + [4, 2]


def crowded_day():
    """More times than 32 periods can keep, with one that most meetings have."""
    rare = [f"Tue|{clock(start)}-{clock(start + 75)}" for start in range(6 * 60, 22 * 60, 25)]
    return "Day|Time", *["Mon|12:00-12:50"] * 20, *rare


def test_the_usual_time_is_kept_where_some_must_move():
    assert times(read(*crowded_day()))[0] == "Mon 12:00-12:50"


def test_the_question_on_bells_tells_what_they_move_and_no_other_waits():
    previewed = read(*crowded_day(), fit_bells=False)

    moved = next(one for one in previewed.report.questions if one.topic.key == "off-bells")
    assert (asked(previewed)["bells"], asked(previewed)["off-bells"]) == ("?fit", "nearest")
    assert f"move {len(moved.doubts)} meetings by up to" in previewed.report.questions[0].topic.options["fit"]
    unpinned = read(*crowded_day(), fit_bells=False, answers={"bells": "fit", "off-bells": "unpinned"})
    assert times(unpinned).count("") == len(moved.doubts)


def test_a_row_whose_periods_do_not_divide_is_a_flaw():
    rows = ("Créditos|Horário", "3|ter 07:40, qui 07:40", "2|seg 99:99", *["2|qua 07:40"] * 8)

    assert ["uneven" in asked(read(*rows)), asked(read(*rows))["flaws"]] == [False, "?keep"]
    assert read(*rows, answers={"flaws": "keep"}).can_import
    assert len(times(read(*rows, answers={"flaws": "skip"}))) == 8
    assert read(*rows, answers={"uneven": "unpinned"}).offering.matches[0].after.periods == 3
