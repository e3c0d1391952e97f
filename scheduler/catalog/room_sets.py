"""A term's sets of rooms."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from scheduler.catalog.models import Course, Discipline, Room, Term, TermRoom
from scheduler.catalog.naming import unused_name
from scheduler.catalog.offering import schema
from scheduler.catalog.offering.apply import save_offering
from scheduler.catalog.offering.read import read_offering
from scheduler.engine import problem as engine
from scheduler.engine.entities import UNKNOWN_CAPACITY
from scheduler.engine.room_sets import RoomSets, name_of_set


def read_room_sets(term: Term | int) -> RoomSets[int]:
    """By the primary keys of `Room`, which lessons and published versions hold."""
    parts = defaultdict(list)
    links = TermRoom.parts.through.objects.filter(termroom__term=term).order_by("pk")
    for whole, part in links.values_list("termroom__room", "room"):
        parts[whole].append(part)
    return RoomSets(parts)


def of_parts(parts: Sequence[schema.TermRoom]) -> tuple[int, str]:
    """The seats and building of a room that states none: the sum of its parts' seats, and the first's."""
    known = [part.capacity for part in parts if part.capacity is not None]
    seats = min(sum(known), UNKNOWN_CAPACITY) if parts and len(known) == len(parts) else UNKNOWN_CAPACITY
    return seats, next((part.building for part in parts if part.building), "")


def with_set(offering: schema.Offering, parts: Iterable[str], courses: Iterable[str] = ()) -> str:
    """The name of the room that takes all of these at once. If the offering has none, it gains one.

    A new set is managed by `courses`. The offering must hold all the institution's rooms and the term's.
    """
    in_use = offering.term_rooms
    names = sorted({part for name in parts for part in (name in in_use and in_use[name].parts) or [name]})
    if len(names) == 1:
        return names[0]
    if same := [name for name, room in in_use.items() if sorted(room.parts) == names]:
        return same[0]
    name = unused_name(name_of_set(names), in_use)
    offering.rooms.setdefault(name, schema.Room(id=name, courses=list(courses)))
    in_use[name] = schema.TermRoom(id=name, parts=names)
    return name


def save_set(term: Term, parts: Iterable[str], course: Course) -> Room:
    """Like `with_set`, for the stored rooms of a term. The caller locks the term."""
    week = term.schedule.week()
    stored = read_offering(week, rooms=Room.objects.all(), term_rooms=term.rooms.all())
    wanted = stored | schema.Offering()
    name = with_set(wanted, parts, [course.name])
    save_offering(term, week, stored, wanted)
    return Room.objects.get(name=name)


def rename_sets(part: Room, old_name: str) -> None:
    """After a room is renamed, so are its sets that are still called after their parts."""
    if part.name == old_name:
        return
    for in_term in part.sets.select_related("room").prefetch_related("parts"):
        names = {room.pk: room.name for room in in_term.parts.all()}
        if in_term.room.name == name_of_set((names | {part.pk: old_name}).values()):
            taken = set(Room.objects.exclude(pk=in_term.room_id).values_list("name", flat=True))
            in_term.room.name = unused_name(name_of_set(names.values()), taken)
            in_term.room.save()


def rooms_allowed_for(discipline: Discipline) -> tuple[str, ...]:
    """The names of the term's rooms that a discipline's list and features allow."""
    week = discipline.term.schedule.week()
    in_use = read_offering(week, term_rooms=discipline.term.rooms.all()).term_rooms
    rooms = {
        name: engine.Room(name, 0, features=tuple(room.features), parts=tuple(room.parts))
        for name, room in in_use.items()
    }
    listed = tuple(room.name for room in discipline.rooms.all() if room.name in rooms)
    asking = engine.Discipline(
        "", (), (), 0, rooms=listed or None, room_features=tuple(discipline.room_features)
    )
    return engine.Problem(week, {}, {}, {}, rooms).rooms_for(asking)
