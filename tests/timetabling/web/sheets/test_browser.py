from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.support.sheets import SAMPLES, csv, offered, rooms
from timetabling.intake.sheets.files.sheet import MAX_BYTES


def test_an_admin_goes_from_an_empty_database_to_a_timetable_without_typing(
    open_page, make_user, background_worker
):
    page = open_page(make_user("admin", admin=True))
    page.goto("/")
    page.get_by_role("link", name="spreadsheet").first.click()
    page.get_by_label("Spreadsheet").set_input_files(SAMPLES / "offer.csv")
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_text("1 course, 4 classes, 18 professors and 25 disciplines")).to_be_visible()

    page.get_by_role("button", name="Import", exact=True).click()
    page.get_by_role("button", name="Generate even semesters").click()

    expect(page.locator(".week-table")).to_have_count(4, timeout=120_000)
    expect(page.locator(".week-table").get_by_text("Compiladores").first).to_be_visible()


def test_a_doubt_is_settled_on_a_phone(open_page, make_user, tmp_path):
    page = open_page(make_user("admin", admin=True), phone=True)
    page.goto("/spreadsheets/")
    page.get_by_label("Term").fill("2026/2")
    file = page.get_by_label("Spreadsheet")
    (tmp_path / "big.csv").write_bytes(bytes(MAX_BYTES + 1))
    file.set_input_files(tmp_path / "big.csv")
    expect(file).to_have_js_property("validationMessage", "The file is larger than 10 MB.")
    file.set_input_files(SAMPLES / "department.xlsx")
    page.get_by_role("button", name="Preview").click()

    expect(page.get_by_role("button", name="Import", exact=True)).to_be_disabled()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    page.get_by_label("Cell F4").fill("3")
    page.get_by_label("Cell F4").blur()
    page.get_by_role("button", name="Import", exact=True).click()

    expect(page.get_by_text("Added: 2 courses, 4 classes, 6 professors and 4 disciplines.")).to_be_visible()
    assert ("Desenho", "EC-3A", 2, "Peroba", "") in offered()


def publish(page):
    page.get_by_role("button", name="Import", exact=True).click()
    page.get_by_role("button", name="Generate odd semesters").click()
    expect(page.locator(".week-table")).to_have_count(2, timeout=120_000)
    page.get_by_role("link", name="Open the draft").click()
    page.get_by_role("link", name="Publish", exact=True).click()
    page.get_by_role("button", name="Publish").click()
    expect(page.get_by_text("Version 1 is published.")).to_be_visible()
    page.goto(page.get_by_role("link", name="Open the public page").get_attribute("href"))


def upload(page, name, content):
    page.goto("/spreadsheets/")
    page.get_by_label("Term").fill("2026/2")
    page.get_by_label("Spreadsheet").set_input_files(
        {"name": name, "mimeType": "text/csv", "buffer": content}
    )
    page.get_by_role("button", name="Preview").click()


def is_accessible(page):
    return not [found["id"] for found in Axe().run(page).response["violations"]]


def test_a_grid_is_corrected_by_pointing_and_published(open_page, make_user, background_worker):
    page = open_page(make_user("admin", admin=True))
    lesson = '"{}\n{}\n{}"'.format
    rows = ["1º semestre", "Hora;Seg;Ter", f"8h-10h;{lesson('Cálculo', 'Oficina', 'Ipê')};", ""]
    rows += ["3º semestre", "Hora;Seg;Ter", f"8h-10h;;{lesson('Geometria', 'Anexo', 'Cedro')}"]
    upload(page, "grid.csv", csv(*rows))
    expect(page.get_by_role("status")).to_have_text("3 questions to answer")
    assert is_accessible(page)

    page.get_by_role("combobox", name="Line 2 of a cell").select_option(label="Room")
    page.get_by_role("combobox", name="Line 3 of a cell").select_option(label="Professors")
    expect(page.locator("#created")).to_contain_text("Cedro · Tuesday 08:00–10:00 · Anexo")
    page.get_by_label("Give the whole term bells that fit").check()
    expect(page.get_by_role("status")).to_have_text("1 question to answer")
    page.get_by_role("combobox", name="Course", exact=True).fill("Cerâmica")
    page.keyboard.press("Tab")
    publish(page)

    expect(page.locator(".week-table").last).to_contain_text("Geometria")
    assert offered() == [("Cálculo", "CER-1", 2, "Ipê", "2M12"), ("Geometria", "CER-3", 2, "Cedro", "3M12")]
    assert rooms() == {"Cálculo": {"Oficina"}, "Geometria": {"Anexo"}}


