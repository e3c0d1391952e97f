"""Each function yields a table: its headings, then its rows. A cell lists one figure for each seed."""

import csv
import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import mean
from typing import Any

from benchmarks.engine import fet
from benchmarks.engine.cases import tight_campuses, with_conflict
from benchmarks.engine.running import Bench, Outcome
from benchmarks.engine.schools import packed_school
from benchmarks.engine.universities import university
from scheduler.engine.options import Options
from scheduler.engine.rules import HARD_RULES
from scheduler.engine.solve import solve
from scheduler.formats.files import read_problem

Table = Iterator[list[Any]]
COLUMNS = ["Problem", "Cost", "Valid after, s", "Engine, s", "Command, s", "MB"]
SCHOOLS = [(12, 0.2, True), (20, 0.5, True), (20, 0.3, False)]


def _each(figures: Iterable[float | None], form: str = "") -> str:
    return ", ".join("none" if figure is None else format(figure, form) for figure in figures)


def _row(title: str, outcomes: list[Outcome]) -> list[Any]:
    return [
        title,
        _each(outcome.cost for outcome in outcomes),
        _each((outcome.result["first_valid_seconds"] for outcome in outcomes), ".2f"),
        _each((outcome.result["seconds"] for outcome in outcomes), ".2f"),
        _each((outcome.wall_seconds for outcome in outcomes), ".1f"),
        round(max(outcome.megabytes for outcome in outcomes)),
    ]


def _peer(bench: Bench, path: Path) -> str:
    if not fet.is_installed():
        return "not installed"
    lessons, seconds = fet.run_fet(read_problem(path), bench.scratch, 100)
    return f"{'nothing' if lessons is None else bench.cost(path, lessons)} in {seconds:.1f} s"


def real_cases(bench: Bench) -> Table:
    yield [*COLUMNS, "FET's cost"]
    for name in ("paper.json", "paper-tight.json", "department.json"):
        path = bench.instances / "cases" / name
        yield [*_row(f"`{name}`", [bench.solve(path, seed) for seed in bench.seeds]), _peer(bench, path)]


def matching_alone(bench: Bench) -> Table:
    yield ["Problem", "Placed", "Unplaced", "Cost", "Engine, s"]
    paths = {f"`{name}`": bench.instances / "cases" / name for name in ("paper.json", "department.json")}
    for title, path in (paths | {"`campus.py 40 1`": bench.save(bench.campus(40, 1))}).items():
        results = [bench.solve(path, seed, method="matching").result for seed in bench.seeds]
        yield [
            title,
            _each(len(result["lessons"]) for result in results),
            _each(sum(item["periods"] for item in result["unplaced"]) for result in results),
            _each(result["cost"] for result in results),
            _each((result["seconds"] for result in results), ".3f"),
        ]


def _known_cases(bench: Bench, folder: str) -> Iterator[tuple[Path, dict[str, Any]]]:
    cases = bench.instances / "cases"
    expected = json.loads((cases / f"{folder}-expected.json").read_text("utf-8"))
    return ((cases / folder / f"{name}.json", answer) for name, answer in expected.items())


def small_cases(bench: Bench) -> Table:
    yield ["Cases", "Runs", "As expected", "Slowest engine, s", "Slowest command, s"]
    for folder in ("small", "rules", "demand"):
        outcomes, right = [], 0
        for path, expected in _known_cases(bench, folder):
            for seed in bench.seeds:
                outcomes.append(outcome := bench.solve(path, seed))
                found = outcome.result | outcome.result.get("conflict", {}) | {"cost": outcome.cost}
                found["rules"] = [rule for rule in found.get("rules", ()) if rule not in HARD_RULES]
                right += all(found.get(key) == value for key, value in expected.items())
        slowest = max(o.result["seconds"] for o in outcomes), max(o.wall_seconds for o in outcomes)
        yield [f"`cases/{folder}/`", len(outcomes), right, *(f"{seconds:.2f}" for seconds in slowest)]


def strict_rules(bench: Bench) -> Table:
    yield [*COLUMNS, "The known timetable's cost"]
    cases = bench.instances / "cases"
    department, human = (
        json.loads((cases / f"department{x}.json").read_text("utf-8")) for x in ("", ".human")
    )
    known = {
        ("`department.json`", 5): [(department, human["lessons"]) for _ in bench.seeds],
        ("`campus.py 40`", 60): [bench.planted_campus(40, seed) for seed in bench.seeds],
    }
    for (title, seconds), pairs in known.items():
        outcomes, costs = [], []
        for seed, (problem, lessons) in zip(bench.seeds, pairs, strict=True):
            outcomes.append(bench.solve(path := bench.save(bench.strict(problem, lessons)), seed, seconds))
            costs.append(bench.cost(path, lessons))
        yield [*_row(f"{title}, {seconds} s", outcomes), _each(costs)]


