import secrets
from functools import cached_property

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.models import Course, Professor, Term
from scheduler.models.drafts import Draft, Semesters
from scheduler.models.snapshot import Snapshot

LONGEST_NOTE = 500


class Publication(models.Model):
    """A numbered version of one course's whole timetable for a term. Its content never changes."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="publications")
    course = models.ForeignKey(Course, models.PROTECT, related_name="publications")
    number = models.PositiveIntegerField()
    semesters = models.CharField(max_length=4, choices=Semesters)  # all that it holds, new or carried over
    content = models.JSONField()  # a Snapshot
    changes = models.JSONField(default=list)  # Differences from the version that it replaced
    # Pairs of a section's key and how many students chose it. If null, the earlier versions' counts apply.
    enrolled = models.JSONField(null=True)
    note = models.CharField(_("note"), max_length=200, blank=True)
    published_at = models.DateTimeField(auto_now_add=True)
    published_by = models.CharField(max_length=320, blank=True)  # a name, which outlasts the account

    # Where it came from: one of the three.
    draft = models.ForeignKey(Draft, models.SET_NULL, null=True, related_name="publications")
    restored_from = models.PositiveIntegerField(null=True)  # a version's number
    following = models.TextField(blank=True)  # the course that changed a joint discipline

    is_current = models.BooleanField(default=True)
    withdrawn_at = models.DateTimeField(null=True)
    withdrawn_by = models.CharField(max_length=320, blank=True)

    # The dates on which it is in force. If it is not current and has no `replaced_on`, there are none.
    takes_effect_on = models.DateField(null=True)  # null: from the start of the term
    replaced_on = models.DateField(null=True)
    revision = models.PositiveIntegerField(default=0)  # see scheduler.dates.revisions
    revised_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["term", "course", "number"], name="one_version_number"),
            models.UniqueConstraint(
                fields=["term", "course"], condition=models.Q(is_current=True), name="one_current_version"
            ),
        ]
        verbose_name = _("published version")
        verbose_name_plural = _("published versions")

    def __str__(self) -> str:
        return _("Version %(number)s") % {"number": self.number}

    @cached_property
    def snapshot(self) -> Snapshot:
        return Snapshot.from_json(self.content)


IN_FORCE = models.Q(is_current=True) | models.Q(replaced_on__isnull=False)  # on some dates


class Involvement(models.Model):
    """An index of versions by what they hold: the current ones, and those in force on earlier dates.

    Its keys are plain numbers, to outlast deletions.
    """

    class Kind(models.TextChoices):
        PROFESSOR = "professor"
        CLASS = "class"
        ROOM = "room"
        DISCIPLINE = "discipline"

    publication = models.ForeignKey(Publication, models.CASCADE, related_name="involvements")
    kind = models.CharField(max_length=10, choices=Kind)
    key = models.BigIntegerField()
    name = models.CharField(max_length=200)

    class Meta:
        indexes = [models.Index(fields=["kind", "key"], name="involvement_by_key")]


class Release(models.Model):
    """A course's consent that another may move a discipline which they teach jointly, once."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="releases")
    course = models.ForeignKey(Course, models.CASCADE, related_name="+")
    discipline = models.ForeignKey("catalog.Discipline", models.CASCADE, related_name="+")
    given_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["course", "discipline"], name="one_release")]


class MoveRequest(models.Model):
    """One course asks another for a `Release`, which replaces the request once it is given."""

    discipline = models.ForeignKey("catalog.Discipline", models.CASCADE, related_name="+")
    course = models.ForeignKey(Course, models.CASCADE, related_name="+")  # that is asked
    asker = models.ForeignKey(Course, models.CASCADE, related_name="+")
    asked_by = models.CharField(max_length=400)
    note = models.CharField(max_length=LONGEST_NOTE, blank=True)
    is_declined = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["course", "discipline", "asker"], name="one_move_request")
        ]


class Holiday(models.Model):
    """A day, or a recess of several, that calendars skip."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="holidays")
    name = models.CharField(_("name"), max_length=200)
    first_day = models.DateField(_("day"))
    last_day = models.DateField(_("until"))

    class Meta:
        ordering = ["first_day", "pk"]
        verbose_name = _("holiday")
        verbose_name_plural = _("holidays")

    def __str__(self) -> str:
        return self.name


def new_token() -> str:
    return secrets.token_urlsafe(24)


class ProfessorLink(models.Model):
    """The secret address of a professor's own week, in every course and term."""

    professor = models.OneToOneField(Professor, models.CASCADE, related_name="week_link")
    token = models.CharField(max_length=32, unique=True, default=new_token)

    class Meta:
        verbose_name = _("link to a professor's week")
        verbose_name_plural = _("links to professors' weeks")

    def __str__(self) -> str:
        return str(self.professor)
