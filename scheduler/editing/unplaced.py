"""The periods that a draft has yet to place, cut into meetings."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from scheduler.editing.moves import meeting_lengths
from scheduler.engine.problem import Discipline, Lesson, Problem
from scheduler.engine.rules.timetable import Timetable


class Piece(NamedTuple):
    discipline: Discipline
    length: int


def unplaced_pieces(timetable: Timetable) -> list[Piece]:
    return [
        Piece(discipline, length)
        for discipline in timetable.costed
        for length in _lengths(
            timetable.problem, discipline, timetable.lessons_of("discipline", discipline.id)
        )
    ]


def _lengths(problem: Problem, discipline: Discipline, placed: Sequence[Lesson]) -> list[int]:
    """What is left of its pattern if that is what is missing, or else pairs, and a three if it is odd."""
    missing = discipline.periods - len(placed)
    if missing <= 0:
        return []
    left = list((Counter(discipline.pattern or ()) - Counter(meeting_lengths(problem, placed))).elements())
    if sum(left) == missing:
        return left
    pairs, odd = divmod(missing, 2)
    return [2] * (pairs - 1) + [2 + odd] if pairs else [1]
