"""Rooms' features, sets of rooms and disciplines' parts, through the catalog's pages."""

import pytest

from scheduler.catalog.models import Change, Discipline, Room, Term
from scheduler.engine.entities import UNKNOWN_CAPACITY
from scheduler.formats.problem_json import problem_to_json
from scheduler.loading.catalog import load_catalog
from scheduler.loading.scope import Scope
from tests.support.catalog import Coordinator
from tests.support.problems import discipline
from tests.support.publishing import Campus
from tests.support.typed_tables import TypedTable
from timetabling.intake.next_term.copying import Part, start_term
from timetabling.intake.problem_files import import_problem

pytestmark = pytest.mark.django_db


@pytest.fixture
def campus():
    campus = Campus(
        discipline("Física", "CC-1", "Ipê", 5, pattern=[2, 2, 1], shares={"Ipê": 3}),
        discipline("Ética", "CC-1", "Cedro"),
        rooms=[
            {"id": "101", "capacity": 30, "building": "A"},
            {"id": "102", "capacity": 20},
            {"id": "Lab", "capacity": 20, "features": ["computers"]},
        ],
        pinned=[{"discipline": "Física", "day": "Mon", "period": at, "room": "101"} for at in ("M1", "M2")],
    )
    campus.workspace("CC").course.rooms.set(Room.objects.all())
    return campus


@pytest.fixture
def cc(campus):
    workspace = campus.workspace("CC")
    return Coordinator(workspace.user, campus.term, workspace.course)


def room(name):
    return Room.objects.get(name=name)


def find(name):
    return Discipline.objects.get(name=name)


def allowed(campus, name):
    problem = campus.problem("CC")
    return list(problem.rooms_for(problem.disciplines[name]))


def join(cc, name, *rooms):
    return cc.open("discipline", find(name)).send(rooms=[room(x).pk for x in rooms], rooms_at_once="on")


def test_a_discipline_gets_the_rooms_that_have_its_features(cc, campus):
    cc.open("room", room("101")).save(features="Projector, COMPUTERS")
    cc.open("discipline", find("Ética")).save(room_features=["computers"])
    assert allowed(campus, "Ética") == ["101", "Lab"]
    cc.open("discipline", find("Ética")).save(room_features=["computers", "Projector"])
    assert allowed(campus, "Ética") == ["101"]
    assert Change.objects.first().parts == ["Its room must have"]
    assert "Untick these features" in cc.open("discipline", find("Ética")).send(needs_room="").text
    assert list(cc.open("pins", find("Ética")).response.context["form"].fields["room"].allowed) == [
        room("101")
    ]

    cc.open("room", room("101")).save(features="computers")
    assert "No room has Projector any more, and these disciplines ask for it: Ética." in cc.open("rooms").text
    assert cc.open("discipline", find("Ética")).values["room_features"] == ["computers", "Projector"]


def test_features_and_sets_can_be_typed_in_the_lists(cc, campus):
    rooms = TypedTable(cc, "rooms")
    rooms.send(rooms.row("102", features="computers; step-free"), rooms.row(name="101+102"))
    table = TypedTable(cc, "disciplines")
    wrong, _ = table.send(
        table.row("Física", room_features="piano"), table.row("Ética", room_features="STEP-FREE")
    )
    assert wrong["messages"] == {"room_features": "No room has “piano”. Rooms have: computers, step-free."}
    assert allowed(campus, "Ética") == ["102"]
    assert campus.problem("CC").rooms["101+102"].parts == ("101", "102")
    assert "Made of 101, 102" in cc.open("rooms").text


def test_rooms_taken_at_once_become_one_set_that_follows_its_parts(cc, campus):
    assert join(cc, "Ética", "101").errors == {"rooms_at_once": "Choose from 2 to 20 rooms."}
    for _ in range(2):
        assert join(cc, "Ética", "102", "101").status == 302
    assert allowed(campus, "Ética") == ["101 + 102"]
    assert allowed(campus, "Física") == ["101", "102", "Lab"]
    assert Change.objects.filter(subject="101 + 102", action="created").count() == 1

    cc.open("room", room("101")).save(name="Hall", capacity=35)
    joined = campus.problem("CC").rooms["102 + Hall"]
    assert (joined.capacity, joined.building, set(joined.parts)) == (55, "A", {"102", "Hall"})
    cc.open("room", room("102 + Hall")).save(name="Auditorium")
    cc.open("room", room("102")).save(name="Annex", capacity="")
    assert campus.problem("CC").rooms["Auditorium"].capacity == UNKNOWN_CAPACITY


