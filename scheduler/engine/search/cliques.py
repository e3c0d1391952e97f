"""Fewer and larger groups that forbid the same clashes.

A school whose students choose their subjects has hundreds of subgroups that differ only a little. A move
visits every group of each lesson that it moves, so it is several times faster with fewer groups.
"""

from collections.abc import Iterable, Sequence

from scheduler.engine.week import bits

Group = tuple[str, ...]


def fewer_groups(groups: Sequence[Group], kept: Iterable[Group]) -> list[Group]:
    """Groups to use instead, beside those that are `kept`. The same pairs of disciplines share a group.

    This is a greedy cover of the conflict graph's edges by cliques. Sets of disciplines are bit masks.
    """
    names = list(dict.fromkeys(name for group in groups for name in group))
    number = {name: place for place, name in enumerate(names)}

    def neighbours_in(some: Iterable[Group]) -> list[int]:
        found = [0] * len(names)
        for group in some:
            members = sum(1 << number[name] for name in group if name in number)
            for member in bits(members):
                found[member] |= members ^ 1 << member
        return found

    wanted, covered = neighbours_in(groups), neighbours_in(kept)
    neighbours = [some | others for some, others in zip(wanted, covered, strict=True)]
    uncovered = [some & ~others for some, others in zip(wanted, covered, strict=True)]
    cliques = []
    for first in sorted(range(len(names)), key=lambda member: wanted[member].bit_count()):
        while uncovered[first]:
            clique = _grow(first, neighbours, uncovered)
            for member in bits(clique):
                uncovered[member] &= ~clique
            cliques.append(tuple(names[member] for member in bits(clique)))
    return cliques if sum(map(len, cliques)) < sum(map(len, groups)) else list(groups)


def _grow(first: int, neighbours: Sequence[int], uncovered: Sequence[int]) -> int:
    """A clique that keeps taking the discipline which covers most pairs, now and then among the rest."""
    clique, candidates, useful = 1 << first, neighbours[first], uncovered[first]
    while candidates & useful:
        *_, chosen = max(
            ((uncovered[other] & clique).bit_count(), (uncovered[other] & candidates).bit_count(), other)
            for other in bits(candidates & useful)
        )
        clique |= 1 << chosen
        candidates &= neighbours[chosen]
        useful |= uncovered[chosen]
    return clique
