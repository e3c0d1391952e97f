"""python -m benchmarks.overview CASES

Times the overviews of a draft, of its published version and of availability, and moves in the draft's. CASES
is the folder that holds department.json and its timetable. It is timed as it is, in its largest course, and
with all its classes in one course. The exit code is 1 if a median of the former misses its target.
"""

import argparse
import sys
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from benchmarks.load import measuring
from scheduler.catalog.access import Workspace
from scheduler.engine.problem import Lesson, Problem
from scheduler.formats.files import read_file, read_timetable
from scheduler.loading.drafts import create_draft, open_draft
from scheduler.loading.problem import load_problem
from scheduler.loading.scope import Scope
from scheduler.models import Draft
from scheduler.publishing.publish import publish_draft
from scheduler.users.models import User
from timetabling.intake.problem_files import import_problem
from timetabling.web.drafts.overview import DraftOverview

TARGET_MILLISECONDS = {"page": 300, "published": 300, "availability": 300, "pick up": 150, "move": 150}
PAGES, MOVES = 9, 20
AS_IT_IS = "largest course"

Samples = dict[tuple[str, str], list[measuring.Timing]]  # by request and rows


def main() -> int:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("cases", type=Path)
    parser.add_argument("--processor", action="store_true", help="count processor time, on a busy machine")
    arguments = parser.parse_args()
    source, missed = read_file(arguments.cases / "department.json"), False
    problem, lessons = source.problem, read_timetable(arguments.cases / "department.human.json", source)
    as_one = {name: replace(group, course="Department") for name, group in problem.classes.items()}
    with measuring.scratch_database():
        for shape, one in {AS_IT_IS: problem, "as one course": replace(problem, classes=as_one)}.items():
            workspace, draft = store(shape, one, lessons)
            clock = time.process_time if arguments.processor else time.perf_counter
            samples = time_draft(measuring.Visitor(workspace.user, clock), workspace, draft)
            measuring.print_samples({", ".join([shape, *key]): some for key, some in samples.items()})
            slow = (measuring.median_of(some) > TARGET_MILLISECONDS[key[0]] for key, some in samples.items())
            missed |= shape == AS_IT_IS and any(slow)
    return int(missed)


def store(name: str, problem: Problem, lessons: Sequence[Lesson]) -> tuple[Workspace, Draft]:
    scope, user = Scope(import_problem(problem, name)), User.objects.create_user(name)
    draft = create_draft(scope, load_problem(scope), lessons)
    user.courses.set(scope.courses())
    measuring.analyse()
    return measuring.largest_course(scope.term, user), draft


def time_draft(visitor: measuring.Visitor, workspace: Workspace, draft: Draft) -> Samples:
    """Meetings go to a cell that takes them, if there is one, and are brought back by Undo."""
    opened = open_draft(draft, workspace.course)
    samples: Samples = defaultdict(list)

    def send(request: str, route: str, fields: dict[str, Any], keys: Sequence[int] = (draft.pk,)) -> Any:
        draft.refresh_from_db()
        address, method = workspace.url(route, *keys), "post" if request == "move" else "get"
        response, timing = visitor.send(address, {**fields, "revision": draft.revision}, method)
        samples[request, f"by {by}"].append(timing)
        return response

    visitor.send(workspace.url("scheduler:draft", draft.pk))  # which loads the templates
    for by in ("class", "professor"):
        overview = DraftOverview(opened, workspace, {"rows": by}, is_movable=True)
        for _ in range(PAGES):
            send("page", "scheduler:draft", {"rows": by})
        cards = [(row, card) for row in overview.grid.rows for card in row.cards if card.is_movable]
        for row, card in cards[:: max(len(cards) // MOVES, 1)]:
            place = {"view": overview.query, "week": row.key}
            held = place | {"discipline": card.discipline, "day": card.day, "periods": card.periods}
            options = send("pick up", "editing:pick_up", held).json()["options"]
            if free := [option["time"] for option in options if option["state"] not in ("forbidden", "home")]:
                send("move", "editing:drop", held | {"to_day": free[0][0], "to_period": free[0][1]})
                send("move", "editing:undo", place)
    publish_draft(workspace.user, draft)
    version = workspace.term.publications.get(course=workspace.course, is_current=True)
    for by in ("class", "professor"):
        for _ in range(PAGES):
            send("published", "publishing:version", {"rows": by}, [version.pk])
    for _ in range(PAGES):
        send("availability", "staffing:availability", {}, [])
    return samples


if __name__ == "__main__":
    sys.exit(main())
