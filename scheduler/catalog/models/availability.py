from django.db import models
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.models.calendar import Day


class HasAvailability(models.Model):
    """Something that is always available or, once limited, only within its blocks."""

    has_limited_availability = models.BooleanField(default=False, editable=False)

    class Meta:
        abstract = True


class AvailabilityBlock(models.Model):
    """A stretch of a weekday, which belongs to exactly one of four kinds of owner.

    It is stored as clock times and covers the periods whose midpoint lies in it, under any bell schedule.
    """

    class Kind(models.TextChoices):
        AVAILABLE = "available", _("available")
        UNWANTED = "unwanted", _("rather not")

    appointment = models.ForeignKey("Appointment", models.CASCADE, null=True, related_name="blocks")
    class_group = models.ForeignKey("ClassGroup", models.CASCADE, null=True, related_name="blocks")
    discipline = models.ForeignKey("Discipline", models.CASCADE, null=True, related_name="blocks")
    term_room = models.ForeignKey("TermRoom", models.CASCADE, null=True, related_name="blocks")
    kind = models.CharField(max_length=9, choices=Kind, default=Kind.AVAILABLE)
    day = models.CharField(max_length=3, choices=Day)
    start = models.TimeField()
    end = models.TimeField()

    class Meta:
        verbose_name = _("availability block")
        verbose_name_plural = _("availability blocks")
