"""The current versions of a term as one timetable, in which a joint discipline appears once."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property, lru_cache
from typing import NamedTuple

from scheduler.catalog.naming import fold
from scheduler.engine.week import Week
from scheduler.loading.snapshots import snapshots_of
from scheduler.models.snapshot import Entry, Sitting
from scheduler.publishing.freezing import under_bells
from timetabling.display.published.timetables import without_private_classes


class Taught(NamedTuple):
    """A published discipline, under today's bells."""

    entry: Entry
    courses: tuple[int, ...]  # those that attend it, or else the one that published it
    is_hidden: bool  # only private courses have published it, so its name and classes are blank


class Held(NamedTuple):
    """One of its meetings."""

    taught: Taught
    sitting: Sitting
    mask: int  # of the week


@dataclass(frozen=True)
class CampusTimetable:
    """Many requests share it, so it holds nothing of the catalog, which may change at any time."""

    week: Week
    courses: frozenset[int]  # those that have published
    disciplines: Mapping[int, Taught]
    with_earlier_bells: frozenset[int]  # the courses whose published periods are no longer all there

    @cached_property
    def meetings(self) -> list[Held]:
        bits = self.week.bits_by_day
        return [
            Held(taught, sitting, sum(bits[sitting.day][period] for period in sitting.periods))
            for taught in self.disciplines.values()
            for sitting in taught.entry.sittings
        ]

    @cached_property
    def by_room(self) -> dict[int, list[Held]]:
        return _grouped((held.sitting.room.key, held) for held in self.meetings if held.sitting.room)

    @cached_property
    def by_professor(self) -> dict[int, list[Held]]:
        return _grouped((who.key, held) for held in self.meetings for who in held.taught.entry.professors)

    @cached_property
    def names(self) -> dict[str, dict[int, str]]:
        """The published name of each "room" and "professor", which may have left the catalog since."""
        entries = [taught.entry for taught in self.disciplines.values()]
        return {
            "room": dict(room for entry in entries for room in entry.rooms),
            "professor": dict(who for entry in entries for who in entry.professors),
        }

    @cached_property
    def used(self) -> set[tuple[str, str]]:
        """The days and periods at which meetings start."""
        return {(held.sitting.day, held.sitting.periods[0]) for held in self.meetings}

    @cached_property
    def search_texts(self) -> dict[int, str]:
        """By discipline, all that a search can find it by. A hidden one cannot be found."""
        return {key: _search_text(one.entry) for key, one in self.disciplines.items() if not one.is_hidden}


@lru_cache(maxsize=8)
def combine_versions(
    versions: Sequence[tuple[int, datetime, int]], week: Week, hidden: frozenset[int]
) -> CampusTimetable:
    """Each version is its key, `published_at` and course. The reader may not see `hidden` courses."""
    versions, disciplines = sorted(versions, key=lambda one: one[2] in hidden), {}
    hours, earlier = {(period.start, period.end) for period in week.periods}, set()
    for (*_keys, course), snapshot in zip(versions, snapshots_of([one[:2] for one in versions]), strict=True):
        is_hidden, then = course in hidden, snapshot.week
        has_other_bells = then != week
        if has_other_bells and any((period.start, period.end) not in hours for period in then.periods):
            earlier.add(course)
        for entry in snapshot.entries:
            if entry.key not in disciplines:
                courses = tuple({group.course for group in entry.classes}) or (course,)
                shown = under_bells(entry, then, week) if has_other_bells else entry
                if is_hidden:
                    shown = replace(shown, name="", code="", codes=(), classes=(), subject="")
                elif hidden:
                    shown = without_private_classes(shown, hidden)
                disciplines[entry.key] = Taught(shown, courses, is_hidden)
    return CampusTimetable(week, frozenset(one[2] for one in versions), disciplines, frozenset(earlier))


def _grouped(pairs: Iterable[tuple[int, Held]]) -> dict[int, list[Held]]:
    found = defaultdict(list)
    for key, held in pairs:
        found[key].append(held)
    return dict(found)


def _search_text(entry: Entry) -> str:
    people = (one.name for some in (entry.professors, entry.classes) for one in some)
    return " ".join(map(fold, (entry.name, entry.code, *entry.codes, *people)))
