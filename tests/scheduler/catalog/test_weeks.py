from scheduler.catalog.weeks import FIRST_HALF, kinds_for
from tests.support.problems import discipline
from tests.support.publishing import Campus


def test_stated_dates_survive_halving_a_term_that_has_no_first_and_last_day(db):
    weeks = [
        {"id": "A", "dates": ["2026-03-09", "2026-03-16"]},
        {"id": "B", "dates": ["2026-03-02", "2026-03-23"]},
    ]
    term = Campus(discipline("Redes", weeks=["A"]), weeks=weeks).term
    kinds_for(term, FIRST_HALF)
    assert dict(term.week_kinds.values_list("name", "dates")) == {
        "A, first half": ["2026-03-09"],
        "A, second half": ["2026-03-16"],
        "B, first half": ["2026-03-02"],
        "B, second half": ["2026-03-23"],
    }
