import json
from dataclasses import replace
from io import StringIO

import pytest
from django.core.management import call_command

from scheduler.catalog.models import Professor, Term
from scheduler.formats.errors import FormatError
from scheduler.formats.problem_json import parse_problem, problem_to_json
from tests.support.problems import CASES, PAPER, discipline, read_case, small_problem
from tests.support.publishing import Campus
from timetabling.intake.problem_files import import_problem

pytestmark = pytest.mark.django_db

EVERY_FIELD = small_problem(
    [
        discipline("A", "CC-1 SI-3", "Ipê Cedro", 4, pattern=[3, 1], rooms=["Lab"], students=9),
        discipline("B", "", "", 0, max_per_day=1, min_days=2, rooms=[], available={}),
        discipline("C", available={"Fri": ["M2", "M4", "N1"]}) | {"name": "Álgebra"},
    ],
    professors=[
        {"id": "Ipê", "workload": 0, "max_days": 2, "external": True, "unwanted": {"Mon": ["M1"]}},
        {"id": "Idle", "available": {"Tue": ["M4", "N1"]}, "unwanted": {"Tue": ["N1", "N2"]}},
    ],
    classes=[{"id": "CC-1", "shifts": []}, {"id": "SI-3", "shifts": ["night"], "available": {"Mon": ["N1"]}}],
    rooms=[{"id": "Lab", "capacity": 0, "available": {"Wed": ["M1"]}}, {"id": "Hall", "capacity": 90}],
    pinned=[{"discipline": "A", "day": "Wed", "period": "M1", "room": "Lab"}],
    previous=[{"discipline": "C", "day": "Fri", "period": "N1"}],
    weights={"moved": 0, "isolated_period": 7},
    rest_hours=10.5,
)


def there_and_back(path):
    exported = StringIO()
    call_command("import_problem", path, term="T", stdout=StringIO())
    call_command("export_problem", term="T", stdout=exported)
    return parse_problem(exported.getvalue())


@pytest.mark.parametrize(
    "path", [PAPER, *sorted((CASES / "small").glob("*.json"))], ids=lambda path: path.stem
)
def test_import_then_export_gives_the_same_problem(path):
    assert problem_to_json(there_and_back(path)) == problem_to_json(read_case(path))


def test_so_does_the_department(shared):
    path = shared / "cases" / "department.json"
    assert problem_to_json(there_and_back(path)) == problem_to_json(read_case(path))


def test_so_does_every_field_over_whatever_the_term_held(tmp_path):
    (path := tmp_path / "every.json").write_text(json.dumps(problem_to_json(EVERY_FIELD)))
    import_problem(EVERY_FIELD, "another term")
    for again in (PAPER, path, path, PAPER):
        assert there_and_back(again) == read_case(again)


def test_a_room_is_managed_by_the_courses_that_ask_for_it():
    term = import_problem(EVERY_FIELD, "T")

    managers = {use.room.name: [course.name for course in use.room.courses.all()] for use in term.rooms.all()}
    assert managers == {"Lab": ["CC", "SI"], "Hall": []}


def test_importing_again_keeps_the_lessons_of_drafts():
    draft = Campus(discipline("A"), discipline("B")).draft("CC", {"A": "Mon M1 M2", "B": "Tue M1 M2"})
    Campus(discipline("A", periods=3))
    assert [lesson.discipline.code for lesson in draft.lessons.all()] == ["A", "A"]


def test_a_room_of_unknown_size_stays_so_through_a_file(tmp_path):
    import_problem(EVERY_FIELD, "T").rooms.filter(room__name="Hall").update(capacity=None)
    call_command("export_problem", term="T", stdout=(exported := StringIO()))
    term = import_problem(parse_problem(exported.getvalue()), "another term")
    assert dict(term.rooms.values_list("room__name", "capacity")) == {"Lab": 0, "Hall": None}


def test_a_value_that_a_term_cannot_store_is_refused_and_not_dropped():
    fixed = replace(EVERY_FIELD.disciplines["A"], fixed=True)
    with pytest.raises(FormatError, match="'A' has the key 'fixed'"):
        import_problem(replace(EVERY_FIELD, disciplines={**EVERY_FIELD.disciplines, "A": fixed}), "T")
    assert not Term.objects.exists()


def test_the_professor_of_a_discipline_with_no_class_joins_its_course():
    import_problem(small_problem([discipline("A", "", "Ipê")]), "T", owner="Letras")
    assert [course.name for course in Professor.objects.get().courses.all()] == ["Letras"]
