"""The figures were worked out by hand from the case in conftest.py."""

import io
import re

import pytest
from django.urls import reverse
from openpyxl import load_workbook

from scheduler.catalog.models import Appointment, Course, Room
from scheduler.engine.problem import Enrolment
from scheduler.loading.drafts import create_draft, open_draft, store_enrolments
from scheduler.loading.problem import load_problem
from scheduler.publishing.publish import publish_draft, restore_version
from tests.support.dates import CC, Kind, RunningTerm, march, set_today
from tests.support.problems import discipline
from tests.support.publishing import AWKWARD, Campus, lessons, text_of


@pytest.fixture
def sheets(manager, url):
    def sheets(campus, name, client=manager, **query):
        workbook = load_workbook(io.BytesIO(client.get(url(campus, f"{name}_workbook"), query).content))
        return {sheet.title: list(sheet.values)[1:] for sheet in workbook}

    return sheets


def test_teaching_load(campus, manager, url, sheets):
    Appointment.objects.filter(professor__name="Cedro").update(workload=4)

    # Ipê: 4 joint, a share of 1, and 2 in odd weeks or 1 in even ones. Cedro: shares of 3 and 2.
    assert sheets(campus, "load") == {
        "By professor": [
            ("Cedro", 4, 5, -1, 5, 4.17),
            ("Ipê", 8, 7, 1, 6.5, 5.42),
            ("Buriti", 4, 0, 4, 0, 0),
        ],
        "By course": [("CC", 2, 7, 5.83), ("SI", 2, 4.5, 3.75)],
        "By professor and course": [
            ("Cedro", "CC", 3, 2.5),
            ("Cedro", "SI", 2, 1.67),
            ("Ipê", "CC", 4, 3.33),
            ("Ipê", "SI", 2.5, 2.08),
        ],
    }
    page = manager.get(url(campus, "load"))
    assert "Ipê CC: 4 · SI: 2.5 7 of 8 6.5 5.4" in text_of(page)
    assert "Over their workload 1 Periods a week 11.5 Clock hours a week 9.6" in text_of(page)
    assert '<rect width="88%"' in page.text
    assert "CC 7 5.8 2" in text_of(manager.get(url(campus, "load"), {"by": "course"}))
    for only, names in {"over": ["Cedro"], "under": ["Ipê", "Buriti"], "idle": ["Buriti"]}.items():
        assert [row[0] for row in sheets(campus, "load", only=only)["By professor"]] == names


def test_a_fortnight_weighs_as_many_weeks_as_the_calendar_gives_it(campus, sheets):
    campus.term.starts_on, campus.term.ends_on = march(2), march(20)  # odd, even, odd
    campus.term.save()

    # 5 + 2 * 2/3 + 1/3 periods a week, and 15 + 4 + 1 in the term.
    assert sheets(campus, "load", q="ipe")["By professor"] == [("Ipê", 8, 7, 1, 6.67, 5.56, 16.67)]


def test_hours_in_the_term_follow_the_calendar(db, monkeypatch, sheets):
    set_today(monkeypatch, march(2))
    term = RunningTerm()  # eight weeks of meetings of 100 minutes
    term.change("Cálculo", march(9), Kind.CANCELLED)
    term.change("Dados", march(12), professors="Cedro")

    hours = {row[0]: row[-1] for row in sheets(term, "load")["By professor"]}
    assert hours == {"Ipê": 23.33, "Cedro": 15, "Buriti": 13.33, "Jatobá": 13.33}


def test_reports_count_the_versions_in_force_and_weekly_bookings(db, monkeypatch, manager, url, sheets):
    set_today(monkeypatch, march(3))
    term = RunningTerm()
    term.publish_from(march(16), "CC", CC | {"Física": "Tue M1 M2 @Hall"})
    term.book("Den", march(6), "8:00-9:00", repeats_until=march(27))

    assert {row[0]: row[4] for row in sheets(term, "room_use")["Rooms"]} == {"Lab": 6, "Hall": 4, "Den": 2}
    assert "A new one starts on" in manager.get(url(term, "room_use")).text
    set_today(monkeypatch, march(30))
    assert {row[0]: row[4] for row in sheets(term, "room_use")["Rooms"]} == {"Lab": 4, "Hall": 6, "Den": 0}


