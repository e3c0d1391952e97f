import json
import random
from dataclasses import asdict, replace

import pytest
from django.utils import translation

from scheduler.engine import rules
from scheduler.engine.explain.counting import certain_conflicts
from scheduler.engine.options import Options
from scheduler.engine.problem import Enrolment, Lesson
from scheduler.engine.result import Conflict
from scheduler.engine.rules.demand import HARD_DEMAND_RULES, SOFT_DEMAND_RULES
from scheduler.engine.solve import solve
from scheduler.engine.week import DAYS
from scheduler.vocabulary import RULE_NAMES
from scheduler.wording.breaches import describe_breach
from scheduler.wording.conflicts import explain
from scheduler.wording.merging import merge_alike
from tests.scheduler.engine.test_rules import scattered
from tests.support.problems import CASES, discipline, paper_problem, read_case, read_lessons, small_problem
from tests.support.random_demand import with_demand
from tests.support.random_problems import as_a_repair, random_problem
from tests.support.random_rules import VOCABULARY, with_rules

DEMAND_RULES = {*HARD_DEMAND_RULES, *SOFT_DEMAND_RULES}


def explained(name):
    problem = read_case(CASES / "small" / f"{name}.json")
    stored = json.dumps(asdict(solve(problem, Options(iterations=10**8)).conflict))
    return explain(problem, Conflict(**json.loads(stored)))


@pytest.mark.parametrize("language", ["en", "pt-br"])
def test_every_breach_has_a_sentence_that_names_who(language):
    seen = set()
    with translation.override(language):
        for seed in range(60):
            problem = as_a_repair(random_problem(seed), seed) if seed % 2 else random_problem(seed)
            verdict = rules.check(problem, scattered(problem, random.Random(seed)))
            for breach in (*verdict.hard, *verdict.soft):
                assert breach.who in describe_breach(problem, breach)
                seen.add(breach.rule)
    assert seen == set(RULE_NAMES) - DEMAND_RULES == {*rules.HARD_RULES, *rules.SOFT_RULES}


@pytest.mark.parametrize("language", ["en", "pt-br"])
def test_every_breach_of_demand_has_a_sentence(language):
    seen = set()
    with translation.override(language):
        for seed in range(20):
            problem = with_demand(random_problem(seed), seed)
            enrolments = [Enrolment("e0", 2, ("d0", "d1", "d2"))]
            verdict = rules.check(problem, scattered(problem, random.Random(seed)), enrolments)
            for breach in (b for b in (*verdict.hard, *verdict.soft) if b.rule in DEMAND_RULES):
                who = problem.disciplines[breach.who].subject_id if breach.rule == "no_place" else breach.who
                assert who in describe_breach(problem, breach)
                seen.add(breach.rule)
    assert seen == DEMAND_RULES <= set(RULE_NAMES)


@pytest.mark.parametrize("language", ["en", "pt-br"])
def test_every_breach_of_an_own_rule_has_a_sentence_with_its_name(language):
    seen = set()
    with translation.override(language):
        for seed in range(200):
            problem = with_rules(random_problem(seed), seed)
            verdict = rules.check(problem, scattered(problem, random.Random(seed)))
            for breach in (*verdict.hard, *verdict.soft):
                if rule := problem.rules.get(breach.rule):
                    assert describe_breach(problem, breach).startswith(f"“{rule.id}”: ")
                    seen.add((rule.rule, rule.measure))
    assert len(seen) == len(VOCABULARY)


@pytest.mark.parametrize(
    ("language", "said"),
    [
        ("en", "“One shift”: 2 shifts for p on Monday (at most 1)."),
        ("pt-br", "“One shift”: 2 turnos para p, segunda-feira (no máximo 1)."),
    ],
)
def test_a_breach_of_a_limit_says_who_when_and_how_much(language, said):
    rule = {
        "id": "One shift",
        "rule": "limit",
        "professors": "all",
        "measure": "shifts",
        "per": "day",
        "max": 1,
    }
    problem = small_problem([discipline("A", professors="p")], rules=[rule])
    (breach,) = rules.check(problem, [Lesson("A", "Mon", "M1"), Lesson("A", "Mon", "N1")]).hard
    with translation.override(language):
        assert describe_breach(problem, breach) == said


