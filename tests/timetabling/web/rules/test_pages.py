import html
import json
import random
import re
from dataclasses import replace

import pytest
from django import forms
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import translation

from scheduler.catalog.bells import STANDARD_WEEK, schedule_for
from scheduler.catalog.models import Change, Pin, Professor, Room, Term
from scheduler.catalog.rules import read_rules
from scheduler.catalog.starting_wishes import add_starting_wishes
from scheduler.engine import rules
from scheduler.engine.own_rule import Rule
from scheduler.engine.week import Period, Time, Week
from scheduler.formats.problem_json import problem_from_json, problem_to_json
from scheduler.wording.own_rules.blanks import DaysOrPeriods, Members, Number, Times
from scheduler.wording.own_rules.sentences import SENTENCES, find_sentence
from tests.support.catalog import Coordinator
from tests.support.problems import discipline, paper_lessons
from tests.support.publishing import AWKWARD, Campus, lessons, text_of
from timetabling.web.rules.fields import OptionsField

ORDER = Rule("", "order", disciplines=("Physics", "Lab"))


def visit(cc, route, *args, query=""):
    return cc.visit(cc.workspace.url(route, *args) + query)


def said(cc, route="rules:index", *args, query=""):
    return text_of(visit(cc, route, *args, query=query).response)


def test_every_sentence_makes_a_rule_that_a_file_can_hold_and_that_reads_back_as_itself(cc, campus):
    workspace = cc.workspace
    keys = {
        key: [row.pk for row in getattr(workspace, key)()] for key in ("professors", "classes", "disciplines")
    }
    keys["rooms"] = [Room.objects.first().pk]

    def answer(blank):
        if isinstance(blank, Members):
            return keys[blank.key][blank.index] if hasattr(blank, "index") else keys[blank.key]
        if isinstance(blank, Number):
            return 2
        if isinstance(blank, DaysOrPeriods):
            return ["Mon", "Fri"] if blank.of == "day" else ["M2", "M3"]
        return ["Mon M1", "Tue N2"] if isinstance(blank, Times) else "seg qua M1 M2\n35M34"

    for key, sentence in SENTENCES.items():
        typed = {name: answer(blank) for name, blank in sentence.blanks.items()}
        visit(cc, "rules:add", query=f"?sentence={key}").save(firmness="10", **typed)
    problem = campus.problem("CC")
    stored = read_rules(campus.term.rules.order_by("pk"), problem.week)
    assert [find_sentence(one.rule, problem.week)[0].key for one in stored] == list(SENTENCES)
    assert problem_from_json(json.loads(json.dumps(problem_to_json(problem)))).rules == problem.rules
    assert len(re.findall(r"sentence=", visit(cc, "rules:sentences").text)) == len(SENTENCES)


@pytest.mark.parametrize(
    ("sentence", "typed", "error"),
    [
        ("together", {}, "Choose at least two."),
        ("professors-shifts", {"number": 0}, "greater than or equal to 1"),
        ("only-at", {"times": []}, "Tick at least one time."),
        ("standard-times", {"options": "Mon M1\nSat M1"}, "“Sat M1” is not a list"),
        ("order", {"first-typed": "lab", "then-typed": "Lab"}, "two different disciplines"),
        ("ends-day", {"who-typed": "Data"}, "was typed but not picked"),  # another course's
    ],
)
def test_a_wrong_blank_is_named(cc, sentence, typed, error):
    assert error in " ".join(
        visit(cc, "rules:add", query=f"?sentence={sentence}").send(**typed).errors.values()
    )
    assert not cc.workspace.term.rules.exists()


@pytest.mark.parametrize("language", ["en", "pt-br"])
def test_standard_times_are_read_as_they_are_written_and_nonsense_is_refused(language):
    rng = random.Random(1)
    with translation.override(language):
        field = OptionsField(STANDARD_WEEK)
        for _ in range(50):
            options = tuple(frozenset(rng.sample(STANDARD_WEEK.times, rng.randint(1, 6))) for _ in range(2))
            assert field.clean(field.prepare_value(options)) == options
        words = ["Mon", "terça", "M1", "24M12", "9X", ";", "7:40", "M9", "\n", "é", "1N1"]
        for _ in range(300):
            try:
                assert all(field.clean(" ".join(rng.choices(words, k=4))))
            except forms.ValidationError as error:
                assert error.messages
        assert field.clean("Segunda e quarta, 7:40") == field.clean("24m1")


