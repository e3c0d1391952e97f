"""The fields with which a discipline, or a part of one, asks for its room."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.models import Change, Room
from scheduler.catalog.room_sets import read_room_sets, rooms_allowed_for, save_set
from scheduler.engine.room_sets import MOST_PARTS
from timetabling.web.catalog.forms.entries import EntryForm
from timetabling.web.common.picker import PickerField

ROOM_FIELDS = ("room_features", "rooms", "rooms_at_once")


class RoomNeedsForm(EntryForm):
    def add_room_fields(self) -> None:
        """Each field appears only when the term has something to choose in it."""
        workspace, asked = self.workspace, self.instance.room_features
        if not (number := workspace.term.rooms.count()):
            return
        if features := list(dict.fromkeys([*workspace.term.room_features(), *asked])):
            self.fields["room_features"] = forms.MultipleChoiceField(
                choices=[(name, name) for name in features],
                initial=asked,
                required=False,
                widget=forms.CheckboxSelectMultiple,
                label=_("Its room must have"),
                help_text=_("Any room that has all of these will do, so you need not list rooms."),
            )
        self.fields["rooms"] = PickerField(
            Room.objects.filter(terms__term=workspace.term),
            linked=() if self.is_new else self.instance.rooms.all(),
            search_url=workspace.url("catalog:room_choices"),
            search_label=_("Search for a room"),
            label=_("Allowed rooms"),
            help_text=_("With none chosen, any room will do."),
        )
        if number > 1:
            self.fields["rooms_at_once"] = forms.BooleanField(
                required=False,
                label=_("Take the chosen rooms all at once"),
                help_text=_("They become one set, such as “101 + 102”. Otherwise a lesson gets one of them."),
            )

    def clean_rooms_at_once(self) -> bool:
        if (is_ticked := self.cleaned_data["rooms_at_once"]) and "rooms" in self.cleaned_data:
            rooms, term = self.cleaned_data["rooms"], self.workspace.term
            if term.rooms.filter(room__in=rooms).count() < len(rooms):
                raise forms.ValidationError(_("One of these rooms is not in use this term."))
            if not 2 <= len(read_room_sets(term).taken_by_any(room.pk for room in rooms)) <= MOST_PARTS:
                raise forms.ValidationError(_("Choose from 2 to %(most)s rooms.") % {"most": MOST_PARTS})
        return is_ticked

    def entry_values(self) -> dict[str, Any]:
        values = super().entry_values()
        if "room_features" not in self.changed_data:  # the boxes may list them in another order
            values["room_features"] = self.instance.room_features
        return values

    def cautions(self) -> list[str]:
        if not self.instance.room_features or rooms_allowed_for(self.instance):
            return []
        return [str(_("None of its allowed rooms has all of those features, so it cannot be placed yet."))]

    def save(self, commit: bool = True) -> Any:
        if not self.cleaned_data.get("rooms_at_once"):
            return super().save()
        workspace, chosen = self.workspace, self.cleaned_data["rooms"]
        number = workspace.term.rooms.count()
        joined = save_set(workspace.term, map(str, chosen), workspace.course)
        if workspace.term.rooms.count() > number:
            workspace.record(joined, action=Change.Action.CREATED)
        self.cleaned_data["rooms"] = [joined]
        discipline = super().save()
        # A pin in one of the rooms would otherwise name a room that the discipline no longer allows.
        discipline.pins.filter(room__in=chosen).update(room=joined)
        return discipline
