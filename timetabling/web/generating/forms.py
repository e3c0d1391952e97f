"""The Generate form."""

import secrets
from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.models import Term
from scheduler.loading.scope import Scope
from scheduler.models import Effort, Run, Semesters
from scheduler.runs.importance import Importance, choices_for, usual_weights, weights_for
from scheduler.runs.start import start_run
from scheduler.users.models import User
from scheduler.vocabulary import RULE_NAMES

EFFORT_HINTS = {
    Effort.QUICK: _("Usually a few seconds."),
    Effort.THOROUGH: _("Keeps looking for a better timetable, for a few minutes at most."),
    Effort.MATCHING: _("The first stage only: instant, but may leave gaps or lessons out."),
}


class GenerateForm(forms.Form):
    semesters = forms.ChoiceField(
        choices=Semesters.choices,
        error_messages=dict.fromkeys(["required", "invalid_choice"], _("Choose the semesters to generate.")),
    )
    effort = forms.ChoiceField(choices=Effort.choices, initial=Effort.QUICK, required=False)
    token = forms.CharField(
        widget=forms.HiddenInput, initial=lambda: secrets.token_hex(16), max_length=32, required=False
    )

    def __init__(self, term: Term, importance: Mapping[str, str], data: Any = None) -> None:
        super().__init__(data)
        self.term = term
        self.rules = list(usual_weights(term))
        for rule, usual in usual_weights(term).items():
            choices = choices_for(usual)
            self.fields[rule] = forms.ChoiceField(
                label=RULE_NAMES[rule],
                choices=choices,
                initial=importance[rule] if importance.get(rule) in dict(choices) else Importance.USUAL,
                required=False,
            )

    def efforts(self) -> list[tuple[str, Any, Any, bool]]:
        chosen = self["effort"].value() or Effort.QUICK
        return [(effort.value, effort.label, EFFORT_HINTS[effort], effort == chosen) for effort in Effort]

    def rule_fields(self) -> list[forms.BoundField]:
        return [self[rule] for rule in self.rules]

    def unusual_rules(self) -> int:
        return sum(field.value() not in (None, "", Importance.USUAL) for field in self.rule_fields())

    def importance(self) -> dict[str, str]:
        chosen = {rule: self.cleaned_data[rule] or self.fields[rule].initial for rule in self.rules}
        return {rule: level for rule, level in chosen.items() if level != Importance.USUAL}

    def start(self, user: User, course_ids: tuple[int, ...] | None) -> Run:
        return start_run(
            user,
            Scope(self.term, course_ids, Semesters(self.cleaned_data["semesters"])),
            effort=self.cleaned_data["effort"] or Effort.QUICK,
            weights=weights_for(self.term, self.importance()),
            form_token=self.cleaned_data["token"],
        )
