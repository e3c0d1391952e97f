from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.models import Course, Term
from scheduler.models.drafts import Draft, HasSource, Semesters


class Effort(models.TextChoices):
    QUICK = "quick", _("Quick")
    THOROUGH = "thorough", _("Thorough")
    MATCHING = "matching", _("Stable matching alone")


class Run(HasSource):
    """One press of Generate. Its state is kept in this row, never in the broker."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Generating")
        DONE = "done", _("Finished")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")

    class Outcome(models.TextChoices):
        OPTIMAL = "optimal", _("Best possible timetable")
        VALID = "valid", _("Valid timetable")
        IMPOSSIBLE = "impossible", _("No timetable is possible")
        UNKNOWN = "unknown", _("Incomplete timetable")

    class Failure(models.TextChoices):
        BROKER = "broker", _("The queue of runs (Redis) did not answer, so this run did not start.")
        UNSERVED = "unserved", _("No worker started this run. The server's worker may be switched off.")
        DIED = "died", _("The server stopped during each attempt at this run, so it will not be tried again.")
        GONE = "gone", _("The courses of this run were deleted before it ended.")
        ERROR = "error", _("An unexpected error ended this run. The server's log has the details.")

    ACTIVE = (State.QUEUED, State.RUNNING)

    # What was asked.
    term = models.ForeignKey(Term, models.CASCADE, related_name="runs")
    courses = models.ManyToManyField(Course, related_name="runs")
    whole_term = models.BooleanField(default=False)
    semesters = models.CharField(max_length=4, choices=Semesters)
    effort = models.CharField(max_length=8, choices=Effort)
    seconds = models.FloatField()
    seed = models.PositiveIntegerField()
    weights = models.JSONField(default=dict)  # where they differ from the term's
    previous = models.JSONField(null=True)  # lessons to stay close to, in place of the term's
    digest = models.CharField(max_length=64, db_index=True)  # of all the above but the seed
    form_token = models.CharField(max_length=32, blank=True)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    # Its progress.
    state = models.CharField(max_length=9, choices=State, default=State.QUEUED, db_index=True)
    # Grows with each claim, so that a worker which was presumed dead can no longer write.
    attempt = models.PositiveIntegerField(default=0)
    deaths = models.PositiveSmallIntegerField(default=0)  # how often its worker died
    stop_requested = models.BooleanField(default=False)
    queued_at = models.DateTimeField(default=timezone.now)
    sent_at = models.DateTimeField(null=True)
    heartbeat_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)
    history = models.JSONField(default=list)  # of the engine's Progress

    # Its result.
    failure = models.CharField(max_length=8, choices=Failure, blank=True)
    outcome = models.CharField(max_length=10, choices=Outcome, blank=True)
    report = models.JSONField(default=dict)  # see scheduler.runs.reports
    draft = models.OneToOneField(Draft, models.SET_NULL, null=True, related_name="run")

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["digest"], condition=models.Q(state__in=["queued", "running"]), name="one_active_run"
            )
        ]
        verbose_name = _("run")
        verbose_name_plural = _("runs")

    def __str__(self) -> str:
        return _("Run %(number)s") % {"number": self.pk}

    @property
    def is_active(self) -> bool:
        return self.state in self.ACTIVE

    @property
    def is_repair(self) -> bool:
        return self.previous is not None

    @property
    def is_complete(self) -> bool:
        """Whether it placed every lesson."""
        return self.outcome in (self.Outcome.OPTIMAL, self.Outcome.VALID)


class RunPreferences(models.Model):
    """How important each soft rule was to a course when it last generated."""

    course = models.OneToOneField(Course, models.CASCADE, related_name="run_preferences")
    importance = models.JSONField(default=dict)  # only the rules that are not of the usual importance
