from dataclasses import replace

import pytest

from scheduler.engine import rules
from scheduler.engine.compile.openings import Openings
from scheduler.engine.matching.marriages import marry
from scheduler.engine.search.previous_rooms import return_to_old_rooms
from tests.support.random_problems import random_problem


def matched(problem, seed):
    return marry(Openings(problem), seed)


@pytest.mark.parametrize("seed", range(40))
def test_returning_changes_only_rooms_and_never_for_the_worse(seed):
    problem = replace(random_problem(seed, disciplines=10), previous=())
    lessons = matched(problem, 1)
    problem = replace(problem, previous=tuple(matched(problem, 2)))
    returned = return_to_old_rooms(problem, lessons)
    assert sorted(lesson[:3] for lesson in returned) == sorted(lesson[:3] for lesson in lessons)
    before, after = rules.check(problem, lessons), rules.check(problem, returned)
    assert after.cost <= before.cost
    assert {breach.rule for breach in after.hard} <= {breach.rule for breach in before.hard}
