"""Kinds of week: choosing them, naming them and giving them dates.

A kind's name is a list of traits, as in "odd, first half". A *selector* is a kind's name or one trait, and
stands for the kinds that have all of its traits. So "odd" still means the same once the term has halves too.
"""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date, timedelta
from functools import lru_cache

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.bulk import insert
from scheduler.catalog.models import Discipline, Term, WeekKind
from scheduler.catalog.naming import fold

ODD, EVEN, FIRST_HALF, SECOND_HALF = "odd", "even", "first half", "second half"
PARITIES, HALVES = (ODD, EVEN), (FIRST_HALF, SECOND_HALF)
TRAIT_NAMES = {
    ODD: _("Odd weeks"),
    EVEN: _("Even weeks"),
    FIRST_HALF: _("First half of the term"),
    SECOND_HALF: _("Second half of the term"),
}
SPELLINGS = {
    ODD: r"(semanas? )?(odd|impar(es)?)( weeks?)?",
    EVEN: r"(semanas? )?(even|par(es)?)( weeks?)?",
    FIRST_HALF: r"(first|1st|primeira|1a) (half|metade)",
    SECOND_HALF: r"(second|2nd|segunda|2a) (half|metade)",
}
WEEK = timedelta(days=7)


@lru_cache(maxsize=1024)
def _traits(name: str) -> tuple[str, ...]:
    return tuple(
        next((trait for trait, spelling in SPELLINGS.items() if re.fullmatch(spelling, fold(part))), part)
        for part in name.split(", ")
    )


def select_kinds(selectors: Iterable[str], kinds: Collection[str]) -> list[str]:
    wanted = [set(_traits(selector)) for selector in selectors]
    return [kind for kind in kinds if any(traits <= set(_traits(kind)) for traits in wanted)]


def to_selectors(chosen: Collection[str] | None, kinds: Collection[str]) -> tuple[str, ...]:
    """The fewest selectors that mean these kinds. An empty result means every week."""
    if not chosen or set(chosen) == set(kinds):
        return ()
    traits = dict.fromkeys(trait for kind in chosen for trait in _traits(kind))
    exact = [(trait,) for trait in traits if set(select_kinds([trait], kinds)) == set(chosen)]
    return exact[0] if exact else tuple(kind for kind in kinds if kind in chosen)


def name_weeks(selectors: Iterable[str]) -> str:
    return " + ".join(
        " · ".join(str(TRAIT_NAMES.get(trait, trait)) for trait in _traits(selector))
        for selector in selectors
    )


@transaction.atomic
def kinds_for(term: Term, selector: str) -> list[WeekKind]:
    """The kinds that a selector stands for. The term gains parities or halves when they are first used."""
    for pair in (PARITIES, HALVES):
        names = list(term.week_kinds.values_list("name", flat=True))
        if set(pair) & set(_traits(selector)) and not select_kinds(pair, names):
            _divide(term, pair)
        elif selector in pair and not select_kinds([selector], names):  # a file gave only the other one
            term.week_kinds.create(name=selector)
    kinds = {kind.name: kind for kind in term.week_kinds.all()}
    return [kinds[name] for name in select_kinds([selector], kinds)]


def _divide(term: Term, pair: Sequence[str]) -> None:
    """Split each kind of week in two. Disciplines and dates stay in the same calendar weeks."""
    links = Discipline.weeks.through
    kinds: list[WeekKind | None] = [*term.week_kinds.all()]
    # If the term has no first and last day yet, the stated dates stand in for them.
    stated = [date.fromisoformat(day) for kind in kinds if kind for day in kind.dates]
    first, last = term.starts_on or min(stated, default=None), term.ends_on or max(stated, default=None)
    for kind in kinds or [None]:
        parts = [WeekKind(term=term, name=f"{kind.name[:180]}, {trait}" if kind else trait) for trait in pair]
        if kind and first and last:
            usual = kinds_by_week(first, last, dict.fromkeys(pair, ()))
            for part, trait in zip(parts, pair, strict=True):
                part.dates = [day for day in kind.dates if usual.get(_monday(day)) == trait]
        WeekKind.objects.bulk_create(parts)
        if kind:
            keys = kind.disciplines.values_list("pk", flat=True)
            insert(links, ({"discipline_id": key, "weekkind": part} for key in keys for part in parts))
            kind.delete()


def kinds_by_week(first: date, last: date, kinds: Mapping[str, Iterable[str]]) -> dict[date, str]:
    """The kind of each week of a term, by its Monday, given each kind's stated dates.

    Where none is stated, the term's first week is odd, and kinds with no parity or half take turns.
    """
    stated = {_monday(day): kind for kind, days in kinds.items() for day in days}
    start = monday_of(first)
    count = (last - start) // WEEK + 1
    found = {}
    for number in range(count):
        ruled_out = {PARITIES[1 - number % 2], HALVES[2 * number < count]}
        fitting = [kind for kind in kinds if ruled_out.isdisjoint(_traits(kind))]
        monday = start + number * WEEK
        if kind := stated.get(monday) or (fitting and fitting[number % len(fitting)]):
            found[monday] = kind
    return found


def monday_of(day: date) -> date:
    return day - timedelta(days=day.weekday())


def _monday(iso: str) -> date:
    return monday_of(date.fromisoformat(iso))
