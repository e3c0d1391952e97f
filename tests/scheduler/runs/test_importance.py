import pytest

from scheduler.runs.importance import Importance, choices_for, weigh


@pytest.mark.parametrize("usual", [0, 1, 2, 3, 10, 100_000])
def test_each_word_on_offer_weighs_more_than_the_one_before(usual):
    weights = [weigh(usual, Importance(level)) for level, label in choices_for(usual)]
    assert weights == sorted(set(weights))
    assert weights[0] == 0
    assert usual in weights[:-2]
