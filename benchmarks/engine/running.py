"""Running `solve` as a user would, and having its answer judged."""

import json
import os
import runpy
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any
from unittest import mock

from scheduler.formats.json_writing import Json

MANAGE = Path(__file__).parents[2] / "manage.py"


@dataclass(frozen=True)
class Outcome:
    result: Json
    cost: int | None  # the judge's, or None if a hard rule is broken
    wall_seconds: float
    megabytes: float


@dataclass(frozen=True)
class Bench:
    instances: Path  # holds judge.py, campus.py, cases/, cbctt/ and demand/
    scratch: Path
    seeds: range

    @cached_property
    def _judge(self) -> dict[str, Any]:
        return runpy.run_path(str(self.instances / "judge.py"))

    def campus(self, courses: int, seed: int, **settings: Any) -> Json:
        """`settings` replace the generator's constants."""
        generate = runpy.run_path(str(self.instances / "campus.py"))["campus"]
        generate.__globals__.update(settings)
        return generate(courses, seed)[0]

    def strict(self, problem: Json, lessons: list[Json]) -> Json:
        """The problem, with hard limits and wishes that a known timetable keeps."""
        with mock.patch.object(sys, "path", [str(self.instances), *sys.path]):
            return runpy.run_path(str(self.instances / "habits.py"))["strict"](problem, lessons)

    def planted_campus(self, courses: int, seed: int) -> tuple[Json, list[Json]]:
        return runpy.run_path(str(self.instances / "campus.py"))["campus"](courses, seed)

    def save(self, problem: Json) -> Path:
        path = self.scratch / "problem.json"
        path.write_text(json.dumps(problem), "utf-8")
        return path

    def cost(self, path: Path, lessons: list[Json], enrolments: Sequence[Json] = ()) -> int | None:
        problem = (
            json.loads(path.read_text("utf-8")) if path.suffix == ".json" else self._judge["read_cbctt"](path)
        )
        verdict = self._judge["judge"](problem, lessons, enrolments)
        return None if verdict.hard else verdict.cost

    def solve(
        self, path: Path, seed: int, seconds: float = 30, method: str = "best", threads: int | None = None
    ) -> Outcome:
        output = self.scratch / "result.json"
        output.unlink(missing_ok=True)
        flags = [f"--output={output}", f"--seed={seed}", f"--seconds={seconds}", f"--method={method}"]
        flags += [f"--threads={threads}"] if threads else []
        started = time.monotonic()
        process = subprocess.Popen([sys.executable, MANAGE, "solve", path, *flags], stdout=subprocess.DEVNULL)
        _, _, usage = os.wait4(process.pid, 0)
        wall_seconds = time.monotonic() - started
        result = json.loads(output.read_text("utf-8"))
        cost = self.cost(path, result["lessons"], result.get("enrolments", ()))
        return Outcome(result, cost, wall_seconds, usage.ru_maxrss / 1024)
