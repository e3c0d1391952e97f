"""The interface of the search: it takes a problem and a timetable, and finds a better timetable."""

from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from scheduler.engine.budget import MOVES_A_SECOND, Budget
from scheduler.engine.compile.monitors import monitors_of
from scheduler.engine.compile.openings import Openings
from scheduler.engine.compile.patterns import preferred_patterns
from scheduler.engine.exact.proving import cost_of_shortage
from scheduler.engine.options import Options
from scheduler.engine.problem import Demand, Discipline, Enrolment, Lesson, Problem
from scheduler.engine.result import Solution
from scheduler.engine.search.cohorts import Cohorts
from scheduler.engine.search.completing import WITHIN_THE_RULES, Completion, complete
from scheduler.engine.search.cooling import UNIVERSITY_HOT, Cooling, cooling_for
from scheduler.engine.search.encoding import encode
from scheduler.engine.search.kernel.layout import State
from scheduler.engine.search.regional import RegionalAnnealing
from scheduler.engine.search.temporary_patterns import apply_patterns
from scheduler.engine.search.timetables import (
    decode,
    owner_costs,
    score,
    unplace,
    with_lessons,
)
from scheduler.engine.search.whole import FIRST_ROUND, anneal_in_rounds
from scheduler.engine.search.workers import Workers
from scheduler.engine.week import Period, Week

LARGE = 3000  # lessons: too many to anneal at once
FIRST_PERSISTENCE = 2  # attempts at each breach, before choosing how to go on
FIRST_SHARE = 1 / 10  # of the time left, at most
FEW_BREACHES = 20  # or one in 80 lessons, if that is more
VERY_LARGE = 15_000  # lessons: too many to tile
WHOLE_MEETINGS_PATIENCE = 8_000_000  # moves with no progress, in joining lessons into meetings
TILING_SECONDS_A_PLACE = 5e-5  # the time to build its model, for each slot that is open to a discipline
TILING_PATIENCE = 400_000  # moves with no progress, in placing the lessons that a tiling left without a room
TILING_ROUND = 2  # rounds of regional annealing come first, since they remove the easy breaches faster


