"""python -m benchmarks.rules PROBLEM [--rules 5000]

Times the pages of a term that has thousands of rules, in processor time. PROBLEM is a problem file or a FET
file. Rules between pairs of its disciplines are added until there are that many. The exit code is 1 if a page
of rules takes longer than the target.
"""

import argparse
import random
import sys
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

from benchmarks.load.measuring import Visitor, largest_course, print_table, scratch_database
from scheduler.catalog.access import Workspace
from scheduler.editing.state import Editor
from scheduler.engine.options import Options
from scheduler.engine.own_rule import Rule
from scheduler.engine.solve import solve
from scheduler.formats.files import read_problem
from scheduler.loading.drafts import create_draft, open_draft
from scheduler.loading.problem import load_problem
from scheduler.loading.scope import Scope
from scheduler.models import Draft
from scheduler.users.models import User
from timetabling.intake.problem_files import import_problem

TARGET_MILLISECONDS = 1000


def main() -> int:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("problem", type=Path)
    parser.add_argument("--rules", type=int, default=5000)
    arguments = parser.parse_args()
    with scratch_database():
        taken = time_pages(*open_term(arguments.problem, arguments.rules))
    print_table(["Page", "Median ms"], taken.items())
    return int(max(ms for name, ms in taken.items() if name.startswith("Rules")) > TARGET_MILLISECONDS)


def open_term(path: Path, count: int) -> tuple[Workspace, Draft]:
    """The workspace of the largest course, and a draft made by matching."""
    problem, pick = read_problem(path), random.Random(1)
    pairs = (tuple(pick.sample(list(problem.disciplines), 2)) for _ in range(count - len(problem.rules)))
    added = [Rule(f"Pair {number}", "days_apart", 1, pair, min=1) for number, pair in enumerate(pairs)]
    term = import_problem(
        replace(problem, rules={**problem.rules, **{rule.id: rule for rule in added}}), "Term"
    )
    lessons = solve(problem, Options("matching")).lessons
    workspace = largest_course(term, User.objects.create_superuser("admin"))
    return workspace, create_draft(Scope(term), load_problem(Scope(term)), lessons)


def time_pages(workspace: Workspace, draft: Draft) -> dict[str, float]:
    visitor, url = Visitor(workspace.user, time.process_time), workspace.url
    meeting = Editor(workspace, open_draft(draft, workspace.course)).meetings[0]
    selection = {
        "revision": 0,
        "discipline": meeting.discipline,
        "day": meeting.day,
        "periods": meeting.periods,
    }
    pages: dict[str, tuple[str, Any]] = {
        "Rules": (url("rules:index"), {}),
        "Rules, searched": (url("rules:index"), {"q": "different days"}),
        "Rules of a discipline": (url("catalog:discipline", workspace.disciplines()[0].pk), {}),
        "Generate": (url("scheduler:course"), {}),
        "A draft": (url("scheduler:draft", draft.pk), {}),
        "Picking up a meeting": (url("editing:pick_up", draft.pk), selection),
    }
    return {name: visitor.time(*request).milliseconds for name, request in pages.items()}


if __name__ == "__main__":
    sys.exit(main())
