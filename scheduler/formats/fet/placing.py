"""The constraints on a single activity: its allowed and preferred times and rooms."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from scheduler.formats.fet import gettext as _
from scheduler.formats.fet.contents import Activity, Constraint, Contents, effective_percentage

TIME_KINDS = re.compile(r"(Activity|Activities|Subactivities)Preferred(TimeSlots|StartingTimes?|Day)")
ROOM_KINDS = re.compile(r"(Activity|Subject|SubjectActivityTag|ActivityTag)PreferredRooms?")
HOME_KINDS = re.compile(r"(Teacher|StudentsSet)HomeRooms?")


class Preference(NamedTuple):
    rule: str  # times, starts or rooms
    wanted: int | tuple[str, ...]  # a mask of times, or rooms
    percentage: float


class Place(NamedTuple):
    """An activity's requirements, combined. Only activities with equal places can be merged."""

    times: int
    starts: int
    rooms: tuple[str, ...]
    room_optional: bool
    preferences: tuple[Preference, ...]


@dataclass
class Requirements:
    """The constraints on one activity. A mask of -1 allows every time."""

    times: int = -1
    starts: int = -1
    locks: set[int] = field(default_factory=set)
    preferences: list[Preference] = field(default_factory=list)
    preferred_rooms: list[tuple[frozenset[str], float]] = field(default_factory=list)
    home_rooms: list[tuple[frozenset[str], float]] = field(default_factory=list)


class Placing:
    def __init__(self, contents: Contents) -> None:
        self.contents = contents
        self.requirements: defaultdict[Activity, Requirements] = defaultdict(Requirements)

    def add(self, constraint: Constraint) -> bool:
        """Record the constraint and return True, if it is of a kind that is handled here."""
        if TIME_KINDS.fullmatch(constraint.kind):
            self._add_times(constraint)
        elif ROOM_KINDS.fullmatch(constraint.kind):
            wanted = self._wanted_rooms(constraint)
            for activity in self.contents.matching(constraint):
                self.requirements[activity].preferred_rooms.append(wanted)
        elif HOME_KINDS.fullmatch(constraint.kind):
            wanted = self._wanted_rooms(constraint)
            for activity in self._at_home(constraint):
                self.requirements[activity].home_rooms.append(wanted)
        else:
            return False
        return True

    def _wanted_rooms(self, constraint: Constraint) -> tuple[frozenset[str], float]:
        rooms = self.contents.rooms
        real_rooms = constraint.all_of("Real_Room", rooms.ids) if constraint.hard else ()
        wanted = (name for room in rooms.named_by(constraint) for name in rooms.matching(room, real_rooms))
        return frozenset(wanted), constraint.percentage

    def _add_times(self, constraint: Constraint) -> None:
        contents = self.contents
        single = constraint.kind.endswith(("Time", "Day"))
        mask = self._day_and_hour(constraint) if single else contents.times(constraint)
        rule = "times" if constraint.kind.endswith("Slots") else "starts"
        for activity in contents.matching(constraint):
            requirements = self.requirements[activity]
            if not constraint.hard:
                requirements.preferences.append(Preference(rule, mask, constraint.percentage))
            elif single and mask.bit_count() == 1:
                requirements.locks.add(mask)
            elif rule == "times":
                requirements.times &= mask
            else:
                requirements.starts &= mask

    def _day_and_hour(self, constraint: Constraint) -> int:
        """The mask of a constraint's day and hour. If one is empty or “Any”, it does not restrict."""
        contents = self.contents
        mask = contents.week.mask(None)
        if constraint.text("Day") in contents.days or constraint.text("Day") not in ("", "Any"):
            mask &= contents.week.day_masks[constraint.one_of("Day", contents.days)]
        if constraint.text("Hour") in contents.hours or constraint.text("Hour") not in ("", "Any"):
            row = constraint.one_of("Hour", contents.hours)
            mask &= contents.rows(row, row + 1)
        return mask

    def _at_home(self, constraint: Constraint) -> list[Activity]:
        """A home room applies only to activities that have no other teacher, or no other students set."""
        contents, activities = self.contents, self.contents.activities.values()
        if constraint.kind.startswith("Teacher"):
            teacher = constraint.one_of("Teacher", contents.teachers)
            return [activity for activity in activities if activity.teachers == (teacher,)]
        students = constraint.one_of("Students", contents.students)
        return [activity for activity in activities if activity.students == (students,)]

    def lock(self, activity: Activity) -> int | None:
        """The slot at which an activity is locked, unless its other constraints rule that out."""
        requirements, rows = self.requirements[activity], len(self.contents.hours)
        if len(requirements.locks) != 1 or not (mask := min(requirements.locks) & requirements.starts):
            return None
        slot = mask.bit_length() - 1
        return slot if slot % rows + activity.duration <= rows else None

    def place(self, activity: Activity) -> Place:
        requirements = self.requirements[activity]
        rooms, optional, room_preferences = self._choice_of_rooms(activity)
        starts = 0 if requirements.locks and self.lock(activity) is None else requirements.starts
        totals: Counter[tuple[str, int | tuple[str, ...]]] = Counter()
        for preference in (*requirements.preferences, *room_preferences):
            totals[preference.rule, preference.wanted] += effective_percentage(preference.percentage)  # type: ignore[assignment]
        preferences = tuple(Preference(*wanted, percentage) for wanted, percentage in totals.items())
        return Place(requirements.times, starts, rooms, optional, preferences)

    def _choice_of_rooms(self, activity: Activity) -> tuple[tuple[str, ...], bool, list[Preference]]:
        """The allowed rooms, whether the activity may go without one, and the preferences among them.

        A hard preferred room overrides home rooms. Any allowed room satisfies a weighted home room.
        """
        requirements, known = self.requirements[activity], self.contents.rooms.all
        required = [rooms for rooms, percentage in requirements.preferred_rooms if percentage == 100]
        preferred = [
            (rooms, percentage) for rooms, percentage in requirements.preferred_rooms if percentage < 100
        ]
        homes = [] if required else requirements.home_rooms
        if required:
            allowed = frozenset.intersection(*required)
        else:
            home = frozenset.intersection(*(rooms for rooms, _ in homes)) if homes else frozenset()
            allowed = home.union(*(rooms for rooms, _ in preferred))
        rooms = tuple(sorted(name for name in allowed if known[name].capacity >= activity.size))
        optional = not required and all(percentage < 100 for _, percentage in homes)
        if not rooms and not optional:
            activity.node.refuse(
                _("no room both meets the constraints of activity %(id)s and seats its %(size)s students")
                % {"id": activity.id, "size": activity.size}
            )
        preferred += [(allowed, percentage) for _, percentage in homes if optional]
        preferences = [
            Preference("rooms", tuple(name for name in rooms if name in wanted), percentage)
            for wanted, percentage in preferred
            if not wanted.isdisjoint(rooms) and (optional or not wanted.issuperset(rooms))
        ]
        return rooms, optional and bool(rooms), preferences
