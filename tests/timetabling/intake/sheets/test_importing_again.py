"""A sheet that comes again after it was changed, and taking an import back."""

import io
import random

import pytest
from django.core.management import CommandError, call_command

from scheduler.catalog.models import ClassGroup, Course, Discipline, Pin, Professor, Rule, RuleMember, Term
from scheduler.loading.drafts import create_draft
from scheduler.loading.problem import load_problem
from scheduler.loading.scope import Scope
from scheduler.models import Draft, DraftLesson
from scheduler.publishing.publish import publish_draft, withdraw_version
from scheduler.users.models import User
from tests.support.sheets import TERM, asked, csv, doubts, load, offered, preview
from timetabling.intake.sheets.report import Effect

pytestmark = pytest.mark.django_db

HEADER = "Curso;Semestre;Código;Disciplina;Professor;Horário"
LOGIC, NETWORKS, GRAPHS = (
    "SI;1;INF101;Lógica;Ipê;2M12",
    "SI;1;INF102;Redes;Cedro;3M12",
    "SI;3;INF301;Grafos;Ipê;4M12",
)
FIRST = csv(HEADER, LOGIC, NETWORKS, GRAPHS)
SECTIONS = "Curso;Código;Disciplina;Turma;Professor;Horário"
REMOVE = {"missing": "remove"}


@pytest.fixture
def command(tmp_path):
    def run(content, *options):
        output = io.StringIO()
        (tmp_path / "offer.csv").write_bytes(content or b"")
        file = [tmp_path / "offer.csv"] if content else []
        call_command("import_sheet", *file, "--term", TERM, *options, stdout=output, stderr=output)
        return output.getvalue()

    return run


def effects(previewed):
    entries = previewed.report.entries
    return {entry.name: entry.effect for entry in entries if entry.kind == "discipline"}


def keys():
    return dict(Discipline.objects.values_list("code", "pk"))


def test_the_preview_tells_what_is_new_changed_renamed_and_no_longer_there():
    load(FIRST)
    again = csv(
        HEADER, "SI;1;INF101;Lógica I;Ipê;2M12", "SI;3;INF301;Grafos;Ipê;5M12", "SI;3;INF302;IA;Ipê;6M12"
    )

    assert effects(preview(again)) == {
        "Lógica I": Effect.RENAMED,
        "Grafos": Effect.CHANGED,
        "IA": Effect.CREATED,
        "Redes": Effect.MISSING,
    }
    assert effects(preview(again, answers=REMOVE))["Redes"] == Effect.REMOVED


def test_a_code_outranks_a_name():
    load(FIRST)
    before = keys()

    load(csv(HEADER, "SI;1;INF101;Redes;Ipê;2M12", "SI;1;INF102;Lógica;Cedro;3M12", GRAPHS))

    assert keys() == before
    assert Discipline.objects.get(code="INF101").name == "Redes"


def test_a_sheet_of_other_classes_moves_nothing_and_can_remove_within_its_own():
    load(FIRST)

    load(csv(HEADER, LOGIC, "SI;1;INF301;Grafos;Cedro;6M12"), answers={"missing": "classes"})

    assert [row[:2] for row in offered()] == [("Lógica", "SI-1"), ("Grafos", "SI-3"), ("Grafos", "SI-1")]


def test_a_row_in_doubt_and_another_courses_disciplines_are_not_missing():
    joint = "SI/EC;1;FIS101;Física;Jatobá;5M12"
    load(csv(HEADER, LOGIC, NETWORKS, joint, "EC;1;EC101;Solos;Angico;2M12"))

    again = csv(HEADER, LOGIC, "SI;1;INF102;Redes;Cedro;quando der", joint)
    load(again, answers=REMOVE | {"bad-times": "skip"})
    assert len(offered()) == 4

    load(csv(HEADER, LOGIC, NETWORKS), answers=REMOVE)
    assert ("Física", "EC-1") in [row[:2] for row in offered()]