def test_a_list_with_unknown_headings_is_pointed_out_and_published(open_page, make_user, background_worker):
    page = open_page(make_user("admin", admin=True))
    upload(
        page,
        "list.csv",
        csv("AA;BB;CC;DD;EE", "X1;X2;X3;X4;X5", "SI;1;Lógica;Ipê;4", "SI;3;Estatística;Cedro;2"),
    )

    page.get_by_label("Headings in row 2").check()
    expect(page.locator("tr.heading")).to_contain_text("X1")
    for letter, meaning in zip("ABCD", ["Course", "Semester", "Discipline", "Professors"], strict=True):
        page.get_by_label(f"Column {letter}").first.select_option(label=meaning)
    expect(page.get_by_text("1 course, 2 classes, 2 professors and 2 disciplines")).to_be_visible()
    page.get_by_role("radio", name="Weekly periods").check()  # the last column is guessed, and so asked about
    expect(page.get_by_role("status")).to_have_text("Ready to import")
    assert is_accessible(page)
    publish(page)

    expect(page.locator(".week-table").last).to_contain_text("Estatística")
    assert offered() == [("Lógica", "SI-1", 4, "Ipê", ""), ("Estatística", "SI-3", 2, "Cedro", "")]


def test_a_cell_is_split_by_example_and_a_result_shows_its_cells(open_page, make_user):
    page = open_page(make_user("admin", admin=True))
    upload(page, "a.csv", csv("Curso;Disciplina;Horário", "SI;Física @ Ipê;2M1", "SI;Arte Nova @ Cedro;3M1"))

    page.get_by_text("Split a cell by example").click()
    page.get_by_role("cell", name="Física @ Ipê").click()
    page.locator("#split-text").evaluate("box => box.setSelectionRange(0, 6)")
    page.locator("[name=part-discipline]").click()
    page.locator("[name=part-professor]").fill("Ipê")
    page.get_by_role("button", name="Split the cells like this").click()

    expect(page.get_by_text("1 course, 2 professors and 2 disciplines")).to_be_visible()
    page.locator("#created li", has_text="Arte Nova").focus()
    expect(page.locator(".is-pointed")).to_have_text(["SI", "Arte Nova @ Cedro", "3M1"])
    assert is_accessible(page)


def test_one_answer_settles_several_flaws_and_one_of_them_has_its_own(open_page, make_user):
    page = open_page(make_user("admin", admin=True))
    rows = ["SI;1;Lógica;2;2M12", "SI;1;Ética;2;um dia", "SI;1;Redes;muitos;3M12"]
    upload(page, "offer.csv", csv("Curso;Semestre;Disciplina;Créditos;Horário", *rows))
    expect(page.get_by_role("status")).to_have_text("1 question to answer")
    times = page.get_by_role("combobox", name="a “Times” that cannot be read")
    expect(times.locator("option:checked")).to_have_text("Read those cells as empty")

    page.get_by_label("Import them as shown below").check()
    expect(page.get_by_role("button", name="Import", exact=True)).to_be_enabled()
    times.select_option("skip")
    expect(times).to_have_count(0)
    page.get_by_role("button", name="Import", exact=True).click()

    expect(page.get_by_text("Added:")).to_be_visible()
    assert [discipline[0] for discipline in offered()] == ["Lógica", "Redes"]
