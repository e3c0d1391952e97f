"""Two timetables of a course, drafts or published versions, side by side."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from django.utils.translation import gettext as _

from scheduler.catalog.models import Course
from scheduler.engine.week import Week
from scheduler.loading.catalog import load_catalog
from scheduler.loading.scope import Scope
from scheduler.models import Publication, Semesters
from scheduler.models.snapshot import Entry, Group, Snapshot
from scheduler.publishing.differences import describe_changes, differences
from scheduler.publishing.freezing import freeze_classes, freeze_entries, with_colours
from scheduler.publishing.versions import entry_meetings
from timetabling.display.cards import Card, card_of
from timetabling.display.table import WEEKEND, Table, build_table
from timetabling.web.common.access import Version

Rooms = dict[tuple[str, int], int | None]  # by the day and starting minute of each lesson


class Comparison:
    """Of the semesters that both cover. Disciplines are matched by key, so renaming one moves nothing."""

    def __init__(self, course: Course, old: Version, new: Version) -> None:
        self.course, self.names = course, (str(old), str(new))
        self.semesters = [Semesters(version.semesters) for version in (old, new)]
        before = self._snapshot(old, new.snapshot.entries if isinstance(new, Publication) else ())
        self.before, self.after = before, self._snapshot(new, before.entries)

    @property
    def overlaps(self) -> bool:
        return set(self.semesters) != {Semesters.ODD, Semesters.EVEN}

    @cached_property
    def sentences(self) -> list[str]:
        return describe_changes(differences(self.before, self.after))

    @cached_property
    def moved(self) -> int:
        """As the `moved` rule counts: lessons whose discipline is no longer at that time."""
        old, new = _rooms(self.before), _rooms(self.after)
        return sum(len(old[key].keys() - new[key].keys()) for key in old.keys() & new.keys())

    @cached_property
    def rooms_changed(self) -> int:
        """The lessons that keep their time and are in another room."""
        old, new = _rooms(self.before), _rooms(self.after)
        return sum(
            new[key].get(time, room) != room
            for key in old.keys() & new.keys()
            for time, room in old[key].items()
        )

    @cached_property
    def tables(self) -> list[tuple[Table, Table]]:
        """Before and after, for each class in which a meeting is marked."""
        old = self._cards(self.before, self.after, _("Moves away"), _("Removed"))
        new = self._cards(self.after, self.before, _("Moved here"), _("New"))
        groups = {group.key: group for group in (*self.before.classes, *self.after.classes)}
        titles = {g.key: g.name for g in sorted(groups.values(), key=lambda g: (g.semester, g.name))}
        return [
            self._pair(title, old[key], new[key])
            for key, title in [*titles.items(), (None, _("Disciplines with no class"))]
            if any(card.change for card in old[key] + new[key])
        ]

    def _pair(self, title: str, *sides: Sequence[Card]) -> tuple[Table, Table]:
        """Both tables get the same shifts and days, so that they line up."""
        weeks = self.before.week, self.after.week
        shown = [(week, card) for week, side in zip(weeks, sides, strict=True) for card in side]
        shifts = {week.period(card.periods[0]).shift for week, card in shown}
        weekend = any(card.day in WEEKEND for _, card in shown)
        old, new = (
            build_table(week, side, title, name, shifts, every_day=weekend)
            for week, side, name in zip(weeks, sides, self.names, strict=True)
        )
        return old, new

    def _cards(
        self, side: Snapshot, other: Snapshot, moved: str, alone: str
    ) -> Mapping[int | None, list[Card]]:
        """By the key of each class, or None for disciplines that have no class."""
        names: dict[int | None, str] = {group.key: group.name for group in side.classes}
        here, there = _rooms(side), _rooms(other)
        found: defaultdict[int | None, list[Card]] = defaultdict(list)
        for entry in side.entries:
            for meeting in entry_meetings(entry):
                times = list(_times(side.week, meeting.day, meeting.periods))
                if not (elsewhere := there.get(entry.key)):
                    mark = alone
                elif not all(time in elsewhere for time in times):
                    mark = moved
                else:
                    same_room = all(elsewhere[time] == here[entry.key][time] for time in times)
                    mark = "" if same_room else _("Room changes")
                for key in side.groups.overlapping(group.key for group in entry.classes) or (None,):
                    found[key].append(card_of(meeting, "class", names.get(key, ""))._replace(change=mark))
        return found

    def _snapshot(self, version: Version, earlier: Sequence[Entry]) -> Snapshot:
        """A draft is turned into a snapshot as by publishing, with its meetings matched to `earlier`."""
        if isinstance(version, Publication):
            whole = version.snapshot
        else:
            loaded = load_catalog(Scope.of(version, self.course))
            lessons, groups = loaded.read_lessons(version.lessons), freeze_classes(loaded)
            entries = freeze_entries(loaded, lessons, groups, {entry.key: entry for entry in earlier})
            parts = tuple(groups.values()), tuple(entries.values())
            whole = with_colours(Snapshot(self.course.name, loaded.problem.week, *parts))
        both_whole = set(self.semesters) == {Semesters.ALL}
        common = (
            e for e in whole.entries if any(map(self._covers, e.classes)) or (both_whole and not e.classes)
        )
        return replace(whole, classes=tuple(filter(self._covers, whole.classes)), entries=tuple(common))

    def _covers(self, group: Group) -> bool:
        return group.course == self.course.pk and all(each.holds(group.semester) for each in self.semesters)


def _times(week: Week, day: str, periods: Sequence[str]) -> Iterator[tuple[str, int]]:
    """By the clock, since the two timetables may follow different bells."""
    return ((day, week.period(period).start) for period in periods)


def _rooms(snapshot: Snapshot) -> dict[int, Rooms]:
    return {
        entry.key: {
            time: sitting.room.key if sitting.room else None
            for sitting in entry.sittings
            for time in _times(snapshot.week, sitting.day, sitting.periods)
        }
        for entry in snapshot.entries
    }
