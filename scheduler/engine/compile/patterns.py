"""The meetings in which a discipline that has no pattern is best placed."""

from collections import Counter

from scheduler.engine.compile.openings import Openings
from scheduler.engine.problem import Discipline


def preferred_lengths(openings: Openings, discipline: Discipline, periods: int) -> Counter[int]:
    """Blocks of two, with an odd period joining one to make three, unless the discipline must spread out."""
    problem = openings.problem
    most = openings.most_a_day.get(discipline.id, periods)
    most = min(most, discipline.max_per_day) if problem.weights["long_day"] else most
    if most < 2:
        return +Counter({1: periods})
    days = min(len(problem.week.days), max(periods // 2, discipline.min_days, -(-periods // most)), periods)
    return Counter((periods + day) // days for day in range(days))


def preferred_patterns(openings: Openings) -> dict[str, tuple[int, ...]]:
    """For the disciplines that have neither a pattern nor a pin, where the week has days enough."""
    problem = openings.problem
    patterns = {
        name: tuple(preferred_lengths(openings, discipline, discipline.periods).elements())
        for name, discipline in problem.disciplines.items()
        if discipline.pattern is None and not openings.pins.get(name)
    }
    return {name: pattern for name, pattern in patterns.items() if len(pattern) <= len(problem.week.days)}
