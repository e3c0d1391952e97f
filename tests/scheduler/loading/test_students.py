import json

import pytest
from django.core.management import call_command

from scheduler.catalog.load import class_loads
from scheduler.engine import rules
from scheduler.engine.students.summary import summarise
from scheduler.formats.problem_json import problem_from_json, problem_to_json
from scheduler.loading.catalog import load_catalog
from scheduler.loading.drafts import open_draft
from scheduler.loading.scope import Scope
from scheduler.runs.execute import execute_run
from scheduler.runs.start import start_run
from tests.support.problems import CASES, discipline, read_case
from tests.support.publishing import Campus
from tests.support.students import add_request, change
from timetabling.intake.problem_files import import_problem

pytestmark = pytest.mark.django_db

EXPECTED = json.loads((CASES / "demand-expected.json").read_text())
MONDAY = {"Mon": ["M1", "M2", "M3", "M4"]}


def generate(campus, courses):
    run = start_run(None, campus.scope(courses), seconds=1)
    execute_run(run.pk)
    run.refresh_from_db()
    assert run.outcome in ("optimal", "valid")
    assert not run.draft.is_out_of_date
    return open_draft(run.draft)


def summary_of(opened):
    problem, enrolments = opened.loaded.students.known(opened.timetable.problem, opened.enrolments)
    return summarise(problem, opened.lessons, enrolments)


def times_of(opened, name):
    return {lesson.time for lesson in opened.lessons if lesson.discipline == name}


@pytest.mark.parametrize("name", EXPECTED)
def test_each_case_comes_back_whole_and_reaches_its_best_cost(name, tmp_path):
    problem = read_case(CASES / "demand" / f"{name}.json")
    term = import_problem(problem, "T")
    assert problem_to_json(load_catalog(Scope(term)).problem) == problem_to_json(problem)
    call_command("generate", term="T", seconds=2, output=tmp_path / "result.json")
    result, opened = json.loads((tmp_path / "result.json").read_text()), open_draft(term.drafts.get())
    verdict = rules.check(problem, opened.lessons, opened.enrolments)
    assert (result["cost"], verdict.cost, verdict.hard) == (*[EXPECTED[name]["cost"]] * 2, ())
    assert sum(one["count"] for one in result["enrolments"]) == sum(x.count for x in opened.enrolments) > 0


def test_electives_avoid_compulsory_subjects_first_and_each_other_next():
    electives = {name: {"electives": {"CC-1": None}} for name in "ABCD"}
    campus = Campus(
        *(discipline(name, "CC-1", name, pattern=[2]) for name in ["Logic", *electives]),
        classes=[{"id": "CC-1", "available": {**MONDAY, "Tue": ["M1", "M2"]}}],
    )
    change(campus.term, **electives)
    opened = generate(campus, "CC")
    taken = [time for name in electives for time in times_of(opened, name)]
    assert times_of(opened, "Logic").isdisjoint(taken)
    assert sorted(map(taken.count, set(taken))) == [2, 2, 2, 2]
    assert summary_of(opened).students == 0  # nobody has been counted
    group = campus.term.classes.get()
    assert class_loads([group], campus.term, opened.loaded.problem.week)[group].periods == 2
    exported = problem_to_json(load_catalog(Scope(campus.term)).problem)
    assert problem_to_json(problem_from_json(exported)) == exported


def test_the_least_wanted_electives_are_those_that_overlap():
    campus = Campus(
        *(discipline(name, "CC-1", name, pattern=[2]) for name in "ABC"),
        classes=[{"id": "CC-1", "available": MONDAY}],
    )
    expected = {
        name: {"electives": {"CC-1": number}} for name, number in zip("ABC", (30, 25, 5), strict=True)
    }
    change(campus.term, **expected, **{"CC-1": {"size": 40}})
    opened = generate(campus, "CC")
    assert times_of(opened, "A").isdisjoint(times_of(opened, "B"))
    assert summary_of(opened).enrolled == {"A": 30, "B": 25, "C": 5}


@pytest.fixture
def campus():
    """Calculus has two sections of 20 places for SI-1, which has 30 students."""
    campus = Campus(
        discipline("Networks", "CC-3", "Ipê", pattern=[2], available=MONDAY),
        discipline("Logic", "SI-1", "Cedro", pattern=[2]),
        *(discipline(name, "SI-1", name, pattern=[2], subject="Calculus", places=20) for name in "AB"),
    )
    sections = {name: {"any_section": ["SI-1"]} for name in "AB"}
    change(campus.term, **sections, **{"SI-1": {"size": 30}})
    return campus


