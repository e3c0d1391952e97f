"""A week of whole meetings, as an exact cover.

In a week with few free periods, each meeting's place forces many others. A SAT solver follows those at once,
where evicting and annealing wander. Rooms are chosen afterwards.
"""

from collections import Counter, defaultdict
from itertools import combinations, groupby

from ortools.sat.python import cp_model

from scheduler.engine.budget import Budget
from scheduler.engine.compile.openings import Openings, Owner
from scheduler.engine.exact.model import Variable
from scheduler.engine.exact.solver import run_solver
from scheduler.engine.matching.known_lessons import seat_pins
from scheduler.engine.matching.marriages import meetings_missing
from scheduler.engine.matching.partial_timetable import Board
from scheduler.engine.problem import Lesson
from scheduler.engine.week import bits


def tile(
    openings: Openings, budget: Budget, seconds: float, seed: int, *, gapless: bool
) -> list[Lesson] | None:
    """Every meeting on a day of its own, less any that finds no room. None if there is no way or no time."""
    tiling = _Tiling(openings)
    for name in openings.problem.disciplines:
        if budget.over():
            return None
        tiling.offer_places(name)
    for owner in tiling.covering:
        if budget.over():
            return None
        tiling.share_week(owner, gapless)
    solver = cp_model.CpSolver()
    # Plain clause learning is quickest here: presolve and the LP cost more than they save.
    solver.parameters.cp_model_presolve = False
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.linearization_level = 0
    solver.parameters.symmetry_level = 0
    solver.parameters.random_seed = seed
    if run_solver(solver, tiling.model, budget, seconds) in ("impossible", "unknown"):
        return None
    for (name, window), chosen in tiling.places.items():
        if solver.value(chosen):
            tiling.board.place(name, window)
    return tiling.board.lessons()


class _Tiling:
    def __init__(self, openings: Openings) -> None:
        self.openings, self.board, self.model = openings, Board(openings), cp_model.CpModel()
        seat_pins(self.board)
        self.places: dict[tuple[str, int], Variable] = {}  # by discipline and window
        self.covering: defaultdict[Owner, defaultdict[int, list[Variable]]] = defaultdict(
            lambda: defaultdict(list)
        )
        self.periods_needed = Counter[Owner]()

    def offer_places(self, name: str) -> None:
        board, week = self.board, self.openings.problem.week
        free = board.free_for(name) & sum(day for day in week.day_masks if not day & board.placed(name))
        by_day = defaultdict(list)
        for length, count in meetings_missing(board, name).items():
            windows = [window for window in week.windows(free, length) if board.has_room(name, window)]
            for window in windows:
                self.places[name, window] = chosen = self.model.new_bool_var("")
                by_day[week.day_mask(window)].append(chosen)
                for owner in self.openings.people[name]:
                    for slot in bits(window):
                        self.covering[owner][slot].append(chosen)
            self.model.add(cp_model.LinearExpr.sum([self.places[name, w] for w in windows]) == count)
            self.periods_needed.update(dict.fromkeys(self.openings.people[name], length * count))
        for rivals in by_day.values():
            self.model.add_at_most_one(rivals)

    def share_week(self, owner: Owner, gapless: bool) -> None:
        busy = {slot: self.model.new_bool_var("") for slot in self.covering[owner]}
        for slot, rivals in self.covering[owner].items():
            self.model.add_exactly_one([~busy[slot], *rivals])
            for early in bits(self.openings.too_soon_after[slot]) if owner[0] == "professor" else ():
                if early in busy:
                    self.model.add_implication(busy[slot], ~busy[early])
        # This follows from the rest, but it is what tells the solver that a period must be filled.
        self.model.add(cp_model.LinearExpr.sum(list(busy.values())) == self.periods_needed[owner])
        if gapless and self._minds_gaps(owner):
            self._forbid_gaps(busy | dict.fromkeys(bits(self.board.taken[owner]), self.model.new_constant(1)))

    def _minds_gaps(self, owner: Owner) -> bool:
        problem, (kind, name) = self.openings.problem, owner
        is_external = kind == "professor" and problem.professors[name].external
        return bool(problem.weights[f"{kind}_gap"]) and not is_external

    def _forbid_gaps(self, busy: dict[int, Variable]) -> None:
        periods = self.openings.problem.week.periods
        for _, shift in groupby(sorted(busy), lambda s: (s // len(periods), periods[s % len(periods)].shift)):
            for first, last in combinations(shift, 2):
                if last - first > 1:
                    filled = [busy[first + 1]] if first + 1 in busy else []
                    self.model.add_bool_or([~busy[first], ~busy[last], *filled])
