"""The wishes that a term made in the browser starts with: what people do when they timetable by hand."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from scheduler.catalog.models import Rule, Term
from scheduler.catalog.rules import USUAL, write_rules
from scheduler.catalog.times import stretches_of, usual_starts
from scheduler.engine import own_rule
from scheduler.engine.week import Time, TimeSet, Week

WEEKEND = ("Sat", "Sun")
# Two slight wishes cost no more than a long day, so the search gains nothing by merging two meetings.
SLIGHT, MODERATE = 1, 3
USUAL_SHARE = 0.25  # of the meetings that take a period, those that must start in it to make it a usual start


def add_starting_wishes(term: Term) -> None:
    write_rules(term, [(Rule(), wish) for wish in starting_wishes(term.schedule.week())])


def follow_starts(term: Term, disciplines: Iterable[Collection[Time]]) -> None:
    """Make the wish for usual start times follow a timetable, given as each discipline's times."""
    starts = _habitual_starts(term.schedule.week(), disciplines)
    wishes = term.rules.filter(course=None, definition={"rule": "starts", "times": USUAL})
    write_rules(term, [(row, own_rule.Rule("", "starts", row.weight, times=starts)) for row in wishes])


def _habitual_starts(week: Week, disciplines: Iterable[Collection[Time]]) -> TimeSet:
    """The times at which meetings usually start. A period that the timetable never uses keeps its default."""
    meetings = [rows for times in disciplines for _day, rows in stretches_of(week, times)]
    taken, begun = Counter(row for rows in meetings for row in rows), Counter(rows[0] for rows in meetings)
    starts = {week.position[time.period] for time in usual_starts(week)} - taken.keys()
    starts |= {row for row in begun if begun[row] >= USUAL_SHARE * taken[row]}
    return frozenset(time for time in week.times if week.position[time.period] in starts)


def starting_wishes(week: Week) -> Iterator[own_rule.Rule]:
    yield own_rule.Rule("", "limit", SLIGHT, each=True, measure="starts", per="week", max=1)
    yield own_rule.Rule("", "days_apart", SLIGHT, each=True, min=2)
    if len(starts := usual_starts(week)) < len(week.times):
        yield own_rule.Rule("", "starts", SLIGHT, times=starts)
    weekdays = frozenset(time for time in week.times if time.day not in WEEKEND)
    # Where people work on Sunday and rest on Friday, these are ordinary days.
    if "Fri" in week.days and len(weekdays) < len(week.times):
        yield own_rule.Rule("", "times", MODERATE, times=weekdays)
