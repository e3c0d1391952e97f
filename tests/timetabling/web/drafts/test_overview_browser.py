"""The overview in Chromium, by mouse, keyboard and touch."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from scheduler.engine.week import DAYS
from tests.support.editing import open_editor
from tests.support.problems import discipline
from tests.support.publishing import AWKWARD, ROOMS, Campus, set_availability

START = {"Álgebra": "Mon M1 M2", "Redes": "Mon M3 M4", "Ética": "Wed M1 M2", AWKWARD: "Mon M1 M2"}


@pytest.fixture
def editor(transactional_db):
    campus = Campus(
        discipline("Álgebra", "CC-1", "Ipê"),
        discipline("Redes", "CC-1", "Cedro"),
        discipline("Ética", "CC-1 CC-2", "Cedro"),
        discipline(AWKWARD, "CC-2", "Ipê"),
        days=list(DAYS),
    )
    set_availability(campus.term, "Ipê", "Mon Tue Wed")
    return open_editor(campus, START)


def show(open_page, editor, query="", **options):
    page = open_page(editor.workspace.user, **options)
    page.goto(editor.workspace.url("scheduler:draft", editor.draft.pk) + query)
    return page


def card(page, title):
    return page.locator(".cards .meeting", has_text=title)


def slot(page, cell):
    return page.locator('.slot[data-day="{}"][data-period="{}"]'.format(*cell.split()))


def drag(page, meeting, target):
    meeting.hover(position={"x": 8, "y": 8})
    page.mouse.down()
    meeting.hover(position={"x": 16, "y": 8}, force=True)
    expect(page.locator(".badge-cost").first).to_be_attached()
    target.hover()
    page.mouse.up()


def told(page, text):
    expect(page.locator("#notice")).to_contain_text(text)


def landscape_pages(page):
    """Whether each page of its PDF is wider than tall. What was printed is left in the document."""
    sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)", page.pdf(prefer_css_page_size=True))
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    return [float(width) > float(height) for width, height in sizes]


def test_looking_searching_and_moving_by_mouse_and_keyboard(open_page, editor):
    page = show(open_page, editor)
    shown = page.locator("tbody:visible th a")
    card(page, "Ética").first.hover()
    expect(page.locator(".is-lit b")).to_have_text(["Ética", "Ética"])
    card(page, "Álgebra").hover()
    expect(page.locator("[data-pointed]")).to_contain_text("Ipê teaches")
    expect(page.locator(".meeting .mark-hard")).to_have_count(2)

    page.get_by_role("searchbox").fill("ALGEBRA ipe")
    expect(shown).to_have_text(["CC-1"])
    drag(page, card(page, "Álgebra"), slot(page, "Thu M1"))
    told(page, "Ipê is not available")
    drag(page, card(page, "Álgebra"), slot(page, "Tue M1"))
    expect(page.locator(".meeting .mark-hard")).to_have_count(0)
    expect(shown).to_have_text(["CC-1"])
    assert editor.holds(START | {"Álgebra": "Tue M1 M2"})
    page.get_by_role("searchbox").fill("")

    # A joint meeting is parked from one of its rows, and comes back to both.
    drag(page, card(page, "Ética").last, page.locator(".unplaced"))
    expect(page.get_by_text("2 to place")).to_have_count(2)
    drag(page, page.locator(".unplaced .meeting"), slot(page, "Fri M3"))
    expect(card(page, "Ética").and_(page.locator("[data-day=Fri]"))).to_have_count(2)

    page.get_by_role("link", name="By professor").click()
    expect(shown).to_have_text(["Cedro", "Ipê"])
    page.get_by_role("group", name="The whole week").focus()
    for key in ("ArrowRight", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#selection h2")).to_have_text("Redes")
    found = Axe().run(page, options={"resultTypes": ["violations"], "preload": False}).response["violations"]
    assert [one["id"] for one in found] == []
    for key in ("ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(card(page, "Redes")).to_have_attribute("data-day", "Tue")
    expect(card(page, "Redes")).to_be_focused()
    page.keyboard.press("Control+z")
    expect(card(page, "Redes")).to_have_attribute("data-day", "Mon")
    assert editor.holds(START | {"Álgebra": "Tue M1 M2", "Ética": "Fri M3 M4"})


def test_a_meeting_dragged_to_another_rooms_row_changes_room_at_the_same_time(open_page, transactional_db):
    campus = Campus(
        discipline("Álgebra", "CC-1", weeks=["odd"]),
        discipline("Redes", "CC-2", weeks=["even"]),
        discipline("Ética", "CC-3"),
        discipline("Física", "CC-3"),
        rooms=ROOMS,
        weeks=[{"id": "odd"}, {"id": "even"}],
    )
    places = {"Álgebra": "Mon M1 M2 @Hall", "Redes": "Mon M1 M2 @Lab"}
    editor = open_editor(campus, places := places | {"Ética": "Tue M1 M2 @Hall", "Física": "Wed M1 M2 @Lab"})
    page = show(open_page, editor, "?rows=room")
    drag(page, card(page, "Álgebra"), card(page, "Física").locator("xpath=ancestor::td"))
    told(page, "straight up or down to change its room")
    assert editor.holds(places)
    drag(page, card(page, "Álgebra"), card(page, "Redes").locator("xpath=ancestor::td"))
    expect(page.locator("[data-owner=Lab] .is-notable")).to_have_text(["Even weeks", "Odd weeks"])
    assert editor.holds(places | {"Álgebra": "Mon M1 M2 @Lab"})


def test_on_a_phone_the_grid_starts_in_the_upper_half_and_the_rest_is_under_more(open_page):
    editor = open_editor(Campus(discipline("Álgebra", "CC-1", "Ipê")), {"Álgebra": "Mon M1 M2"})
    page = show(open_page, editor, phone=True)
    for address, extra in (
        (page.url, "Compare"),
        (f"{page.url}?by=class", "One grid"),
        (editor.url("edit"), "Whole course in one grid"),
    ):
        page.goto(address)
        assert page.locator(".week-scroll").first.bounding_box()["y"] < 400
        expect(page.get_by_role("link", name=extra, exact=True)).to_be_hidden()
        page.get_by_role("button", name="More").tap()
        expect(page.get_by_role("link", name=extra, exact=True)).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_a_wide_week_scrolls_until_it_is_fitted_and_prints_whole_or_by_days(open_page, editor):
    page = show(open_page, editor, "?times=all", phone=True)
    card(page, "Redes").tap(position={"x": 90, "y": 8})  # away from the next tap, or they make a double tap
    slot(page, "Fri M1").tap()
    expect(card(page, "Redes")).to_have_attribute("data-day", "Fri")
    expect(page.locator("tbody th").first).to_be_in_viewport()
    expect(page.get_by_role("columnheader", name="Monday")).not_to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") == 390

    page.set_viewport_size({"width": 1280, "height": 900})
    expect(page.get_by_role("columnheader", name="Monday")).not_to_be_in_viewport()
    while (earlier := page.locator(".day-steps .is-earlier")).count():
        day = earlier.text_content()
        earlier.dispatch_event("click")  # Playwright would first scroll the table by itself
        expect(page.locator(".day-steps .is-earlier", has_text=day)).to_have_count(0)
    expect(page.get_by_role("columnheader", name="Monday")).to_be_in_viewport()
    page.get_by_role("button", name="Fit the screen").click()
    expect(page.locator(".overview + .overview-short-names")).to_contain_text("ÁlgeÁlgebra")
    for day in ("Monday", "Sunday"):
        expect(page.get_by_role("columnheader", name=day)).to_be_in_viewport(ratio=1)

    card(page, "Redes").hover()
    assert landscape_pages(page) == [True]
    expect(page.locator(".overview-pages .is-lit")).to_have_count(0)
    expect(page.locator(".overview-pages .overview-short-names div", has_text="Álgebra")).to_have_text(
        "ÁlgeÁlgebra"
    )

    page.get_by_role("button", name="Fit the screen").click()
    assert landscape_pages(page) == [True, True]
    sheets = page.locator(".overview-pages table").all()
    assert [sorted(sheet.locator(".meeting b").all_text_contents()) for sheet in sheets] == [
        [AWKWARD, "Álgebra", "Ética", "Ética"],
        ["Redes"],
    ]


# The text of every title and room that does not lie wholly inside its card, on lines that are wide enough.
UNREADABLE = """() => [...document.querySelectorAll(".meeting :is(b, .room)")].filter((text) => {
  const [box, card] = [text, text.closest(".meeting")].map((one) => one.getBoundingClientRect());
  const isCut = text.scrollHeight > text.clientHeight + 3 || text.scrollWidth > text.clientWidth + 1;
  return text.checkVisibility() && (isCut || box.width < 60 || box.height < 8 || box.bottom > card.bottom);
}).map((text) => text.textContent)"""


def test_names_and_rooms_are_readable_in_a_long_week_and_where_meetings_overlap(open_page, transactional_db):
    titles = ["Fenômenos Mecânicos Experimental", "Cálculo em Várias Variáveis", "Química Orgânica"]
    groups, rooms = ["CC-1-A", "CC-1-B", "CC-1-C"], [f"Laboratório {number}" for number in (201, 202, 203)]
    campus = Campus(
        *map(discipline, titles, groups),
        discipline("Teoria dos Grafos", "CC-1", periods=5),
        classes=[{"id": "CC-1", "subgroups": groups}],
        rooms=[{"id": room, "capacity": 40} for room in rooms],
        days=list(DAYS),
    )
    places = {title: f"Mon M1 M2 @{room}" for title, room in zip(titles, rooms, strict=True)}
    places["Teoria dos Grafos"] = f"Tue N1 @{rooms[0]}, Wed M1 M2 @{rooms[0]}, Thu M1 M2 @{rooms[0]}"
    campus.publish("CC", places)
    editor = open_editor(campus, places)
    page = show(open_page, editor, "?times=all")
    assert page.evaluate(UNREADABLE) == []

    page.goto(campus.class_url("sharing:class", "CC-1"))
    for width in (1280, 390):
        page.set_viewport_size({"width": width, "height": 900})
        boxes = [page.locator(".meeting:visible", has_text=title).bounding_box() for title in titles]
        assert len({box["y"] for box in boxes}) == 1 and len({box["x"] for box in boxes}) == 3
        assert page.evaluate(UNREADABLE) == []

    # In the editor, a day takes a meeting in any of its lanes.
    page.set_viewport_size({"width": 1280, "height": 900})
    page.goto(editor.url("edit") + "?week=class:CC-1")
    last_lane = card(page, titles[2]).bounding_box()
    card(page, "Teoria dos Grafos").and_(page.locator("[data-day=Wed]")).click()
    expect(page.locator(".badge-cost").first).to_be_attached()
    page.mouse.click(last_lane["x"] + 20, slot(page, "Mon M3").bounding_box()["y"] + 10)
    expect(card(page, "Teoria dos Grafos").and_(page.locator("[data-day=Mon]"))).to_have_count(1)
