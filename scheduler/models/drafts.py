from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.models import Course, Term, TimedLesson


class Semesters(models.TextChoices):
    ODD = "odd", _("odd semesters")
    EVEN = "even", _("even semesters")
    ALL = "all", _("all semesters")

    def holds(self, semester: int) -> bool:
        return self == Semesters.ALL or (semester % 2 == 1) == (self == Semesters.ODD)


class HasSource(models.Model):
    """A run or a draft, which may have started from an earlier draft or from a published version."""

    source_draft = models.ForeignKey("scheduler.Draft", models.SET_NULL, null=True, related_name="+")
    source_version = models.ForeignKey("scheduler.Publication", models.SET_NULL, null=True, related_name="+")

    class Meta:
        abstract = True

    @property
    def source(self) -> models.Model | None:
        return self.source_draft or self.source_version

    @staticmethod
    def source_fields(source: models.Model | None) -> dict[str, int]:
        if source is None:
            return {}
        return {"source_draft_id" if isinstance(source, Draft) else "source_version_id": source.pk}


class Draft(HasSource):
    """A timetable that may still change, for some semesters of one or more courses."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="drafts")
    courses = models.ManyToManyField(Course, related_name="drafts")
    semesters = models.CharField(max_length=4, choices=Semesters)
    # The weights that it was made with, where they differ from the term's.
    weights = models.JSONField(default=dict, blank=True)
    # The sections that its run gave to students: see scheduler.loading.students.enrolments.
    enrolments = models.JSONField(default=list, blank=True)
    # Grows with each edit, so that an edit made on an older view of the draft can be refused.
    revision = models.PositiveIntegerField(default=0)
    # Whether the data that it was generated from had changed by the time it was stored.
    is_out_of_date = models.BooleanField(default=False)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("draft")
        verbose_name_plural = _("drafts")

    def __str__(self) -> str:
        return _("Draft %(number)s") % {"number": self.pk}


class DraftLesson(TimedLesson):
    draft = models.ForeignKey(Draft, models.CASCADE, related_name="lessons")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["draft", "discipline", "day", "period"], name="one_draft_lesson")
        ]
        verbose_name = _("lesson of a draft")
        verbose_name_plural = _("lessons of drafts")


class Edit(models.Model):
    """One change made by hand to a course's share of a draft, kept so that it can be undone and redone."""

    class Action(models.TextChoices):
        MOVE = "move", _("move %(subject)s")
        SWAP = "swap", _("swap %(subject)s")
        PLACE = "place", _("place %(subject)s")
        PARK = "park", _("park %(subject)s")
        FIT = "fit", _("make %(subject)s fit")
        REMOVE = "remove", _("remove %(subject)s")
        ROOM = "room", _("change the room of %(subject)s")
        STAFF = "staff", _("change the professor of %(subject)s")
        PIN = "pin", _("pin %(subject)s")
        UNPIN = "unpin", _("unpin %(subject)s")

    draft = models.ForeignKey(Draft, models.CASCADE, related_name="edits")
    course = models.ForeignKey(Course, models.CASCADE, related_name="+")
    action = models.CharField(max_length=6, choices=Action)
    subject = models.TextField()
    # The fields of the rows that it deleted and created: pins for PIN and UNPIN, a discipline's professor for
    # STAFF, or else the draft's lessons.
    taken = models.JSONField()
    put = models.JSONField()
    # The hard rules whose breaches it removed, and which undoing it may therefore break again.
    mended = models.JSONField(default=list, blank=True)
    is_undone = models.BooleanField(default=False)
    # Who last made, undid or redid it, and when.
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("edit of a draft")
        verbose_name_plural = _("edits of drafts")

    def __str__(self) -> str:
        return self.get_action_display() % {"subject": self.subject}

    @property
    def is_of_pins(self) -> bool:
        return self.action in (Edit.Action.PIN, Edit.Action.UNPIN)
