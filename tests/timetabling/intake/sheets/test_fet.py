import json
from io import StringIO

from axe_playwright_python.sync_playwright import Axe
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse
from playwright.sync_api import expect

from scheduler.catalog.models import Course, Pin, Term
from scheduler.formats.fet.contents import Contents
from scheduler.formats.fet.reading import read_contents
from scheduler.formats.files import read_problem
from scheduler.formats.problem_json import problem_from_json
from tests.support.fet_files import activity, constraint, fet_file, lock, min_days, tag

ACTIVITIES = [activity(1, group=1), activity(2, group=1), activity(3, "Elm", [], subject="Art")]
CONSTRAINTS = [
    min_days([1, 2], 95),
    constraint("TeachersMaxGapsPerWeek", Max_Gaps=0),
    *(lock(1, "Mo", "1", Permanently_Locked=True), lock(2, "Tu", "2"), lock(3, "We", "3")),
]
SCHOOL = fet_file(ACTIVITIES, CONSTRAINTS)


def send(client, address, text=SCHOOL, **fields):
    return client.post(address, {"file": SimpleUploadedFile("school.fet", text.encode()), **fields})


def test_a_fet_file_is_imported_knowingly_and_exported_again(open_page, make_user, tmp_path):
    beyond = constraint("ActivitiesOverlapCompletelyOrDoNotOverlap", Activity_Id=[1, 3])
    first = constraint("ActivityBeginsTeachersDay", Activity_Id=3)
    (tmp_path / "school.fet").write_text(fet_file(ACTIVITIES, [*CONSTRAINTS, beyond, first]))
    page = open_page(make_user("admin", admin=True), phone=True)
    page.goto("/spreadsheets/")
    page.get_by_label("Term").fill("2026/2")
    page.locator("[type=file]").set_input_files(tmp_path / "school.fet")
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_text("Activities overlap completely or do not overlap (1)")).to_be_visible()
    expect(page.get_by_text("are not allowed: Activity begins teachers day (1)")).to_be_visible()
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_text("Tick this to import the file without them.")).to_be_visible()
    assert not Term.objects.exists()
    assert not Axe().run(page, options={"preload": False}).violations_count
    assert page.evaluate("document.documentElement.scrollWidth") <= 390

    page.get_by_label("Go on without these constraints").check()
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_text("Its timetable is this draft.")).to_be_visible()
    term, course = Term.objects.get(), Course.objects.get(name="Grove School")
    assert (term.drafts.get().lessons.count(), Pin.objects.count(), term.rules.count()) == (3, 1, 3)
    assert set(term.disciplines.values_list("name", "course")) == {("Math", course.pk), ("Art", course.pk)}

    page.goto(reverse("sheets:upload", args=[term.pk, course.pk]))
    page.get_by_role("link", name="Export to FET").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the FET file").click()
    assert len(Contents(download.value.path().read_text("utf-8")).activities) == 3


def test_it_never_replaces_a_term_in_use(client, paper):
    client.force_login(paper.user)
    preview = send(client, paper.url("sheets:upload")).url
    assert "is already in use" in client.post(preview, {"term": paper.term.name}).text
    assert "Ask an admin to create it" in client.post(preview, {"term": "2027/1"}).text
    empty = Term.objects.create(name="2027/1", schedule=paper.term.schedule)
    client.post(preview, {"term": "2027/1"})
    assert set(empty.classes.values_list("course", flat=True)) == {paper.course.pk}
    assert (paper.term.disciplines.count(), paper.term.schedule.week()) == (25, paper.week)


def test_one_coordinator_among_several_must_ask_an_admin(client, paper):
    Course.objects.create(name="Another")
    empty = Term.objects.create(name="2027/1", schedule=paper.term.schedule)
    client.force_login(paper.user)
    preview = send(client, paper.url("sheets:upload")).url
    assert "ask an admin to load it" in client.post(preview, {"term": "2027/1"}).text
    assert not empty.classes.exists()


def test_a_damaged_file_is_refused_on_the_upload_page(client, paper):
    client.force_login(paper.user)
    assert "the XML is damaged" in send(client, paper.url("sheets:upload"), SCHOOL[:500]).text


def test_the_commands_take_and_give_a_fet_file(db, tmp_path):
    (tmp_path / "school.fet").write_text(SCHOOL)
    call_command("import_problem", tmp_path / "school.fet", term="2026/2", stdout=StringIO())
    as_json, as_fet = StringIO(), StringIO()
    call_command("export_problem", term="2026/2", stdout=as_json)
    call_command("export_problem", term="2026/2", fet=True, stdout=as_fet, stderr=StringIO())
    assert problem_from_json(json.loads(as_json.getvalue())) == read_problem(tmp_path / "school.fet")
    assert len(read_contents(Contents(as_fet.getvalue())).problem.pinned) == 3
    assert Term.objects.get().drafts.get().lessons.count() == 3


def test_virtual_rooms_become_the_terms_sets_of_rooms(db, tmp_path):
    lists = [tag("Set_of_Real_Rooms", Real_Room=rooms) for rooms in (["R1"], ["R2", "R3"])]
    halls = "".join(
        tag("Room", *lists, Name=name, Building="North", Capacity=50, Virtual=True)
        for name in ("Hall", "Gym")
    )
    room = constraint("ActivityPreferredRoom", Activity_Id=3, Room="Gym", Real_Room=["R1", "R3"])
    text = fet_file(ACTIVITIES, [*CONSTRAINTS, room]).replace("</Rooms_List>", f"{halls}</Rooms_List>")
    (tmp_path / "school.fet").write_text(text)
    call_command("import_problem", tmp_path / "school.fet", term="2026/2", stdout=StringIO())
    call_command("export_problem", term="2026/2", stdout=(as_json := StringIO()))
    assert problem_from_json(json.loads(as_json.getvalue())) == read_problem(tmp_path / "school.fet")
    assert Term.objects.get().drafts.get().lessons.exclude(room=None).get().room.name == "Gym (R1 + R3)"
