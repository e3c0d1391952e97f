"""Reading a published version."""

import re
from collections.abc import Iterator

from scheduler.engine.problem import Lesson
from scheduler.loading.catalog import LoadedProblem, inverted
from scheduler.meetings import Meeting
from scheduler.models import Publication
from scheduler.models.snapshot import Entry, match_bells


def lessons_of(publication: Publication, loaded: LoadedProblem) -> tuple[Lesson, ...]:
    """A version's lessons in today's names, without the disciplines, times and rooms that are gone."""
    disciplines, rooms = inverted(loaded.discipline_keys), inverted(loaded.room_keys)
    bells = match_bells(publication.snapshot.week, loaded.problem.week)
    return tuple(
        Lesson(disciplines[entry.key], day, period, rooms.get(room.key) if room else None)
        for entry in publication.snapshot.entries
        if entry.key in disciplines
        for day, period, room in entry.lessons(bells)
    )


def entry_meetings(entry: Entry) -> Iterator[Meeting]:
    """A meeting for each of an entry's sittings, in their order."""
    professors = tuple(professor.name for professor in entry.professors)
    classes = tuple(group.name for group in entry.classes)
    for _, day, periods, room in entry.sittings:
        where = room.name if room else None
        yield Meeting(
            entry.code, entry.name, day, periods, professors, classes, where, entry.colour, weeks=entry.weeks
        )


def registrar_codes(entry: Entry) -> list[str]:
    """The codes by which the institution knows a discipline.

    Its `code` must be unique in the term, so it may be made from a code that several disciplines have, or
    from the name, with a section, a class or a number added in parentheses.
    """
    for base in (*entry.codes, entry.name):
        if entry.code == base or entry.code.startswith(f"{base} ("):
            return list(entry.codes or [entry.name])
    code = re.sub(r" \(\d+\)$", "", entry.code)
    for group in entry.classes:
        code = code.removesuffix(f" ({group.name})")
    base, opening, section = code.partition(" (")
    return [base if entry.name.endswith(opening + section) else code, *entry.codes]
