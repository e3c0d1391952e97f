from dataclasses import replace

import pytest

from scheduler.catalog.models import Change
from scheduler.engine.problem import ClassGroup, Professor, Room
from tests.support.typed_tables import TypedTable
from timetabling.web.catalog.typed.saving import MOST_ROWS

TABS = ("classes", "disciplines", "professors", "rooms")


def save(who, tab, name=None, /, **typed):
    table = TypedTable(who, tab)
    return table.send(table.row(name, **typed))[0]


def test_every_column_reaches_the_problem(cc, find, problem):
    assert save(cc, "classes", semester="2", label="A", shifts="m, NIGHT")["texts"]["code"] == "CC-2A"
    save(cc, "professors", name="Buriti", email="b@example.org", workload="8", max_days="2")
    save(cc, "rooms", name="Sala 1", capacity="40", building="Norte")
    typed = {"classes": "2º a / cc-3", "periods": "3", "professors": "buriti", "pattern": "2 1"}
    row = save(cc, "disciplines", name="Redes", students="35", rooms="SALA 1", **typed)
    assert list(row["texts"].values()) == ["Redes", "CC-2A, CC-3", "3", "Buriti", "2+1", "35", "Sala 1"]
    now = problem()
    assert now.classes["CC-2A"] == ClassGroup("CC-2A", "CC", 2, ("morning", "night"))
    assert now.professors["Buriti"] == Professor("Buriti", 8, max_days=2)
    assert now.rooms["Sala 1"] == Room("Sala 1", 40, building="Norte")
    assert (now.disciplines["Redes"].pattern, find("Buriti").email) == ((2, 1), "b@example.org")


def test_a_changed_cell_leaves_the_rest_alone_and_is_in_the_history(cc, find, problem):
    limited = {"availability": "a" * 12 + "u" * 18}
    cc.open("discipline", find("Física")).save(min_days=2, codes="F1, F2", in_weeks="odd", **limited)
    cc.open("professor", find("Ipê")).save(external="on", phone="1", subjects=["Cálculo"])
    cc.open("room", find("Lab")).save(**limited)
    before = problem()
    save(cc, "disciplines", "Física", periods="3")
    save(cc, "professors", "Ipê", workload="9")
    save(cc, "rooms", "Lab", capacity="21")
    save(cc, "rooms", "Lab")
    now = problem()
    assert now.disciplines["Física"] == replace(before.disciplines["Física"], periods=3)
    assert now.professors["Ipê"] == replace(before.professors["Ipê"], workload=9)
    assert now.rooms["Lab"] == replace(before.rooms["Lab"], capacity=21)
    assert (find("Ipê").phone, find("Ipê").qualifications.count()) == ("1", 1)
    assert [(row.subject, row.course.name, row.changed_parts()) for row in Change.objects.all()[:2]] == [
        ("Lab", "CC", "seats"),
        ("Ipê", "CC", "workload"),
    ]
    assert Change.objects.filter(subject="Física", parts=["Weekly periods"]).count() == 2  # and in EE's


def test_typed_professors_are_matched_or_made_once(cc, find, problem):
    find("CC").professors.create(name="Silva, Aroeira")
    table = TypedTable(cc, "disciplines")
    typed = [" JATOBA,ipe", "Ana  Angico", "ana angico / silva, aroeira", "Costa, Buriti;"]
    rows = table.send(
        *(table.row(name=f"D{n}", periods="1", professors=text) for n, text in enumerate(typed))
    )
    assert [(row["texts"]["professors"], row["messages"]) for row in rows] == [
        ("Ipê, Jatobá", {}),
        ("Ana Angico", {"professors": "New: Ana Angico"}),
        ("Ana Angico; Silva, Aroeira", {}),
        ("Costa, Buriti", {"professors": "New: Costa, Buriti"}),
    ]
    assert list(find("Ana Angico").courses.all()) == [find("CC")]
    assert Change.objects.filter(subject="Ana Angico", action="created").count() == 1

    find("CC").professors.create(name="Ipe")
    assert (
        "could be any of these" in save(cc, "disciplines", "D0", professors="IPE")["messages"]["professors"]
    )
    assert save(cc, "disciplines", "D0", professors="Ipe")["texts"]["professors"] == "Ipe"


