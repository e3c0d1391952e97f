from timetabling.catalog.models.availability import AvailabilityBlock, HasAvailability
from timetabling.catalog.models.calendar import BellSchedule, Day, Period, Term
from timetabling.catalog.models.history import Change
from timetabling.catalog.models.institution import Course, Professor, Qualification, Room
from timetabling.catalog.models.offering import (
    Appointment,
    ClassGroup,
    Discipline,
    Pin,
    PreviousLesson,
    TermRoom,
    TimedLesson,
)

__all__ = [
    "Appointment",
    "AvailabilityBlock",
    "BellSchedule",
    "Change",
    "ClassGroup",
    "Course",
    "Day",
    "Discipline",
    "HasAvailability",
    "Period",
    "Pin",
    "PreviousLesson",
    "Professor",
    "Qualification",
    "Room",
    "Term",
    "TermRoom",
    "TimedLesson",
]
