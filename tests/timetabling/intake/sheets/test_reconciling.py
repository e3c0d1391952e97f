"""The result is set against the sheet: its rows, its sections, its rooms and its codes."""

import json
import random

import pytest
from django.core.management import call_command

from scheduler.catalog.models import Discipline, Term
from scheduler.loading.students.facts import read_facts
from tests.support.sheets import NAMES, PEOPLE, TERM, asked, csv, load, names, notices, preview, read

pytestmark = pytest.mark.django_db

DAYS = ["Seg", "Ter", "Qua", "Qui", "Sex"]
STAFF = [" ".join(person) for person in PEOPLE]
HEADINGS = "Código;Disciplina;Professor;Horário;Sala"
SUBJECTS = [f"{name} {level}" for level in ("Básica", "Avançada") for name in NAMES]
ROWS = [
    f"ART{101 + at};{name};{STAFF[at % 5]};{2 + at % 5}M{1 + at // 5};Oak {201 + at % 3}"
    for at, name in enumerate(SUBJECTS)
]


def rooms_of(previewed):
    return sorted(room.name for room in previewed.offering.rooms.new.values())


def test_an_ordinary_list_raises_no_question():
    assert read(HEADINGS, ROWS).report.open_questions == []


def test_a_lesson_with_no_discipline_is_not_dropped_in_silence():
    previewed = read(HEADINGS, [";;Ana Roxo;6M5;Oak 201", *ROWS])

    assert asked(previewed)["lost-rows"] == "?skip"
    assert previewed.report.open_questions[0].example.row == 2


@pytest.mark.parametrize(("answer", "count"), [("keep", 13), ("skip", 12)])
def test_a_row_that_lacks_what_the_others_have_is_asked_about(answer, count):
    rows = [*ROWS[:5], ";Afastamento;Ana Roxo;;", *ROWS[5:]]

    assert asked(read(HEADINGS, rows))["only-name"] == "?keep"
    assert len(names(read(HEADINGS, rows, only_name=answer))) == count


@pytest.mark.parametrize(
    "notes",
    [
        [";Total da área;Ana Roxo;;"],
        ["", ";Elaborado por:;Aprovado por:;;", ";Coordenação;Direção;;"],
        ["", ";Revisado: Comissão;Aprovado: Conselho;;"],
    ],
)
def test_totals_and_signatures_are_no_disciplines(notes):
    previewed = read(HEADINGS, [*ROWS, *notes])

    assert names(previewed) == SUBJECTS and not previewed.report.open_questions


def test_a_second_table_is_not_read_under_the_first_headings():
    rows = [*ROWS, "", ";Docente;Disciplinas;;Créditos", ";Ana Roxo;3;;12", ";Ivo Cedro;2;;8"]

    assert [(one.topic.key, one.taken) for one in read(HEADINGS, rows).report.open_questions] == [
        ("later-table", "skip")
    ]
    assert names(read(HEADINGS, rows, later_table="skip")) == SUBJECTS


@pytest.mark.parametrize("name", ["Oak Hall 201", "oak room 0201", "201"])
def test_a_room_in_two_spellings_is_asked_about(name):
    rows = [*ROWS, *(f"LAW{110 + at};Lei {at};Ana Roxo;2T{1 + at % 6};Elm {at}" for at in range(1, 13))]
    rows += [f"ART200;Desenho;Eva Murta;7M1;{name}"]
    questions = read(HEADINGS, rows).report.ungrouped_questions()

    assert [one.taken for one in questions if one.topic.key == "room-spellings"] == ["same"]
    assert name not in rooms_of(read(HEADINGS, rows, room_spellings="same"))
    assert name in rooms_of(read(HEADINGS, rows, room_spellings="apart"))


@pytest.mark.parametrize(
    "rooms",
    [("S 224", "SS 224"), ("1.1", "-1.1"), ("Oak 201", "Oak 201A"), ("Lab 12", "12"), ("North 5", "South 5")],
)
def test_rooms_that_only_look_alike_stay_apart(rooms):
    rows = [f"ART{at}01;{NAMES[at]};Ana Roxo;{2 + at}M1;{room}" for at, room in enumerate(rooms)]
    previewed = read(HEADINGS, rows)

    assert rooms_of(previewed) == sorted(rooms) and not previewed.report.open_questions


def test_two_names_that_are_in_use_at_once_are_two_rooms():
    rows = ["ART101;Desenho;Ana Roxo;2M1;Oak 201", "ART102;Pintura;Ivo Cedro;2M1;Oak Hall 201"]

    assert rooms_of(read(HEADINGS, rows)) == ["Oak 201", "Oak Hall 201"]


@pytest.mark.parametrize("name", ["Not Allocated", "PENDIENTE", "General Assignment Room", "Main Campus"])
def test_a_placeholder_becomes_a_room_only_on_request(name):
    rows = [*ROWS, f"ART200;Desenho;Eva Murta;7M1;{name}"]

    assert asked(read(HEADINGS, rows))["pending-rooms"] == "?none"
    assert name not in rooms_of(read(HEADINGS, rows))
    assert name in rooms_of(read(HEADINGS, rows, pending_rooms="keep"))