def test_cells_are_read_as_spreadsheets_show_them(cc, find):
    for column, typed, stored in [
        ("periods", "4,0", "4"),
        ("students", "1.200", "1200"),
        ("professors", "Profª. Ipê e Dr. Cedro", "Cedro, Ipê"),
        ("professors", "A definir", ""),
        ("professors", "Prof. a contratar / Ipê / ?", "Ipê"),
        ("professors", "n/a", ""),
        ("professors", "Angico e Silva", "Angico e Silva"),
    ]:
        row = save(cc, "disciplines", "Cálculo", **{column: typed})
        assert row["was"][column] == stored, typed
    assert find("CC").professors.count() == 2
    row = save(cc, "classes", semester="2º", shifts="Noturno / manhã")
    assert (row["was"]["semester"], row["was"]["shifts"]) == ("2", "Morning, Night")
    assert save(cc, "disciplines", "Cálculo", periods="4,5", professors="#N/D")["messages"] == {
        "periods": "Enter a whole number.",
        "professors": "The cell holds a formula's error, “#N/D”.",
    }


def test_a_mistake_is_named_on_its_cell_and_holds_back_only_its_row(cc, find):
    table = TypedTable(cc, "disciplines")
    typed = [
        table.row(name="Redes", classes="CC-9", periods="two", professors="Angico", rooms="Nowhere"),
        table.row(name="Grafos", classes="1", periods="2"),
        table.row(name="grafos", classes="CC-1", periods="2"),
        table.row("Cálculo", pattern="2+1"),
        table.row("Física", classes="CC-1"),
        table.row("Álgebra", classes="CC-3, EE-1"),
    ]
    rows = table.send(*typed)
    assert [row["messages"] for row in rows] == [
        {
            "classes": "You have no class called “CC-9”. This course has: CC-1, CC-3.",
            "periods": "Enter a whole number.",
            "rooms": "Nothing is called “Nowhere”. If it is new, add it under its own tab.",
        },
        {},
        {"name": "Class CC-1 already has a discipline called Grafos."},
        {"pattern": "The pattern adds up to 3, but the weekly periods are 4."},
        {"classes": "You cannot remove EE-1, because you do not coordinate its course."},
        {"classes": "You have no class called “EE-1”. This course has: CC-1, CC-3."},
    ]
    assert all(
        row["texts"] == sent["texts"] for row, sent in zip(rows, typed, strict=True) if row["messages"]
    )
    assert find("Grafos") and not find("Redes") and not find("Angico")
    assert "The shifts are: Morning, Night" in save(cc, "classes", "CC-1", shifts="x")["messages"]["shifts"]


def test_two_people_never_overwrite_each_other_silently(cc, colleague, find):
    table = TypedTable(cc, "disciplines")
    colleague.open("discipline", find("Cálculo")).save(periods=6, students=30, min_days=2)
    colleague.open("discipline", find("Física")).save(periods=3)
    colleague.open("remove_discipline", find("Álgebra")).save()
    rows = table.send(
        table.row("Cálculo", periods="5"),
        table.row("Física", name="Ótica"),
        table.row("Álgebra", periods="1"),
    )
    assert "Someone else saved “6” here" in rows[0]["messages"]["periods"]
    assert "Someone removed this" in rows[2]["messages"]["name"]
    assert (find("Cálculo").periods, find("Ótica").periods, find("Álgebra")) == (6, 3, None)

    assert [row["messages"] for row in table.send(rows[0], rows[2])] == [{}, {}]
    calculus = find("Cálculo")
    assert (calculus.periods, calculus.students, calculus.min_days, find("Álgebra").periods) == (5, 30, 2, 1)


def test_a_full_form_notices_what_was_typed_meanwhile(cc, colleague, find):
    form = colleague.open("room", find("Lab"))
    save(cc, "rooms", "Lab", capacity="21")
    assert "they saved “21”" in form.send(capacity=22).errors["__all__"]


def test_a_class_and_its_group_are_changed_together(cc, find):
    cc.open("class", find("CC-3")).save(new_groups="A")
    table = TypedTable(cc, "classes")
    table.send(table.row("CC-3", semester="5"), table.row("CC-3 A", shifts="night"))
    assert (find("CC-3 A").semester, find("CC-3 A").shifts) == (5, ["night"])