def test_a_breach_says_who_when_and_how_much():
    verdict = rules.check(paper_problem(), read_lessons(CASES / "paper.prototype.json"))
    sentences = [describe_breach(paper_problem(), breach) for breach in verdict.soft]
    assert "Araucária has a gap of 3 periods on Wednesday, from 08:30 to 11:15." in sentences
    assert "Sistemas Digitais has 4 periods on Thursday, more than its 3 a day." in sentences


@pytest.mark.parametrize(
    ("name", "said"),
    [
        (
            "over-workload",
            "p has a workload of 6 periods a week, and is given 8 in A and B.",
        ),
        (
            "too-few-periods",
            "A needs 6 periods a week, and availability leaves it only 4: Monday 07:40–09:20 and Tuesday",
        ),
        (
            "three-want-the-same-mornings",
            "CC-1 must attend 6 periods of A, B and C, with time for only 4",
        ),
        (
            "two-labs-one-room",
            "A and B need 4 periods in Lab, with time for only 2: Monday 07:40–09:20.",
        ),
        ("no-night-rest", "until 22:15 on Monday and "),
        (
            "windows-too-short",
            "B must meet as 3 within: Monday 07:40–09:20 and Tuesday 07:40–11:15. p teaches A and B.",
        ),
        ("chain-across-courses", "CC-1 attends A and B. q teaches B and C. SI-1 attends C and D."),
    ],
)
def test_a_conflict_gives_its_numbers_and_a_way_out(name, said):
    explanation = explained(name)
    assert said in explanation.text
    page = "professor" if name == "over-workload" else "professor_availability"
    assert (page, "p") in [fix[1:] for fix in explanation.fixes[:2]]


def short_of_rooms(classes, rooms):
    """Each class has a professor of its own, and needs both periods of the week."""
    offered = [
        discipline(f"D{n}", f"C{n}-1", f"p{n}", available={"Mon": ["M1", "M2"]}) for n in range(classes)
    ]
    problem = small_problem(offered, rooms=[{"id": f"R{n}", "capacity": 9} for n in range(rooms)])
    return replace(problem, week=replace(problem.week, days=("Mon",), periods=problem.week.periods[:2]))


@pytest.mark.parametrize(("classes", "rooms", "more"), [(2, 1, "1 more room"), (12, 7, "5 more rooms")])
def test_too_few_rooms_are_counted_for_the_whole_term_and_nothing_else_is_advised(classes, rooms, more):
    problem = short_of_rooms(classes, rooms)
    for conflict in (solve(problem, Options(iterations=10**8)).conflict, *certain_conflicts(problem)):
        explanation = explain(problem, conflict)
        assert explanation.sentences[0] == f"The term needs at least {more}: Monday 07:40–09:20."
        assert [fix.kind for fix in explanation.fixes] == ["rooms"]


def test_no_change_to_one_professor_is_advised_while_rooms_are_short_at_other_times_too():
    days = ["Mon", "Mon", "Tue", "Tue"]
    problem = small_problem(
        [discipline(f"D{n}", f"C{n}-1", f"p{n}") for n in range(4)],
        professors=[{"id": f"p{n}", "available": {day: ["M1", "M2"]}} for n, day in enumerate(days)],
        rooms=[{"id": "R", "capacity": 9}],
    )
    for conflict in (solve(problem, Options(iterations=10**8)).conflict, *certain_conflicts(problem)):
        explanation = explain(problem, conflict)
        assert explanation.sentences[0].startswith("The term needs at least 1 more room: Monday")
        assert "Tuesday" in explanation.sentences[0]
        assert [fix.kind for fix in explanation.fixes] == ["rooms"]


@pytest.mark.parametrize("language", ["en", "pt-br"])
@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("no-three-shifts", "Two shifts a day"),
        ("one-heavy-subject-a-day", "One heavy subject"),
        ("lecture-before-lab", "Lecture first"),
        ("one-room-for-two", "Same room"),
    ],
)
def test_a_conflict_names_its_own_rule_and_offers_to_relax_it(name, rule, language):
    problem = read_case(CASES / "rules" / f"{name}.json")
    with translation.override(language):
        explanation = explain(problem, solve(problem, Options(iterations=10**8)).conflict)
    assert f"“{rule}”" in " ".join(explanation.sentences)
    assert [fix[1:] for fix in explanation.fixes].count(("rule", rule)) == 1


