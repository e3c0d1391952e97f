"""What belongs to one term."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.models.availability import HasAvailability
from scheduler.catalog.models.calendar import Day, Term, WeekKind
from scheduler.catalog.models.institution import Course, Professor, Room
from scheduler.engine.problem import DEFAULT_MAX_PER_DAY


class Appointment(HasAvailability):
    """A professor's conditions in one term. Without one, they are always free and have no limits."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="appointments")
    professor = models.ForeignKey(Professor, models.CASCADE, related_name="appointments")
    workload = models.PositiveSmallIntegerField(_("workload"), null=True, blank=True)
    max_days = models.PositiveSmallIntegerField(_("most days a week"), null=True, blank=True)
    external = models.BooleanField(_("external"), default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["term", "professor"], name="one_appointment_a_term")]
        verbose_name = _("workload and availability")
        verbose_name_plural = _("workloads and availability")


class TermRoom(HasAvailability):
    """A room that is in use in one term."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="rooms")
    room = models.ForeignKey(Room, models.CASCADE, related_name="terms")
    capacity = models.PositiveIntegerField(_("seats"), null=True, blank=True)  # null: unknown
    building = models.CharField(_("building"), max_length=200, blank=True)
    features = models.JSONField(_("features"), default=list, blank=True)  # such as "projector"
    # With any, it is a set: a lesson in it takes all of these rooms at once.
    parts = models.ManyToManyField(Room, related_name="sets", blank=True, verbose_name=_("made of"))

    class Meta:
        constraints = [models.UniqueConstraint(fields=["term", "room"], name="one_room_a_term")]
        verbose_name = _("room in use")
        verbose_name_plural = _("rooms in use")


class ClassGroup(HasAvailability):
    term = models.ForeignKey(Term, models.CASCADE, related_name="classes")
    course = models.ForeignKey(Course, models.CASCADE, related_name="classes")
    code = models.CharField(_("code"), max_length=200)  # its name on pages, and its id in a problem
    semester = models.PositiveSmallIntegerField(_("semester"))
    label = models.CharField(_("label"), max_length=200, blank=True)
    shifts = models.JSONField(_("shifts"), null=True, blank=True)  # null: any shift
    size = models.PositiveIntegerField(_("students"), null=True, blank=True)  # null: unknown
    # The classes that together make it up. Each also attends this one's disciplines.
    subgroups = models.ManyToManyField(
        "self", symmetrical=False, related_name="parents", blank=True, verbose_name=_("groups")
    )

    class Meta:
        ordering = ["semester", "code"]
        constraints = [models.UniqueConstraint(fields=["term", "code"], name="class_code_in_term")]
        verbose_name = _("class")
        verbose_name_plural = _("classes")

    def __str__(self) -> str:
        return self.code


class Discipline(HasAvailability):
    term = models.ForeignKey(Term, models.CASCADE, related_name="disciplines")
    # It belongs to the courses of its classes. This is its course while it has no class.
    course = models.ForeignKey(Course, models.SET_NULL, null=True, blank=True, related_name="+")
    code = models.CharField(_("code"), max_length=200)  # its id in a problem
    codes = models.JSONField(_("other codes"), default=list, blank=True)  # as in each course's curriculum
    name = models.CharField(_("name"), max_length=200)
    classes = models.ManyToManyField(
        ClassGroup, related_name="disciplines", blank=True, verbose_name=_("classes")
    )
    professors = models.ManyToManyField(
        Professor, related_name="disciplines", blank=True, verbose_name=_("professors")
    )
    periods = models.PositiveSmallIntegerField(_("weekly periods"))
    pattern = models.JSONField(_("pattern"), null=True, blank=True)
    max_per_day = models.PositiveSmallIntegerField(_("most periods a day"), default=DEFAULT_MAX_PER_DAY)
    min_days = models.PositiveSmallIntegerField(_("fewest days a week"), default=0)
    students = models.PositiveIntegerField(_("students"), default=0)
    needs_room = models.BooleanField(_("needs a room"), default=True)
    room_optional = models.BooleanField(_("may go without a room"), default=False)
    # With none chosen, any room will do.
    rooms = models.ManyToManyField(
        Room, related_name="disciplines", blank=True, verbose_name=_("allowed rooms")
    )
    room_features = models.JSONField(_("features that its room needs"), default=list, blank=True)
    # With none chosen, it meets every week.
    weeks = models.ManyToManyField(WeekKind, related_name="disciplines", blank=True, verbose_name=_("weeks"))
    # The name that it shares with its alternative sections, in any course. A student takes one of them.
    subject = models.CharField(_("section of"), max_length=200, blank=True)
    places = models.PositiveIntegerField(_("places"), null=True, blank=True)  # null: no limit
    # A section that its students must take too, as a lab's lecture.
    requires = models.ForeignKey(
        "self", models.SET_NULL, null=True, blank=True, related_name="+", verbose_name=_("belongs to")
    )
    # Those of its classes whose students each take any one section of the subject. See also `Elective`.
    any_section = models.ManyToManyField(
        ClassGroup, related_name="+", blank=True, verbose_name=_("classes that take any section")
    )

    class Meta:
        ordering = ["name", "pk"]
        constraints = [models.UniqueConstraint(fields=["term", "code"], name="discipline_code_in_term")]
        verbose_name = _("discipline")
        verbose_name_plural = _("disciplines")

    def __str__(self) -> str:
        return self.name


class Share(models.Model):
    """What a discipline adds to a professor's workload, in place of all its lessons, while they teach it."""

    discipline = models.ForeignKey(Discipline, models.CASCADE, related_name="shares")
    professor = models.ForeignKey(Professor, models.CASCADE, related_name="shares")
    periods = models.PositiveSmallIntegerField(_("weekly periods"))

    class Meta:
        constraints = [models.UniqueConstraint(fields=["discipline", "professor"], name="one_share")]


class TimedLesson(models.Model):
    """One period of a discipline. The period is stored by its code, so it survives a new bell schedule."""

    discipline = models.ForeignKey(Discipline, models.CASCADE, related_name="%(class)ss")
    day = models.CharField(max_length=3, choices=Day)
    period = models.CharField(max_length=200)
    room = models.ForeignKey(Room, models.SET_NULL, null=True, blank=True, related_name="+")

    class Meta:
        abstract = True


class Pin(TimedLesson):
    """A lesson that every run keeps at this time, and in this room if one is named."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=["discipline", "day", "period"], name="one_pin")]
        verbose_name = _("pinned lesson")
        verbose_name_plural = _("pinned lessons")


class PreviousLesson(TimedLesson):
    """A lesson of the timetable that the term's runs stay close to."""

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["discipline", "day", "period"], name="one_previous_lesson")
        ]
        verbose_name = _("previous lesson")
        verbose_name_plural = _("previous lessons")
