import re
from random import Random
from unittest import mock

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from scheduler.catalog.models import Discipline, Pin
from scheduler.engine import rules
from scheduler.engine.own_rule import Rule
from scheduler.engine.week import Time
from scheduler.loading import drafts
from scheduler.loading.drafts import open_draft
from scheduler.models import Draft
from scheduler.runs.execute import execute_run
from tests.support.editing import open_editor
from tests.support.problems import discipline
from tests.support.publishing import ROOMS, Campus, text_of
from tests.support.students import add_request, change

pytestmark = pytest.mark.django_db

WEEK = {"Logic": "Mon M1 M2", "CalcA": "Tue M1 M2", "CalcB": "Wed M1 M2", "Art": "Thu M1 M2"}


def university(size=30, places=20, expected=8, **logic):
    """CC-1 attends Logic together, takes either section of Calculus, and may choose Art."""
    campus = Campus(
        discipline("Logic", pattern=[2], **logic), *(discipline(name, pattern=[2]) for name in list(WEEK)[1:])
    )
    section = {"subject": "Calculus", "places": places, "any_section": ["CC-1"]}
    changes = {"CalcA": section, "CalcB": section, "Art": {"electives": {"CC-1": expected}}}
    change(campus.term, **changes, **{"CC-1": {"size": size}})
    return campus


def page_of(editor, route="students"):
    return text_of(editor.client.get(editor.url(route)))


def cost_of(editor):
    opened = open_draft(Draft.objects.get(pk=editor.draft.pk))
    assert opened.verdict.cost == rules.check(opened.loaded.problem, opened.lessons, opened.enrolments).cost
    return opened.verdict.cost


def test_a_draft_says_how_many_are_served_which_pairs_clash_and_how_full_sections_are():
    editor = open_editor(university(), WEEK | {"Art": "Mon M1 M2"})
    draft = text_of(editor.client.get(editor.workspace.url("scheduler:draft", editor.draft.pk)))
    for text in (draft, page_of(editor), page_of(editor, "edit")):
        assert "22 of 30 students can take all that they need." in text
        assert re.search("(Art and Logic|Logic and Art) are at the same time for 8 students: Monday", text)
    filled = re.findall(r"Calc[AB] \w+ 07:40–09:20 (\d+) of 20", page_of(editor))
    assert (len(filled), sum(map(int, filled))) == (2, 30)


def test_students_who_are_only_assumed_are_never_given_a_number():
    campus = university(size=None, places=None, expected=None)
    assert "Every class can take its compulsory subjects" in page_of(open_editor(campus, WEEK))
    editor = open_editor(campus, WEEK | {"Art": "Mon M1 M2"})
    assert "Some students may not be able" in page_of(editor)
    assert "at the same time, and students may need both" in page_of(editor)
    told = page_of(editor) + page_of(editor, "advice") + str(editor.options("Art Mon M1 M2"))
    assert not re.search(r"\d+ (more )?students?", told)


def test_a_section_outside_a_classs_shifts_is_said_to_be_so():
    campus = university()
    change(campus.term, **{"CC-1": {"shifts": ["morning"]}})
    art = Discipline.objects.get(code="Art")
    Pin.objects.bulk_create(Pin(discipline=art, day="Mon", period=period) for period in ("N1", "N2"))
    editor = open_editor(campus, WEEK | {"Art": "Mon N1 N2"})
    for route in ("students", "edit"):
        assert "22 of 30 students" in page_of(editor, route)
        assert "Art is outside the times of the class of 8 students: Monday" in page_of(editor, route)
    assert "closed" not in page_of(editor, "advice")


