import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduler.formats.errors import FormatError
from scheduler.formats.files import is_fet
from timetabling.catalog.models import Term
from timetabling.sheets.cells.words import LONGEST_NAME
from timetabling.sheets.choices import CELL, COLUMN, MAX_DIVISOR, SUPPLIABLE, Choices, TimesAs
from timetabling.sheets.columns import Column
from timetabling.sheets.fet.reading import read_fet_upload
from timetabling.sheets.files.reading import read_sheets
from timetabling.sheets.files.sheet import MAX_BYTES, MAX_ROWS, tidy, too_large

NOT_USED, LEAVE_OUT = "none", "-"  # in a select, where "" stands for no answer
ENCODINGS = [
    ("", _("Find it from the file")),
    ("windows-1252", _("Windows, Western European")),
    ("macintosh", _("Old Macintosh")),
    ("cp850", _("MS-DOS")),
    ("windows-1250", _("Windows, Central European")),
    ("windows-1251", _("Windows, Cyrillic")),
]


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("Spreadsheet"),
        required=False,
        help_text=_("CSV, XLSX, XLS or ODS, of up to 10 MB and 50,000 rows."),
        widget=forms.FileInput(
            {"accept": ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.fet", "data-most-bytes": MAX_BYTES}
        ),
    )
    pasted = forms.CharField(
        label=_("Or paste its cells, with their headings"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 4, "wrap": "off", "spellcheck": "false"}),
    )
    encoding = forms.ChoiceField(label=_("Encoding of a CSV file"), choices=ENCODINGS, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["file"].widget.attrs["data-too-large"] = too_large()

    def clean(self) -> None:
        data = self.cleaned_data
        file, pasted = data.get("file"), data.get("pasted", "")
        if self.errors:
            return
        if bool(file) == bool(pasted.strip()):
            raise forms.ValidationError(_("Either choose a file or paste cells."))
        data["name"] = tidy(file.name) if file else ""
        data["content"] = file.read(MAX_BYTES + 1) if file else pasted.encode()
        data["encoding"] = data["encoding"] if file else ""
        try:
            if is_fet(data["name"]):
                read_fet_upload(data["content"])
            else:
                read_sheets(data["content"], data["encoding"])
        except FormatError as error:
            self.add_error("file" if file else "pasted", str(error))


class StartForm(UploadForm):
    term = forms.CharField(
        label=_("Term"),
        max_length=LONGEST_NAME,
        help_text=_("It is created if it is new."),
        widget=forms.TextInput({"list": "terms", "autocomplete": "off"}),
        initial=lambda: Term.objects.first() or _coming_term(),
    )


def _coming_term() -> str:
    """Timetables are made a month or two before their term starts."""
    today = timezone.localdate()
    return f"{today.year + (today.month > 10)}/{2 if 4 < today.month <= 10 else 1}"


class ChoicesForm(forms.Form):
    """The settings of a preview. Its answers by column, cell and name come in fields that the page names."""

    sheet = forms.CharField(max_length=LONGEST_NAME, required=False, strip=False)
    header_row = forms.IntegerField(
        label=_("Row of the headings"),
        min_value=0,
        max_value=MAX_ROWS,
        required=False,
        help_text=_("Leave it blank to have it found. 0 means that there are none."),
    )
    encoding = forms.ChoiceField(label=_("Encoding of a CSV file"), choices=ENCODINGS, required=False)
    divisor = forms.IntegerField(
        label=_("Divisor for total hours"),
        min_value=1,
        max_value=MAX_DIVISOR,
        required=False,
        help_text=_("With 15, a discipline of 60 hours has 4 weekly periods. 17, 18 and 20 are usual too."),
    )
    times = forms.ChoiceField(
        label=_("The times in the sheet"), choices=TimesAs.choices, required=False, widget=forms.RadioSelect
    )
    marks = forms.ChoiceField(
        label=_("The times in the sheet are when professors"),
        choices=[
            ("", _("As its headings say")),
            ("available", _("Can teach")),
            ("unavailable", _("Cannot teach")),
        ],
        required=False,
    )
    fit_bells = forms.BooleanField(
        label=_("Use these bells for the whole term"),
        required=False,
        help_text=_(
            "Every course follows them. Its pins and drafts keep their periods' codes, at the new times."
        ),
    )

    def __init__(self, data: Any, choices: Choices) -> None:
        super().__init__(data, initial=vars(choices))
        self.choices = choices
        for column in SUPPLIABLE:
            self.fields[column] = forms.CharField(
                label=column.label,
                max_length=LONGEST_NAME,
                required=False,
                initial=choices.supplied.get(column),
            )

    def supplied_fields(self) -> list[forms.BoundField]:
        return [self[column] for column in SUPPLIABLE]

    def revised(self) -> Choices:
        """The choices with every valid answer laid over them, so that one mistake loses nothing else."""
        self.is_valid()
        before, data = self.choices, self.cleaned_data
        settings = {name: data[name] for name in self.declared_fields if name in data and name in self.data}
        settings["fit_bells"] = data["fit_bells"]  # an unticked box is not sent
        settings["times"] = data.get("times") or before.times
        after = replace(before, **settings)
        if after.sheet != before.sheet:
            return replace(after, header_row=None, columns={}, corrections={})
        columns = {
            letters: "" if value == NOT_USED else value
            for letters, value in self._answers("column", COLUMN)
            if value in (NOT_USED, *Column.values)
        }
        corrections = {
            cell: text
            for cell, text in self._answers("cell", CELL)
            if text != tidy(self.data.get(f"was-{cell}", "?"))
        }
        courses = before.courses | {name: value or name for name, value in self._answers("course")}
        people = before.professors | dict(self._answers("professor"))
        return replace(
            after,
            columns=columns,
            corrections=before.corrections | corrections,
            supplied={column: tidy(data[column]) for column in SUPPLIABLE if data.get(column)},
            professors={name: other[:LONGEST_NAME] for name, other in people.items() if other},
            courses={
                name: "" if other == LEAVE_OUT else other[:LONGEST_NAME]
                for name, other in courses.items()
                if other != name
            },
        )

    def _answers(self, prefix: str, key: str = ".+") -> Iterator[tuple[str, str]]:
        for name in self.data:
            if found := re.fullmatch(f"{prefix}-({key})", tidy(name)):
                yield found[1], tidy(self.data[name])
