"""Sections, electives, repeaters and lists of requests, through the catalog's pages and the API."""

import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from playwright.sync_api import expect

from scheduler.catalog.models import Change, Term
from scheduler.catalog.offering.read import read_term
from scheduler.engine.own_rule import Rule
from scheduler.engine.students.summary import summarise
from scheduler.loading.drafts import open_draft
from tests.support.api import Program, entry, errors
from tests.support.catalog import Coordinator, Page
from tests.support.problems import discipline
from tests.support.publishing import Campus, text_of
from tests.support.students import add_request, change
from timetabling.intake.next_term.copying import Part, copy_term

MONDAY = {"Mon": ["M1", "M2", "M3", "M4"]}


@pytest.fixture
def campus(db):
    return Campus(
        discipline("Cálculo", "CC-1", "Ipê", pattern=[2], codes=["MAT1"]),
        discipline("Lógica", "CC-1", "Cedro", pattern=[2]),
        discipline("Redes", "CC-3", "Buriti", pattern=[2]),
        discipline("Dados", "SI-1", "Jatobá", pattern=[2]),
    )


@pytest.fixture
def cc(campus):
    workspace = campus.workspace("CC")
    return Coordinator(workspace.user, workspace.term, workspace.course)


def row(campus, code):
    return campus.term.disciplines.filter(code=code).first() or campus.term.classes.get(code=code)


def stored(term):
    return read_term(term, term.schedule.week())


def requests_of(term):
    return [(one.class_group, one.takes, one.count) for one in stored(term).requests.values()]


def upload(cc, text):
    url = cc.workspace.url("catalog:request_list")
    file = SimpleUploadedFile("list.csv", text.encode())
    return Page(cc.client, url, cc.client.post(url, {"file": file}))


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def generate(page, campus):
    """The new draft, and what it means for the students who are counted."""
    page.goto(campus.url("scheduler:course", "CC"))
    press(page, "Generate odd semesters")
    expect(page.get_by_role("link", name="Open the draft")).to_be_visible(timeout=60_000)
    opened = open_draft(campus.term.drafts.first())
    problem, enrolments = opened.loaded.students.known(opened.timetable.problem, opened.enrolments)
    return opened, summarise(problem, opened.lessons, enrolments)


def test_an_overflowing_section_is_split(campus, open_page, background_worker):
    change(campus.term, **{"CC-1": {"size": 60}})
    page = open_page(campus.workspace("CC").user)
    page.goto(campus.url("catalog:discipline", "CC", row(campus, "Cálculo").pk))
    page.fill("[name=name]", "Unsaved")  # which a new section would lose
    expect(page.locator("#new-section")).to_have_attribute("inert", "")
    page.goto(page.url)
    press(page, "Split into two sections")
    expect(page.get_by_role("heading", name="Cálculo (B)")).to_be_visible()
    expect(page.get_by_label("Places")).to_have_value("30")
    page.get_by_label("Search for a professor").fill("buri")
    page.get_by_role("button", name="Buriti").click()
    press(page, "Save")
    expect(page.get_by_text("Any section", exact=True)).to_have_count(2)
    _opened, summary = generate(page, campus)
    assert (summary.served, summary.enrolled) == (60, {"Cálculo": 30, "Cálculo (B)": 30})


def test_a_class_that_cannot_fit_its_week_is_led_to_electives(db, open_page, background_worker):
    campus = Campus(
        *(discipline(name, "CC-1", name, pattern=[2]) for name in ("Lógica", "Jogos", "Visão")),
        classes=[{"id": "CC-1", "available": MONDAY}],
    )
    page = open_page(campus.workspace("CC").user, phone=True)
    page.goto(campus.url("scheduler:course", "CC"))
    page.get_by_role("link", name="make some of them electives").click()
    for name in ("Jogos", "Visão"):
        page.get_by_role("group", name=name).get_by_label("Elective").check()
    page.get_by_label("Students expected in Jogos").fill("9")
    press(page, "Save")
    expect(page.get_by_text("Saved.")).to_be_visible()
    opened, summary = generate(page, campus)
    times = {
        name: {x.time for x in opened.lessons if x.discipline == name}
        for name in ("Lógica", "Jogos", "Visão")
    }
    assert times["Jogos"] == times["Visão"] and times["Lógica"].isdisjoint(times["Jogos"])
    assert summary.served == 9


