"""What all terms share: the institution, its courses, professors and rooms."""

from typing import Any

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _


class Institution(models.Model):
    """An installation has one institution. It has no row until an admin names it."""

    name = models.CharField(_("name"), max_length=200)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_institution")]
        verbose_name = _("institution")
        verbose_name_plural = _("institutions")

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.pk = 1
        super().save(*args, **kwargs)

    @classmethod
    def current(cls) -> "Institution":
        return cls.objects.first() or cls()


class Course(models.Model):
    name = models.CharField(_("name"), max_length=200, unique=True)
    coordinators = models.ManyToManyField(
        settings.AUTH_USER_MODEL, related_name="courses", blank=True, verbose_name=_("coordinators")
    )
    is_public = models.BooleanField(
        _("public timetables"),
        default=True,
        help_text=_("Anyone may see what this course has published, without signing in."),
    )

    class Meta:
        ordering = ["name"]
        verbose_name = _("course")
        verbose_name_plural = _("courses")

    def __str__(self) -> str:
        return self.name


class Professor(models.Model):
    name = models.CharField(_("name"), max_length=200, unique=True)
    email = models.EmailField(_("e-mail"), blank=True)
    phone = models.CharField(_("phone"), max_length=40, blank=True)
    registration = models.CharField(_("staff number"), max_length=40, blank=True)
    courses = models.ManyToManyField(Course, related_name="professors", verbose_name=_("courses"))

    class Meta:
        ordering = ["name"]
        verbose_name = _("professor")
        verbose_name_plural = _("professors")

    def __str__(self) -> str:
        return self.name


class Qualification(models.Model):
    """A professor can teach a course's disciplines of this name, in any term."""

    professor = models.ForeignKey(Professor, models.CASCADE, related_name="qualifications")
    course = models.ForeignKey(Course, models.CASCADE, related_name="qualifications")
    subject = models.CharField(_("discipline"), max_length=200)
    rank = models.PositiveSmallIntegerField(null=True, blank=True)  # the coordinator's choice, from 1

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["professor", "course", "subject"], name="one_qualification")
        ]
        verbose_name = _("qualification")
        verbose_name_plural = _("qualifications")


class Room(models.Model):
    name = models.CharField(_("name"), max_length=200, unique=True)
    # Every course may use a room; these may change it.
    courses = models.ManyToManyField(Course, related_name="rooms", blank=True, verbose_name=_("managed by"))

    class Meta:
        ordering = ["name"]
        verbose_name = _("room")
        verbose_name_plural = _("rooms")

    def __str__(self) -> str:
        return self.name
