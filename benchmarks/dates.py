"""python -m benchmarks.dates INSTANCES [--courses 400]

Times the pages of a term under way, in processor time. On SQLite that includes the database's work.
INSTANCES is the folder that holds campus.py. The exit code is 1 if a figure misses its target.
"""

import argparse
import random
import sys
import time
from collections import defaultdict
from datetime import timedelta
from pathlib import Path

from django.urls import resolve

from benchmarks.load.campus import Campus, open_campus
from benchmarks.load.measuring import Visitor, forget_versions, median_of, print_row, print_table
from benchmarks.load.traffic import public_requests
from scheduler.dates.changes import Kind, change_to, load_checker, make_changes
from scheduler.dates.loading import load_calendar
from scheduler.engine.week import clock
from scheduler.models import DatedChange

CANCELLATIONS_A_COURSE = 5
PUBLIC_REQUESTS = 1500
ROOMS, SUGGESTIONS = 300, 1000  # targets, in milliseconds


def fill(campus: Campus) -> None:
    """Cancellations all over the campus, and weekly bookings at dawn in as many rooms as it has courses."""
    term = campus.workspace.term
    assert term.starts_on and term.ends_on
    term.starts_on -= timedelta(weeks=2)  # so that public pages show a whole week, with its changes
    term.save()
    courses, first = term.publications.count(), term.starts_on + timedelta(weeks=2)
    found = load_checker(term, first, term.ends_on).calendar.between(first, first + timedelta(weeks=4))
    new = [
        change_to(one, Kind.CANCELLED)
        for one in random.Random(1).sample(found, CANCELLATIONS_A_COURSE * courses)
    ]
    dawn = {
        "kind": Kind.BOOKING,
        "title": "Choir",
        "day": first,
        "start": 300,
        "end": 360,
        "repeats_until": term.ends_on,
    }
    new += [
        DatedChange(rooms=[room], **dawn) for room in term.rooms.values_list("room", "room__name")[:courses]
    ]
    make_changes(campus.admin, term, None, new)


def addresses(campus: Campus) -> dict[str, tuple[str, int | None]]:
    workspace, term = campus.workspace, campus.workspace.term
    assert term.starts_on
    first = term.starts_on + timedelta(weeks=7)
    last = first + timedelta(days=6)
    found = load_calendar(first, last, course=workspace.course.pk).between(first, last)
    professors = [who.key for one in found for who in one.professors]
    busiest, one = max(professors, key=professors.count), found[0]
    assert one.entry
    absence = term.absences.create(professor_id=busiest, first_day=first, last_day=last)
    search, url = f"?day={one.day}&start=08:00&end=10:00&seats=20", workspace.url
    return {
        "Free rooms on one date": (url("dates:rooms") + search, ROOMS),
        "Free rooms, weekly to the end of the term": (
            url("dates:rooms") + f"{search}&until={term.ends_on}",
            ROOMS,
        ),
        "Times, rooms and substitutes for a meeting": (
            url("dates:meeting", one.entry.key, f"{one.day}T{clock(one.start)}"),
            SUGGESTIONS,
        ),
        f"A week's absence, of {professors.count(busiest)} meetings": (
            url("dates:absence", absence.pk),
            SUGGESTIONS,
        ),
        "Times for an exam": (
            url("dates:extra") + f"?kind=exam&discipline={one.entry.key}&periods=2&since={first}",
            SUGGESTIONS,
        ),
        "Day to day": (url("dates:week"), None),
        "Hours given": (url("dates:hours"), None),
    }


def measure(campus: Campus) -> bool:
    visitor, is_met = Visitor(campus.workspace.user, time.process_time), True
    fill(campus)
    print_table(["Page", "First after a start, ms", "Median, ms", "Target"])
    for name, (address, target) in addresses(campus).items():
        median = visitor.time(address).milliseconds
        forget_versions()
        print_row(name, visitor.send(address)[1].milliseconds, median, target or "")
        is_met &= median <= (target or median)
    forget_versions()
    time_public(campus)
    return is_met


def time_public(campus: Campus) -> None:
    """Each address is asked for twice: the second answer comes from the cache."""
    visitor, samples = Visitor(None, time.process_time), defaultdict(list)
    for path in dict(public_requests(campus.workspace.term, PUBLIC_REQUESTS)):
        samples[resolve(path).view_name].append([visitor.send(path)[1] for _ in range(2)])
    print_table(["Public address", "Requests", "First, median ms", "Cached, median ms"])
    for name, pairs in sorted(samples.items()):
        print_row(name, len(pairs), *map(median_of, zip(*pairs, strict=True)), digits=2)


def main() -> int:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("instances", type=Path)
    parser.add_argument("--courses", type=int, default=400)
    arguments = parser.parse_args()
    with open_campus(arguments.instances, arguments.courses) as campus:
        return 0 if measure(campus) else 1


if __name__ == "__main__":
    sys.exit(main())
