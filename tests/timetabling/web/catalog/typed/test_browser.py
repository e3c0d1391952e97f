import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from scheduler.catalog.models import Discipline
from tests.support.typed_tables import type_cells, type_rows, warns_before_leaving


@pytest.fixture
def open_table(open_page, cc):
    def open_table(tab, query="", **options):
        page = open_page(cc.workspace.user, **options)
        page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        page.goto(cc.workspace.url(f"catalog:{tab}") + query)
        return page

    return open_table


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    press(page, "Control+v")


def paste_with_table(page, text, html):
    """As an event, since the browser rewrites HTML that a page puts on the clipboard."""
    script = """([text, html]) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      clipboardData.setData("text/html", html);
      document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
    }"""
    page.evaluate(script, [text, html])


def column(page, name):
    return page.locator(f"tbody input[name={name}]").evaluate_all("cells => cells.map(cell => cell.value)")


def status(page):
    return page.locator(".typed [role=status]")


def test_typing_by_keyboard(open_table, problem):
    page = open_table("disciplines")
    page.get_by_label("Name: Álgebra").click()
    press(page, "ArrowDown", "ArrowRight", "ArrowRight", "6", "Enter", "9", "Escape", "ArrowUp", "ArrowLeft")
    press(page, "ArrowLeft", "F2", "Space", "1", "ArrowLeft", "I", "Delete")
    assert column(page, "name") == ["Álgebra", "Cálculo I", "Física", ""]
    assert column(page, "periods") == ["2", "6", "2", ""]

    page.get_by_role("button", name="Add a row").click()
    assert column(page, "classes")[3] == ""
    type_cells(page, ["Redes", 3, 4, "Angico, jat"])
    expect(page.get_by_role("listbox").get_by_role("option")).to_have_text(["Jatobá · EE"])
    press(page, "ArrowDown", "Enter")
    type_cells(page, ["Grafos", "", 2, "angico"])
    press(page, "Enter")
    assert column(page, "classes")[3:] == ["3", "3", "3"]
    expect(status(page)).to_have_text("Rows to save: 3.")
    page.once("dialog", lambda dialog: dialog.dismiss())
    with page.expect_event("dialog"):
        page.get_by_role("link", name="Rooms").click(no_wait_after=True)

    press(page, "Control+s")
    expect(status(page)).to_have_text("Rows saved: 3.")
    expect(page.get_by_text("New: Angico")).to_be_visible()
    assert not warns_before_leaving(page)
    assert {
        row.title: (row.classes, row.periods, sorted(row.professors))
        for row in problem().disciplines.values()
        if row.title in ("Cálculo I", "Redes", "Grafos")
    } == {
        "Cálculo I": (("CC-1",), 6, ["Ipê"]),
        "Redes": (("CC-3",), 4, ["Angico", "Jatobá"]),
        "Grafos": (("CC-3",), 2, ["Angico"]),
    }


def test_pasting_from_a_spreadsheet_and_mending_its_mistakes(open_table, find):
    page = open_table("disciplines")
    page.get_by_role("button", name="Add a row").click()
    paste(page, "x\n" * 501)
    expect(status(page)).to_contain_text("over 500 rows")
    lines = [
        "Disciplina\tTurma\tWeekly periods\tProfessor",
        '"Redes\t""sem fio"""\tCC-3\t2\t"Ipê\nAna Angico"\t\t\t\textra',
        '"Lab" <b>B</b>\t\tfour\t',
        "",
        *(f"Tópicos {number}\t1\t1" for number in range(25)),
    ]
    paste(page, "\r\n".join(lines) + "\r\n")
    expect(status(page)).to_have_text(
        "Rows to save: 27. The first row was taken as headings. These columns were left out: “extra”."
    )
    press(page, "Control+z")
    assert len(column(page, "name")) == 4
    press(page, "Control+y")
    assert column(page, "name")[3:5] == ['Redes "sem fio"', '"Lab" <b>B</b>']
    assert column(page, "professors")[3] == "Ipê, Ana Angico"

    page.context.set_offline(True)
    press(page, "Control+s")
    expect(status(page)).to_contain_text("what you typed is still here")
    page.context.set_offline(False)
    press(page, "Control+s")
    expect(status(page)).to_contain_text("Rows saved: 26. Rows not saved: 1.", timeout=30_000)
    expect(page.locator(":focus")).to_have_accessible_description("Enter a whole number.")
    assert warns_before_leaving(page)
    options = {"resultTypes": ["violations"], "preload": False}
    assert Axe().run(page, options=options).response["violations"] == []
    press(page, "4", "Control+s")
    expect(status(page)).to_have_text("Rows saved: 1.")
    assert list(find('"Lab" <b>B</b>').classes.all()) == [find("CC-3")]
    assert Discipline.objects.count() == 4 + 27


