"""What a move would do, found by checking the rules on only the lessons that it can affect."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from scheduler.catalog.times import stretches_of
from scheduler.editing.student_clashes import StudentClashes
from scheduler.engine import rules
from scheduler.engine.own_rule import Rule
from scheduler.engine.problem import Discipline, Lesson, Problem
from scheduler.engine.rules import Breach, Verdict
from scheduler.engine.rules.breach import Kind
from scheduler.engine.rules.own import breaches_by
from scheduler.engine.rules.targets import Target, targets_of
from scheduler.engine.rules.timetable import Timetable
from scheduler.loading.sectioned import Sectioned

Owner = tuple[Kind, str]

# A breach of these rules lists a whole week of lessons, so it does not show which lesson is at fault.
WHOLE_WEEK = frozenset({"workload", "pattern"})


class Move(NamedTuple):
    taken: tuple[Lesson, ...]
    put: tuple[Lesson, ...]

    @classmethod
    def joined(cls, moves: Sequence["Move"]) -> "Move":
        return cls(tuple(x for one in moves for x in one.taken), tuple(x for one in moves for x in one.put))

    def applied_to(self, lessons: Iterable[Lesson]) -> list[Lesson]:
        taken = set(self.taken)
        return [lesson for lesson in lessons if lesson not in taken] + list(self.put)


class ChangeOfProfessor(Move):
    """It takes and puts the same lessons. The problem has changed, so it must be loaded again."""


@dataclass
class Effect:
    cost: int  # how much it rises
    broken: list[Breach]  # hard breaches that the move adds: it is allowed if there are none
    mended: list[Breach]  # hard breaches that it removes
    worsened: list[Breach]  # soft breaches that it adds
    improved: list[Breach]  # soft breaches that it removes


class OwnRules:
    """Checks a term's own rules on only the targets that a move can affect."""

    def __init__(self, timetable: Timetable) -> None:
        self.timetable, self.problem = timetable, timetable.problem
        self._before: dict[int, list[Breach]] = {}

    @cached_property
    def _targets(self) -> list[Target]:
        stated = (rule for rule in self.problem.rules.values() if rule.weight != 0)
        return [target for rule in stated for target in targets_of(self.problem, rule)]

    @cached_property
    def _targets_by_discipline(self) -> dict[str, list[int]]:
        """For each discipline, the targets that read its lessons."""
        found = defaultdict(list)
        for index, target in enumerate(self._targets):
            for name in target.reads(self.problem):
                found[name].append(index)
        return found

    def starting_with(self, discipline: str) -> Iterator[str]:
        """The disciplines that a hard rule makes start at the same times as this one."""
        found = (self._targets[index] for index in self._targets_by_discipline.get(discipline, ()))
        return (
            name
            for one in found
            if one.rule.kind.aligns_starts and one.rule.is_hard
            for name in one.disciplines
        )

    def standard_times(self, discipline: str) -> Rule | None:
        """The hard rule, if there is one, that makes a discipline keep one of several sets of times."""
        found = (self._targets[index].rule for index in self._targets_by_discipline.get(discipline, ()))
        return next((rule for rule in found if rule.options and rule.is_hard), None)

    def changes(
        self, taken: Sequence[Lesson], put: Sequence[Lesson]
    ) -> Iterator[tuple[list[Breach], list[Breach]]]:
        """The breaches of each target that a move touches, before it and after it."""
        touched = sorted(
            {
                index
                for lesson in (*taken, *put)
                for index in self._targets_by_discipline.get(lesson.discipline, ())
            }
        )
        if not touched:
            return
        names = sorted({name for index in touched for name in self._targets[index].reads(self.problem)})
        near = (lesson for name in names for lesson in self.timetable.lessons_of("discipline", name))
        after = Timetable(self.problem, [*(lesson for lesson in near if lesson not in taken), *put])
        for index in touched:
            target = self._targets[index]
            if target.rule.is_hard and self._is_unfinished(after, target):
                # The lessons that are yet to be placed may still fill a gap or reach a minimum.
                if (rule := target.rule.relaxed_for_subproblem()) and not rule.kind.aligns_starts:
                    target = target._replace(rule=rule)
                    yield breaches_by(self.timetable, target), breaches_by(after, target)
                continue
            if index not in self._before:
                self._before[index] = breaches_by(self.timetable, target)
            yield self._before[index], breaches_by(after, target)

    def _is_unfinished(self, timetable: Timetable, target: Target) -> bool:
        disciplines = self.problem.disciplines
        return any(
            len(timetable.lessons_of("discipline", name)) < disciplines[name].periods
            for name in target.disciplines
        )


