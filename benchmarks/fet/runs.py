"""One run of each solver on one file."""

import json
import resource
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from scheduler.formats.json_writing import Json

ROOT = Path(__file__).parents[2]


class Runner:
    def __init__(self, instances: Path, seconds: int, seed: int) -> None:
        self.seconds, self.seed = seconds, seed
        self.judge: dict[str, Any] = runpy.run_path(str(instances / "fet_judge.py"))
        self.is_warm = False

    def fet(self, problem: Path) -> Json:
        before = _children_seconds()
        with tempfile.TemporaryDirectory() as scratch:
            verdict = self.judge["run_fet"](problem, Path(scratch), self.seconds, self.seed)
        return {
            "valid": verdict.valid,
            "soft": verdict.soft,
            "seconds": round(_children_seconds() - before, 2),
        }

    def ours(self, problem: Path, stops_when_valid: bool) -> Json:
        """`valid` and `soft` are FET's verdict, and `status` is our own claim."""
        with tempfile.TemporaryDirectory() as scratch:
            output = Path(scratch, "ours.fet")
            if not self.is_warm:  # compiling the search is paid once for an installation
                self._solve(ROOT / "scheduler" / "examples" / "paper.json", Path(scratch, "warm.fet"))
                self.is_warm = True
            outcome = self._solve(problem, output, stops_when_valid) | {"valid": False, "soft": None}
            if outcome["status"] in ("valid", "optimal"):
                outcome |= self.judge["judge"](problem, output)._asdict()
        # A first timetable may break so many limits of weight 99% that FET refuses it. The full run decides.
        is_refused_early = stops_when_valid and outcome["status"] == "valid" and not outcome["valid"]
        return self.ours(problem, False) | {"first_refused": True} if is_refused_early else outcome

    def _solve(self, problem: Path, output: Path, stops_when_valid: bool = False) -> Json:
        command: list[str | Path] = [
            sys.executable,
            "-m",
            "benchmarks.fet.solving",
            problem,
            output,
            str(self.seconds),
            str(self.seed),
            str(int(stops_when_valid)),
        ]
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
        return (
            {"status": "crashed", "why": done.stderr[-300:]} if done.returncode else json.loads(done.stdout)
        )


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
