"""The habits that are looked for. Each offers the rules that might describe it, the strictest first."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

from scheduler.engine.own_rule import Rule
from scheduler.engine.rules.timetable import Timetable
from scheduler.engine.week import TimeSet, Week

MOST_OPTIONS = 40
SHARED_BY = 3  # times are standard only if this many disciplines share them, on average
RARE = 0.3  # a day, period or start that has less than this share of the usual use is an exception
LUNCH_TIME = (11 * 60, 14 * 60 + 30)
SHORTEST_LUNCH = 45


class Habit(NamedTuple):
    candidates: Callable[[Timetable], Iterator[Rule]]
    weight: int
    least_share: float = 0.75
    # Any timetable mostly keeps a rule that was fitted to it, so such a rule needs more evidence.
    must_beat_chance: bool = False


def _for_all_or_pairs(timetable: Timetable, rule: Rule) -> Iterator[Rule]:
    """The rule for all, and then for the disciplines that meet twice, which can keep it more easily."""
    yield rule
    if pairs := tuple(name for name, meetings in timetable.meetings.items() if len(meetings) == 2):
        yield replace(rule, disciplines=pairs)


def same_time(timetable: Timetable) -> Iterator[Rule]:
    rule = Rule("Same time of day", "limit", each=True, measure="starts", per="week", max=1)
    return _for_all_or_pairs(timetable, rule)


def same_shift(timetable: Timetable) -> Iterator[Rule]:
    week = timetable.problem.week
    shifts = tuple(frozenset(week.times_in(mask)) for mask in week.shift_masks.values())
    return _for_all_or_pairs(timetable, Rule("Same shift", "one_of", options=shifts))


def day_between(timetable: Timetable) -> Iterator[Rule]:
    return _for_all_or_pairs(timetable, Rule("A day between meetings", "days_apart", each=True, min=2))


def paired_periods(timetable: Timetable) -> Iterator[Rule]:
    """Meetings start on the first, third or fifth period of a shift."""
    week = timetable.problem.week
    shifts = [period.shift for period in week.periods]
    odd = [p.id for row, p in enumerate(week.periods) if (row - shifts.index(p.shift)) % 2 == 0]
    yield Rule("Periods in pairs", "starts", times=_every_day(week, odd))


def usual_starts(timetable: Timetable) -> Iterator[Rule]:
    """The periods in which meetings often start, unless `paired_periods` already covers them."""
    held = Counter(lesson.period for lesson in timetable.lessons)
    starts = Counter(meeting[0].period for meetings in timetable.meetings.values() for meeting in meetings)
    times = _every_day(timetable.problem.week, [p for p in starts if starts[p] >= RARE * held[p]])
    if not times <= (next(paired_periods(timetable)).times or frozenset()):
        yield Rule("Usual starts", "starts", times=times)


def standard_times(timetable: Timetable) -> Iterator[Rule]:
    """The times that several disciplines fill exactly, such as Monday and Wednesday at eight."""
    slot = timetable.problem.week.slot
    uses = Counter(
        frozenset(lesson.time for meeting in meetings for lesson in meeting)
        for meetings in timetable.meetings.values()
        if meetings
    )
    shared = [times for times, count in uses.most_common() if count > 1]
    options = [times for times in shared if not any(times < other for other in shared)][:MOST_OPTIONS]
    if options and sum(map(uses.__getitem__, options)) >= SHARED_BY * len(options):
        options.sort(key=lambda times: sorted(map(slot.__getitem__, times)))
        yield Rule("Standard times", "one_of", options=tuple(options))


def usual_days(timetable: Timetable) -> Iterator[Rule]:
    days = _often(Counter(lesson.day for lesson in timetable.lessons))
    times = frozenset(time for time in timetable.problem.week.times if time.day in days)
    yield Rule("Usual days", "times", times=times)


def usual_periods(timetable: Timetable) -> Iterator[Rule]:
    periods = _often(Counter(lesson.period for lesson in timetable.lessons))
    yield Rule("Usual periods", "times", times=_every_day(timetable.problem.week, periods))


def lunch(people: str, timetable: Timetable) -> Iterator[Rule]:
    """One free period around noon, unless the bell schedule already has a lunch break."""
    week, (opens, closes) = timetable.problem.week, LUNCH_TIME
    noon = [period for period in week.periods if opens <= period.start and period.end <= closes]
    pauses = (min(b.start, closes) - max(a.end, opens) for a, b in pairwise(week.periods))
    if noon and week.periods[-1].end > closes and max(pauses, default=0) < SHORTEST_LUNCH:
        within = _every_day(week, [period.id for period in noon])
        yield _limit(people, "lunch", "periods", "day", len(noon) - 1, within=within)


def at_most(people: str, measure: str, per: str, timetable: Timetable) -> Iterator[Rule]:
    week = timetable.problem.week
    possible = {"days": week.days, "shifts": week.shift_masks, "periods": week.periods}[measure]
    for most in range(1, len(possible)):
        yield _limit(people, f"{measure} a {per}", measure, per, most)


def _limit(people: str, name: str, measure: str, per: str, most: int, **more: Any) -> Rule:
    scope: dict[str, Any] = {people: "all", **more}
    return Rule(f"{people.capitalize()}' {name}", "limit", measure=measure, per=per, max=most, **scope)


def _often(uses: Counter[str]) -> list[str]:
    """The days or periods whose use is not rare, compared with the day or period of the median lesson."""
    ordered = sorted(uses.elements(), key=uses.__getitem__)
    return [key for key in uses if uses[key] >= RARE * uses[ordered[len(ordered) // 2]]]


def _every_day(week: Week, periods: Collection[str]) -> TimeSet:
    return frozenset(time for time in week.times if time.period in periods)


def _fitted(candidates: Callable[..., Iterator[Rule]], *arguments: str, least_share: float = 0.9) -> Habit:
    return Habit(partial(candidates, *arguments), 1, least_share, must_beat_chance=True)


# The order matters: later habits are compared with chance within the usual days and periods.
HABITS = {
    "same_time": Habit(same_time, 3),
    "same_shift": Habit(same_shift, 2),
    "day_between": Habit(day_between, 3),
    "paired_periods": Habit(paired_periods, 3),
    "usual_starts": _fitted(usual_starts, least_share=0.85),
    "standard_times": _fitted(standard_times, least_share=0.7),
    "professor_lunch": _fitted(lunch, "professors"),
    "class_lunch": _fitted(lunch, "classes"),
    "usual_days": _fitted(usual_days),
    "usual_periods": _fitted(usual_periods),
    "professor_days": _fitted(at_most, "professors", "days", "week"),
    "professor_shifts": _fitted(at_most, "professors", "shifts", "day"),
    "professor_periods": _fitted(at_most, "professors", "periods", "day"),
    "class_days": _fitted(at_most, "classes", "days", "week"),
    "class_shifts": _fitted(at_most, "classes", "shifts", "day"),
}
