"""The habits of a timetable, added to its problem as weighted rules. It needs no database."""

import json
from argparse import ArgumentParser
from dataclasses import replace
from pathlib import Path
from typing import Any

from scheduler.engine.habits import learn_habits
from scheduler.formats.files import read_file, read_timetable
from scheduler.formats.json_writing import problem_to_json
from timetabling.operations.management.base import FileCommand
from timetabling.operations.management.output import check_destination, report_left_out, write_text


class Command(FileCommand):
    help = "Write a problem file with weighted rules added for the habits that a timetable shows."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("problem", type=Path)
        parser.add_argument(
            "timetable", type=Path, help="a result file, or a .fet file with locked activities"
        )
        parser.add_argument("--output", type=Path, required=True, help="the .json file to write")

    def handle(self, *args: Any, problem: Path, timetable: Path, output: Path, **options: Any) -> None:
        source = read_file(problem)
        report_left_out(source.fet, self.stderr.write)
        lessons = read_timetable(timetable, source)
        check_destination(output, timetable)
        if problem.suffix.lower() != ".json":  # only a problem file can be replaced by the result
            check_destination(output, problem)
        proposals = learn_habits(source.problem, lessons)
        rules = {**source.problem.rules, **{proposal.rule.id: proposal.rule for proposal in proposals}}
        data = problem_to_json(replace(source.problem, rules=rules))
        write_text(output, json.dumps(data, ensure_ascii=False, indent=1) + "\n")
        for proposal in proposals:
            rule, evidence = proposal.rule, proposal.evidence
            bound = f", at most {rule.max}" if rule.is_about_people and not rule.within else ""
            self.stdout.write(
                f"{rule.id}{bound}: kept by {evidence.percent}% of {evidence.unit} "
                f"({evidence.kept} of {evidence.total}), weight {rule.weight}"
            )
        if not proposals:
            self.stdout.write("The timetable shows no habit that the problem does not already state.")
