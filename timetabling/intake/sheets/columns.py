"""What a column can hold. The labels head our own exports."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class Column(models.TextChoices):
    COURSE = "course", _("Course")
    SEMESTER = "semester", _("Semester")
    CLASS = "class", _("Class")
    SECTION = "section", _("Section's number")
    SHIFT = "shift", _("Shift")
    CODE = "code", _("Code")
    DISCIPLINE = "discipline", _("Discipline")
    PERIODS = "periods", _("Weekly periods")
    HOURS = "hours", _("Total hours")
    PROFESSOR = "professor", _("Professors")
    SURNAME = "surname", _("Professor's surname")
    EMAIL = "email", _("E-mail")
    STUDENTS = "students", _("Students")
    PLACES = "places", _("Places")
    CATEGORY = "category", _("Required or elective")
    TIMES = "times", _("Times")
    DAY = "day", _("Day")
    START = "start", _("Start")
    END = "end", _("End")
    DURATION = "duration", _("Duration")
    DATES = "dates", _("Dates")
    GRID = "grid", _("The day or time in its heading")
    ROOM = "room", _("Room")
    ROOM_KIND = "room_kind", _("Kind of room")
    SEATS = "seats", _("Seats of the room")
    BUILDING = "building", _("Building")
    GROUP = "group", _("Group within the class")
    WEEKS = "weeks", _("Weeks")
    TERM = "term", _("Term")
    STATUS = "status", _("Available or not")
    TIMESTAMP = "timestamp", _("Time of the answer")
    SHARES = "shares", _("Professors' shares")
    PART_OF = "part_of", _("Part of class")
    SUBJECT_ID = "subject_id", _("Subject ID")
    CLASS_ID = "class_id", _("Class ID")
    DISCIPLINE_ID = "discipline_id", _("Discipline ID")


TIME_COLUMNS = {Column.TIMES, Column.DAY, Column.START, Column.END, Column.GRID}
JOINED = {
    Column.DISCIPLINE,
    Column.CODE,
    Column.TERM,
    Column.DATES,
}  # several such columns are parts of one value
REPEATABLE = {
    *TIME_COLUMNS,
    *JOINED,
    Column.PROFESSOR,
    Column.SURNAME,
    Column.PERIODS,
    Column.HOURS,
    Column.ROOM,
}
OFFERING_ONLY = {
    Column.PERIODS,
    Column.HOURS,
    Column.SEMESTER,
    Column.CLASS,
    Column.SECTION,
    Column.CODE,
    Column.STUDENTS,
    Column.PLACES,
}
EXPORT_ONLY = {Column.SHARES, Column.PART_OF, Column.SUBJECT_ID, Column.CLASS_ID, Column.DISCIPLINE_ID}
