from scheduler.catalog.load import class_loads
from tests.support.problems import discipline
from tests.support.publishing import Campus
from tests.support.students import change


def test_a_subject_that_goes_by_its_first_sections_code_counts_once(db):
    term = Campus(discipline("A"), discipline("B", subject="A")).term
    change(term, A={"any_section": ["CC-1"]}, B={"any_section": ["CC-1"]})
    (load,) = class_loads(term.classes.all(), term, term.schedule.week()).values()
    assert load.periods == 2
