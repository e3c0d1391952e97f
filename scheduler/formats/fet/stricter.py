"""Converting the constraints that rules cannot always state exactly.

A hard one then becomes stricter rules, so that FET still accepts every timetable. A weighted one is left out.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import reduce
from itertools import combinations, product
from operator import or_

from scheduler.engine.problem import Discipline
from scheduler.formats.fet import gettext as _
from scheduler.formats.fet.contents import MIN_DAYS, SAME_ROOM, Activity
from scheduler.formats.fet.relations import Relation
from scheduler.formats.fet.rule_list import UnsupportedConstraint


def ordered_if_same_day(relation: Relation) -> None:
    """The two come in this order within the whole week, unless they can never share a day."""
    activities = relation.activities
    if len(activities) == 2 and MIN_DAYS not in relation.contents.kinds_that_separate(*activities):
        relation.add(relation.stricter(_("In this order")), relation.weight, rule="order")


def begins_or_ends_day(relation: Relation) -> None:
    """The activity may start only where its people could have no other lesson before it, or after it."""
    week, openings = relation.contents.week, relation.openings
    disciplines = relation.rules.within_rule_limit(relation.disciplines)
    allowed = {d.id: _starts_at_edge_of_day(relation, d) for d in disciplines}
    if not all(starts & openings.usable(name) for name, starts in allowed.items()):
        raise UnsupportedConstraint
    kind = relation.constraint.kind
    title = _("Last of the day") if "Begin" not in kind else _("First of the day")
    title = _("First or last of the day") if "OrEnd" in kind else title
    for name, starts in allowed.items():
        times = frozenset(week.times_in(starts))
        relation.rules.for_set([name], relation.stricter(title), None, rule="starts", times=times)


def _starts_at_edge_of_day(relation: Relation, discipline: Discipline) -> int:
    kind, problem = relation.constraint.kind, relation.openings.problem
    week, attendance = problem.week, problem.attendance
    role = "professor" if "Teachers" in kind else "class"
    people = (person for person in attendance.people[discipline.id] if person[0] == role)
    others = {name for person in people for name in attendance.disciplines[person]} - {discipline.id}
    may_be_busy = reduce(or_, map(relation.openings.usable, others), 0)
    starts = 0
    for window in week.windows(problem.unreserved, discipline.periods):
        start, that_day = window & -window, may_be_busy & week.day_mask(window)
        before, after = that_day & (start - 1), that_day & ~(window | (start - 1))
        if ("Begin" in kind and not before) or ("End" in kind and not after):
            starts |= start
    return starts


def same_room_if_consecutive(relation: Relation) -> None:
    """Activities that cannot overlap use one room in any two consecutive periods.

    Two that can overlap are never back to back. That is exact if they can never have the same room.
    """
    contents = relation.contents
    rooms = {a: set(d.rooms) for a in relation.activities if (d := relation.discipline_of[a]).rooms}
    if len(set().union(*rooms.values())) < 2:
        return
    if len(rooms) > len(contents.week.times):
        raise UnsupportedConstraint
    overlapping = [pair for pair in combinations(rooms, 2) if contents.can_overlap(*pair)]
    groups = product(_without_overlaps(list(rooms), set(overlapping)), range(len(contents.hours) - 1))
    groups_and_rows = relation.rules.within_rule_limit(groups)
    titles = {}
    for one, other in relation.rules.within_rule_limit(overlapping):
        is_optional = relation.discipline_of[one].room_optional or relation.discipline_of[other].room_optional
        if len(rooms[one] | rooms[other]) > 1:
            is_exact = rooms[one].isdisjoint(rooms[other]) and not is_optional
            title = _("Never back to back")
            titles[one, other] = title if is_exact else relation.stricter(title)
    for (one, other), title in titles.items():
        names, most = relation.names([one, other]), one.duration + other.duration - 1
        relation.rules.for_set(
            names, title, relation.weight, rule="limit", measure="in_a_row", per="day", max=most
        )
    for group, row in groups_and_rows:
        relation.rules.for_set(
            relation.names(group),
            _("One room if back to back"),
            relation.weight,
            rule="limit",
            measure="rooms",
            per="day",
            max=1,
            within=frozenset(contents.week.times_in(contents.rows(row, row + 2))),
        )


def _without_overlaps(
    activities: Sequence[Activity], overlapping: Collection[tuple[Activity, Activity]]
) -> Iterator[list[Activity]]:
    """Groups in which no two activities can overlap. Every two that cannot are together in some group."""
    covered = set(overlapping)
    for pair in combinations(activities, 2):
        if pair not in covered:
            group: list[Activity] = []
            for one in dict.fromkeys([*pair, *activities]):
                if not any((one, other) in overlapping or (other, one) in overlapping for other in group):
                    group.append(one)
            covered.update(product(group, group))
            yield group


EDGES_OF_DAY = (
    *(f"Activity{edge}TeachersDay" for edge in ("Begins", "Ends", "BeginsOrEnds")),
    *(f"Activities{edge}TeachersDay" for edge in ("Begin", "End", "BeginOrEnd")),
    *(f"Activity{edge}StudentsDay" for edge in ("Begins", "BeginsOrEnds")),
    *(f"Activities{edge}StudentsDay" for edge in ("Begin", "BeginOrEnd")),
)
STRICTER_RELATIONS: Mapping[str, Callable[[Relation], None]] = {
    "TwoActivitiesOrderedIfSameDay": ordered_if_same_day,
    SAME_ROOM: same_room_if_consecutive,
    **dict.fromkeys(EDGES_OF_DAY, begins_or_ends_day),
}