def test_what_has_no_time_yet_is_said_to_be_left_out():
    campus = Campus(discipline("Logic", "CC-3"), discipline("Calculus", "SI-1"))
    add_request(campus.term, "CC-3", 12, "Calculus")
    editor = open_editor(campus, {"Logic": "Mon M1 M2"})
    assert "What has no time yet is not counted." in page_of(editor)
    assert "may also need Calculus" in page_of(editor)

    campus.publish("SI", {"Calculus": "Tue M1 M2"})
    assert "12 of 12 students can take all that they need." in page_of(editor)
    assert "not counted" not in page_of(editor).split("Classes with no size")[0]
    option = editor.options("Logic Mon M1 M2")["Tue M1"]
    assert (option["cost"], "for 12 students" in option["sentences"][-1]) == (60, True)


def test_the_advice_names_a_change_its_gain_and_the_page_to_make_it():
    editor = open_editor(university(places=12), WEEK)
    assert "Calculus has no place for 6 students." in page_of(editor)
    response = editor.client.get(editor.url("advice"))
    assert re.search(r"Add 6 places to Calc[AB]\. 6 more students could then", text_of(response))
    assert re.search(r"Open another section of Calculus: .*?\. 6 more students", text_of(response))
    links = re.findall('href="(.*?)"', response.text)
    assert {editor.client.get(link).status_code for link in links} == {200}


def test_the_advice_includes_freeing_a_pin():
    campus = university()
    art = Discipline.objects.get(code="Art")
    Pin.objects.bulk_create(Pin(discipline=art, day="Mon", period=period) for period in ("M1", "M2"))
    advice = page_of(open_editor(campus, WEEK | {"Art": "Mon M1 M2"}), "advice")
    assert re.search(r"Unpin Art, so that it can move: .*?\. 8 more students", advice)


def test_every_price_is_the_change_in_the_drafts_cost():
    editor, random, week = open_editor(university(), WEEK), Random(1), dict(WEEK)
    prices = []
    for _ in range(8):
        name, before = random.choice(list(week)), cost_of(editor)
        options = editor.options(f"{name} {week[name]}")
        cells = [cell for cell in options if cell.endswith("M1") and options[cell]["state"] != "home"]
        cell = random.choice(cells)
        assert editor.drop(f"{name} {week[name]}", cell)[0] == 200
        week[name] = f"{cell} M2"
        assert cost_of(editor) - before == options[cell]["cost"]
        prices.append(options[cell]["cost"])
    assert min(prices) < 0 < max(prices)


def test_students_can_be_moved_to_the_section_that_still_fits():
    editor = open_editor(university(places=30), WEEK)
    crowded = max(("CalcA", "CalcB"), key=lambda x: editor.options(f"{x} {WEEK[x]}")["Mon M1"]["cost"])
    editor.drop(f"{crowded} {WEEK[crowded]}", "Mon M1")
    assert cost_of(editor) > 0
    assert "would do better in other sections" in page_of(editor, "advice")
    for _ in range(2):
        answer = text_of(editor.client.post(editor.url("move_students"), follow=True))
        assert "30 of 30 students can take all that they need." in answer
    assert cost_of(editor) == 2  # no student clashes, but the class cannot attend that section's two lessons


def test_make_it_fit_moves_what_is_in_the_way_to_where_no_student_clashes(editor_solver):
    days = {day: ["M1", "M2"] for day in ("Mon", "Tue", "Wed", "Thu", "Fri")}
    for free in ("Tue", "Thu"):
        taken = [day for day in ("Tue", "Wed", "Thu") if day != free]
        campus = Campus(
            discipline("Logic", "CC-1", "Ipê", pattern=[2]),
            discipline("Nets", "CC-3", "Ipê", pattern=[2], available=days),
            *(discipline(day, "CC-5", pattern=[2]) for day in taken),
            name=free,
        )
        add_request(campus.term, "CC-3", 5, *taken)
        places = {"Logic": "Fri M1 M2", "Nets": "Mon M1 M2"} | {day: f"{day} M1 M2" for day in taken}
        change(
            campus.term, Nets={"available": frozenset(Time(d, p) for d in list(days)[:4] for p in days[d])}
        )
        editor = open_editor(campus, places)
        proposal = editor.ask("fit", "Logic Fri M1 M2", to_day="Mon", to_period="M1").json()["proposal"]
        assert editor.post("accept_fit", proposal=re.search('value="([^"]*:[^"]*)"', proposal)[1])[0] == 200
        assert editor.holds(places | {"Logic": "Mon M1 M2", "Nets": f"{free} M1 M2"})