class MoveChecker:
    """Finds the effects of moves on one timetable, which may already break hard rules."""

    def __init__(
        self, problem: Problem, lessons: Iterable[Lesson], students: Sectioned | None = None
    ) -> None:
        # Fixed lessons never move, so their pins, which may be thousands, need no checking.
        own_pins = tuple(pin for pin in problem.pinned if not problem.disciplines[pin.discipline].fixed)
        self.problem = replace(problem, pinned=own_pins)
        self.timetable = Timetable(self.problem, lessons)
        self.own_rules = OwnRules(self.timetable)
        self.student_clashes = StudentClashes(self.timetable, students or Sectioned(problem))
        self._built_in = replace(self.problem, rules={}, demand={})
        self._before: dict[tuple[frozenset[Owner], frozenset[str]], Verdict] = {}
        self._parts: dict[frozenset[str], Problem] = {}

    def effect_of(self, move: Move) -> Effect:
        changed = move.taken + move.put
        owners = frozenset(owner for lesson in changed for owner in self.timetable.involved(lesson))
        days = frozenset(lesson.day for lesson in changed)
        near = self._neighbourhood(owners, days)
        moving = {lesson.discipline for lesson in changed}
        if (owners, days) not in self._before:
            self._before[owners, days] = self._check(near, moving)
        before, after = self._before[owners, days], self._check(move.applied_to(near), moving)
        effect = effect_between(before, after, *move)
        for old, new in self.own_rules.changes(*move):
            if growth := sum(breach.count for breach in new) - sum(breach.count for breach in old):
                more, fewer = (new, old) if growth > 0 else (old, new)
                weight = self.problem.rules[more[0].rule].weight
                lists = (
                    (effect.broken, effect.mended) if weight is None else (effect.worsened, effect.improved)
                )
                lists[growth < 0].extend([breach for breach in more if breach not in fewer] or more)
                effect.cost += growth * (weight or 0)
        if self.problem.demand and (weight := self.problem.weights["student_clash"]):
            added, ended = self.student_clashes.changes(*move)
            effect.worsened[:0], effect.improved[:0] = added, ended
            effect.cost += weight * (sum(one.count for one in added) - sum(one.count for one in ended))
        return effect

    def overlaps_itself(self, move: Move) -> bool:
        """Whether a move would give a discipline two lessons at one time, which a draft cannot hold."""
        moving = {lesson.discipline for lesson in move.put}
        own = (lesson for name in moving for lesson in self.timetable.lessons_of("discipline", name))
        after = move.applied_to(own)
        return len({(lesson.discipline, lesson.time) for lesson in after}) < len(after)

    def _neighbourhood(self, owners: Iterable[Owner], days: Collection[str]) -> list[Lesson]:
        """The weeks of the disciplines and professors, and these days of the classes and rooms.

        Other people's weeks are incomplete here. Their false breaches cancel out in a comparison.
        """
        return sorted(
            {
                lesson
                for kind, who in owners
                for day, lessons in self.timetable.week_of(kind, who).items()
                if day in days or kind in ("discipline", "professor")
                for lesson in lessons
            },
            key=lambda lesson: lesson[:3],
        )

    def _check(self, lessons: Sequence[Lesson], moving: Collection[str]) -> Verdict:
        names = {lesson.discipline for lesson in lessons} | set(moving)
        # The kinds of week in which a person is checked depend on all their disciplines.
        if self.problem.weeks:
            attendance = self.problem.attendance
            people = (person for name in moving for person in attendance.people[name])
            names.update(name for person in people for name in attendance.disciplines[person])
        if (key := frozenset(names)) not in self._parts:
            self._parts[key] = self._built_in.restricted_to(sorted(names))
        part = self._parts[key]
        for name in moving:
            reduced = self._with_placed_pattern(part.disciplines[name], lessons)
            if reduced is not part.disciplines[name]:
                part = replace(part, disciplines={**part.disciplines, name: reduced})
        return rules.check(part, lessons)

    def _with_placed_pattern(self, discipline: Discipline, lessons: Iterable[Lesson]) -> Discipline:
        """For a partly placed discipline, reduce its pattern to the meetings that it has.

        The whole pattern is broken wherever those go, which would hide a meeting that is placed wrongly.
        """
        own = [lesson for lesson in lessons if lesson.discipline == discipline.id]
        if discipline.pattern is None or len(own) >= discipline.periods:
            return discipline
        filled = Counter(discipline.pattern) & Counter(meeting_lengths(self.problem, own))
        return replace(discipline, pattern=tuple(filled.elements()))


def effect_between(before: Verdict, after: Verdict, taken: Iterable[Lesson], put: Iterable[Lesson]) -> Effect:
    return Effect(
        after.cost - before.cost,
        _added(before.hard, after.hard, set(put)),
        _added(after.hard, before.hard, set(taken)),
        grown(before.soft, after.soft),
        grown(after.soft, before.soft),
    )


def meeting_lengths(problem: Problem, lessons: Sequence[Lesson]) -> list[int]:
    """The lengths of the meetings that the lessons of one discipline form."""
    return [len(rows) for _day, rows in stretches_of(problem.week, (lesson.time for lesson in lessons))]


def grown(before: Sequence[Breach], after: Sequence[Breach]) -> list[Breach]:
    """The new breaches of those who break a rule more often than they did."""
    growth: Counter[tuple[str, str, str]] = Counter()
    for sign, breaches in ((-1, before), (1, after)):
        for breach in breaches:
            growth[breach.rule, breach.kind, breach.who] += sign * breach.count
    return [b for b in after if growth[b.rule, b.kind, b.who] > 0 and b not in before]


def _added(before: Sequence[Breach], after: Sequence[Breach], put: Collection[Lesson]) -> list[Breach]:
    """The hard breaches that have grown, and new ones that replace another without raising the count."""
    more = grown(before, after)
    known = {_fault(breach, lesson) for breach in before for lesson in breach.lessons}
    miscounted = {(b.who, b.found > b.limit) for b in before if b.rule == "period_count"}

    def has_new_fault(breach: Breach) -> bool:
        if breach.rule == "period_count":  # too few where there were too many, or the reverse
            return (breach.who, breach.found > breach.limit) not in miscounted
        suspects = (lesson for lesson in breach.lessons if lesson in put or breach.rule == "pinned")
        return breach.rule not in WHOLE_WEEK and any(_fault(breach, x) not in known for x in suspects)

    return [breach for breach in after if breach in more or has_new_fault(breach)]


def _fault(breach: Breach, lesson: Lesson) -> tuple[object, ...]:
    """What is wrong with one lesson. Giving it another room does not make a clash of people a new one."""
    room = lesson.room if breach.rule == "room_allowed" else None
    return breach.rule, breach.kind, breach.who, lesson.discipline, lesson.time, room
