"""python -m benchmarks.fet INSTANCES RESULTS [--half tuning|held-out] [--rows N ...] [--quote-fet]

Gives each of FET's examples to `solve` and to FET, with one thread and 30 s each, has FET judge our
timetable, and prints the table of docs/benchmarks.md. INSTANCES is the folder that holds fet_judge.py and
fet-reference.csv, whose even rows, counted from 0, are the tuning half. Each run is kept as a file in the
folder RESULTS and is not run again, so the comparison can be stopped, resumed and split between processes.
Delete RESULTS/ours after a change to the engine. Where FET finds no timetable there is no cost to compare, so
our run stops at its first. Each solver takes about half an hour of processor time.
"""

import argparse
import csv
import json
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.fet.runs import Runner
from benchmarks.fet.table import print_table
from scheduler.formats.json_writing import Json

EXAMPLES = Path("/usr/share/doc/fet-data/examples")  # where Debian's fet-data puts them
HALVES = ("tuning", "held-out")


def _quoted(row: dict[str, str]) -> Json:
    soft = float(row["soft"]) if row["soft"] else None
    return {"valid": soft is not None, "soft": soft, "seconds": float(row["seconds"])}


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("instances", type=Path)
    parser.add_argument("results", type=Path)
    parser.add_argument("--examples", type=Path, default=EXAMPLES)
    parser.add_argument("--half", choices=HALVES)
    parser.add_argument("--rows", type=int, nargs="+")
    parser.add_argument("--quote-fet", action="store_true", help="take FET's results from fet-reference.csv")
    parser.add_argument("--seconds", type=int, default=30)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--report", action="store_true", help="print the table of what is kept, and run nothing"
    )
    given = parser.parse_args()
    with (given.instances / "fet-reference.csv").open(encoding="utf-8") as listing:
        listed = list(csv.DictReader(listing))
    runner = Runner(given.instances, given.seconds, given.seed)

    def kept(solver: str, row: int, run: Callable[[Path], Json]) -> Json | None:
        path = given.results / solver / f"{given.seconds}s-seed{given.seed}-row{row}.json"
        if not (path.exists() or given.report):
            outcome = run(given.examples / listed[row]["file"])
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(json.dumps(outcome), "utf-8")
            print(row, Path(listed[row]["file"]).name, solver, outcome, flush=True)
        return json.loads(path.read_text("utf-8")) if path.exists() else None

    pairs = {}
    for row in (row for row in given.rows or range(len(listed)) if given.half in (None, HALVES[row % 2])):
        fet = _quoted(listed[row]) if given.quote_fet else kept("fet", row, runner.fet)
        if fet and (ours := kept("ours", row, partial(runner.ours, stops_when_valid=not fet["valid"]))):
            pairs[row] = ours, fet
    halves = {name: [pairs[row] for row in pairs if HALVES[row % 2] == name] for name in HALVES}
    print_table(halves | {"all": list(pairs.values())})


if __name__ == "__main__":
    main()
