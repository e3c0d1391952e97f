"""Published lessons, arranged as the weeks of classes, professors and rooms."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from django.utils import timezone
from django.utils.translation import gettext as _

from scheduler.catalog.models import Term
from scheduler.catalog.naming import fold
from scheduler.engine.week import Time, Week
from scheduler.meetings import Meeting, Offer, offers_of
from scheduler.models import Publication
from scheduler.models.snapshot import Entry, Group, Named, Snapshot
from scheduler.publishing.versions import entry_meetings
from timetabling.display.cards import card_of
from timetabling.display.dates import write_date
from timetabling.display.table import Table, build_table

NO_CLASS = 0  # in place of a class's key, for a course's disciplines that have none


@dataclass(frozen=True)
class Sheet:
    """The week of one class, professor, room or student."""

    by: str  # "class", "professor", "room" or "student"
    key: int | None
    title: str
    subtitle: str
    week: Week
    entries: Sequence[Entry]
    classes: Collection[int] = ()  # for a class: itself, and the classes that share its students
    offers: Mapping[str, Offer] = field(default_factory=dict)  # by the code of each entry that is chosen

    @cached_property
    def meetings(self) -> dict[str, Meeting]:
        """By uid, in order of time."""
        found = [
            (sitting.uid, replace(meeting, offer=offer) if offer else meeting)
            for entry in self.entries
            for offer in [self.offers.get(entry.code)]
            for sitting, meeting in zip(entry.sittings, entry_meetings(entry), strict=True)
        ]
        return dict(sorted(found, key=lambda pair: self.week.slot[Time(pair[1].day, pair[1].periods[0])]))

    @cached_property
    def table(self) -> Table:
        cards = [card_of(meeting, self.by, self.title) for meeting in self.meetings.values()]
        return build_table(self.week, cards, self.title, self.subtitle)

    def minutes(self, meeting: Meeting) -> tuple[int, int]:
        """When it starts and ends, after midnight."""
        return self.week.period(meeting.periods[0]).start, self.week.period(meeting.periods[-1]).end


@dataclass(frozen=True)
class PublishedTimetable:
    """What a page or a file shows."""

    title: str
    term: Term
    sheets: Sequence[Sheet]
    versions: Sequence[Publication]  # that it draws on, newest first
    course: str = ""  # blank where it runs across courses

    @property
    def newest(self) -> Publication:
        return self.versions[0]

    @property
    def name(self) -> str:
        return f"{self.title} · {self.term}"

    @property
    def has_weeks(self) -> bool:
        return any(entry.weeks for sheet in self.sheets for entry in sheet.entries)

    @property
    def footer(self) -> str:
        moment = write_date(timezone.localtime(self.newest.published_at), "DATETIME_FORMAT")
        published = _("Published on %(moment)s") % {"moment": moment}
        days = [version.takes_effect_on for version in self.versions if version.takes_effect_on]
        if not days:
            return published
        return f"{published} · " + _("In force from %(day)s") % {"day": write_date(max(days))}


def grouping(asked: str | None) -> str:
    """Whether a request asks for the weeks of classes, professors or rooms."""
    return asked if asked in ("professor", "room") else "class"


def course_timetable(
    version: Publication, by: str = "class", private: Collection[int] = ()
) -> PublishedTimetable:
    """One version. The classes of `private` courses are not named beside a joint discipline."""
    snapshot = version.snapshot
    entries = [without_private_classes(entry, private) for entry in snapshot.entries]
    if by == "class":
        offering = ((e.attending, sum(len(s.periods) for s in e.sittings)) for e in entries)
        shown = snapshot.groups.to_show([group.key for group in snapshot.classes], offering)
        sheets = [_class_sheet(snapshot, group, entries) for group in snapshot.classes if group.key in shown]
    else:
        named = by_name(one for e in entries for one in (e.single_rooms if by == "room" else e.professors))
        sheets = [
            Sheet(by, key, name, "", snapshot.week, _entries_of(entries, by, key)) for key, name in named
        ]
    if (rest := [entry for entry in snapshot.entries if not entry.classes]) and by == "class":
        title = _("Other disciplines") if sheets else _("All disciplines")
        sheets.append(Sheet(by, NO_CLASS, title, "", snapshot.week, rest))
    return PublishedTimetable(snapshot.course, version.term, sheets, [version], snapshot.course)


def class_timetable(version: Publication, key: int, private: Collection[int]) -> PublishedTimetable | None:
    snapshot = version.snapshot
    if key == NO_CLASS and (rest := [entry for entry in snapshot.entries if not entry.classes]):
        sheet = Sheet("class", key, _("Disciplines with no class"), "", snapshot.week, rest)
        return PublishedTimetable(sheet.title, version.term, [sheet], [version], snapshot.course)
    for group in snapshot.classes:
        if group.key == key:
            entries = [without_private_classes(entry, private) for entry in snapshot.entries]
            sheet = _class_sheet(snapshot, group, entries)
            return PublishedTimetable(group.name, version.term, [sheet], [version], snapshot.course)
    return None


def _class_sheet(snapshot: Snapshot, group: Group, entries: Iterable[Entry]) -> Sheet:
    """A class's week has every lesson that any of its students attends, or may choose."""
    classes = snapshot.groups.overlapping([group.key])
    attended = [entry for entry in entries if any(one.key in classes for one in entry.classes)]
    offers = offers_of(
        (e.code, e.name, e.subject, all(is_elective for key, is_elective in e.choices if key in classes))
        for e in attended
        if classes.isdisjoint(e.attending)
    )
    subtitle = _semester(group.semester)
    return Sheet("class", group.key, group.name, subtitle, snapshot.week, attended, classes, offers)


def timetable_across(
    versions: Sequence[Publication], by: str, owner: Named, private: Collection[int] = ()
) -> PublishedTimetable:
    """A professor's or room's week in versions of one term, newest first: a sheet for each set of bells."""
    weeks: defaultdict[Week, list[Entry]] = defaultdict(list)
    seen = set()
    for version in versions:
        for entry in _entries_of(version.snapshot.entries, by, owner.key):
            if entry.key not in seen:
                seen.add(entry.key)
                weeks[version.snapshot.week].append(without_private_classes(entry, private))
    sheets = [Sheet(by, *owner, "", week, entries) for week, entries in weeks.items()]
    return PublishedTimetable(owner.name, versions[0].term, sheets, versions)


def by_name(pairs: Iterable[tuple[int, str]]) -> list[Named]:
    """Keys and names in alphabetical order. If a key has several names, the last is kept."""
    return sorted((Named(*pair) for pair in dict(pairs).items()), key=lambda named: fold(named.name))


def _entries_of(entries: Iterable[Entry], by: str, key: int) -> list[Entry]:
    if by == "room":
        return [
            replace(entry, sittings=sittings)
            for entry in entries
            if (sittings := tuple(s for s in entry.sittings if key in _room_keys(entry, s.room)))
        ]
    return [entry for entry in entries for professor in entry.professors if professor.key == key]


def _room_keys(entry: Entry, room: Named | None) -> list[int]:
    return [one.key for one in (room, *entry.parts_of(room)) if one]


def without_private_classes(entry: Entry, private: Collection[int]) -> Entry:
    if not (private and any(group.course in private for group in entry.classes)):
        return entry
    return replace(entry, classes=tuple(group for group in entry.classes if group.course not in private))


def _semester(number: int) -> str:
    return _("Semester %(number)s") % {"number": number}
