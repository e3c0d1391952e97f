"""What happens on an owner's dates, as a calendar feed.

A weekly meeting is a series under its uid. Where a new version changes it, that series ends and another
begins, under the uid with a number added. A dated change is an exception to its series.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from zoneinfo import ZoneInfo

from django.conf import settings

from scheduler.dates.calendar import InForce, Occurrence
from scheduler.dates.terms import TermDays
from scheduler.dates.wording import label_of
from scheduler.models import DatedChange
from timetabling.display.cards import card_of, full_title
from timetabling.display.export.ical import Content, Event, write_calendar
from timetabling.display.published.dated import Owner
from timetabling.display.published.files import Document, file_name


def as_feed(name: str, owner: Owner | None = None, terms: Sequence[TermDays] = ()) -> Document:
    """`terms` come from `calendars_of`."""
    events = [event for term in terms for event in _events(owner, term)] if owner else []
    years = [day.year for term in terms for day in (term.first, term.last_extra_day)] if events else [2000]
    content = write_calendar(name, events, years, ZoneInfo(settings.TIME_ZONE))
    return Document(content, "text/calendar; charset=utf-8", file_name(name, "ics"))


def _events(owner: Owner, term: TermDays) -> list[Event]:
    weekly, single, wanted = [], [], set(owner.resources)
    for one, days in owner.whole_term(term):
        if not one.change or (one.usual and not wanted.isdisjoint(one.usual.resources)):
            weekly.append((one, [one.usual.day] if one.usual else days))
        elif one.is_held:
            single.append(
                Event(str(one.change.uid), _content(owner, one), *_stamp(term, one.change), [one.day])
            )
    return [*_series(owner, term, weekly), *sorted(single, key=lambda event: (event.days, event.content))]


def _series(owner: Owner, term: TermDays, found: Iterable[tuple[Occurrence, list[date]]]) -> list[Event]:
    """Each occurrence comes with the dates on which its usual meeting is due."""
    by_content: dict[tuple[str, int, Content], Event] = {}
    by_version: dict[tuple[str, InForce | None], Event] = {}
    counts: Counter[str] = Counter()
    skipping = set()  # the uids of those that meet only in some kinds of week
    for one, days in sorted(found, key=lambda pair: pair[1][0]):
        usual = one.usual or one
        if not (event := by_version.get((usual.uid, usual.version))):
            assert usual.version and usual.entry
            content, stamp = _content(owner, usual), _stamp(term, usual.version)
            if (key := (usual.uid, usual.day.weekday(), content)) not in by_content:
                counts[usual.uid] += 1
                uid = f"{usual.uid}-{counts[usual.uid]}" if counts[usual.uid] > 1 else usual.uid
                by_content[key] = Event(uid, content, *stamp, [], step=1)
            event = by_version[usual.uid, usual.version] = by_content[key]
            event.revision, event.revised_at = max(stamp, (event.revision, event.revised_at))
            skipping.update([event.uid] if usual.entry.weeks else [])
        event.days += days
        if one.change and one.is_held:
            event.exceptions[usual.day] = one.day, _content(owner, one)
        elif one.change:
            event.exceptions.setdefault(usual.day, None)
    for event in by_content.values():
        event.days = sorted(set(event.days))
        if event.uid in skipping:
            event.step = math.gcd(*((day - event.days[0]).days // 7 for day in event.days)) or 1
    return sorted(by_content.values(), key=lambda event: (event.days[0].weekday(), event.content.start))


def _content(owner: Owner, one: Occurrence) -> Content:
    meeting = owner.meeting(one)
    summary = " · ".join(filter(None, [full_title(meeting), label_of(one)]))
    lines = [
        *([one.change.note] if one.change and one.change.note else []),
        *card_of(meeting, "room").details,
    ]
    return Content(one.start, one.end, summary, "\n".join(lines), meeting.room or "")


def _stamp(term: TermDays, source: InForce | DatedChange) -> tuple[int, datetime]:
    """An event's SEQUENCE and DTSTAMP, which rise with its source and with the term's calendar."""
    assert term.revision and source.revised_at
    return source.revision + term.revision.sequence, max(source.revised_at, term.revision.revised_at)
