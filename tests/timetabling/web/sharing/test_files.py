import csv
import io

import openpyxl
import pytest
from django.urls import reverse
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen

from scheduler.catalog.models import ClassGroup, Course, Discipline, Institution, Professor, Room
from scheduler.models import ProfessorLink
from tests.support.problems import discipline
from tests.support.publishing import AWKWARD, ROOMS, Campus, pdf_pages
from timetabling.display.export import fonts

pytestmark = pytest.mark.django_db
TIMETABLE = {"A": "Mon M1 M2 @Lab, Wed M1 M2 @Lab, Fri N1 @Hall", "B": "Tue M3 M4 @Lab"}


@pytest.fixture
def campus(db):
    campus = Campus(discipline("A", "CC-1", "Araçá", 5), discipline("B", "CC-2", "Ipê"), rooms=ROOMS)
    Discipline.objects.filter(code="A").update(name=AWKWARD)
    campus.publish("CC", TIMETABLE)
    return campus


def workbook(client, campus):
    return openpyxl.load_workbook(
        io.BytesIO(client.get(campus.url("sharing:course_file", "CC", "xlsx")).content)
    )


def test_an_awkward_name_is_text_on_the_pages(campus, client):
    client.force_login(campus.workspace("CC").user)
    for url in (
        campus.url("sharing:course", "CC"),
        campus.url("publishing:version", "CC", campus.current("CC").pk),
    ):
        assert "<b>=1+1 &lt;b&gt;; ç, &quot;x&quot;</b>" in client.get(url).text


def test_the_pdf_has_a_page_for_each_table(campus, client):
    first, second = pdf_pages(client.get(campus.url("sharing:course_file", "CC", "pdf")))
    assert first.startswith("CC-1 Semester 1 · CC · 2026/1")
    assert first.count(f"{AWKWARD} Araçá") == 3
    assert "B Ipê Lab" in second


def test_a_week_with_many_meetings_at_once_takes_several_pages(client):
    groups = [f"SI-1-{letter}" for letter in "ABC"]
    campus = Campus(
        *(discipline(f"Lab {group}", group, periods=5) for group in groups),
        discipline("Theory", "SI-1", periods=6),
        classes=[{"id": "SI-1", "subgroups": groups}],
    )
    labs = {f"Lab {group}": "Mon M1, Tue M1, Wed M1, Thu M1, Fri M1" for group in groups}
    campus.publish("SI", labs | {"Theory": "Mon M3 M4, Tue M3 M4, Fri M3 M4"})
    first, second = pdf_pages(client.get(campus.class_url("sharing:class_pdf", "SI-1")))
    assert "Wednesday" in first and "Thursday" in second and second.startswith("SI-1")
    assert [(page.count("Lab"), page.count("Theory")) for page in (first, second)] == [(9, 2), (6, 1)]


def test_a_day_too_wide_for_a_page_runs_over_several(client):
    groups = [f"SI-1-{number}" for number in range(25)]
    campus = Campus(
        *(discipline(f"Lab {group}", group, periods=1) for group in groups),
        discipline("Theory", "SI-1", periods=2),
        classes=[{"id": "SI-1", "subgroups": groups}],
    )
    campus.publish("SI", {f"Lab {group}": "Mon M1" for group in groups} | {"Theory": "Mon M3 M4"})
    pages = pdf_pages(client.get(campus.class_url("sharing:class_pdf", "SI-1")))
    counts = [[page.count(word) for word in ("Monday", "Lab", "Theory")] for page in pages]
    assert counts == [[1, 8, 1], [1, 8, 1], [1, 9, 1], [0, 0, 0]]


def pdf_naming(campus, client, name):
    """The text of each page, where the second has a discipline of this name."""
    Discipline.objects.filter(code="B").update(name=name)
    campus.publish("CC", TIMETABLE)
    return pdf_pages(client.get(campus.url("sharing:course_file", "CC", "pdf")))


@pytest.fixture
def own_fonts(settings, monkeypatch, tmp_path):
    """The data folder's fonts, on a system that has none."""
    monkeypatch.setattr(fonts, "SYSTEM_FOLDERS", [])
    settings.DATA_DIR = tmp_path
    (tmp_path / "fonts").mkdir()
    return tmp_path / "fonts"


