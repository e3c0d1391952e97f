"""The result of `solve`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from scheduler.engine.problem import Enrolment, Lesson

Status = Literal["optimal", "valid", "impossible", "unknown"]
StageName = Literal["match", "improve", "prove"]


class Solution(NamedTuple):
    """What the stages hand to each other: the lessons' times and rooms, and the students' sections."""

    lessons: list[Lesson]
    enrolments: list[Enrolment]


@dataclass(frozen=True)
class Conflict:
    """Disciplines that cannot all be placed, and why.

    `cause` names the argument that proves it and `facts` holds that argument's numbers and times, as JSON.
    """

    cause: str
    disciplines: tuple[str, ...]
    professors: tuple[str, ...] = ()
    classes: tuple[str, ...] = ()
    rooms: tuple[str, ...] = ()
    rules: tuple[str, ...] = ()
    facts: Mapping[str, Any] = field(default_factory=dict)
    minimal: bool = True  # False if time ran out before every discipline was shown to be needed


@dataclass(frozen=True)
class Unplaced:
    discipline: str
    periods: int
    rule: str  # the hard rule that most prevents placing it


@dataclass(frozen=True)
class Progress:
    """The best timetable at one moment of a stage. `seconds` count from the start of solving."""

    stage: StageName
    seconds: float
    placed: int
    total: int
    cost: int


@dataclass(frozen=True)
class Stage:
    """The timetable at the end of a stage. `seconds` is how long the stage took."""

    name: StageName
    seconds: float
    placed: int
    cost: int


@dataclass(frozen=True)
class Result:
    status: Status
    cost: int
    lessons: tuple[Lesson, ...]
    seconds: float
    first_valid_seconds: float | None = None
    unplaced: tuple[Unplaced, ...] = ()
    conflict: Conflict | None = None
    stages: tuple[Stage, ...] = ()
    history: tuple[Progress, ...] = ()
    enrolments: tuple[Enrolment, ...] = ()
