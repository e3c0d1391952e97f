"""What is published, or drafted beside a course, is fixed for a scope."""

from datetime import time

import pytest

from scheduler.catalog.availability import Availability, write_availabilities
from scheduler.catalog.models import (
    Appointment,
    ClassGroup,
    Course,
    Discipline,
    Period,
    Professor,
    Room,
    Term,
)
from scheduler.engine import rules
from scheduler.engine.options import Options
from scheduler.engine.problem import Lesson
from scheduler.engine.rules.breach import count_by_rule
from scheduler.engine.solve import solve
from scheduler.engine.week import Time
from scheduler.loading.drafts import open_draft
from scheduler.loading.problem import fixed_lessons, load_problem, staying_close_to
from scheduler.loading.scope import Scope
from scheduler.publishing.proposals import propose_draft
from tests.support.problems import discipline, small_problem
from tests.support.publishing import ROOMS, Campus, lessons

pytestmark = pytest.mark.django_db


def broken(problem, places):
    verdict = rules.check(problem, [*lessons(places), *fixed_lessons(problem)])
    return count_by_rule([*verdict.hard, *verdict.soft])


def fixed_times(problem):
    return sorted(f"{lesson.day} {lesson.period}" for lesson in fixed_lessons(problem))


def sharing_ipe(**rest):
    return Campus(discipline("A", "CC-1", "Ipê"), discipline("B", "SI-1", "Ipê"), **rest)


@pytest.mark.parametrize(
    ("published", "own", "breaches"),
    [
        ("Mon M1 M2", "Mon M3 M4", {}),
        ("Mon M1 M2", "Mon M2 M3", {"professor_clash": 1}),
        ("Mon N1 N2", "Tue M1 M2", {"rest": 1}),
        ("Tue M1 M2", "Mon N1 N2", {"rest": 1}),
        ("Mon M1, Thu M1", "Mon M3 M4", {"professor_gap": 1}),
    ],
)
def test_a_shared_professor_s_published_lessons_count(published, own, breaches):
    campus = sharing_ipe()
    campus.publish("CC", {"A": published})
    assert broken(campus.problem("SI"), {"B": own}) == breaches


def test_published_lessons_count_for_workload():
    campus = sharing_ipe(professors=[{"id": "Ipê", "workload": 3}])
    assert broken(campus.problem("SI"), {"B": "Tue M1 M2"}) == {}
    campus.publish("CC", {"A": "Mon M1 M2"})
    assert broken(campus.problem("SI"), {"B": "Tue M1 M2"}) == {"workload": 1}


def test_a_published_room_is_taken():
    campus = Campus(discipline("A", "CC-1"), discipline("B", "SI-1"), rooms=ROOMS)
    campus.publish("CC", {"A": "Mon M1 M2 @Lab"})
    assert broken(campus.problem("SI"), {"B": "Mon M1 M2 @Lab"}) == {"room_clash": 2}
    assert broken(campus.problem("SI"), {"B": "Mon M1 M2 @Hall"}) == {}


def test_what_shares_nothing_stays_out():
    campus = Campus(
        discipline("A", "CC-1", "Ipê", rooms=["Lab"]),
        discipline("B", "SI-1", "Cedro", rooms=["Hall"]),
        rooms=ROOMS,
    )
    campus.publish("CC", {"A": "Mon M1 M2 @Lab"})
    assert list(campus.problem("SI").disciplines) == ["B"]


def test_only_the_current_version_of_this_term_counts():
    sharing_ipe(name="2025/2").publish("CC", {"A": "Fri M1 M2"})
    campus = sharing_ipe()
    campus.publish("CC", {"A": "Mon M1 M2"})
    campus.publish("CC", {"A": "Tue M1 M2"})
    assert fixed_times(campus.problem("SI")) == ["Tue M1", "Tue M2"]


def test_even_semesters_are_generated_around_the_published_odd_ones():
    campus = Campus(
        discipline("A", "CC-1", "Ipê"),
        discipline("B", "CC-2", "Ipê"),
        professors=[{"id": "Ipê", "available": {"Mon": ["M1", "M2", "M3", "M4"]}}],
    )
    campus.publish("CC", {"A": "Mon M1 M2"}, "odd")
    result = solve(campus.problem("CC", "even"), Options(method="matching"))
    assert sorted(x for x in result.lessons if x.discipline == "B") == lessons({"B": "Mon M3 M4"})
    assert not fixed_lessons(campus.problem("CC", "odd"))
    assert not fixed_lessons(campus.problem("CC"))
    assert not fixed_lessons(load_problem(Scope(campus.term)).problem)


