"""One student's cheapest combination of sections, by branch and bound."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from scheduler.engine.problem import Lesson, Problem
from scheduler.engine.rules.demand import Pair, is_allowed
from scheduler.engine.week import bits

MOST_TAKEN = 200  # subjects, by one student
MOST_STEPS = 100_000  # sections priced in the search for one student's own timetable: about 50 ms


class Overlaps:
    """Which disciplines meet at the same time in some kind of week.

    A set of disciplines is held as the bits of an integer, so that counting a student's clashes is quick.
    """

    def __init__(self, problem: Problem, lessons: Iterable[Lesson]) -> None:
        self._problem = problem
        self._number = {name: number for number, name in enumerate(problem.disciplines)}
        self.masks: defaultdict[str, int] = defaultdict(int)  # each discipline's times
        for name, day, period, _ in lessons:
            self.masks[name] |= problem.week.bits_by_day[day][period]
        self._meeting_at: defaultdict[tuple[str, int], int] = defaultdict(int)
        for name in self.masks:
            for time in self._times(name):
                self._meeting_at[time] |= 1 << self._number[name]
        self._overlapping: dict[str, int] = {}

    def _times(self, name: str) -> list[tuple[str, int]]:
        kinds = self._problem.disciplines[name].weeks or self._problem.weeks or [""]
        return [(kind, slot) for slot in bits(self.masks.get(name, 0)) for kind in kinds]

    def set_of(self, names: Iterable[str]) -> int:
        return sum(1 << self._number[name] for name in set(names))

    def of(self, name: str) -> int:
        """The set of the other disciplines that overlap this one."""
        if (found := self._overlapping.get(name)) is None:
            found = 0
            for time in self._times(name):
                found |= self._meeting_at[time]
            found = self._overlapping[name] = found & ~(1 << self._number[name])
        return found

    def between(self, one: str, other: str) -> bool:
        return bool(self.of(one) >> self._number[other] & 1)

    def clashes(self, sections: Iterable[str], attended: int) -> int:
        """The clashes of a student who has these sections and attends a set of disciplines with a class."""
        own = self.set_of(sections)
        among = sum((self.of(name) & own).bit_count() for name in sections) // 2
        return among + sum((self.of(name) & attended & ~own).bit_count() for name in sections)


class Choice(NamedTuple):
    cost: float
    sections: tuple[str, ...]


class _Option(NamedTuple):
    """A section, or with no `chain` the choice of going without."""

    chain: tuple[str, ...]  # the section, and all that it requires
    overlapping: int
    price: float  # the part of its cost that does not depend on the student's other sections


class Chooser:
    """Finds cheapest combinations. `steps` counts the sections that it has priced, as a measure of work."""

    def __init__(self, problem: Problem, overlaps: Overlaps, clash: float, no_place: float) -> None:
        self.problem, self.overlaps, self.clash, self.no_place = problem, overlaps, clash, no_place
        self.subject = {name: discipline.subject_id for name, discipline in problem.disciplines.items()}
        self.steps = 0
        self._dependent = {d.subject_id for d in problem.disciplines.values() if d.requires}
        self._chains: dict[str, tuple[str, ...]] = {}

    def chain(self, name: str) -> tuple[str, ...]:
        """A section and all that it requires. Empty if those include two sections of one subject."""
        if (found := self._chains.get(name)) is None:
            by_subject: dict[str, str] = {}
            link: str | None = name
            while link is not None and self.subject[link] not in by_subject:
                by_subject[self.subject[link]] = link
                link = self.problem.disciplines[link].requires
            found = self._chains[name] = tuple(by_subject.values()) if link is None else ()
        return found

    def cost(self, takes: Collection[str], sections: Sequence[str], attended: int) -> float:
        lacking = len(takes) - len(sections)
        return self.clash * self.overlaps.clashes(sections, attended) + self.no_place * lacking

    def choose(
        self,
        takes: Sequence[str],
        attended: int,
        most_steps: int,
        price: Callable[[str], float | None],
        held: Sequence[str] = (),
    ) -> Choice:
        """The cheapest combination that includes the `held` sections, or the best found in `most_steps`.

        `price` is an extra cost on a section, or None if it is closed to this student. The search always
        completes its first combination. The cost that is returned leaves the extra costs out.
        """
        chosen = {self.subject[name] for name in held}
        options = self._options([subject for subject in takes if subject not in chosen], attended, price)
        options = self._compatible(options, held)
        self._best, self._last_step = Choice(float("inf"), ()), self.steps + most_steps
        self._branch(options, tuple(held), self.overlaps.set_of(held) & ~attended, attended, 0)
        sections = tuple(sorted(self._best.sections))
        return Choice(self.cost(takes, sections, attended), sections)

    def _options(
        self, subjects: Sequence[str], attended: int, price: Callable[[str], float | None]
    ) -> dict[str, list[_Option]]:
        options: dict[str, list[_Option]] = {}
        for subject in subjects:
            options[subject] = [_Option((), 0, self.no_place)]
            for name in self.problem.sections[subject]:
                if (extra := price(name)) is not None and (chain := self.chain(name)):
                    overlapping = self.overlaps.of(name)
                    with_class = self.clash * (overlapping & attended).bit_count()
                    # If the class attends this section, `with_class` of the others counts its clashes.
                    if attended and self.overlaps.set_of([name]) & attended:
                        overlapping = 0
                    options[subject].insert(-1, _Option(chain, overlapping, extra + with_class))
            self.steps += len(options[subject])
        return options

    def _compatible(
        self, options: Mapping[str, list[_Option]], held: Sequence[str]
    ) -> dict[str, list[_Option]]:
        """Without the sections that require one that is closed, or one of a subject that is not taken."""
        usable = {option.chain[0] for some in options.values() for option in some if option.chain}
        usable.update(held)
        return {subject: [x for x in some if usable.issuperset(x.chain)] for subject, some in options.items()}

    def _branch(
        self,
        options: dict[str, list[_Option]],
        sections: tuple[str, ...],
        own: int,
        attended: int,
        cost: float,
    ) -> None:
        """Branch on the subject with the greatest regret: the difference between its two cheapest options."""
        if not options:
            self._best = min(self._best, Choice(cost, sections))
            return
        bound, most_regret, branching, ranked = cost, -1.0, "", []
        for subject, some in options.items():
            priced = sorted(
                [(x.price + self.clash * (x.overlapping & own).bit_count(), n) for n, x in enumerate(some)]
            )
            self.steps += len(some)
            bound += priced[0][0]
            regret = priced[1][0] - priced[0][0] if len(priced) > 1 else float("inf")
            if regret > most_regret:
                most_regret, branching, ranked = regret, subject, priced
        for price, number in ranked:
            has_one = self._best.cost < float("inf")
            if bound - ranked[0][0] + price >= self._best.cost or (has_one and self.steps > self._last_step):
                return
            chain = options[branching][number].chain
            if (rest := self._after(options, branching, chain)) is not None:
                added = self.overlaps.set_of(chain[:1]) & ~attended
                self._branch(rest, sections + chain[:1], own | added, attended, cost + price)

    def _after(
        self, options: dict[str, list[_Option]], subject: str, chain: tuple[str, ...]
    ) -> dict[str, list[_Option]] | None:
        """The options of the other subjects once one is decided, or None if one of them has none left."""
        decided = {subject: ""} | {self.subject[name]: name for name in chain}
        rest = {}
        for other, some in options.items():
            if other == subject:
                continue
            if other in decided:
                some = [x for x in some if x.chain and x.chain[0] == decided[other]]
            elif other in self._dependent:
                some = [x for x in some if all(decided.get(self.subject[n], n) == n for n in x.chain[1:])]
            if not some:
                return None
            rest[other] = some
        return rest


class Combination(NamedTuple):
    sections: tuple[str, ...]
    clashes: tuple[Pair, ...]
    missing: tuple[str, ...]  # subjects of which no section can be taken with the others
    is_best: bool  # False if the search reached its bound first


def best_combination(
    problem: Problem,
    lessons: Iterable[Lesson],
    subjects: Sequence[str],
    held: Sequence[str] = (),
    attended: Sequence[str] = (),
    most_steps: int = MOST_STEPS,
) -> Combination:
    """One section of each subject, with the fewest clashes. Places are ignored.

    The `held` sections are kept, with what they require; of two that cannot go together, the first stays.
    The student also attends the `attended` disciplines. A subject that every section of another requires is
    added. Raises KeyError for an unknown id, and ValueError for more than `MOST_TAKEN` subjects.
    """
    overlaps = Overlaps(problem, lessons)
    chooser = Chooser(problem, overlaps, clash=1, no_place=1_000_000)
    kept: list[str] = []
    for name in held:
        more = list(dict.fromkeys([*kept, *chooser.chain(name)]))
        kept = more if is_allowed(problem, problem.sections, more) else kept
    takes = dict.fromkeys([*subjects, *(chooser.subject[name] for name in kept)])
    for subject in list(takes):
        needs = [{chooser.subject[x] for x in chooser.chain(name)} for name in problem.sections[subject]]
        takes |= dict.fromkeys(sorted(set.intersection(*needs)))
    if len(takes) > MOST_TAKEN:
        raise ValueError(f"{len(takes):,} subjects, and the limit is {MOST_TAKEN}")
    sections = chooser.choose(list(takes), overlaps.set_of(attended), most_steps, lambda _: 0, kept).sections
    everything = sorted({*sections, *attended})
    clashes = [
        (one, other)
        for place, one in enumerate(everything)
        for other in everything[place + 1 :]
        if overlaps.between(one, other) and (one in sections or other in sections)
    ]
    given = {chooser.subject[name] for name in sections}
    missing = tuple(subject for subject in takes if subject not in given)
    return Combination(sections, tuple(clashes), missing, chooser.steps <= most_steps)
