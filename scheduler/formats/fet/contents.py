"""The lists and constraints of a FET file, with names replaced by the ids that the problem will use."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from scheduler.engine.problem import ClassGroup
from scheduler.engine.week import DAYS, Week
from scheduler.formats.errors import FormatError
from scheduler.formats.fet import gettext as _
from scheduler.formats.fet.clock import periods_for
from scheduler.formats.fet.document import Node, parse_xml
from scheduler.formats.fet.names import ids_for, tidy
from scheduler.formats.fet.rooms import Rooms
from scheduler.formats.problem_json import MOST_DISCIPLINES, MOST_PERIODS

MOST_STUDENTS = 1_000_000
MOST_COMPARISONS = 5_000_000  # of an activity with a filter
OLD_KINDS = {
    "MinNDaysBetweenActivities": "MinDaysBetweenActivities",
    "ActivityPreferredTime": "ActivityPreferredStartingTime",
    "2ActivitiesConsecutive": "TwoActivitiesConsecutive",
    "2ActivitiesGrouped": "TwoActivitiesGrouped",
    "2ActivitiesOrdered": "TwoActivitiesOrdered",
    "3ActivitiesGrouped": "ThreeActivitiesGrouped",
}
MIN_DAYS, SAME_ROOM = "MinDaysBetweenActivities", "ActivitiesSameRoomIfConsecutive"
# A hard constraint of these kinds keeps any two of its activities from overlapping.
SEPARATING = {
    MIN_DAYS,
    "MinGapsBetweenActivities",
    "ActivitiesNotOverlapping",
    *(f"TwoActivities{how}" for how in ("Consecutive", "Grouped", "Ordered", "OrderedIfSameDay")),
}
CHOOSES_BY_FILTER = re.compile(r"(Suba|A)ctivities(Preferred|Begin|End)|Subject|.*ActivityTag")
OWNER = re.compile(r"Teachers?|Students(Set)?|")
CHANGES_OF_PLACE = re.compile(
    r"Max(Room|Building)ChangesPer(Day|DayInInterval|Week)|MinGapsBetween(Room|Building)Changes"
)
# FET 5 had no modes. Each was a separate program, which added a suffix to the version number.
OTHER_PROGRAMS = re.compile(r"-(morocco|algeria|ma\d|bp|mathmake)")


@dataclass(frozen=True, eq=False)
class Activity:
    """One meeting."""

    id: int
    part: int  # its place in a split activity, from 1
    subject: str
    tags: tuple[str, ...]
    teachers: tuple[str, ...]
    students: tuple[str, ...]
    duration: int
    size: int
    node: Node


def effective_percentage(percentage: float) -> float:
    """A weight of 99.99% or more counts ten times, since FET almost never violates such a constraint."""
    return percentage * 10 if percentage >= 99.99 else percentage


class Constraint(Node):
    @cached_property
    def kind(self) -> str:
        kind = self.element.tag.removeprefix("Constraint")
        return OLD_KINDS.get(kind, kind)

    @cached_property
    def owner(self) -> str:
        """The start of the kind's name: Teacher, Teachers, StudentsSet, Students, or nothing."""
        return next(OWNER.finditer(self.kind))[0]

    @cached_property
    def topic(self) -> str:
        """The rest of the kind's name, such as MaxGapsPerDay."""
        return self.kind.removeprefix(self.owner)

    @cached_property
    def tags(self) -> tuple[str, ...]:
        fields = ("Activity_Tag", "First_Activity_Tag", "Second_Activity_Tag")
        return tuple(tag for field in fields for tag in self.texts(field) if tag)

    @cached_property
    def changes(self) -> int:
        """In a constraint on changes of room or building, the most changes or the fewest gaps allowed."""
        return self.integer(re.sub(r"\B(?=[A-Z])", "_", self.topic.removesuffix("InInterval")))

    @cached_property
    def percentage(self) -> float:
        return self.number("Weight_Percentage", most=100)

    @property
    def hard(self) -> bool:
        return self.percentage == 100

    def weight(self, share: float = 1) -> int | None:
        """The rule's weight, or None if it is hard. One violation counts as `share` of FET's conflicts."""
        if self.hard:
            return None
        return max(1, round(effective_percentage(self.percentage) * share)) if self.percentage else 0


