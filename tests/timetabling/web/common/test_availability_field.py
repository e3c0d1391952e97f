import pytest
from django.core.exceptions import ValidationError
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduler.catalog.availability import Availability
from tests.support.problems import small_problem
from tests.support.typed_tables import warns_before_leaving
from timetabling.web.common.availability_field import AvailabilityField, to_letters

WEEK = small_problem([]).week


@given(st.text("aru", min_size=30, max_size=30))
@settings(derandomize=True, max_examples=50, deadline=None, database=None)
def test_any_painting_is_read_back_as_painted(letters):
    assert to_letters(AvailabilityField(WEEK, allow_unwanted=True).clean(letters), WEEK) == letters


def test_each_shift_has_a_button_with_its_name():
    assert ">Morning</button>" in AvailabilityField(WEEK).widget.render("grid", "a" * 30)


def test_a_full_week_means_always_and_an_empty_one_never():
    assert AvailabilityField(WEEK).clean("a" * 30) == Availability(None)
    assert AvailabilityField(WEEK).clean("u" * 30) == Availability(frozenset())


@pytest.mark.parametrize("letters", [None, "a" * 29, "a" * 31, "x" * 30, "r" * 30])
def test_a_grid_of_another_shape_is_refused(letters):
    with pytest.raises(ValidationError, match="bell schedule"):
        AvailabilityField(WEEK).clean(letters)


def rows(page):
    """The grid's value, a word a day."""
    letters = page.locator("input[name=availability]").input_value()
    return " ".join(letters[start : start + 6] for start in range(0, 30, 6))


def button(page, name):
    return page.get_by_role("button", name=name, exact=":" not in name)


def middle(page, name):
    box = button(page, name).bounding_box()
    return {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}


@pytest.fixture
def open_grid(open_page, cc, find):
    def open_grid(**options):
        page = open_page(cc.workspace.user, **options)
        page.goto(cc.workspace.url("catalog:professor_availability", find("Ipê").pk))
        return page

    return open_grid


def test_painting_by_mouse(open_grid, problem):
    page = open_grid()
    page.mouse.move(**middle(page, "Monday 07:40"))
    page.mouse.down()
    page.mouse.move(**middle(page, "Friday 10:25"))
    page.mouse.move(**middle(page, "Tuesday 08:30"))
    page.mouse.up()
    assert rows(page) == "uuaaaa uuaaaa aaaaaa aaaaaa aaaaaa"
    button(page, "Monday 07:40").click()
    button(page, "Thursday").click()
    button(page, "Undo").click()
    button(page, "Friday").click()
    page.get_by_role("radio", name="Rather not").check()
    button(page, "Night").click()
    button(page, "Wednesday, Morning").click()
    assert rows(page) == "uuaarr uuaarr rrrrrr aaaarr uuuurr"
    assert page.get_by_text("Periods available: 22 of 30.").is_visible()
    assert button(page, "Friday 21:25: Rather not").is_visible()

    button(page, "Save").click()
    page.get_by_text("Ipê was saved.").wait_for()
    ipe = problem().professors["Ipê"]
    assert (len(ipe.available), len(ipe.unwanted)) == (22, 14)


def test_a_brush_does_one_thing_and_unsaved_painting_is_not_lost(open_grid, colleague, find):
    page = open_grid()
    page.get_by_role("radio", name="Available", exact=True).check()
    button(page, "Monday 07:40").click()
    button(page, "Monday 08:30").drag_to(button(page, "Tuesday 09:35"))
    button(page, "Friday").click()
    assert rows(page).replace(" ", "") == "a" * 30
    assert button(page, "Undo").is_disabled()

    button(page, "Monday").press("3")
    button(page, "Monday").click()
    assert warns_before_leaving(page)
    page.get_by_role("radio", name="Rather not").press("Control+z")
    assert not warns_before_leaving(page)
    page.keyboard.press("Control+y")

    colleague.open("professor_availability", find("Ipê")).save(availability="a" * 29 + "r")
    button(page, "Save").click()
    page.get_by_text("Someone else changed this").wait_for()
    page.wait_for_load_state()
    assert rows(page) == "uuuuuu aaaaaa aaaaaa aaaaaa aaaaar"
    assert warns_before_leaving(page)


def test_painting_by_touch(open_grid):
    page = open_grid(phone=True)
    page.set_viewport_size({"width": 390, "height": 700})
    screen = page.context.new_cdp_session(page)

    def stroke(start, end, hold=False):
        first, last = middle(page, start), middle(page, end)
        screen.send("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": [first]})
        if hold:
            button(page, f"{start}: Unavailable").wait_for()
        for step in range(1, 5):
            point = {axis: first[axis] + (last[axis] - first[axis]) * step / 4 for axis in "xy"}
            screen.send("Input.dispatchTouchEvent", {"type": "touchMove", "touchPoints": [point]})
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    button(page, "Friday 10:25").tap()
    button(page, "Thursday").tap()
    stroke("Monday 07:40", "Monday 09:35", hold=True)
    painted = "uuuaaa aaaaaa aaaaaa uuuuuu aaauaa"
    assert rows(page) == painted
    assert page.evaluate("[scrollY, document.documentElement.scrollWidth]") == [0, 390]

    stroke("Tuesday 10:25", "Tuesday 07:40")
    assert rows(page) == painted
    assert page.evaluate("scrollY") > 0


def test_painting_by_keyboard(open_grid):
    page = open_grid()
    page.get_by_role("radio", name="Unavailable").focus()
    for key in ["Tab", "Enter", "1", "ArrowRight", "Space"]:
        page.keyboard.press(key)
    assert rows(page) == "aaaaaa uuuuuu uuuuuu uuuuuu uuuuuu"
    for key in [
        "ArrowRight",
        "ArrowDown",
        "ArrowDown",
        "Space",
        "2",
        "ArrowDown",
        "Shift+ArrowRight",
        "Shift+ArrowDown",
    ]:
        page.keyboard.press(key)
    assert rows(page) == "aaaaaa aruuuu urruuu uuuuuu uuuuuu"
    page.keyboard.press("Tab")
    assert page.locator(":focus").inner_text() == "Save"
