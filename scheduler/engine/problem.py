"""What is to be timetabled. Ids are the names that people use; `available=None` means always."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from scheduler.engine.week import Time, TimeSet, Week

DEFAULT_WEIGHTS: Mapping[str, int] = {
    "professor_gap": 2,
    "class_gap": 4,
    "single_period_day": 4,
    "lone_period": 4,
    "long_day": 2,
    "split_day": 2,
    "few_days": 5,
    "isolated_period": 0,
    "unwanted": 1,
    "extra_day": 3,
    "room_capacity": 1,
    "room_change": 1,
    "room_switch": 4,
    "moved": 10,
}
DEFAULT_REST_HOURS = 11
DEFAULT_MAX_PER_DAY = 3


class Lesson(NamedTuple):
    discipline: str
    day: str
    period: str
    room: str | None = None

    @property
    def time(self) -> Time:
        return Time(self.day, self.period)


@dataclass(frozen=True)
class Professor:
    id: str
    workload: int | None = None
    available: TimeSet | None = None
    unwanted: TimeSet = frozenset()
    max_days: int | None = None
    external: bool = False


@dataclass(frozen=True)
class ClassGroup:
    id: str
    course: str = ""
    semester: int = 1
    shifts: tuple[str, ...] | None = None
    available: TimeSet | None = None


@dataclass(frozen=True)
class Room:
    id: str
    capacity: int
    available: TimeSet | None = None


@dataclass(frozen=True)
class Discipline:
    id: str
    classes: tuple[str, ...]
    professors: tuple[str, ...]
    periods: int
    name: str = ""
    pattern: tuple[int, ...] | None = None
    max_per_day: int = DEFAULT_MAX_PER_DAY
    min_days: int = 0
    students: int = 0
    rooms: tuple[str, ...] | None = None  # None: any room. Empty: it needs none.
    available: TimeSet | None = None
    # Settled elsewhere, with every lesson pinned: it takes up people and rooms, and has no cost of its own.
    fixed: bool = False

    @property
    def title(self) -> str:
        return self.name or self.id


@dataclass(frozen=True)
class Problem:
    week: Week
    professors: Mapping[str, Professor]
    classes: Mapping[str, ClassGroup]
    disciplines: Mapping[str, Discipline]
    rooms: Mapping[str, Room] = field(default_factory=dict)
    pinned: tuple[Lesson, ...] = ()
    previous: tuple[Lesson, ...] = ()
    weights: Mapping[str, int] = field(default_factory=lambda: dict(DEFAULT_WEIGHTS))  # of every soft rule
    rest_hours: float = DEFAULT_REST_HOURS

    def rooms_for(self, discipline: Discipline) -> tuple[str, ...]:
        """The rooms that a discipline allows; none if its lessons need no room."""
        return tuple(self.rooms) if discipline.rooms is None else discipline.rooms

    def too_little_rest(self, last_row: int, first_row: int) -> bool:
        return self.week.rest_between(last_row, first_row) < 60 * self.rest_hours

    def restricted_to(self, names: Iterable[str]) -> "Problem":
        """The problem of some disciplines alone."""
        kept = {name: self.disciplines[name] for name in names}
        return replace(
            self,
            disciplines=kept,
            professors={name: self.professors[name] for d in kept.values() for name in d.professors},
            classes={name: self.classes[name] for d in kept.values() for name in d.classes},
            pinned=tuple(pin for pin in self.pinned if pin.discipline in kept),
            previous=tuple(lesson for lesson in self.previous if lesson.discipline in kept),
        )
