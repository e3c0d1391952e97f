from playwright.sync_api import expect

from tests.conftest import PASSWORD
from timetabling.catalog.models import Course, Term


def sign_in(page, name):
    page.goto("/")
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()


def follow(page, *links):
    for link in links:
        page.get_by_role("link", name=link, exact=True).first.click()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def set_up_as_admin(page):
    sign_in(page, "admin")
    for link, name in [("Add a term", "2027/1"), ("Add a course", "Engenharia Florestal")]:
        follow(page, link)
        page.get_by_label("Name:").fill(name)
        press(page, "Save")
        follow(page, "Back to the timetables")
    follow(page, "Administration", "Users", "Add user")
    page.get_by_label("Username:").fill("coordinator")
    for label in ("Password:", "Password confirmation:"):
        page.get_by_label(label).fill(PASSWORD)
    page.get_by_label("Engenharia Florestal").check()
    press(page, "Save")
    press(page, "Sign out")


def type_in_the_course(page):
    follow(page, "Classes", "Add a class")
    page.get_by_label("Semester").fill("1")
    page.get_by_role("checkbox", name="Morning").check()
    press(page, "Save")

    follow(page, "Professors", "Add a professor")
    for name, button in [("Ipê", "Save and add another"), ("Jatobá", "Save")]:
        page.get_by_label("Name").fill(name)
        page.get_by_label("Workload").fill("4")
        press(page, button)
        expect(page.get_by_text(f"{name} was saved.")).to_be_visible()
    follow(page, "Ipê", "Availability")
    page.wait_for_load_state()
    press(page, "All week")
    page.get_by_role("radio", name="Available", exact=True).check()
    for time in ("07:40", "08:30"):
        page.get_by_role("button", name=f"Thursday {time}").click()
    press(page, "Save")

    follow(page, "Disciplines", "Add a discipline")
    for name, periods, typed, professor in [
        ("Botânica", "2", "ipe", "Ipê"),
        ("Solos", "4", "JATOBA", "Jatobá"),
    ]:
        page.wait_for_load_state()
        page.get_by_label("Name").fill(name)
        page.get_by_label("Weekly periods").fill(periods)
        page.get_by_label("Search for a professor").fill(typed)
        page.get_by_role("button", name=professor).click()
        press(page, "Save and add another")
        expect(page.get_by_text(f"{name} was saved.")).to_be_visible()


def test_a_course_is_built_and_timetabled_through_the_pages_alone(open_page, make_user, background_worker):
    make_user("admin", admin=True)
    assert not Term.objects.exists()
    assert not Course.objects.exists()
    page = open_page()
    set_up_as_admin(page)
    sign_in(page, "coordinator")
    follow(page, "Engenharia Florestal")
    type_in_the_course(page)

    follow(page, "Timetables")
    press(page, "Generate odd semesters")
    table = page.get_by_role("table").filter(has_text="Botânica")
    expect(table).to_contain_text("Jatobá", timeout=30_000)
    lessons = Term.objects.get().drafts.get().lessons
    botany = lessons.filter(discipline__name="Botânica").values_list("day", "period")
    assert sorted(botany) == [("Thu", "M1"), ("Thu", "M2")]
    assert [lesson.period[0] for lesson in lessons.all()] == ["M"] * 6
