from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from threading import Barrier

import pytest
from django.db import connection
from django.urls import reverse

from scheduler.catalog.bells import schedule_for
from scheduler.catalog.models import Course, Discipline, Professor, Room, Term
from scheduler.catalog.starting_wishes import add_starting_wishes
from scheduler.engine.own_rule import Rule
from scheduler.engine.week import Period, Week
from scheduler.loading.catalog import load_catalog
from scheduler.loading.scope import Scope
from tests.support.problems import discipline, small_problem
from tests.support.publishing import Campus, lessons
from tests.support.random_rules import with_rules
from timetabling.intake.next_term import sentences
from timetabling.intake.next_term.copying import Part, copy_term, start_term
from timetabling.intake.problem_files import import_problem

EARLY = {"Mon": ["M1", "M2"], "Tue": ["M1", "M2", "M3", "M4"]}


@pytest.fixture
def old(db):
    campus = Campus(
        discipline("Cálculo", "CC-1 SI-1", "Ipê", pattern=[2], students=30, rooms=["Lab"]),
        discipline("Redes", "CC-2", "Pequi", available=EARLY, max_per_day=2, min_days=1),
        discipline("Gestão", "SI-1", "Pequi", rooms=[]),
        professors=[
            {"id": "Ipê", "workload": 6, "available": EARLY, "unwanted": {"Tue": ["M4"]}, "max_days": 2},
            {"id": "Pequi", "workload": 8, "external": True},
        ],
        classes=[{"id": "CC-2", "shifts": ["morning"], "available": EARLY}],
        rooms=[{"id": "Lab", "capacity": 30, "available": EARLY}, {"id": "Hall", "capacity": 90}],
        pinned=[{"discipline": "Cálculo", "day": "Mon", "period": "M1", "room": "Lab"}],
        weights={"class_gap": 9},
        rest_hours=10,
    )
    Professor.objects.get(name="Pequi").courses.set(Course.objects.filter(name="SI"))
    return campus


@pytest.fixture
def new(old):
    return Term.objects.create(
        name="2026/2", schedule=old.term.schedule, weights=old.term.weights, rest_hours=10
    )


def problem(term):
    return load_catalog(Scope(Term.objects.get(pk=term.pk))).problem


def copy(old, new, course, parts=Part.values):
    workspace = old.workspace(course)
    report = copy_term(workspace.user, old.term, new, workspace.course, parts)
    return " ".join([sentences.summary(report), *sentences.cautions(report)])


def test_an_admin_starts_a_term_that_is_the_same_problem(old, client, make_user):
    client.force_login(make_user("admin", admin=True))
    Discipline.objects.create(term=old.term, code="Estágio", name="Estágio", periods=1)
    before, form = problem(old.term), {"name": "2026/2", "source": old.term.pk, "parts": Part.values}
    page = client.post(reverse("staffing:new_term"), form, follow=True).text
    assert "Copied 3 classes, 4 disciplines, the availability of 2 professors, 2 rooms and 1 pinned" in page
    assert "no published timetable or draft" in page
    started = problem(Term.objects.get(name="2026/2"))
    assert replace(started, rules={}) == before == problem(old.term)
    assert len(started.rules) == 3  # the starting wishes, since the earlier term never had any

    assert "already exists" in client.post(reverse("staffing:new_term"), form).text
    backwards = form | {"name": "2027/1", "starts_on": "2027-06-01", "ends_on": "2027-02-01"}
    assert "cannot come before" in client.post(reverse("staffing:new_term"), backwards).text
    assert Term.objects.count() == 2


@pytest.mark.parametrize("order", [("CC", "SI"), ("SI", "CC")])
def test_courses_that_copy_in_turn_rebuild_the_term_with_one_joint_discipline(old, new, order):
    assert "will join when it copies its own term: Cálculo" in copy(old, new, order[0])
    assert {group.course for group in problem(new).classes.values()} == {order[0]}
    assert "joined disciplines that this term had already: Cálculo" in copy(old, new, order[1])
    for course in order:
        assert "nothing new to copy" in copy(old, new, course)
    after = problem(new)
    in_order = {name: replace(d, classes=tuple(sorted(d.classes))) for name, d in after.disciplines.items()}
    assert replace(after, disciplines=in_order) == problem(old.term)


def test_what_the_term_has_already_is_left_alone(old, new):
    there = [discipline("REDES", "CC-2", "Cedro", 4)]
    import_problem(small_problem(there, professors=[{"id": "Ipê", "workload": 2}]), new.name)
    new.classes.update(code="Segundo")
    before = problem(new)
    said = copy(old, new, "CC")
    after = problem(new)
    assert set(after.disciplines) == {"REDES", "Cálculo"} and set(after.classes) == {"Segundo", "CC-1"}
    assert after.disciplines["REDES"] == before.disciplines["REDES"]
    assert after.professors["Ipê"] == before.professors["Ipê"]
    assert "1 discipline was there already" in said and "1 professor keeps" in said


