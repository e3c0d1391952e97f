"""How `solve` and `generate` print or write a result."""

import json
from collections.abc import Callable
from pathlib import Path

from scheduler.engine.problem import Enrolment, Problem
from scheduler.engine.result import Result
from scheduler.engine.students.summary import summarise
from scheduler.formats import itc
from scheduler.formats.fet.export import export_problem
from scheduler.formats.fet.locks import write_locked
from scheduler.formats.fet.reading import Reading, counted
from scheduler.formats.files import is_fet
from scheduler.wording.conflicts import explain
from scheduler.wording.students import describe_briefly
from timetabling.display.result_json import result_to_json
from timetabling.display.text_grids import print_grids, print_outcome
from timetabling.operations.management.base import BadInput

EXIT_CODES = {"optimal": 0, "valid": 0, "impossible": 3, "unknown": 4}


def report_left_out(fet: Reading | None, warn: Callable[[str], None]) -> None:
    if fet and fet.left_out:
        warn(f"These weighted constraints cannot be stated here, and are left out: {counted(fet.left_out)}")
    if fet and fet.stricter:
        warn(f"These compulsory constraints become stricter rules here: {counted(fet.stricter)}")


def check_destination(output: Path, source: Path | None = None) -> None:
    if output.is_dir() or not output.parent.is_dir():
        raise BadInput(f"{output}: name a file in a folder that exists")
    if source and output.exists() and output.samefile(source):
        raise BadInput(f"{output}: the result would overwrite its input")


def check_output(problem: Problem, output: Path, source: Path | None = None) -> None:
    """Refuse now what would otherwise fail only after the search."""
    check_destination(output, source)
    if output.suffix.lower() == ".sol":
        itc.check_solution_can_be_written(problem)


def report_result(
    problem: Problem,
    result: Result,
    output: Path | None,
    write: Callable[[str], None],
    fet: Reading | None = None,
    counted: tuple[Problem, tuple[Enrolment, ...]] | None = None,
) -> None:
    """Write the file or print the grids, and exit with the code of the result's status.

    `counted` has the students to speak of, if the problem also has some who are only assumed.
    """
    if fet:
        conflict, result = result.conflict, fet.result_for_file(result)
        if conflict and not result.conflict:
            cause = explain(problem, conflict).text
            write(f"No timetable keeps the stricter rules, though FET may find one. {cause}")
    if output:
        _write_file(problem, result, output, write, fet)
    (print_outcome if output else print_grids)(problem, result, write)
    problem, enrolments = counted or (problem, result.enrolments)
    if problem.demand:
        lessons = dict.fromkeys(
            [*result.lessons, *(x for x in problem.pinned if problem.disciplines[x.discipline].fixed)]
        )
        write("\n".join(describe_briefly(problem, summarise(problem, lessons, enrolments))))
    if code := EXIT_CODES[result.status]:
        raise SystemExit(code)


def _write_file(
    problem: Problem, result: Result, output: Path, write: Callable[[str], None], fet: Reading | None
) -> None:
    if output.suffix.lower() == ".sol":
        text = itc.write_solution(problem.week, result.lessons)
        if problem.demand:
            write("A .sol file cannot hold enrolments, so they are left out. Write .json to keep them.")
    elif is_fet(output) and fet:
        text = write_locked(fet, result.lessons)
    elif is_fet(output):
        text, omissions, _ = export_problem(problem, result.lessons)
        for sentence in omissions:
            write(sentence)
    else:
        text = json.dumps(result_to_json(problem, result), ensure_ascii=False) + "\n"
    write_text(output, text)


def write_text(output: Path, text: str) -> None:
    try:
        output.write_text(text, "utf-8")
    except OSError as error:
        raise BadInput(f"{output}: {error.strerror}") from None
