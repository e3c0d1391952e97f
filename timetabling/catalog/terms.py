"""Setting a term up, and checking it after its bells change."""

from timetabling.catalog.availability import read_availabilities, write_availabilities
from timetabling.catalog.models import ClassGroup, Pin, Term, TermRoom


def copy_rooms(source: Term, term: Term) -> None:
    """Put an earlier term's rooms in use in a new one, with their seats, buildings and availability."""
    week, rooms = source.schedule.week(), source.rooms.all()
    availability = read_availabilities(rooms, week)
    copies = TermRoom.objects.bulk_create(
        TermRoom(term=term, room_id=r.room_id, capacity=r.capacity, building=r.building) for r in rooms
    )
    write_availabilities(
        {copy: availability[room.pk] for copy, room in zip(copies, rooms, strict=True)}, week
    )


def classes_off_the_bells(term: Term) -> list[ClassGroup]:
    """Those with a shift that the term's schedule does not have."""
    shifts = {period.shift for period in term.schedule.week().periods}
    return [group for group in term.classes.all() if not shifts.issuperset(group.shifts or ())]


def count_pins_off_the_bells(term: Term) -> int:
    week = term.schedule.week()
    return (
        Pin.objects.filter(discipline__term=term).exclude(day__in=week.days, period__in=week.position).count()
    )
