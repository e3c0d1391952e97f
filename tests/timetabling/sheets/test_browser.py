from playwright.sync_api import expect

from tests.support.sheets import SAMPLES, offered
from timetabling.sheets.files.sheet import MAX_BYTES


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

    page.get_by_label("Cell F4").fill("3")
    page.get_by_role("button", name="Update the preview").click()
    page.get_by_role("button", name="Import", exact=True).click()

    expect(page.get_by_text("Added: 2 courses, 4 classes, 6 professors and 4 disciplines.")).to_be_visible()
    assert ("Desenho", "EC-3A", 2, "Peroba", "") in offered()