def write_font(path, letters, without=None):
    """Each letter is a triangle."""
    names = [".notdef", *(f"uni{ord(letter):04X}" for letter in letters)]
    pen, builder = TTGlyphPen(None), FontBuilder(1000)
    pen.moveTo((0, 0))
    pen.lineTo((500, 800))
    pen.lineTo((1000, 0))
    pen.closePath()
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap(dict(zip(map(ord, letters), names[1:], strict=True)))
    builder.setupGlyf(dict.fromkeys(names, pen.glyph()))
    builder.setupHorizontalMetrics(dict.fromkeys(names, (1000, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Triangles", "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    if without:
        del builder.font[without]
    builder.save(path)


def test_the_pdf_takes_any_length_of_name(campus, client):
    Discipline.objects.filter(code="A").update(name="W" * 200)
    Room.objects.filter(name="Hall").update(name="word " * 40)
    campus.publish("CC", TIMETABLE | {"A": TIMETABLE["A"].replace("Hall", "word " * 40)})
    first, _ = pdf_pages(client.get(campus.url("sharing:course_file", "CC", "pdf")))
    assert "WWWW" in first and "word word" in first


def test_the_pdf_names_the_fonts_that_it_lacks(campus, client, own_fonts):
    first, second = pdf_naming(
        campus, client, "Łódź Nguyễn Жук {nb} Cafe\u0301\u2066\x07 李白 हिन्दी 🙂\ufe0f"
    )
    assert "Łódź Nguyễn Жук {nb} Café […] […] […] Ipê" in second
    assert second.endswith("Ask an admin to add: Noto Emoji, Noto Sans CJK, Noto Sans Devanagari.")
    assert "admin" not in first


def test_the_pdf_prints_with_a_font_that_was_added_and_passes_over_damaged_ones(campus, client, own_fonts):
    (own_fonts / "a.ttf").write_text("not a font")
    write_font(own_fonts / "b.ttf", "李白", without="post")
    write_font(own_fonts / "c.ttf", "李白")
    page = pdf_naming(campus, client, "Poesia: 李白")[1]
    assert "Poesia: 李白 Ipê" in page and "admin" not in page


def test_the_pdf_writes_from_right_to_left_in_a_font_of_the_system(campus, client, monkeypatch, tmp_path):
    monkeypatch.setattr(fonts, "SYSTEM_FOLDERS", [tmp_path])
    write_font(tmp_path / "hebrew.ttf", "אלגברה")
    # pdftotext goes by where the letters stand, and marks what it has read from right to left.
    assert "\u202bאלגברה\u202c" in pdf_naming(campus, client, "אלגברה")[1]


def test_what_follows_a_borrowed_font_keeps_its_own_letters(campus, client, own_fonts):
    write_font(own_fonts / "chinese.ttf", "李白")
    Professor.objects.filter(name="Ipê").update(name="白")
    assert "李白 2 白 Lab" in pdf_naming(campus, client, "李白 2")[1]


def test_a_class_a_room_and_a_professor_have_their_own_pdf(campus, client):
    link = ProfessorLink.objects.create(professor=Professor.objects.get(name="Ipê"))
    for url, title in [
        (campus.class_url("sharing:class_pdf", "CC-2"), "CC-2"),
        (reverse("sharing:room_pdf", args=[campus.term.pk, Room.objects.get(name="Hall").pk]), "Hall"),
        (reverse("sharing:professor_pdf", args=[link.token, campus.term.pk]), "Ipê"),
    ]:
        assert [page.split()[0] for page in pdf_pages(client.get(url))] == [title]


def test_pages_and_pdfs_name_the_institution_as_it_is_named_today(campus, client):
    link = ProfessorLink.objects.create(professor=Professor.objects.get(name="Ipê"))
    room = [campus.term.pk, Room.objects.get(name="Hall").pk]
    for name in ("Old College", "New University"):
        institution = Institution.current()
        institution.name = name
        institution.save()
        for url in (campus.class_url("sharing:class", "CC-2"), reverse("sharing:room", args=room)):
            assert name in client.get(url).text
        for url in (
            campus.class_url("sharing:class_pdf", "CC-2"),
            reverse("sharing:room_pdf", args=room),
            reverse("sharing:professor_pdf", args=[link.token, campus.term.pk]),
        ):
            assert name in pdf_pages(client.get(url))[0]


def test_a_private_course_s_coordinator_downloads_any_version(campus, client):
    first = campus.current("CC")
    campus.publish("CC", TIMETABLE | {"B": "Thu M3 M4 @Lab"})
    Course.objects.update(is_public=False)
    client.force_login(campus.workspace("CC").user)
    assert "3M34" in client.get(campus.url("sharing:download", "CC", first.pk, "csv")).text
    pages = pdf_pages(client.get(campus.url("sharing:download", "CC", first.pk, "pdf"), {"by": "professor"}))
    assert [page.split()[0] for page in pages] == ["Araçá", "Ipê"]


def test_the_workbook_has_the_grids_and_a_flat_list(campus, client):
    book = workbook(client, campus)
    assert book.sheetnames == ["CC-1", "CC-2", "All meetings"]
    grid, flat = book["CC-1"], book["All meetings"]
    assert (grid["B4"].value, grid["B5"].value) == ("Monday", f"{AWKWARD}\nAraçá\nLab")
    assert "B5:B6" in grid.merged_cells
    assert [cell.value for cell in flat[2]] == ["CC-1", AWKWARD, "Monday", "07:40", "09:20", "Araçá", "Lab"]
    assert flat.max_row == 5
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]


def test_classes_with_names_that_excel_refuses_get_tabs(campus, client):
    for number in (1, 2):
        ClassGroup.objects.filter(code=f"CC-{number}").update(
            code=f"'2026/1: [noite]\x07 {'x' * 40} {number}"
        )
    campus.publish("CC", TIMETABLE)
    names = workbook(client, campus).sheetnames
    assert len(set(names)) == 3
    assert all(len(name) <= 31 and not set(name) & set("/:[]'") for name in names)


@pytest.mark.parametrize(("language", "separator"), [("en", ","), ("pt-BR", ";")])
def test_the_csv_has_sigaa_codes_and_no_formula(campus, client, language, separator):
    response = client.get(
        campus.url("sharing:course_file", "CC", "csv"), headers={"Accept-Language": language}
    )
    assert 'filename="cc-2026-1.csv"' in response["Content-Disposition"]
    assert list(csv.reader(io.StringIO(response.content.decode("utf-8-sig")), delimiter=separator))[1:] == [
        [
            "CC",
            "1",
            "CC-1",
            "A",
            f"'{AWKWARD}",
            "5",
            "Araçá",
            "24M12 6N1",
            "Lab; Hall",
            "24M12: Lab; 6N1: Hall",
        ],
        ["CC", "2", "CC-2", "B", "B", "2", "Ipê", "3M34", "Lab", "3M34: Lab"],
    ]
