"""Converting the constraints between activities into rules on their disciplines."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import product
from typing import Any

from scheduler.engine.compile.openings import Openings
from scheduler.engine.problem import Discipline
from scheduler.formats.fet import gettext as _
from scheduler.formats.fet.contents import Activity, Constraint, Contents
from scheduler.formats.fet.limits import limit_title
from scheduler.formats.fet.rule_list import RuleList, UnsupportedConstraint
from scheduler.formats.fet.time_sets import SETS_OF_TIMES, limits_on_sets


def min_gaps_title(free: int) -> str:
    return _("Periods apart, at least %(count)s") % {"count": free}


def stricter_title() -> str:
    return _("Stricter than in FET")


class Relation:
    """One constraint between activities. `RELATIONS` names the method that adds the rules for each kind."""

    def __init__(
        self,
        contents: Contents,
        discipline_of: Mapping[Activity, Discipline],
        openings: Openings,
        rules: RuleList,
        constraint: Constraint,
    ) -> None:
        self.contents, self.openings, self.rules, self.constraint = contents, openings, rules, constraint
        self.discipline_of = discipline_of
        self.activities = contents.matching(constraint)
        self.disciplines = list({discipline_of[a].id: discipline_of[a] for a in self.activities}.values())
        self.weight = constraint.weight()
        self.is_stricter = False

    def stricter(self, title: str) -> str:
        """The title of a rule that forbids more than the constraint does. Call it before adding any rule."""
        if not self.constraint.hard:
            raise UnsupportedConstraint
        self.is_stricter = True
        return f"{stricter_title()} · {title}"

    def add(self, title: str, weight: int | None, **fields: Any) -> None:
        if len(self.activities) > 1:
            self.rules.for_set(self.names(self.activities), title, weight, **fields)

    def _limit(
        self, measure: str, per: str, bound: str, value: int, weight: int | None, **fields: Any
    ) -> None:
        title, names = limit_title(measure, per, bound, value), self.names(self.activities)
        self.rules.for_set(
            names, title, weight, rule="limit", measure=measure, per=per, **{bound: value}, **fields
        )

    def names(self, activities: Iterable[Activity]) -> list[str]:
        return list(dict.fromkeys(self.discipline_of[activity].id for activity in activities))

    def min_days(self) -> None:
        """Whatever the weight, FET allows at most two a day, and enforces "consecutive if same day"."""
        days, count = self.constraint.integer("MinDays"), len(self.activities)
        adjacent = self.constraint.flag("Consecutive_If_Same_Day") or self.constraint.flag(
            "Adjacent_If_Broken"
        )
        if count < 2 or not days:
            return
        alone = self.disciplines[0] if len(self.disciplines) == 1 else None
        back_to_back = _("Back to back if on one day")
        if alone and alone.pattern is None:
            self.add(_("On different days"), self.weight, rule="limit", measure="lessons", per="day", max=1)
            if count > 2:
                self._limit("lessons", "day", "max", 2, None)
            if adjacent:
                self.add(back_to_back, None, rule="limit", measure="meetings", per="day", max=1)
            return
        if days > 1 or not alone:
            title = (
                _("On different days") if days == 1 else _("Days apart, at least %(count)s") % {"count": days}
            )
            self.add(title, self.weight, rule="days_apart", min=days)
        if self.constraint.hard or alone:
            return
        if adjacent:
            self.add(back_to_back, None, rule="periods_apart", min=0, max=0)
        elif count > 2:
            self._limit("meetings", "day", "max", 2, None)

    def max_days(self) -> None:
        days = self.constraint.integer("MaxDays")
        self.add(
            _("Days apart, at most %(count)s") % {"count": days}, self.weight, rule="days_apart", max=days
        )

    def min_gaps(self) -> None:
        free = self.constraint.integer("MinGaps")
        self.add(min_gaps_title(free), self.weight, rule="periods_apart", min=free)

    def max_gaps(self) -> None:
        free = self.constraint.integer("MaxGaps")
        title = _("Periods apart, at most %(count)s") % {"count": free}
        self.add(title, self.weight, rule="periods_apart", max=free)

    def same_time(self) -> None:
        # An activity at another time is two violations of the rule, and one FET conflict for each pair.
        self.add(
            _("At the same time"), self.constraint.weight((len(self.activities) - 1) / 2), rule="together"
        )

    def same_day(self) -> None:
        weight = self.constraint.weight(len(self.activities) - 1)
        if weight is None:
            self.add(_("On the same day"), None, rule="days_apart", max=0)
        else:
            self.add(_("On the same day"), weight, rule="limit", measure="days", per="week", max=1)

    def same_hour(self) -> None:
        weight = self.constraint.weight(len(self.activities) - 1)
        self.add(_("At the same time of day"), weight, rule="limit", measure="starts", per="week", max=1)

    def max_hourly_span(self) -> None:
        """Of any two periods of the day that are too far apart, the activities use only one all week."""
        contents, constraint = self.contents, self.constraint
        span = constraint.integer(
            "Max_Hourly_Span" if constraint.texts("Max_Hourly_Span") else "MaxHourlySpan"
        )
        title = _("Within %(count)s periods of the day") % {"count": span}
        rows = [contents.rows(row, row + 1) for row in range(len(contents.hours))]
        pairs = (early | late for row, early in enumerate(rows) for late in rows[row + max(1, span) :])
        for mask in self.rules.within_rule_limit(pairs):
            within = frozenset(contents.week.times_in(mask))
            self.add(title, self.weight, rule="limit", measure="starts", per="week", max=1, within=within)

    def not_overlapping(self) -> None:
        self.keep_apart(self.activities)

    def keep_apart(self, activities: Sequence[Activity]) -> None:
        if len(activities) > 1 and not self.contents.share_a_person(activities):
            names, title = self.names(activities), _("Never at the same time")
            self.rules.for_set(
                names, title, self.weight, rule="limit", measure="lessons", per="period", max=1
            )

    def ordered(self) -> None:
        self.add(_("In this order"), self.weight, rule="order")

    def sets_ordered(self) -> None:
        lists = self.constraint.children("First_Activities_Ids_Set")
        ids = {number for node in lists for number in node.integers("Activity_Id")}
        first = self.names(activity for activity in self.activities if activity.id in ids)
        second = self.names(activity for activity in self.activities if activity.id not in ids)
        for pair in self.rules.within_rule_limit(product(first, second)):
            self.rules.for_set(pair, _("In this order"), self.weight, rule="order")

    def consecutive(self) -> None:
        self.ordered()
        self._side_by_side()

    def grouped(self) -> None:
        if len(self.activities) == (3 if self.constraint.kind.startswith("Three") else 2):
            self._side_by_side()

    def _side_by_side(self) -> None:
        """On one day, with nothing but breaks between them."""
        self.same_day()
        if self.openings.problem.reserved or len(self.activities) > 2:
            self.add(_("Back to back"), self.weight, rule="limit", measure="gaps", per="day", max=0)
            self.not_overlapping()
        else:
            self.add(_("Back to back"), self.weight, rule="periods_apart", min=0, max=0)

    def ends_day(self) -> None:
        names = (d.id for d in self.disciplines if d.classes)
        self.rules.for_each("disciplines", names, _("Last of the day"), self.weight, rule="ends_day")

    def _selected(self, measure: str, per: str, bound: str, value: int) -> None:
        times = frozenset(self.contents.week.times_in(self.contents.times(self.constraint)))
        if times and (value < len(times) or bound == "min" or per == "period"):
            self._limit(measure, per, bound, value, self.weight, within=times)

    def max_occupied(self) -> None:
        self._selected("periods", "week", "max", self.constraint.integer("Max_Number_of_Occupied_Time_Slots"))

    def min_occupied(self) -> None:
        self._selected("periods", "week", "min", self.constraint.integer("Min_Number_of_Occupied_Time_Slots"))

    def max_simultaneous(self) -> None:
        self._selected(
            "lessons", "period", "max", self.constraint.integer("Max_Number_of_Simultaneous_Activities")
        )

    def min_simultaneous(self) -> None:
        self._selected(
            "lessons", "period", "min", self.constraint.integer("Min_Number_of_Simultaneous_Activities")
        )
        if not self.constraint.flag("Allow_Empty_Slots"):
            self._selected("periods", "week", "min", self.contents.times(self.constraint).bit_count())

    def max_in_selected_times(self) -> None:
        """An activity that leaves the selected times and returns to them would count twice."""
        week, selected = self.contents.week, self.contents.times(self.constraint)
        for duration in {activity.duration for activity in self.activities}:
            windows = week.windows(self.openings.problem.unreserved, duration)
            if any(week.firsts(window & selected).bit_count() > 1 for window in windows):
                raise UnsupportedConstraint
        most = self.constraint.integer("Max_Total_Number_of_Activities")
        if selected and most < len(self.activities):
            self._limit(
                "meetings", "week", "max", most, self.weight, within=frozenset(week.times_in(selected))
            )

    def sets_of_times(self) -> None:
        for fields in self.rules.within_rule_limit(limits_on_sets(self.contents, self.constraint)):
            self.rules.for_set(
                self.names(self.activities), _("Times that exclude each other"), self.weight, **fields
            )

    def max_rooms(self) -> None:
        most = self.constraint.integer("Max_Number_of_Different_Rooms")
        if len({room for d in self.disciplines for room in d.rooms or ()}) > most:
            self._limit("rooms", "week", "max", most, self.weight)


RELATIONS: Mapping[str, Callable[[Relation], None]] = {
    "MinDaysBetweenActivities": Relation.min_days,
    "MaxDaysBetweenActivities": Relation.max_days,
    "MinGapsBetweenActivities": Relation.min_gaps,
    "MaxGapsBetweenActivities": Relation.max_gaps,
    "ActivitiesSameStartingTime": Relation.same_time,
    "ActivitiesSameStartingDay": Relation.same_day,
    "ActivitiesSameStartingHour": Relation.same_hour,
    "ActivitiesNotOverlapping": Relation.not_overlapping,
    "TwoActivitiesOrdered": Relation.ordered,
    "TwoSetsOfActivitiesOrdered": Relation.sets_ordered,
    "TwoActivitiesConsecutive": Relation.consecutive,
    "TwoActivitiesGrouped": Relation.grouped,
    "ThreeActivitiesGrouped": Relation.grouped,
    "ActivityEndsStudentsDay": Relation.ends_day,
    "ActivitiesEndStudentsDay": Relation.ends_day,
    "ActivitiesOccupyMaxTimeSlotsFromSelection": Relation.max_occupied,
    "ActivitiesOccupyMinTimeSlotsFromSelection": Relation.min_occupied,
    "ActivitiesMaxSimultaneousInSelectedTimeSlots": Relation.max_simultaneous,
    "ActivitiesMinSimultaneousInSelectedTimeSlots": Relation.min_simultaneous,
    "ActivitiesOccupyMaxDifferentRooms": Relation.max_rooms,
    "ActivitiesMaxHourlySpan": Relation.max_hourly_span,
    "MaxTotalActivitiesFromSetInSelectedTimeSlots": Relation.max_in_selected_times,
    **{f"Activities{topic}": Relation.sets_of_times for topic in SETS_OF_TIMES},
}
