"""What the steps of a copy share."""

from dataclasses import dataclass, field

from scheduler.catalog.models import Course, Term
from scheduler.catalog.offering.schema import Offering


@dataclass
class Report:
    classes: int = 0
    disciplines: int = 0
    professors: int = 0
    rooms: int = 0
    previous_lessons: int = 0
    pins: int = 0
    rules: int = 0
    lost_rules: int = 0  # that name only things that were not copied
    kept_disciplines: int = 0
    kept_professors: int = 0
    lost_lessons: int = 0  # at times that the new bells do not have
    lacks_timetable: bool = False
    # The names of what the user should check.
    joined: list[str] = field(default_factory=list)
    awaiting_others: list[str] = field(default_factory=list)
    lost_shifts: list[str] = field(default_factory=list)
    lost_weeks: list[str] = field(default_factory=list)
    missing_rooms: list[str] = field(default_factory=list)
    borrowed_professors: list[str] = field(default_factory=list)


@dataclass
class Transfer:
    source: Term
    target: Term
    course: Course | None  # None: every course
    old: Offering  # the source's entries
    present: Offering  # the target's, before the copy
    wanted: Offering  # the target's, after the copy. Each step adds to it.
    # The target's code for each of the source's classes and disciplines, whether copied or found there.
    classes: dict[str, str] = field(default_factory=dict)
    disciplines: dict[str, str] = field(default_factory=dict)
    report: Report = field(default_factory=Report)

    def may_change(self, course: str) -> bool:
        return self.course is None or self.course.name == course
