import io
import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from openpyxl import load_workbook

from scheduler.catalog.models import Discipline, Professor
from tests.support.editing import open_editor
from tests.support.problems import discipline
from tests.support.publishing import AWKWARD, ROOMS, Campus, set_availability
from timetabling.web.drafts import overview as drafts

PLACES = {
    "Logic": "Mon M1 M2 @Hall",
    "Lab A": "Tue M1 M2 @Lab",
    "Lab B": "Tue M2 M3 @Hall",
    "Ethics": "Wed M1 M2 @Hall",
    AWKWARD: "Thu M1 M2 @Lab",
    "Council": "Fri M1 M2 @Hall",
    "Data": "Mon M3 M4 @Hall",
}


@pytest.fixture
def campus(db):
    whole = {"id": "CC-1", "subgroups": ["CC-1-A", "CC-1-B"]}
    return Campus(
        discipline("Logic", "CC-1", "Ipê"),
        discipline("Lab A", "CC-1-A", "Cedro"),
        discipline("Lab B", "CC-1-B", "Ipê"),
        discipline("Ethics", "CC-1 CC-2", "Cedro", weeks=["odd"]),
        discipline(AWKWARD, "CC-2"),
        discipline("Council", "", "Cedro"),
        discipline("Data", "SI-1", "Ipê"),
        classes=[whole],
        rooms=ROOMS,
        weeks=[{"id": "odd"}, {"id": "even"}],
    )


@pytest.fixture
def editor(campus):
    return open_editor(campus, PLACES, "CC SI")


def visit(editor, route="scheduler:draft", subject=None, **query):
    return editor.client.get(editor.workspace.url(route, (subject or editor.draft).pk), query)


def rows_of(page):
    return {row.title: row for row in page.context["overview"].grid.rows}


def titles(page):
    return {name: sorted(card.title for card in row.cards) for name, row in rows_of(page).items()}


def marks(page):
    return {card.title: card.breach for row in rows_of(page).values() for card in row.cards if card.breach}


def test_a_draft_opens_on_a_row_for_each_class_professor_or_room(editor):
    page = visit(editor)
    assert titles(page) == titles(visit(editor, rows="x", times="x", page="x"))
    assert titles(page) == {
        "CC-1": ["Ethics", "Lab A", "Lab B", "Logic"],
        "CC-2": [AWKWARD, "Ethics"],
        "Council": ["Council"],
    }
    assert "week-table" not in page.text and "week-table" in visit(editor, by="class").text
    assert "=1+1 &lt;b&gt;; ç, &quot;x&quot;" in page.text and "<b>;" not in page.text

    lanes = page.context["overview"].grid.lanes(rows_of(page)["CC-1"])
    assert [[(c.card.title, c.length, c.breadth) for c in lane if c.card] for lane in lanes] == [
        [("Logic", 2, 2), ("Lab A", 2, 1), ("Ethics", 2, 2)],
        [("Lab B", 2, 1)],
    ]
    notable = re.findall(r'is-notable">(.*?)<', page.text)
    assert notable == ["CC-1-A", "Odd weeks", "CC-1-B", "Odd weeks"]
    assert list(titles(visit(editor, rows="room"))) == ["Hall", "Lab"]
    taught = rows_of(visit(editor, rows="professor"))["Ipê"].cards
    assert {card.title: (card.details, card.is_movable) for card in taught} == {
        "Logic": (["CC-1", "Hall"], True),
        "Lab B": (["CC-1-B", "Hall"], True),
        "Data (SI-1)": (["Hall"], False),
    }


