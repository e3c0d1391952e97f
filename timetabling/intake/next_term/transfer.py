"""What the steps of a copy share."""

from dataclasses import dataclass, field

from scheduler.catalog.models import Course, Term
from scheduler.catalog.offering.schema import Offering
from timetabling.intake.next_term.sentences import Report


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
