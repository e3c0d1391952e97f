import runpy

import pytest

from scheduler.formats.problem_json import problem_from_json


@pytest.fixture(scope="session")
def judge(shared):
    """The referee's `judge` and `read_cbctt`, which were written apart from this project."""
    return runpy.run_path(str(shared / "judge.py"))


@pytest.fixture(scope="session")
def campus(shared):
    """`campus(courses, seed)` gives a problem's JSON and a timetable for it that costs 0."""
    return runpy.run_path(str(shared / "campus.py"))["campus"]


@pytest.fixture
def full_campus(shared):
    """`full_campus(courses, spare)` gives a problem with no free period, whose best cost is 0."""
    generate = runpy.run_path(str(shared / "campus.py"))["campus"]
    full_days = {6: [[2, 2, 2], [3, 3]], 4: [[2, 2]]}

    def make(courses, spare):
        generate.__globals__.update(SPARE_AVAILABILITY=spare, DAY_SHAPES=full_days)
        return problem_from_json(generate(courses, 1)[0])

    return make
