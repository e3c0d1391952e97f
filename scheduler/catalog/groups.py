"""Classes that are made up of other classes."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping
from typing import Generic, TypeVar

from scheduler.catalog.models import ClassGroup, Term
from scheduler.catalog.naming import unused_name

Key = TypeVar("Key", bound=Hashable)


class Groups(Generic[Key]):
    """Which classes share students, given each one's subgroups. A *leaf* is a class that has none."""

    def __init__(self, subgroups: Mapping[Key, Iterable[Key]]) -> None:
        self.subgroups = {key: found for key, parts in subgroups.items() if (found := tuple(parts))}
        self.parents: defaultdict[Key, list[Key]] = defaultdict(list)
        for key, parts in self.subgroups.items():
            for part in parts:
                self.parents[part].append(key)
        self._overlapping: dict[Key, set[Key]] = {}

    def within(self, keys: Iterable[Key]) -> set[Key]:
        """These classes, and all that they are made up of."""
        return _reachable(keys, self.subgroups)

    def containing(self, keys: Iterable[Key]) -> set[Key]:
        return _reachable(keys, self.parents)

    def leaves(self, keys: Iterable[Key]) -> set[Key]:
        return {key for key in self.within(keys) if key not in self.subgroups}

    def depth(self, key: Key, upwards: bool = False) -> int:
        """How many levels of groups lie below a class, or of classes above it."""
        links = self.parents if upwards else self.subgroups
        level, count = set(links.get(key, ())), 0
        while level:
            level, count = {other for one in level for other in links.get(one, ())}, count + 1
        return count

    def overlapping(self, keys: Iterable[Key]) -> set[Key]:
        """The classes that have a student in common with any of these."""
        found: set[Key] = set()
        for key in keys:
            if key not in self._overlapping:
                self._overlapping[key] = self.containing(self.within([key]))
            found |= self._overlapping[key]
        return found

    def to_show(self, keys: Collection[Key], offering: Iterable[tuple[Iterable[Key], int]]) -> list[Key]:
        """The classes that get a timetable of their own, given each discipline's classes and periods.

        A class that has at least half of its lessons as a whole gets one timetable, which also shows its
        groups' lessons. Otherwise each of its groups gets one.
        """
        if not self.subgroups:
            return list(keys)
        attended = [(self.leaves(classes), periods) for classes, periods in offering]
        total: defaultdict[Key, int] = defaultdict(int)
        for leaves, periods in attended:
            for leaf in leaves:
                total[leaf] += periods
        shown, known = set(), set(keys)
        waiting = [key for key in keys if known.isdisjoint(self.parents.get(key, ()))]
        while waiting:
            leaves = self.leaves([key := waiting.pop()])
            together = sum(periods for some, periods in attended if leaves <= some)
            if 2 * together >= max(total[leaf] for leaf in leaves) or not known >= set(self.subgroups[key]):
                shown.add(key)
            else:
                waiting += self.subgroups[key]
        return [key for key in keys if key in shown]


def _reachable(keys: Iterable[Key], links: Mapping[Key, Iterable[Key]]) -> set[Key]:
    found = set(keys)
    waiting = list(found)
    while waiting:
        new = set(links.get(waiting.pop(), ())) - found
        found |= new
        waiting += new
    return found


def read_groups(term: Term | int) -> Groups[int]:
    links = ClassGroup.subgroups.through.objects.filter(from_classgroup__term=term).order_by("pk")
    subgroups = defaultdict(list)
    for whole, part in links.values_list("from_classgroup", "to_classgroup"):
        subgroups[whole].append(part)
    return Groups(subgroups)


def add_group(whole: ClassGroup, label: str) -> ClassGroup:
    """Make a group of a class, such as "CC-2 A" for the label A."""
    wanted = f"{whole.code[:150]} {label[:40]}"
    taken = whole.term.classes.filter(code__startswith=wanted).values_list("code", flat=True)
    return whole.subgroups.create(
        term=whole.term,
        course=whole.course,
        semester=whole.semester,
        label=f"{whole.label[:150]} {label[:40]}".strip(),
        code=unused_name(wanted, set(taken)),
    )