def test_repeaters_keep_another_courses_published_subject_open(campus, open_page, background_worker):
    change(campus.term, Redes={"available": campus.problem("CC").week.times[:4]})
    campus.publish("SI", {"Dados": "Mon M1 M2"})
    page = open_page(campus.workspace("CC").user)
    page.goto(campus.url("catalog:classes", "CC"))
    page.get_by_role("link", name="Repeaters and requests").click()
    page.get_by_label("About how many students").fill("12")
    page.get_by_label("Their class").select_option("CC-3")
    page.get_by_label("Search for a discipline").fill("dad")
    page.get_by_role("button", name="Dados").click()
    press(page, "Add")
    expect(page.get_by_text("About 12 students of CC-3 also take Dados.")).to_be_visible()
    opened, summary = generate(page, campus)
    assert {x.period for x in opened.lessons if x.discipline == "Redes"} == {"M3", "M4"}
    assert summary.served == 12


def test_sections_are_added_in_turn_and_leave_another_courses_class_alone(campus, cc):
    change(campus.term, Cálculo={"classes": ["CC-1", "SI-1"], "places": 40})
    repeaters = add_request(campus.term, "CC-3", 3, "Cálculo")
    for _ in range(2):
        cc.client.post(cc.workspace.url("catalog:new_section", row(campus, "Cálculo").pk))
    sections = {code: one for code, one in stored(campus.term).disciplines.items() if one.subject}
    assert {code: (one.classes, one.any_section, one.places) for code, one in sections.items()} == {
        "Cálculo": (["CC-1", "SI-1"], ["CC-1"], 40),
        "Cálculo (B)": (["CC-1"], ["CC-1"], 40),
        "Cálculo (C)": (["CC-1"], ["CC-1"], 40),
    }
    assert campus.problem("CC").demand[repeaters.code].takes == ("Cálculo",)
    cc.open("discipline", row(campus, "Cálculo (B)")).save(attendance="elective")
    assert [one.electives for one in stored(campus.term).disciplines.values() if one.subject] == [
        {"CC-1": None}
    ] * 3


def test_a_lab_belongs_to_a_section_and_never_in_a_circle(campus, cc):
    lecture, lab = row(campus, "Cálculo"), row(campus, "Lógica")
    cc.open("discipline", lab).save(requires=[lecture.pk], attendance="any_section")
    assert "requires" in cc.open("discipline", lecture).send(requires=[lab.pk]).errors
    assert "subject" in cc.open("discipline", lab).send(subject="Cálculo").errors
    cc.open("discipline", lecture).save(code="MAT101")
    assert campus.problem("CC").disciplines["Lógica"].requires == "MAT101"
    assert Change.objects.all()[1].changed_parts() == "how its classes take it, belongs to"
    assert "will then belong to none: Lógica" in text_of(cc.open("remove_discipline", lecture).response)


def test_a_classs_page_saves_only_what_was_changed_on_it(campus, cc):
    page, key = cc.open("class_subjects", row(campus, "CC-1")), row(campus, "Cálculo").pk
    change(campus.term, Lógica={"electives": {"CC-1": 7}})
    typed = {"size": 30, f"takes_{key}": "elective"}
    assert f"expected_{key}" in page.send(**typed, **{f"expected_{key}": 31}).errors
    page.save(**typed, **{f"expected_{key}": 20})
    now = stored(campus.term)
    assert [now.disciplines[code].electives for code in ("Cálculo", "Lógica")] == [{"CC-1": 20}, {"CC-1": 7}]
    assert now.classes["CC-1"].size == 30


def test_repeaters_are_restated_follow_a_new_code_and_are_removed(campus, cc):
    sentence = {"group": row(campus, "CC-3").pk, "takes": [row(campus, "Cálculo").pk]}
    for count in (12, 15):
        cc.open("requests").save(count=count, **sentence)
    own = sentence | {"takes": [row(campus, "Redes").pk]}
    assert "attends Redes already" in cc.open("requests").send(count=1, **own).errors["takes"]
    cc.open("discipline", row(campus, "Cálculo")).save(code="MAT101", name="Cálculo I")
    assert requests_of(campus.term) == [("CC-3", ["MAT101"], 15)]
    assert "About 15 students of CC-3 also take Cálculo I." in text_of(cc.open("requests").response)
    cc.client.post(cc.workspace.url("catalog:remove_repeaters", campus.term.requests.get().pk))
    assert [one.action for one in Change.objects.filter(model="catalog.request")] == [
        "deleted",
        "changed",
        "created",
    ]


