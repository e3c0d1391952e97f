import re
from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.access import Workspace, courses_of
from scheduler.catalog.models import Change, ClassGroup, Course, Discipline, Professor
from scheduler.catalog.naming import unused_name
from scheduler.catalog.offering import schema
from scheduler.catalog.offering.schema import MOST_PEOPLE, MOST_WEEKLY_PERIODS, MOST_WHOLE
from scheduler.catalog.weeks import TRAIT_NAMES, name_weeks, to_selectors
from scheduler.formats.json_schema import LONGEST_TEXT
from scheduler.formats.problem_json import MOST_CODES
from timetabling.web.catalog.forms.room_needs import ROOM_FIELDS, RoomNeedsForm
from timetabling.web.catalog.forms.sections import SECTION_FIELDS, SectionForm
from timetabling.web.common.forms import ListField, number_field
from timetabling.web.common.picker import PickerField
from timetabling.web.common.widgets import ParsedField

SHARES = _("What counts towards each professor's workload")


class PatternField(ParsedField, forms.CharField):
    """The lengths of meetings, typed as in "2+2"."""

    def prepare_value(self, value: Any) -> Any:
        return "+".join(map(str, value)) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[int] | None:
        lengths = re.findall(r"[^\s+,;\[\]]+", super().clean(value))
        if not all(re.fullmatch(r"[1-9][0-9]?", length) for length in lengths):
            raise forms.ValidationError(
                _("Write the periods of each meeting with + between them, as in 2+2.")
            )
        return [int(length) for length in lengths] or None


