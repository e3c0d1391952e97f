"""Converting the contents of a FET file into a problem."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace

from scheduler.engine.compile.openings import Openings
from scheduler.engine.problem import DEFAULT_WEIGHTS, Discipline, Lesson, Problem, Professor
from scheduler.engine.result import Result
from scheduler.engine.week import TimeSet, bits
from scheduler.formats.errors import FormatError
from scheduler.formats.fet import gettext as _
from scheduler.formats.fet.contents import Activity, Constraint, Contents
from scheduler.formats.fet.limits import Limit
from scheduler.formats.fet.merging import ActivityGroup, merge_activities
from scheduler.formats.fet.placing import Placing, Preference
from scheduler.formats.fet.relations import RELATIONS, Relation, stricter_title
from scheduler.formats.fet.rule_list import RuleList, UnsupportedConstraint
from scheduler.formats.fet.stricter import STRICTER_RELATIONS
from scheduler.formats.fet.tags import TAG_RELATIONS
from scheduler.formats.rules_json import MOST_RULES

ALWAYS_KEPT = ("BasicCompulsoryTime", "BasicCompulsorySpace")
CLOSING_ROOMS = ("RoomNotAvailableTimes", "TeacherRoomNotAvailableTimes")
BETWEEN_ACTIVITIES = {**RELATIONS, **TAG_RELATIONS, **STRICTER_RELATIONS}
VIRTUAL_ROOMS = "VirtualRooms"
# For these kinds a virtual room is one room, whereas rules tell its sets of real rooms apart.
COMPARES_ROOMS = re.compile("MaxRoomChanges|DifferentRooms|SameRoom")


@dataclass(frozen=True)
class Reading:
    """The problem, and how it differs from the file. Each difference is a count of constraints by kind."""

    problem: Problem
    contents: Contents
    activities: Mapping[str, tuple[Activity, ...]]  # of each discipline
    missing: Mapping[str, int]  # hard, and not in the problem
    left_out: Mapping[str, int]  # weighted, and not in the problem
    stricter: Mapping[str, int]  # hard, and the problem forbids more than they do

    def require_every_hard_constraint(self) -> "Reading":
        if self.missing:
            raise FormatError(
                _("it has compulsory constraints that cannot be stated here: %(kinds)s")
                % {"kinds": counted(self.missing)}
            )
        return self

    def result_for_file(self, result: Result) -> Result:
        """A proof that rests on a stricter rule says nothing about the file, so it is not claimed."""
        if self.stricter and result.status == "optimal" and result.cost:
            return replace(result, status="valid")
        if result.conflict and (
            VIRTUAL_ROOMS in self.stricter
            or any(rule.startswith(stricter_title()) for rule in result.conflict.rules)
        ):
            return replace(result, status="unknown", conflict=None)
        return result


def counted(kinds: Mapping[str, int]) -> str:
    return ", ".join(f"{kind} ({count})" for kind, count in kinds.items())


def read_contents(contents: Contents, ignored: Collection[Constraint] = ()) -> Reading:
    return _Reader(contents).read([c for c in contents.constraints if c not in ignored])


class _Reader:
    def __init__(self, contents: Contents) -> None:
        self.contents, self.week = contents, contents.week
        self.placing, self.rules = Placing(contents), RuleList()
        # Masks of unavailable times, by FET's field and an id. Breaks apply to all, and are under ("", "").
        self.closed: defaultdict[tuple[str, str], int] = defaultdict(int)
        self.missing: Counter[str] = Counter()
        self.left_out: Counter[str] = Counter()
        self.stricter: Counter[str] = Counter()

    def read(self, constraints: list[Constraint]) -> Reading:
        contents = self.contents
        others = [
            c
            for c in constraints
            if not (self._is_skipped(c) or self._add_unavailable(c) or self.placing.add(c))
        ]
        merged = merge_activities(
            contents, self.placing, [c for c in others if c.topic in BETWEEN_ACTIVITIES]
        )
        problem = self._problem_without_rules(merged)
        discipline_of = {a: problem.disciplines[group.id] for group in merged for a in group.activities}
        openings = Openings(problem)
        for constraint in others:
            try:
                if add := BETWEEN_ACTIVITIES.get(constraint.topic):
                    add(relation := Relation(contents, discipline_of, openings, self.rules, constraint))
                    self.stricter[constraint.kind] += relation.is_stricter
                elif constraint.kind in CLOSING_ROOMS:
                    self._close_room(constraint, problem)
                else:
                    Limit(contents, discipline_of, self.rules, constraint).add()
            except UnsupportedConstraint:
                self._leave_out(constraint, constraint.kind)
        self.stricter[VIRTUAL_ROOMS] = self._count_stricter_virtual_rooms(problem)
        problem = replace(problem, rules=self.rules.rules())
        if len(problem.rules) > MOST_RULES:
            raise FormatError(_("it would make more than %(rules)s rules") % {"rules": MOST_RULES})
        activities = {group.id: group.activities for group in merged}
        return Reading(
            problem, contents, activities, dict(self.missing), dict(self.left_out), dict(+self.stricter)
        )

    def _problem_without_rules(self, merged: list[ActivityGroup]) -> Problem:
        contents = self.contents
        disciplines = {group.id: self._discipline(group) for group in merged}
        for discipline in disciplines.values():
            self._keep_one_room(discipline)
        return Problem(
            self.week,
            {
                name: Professor(name, available=self._available("Teacher", name))
                for name in contents.teachers.values()
            },
            {
                name: replace(group, available=self._available("Students", name))
                for name, group in contents.classes.items()
            },
            disciplines,
            {
                name: replace(room, available=self._available("Room", contents.rooms.in_file[name]))
                for name, room in contents.rooms.all.items()
            },
            pinned=tuple(pin for group in merged for pin in self._pins(group)),
            weights=dict.fromkeys(DEFAULT_WEIGHTS, 0) | {"moved": DEFAULT_WEIGHTS["moved"]},
            rest_hours=0,
            reserved=self._times(self.closed["", ""]),
        )

    def _count_stricter_virtual_rooms(self, problem: Problem) -> int:
        rooms = self.contents.rooms
        used = {rooms.in_file[room] for d in problem.disciplines.values() for room in d.rooms or ()}
        are_compared = any(COMPARES_ROOMS.search(c.kind) for c in self.contents.constraints)
        return sum(room in rooms.sampled or (are_compared and len(rooms.choices[room]) > 1) for room in used)

    def _leave_out(self, constraint: Constraint, kind: str) -> None:
        if constraint.percentage:
            (self.missing if constraint.hard else self.left_out)[kind[:80]] += 1

    def _is_skipped(self, constraint: Constraint) -> bool:
        """Every problem keeps the basic constraints. A virtual room with no set of rooms cannot be used."""
        rooms = self.contents.rooms
        if not all(rooms.choices[room] for room in rooms.named_by(constraint)):
            self._leave_out(constraint, VIRTUAL_ROOMS)
            return True
        return constraint.kind in ALWAYS_KEPT

    def _add_unavailable(self, constraint: Constraint) -> bool:
        """Record the times and return True, if this is a hard constraint on unavailable times or breaks."""
        contents = self.contents
        owners = {
            "BreakTimes": ("", {"": ""}),
            "TeacherNotAvailableTimes": ("Teacher", contents.teachers),
            "StudentsSetNotAvailableTimes": ("Students", contents.students),
            "RoomNotAvailableTimes": ("Room", contents.rooms.ids),
        }
        if constraint.kind not in owners or not constraint.hard:
            return False
        field, known = owners[constraint.kind]
        self.closed[field, constraint.one_of(field, known)] |= contents.times(constraint)
        return True

    def _close_room(self, constraint: Constraint, problem: Problem) -> None:
        """A room's unavailable times need a rule if they are weighted or apply to only one teacher."""
        contents, disciplines = self.contents, list(problem.disciplines.values())
        closed = contents.rooms.choices[constraint.one_of("Room", contents.rooms.ids)]
        affected = problem.room_sets.containing(closed)
        if constraint.kind.startswith("Teacher"):
            teacher = constraint.one_of("Teacher", contents.teachers)
            disciplines = [discipline for discipline in disciplines if teacher in discipline.professors]
        self.rules.for_each(
            "disciplines",
            (discipline.id for discipline in disciplines if affected.intersection(discipline.rooms or ())),
            _("Room kept free"),
            constraint.weight(),
            rule="closed_rooms",
            rooms=closed,
            times=self._times(contents.times(constraint)),
        )

    def _available(self, field: str, name: str) -> TimeSet | None:
        return self._times_unless_all(~self.closed[field, name])

    def _times_unless_all(self, mask: int) -> TimeSet | None:
        whole = self.week.mask(None)
        return None if mask & whole == whole else self._times(mask)

    def _times(self, mask: int) -> TimeSet:
        return frozenset(self.week.times_in(mask & self.week.mask(None)))

    def _discipline(self, group: ActivityGroup) -> Discipline:
        first, durations = group.activities[0], [activity.duration for activity in group.activities]
        place = self.placing.place(first)
        available = place.times & self._restrict_starts(group.id, set(durations), place.starts, place.times)
        for wish in place.preferences:
            self._add_preference(group.id, max(durations), wish)
        return Discipline(
            group.id,
            first.students,
            first.teachers,
            sum(durations),
            name="" if group.name == group.id else group.name,
            pattern=None if group.has_no_pattern else tuple(sorted(durations, reverse=True)),
            students=first.size,
            rooms=place.rooms,
            room_optional=place.room_optional,
            available=self._times_unless_all(available),
        )

    def _keep_one_room(self, discipline: Discipline) -> None:
        if max(discipline.pattern or [1]) > 1 and len(discipline.rooms or ()) > 1:
            title = _("One room for a meeting")
            self.rules.for_set([discipline.id], title, None, rule="limit", measure="rooms", per="day", max=1)

    def _restrict_starts(self, name: str, durations: set[int], starts: int, times: int) -> int:
        """Return the times that the allowed starts cover, and add a rule if those permit other starts too."""
        if starts == -1:
            return -1
        whole, covered = self.week.mask(None), 0
        for duration in durations:
            for window in self.week.windows(whole, duration):
                covered |= window if window & -window & starts else 0
        usable = covered & times & ~self.closed["", ""]
        if any(w & -w & ~starts for duration in durations for w in self.week.windows(usable, duration)):
            self.rules.for_set([name], _("Allowed starts"), None, rule="starts", times=self._times(starts))
        return covered

    def _add_preference(self, name: str, duration: int, wish: Preference) -> None:
        if isinstance(wish.wanted, tuple):
            # FET counts activities, whereas the rule counts lessons. FET uses a free room even at weight 0%.
            weight = max(1, round(wish.percentage / duration))
            self.rules.for_set([name], _("Preferred rooms"), weight, rule="rooms", rooms=wish.wanted)
        elif wish.percentage and self._times_unless_all(wish.wanted) is not None:
            rule = wish.rule if duration > 1 else "times"
            title = _("Preferred times") if rule == "times" else _("Preferred starts")
            weight = max(1, round(wish.percentage))
            self.rules.for_set([name], title, weight, rule=rule, times=self._times(wish.wanted))

    def _pins(self, group: ActivityGroup) -> Iterator[Lesson]:
        slots = 0
        for activity in group.activities:
            if (start := self.placing.lock(activity)) is not None:
                slots |= (1 << activity.duration) - 1 << start
        return (Lesson(group.id, *self.week.times[slot]) for slot in bits(slots))
