"""The campus office's work: adding rooms, assigning them to the published lessons, and its pages."""

from collections import Counter
from random import Random

from django.urls import reverse

from benchmarks.load.campus import Campus
from benchmarks.load.measuring import (
    Visitor,
    analyse,
    forget_versions,
)
from benchmarks.load.pages import Timings, time_each
from scheduler.catalog.models import Room, TermRoom
from timetabling.display.campus import campus as view
from timetabling.display.campus.grids import meeting_query

SIZES = (20, 30, 30, 40, 40, 60, 90)  # of classes, and of rooms
SPARE_ROOMS = 1.15  # times the lessons of the busiest period
PAGES = "rooms professors load room_use findings assign_rooms"
FILES = "load_workbook room_use_workbook findings_workbook"


def assign_rooms(campus: Campus) -> dict[str, float]:
    """Give the classes sizes and the term rooms, and assign those. Returns the seconds of each step."""
    term, admin, random = campus.workspace.term, Visitor(campus.admin), Random(1)
    office = view.Campus(campus.admin, term)
    sittings = [held.sitting for held in office.timetable.meetings]
    busiest = max(Counter((one.day, period) for one in sittings for period in one.periods).values())
    rooms = Room.objects.bulk_create(Room(name=f"R{n}") for n in range(round(busiest * SPARE_ROOMS)))
    TermRoom.objects.bulk_create(
        TermRoom(term=term, room=room, capacity=SIZES[n % len(SIZES)], building=f"B{n // 40}")
        for n, room in enumerate(rooms)
    )
    classes = list(term.classes.all())
    for group in classes:
        group.size = random.choice(SIZES) - random.randrange(10)
    term.classes.bulk_update(classes, ["size"], batch_size=500)
    analyse()

    page, planning = admin.send(office.url("assign_rooms"), method="post")
    changes = page.text.partition('name="changes" value="')[2].partition('"')[0]
    publishing = admin.send(office.url("publish_rooms"), {"changes": changes}, "post", 302)[1]
    analyse()

    forget_versions()
    cold = admin.send(office.url("rooms"))[1]
    office = view.Campus(campus.admin, term)
    placed = [(held, held.sitting.room) for held in office.timetable.meetings if held.sitting.room]
    students = office.students.attending
    small = sum(students[x.taught.entry.key] > (office.rooms[room.key].seats or 0) for x, room in placed)
    print(f"Of {len(sittings):,} meetings, {len(placed):,} got one of {len(rooms)} rooms; {small} too small.")
    steps = {
        "find rooms for the campus": planning,
        "publish those rooms": publishing,
        "a process's first campus page": cold,
    }
    return {name: timing.milliseconds / 1000 for name, timing in steps.items()}


def time_office_pages(campus: Campus) -> Timings:
    office = view.Campus(campus.admin, campus.workspace.term)
    addresses = {f"campus:{name}": office.url(name) for name in (*PAGES.split(), *FILES.split())}
    addresses |= {
        "campus:rooms, searched": office.url("rooms") + "?q=d12",
        "campus:professors, free on a day": office.url("professors") + "?day=Mon&only=free",
        "campus:change_room": f"{office.url('change_room')}?{meeting_query(office.timetable.meetings[0])}",
        "home, with every course and rooms": reverse("home"),
    }
    return time_each(campus.admin, addresses)
