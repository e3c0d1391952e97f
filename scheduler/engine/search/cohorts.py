"""Encoding demand and enrolments as the search's arrays, and decoding them again."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, combinations, product
from typing import NamedTuple

import numpy as np

from scheduler.engine.problem import Demand, Enrolment, Problem
from scheduler.engine.rules.demand import with_the_unenrolled
from scheduler.engine.search.arrays import as_words, set_borders
from scheduler.engine.search.kernel import layout
from scheduler.engine.search.kernel.clashes import recount_students
from scheduler.engine.search.kernel.layout import NONE, Array, State, Students

MOST_SEATS = 1_000_000  # with more, cohorts hold several students each
MOST_CHANGES = 4096  # of seats, in one move
UNLIMITED = 1 << 40  # places


class _Needs(NamedTuple):
    """What the students of an entry of demand take."""

    choices: list[str]  # the subjects in which the search chooses a section, or none
    fixed: list[str]  # the sections that it is always best to give them
    of_class: list[str]  # the other disciplines that they attend
    competes: bool  # whether a section that they could choose may fill up


class Cohorts:
    """Translates between enrolments and `Students`."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._number = {name: number for number, name in enumerate(problem.disciplines)}
        wanted: Counter[str] = Counter()
        for entry in problem.demand.values():
            wanted.update(dict.fromkeys(entry.takes, entry.count))
        self._may_fill = {
            d.subject_id
            for d in problem.disciplines.values()
            if d.places is not None and d.places < wanted[d.subject_id]
        }
        self._needs = {name: self._needs_of(entry) for name, entry in problem.demand.items() if entry.count}

    def _needs_of(self, entry: Demand) -> _Needs:
        problem, attended = self.problem, self.problem.attended_by(entry)
        # Going without a section can pay only if a student could have very many clashes.
        most_clashes = len(entry.takes) - 1 + len(attended)
        wants_all = problem.weights["no_place"] >= problem.weights["student_clash"] * most_clashes
        only = {
            problem.sections[subject][0]: subject
            for subject in (entry.takes if wants_all else ())
            if len(problem.sections[subject]) == 1 and subject not in self._may_fill
        }
        while unmet := [
            x for x in only if (required := problem.disciplines[x].requires) and required not in only
        ]:
            for name in unmet:
                del only[name]
        choices = [subject for subject in entry.takes if problem.sections[subject][0] not in only]
        of_class = [name for name in attended if name not in only]
        return _Needs(choices, list(only), of_class, not self._may_fill.isdisjoint(choices))

    def enrol(self, state: State, enrolments: Iterable[Enrolment]) -> State:
        """A copy of a timetable with these enrolments, which must break no hard rule."""
        if not self._needs:
            return state
        seats, (pairs, pair_counts) = self._seats(enrolments), self._pairs()
        sections, siblings = self._sections(pair_counts)
        times = np.zeros(len(sections) + 1, layout.TIMES)
        times["words"][:-1] = as_words(state.owners["taken"][: len(sections)])
        times["weeks"][:-1] = state.disciplines["weeks"]
        students = _students(times, sections, seats, siblings, pairs)
        students.tally["has_demand"] = True
        students.tally["clash"] = self.problem.weights["student_clash"]
        students.tally["no_place"] = self.problem.weights["no_place"]
        recount_students(students)
        copy = state.copy()._replace(students=students)
        for field in ("cost", "best_cost"):
            copy.work[field] += students.tally["cost"] - state.students.tally["cost"]
        return copy

    def _sections(self, pair_counts: list[int]) -> tuple[Array, Array]:
        problem, number, listed = self.problem, self._number, self.problem.disciplines.values()
        sections = np.zeros(len(listed), layout.SECTION)
        sections["subject"] = [number[problem.sections[d.subject_id][0]] for d in listed]
        sections["requires"] = [number[d.requires] if d.requires else NONE for d in listed]
        sections["is_required"][sections["requires"][sections["requires"] != NONE]] = True
        sections["free"] = [UNLIMITED if d.places is None else d.places for d in listed]
        sections["head"] = NONE
        siblings = np.lexsort((sections["requires"], sections["subject"]))
        in_order = sections["subject"][siblings]
        sections["first_sibling"] = in_order.searchsorted(sections["subject"], "left")
        sections["end_sibling"] = in_order.searchsorted(sections["subject"], "right")
        set_borders(sections, "pair", pair_counts)
        return sections, siblings.astype(np.int32)

    def _pairs(self) -> tuple[Array, list[int]]:
        """The table `pairs`, and how many rows each discipline has. Its largest come first."""
        shared: defaultdict[tuple[int, int], int] = defaultdict(int)
        for name, needs in self._needs.items():
            fixed, count = sorted(map(self._number.__getitem__, needs.fixed)), self.problem.demand[name].count
            for pair in chain(
                combinations(fixed, 2), product(fixed, map(self._number.__getitem__, needs.of_class))
            ):
                shared[pair] += count
        rows = np.array([(*pair, count) for pair, count in shared.items()], np.int32).reshape(-1, 3)
        rows = np.concatenate([rows, rows[:, [1, 0, 2]]])
        rows = rows[np.lexsort((-rows[:, 2], rows[:, 0]))]
        return rows[:, 1:].copy(), np.bincount(rows[:, 0], minlength=len(self._number)).tolist()

    def _split(self, enrolments: Iterable[Enrolment]) -> Iterator[tuple[Enrolment, int]]:
        """The cohorts, each with how many times it repeats. Students who compete for places move alone."""
        demand = self.problem.demand
        seats = sum(
            demand[name].count * (len(demand[name].takes) + len(needs.of_class))
            for name, needs in self._needs.items()
            if needs.competes
        )
        for enrolment in with_the_unenrolled(self.problem, enrolments):
            if (needs := self._needs[enrolment.demand]).choices:
                size = math.ceil(seats / MOST_SEATS) if needs.competes else enrolment.count
                repeats, left = divmod(enrolment.count, size)
                yield replace(enrolment, count=size), repeats
                if left:
                    yield replace(enrolment, count=left), 1

    def _seats(self, enrolments: Iterable[Enrolment]) -> Array:
        problem, number = self.problem, self._number
        subject_of = {
            name: number[problem.sections[d.subject_id][0]] for name, d in problem.disciplines.items()
        }
        entries = {name: place for place, name in enumerate(problem.demand)}
        subjects: list[int] = []
        sections: list[int] = []
        cohorts: list[tuple[int, ...]] = []
        for cohort, repeats in self._split(enrolments):
            name, size, given = cohort.demand, cohort.count, cohort.disciplines
            choices, fixed, of_class, _ = self._needs[name]
            held = {subject_of[section]: number[section] for section in given}
            chosen = [number[problem.sections[subject][0]] for subject in choices]
            subjects += [*chosen, *map(subject_of.__getitem__, fixed), *[NONE] * len(of_class)] * repeats
            sections += [
                *(held.get(x, NONE) for x in chosen),
                *(number[x] for x in fixed + of_class),
            ] * repeats
            cohorts += [(len(choices), len(fixed), len(of_class), size, entries[name])] * repeats
        table = np.array(cohorts, np.int32).reshape(-1, 5)
        lengths = table[:, :3].sum(axis=1)
        first = lengths.cumsum() - lengths
        borders = first[:, None] + table[:, :3].cumsum(axis=1)
        seats = np.zeros(len(subjects), layout.SEAT)
        fields = ("first_seat", "end_choice", "first_of_class", "end_seat", "size", "entry")
        for field, column in zip(fields, (first, *borders.T, *table[:, 3:].T), strict=True):
            seats[field] = np.repeat(column, lengths)
        seats["subject"], seats["best_section"] = subjects, sections
        seats["section"] = seats["place"] = NONE
        return seats

    def enrolments(self, state: State) -> list[Enrolment]:
        names, entries, seats = (
            list(self.problem.disciplines),
            list(self.problem.demand),
            state.students.seats,
        )
        found: Counter[tuple[str, tuple[str, ...]]] = Counter()
        for name, needs in self._needs.items():
            if not needs.choices:
                found[name, tuple(sorted(needs.fixed))] = self.problem.demand[name].count
        sections, firsts = seats["section"].tolist(), seats[seats["first_seat"] == np.arange(len(seats))]
        for first, end, size, entry in firsts[["first_seat", "first_of_class", "size", "entry"]].tolist():
            found[entries[entry], tuple(sorted(names[x] for x in sections[first:end] if x != NONE))] += size
        place = {name: number for number, name in enumerate(entries)}
        ordered = sorted(found, key=lambda key: (place[key[0]], key[1]))
        return [Enrolment(name, found[name, given], given) for name, given in ordered if given]


def _students(times: Array, sections: Array, seats: Array, siblings: Array, pairs: Array) -> Students:
    return Students(
        tally=np.zeros(1, layout.TALLY),
        times=times,
        sections=sections,
        seats=seats,
        attends=np.zeros(len(seats), np.uint32),
        unhappy=np.zeros(len(seats), np.int32),
        retimed=np.zeros(len(sections), np.int32),
        clashing=np.zeros(len(seats), np.int32),
        changes=np.zeros((MOST_CHANGES if len(seats) else 0, 2), np.int32),
        siblings=siblings,
        pairs=pairs,
    )


def no_students() -> Students:
    times, sections, seats = (np.zeros(0, kind) for kind in (layout.TIMES, layout.SECTION, layout.SEAT))
    return _students(times, sections, seats, np.zeros(0, np.int32), np.zeros((0, 2), np.int32))