def test_a_rule_from_a_file_is_described_and_keeps_its_weight_until_that_is_changed(cc, campus):
    odd = Rule(AWKWARD, "limit", 95, classes="all", measure="starts", per="day", min=1, max=3)
    row = campus.add_rule(odd, "CC")
    page = visit(cc, "rules:index")
    assert "For all classes: from 1 to 3 different starting times in a day Very strong wish" in text_of(
        page.response
    )
    assert html.escape(AWKWARD) in page.text
    visit(cc, "rules:rule", row.pk).save(name="Starts")
    assert campus.problem("CC").rules["Starts"].weight == 95
    stale = visit(cc, "rules:rule", row.pk)
    visit(cc, "rules:rule", row.pk).save(firmness="must")
    assert "Someone else changed this" in stale.send(name="Other").text
    assert campus.problem("CC").rules["Starts"].is_hard

    cc.client.post(cc.workspace.url("rules:switch", row.pk), {"on": "no", "back": "https://example.org/"})
    assert campus.problem("CC").rules == {}
    visit(cc, "rules:remove", row.pk).save()
    history = said(cc, "catalog:history")
    assert [word in history for word in ("deleted", "switched off", "importance", "For all classes")] == [
        True
    ] * 4


def test_a_course_does_without_a_wish_of_the_institutions_but_not_without_a_must(cc, campus):
    wish = campus.add_rule(Rule("Wish", "days_apart", 3, each=True, min=2))
    must = campus.add_rule(Rule("Must", "days_apart", each=True, min=1))
    theirs = campus.add_rule(Rule("Theirs", "ends_day", 1, ("Data",)), "SI")

    def post(route, row):
        return cc.client.post(cc.workspace.url(route, row.pk), {"on": "no"}).status_code

    assert [post("rules:switch", row) for row in (wish, must, theirs)] == [302, 403, 404]
    assert {post(route, row) for route in ("rules:rule", "rules:remove") for row in (wish, must, theirs)} == {
        404
    }
    assert list(campus.problem("CC").rules) == ["Must"]
    assert list(campus.problem("SI").rules) == ["Wish", "Must", "Theirs"]
    assert "Theirs" not in said(cc)


def test_an_admin_reserves_times_and_a_term_made_in_the_admin_site_has_the_starting_wishes(campus, make_user):
    admin = Coordinator(make_user("admin", admin=True), campus.term, campus.workspace("CC").course)
    admin.visit(reverse("institution_rules:reserved", args=[campus.term.pk])).save(times=["Wed M3", "Wed M4"])
    assert campus.problem("SI").reserved == {Time("Wed", "M3"), Time("Wed", "M4")}
    assert "nobody has lessons then: Wednesday 09:35–11:15" in said(admin)
    admin.visit(reverse("admin:catalog_term_add")).save(name="2027/1")
    term = Term.objects.get(name="2027/1")
    assert "at the same time of day" in admin.visit(reverse("institution_rules:index", args=[term.pk])).text


def test_pages_list_the_rules_that_touch_them_and_a_deletion_says_what_it_does_to_them(cc, campus):
    add_starting_wishes(campus.term)
    campus.add_rule(ORDER, "CC")
    campus.add_rule(Rule("", "ends_day", disciplines=("Physics", "Lab")), "CC")
    campus.add_rule(Rule("", "limit", professors=("Cedro",), measure="days", per="week", max=2), "CC")
    lab, cedro = campus.term.disciplines.get(code="Lab"), Professor.objects.get(name="Cedro")
    cc.open("discipline", lab).save(name="Physics lab")
    page = said(cc, "catalog:discipline", lab.pk)
    assert "Physics comes before Physics lab" in page
    assert "at the same time of day" in page
    assert "2 days" not in page
    assert "Cedro has lessons on at most 2 days" in said(cc, "catalog:professor", cedro.pk)
    assert "Cedro teaches at most" in said(
        cc, "rules:sentences", query=f"?about=professors-{cedro.pk}&q=shift"
    )
    adding = visit(cc, "rules:add", query=f"?sentence=professors-shifts&about=professors-{cedro.pk}")
    assert adding.values["who"] == [str(cedro.pk)]

    removal = cc.open("remove_discipline", lab)
    assert "deleted too: Physics comes before Physics lab These rules stay" in text_of(removal.response)
    removal.save()
    cedro.delete()  # as the admin site does, which asks nothing of rules
    assert [name for name in campus.problem("CC").rules if not name.startswith("All")] == [
        "Physics comes last in the day"
    ]
    assert "what it named was deleted" in said(cc)


