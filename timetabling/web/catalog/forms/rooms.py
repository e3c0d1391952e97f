from collections.abc import Iterable, Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.access import Workspace, rooms_of
from scheduler.catalog.models import Course, Room, TermRoom
from scheduler.catalog.naming import fold
from scheduler.catalog.offering.schema import MOST_PEOPLE
from scheduler.catalog.removal import courses_published_in
from scheduler.catalog.room_sets import rename_sets
from scheduler.catalog.search import namesake
from scheduler.engine.room_sets import MOST_PARTS
from scheduler.formats.json_schema import LONGEST_TEXT
from scheduler.formats.problem_json import MOST_FEATURES
from scheduler.wording import words
from timetabling.web.common.forms import CatalogForm, ListField, number_field
from timetabling.web.common.picker import PickerField

IN_TERM = ("capacity", "building", "features")  # the fields that each term stores for itself


class RoomForm(CatalogForm):
    capacity = number_field(
        _("Seats"),
        MOST_PEOPLE,
        _("Leave it blank if you do not know. The room is then assumed to seat any number of students."),
    )
    building = forms.CharField(
        label=_("Building"),
        max_length=200,
        required=False,
        help_text=_("For rules on changing buildings. Leave it blank if there is only one."),
    )

    features = ListField(
        MOST_FEATURES,
        LONGEST_TEXT,
        label=_("Features"),
        help_text=_(
            "The kind of room and its equipment, such as “lab, projector”. Disciplines can ask for these."
        ),
    )

    usual = ("name", "capacity", "features")
    shown_if_used = ("parts",)
    folded = {
        _("Times when it can be used"): ("availability",),
        _("Several rooms taken together"): ("parts",),
        _("More options"): ("building", "courses"),
    }

    class Meta:
        model = Room
        fields = ["name"]

    def __init__(self, data: Any, workspace: Workspace, instance: Room) -> None:
        super().__init__(data, workspace, instance)
        self.in_term = (
            TermRoom(term=workspace.term) if self.is_new else instance.terms.get(term=workspace.term)
        )
        self.initial.update({name: getattr(self.in_term, name) for name in IN_TERM})
        single = workspace.term.rooms.filter(parts=None).exclude(pk=self.in_term.pk)
        self.fields["parts"] = PickerField(
            Room.objects.filter(terms__in=single),
            linked=() if self.is_new else self.in_term.parts.all(),
            search_url=workspace.url("catalog:room_choices") + "?single",
            search_label=_("Search for a room"),
            label=_("Made of"),
            help_text=_(
                "A lesson in this room occupies all of these rooms at once. If you leave Seats blank, "
                "their seats are added up."
            ),
        )
        self.add_availability(self.in_term)
        self.add_courses(_("Managed by"), _("Every course may use the room. These courses may change it."))

    def concerned_courses(self) -> Iterable[Course]:
        return self.instance.courses.all()

    def clean_name(self) -> str:
        name = self.cleaned_data["name"]
        existing = namesake(self.others(Room.objects.all()), name) if "name" in self.changed_data else None
        if not existing:
            return name
        if not self.is_new or existing.terms.filter(term=self.workspace.term).exists():
            message = _("There is already a room called %(name)s.")
        elif not rooms_of(self.workspace.user).filter(pk=existing.pk).exists():
            message = _(
                "%(name)s is not in use in this term. Only its managers or an admin can bring it back."
            )
        else:
            self.instance = existing  # a room of another term comes back into use
            return existing.name
        raise forms.ValidationError(message % {"name": existing})

    def clean_building(self) -> str:
        """Reuse the spelling of the term's other rooms, so that it does not become a second building."""
        typed, others = self.cleaned_data["building"], self.workspace.term.rooms.exclude(pk=self.in_term.pk)
        known = others.exclude(building="").values_list("building", flat=True).distinct()
        return next((name for name in known if fold(name) == fold(typed)), typed)

    def clean_features(self) -> list[str]:
        """Reuse the term's spelling, so that it does not become a second feature."""
        known = {fold(name): name for name in self.workspace.term.room_features()}
        return [known.get(fold(name), name) for name in self.cleaned_data["features"]]

    def clean_parts(self) -> list[Room]:
        parts, term = self.cleaned_data["parts"], self.workspace.term
        if self.is_new and not parts:
            parts = self._parts_in_name()
        if parts and not 2 <= len(parts) <= MOST_PARTS:
            raise forms.ValidationError(_("Choose from 2 to %(most)s rooms.") % {"most": MOST_PARTS})
        if self.is_new or "parts" not in self.changed_data:
            return parts
        if parts and (whole := self.instance.sets.filter(term=term).first()):
            message = _("This room is a part of %(name)s, so it cannot itself be made of other rooms.")
            raise forms.ValidationError(message % {"name": whole.room})
        if courses_published_in(term, self.instance):
            raise forms.ValidationError(
                _(
                    "It has published lessons or bookings, so its parts cannot change. Add a new room for the"
                    " other combination."
                )
            )
        return parts

    def _parts_in_name(self) -> list[Room]:
        """The rooms named in "101 + 102". Without its parts, it could be booked while they are in use."""
        names, field = self.cleaned_data.get("name", "").split("+"), self.fields["parts"]
        assert isinstance(field, PickerField)
        found: list[Any] = [field.named(name.strip()) for name in names[: MOST_PARTS + 1] if len(names) > 1]
        return list(dict.fromkeys(found)) if all(found) else []

    def cautions(self) -> Iterator[str]:
        term = self.workspace.term
        if not (gone := set(self.initial["features"]) - set(term.room_features())):
            return
        needs = term.disciplines.values_list("name", "room_features")
        if asking := [name for name, features in needs if gone.intersection(features)]:
            message = _("No room has %(features)s any more, and these disciplines ask for it: %(names)s.")
            yield message % {"features": words.listing(sorted(gone)), "names": words.listing(asking)}

    def save(self, commit: bool = True) -> Room:
        room = super().save()
        if self.is_new:
            room.courses.add(*self.cleaned_data["courses"])
        else:
            room.courses.set(self.cleaned_data["courses"])
        self.in_term.room = room
        for name in IN_TERM:
            setattr(self.in_term, name, self.cleaned_data[name])
        self.in_term.save()
        self.in_term.parts.set(self.cleaned_data["parts"])
        if not self.is_new:
            rename_sets(room, self.initial["name"])
        self.save_availability(self.in_term)
        return room
