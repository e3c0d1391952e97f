"""The weekly grid on which availability is painted, as a form field.

Its value is sent as a string with one letter for each period of the week, in order of days.
"""

from itertools import groupby
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.availability import Availability
from scheduler.catalog.bells import shift_name
from scheduler.catalog.models import Day
from scheduler.engine.week import Time, Week, clock
from timetabling.web.common.widgets import FieldsetWidget

AVAILABLE, UNWANTED, UNAVAILABLE = "a", "r", "u"
STATES = {AVAILABLE: _("Available"), UNWANTED: _("Rather not"), UNAVAILABLE: _("Unavailable")}


def to_letters(availability: Availability, week: Week) -> str:
    def letter(time: Time) -> str:
        if availability.available is not None and time not in availability.available:
            return UNAVAILABLE
        return UNWANTED if time in availability.unwanted else AVAILABLE

    return "".join(map(letter, week.times))


class AvailabilityGrid(FieldsetWidget):
    """The grid to paint on. Its template loads its script and styles, so a page needs only the field."""

    template_name = "catalog/widgets/grid.html"

    def __init__(self, week: Week, allow_unwanted: bool) -> None:
        super().__init__()
        self.week = week
        self.brush = UNAVAILABLE
        self.starts_blank = False
        self.states = {key: text for key, text in STATES.items() if allow_unwanted or key != UNWANTED}

    def ask_for_available_times(self, starts_blank: bool) -> None:
        """Start with the Available brush, for a professor who is asked to mark when they can teach."""
        self.brush, self.starts_blank = AVAILABLE, starts_blank

    def fits(self, letters: str) -> bool:
        return len(letters) == len(self.week.times) and set(letters) <= set(self.states)

    def context_for(self, value: Any) -> dict[str, Any]:
        letters = value if value and self.fits(value) else AVAILABLE * len(self.week.times)
        if self.starts_blank:
            letters = UNAVAILABLE * len(self.week.times)
        return {
            "brush": self.brush,
            "letters": letters,
            "states": self.states,
            "days": [Day(day).label for day in self.week.days],
            "shifts": self._shifts(letters),
        }

    def _shifts(self, letters: str) -> list[dict[str, Any]]:
        def cell(time: Time) -> dict[str, Any]:
            slot = self.week.slot[time]
            state = letters[slot]
            return {"slot": slot, "day": Day(time.day).label, "state": state, "text": STATES[state]}

        return [
            {
                "name": shift_name(shift),
                "rows": [
                    {
                        "code": period.id,
                        "start": clock(period.start),
                        "end": clock(period.end),
                        "cells": [cell(Time(day, period.id)) for day in self.week.days],
                    }
                    for period in periods
                ],
            }
            for shift, periods in groupby(self.week.periods, key=lambda period: period.shift)
        ]


class BoundGrid(forms.BoundField):
    def build_widget_attrs(self, attrs: Any, widget: Any = None) -> Any:
        """Tell the script when a form with errors is shown again with unsaved changes to the grid."""
        is_unsaved = self.form.is_bound and self.name in self.form.changed_data
        return {**super().build_widget_attrs(attrs, widget), "is_unsaved": is_unsaved}


class AvailabilityField(forms.Field):
    """A field whose value is an Availability. A week that is all available means "always"."""

    widget: AvailabilityGrid
    bound_field_class = BoundGrid

    def __init__(self, week: Week, *, allow_unwanted: bool = False, **kwargs: Any) -> None:
        kwargs = {"label": _("Availability"), "initial": Availability(), "required": False, **kwargs}
        super().__init__(widget=AvailabilityGrid(week, allow_unwanted), **kwargs)
        self.week = week

    def prepare_value(self, value: Any) -> Any:
        return to_letters(value, self.week) if isinstance(value, Availability) else value

    def to_python(self, value: Any) -> Availability:
        letters = self.prepare_value(value) or ""
        if not self.widget.fits(letters):
            raise forms.ValidationError(
                _("The grid does not match the bell schedule, which may have changed. Paint it again.")
            )
        states = dict(zip(self.week.times, letters, strict=True))
        available = frozenset(time for time, state in states.items() if state != UNAVAILABLE)
        unwanted = frozenset(time for time, state in states.items() if state == UNWANTED)
        return Availability(available if UNAVAILABLE in letters else None, unwanted)

    def has_changed(self, initial: Any, data: Any) -> bool:
        return not self.disabled and self.prepare_value(initial or Availability()) != data

    def merge(self, seen: str, mine: str, theirs: str) -> str:
        """A three-way merge. Cells that this user changed keep their value, and the rest take `theirs`."""
        if not len(seen) == len(mine) == len(theirs):
            return mine
        return "".join(
            other if own == old else own for old, own, other in zip(seen, mine, theirs, strict=True)
        )