def test_the_list_pages_and_searches_in_a_number_of_queries_that_does_not_grow(
    cc, campus, django_assert_max_num_queries
):
    for number in range(120):
        campus.add_rule(Rule(f"R{number}", "periods_apart", 1, ("Physics", "Lab"), min=number + 1), "CC")
    campus.add_rule(Rule("", "limit", professors=("Ipê",), measure="days", per="week", max=2), "CC")
    with django_assert_max_num_queries(14):
        assert "101 to 121 of 121" in said(cc, query="?page=3")
    with django_assert_max_num_queries(14):
        found = said(cc, query="?q=IPE+week")
    assert "Ipê has lessons" in found
    assert "Physics" not in found


def test_a_draft_shows_each_wish_as_kept_or_broken_with_its_cells(cc, campus):
    campus.add_rule(Rule("", "days_apart", 3, each=True, min=2), "CC")
    campus.add_rule(ORDER, "CC")
    draft = campus.draft("CC", {"Physics": "Mon M1 M2 @Lab, Tue M1 M2 @Lab", "Lab": "Wed M1 M2 @Lab"})
    page = visit(cc, "scheduler:draft", draft.pk)
    text = text_of(page.response)
    assert (
        "Broken Cost +3 All disciplines leave at least 1 day between their meetings Where Meetings of Physics"
        in text
    )
    assert "Kept Physics comes before Lab" in text
    (wish,) = page.response.context["content"].broken_wishes
    assert {day for _, day, _ in json.loads(wish.sentences[0].lessons)} == {"Mon", "Tue"}


def test_the_habits_of_an_imported_timetable_are_proposed_with_evidence_and_only_the_ticked_are_kept(paper):
    cc = Coordinator(paper.user, paper.term, paper.course)
    keys = dict(paper.term.disciplines.values_list("code", "pk"))
    Pin.objects.all().delete()
    Pin.objects.bulk_create(
        Pin(discipline_id=keys[x.discipline], day=x.day, period=x.period) for x in paper_lessons()
    )
    assert "from=pins" in visit(cc, "scheduler:course").text
    page = visit(cc, "rules:learn", query="?from=pins")
    habits = [one.habit for one in page.response.context["proposals"]]
    assert re.search(r"Kept by \d+% of \w+ \(\d+ of \d+\)", page.text)
    for _ in range(2):
        page.save(habit=habits[0])
    assert [rule.weight is not None for rule in paper.term.rules.filter(course=paper.course)] == [True]
    assert Change.objects.filter(model="catalog.rule").count() == 1


def test_before_the_click_a_must_that_a_count_disproves_is_named_and_linked(cc, campus):
    row = campus.add_rule(Rule("", "limit", professors=("Ipê",), measure="lessons", per="week", max=1), "CC")
    for route in ("scheduler:course", "rules:warnings"):
        page = visit(cc, route)
        assert "This will not fit as it stands" in page.text
        assert "For Ipê: at most 1 lesson in the week" in page.text
        assert cc.workspace.url("rules:rule", row.pk) in page.text


def test_the_warnings_load_the_catalog_once(cc):
    with CaptureQueriesContext(connection) as queries:
        visit(cc, "rules:warnings")
    assert sum('FROM "catalog_previouslesson"' in query["sql"] for query in queries) == 1


@pytest.mark.parametrize(
    ("weight", "heading", "routes"),
    [
        (None, "This will not fit as it stands", ["rules:warnings", "scheduler:course"]),
        (5, "These rules contradict each other", ["rules:warnings"]),
    ],
)
def test_limits_that_contradict_each_other_are_named_once_and_linked(cc, campus, weight, heading, routes):
    counted = {"measure": "days", "per": "week"}
    rows = [
        campus.add_rule(Rule("", "limit", weight, professors=("Ipê",), min=3, **counted), "CC"),
        campus.add_rule(Rule("", "limit", professors="all", max=2, **counted), "CC"),
    ]
    for route in routes:
        page = visit(cc, route)
        assert heading in page.text
        assert page.text.count("allows, so Ipê cannot keep both.") == 1
        assert all(cc.workspace.url("rules:rule", row.pk) in page.text for row in rows)


def test_a_conflicts_page_offers_each_rule_once_and_its_form_returns_there(cc, campus, finish_runs):
    row = campus.add_rule(Rule("", "limit", professors=("Ipê",), measure="lessons", per="week", max=1), "CC")
    cc.client.post(cc.workspace.url("scheduler:course"), {"semesters": "all"})
    page = visit(cc, "scheduler:run", finish_runs().pk)
    (link,) = re.findall(f'href="({cc.workspace.url("rules:rule", row.pk)}[^"]*)"', page.text)
    assert page.text.count("a wish") == 1
    assert cc.visit(link).save().response.url == page.url


