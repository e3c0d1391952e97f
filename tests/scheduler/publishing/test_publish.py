from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import time
from threading import Barrier, BrokenBarrierError

import pytest
from django.db import connection
from django.db.models import ProtectedError

from scheduler.catalog.models import ClassGroup, Course, Discipline, Period, Pin, Professor, Room
from scheduler.catalog.removal import remove_room
from scheduler.engine.week import DAYS
from scheduler.loading.catalog import load_catalog
from scheduler.loading.drafts import open_draft
from scheduler.meetings import assign_colours
from scheduler.models import Draft, Publication
from scheduler.publishing import publish
from scheduler.publishing.differences import Difference
from scheduler.publishing.publish import (
    BreaksRules,
    DraftChanged,
    publish_draft,
    restore_version,
    withdraw_version,
)
from scheduler.publishing.versions import lessons_of
from tests.support.problems import discipline
from tests.support.publishing import ROOMS, Campus, lessons, places, set_availability, snapshot_meetings
from tests.support.students import change

pytestmark = pytest.mark.django_db


@pytest.fixture
def campus(db):
    return Campus(
        discipline("A", "CC-1", "Ipê"), discipline("B", "CC-2", "Cedro"), discipline("C", "SI-1", "Ipê")
    )


def sentences(version):
    version.refresh_from_db()
    return [Difference(*change).sentence for change in version.changes]


def test_versions_are_numbered_and_say_who_and_what_changed(campus):
    first = campus.publish("CC", {"A": "Mon M1 M2", "B": "Tue M1 M2"})
    second = campus.publish("CC", {"A": "Wed M3 M4", "B": "Tue M1 M2"})
    assert (first.number, second.number, campus.publish("SI", {"C": "Fri M1 M2"}).number) == (1, 2, 1)
    assert campus.current("CC") == second
    assert second.published_by == "coordinator-CC"
    assert second.published_at >= first.published_at
    assert sentences(second) == ["A (CC-1) moves from Monday 07:40–09:20 to Wednesday 09:35–11:15."]


def test_every_kind_of_change_has_a_sentence():
    before = [discipline("A", "CC-1", "Ipê"), discipline("B", "CC-1"), discipline("C", "CC-1")]
    Campus(*before, rooms=ROOMS).publish(
        "CC", {"A": "Mon M1 M2 @Lab", "B": "Tue M1 M2 @Lab", "C": "Wed M1 @Lab, Thu M1 @Lab"}
    )
    after = [discipline("A", "CC-1 CC-3", "Cedro", 3) | {"name": "Álgebra"}, discipline("C", "CC-1", "", 1)]
    campus = Campus(*after, discipline("D", "CC-3"), rooms=ROOMS)
    version = campus.publish(
        "CC", {"A": "Mon M1 M2 @Hall, Fri M1 @Hall", "C": "Wed M1 @Lab", "D": "Tue M1 M2 @Lab"}
    )
    assert sentences(version) == [
        "Álgebra (CC-1, CC-3) also meets on Friday 07:40–08:30.",
        "Álgebra (CC-1, CC-3) changes room, from Lab to Hall.",
        "A (CC-1) is now called Álgebra.",
        "Álgebra (CC-1, CC-3) changes professor, from Ipê to Cedro.",
        "Álgebra changes class, from CC-1 to CC-1 and CC-3.",
        "C (CC-1) no longer meets on Thursday 07:40–08:30.",
        "D (CC-3) is new: Tuesday 07:40–09:20.",
        "B (CC-1) is no longer taught: it was on Tuesday 07:40–09:20.",
    ]


def test_publishing_the_same_again_makes_no_version(campus):
    draft, user = campus.draft("SI", {"C": "Mon M1 M2"}), campus.workspace("SI").user
    assert len(publish_draft(user, draft)) == 1
    assert publish_draft(user, draft) == []
    assert publish_draft(user, campus.draft("SI", {}, "even")) == []


def test_odd_and_even_semesters_are_published_apart(campus):
    odd = campus.publish("CC", {"A": "Mon M1 M2"}, "odd")
    both = campus.publish("CC", {"B": "Tue M1 M2"}, "even")
    again = campus.publish("CC", {"A": "Fri M1 M2"}, "odd")
    assert (odd.semesters, places(odd)) == ("odd", {"A": "Mon M1 M2"})
    assert (both.semesters, places(both)) == ("all", {"A": "Mon M1 M2", "B": "Tue M1 M2"})
    assert (again.semesters, places(again)) == ("all", {"A": "Fri M1 M2", "B": "Tue M1 M2"})


def test_the_other_semesters_are_carried_over_as_they_were_published(campus):
    campus.publish("CC", {"A": "Mon M1 M2"}, "odd")
    Discipline.objects.filter(code="A").delete()
    ClassGroup.objects.filter(code="CC-1").delete()
    Period.objects.filter(schedule=campus.term.schedule, code="M1").update(code="first")
    version = campus.publish("CC", {"B": "Tue M3 M4"}, "even")
    assert places(version) == {"A": "Mon first M2", "B": "Tue M3 M4"}
    assert places(campus.publish("CC", {}, "odd")) == {"B": "Tue M3 M4"}


