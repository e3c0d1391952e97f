"""Exceptions to the published weeks on single dates. scheduler.dates applies them."""

from datetime import date, timedelta
from functools import lru_cache
from uuid import uuid4

from django.conf import settings
from django.db import models
from django.utils.formats import date_format
from django.utils.translation import get_language, gettext, pgettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.models import Course, Professor, Term
from scheduler.engine.week import clock
from scheduler.models.snapshot import Named


class State(models.TextChoices):
    REQUESTED = "requested", _("Waiting for approval")
    ACTIVE = "active", _("Approved")
    DECLINED = "declined", _("Declined")
    TAKEN_BACK = "taken back", _("Taken back")


def short_date(day: date) -> str:
    # Translators: a pattern of Django's date filter, for a weekday and a date with no year.
    return _formatted(day, pgettext("date format", "D j M"), get_language())


@lru_cache(maxsize=2048)
def _formatted(day: date, pattern: str, language: str) -> str:
    return date_format(day, pattern)


def when(day: date, start: int, end: int, weekly_until: date | None = None) -> str:
    time = f"{short_date(day)} {clock(start)}–{clock(end)}"
    if not weekly_until:
        return time
    return gettext("%(when)s, weekly until %(day)s") % {"when": time, "day": short_date(weekly_until)}


class Absence(models.Model):
    """Days on which a professor is away. It changes no meeting by itself."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="absences")
    professor = models.ForeignKey(Professor, models.CASCADE, related_name="absences")
    first_day = models.DateField()
    last_day = models.DateField()
    reason = models.CharField(max_length=200, blank=True)  # only for the professor's own coordinators
    state = models.CharField(max_length=10, choices=State, default=State.ACTIVE)

    class Meta:
        ordering = ["first_day", "pk"]
        verbose_name = _("absence")
        verbose_name_plural = _("absences")

    def __str__(self) -> str:
        return f"{self.professor}, {self.days}"

    @property
    def days(self) -> str:
        return " – ".join(map(short_date, sorted({self.first_day, self.last_day})))


class DatedChange(models.Model):
    """A change to one meeting on one date, an extra meeting, or a booking of a room.

    Like a published version, it has its own copy of each name, and plain keys that outlast deletions.
    A row that was once active is never deleted, so that the term's last revision never goes down.
    """

    class Kind(models.TextChoices):
        CANCELLED = "cancelled", pgettext_lazy("meeting", "Cancelled")
        CHANGED = "changed", pgettext_lazy("meeting", "Changed")
        MAKE_UP = "make-up", _("Make-up lesson")
        EXAM = "exam", _("Exam")
        EVENT = "event", _("Extra meeting")
        BOOKING = "booking", _("Room booking")

    term = models.ForeignKey(Term, models.CASCADE, related_name="dated_changes")
    course = models.ForeignKey(Course, models.SET_NULL, null=True, related_name="+")  # that made it
    kind = models.CharField(max_length=9, choices=Kind)
    state = models.CharField(max_length=10, choices=State, default=State.ACTIVE)
    uid = models.UUIDField(default=uuid4)
    title = models.CharField(max_length=200)
    note = models.CharField(max_length=200, blank=True)  # public

    # The meeting of the week that it replaces, as a make-up lesson or an exam may too.
    # An extra meeting has at most the discipline.
    discipline = models.BigIntegerField(null=True, db_index=True)
    usual_day = models.DateField(null=True)
    usual_start = models.PositiveSmallIntegerField(null=True)

    # When it is held, in minutes after midnight. A meeting that keeps its time has no end of its own.
    day = models.DateField(db_index=True)
    start = models.PositiveSmallIntegerField()
    end = models.PositiveSmallIntegerField(null=True)
    repeats_until = models.DateField(null=True)  # for a weekly booking
    # Lists of a key and a name. Null keeps those of the version in force.
    rooms = models.JSONField(null=True)
    professors = models.JSONField(null=True)

    absence = models.ForeignKey(Absence, models.SET_NULL, null=True, related_name="changes")
    requested_by = models.ForeignKey(Professor, models.SET_NULL, null=True, related_name="room_requests")
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    revision = models.PositiveIntegerField(default=0)  # see scheduler.dates.revisions
    revised_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["day", "start", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["discipline", "usual_day", "usual_start"],
                condition=models.Q(state="active"),
                name="one_change_a_meeting",
            )
        ]
        verbose_name = _("dated change")
        verbose_name_plural = _("dated changes")

    def __str__(self) -> str:
        day, start = (self.usual_day, self.usual_start or 0) if self.usual_day else (self.day, self.start)
        return f"{self.title}, {short_date(day)} {clock(start)}"

    @property
    def days(self) -> list[date]:
        """The dates on which it is held, including the holidays that a weekly booking skips."""
        weeks = (self.repeats_until - self.day).days // 7 if self.repeats_until else 0
        return [self.day + timedelta(weeks=week) for week in range(weeks + 1)]

    @property
    def span(self) -> tuple[date, date]:
        """The first and last date that it affects."""
        days = [day for day in (self.day, self.usual_day, self.repeats_until) if day]
        return min(days), max(days)

    @property
    def when_and_where(self) -> str:
        """The time and rooms in words, for a change that has its own, such as a booking."""
        time = when(self.day, self.start, self.end or self.start, self.repeats_until)
        return ", ".join([time, *(room.name for room in self.named_rooms)])

    @property
    def named_rooms(self) -> tuple[Named, ...]:
        return tuple(Named(*room) for room in self.rooms or ())

    @property
    def named_professors(self) -> tuple[Named, ...]:
        return tuple(Named(*professor) for professor in self.professors or ())


class Participant(models.Model):
    """An index of dated changes by the rooms and professors that they name."""

    change = models.ForeignKey(DatedChange, models.CASCADE, related_name="participants")
    kind = models.CharField(max_length=10)
    key = models.BigIntegerField()

    class Meta:
        indexes = [models.Index(fields=["kind", "key"], name="participant_by_key")]


class RequiredWeeks(models.Model):
    """How many weeks of lessons a course's disciplines need, where that is not the term's length."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="+")
    course = models.ForeignKey(Course, models.CASCADE, related_name="+")
    weeks = models.PositiveSmallIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["term", "course"], name="one_required_weeks")]


class CalendarRevision(models.Model):
    """When a change to a term's dates, holidays or kinds of week was last noticed."""

    term = models.OneToOneField(Term, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=32)  # of what they were then
    sequence = models.PositiveIntegerField(default=0)  # added to that of each event
    revised_at = models.DateTimeField()
