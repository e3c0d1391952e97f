from scheduler.engine.explain.counting import certain_conflicts
from scheduler.engine.options import Options
from scheduler.engine.solve import solve
from tests.support.problems import discipline, small_problem


def test_a_minimum_that_one_kind_of_week_cannot_reach_is_named_as_the_cause():
    problem = small_problem(
        [discipline("Always", periods=1), discipline("Odd only", periods=2, weeks=["odd"])],
        weeks=[{"id": "odd"}, {"id": "even"}],
        rules=[
            {"id": "Two days", "rule": "limit", "classes": "all", "measure": "days", "per": "week", "min": 2},
            {"id": "Harmless", "rule": "days_apart", "each": True, "max": 3},
        ],
    )
    conflict = solve(problem, Options(method="matching")).conflict
    assert (conflict.cause, conflict.rules) == ("own_rule", ("period_count", "Two days"))
    assert conflict.disciplines == ("Always", "Odd only")


def test_a_limit_is_not_blamed_for_a_week_that_is_overfull_without_it():
    problem = small_problem(
        [discipline("A"), discipline("B")],
        classes=[{"id": "CC-1", "available": {"Mon": ["M1", "M2", "M3"]}}],
        rules=[
            {"id": "No gaps", "rule": "limit", "classes": "all", "measure": "gaps", "per": "day", "max": 0}
        ],
    )
    assert [conflict.cause for conflict in certain_conflicts(problem)] == ["overfull"]
