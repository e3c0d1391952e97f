"""What an import left in the database, as plain values."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import Prefetch

from scheduler.catalog.models import Discipline, Pin, Professor, Term
from scheduler.engine.week import DAYS

LONGEST_BREAK = 30  # minutes within one meeting


class Stretch(NamedTuple):
    day: str
    start: int  # minutes after midnight
    end: int

    def __str__(self) -> str:
        start, end = (f"{minutes // 60:02}:{minutes % 60:02}" for minutes in (self.start, self.end))
        return f"{self.day} {start}-{end}"


class Place(NamedTuple):
    room: str
    building: str


@dataclass(frozen=True)
class Section:
    name: str
    codes: list[str]
    professors: list[str]
    classes: list[str]
    semesters: set[int]
    lessons: dict[Stretch, list[Place]]  # each pinned period, with its room or else the allowed ones
    periods: int
    places: tuple[int, int | None]  # its students, and the most that it may have


@dataclass(frozen=True)
class Stored:
    sections: list[Section]
    bells: dict[str, tuple[int, int]]  # by the period's code
    totals: dict[str, int]


def read_term(term: Term) -> Stored:
    bells = {period.id: (period.start, period.end) for period in term.schedule.week().periods}
    pins = Prefetch("pins", Pin.objects.select_related("room"))  # SQLite cannot prefetch 1,000 foreign keys
    disciplines = term.disciplines.prefetch_related("professors", "classes", "rooms", pins)
    buildings = dict(term.rooms.values_list("room__name", "building"))
    sections = [_section(discipline, bells, buildings) for discipline in disciplines]
    totals = {
        "disciplines": len(sections),
        "professors": Professor.objects.count(),
        "classes": term.classes.count(),
        "rooms": term.rooms.filter(parts=None).count(),  # a set of rooms is no further room
        "meetings": sum(len(meetings(section.lessons)) for section in sections),
    }
    return Stored(sections, bells, totals)


def meetings(lessons: Iterable[Stretch]) -> list[Stretch]:
    joined: list[Stretch] = []
    for lesson in sorted(lessons, key=lambda lesson: (DAYS.index(lesson.day), lesson.start)):
        if joined and joined[-1].day == lesson.day and lesson.start - joined[-1].end <= LONGEST_BREAK:
            joined[-1] = joined[-1]._replace(end=max(joined[-1].end, lesson.end))
        else:
            joined.append(lesson)
    return joined


def _section(discipline: Discipline, bells: dict[str, tuple[int, int]], buildings: dict[str, str]) -> Section:
    rooms, classes = [room.name for room in discipline.rooms.all()], discipline.classes.all()
    return Section(
        name=discipline.name,
        codes=[discipline.code, *discipline.codes],
        professors=[professor.name for professor in discipline.professors.all()],
        classes=[f"{group.code} {group.label}" for group in classes],
        semesters={group.semester for group in classes},
        lessons={
            Stretch(pin.day, *bells[pin.period]): [
                Place(name, buildings.get(name, ""))
                for name in (pin.room.name.split(" + ") if pin.room else rooms)
            ]
            for pin in discipline.pins.all()
        },
        periods=discipline.periods,
        places=(discipline.students, discipline.places),
    )