class Search:
    def __init__(
        self,
        openings: Openings,
        lessons: list[Lesson],
        options: Options,
        budget: Budget,
        enrolments: Iterable[Enrolment] = (),
    ) -> None:
        """Raises `Stopped` between its steps, which take a while on a large problem."""
        self.openings, self.problem, self.budget = openings, openings.problem, budget
        monitors = monitors_of(openings)
        budget.raise_if_stopped()
        empty = encode(openings, monitors, _sizes(openings, lessons))
        budget.raise_if_stopped()
        self.cohorts = Cohorts(self.problem)
        start = self.cohorts.enrol(with_lessons(empty, self.problem, lessons), enrolments)
        self.workers = Workers(start, options, budget, cost_of_shortage(self.problem))
        self.has_meetings = 2 * empty.disciplines["keeps_meetings"].sum() > len(empty.disciplines)
        self.cooling = cooling_for(openings, self.has_meetings)
        self.is_standard = 2 * (empty.disciplines["standard_moves"] == 100).sum() > len(empty.disciplines)
        has_unmodelled_costs = self.problem.previous or self.problem.demand
        self._may_tile = (
            self.has_meetings and not has_unmodelled_costs and len(empty.lessons) == budget.total < VERY_LARGE
        )
        patterns = {} if self.problem.previous else preferred_patterns(openings)
        budget.raise_if_stopped()
        # Placing a very large problem in whole meetings is slow, so any valid timetable is found first.
        self._postponed: list[Completion] = []
        if patterns and budget.total > VERY_LARGE and self.workers.violations:
            self._postponed, patterns = self._attempts_from(self.workers.best, patterns), {}
            budget.raise_if_stopped()
        self.attempts = self._attempts_from(self.workers.best, patterns)
        budget.raise_if_stopped()

    def _attempts_from(self, start: State, patterns: dict[str, tuple[int, ...]]) -> list[Completion]:
        state, temporary = start.copy(), None
        if score(state)[0]:
            # Tied disciplines are placed as one, and the start may have them at different times.
            unplace(state, state.disciplines["next_tied"] != np.arange(len(state.disciplines)))
            whole = zip(self.problem.disciplines.values(), state.owners["size"].tolist(), strict=False)
            temporary = apply_patterns(
                state, [patterns.get(d.id) if size == d.periods else None for d, size in whole]
            )
        return [
            Completion(self.workers.copy(state), self.cooling, temporary) for _ in range(self.workers.threads)
        ]

    def close(self) -> None:
        self.workers.halted.set()
        self.workers.pool.shutdown()

    def best(self) -> Solution:
        return self._decode(self.workers.best)

    def _decode(self, state: State) -> Solution:
        return Solution(decode(self.problem, state), self.cohorts.enrolments(state))

    def adopt(self, lessons: list[Lesson], enrolments: Iterable[Enrolment] | None = None) -> None:
        """Without enrolments, the students keep their sections."""
        state = with_lessons(self.workers.best, self.problem, lessons)
        self.workers.offer(state if enrolments is None else self.cohorts.enrol(state, enrolments))

    def trouble(self) -> dict[str, int]:
        """How hard each discipline has been to place within the rules, as its penalties show."""
        state = self.attempts[0].state
        weights = state.violations["penalty"] * np.where(state.violations["count"], 10, 1)
        scores, of_monitors = np.split(weights, [len(state.disciplines)])
        for (first, end), weight in zip(
            state.monitors[["first_member", "end_member"]].tolist(), of_monitors, strict=False
        ):
            scores[state.numbers[first:end]] += weight / (end - first)
        return dict(zip(self.problem.disciplines, scores.tolist(), strict=True))

    def complete(self, patience: int) -> bool:
        """Remove violations, until that many moves bring no progress. True if none is left."""
        self.workers.offer(complete(self.workers, self.attempts, patience, self.budget.left()))
        return not self.workers.violations

    def place_what_fits(self, patience: int) -> None:
        """Place as many lessons of an impossible problem as fit, even if that splits meetings."""
        for attempt in self.attempts:
            attempt.drop_patterns()
        self.complete(patience)

    def fill_up(self, lessons: list[Lesson], patience: int) -> Solution:
        """Add to a partial timetable whatever fits without breaking a hard rule."""
        state = self.workers.copy(with_lessons(self.workers.best, self.problem, lessons))
        attempt = Completion(state, self.cooling, conditions=WITHIN_THE_RULES)
        return self._decode(complete(self.workers, [attempt], patience, self.budget.left()))

    def _try_tiling(self, regional: RegionalAnnealing, share: float, *, near_breaches: bool = False) -> None:
        """Ask for a week with no gaps or unmet wishes, in a share of the time left, if it is quick to model.

        The whole week is asked for only once.
        """
        seconds, openings, budget = self.budget.left() * share, self.openings, self.budget
        places = sum(mask.bit_count() for mask in openings.of_discipline.values())
        may_tile = self._may_tile and self.workers.cost
        self._may_tile &= near_breaches
        if not may_tile or places * TILING_SECONDS_A_PLACE > seconds / 2:
            return
        from scheduler.engine.exact.tiling import tile, tile_around

        seed, names = self.workers.rng.getrandbits(31), list(self.problem.disciplines)
        if near_breaches:
            owners = np.flatnonzero(owner_costs(self.workers.best)).tolist()
            costly = [names[number] for owner in owners for number in regional.neighbours.members[owner]]
            lessons = tile_around(openings, self.best().lessons, costly, budget, seconds, seed)
        else:
            lessons = tile(openings, budget, seconds, seed)
        if lessons:
            start = with_lessons(self.workers.best, self.problem, lessons)
            state = complete(self.workers, self._attempts_from(start, {}), TILING_PATIENCE, seconds)
            if not score(state)[0]:
                regional.improve(state, FIRST_PERSISTENCE, seconds)

    def lower_cost(self) -> Iterator[None]:
        """Search until cost 0, convergence or the end of the budget. Yields when a proof is worth trying.

        A few breaches are removed by annealing the regions around them. If they are many, or if that fails,
        the whole timetable is annealed.
        """
        workers, budget, size = self.workers, self.budget, len(self.workers.best.lessons)
        if not size:
            yield  # the students' sections may still be proved best
            return
        if self.is_standard and self.problem.demand:
            hot = 0 if self.problem.previous else UNIVERSITY_HOT * self.cooling.student_clash
            yield from anneal_in_rounds(workers, self.cooling._replace(hot=max(hot, self.cooling.hot)))
            return
        if not (self.has_meetings or size > LARGE or self.problem.previous):
            yield from anneal_in_rounds(workers, self.cooling)
            return
        if self._postponed and not workers.violations:
            workers.offer(complete(workers, self._postponed, WHOLE_MEETINGS_PATIENCE, budget.left() / 3))
        if budget.over():
            return
        regional = RegionalAnnealing(workers, self.cooling)
        regional.improve(workers.best, FIRST_PERSISTENCE, budget.left() * FIRST_SHARE)
        has_many_breaches = np.count_nonzero(owner_costs(workers.best)) > max(FEW_BREACHES, size / 80)
        if (
            has_many_breaches
            and not self.problem.previous
            and budget.left() * MOVES_A_SECOND > FIRST_ROUND * size
        ):
            self._try_tiling(regional, 1 / 3)
            yield from anneal_in_rounds(workers, self.cooling)
            return
        for number, has_stalled in enumerate(regional.rounds()):
            if number == TILING_ROUND and size > LARGE:  # a smaller problem is soon tiled whole
                self._try_tiling(regional, 1 / 4, near_breaches=True)
            if budget.used() > budget.limit / 5:
                self._try_tiling(regional, 3 / 4)  # annealing has little left to gain
            if has_stalled:
                yield
        # Only annealing everything moves lessons and students together.
        if self.problem.demand or (size <= LARGE and not self.problem.previous):
            yield from anneal_in_rounds(workers, self.cooling)


def _sizes(openings: Openings, lessons: list[Lesson]) -> dict[str, int]:
    """How many lessons of each discipline to try for: all, less any that could never be placed."""
    problem = openings.problem
    sizes = Counter(lesson.discipline for lesson in lessons)
    overloaded = {name for _, taught in openings.overloads for name in taught}
    for name, discipline in problem.disciplines.items():
        pins, most = (
            openings.pins.get(name, []),
            min(discipline.periods, openings.of_discipline[name].bit_count()),
        )
        lacks_pattern = discipline.pattern is not None and (
            most < discipline.periods or len(discipline.pattern) > len(problem.week.days)
        )
        lacks_pins = len(pins) > most or not all(map(openings.pin_is_possible, pins))
        if not (name in overloaded or lacks_pattern or lacks_pins):
            sizes[name] = most
    return {name: sizes[name] for name in problem.disciplines}


def warm_up() -> None:
    """Run each compiled function once."""
    week = Week(("Mon",), (Period("1", 0, 50, "day"),))
    openings = Openings(
        Problem(week, {}, {}, {"A": Discipline("A", (), (), 1)}, demand={"A": Demand("A", ("A",))})
    )
    state = Cohorts(openings.problem).enrol(encode(openings, [], {"A": 1}), ())
    Completion(state, Cooling(1, 1, 1)).step()
