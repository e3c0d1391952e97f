"""Parts of a discipline, such as its lecture and its lab. Each is a discipline of its own."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from scheduler.catalog.access import Workspace
from scheduler.catalog.models import Discipline, Rule, Term
from scheduler.catalog.offering import schema
from scheduler.catalog.rules import write_rules
from scheduler.engine import own_rule
from scheduler.engine.week import Time


def is_chosen_by_students(term: Term, entry: schema.Discipline) -> bool:
    """Such a discipline cannot be split, since its students would not be enrolled in the new part."""
    if entry.subject or entry.any_section or entry.electives or entry.requires:
        return True
    is_asked_for = any(entry.id in takes for takes in term.requests.values_list("takes", flat=True))
    related = term.disciplines.filter(subject=entry.id) | term.disciplines.filter(requires=entry.pk)
    return is_asked_for or related.exists()


def split_pattern(pattern: Sequence[int], periods: int) -> list[int]:
    """The fewest meetings of a pattern that add up to these periods, or none if no choice does."""
    fewest: dict[int, list[int]] = {0: []}
    for length in sorted(pattern, reverse=True):
        for total, chosen in list(fewest.items()):
            if total + length not in fewest or len(chosen) + 1 < len(fewest[total + length]):
                fewest[total + length] = [*chosen, length]
    return fewest.get(periods, [])


def split_entry(
    whole: schema.Discipline, code: str, periods: int, pinned: Collection[Time]
) -> tuple[schema.Discipline, schema.Discipline]:
    """What is left of a discipline, and its part. Together they count for a professor as the whole did."""
    taken = split_pattern(whole.pattern or [], periods)
    rest = replace(
        whole,
        periods=whole.periods - periods,
        pattern=list((Counter(whole.pattern) - Counter(taken)).elements()) or None,
        min_days=max(0, whole.min_days - (len(taken) or 1)),
        pins={time: room for time, room in whole.pins.items() if time not in pinned},
        previous={time: room for time, room in whole.previous.items() if time not in pinned},
    )
    part = replace(
        whole,
        id=code,
        pk=0,
        periods=periods,
        pattern=taken or None,
        min_days=0,
        shares=dict.fromkeys(whole.shares, 0),
        pins=dict.fromkeys(pinned),
        previous={},
        needs_room=True,
        rooms=[],
        room_features=[],
    )
    return rest, part


def keep_on_different_days(workspace: Workspace, whole: Discipline, part: Discipline) -> None:
    """Add a rule that keeps the two on different days, as their pattern did before the split."""
    row = Rule(course=workspace.course)
    rule = own_rule.Rule("", "days_apart", disciplines=(whole.code, part.code), min=1)
    write_rules(workspace.term, [(row, rule)])