def test_a_borrowed_professors_conditions_are_left_to_their_own_course(old, new):
    assert "sets their availability: Pequi" in copy(old, new, "CC")
    assert [str(row.professor) for row in new.appointments.all()] == ["Ipê"]
    assert problem(new).disciplines["Redes"].professors == ("Pequi",)


def test_codes_that_another_course_has_taken_are_not_shared(old, new):
    import_problem(small_problem([discipline("Redes", "EC-2")]), new.name)
    new.classes.update(code="CC-2")
    for _ in range(2):
        copy(old, new, "CC")
    assert {d.id: d.classes for d in problem(new).disciplines.values() if d.title == "Redes"} == {
        "Redes": ("CC-2",),
        "Redes (2)": ("CC-2 (CC)",),
    }


def test_a_room_that_was_taken_out_of_use_returns_only_with_the_course_that_manages_it(old, new):
    new.rooms.create(room=Room.objects.get(name="Hall"), capacity=10)
    old.workspace("SI").course.rooms.set(Room.objects.all())
    old.workspace("CC").course.rooms.clear()
    assert "not in use this term: Lab" in copy(old, new, "CC")
    copy(old, new, "SI")
    assert {room.id: room.capacity for room in problem(new).rooms.values()} == {"Hall": 10, "Lab": 30}


def test_only_the_offering_comes_when_nothing_is_ticked(old, new):
    old.draft("CC", {"Redes": "Tue M1 M2 @Hall"})
    copy(old, new, "CC", parts=[])
    after = problem(new)
    assert len(after.disciplines) == 2 and not (
        after.professors or after.rooms or after.pinned or after.previous
    )


def test_without_rooms_a_discipline_allows_only_those_that_the_term_has(old, new):
    copy(old, new, "CC", parts=[Part.STAFFING, Part.PINS])
    assert not Room.objects.filter(disciplines__term=new)
    new.disciplines.all().delete()
    new.rooms.create(room=Room.objects.get(name="Lab"), capacity=10)
    copy(old, new, "CC", parts=[])
    assert problem(new).disciplines["Cálculo"].rooms == ("Lab",)


def test_the_timetable_is_the_published_one_and_else_the_latest_draft(old, new):
    old.publish("CC", {"Cálculo": "Mon M1 M2 @Lab"}, "odd")
    old.draft("CC", {"Redes": "Mon M1 M2 @Hall"}, "even")
    old.draft("CC", {"Cálculo": "Tue M1 M2 @Lab", "Redes": "Tue M3 M4 @Hall"})
    copy(old, new, "CC", parts=[Part.ROOMS])
    for _ in range(2):
        copy(old, new, "CC")
    assert set(problem(new).previous) == set(
        lessons({"Cálculo": "Mon M1 M2 @Lab", "Redes": "Tue M3 M4 @Hall"})
    )


def test_other_bells_take_lessons_and_availability_by_the_clock(old, new):
    old.draft("CC", {"Redes": "Tue M2 M3 @Hall"})
    new.schedule = schedule_for(
        Week(("Tue",), (Period("A", 450, 510, "day"), Period("B", 510, 570, "day"))), "Short"
    )
    new.save()
    said = copy(old, new, "CC")
    after = problem(new)
    assert list(after.previous) == lessons({"Redes": "Tue B @Hall"})
    assert after.professors["Ipê"].available == {("Tue", "A"), ("Tue", "B")}
    assert after.classes["CC-2"].shifts is None
    assert "2 lessons were left out" in said and "lack one of theirs: CC-2" in said


def test_a_coordinator_copies_only_their_own_course_from_either_term(old, new, client):
    workspace = old.workspace("CC")
    client.force_login(workspace.user)
    for term in (old.term, new):
        url = replace(workspace, term=term).url("staffing:next_term")
        assert client.get(url).context["form"].initial == {"source": old.term, "target": new}
    assert "a different term" in client.post(url, {"source": old.term.pk, "target": old.term.pk}).text
    response = client.post(url, {"source": old.term.pk, "target": new.pk, "every_course": "on"})
    assert response.url == reverse("scheduler:course", args=[new.pk, workspace.course.pk])
    assert set(problem(new).classes) == {"CC-1", "CC-2"}


def test_an_admin_can_fill_an_existing_term_with_every_course(old, new, client, make_user):
    client.force_login(make_user("admin", admin=True))
    form = {"source": old.term.pk, "target": new.pk, "every_course": "on", "parts": Part.values}
    client.post(old.workspace("CC").url("staffing:next_term"), form)
    assert problem(new) == problem(old.term)


