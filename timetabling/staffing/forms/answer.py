from typing import Any

from django.utils.translation import gettext as _

from scheduler.scope import Scope
from timetabling.catalog.availability import read_availability
from timetabling.catalog.grid import AvailabilityField
from timetabling.catalog.models import Appointment
from timetabling.catalog.naming import fold
from timetabling.staffing.forms.ranking import RankingForm
from timetabling.staffing.models import Invitation


class AnswerForm(RankingForm):
    """What a professor fills in. It shows the course's disciplines, and nothing of any colleague."""

    class Meta:
        model = Invitation
        fields: list[str] = []

    def __init__(self, data: Any, invitation: Invitation) -> None:
        super().__init__(data, instance=invitation)
        term, professor = invitation.round.term, invitation.professor
        week = term.schedule.week()
        self.fields["availability"] = AvailabilityField(week, allow_unwanted=True)
        if appointment := Appointment.objects.filter(term=term, professor=professor).first():
            self.initial["availability"] = read_availability(appointment, week)

        offered = Scope(term, (invitation.round.course_id,)).disciplines()
        self.taught = list(dict.fromkeys(offered.filter(professors=professor).values_list("name", flat=True)))
        names = {fold(name): name for name in offered.values_list("name", flat=True)}
        vacant = set(map(fold, offered.filter(professors=None).values_list("name", flat=True)))
        groups = {
            label: [(names[key], names[key]) for key in sorted(keys)]
            for label, keys in (
                (_("Still without a professor"), vacant & names.keys()),
                (_("With a professor already"), names.keys() - vacant),
            )
        }
        self.add_places(groups, [names[key] for key in map(fold, invitation.wishes) if key in names])
