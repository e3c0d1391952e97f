"""The wishes that a term made in the browser starts with: what people do when they timetable by hand."""

from collections.abc import Iterator

from scheduler.engine import own_rule
from scheduler.engine.week import Week
from timetabling.catalog.models import Rule, Term
from timetabling.catalog.rules import write_rules
from timetabling.catalog.times import usual_starts

WEEKEND = ("Sat", "Sun")
# Together the first two cost no more than a long day, so neither is kept by merging two meetings into one.
SLIGHT, MODERATE = 1, 3


def add_starting_wishes(term: Term) -> None:
    write_rules(term, [(Rule(), wish) for wish in starting_wishes(term.schedule.week())])


def starting_wishes(week: Week) -> Iterator[own_rule.Rule]:
    yield own_rule.Rule("", "limit", SLIGHT, each=True, measure="starts", per="week", max=1)
    yield own_rule.Rule("", "days_apart", SLIGHT, each=True, min=2)
    if len(starts := usual_starts(week)) < len(week.times):
        yield own_rule.Rule("", "starts", SLIGHT, times=starts)
    weekdays = frozenset(time for time in week.times if time.day not in WEEKEND)
    # Where people work on Sunday and rest on Friday, these are ordinary days.
    if "Fri" in week.days and len(weekdays) < len(week.times):
        yield own_rule.Rule("", "times", MODERATE, times=weekdays)