def test_a_class_goes_by_today_s_semester():
    campus = Campus(discipline("A", "CC-1", "Ipê"), discipline("B", "CC-2", "Ipê"))
    campus.publish("CC", {"A": "Mon M1 M2"}, "odd")
    ClassGroup.objects.filter(code="CC-1").update(semester=4)
    assert not campus.problem("CC", "even").pinned


def test_a_deleted_discipline_holds_its_professor_while_it_is_published():
    campus = sharing_ipe()
    campus.publish("CC", {"A": "Mon M1 M2"})
    Discipline.objects.filter(code="A").delete()
    ClassGroup.objects.filter(code="CC-1").delete()
    Professor.objects.update(name="Ipê-roxo")
    assert broken(campus.problem("SI"), {"B": "Mon M1 M2"}) == {"professor_clash": 2}


def test_a_joint_discipline_is_pinned_and_the_other_class_is_respected():
    campus = Campus(discipline("J", "CC-1 SI-1", "Ipê"), discipline("A", "CC-1"), discipline("B", "SI-1"))
    campus.publish("CC", {"J": "Mon M1 M2", "A": "Tue M1 M2"})
    problem = campus.problem("SI")
    assert not problem.disciplines["J"].fixed
    assert broken(problem, {"J": "Mon M1 M2", "B": "Tue M1 M2"}) == {}
    assert broken(problem, {"J": "Tue M1 M2", "B": "Wed M1 M2"}) == {"pinned": 2, "class_clash": 2}


def test_a_discipline_that_is_no_longer_joint_is_free():
    campus = Campus(discipline("J", "CC-1 SI-1"))
    campus.publish("CC", {"J": "Mon M1 M2"})
    Discipline.objects.get().classes.remove(ClassGroup.objects.get(code="CC-1"))
    assert not campus.problem("SI").pinned


def test_a_professor_who_has_since_become_unavailable_elsewhere_does_not_stop_this_course():
    campus = sharing_ipe()
    campus.publish("CC", {"A": "Mon M1 M2"})
    tuesday = frozenset({Time("Tue", "M1"), Time("Tue", "M2")})
    write_availabilities({Appointment.objects.get(): Availability(tuesday)}, campus.term.schedule.week())
    problem = campus.problem("SI")
    assert broken(problem, {"B": "Tue M1 M2"}) == {}
    assert broken(problem, {"B": "Mon M1 M2"}) == {"professor_clash": 2}
    assert broken(problem, {"B": "Mon M3 M4"}) == {"availability": 2}


def test_a_class_that_has_since_changed_shift_does_not_stop_the_other_course():
    campus = Campus(discipline("J", "CC-1 SI-1"), discipline("A", "CC-1"))
    campus.publish("CC", {"J": "Mon M1 M2", "A": "Tue N1 N2"})
    ClassGroup.objects.filter(code="CC-1").update(shifts=["morning"])
    assert broken(campus.problem("SI"), {"J": "Mon M1 M2"}) == {}


def test_rest_that_has_since_become_too_short_elsewhere_still_binds_only_this_course_s_lessons():
    campus = Campus(
        discipline("A", "CC-1", "Ipê", 3),
        discipline("B", "SI-1", "Ipê"),
        professors=[{"id": "Ipê", "workload": 5}],
        rest_hours=8,
    )
    campus.publish("CC", {"A": "Mon N2, Tue M1, Tue N2"})
    Term.objects.update(rest_hours=11)
    problem = campus.problem("SI")
    assert broken(problem, {"B": "Thu M1 M2"}) == {}
    assert "availability" in broken(problem, {"B": "Tue M1, Thu M1"})
    assert "availability" in broken(problem, {"B": "Mon N1, Thu M1"})
    assert "rest" in broken(problem, {"B": "Wed M1 M2"})
    Appointment.objects.update(workload=4)
    assert broken(campus.problem("SI"), {"B": "Thu M1 M2"}) == {"workload": 1}


def test_an_overloaded_professor_who_teaches_nothing_here_is_no_obstacle():
    campus = Campus(discipline("A", "CC-1", "Ipê"), discipline("B", "CC-2", "Cedro"))
    campus.publish("CC", {"A": "Mon M1 M2"}, "odd")
    Appointment.objects.filter(professor__name="Ipê").update(workload=1)
    problem = load_problem(Scope(campus.term, None, campus.scope("CC", "even").semesters)).problem
    assert broken(problem, {"B": "Mon M1 M2"}) == {}


