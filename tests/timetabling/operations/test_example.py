from dataclasses import replace

import pytest
from django.urls import reverse
from django.utils import timezone

from scheduler.catalog.example import example_term
from scheduler.catalog.models import BellSchedule, Course, Professor, Room, Term
from scheduler.catalog.offering.apply import apply_differences
from scheduler.catalog.offering.check import check_differences
from scheduler.catalog.offering.compare import compare_offerings
from scheduler.catalog.offering.read import read_term
from scheduler.catalog.offering.schema import Offering
from scheduler.engine.options import Options
from scheduler.engine.solve import solve
from scheduler.loading.drafts import create_draft
from scheduler.loading.problem import load_problem
from scheduler.loading.scope import Scope
from scheduler.models import Semesters
from scheduler.publishing.publish import publish_draft
from scheduler.users.models import User
from tests.support.problems import discipline, paper_lessons, paper_problem, small_problem
from timetabling.intake.invented_course import COURSE, with_invented_course
from timetabling.intake.problem_files import import_problem
from timetabling.operations.first_start import set_up

pytestmark = pytest.mark.django_db


def remove_as(client, name):
    client.force_login(User.objects.get(username=name), backend="django.contrib.auth.backends.ModelBackend")
    return client.post(reverse("operations:remove_example"), follow=True)


def test_the_first_start_makes_an_admin_and_the_example_with_its_coordinator():
    passwords = set_up(demo=True)
    admin, coordinator = User.objects.order_by("username")
    assert admin.is_superuser and admin.check_password(passwords["admin"])
    assert not coordinator.is_staff and coordinator.check_password(passwords["coordinator"])
    assert passwords["admin"] != passwords["coordinator"]
    term = example_term()
    assert term.disciplines.count() == 25
    assert term.starts_on <= timezone.localdate() < term.ends_on
    assert coordinator.courses.get() == term.classes.first().course
    assert set_up(demo=True) == {}
    assert Term.objects.get() == term


def test_without_demo_there_is_only_an_admin_and_the_example_can_come_later():
    assert list(set_up(demo=False)) == ["admin"]
    assert not Term.objects.exists()
    assert list(set_up(demo=True)) == ["coordinator"]


def test_an_install_in_use_gets_no_example_and_no_account_is_taken_over(paper, make_user):
    make_user("admin")
    assert list(set_up(demo=True)) == ["admin2"]
    assert Term.objects.get() != example_term()


def test_one_step_removes_all_of_it_for_good(client):
    set_up(demo=True)
    scope, user = Scope(example_term()), User.objects.get(username="coordinator")
    publish_draft(user, create_draft(scope, load_problem(scope), paper_lessons(), user))

    assert "The example was removed." in remove_as(client, "admin").text
    assert [model.objects.count() for model in (Term, Course, Professor, BellSchedule, User)] == [
        0,
        0,
        0,
        1,
        1,
    ]
    assert remove_as(client, "admin").status_code == 200
    assert set_up(demo=True) == {}
    assert not Term.objects.exists()


def test_what_a_real_term_has_come_to_use_stays(client):
    set_up(demo=True)
    real = import_problem(paper_problem(), "2027/1")
    before = load_problem(Scope(real)).problem
    remove_as(client, "admin")
    assert Term.objects.get() == real
    assert load_problem(Scope(real)).problem == before
    assert User.objects.get(username="coordinator").courses.exists()


@pytest.mark.parametrize("use", ["renamed", "given another course", "given a discipline with no class"])
def test_an_example_that_has_become_real_work_is_not_removed(client, use):
    set_up(demo=True)
    term = example_term()
    if use == "renamed":
        Term.objects.update(name="2027/1")
    elif use == "given another course":
        term.classes.create(course=Course.objects.create(name="Letras"), code="L-1", semester=1)
    else:
        term.disciplines.create(course=Course.objects.create(name="Letras"), code="L", name="L", periods=1)
    assert "This term is an example" not in remove_as(client, "admin").text
    assert Term.objects.get() == term


def test_only_an_admin_is_offered_the_removal_and_may_use_it(client):
    set_up(demo=True)
    for name, offered in (("admin", True), ("coordinator", False)):
        client.force_login(
            User.objects.get(username=name), backend="django.contrib.auth.backends.ModelBackend"
        )
        page = client.get(reverse("home"), follow=True).text
        assert "This term is an example" in page
        assert ("Remove the example" in page) == offered
    assert remove_as(client, "coordinator").status_code == 404
    assert example_term()


def test_a_professor_of_the_example_who_teaches_for_a_real_course_becomes_its_own(client):
    set_up(demo=True)
    import_problem(small_problem([discipline("A", "Letras-1", "Ipê")]), "2027/1")
    Course.objects.get(name="Letras").professors.clear()  # as when a discipline only names them
    remove_as(client, "admin")
    assert list(Professor.objects.values_list("name", "courses__name")) == [("Ipê", "Letras")]


def scope_of(course, semesters=Semesters.ALL):
    return Scope(example_term(), (Course.objects.get(name=course).pk,), semesters)


def test_the_invented_course_passes_the_checks_of_an_import():
    set_up(demo=True)
    term = example_term()
    week = term.schedule.week()
    stored = read_term(term, week)
    whole = with_invented_course(stored)
    rooms = Offering(courses=whole.courses, rooms=whole.rooms, term_rooms=whole.term_rooms)
    apply_differences(term, week, compare_offerings(stored, stored | rooms))  # so that features are known
    assert not list(check_differences(term, week, compare_offerings(read_term(term, week), whole)))


def test_beside_the_invented_course_the_papers_timetable_is_judged_as_before():
    set_up(demo=True, invented_course=True)
    problem, paper = load_problem(scope_of("Ciência da Computação")).problem, paper_problem()
    assert problem.classes == paper.classes
    assert {name: replace(one, rooms=None) for name, one in problem.disciplines.items()} == paper.disciplines
    assert not any(map(problem.rooms_for, problem.disciplines.values()))


def test_each_part_of_the_example_costs_nothing_around_the_others_and_all_of_it_is_removed(client):
    set_up(demo=True, invented_course=True)
    user = User.objects.get(username="coordinator")
    assert user.courses.first().name == COURSE
    for scope in (
        scope_of(COURSE, Semesters.ODD),
        scope_of(COURSE, Semesters.EVEN),
        scope_of("Ciência da Computação", Semesters.EVEN),
    ):
        loaded = load_problem(scope)
        result = solve(loaded.problem, Options(iterations=2_000_000, threads=1))
        assert (result.status, result.cost) == ("optimal", 0)
        publish_draft(user, create_draft(scope, loaded, result.lessons, user, enrolments=result.enrolments))

    assert "The example was removed." in remove_as(client, "admin").text
    assert not any(model.objects.exists() for model in (Term, Course, Professor, Room))
    assert User.objects.get().username == "admin"


@pytest.mark.parametrize(("invented_course", "marked"), [(False, 0), (True, 25)])
def test_a_discipline_is_marked_as_needing_no_room_only_where_there_are_rooms(
    client, invented_course, marked
):
    set_up(demo=True, invented_course=invented_course)
    term, course = example_term(), Course.objects.get(name="Ciência da Computação")
    term.disciplines.filter(course=course).update(needs_room=False)
    client.force_login(course.coordinators.get(), backend="django.contrib.auth.backends.ModelBackend")
    page = client.get(reverse("catalog:disciplines", args=[term.pk, course.pk])).text
    assert page.count("Needs no room") == marked
