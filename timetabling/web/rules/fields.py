"""Form fields for sets of times."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.naming import fold
from scheduler.engine.week import Time, TimeSet, Week, clock
from scheduler.formats import sigaa
from scheduler.formats.rules_json import MOST_OPTIONS
from scheduler.wording import words
from timetabling.web.common.widgets import FieldsetWidget, ParsedField

SIGAA_CODE = re.compile(r"([1-7]+)([mtn])([0-9]+)")
SEPARATORS = re.compile(r"[\s,+/]+")


class TimesTable(FieldsetWidget):
    allow_multiple_selected = True
    template_name = "rules/_times.html"
    week: Week

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[str]:
        return data.getlist(name)

    def context_for(self, value: Any) -> dict[str, Any]:
        week, ticked = self.week, set(value or ())
        rows = [
            (
                period.id,
                clock(period.start),
                bool(row) and not week.follows(row - 1, row),
                [(key := f"{day} {period.id}", words.day_name(day), key in ticked) for day in week.days],
            )
            for row, period in enumerate(week.periods)
        ]
        return {"days": [*map(words.day_name, week.days)], "rows": rows}


class TimesField(ParsedField, forms.MultipleChoiceField):
    """A set of times, ticked in a table of the week."""

    def __init__(self, week: Week, **kwargs: Any) -> None:
        choices = [(" ".join(time), "") for time in week.times]
        super().__init__(choices=choices, widget=TimesTable, **kwargs)
        self.widget.week = week
        self.error_messages["required"] = _("Tick at least one time.")

    def prepare_value(self, value: Any) -> Any:
        return [" ".join(time) for time in value] if isinstance(value, frozenset) else value

    def clean(self, value: Any) -> TimeSet:
        return frozenset(Time(*key.split(" ", 1)) for key in super().clean(value))


class OptionsField(ParsedField, forms.CharField):
    """Sets of times, one a line, as in "Monday Wednesday M1 M2; Friday M3" or "24M12 6M3"."""

    widget = forms.Textarea({"rows": 6, "spellcheck": "false"})

    def __init__(self, week: Week, **kwargs: Any) -> None:
        self.week = week
        self.codes = {code.lower(): period for period, code in sigaa.period_codes(week).items()}
        # Periods are written as starting times if an id could be mistaken for a day or another id.
        plain = all(p.id.isalnum() and not any(self._days(fold(p.id))) for p in week.periods)
        plain &= len({fold(p.id) for p in week.periods}) == len(week.periods)
        self.names = {p.id: p.id if plain else clock(p.start) for p in week.periods}
        self.periods = {fold(name): period for period, name in self.names.items()}
        self.periods |= {
            text: p.id for p in week.periods for text in (clock(p.start), clock(p.start).lstrip("0"))
        }
        example = frozenset(Time(day, p.id) for day in week.days[:3:2] for p in week.periods[:2])
        help_text = _(
            "One a line: the days, then the periods, as in “%(example)s”. Codes such as 24M12 work too."
        )
        said = f"{help_text % {'example': self._line(example)}} {words.codes_explained(week)}".strip()
        super().__init__(help_text=said, max_length=200_000, **kwargs)

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, tuple):
            return "\n".join(map(self._line, value))
        return value and value.replace("\r", "")

    def clean(self, value: Any) -> tuple[TimeSet, ...]:
        lines = [line for line in super().clean(value).splitlines() if line.strip()]
        if len(lines) > MOST_OPTIONS:
            raise forms.ValidationError(_("Give at most %(most)s lines.") % {"most": MOST_OPTIONS})
        return tuple(dict.fromkeys(frozenset(self._read(line)) for line in lines))

    def _line(self, times: TimeSet) -> str:
        alike = defaultdict(list)
        for day in self.week.days:
            if periods := tuple(name for period, name in self.names.items() if (day, period) in times):
                alike[periods].append(words.day_name(day))
        return "; ".join(" ".join((*days, *periods)) for periods, days in alike.items())

    def _days(self, word: str) -> Iterator[str]:
        for day in self.week.days if len(word) >= 3 else ():
            with translation.override("pt-br"):
                portuguese = words.day_name(day)
            with translation.override(None):
                english = words.day_name(day)
            if any(fold(name).startswith(word.removesuffix("-feira")) for name in (english, portuguese)):
                yield day

    def _read(self, line: str) -> Iterator[Time]:
        wrong = forms.ValidationError(
            _("“%(line)s” is not a list of this term's days and periods.") % {"line": line.strip()[:80]}
        )
        days: list[str] = []
        has_periods = False
        digits = {digit: day for day, digit in sigaa.DAY_DIGITS.items() if day in self.week.days}
        for word in filter(None, SEPARATORS.split(fold(line).replace(";", " "))):
            if word in self.periods and days:
                has_periods = True
                yield from (Time(day, self.periods[word]) for day in days)
            elif (code := SIGAA_CODE.fullmatch(word)) and (has_periods or not days):
                periods = [code[2] + number for number in code[3]]
                if not (digits.keys() >= set(code[1]) and self.codes.keys() >= set(periods)):
                    raise wrong
                days, has_periods = [], True
                yield from (Time(digits[day], self.codes[period]) for day in code[1] for period in periods)
            elif day := next(self._days(word), None):
                days, has_periods = [day] if has_periods else [*days, day], False
            elif word not in ("and", "e"):
                raise wrong
        if not has_periods:
            raise wrong
