"""The lessons of a result file, read back."""

from scheduler.engine.problem import Lesson, Problem
from scheduler.formats.errors import FormatError
from scheduler.formats.json_fields import Field, read_json
from scheduler.formats.problem_json import read_lessons


def parse_lessons(text: str, problem: Problem) -> tuple[Lesson, ...]:
    try:
        data = read_json(text)
    except ValueError as error:
        raise FormatError(f"not JSON ({error})") from None
    lessons = Field(data).members(["lessons"], data if isinstance(data, dict) else ())["lessons"]
    return read_lessons(lessons, problem.week, problem.disciplines, problem.rooms)
