import re

import pytest

from scheduler.engine.problem import Discipline, Lesson
from scheduler.engine.week import Time


def codes(discipline):
    return sorted(group.code for group in discipline.classes.all())


def test_every_field_reaches_the_problem(cc, find, problem):
    cc.open("add_discipline").save(
        name="Redes",
        code="INF1",
        periods=3,
        classes=[find("CC-1").pk],
        professors=[find("Jatobá").pk],
        pattern="2 + 1",
        max_per_day=2,
        min_days=2,
        students=35,
        rooms=[find("Oficina").pk],
        availability="a" + "u" * 29,
    )
    assert problem().disciplines["INF1"] == Discipline(
        "INF1",
        ("CC-1",),
        ("Jatobá",),
        3,
        "Redes",
        (2, 1),
        2,
        2,
        35,
        ("Oficina",),
        frozenset({Time("Mon", "M1")}),
    )
    before = problem()
    cc.open("discipline", find("Redes")).save()
    assert problem() == before
    cc.open("discipline", find("Redes")).save(rooms=[], needs_room=[], pattern="", max_per_day="")
    changed = problem().disciplines["INF1"]
    assert (changed.rooms, changed.pattern, changed.max_per_day) == ((), None, 3)


def test_a_name_is_unique_within_each_class_only(cc, find, problem):
    form = cc.open("add_discipline")
    refused = form.send(name=" CALCULO", periods=2, classes=[find("CC-1").pk, find("CC-3").pk])
    assert refused.errors == {"name": "Class CC-1 already has a discipline called Cálculo."}
    form.save(name="Cálculo", periods=2, classes=[find("CC-3").pk])
    assert problem().disciplines["Cálculo (CC-3)"].title == "Cálculo"
    assert "Class EE-1" in cc.open("discipline", find("Física")).send(name="Circuitos").errors["name"]


@pytest.mark.parametrize(
    ("typed", "field", "message"),
    [
        ({"pattern": "2+1"}, "pattern", "adds up to 3"),
        ({"pattern": "two"}, "pattern", "as in 2+2"),
        ({"pattern": "4+0"}, "pattern", "as in 2+2"),
        ({"pattern": "5", "periods": 5}, "pattern", "longest shift holds 4"),
        ({"pattern": "1,1,1,1,1,1", "periods": 6}, "pattern", "only 5"),
        ({"code": "Circuitos"}, "code", "already has this code"),
    ],
)
def test_mistakes_are_named_and_what_was_typed_stays(cc, find, typed, field, message):
    answer = cc.open("discipline", find("Cálculo")).send(
        name="Cálculo I", professors=[find("Jatobá").pk], **typed
    )
    assert message in answer.errors[field]
    assert (answer.values["name"], answer.values["professors"]) == (["Cálculo I"], [str(find("Jatobá").pk)])
    assert "<details open>" in answer.text


def test_another_courses_class_is_refused_unless_one_coordinates_both(cc, both, find):
    classes = [find("CC-1").pk, find("EE-1").pk]
    assert "not yours" in cc.open("discipline", find("Cálculo")).send(classes=classes).errors["classes"]
    assert "EE-1" not in cc.open("class_choices").text
    assert "EE-1" in both.open("class_choices", query="?q=ee").text
    both.open("discipline", find("Cálculo")).save(classes=classes)
    assert codes(find("Cálculo")) == ["CC-1", "EE-1"]


def test_a_link_to_another_course_survives_saving(cc, both, find):
    cc.open("discipline", find("Física")).save(classes=[find("CC-3").pk])
    assert codes(find("Física")) == ["CC-3", "EE-1"]
    assert "at least one class" in cc.open("discipline", find("Física")).send(classes=[]).errors["classes"]
    both.open("discipline", find("Física")).save(classes=[find("CC-3").pk])
    assert codes(find("Física")) == ["CC-3"]


def test_a_discipline_without_a_class_stays_in_its_course(cc, ee):
    cc.open("add_discipline").save(name="Estágio", periods=2)
    assert "No class" in cc.open("disciplines", query="?q=estagio").text
    assert "Estágio" not in ee.open("disciplines").text


