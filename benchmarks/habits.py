"""python -m benchmarks.habits INSTANCES [PROBLEM ...] [--seconds 10] [--seed 1]

Learns the habits of a timetable that people made, solves its problem with them, and prints how regular the
people's week and ours are, with the cost of each under the built-in rules. INSTANCES is the folder that holds
habits.py, judge.py and cases/. A PROBLEM is a problem file whose pins are the people's timetable, as
`import_sheet` and `export_problem` make it; the pins are taken away before solving.
"""

import argparse
import runpy
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from scheduler.engine import rules
from scheduler.engine.habits import learn_habits
from scheduler.engine.options import Options
from scheduler.engine.problem import Lesson, Problem
from scheduler.engine.solve import solve
from scheduler.formats.files import read_file, read_problem, read_timetable
from scheduler.formats.json_writing import lessons_to_json, problem_to_json


def cases(instances: Path, files: Sequence[Path]) -> Iterator[tuple[str, Problem, Sequence[Lesson]]]:
    for name in () if files else ("department", "paper"):
        source = read_file(instances / "cases" / f"{name}.json")
        yield name, source.problem, read_timetable(instances / "cases" / f"{name}.human.json", source)
    for path in files:
        problem = read_problem(path)
        timed = problem.restricted_to(dict.fromkeys(pin.discipline for pin in problem.pinned))
        yield path.stem, replace(timed, pinned=()), problem.pinned


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("instances", type=Path)
    parser.add_argument("problems", type=Path, nargs="*")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    sys.path.append(str(given.instances))
    regularity = runpy.run_path(str(given.instances / "habits.py"))["regularity"]
    print("| Problem | Week | Same time | Same shift | A day between | Aligned | Built-in cost |")
    print("|---" * 7 + "|")
    for name, problem, theirs in cases(given.instances, given.problems):
        learned = {proposal.rule.id: proposal.rule for proposal in learn_habits(problem, theirs)}
        options = Options(seconds=given.seconds, seed=given.seed)
        ours = solve(replace(problem, rules={**problem.rules, **learned}), options).lessons
        for week, lessons in (("the people's", theirs), (f"ours, {len(learned)} rules", ours)):
            figures = regularity(problem_to_json(problem), lessons_to_json(lessons)).values()
            verdict = rules.check(replace(problem, rules={}), lessons)
            cost = f"{verdict.cost}{'' if verdict.valid else ', not valid'}"
            print(f"| {name} | {week} | {' | '.join(map(str, figures))} | {cost} |", flush=True)


if __name__ == "__main__":
    main()
