"""File in, timetable out, with no database."""

import json
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from scheduler.engine.options import Options
from scheduler.engine.problem import Problem
from scheduler.engine.result import Result
from scheduler.engine.solve import solve, warm_up
from scheduler.engine.week import Time
from scheduler.formats import itc
from scheduler.formats.files import read_problem
from scheduler.formats.grids import print_grids, print_outcome
from scheduler.formats.result_json import result_to_json
from timetabling.commands import BAD_INPUT, FileCommand

EXIT_CODES = {"optimal": 0, "valid": 0, "impossible": 3, "unknown": 4}
TRACE_VERBS = {
    "proposes": "proposes to",
    "rejected": "is rejected by",
    "displaced": "is rejected after all by",
}


class Command(FileCommand):
    help = "Make a timetable for a problem file (.json, .ctt or .ectt)."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("problem", type=Path)
        parser.add_argument("--output", type=Path, help="a .json or .sol file; without it, grids are printed")
        parser.add_argument("--seconds", type=float, default=Options.seconds, help="the time limit (30)")
        parser.add_argument("--seed", type=int, default=Options.seed)
        parser.add_argument("--threads", type=int, help="how many cores to use (all)")
        parser.add_argument("--iterations", type=int, help="a budget of moves in place of the time limit")
        parser.add_argument("--method", choices=["best", "matching"], default=Options.method)
        parser.add_argument("--trace", action="store_true", help="print each proposal and rejection")

    def handle(self, *args: Any, **given: Any) -> None:
        try:
            options = Options(
                **{key: given[key] for key in ("method", "seconds", "seed", "threads", "iterations")}
            )
        except ValueError as error:
            raise CommandError(f"--{error}", returncode=BAD_INPUT) from None
        problem, output = read_problem(given["problem"]), given["output"]
        if output:
            _check_output(problem, output, given["problem"])
        if options.method == "best":
            warm_up()
        result = solve(problem, options, trace=self._trace if given["trace"] else None)
        if output:
            _write(problem, result, output)
        (print_outcome if output else print_grids)(problem, result, self.stdout.write)
        if code := EXIT_CODES[result.status]:
            raise SystemExit(code)

    def _trace(self, action: str, discipline: str, times: Sequence[Time]) -> None:
        block = " ".join([times[0].day, *(time.period for time in times)])
        self.stdout.write(f"{discipline} {TRACE_VERBS[action]} {block}")


def _check_output(problem: Problem, output: Path, source: Path) -> None:
    """Refuse now what would otherwise fail only after the search."""
    if output.is_dir() or not output.parent.is_dir():
        raise CommandError(f"{output}: name a file in a folder that exists", returncode=BAD_INPUT)
    if output.exists() and output.samefile(source):
        raise CommandError(f"{output}: the result would overwrite the problem", returncode=BAD_INPUT)
    if output.suffix.lower() == ".sol":
        itc.check_solution_can_be_written(problem)


def _write(problem: Problem, result: Result, output: Path) -> None:
    if output.suffix.lower() == ".sol":
        text = itc.write_solution(problem.week, result.lessons)
    else:
        text = json.dumps(result_to_json(problem, result), ensure_ascii=False) + "\n"
    try:
        output.write_text(text, "utf-8")
    except OSError as error:
        raise CommandError(f"{output}: {error.strerror}", returncode=BAD_INPUT) from None
