"""FET as a peer: it is given the problem's export, and stops at its first timetable."""

import os
import shutil
import subprocess
import time
from pathlib import Path

import django

from scheduler.engine.problem import Lesson, Problem
from scheduler.formats.fet.contents import Contents
from scheduler.formats.fet.locks import locked_placements
from scheduler.formats.json_writing import Json, lessons_to_json


def is_installed() -> bool:
    return shutil.which("fet-cl") is not None


def run_fet(problem: Problem, scratch: Path, seconds: int) -> tuple[list[Json] | None, float]:
    """The lessons, if it finds any, and the seconds taken."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "timetabling.settings")
    django.setup()  # the export words what it leaves out
    from scheduler.formats.fet.export import export_problem

    export, source, output = export_problem(problem), scratch / "peer.fet", scratch / "fet"
    shutil.rmtree(output, ignore_errors=True)
    source.write_text(export.text, "utf-8")
    flags = [
        f"--inputfile={source}",
        f"--outputdir={output}",
        f"--timelimitseconds={seconds}",
        "--htmllevel=0",
    ]
    started = time.monotonic()
    try:
        # Its own limit does not cover its preparation, which can spin on impossible input.
        subprocess.run(["fet-cl", *flags], capture_output=True, timeout=seconds + 10, check=False)
    except subprocess.TimeoutExpired:
        return None, time.monotonic() - started
    taken, found = time.monotonic() - started, output / "timetables" / "peer" / "peer_data_and_timetable.fet"
    if not found.exists():
        return None, taken
    placements = locked_placements(Contents(found.read_text("utf-8-sig")))
    return lessons_to_json(
        Lesson(
            meeting.discipline, *problem.week.times[placements[number].slot + step], placements[number].room
        )
        for number, meeting in export.activities.items()
        for step in range(meeting.length)
    ), taken