def test_a_class_that_gained_a_shift_for_its_lessons_is_found_again():
    rows = ["SI;1;Manhã;Lógica;2M12", "SI;1;Manhã;Redes;3T12", "SI;1;Noite;Lógica;2N12"]
    content = csv("Curso;Semestre;Turno;Disciplina;Horário", *rows)
    load(content, accept_likely=True)
    assert ClassGroup.objects.get(code="SI-1 Morning").shifts == ["morning", "afternoon"]

    assert {entry.effect for entry in preview(content).report.entries} == {Effect.UNCHANGED}


def test_the_command_names_what_it_keeps_and_removes_only_when_told(command):
    command(FIRST)

    said = command(csv(HEADER, LOGIC), "--accept")
    assert all(word in said for word in ("Kept: 2 disciplines", "Redes", "Grafos", "--remove-missing"))
    assert len(offered()) == 3

    assert "Removed: 2 disciplines and 1 class" in command(csv(HEADER, LOGIC), "--remove-missing")
    assert [row[0] for row in offered()] == ["Lógica"]
    assert ClassGroup.objects.get().code == "SI-1"


def test_a_draft_is_not_held_to_old_pins_in_silence(command, make_user):
    load(FIRST)
    moved = csv(HEADER, "SI;1;INF101;Lógica;Ipê;6M12", NETWORKS, GRAPHS)

    assert "--answer old-pins=remove" in command(moved, "--times", "draft")
    assert Pin.objects.count() == 6

    imported = load(moved, make_user("si", Course.objects.get()), times="draft")
    assert asked(imported.preview)["old-pins"] == "remove"
    assert not Pin.objects.exists()


def test_codes_and_enrolments_update_those_and_create_nothing():
    rows = ["SI;INF101;Lógica;A;Ipê;2M12", "SI;INF101;Lógica;B;Cedro;3M12", "SI;INF102;Redes;A;Ipê;4M12"]
    load(csv(SECTIONS, *rows), answers={"labels": "sections"})
    before = offered()
    numbers = csv(
        "Código;Turma;Matriculados", "INF101;B;31", "inf102;A;12", "INF101;C;9", "XYZ999;A;5", "INF101;;7"
    )

    assert set(doubts(numbers)) == {"A4", "A5", "A6"}
    load(numbers, skip_flagged=True)

    assert offered() == before
    assert list(Discipline.objects.order_by("pk").values_list("students", flat=True)) == [0, 31, 12]


def test_a_coordinator_changes_only_the_enrolments_of_their_courses(make_user):
    load(csv(HEADER, LOGIC, "EC;1;EC101;Solos;Angico;2M12"))
    user = make_user("si", Course.objects.get(name="SI"))

    load(csv("Código;Alunos", "INF101;30", "EC101;40"), user, skip_flagged=True)

    assert dict(Discipline.objects.values_list("code", "students")) == {"INF101": 30, "EC101": 0}


def test_undoing_brings_back_rules_drafts_and_bells(command):
    command(FIRST, "--times", "draft")
    term = Term.objects.get()
    definition = {"rule": "ends_day", "disciplines": "chosen"}
    rule = Rule.objects.create(term=term, course=Course.objects.get(), name="Last", definition=definition)
    RuleMember.objects.create(rule=rule, discipline=Discipline.objects.get(code="INF102"))

    def state():
        lessons = list(DraftLesson.objects.order_by("pk").values())
        return offered(), keys(), lessons, list(RuleMember.objects.values()), Term.objects.get().schedule_id

    before = state()
    later = csv(HEADER, "SI;1;INF101;Lógica I;Jatobá;seg 07:00-08:30", "SI;5;INF501;IA;Ipê;ter 07:00-08:30")
    command(later, "--remove-missing", "--fit-bells", "--times", "draft")
    assert not Rule.objects.exists()
    assert Term.objects.get().schedule_id != term.schedule_id

    command(None, "--undo")
    assert state() == before
    assert (Draft.objects.count(), Professor.objects.count()) == (1, 2)


