"""Converting the constraints on activity tags into rules on small sets of disciplines."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from itertools import combinations, product
from typing import Any

from scheduler.formats.fet import gettext as _
from scheduler.formats.fet.contents import Activity
from scheduler.formats.fet.relations import Relation, min_gaps_title
from scheduler.formats.fet.rule_list import UnsupportedConstraint


def not_overlapping(relation: Relation) -> None:
    """Activities that share a person never overlap anyway, so they can be in the same rule."""
    by_tag = [_by_person(relation, tagged) for tagged in _by_tag(relation, relation.activities)]
    pairs = (pair for first, second in combinations(by_tag, 2) for pair in product(first, second))
    for first, second in relation.rules.within_rule_limit(pairs):
        relation.keep_apart([*first, *second])


def min_gaps(relation: Relation) -> None:
    if free := relation.constraint.integer("MinGaps"):
        for activities, people in relation.rules.within_rule_limit(_attended(relation).items()):
            if len(names := relation.names(activities)) > 1:
                weight = relation.constraint.weight(people)
                relation.rules.for_set(names, min_gaps_title(free), weight, rule="periods_apart", min=free)


def min_gaps_in_order(relation: Relation) -> None:
    """The rule is symmetric, so it is exact only if the file has the constraint for both orders."""
    constraint, free = relation.constraint, relation.constraint.integer("MinGaps")
    if not free or not any(_one_of_each(relation, 2)):
        return
    if constraint.tags[::-1] not in relation.contents.orders_of_tags(constraint):
        _across_tags(relation, 2, relation.stricter(min_gaps_title(free)), rule="periods_apart", min=free)
    elif constraint.tags < constraint.tags[::-1]:
        _across_tags(relation, 2, min_gaps_title(free), rule="periods_apart", min=free)


def max_tags(relation: Relation) -> None:
    most = relation.constraint.integer("Maximum_Allowed_Activity_Tags")
    title = _("Tags a day, at most %(count)s") % {"count": most}
    _across_tags(relation, most + 1, title, rule="limit", measure="meetings", per="day", max=most)


def _across_tags(relation: Relation, count: int, title: str, **fields: Any) -> None:
    for names, people in relation.rules.within_rule_limit(_one_of_each(relation, count)):
        relation.rules.for_set(names, title, relation.constraint.weight(people), **fields)


def _one_of_each(relation: Relation, count: int) -> Iterator[tuple[tuple[str, ...], int]]:
    """Each choice of `count` disciplines of different tags that someone attends, and how many people do."""
    for activities, people in _attended(relation).items():
        for chosen in combinations(map(relation.names, _by_tag(relation, activities)), count):
            yield from ((names, people) for names in product(*chosen))


def _by_tag(relation: Relation, activities: Sequence[Activity]) -> list[list[Activity]]:
    found, tags = defaultdict(list), set(relation.constraint.tags)
    for activity in activities:
        tag, *others = tags.intersection(activity.tags)
        if others:
            raise UnsupportedConstraint
        found[tag].append(activity)
    return list(found.values())


def _attended(relation: Relation) -> Counter[tuple[Activity, ...]]:
    """For each list of activities, how many of the constraint's people attend exactly those."""
    found = defaultdict(list)
    for activity in relation.activities:
        for person in sorted(relation.contents.people_under(relation.constraint, activity)):
            found[person].append(activity)
    return Counter(map(tuple, found.values()))


def _by_person(relation: Relation, activities: Sequence[Activity]) -> list[list[Activity]]:
    """Group the activities by a shared teacher or by shared students, whichever gives fewer groups."""
    by_teacher: defaultdict[Hashable, list[Activity]] = defaultdict(list)
    by_students: defaultdict[Hashable, list[Activity]] = defaultdict(list)
    for activity in activities:
        alone = tuple(relation.names([activity]))
        by_teacher[min(activity.teachers, default=alone)].append(activity)
        by_students[min(relation.contents.student_sets(activity), default=alone)].append(activity)
    return list(min(by_teacher, by_students, key=len).values())


TAG_RELATIONS: Mapping[str, Callable[[Relation], None]] = {
    "ActivityTagsNotOverlapping": not_overlapping,
    "MinGapsBetweenActivityTag": min_gaps,
    "MinGapsBetweenOrderedPairOfActivityTags": min_gaps_in_order,
    "MaxActivityTagsPerDayFromSet": max_tags,
}
