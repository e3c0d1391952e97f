"""What every result must satisfy."""

from collections import Counter

from scheduler.engine import rules


def assert_breaks_nothing_but_what_it_lists(problem, result):
    """But for what leaving lessons out can cause: a gap, a shortfall, or a start that others do not share."""
    placed = Counter(lesson.discipline for lesson in result.lessons)
    missing = {
        name: d.periods - placed[name] for name, d in problem.disciplines.items() if placed[name] != d.periods
    }
    assert {item.discipline: item.periods for item in result.unplaced} == missing
    for breach in rules.check(problem, result.lessons).hard:
        assert result.status in ("impossible", "unknown")
        if rule := problem.rules.get(breach.rule):
            is_short = rule.rule == "limit" and breach.found < breach.limit
            assert is_short or rule.rule == "together" or rule.measure in ("gaps", "late_start"), breach
        elif breach.rule == "workload":  # shares count whether or not a lesson is placed
            assert any(breach.who in d.shares for d in problem.disciplines.values())
        else:
            assert breach.who in missing
            assert breach.rule == "period_count" or (
                breach.rule in ("pattern", "pinned") and not placed[breach.who]
            )
