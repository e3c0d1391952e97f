"""Publishing changes of room.

The new versions are copies of the current ones with other rooms. They are not made from the catalog, because
that would also publish whatever else a coordinator has changed there since.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from scheduler.catalog.history import record_change
from scheduler.catalog.models import Change, Course, Discipline, Pin, Term
from scheduler.dates.revisions import lock_term
from scheduler.editing.moves import grown
from scheduler.editing.published_rooms.occupancy import Occupancy, PublishedMeeting
from scheduler.editing.refusals import BreaksRules, Refused
from scheduler.engine import rules
from scheduler.engine.problem import Problem
from scheduler.loading.commitments import current_versions, published_commitments
from scheduler.loading.fixed_lessons import with_commitments
from scheduler.loading.problem import fixed_lessons, resources_of
from scheduler.loading.scope import SomeDisciplines
from scheduler.models import Publication, Semesters
from scheduler.models.snapshot import Named
from scheduler.publishing.freezing import with_room_parts
from scheduler.publishing.new_versions import NewVersion
from scheduler.publishing.publish import store_versions
from scheduler.users.models import User

Moves = Mapping[PublishedMeeting, str]  # to the name of its new room


class RoomChange(NamedTuple):
    """Plain data, so that a form can hold it. Rooms and disciplines are given by their keys."""

    discipline: int
    day: str
    period: str  # the meeting's first
    before: int | None  # the room that the user saw, so that a colleague's change is not overwritten
    after: int


def changes_of(occupancy: Occupancy, moves: Moves) -> list[RoomChange]:
    keys = occupancy.loaded.room_keys
    return [RoomChange(*_identity(meeting), keys[room]) for meeting, room in moves.items()]


@transaction.atomic
def change_rooms(
    user: User, term: Term, changes: Collection[RoomChange], note: str = "", agreed: str = ""
) -> list[Publication]:
    """Make a version for each course that has one of the meetings. A joint discipline needs no consent.

    It raises `Refused`, or what `store_versions` does, and then changes nothing.
    """
    term = lock_term(term.pk)
    occupancy = Occupancy(term, {change.discipline for change in changes})
    meetings = {_identity(one): one for some in occupancy.meetings.values() for one in some}
    rooms = {key: name for name, key in occupancy.loaded.room_keys.items()}
    if not all(change[:4] in meetings and change.after in rooms for change in changes):
        raise Refused(_("The timetable or the rooms have changed meanwhile. Nothing was changed: try again."))
    moves = {meetings[one[:4]]: rooms[one.after] for one in changes if one.before != one.after}
    problem, broken = broken_rules(occupancy, moves)
    if broken:
        raise BreaksRules(problem, broken)
    versions = store_versions(user, term, list(_new_versions(occupancy, moves)), note, agreed=agreed)
    _update_catalog(user, occupancy, moves)
    return versions


def broken_rules(occupancy: Occupancy, moves: Moves) -> tuple[Problem, list[rules.Breach]]:
    """The hard rules that the moves break, and the problem that describes them. Older breaches do not count.

    Pins and lists of allowed rooms are no obstacle, since `change_rooms` brings them up to date.
    """
    loaded, term = occupancy.loaded, occupancy.term
    disciplines = dict(loaded.problem.disciplines)
    for meeting, room in moves.items():
        one = disciplines[occupancy.discipline_of(meeting).id]
        if one.rooms and room not in one.rooms:
            disciplines[one.id] = replace(one, rooms=(*one.rooms, room))
    loaded = replace(loaded, problem=replace(loaded.problem, disciplines=disciplines, pinned=(), previous=()))
    entered = {loaded.room_keys[room] for room in loaded.problem.room_sets.overlapping(moves.values())}
    around = published_commitments(
        SomeDisciplines(term, (), Semesters.ALL),
        replace(resources_of(loaded), rooms=entered),
        loaded.problem.week,
    )
    problem = with_commitments(loaded, (x for x in around if x.discipline not in occupancy.meetings)).problem
    own, fixed = [one for some in occupancy.meetings.values() for one in some], fixed_lessons(problem)
    before = [x for one in own for x in occupancy.lessons_of(one, one.room)]
    after = [x for one in own for x in occupancy.lessons_of(one, moves.get(one, one.room))]
    problem = replace(problem, weights=dict.fromkeys(problem.weights, 0))
    old, new = (rules.check(problem, [*lessons, *fixed]).hard for lessons in (before, after))
    # A meeting that enters a room's clash, or closed time, as another leaves does not make the count grow.
    put, more = set(after) - set(before), grown(old, new)
    return problem, [
        *more,
        *(x for x in new if x.kind == "room" and not put.isdisjoint(x.lessons) and x not in more),
    ]


def _identity(meeting: PublishedMeeting) -> tuple[int, str, str, int | None]:
    sitting = meeting.sitting
    return meeting.entry.key, sitting.day, sitting.periods[0], sitting.room.key if sitting.room else None


def _new_versions(occupancy: Occupancy, moves: Moves) -> Iterator[NewVersion]:
    keys = occupancy.loaded.room_keys
    moved = {one.sitting: one.sitting._replace(room=Named(keys[room], room)) for one, room in moves.items()}
    wanted: dict[int, list[PublishedMeeting]] = {}
    for meeting in moves:
        for course in occupancy.holders[meeting.entry.key]:
            wanted.setdefault(course, []).append(meeting)
    for version in current_versions(occupancy.term).filter(course__in=wanted):
        snapshot = version.snapshot
        stored = {sitting for entry in snapshot.entries for sitting in entry.sittings}
        if not stored.issuperset(meeting.sitting for meeting in wanted[version.course_id]):
            message = _("The bells have changed since %(course)s published. It must publish again first.")
            raise Refused(message % {"course": snapshot.course})
        entries = (replace(e, sittings=tuple(moved.get(s, s) for s in e.sittings)) for e in snapshot.entries)
        snapshot = replace(snapshot, entries=tuple(with_room_parts(e, occupancy.loaded) for e in entries))
        yield NewVersion(
            version.course_id, version.number + 1, Semesters(version.semesters), snapshot, version
        )


def _update_catalog(user: User, occupancy: Occupancy, moves: Moves) -> None:
    """Update pins and lists of allowed rooms, which the new versions would otherwise violate."""
    keys = occupancy.loaded.room_keys
    rooms = {
        (meeting.entry.key, meeting.sitting.day, period): keys[room]
        for meeting, room in moves.items()
        for period in meeting.sitting.periods
    }
    repinned = []
    for pin in Pin.objects.filter(discipline__in=occupancy.meetings).exclude(room=None):
        if (key := rooms.get((pin.discipline_id, pin.day, pin.period), pin.room_id)) != pin.room_id:
            pin.room_id = key
            repinned.append(pin)
    Pin.objects.bulk_update(repinned, ["room"])
    _record(user, occupancy, {pin.discipline_id for pin in repinned}, "pinned lessons")
    unlisted = {
        (meeting.entry.key, keys[room])
        for meeting, room in moves.items()
        if (listed := occupancy.discipline_of(meeting).rooms) and room not in listed
    }
    links = Discipline.rooms.through
    links.objects.bulk_create(links(discipline_id=key, room_id=room) for key, room in unlisted)
    _record(user, occupancy, {key for key, _room in unlisted}, "allowed rooms")


def _record(user: User, occupancy: Occupancy, disciplines: Iterable[int], part: str) -> None:
    for discipline in Discipline.objects.filter(pk__in=disciplines):
        for course in Course.objects.filter(pk__in=occupancy.holders[discipline.pk]):
            record_change(user, Change.Action.CHANGED, discipline, occupancy.term, course, [part])