def test_a_repair_moves_a_lesson_to_end_its_students_clashes():
    editor = open_editor(university(), WEEK | {"Art": "Mon M1 M2"})
    editor.client.post(editor.url("repair"))
    execute_run(editor.workspace.term.runs.get().pk)
    repaired = open_draft(Draft.objects.first())
    assert repaired.sectioned.summary.served == 30
    assert len(set(open_draft(editor.draft).lessons) - set(repaired.lessons)) == 2


def test_a_discipline_moves_between_standard_times_as_a_whole_and_into_one_free_room():
    campus = Campus(discipline("A", periods=4, pattern=[2, 2]), discipline("B", "CC-3"), rooms=ROOMS)
    standard = [
        {Time(day, period) for day in days.split() for period in ("M1", "M2")}
        for days in ("Mon Wed", "Tue Thu")
    ]
    campus.add_rule(Rule("Standard", "one_of", None, ("A",), options=tuple(map(frozenset, standard))))
    before = {"A": "Mon M1 M2 @Lab, Wed M1 M2 @Lab", "B": "Thu M1 M2 @Lab"}
    editor = open_editor(campus, before)
    options = editor.options("A Mon M1 M2")
    allowed = {cell for cell, option in options.items() if option["state"] == "same"}
    assert allowed == {"Tue M1", "Tue M2", "Thu M1", "Thu M2"}
    assert (options["Tue M1"]["swaps"], len(options["Tue M1"]["covers"])) == (False, 4)
    assert (options["Fri M1"]["label"], editor.drop("A Mon M1 M2", "Fri M1")[0]) == ("Standard", 422)
    editor.drop("A Mon M1 M2", "Tue M2")
    assert editor.holds(before | {"A": "Tue M1 M2 @Hall, Thu M1 M2 @Hall"})
    editor.post("undo")
    assert editor.holds(before)


def test_a_draft_is_kept_between_questions_until_it_or_the_data_changes():
    campus = university()
    editor = open_editor(campus, WEEK)
    with mock.patch.multiple(drafts, load_for_draft=None, section_students=None):  # calling either would fail
        assert editor.options("Art Thu M1 M2")["Mon M1"]["cost"] == 40
    editor.drop("Logic Mon M1 M2", "Fri M1")
    assert editor.options("Art Thu M1 M2")["Fri M1"]["cost"] == 40
    change(campus.term, Art={"electives": {"CC-1": 10}})  # this leaves no trace in the history
    assert editor.options("Art Thu M1 M2")["Fri M1"]["cost"] == 50


def test_a_class_has_its_sections_and_electives_side_by_side_and_a_move_is_counted(open_page):
    campus = university()
    draft = campus.draft("CC", WEEK | {"CalcB": "Tue M1 M2"})
    page = open_page(campus.workspace("CC").user)
    for query in ("", "?by=class"):
        page.goto(campus.url("scheduler:draft", "CC", draft.pk) + query)
        expect(page.locator(".meeting.is-choice")).to_have_count(3)
        expect(page.get_by_text("no class")).to_have_count(0)
    page.goto(campus.url("editing:edit", "CC", draft.pk))
    one, other = (page.locator(".meeting", has_text=name) for name in ("CalcA", "CalcB"))
    expect(one).to_contain_text("One of 2 sections")
    assert one.bounding_box()["y"] == other.bounding_box()["y"]
    page.locator(".meeting", has_text="Elective").click()
    cell = page.locator(".slot[data-day=Mon][data-period=M1]")
    expect(cell).to_have_accessible_name(re.compile("rises by 40.*for 8 students"))
    cell.click()
    page.get_by_role("link", name="22 of 30 students can take all that they need.").click()
    expect(page.get_by_text("8 more students could then")).not_to_have_count(0)
    assert Axe().run(page).violations_count == 0
