"""Terms and their bell schedules."""

from datetime import time

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.naming import fold
from scheduler.engine import week
from scheduler.engine.problem import DEFAULT_REST_HOURS


class Day(models.TextChoices):
    MONDAY = "Mon", _("Monday")
    TUESDAY = "Tue", _("Tuesday")
    WEDNESDAY = "Wed", _("Wednesday")
    THURSDAY = "Thu", _("Thursday")
    FRIDAY = "Fri", _("Friday")
    SATURDAY = "Sat", _("Saturday")
    SUNDAY = "Sun", _("Sunday")


def to_clock(minutes: int) -> time:
    return time(minutes // 60 % 24, minutes % 60)


def to_minutes(start: time, end: time) -> tuple[int, int]:
    """A stretch of one day in minutes after midnight. An end at 00:00 closes the day."""
    return start.hour * 60 + start.minute, end.hour * 60 + end.minute or week.MINUTES_A_DAY


class BellSchedule(models.Model):
    name = models.CharField(_("name"), max_length=200, unique=True)
    days = models.JSONField(_("days"), default=list)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("bell schedule")
        verbose_name_plural = _("bell schedules")

    def __str__(self) -> str:
        return self.name

    def week(self) -> week.Week:
        periods = (week.Period(p.code, *to_minutes(p.start, p.end), p.shift) for p in self.periods.all())
        return week.Week(tuple(day for day in week.DAYS if day in self.days), tuple(periods))


class Period(models.Model):
    schedule = models.ForeignKey(BellSchedule, models.CASCADE, related_name="periods")
    code = models.CharField(_("code"), max_length=200)
    start = models.TimeField(_("start"))
    end = models.TimeField(_("end"))
    shift = models.CharField(_("shift"), max_length=200)

    class Meta:
        ordering = ["start"]
        constraints = [models.UniqueConstraint(fields=["schedule", "code"], name="period_code_in_schedule")]
        verbose_name = _("period")
        verbose_name_plural = _("periods")


class Term(models.Model):
    name = models.CharField(_("name"), max_length=200, unique=True)
    schedule = models.ForeignKey(BellSchedule, models.PROTECT, verbose_name=_("bell schedule"))
    starts_on = models.DateField(_("first day"), null=True, blank=True)
    ends_on = models.DateField(_("last day"), null=True, blank=True)
    rest_hours = models.FloatField(
        _("hours of rest between days"),
        default=DEFAULT_REST_HOURS,
        validators=[MinValueValidator(0), MaxValueValidator(48)],
    )
    # Only the soft rules whose weight differs from the default.
    weights = models.JSONField(_("weights"), default=dict, blank=True)
    # Closed to everybody, as stretches by the clock: see scheduler.catalog.times.
    reserved = models.JSONField(_("reserved times"), default=list, blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("term")
        verbose_name_plural = _("terms")

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.starts_on and self.ends_on and self.ends_on < self.starts_on:
            raise ValidationError({"ends_on": _("The last day cannot come before the first.")})

    def overlapping(self) -> list["Term"]:
        """The other terms that run on some of its dates and have published something."""
        if not (self.starts_on and self.ends_on):
            return []
        terms = Term.objects.filter(starts_on__lte=self.ends_on, ends_on__gte=self.starts_on)
        return list(terms.filter(publications__is_current=True).exclude(pk=self.pk).distinct())

    def room_features(self) -> list[str]:
        """What its rooms have, such as "projector", in alphabetical order."""
        lists = self.rooms.values_list("features", flat=True)
        return sorted({feature for features in lists for feature in features}, key=fold)


class WeekKind(models.Model):
    """Such as the odd weeks. Every calendar week is of one kind: see scheduler.catalog.weeks."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="week_kinds")
    name = models.CharField(_("name"), max_length=200)
    dates = models.JSONField(default=list, blank=True)  # ISO dates, one in each week that was given this kind

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["term", "name"], name="week_kind_in_term")]
        verbose_name = _("kind of week")
        verbose_name_plural = _("kinds of week")

    def __str__(self) -> str:
        return self.name
