"""What `solve X.fet --output Y.fet --threads 1` does, in a process of its own, with its figures as JSON.

The engine's clock is replaced by processor time, which is also what limits FET, so load does not count.
"""

import json
import resource
import sys
import time
from pathlib import Path
from unittest import mock

from scheduler.engine.options import Options
from scheduler.engine.result import Progress
from scheduler.engine.solve import solve
from scheduler.formats.errors import FormatError
from scheduler.formats.fet.locks import write_locked
from scheduler.formats.files import read_file
from scheduler.formats.json_writing import Json


def run(source: Path, output: Path, seconds: int, seed: int, stops_when_valid: int) -> Json:
    """`first_valid_seconds` is the engine's. `first_valid_in_all` adds starting Python and reading."""
    try:
        problem, fet = read_file(source)
    except FormatError as error:
        return {"status": "refused", "why": str(error).removeprefix(f"{source}: ")}
    reports: list[Progress] = []

    def should_stop() -> bool:
        latest = reports[-1] if stops_when_valid and reports else None
        return latest is not None and latest.stage == "improve" and latest.placed == latest.total

    with mock.patch("scheduler.engine.budget.time", monotonic=time.process_time):
        result = solve(problem, Options(seconds=seconds, seed=seed, threads=1), reports.append, should_stop)
    outside_engine = time.process_time() - result.seconds
    if fet:
        result = fet.result_for_file(result)
        output.write_text(write_locked(fet, result.lessons), "utf-8")
    first = result.first_valid_seconds
    return {
        "status": result.status,
        "cost": result.cost,
        "first_valid_seconds": None if first is None else round(first, 2),
        "first_valid_in_all": None if first is None else round(outside_engine + first, 2),
        "seconds": round(time.process_time(), 2),
        "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024,
    }


if __name__ == "__main__":
    print(json.dumps(run(Path(sys.argv[1]), Path(sys.argv[2]), *map(int, sys.argv[3:]))))
