"""The campus office's work: adding rooms, assigning them to the published lessons, and its pages."""

import time
from collections import Counter
from random import Random

from django.db import connection
from django.test import Client
from django.urls import reverse

from benchmarks.load.campus import Campus
from benchmarks.load.pages import Timing, signed_in_client, time_page
from scheduler.catalog.models import Room, TermRoom
from scheduler.loading import snapshots
from timetabling.display.campus import campus as view
from timetabling.display.campus.grids import meeting_query
from timetabling.display.campus.timetable import combine_versions

SIZES = (20, 30, 30, 40, 40, 60, 90)  # of classes, and of rooms
SPARE_ROOMS = 1.15  # times the lessons of the busiest period
PAGES = "rooms professors load room_use findings assign_rooms"
FILES = "load_workbook room_use_workbook findings_workbook"


def assign_rooms(campus: Campus) -> dict[str, float]:
    """Give the classes sizes and the term rooms, and assign those. Returns the seconds of each step."""
    term, client, random = campus.workspace.term, signed_in_client(campus.admin), Random(1)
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
    _analyse()

    start = time.perf_counter()
    page = client.post(office.url("assign_rooms")).text
    planned = time.perf_counter()
    changes = page.partition('name="changes" value="')[2].partition('"')[0]
    client.post(office.url("publish_rooms"), {"changes": changes})
    published = time.perf_counter()
    _analyse()

    combine_versions.cache_clear()
    snapshots._slot.cache_clear()
    cold = _seconds(client, office.url("rooms"))
    office = view.Campus(campus.admin, term)
    placed = [(held, held.sitting.room) for held in office.timetable.meetings if held.sitting.room]
    students = office.students.attending
    small = sum(students[x.taught.entry.key] > (office.rooms[room.key].seats or 0) for x, room in placed)
    print(
        f"Of {len(sittings):,} meetings, {len(placed):,} got one of {len(rooms)} rooms; {small} too small.\n"
    )
    return {
        "find rooms for the campus": planned - start,
        "publish those rooms": published - planned,
        "a process's first campus page": cold,
    }


def time_office_pages(campus: Campus) -> dict[str, Timing]:
    term, admin = campus.workspace.term, signed_in_client(campus.admin)
    office = view.Campus(campus.admin, term)
    addresses = {f"campus:{name}": office.url(name) for name in (*PAGES.split(), *FILES.split())}
    addresses |= {
        "campus:rooms, searched": office.url("rooms") + "?q=d12",
        "campus:professors, free on a day": office.url("professors") + "?day=Mon&only=free",
        "campus:change_room": f"{office.url('change_room')}?{meeting_query(office.timetable.meetings[0])}",
        "home, with every course and rooms": reverse("home"),
    }
    return {name: time_page(admin, address) for name, address in addresses.items()}


def _seconds(client: Client, address: str) -> float:
    start = time.perf_counter()
    client.get(address)
    return time.perf_counter() - start


def _analyse() -> None:
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
