import pytest
from django.utils import translation

from scheduler.engine import rules
from scheduler.wording.breaches import describe_breach
from scheduler.wording.merging import merge_alike
from tests.support.problems import discipline, small_problem
from tests.support.publishing import ROOMS, lessons

TWICE = {"A": "Mon M1 M2", "B": "Tue M1 M2"}
GROUPS = [{"id": "CC-1", "subgroups": ["CC-1-a", "CC-1-b"]}, {"id": "CC-1-a"}, {"id": "CC-1-b"}]


def said(places, **rest):
    offered = rest.pop("offered", [discipline(name, professors="p") for name in "AB"])
    problem = small_problem(offered, **rest)
    return [describe_breach(problem, b) for b in merge_alike(rules.check(problem, lessons(places)).hard)]


@pytest.mark.parametrize(
    ("places", "rest", "sentence"),
    [
        (
            dict.fromkeys("AB", "Mon M1 M2 @Lab"),
            {"rooms": ROOMS},
            "CC-1 has A and B at the same time: Monday 07:40–09:20. The same goes for p and Lab.",
        ),
        (
            TWICE,
            {"professors": [{"id": "p", "available": {"Fri": ["M1"]}}]},
            "p is not available for A and B: Monday 07:40–09:20 and Tuesday 07:40–09:20.",
        ),
        (TWICE, {"rooms": ROOMS}, "These have no room yet: A and B."),
        (
            {"A": "Mon M1 M2"},
            {"offered": [discipline("A", periods=4, pattern=[2, 2])]},
            "A needs 4 periods a week and has 2.",
        ),
        (
            {"A": "Mon M1, Tue M1", "B": "Fri M1 M2"},
            {"rules": [{"id": "R", "rule": "times", "times": {"Fri": ["M1", "M2"]}}]},
            "“R”: A is outside its times: Monday 07:40–08:30 and Tuesday 07:40–08:30.",
        ),
        (
            TWICE,
            {
                "classes": GROUPS,
                "rules": [
                    {"id": "R", "rule": "limit", "classes": "all", "measure": "days", "per": "week", "max": 1}
                ],
            },
            "“R”: 2 days for CC-1-a in the week (at most 1). The same goes for CC-1-b.",
        ),
    ],
)
def test_one_cause_has_one_sentence(places, rest, sentence):
    assert said(places, **rest) == [sentence]


def test_a_weekday_inside_a_portuguese_sentence_is_in_lower_case():
    with translation.override("pt-br"):
        (sentence,) = said(TWICE, professors=[{"id": "p", "available": {"Fri": ["M1"]}}])
    assert "segunda-feira 07:40–09:20 e terça-feira" in sentence


def test_a_short_rest_in_two_kinds_of_week_is_told_once():
    problem = small_problem(
        [
            discipline("A", "CC-1", "Ipê", weeks=["odd"]),
            discipline("B", "CC-1", "Ipê", weeks=["even"]),
            discipline("C", "CC-1", "Ipê"),
        ],
        weeks=[{"id": "odd"}, {"id": "even"}],
        rest_hours=23,
    )
    found = rules.check(problem, lessons({"A": "Mon M3 M4", "B": "Mon M3 M4", "C": "Tue M1 M2"})).hard
    assert [breach.rule for breach in merge_alike(found)] == ["rest"]