def test_a_discipline_that_changed_semester_is_published_once(campus):
    campus.publish("CC", {"A": "Mon M1 M2"}, "odd")
    Discipline.objects.get(code="A").classes.set(ClassGroup.objects.filter(code="CC-2"))
    version = campus.publish("CC", {"A": "Wed M1 M2", "B": "Tue M1 M2"}, "even")
    assert places(version) == {"A": "Wed M1 M2", "B": "Tue M1 M2"}


def test_a_discipline_with_no_class_is_published_and_holds_its_professor():
    campus = Campus(
        discipline("A", "CC-1"), discipline("Tutoring", "", "Ipê"), discipline("C", "SI-1", "Ipê")
    )
    Discipline.objects.filter(code="Tutoring").update(course=Course.objects.get(name="CC"))
    campus.publish("CC", {"A": "Mon M1 M2", "Tutoring": "Tue M1 M2"})
    assert places(campus.publish("CC", {"A": "Fri M1 M2"}, "odd"))["Tutoring"] == "Tue M1 M2"
    with pytest.raises(BreaksRules, match="professor_clash"):
        campus.publish("SI", {"C": "Tue M1 M2"})


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        (lambda campus: set_availability(campus.term, "Ipê", "Fri"), "availability"),
        (lambda campus: campus.term.appointments.update(workload=1), "workload"),
        (lambda campus: Discipline.objects.update(periods=3), "period_count"),
        (lambda campus: Discipline.objects.update(pattern=[1, 1]), "pattern"),
        (
            lambda campus: Pin.objects.create(
                discipline=Discipline.objects.get(code="C"), day="Fri", period="M1"
            ),
            "pinned",
        ),
        (
            lambda campus: campus.term.rooms.create(room=Room.objects.create(name="Lab"), capacity=9),
            "room_allowed",
        ),
        (lambda campus: campus.publish("CC", {"A": "Tue M2 M3"}, "odd"), "professor_clash"),
        (lambda campus: campus.publish("CC", {"A": "Mon N1 N2"}, "odd"), "rest"),
    ],
)
def test_rules_are_checked_again_against_today(campus, change, rule):
    draft = campus.draft("SI", {"C": "Tue M1 M2"})
    change(campus)
    with pytest.raises(BreaksRules, match=f"^{rule}$"):
        publish_draft(campus.workspace("SI").user, draft)
    assert not Publication.objects.filter(course__name="SI").exists()


def test_a_draft_that_was_edited_since_it_was_seen_is_refused(campus):
    draft = campus.draft("SI", {"C": "Tue M1 M2"})
    Draft.objects.update(revision=1)
    with pytest.raises(DraftChanged):
        publish_draft(campus.workspace("SI").user, draft, revision=0)


def test_courses_that_trade_times_are_published_together_but_not_apart(campus):
    campus.publish("CC SI", {"A": "Mon M1 M2", "C": "Tue M1 M2"}, "odd")
    traded, workspace = (
        campus.draft("CC SI", {"A": "Tue M1 M2", "C": "Mon M1 M2"}, "odd"),
        campus.workspace("CC"),
    )
    with pytest.raises(BreaksRules):
        publish_draft(workspace.user, traded, workspace.course)
    assert list(map(places, publish_draft(workspace.user, traded))) == [
        {"A": "Tue M1 M2"},
        {"C": "Mon M1 M2"},
    ]


def test_one_course_s_share_leaves_the_others_unpublished(campus):
    workspace = campus.workspace("SI")
    publish_draft(workspace.user, campus.draft("CC SI", {"C": "Mon M1 M2"}), workspace.course)
    assert Publication.objects.get().course == workspace.course


def test_a_version_survives_the_catalog():
    campus = Campus(discipline("A", "CC-1", "Ipê"), rooms=ROOMS)
    frozen = snapshot_meetings(campus.publish("CC", {"A": "Mon M1 M2 @Lab"}))
    Course.objects.update(name="Computing")
    Period.objects.filter(code="M1").update(start=time(7))
    for model in (Draft, Discipline, ClassGroup, Professor, Room, Period):
        model.objects.all().delete()
    assert snapshot_meetings(Publication.objects.get()) == frozen
    assert frozen[1][0].professors == ("Ipê",)
    with pytest.raises(ProtectedError):
        Course.objects.get().delete()


def test_a_version_s_lessons_take_today_s_names():
    campus = Campus(discipline("A", "CC-1"), discipline("B", "CC-1"), rooms=ROOMS)
    version = campus.publish("CC", {"A": "Mon M1 @Lab, Tue M1 @Hall", "B": "Wed M1 M2 @Lab"})
    Discipline.objects.filter(code="A").update(code="Álgebra")
    Discipline.objects.filter(code="B").delete()
    Room.objects.filter(name="Lab").update(name="Lab 1")
    Room.objects.filter(name="Hall").delete()
    assert list(lessons_of(version, load_catalog(campus.scope("CC")))) == lessons(
        {"Álgebra": "Mon M1 @Lab 1, Tue M1"}
    )