def test_room_use(campus, manager, url, sheets):
    found = sheets(campus, "room_use")

    # Lab: 4 + 2/2 + 1/2 periods, with 4 * 30 + 3 + 50/2 students in 5.5 * 40 seats. Dados has no number.
    assert found["Rooms"] == [
        ("Hall", "North", 80, 20, 6, 30, 75),
        ("Lab", None, 40, 20, 5.5, 27.5, 67.3),
        ("Den", None, 10, 2, 0, 0, None),
    ]
    week = {(day, period): rest for day, period, _hours, *rest in found["Week"]}
    assert len(week) == 20
    assert week["Monday", "M3"] == [2, 1, 1]  # two fortnightly lessons share one room
    assert week["Tuesday", "M1"] == [2, 2, 0]
    assert week["Friday", "M1"] == [3, 0, 3]
    page = manager.get(url(campus, "room_use"))
    # 11.5 of 42 periods, and 388 students in 540 seats.
    assert "Time in use 27% Seats filled 72% Periods with no free room 2" in text_of(page)
    assert page.text.count('class="heat-full"') == 2
    assert [row[0] for row in sheets(campus, "room_use", seats=50)["Rooms"]] == ["Hall"]


def test_a_set_of_rooms_counts_in_each_of_its_parts(db, sheets):
    rooms = [{"id": "A", "capacity": 30}, {"id": "B", "capacity": 10}]
    campus = Campus(
        discipline("Prova", students=20, rooms=["A + B"]),
        rooms=[*rooms, {"id": "A + B", "capacity": 40, "parts": ["A", "B"]}],
    )
    campus.publish("CC", {"Prova": "Mon M1 M2 @A + B"})

    assert sheets(campus, "room_use")["Rooms"] == [
        ("A", None, 30, 20, 2, 10, 50),
        ("B", None, 10, 20, 2, 10, 50),
    ]


def test_what_needs_attention(campus, sheets):
    campus.term.disciplines.filter(name="Cálculo").update(places=55)
    campus.term.disciplines.filter(name="Física").update(places=121)
    campus.term.rooms.filter(room__name="Hall").delete()
    campus.term.disciplines.filter(name="Dados").update(needs_room=False)

    assert [(*row[:2], *row[4:]) for row in sheets(campus, "findings")["Disciplines"]] == [
        ("No professor", "Dados", "SI", None, None, None),
        ("No room", "Cálculo", "CC, SI", None, None, "Monday 07:40–09:20 and Wednesday 07:40–09:20"),
        ("Overfull", "Redes", "SI", 50, 40, "Students: 50. Seats in Lab: 40."),
        ("Overfull", "Cálculo", "CC, SI", 60, 55, "Students: 60. Places: 55."),
        ("Nearly empty", "Ética", "CC", 3, None, "Students: 3."),
        ("Nearly empty", "Física", "CC", 30, 121, "Students: 30. Places: 121."),
    ]
    cc = Course.objects.get(name="CC").pk
    assert len(sheets(campus, "findings", courses=cc, only="overfull")["Disciplines"]) == 1


