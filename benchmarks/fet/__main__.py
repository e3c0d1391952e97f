"""python -m benchmarks.fet INSTANCES RESULTS [--half tuning|held-out] [--rows N ...] [--only ours|fet]

Gives each of FET's examples to `solve` and to FET, with one thread and 30 s each, has FET judge our
timetable, and prints the table of docs/benchmarks.md. INSTANCES is the folder that holds fet_judge.py and
fet-reference.csv, whose even rows, counted from 0, are the tuning half. Each run is kept as a file in the
folder RESULTS and is not run again, so the comparison can be stopped, resumed and split between processes.
Delete RESULTS/ours after a change to the engine. All of it takes up to an hour and a half on an idle machine.
"""

import argparse
import csv
import json
from pathlib import Path

from benchmarks.fet.runs import Runner
from benchmarks.fet.table import print_table

EXAMPLES = Path("/usr/share/doc/fet-data/examples")  # where Debian's fet-data puts them
HALVES = ("tuning", "held-out")
SOLVERS = ("ours", "fet")


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("instances", type=Path)
    parser.add_argument("results", type=Path)
    parser.add_argument("--examples", type=Path, default=EXAMPLES)
    parser.add_argument("--half", choices=HALVES)
    parser.add_argument("--rows", type=int, nargs="+")
    parser.add_argument("--only", choices=SOLVERS)
    parser.add_argument("--seconds", type=int, default=30)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--report", action="store_true", help="print the table of what is kept, and run nothing"
    )
    given = parser.parse_args()
    with (given.instances / "fet-reference.csv").open(encoding="utf-8") as listing:
        files = [given.examples / row["file"] for row in csv.DictReader(listing)]
    runner = Runner(given.instances, given.seconds, given.seed)

    def kept(solver: str, row: int) -> Path:
        return given.results / solver / f"{given.seconds}s-seed{given.seed}-row{row}.json"

    chosen = [row for row in given.rows or range(len(files)) if given.half in (None, HALVES[row % 2])]
    for row in [] if given.report else chosen:
        for solver in [given.only] if given.only else SOLVERS:
            if not (path := kept(solver, row)).exists():
                outcome = runner.ours(files[row]) if solver == "ours" else runner.fet(files[row])
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(json.dumps(outcome), "utf-8")
                print(row, files[row].name, solver, outcome, flush=True)
    done = [row for row in chosen if all(kept(solver, row).exists() for solver in SOLVERS)]
    pairs = {row: [json.loads(kept(solver, row).read_text("utf-8")) for solver in SOLVERS] for row in done}
    halves = {name: [pairs[row] for row in done if HALVES[row % 2] == name] for name in HALVES}
    print_table(halves | {"all": list(pairs.values())})


if __name__ == "__main__":
    main()
