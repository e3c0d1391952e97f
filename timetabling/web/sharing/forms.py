from datetime import date

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.models import Term
from scheduler.catalog.weeks import kinds_by_week, name_weeks
from scheduler.dates.terms import EARLIEST, LATEST, LONGEST_TERM_DAYS, term_dates
from scheduler.models import Holiday
from timetabling.display.dates import write_date


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date", "min": EARLIEST, "max": LATEST}, format="%Y-%m-%d")

    def validate(self, value: date | None) -> None:
        super().validate(value)
        if value and not EARLIEST <= value <= LATEST:
            raise forms.ValidationError(_("Check the year."))


class DatesForm(forms.Form):
    starts_on = DayField(label=_("First day of lessons"))
    ends_on = DayField(label=_("Last day of lessons"))

    def clean(self) -> None:
        first, last = self.cleaned_data.get("starts_on"), self.cleaned_data.get("ends_on")
        if first and last and last < first:
            self.add_error("ends_on", _("The last day comes before the first."))
        elif first and last and (last - first).days > LONGEST_TERM_DAYS:
            self.add_error("ends_on", _("A term lasts at most two years."))


class HolidayForm(forms.ModelForm):
    first_day = DayField(label=_("Day"))
    last_day = DayField(label=_("Until (for a recess)"), required=False)

    class Meta:
        model = Holiday
        fields = ["name", "first_day", "last_day"]

    def __init__(self, term: Term, data: QueryDict | None = None) -> None:
        super().__init__(data, instance=Holiday(term=term))

    def clean(self) -> None:
        term, first = self.instance.term, self.cleaned_data.get("first_day")
        if first is None or "last_day" in self.errors:
            return
        last = self.cleaned_data["last_day"] = self.cleaned_data["last_day"] or first
        if last < first:
            self.add_error("last_day", _("The last day comes before the first."))
        elif first > (term.ends_on or LATEST) or last < (term.starts_on or EARLIEST):
            self.add_error("first_day", _("This lies outside the term."))
        elif other := term.holidays.filter(first_day__lte=first, last_day__gte=last).first():
            self.add_error("first_day", _("%(holiday)s already covers this.") % {"holiday": other})


class WeeksForm(forms.Form):
    """The kind of each calendar week of a term that has dates."""

    def __init__(self, term: Term, data: QueryDict | None = None) -> None:
        super().__init__(data)
        self.kinds, dates = list(term.week_kinds.all()), term_dates(term)
        names = [kind.name for kind in self.kinds]
        self.usual = kinds_by_week(*dates, dict.fromkeys(names, ())) if dates else {}
        stated = kinds_by_week(*dates, {kind.name: kind.dates for kind in self.kinds}) if dates else {}
        for monday, name in stated.items():
            self.fields[monday.isoformat()] = forms.ChoiceField(
                label=write_date(monday, "MONTH_DAY_FORMAT"),
                choices=[(name, name_weeks([name])) for name in names],
                initial=name,
                widget=forms.Select({"class": "form-select form-select-sm"}),
            )

    def save(self) -> None:
        """Only weeks that differ from the default are stored, so the rest adapt to new term dates."""
        for kind in self.kinds:
            chosen = (day for day, name in self.cleaned_data.items() if name == kind.name)
            kind.dates = [day for day in chosen if self.usual.get(date.fromisoformat(day)) != kind.name]
            kind.save(update_fields=["dates"])
