"""FET as a peer: it is given the hard rules, with lessons in pairs, and stops at its first timetable."""

import shutil
import subprocess
import time
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from scheduler.engine.compile.openings import Openings
from scheduler.engine.problem import Problem
from scheduler.formats.problem_json import Json

Activities = list[tuple[str, int]]  # a discipline and a length; FET numbers them from 1


def is_installed() -> bool:
    return shutil.which("fet-cl") is not None


def run_fet(problem: Problem, scratch: Path, seconds: int) -> tuple[list[Json] | None, float]:
    """The lessons, if it finds any, and the seconds taken. The problem may have no rooms or pins."""
    activities = [
        (name, length)
        for name, d in problem.disciplines.items()
        for length in d.pattern or [2] * (d.periods // 2) + [1] * (d.periods % 2)
    ]
    source, output = scratch / "peer.fet", scratch / "fet"
    shutil.rmtree(output, ignore_errors=True)
    ElementTree.ElementTree(_document(problem, activities)).write(source, "utf-8", xml_declaration=True)
    command = [
        "fet-cl",
        f"--inputfile={source}",
        f"--outputdir={output}",
        f"--timelimitseconds={seconds}",
        "--htmllevel=0",
    ]
    started = time.monotonic()
    try:
        # Its own limit does not cover its preparation, which can spin on impossible input.
        subprocess.run(command, capture_output=True, timeout=seconds + 10, check=False)
    except subprocess.TimeoutExpired:
        return None, time.monotonic() - started
    taken, found = time.monotonic() - started, output / "timetables" / "peer" / "peer_activities.xml"
    if not found.exists():
        return None, taken
    lessons = []
    for placed in ElementTree.parse(found).getroot():
        name, length = activities[int(placed.findtext("Id", "")) - 1]
        row = problem.week.position[placed.findtext("Hour", "")]
        periods = problem.week.periods[row : row + length]
        lessons += [
            {"discipline": name, "day": placed.findtext("Day"), "period": period.id} for period in periods
        ]
    return lessons, taken


def _add(parent: ElementTree.Element, tag: str, **children: Any) -> ElementTree.Element:
    element = ElementTree.SubElement(parent, tag)
    for name, values in children.items():
        for value in values if isinstance(values, list | tuple) else [values]:
            ElementTree.SubElement(element, name).text = str(value)
    return element


def _document(problem: Problem, activities: Activities) -> ElementTree.Element:
    root, week = ElementTree.Element("fet", version="6.8.5"), problem.week
    for listing, tag, names in (
        (_add(root, "Days_List", Number_of_Days=len(week.days)), "Day", week.days),
        (_add(root, "Hours_List", Number_of_Hours=len(week.periods)), "Hour", week.position),
        (_add(root, "Subjects_List"), "Subject", problem.disciplines),
        (_add(root, "Teachers_List"), "Teacher", problem.professors),
        (_add(root, "Students_List"), "Year", problem.classes),
    ):
        for name in names:
            _add(listing, tag, Name=name)
    listing = _add(root, "Activities_List")
    for number, (name, length) in enumerate(activities, 1):
        d = problem.disciplines[name]
        _add(
            listing,
            "Activity",
            Teacher=d.professors,
            Subject=name,
            Students=d.classes,
            Duration=length,
            Total_Duration=length,
            Id=number,
            Activity_Group_Id=0,
            Active="true",
        )
    _constrain(_add(root, "Time_Constraints_List"), problem, activities)
    _add(_add(root, "Space_Constraints_List"), "ConstraintBasicCompulsorySpace", Weight_Percentage=100)
    return root


def _constrain(listing: ElementTree.Element, problem: Problem, activities: Activities) -> None:
    week, openings = problem.week, Openings(problem)
    _add(listing, "ConstraintBasicCompulsoryTime", Weight_Percentage=100)
    numbers: dict[str, list[int]] = {}
    for number, (name, length) in enumerate(activities, 1):
        numbers.setdefault(name, []).append(number)
        starts = [week.times_in(window)[0] for window in week.windows(openings.of_discipline[name], length)]
        allowed = _add(
            listing,
            "ConstraintActivityPreferredStartingTimes",
            Weight_Percentage=100,
            Activity_Id=number,
            Number_of_Preferred_Starting_Times=len(starts),
        )
        for day, period in starts:
            _add(
                allowed, "Preferred_Starting_Time", Preferred_Starting_Day=day, Preferred_Starting_Hour=period
            )
    for name, ids in numbers.items():
        if problem.disciplines[name].pattern and len(ids) > 1:
            _add(
                listing,
                "ConstraintMinDaysBetweenActivities",
                Weight_Percentage=100,
                Consecutive_If_Same_Day="false",
                Number_of_Activities=len(ids),
                Activity_Id=ids,
                MinDays=1,
            )
    # FET counts rest in free periods, so it is asked for as many as rule out every short night.
    rows = range(len(week.periods))
    if short := [
        len(rows) - last + first for last in rows for first in rows if problem.too_little_rest(last, first)
    ]:
        _add(
            listing,
            "ConstraintTeachersMinRestingHours",
            Weight_Percentage=100,
            Minimum_Resting_Hours=max(short),
            Circular="false",
        )
