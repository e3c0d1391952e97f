"""Problems and timetables for tests."""

import json
from pathlib import Path

from scheduler.engine.problem import Lesson
from scheduler.formats.problem_json import parse_problem, problem_from_json

CASES = Path(__file__).parents[1] / "cases"
PAPER = Path(__file__).parents[2] / "scheduler" / "examples" / "paper.json"
BELLS = [
    ("M1", "07:40", "08:30"),
    ("M2", "08:30", "09:20"),
    ("M3", "09:35", "10:25"),
    ("M4", "10:25", "11:15"),
    ("N1", "20:35", "21:25"),
    ("N2", "21:25", "22:15"),
]


def read_case(path):
    return parse_problem(path.read_text("utf-8"))


def read_lessons(path):
    return [Lesson(**lesson) for lesson in json.loads(path.read_text("utf-8"))["lessons"]]


def paper_problem():
    return read_case(PAPER)


def paper_lessons():
    """The coordinator's timetable for the paper's case, which costs 0."""
    return read_lessons(CASES / "paper.human.json")


def small_problem(disciplines, **rest):
    """Monday to Friday, M1 to M4 and N1 to N2. A class's id is its course and semester, as in "CC-1"."""
    classes = dict.fromkeys(name for discipline in disciplines for name in discipline["classes"])
    professors = dict.fromkeys(name for discipline in disciplines for name in discipline["professors"])
    stated = {key: {item["id"]: item for item in rest.pop(key, [])} for key in ("professors", "classes")}
    return problem_from_json(
        {
            "format": 1,
            "days": ["Mon", "Tue", "Wed", "Thu", "Fri"],
            "periods": [
                {"id": code, "start": start, "end": end, "shift": "morning" if code[0] == "M" else "night"}
                for code, start, end in BELLS
            ],
            "professors": [
                stated["professors"].get(name, {"id": name}) for name in professors | stated["professors"]
            ],
            "classes": [
                {
                    "id": name,
                    "course": name.split("-")[0],
                    "semester": int(name.split("-")[1]),
                    **stated["classes"].get(name, {}),
                }
                for name in classes | stated["classes"]
            ],
            "disciplines": disciplines,
            **rest,
        }
    )


def discipline(name, classes="CC-1", professors="", periods=2, **rest):
    """An entry for `small_problem`, with its classes and professors separated by spaces."""
    return {
        "id": name,
        "classes": classes.split(),
        "professors": professors.split(),
        "periods": periods,
        **rest,
    }