class Contents:
    """The dictionaries `teachers`, `students`, `days` and `hours` are keyed by FET's names."""

    def __init__(self, text: str) -> None:
        self.root = root = parse_xml(text)
        self.version = _version(root)
        self.institution = tidy(root.text("Institution_Name").strip() or "FET")
        self.constraints = [
            constraint
            for listing in (*root.children("Time_Constraints_List"), *root.children("Space_Constraints_List"))
            for constraint in map(Constraint, listing.element)
            if constraint.text("Active") != "false"  # FET takes any other text as true
        ]
        self.days = self._grid_names("Days_List", "Day", len(DAYS))
        self.hours = self._grid_names("Hours_List", "Hour", MOST_PERIODS)
        moves = [
            constraint for constraint in self.constraints if CHANGES_OF_PLACE.fullmatch(constraint.topic)
        ]
        # Rules can count only changes of building. If the file limits changes of room instead, each room
        # becomes a building of its own.
        self.rooms_are_buildings = all("Room" in c.topic for c in moves) and any(c.changes for c in moves)
        travel_gaps = {constraint.changes for constraint in moves if constraint.topic.startswith("MinGaps")}
        self.week = Week(DAYS[: len(self.days)], periods_for(self._long_names_of_hours(), travel_gaps))
        self.teachers = ids_for(node.text("Name") for node in root.listed("Teachers_List", "Teacher"))
        self._filtered: set[Constraint] = set()
        self._student_sets: dict[tuple[str, ...], frozenset[str]] = {}
        self.rooms = Rooms(root, self.constraints, self.rooms_are_buildings)
        self._read_students()
        self._read_activities()

    def _grid_names(self, listing: str, item: str, most: int) -> dict[str, int]:
        names = [
            name
            for node in self.root.children(listing)
            for name in node.texts("Name") or [child.text("Name") for child in node.children(item)]
        ]
        if not 0 < len(set(names)) == len(names) <= most:
            raise FormatError(
                _("<%(list)s> has %(count)s entries; it needs from 1 to %(most)s, with different names")
                % {"list": listing, "count": len(names), "most": most}
            )
        return {name: position for position, name in enumerate(names)}

    def _long_names_of_hours(self) -> dict[str, str]:
        """By period id. Only FET 7 has long names."""
        found = {hour.text("Name"): hour.text("Long_Name") for hour in self.root.listed("Hours_List", "Hour")}
        return {period: tidy(found.get(name, "")) for name, period in ids_for(self.hours).items()}

    def _read_students(self) -> None:
        """A year is a semester of one course. A group or subgroup may be listed under several parents."""
        sets = [
            (min(number, 99), node, parts)
            for number, year in enumerate(self.root.listed("Students_List", "Year"), 1)
            for node, parts in _with_parts(year, "Group", "Subgroup")
        ]
        self.students = ids_for(node.text("Name") for _, node, _ in sets)
        self.classes: dict[str, ClassGroup] = {}
        self.sizes: dict[str, int] = {}
        levels: dict[str, str] = {}
        for semester, node, parts in sets:
            name, level = self.students[node.text("Name")], node.element.tag.lower()
            if levels.setdefault(name, level) != level:
                node.refuse(_("“%(name)s” is the name of two different students sets") % {"name": name})
            subgroups = tuple(dict.fromkeys(self.students[part.text("Name")] for part in parts))
            self.classes.setdefault(name, ClassGroup(name, self.institution, semester, subgroups=subgroups))
            self.sizes.setdefault(name, node.integer("Number_of_Students", 0, MOST_STUDENTS))
        self._smallest: dict[str, frozenset[str]] = {}

    def _read_activities(self) -> None:
        self.activities: dict[int, Activity] = {}
        for node in self.root.listed("Activities_List", "Activity"):
            if not node.flag("Active", True):
                continue
            number, group = node.integer("Id", most=10**10), node.integer("Activity_Group_Id", 0, 10**10)
            if number in self.activities:
                node.refuse(_("the id %(id)s is used twice") % {"id": number})
            if len(self.activities) == MOST_DISCIPLINES:
                node.refuse(
                    _("there are more activities than the limit of %(limit)s") % {"limit": MOST_DISCIPLINES}
                )
            if not (duration := node.integer("Duration", most=len(self.hours))):
                node.refuse(_("the activity has no duration"))
            students = tuple(node.all_of("Students", self.students))
            total = min(MOST_STUDENTS, sum(self.sizes[name] for name in students))
            self.activities[number] = Activity(
                number,
                number - group + 1 if group else 1,
                node.text("Subject"),
                tuple(filter(None, node.texts("Activity_Tag"))),
                tuple(node.all_of("Teacher", self.teachers)),
                students,
                duration,
                node.integer("Number_of_Students", total, MOST_STUDENTS),
                node,
            )

    def smallest_sets(self, name: str) -> frozenset[str]:
        """The students sets at the lowest level under this one, or itself if it has no parts."""
        if name not in self._smallest:
            parts = map(self.smallest_sets, self.classes[name].subgroups)
            self._smallest[name] = frozenset().union(*parts) or frozenset([name])
        return self._smallest[name]

    def student_sets(self, activity: Activity) -> frozenset[str]:
        """The smallest students sets that attend an activity."""
        if activity.students not in self._student_sets:
            self._student_sets[activity.students] = frozenset().union(
                *map(self.smallest_sets, activity.students)
            )
        return self._student_sets[activity.students]

    def share_a_person(self, activities: Sequence[Activity]) -> bool:
        """Whether one teacher or students set is in all of these activities."""
        teachers = frozenset.intersection(*(frozenset(activity.teachers) for activity in activities))
        return bool(teachers or frozenset.intersection(*map(self.student_sets, activities)))

    def can_overlap(self, one: Activity, other: Activity) -> bool:
        return not (self.share_a_person([one, other]) or self.kinds_that_separate(one, other))

    def kinds_that_separate(self, one: Activity, other: Activity) -> set[str]:
        """The kinds of the hard constraints that keep two activities from overlapping."""
        return {constraint.kind for constraint in self._separating[one] & self._separating[other]}

    @cached_property
    def _separating(self) -> dict[Activity, set[Constraint]]:
        found = defaultdict(set)
        for constraint in self.constraints:
            if constraint.kind in SEPARATING and constraint.hard and constraint.integer("MinDays", 1):
                for activity in self.named(constraint):
                    found[activity].add(constraint)
        return found

    def people_under(self, constraint: Constraint, activity: Activity) -> frozenset[str]:
        """The activity's teachers, or smallest students sets, to which a constraint applies."""
        people = (
            frozenset(activity.teachers) if "Teacher" in constraint.owner else self.student_sets(activity)
        )
        if constraint.owner == "Teacher":
            return people & {constraint.one_of("Teacher", self.teachers)}
        if constraint.owner == "StudentsSet":
            return people & self.smallest_sets(constraint.one_of("Students", self.students))
        return people

    def named(self, constraint: Constraint) -> list[Activity]:
        """The active activities that a constraint lists, in its order."""
        fields = ("Activity_Id", "First_Activity_Id", "Second_Activity_Id", "Third_Activity_Id")
        ids = dict.fromkeys(number for field in fields for number in constraint.integers(field))
        for field in ("First_Activities_Ids_Set", "Second_Activities_Ids_Set"):
            for inner in constraint.children(field):
                ids |= dict.fromkeys(inner.integers("Activity_Id"))
        return [self.activities[number] for number in ids if number in self.activities]

    def matching(self, constraint: Constraint) -> list[Activity]:
        """The activities that a constraint names, or that pass all of its filters."""
        if not CHOOSES_BY_FILTER.match(constraint.kind):
            return self.named(constraint)
        found = list(self.activities.values())
        self._filtered.add(constraint)
        if len(self._filtered) * len(found) > MOST_COMPARISONS:
            constraint.refuse(_("too many constraints choose their activities by a filter"))
        # An empty filter matches everything, except the filter that the kind is named after.
        if (subject := constraint.text("Subject")) or "Subject" in constraint.kind:
            found = [activity for activity in found if activity.subject == subject]
        if (tags := set(constraint.tags)) or "ActivityTag" in constraint.kind:
            found = [activity for activity in found if not tags.isdisjoint(activity.tags)]
        if constraint.text("Teacher"):
            teacher = constraint.one_of("Teacher", self.teachers)
            found = [activity for activity in found if teacher in activity.teachers]
        if constraint.text("Students"):
            student_sets = self.smallest_sets(constraint.one_of("Students", self.students))
            found = [
                activity
                for activity in found
                if any(not student_sets.isdisjoint(self.smallest_sets(name)) for name in activity.students)
            ]
        if constraint.text("Duration").strip() not in ("", "-1"):
            duration = constraint.integer("Duration")
            found = [activity for activity in found if activity.duration == duration]
        if part := constraint.integer("Component_Number", 0):
            found = [activity for activity in found if activity.part == part]
        return found

    def orders_of_tags(self, constraint: Constraint) -> set[tuple[str, ...]]:
        """The ordered pairs of tags of all constraints that differ from this one only in their tags."""
        return self._orders_of_tags[_without_tags(constraint)]

    @cached_property
    def _orders_of_tags(self) -> dict[Hashable, set[tuple[str, ...]]]:
        found = defaultdict(set)
        for constraint in self.constraints:
            if constraint.texts("First_Activity_Tag"):
                found[_without_tags(constraint)].add(constraint.tags)
        return found

    def slot(self, node: Node) -> int:
        return node.one_of("Day", self.days) * len(self.hours) + node.one_of("Hour", self.hours)

    def times(self, constraint: Constraint) -> int:
        """The mask of the times that a constraint lists."""
        return sum({1 << self.slot(Node(child)) for child in constraint.element if len(child)})

    def rows(self, first: int, end: int) -> int:
        """The mask of the hours from `first` up to but not including `end`, on every day."""
        return sum(1 << slot for slot in range(len(self.week.times)) if first <= slot % len(self.hours) < end)


def _without_tags(constraint: Constraint) -> Hashable:
    people = constraint.text("Teacher"), constraint.text("Students")
    return constraint.kind, people, constraint.integer("MinGaps"), constraint.percentage


def _with_parts(node: Node, *levels: str) -> Iterator[tuple[Node, list[Node]]]:
    parts = node.children(levels[0]) if levels else []
    yield node, parts
    for part in parts:
        yield from _with_parts(part, *levels[1:])


def _version(root: Node) -> int:
    text = root.element.get("version", "")
    found = re.match(r"\s*(\d{1,3})\.", text)
    if root.element.tag.lower() != "fet" or not found:
        raise FormatError(_("this is not a FET file: it does not start with <fet version=…>"))
    if int(found[1]) < 5:
        raise FormatError(_("the file is older than FET 5; open it in FET and save it again"))
    mode = root.text("Mode").strip() or (text if OTHER_PROGRAMS.search(text) else "Official")
    if mode.lower() != "official":
        raise FormatError(
            _("the file is in FET's mode “%(mode)s”, and only the official mode can be read")
            % {"mode": mode[:60]}
        )
    return int(found[1])
