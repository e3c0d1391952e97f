from scheduler.catalog.models.availability import AvailabilityBlock, HasAvailability
from scheduler.catalog.models.calendar import BellSchedule, Day, Period, Term, WeekKind
from scheduler.catalog.models.history import Change
from scheduler.catalog.models.institution import Course, Institution, Professor, Qualification, Room
from scheduler.catalog.models.offering import (
    Appointment,
    ClassGroup,
    Discipline,
    Pin,
    PreviousLesson,
    Share,
    TermRoom,
    TimedLesson,
)
from scheduler.catalog.models.rules import Rule, RuleMember
from scheduler.catalog.models.students import Elective, Request
