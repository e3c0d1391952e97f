"""Merging breaches that have one cause. The rules report one for each period and each person."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace

from scheduler.engine.rules import HARD_RULES, Breach

CLASHES = frozenset({"class_clash", "professor_clash", "room_clash"})


@dataclass(frozen=True, slots=True)
class SharedBreach(Breach):
    others: tuple[str, ...] = ()  # the others who have the same breach from the same lessons


def is_roomless(breach: Breach) -> bool:
    return breach.rule == "room_allowed" and not any(lesson.room for lesson in breach.lessons)


def merge_alike(breaches: Iterable[Breach]) -> list[Breach]:
    found = list(breaches)
    # With the wrong number of periods, no discipline can keep its pattern.
    miscounted = {breach.who for breach in found if breach.rule == "period_count"}
    causes = (breach for breach in found if not (breach.rule == "pattern" and breach.who in miscounted))
    whole = (
        replace(group[0], lessons=[lesson for breach in group for lesson in breach.lessons])
        for group in _grouped(causes, _key_without_times)
    )
    return [_shared(*group) for group in _grouped(whole, _key_without_who)]


def _grouped(breaches: Iterable[Breach], key: Callable[[Breach], Hashable]) -> Iterable[list[Breach]]:
    """Group breaches by a key. One whose key is None is a group by itself."""
    groups = defaultdict(list)
    for number, breach in enumerate(breaches):
        groups[key(breach) or number].append(breach)
    return groups.values()


def _key_without_times(breach: Breach) -> Hashable:
    """A key that is the same for breaches which differ only in their times, or their weeks."""
    if is_roomless(breach):  # a term's first room leaves every lesson without one
        return "roomless"
    if breach.rule == "availability":
        return breach.rule, breach.kind, breach.who
    if breach.rule == "rest":  # each kind of week may report it, with other disciplines
        return breach.rule, breach.who, breach.lessons[0].time, breach.lessons[-1].time
    disciplines = frozenset(lesson.discipline for lesson in breach.lessons)
    only_lists_times = breach.rule in HARD_RULES or len(disciplines) == 1
    if only_lists_times and not (breach.found or breach.limit):
        return breach.rule, breach.kind, breach.who, disciplines
    return None


def _key_without_who(breach: Breach) -> Hashable:
    """A key that is the same for breaches which differ only in who has them."""
    if breach.rule in CLASHES:
        return frozenset(breach.lessons)
    if breach.kind == "class":  # such as every group of one class
        return breach.rule, breach.found, frozenset(breach.lessons)
    return None


def _shared(first: Breach, *rest: Breach) -> Breach:
    if not (others := tuple(breach.who for breach in rest if breach.who != first.who)):
        return first
    return SharedBreach(
        first.rule, first.kind, first.who, first.lessons, first.count, first.found, first.limit, others
    )
