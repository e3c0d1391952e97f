import pytest

from tests.site.institution import build_institution


@pytest.fixture
def institution(db, finish_runs):
    return build_institution()
