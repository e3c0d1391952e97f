import runpy

import pytest


@pytest.fixture(scope="session")
def judge(shared):
    """The referee's `judge` and `read_cbctt`, which were written apart from this project."""
    return runpy.run_path(str(shared / "judge.py"))


@pytest.fixture(scope="session")
def campus(shared):
    """`campus(courses, seed)` gives a problem's JSON and a timetable for it that costs 0."""
    return runpy.run_path(str(shared / "campus.py"))["campus"]
