"""A bell schedule as one form, so that its periods are checked against each other."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from datetime import time
from itertools import pairwise
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.bells import SHIFT_NAMES, respelled, set_periods, shift_name
from scheduler.catalog.models import BellSchedule, Day, Term
from scheduler.catalog.models.calendar import to_minutes
from scheduler.catalog.terms import respell_shifts, warnings_about_new_bells
from scheduler.engine import week
from scheduler.formats.json_schema import LONGEST_TEXT
from scheduler.formats.problem_json import MOST_PERIODS
from timetabling.web.common.recorded import RecordedForm
from timetabling.web.common.widgets import FieldsetWidget, ParsedField

COLUMNS = ("code", "start", "end", "shift")


class PeriodsTable(FieldsetWidget):
    """A table of periods. Its value is the JSON of the filled rows, each a list of its COLUMNS."""

    template_name = "catalog/widgets/periods.html"

    def value_from_datadict(self, data: Any, files: Any, name: str) -> str:
        if name in data:  # MergingForm has put the JSON there, after a concurrent edit
            return data[name]
        rows = zip(*(data.getlist(f"{name}-{column}") for column in COLUMNS), strict=False)
        return json.dumps([[cell.strip() for cell in row] for row in rows if "".join(row).strip()])

    def context_for(self, value: Any) -> dict[str, Any]:
        rows = _rows(value)
        rows += [[""] * len(COLUMNS)] * (MOST_PERIODS - len(rows))
        return {"rows": rows, "shifts": SHIFT_NAMES.values()}


def _rows(value: str | None) -> list[list[str]]:
    try:
        return [[str(cell) for cell in row] for row in json.loads(value or "[]") if len(row) == len(COLUMNS)]
    except (TypeError, ValueError, RecursionError):
        return []


class PeriodsField(ParsedField):
    """A field whose value is a day's periods in clock order, however they were typed."""

    widget = PeriodsTable
    known_shifts: tuple[str, ...] = ()

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, tuple):
            return value
        return json.dumps(
            [
                [p.id, week.clock(p.start), week.clock(p.end % week.MINUTES_A_DAY), shift_name(p.shift)]
                for p in value
            ]
        )

    def clean(self, value: Any) -> tuple[week.Period, ...]:
        rows = _rows(value)
        if not 1 <= len(rows) <= MOST_PERIODS:
            raise forms.ValidationError(_("A day has from 1 to %(most)s periods.") % {"most": MOST_PERIODS})
        typed = [_period(number, row) for number, row in enumerate(rows, 1)]
        periods = sorted(respelled(typed, self.known_shifts), key=lambda period: period.start)
        code, uses = Counter(period.id for period in periods).most_common(1)[0]
        if uses > 1:
            raise forms.ValidationError(_("Two periods have the code %(code)s.") % {"code": code})
        for _later, message in overlaps(periods):
            raise forms.ValidationError(message)
        return tuple(periods)


def overlaps(periods: list[week.Period]) -> Iterator[tuple[week.Period, str]]:
    """Each period that starts before the one before it ends, with a message that says so."""
    for earlier, later in pairwise(periods):
        if later.start < earlier.end:
            names = {"later": later.id, "earlier": earlier.id, "end": week.clock(earlier.end)}
            yield later, _("%(later)s starts before %(earlier)s ends, at %(end)s.") % names


def _period(number: int, row: list[str]) -> week.Period:
    code, start, end, shift = row
    place = {"row": number}
    if not all(row):
        raise forms.ValidationError(_("Row %(row)s needs a code, a start, an end and a shift.") % place)
    if any(len(cell) > LONGEST_TEXT or not cell.isprintable() for cell in row):
        raise forms.ValidationError(_("Row %(row)s has text that is too long or cannot be printed.") % place)
    try:
        minutes = to_minutes(read_clock(start), read_clock(end))
    except ValueError:
        raise forms.ValidationError(_("Row %(row)s needs times written as in 07:40.") % place) from None
    if minutes[1] <= minutes[0]:
        raise forms.ValidationError(_("%(code)s must end after it starts.") % {"code": code})
    return week.Period(code, *minutes, shift)


def read_clock(text: str) -> time:
    """7:40, 07:40, 7h40, 8h, 8 or 6:30 pm. 24:00 is midnight."""
    found = re.fullmatch(r"([0-9]{1,2})(?:[:h.]([0-9]{2}))?(?:h|min| ?([ap])\.?m\.?)?", text.lower())
    if not found or (found[3] and not 1 <= int(found[1]) <= 12):
        raise ValueError(text)
    hour, minute = int(found[1]), int(found[2] or 0)
    if found[3]:
        hour = hour % 12 + 12 * (found[3] == "p")
    return time() if (hour, minute) == (24, 0) else time(hour, minute)


class DaysForm(RecordedForm):
    """The base of both forms for a bell schedule. A subclass cleans its own fields into "periods"."""

    days = forms.MultipleChoiceField(
        label=_("Teaching days"), choices=Day, widget=forms.CheckboxSelectMultiple
    )

    class Meta:
        model = BellSchedule
        fields = ["name", "days"]
        labels = {"name": _("Name of this bell schedule")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.is_new:
            self.initial["days"] = week.DAYS[:5]

    def save_contents(self) -> None:
        set_periods(self.instance, self.cleaned_data["periods"])
        for term in Term.objects.filter(schedule=self.instance):
            respell_shifts(term)

    def cautions(self) -> list[str]:
        return [
            text
            for term in Term.objects.filter(schedule=self.instance)
            for text in warnings_about_new_bells(term)
        ]


class BellScheduleForm(DaysForm):
    periods = PeriodsField(
        label=_("Periods"),
        help_text=_(
            "They are put in clock order when you save. Empty a row to remove it. "
            "A meeting never runs from one shift into the next."
        ),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.is_new:
            self.initial["periods"] = periods = self.instance.week().periods
            self.fields["periods"].known_shifts = tuple(p.shift for p in periods)  # type: ignore[attr-defined]
