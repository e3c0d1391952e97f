"""A term's dates, weeks and holidays."""

import json
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property, lru_cache
from itertools import groupby
from typing import Any, NamedTuple

from django.conf import settings
from django.utils import timezone
from django.utils.translation import get_language

from scheduler.catalog.models import Term
from scheduler.catalog.weeks import kinds_by_week, select_kinds
from scheduler.loading.scope import Scope
from scheduler.loading.sql import aware, blanks, fetch
from scheduler.users.models import User

EARLIEST, LATEST, LONGEST_TERM_DAYS = date(2000, 1, 1), date(2099, 12, 31), 731
EXTRA_DAYS = timedelta(weeks=8)  # after the last day of lessons, for exams, make-up lessons and bookings
WEEKDAY_OFFSETS = [timedelta(days) for days in range(7)]


class SuggestedHoliday(NamedTuple):
    day: date
    name: str
    is_optional: bool  # such as Carnival, which most institutions keep although the law does not


def term_dates(term: Term) -> tuple[date, date] | None:
    """The first and last day, if both are set and make sense."""
    first, last = term.starts_on, term.ends_on
    return (first, last) if first and last and _make_sense(first, last) else None


def _make_sense(first: date | None, last: date | None) -> bool:
    if not (first and last):
        return False
    return EARLIEST <= first <= last <= LATEST and (last - first).days <= LONGEST_TERM_DAYS


def term_to_show(dates: Iterable[tuple[int, date | None, date | None]]) -> int | None:
    """The key of the term under way, or else of the newest. `dates` has each key, first day and last day."""
    today = timezone.localdate()
    ranked = ((bool(first and last and first <= today <= last), key) for key, first, last in dates)
    return max(ranked, default=(False, None))[1]


class Revision(NamedTuple):
    """The fields of a term's CalendarRevision."""

    digest: str
    sequence: int
    revised_at: datetime


@dataclass(frozen=True)
class TermDays:
    """Which days of a term have lessons."""

    key: int
    name: str
    first: date
    last: date
    holidays: Sequence[tuple[date, date, str]]  # the first day, the last and the name
    kinds: Mapping[str, Sequence[str]]  # of week, with their stated dates
    revision: Revision | None = None

    @property
    def last_extra_day(self) -> date:
        return self.last + EXTRA_DAYS

    @cached_property
    def holiday_names(self) -> dict[date, str]:
        return {
            start + timedelta(days): name
            for first, last, name in self.holidays
            for start in [max(first, self.first)]
            for days in range((min(last, self.last_extra_day) - start).days + 1)
        }

    def mondays(self, selectors: Sequence[str]) -> list[date]:
        """The weeks in which a published discipline meets. A deleted kind of week gets its default weeks."""
        kinds, chosen = self.kinds, select_kinds(selectors, self.kinds)
        if not chosen:
            chosen = list(selectors or ["every week"])
            kinds = dict.fromkeys(chosen, ())
        return [day for day, kind in kinds_by_week(self.first, self.last, kinds).items() if kind in chosen]

    def lesson_days(self, selectors: tuple[str, ...] = ()) -> frozenset[date]:
        """The days of those weeks that are within the term and are no holiday."""
        if selectors not in self._lesson_days:
            days = (monday + offset for monday in self.mondays(selectors) for offset in WEEKDAY_OFFSETS)
            within = frozenset(day for day in days if self.first <= day <= self.last)
            self._lesson_days[selectors] = within.difference(self.holiday_names)
        return self._lesson_days[selectors]

    @cached_property
    def _lesson_days(self) -> dict[tuple[str, ...], frozenset[date]]:
        return {}


def read_terms(keys: Collection[int]) -> dict[int, TermDays]:
    """Read these terms in one query. One with no first and last day is left out."""
    query = f"""
        SELECT term.id, term.name, starts_on, ends_on, digest, sequence, revised_at,
            first_day, last_day, holiday.name, kind.name, kind.dates
        FROM catalog_term term
        LEFT JOIN scheduler_calendarrevision revision ON revision.term_id = term.id
        LEFT JOIN scheduler_holiday holiday ON holiday.term_id = term.id
        LEFT JOIN catalog_weekkind kind ON kind.term_id = term.id
        WHERE term.id IN ({blanks(keys)}) ORDER BY term.id, first_day, last_day, holiday.id, kind.id
    """
    rows = groupby(fetch(query, *keys) if keys else (), lambda row: row[:7])
    return {term[0]: _term_days(term, tuple(some)) for term, some in rows if _make_sense(*term[2:4])}


@lru_cache(maxsize=64)
def _term_days(term: tuple[Any, ...], rows: tuple[Any, ...]) -> TermDays:
    """Cached, so that the days of lessons are worked out again only when the rows change."""
    key, name, first, last, digest, sequence, at = term
    holidays = list(dict.fromkeys(row[7:10] for row in rows if row[7]))
    kinds = {kind: json.loads(dates) for kind, dates in {row[10]: row[11] for row in rows}.items() if kind}
    revision = Revision(digest, sequence, aware(at)) if digest else None
    return TermDays(key, name, first, last, holidays, kinds, revision)


def terms_around(first: date, last: date) -> dict[int, TermDays]:
    """The terms in which anything may happen on these dates."""
    terms = Term.objects.filter(starts_on__lte=last, ends_on__gte=first - EXTRA_DAYS)
    return read_terms(list(terms.values_list("pk", flat=True)))


def may_set_dates(user: User, term: Term) -> bool:
    """Dates apply to every course, so changing them takes someone who coordinates all of the term's."""
    if user.is_superuser:
        return True
    offered = Scope(term).courses()
    return offered.exists() and not offered.exclude(pk__in=user.courses.all()).exists()


def national_holidays(term: Term) -> list[SuggestedHoliday]:
    """The national holidays within the term that are not yet among its holidays."""
    import holidays

    dates, (country, _, region) = term_dates(term), settings.HOLIDAYS_OF.partition("-")
    if dates is None or not country:
        return []
    known = holidays.country_holidays(country, region or None)
    spoken = (code for code in known.supported_languages if code[:2] == (get_language() or "")[:2])
    language, years = next(spoken, known.default_language), range(dates[0].year, dates[1].year + 1)
    suggestions: dict[date, SuggestedHoliday] = {}
    for category in (holidays.OPTIONAL, holidays.PUBLIC):
        if category in known.supported_categories:
            days = holidays.country_holidays(
                country, region or None, years, language=language, categories=category
            )
            suggestions |= {
                day: SuggestedHoliday(day, name, category == holidays.OPTIONAL) for day, name in days.items()
            }
    skipped = term.holidays.values_list("first_day", "last_day")
    return sorted(
        suggestion
        for day, suggestion in suggestions.items()
        if dates[0] <= day <= dates[1] and not any(first <= day <= last for first, last in skipped)
    )
