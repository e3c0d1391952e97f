"""Lessons joined into meetings, and the colour of each discipline."""

import zlib
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from scheduler.catalog.groups import Groups
from scheduler.catalog.naming import fold
from scheduler.catalog.weeks import to_selectors
from scheduler.engine.problem import Lesson, Problem

COLOURS = 12  # static/css/tables.css has one class for each


class Offer(NamedTuple):
    """A section, in the week of a class whose students do not all attend it."""

    title: str
    is_elective: bool
    sections: int  # how many its subject has


@dataclass(frozen=True)
class Meeting:
    """A discipline's lessons in neighbouring periods and one room."""

    discipline: str
    title: str
    day: str
    periods: tuple[str, ...]
    professors: tuple[str, ...] = ()
    classes: tuple[str, ...] = ()
    room: str | None = None
    colour: int = 0
    fixed: bool = False  # published outside the draft, so it cannot be moved
    weeks: tuple[str, ...] = ()  # selectors, as in scheduler.catalog.weeks; none for every week
    offer: Offer | None = None
    room_parts: tuple[str, ...] = ()  # the rooms that it takes, if its room is a set

    @property
    def lessons(self) -> list[Lesson]:
        return [Lesson(self.discipline, self.day, period, self.room) for period in self.periods]


def section_titles(titles: Mapping[str, str]) -> dict[str, str]:
    """By id, the titles of one subject's sections. Those with the same title are told apart by their ids."""
    uses = Counter(titles.values())
    return {
        name: title if uses[title] == 1 else name if title in name else f"{title} · {name}"
        for name, title in titles.items()
    }


def offers_of(sections: Iterable[tuple[str, str, str, bool]]) -> dict[str, Offer]:
    """By id. Each of a class's sections is given as its id, title, subject and whether it is optional."""
    subjects: defaultdict[str, dict[str, str]] = defaultdict(dict)
    is_elective = {}
    for name, title, subject, is_optional in sections:
        subjects[subject or name][name], is_elective[name] = title, is_optional
    return {
        name: Offer(title, is_elective[name], len(titles))
        for titles in subjects.values()
        for name, title in section_titles(titles).items()
    }


def assign_colours(problem: Problem) -> dict[str, int]:
    people = problem.attendance.people
    colours = choose_colours(
        (one.title, [who for kind, who in people[one.id] if kind == "class"])
        for one in problem.disciplines.values()
    )
    return dict(zip(problem.disciplines, colours, strict=True))


def choose_colours(disciplines: Iterable[tuple[str, Collection[Hashable]]]) -> Iterator[int]:
    """A colour for each title, given its classes. A class repeats one only after it has used them all."""
    used: defaultdict[Hashable, set[int]] = defaultdict(set)
    for title, groups in disciplines:
        choices, taken = _colours_for(title), set().union(*(used[group] for group in groups))
        colour = next((one for one in choices if one not in taken), choices[0])
        for group in groups:
            used[group].add(colour)
        yield colour


@lru_cache(maxsize=4096)
def _colours_for(title: str) -> tuple[int, ...]:
    """Every colour, in this title's order of preference."""
    first = zlib.crc32(fold(title).encode())
    return tuple((first + 5 * step) % COLOURS for step in range(COLOURS))


def meetings_of(problem: Problem, lessons: Iterable[Lesson]) -> list[Meeting]:
    week, colours = problem.week, assign_colours(problem)
    rows: defaultdict[tuple[str, str, str | None], list[int]] = defaultdict(list)
    for lesson in lessons:
        rows[lesson.discipline, lesson.day, lesson.room].append(week.position[lesson.period])
    return [
        Meeting(
            name,
            (discipline := problem.disciplines[name]).title,
            day,
            tuple(week.periods[row].id for row in stretch),
            discipline.professors,
            discipline.classes,
            room,
            colours[name],
            discipline.fixed,
            to_selectors(discipline.weeks, problem.weeks),
            room_parts=problem.rooms[room].parts if room else (),
        )
        for (name, day, room), taken in rows.items()
        for stretch in week.stretches(taken)
    ]


def group_meetings(
    meetings: Iterable[Meeting], kind: str, groups: Groups[str] | None = None
) -> Mapping[str, list[Meeting]]:
    """Meetings by "class", "professor" or "room".

    With `groups`, a class also gets the meetings of the classes with which it shares students.
    """
    found = defaultdict(list)
    for meeting in meetings:
        rooms = meeting.room_parts or (meeting.room,)
        owners = {"class": meeting.classes, "professor": meeting.professors, "room": rooms}[kind]
        for owner in filter(
            None, groups.overlapping(meeting.classes) if groups and kind == "class" else owners
        ):
            found[owner].append(meeting)
    return found
