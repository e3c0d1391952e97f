"""The forms that put disciplines or professors in order of preference."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from scheduler.catalog.access import Workspace
from scheduler.catalog.models import Discipline, Professor
from scheduler.catalog.naming import fold
from timetabling.staffing.preferences import qualifications_by_subject, wishes_by_subject
from timetabling.web.common.concurrent import MergingForm

PLACES = 12
SPARE_PLACES = 3  # blank places to add when a ranking is already that long


class RankingForm(MergingForm):
    """A ranking as one select for each place, which is easier on a phone than dragging."""

    def add_places(self, groups: dict[str, list[tuple[str, str]]], ranked: Sequence[str]) -> None:
        choices = [(label, options) for label, options in groups.items() if options]
        count = min(sum(map(len, groups.values())), max(PLACES, len(ranked) + SPARE_PLACES))
        self.place_names = [f"place_{number}" for number in range(1, count + 1)]
        for number, name in enumerate(self.place_names, 1):
            self.fields[name] = forms.ChoiceField(
                label=_("Choice %(number)s") % {"number": number},
                choices=choices,
                required=False,
                error_messages={"invalid_choice": _("This is no longer on the list. Choose again.")},
            )
        self.initial.update(zip(self.place_names, ranked, strict=False))

    def places(self) -> list[forms.BoundField]:
        return [self[name] for name in self.place_names]

    def ranking(self) -> list[str]:
        """Best first, without blanks or repeats."""
        return list(dict.fromkeys(filter(None, (self.cleaned_data[name] for name in self.place_names))))


class CandidatesForm(RankingForm):
    class Meta:
        model = Discipline
        fields: list[str] = []

    def __init__(self, data: Any, workspace: Workspace, discipline: Discipline) -> None:
        super().__init__(data, instance=discipline)
        subject = fold(discipline.name)
        ranked = [row.professor_id for row in qualifications_by_subject(workspace)[subject]]
        self.asked = dict(sorted(wishes_by_subject(workspace)[subject].items(), key=lambda wish: wish[1]))
        candidates = Professor.objects.filter(Q(pk__in=workspace.professors()) | Q(pk__in=ranked))
        others = [professor for professor in candidates if professor not in self.asked]
        groups = {
            _("Asked for it"): [(str(professor.pk), professor.name) for professor in self.asked],
            pgettext("several professors", "Did not ask for it"): [
                (str(professor.pk), professor.name) for professor in others
            ],
        }
        self.add_places(groups, [str(key) for key in ranked])
