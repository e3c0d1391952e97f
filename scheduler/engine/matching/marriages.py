"""Stage 1: the paper's many-marriages model over blocks of periods (section 5)."""

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from functools import reduce
from operator import or_

from scheduler.engine.compile.openings import Openings
from scheduler.engine.compile.patterns import preferred_lengths
from scheduler.engine.matching.deferred_acceptance import Step, defer_acceptance
from scheduler.engine.matching.known_lessons import seat_pins, seat_previous
from scheduler.engine.matching.partial_timetable import PartialTimetable
from scheduler.engine.problem import Lesson
from scheduler.engine.week import Time, bits

# Called for each proposal and rejection, with the action, the discipline and the block's times.
Trace = Callable[[str, str, Sequence[Time]], None]

# Added to the cost of a period, in proportion to how much the class's disciplines depend on it.
CONTENTION_COST = 8
MOST_GROUPS = 16  # clash groups whose gaps are estimated; a large lecture may be in a thousand


def marry(
    openings: Openings,
    seed: int = 0,
    trace: Trace | None = None,
    stopped: Callable[[], bool] = lambda: False,
    *,
    own_rules: bool = True,
) -> list[Lesson]:
    """Build a timetable by deferred acceptance. It may be incomplete, and breaks no other built-in hard rule.

    1. Place the pinned lessons, and the previous ones that still fit.
    2. Run one matching (the paper's "marriage") for each class, the most constrained first. The times that
       it takes are no longer available to its professors in the next.
    3. In a marriage, the class's free time is cut into blocks of one length, longest first. Disciplines
       propose to the blocks that cost least, and a block keeps the discipline with the fewest alternatives.
    4. Disciplines with lessons left try other cuts, then shorter blocks, and last the days they already use.

    With `own_rules`, a discipline does not propose to a block that would break one that is hard. Pins can
    still break one, and so can a gap or an unmet minimum; `trimming.py` removes those breaches.
    """
    partial = PartialTimetable(openings)
    seat_pins(partial)
    seat_previous(partial)
    rng = random.Random(seed)
    for names in _marriage_order(openings):
        if stopped():
            break
        if waiting := [name for name in names if partial.missing(name)]:
            _Marriage(partial, waiting, rng, trace, own_rules).run()
    return partial.lessons()


def _lengths_left(partial: PartialTimetable, name: str) -> Counter[int]:
    discipline = partial.problem.disciplines[name]
    if discipline.pattern is not None:
        return partial.lengths_missing(name)
    return preferred_lengths(partial.openings, discipline, partial.missing(name))


def _marriage_order(openings: Openings) -> list[list[str]]:
    """The disciplines of each marriage. Those that need the largest share of their free times come first."""
    disciplines = openings.problem.disciplines
    groups = [list(group.disciplines) for group in openings.groups if group.person[0] == "class"]
    groups += [[name] for name, discipline in disciplines.items() if not discipline.classes]
    need = {
        name: d.periods / (openings.of_discipline[name].bit_count() or 1) for name, d in disciplines.items()
    }
    return sorted(groups, key=lambda names: -sum(need[name] for name in names))


class _Marriage:
    def __init__(
        self,
        partial: PartialTimetable,
        names: list[str],
        rng: random.Random,
        trace: Trace | None,
        own_rules: bool,
    ) -> None:
        self.partial, self.rng, self.trace, self.own_rules = partial, rng, trace, own_rules
        self.problem, self.week = partial.problem, partial.problem.week
        self.wanted = {name: _lengths_left(partial, name) for name in names}

    def run(self) -> None:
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
        partial, disciplines = self.partial, self.problem.disciplines
        quota = {name: lengths[length] for name, lengths in self.wanted.items() if lengths[length]}
        if not quota:
            return
        free = {name: partial.free_for(name) for name in self.wanted if partial.missing(name)}
        blocks = self._cut([free[name] for name in quota], length, offset)
        spread = {name: new_days_only or disciplines[name].pattern is not None for name in quota}
        need = {name: partial.missing(name) / (mask.bit_count() or 1) for name, mask in free.items()}
        contention: defaultdict[int, float] = defaultdict(float)
        for name, mask in free.items():
            for block in blocks:
                contention[block] += CONTENTION_COST * need[name] ** 2 * (mask & block).bit_count()

        preferences = {}
        for name in quota:
            used = partial.placed[name] if spread[name] else 0
            fitting = [
                b
                for b in blocks
                if not (b & ~free[name] or used & self.week.day_mask(b))
                and b & -b & partial.openings.starts[name]
                and partial.has_room(name, b)
            ]
            preferences[name] = sorted(fitting, key=lambda b: self._estimated_cost(name, b) + contention[b])

        def can_add(name: str, held: Sequence[int], block: int) -> bool:
            if len(held) >= quota[name]:
                return False
            ruled_out = self.week.day_mask(block) if spread[name] else 0
            if disciplines[name].professors:
                ruled_out |= partial.too_close(block)
            return not ruled_out & sum(held) and self._is_allowed(name, [*held, block])

        alternatives = {name: len(preferences[name]) / quota[name] for name in quota}
        matched = defer_acceptance(
            preferences, lambda _, name: alternatives[name], can_add, self.trace and self._trace_step
        )
        for name, held in matched.items():
            # Two disciplines of one professor can each fit alone and not together.
            for block in held:
                self.wanted[name][length] -= self._is_allowed(name, [block]) and partial.place(name, block)

    def _is_allowed(self, name: str, blocks: list[int]) -> bool:
        return not (self.own_rules and self.partial.own_rule_against(name, blocks))

    def _cut(self, masks: list[int], length: int, offset: int) -> list[int]:
        """Blocks that do not overlap, starting `offset` periods into each stretch of free time."""
        free = reduce(or_, masks, 0)
        for _ in range(offset):
            free &= ~self.week.firsts(free)
        blocks: list[int] = []
        for window in self.week.windows(free, length):
            if not blocks or not window & blocks[-1]:
                blocks.append(window)
        return blocks

    def _estimated_cost(self, name: str, block: int) -> float:
        """A guess at what a block would cost, with earlier periods first so that days fill without gaps."""
        week, weights, partial = self.week, self.problem.weights, self.partial
        beside, day = week.beside(block), week.day_mask(block)
        cost = 1.5 * ((block.bit_length() - 1) % len(week.periods)) + self.rng.random() / 10
        if not self.problem.disciplines[name].classes:
            # No class keeps these apart, so they would all take the first periods and need too many rooms.
            cost += max(partial.without_class[slot] for slot in bits(block))
        for group in partial.openings.groups_of[name][-MOST_GROUPS:]:
            if (taken := partial.taken[group] & day) and not taken & beside:
                cost += 2 * weights[f"{partial.openings.groups[group].person[0]}_gap"]
        return cost + partial.prices.of_block(name, block)

    def _trace_step(self, step: Step[str, int]) -> None:
        if self.trace:
            self.trace(step.action, step.proposer, self.week.times_in(step.receiver))