def test_retimed_bells_keep_their_codes_and_renamed_ones_go_by_the_clock():
    campus = sharing_ipe()
    campus.publish("CC", {"A": "Mon M1 M2"})
    periods = Period.objects.filter(schedule=campus.term.schedule)
    periods.filter(code="M1").update(start=time(6), end=time(6, 50))
    assert fixed_times(campus.problem("SI")) == ["Mon M1", "Mon M2"]
    periods.filter(code="M1").update(code="first", start=time(7, 30), end=time(8, 20))
    assert fixed_times(campus.problem("SI")) == ["Mon M2", "Mon first"]


def test_a_course_s_share_of_a_draft_stands_among_the_rest_of_it():
    campus = sharing_ipe()
    campus.publish("CC", {"A": "Fri M1 M2"})
    draft = campus.draft("CC SI", {"A": "Mon M1 M2", "B": "Mon M2 M3"})
    opened = open_draft(draft, Course.objects.get(name="SI"))
    assert fixed_times(opened.loaded.problem) == ["Mon M1", "Mon M2"]
    assert count_by_rule(opened.verdict.hard) == {"professor_clash": 1}


def test_a_clash_in_the_rest_of_a_draft_is_not_this_course_s():
    campus = Campus(
        *(discipline(name, group, "Ipê") for name, group in [("A", "CC-1"), ("B", "CC-2"), ("C", "SI-1")]),
        rooms=ROOMS,
    )
    draft = campus.draft("CC SI", {"A": "Mon M1 M2 @Lab", "B": "Mon M2 M3 @Lab", "C": "Tue M1 M2 @Lab"})
    assert open_draft(draft, Course.objects.get(name="SI")).verdict.valid
    assert not open_draft(draft, Course.objects.get(name="CC")).verdict.valid


@pytest.mark.parametrize("courses", [2, 12])
def test_loading_takes_the_same_queries_however_much_is_published(courses, django_assert_max_num_queries):
    campus = Campus(*(discipline(f"D{n}", f"C{n}-1", "Ipê", 1) for n in range(courses + 1)))
    times = [f"{day} {period}" for day in ("Mon", "Tue", "Wed") for period in ("M1", "M2", "M3", "M4")]
    campus.publish(" ".join(f"C{n}" for n in range(courses)), {f"D{n}": times[n] for n in range(courses)})
    scope = campus.scope(f"C{courses}")
    with django_assert_max_num_queries(30):
        assert len(fixed_lessons(load_problem(scope).problem)) == courses


@pytest.mark.parametrize("courses", ["CC", "CC SI"])
def test_a_discipline_that_left_a_draft_s_semesters_takes_up_nobody_s_time(courses):
    campus = Campus(
        discipline("A", "CC-1", "Ipê"), discipline("B", "CC-3", "Ipê"), discipline("X", "SI-1", "Cedro")
    )
    draft = campus.draft(courses, {"A": "Mon M1 M2", "B": "Tue M1 M2"}, "odd")
    campus.term.classes.filter(code="CC-3").update(semester=4)
    assert set(open_draft(draft, campus.workspace("CC").course).lessons) == set(lessons({"A": "Mon M1 M2"}))


def test_a_repair_does_not_change_rooms_to_grant_a_wish_about_rooms():
    wish = {"id": "In the lab", "rule": "rooms", "rooms": ["Lab"], "weight": 50}
    rooms = [{"id": name, "capacity": 40} for name in ("Lab", "Hall")]
    problem = small_problem([discipline("Redes", periods=1)], rooms=rooms, rules=[wish])
    repair = staying_close_to(problem, (Lesson("Redes", "Mon", "M1", "Hall"),))
    assert repair.weights["room_moved"] == 51


def test_a_published_lesson_that_clashes_in_one_part_of_its_rooms_still_takes_the_others():
    campus = Campus(
        discipline("A", "SI-1", periods=1),
        discipline("B", "SI-2", periods=1),
        discipline("C", "CC-1", periods=1),
        rooms=[{"id": name, "capacity": 40} for name in ("Lab", "Hall", "Both")],
    )
    campus.publish("SI", {"A": "Mon M1 @Lab", "B": "Mon M1 @Both"})
    campus.term.rooms.get(room__name="Both").parts.set(Room.objects.filter(name__in=["Lab", "Hall"]))

    def is_valid(place):
        return not propose_draft(campus.draft("CC", {"C": place})).breaches

    assert [is_valid("Mon M1 @Hall"), is_valid("Mon M2 @Hall")] == [False, True]
    assert not open_draft(campus.draft("CC", {"C": "Mon M1 @Hall"})).verdict.valid
