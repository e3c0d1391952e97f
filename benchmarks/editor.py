"""python -m benchmarks.editor INSTANCES [--courses 40 | --university mary-fal18]

Times picking up each meeting of a campus's largest course and dropping it. INSTANCES is the folder that holds
campus.py. The exit code is 1 if any answer takes longer than the target.

With --university it solves that file of INSTANCES/demand, and takes the processor time of some of its
meetings. The target then applies to picking up, which prices every cell. It also times a pick-up in a
process that has not opened the draft, and so must load it first.
"""

import argparse
import logging
import sys
import time
from collections import defaultdict
from pathlib import Path
from typing import Any
from unittest import mock

from benchmarks.load.campus import open_campus
from benchmarks.load.measuring import Timing, Visitor, largest_course, print_samples, scratch_database
from scheduler.catalog.access import Workspace
from scheduler.formats.files import read_problem
from scheduler.loading.drafts import open_draft
from scheduler.loading.scope import Scope
from scheduler.meetings import meetings_of
from scheduler.models import Draft
from scheduler.runs.execute import execute_run, warm_engine
from scheduler.runs.start import start_run
from scheduler.users.models import User
from timetabling.intake.problem_files import import_problem

TARGET_MILLISECONDS = 200
UNIVERSITY_TARGET_MILLISECONDS = 300
UNIVERSITY_MEETINGS = 20

Samples = dict[str, list[Timing]]


def main() -> int:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("instances", type=Path)
    parser.add_argument("--courses", type=int, default=40)
    parser.add_argument("--university")
    arguments = parser.parse_args()
    logging.disable(logging.WARNING)  # Django logs each refused drop
    if arguments.university:
        samples = measure_university(arguments.instances / "demand" / f"{arguments.university}.json")
        slowest, target = max(samples["pick up"]), UNIVERSITY_TARGET_MILLISECONDS
    else:
        samples = measure(arguments.instances, arguments.courses)
        slowest, target = max(map(max, samples.values())), TARGET_MILLISECONDS
    print_samples(samples)
    return int(slowest.milliseconds > target)


def measure(instances: Path, courses: int) -> Samples:
    with open_campus(instances, courses) as campus:
        visitor = Visitor(campus.workspace.user)
        return {
            f"{gesture}, in a draft of {scope}": taken
            for scope, draft in campus.drafts.items()
            for gesture, taken in time_gestures(visitor, campus.workspace, draft).items()
        }


def measure_university(path: Path) -> Samples:
    with scratch_database():
        term, admin = import_problem(read_problem(path), "University"), User.objects.create_superuser("admin")
        warm_engine()
        execute_run(start_run(admin, Scope(term), seconds=10).pk)
        opening = Visitor(admin, time.process_time), largest_course(term, admin), term.drafts.get()
        samples = time_gestures(*opening, UNIVERSITY_MEETINGS)
        with mock.patch("scheduler.loading.cache.MOST_VALUES", 0):
            return samples | {"pick up, loading the draft": time_gestures(*opening, 4)["pick up"]}


def time_gestures(visitor: Visitor, workspace: Workspace, draft: Draft, most: int | None = None) -> Samples:
    """Each meeting goes to a cell that takes it, if there is one, and is brought back by Undo."""
    opened = open_draft(draft, workspace.course)
    samples: Samples = defaultdict(list)

    def send(gesture: str, route: str, fields: dict[str, Any], status: int = 200) -> Any:
        draft.refresh_from_db()
        address, method = workspace.url(f"editing:{route}", draft.pk), "get" if route == "pick_up" else "post"
        response, timing = visitor.send(address, {**fields, "revision": draft.revision}, method, status)
        samples[gesture].append(timing)
        return response.json()

    visitor.send(workspace.url("editing:edit", draft.pk))  # the page is always open before the first gesture
    meetings = [one for one in meetings_of(opened.as_offered, opened.timetable.lessons) if not one.fixed]
    for one in meetings[:: max(len(meetings) // most, 1) if most else 1][:most]:
        week = f"class:{one.classes[0]}" if one.classes else f"discipline:{one.discipline}"
        selection = {"week": week, "discipline": one.discipline, "day": one.day, "periods": one.periods}
        options = send("pick up", "pick_up", selection)["options"]
        cells = {o["state"]: {"to_day": o["time"][0], "to_period": o["time"][1]} for o in options}
        if "forbidden" in cells:
            send("refused drop", "drop", selection | cells["forbidden"], status=422)
        if cell := cells.get("worse") or cells.get("same") or cells.get("better"):
            send("drop", "drop", selection | cell)
            send("undo", "undo", {"week": week})
    return samples


if __name__ == "__main__":
    sys.exit(main())