def test_breaches_closed_times_and_what_is_left_to_place_are_marked(db):
    campus = Campus(
        discipline("A", "CC-1", "Ipê"),
        discipline("B", "CC-2", "Cedro", 4, pattern=[2, 2]),
        discipline("C", "CC-3", "Jatobá", 2),
        discipline("D", "CC-4", "Pinho"),
        classes=[{"id": "CC-4", "shifts": ["night"]}],
    )
    editor = open_editor(campus, {"A": "Mon M1 M2", "B": "Mon M1 M2", "C": "Tue M1, Wed M1"})
    set_availability(campus.term, "Ipê", "Tue")
    page = visit(editor, rows="professor")
    rows, week = rows_of(page), editor.workspace.week
    assert marks(page) == {"A": "hard", "C": "soft"}
    assert {time.day for time in week.times_in(~rows["Ipê"].closed)} == {"Tue"}
    assert {name: (row.warning, row.lacking) for name, row in rows.items() if row.warning} == {
        "Cedro": ("2 to place", ["B"]),
        "Pinho": ("2 to place", ["D"]),
    }
    assert ("Mon", "N1") in page.context["overview"].columns.position


def test_meetings_that_only_lack_a_room_are_not_marked(db):
    editor = open_editor(Campus(discipline("A", "CC-1", "Ipê"), rooms=ROOMS), {"A": "Mon M1 M2"})
    page = visit(editor)
    assert marks(page) == {} and "Assign rooms" in page.text


def test_a_breach_links_to_the_rows_and_page_that_show_it(db, monkeypatch):
    monkeypatch.setattr(drafts, "ROWS_A_PAGE", 1)
    campus = Campus(discipline("A", "CC-1", "Cedro"), *(discipline(n, f"CC-{n}", "Ipê") for n in "23"))
    editor = open_editor(campus, {"A": "Mon M1 M2", "2": "Mon M1 M2", "3": "Mon M1 M2"})

    def link(**query):
        return visit(editor, **query).context["content"].hard[0].href

    assert link() == link(rows="professor", page=2, times="shift:night") == "?rows=professor&page=2#hard-1"
    assert link(rows="professor", page=2) == "#hard-1"


def test_a_move_is_priced_and_refused_as_in_the_editor_and_answers_with_the_same_rows(editor):
    editor.week, view = "professor:Cedro", "rows=professor"
    assert editor.ask("pick_up", "Council Fri M1 M2", view=view).json() == (
        editor.ask("pick_up", "Council Fri M1 M2").json()
    )
    for day, status in (("Mon", 422), ("Thu", 200)):
        fields = editor.fields(view=view, to_day=day, to_period="M1")
        fields |= {"discipline": "Lab A", "day": "Tue", "periods": ["M1", "M2"]}
        answer = editor.client.post(editor.url("drop"), fields)
        assert (answer.status_code, list(rows_of(answer))) == (status, ["Cedro", "Ipê"])
    assert editor.holds(
        {name: at for name, at in PLACES.items() if name != "Data"} | {"Lab A": "Thu M1 M2 @Hall"}
    )


def test_a_version_keeps_its_names_and_marks_what_has_become_wrong(campus, editor):
    version = campus.publish("CC", {name: at for name, at in PLACES.items() if name != "Data"})
    Discipline.objects.filter(code="Logic").update(name="Renamed", code="Renamed")
    set_availability(campus.term, "Ipê", "Tue")
    page = visit(editor, "publishing:version", version, rows="professor")
    assert titles(page) == {"Cedro": ["Council", "Ethics", "Lab A"], "Ipê": ["Lab B", "Logic"]}
    assert marks(page) == {"Logic": "hard"}
    assert '<button class="meeting' not in page.text
    assert "week-table" in visit(editor, "publishing:version", version, by="professor").text