def test_restoring_makes_a_new_version_if_the_rules_allow(campus):
    first, user = campus.publish("SI", {"C": "Mon M1 M2"}), campus.workspace("SI").user
    second = campus.publish("SI", {"C": "Tue M1 M2"})
    [third] = restore_version(user, first)
    assert (third.number, third.restored_from, places(third)) == (3, 1, {"C": "Mon M1 M2"})
    campus.publish("CC", {"A": "Tue M1 M2"}, "odd")
    with pytest.raises(BreaksRules):
        restore_version(user, second)
    assert campus.current("SI") == third


def test_withdrawing_frees_the_professor(campus):
    old, user = campus.publish("SI", {"C": "Fri M1 M2"}), campus.workspace("SI").user
    current = campus.publish("SI", {"C": "Mon M1 M2"})
    assert not withdraw_version(user, old)
    assert withdraw_version(user, current)
    assert campus.publish("CC", {"A": "Mon M1 M2"}, "odd").is_current
    assert restore_version(user, old)[0].number == 3


def test_a_meeting_keeps_its_uid_as_others_move_around_it():
    campus = Campus(discipline("A", "CC-1", periods=4))

    def uids(meetings):
        [entry] = campus.publish("CC", {"A": meetings}).snapshot.entries
        return {sitting.day: sitting.uid for sitting in entry.sittings}

    first, second = uids("Mon M1 M2, Wed M1 M2"), uids("Wed M1 M2, Fri M1 M2")
    assert second == {"Wed": first["Wed"], "Fri": first["Mon"]}
    withdraw_version(campus.workspace("CC").user, campus.current("CC"))
    third = uids("Tue M1, Wed M3 M4, Fri M2")
    assert (third["Wed"], third["Fri"]) == (second["Wed"], second["Fri"])
    assert len(set(third.values())) == 3


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("shared_by_both", ["professor", "room"])
def test_of_two_simultaneous_clashing_publishes_exactly_one_stands(monkeypatch, shared_by_both):
    second = "Ipê" if shared_by_both == "professor" else "Cedro"
    campus = Campus(discipline("A", "CC-1", "Ipê"), discipline("B", "SI-1", second), rooms=ROOMS)
    drafts = [
        campus.draft("CC", {"A": "Mon M1 M2 @Lab"}),
        campus.draft("SI", {"B": f"Mon M1 M2 @{'Lab' if shared_by_both == 'room' else 'Hall'}"}),
    ]
    user, started, checked, propose = (
        campus.workspace("CC").user,
        Barrier(2),
        Barrier(2),
        publish.propose_draft,
    )

    def propose_then_wait(*args):
        """Were there no lock, both would meet here, each having seen nothing published."""
        proposal = propose(*args)
        with suppress(BrokenBarrierError):
            checked.wait(0.5)
        return proposal

    def attempt(draft):
        try:
            started.wait()
            return len(publish_draft(user, draft))
        except BreaksRules:
            return 0
        finally:
            connection.close()

    monkeypatch.setattr(publish, "propose_draft", propose_then_wait)
    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(attempt, drafts)) == [0, 1]
    assert Publication.objects.count() == 1


def test_a_room_that_another_course_has_published_is_not_one_coordinator_s_to_remove():
    campus = Campus(discipline("A", "CC-1"), discipline("B", "SI-1"), rooms=ROOMS)
    campus.publish("SI", {"B": "Mon M1 M2 @Lab"})
    Draft.objects.all().delete()
    assert remove_room(campus.workspace("CC"), Room.objects.get(name="Hall")).carry_out
    assert not remove_room(campus.workspace("CC"), Room.objects.get(name="Lab")).carry_out


def test_a_discipline_that_takes_no_time_comes_and_goes_without_times(campus):
    timetable = {"A": "Mon M1 M2", "B": "Tue M1 M2"}
    course = campus.publish("CC", timetable).course
    thesis = Discipline.objects.create(term=campus.term, course=course, code="T", name="Thesis", periods=0)
    assert sentences(campus.publish("CC", timetable)) == ["Thesis is new."]
    thesis.delete()
    assert sentences(campus.publish("CC", timetable)) == ["Thesis is no longer taught."]


@pytest.mark.parametrize("courses", ["CC", "SI CC"])
def test_a_version_has_the_colours_of_its_draft(courses):
    names = [f"Subject {number}" for number in range(5)]
    campus = Campus(
        *(discipline(f"Other {number}", "SI-1", periods=0) for number in range(11)),
        discipline("Joint", "CC-1 SI-1", periods=1),
        *(discipline(name, "CC-1", periods=1) | {"name": "Elective"} for name in names),
    )
    change(campus.term, **{name: {"electives": {"CC-1": None}} for name in names})
    draft = campus.draft(
        courses, {"Joint": "Mon N1"} | dict(zip(names, map("{} M1".format, DAYS[:5]), strict=True))
    )
    offered = open_draft(draft, campus.workspace("CC").course).as_offered
    publish_draft(campus.workspace("CC").user, draft)
    published = {entry.code: entry.colour for entry in campus.current("CC").snapshot.entries}
    assert len(set(published.values())) == 6
    assert published.items() <= assign_colours(offered).items()