class DisciplineForm(SectionForm, RoomNeedsForm):
    kind, blank = "disciplines", schema.Discipline(id="", classes=[], professors=[], periods=0)

    periods = number_field(
        _("Weekly periods"),
        MOST_WEEKLY_PERIODS,
        _(
            "How many periods it takes each week, which is often its credits. Give 0 if it has no "
            "lessons, as with a thesis."
        ),
        required=True,
    )
    pattern = PatternField(
        label=_("Meeting pattern"),
        max_length=100,
        required=False,
        help_text=_(
            "2+2 means two periods on one day and two on another. Leave it blank to allow any split."
        ),
    )
    max_per_day = number_field(
        _("Most periods a day"),
        MOST_WHOLE,
        _("A wish. It is ignored if the discipline has a meeting pattern."),
    )
    min_days = number_field(
        _("Fewest days a week"), MOST_WHOLE, _("A wish to spread it over this many days.")
    )
    students = number_field(_("Students"), MOST_PEOPLE, _("Used to choose a room that seats them all."))
    code = forms.CharField(
        label=_("Code"),
        max_length=200,
        required=False,
        help_text=_("Identifies it in files. Leave it blank to have one made."),
    )
    codes = ListField(
        MOST_CODES,
        LONGEST_TEXT,
        label=_("Other codes"),
        help_text=_("Its codes in other curricula, with commas between them."),
    )
    in_weeks = forms.ChoiceField(
        label=_("Weeks"),
        required=False,
        help_text=_("Disciplines that meet in different weeks can share a time and a room."),
    )

    shown_if_used: tuple[str, ...] = (*SECTION_FIELDS, "in_weeks", "room_features")
    usual = ("name", "periods", "classes", "professors")
    folded = {
        _("Sections and electives"): SECTION_FIELDS,
        _("How it is spread over the week"): ("pattern", "max_per_day", "min_days"),
        _("Fortnightly, or half of the term"): ("in_weeks",),
        SHARES: (),
        _("Students and rooms"): ("students", "needs_room", "room_optional", *ROOM_FIELDS),
        _("Times when it can be taught"): ("availability",),
        _("More options"): ("code", "codes"),
    }

    class Meta:
        model = Discipline
        fields = [
            "name",
            "periods",
            "pattern",
            "max_per_day",
            "min_days",
            "students",
            "needs_room",
            "room_optional",
            "code",
            "codes",
        ]

    def __init__(self, data: Any, workspace: Workspace, instance: Discipline) -> None:
        super().__init__(data, workspace, instance)
        courses = courses_of(workspace.user)
        self.linked_classes = [] if self.is_new else list(instance.classes.select_related("course"))
        self.fields["classes"] = PickerField(
            ClassGroup.objects.filter(term=workspace.term, course__in=courses),
            linked=self.linked_classes,
            offered=workspace.classes(),
            search_url=workspace.url("catalog:class_choices") if courses.count() > 1 else "",
            search_label=_("Search your other courses for a class"),
            name_field="code",
            label=_("Classes"),
            help_text=_(
                "If you tick several classes, they attend together. To add another course's class, you "
                "must coordinate that course too."
            ),
        )
        self.fields["professors"] = PickerField(
            Professor.objects.all(),
            linked=() if self.is_new else instance.professors.all(),
            search_url=workspace.url("catalog:professor_choices") + "?or_new",
            new_label=_("new professor"),
            offers_replacing=True,
            search_label=_("Search for a professor"),
            label=_("Professors"),
            help_text=_(
                "They may belong to any course. If you choose several, all of them attend every lesson. "
                "You can leave this for later."
            ),
        )
        self.add_room_fields()
        self.add_availability(instance)
        if not instance.room_optional:  # only an imported file can turn it on
            del self.fields["room_optional"]
        self.add_section_fields([x.code for x in self.linked_classes if x.course_id == workspace.course.pk])
        self._add_weeks()
        self._add_shares()

    def _add_weeks(self) -> None:
        kinds = list(self.workspace.term.week_kinds.values_list("name", flat=True))
        own = [kind.name for kind in self.instance.weeks.all()] if kinds and not self.is_new else []
        now = to_selectors(own, kinds)
        choices = [
            (),
            *((trait,) for trait in TRAIT_NAMES),
            *(to_selectors([kind], kinds) for kind in kinds),
            now,
        ]
        self.selectors = {"|".join(selectors): selectors for selectors in choices}
        named = {name_weeks(one) or str(_("Every week")): key for key, one in self.selectors.items()}
        self.fields["in_weeks"].choices = [(key, name) for name, key in named.items()]  # type: ignore[attr-defined]
        self.initial["in_weeks"] = "|".join(now)

    def _add_shares(self) -> None:
        staff = [] if self.is_new else list(self.instance.professors.all())
        shares = dict(self.instance.shares.values_list("professor", "periods")) if staff else {}
        self.sharing = {
            f"share_{one.pk}": one for one in staff if len(staff) > 1 or shares or not self.instance.periods
        }
        for name, professor in self.sharing.items():
            self.fields[name] = number_field(
                professor.name,
                MOST_WHOLE,
                _("The weekly periods that count for this professor. Blank means all of them."),
            )
            self.initial[name] = shares.get(professor.pk)
        self.folded = {**self.folded, SHARES: tuple(self.sharing)}
        self.shown_if_used += tuple(self.sharing)

    def concerned_courses(self) -> Iterable[Course]:
        return {
            group.course for group in (*self.linked_classes, *self.instance.classes.select_related("course"))
        }

    def clean_classes(self) -> list[ClassGroup]:
        classes = self.cleaned_data["classes"]
        if classes and all(group.course_id != self.workspace.course.pk for group in classes):
            raise forms.ValidationError(_("Tick at least one class of this course."))
        return classes

    def clean(self) -> None:
        data = self.cleaned_data
        for name in ("max_per_day", "min_days", "students"):
            if name in data and data[name] is None:
                data[name] = getattr(Discipline(), name)
        if not data.get("code") and "name" in data and "code" not in self.errors:
            data["code"] = self._unused_code(data["name"], data.get("classes", []))
        # The form may name a professor that it has yet to create.
        self.check_entry(skipped=["professors"] if "periods" in data else ["professors", "pattern"])

    def _unused_code(self, name: str, classes: list[ClassGroup]) -> str:
        similar = self.others(self.workspace.term.disciplines.filter(code__startswith=name[:150]))
        taken = set(similar.values_list("code", flat=True))
        return unused_name(f"{name} ({classes[0]})"[:200] if name in taken and classes else name, taken)

    def entry_values(self) -> dict[str, Any]:
        data, values = self.cleaned_data, super().entry_values()
        if self.instance.course_id not in {group.course_id for group in data.get("classes", ())}:
            values["course"] = self.workspace.course.name
        if "in_weeks" in data and "in_weeks" in self.changed_data:
            values["weeks"] = list(self.selectors[data["in_weeks"]])
        values["shares"] = {
            professor.name: data[name]
            for name, professor in self.sharing.items()
            if data.get(name) is not None and professor in data.get("professors", ())
        }
        return values

    def save(self, commit: bool = True) -> Discipline:
        for professor in self.cleaned_data["professors"]:
            if professor.pk is None:
                self._add_professor(professor)
        return super().save()

    def _add_professor(self, professor: Professor) -> None:
        workspace = self.workspace
        self.created.setdefault("professors", []).append(professor.name)
        professor.save()
        professor.courses.add(workspace.course)
        workspace.term.appointments.create(professor=professor)
        workspace.record(professor, action=Change.Action.CREATED)
