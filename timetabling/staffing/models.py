from django.db import models
from django.dispatch import receiver
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.models import Course, Professor, Term
from scheduler.catalog.naming import distinct_names, fold
from scheduler.catalog.qualifications import disciplines_renamed
from scheduler.models.publishing import new_token
from timetabling.mail.models import Mail, mail_sent


class Round(models.Model):
    """A course's request for its professors' availability in one term. It can be closed and reopened."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="rounds")
    course = models.ForeignKey(Course, models.CASCADE, related_name="rounds")
    last_day = models.DateField()
    message = models.TextField(blank=True)
    is_closed = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["term", "course"], name="one_round_a_term")]
        verbose_name = _("round of questions")
        verbose_name_plural = _("rounds of questions")

    @property
    def is_open(self) -> bool:
        return not self.is_closed and timezone.localdate() <= self.last_day


class Invitation(models.Model):
    """A professor's private link to a round."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="invitations")
    professor = models.ForeignKey(Professor, models.CASCADE, related_name="invitations")
    token = models.CharField(max_length=32, unique=True, default=new_token)
    is_revoked = models.BooleanField(default=False)
    mail = models.ForeignKey(Mail, models.SET_NULL, null=True, related_name="+")  # the latest
    addressed_to = models.TextField(blank=True)  # where this link was mailed, if it was
    sent_at = models.DateTimeField(null=True)
    answered_at = models.DateTimeField(null=True)
    wishes = models.JSONField(default=list)  # names of disciplines, best first

    class Meta:
        constraints = [models.UniqueConstraint(fields=["round", "professor"], name="one_invitation")]
        verbose_name = _("professor's link")
        verbose_name_plural = _("professors' links")

    def __str__(self) -> str:
        return str(self.professor)

    def get_absolute_url(self) -> str:
        return reverse("staffing:answer", args=[self.token])


@receiver(mail_sent)
def _note_sent(mail: Mail, **kwargs: object) -> None:
    Invitation.objects.filter(mail=mail).update(sent_at=mail.tried_at)


@receiver(disciplines_renamed)
def _follow_renames(term: Term, renames: list[tuple[int, str, str]], **kwargs: object) -> None:
    """Wishes are stored by name. The old name stays too, in case another discipline of the course has it."""
    new_names = {(course, fold(old)): new for course, old, new in renames}
    invitations = Invitation.objects.filter(round__term=term, round__course__in={one[0] for one in renames})
    for key, course, wishes in invitations.values_list("pk", "round__course", "wishes"):
        followed = distinct_names(
            name for old in wishes for name in (new_names.get((course, fold(old)), old), old)
        )
        if followed != wishes:
            Invitation.objects.filter(pk=key).update(wishes=followed)
