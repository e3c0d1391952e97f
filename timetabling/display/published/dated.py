"""What happens on the dates of a week, as the table of a class, professor, room or student."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import NamedTuple

from django.utils import timezone

from scheduler.catalog.times import overlapped
from scheduler.catalog.weeks import WEEK, monday_of
from scheduler.dates.calendar import Calendar, Occurrence, Resource, days_between
from scheduler.dates.loading import load_calendar
from scheduler.dates.terms import TermDays
from scheduler.dates.wording import remark_on
from scheduler.engine.week import DAYS, Period, Week
from scheduler.meetings import Meeting, Offer
from scheduler.models.dates import short_date
from timetabling.display.cards import Card, card_of
from timetabling.display.published.timetables import PublishedTimetable, without_private_classes
from timetabling.display.table import WEEKEND, Table, build_table

TO_SUNDAY = timedelta(days=6)
USUAL = "usual"  # asks for the week with no dates


@dataclass(frozen=True)
class Owner:
    """Whose dates are shown."""

    by: str  # "class", "professor", "room" or "student"
    title: str
    resources: Collection[Resource]
    private: Collection[int] = ()  # the courses that are left out
    course: int | None = None  # if it sees only this course's versions
    offers: Mapping[str, Offer] = field(default_factory=dict)  # by the code of each entry that is chosen

    @classmethod
    def of(cls, timetable: PublishedTimetable, private: Collection[int] = ()) -> "Owner":
        """For a class's timetable or a student's."""
        sheet, course = timetable.sheets[0], timetable.newest.course_id if timetable.course else None
        resources = [("class", key) for key in sheet.classes] or [
            ("discipline", entry.key) for one in timetable.sheets for entry in one.entries
        ]
        return cls(sheet.by, sheet.title, resources, private, course, sheet.offers)

    def calendar(self, term: TermDays, first: date, last: date) -> Calendar:
        return load_calendar(
            first, last, self.resources, terms={term.key: term}, private=self.private, course=self.course
        )

    def whole_term(self, term: TermDays) -> Iterator[tuple[Occurrence, list[date]]]:
        """As `Calendar.with_dates` gives it."""
        first, last = term.first, term.last_extra_day
        return self.calendar(term, first, last).with_dates(first, last, self.resources)

    def meeting(self, one: Occurrence) -> Meeting:
        """It has no periods, since an occurrence goes by the clock."""
        professors = tuple(professor.name for professor in one.professors)
        room = ", ".join(room.name for room in one.rooms) or None
        day = DAYS[one.day.weekday()]
        if not one.entry:
            return Meeting("", one.title, day, (), professors, room=room, fixed=True)
        entry = without_private_classes(one.entry, self.private)
        classes, weeks = tuple(group.name for group in entry.classes), () if one.change else entry.weeks
        offer = self.offers.get(entry.code)
        return Meeting(
            entry.code, one.title, day, (), professors, classes, room, entry.colour, weeks=weeks, offer=offer
        )


class WeekChoice(NamedTuple):
    monday: date
    weekend_day: date | None = None  # today, if it is a Saturday or Sunday of that week, and another follows
    is_optional: bool = False  # whether the usual week replaces an empty one that is not wholly in the term

    def monday_for(self, owner: Owner, calendar: Calendar) -> date:
        """At a weekend, the coming week is shown to an owner who has nothing left in this one."""
        today = self.weekend_day
        is_over = today and not calendar.between(today, self.monday + TO_SUNDAY, owner.resources)
        return self.monday + WEEK if is_over else self.monday


def choose_week(term: TermDays | None, asked: str | None) -> WeekChoice | None:
    """The week of the date that is `asked` for, or for any other text the nearest to today.

    If nothing is asked, that is this week during the term. None stands for the usual week.
    """
    if term is None or asked == USUAL:
        return None
    with suppress(ValueError):
        day = min(date.fromisoformat(asked or ""), term.last_extra_day)
        return WeekChoice(monday_of(max(day, term.first)))
    today = timezone.localdate()
    if not term.first <= today <= term.last_extra_day:
        nearest = term.first if today < term.first else term.last
        return None if asked is None else WeekChoice(monday_of(nearest))
    has_next = monday_of(today) + WEEK <= (term.last_extra_day if asked is None else term.last)
    is_weekend = DAYS[today.weekday()] in WEEKEND
    return WeekChoice(monday_of(today), today if is_weekend and has_next else None, asked is None)


@dataclass(frozen=True)
class DatedWeek:
    term: TermDays
    monday: date
    table: Table

    @property
    def sunday(self) -> date:
        return self.monday + TO_SUNDAY

    @property
    def previous(self) -> date | None:
        return self.monday - WEEK if self.monday > self.term.first else None

    @property
    def next(self) -> date | None:
        return self.monday + WEEK if self.sunday < self.term.last_extra_day else None


def dated_week(
    owner: Owner, term: TermDays | None, choice: WeekChoice | None, bells: Week | None = None
) -> DatedWeek | None:
    if not (term and choice):
        return None
    calendar = owner.calendar(term, choice.monday, choice.monday + WEEK + TO_SUNDAY)
    monday = choice.monday_for(owner, calendar)
    found = calendar.between(monday, monday + TO_SUNDAY, owner.resources)
    if choice.is_optional and not (found or term.first <= monday <= term.last):
        return None
    return DatedWeek(term, monday, dated_table(owner, term, monday, found, bells))


def dated_table(
    owner: Owner, term: TermDays, monday: date, found: Sequence[Occurrence], bells: Week | None = None
) -> Table:
    """Its cards are in the order of `found`. `bells` serve if nothing is found in a published version."""
    published = (one.version.week.snapshot.week for one in found if one.version)
    week = _with_rows_for(found, next(published, bells) or Week(DAYS[:5], ()))
    cards = [_card(owner, one, week) for one in found]
    shifts = {week.period(period).shift for card in cards for period in card.periods}
    table = build_table(week, cards, owner.title, shifts=shifts)
    days = dict(zip(DAYS, days_between(monday, monday + TO_SUNDAY), strict=True))
    headings = {
        name: " · ".join(filter(None, [short_date(day), term.holiday_names.get(day)]))
        for name, day in days.items()
        if name in table.days
    }
    return replace(table, headings=headings)


def _card(owner: Owner, one: Occurrence, week: Week) -> Card:
    periods = tuple(overlapped(week, one.start, one.end))
    is_by_bells = (week.period(periods[0]).start, week.period(periods[-1]).end) == (one.start, one.end)
    card = card_of(owner.meeting(one), owner.by, owner.title)
    return card._replace(
        periods=periods,
        weeks="",
        change=remark_on(one),
        is_struck=not one.is_held,
        hours=None if is_by_bells else (one.start, one.end),
    )


def _with_rows_for(found: Iterable[Occurrence], bells: Week) -> Week:
    """The bells, with the days and rows that they lack for what goes by the clock. Those have no shift."""
    week, days = bells, set(bells.days)
    for one in found:
        days.add(DAYS[one.day.weekday()])
        if not overlapped(week, one.start, one.end):
            row = Period(f"{one.start}-{one.end}", one.start, one.end, "")
            week = Week(week.days, tuple(sorted([*week.periods, row], key=lambda period: period.start)))
    return Week(tuple(day for day in DAYS if day in days), week.periods or (Period("", 480, 720, ""),))