# One sheet in each program's markup, with a merged class, a cell of two lines, stray quotes and blank rows.
COPIED = {
    "Excel": (
        'Docente\tObs.\tTurma\tDisciplina\r\n"Ipê\nCedro"\tx\t3\t"Redes\r\n\t\t\tTelas 15"\r\n\t\t\t\r\n',
        """<html xmlns:x="urn:schemas-microsoft-com:office:excel"><head><link rel=File-List href="clip.xml">
        <style><!--td {mso-number-format:General;}--></style></head><body><table style='width:192pt'>
        <!--StartFragment--><col width=64 span=4 style='width:48pt'>
        <tr><td>Docente</td><td>Obs.</td><td>Turma</td><td>Disciplina</td></tr>
        <tr><td class=xl65>Ipê<br>
          Cedro</td><td>x</td><td rowspan=2 align=right>3</td><td>&quot;Redes</td></tr>
        <tr><td colspan=2 style='mso-ignore:colspan'></td><td>Telas
          15&quot;</td></tr><tr><td>&nbsp;</td></tr><!--EndFragment--></table></body></html>""",
    ),
    "LibreOffice": (
        'Docente\tObs.\tTurma\tDisciplina\nIpê Cedro\tx\t3\t"Redes\n\t\t\tTelas 15"\n\t\t\t\n',
        """<!DOCTYPE html><html><head><style type="text/css">td { font-size:x-small }</style></head><body>
        <table cellspacing="0" border="0"><colgroup span="4" width="85"></colgroup>
        <tr><td><b>DOCENTE(S)</b></td><td>Obs.</td><td>TURMAS</td><td>Disciplina</td></tr>
        <tr><td>Ipê<br>Cedro</td><td>x</td><td rowspan=2 sdval="3" sdnum="1046;">3</td>
        <td>&quot;Redes</td></tr>
        <tr><td><br></td><td><br></td><td>Telas 15&quot;</td></tr><tr><td><br></td></tr>
        </table></body></html>""",
    ),
    "Google Sheets": (
        'Docente\tObs.\tTurma\tDisciplina\n"Ipê\nCedro"\tx\t3\t"Redes\n\t\t\tTelas 15"' + "\n\t\t\t" * 996,
        """<google-sheets-html-origin><style type="text/css"><!--td {border: 1px solid #ccc;}--></style>
        <table dir="ltr" style="table-layout:fixed" data-sheets-root="1"><tbody>
        <tr style="height:21px;"><td>Docente</td><td>Obs.</td><td>Turma</td><td>Disciplina</td></tr>
        <tr><td>Ipê<br/>Cedro</td><td>x</td><td rowspan="2" colspan="1"><span><div>3</div></span></td>
        <td>&quot;Redes</td></tr><tr><td></td><td></td><td>Telas 15&quot;</td></tr>"""
        + "<tr><td></td><td></td><td></td><td></td></tr>" * 996
        + "</tbody></table>",
    ),
}


def test_each_spreadsheets_clipboard_is_read_by_its_headings(open_table):
    page = open_table("disciplines")
    for program, copied in COPIED.items():
        page.get_by_label("Weekly periods: Álgebra").click()
        paste_with_table(page, *copied)
        assert [column(page, name) for name in ("name", "classes", "periods", "professors")] == [
            ['"Redes', 'Telas 15"', "Física", ""],
            ["3", "3", "CC-1, EE-1", ""],
            ["2", "4", "2", ""],
            ["Ipê, Cedro", "", "Cedro", ""],
        ], program
        expect(status(page)).to_contain_text("were left out: “Obs.”.")
        page.get_by_role("button", name="Undo").click()
    press(page, "Control+y")
    assert column(page, "name")[0] == '"Redes'

    page.get_by_role("button", name="Add a row").click()
    paste(page, "Disciplina E\tTurma E\nDisciplina (optativa)\t1\n")
    assert column(page, "name")[3:] == ["Disciplina E", "Disciplina (optativa)", ""]


