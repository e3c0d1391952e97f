"""The rules on demand, and the exact model of them."""

import json
import random
from collections import Counter
from dataclasses import replace

from scheduler.engine import rules
from scheduler.engine.budget import Budget
from scheduler.engine.compile.openings import Openings
from scheduler.engine.compile.parts import split_into_parts
from scheduler.engine.exact import students
from scheduler.engine.exact.model import ExactModel
from scheduler.engine.exact.proving import Prover
from scheduler.engine.options import Options
from scheduler.engine.problem import Enrolment
from scheduler.engine.result import Solution
from scheduler.engine.rules.breach import count_by_rule
from scheduler.engine.students.sectioning import section_students
from scheduler.formats.json_writing import enrolments_to_json
from scheduler.formats.problem_json import lessons_to_json, problem_to_json
from tests.scheduler.engine.test_rules import scattered
from tests.support.problems import CASES, read_case
from tests.support.random_demand import with_demand
from tests.support.random_problems import brute_force, random_problem, tiny_demand_problem
from tests.support.random_rules import with_rules


def structured(seed, **demand):
    """A problem with demand and, often, subgroups and kinds of week."""
    return with_demand(replace(with_rules(random_problem(seed), seed), rules={}), seed, **demand)


def test_demand_counts_as_the_judge_does(judge):
    seen = Counter()
    for seed in range(300):
        problem, rng = structured(seed, entries=3), random.Random(seed)
        lessons, names = scattered(problem, rng), list(problem.disciplines)
        enrolments = [*section_students(problem, scattered(problem, rng))][rng.randint(0, 1) :]
        for name in rng.sample(list(problem.demand), rng.randint(0, 2)):
            enrolments.append(Enrolment(name, rng.randint(0, 2), tuple(rng.sample(names, rng.randint(0, 3)))))
        verdict = rules.check(problem, lessons, enrolments)
        ours = count_by_rule(verdict.hard), count_by_rule(verdict.soft), verdict.cost
        files = problem_to_json(problem), lessons_to_json(lessons), enrolments_to_json(enrolments)
        assert ours == judge["judge"](*files), seed
        seen.update([*ours[0], *ours[1]])
    assert min(seen[rule] for rule in ("enrolment", "places", "student_clash", "no_place")) > 20


def test_demand_is_judged_only_when_enrolments_are_given():
    problem = structured(3)
    problem = replace(problem, weights={**problem.weights, "no_place": 7})
    requests = sum(entry.count * len(entry.takes) for entry in problem.demand.values())
    assert rules.check(problem, [], []).cost == rules.check(problem, []).cost + 7 * requests


def test_the_costs_of_independent_parts_add_up():
    split = 0
    for seed in range(150):
        problem = structured(seed)
        alone = {
            name: replace(d, professors=(), shares={}, rooms=()) for name, d in problem.disciplines.items()
        }
        problem = replace(problem, disciplines=alone, pinned=(), previous=())
        lessons = [lesson._replace(room=None) for lesson in scattered(problem, random.Random(seed))]
        enrolments, total = section_students(problem, lessons), 0
        for names in split_into_parts(Openings(problem)):
            part = problem.restricted_to(names)
            assert all(part.disciplines[name] == problem.disciplines[name] for name in names)
            own = [enrolment for enrolment in enrolments if enrolment.demand in part.demand]
            total += rules.check(part, [x for x in lessons if x.discipline in names], own).cost
            split += len(names) < len(problem.disciplines)
        assert total == rules.check(problem, lessons, enrolments).cost, seed
    assert split > 50


def test_demand_costs_no_more_in_a_subproblem():
    def cost_of_demand(problem, lessons, enrolments):
        verdict = rules.check(problem, lessons, enrolments)
        assert not {"enrolment", "places"} & {breach.rule for breach in verdict.hard}
        return verdict.cost - rules.check(problem, lessons).cost

    for seed in range(200):
        problem, rng = structured(seed), random.Random(seed)
        lessons, part = (
            scattered(problem, rng),
            problem.restricted_to(rng.sample(list(problem.disciplines), 4)),
        )
        enrolments = section_students(problem, lessons)
        kept = [
            replace(
                x, disciplines=tuple(d for d in x.disciplines if problem.disciplines[d].subject_id in takes)
            )
            for x in enrolments
            if x.demand in part.demand
            for takes in [part.demand[x.demand].takes]
        ]
        inside = [lesson for lesson in lessons if lesson.discipline in part.disciplines]
        assert cost_of_demand(part, inside, kept) <= cost_of_demand(problem, lessons, enrolments), seed


def settled(problem):
    lessons = ExactModel(problem).solve(Budget(Options()), 30).lessons
    solution, is_best = Prover(Openings(problem), Budget(Options()), 1).settle(Solution(lessons, []))
    return rules.check(problem, *solution), is_best


def test_the_proved_cost_is_that_of_brute_force_even_if_students_are_left_out_of_the_model(monkeypatch):
    proved = 0
    for seed in range(25):
        problem = tiny_demand_problem(seed)
        if (least := brute_force(problem)) is None:
            continue
        verdict, is_best = settled(problem)
        assert (verdict.valid, verdict.cost, is_best) == (True, least, True), seed
        with monkeypatch.context() as patch:
            patch.setattr(students, "MOST_COMBINATIONS", 4)
            verdict, is_best = settled(problem)
        assert verdict.valid, seed
        assert verdict.cost == least or not is_best, seed
        proved += 1
    assert proved > 8


def test_each_case_is_proved_at_its_best_cost():
    for name, expected in json.loads((CASES / "demand-expected.json").read_text("utf-8")).items():
        verdict, is_best = settled(read_case(CASES / "demand" / f"{name}.json"))
        assert (verdict.valid, verdict.cost, is_best) == (True, expected["cost"], True), name