@pytest.mark.parametrize(
    ("rule", "said"),
    [
        (
            {"rule": "limit", "professors": "all", "measure": "days", "per": "week", "max": 1},
            "p has 8 periods of A and B, and no arrangement of them satisfies “Mine”. "
            "In the times available, the rule leaves room for only 6 periods.",
        ),
        (
            {"rule": "limit", "professors": "all", "measure": "days", "per": "week", "min": 6},
            "The rule asks for at least 6 days, and the most possible is 5.",
        ),
        (
            {"rule": "days_apart", "min": 2},
            "No arrangement of the 8 periods of A and B satisfies “Mine”. "
            "With those days between them, 4 meetings span 7 days, and the week has 5.",
        ),
        ({"rule": "times", "times": {"Mon": ["M1"]}}, "The cause includes the rule “Mine”."),
    ],
)
def test_a_rule_that_a_count_disproves_is_named_before_any_search(rule, said):
    offered = [discipline(name, professors="p", periods=4, pattern=[2, 2]) for name in "AB"]
    harmless = {"id": "Other", "rule": "starts", "times": {day: ["M1", "M3"] for day in DAYS[:5]}}
    problem = small_problem(offered, rules=[harmless, {"id": "Mine", **rule}])
    explanation = explain(problem, certain_conflicts(problem)[0])
    assert said in explanation.text
    assert "Other" not in explanation.text


@pytest.mark.parametrize(
    ("offered", "periods", "said"),
    [
        (
            discipline("A", periods=1),
            ["M1", "M2"],
            "A has 1 period a week, and is pinned at 2 times. Remove or move the pins of A.",
        ),
        (
            discipline("A", available={"Tue": ["M1", "M2"]}),
            ["M1"],
            "A is pinned when its professor, class or room is not available",
        ),
        (discipline("A", periods=5, pattern=[5]), [], "A must meet as 5, each meeting on a different day"),
        (discipline("A", available={}), [], "no time suits CC-1 and A together"),
    ],
)
def test_a_discipline_that_cannot_fit_alone_is_explained(offered, periods, said):
    problem = small_problem(
        [offered], pinned=[{"discipline": "A", "day": "Mon", "period": p} for p in periods]
    )
    assert said in explain(problem, certain_conflicts(problem)[0]).text


def test_a_conflict_over_many_days_says_their_times_once():
    mornings = {day: ["M1", "M2"] for day in DAYS[:3]}
    problem = small_problem([discipline("A", periods=7, available=mornings)])
    assert (
        "only 6: Monday, Tuesday and Wednesday 07:40–09:20."
        in explain(problem, certain_conflicts(problem)[0]).text
    )


def test_a_lesson_with_no_room_is_said_to_have_none():
    problem = small_problem([discipline("A")], rooms=[{"id": "Lab", "capacity": 9}])
    verdict = rules.check(problem, [Lesson("A", "Mon", "M1", "Lab"), Lesson("A", "Tue", "M1")])
    said = [describe_breach(problem, breach) for breach in (*verdict.hard, *verdict.soft)]
    assert {"A has no room: Tuesday 07:40–08:30.", "A has a room for only some of its lessons."} <= set(said)


def test_breaches_of_an_own_rule_keep_their_own_days_and_figures():
    rule = {"id": "One", "rule": "limit", "professors": "all", "measure": "lessons", "per": "day", "max": 1}
    problem = small_problem([discipline("A", professors="p", periods=4)], rules=[rule])
    hard = rules.check(
        problem, [Lesson("A", day, period) for day in DAYS[:2] for period in ("M1", "M2")]
    ).hard
    assert [describe_breach(problem, breach) for breach in merge_alike(hard)] == [
        f"“One”: 2 lessons for p on {day} (at most 1)." for day in ("Monday", "Tuesday")
    ]


@pytest.mark.parametrize(
    ("allowed", "ending"), [({}, "the term has none."), ({"rooms": ["Hall"]}, "rooms is one: Hall.")]
)
def test_a_feature_that_no_room_has_is_named(allowed, ending):
    needing = discipline("Redes", room_features=["computers"], **allowed)
    problem = small_problem([needing], rooms=[{"id": "Hall", "capacity": 40}])
    (conflict,) = certain_conflicts(problem)
    with translation.override("en"):
        sentences = explain(problem, conflict).text
    assert "needs a room with “computers”" in sentences
    assert ending in sentences