def test_imports_are_undone_from_the_latest_back_but_never_over_later_work(command):
    command(FIRST)
    command(csv(HEADER, "SI;1;INF101;Lógica;Jatobá;2M12"))
    logic = Discipline.objects.get(code="INF101")
    pin = Pin.objects.create(discipline=logic, day="Fri", period="M1")

    with pytest.raises(CommandError, match="Nothing was undone"):
        command(None, "--undo")

    pin.delete()
    command(None, "--undo")
    assert logic.professors.get().name == "Ipê"
    command(None, "--undo")
    assert not any(model.objects.exists() for model in (Discipline, ClassGroup, Professor))
    with pytest.raises(CommandError, match="no import to undo"):
        command(None, "--undo")


def test_a_professor_whom_another_term_has_come_to_use_is_not_deleted(command):
    command(FIRST)
    load(csv(HEADER, LOGIC), term="2027/1")

    with pytest.raises(CommandError, match="put to use"):
        command(None, "--undo")


def test_an_import_is_not_undone_while_what_it_created_is_published(command):
    command(FIRST)
    term, user = Term.objects.get(), User.objects.create(username="office")
    scope = Scope(term)
    loaded = load_problem(scope)
    (version,) = publish_draft(user, create_draft(scope, loaded, loaded.problem.pinned, user))

    with pytest.raises(CommandError, match="put to use"):
        command(None, "--undo")

    withdraw_version(user, version)
    command(None, "--undo")
    assert not Professor.objects.exists()


PEOPLE = ["Ipê", "Cedro", "Jatobá", "Angico", "Baobá", "Pequi"]
WORDS = ["Lógica", "Redes", "Grafos", "Ética", "Física", "Química", "Solos", "Álgebra", "Dados", "Óptica"]
TIMES = [f"{day}{shift}" for day in "23456" for shift in ("M12", "M34", "T12", "T34", "N1234")]


@pytest.mark.parametrize("has_sections", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_a_changed_sheet_leaves_the_term_equal_to_it_and_undoing_restores_the_term(
    command, seed, has_sections
):
    rng = random.Random(seed)
    names = [f"{first} de {second}" for first in WORDS for second in WORDS]
    rng.shuffle(names)
    times, codes = rng.sample(TIMES, len(TIMES)), iter(range(101, 999))

    def subject():
        code, name = f"INF{next(codes)}", names.pop()
        homes = rng.sample("ABC", rng.randint(1, 2)) if has_sections else [rng.randint(1, 3)]
        return [
            {"home": home, "code": code, "name": name, "who": rng.choice(PEOPLE), "time": times.pop()}
            for home in homes
        ]

    def write(rows, *options):
        header = f"Curso;{'Turma' if has_sections else 'Semestre'};Código;Disciplina;Professor;Horário"
        lines = [";".join(map(str, ["SI", *row.values()])) for row in rng.sample(rows, len(rows))]
        return command(csv(header, *lines), "--answer", "labels=sections", *options)

    rows = [row for _ in range(6) for row in subject()]
    write(rows)
    for _round in range(2):
        before = offered(), keys()
        times.insert(0, rows.pop(rng.randrange(len(rows)))["time"])
        renamed, name = rng.choice(rows)["code"], names.pop()
        rows = [row | {"name": name} if row["code"] == renamed else row for row in rows] + subject()
        rng.choice(rows)["who"] = rng.choice(PEOPLE)
        rng.choice(rows)["time"] = times.pop()
        if not has_sections:
            rng.choice(rows)["home"] = rng.randint(1, 3)

        write(rows, "--remove-missing")
        command(None, "--undo")
        assert (offered(), keys()) == before
        write(rows, "--remove-missing")

        assert sorted((name.split(" (")[0], *rest) for name, *rest in offered()) == sorted(
            (
                row["name"],
                "" if has_sections else f"SI-{row['home']}",
                len(row["time"]) - 2,
                row["who"],
                row["time"],
            )
            for row in rows
        )
        assert not any(word in write(rows) for word in ("Created", "Changed", "Renamed", "Kept"))
