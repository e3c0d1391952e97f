"""The rooms that a sheet names: which are new, and which each discipline may use."""

import re
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from scheduler.catalog.models import Room
from scheduler.catalog.room_sets import read_room_sets
from scheduler.engine.room_sets import MOST_PARTS, name_of_set
from scheduler.formats.errors import FormatError
from scheduler.formats.problem_json import MOST_FEATURES
from timetabling.intake.sheets import room_topics
from timetabling.intake.sheets.cells.rooms import TOGETHER, read_rooms
from timetabling.intake.sheets.cells.words import LONGEST_NAME, plain, says_nothing
from timetabling.intake.sheets.choices import Target
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.offering.amounts import read_size
from timetabling.intake.sheets.offering.lines import Line
from timetabling.intake.sheets.offering.matching import Match
from timetabling.intake.sheets.report import Report


@dataclass
class NewRoom:
    name: str
    course: str  # that will manage it, if the institution has no such room yet
    seats: int | None = None
    building: str = ""
    features: list[str] = field(default_factory=list)
    parts: list[str] = field(default_factory=list)  # if it is a set of rooms that are taken at once


def short_form(key: str) -> str:
    """`Inf-2` is `Inf2`, `Laboratório 4` is `Lab. 4`, and `Sala 208` is `SL 208` and `208`."""
    key = re.sub(r"^(?:sala|sl|salon|room|rm)[-. ]*(?=\w?-?\d)", "", key)
    key = re.sub(r"^(?:laboratorio|laboratory|lab)(?![a-z])[-. ]*", "lab ", key)
    key = re.sub(r"\b(de|del|d[ao])\b", " ", key)
    return re.sub(r"(?<=[a-z])[-., ]+|[-., ]+(?=[a-z])", "", key)


class Rooms:
    """Rooms that the term has stay as they are, since other courses use them too."""

    def __init__(self, target: Target) -> None:
        stored = (
            list(target.term.rooms.values_list("room", "room__name", "features")) if target.term.pk else []
        )
        names = {pk: name for pk, name, _features in stored}
        sets = read_room_sets(target.term).parts if stored else {}
        self.in_use = {plain(name): name for name in names.values()}
        self.features: dict[str, list[str]] = {name: features for _pk, name, features in stored}
        self.parts = {names[pk]: sorted(names[part] for part in parts) for pk, parts in sets.items()}
        self.known = {plain(name): name for name in Room.objects.values_list("name", flat=True)}
        self.new: dict[str, NewRoom] = {}
        self.course = ""  # of the discipline that is being read
        self._by_short_form = {short_form(key): key for key in (*self.known, *self.in_use)}

    def _key(self, name: str) -> str:
        key = plain(name)
        return key if key in self.known else self._by_short_form.setdefault(short_form(key), key)

    def name_of(self, text: str) -> str | None:
        """The room or the set that a lesson's text stands for, once `allow` has seen its discipline."""
        if not text or plain(text) in self.in_use:
            return self.in_use.get(plain(text))
        keys = [self._key(room.name) for part in text.split(TOGETHER) for room in read_rooms(part)]
        names = {
            self.in_use.get(key) or self.new[key].name
            for key in keys
            if key in self.in_use or key in self.new
        }
        parts = sorted({part for name in names for part in self.parts.get(name, [name])})
        if len(parts) < 2:
            return next(iter(parts), None)
        if len(parts) > MOST_PARTS:
            raise FormatError(
                _("A lesson may take at most %(number)s rooms at once.") % {"number": MOST_PARTS}
            )
        name = next((name for name, own in self.parts.items() if own == parts), name_of_set(parts))
        if name not in self.parts:
            self.parts[name] = parts
            course = next((self.new[key].course for key in keys if key in self.new), self.course)
            self.new[plain(name)] = NewRoom(self.known.get(plain(name), name), course, parts=parts)
        return name

    def allow(self, match: Match) -> None:
        """Let a discipline use the rooms that its rows name, and ask for their kind of room."""
        offer, after = match.offer, match.after
        self.course = offer.courses[0]
        for line in offer.lines:
            self._create(line)
        texts = [room.name for line in offer.lines for room in line.rooms]
        if offer.times and all(offer.times.values()) and not offer.id:
            texts = list(offer.times.values())
        if names := {name for text in dict.fromkeys(texts) if (name := self.name_of(text))}:
            pinned = [room for room in after.pins.values() if room and not offer.times]
            after.rooms, after.needs_room = sorted({*names, *pinned}), True

    def _create(self, line: Line) -> None:
        row = line.row
        for position, room in enumerate(line.rooms):
            for name in [room.name] if plain(room.name) in self.in_use else room.name.split(TOGETHER):
                key = self._key(name)
                if key != plain(name) and (known := self.name_of(name)):
                    row.tell_reading(name, f"“{known}”", kind="room")
                if key not in self.in_use and row.ask(room_topics.ROOMS, Column.ROOM) == "create":
                    new = self.new.setdefault(key, NewRoom(self.known.get(key, name), self.course))
                    building = [*row.text(Column.BUILDING).split(";")[position:], ""][0].strip()
                    new.seats = new.seats or room.seats or read_size(row, Column.SEATS, position)
                    new.building = new.building or ("" if says_nothing(building) else building[:LONGEST_NAME])
                    new.features = list(dict.fromkeys([*new.features, *line.room_kinds]))[:MOST_FEATURES]
                    self.features[new.name] = new.features

    def ask_for_kinds(self, matches: list[Match]) -> None:
        """A kind that none of a discipline's rooms is of would leave it with no timetable."""
        for match in matches:
            first, after = match.offer.lines[0], match.after
            if not first.room_kinds or any(line.room_kinds != first.room_kinds for line in match.offer.lines):
                continue
            suits = [
                set(first.room_kinds) <= set(self.features.get(name, ()))
                for name in after.rooms or self.features
            ]
            if all(suits) if after.rooms else any(suits):
                after.room_features, after.needs_room = first.room_kinds, True
            else:
                message = _(
                    "The kind of room “%(kind)s” is not asked for, since the rooms are not marked with it."
                )
                first.row.notice(message % {"kind": ", ".join(first.room_kinds)}, kind="room kinds")

    def settle_roomless(self, matches: list[Match], report: Report) -> None:
        """Once a term has rooms, a discipline needs one unless it is told otherwise."""
        for match in matches if self.in_use or self.new else ():
            is_open = not match.before or not self.in_use
            if is_open and not (match.after.rooms or match.after.room_features) and match.after.periods:
                match.after.needs_room = match.offer.lines[0].row.ask(room_topics.NO_ROOM) == "any"
        if any(room.seats is None and not room.parts for room in self.new.values()):
            report.notice(
                _("A new room whose seats are not given takes any number of students until you enter them.")
            )
