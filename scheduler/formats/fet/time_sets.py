"""The constraints of FET 7 that let someone use only one or two of some sets of times."""

from collections.abc import Iterator
from itertools import combinations, product
from typing import Any

from scheduler.engine.week import bits
from scheduler.formats.fet import gettext as _
from scheduler.formats.fet.contents import Constraint, Contents
from scheduler.formats.fet.rule_list import UnsupportedConstraint

PAIRS = {
    "PairOfMutuallyExclusiveTimeSlots": ("First_Time_Slot", "Second_Time_Slot"),
    "PairOfMutuallyExclusiveSetsOfTimeSlots": (
        "Selected_Time_Slot_in_First_Set",
        "Selected_Time_Slot_in_Second_Set",
    ),
}
SETS_OF_TIMES = (*PAIRS, "OccupyMaxSetsOfTimeSlotsFromSelection", "OccupiesMaxSetsOfTimeSlotsFromSelection")


def limits_on_sets(contents: Contents, constraint: Constraint) -> Iterator[dict[str, Any]]:
    """The fields of the rules that forbid each way to use one set more than is allowed.

    If those sets are used on different days, one limit on days covers them. Otherwise each combination of
    their times needs its own limit.
    """
    week, most = contents.week, constraint.integer("Maximum_Number_of_Occupied_Sets", 1)
    if most not in (1, 2):
        raise UnsupportedConstraint
    for sets in combinations(_sets(contents, constraint), most + 1):
        days_of_each = [[day for day in week.day_masks if day & times] for times in sets]
        for days in product(*days_of_each):
            parts = [times & day for times, day in zip(sets, days, strict=True)]
            if len(set(days)) == len(days):
                measure, masks = "days", [sum(parts)]
            else:
                choices = product(*map(bits, parts))
                measure, masks = "periods", [sum(1 << slot for slot in slots) for slots in choices]
            for mask in masks:
                within = frozenset(week.times_in(mask))
                yield {"rule": "limit", "measure": measure, "per": "week", "max": most, "within": within}


def _sets(contents: Contents, constraint: Constraint) -> list[int]:
    if fields := PAIRS.get(constraint.topic.removeprefix("Activities")):
        listed = [constraint.children(field) for field in fields]
    else:
        listed = [
            one.children("Selected_Time_Slot") for one in constraint.children("Selected_Set_of_Time_Slots")
        ]
    sets = [{contents.slot(node) for node in nodes} for nodes in listed if nodes]
    if len(set().union(*sets)) < sum(map(len, sets)):
        constraint.refuse(_("its sets of times overlap"))
    return [sum(1 << slot for slot in slots) for slots in sets]