def test_another_courses_rows_are_neither_changed_nor_disclosed(cc, find, problem):
    before = problem()
    for tab, name in [("professors", "Cedro"), ("rooms", "Oficina")]:
        row = save(cc, tab, name, name="Mine")
        assert "belongs to another course" in row["messages"]["name"]
        assert "example.org" not in str(row)
    for tab, name in [("classes", "EE-1"), ("disciplines", "Circuitos"), ("professors", "Jatobá")]:
        table = TypedTable(cc, tab)
        (row,) = table.send(table.blank | {"key": find(name).pk})
        assert row["messages"] and name not in str(row)
    assert problem() == before


@pytest.mark.parametrize("junk", ["\0", "²" * 300, "x," * 3000])
def test_junk_is_refused_on_its_cells_and_comes_back(cc, problem, junk):
    before = problem()
    for tab in TABS:
        table = TypedTable(cc, tab)
        (row,) = table.send(table.row(**dict.fromkeys(table.blank["texts"], junk)))
        assert row["messages"] and set(row["texts"].values()) == {junk}, tab
    assert problem() == before


def test_a_request_that_no_page_sends_is_refused(cc):
    table = TypedTable(cc, "rooms")
    assert table.post(*[table.row(name="Sala", capacity="1")] * (MOST_ROWS + 1)).status_code == 400
    assert table.post(table.blank | {"key": "9" * 30}).status_code == 400
    assert cc.client.post(table.page.url, {"key": "", "name": ["A", "B"]}).status_code == 400


def test_a_longer_or_shorter_name_makes_a_second_professor_only_on_purpose(cc, find):
    find("CC").professors.create(name="Aroeira B. Salsa")
    for typed in ("Salsa", "aroeira salsa", "Prof. Aroeira B. Salsa Brava"):
        row = save(cc, "disciplines", "Cálculo", professors=typed)
        assert "is much like Aroeira B. Salsa." in row["messages"]["professors"]
    assert not find("Salsa")
    assert save(cc, "disciplines", "Cálculo", professors="+Salsa, Ipê")["was"]["professors"] == "Ipê, Salsa"


def test_a_class_goes_by_any_part_of_its_name_that_no_other_has(cc):
    assert save(cc, "classes", semester="6th", label="Juniors")["was"]["code"] == "CC-6 Juniors"
    for typed in ("6", "juniors", "CC-6", "cc6 juniors"):
        assert save(cc, "disciplines", "Cálculo", classes=typed)["was"]["classes"] == "CC-6 Juniors"
    save(cc, "classes", semester="6", label="Night")
    row = save(cc, "disciplines", "Cálculo", classes="6")
    assert "any of these: CC-6 Juniors, CC-6 Night." in row["messages"]["classes"]


def test_a_joint_discipline_shows_the_courses_own_class_first(cc, find):
    other = find("EE-1")
    other.code = "AA-1"
    other.save()
    assert TypedTable(cc, "disciplines").row("Física")["texts"]["classes"] == "CC-1, AA-1"


def test_a_professors_row_is_read_as_it_is_copied_from_elsewhere(cc):
    row = save(cc, "professors", "Ipê", email="Roxo, Ipê <roxo@example.org>;", workload="12h")
    assert (row["was"]["email"], row["was"]["workload"]) == ("roxo@example.org", "12")


def test_a_column_that_the_page_has_is_saved_after_its_last_value_was_emptied(cc, find):
    cc.open("class", find("CC-1")).save(size=30)
    table = TypedTable(cc, "classes")
    table.send(table.row("CC-1", size=""))
    assert table.send(table.row("CC-3", size="25"))[0]["texts"]["size"] == "25"
    assert find("CC-3").size == 25


def test_an_answer_has_only_the_columns_of_the_page_that_asked(cc, find):
    table = TypedTable(cc, "classes")
    cc.open("class", find("CC-1")).save(size=30)
    assert table.send(table.row("CC-3", label="B"))[0]["texts"].keys() == table.blank["texts"].keys()


def test_a_cell_whose_column_has_gone_is_refused_with_the_cause(cc, term):
    table = TypedTable(cc, "disciplines")
    term.rooms.all().delete()
    assert "no longer has" in table.send(table.row("Cálculo", rooms="Lab"))[0]["messages"]["rooms"]


def test_a_typed_row_gets_the_warnings_of_the_full_form(cc):
    save(cc, "rooms", "Lab", features="piano")
    save(cc, "disciplines", "Cálculo", room_features="piano")
    assert "No room has piano any more" in save(cc, "rooms", "Lab", features="")["messages"]["features"]
