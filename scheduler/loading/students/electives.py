"""Weighted rules that keep a class's electives apart, and each section at a time when a class can attend it.

Demand cannot do either: it would need students that nobody has counted, and they would use up places.
"""

from collections.abc import Iterable, Iterator, Mapping

from django.utils.translation import gettext

from scheduler.engine.own_rule import Rule
from scheduler.engine.problem import Problem
from scheduler.loading.students.demand import ASSUMED_ELECTIVE


def rules_for_electives(problem: Problem, leaf: str, expected: Mapping[str, int | None]) -> Iterator[Rule]:
    """`expected` has one section of each of a class's electives, with its expected students.

    There is one rule for all the electives, and one for those that reach each higher number. Their weights
    add up so that an overlapping lesson costs half of the smaller number. A clash with a compulsory subject
    costs five times that number by default, so it is avoided first.
    """
    numbers = {name: max(students or 0, ASSUMED_ELECTIVE) for name, students in expected.items()}
    free, paid = max(_free_periods(problem, leaf), 1), 0
    for least in sorted(set(numbers.values())):
        names = tuple(name for name, number in numbers.items() if number >= least)
        if len(names) > 1 and least // 2 > paid:
            title = (
                gettext("Electives of %(class)s with %(number)s students or more at different times")
                if paid
                else gettext("Electives of %(class)s at different times")
            )
            # Where the free periods cannot hold them one at a time, they are spread evenly.
            most = max(sum(problem.disciplines[name].periods for name in names) // free, 1)
            yield Rule(
                title % {"class": leaf[:100], "number": least},
                "limit",
                least // 2 - paid,
                names,
                measure="lessons",
                per="period",
                max=most,
            )
            paid = least // 2


def rules_for_section(problem: Problem, name: str, title: str, classes: Iterable[str]) -> Iterator[Rule]:
    """A section that no student needs would otherwise be free to overlap what its classes must attend.

    One class that can attend it is enough, so the rule is for the class with the most free periods.
    """
    group = max(classes, key=lambda one: _free_periods(problem, one))
    if attended := problem.attendance.attended_by_all(group):
        wish = gettext("%(section)s at a time when %(class)s is free")
        facts = {"section": title[:80], "class": group[:80]}
        yield Rule(wish % facts, "limit", 1, (name, *attended), measure="lessons", per="period", max=1)


def _free_periods(problem: Problem, group: str) -> int:
    attendance = problem.attendance
    busy = sum(problem.disciplines[name].periods for name in attendance.attended_by_all(group))
    return min(attendance.open_times(one).bit_count() for one in attendance.among((), [group])) - busy