def test_pins_in_one_of_the_rooms_follow_into_the_set(cc, campus):
    join(cc, "Física", "101", "102")
    assert {pin.room for pin in campus.problem("CC").pinned} == {"101 + 102"}


def test_a_set_never_loses_a_room_that_published_lessons_take(cc, campus):
    join(cc, "Ética", "101", "102")
    both, lab = room("101 + 102"), room("Lab")
    assert "Remove them first" in cc.open("remove_room", room("102")).send().text
    assert (
        "cannot itself be made of" in cc.open("room", room("102")).send(parts=[room("101").pk, lab.pk]).text
    )
    campus.publish(
        "CC", {"Ética": "Tue M3 M4 @101 + 102", "Física": "Mon M1 M2 @101, Tue M1 M2 @101, Wed M1 @101"}
    )
    assert "its parts cannot change" in cc.open("room", both).send(parts=[room("101").pk, lab.pk]).text
    assert "would look free" in cc.open("remove_room", both).send().text
    assert campus.problem("CC").rooms["101 + 102"].parts == ("101", "102")


def test_a_file_and_the_next_term_keep_features_and_sets(cc, campus):
    join(cc, "Ética", "101", "102")
    cc.open("discipline", find("Física")).save(room_features=["computers"])
    problem = load_catalog(Scope(campus.term, None)).problem
    later = Term(name="2026/2", schedule=campus.term.schedule)
    start_term(cc.workspace.user, campus.term, later, [Part.ROOMS, Part.STAFFING])
    for term in (later, import_problem(problem, "From a file")):
        copy = problem_to_json(load_catalog(Scope(term, None)).problem)
        assert all(copy[key] == problem_to_json(problem)[key] for key in ("rooms", "disciplines"))
        assert term.rooms.get(room__name="101 + 102").capacity is None


def test_a_part_takes_its_meetings_and_asks_for_its_own_room(cc, campus):
    page = cc.open("split_discipline", find("Física"))
    for typed, message in [
        ({"periods": 5}, "must keep at least one"),
        ({"periods": 1, "pinned": "Mon 0"}, "more pinned lessons than weekly periods"),
        ({"periods": 4}, "more pinned lessons than weekly periods"),
        ({"name": "Ética"}, "already has a discipline called Ética"),
    ]:
        assert message in " ".join(page.send(**typed).errors.values())
    page.save(periods=2, pinned="Mon 0", room_features=["computers"])
    assert "already has a discipline" in page.send(periods=1).errors["name"]  # as after a double click

    problem = campus.problem("CC")
    rest, part = problem.disciplines["Física"], problem.disciplines["Física (lab)"]
    assert (rest.periods, rest.pattern, part.periods, part.pattern) == (3, (2, 1), 2, (2,))
    assert (part.classes, part.professors) == (rest.classes, rest.professors)
    assert rest.load_for("Ipê") + part.load_for("Ipê") == 3
    assert {(pin.discipline, pin.room) for pin in problem.pinned} == {(part.id, None)}
    assert (allowed(campus, part.id), allowed(campus, rest.id)) == (["Lab"], ["101", "102", "Lab"])
    [rule] = problem.rules.values()
    assert (rule.rule, rule.disciplines, rule.min, rule.is_hard) == (
        "days_apart",
        (rest.id, part.id),
        1,
        True,
    )


def test_a_part_is_whole_meetings_of_a_discipline_that_nobody_chooses(cc):
    Discipline.objects.filter(name="Ética").update(periods=4, pattern=[2, 2])
    assert "whole meetings" in cc.open("split_discipline", find("Ética")).send(periods=1).errors["periods"]
    Discipline.objects.filter(name="Ética").update(subject="Humanities")
    assert (
        "cannot be split here" in cc.open("split_discipline", find("Ética")).send(name="Lab", periods=2).text
    )
    assert Discipline.objects.count() == 2


def test_a_course_that_needs_no_room_has_no_columns_for_rooms(cc):
    Discipline.objects.filter(name="Ética").update(needs_room=False)
    assert "rooms" in TypedTable(cc, "disciplines").blank["texts"]
    Discipline.objects.update(needs_room=False)
    assert {"students", "room_features", "rooms"}.isdisjoint(TypedTable(cc, "disciplines").blank["texts"])
