"""Grouping activities into disciplines. Several are merged only if that allows the same timetables."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import combinations, starmap
from typing import NamedTuple

from scheduler.formats.fet.contents import MIN_DAYS, SAME_ROOM, Activity, Constraint, Contents
from scheduler.formats.fet.names import UniqueNames, first_few, tidy
from scheduler.formats.fet.placing import Placing
from scheduler.formats.fet.time_sets import SETS_OF_TIMES

# These constraints count periods, so it does not matter where one activity ends and the next begins.
ABOUT_LESSONS = {
    "ActivitiesNotOverlapping",
    "ActivitiesOccupyMaxTimeSlotsFromSelection",
    "ActivitiesOccupyMinTimeSlotsFromSelection",
    "ActivitiesMaxSimultaneousInSelectedTimeSlots",
    "ActivitiesMinSimultaneousInSelectedTimeSlots",
    "ActivitiesOccupyMaxDifferentRooms",
    SAME_ROOM,
    "ActivityTagsNotOverlapping",
    *(f"Activities{topic}" for topic in SETS_OF_TIMES),
}
# These constraints treat all their activities alike, so it does not matter which discipline each is in.
ABOUT_MEETINGS = {
    MIN_DAYS,
    "MaxDaysBetweenActivities",
    "MinGapsBetweenActivities",
    "MaxGapsBetweenActivities",
    "ActivitiesSameStartingHour",
    "ActivitiesMaxHourlySpan",
    "MaxTotalActivitiesFromSetInSelectedTimeSlots",
    "ActivitiesEndStudentsDay",
    "MinGapsBetweenActivityTag",
    "MinGapsBetweenOrderedPairOfActivityTags",
    "MaxActivityTagsPerDayFromSet",
}


class ActivityGroup(NamedTuple):
    """The activities of one discipline."""

    id: str
    name: str
    activities: tuple[Activity, ...]
    has_no_pattern: bool  # the activities last one period each, and may share a day


def merge_activities(
    contents: Contents, placing: Placing, relations: Sequence[Constraint]
) -> list[ActivityGroup]:
    related: defaultdict[Activity, list[Constraint]] = defaultdict(list)
    unmerged: set[Activity] = set()  # their rules depend on the length of each one
    for constraint in relations:
        matching = contents.matching(constraint)
        for activity in matching:
            related[activity].append(constraint)
        if constraint.kind == SAME_ROOM:
            with_rooms = [activity for activity in matching if placing.place(activity).rooms]
            if any(starmap(contents.can_overlap, combinations(with_rooms[: len(contents.week.times)], 2))):
                unmerged.update(with_rooms)
    alike: defaultdict[Hashable, list[Activity]] = defaultdict(list)
    for a in contents.activities.values():
        people = (frozenset(a.teachers), frozenset(a.students))
        traits = (a.subject, frozenset(a.tags), people, a.size, placing.place(a), *related[a])
        alike[a if a in unmerged else traits].append(a)
    groups = [
        group
        for activities in alike.values()
        for group in _groups(contents, placing, activities, related[activities[0]])
    ]
    groups.sort(key=lambda group: group[0][0].id)
    ids = UniqueNames()
    return [
        ActivityGroup(ids.take(_id(name, activities[0])), name, tuple(activities), has_no_pattern)
        for (activities, has_no_pattern), name in zip(
            groups, _names([group for group, _ in groups]), strict=True
        )
    ]


def _groups(
    contents: Contents, placing: Placing, activities: list[Activity], relations: list[Constraint]
) -> Iterator[tuple[list[Activity], bool]]:
    """Divide activities that are alike into groups, each with whether it has no pattern."""
    first = activities[0]
    kinds = {constraint.topic for constraint in relations}
    spread = [c for c in relations if c.kind == MIN_DAYS]
    locks = [slot for activity in activities if (slot := placing.lock(activity)) is not None]
    if len(set(locks)) < len(locks):
        singles: list[Activity] = []
    elif any(c.hard and c.integer("MinDays") for c in spread):
        # Activities of different lengths are harder to merge: a pin does not say which meeting it is for,
        # and the cost of a preferred room depends on the length.
        same_length = all(activity.duration == first.duration for activity in activities)
        prefers_rooms = any(wish.rule == "rooms" for wish in placing.place(first).preferences)
        if kinds <= ABOUT_LESSONS | ABOUT_MEETINGS and (
            same_length or (len(locks) in (0, len(activities)) and not prefers_rooms)
        ):
            yield activities, False
            return
        singles = []
    else:
        singles = [activity for activity in activities if activity.duration == 1]
    if (
        1 < len(singles) <= len(contents.week.times)
        and (first.teachers or first.students)  # activities with no people may overlap
        and kinds <= ABOUT_LESSONS | {MIN_DAYS}
        and all(c.integer("MinDays") == 1 and len(contents.named(c)) == len(singles) for c in spread)
    ):
        yield singles, True
        activities = [activity for activity in activities if activity.duration > 1]
    for activity in activities:
        yield [activity], False


def _names(groups: list[list[Activity]]) -> list[str]:
    """Each group's subject. Tags, teachers or a number are added where a class would have two of a name."""
    firsts = [group[0] for group in groups]
    names = [tidy(activity.subject)[:100] for activity in firsts]
    details: list[Callable[[Activity], Sequence[str]]] = [lambda a: a.tags, lambda a: a.teachers]
    for detail in details:
        seen: defaultdict[Hashable, set[Hashable]] = defaultdict(set)
        for name, activity in zip(names, firsts, strict=True):
            seen[name, frozenset(activity.students)].add(frozenset(detail(activity)))
        names = [
            tidy(f"{name} · {first_few(detail(a))[:40]}")
            if detail(a) and len(seen[name, frozenset(a.students)]) > 1
            else name
            for name, a in zip(names, firsts, strict=True)
        ]
    keys = [(name, frozenset(a.students or a.teachers)) for name, a in zip(names, firsts, strict=True)]
    totals, so_far = Counter(keys), Counter[Hashable]()
    for position, key in enumerate(keys):
        if totals[key] > 1:
            so_far[key] += 1
            names[position] += f" {so_far[key]}/{totals[key]}"
    return names


def _id(name: str, activity: Activity) -> str:
    people = activity.students or activity.teachers
    return f"{name} ({first_few(people)})" if people else name
