"""How an imported term differs from a sheet's true reading."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from benchmarks.real_sheets.spelling import compact, is_same_name, is_same_room, person
from benchmarks.real_sheets.stored import Place, Section, Stored, Stretch, meetings
from benchmarks.real_sheets.truth import Meeting, Row, Truth

SLACK = 10  # minutes by which a bell may miss a time, as 09:50 does a meeting written as 8 to 10
MOST_PARTS = 12


class Fault(NamedTuple):
    aspect: str  # a field of Totals, or "places"
    text: str
    is_loss: bool = False  # leaving rows out could have caused it


def differences(truth: Truth, stored: Stored) -> list[Fault]:
    found = []
    for name, total in truth.totals:
        least, most = total if isinstance(total, tuple) else (total, total)
        if total is not None and not least <= stored.totals[name] <= most:
            text = f"{stored.totals[name]} {name}, not {least}" + f" to {most}" * (most > least)
            found.append(Fault(name, text, stored.totals[name] < least))
    for row in truth.rows:
        found += [
            fault._replace(text=f"{row.at}, {row.name}: {fault.text}") for fault in _row_faults(row, stored)
        ]
    return found


def _row_faults(row: Row, stored: Stored) -> list[Fault]:
    """Those of the closest reading: one discipline, or several that share out the row's meetings."""
    try:
        times = [_stretch(meeting, stored) for meeting in row.meetings or []]
    except KeyError as period:
        return [Fault("meetings", f"the term has no period {period}")]
    times = meetings(times) if all(time.end > time.start for time in times) else times
    named = [section for section in stored.sections if is_same_name(section.name, row)]
    if not named:
        return [Fault("disciplines", "no discipline has this name", is_loss=True)]
    readings = [[section] for section in named]
    if row.partial:
        readings += [[section for section in named if any(_during(time, section) for time in times)]]
    else:
        parts = [section for section in named if _is_part(section, row, times)]
        readings += [parts, *map(list, combinations(parts[:MOST_PARTS], 2))]
    return min((list(_faults(row, times, parts)) for parts in readings if parts), key=len)


def _stretch(meeting: Meeting, stored: Stored) -> Stretch:
    """A meeting whose end the sheet does not give ends where it starts."""

    def minutes(time: str, edge: int) -> int:
        hour, colon, minute = time.partition(":")
        return int(hour) * 60 + int(minute) if colon else stored.bells[time][edge]

    start = minutes(meeting.start, 0)
    return Stretch(meeting.day, start, minutes(meeting.end, 1) if meeting.end else start)


def _during(time: Stretch, section: Section) -> list[Stretch]:
    return [
        lesson
        for lesson in section.lessons
        if lesson.day == time.day
        and lesson.start <= max(time.start + SLACK, time.end - 1)
        and time.start < lesson.end
    ]


def _is_part(section: Section, row: Row, times: list[Stretch]) -> bool:
    """Such as the laboratory of a section whose lectures were imported as another discipline."""
    is_theirs = row.professors is None or _people(section.professors) <= _people(row.professors)
    within = {lesson for time in times for lesson in _during(time, section)}
    return is_theirs and bool(within) and within == set(section.lessons)


def _people(names: list[str]) -> set[frozenset[str]]:
    return set(map(person, names))


def _faults(row: Row, times: list[Stretch], parts: list[Section]) -> Iterator[Fault]:
    codes = [code for part in parts for code in (*part.codes, part.name)]
    if row.code and not any(compact(row.code) in compact(code) for code in codes):
        yield Fault("disciplines", f"code {parts[0].codes[0]}, not {row.code}")
    professors = sorted({name for part in parts for name in part.professors})
    found, true = _people(professors), _people(row.professors or [])
    if row.professors is not None and not (found >= true if row.partial and true else found == true):
        yield Fault("professors", f"professors {professors}, not {row.professors}")
    classes = [name for part in parts for name in part.classes]
    if row.group and not any(compact(row.group) in compact(name) for name in classes):
        yield Fault("classes", f"classes {classes}, not {row.group}")
    # A section that its students choose may belong to no class.
    if row.semester and classes and not any(row.semester in part.semesters for part in parts):
        yield Fault("classes", f"classes {classes}, not of semester {row.semester}")
    if row.places and not any(row.places in part.places for part in parts):
        yield Fault("places", f"{parts[0].places[0]} places, not {row.places}")
    if row.periods and not times and row.periods != (periods := sum(part.periods for part in parts)):
        yield Fault("meetings", f"{periods} weekly periods, not {row.periods}")
    if row.meetings is not None:
        yield from _time_faults(row, times, parts)
    if row.rooms is not None and times:
        yield from _room_faults(row, times, parts)


def _time_faults(row: Row, times: list[Stretch], parts: list[Section]) -> Iterator[Fault]:
    found = meetings(lesson for part in parts for lesson in part.lessons)
    if row.partial:
        is_right = all(any(_holds(meeting, time) for meeting in found) for time in times)
    else:
        is_right = len(found) == len(times) and all(map(_is_at, found, times))
    if not is_right:
        said, true = (", ".join(map(str, stretches)) or "never" for stretches in (found, times))
        yield Fault("meetings", f"meets {said}, not {true}")


def _holds(meeting: Stretch, time: Stretch) -> bool:
    return meeting.day == time.day and meeting.start - SLACK <= time.start and time.end <= meeting.end + SLACK


def _is_at(meeting: Stretch, time: Stretch) -> bool:
    ends_alike = time.end == time.start or abs(meeting.end - time.end) <= SLACK
    return meeting.day == time.day and abs(meeting.start - time.start) <= SLACK and ends_alike


def _room_faults(row: Row, times: list[Stretch], parts: list[Section]) -> Iterator[Fault]:
    true = row.rooms or []
    lessons = [part.lessons[lesson] for part in parts for time in times for lesson in _during(time, part)]
    found = sorted({room for rooms in lessons for room in rooms})

    def is_same(place: Place, name: str) -> bool:
        return is_same_room(place.room, name) or is_same_room(f"{place.building} {place.room}", name)

    is_missing = any(not any(is_same(place, name) for place in found) for name in true)
    is_extra = any(not any(is_same(place, name) for name in true) for place in found)
    if lessons and (is_missing or (is_extra and not row.partial)):
        yield Fault("rooms", f"rooms {[place.room for place in found]}, not {true}")