@pytest.mark.parametrize("kind", ["draft", "version"])
def test_the_workbook_has_each_grid_with_merged_meetings_and_text_that_stays_text(campus, editor, kind):
    subject = campus.publish("CC SI", PLACES) if kind == "version" else editor.draft
    book = load_workbook(io.BytesIO(visit(editor, f"publishing:{kind}_workbook", subject).content))
    sheet = book["Class"]
    assert book.sheetnames == ["Class", "Professor", "Room"]
    assert [sheet[cell].value for cell in ("B2", "F2", "C3", "A4", "B4", "F4", "G5")] == [
        "Monday",
        "Tuesday",
        "M2\n08:30",
        "CC-1\n7 periods",
        "Logic\nIpê\nHall",
        "Lab A\nCedro\nCC-1-A\nLab",
        "Lab B\nIpê\nCC-1-B\nHall",
    ]
    assert {"B2:E2", "A4:A5", "B4:C5", "F4:G4", "G5:H5"} <= set(map(str, sheet.merged_cells.ranges))
    assert (sheet["N6"].value, sheet["N6"].data_type) == (f"{AWKWARD}\nLab", "s")
    assert (sheet.freeze_panes, sheet.page_setup.orientation) == ("B4", "landscape")


def test_the_workbook_marks_breaches(db):
    campus = Campus(discipline("A", "CC-1", "Ipê"), discipline("B", "CC-2", "Cedro"))
    editor = open_editor(campus, {"A": "Mon M1 M2", "B": "Mon M1 M2"})
    set_availability(campus.term, "Ipê", "Tue")
    sheet = load_workbook(io.BytesIO(visit(editor, "publishing:draft_workbook").content))["Class"]
    assert (sheet["B4"].value, sheet["B5"].value) == ("(!) A\nIpê", "B\nCedro")


def test_a_joint_meeting_names_the_courses_own_class_first(db):
    editor = open_editor(Campus(discipline("A", "ADM-1 CC-1", "Ipê")), {"A": "Mon M1 M2"}, "CC ADM")
    assert rows_of(visit(editor))["CC-1"].cards[0].details == ["Ipê", "CC-1, ADM-1"]
    assert rows_of(visit(editor, rows="professor"))["Ipê"].cards[0].details == ["CC-1, ADM-1"]


def test_query_counts_do_not_grow_with_the_course(db):
    def counts(size):
        offered = [discipline(f"D{n}", f"C{size}-{n}", f"P{size}.{n}") for n in range(1, size + 1)]
        rooms = [{"id": f"R{n}", "capacity": 9} for n in range(1, size + 1)]
        campus = Campus(*offered, name=str(size), rooms=rooms)
        places = {f"D{n}": f"Mon M1 M2 @R{n}" for n in range(1, size + 1)}
        version, editor = campus.publish(f"C{size}", places), open_editor(campus, places, f"C{size}")
        requests = [
            *(lambda by=by: visit(editor, rows=by) for by in ("class", "professor", "room")),
            lambda: visit(editor, "publishing:draft_workbook"),
            lambda: visit(editor, "publishing:version", version),
            lambda: visit(editor, "publishing:version_workbook", version),
            lambda: editor.client.get(editor.workspace.url("staffing:availability")),
            lambda: editor.client.get(editor.workspace.url("staffing:availability_workbook")),
            lambda: editor.ask("pick_up", "D1 Mon M1 M2", view="rows=class"),
            lambda: editor.client.post(
                editor.url("drop"),
                editor.fields("D1 Mon M1 M2", view="rows=class", to_day="Tue", to_period="M1"),
            ),
        ]
        for request in requests:
            with CaptureQueriesContext(connection) as queries:
                assert request().status_code == 200
            yield len(queries)

    assert list(counts(2)) == list(counts(12))


def test_a_narrow_card_tells_sections_and_namesakes_apart(db):
    campus = Campus(discipline("Redes (01)", "CC-1", "Ipê"), discipline("Redes (02)", "CC-2", "Cedro"))
    editor = open_editor(campus, {"Redes (01)": "Mon M1 M2", "Redes (02)": "Mon M1 M2"})
    Professor.objects.filter(name="Ipê").update(name='Cedro "Rosa"')
    page = visit(editor).text
    assert 'data-short="Redes 01"' in page
    assert '<span data-short="&quot;Rosa&quot;">Cedro &quot;Rosa&quot;' in page
