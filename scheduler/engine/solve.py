"""The engine's one entry point: match, improve, then prove or explain."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import cache, partial
from typing import TYPE_CHECKING

from scheduler.engine import rules
from scheduler.engine.budget import Budget, Stopped
from scheduler.engine.compile.openings import Openings
from scheduler.engine.exact.proving import Prover, cost_of_shortage
from scheduler.engine.explain.counting import count_conflicts
from scheduler.engine.explain.diagnosis import Diagnosis
from scheduler.engine.explain.unplaced import list_unplaced
from scheduler.engine.garbage import without_collections
from scheduler.engine.matching.marriages import Trace, marry
from scheduler.engine.matching.trimming import without_breaches, without_fragments
from scheduler.engine.options import Options
from scheduler.engine.problem import Problem
from scheduler.engine.result import Conflict, Progress, Result, Solution, Stage, StageName, Status
from scheduler.engine.search.previous_rooms import return_to_old_rooms
from scheduler.engine.students.sectioning import section_students

if TYPE_CHECKING:
    from scheduler.engine.search.improving import Search

FIRST_PATIENCE = 1_000_000  # moves that place no more lessons, before trying to prove the problem impossible
STEPS_TO_PROPOSE = 100_000  # sections priced in the first stage, if the search follows
TIDYING_PATIENCE = 200_000  # moves
CLOSING_SECONDS_A_LESSON = 2e-5  # kept back from the time limit, to check the result
CLOSING_SECONDS_A_REQUEST = 1e-5  # of an entry of demand for a subject


def solve(
    problem: Problem,
    options: Options,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    trace: Trace | None = None,
) -> Result:
    """Find the best timetable that the options leave time for, or the reason why there is none.

    The callbacks are called from this thread, several times a second. A stop returns the best so far.
    """
    total = sum(discipline.periods for discipline in problem.disciplines.values())
    run = _Run(problem, options, Budget(options, total, on_progress, should_stop))
    run.match(trace)
    if options.method == "best" and not run.is_proved:
        requests = sum(len(entry.takes) for entry in problem.demand.values())
        run.budget.keep_back(total * CLOSING_SECONDS_A_LESSON + requests * CLOSING_SECONDS_A_REQUEST)
        run.improve()
    elif run.suspects:
        run.explain()
    return run.result()


@cache
def warm_up() -> None:
    """Compile the search, or load it from the cache, so that no run has to wait for that."""
    from scheduler.engine.search.improving import warm_up

    warm_up()


class _Run:
    def __init__(self, problem: Problem, options: Options, budget: Budget) -> None:
        self.problem, self.options, self.budget = problem, options, budget
        self.openings = Openings(problem)
        self.diagnosis = Diagnosis(self.openings, budget, options.thread_count)
        self.suspects: list[str] | None = None
        self.conflict: Conflict | None = None
        self.least_cost = cost_of_shortage(problem)  # no valid timetable costs less
        self.kept = Solution([], [])
        self.verdict: rules.Verdict  # of what is kept, from the first stage on
        self.spent: defaultdict[StageName, float] = defaultdict(float)
        self.outcomes: dict[StageName, tuple[int, int]] = {}

    @property
    def is_proved(self) -> bool:
        return self.verdict.valid and self.verdict.cost == self.least_cost

    @without_collections()
    def _keep(self, stage: StageName, solution: Solution, *, is_last: bool = True) -> None:
        """Check a stage's timetable against the rules, and keep it unless that would lose a valid one."""
        problem = self.problem
        lessons = without_fragments(self.openings, solution.lessons)
        if problem.previous and problem.rooms:
            lessons = return_to_old_rooms(problem, lessons)
        solution = solution._replace(lessons=lessons)
        if not self.outcomes or solution != self.kept:
            verdict = rules.check(problem, *solution)
            if not self.outcomes or verdict.valid or not self.verdict.valid:
                self.kept, self.verdict = solution, verdict
        broken = {breach.rule for breach in self.verdict.hard}
        if unexpected := broken - rules.INCOMPLETENESS - {"workload", *problem.rules}:
            raise AssertionError(f"the {stage} stage broke {sorted(unexpected)}")
        if is_last and not broken.isdisjoint(problem.rules):
            strictly = self.options.method == "matching"
            lessons = without_breaches(self.openings, self.kept.lessons, strictly=strictly)
            self.kept = self.kept._replace(lessons=lessons)
            self.verdict = rules.check(problem, *self.kept)
        self._record(stage)

    def _record(self, stage: StageName) -> None:
        """Report a stage's result. A lesson that breaks a hard own rule does not count as placed."""
        verdict, own = self.verdict, self.problem.rules
        wrong = {lesson for breach in verdict.hard if breach.rule in own for lesson in breach.lessons}
        self.outcomes[stage] = len(self.kept.lessons) - len(wrong), verdict.cost
        self.budget.note(stage, *self.outcomes[stage], is_valid=verdict.valid)

    @contextmanager
    def _proving(self) -> Iterator[None]:
        started = self.budget.seconds()
        yield
        self.spent["prove"] += self.budget.seconds() - started

    def match(self, trace: Trace | None) -> None:
        conflicts = () if self.budget.stopped() else count_conflicts(self.openings)
        if counted := min(conflicts, key=lambda found: len(found.disciplines), default=None):
            self.suspects = list(counted.disciplines)
        # The search satisfies own rules much faster than the matching can check them.
        is_last = self.options.method == "matching"
        lessons = marry(self.openings, self.options.seed, trace, self.budget.over, own_rules=is_last)
        # It also improves students' sections much faster.
        briefly = partial(section_students, most_steps=0, most_steps_to_propose=STEPS_TO_PROPOSE)
        section = section_students if is_last else briefly
        with without_collections():
            enrolments = section(self.problem, lessons, (), self.budget.over)
        self._keep("match", Solution(lessons, list(enrolments)), is_last=is_last)
        self.spent["match"] = self.budget.seconds()

    def improve(self) -> None:
        if self.suspects:
            self.explain()
        if (search := self._start_search()) is None:
            self._keep("match", self.kept)
            return
        with closing(search):
            if self._complete(search):
                self._lower_cost(search)
            else:
                self._tidy(search)
        self.spent["improve"] = self.budget.seconds() - sum(self.spent.values())

    def _start_search(self) -> "Search | None":
        if self.budget.over():
            return None
        with self.budget.paused():  # for the compiler, if nobody has warmed it up
            warm_up()
        from scheduler.engine.search.improving import Search

        lessons, enrolments = self.kept
        try:
            return Search(self.openings, lessons, self.options, self.budget, enrolments)
        except Stopped:
            return None

    def _complete(self, search: "Search") -> bool:
        """Alternate, in ever longer turns, between placing every lesson and proving that impossible."""
        patience = min(FIRST_PATIENCE, 400 * self.budget.total + 20_000)
        while not self.conflict and not search.complete(patience) and not self.budget.over():
            patience *= 4
            with self._proving():
                self.suspects = self.diagnosis.find_suspects(search.trouble(), max(1, self.budget.used() / 4))
            if self.suspects:
                self._keep("improve", search.best())
                self.explain()
            elif self.diagnosis.timetable is not None:
                search.adopt(self.diagnosis.timetable)
                return True
        if self.conflict:
            search.place_what_fits(TIDYING_PATIENCE)
        return not search.workers.violations and not self.conflict

    def _lower_cost(self, search: "Search") -> None:
        prover = None
        for _ in search.lower_cost():
            prover = prover or Prover(self.openings, self.budget, self.options.thread_count)
            if prover.is_worth_trying():
                self._keep("improve", search.best())
                with self._proving():
                    solution, is_best = prover.settle(self.kept)
                if is_best:
                    self.least_cost = sum(prover.least_cost.values())
                    self._keep("prove", solution)
                    return
                search.adopt(*solution)
        self._keep("improve", search.best())

    def _tidy(self, search: "Search") -> None:
        """Briefly improve a timetable that cannot be completed, since it is still shown to the user."""
        self._keep("improve", self.kept)
        self._keep_if_fuller(search.best())
        if self.budget.stopped():
            return
        self.budget.end_within(0.2 + self.budget.used() / 4)
        if self.problem.rules:  # lessons that break a hard own rule were left out, so others may now fit
            self._keep_if_fuller(search.fill_up(self.kept.lessons, TIDYING_PATIENCE))
        next(search.lower_cost(), None)
        self._keep_if_fuller(search.best())

    def _keep_if_fuller(self, solution: Solution) -> None:
        """Keep a partial timetable if it has more pins, or more lessons, or as many at no higher cost."""

        def standing() -> tuple[int, int, int]:
            pins = {pin[:3] for pin in self.problem.pinned} & {lesson[:3] for lesson in self.kept.lessons}
            return len(pins), len(self.kept.lessons), -self.verdict.cost

        earlier, before = (self.kept, self.verdict), standing()
        self._keep("improve", solution)
        if standing() < before:
            self.kept, self.verdict = earlier
            self._record("improve")

    def explain(self) -> None:
        with self._proving():
            self.conflict = self.diagnosis.conflict_among(self.suspects or (), self.kept.lessons)

    def result(self) -> Result:
        status: Status = (
            "optimal"
            if self.is_proved
            else "valid"
            if self.verdict.valid
            else "impossible"
            if self.conflict
            else "unknown"
        )
        final = len(self.kept.lessons), self.verdict.cost
        names: tuple[StageName, ...] = ("match", "improve", "prove")
        stages = tuple(
            Stage(name, self.spent[name], *self.outcomes.get(name, final))
            for name in names
            if name in self.spent
        )
        unplaced = () if self.verdict.valid else list_unplaced(self.openings, self.kept.lessons)
        first_valid = self.budget.first_valid_seconds if self.verdict.valid else None
        return Result(
            status,
            self.verdict.cost,
            tuple(self.kept.lessons),
            self.budget.seconds(),
            first_valid,
            unplaced,
            self.conflict,
            stages,
            tuple(self.budget.history),
            tuple(self.kept.enrolments),
        )