def test_the_discipline_is_the_column_that_follows_the_codes():
    rows = [
        f"{120001 + at};{name};{STAFF[at % 5]};{day}M{1 + at // 5};{'Teoria da Arte ' + 'I' * (at % 4)}"
        for at, name in enumerate(SUBJECTS)
        for day in (2, 4, 6)
    ]

    assert names(read("Codigo;Curso;Docente;Horario;Antecedente", rows)) == SUBJECTS


@pytest.mark.parametrize("seed", range(4))
def test_an_unused_column_that_divides_overfull_disciplines_is_found(seed):
    rng = random.Random(seed)
    slots = [(day, hours) for day in DAYS for hours in ("07:40-09:20", "09:35-11:15", "13:10-14:50")]
    term = {
        (name, f"010{section}"): chosen[2 * section : 2 * section + 2]
        for name in NAMES
        for chosen in [rng.sample(slots, 10)]
        for section in range(5)
    }
    rows = [
        f"{name};F;{label};{day};{hours};Oak {NAMES.index(name)}"
        for (name, label), own in term.items()
        for day, hours in own
    ]
    headings = "Disciplina;Turma;Xyz;Dia;Horário;Sala"

    assert asked(read(headings, rows))["column-section-times"] == "?C"
    assert sorted(names(read(headings, rows))) == sorted(f"{name} (F {label})" for name, label in term)
    assert names(read(headings, rows, column_section_times="together")) == NAMES
    assert len(names(read(headings, rows, column_section_times="C", section_times="together"))) == len(term)


def test_headings_that_are_not_recognised_are_not_trusted():
    rows = [f"{name};{STAFF[at % 5]};{2 + at % 5}M12;x{at}" for at, name in enumerate(SUBJECTS)]

    assert "layout" in {one.topic.key for one in read("Aaa;Bbb;Ccc;Ddd", rows).report.ungrouped_questions()}


def test_ticks_under_professors_name_them():
    rows = ["Desenho;4;1;0;0;0;0", "Pintura;4;0;0;x;2;0", "Gravura;2;;;;;"]
    previewed = read(";".join(["Disciplina", "Créditos", *(f"Prof. {name}" for name in STAFF)]), rows)

    staffs = [match.after.professors for match in previewed.offering.matches]
    assert staffs == [["Ana Roxo"], ["Lia Braúna", "Rui Angico"], []]
    assert "columns C to G" in notices(previewed)


@pytest.mark.parametrize(
    ("headings", "classes"), [("1A;1B;1C;1D", ["SI-1A", "SI-1C"]), ("Week 1;Week 2;Week 3;Week 4", [])]
)
def test_ticks_name_classes_only_under_classes(headings, classes):
    previewed = read(f"Disciplina;Créditos;{headings}", ["Desenho;4;1;;1;", "Pintura;4;;1;;1"])

    assert previewed.offering.matches[0].after.classes == classes


PARTS = [
    "Curso;Semestre;Turma;Código;Disciplina;Professor;Horário",
    "SI;1;A;FIS101;Física;Ana Roxo;24M12",
    "SI;1;A;FIS101;Física;Ivo Cedro;6M12",
    "SI;1;B;FIS101;Física;Lia Braúna;35M12",
    "SI;1;B;FIS101;Física;Rui Angico;6M34",
]


def test_a_student_takes_all_the_parts_of_one_section(tmp_path):
    load(csv(*PARTS), answers={"labels": "sections"})
    term = Term.objects.get(name=TERM)
    term.classes.update(size=30)
    Discipline.objects.update(places=15)

    call_command("generate", "--term", TERM, "--seconds", "2", "--output", str(tmp_path / "result.json"))

    enrolments = json.loads((tmp_path / "result.json").read_text())["enrolments"]
    assert sorted((one["count"], sorted(one["disciplines"])) for one in enrolments) == [
        (15, ["FIS101 (A, Ana Roxo)", "FIS101 (A, Ivo Cedro)"]),
        (15, ["FIS101 (B, Lia Braúna)", "FIS101 (B, Rui Angico)"]),
    ]
    assert not preview(csv(*PARTS), answers={"labels": "sections"}).differences


def test_a_part_that_only_some_sections_have_is_not_for_the_whole_class():
    load(csv(*PARTS[:-1]), answers={"labels": "sections"})
    term = Term.objects.get(name=TERM)

    sections = read_facts(term, term.schedule.week()).sections
    part = sections["FIS101 (A, Ivo Cedro)"]
    assert (part.requires, part.any_section, list(part.electives)) == ("FIS101 (A, Ana Roxo)", [], ["SI-1"])
    assert sections["FIS101 (B)"].subject == sections[part.requires].subject != part.subject