PAIRS = [(None, ["Cálculo", "Dados"], 2), (None, ["Redes"], 1)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Student,Subject\nx1,Cálculo\nx2,DADOS\nx2,mat1\nx3,Redes\nx1,Dados\nx1,Dados", PAIRS),
        ("Aluno;Disciplina\nx1;\n;Cálculo\n;Dados\nx2;\n;Dados\n;Cálculo\nx3;\n;Redes", PAIRS),
        (
            "Aluno;Disciplina;Situação da matrícula\nx1;Cálculo;Ativa\nx1;Dados;Ativa\n"
            "x2;Cálculo;Ativa\nx2;Dados;Ativa\nx3;Redes;Ativa",
            PAIRS,
        ),
        (
            "Subject;Course name;Teacher's e-mail;Name\nCálculo;CC;t;x1\nDados;CC;t;x1\n"
            "Cálculo;CC;t;x2\nDados;CC;t;x2\nRedes;CC;t;x3",
            PAIRS,
        ),
        ("Aluno;Disciplina 1;Disciplina 2\nx1;Cálculo;Dados\nx2;Dados;Cálculo\nx3;;Redes", PAIRS),
        ("x1;Cálculo;Dados\nx2;Dados;Cálculo\nx3;Redes", PAIRS),
        ("Aluno;Código;Disciplina\nx1;MAT1;Cálculo\nx1;;Dados\nx2;MAT1;Cálculo\nx2;;Dados\nx3;;Redes", PAIRS),
        ("x1;Cálculo\nx1;Dados\nx2;Cálculo\nx2;Dados\nx3;Redes", PAIRS),
        ('E-mail,Quais?\nx1,"Cálculo, Dados"\nx2,"Dados; MAT1 - Cálculo 1"\nx3,Redes', PAIRS),
        (
            "Pedidos 2027\n\nNome do aluno;Matrícula;Disciplina;Turma\nXis;x1;Cálculo;A\n;;Dados;A\n"
            "Xis;x2;Cálculo;B\nNome do aluno;Matrícula;Disciplina;Turma\n;;Dados;A\nZê;x3;Redes;A",
            PAIRS,
        ),
        (
            "Aluno,Turma,Disciplina\nx1,CC-3,Redes\nx1,CC-3,Cálculo\nx2,,Redes",
            [("CC-3", ["Cálculo"], 1), PAIRS[1]],
        ),
    ],
)
def test_a_list_is_counted(campus, cc, text, expected):
    for _ in range(2):
        page = upload(cc, text)
        assert requests_of(campus.term) == expected, text_of(page.response)


def test_nothing_that_identifies_a_student_is_kept(campus, cc, caplog):
    caplog.set_level("DEBUG", "scheduler")
    page = upload(cc, "Aluno,Disciplina\nZelkova,Cálculo\nZelkova,Redes\n998877665,Redes\nRedes,Zelkova")
    assert "Zelkova (1): not offered in this term" in text_of(page.response)
    assert (
        Program(cc.workspace)
        .put("requests", {"requests": [{"student": "Zelkova", "subject": "Redes"}]})
        .json()
    )
    call_command("dumpdata", stdout=(everything := io.StringIO()))
    kept = everything.getvalue() + caplog.text + str(cc.client.cookies) + json.dumps(dict(cc.client.session))
    assert "catalog.request" in kept and "zelkova" not in kept.lower() and "998877665" not in kept


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Aluno,Disciplina\nx1,Latim\nx2,Grego\nx3,Redes", "No column names this term's subjects"),
        (
            "Aluno;Quer;Já cursou\nx1;Redes;Dados\nx2;Dados;Cálculo",
            "Columns B and C name different subjects.",
        ),
        (
            "Disciplina;Aluno\nRedes;x1\n;x2\n;x3\nDados;x4\n;x5",
            "Most students have no subject, as in row 3.",
        ),
        ("Nome,RA,Disciplina\nXis,1,Redes\nZê,,Dados", "Row 3 has a subject, and no student in column B."),
        ("Aluno,Disciplina\nx,Redes\n#N/A,Redes", "Row 3 has a subject, and no student in column A."),
        ("A,B,C\nx1,y,Redes", "Which column tells the students apart?"),
        ("Aluno,Disciplina\n,Redes", "Row 2 has a subject, and no student in column A."),
        (
            "Aluno,Turma,Disciplina\nx,CC-1,Redes\nx,CC-3,Dados",
            "One student is in two classes, CC-1 and CC-3.",
        ),
        (
            "Aluno,Turma,Disciplina\nx,CC-1,Redes\ny,CC-1,Redes\nz,CC-9,Redes",
            "Row 4 has no class of this course",
        ),
    ],
)
def test_a_bad_list_is_explained_and_the_old_one_stays(campus, cc, text, cause):
    add_request(campus.term, "CC-3", 2, "Cálculo", is_listed=True)
    assert cause in text_of(upload(cc, text).response)
    assert requests_of(campus.term) == [("CC-3", ["Cálculo"], 2)]


