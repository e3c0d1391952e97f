"""Stage 2 from outside: a problem and a timetable go in, and a better timetable comes out."""

from collections import Counter
from collections.abc import Iterator

from scheduler.engine.budget import Budget
from scheduler.engine.compile.openings import Openings
from scheduler.engine.options import Options
from scheduler.engine.problem import Lesson
from scheduler.engine.search.crew import Crew
from scheduler.engine.search.encoding import decode, encode
from scheduler.engine.search.forecast import forecast
from scheduler.engine.search.handles import Filler, at_its_best
from scheduler.engine.search.layout import State
from scheduler.engine.search.polishing import polish_in_rounds
from scheduler.engine.search.whole import anneal_in_rounds

LARGE = 3000  # lessons: too many to anneal at once
TOO_LARGE_TO_TILE = 15_000  # lessons: polishing makes better use of the time
TILING_SHARE = 1 / 4  # of the time left
TILING_PATIENCE = 20_000  # steps, for what a tiling leaves unplaced


class Search:
    def __init__(self, openings: Openings, lessons: list[Lesson], options: Options, budget: Budget) -> None:
        self.openings, self.problem, self.budget = openings, openings.problem, budget
        self.sizes = _sizes(openings, lessons)
        start = encode(openings, self.sizes, lessons)
        self.crew = Crew(self.problem, start, options, budget)
        self.filler = Filler(start, self.crew.rng)
        self.likes_meetings = 2 * start.disciplines["cohesive"].sum() > len(start.disciplines)

    def close(self) -> None:
        self.crew.halted.set()
        self.crew.pool.shutdown()

    def lessons(self) -> list[Lesson]:
        return decode(self.problem, self.crew.best.lessons)

    def adopt(self, lessons: list[Lesson]) -> None:
        self.crew.offer(encode(self.openings, self.sizes, lessons))

    def trouble(self) -> dict[str, int]:
        """How hard each discipline has been to place."""
        scores = self.filler.state.disciplines["stubbornness"] + self.filler.state.disciplines["missing"]
        return dict(zip(self.problem.disciplines, scores.tolist(), strict=True))

    def fill(self, patience: int) -> bool:
        """Place what is unplaced, until that many steps have got no further. True if all is placed."""
        self.filler.run(self.budget, patience, self.budget.left())
        self.crew.offer(at_its_best(self.filler.state))
        return not self.crew.missing

    def start_over(self, patience: int) -> None:
        """Go on filling from a tiling or a forecast, not from where it is stuck. The best so far is kept."""
        if tiled := self._tiled(max(1, self.budget.used() / 2), gapless=False):
            self.filler = Filler(tiled, self.crew.rng)
        elif found := forecast(self.openings, self.budget, self.crew.rng.getrandbits(32)):
            self.filler = Filler(
                encode(self.openings, self.sizes, found.lessons), self.crew.rng, found.dislike
            )
            self.filler.mend(self.budget, patience, self.budget.left())

    def _tiled(self, seconds: float, *, gapless: bool) -> State | None:
        """A full timetable made anew in whole meetings, if one is quickly found."""
        if not self.likes_meetings:
            return None
        from scheduler.engine.exact.tiling import tile

        rng = self.crew.rng
        lessons = tile(self.openings, self.budget, seconds, rng.getrandbits(31), gapless=gapless)
        if lessons is None:
            return None
        filler = Filler(encode(self.openings, self.sizes, lessons), rng)
        filler.mend(self.budget, TILING_PATIENCE, seconds)
        return None if filler.fewest_missing else filler.state

    def _second_start(self) -> State | None:
        if not self.crew.is_full or self.problem.previous or self.budget.total > TOO_LARGE_TO_TILE:
            return None
        seconds = self.budget.left() * TILING_SHARE
        return self._tiled(seconds, gapless=True) or self._tiled(seconds / 3, gapless=False)

    def lower_cost(self) -> Iterator[None]:
        """Search until cost 0, convergence or the end of the budget. Yields whenever it may be the best."""
        lessons = len(self.crew.best.lessons)
        if lessons and (self.likes_meetings or lessons > LARGE or self.problem.previous):
            yield from polish_in_rounds(self.crew, self._second_start)
        elif lessons:
            yield from anneal_in_rounds(self.crew)


def _sizes(openings: Openings, lessons: list[Lesson]) -> dict[str, int]:
    """How many lessons of each discipline to try for: all, less any that could never be placed."""
    problem = openings.problem
    sizes = Counter(lesson.discipline for lesson in lessons)
    spare = {
        name: professor.workload
        - sum(sizes[taught] for taught in openings.taught.get(("professor", name), ()))
        for name, professor in problem.professors.items()
        if professor.workload is not None
    }
    for name, discipline in problem.disciplines.items():
        pins = openings.pins.get(name, [])
        most = min(discipline.periods, openings.of_discipline[name].bit_count())
        more = min([most - sizes[name], *(spare[who] for who in discipline.professors if who in spare)])
        needs_all = discipline.pattern is not None and (
            sizes[name] + more < discipline.periods or len(discipline.pattern) > len(problem.week.days)
        )
        if needs_all or len(pins) > sizes[name] + more or not all(map(openings.pin_is_possible, pins)):
            continue
        sizes[name] += more
        for who in discipline.professors:
            if who in spare:
                spare[who] -= more
    return {name: sizes[name] for name in problem.disciplines}
