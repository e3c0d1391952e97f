"""What students take besides the disciplines that their class attends together."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.models.calendar import Term
from scheduler.catalog.models.institution import Course
from scheduler.catalog.models.offering import ClassGroup, Discipline


class Elective(models.Model):
    """A discipline is optional for one of its classes. It counts while the class is one of them."""

    discipline = models.ForeignKey(Discipline, models.CASCADE, related_name="electives")
    class_group = models.ForeignKey(ClassGroup, models.CASCADE, related_name="electives")
    # How many of the class are expected to choose the subject, in all of its sections together.
    students = models.PositiveIntegerField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["discipline", "class_group"], name="one_elective")]


class Request(models.Model):
    """Some students who ask for one section of each of the same subjects. Nothing identifies a student."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="requests")
    code = models.CharField(_("code"), max_length=200)  # its id in a problem
    course = models.ForeignKey(Course, models.CASCADE, null=True, blank=True, related_name="requests")
    # They are among this class's students, and take what it takes too.
    class_group = models.ForeignKey(
        ClassGroup, models.CASCADE, null=True, blank=True, related_name="requests", verbose_name=_("class")
    )
    count = models.PositiveIntegerField(_("students"), default=1)
    takes = models.JSONField(_("subjects"), default=list)  # ids: see scheduler.catalog.subjects
    # True if it was counted from a list of students, and False if a coordinator stated it for repeaters.
    is_listed = models.BooleanField(_("from a list"), default=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["term", "code"], name="request_code_in_term")]
        verbose_name = _("students' request")
        verbose_name_plural = _("students' requests")

    def __str__(self) -> str:
        return f"{self.class_group or self.code}: {', '.join(self.takes)}"
