"""Stage 1: the paper's many-marriages model over blocks of periods (section 5)."""

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from scheduler.engine.compile.openings import Openings
from scheduler.engine.matching.deferred_acceptance import Step, defer_acceptance
from scheduler.engine.matching.known_lessons import seat_pins, seat_previous
from scheduler.engine.matching.partial_timetable import Board
from scheduler.engine.problem import Discipline, Lesson, Problem
from scheduler.engine.week import Time, bits

# Is told each proposal and rejection: the action, the discipline and the block's times.
Trace = Callable[[str, str, Sequence[Time]], None]

# How much a discipline shuns a period that another cannot do without, in units of cost.
COURTESY = 8


def marry(
    openings: Openings, seed: int = 0, trace: Trace | None = None, stopped: Callable[[], bool] = lambda: False
) -> list[Lesson]:
    """Build a timetable by deferred acceptance. It may be incomplete, and breaks no other hard rule.

    1. Seat the pinned lessons, and the previous ones that still fit.
    2. Hold one marriage for each class, the most constrained first. What it takes leaves the professors'
       availability before the next.
    3. In a marriage, the class's free time is cut into blocks of one length, longest first. Disciplines
       propose to the blocks that cost least, and a block keeps the discipline with the fewest alternatives.
    4. What is left tries other cuts, then shorter blocks, and last the days that it already uses.
    """
    board = Board(openings)
    seat_pins(board)
    seat_previous(board)
    rng = random.Random(seed)
    for names in _marriage_order(openings):
        if stopped():
            break
        if waiting := [name for name in names if board.missing(name)]:
            _Marriage(board, waiting, rng, trace).hold()
    return board.lessons()


def preferred_lengths(problem: Problem, discipline: Discipline, periods: int) -> Counter[int]:
    """Blocks of two, with an odd period joining one to make three, unless the discipline must spread out."""
    if discipline.max_per_day < 2 and problem.weights["long_day"]:
        return Counter({1: periods})
    days = min(len(problem.week.days), max(periods // 2, discipline.min_days, 1), periods)
    return Counter((periods + day) // days for day in range(days))


def meetings_missing(board: Board, name: str) -> Counter[int]:
    """The lengths in which to place the rest of a discipline, or none while a pin is unseated."""
    if board.openings.pinned.get(name, 0) & ~board.placed(name) or not board.missing(name):
        return Counter()  # other lessons would take the pin's place
    return _lengths_left(board, name)


def _lengths_left(board: Board, name: str) -> Counter[int]:
    discipline = board.problem.disciplines[name]
    if discipline.pattern is not None:
        return board.lengths_missing(name)
    return preferred_lengths(board.problem, discipline, board.missing(name))


def _marriage_order(openings: Openings) -> list[list[str]]:
    disciplines = openings.problem.disciplines
    groups = [names for (kind, _), names in openings.taught.items() if kind == "class"]
    groups += [[name] for name, discipline in disciplines.items() if not discipline.classes]
    need = {
        name: d.periods / (openings.of_discipline[name].bit_count() or 1) for name, d in disciplines.items()
    }
    return sorted(groups, key=lambda names: -sum(need[name] for name in names))


class _Marriage:
    def __init__(self, board: Board, names: list[str], rng: random.Random, trace: Trace | None) -> None:
        self.board, self.rng, self.trace = board, rng, trace
        self.problem, self.week = board.problem, board.problem.week
        self.wanted = {name: _lengths_left(board, name) for name in names}

    def hold(self) -> None:
        longest = max((length for lengths in self.wanted.values() for length in lengths), default=0)
        for length in range(longest, 0, -1):
            for offset in range(length):
                self._round(length, offset, new_days_only=True)
            if length <= 2:
                self._round(length, 0, new_days_only=False)
            for name, lengths in self.wanted.items():
                if length > 1 and self.problem.disciplines[name].pattern is None:
                    left = lengths.pop(length, 0)
                    lengths[(length + 1) // 2] += left
                    lengths[length // 2] += left

    def _round(self, length: int, offset: int, new_days_only: bool) -> None:
        """One deferred acceptance, over blocks of one length that do not overlap."""
        board, disciplines = self.board, self.problem.disciplines
        quota = {name: lengths[length] for name, lengths in self.wanted.items() if lengths[length]}
        if not quota:
            return
        free = {name: board.free_for(name) for name in self.wanted if board.missing(name)}
        blocks = self._cut([free[name] for name in quota], length, offset)
        spread = {name: new_days_only or disciplines[name].pattern is not None for name in quota}
        need = {name: board.missing(name) / (mask.bit_count() or 1) for name, mask in free.items()}
        demand: defaultdict[int, float] = defaultdict(float)
        for name, mask in free.items():
            for block in blocks:
                demand[block] += COURTESY * need[name] ** 2 * (mask & block).bit_count()

        preferences = {}
        for name in quota:
            used = board.placed(name) if spread[name] else 0
            fitting = [
                b
                for b in blocks
                if not (b & ~free[name] or used & self.week.day_mask(b)) and board.has_room(name, b)
            ]
            preferences[name] = sorted(fitting, key=lambda b: self._dislike(name, b) + demand[b])

        def has_room(name: str, held: Sequence[int], block: int) -> bool:
            if len(held) >= quota[name]:
                return False
            ruled_out = self.week.day_mask(block) if spread[name] else 0
            if disciplines[name].professors:
                ruled_out |= board.too_close(block)
            return not ruled_out & sum(held)

        alternatives = {name: len(preferences[name]) / quota[name] for name in quota}
        couples = defer_acceptance(
            preferences, lambda _, name: alternatives[name], has_room, self.trace and self._tell
        )
        for name, held in couples.items():
            # Two disciplines of one professor can each fit alone and not together.
            self.wanted[name][length] -= sum(board.place(name, block) for block in held)

    def _cut(self, masks: list[int], length: int, offset: int) -> list[int]:
        free = 0
        for mask in masks:
            free |= mask
        for _ in range(offset):
            free &= (free & self.week.joined) << 1  # drops the first slot of every run
        blocks: list[int] = []
        for window in self.week.windows(free, length):
            if not blocks or not window & blocks[-1]:
                blocks.append(window)
        return blocks

    def _dislike(self, name: str, block: int) -> float:
        """A guess at what a block would cost, with earlier periods first so that days fill without gaps."""
        week, weights, board = self.week, self.problem.weights, self.board
        beside = ((block & week.joined) << 1) | ((block >> 1) & week.joined)
        day = week.day_mask(block)
        dislike = 1.5 * ((block.bit_length() - 1) % len(week.periods)) + self.rng.random() / 10
        for owner in board.openings.people[name]:
            if (taken := board.taken[owner] & day) and not taken & beside:
                dislike += 2 * weights["class_gap" if owner[0] == "class" else "professor_gap"]
        for professor in self.problem.disciplines[name].professors:
            if unwanted := self.problem.professors[professor].unwanted:
                dislike += weights["unwanted"] * sum(week.times[slot] in unwanted for slot in bits(block))
        return dislike

    def _tell(self, step: Step[str, int]) -> None:
        if self.trace:
            self.trace(step.action, step.proposer, self.week.times_in(step.receiver))