def test_sections_have_the_students_that_they_were_published_with(db, sheets):
    sections = [discipline(name, "", "Ipê", subject="Libras", places=20) for name in ("Libras A", "Libras B")]
    campus = Campus(
        discipline("Cálculo", "CC-1", "Ipê"),
        discipline("Teatro", "", "Ipê", places=10),
        *sections,
        demand=[{"id": "many", "takes": ["Libras", "Teatro"], "count": 22}],
    )
    scope = campus.scope("CC")
    places = {"Cálculo": "Mon M1 M2", "Teatro": "Tue M1 M2", "Libras A": "Wed M1 M2", "Libras B": "Thu M1 M2"}
    seated = [(10, ("Libras A", "Teatro")), (10, ("Libras A",)), (2, ("Libras B",))]
    enrolments = [Enrolment("many", *one) for one in seated]
    draft = create_draft(scope, load_problem(scope), lessons(places), enrolments=enrolments)
    user = campus.workspace("CC").user
    (first,) = publish_draft(user, draft)

    def findings():
        return [(*row[:2], *row[5:7]) for row in sheets(campus, "findings")["Disciplines"]]

    published = [("Overfull", "Teatro", 22, 10), ("Nearly empty", "Libras B", 2, 20)]
    seated[1] = (10, ("Libras B",))
    store_enrolments(open_draft(draft), [Enrolment("many", *one) for one in seated])
    assert findings() == published
    draft.lessons.filter(day="Thu").update(day="Fri")
    publish_draft(user, draft)
    assert findings() == published[:1]
    draft.delete()
    restore_version(user, campus.term.publications.get(pk=first.pk))
    assert findings() == published


def test_a_version_that_is_edited_again_keeps_its_students_in_their_sections(db, client):
    sections = [discipline(name, "", "Ipê", subject="Libras") for name in "AB"]
    campus = Campus(
        discipline("X", "CC-1"), *sections, demand=[{"id": "all", "takes": ["Libras"], "count": 9}]
    )
    scope, user = campus.scope("CC"), campus.workspace("CC").user
    places = lessons({"X": "Mon M1 M2", "A": "Wed M1 M2", "B": "Thu M1 M2"})
    enrolments = [Enrolment("all", 2, ("A",)), Enrolment("all", 7, ("B",))]
    draft = create_draft(scope, load_problem(scope), places, enrolments=enrolments)
    (version,) = publish_draft(user, draft)
    client.force_login(user)
    client.post(campus.url("publishing:reopen", "CC", version.pk))
    assert set(open_draft(campus.term.drafts.exclude(pk=draft.pk).get()).enrolments) == set(enrolments)


def test_courses_that_are_published_with_earlier_bells_are_named(db, client, make_user, url):
    running = RunningTerm()
    client.force_login(make_user("office", admin=True))
    pages = url(running, "load"), reverse("scheduler:term", args=[running.term.pk])

    def named():
        return [re.findall(r"publish again: ([\w ]+)\.", text_of(client.get(page))) for page in pages]

    periods = running.term.schedule.periods
    periods.create(code="X", start="23:00", end="23:30", shift="late")
    assert named() == [[], []]
    periods.filter(code="M1").update(start="07:30")
    assert named() == [["CC and SI"]] * 2
    running.publish("CC", CC)
    assert named() == [["SI"]] * 2


def test_a_report_names_the_courses_that_it_lacks_and_keeps_text_as_text(campus, manager, url, sheets):
    campus.term.classes.create(course=Course.objects.create(name=AWKWARD), code="X", semester=1)
    Room.objects.filter(name="Den").update(name=AWKWARD)

    found = sheets(campus, "room_use")
    assert (found["Not published"], found["Rooms"][-1][0]) == ([(AWKWARD,)], AWKWARD)
    assert f"its lessons are missing here: {AWKWARD}" in text_of(manager.get(url(campus, "load")))


def test_no_report_names_a_private_course_to_another_coordinator(campus, client_of, sheets):
    Course.objects.filter(name="SI").update(is_public=False)
    client = client_of(campus.workspace("CC").user)

    assert sheets(campus, "load", client)["By course"][1] == ("Private courses", 2, 4.5, 3.75)
    assert [row[1] for row in sheets(campus, "findings", client)["Disciplines"]] == ["Ética"]
