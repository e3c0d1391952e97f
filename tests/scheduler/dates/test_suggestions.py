import pytest

from scheduler.catalog.models import Professor, Qualification
from scheduler.dates.changes import load_checker
from scheduler.dates.suggestions import Suggester
from scheduler.engine.own_rule import Rule
from tests.support.dates import FIRST, LAST, Kind, RunningTerm, march, set_today
from tests.support.problems import discipline
from tests.support.publishing import set_availability
from tests.support.students import change


def suggester(running):
    return Suggester(load_checker(running.term, FIRST, LAST), running.term)


def times(running, title, day, count=3, **options):
    return list(map(str, suggester(running).times(running.meeting(title, day), 2, count, **options)))


def test_the_best_times_follow_the_lesson_and_adjoin_the_classs_others(running):
    assert times(running, "Cálculo", march(16)) == [
        "Tue 17 Mar 09:35–11:15, Lab",
        "Wed 18 Mar 07:40–09:20, Lab",
        "Tue 24 Mar 09:35–11:15, Lab",
    ]
    # Redes has Lab then, and Den is too small.
    assert "Mon 16 Mar 09:35–11:15, Hall" in times(running, "Cálculo", march(16), 10)


def test_no_time_is_offered_when_anyone_is_busy_or_away_and_unavailable_times_come_last(running):
    ipe = Professor.objects.get(name="Ipê")
    set_availability(running.term, "Ipê", "Mon Tue Thu Fri")
    running.term.absences.create(professor=ipe, first_day=march(16), last_day=march(17))
    found = suggester(running).times(running.meeting("Cálculo", march(16)), 2, 100)
    assert len(found) > 15
    assert not {slot.day for slot in found} & {march(11), march(16), march(17), march(20)}
    is_wednesday = [slot.day.weekday() == 2 for slot in found]
    assert is_wednesday == sorted(is_wednesday) == ["availability" in slot.drawback for slot in found]
    assert any(is_wednesday)
    for day, start, end, rooms, _drawback in found:  # each is accepted, and so clashes with nothing
        running.add("Cálculo", Kind.MAKE_UP, day=day, start=start, end=end, rooms=rooms[0].name)


def test_a_night_time_leaves_the_professor_a_nights_rest(running):
    for rooms in ("Lab", "Hall"):
        running.book(rooms, march(18), "7:40-9:20" if rooms == "Hall" else "7-12")
    assert not [time for time in times(running, "Cálculo", march(16), 100) if time.startswith("Wed 18")]
    running.change("Dados", march(19), Kind.CANCELLED)
    assert "Wed 18 Mar 20:35–22:15, Lab" in times(running, "Cálculo", march(16), 100)


def test_an_exam_avoids_the_days_on_which_its_students_have_one(running):
    running.change("Física", march(17), Kind.EXAM)
    running.change("Dados", march(19), Kind.EXAM)  # another class's
    days = [time[:6] for time in times(running, "Cálculo", march(16), 100, is_exam=True)]
    assert "Tue 17" not in days
    assert "Thu 19" in days


def test_times_avoid_what_its_students_have_asked_for_in_other_courses(running):
    running.change("Redes", march(16), day=march(17), hours="9:35-11:15", rooms="Hall")
    assert times(running, "Cálculo", march(16))[0].startswith("Tue 17 Mar 09:35")
    running.term.requests.create(code="repeaters", count=4, takes=["Cálculo", "Redes"])
    assert not any(time.startswith("Tue 17 Mar 09:35") for time in times(running, "Cálculo", march(16), 10))


def test_substitutes_are_qualified_and_free_and_the_ranked_come_first(db, monkeypatch):
    set_today(monkeypatch, march(11))
    sections = [("A", "CC-1", "Ipê"), ("B", "CC-2", "Cedro"), ("C", "CC-3", "Buriti")]
    running = RunningTerm(
        *(discipline(*one) | {"name": "Cálculo"} for one in sections),
        professors=[
            {"id": "Jatobá"},
            {"id": "Away"},
            {"id": "Unqualified"},
            {"id": "Never", "available": {}},
        ],
        places={"CC": {"A": "Mon M1 M2 @Lab", "B": "Mon M2 M3 @Hall", "C": "Tue M1 M2 @Lab"}},
    )
    for professor in Professor.objects.filter(name__in=["Jatobá", "Away", "Never"]):
        Qualification.objects.create(professor=professor, course=running.cc.course, subject="CALCULO", rank=1)
    away = Professor.objects.get(name="Away")
    running.term.absences.create(professor=away, first_day=march(16), last_day=march(16))
    found = suggester(running).substitutes(running.meeting("Cálculo", march(16)))
    assert [professor.name for professor in found] == ["Jatobá", "Buriti"]


@pytest.mark.parametrize(
    ("kind", "room", "course", "offered"),
    [
        ("closed_rooms", "Lab", "", "Hall"),
        ("rooms", "Hall", "CC", "Hall"),
        ("closed_rooms", "Lab", "SI", "Lab"),
    ],
)
def test_no_room_is_offered_that_a_must_forbids(running, kind, room, course, offered):
    tuesday = frozenset(time for time in running.cc.week.times if time.day == "Tue")
    rule = Rule("Must", kind, rooms=(room,), times=tuesday if kind == "closed_rooms" else None)
    running.add_rule(rule, course)
    assert times(running, "Cálculo", march(16))[0] == f"Tue 17 Mar 09:35–11:15, {offered}"


@pytest.mark.parametrize(
    ("who", "course", "is_closed"),
    [
        ({"professors": "all"}, "", True),
        ({"professors": ("Ipê",)}, "CC", True),
        ({"classes": ("CC-1",)}, "", True),
        ({"professors": ("Cedro",)}, "", False),
        ({"professors": "all", "disciplines": ("Física",)}, "", False),
        ({"professors": "all"}, "SI", False),
    ],
)
def test_times_that_a_must_keeps_free_come_last(running, who, course, is_closed):
    tuesday = frozenset(time for time in running.cc.week.times if time.day == "Tue")
    running.add_rule(
        Rule("Council", "limit", measure="lessons", per="week", max=0, within=tuesday, **who), course
    )
    assert times(running, "Cálculo", march(16))[0].startswith("Wed 18" if is_closed else "Tue 17")


def test_times_that_are_closed_to_the_discipline_say_so(running):
    week = running.cc.week
    change(running.term, Cálculo={"available": frozenset(x for x in week.times if x.day != "Tue")})
    running.add_rule(Rule("Not Wednesday", "times", times=frozenset(x for x in week.times if x.day != "Wed")))
    found = times(running, "Cálculo", march(16), 100)
    assert {one[:3] for one in found if "against a rule" in one} == {"Tue", "Wed"}


def test_no_substitute_is_offered_at_a_time_that_a_must_keeps_free(running):
    for professor in Professor.objects.filter(name__in=["Cedro", "Buriti"]):
        Qualification.objects.create(professor=professor, course=running.cc.course, subject="Cálculo")
    monday = frozenset(time for time in running.cc.week.times if time.day == "Mon")
    running.add_rule(
        Rule("Away", "limit", professors=("Cedro",), measure="lessons", per="week", max=0, within=monday)
    )
    assert [who.name for who in suggester(running).substitutes(running.meeting("Cálculo", march(16)))] == [
        "Buriti"
    ]
