"""Who should teach what: professors and unstaffed disciplines, matched by deferred acceptance."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import inf

from scheduler.engine.matching.deferred_acceptance import blocking_pairs, defer_acceptance
from scheduler.engine.problem import Problem
from scheduler.engine.staffing.capacity import Capacity, Obstacle

# Ranks start at 1. Equal ranks are ties, and None comes after every number.
Ranking = Mapping[str, int | None]


@dataclass(frozen=True)
class Staffing:
    assigned: dict[str, str]  # a discipline's new professor
    empty: dict[str, dict[str, Obstacle]]  # for each discipline left, what stops each qualified professor
    blocking: list[tuple[str, str]]  # a professor and a discipline that would both rather be together


def suggest_staffing(
    problem: Problem, qualified: Mapping[str, Ranking], wishes: Mapping[str, Ranking]
) -> Staffing:
    """Fill the disciplines of `qualified`, which ranks the professors who may teach each of them.

    `wishes` ranks the disciplines that each professor would teach. One who is not in it takes any.

    1. Professors propose to disciplines, as far as their workload and their times allow.
    2. A discipline keeps the professor who is ranked best for it. A tie goes to the one who wants it more,
       and then to the one who teaches less.
    3. If a class's week then cannot be timetabled, the pair at fault is removed and matching starts again.

    With disciplines of one size and times to spare, this is the hospital-resident problem, and the result
    is the stable one that professors like best. Otherwise none may be stable, and `blocking` says where.
    """
    market = _Market(Capacity(problem), qualified, wishes)
    assigned = market.match()
    # A pair that was removed may fit after all, now that the others have moved.
    for discipline in market.vacancies:
        for professor in market.candidates(discipline) if discipline not in assigned else ():
            if not market.obstacle(professor, discipline, assigned):
                assigned[discipline] = professor
                break
    empty = {
        discipline: {
            professor: obstacle
            for professor in market.candidates(discipline)
            if (obstacle := market.obstacle(professor, discipline, assigned))
        }
        for discipline in market.vacancies
        if discipline not in assigned
    }
    return Staffing(assigned, empty, market.blocking(assigned))


class _Market:
    def __init__(
        self, capacity: Capacity, qualified: Mapping[str, Ranking], wishes: Mapping[str, Ranking]
    ) -> None:
        self.capacity, self.qualified, self.wishes = capacity, qualified, wishes
        self.vacancies = [name for name in qualified if not capacity.problem.disciplines[name].professors]
        self.rank = {name: {who: n for n, who in enumerate(self.candidates(name))} for name in self.vacancies}
        self.wanted: defaultdict[str, list[str]] = defaultdict(list)
        # Among those that a professor ranks equally, disciplines with few candidates come first.
        for discipline in sorted(self.vacancies, key=lambda name: len(qualified[name])):
            for professor in qualified[discipline]:
                if self.is_wanted(professor, discipline):
                    self.wanted[professor].append(discipline)
        for professor, disciplines in self.wanted.items():
            disciplines.sort(key=lambda name: self.rank_by_professor(professor, name))

    def is_wanted(self, professor: str, discipline: str) -> bool:
        return professor not in self.wishes or discipline in self.wishes[professor]

    def rank_by_professor(self, professor: str, discipline: str) -> float:
        return self.wishes.get(professor, {}).get(discipline) or inf

    def rank_by_discipline(self, discipline: str, professor: str) -> float:
        return self.qualified[discipline][professor] or inf

    def candidates(self, discipline: str) -> list[str]:
        return sorted(
            self.qualified[discipline],
            key=lambda who: (
                self.rank_by_discipline(discipline, who),
                self.rank_by_professor(who, discipline),
                self.capacity.load(who),
                who,
            ),
        )

    def obstacle(self, professor: str, discipline: str, assigned: Mapping[str, str]) -> Obstacle | None:
        if not self.is_wanted(professor, discipline):
            return "not_wanted"
        return self.capacity.obstacle(professor, discipline, assigned)

    def can_add(self, professor: str, held: Sequence[str], discipline: str) -> bool:
        return not self.capacity.own_obstacle(professor, held, discipline)

    def match(self) -> dict[str, str]:
        preferences = {
            professor: [name for name in disciplines if not self.capacity.obstacle(professor, name, {})]
            for professor, disciplines in self.wanted.items()
        }
        while True:
            held = defer_acceptance(preferences, lambda name, who: self.rank[name][who], self.can_add)
            pairs = [(professor, name) for professor, disciplines in held.items() for name in disciplines]
            assigned: dict[str, str] = {}
            # If a class cannot have both of two pairs, the discipline with fewer candidates keeps its own.
            for professor, discipline in sorted(pairs, key=lambda pair: len(self.qualified[pair[1]])):
                if self.capacity.obstacle(professor, discipline, assigned):
                    preferences[professor].remove(discipline)
                else:
                    assigned[discipline] = professor
            if len(assigned) == len(pairs):
                return assigned

    def blocking(self, assigned: Mapping[str, str]) -> list[tuple[str, str]]:
        """Only strict preferences count, so the way in which a tie was broken makes no blocking pair."""
        held = {
            who: [name for name in names if assigned.get(name) == who] for who, names in self.wanted.items()
        }
        preferences = {
            who: sorted(names, key=lambda name: (self.rank_by_professor(who, name), name not in held[who]))
            for who, names in self.wanted.items()
        }

        def could_take(professor: str, kept: Sequence[str], discipline: str) -> bool:
            others = {name: who for name, who in assigned.items() if who != professor and name != discipline}
            return not self.capacity.obstacle(professor, discipline, others | dict.fromkeys(kept, professor))

        return list(blocking_pairs(held, preferences, self.rank_by_discipline, could_take))