def test_a_paste_from_the_real_clipboard_is_read_from_its_html_and_saved(open_table, problem):
    """Only the HTML shows that the class is merged over both rows, and that a cell has two lines."""
    text = "Disciplina\tSigla $&\tTurma\tAulas\tDocente\n"
    text += "Redes\tR\t3\t4\tIpê Cedro\nGrafos\tG\t\t2\tAna Ipu e Bia Jacu\n"
    html = """<table><tr><td>Disciplina<td>Sigla $&amp;<td>Turma<td>Aulas<td>Docente
        <tr><td>Redes<td>R<td rowspan=2>3<td>4<td>Ipê<br>Cedro
        <tr><td>Grafos<td>G<td>2<td>Ana Ipu e Bia Jacu</table>"""
    page = open_table("disciplines")
    page.get_by_role("button", name="Add a row").click()
    copy = """parts => navigator.clipboard.write([new ClipboardItem(
      Object.fromEntries(Object.entries(parts).map(([type, text]) => [type, new Blob([text], {type})])))])"""
    page.evaluate(copy, {"text/plain": text, "text/html": html})
    press(page, "Control+v")
    expect(status(page)).to_contain_text("were left out: “Sigla $&”.")
    press(page, "Control+s")
    expect(status(page)).to_have_text("Rows saved: 2.")
    saved = {d.title: (d.classes, d.periods, sorted(d.professors)) for d in problem().disciplines.values()}
    assert saved["Redes"] == (("CC-3",), 4, ["Cedro", "Ipê"])
    assert saved["Grafos"] == (("CC-3",), 2, ["Ana Ipu", "Bia Jacu"])


def test_changing_several_rows_at_once(open_table, problem):
    page = open_table("disciplines")
    page.get_by_label("Students: Álgebra").click()
    press(page, "Shift+ArrowDown", "4", "0", "Shift+ArrowDown", "Control+d")
    assert column(page, "students") == ["40", "40", "40", ""]
    page.get_by_label("Tick: Cálculo").uncheck()
    page.get_by_label("Professors: Física").click()
    paste(page, "Ipê\n")
    page.get_by_label("Name: Física").fill("Ótica")
    press(page, "Control+c")
    copied = page.evaluate("navigator.clipboard.readText()")
    assert copied == "Álgebra\tCC-3\t2\tIpê\t\t40\t\nÓtica\tCC-1, EE-1\t2\tIpê\t\t40\t"
    page.get_by_role("button", name="Undo").click()
    page.get_by_role("button", name="Save").click()
    expect(status(page)).to_have_text("Rows saved: 3.")
    assert {(row.title, row.students, *row.professors) for row in problem().disciplines.values()} == {
        *((name, 40, "Ipê") for name in ("Álgebra", "Cálculo", "Física")),
        ("Circuitos", 0, "Cedro", "Jatobá"),
    }


def test_a_new_row_takes_the_class_of_the_filter_or_of_the_row_added_before(open_table, find):
    page = open_table("disciplines", f"?class={find('CC-1').pk}")
    type_rows(page, [["Redes", "", 2], ["Grafos", "3", 2]])
    type_rows(page, [["Lógica", "", 2]])
    assert [find(name).classes.get().code for name in ("Redes", "Grafos", "Lógica")] == [
        "CC-1",
        "CC-3",
        "CC-3",
    ]


def test_a_list_returns_to_the_page_that_linked_to_it_once_all_is_saved(open_table, cc, find):
    back = cc.workspace.url("catalog:history")
    page = open_table("rooms", f"?next={back}")
    page.get_by_label("Seats: Lab").fill("many")
    press(page, "Control+s")
    expect(status(page)).to_contain_text("Rows not saved: 1.")
    press(page, "9", "Control+s")
    page.wait_for_url(back)
    assert find("Lab").terms.get().capacity == 9


def test_typing_on_a_phone(open_table, problem):
    page = open_table("rooms", phone=True)
    page.get_by_role("button", name="Add a row").tap()
    page.keyboard.type("Sala 1\n40\nNorte\n\nSala 2")
    page.get_by_role("button", name="Discard this row").nth(1).tap()
    page.get_by_label("Tick every row").tap()
    page.get_by_label("Seats: Lab").fill("35")
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    page.get_by_role("button", name="Save").tap()
    expect(status(page)).to_have_text("Rows saved: 2.")
    assert {name: room.capacity for name, room in problem().rooms.items()} == {
        "Lab": 35,
        "Oficina": 30,
        "Sala 1": 35,
    }
