"""What an incomplete timetable lacks, and why."""

from collections import Counter
from collections.abc import Iterable

from scheduler.engine.compile.openings import Openings
from scheduler.engine.matching.partial_timetable import Board
from scheduler.engine.problem import Lesson
from scheduler.engine.result import Unplaced


def without_fragments(openings: Openings, lessons: list[Lesson]) -> list[Lesson]:
    """Leave out whole any discipline that has only part of its pattern or of its pins."""
    disciplines = openings.problem.disciplines
    placed = Counter(lesson.discipline for lesson in lessons)
    broken = {name for name, d in disciplines.items() if d.pattern is not None and placed[name] < d.periods}
    if pinned := openings.problem.pinned:
        kept = {*lessons, *(lesson._replace(room=None) for lesson in lessons)}
        broken |= {pin.discipline for pin in pinned if pin not in kept}
    return [lesson for lesson in lessons if lesson.discipline not in broken]


def list_unplaced(openings: Openings, lessons: Iterable[Lesson]) -> tuple[Unplaced, ...]:
    board, slots = Board(openings), openings.problem.week.slot
    for lesson in lessons:
        slot = slots[lesson.time]
        board.place(lesson.discipline, 1 << slot, {slot: lesson.room} if lesson.room else None)
    return tuple(
        Unplaced(name, board.missing(name), _obstacle(board, name))
        for name in openings.problem.disciplines
        if board.missing(name)
    )


def _obstacle(board: Board, name: str) -> str:
    """The first rule that, with those before it, leaves a discipline too few periods."""
    discipline, missing = board.problem.disciplines[name], board.missing(name)
    if not board.within_workload(name, missing):
        return "workload"
    free = board.openings.of_discipline[name] & ~board.placed(name)
    losses = [("availability", 0)]
    losses += [("class_clash", board.taken["class", group]) for group in discipline.classes]
    losses += [("professor_clash", board.taken["professor", who]) for who in discipline.professors]
    losses += [("rest", board.resting[who]) for who in discipline.professors]
    losses += [
        (
            "room_clash",
            sum(slot for slot in board.problem.week.windows(free, 1) if not board.has_room(name, slot)),
        )
    ]
    for rule, lost in losses:
        free &= ~lost
        if free.bit_count() < missing:
            return rule
    if board.openings.pinned.get(name, 0) & ~board.placed(name):
        return "pinned"
    return "period_count" if discipline.pattern is None else "pattern"