def test_the_list_filters_by_class_and_the_form_starts_with_it(cc, find):
    query = f"?class={find('CC-3').pk}"
    assert list(cc.open("disciplines", query=query).response.context["page"]) == [find("Álgebra")]
    assert cc.open("add_discipline", query=query).values["classes"] == [str(find("CC-3").pk)]


def test_pins_and_previous_lessons_are_added_and_removed(cc, find, problem):
    calculus = find("Cálculo")
    page = cc.open("pins", calculus)
    page.save(day="Tue", period="M2", length=2, room=[find("Lab").pk])
    page.save(day="Fri", period="N1", length=1, kind="previous")
    assert problem().pinned == (Lesson("Cálculo", "Tue", "M2", "Lab"), Lesson("Cálculo", "Tue", "M3", "Lab"))
    assert problem().previous == (Lesson("Cálculo", "Fri", "N1"),)
    assert "Unpin some" in cc.open("discipline", calculus).send(periods=1).errors["periods"]

    pin = f"pin-{calculus.pins.get(period='M2').pk}"
    cc.open("pins", find("Álgebra")).save(remove=pin)
    assert len(problem().pinned) == 2
    page.save(remove=pin)
    assert problem().pinned == (Lesson("Cálculo", "Tue", "M3", "Lab"),)


def test_impossible_pins_are_refused(cc, find):
    find("Cálculo").rooms.add(find("Lab"))
    page = cc.open("pins", find("Cálculo"))
    page.save(day="Mon", period="M1", length=3)
    assert "end of the shift" in page.send(day="Tue", period="M4", length=2).errors["length"]
    assert "already has a lesson" in page.send(day="Mon", period="M3", length=1).errors["period"]
    assert "would pin 5" in page.send(day="Tue", period="M1", length=2).errors["length"]
    assert "room" in page.send(day="Tue", period="M1", length=1, room=[find("Oficina").pk]).errors


def test_a_typed_professor_is_matched_or_offered_as_new_and_never_dropped(cc, find, problem):
    form = cc.open("add_discipline")
    form.save(name="Redes", periods=2, **{"professors-typed": " jatoba "})
    assert problem().disciplines["Redes"].professors == ("Jatobá",)

    asked = form.send(name="Grafos", periods=2, **{"professors-typed": "Ana  Angico"})
    assert "“Ana Angico” was typed but not picked" in asked.errors["professors"]
    assert 'value="new:Ana Angico">' in asked.text and "Grafos" not in problem().disciplines
    asked.save(professors=["new:Ana Angico", find("Jatobá").pk])
    assert sorted(problem().disciplines["Grafos"].professors) == ["Ana Angico", "Jatobá"]
    assert cc.workspace.course.professors.filter(name="Ana Angico").exists()

    assert "rooms" in form.send(name="Ética", periods=2, **{"rooms-typed": "Nowhere"}).errors
    assert "professors" in form.send(name="Ética", periods=2, professors=["new:" + "x" * 201]).errors


def test_a_pinned_meeting_is_removed_whole_and_the_page_stays_for_the_next(cc, find):
    calculus = find("Cálculo")
    for day in ("Mon", "Wed"):
        cc.open("pins", calculus).save(day=day, period="M1", length=2)
    page = cc.open("pins", calculus, "?next=/run/")
    monday, _wednesday = re.findall(r'name="remove" value="(.*?)"', page.text)
    assert page.save(remove=monday).response.url == page.url
    assert list(calculus.pins.values_list("day", flat=True)) == ["Wed", "Wed"]


def test_the_advice_to_move_pins_links_to_the_pins(cc, find):
    cc.open("pins", find("Cálculo")).save(day="Mon", period="M1", length=2)
    cc.open("professor_availability", find("Ipê")).save(availability="u" * 6 + "a" * 24)
    page = cc.visit(cc.workspace.url("scheduler:course")).text
    assert re.search(r'/pins/\?next=[^"]*">Remove or move the pins', page)
