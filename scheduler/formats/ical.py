"""Weekly meetings as an iCalendar feed (RFC 5545)."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event, Timezone, vText

from scheduler.engine.week import DAYS

WEEK = timedelta(days=7)


@dataclass(frozen=True)
class Season:
    """A term's first and last days, and those of each of its holidays."""

    first: date
    last: date
    holidays: Sequence[tuple[date, date]] = ()

    def dates(self, day: str) -> Iterator[date]:
        """Every such weekday, holiday or not."""
        current = self.first + timedelta(days=(DAYS.index(day) - self.first.weekday()) % 7)
        while current <= self.last:
            yield current
            current += WEEK

    def is_holiday(self, day: date) -> bool:
        return any(first <= day <= last for first, last in self.holidays)


@dataclass(frozen=True)
class WeeklyEvent:
    uid: str
    summary: str
    description: str
    location: str
    season: Season
    day: str
    start: int  # minutes after midnight
    end: int
    revision: int
    revised_at: datetime


def write_calendar(name: str, events: Sequence[WeeklyEvent], zone: ZoneInfo) -> bytes:
    calendar = Calendar()
    calendar.add("prodid", "-//Timetabling//Timetables//EN")
    calendar.add("version", "2.0")
    for key in ("name", "x-wr-calname"):
        calendar.add(key, _text(name))
    calendar.add("refresh-interval", timedelta(hours=6), parameters={"VALUE": "DURATION"})
    calendar.add("x-published-ttl", "PT6H")
    years = [day.year for event in events for day in (event.season.first, event.season.last)] or [2000]
    calendar.add_component(_timezone(zone, min(years), max(years)))
    for weekly in events:
        if event := _event(weekly, zone):
            calendar.add_component(event)
    return bytes(calendar.to_ical())


@lru_cache(maxsize=16)
def _timezone(zone: ZoneInfo, first_year: int, last_year: int) -> Timezone:
    return Timezone.from_tzinfo(zone, zone.key, date(first_year - 1, 12, 1), date(last_year + 1, 2, 1))


def _event(weekly: WeeklyEvent, zone: ZoneInfo) -> Event | None:
    def at(day: date, minutes: int) -> datetime:
        return datetime.combine(day, time(), zone) + timedelta(minutes=minutes)

    season = weekly.season
    held = [day for day in season.dates(weekly.day) if not season.is_holiday(day)]
    if not held:
        return None
    event = Event()
    event.add("uid", weekly.uid)
    event.add("dtstamp", weekly.revised_at.astimezone(UTC))
    event.add("sequence", weekly.revision)
    event.add("dtstart", at(held[0], weekly.start))
    event.add("dtend", at(held[0], weekly.end))
    # COUNT, because UNTIL is in UTC, where a term's last night is already the next day.
    event.add("rrule", {"freq": "weekly", "count": (held[-1] - held[0]) // WEEK + 1})
    if skipped := [day for day in season.dates(weekly.day) if held[0] < day < held[-1] and day not in held]:
        event.add("exdate", [at(day, weekly.start) for day in skipped])
    for key in ("summary", "description", "location"):
        if text := getattr(weekly, key):
            event.add(key, _text(text))
    return event


def _text(text: str) -> vText:
    return vText(re.sub(r"[\x00-\x09\x0b-\x1f\x7f]", " ", text))