def planted_conflicts(bench: Bench) -> Table:
    yield ["Planted in `campus.py 40`", "Disciplines blamed", "Minimal", "Engine, s"]
    for source in (
        path for path, expected in _known_cases(bench, "small") if expected["status"] == "impossible"
    ):
        blamed, minimal, seconds = [], 0, []
        for seed in bench.seeds:
            path = bench.save(with_conflict(bench.campus(40, seed), json.loads(source.read_text("utf-8"))))
            result, problem = bench.solve(path, seed).result, read_problem(path)
            names = set(result.get("conflict", {}).get("disciplines", ()))
            fewer = (solve(problem.restricted_to(names - {name}), Options(seconds=1)) for name in names)
            minimal += bool(names) and all(rest.status in ("valid", "optimal") for rest in fewer)
            blamed.append(len(names))
            seconds.append(result["seconds"])
        yield [f"`{source.stem}`", _each(blamed), f"{minimal} of {len(blamed)}", _each(seconds, ".1f")]


def _campus(bench: Bench, courses: int, seconds: int) -> Table:
    yield COLUMNS
    outcomes = [bench.solve(bench.save(bench.campus(courses, seed)), seed, seconds) for seed in bench.seeds]
    yield _row(f"`campus.py {courses}`, {seconds} s", outcomes)


def campus_40(bench: Bench) -> Table:
    return _campus(bench, 40, 30)


def campus_400(bench: Bench) -> Table:
    return _campus(bench, 400, 120)


def tight_weeks(bench: Bench) -> Table:
    yield COLUMNS
    outcomes: dict[str, list[Outcome]] = {}
    for seed in bench.seeds:
        for title, problem in tight_campuses(bench, seed).items():
            outcomes.setdefault(title, []).append(bench.solve(bench.save(problem), seed))
    yield from (_row(title, found) for title, found in outcomes.items())


def packed_schools(bench: Bench) -> Table:
    yield ["School", "Cost in 10 s", "Cost in 60 s"]
    for classes, spare, patterns in SCHOOLS:
        schools = {seed: packed_school(classes, seed, spare, patterns) for seed in bench.seeds}
        yield [
            f"{classes} classes, {spare:.0%} spare, {'with' if patterns else 'no'} patterns",
            *(
                _each(bench.solve(bench.save(school), seed, seconds).cost for seed, school in schools.items())
                for seconds in (10, 60)
            ),
        ]


def itc_2007(bench: Bench) -> Table:
    yield ["Instance", "Cost in 30 s", "The 2007 winner in 30 s", "Best known"]
    with (bench.instances / "cbctt" / "reference.csv").open() as file:
        references = list(csv.DictReader(file))
    costs: list[list[Any]] = []
    for row in references:
        costs.append(
            [
                bench.solve(bench.instances / "cbctt" / f"{row['instance']}.ectt", seed).cost
                for seed in bench.seeds
            ]
        )
        yield [row["instance"], _each(costs[-1]), row["itc_winner_30s"], row["best_known"]]
    means = (None if None in column else mean(column) for column in zip(*costs, strict=True))
    yield [
        "Mean",
        _each(means, ".1f"),
        *(f"{mean(int(row[key]) for row in references):.1f}" for key in ("itc_winner_30s", "best_known")),
    ]


def large_itc(bench: Bench) -> Table:
    yield COLUMNS
    for name in ("DDS1", "erlangen2012_1"):
        yield _row(
            f"`{name}`, 60 s",
            [bench.solve(bench.instances / "cbctt" / f"{name}.ectt", seed, 60) for seed in bench.seeds],
        )


def real_universities(bench: Bench) -> Table:
    yield ["Instance", "Students", "UniTime's clashes", "Ours in 60 s", "Valid after, s", "MB"]
    with (bench.instances / "demand" / "reference.csv").open() as file:
        references = list(csv.DictReader(file))
    for row in references:
        path = bench.instances / "demand" / f"{row['instance']}.json"
        outcomes = [bench.solve(path, seed, 60, threads=1) for seed in bench.seeds]
        yield [
            f"`{row['instance']}`",
            f"{int(row['students']):,}",
            row["unitime_clashes_60s"],
            _each(outcome.cost for outcome in outcomes),
            _each((outcome.result["first_valid_seconds"] for outcome in outcomes), ".1f"),
            round(max(outcome.megabytes for outcome in outcomes)),
        ]


def large_university(bench: Bench) -> Table:
    yield COLUMNS
    outcomes = [
        bench.solve(bench.save(university(50_000, seed)), seed, 60, threads=1) for seed in bench.seeds
    ]
    yield _row("50,000 students, 60 s", outcomes)