def test_only_an_admin_turns_a_must_of_the_institutions_into_a_wish(cc, campus, finish_runs, make_user):
    row = campus.add_rule(Rule("", "limit", professors="all", measure="days", per="week", max=0))
    cc.client.post(cc.workspace.url("scheduler:course"), {"semesters": "all"})
    run = finish_runs()
    cc.client.defaults["HTTP_ACCEPT_LANGUAGE"] = "pt-br"
    text = said(cc, "scheduler:run", run.pk)
    assert "Para todos os professores: no máximo 0 dia" in text
    assert "For all professors" not in text
    assert "Peça a um administrador" in text
    again = cc.workspace.url("scheduler:run_again", run.pk)
    assert cc.client.post(again, {"rule": row.pk}).status_code == 404
    Coordinator(make_user("admin", admin=True), campus.term, cc.workspace.course).client.post(
        again, {"rule": row.pk}
    )
    assert finish_runs(seconds=1).is_complete


def test_rules_follow_a_change_of_bells(cc, campus):
    add_starting_wishes(campus.term)
    campus.add_rule(Rule("Early", "times", 1, times=frozenset({Time("Mon", "M1"), Time("Mon", "M2")})), "CC")
    hourly = tuple(Period(f"H{hour}", 60 * hour, 60 * hour + 60, "day") for hour in range(7, 12))
    Term.objects.update(schedule=schedule_for(Week(("Mon", "Tue"), hourly), "Hourly"))
    assert "start only at 07:00, 09:00 or 11:00" in said(cc)
    assert campus.problem("CC").rules["Early"].times == {Time("Mon", "H8")}


@pytest.mark.parametrize(
    ("query", "found", "left"),
    [
        ("department meeting", "professors-not-at", "professors-days"),
        ("Friday at night", "classes-not-at", "classes-days"),
        ("lunch for my professors", "professors-lunch", "classes-lunch"),
        ("no lessons on Tuesday mornings", "professors-not-at", "professors-lunch"),
    ],
)
def test_a_sentence_is_found_from_everyday_words(cc, query, found, left):
    keys = re.findall(r"sentence=([\w-]+)", visit(cc, "rules:sentences", query=f"?q={query}").text)
    assert left in SENTENCES
    assert found in keys
    assert left not in keys


def test_words_that_no_sentence_has_find_none(cc):
    assert "No sentence has those words" in said(cc, "rules:sentences", query="?q=a+xylophone")


@pytest.mark.parametrize(
    ("first", "second", "is_kept"),
    [
        ("Mon M1", "Mon M2", True),
        ("Mon M2", "Mon M3", True),  # across a break
        ("Mon M1", "Tue N2", True),
        ("Mon M1", "Mon M3", False),
        ("Mon M4", "Mon N1", False),  # the last period of the morning, and the first of the night
    ],
)
def test_back_to_back_does_not_reach_across_a_change_of_shift(db, first, second, is_kept):
    campus = Campus(discipline("A", "CC-1", periods=1), discipline("B", "CC-1", periods=1))
    workspace = campus.workspace("CC")
    cc = Coordinator(workspace.user, workspace.term, workspace.course)
    keys = [row.pk for row in workspace.disciplines()]
    visit(cc, "rules:add", query="?sentence=back-to-back").save(firmness="must", who=keys)
    assert "A and B are back to back when they share a day" in said(cc)
    problem = campus.problem("CC")
    assert problem.week.position["N1"] == problem.week.position["M4"] + 1
    assert rules.check(problem, lessons({"A": first, "B": second})).valid == is_kept


def test_a_rule_of_no_periods_apart_keeps_its_meaning_and_says_it(cc, campus):
    stored = Rule("", "periods_apart", disciplines=("Physics", "Lab"), max=0)
    row = campus.add_rule(stored, "CC")
    assert "no period between them when they share a day, but may be in different shifts" in said(cc)
    visit(cc, "rules:rule", row.pk).save(name="Near")
    assert list(campus.problem("CC").rules.values()) == [replace(stored, id="Near")]


def test_back_to_back_is_still_listed_when_only_one_of_its_disciplines_is_left(cc, campus):
    campus.add_rule(Rule("", "back_to_back", disciplines=("Physics",)), "CC")
    assert "For Physics: meetings on one day are back to back" in said(cc)


def test_a_rule_that_is_sent_twice_is_added_once_and_so_does_not_count_double(cc, campus):
    page = visit(cc, "rules:add", query=f"?sentence={next(iter(SENTENCES))}")
    page.save()
    assert "already in the list" in page.send().text
    assert campus.term.rules.count() == 1
