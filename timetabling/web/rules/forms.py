"""A rule as a form: a field for each blank of its sentence, and its importance."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.db.models import Model
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.models import Discipline, Rule, Term
from scheduler.catalog.rules import LISTS, StoredRule, content_of, read_rules, write_rules
from scheduler.catalog.search import Alphabetical
from scheduler.catalog.times import to_stretches, to_times
from scheduler.engine.week import MINUTES_A_DAY
from scheduler.formats.rules_json import MOST_RULES
from scheduler.wording.own_rules import Names, Piece, fill_in, rule_pieces
from scheduler.wording.own_rules.blanks import (
    LIST_NAMES,
    Blank,
    DaysOrPeriods,
    Members,
    Number,
    OneOfTwo,
    Times,
)
from scheduler.wording.own_rules.firmness import MUST, USUAL_WISH, firmness_choices, nearest_wish
from scheduler.wording.own_rules.sentence import Sentence
from scheduler.wording.own_rules.sentences import find_sentence
from timetabling.web.common.concurrent import MergingForm
from timetabling.web.common.picker import PickerField
from timetabling.web.rules.access import RuleScope
from timetabling.web.rules.fields import OptionsField, TimesField

LONGEST_UNSEARCHED_LIST = 12


class RuleForm(MergingForm):
    firmness = forms.ChoiceField(
        label=_("Importance"),
        choices=firmness_choices,
        widget=forms.RadioSelect,
        help_text=_(
            "A must is never broken, even if no timetable is then possible. A wish is kept where it can be."
        ),
    )

    class Meta:
        model = Rule
        fields = ["name"]
        help_texts = {
            "name": _("Optional. Messages about this rule use the name in place of its whole sentence.")
        }

    def __init__(
        self,
        data: Any,
        scope: RuleScope,
        source: Sentence | StoredRule,
        about: tuple[str, Model] | None = None,
    ) -> None:
        """Edits a stored rule, or adds one from a sentence with `about` already chosen in its first blank."""
        self.scope, self.stored = scope, source if isinstance(source, StoredRule) else None
        super().__init__(data, instance=self.stored.row if self.stored else Rule(course=scope.course))
        weight = self.instance.weight if self.stored else USUAL_WISH
        self.initial["firmness"] = MUST if weight is None else str(nearest_wish(weight))
        self.sentence: Sentence | None = source if isinstance(source, Sentence) else None
        self.values: dict[str, Any] = {}
        if self.stored:
            self.sentence, self.values = find_sentence(self.stored.rule, scope.week) or (None, {})
        self.blanks: Mapping[str, Blank] = self.sentence.blanks if self.sentence else {}
        for name, blank in self.blanks.items():
            is_first = name == next(iter(self.blanks))
            linked = [about[1]] if about and is_first and about[0] == blank.key else []
            self.fields[name] = self._field(blank, self.values.get(name), linked)

    def blank_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.blanks]

    def _field(self, blank: Blank, value: Any, linked: list[Model]) -> forms.Field:
        week = self.scope.week
        common = {"label": blank.label, "initial": blank.example(week) if value is None else value}
        if isinstance(blank, Members):
            return self._picker(blank, value, linked)
        if isinstance(blank, Number):
            most = MINUTES_A_DAY if blank.key == "minutes" else max(len(week.times), value or 0)
            return forms.IntegerField(min_value=blank.least, max_value=most, **common)
        if isinstance(blank, DaysOrPeriods):
            choices = list(blank.choices(week).items())
            hint = _("At least one of those that you tick stays free.") if blank.one_free else ""
            return forms.MultipleChoiceField(
                choices=choices, widget=forms.CheckboxSelectMultiple, help_text=hint, **common
            )
        return TimesField(week, **common) if isinstance(blank, Times) else OptionsField(week, **common)

    def _picker(self, blank: Members, value: Any, linked: list[Model]) -> PickerField:
        allowed = self.scope.members(blank.key)
        if self.stored and value != "all":
            keys = [self.stored.keys[blank.key][name] for name in value]
            linked = list(allowed.model.objects.filter(pk__in=keys))
        shown = "code" if blank.key == "classes" else "name"
        some = list(allowed.order_by(Alphabetical(shown))[: LONGEST_UNSEARCHED_LIST + 1])
        are_few = len({str(row) for row in some}) == len(some) <= LONGEST_UNSEARCHED_LIST
        return PickerField(
            allowed,
            linked=linked,
            offered=some if are_few else (),
            search_url="" if are_few else f"{self.scope.url('choices')}?list={blank.key}",
            search_label=_("Search by name"),
            single=isinstance(blank, OneOfTwo),
            name_field=shown,
            label=blank.label or LIST_NAMES[blank.key],
            help_text="" if blank.least else _("With none chosen, it holds for all of them."),
        )

    def clean(self) -> None:
        data = self.cleaned_data
        for name, blank in self.blanks.items():
            if isinstance(blank, Members) and name in data and len(data[name]) < blank.least:
                self.add_error(name, _("Choose at least two.") if blank.least > 1 else _("Choose one."))
        if data.get("first") and data["first"] == data.get("then"):
            self.add_error("then", _("Choose two different disciplines."))
        if self.is_new and self.scope.term.rules.count() >= MOST_RULES:
            self.add_error(None, _("A term holds at most %(most)s rules.") % {"most": MOST_RULES})

    def pieces(self) -> list[Piece]:
        """The sentence as far as it is filled in."""
        titles = dict(self.stored.titles) if self.stored else {}
        if self.stored and not self.sentence:
            return rule_pieces(self.stored.rule, Names(self.scope.week, titles))
        assert self.sentence
        rows = (row for value in self._given().values() if isinstance(value, list) for row in value)
        titles |= {row.code: row.name for row in rows if isinstance(row, Discipline)}
        return fill_in(self.sentence, self._values(), Names(self.scope.week, titles))

    def _given(self) -> dict[str, Any]:
        if self.is_bound:
            self.is_valid()
            return {name: self.cleaned_data[name] for name in self.blanks if name in self.cleaned_data}
        kept = {name: getattr(self.fields[name], "kept", []) for name in self.blanks}
        return {
            name: self[name].initial + kept[name] if kept[name] else self[name].initial
            for name in self.blanks
        }

    def _values(self) -> dict[str, Any]:
        values = {}
        for name, value in self._given().items():
            blank = self.blanks[name]
            if isinstance(blank, Members):
                ids = tuple(getattr(row, LISTS[blank.key][1]) for row in value)
                before = self.values.get(name, ())
                value = before if ids and set(ids) == set(before) else ids or (None if blank.least else "all")
            if value is not None:
                values[name] = value
        return values

    def refuse_duplicate(self) -> None:
        """Refuse to add a rule that is already switched on, since a wish given twice counts double."""
        assert self.sentence
        wanted = content_of(self.sentence.rule(self._values(), self.scope.week))
        alike = self.scope.own_rules().filter(is_active=True, definition__rule=wanted.rule)
        if any(content_of(one.rule) == wanted for one in read_rules(alike, self.scope.week)):
            self.add_error(
                None, _("This rule is already in the list. Open it there to change its importance.")
            )

    def save(self, commit: bool = True) -> Rule:
        row, firmness = self.instance, self.cleaned_data["firmness"]
        # A weight from a file is kept exactly until another importance is chosen.
        if self.is_new or "firmness" in self.changed_data:
            row.weight = None if firmness == MUST else int(firmness)
        # Stored times may lie outside today's bell schedule, and writing them again would lose those.
        if self.stored and self.blanks.keys().isdisjoint(self.changed_data):
            row.save()
        else:
            assert self.sentence
            rule = self.sentence.rule(self._values(), self.scope.week, weight=row.weight)
            write_rules(self.scope.term, [(row, rule)])
        return row


class ReservedForm(MergingForm):
    class Meta:
        model = Term
        fields: list[str] = []

    def __init__(self, data: Any, scope: RuleScope) -> None:
        super().__init__(data, instance=scope.term)
        self.week = scope.week
        initial = to_times(scope.term.reserved, scope.week)
        self.fields["times"] = TimesField(
            scope.week, label=_("Reserved times"), initial=initial, required=False
        )

    def save(self, commit: bool = True) -> Term:
        self.instance.reserved = to_stretches(self.cleaned_data["times"], self.week)
        self.instance.save(update_fields=["reserved"])
        return self.instance
