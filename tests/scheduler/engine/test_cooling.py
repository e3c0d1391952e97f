import pytest

from scheduler.engine.compile.openings import Openings
from scheduler.engine.problem import DEFAULT_WEIGHTS
from scheduler.engine.search.completing import COLD_SHARE, FIRST_ROUND, WITHIN_THE_RULES, conditions_after
from scheduler.engine.search.cooling import COLD, COLDEST, HOT, cooling_for
from tests.support.problems import discipline, small_problem


def cooling_with(weights):
    rules = [
        {"id": f"wish {number}", "rule": "times", "times": {"Mon": ["M1"]}, "weight": weight}
        for number, weight in enumerate(weights)
    ]
    problem = small_problem([discipline("A")], rules=rules, weights=dict.fromkeys(DEFAULT_WEIGHTS, 0))
    return cooling_for(Openings(problem), has_meetings=False)


@pytest.mark.parametrize(
    ("weights", "dearest", "cheapest"),
    [([95] * 100 + [190, 1, 1], 95, 95), ([95, 190, 50], 190, 50), ([1] * 50 + [99], 99, 1), ([], 1, 1)],
)
def test_a_few_odd_weights_do_not_stretch_the_cooling(weights, dearest, cheapest):
    cooling = cooling_with(weights)
    assert (cooling.hot, cooling.cold) == (HOT * dearest, COLD * cheapest)


def test_it_falls_all_the_way_and_ends_cold_enough_for_the_least_wish():
    cooling = cooling_with([95] * 100 + [1])
    temperatures = [cooling.at(step / 50).temperature for step in range(51)]
    assert temperatures == sorted(set(temperatures), reverse=True)
    assert (temperatures[0], temperatures[-1]) == pytest.approx((cooling.hot, COLDEST))


def test_a_completion_that_resists_is_reheated_and_still_keeps_the_rules_that_it_must():
    moments = [0, COLD_SHARE * FIRST_ROUND + 1, FIRST_ROUND - 1, FIRST_ROUND]
    first, hot, cooled, again = (conditions_after(WITHIN_THE_RULES, moves) for moves in moments)
    assert first == again == WITHIN_THE_RULES
    assert first.temperature < cooled.temperature < hot.temperature
    assert hot.broken == cooled.broken == WITHIN_THE_RULES.broken
