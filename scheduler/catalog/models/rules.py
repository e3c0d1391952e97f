"""A term's own rules. scheduler.catalog.rules reads and writes them."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.models.calendar import Term
from scheduler.catalog.models.institution import Course, Professor, Room
from scheduler.catalog.models.offering import ClassGroup, Discipline


class Rule(models.Model):
    term = models.ForeignKey(Term, models.CASCADE, related_name="rules")
    # With no course it is the institution's, and binds every course.
    course = models.ForeignKey(Course, models.CASCADE, null=True, blank=True, related_name="rules")
    name = models.CharField(_("name"), max_length=200, blank=True)  # blank: its sentence is shown instead
    # Its other keys in a problem file, with times by the clock and "chosen" for each list of members.
    definition = models.JSONField()
    weight = models.PositiveIntegerField(null=True, blank=True)  # null: it must hold
    is_active = models.BooleanField(default=True)
    # The courses that have switched off this wish of the institution.
    declined_by = models.ManyToManyField(Course, related_name="declined_rules", blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("rule")
        verbose_name_plural = _("rules")

    def __str__(self) -> str:
        return self.name


class RuleMember(models.Model):
    """Exactly one professor, class, discipline or room that a rule names. Their order is that of the keys."""

    rule = models.ForeignKey(Rule, models.CASCADE, related_name="members")
    professor = models.ForeignKey(Professor, models.CASCADE, null=True, related_name="+")
    class_group = models.ForeignKey(ClassGroup, models.CASCADE, null=True, related_name="+")
    discipline = models.ForeignKey(Discipline, models.CASCADE, null=True, related_name="+")
    room = models.ForeignKey(Room, models.CASCADE, null=True, related_name="+")