def test_a_course_can_stop_staying_close(old, new, client):
    old.draft("CC SI", {"Redes": "Tue M1 M2 @Hall", "Gestão": "Fri M1 M2"})
    for course in ("CC", "SI"):
        copy(old, new, course)
    workspace = replace(old.workspace("CC"), term=new)
    client.force_login(workspace.user)
    assert "stay close to 2 lessons" in client.get(workspace.url("staffing:next_term")).text
    client.post(workspace.url("staffing:forget_timetable"))
    assert list(problem(new).previous) == lessons({"Gestão": "Fri M1 M2"})


def test_two_courses_that_copy_at_once_make_one_joint_discipline(transactional_db, old, new):
    together = Barrier(2)

    def copy_alone(workspace):
        together.wait()
        try:
            copy_term(workspace.user, old.term, new, workspace.course, Part.values)
        finally:
            connection.close()

    with ThreadPoolExecutor() as pool:
        list(pool.map(copy_alone, [old.workspace("CC"), old.workspace("SI")]))
    assert {name: len(d.classes) for name, d in problem(new).disciplines.items()} == {
        "Cálculo": 2,
        "Redes": 1,
        "Gestão": 1,
    }


@pytest.mark.parametrize("seed", range(6))
def test_rules_and_structure_come_along_once(old, make_user, seed):
    source = import_problem(with_rules(problem(old.term), seed, rules=6), old.term.name)
    add_starting_wishes(source)
    source.rules.filter(course=None).last().declined_by.set(Course.objects.all())
    admin, term = make_user("admin", admin=True), Term(name="2026/2", schedule=source.schedule)
    start_term(admin, source, term, Part.values)
    copy_term(admin, source, term, None, Part.values)
    before, after = problem(source), problem(term)
    used = any(one.weeks and len(one.weeks) < len(before.weeks) for one in before.disciplines.values())
    assert after.rules == before.rules
    assert (after.classes, after.rooms, after.reserved) == (before.classes, before.rooms, before.reserved)
    assert not used or after.weeks == before.weeks
    for name, one in after.disciplines.items():
        kinds = [kind for kind in before.weeks if one.meets_in(kind)]
        assert kinds == [kind for kind in before.weeks if before.disciplines[name].meets_in(kind)]
        assert one.shares == before.disciplines[name].shares


def test_a_course_brings_its_own_rules_and_hears_of_those_that_lost_their_subject(old, new):
    old.add_rule(Rule("Last", "ends_day", disciplines=("Redes",)), "CC")
    old.add_rule(Rule("In the lab", "rooms", rooms=("Lab",)), "CC")
    old.add_rule(Rule("Theirs", "ends_day", disciplines=("Gestão",)), "SI")
    said = copy(old, new, "CC", [])
    assert "and 1 rule." in said
    assert "1 rule was left out" in said
    assert list(problem(new).rules) == ["Last"]


@pytest.mark.parametrize("classes", ["CC-1", ""])
def test_sections_of_one_name_are_all_copied_though_the_new_term_has_one(db, classes):
    sections = [discipline(code, classes, subject="Cálculo") | {"name": "Cálculo"} for code in "AB"]
    old = Campus(discipline("Redes"), *sections)
    new = Campus(discipline("Redes"), sections[1], name="2026/2").term
    Discipline.objects.update(course=Course.objects.get())
    assert "Copied 1 discipline." in copy(old, new, "CC")
    assert "nothing new" in copy(old, new, "CC")
    assert sorted(problem(new).sections["Cálculo"]) == ["A", "B"]


def test_a_discipline_whose_kind_of_week_the_new_term_lacks_is_named(db):
    old = Campus(discipline("Redes", weeks=["A"]), weeks=[{"id": "A"}, {"id": "B"}])
    new = Campus(discipline("X", "SI-1"), name="2026/2", weeks=[{"id": "odd"}, {"id": "even"}]).term
    assert "this term lacks their kind of week: Redes." in copy(old, new, "CC")


def test_a_course_hears_of_the_institutions_rules_that_the_new_term_lacks(old, new):
    old.add_rule(Rule("Last", "ends_day"))
    assert "1 rule for every course was not copied" in copy(old, new, "CC")
    copy_term(old.workspace("CC").user, old.term, new, None, [])
    assert list(problem(new).rules) == ["Last"]
    assert "not copied" not in copy(old, new, "CC")


def test_a_course_keeps_the_institutions_wishes_switched_off(old, new):
    for term in (old.term, new):
        add_starting_wishes(term)
    course = old.workspace("CC").course
    course.declined_rules.add(declined := old.term.rules.last())
    copy(old, new, "CC")
    assert course.declined_rules.get(term=new).definition == declined.definition
    course.declined_rules.remove(*new.rules.all())
    copy(old, new, "CC")  # a second copy leaves the choices made since
    assert not course.declined_rules.filter(term=new).exists()
