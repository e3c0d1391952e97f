import pytest

from scheduler.catalog.models import Discipline, Professor, Room, Term
from scheduler.catalog.removal import remove_professor, remove_room
from scheduler.dates.changes import Refused
from scheduler.models import Draft
from tests.support.dates import CC, RunningTerm, march, set_today
from tests.support.problems import discipline
from tests.support.publishing import Campus


def effects(page):
    return [
        [str(row) for row in effect["rows"]] for effect in page.response.context["effects"] if effect["rows"]
    ]


def test_a_class_takes_its_own_disciplines_and_leaves_joint_ones(cc, find):
    page = cc.open("remove_class", find("CC-1"))
    assert effects(page) == [["Cálculo"], ["Física"]]
    page.save()
    assert find("CC-1") is find("Cálculo") is None
    assert (list(find("Física").classes.all()), find("Física").course) == ([find("EE-1")], find("EE"))


def test_a_joint_discipline_only_leaves_the_course(admin, find):
    admin.open("remove_discipline", find("Cálculo")).save()
    page = admin.open("remove_discipline", find("Física"))
    assert "Remove Física from this course?" in page.text
    page.save()
    assert find("Cálculo") is None
    assert (list(find("Física").classes.all()), find("Física").course) == ([find("EE-1")], find("EE"))


def test_a_professor_of_one_course_is_deleted(cc, find):
    page = cc.open("remove_professor", find("Ipê"))
    assert effects(page) == [["Cálculo"]]
    page.save()
    assert find("Ipê") is None
    assert not find("Cálculo").professors.exists()


def test_a_professor_whom_another_course_uses_is_not_deleted(ee, find):
    page = ee.open("remove_professor", find("Cedro")).send()
    assert "Cedro cannot be deleted" in page.text
    assert effects(page) == [["CC"]]
    assert find("Cedro").disciplines.count() == 3


def test_a_professor_of_two_courses_only_leaves_this_one(cc, find):
    find("Cedro").courses.add(find("CC"))
    page = cc.open("remove_professor", find("Cedro"))
    assert effects(page) == [["Álgebra"], ["Física"], ["EE"]]
    page.save()
    assert list(find("Cedro").courses.all()) == [find("EE")]
    assert list(find("Cedro").disciplines.all()) == [find("Circuitos"), find("Física")]


@pytest.mark.parametrize("use", ["allowed", "pinned", "drafted", "managed"])
def test_a_room_that_another_course_relies_on_stays(cc, admin, term, find, use):
    circuits, lab = find("Circuitos"), find("Lab")
    lesson = {"discipline": circuits, "day": "Mon", "period": "M1", "room": lab}
    {
        "allowed": lambda: circuits.rooms.add(lab),
        "pinned": lambda: circuits.pins.create(**lesson),
        "drafted": lambda: Draft.objects.create(term=term).lessons.create(**lesson),
        "managed": lambda: lab.courses.add(find("EE")),
    }[use]()
    assert "Lab cannot be deleted" in cc.open("remove_room", lab).send().text
    page = admin.open("remove_room", lab)
    assert ["EE"] in effects(page)
    page.save()
    assert find("Lab") is None


def test_a_room_in_another_courses_published_timetable_stays(db):
    campus = Campus(
        discipline("Circuitos", "EE-1"), discipline("Redes"), rooms=[{"id": "Lab", "capacity": 9}]
    )
    campus.publish("EE", {"Circuitos": "Mon M1 M2 @Lab"})
    Draft.objects.all().delete()
    workspace = campus.workspace("CC")
    lab = Room.objects.get()
    lab.courses.set([workspace.course])
    assert remove_room(workspace, lab).carry_out is None


def test_a_room_leaves_only_this_term(cc, term, find, problem):
    lab, earlier = find("Lab"), Term.objects.create(name="2026/1", schedule=term.schedule)
    earlier.rooms.create(room=lab, capacity=20)
    for row in (find("Cálculo"), Discipline.objects.create(term=earlier, code="Old", name="Old", periods=2)):
        row.rooms.add(lab)
        row.pins.create(day="Mon", period="M1", room=lab)
    page = cc.open("remove_room", lab)
    assert effects(page) == [["Cálculo"], ["Cálculo"], ["2026/1"]]
    page.save()
    assert list(problem().rooms) == ["Oficina"]
    assert (find("Cálculo").pins.get().room, list(lab.disciplines.all())) == (None, [find("Old")])
    assert find("Old").pins.get().room == lab


def test_a_room_that_is_booked_or_still_in_force_is_not_removed_in_silence(db, monkeypatch):
    set_today(monkeypatch, march(11))
    running = RunningTerm(places={"CC": CC | {"Ética": "Wed M3 M4 @Den"}})
    den, si = Room.objects.get(name="Den"), running.workspace("SI")
    running.publish_from(march(23), "CC", CC)
    Draft.objects.all().delete()
    assert remove_room(si, den).carry_out is None  # CC meets there until the 23rd

    set_today(monkeypatch, march(24))
    assert remove_room(si, den).carry_out
    booking = running.book("Den", march(26), "14-15")
    assert remove_room(si, den).carry_out is None
    assert [booking] in [list(rows or ()) for rows in remove_room(running.cc, den).effects.values()]


def test_a_room_that_is_removed_and_added_again_keeps_its_published_lessons(db):
    running = RunningTerm(places={"CC": CC | {"Ética": "Wed M3 M4 @Den"}})
    remove_room(running.cc, Room.objects.get(name="Den")).carry_out()
    assert not running.term.rooms.filter(room__name="Den").exists()
    running.term.rooms.create(room=Room.objects.get_or_create(name="Den")[0])
    with pytest.raises(Refused, match="Den is taken by Ética"):
        running.book("Den", march(11), "10-11")


def test_deleting_a_substitute_names_the_meetings_that_they_were_to_cover(db, monkeypatch):
    set_today(monkeypatch, march(2))
    running = RunningTerm()
    change = running.change("Ética", march(11), professors="Cedro")
    removal = remove_professor(running.cc, Professor.objects.get(name="Cedro"))
    assert [change] in [list(rows or ()) for rows in removal.effects.values()]
