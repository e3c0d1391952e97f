import json

import pytest

from scheduler.engine.options import Options
from scheduler.engine.solve import solve
from scheduler.loading.catalog import LoadedProblem
from scheduler.models import Run
from scheduler.runs.excerpts import excerpt_from_json
from scheduler.runs.reports import conflict_stands, report_to_json, result_of
from scheduler.wording.conflicts import explain
from tests.support.problems import CASES, discipline, read_case, small_problem

EXPECTED = json.loads((CASES / "small-expected.json").read_text("utf-8"))


@pytest.mark.parametrize(
    "name", [name for name, answer in EXPECTED.items() if answer["status"] == "impossible"]
)
def test_a_stored_conflict_is_explained_as_the_fresh_one_was(name):
    problem = read_case(CASES / "small" / f"{name}.json")
    result = solve(problem, Options())
    loaded = LoadedProblem(problem, {}, {}, {}, {})
    run = Run(outcome=result.status, report=json.loads(json.dumps(report_to_json(loaded, result))))
    stored = explain(excerpt_from_json(run.report["excerpt"]), result_of(run).conflict)
    assert stored == explain(problem, result.conflict)


def test_a_conflict_stands_although_students_ask_for_its_disciplines():
    problem = small_problem(
        [discipline("A", available={"Mon": ["M1"]})], demand=[{"id": "x", "takes": ["A"]}]
    )
    loaded = LoadedProblem(problem, {}, {}, {}, {})
    report = report_to_json(loaded, solve(problem, Options("matching")))
    assert conflict_stands(Run(outcome="impossible", report=json.loads(json.dumps(report))), loaded)