def test_namesakes_in_a_list_become_sections_of_one_subject(campus, cc):
    change(campus.term, Redes={"name": "Cálculo"})
    assert "are now sections of one subject" in text_of(upload(cc, "Aluno,Disciplina\nx,Cálculo").response)
    assert campus.problem("CC").sections["Cálculo"] == ("Cálculo", "Redes")


def test_a_new_section_inherits_the_rules_about_each_discipline_and_names_the_rest(campus, cc):
    change(campus.term, Lógica={"requires": "Cálculo"})
    both, early = ("Cálculo", "Redes"), frozenset(cc.workspace.week.times[:4])
    campus.add_rule(Rule("Standard", "one_of", disciplines=both, options=(early,)))
    campus.add_rule(Rule("Each", "days_apart", disciplines=both, each=True, min=1), "CC")
    campus.add_rule(Rule("In order", "order", disciplines=both), "CC")

    page = cc.client.post(cc.workspace.url("catalog:new_section", row(campus, "Cálculo").pk), follow=True)

    rules = campus.problem("CC").rules
    naming = [name for name, rule in rules.items() if "Cálculo (B)" in rule.disciplines]
    assert naming == ["Standard", "Each", "Cálculo (B) at a time when CC-1 is free"]
    assert "do not apply to the new section: “In order”." in text_of(page)
    assert "whoever takes Lógica must take Cálculo." in text_of(page)


def test_the_api_takes_sections_and_a_list(campus, cc):
    program = Program(cc.workspace)

    def sections(document):
        entry(document, "CC-1")["size"] = 30
        entry(document, "Cálculo").update(subject="Calculus", places=20, any_section=["CC-1"])
        entry(document, "Lógica").update(requires="Cálculo", electives={"CC-1": None})

    written = program.change("offering", sections).json()
    assert entry(written, "Lógica")["electives"] == {"CC-1": None}
    assert program.change("offering", lambda document: None).json() == written
    stray = program.change(
        "offering", lambda document: entry(document, "Redes").update(electives={"CC-1": 1})
    )
    assert errors(stray) == (422, {"disciplines[2].electives": "'CC-1' is not one of its classes."})

    lines = [{"student": who, "subject": "MAT1", "class": "CC-3"} for who in "ab"]
    counted = {"listed": [{"count": 2, "takes": ["Calculus"], "class": "CC-3"}], "repeaters": []}
    assert program.put("requests", {"requests": lines}).json() == counted | {"united": []}
    wrong = program.put("requests", {"requests": [{"student": "a", "subject": "Latim", "class": "SI-1"}]})
    assert list(errors(wrong)[1]) == ["requests[0].subject", "requests[0].class"]
    assert program.get("requests") == counted


def test_the_api_says_which_disciplines_a_list_united(campus, cc):
    campus.term.disciplines.filter(code="Redes").update(name="Lógica")
    program, sent = Program(cc.workspace), {"requests": [{"student": "a", "subject": "Lógica"}]}

    assert [program.put("requests", sent).json()["united"] for _ in range(2)] == [["Lógica"], []]


def test_all_of_it_is_copied_to_the_next_term_once(campus, cc):
    change(
        campus.term,
        Cálculo={"subject": "Calculus", "places": 20, "any_section": ["CC-1"]},
        Lógica={"requires": "Cálculo", "electives": {"CC-1": 5}},
        **{"CC-1": {"size": 30}},
    )
    add_request(campus.term, "CC-3", 4, "Calculus", "Dados")
    term = Term.objects.create(name="Next", schedule=campus.term.schedule)
    for name in ("CC", "SI", "CC"):
        copy_term(cc.workspace.user, campus.term, term, campus.workspace(name).course, list(Part))
    old, new = stored(campus.term), stored(term)
    assert (new.classes, new.disciplines, new.requests) == (old.classes, old.disciplines, old.requests)


def test_correcting_a_mistake_does_not_undo_a_colleagues_change_to_another_subject(cc, campus):
    field = f"takes_{row(campus, 'Lógica').pk}"
    page = cc.open("class_subjects", row(campus, "CC-1"))
    cc.open("class_subjects", row(campus, "CC-1")).save(**{field: "elective"})
    page.send(size=-1).save(size=30)
    assert cc.open("class_subjects", row(campus, "CC-1")).values[field] == ["elective"]