def test_a_class_is_spread_over_the_sections_and_they_are_published(campus):
    summary = summary_of(generate(campus, "SI"))
    assert (summary.served, summary.students, sum(summary.enrolled.values())) == (30, 30, 30)
    assert max(summary.enrolled.values()) <= 20
    version = campus.publish("SI", {"Logic": "Tue M1 M2", "A": "Mon M1 M2", "B": "Mon M1 M2"})
    key = campus.term.classes.get(code="SI-1").pk
    found = {one.code: (one.subject, one.choices, one.attending) for one in version.snapshot.entries}
    assert found == {"Logic": ("", (), [key])} | dict.fromkeys("AB", ("Calculus", ((key, False),), []))


def test_repeaters_fit_around_another_courses_published_sections(campus):
    add_request(campus.term, "CC-3", 12, "Calculus")
    assert generate(campus, "CC").loaded.students.unscheduled == ["A", "B"]
    campus.publish("SI", {"Logic": "Tue M1 M2", "A": "Mon M1 M2", "B": "Mon M1 M2"})
    opened = generate(campus, "CC")
    assert {time.period for time in times_of(opened, "Networks")} == {"M3", "M4"}
    summary = summary_of(opened)
    assert (summary.served, summary.without_place) == (10, {"Calculus": 2})  # SI-1 keeps its 30 places


def test_sections_move_for_the_published_class_of_their_repeaters(campus):
    add_request(campus.term, "CC-3", 5, "Calculus")
    campus.publish("CC", {"Networks": "Mon M1 M2"})
    blocked = open_draft(campus.draft("SI", {"Logic": "Tue M1 M2", "A": "Mon M1 M2", "B": "Mon M2 M3"}))
    assert (summary_of(blocked).served, summary_of(blocked).total_clashes) == (30, 5)
    assert summary_of(generate(campus, "SI")).served == 35


def test_a_courses_share_of_a_draft_has_the_enrolments_of_the_whole(campus):
    add_request(campus.term, "CC-3", 10, "Calculus")
    whole = generate(campus, "CC SI")
    share = open_draft(whole.draft, campus.workspace("CC").course)
    assert (summary_of(whole).served, summary_of(share).served) == (40, 10)


def test_requests_and_enrolments_follow_renames(campus):
    request = add_request(campus.term, "CC-3", 4, "Calculus", "Logic")
    draft = generate(campus, "CC SI").draft
    change(campus.term, A={"subject": "Cálculo"}, B={"subject": "Cálculo"})
    request.refresh_from_db()
    assert request.takes == ["Cálculo", "Logic"]
    assert summary_of(open_draft(draft)).served == 34


def test_a_section_outside_the_shifts_of_a_class_is_no_use_to_it():
    campus = Campus(
        *(discipline(name, "CC-1 SI-1", name, pattern=[2], subject="Calculus") for name in "AB"),
        classes=[{"id": "CC-1", "shifts": ["morning"]}, {"id": "SI-1", "shifts": ["night"]}],
    )
    sizes = {code: {"size": 10} for code in ("CC-1", "SI-1")}
    change(campus.term, **sizes, **{name: {"any_section": list(sizes)} for name in "AB"})
    mornings = open_draft(campus.draft("CC SI", {"A": "Mon M1 M2", "B": "Tue M1 M2"}))
    assert summary_of(mornings).served == 10
    assert summary_of(generate(campus, "CC SI")).served == 20


def test_a_list_with_no_classes_does_not_count_a_classs_students_twice(campus):
    change(campus.term, Logic={"places": 30})
    course = campus.workspace("SI").course
    campus.term.requests.create(code="1", course=course, count=30, takes=["Logic", "Calculus"])
    summary = summary_of(generate(campus, "SI"))
    assert (summary.served, summary.students) == (30, 30)


def test_a_term_is_the_same_problem_after_its_export_is_imported(campus):
    change(campus.term, Logic={"places": 32})
    add_request(campus.term, "CC-3", 4, "Logic")
    exported = load_catalog(Scope(campus.term)).problem
    assert exported.disciplines["Logic"].places == 2
    assert problem_to_json(
        load_catalog(Scope(import_problem(exported, campus.term.name))).problem
    ) == problem_to_json(exported)


def test_a_section_that_no_student_needs_still_avoids_what_its_class_attends():
    campus = Campus(
        *(discipline(name, "CC-1", weeks=[kind]) for name, kind in (("Logic", "odd"), ("Ethics", "even"))),
        *(discipline(name, "CC-1", subject="Art") for name in ("Art A", "Art B")),
        weeks=[{"id": "odd"}, {"id": "even"}],
    )
    change(campus.term, **{name: {"electives": {"CC-1": None}} for name in ("Art A", "Art B")})
    places = {"Logic": "Mon M1 M2", "Ethics": "Mon M1 M2", "Art A": "Tue M1 M2"}

    def broken(place):
        verdict = open_draft(campus.draft("CC", places | {"Art B": place})).verdict
        return {breach.rule for breach in verdict.soft}

    assert broken("Mon M1 M2") == {"Art B at a time when CC-1 is free"}
    assert broken("Wed M1 M2") == set()
