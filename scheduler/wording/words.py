"""Names of days, times, amounts and disciplines, for building sentences."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby

from django.utils.translation import get_language, ngettext, npgettext

from scheduler.catalog.bells import shift_name
from scheduler.catalog.models import Day
from scheduler.catalog.times import spans_of
from scheduler.engine.problem import Discipline, Problem
from scheduler.engine.week import Time, Week, clock
from scheduler.vocabulary import listing


def day_name(day: str) -> str:
    """As a heading or a label."""
    return str(Day(day).label)


def day_in_sentence(day: str) -> str:
    """Only English capitalises a day inside a sentence."""
    return day_name(day) if (get_language() or "en").startswith("en") else day_name(day).lower()


def titles(problem: Problem, disciplines: Iterable[str]) -> str:
    """A list of disciplines by name, in which those of one name are told apart."""
    chosen = [problem.disciplines[name] for name in dict.fromkeys(disciplines)]
    longer = _longer_titles(chosen)
    return listing(longer.get(one.id, one.title) for one in chosen)


def with_distinct_titles(problem: Problem) -> Problem:
    """The problem with its disciplines renamed so that no sentence can confuse two of them."""
    longer = _longer_titles(problem.disciplines.values())
    renamed = {name: replace(problem.disciplines[name], name=title) for name, title in longer.items()}
    return replace(problem, disciplines={**problem.disciplines, **renamed}) if renamed else problem


def _longer_titles(disciplines: Iterable[Discipline]) -> dict[str, str]:
    """By id, for those that share a name: the name with their classes, or else their professors or id."""
    by_title = defaultdict(list)
    for one in disciplines:
        if not one.fixed:  # its name has its classes already
            by_title[one.title].append(one)
    longer = {}
    for title, namesakes in by_title.items():
        if len(namesakes) > 1:
            uses = Counter(names for one in namesakes for names in (one.classes, one.professors))
            for one in namesakes:
                unique = (names for names in (one.classes, one.professors) if names and uses[names] == 1)
                detail = ", ".join(next(unique, [one.id]))
                longer[one.id] = detail if detail == one.id and title in detail else f"{title} ({detail})"
    return longer


def when(week: Week, times: Iterable[Time]) -> str:
    """Times as in "Monday 07:40–09:20 and Tuesday 09:35–10:25", for use inside a sentence."""
    spans = spans_of(week, times)
    return listing(f"{day_in_sentence(day)} {clock(start)}–{clock(end)}" for day, start, end in spans)


def codes_explained(week: Week) -> str:
    """As in "T1–T6: Afternoon, 13:10–18:25", for each shift whose periods have such codes."""
    shifts = (list(own) for _shift, own in groupby(week.periods, lambda period: period.shift))
    return " · ".join(
        f"{'–'.join(dict.fromkeys([own[0].id, own[-1].id]))}: "
        f"{shift_name(own[0].shift)}, {clock(own[0].start)}–{clock(own[-1].end)}"
        for own in shifts
        if all(re.fullmatch(r"[A-Z]\d+", period.id) for period in own)
    )


def pattern(discipline: Discipline) -> str:
    return " + ".join(map(str, discipline.pattern or ()))


def duration(minutes: int) -> str:
    return f"{minutes // 60} h {minutes % 60:02}" if minutes % 60 else f"{minutes // 60} h"


def periods(number: int) -> str:
    """Periods of teaching, for which Portuguese has another word than for free ones."""
    return npgettext("taught", "%(number)s period", "%(number)s periods", number) % {"number": number}


def free_periods(number: int) -> str:
    return ngettext("%(number)s period", "%(number)s periods", number) % {"number": number}


def days(number: int) -> str:
    return ngettext("%(number)s day", "%(number)s days", number) % {"number": number}
