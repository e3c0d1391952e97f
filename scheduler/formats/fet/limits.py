"""Converting the constraints on a teacher or a students set into rules."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import combinations, pairwise
from typing import Any

from scheduler.engine.problem import Discipline
from scheduler.formats.fet import gettext as _
from scheduler.formats.fet.clock import minutes_for
from scheduler.formats.fet.contents import CHANGES_OF_PLACE, Activity, Constraint, Contents
from scheduler.formats.fet.names import tidy
from scheduler.formats.fet.rule_list import RuleList, UnsupportedConstraint
from scheduler.formats.fet.time_sets import SETS_OF_TIMES, limits_on_sets

# At this chance FET needs minutes even for the smallest file. It is 99% for four people, or 95% for seven.
NEGLIGIBLE_CHANCE = 1.1e-8
# By a constraint's topic: the rule's measure, what it counts per, its bound, and FET's field for the value.
PLAIN_LIMITS = {
    "MaxDaysPerWeek": ("days", "week", "max", "Max_Days_Per_Week"),
    "MinDaysPerWeek": ("days", "week", "min", "Minimum_Days_Per_Week"),
    "IntervalMaxDaysPerWeek": ("days", "week", "max", "Max_Days_Per_Week"),
    "MaxGapsPerWeek": ("gaps", "week", "max", "Max_Gaps"),
    "MaxGapsPerDay": ("gaps", "day", "max", "Max_Gaps"),
    "MaxHoursDaily": ("lessons", "day", "max", "Maximum_Hours_Daily"),
    "MaxHoursDailyInInterval": ("lessons", "day", "max", "Maximum_Hours_Daily"),
    "MinHoursDaily": ("lessons", "day", "min", "Minimum_Hours_Daily"),
    "MaxHoursContinuously": ("in_a_row", "day", "max", "Maximum_Hours_Continuously"),
    "MaxSpanPerDay": ("span", "day", "max", "Max_Span"),
    "EarlyMaxBeginningsAtSecondHour": ("late_start", "week", "max", "Max_Beginnings_At_Second_Hour"),
    "MaxBuildingChangesPerDay": ("building_changes", "day", "max", "Max_Building_Changes_Per_Day"),
    "MaxBuildingChangesPerWeek": ("building_changes", "week", "max", "Max_Building_Changes_Per_Week"),
}


def limit_title(measure: str, per: str, bound: str, value: int) -> str:
    counted = {
        ("days", "week"): _("Days a week"),
        ("gaps", "week"): _("Gaps a week"),
        ("gaps", "day"): _("Gaps a day"),
        ("lessons", "day"): _("Lessons a day"),
        ("lessons", "period"): _("Lessons at one time"),
        ("meetings", "day"): _("Meetings a day"),
        ("meetings", "week"): _("Meetings a week"),
        ("periods", "week"): _("Periods in use"),
        ("rooms", "week"): _("Different rooms"),
        ("rooms", "day"): _("Rooms a day"),
        ("in_a_row", "day"): _("Lessons in a row"),
        ("span", "day"): _("Periods from first lesson to last"),
        ("late_start", "week"): _("Late starts a week"),
        ("late_start", "day"): _("Free periods before the first lesson"),
        ("building_changes", "day"): _("Changes of building a day"),
        ("building_changes", "week"): _("Changes of building a week"),
        ("room_changes", "day"): _("Changes of room a day"),
        ("room_changes", "week"): _("Changes of room a week"),
    }[measure, per]
    bounded = _("%(what)s, at most %(count)s") if bound == "max" else _("%(what)s, at least %(count)s")
    return bounded % {"what": counted, "count": value}


class Limit:
    """One constraint on a teacher or a students set. `add` adds its rules."""

    def __init__(
        self,
        contents: Contents,
        discipline_of: Mapping[Activity, Discipline],
        rules: RuleList,
        constraint: Constraint,
    ) -> None:
        if not constraint.owner:
            raise UnsupportedConstraint
        self.contents, self.discipline_of = contents, discipline_of
        self.rules, self.constraint = rules, constraint
        self.owner, self.kind = constraint.owner, constraint.topic.removeprefix("ActivityTag")
        self.tagged = self.kind != constraint.topic

    def add(self) -> None:
        if CHANGES_OF_PLACE.fullmatch(self.kind):
            self._changes_of_place()
        elif self.kind == "MinRestingHours":
            self._rest()
        elif self.kind == "NoTwoConsecutiveDays":
            for today, tomorrow in pairwise(self.contents.week.day_masks):
                self._on_two_days(_("No two days in a row"), today | tomorrow, "days", 1)
        elif self.kind in SETS_OF_TIMES:
            for fields in self.rules.within_rule_limit(limits_on_sets(self.contents, self.constraint)):
                self._rule(_("Times that exclude each other"), **fields)
        elif self.owner.startswith("Teacher") and self.constraint.flag("Allow_One_Day_Exception_of_Plus_One"):
            self._span_with_exception()
        elif self.kind in PLAIN_LIMITS:
            self._plain()
        else:
            raise UnsupportedConstraint

    def _plain(self) -> None:
        constraint, days = self.constraint, len(self.contents.days)
        measure, per, bound, field = PLAIN_LIMITS[self.kind]
        value = constraint.integer(field)
        if measure == "late_start" and value:
            self._limit(measure, "day", "max", 1)
        if self.kind == "MinHoursDaily":
            spares_empty_days = constraint.flag("Allow_Empty_Days", self.owner.startswith("Teacher"))
            if constraint.texts("Minimum_Days_With_Tag"):
                self._limit("days", "week", "min", constraint.integer("Minimum_Days_With_Tag"))
            elif not spares_empty_days and (self.tagged or self.owner.startswith("Students")):
                self._limit("days", "week", "min", days)
        self._limit(measure, per, bound, value, self._interval())

    def _interval(self) -> int | None:
        if "Interval" not in self.kind:
            return None
        constraint, hours = self.constraint, self.contents.hours
        ends = constraint.text("Interval_End_Hour")
        end = constraint.one_of("Interval_End_Hour", hours) if ends else len(hours)
        return self.contents.rows(constraint.one_of("Interval_Start_Hour", hours), end)

    def _limit(self, measure: str, per: str, bound: str, value: int, within: int | None = None) -> None:
        week = self.contents.week
        days, rows = len(week.days), len(week.periods)
        most = days if measure in ("days", "late_start") else rows * (days if per == "week" else 1)
        if measure == "late_start" and (per == "day" or not value):
            most = rows
        is_always_met = value >= most if bound == "max" else value <= 1
        if is_always_met or within == 0:
            return
        title = limit_title(
            "room_changes" if "Room" in self.kind and measure != "rooms" else measure, per, bound, value
        )
        fields: dict[str, Any] = {"rule": "limit", "measure": measure, "per": per, bound: value}
        if within is not None:
            times = week.times_in(within)
            title += f" ({times[0].period[:20]} – {times[-1].period[:20]})"
            fields["within"] = frozenset(times)
        if bound == "max" and measure in ("lessons", "in_a_row"):
            self._add_hard_limit_on_joint_lessons(title, fields)
        self._rule(title, **fields)

    def _add_hard_limit_on_joint_lessons(self, title: str, fields: dict[str, Any]) -> None:
        """FET decides at random, for each person, whether to ignore a weighted limit.

        If a lesson violates the limit for many people at once, FET almost never ignores it for all of them,
        and rejects the timetable even if it is locked. For those lessons the limit is in effect hard.
        """
        contents, constraint = self.contents, self.constraint
        if constraint.hard or self.owner == "Teacher":
            return
        people_of = {
            activity: people
            for activity in (contents.matching(constraint) if self.tagged else contents.activities.values())
            if (people := contents.people_under(constraint, activity))
            and (1 - constraint.percentage / 100) ** len(people) < NEGLIGIBLE_CHANCE
        }
        key = "professors" if self.owner == "Teachers" else "classes"
        attended = defaultdict(list)
        for activity, people in people_of.items():
            for person in people:
                attended[person].append(activity)
        for people in self.rules.within_rule_limit(dict.fromkeys(people_of.values())):
            shared = [activity for activity in attended[min(people)] if people <= people_of[activity]]
            if sum(activity.duration for activity in shared) > fields["max"]:
                names = tuple(dict.fromkeys(self.discipline_of[activity].id for activity in shared))
                joint = _("%(limit)s, in joint lessons") % {"limit": title}
                self.rules.for_each(key, [min(people)], joint, None, disciplines=names, **fields)

    def _changes_of_place(self) -> None:
        """Changes of room can be counted only if each room is a building of its own."""
        value, of_room = self.constraint.changes, "Room" in self.kind
        if of_room and value and not self.contents.rooms_are_buildings:
            raise UnsupportedConstraint
        if self.kind.startswith("MinGaps"):
            if value:
                title = _("Time to change room") if of_room else _("Time to change building")
                self._rule(title, rule="travel", minutes=minutes_for(self.contents.week.periods, value))
        elif of_room and not value:
            self._limit("rooms", "day", "max", 1, self._interval())
        else:
            per = "week" if self.kind.endswith("Week") else "day"
            self._limit("building_changes", per, "max", value, self._interval())

    def _span_with_exception(self) -> None:
        """One day may be a period longer. So no day exceeds span + 1, and no two together 2 * span + 1."""
        span = self.constraint.integer("Max_Span")
        self._limit("span", "day", "max", span + 1)
        if span < len(self.contents.hours):
            for one, other in combinations(self.contents.week.day_masks, 2):
                self._on_two_days(_("Only one longer day"), one | other, "span", 2 * span + 1)

    def _on_two_days(self, title: str, mask: int, measure: str, most: int) -> None:
        times = frozenset(self.contents.week.times_in(mask))
        self._rule(title, rule="limit", measure=measure, per="week", max=most, within=times)

    def _rest(self) -> None:
        """Forbid each combination of a day's last periods and the next day's first that rests too little."""
        contents = self.contents
        rest = self.constraint.integer("Minimum_Resting_Hours")
        rows, days = len(contents.hours), contents.week.day_masks
        if len(days) == 1:
            raise UnsupportedConstraint
        for evening, morning in pairwise(days + days[:1] if self.constraint.flag("Circular") else days):
            for last in range(1, min(rest, rows) + 1):
                late, early = contents.rows(rows - last, rows), contents.rows(0, rest - last + 1)
                within = evening & late | morning & early
                self._on_two_days(_("Rest between days"), within, "days", 1)

    def _rule(self, title: str, **fields: Any) -> None:
        contents, constraint = self.contents, self.constraint
        if self.tagged:
            tag = constraint.text("Activity_Tag")
            tagged = (d.id for activity, d in self.discipline_of.items() if tag in activity.tags)
            if not (disciplines := tuple(dict.fromkeys(tagged))):
                return
            title, fields = f"{tidy(tag)[:40]} · {title}", {**fields, "disciplines": disciplines}
        members = None
        if self.owner == "Teacher":
            members = [constraint.one_of("Teacher", contents.teachers)]
        elif self.owner == "StudentsSet":
            members = [constraint.one_of("Students", contents.students)]
        key = "professors" if self.owner.startswith("Teacher") else "classes"
        self.rules.for_each(key, members, title, constraint.weight(), **fields)
