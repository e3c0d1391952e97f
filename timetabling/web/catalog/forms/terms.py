from collections.abc import Iterator
from typing import Any

from django import forms
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.bells import default_schedule
from scheduler.catalog.example import real_terms
from scheduler.catalog.models import Term
from scheduler.catalog.starting_wishes import add_starting_wishes
from scheduler.catalog.terms import copy_rooms, respell_shifts, warnings_about_new_bells
from scheduler.dates.settling import wrong_changes
from scheduler.dates.terms import term_dates
from scheduler.models.dates import State
from timetabling.web.common.recorded import RecordedForm

MOST_LISTED = 5


class TermForm(RecordedForm):
    keep_rooms = forms.BooleanField(
        label=_("Start with the rooms of the latest term"), required=False, initial=True
    )

    class Meta:
        model = Term
        fields = ["name", "starts_on", "ends_on", "schedule", "rest_hours"]
        help_texts = {
            "name": _("Such as 2027/1."),
            "ends_on": _("Calendar subscriptions need both dates."),
            "rest_hours": _("Between a professor's last lesson of a day and their first of the next."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.latest = real_terms().first() if self.is_new else None
        if self.is_new:
            self.initial["schedule"] = self.initial.get("schedule") or default_schedule().pk
        if not self.latest:
            del self.fields["keep_rooms"]

    def save_contents(self) -> None:
        if self.is_new:
            add_starting_wishes(self.instance)
        elif "schedule" in self.changed_data:
            respell_shifts(self.instance)
        if self.latest and self.cleaned_data["keep_rooms"]:
            copy_rooms(self.latest, self.instance)

    def cautions(self) -> Iterator[str]:
        if "schedule" in self.changed_data:
            yield from warnings_about_new_bells(self.instance)
        if not self.is_new and {"starts_on", "ends_on"}.intersection(self.changed_data):
            yield from _changes_that_no_longer_fit(self.instance)


def _changes_that_no_longer_fit(term: Term) -> Iterator[str]:
    """A warning for each dated change or booking that is wrong, with a link to where it can be taken back."""
    if not term_dates(term) and term.dated_changes.filter(state=State.ACTIVE).exists():
        yield gettext("This term's changes and bookings are hidden until it has a first and a last day.")
    wrong = wrong_changes(term)
    for change, fault in wrong[:MOST_LISTED]:
        if change.kind == change.Kind.BOOKING or not change.course_id:
            address = reverse("campus:bookings", args=[term.pk])
        else:
            address = reverse("dates:week", args=[term.pk, change.course_id]) + f"#change-{change.pk}"
        message = gettext("%(change)s no longer fits.") % {
            "change": f"{change} ({change.get_kind_display()})"
        }
        link = gettext("Review it")
        yield format_html(
            '{} {} <a class="alert-link" href="{}">{}</a>', message, fault.sentence, address, link
        )
    if more := len(wrong[MOST_LISTED:]):
        yield ngettext(
            "%(number)s more change or booking no longer fits. See “Day to day” in each course.",
            "%(number)s more changes or bookings no longer fit. See “Day to day” in each course.",
            more,
        ) % {"number": more}
