"""Adding to a scope's problem the students whom its disciplines concern."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from math import ceil
from operator import or_
from typing import Any

from scheduler.catalog.naming import unused_name
from scheduler.engine.own_rule import Rule
from scheduler.engine.problem import Demand, Enrolment, Problem
from scheduler.loading.students.closed_times import pinned_masks, with_closed_times
from scheduler.loading.students.demand import Students, TermDemand
from scheduler.loading.students.electives import rules_for_electives, rules_for_section
from scheduler.loading.students.facts import Facts, Section
from scheduler.wording.students import section_title


@dataclass(frozen=True)
class ScopeStudents:
    term: TermDemand = field(default_factory=lambda: TermDemand(Facts()))
    own: Collection[str] = frozenset()  # the codes of the scope's disciplines
    stored: Sequence[Any] = ()  # the enrolments of the draft that the scope is a part of
    fixed: Mapping[int, str] = field(default_factory=dict)  # the ids of sections settled elsewhere, by key
    # The fixed disciplines that stand for the times closed to a class. They are not sections to show.
    closed: frozenset[str] = frozenset()

    @property
    def sections(self) -> Mapping[str, Section]:
        """The catalog's facts on every discipline of the term. Empty if it has no size, choice or request."""
        return self.term.facts.sections

    def choices(self, name: str) -> dict[str, bool]:
        """For each class that does not attend an own discipline together, whether it is an elective there.

        The problem's discipline has only its other classes.
        """
        section = self.sections.get(name) if name in self.own else None
        return {code: code in section.electives for code in section.choices} if section else {}

    @cached_property
    def section_keys(self) -> dict[str, int]:
        """The key of each section in the problem that its students may take, by id."""
        own = {code: key for key, code in self.taken.items() if code in self.own}
        return own | {name: key for key, name in self.fixed.items()}

    @property
    def unscheduled(self) -> list[str]:
        """The codes of sections that its students may take, and that have no times in it or published."""
        return [code for key, code in self.taken.items() if code not in self.own and key not in self.fixed]

    @cached_property
    def concerned(self) -> dict[str, Students]:
        """The entries that take one of the scope's disciplines, or whose class attends one."""
        facts = self.term.facts
        if not self.term.students or len(self.own) == len(facts.sections):
            return self.term.students
        subjects = {facts.subject_of[code] for code in self.own}
        classes = facts.groups.overlapping(
            name for code in self.own for name in facts.sections[code].together
        )
        return {
            name: one
            for name, one in self.term.students.items()
            if one.entry.class_id in classes or not subjects.isdisjoint(one.entry.takes)
        }

    @cached_property
    def assumed(self) -> dict[str, frozenset[str]]:
        """For each entry that has any, the subjects that nobody has said its students take."""
        return {name: one.assumed for name, one in self.concerned.items() if one.assumed}

    @cached_property
    def class_keys(self) -> set[int]:
        classes = self.term.facts.classes
        return {classes[one.entry.class_id].pk for one in self.concerned.values() if one.entry.class_id}

    @cached_property
    def taken(self) -> dict[int, str]:
        """The codes of the sections that these students may take, by key."""
        subjects = dict.fromkeys(subject for one in self.concerned.values() for subject in one.entry.takes)
        return {self.sections[code].key: code for one in subjects for code in self.term.facts.subjects[one]}

    @cached_property
    def choosing(self) -> set[tuple[int, int]]:
        """The keys of each discipline and class of it that does not attend together."""
        classes = self.term.facts.classes
        return {(one.key, classes[name].pk) for one in self.sections.values() for name in one.choices}

    def known(
        self, problem: Problem, enrolments: Iterable[Enrolment]
    ) -> tuple[Problem, tuple[Enrolment, ...]]:
        """A problem and its enrolments with nothing that is assumed. Sentences on students count these."""
        if not self.assumed:
            return problem, tuple(enrolments)
        demand = {
            name: replace(entry, takes=tuple(s for s in entry.takes if s not in self.assumed.get(name, ())))
            for name, entry in problem.demand.items()
            if self.concerned[name].is_counted
        }
        merged: Counter[tuple[str, tuple[str, ...]]] = Counter()
        for one in enrolments:
            if entry := demand.get(one.demand):
                kept = tuple(d for d in one.disciplines if problem.disciplines[d].subject_id in entry.takes)
                merged[one.demand, kept] += one.count
        known = tuple(Enrolment(name, count, kept) for (name, kept), count in merged.items() if kept)
        return replace(problem, demand=demand), known

    def with_audiences(self, problem: Problem) -> Problem:
        """The catalog's problem, in which a discipline keeps only the classes that attend it together."""
        if not self.sections:
            return problem
        pinned, disciplines = pinned_masks(problem), {}
        for code, discipline in problem.disciplines.items():
            section = self.sections[code]
            students = discipline.students or self._expected_in(code)
            discipline = replace(discipline, students=students)
            if section.choices:
                discipline = replace(discipline, classes=tuple(section.together))
            if section.choices and not section.together:
                # It must meet when some of its classes can come, unless it is pinned elsewhere.
                people = problem.attendance.among((), section.choices)
                usable = reduce(or_, map(problem.attendance.open_times, people), pinned[code])
                if problem.unreserved & ~usable:
                    times = problem.week.times_in(usable & problem.week.mask(discipline.available))
                    discipline = replace(discipline, available=frozenset(times))
            disciplines[code] = discipline
        return replace(problem, disciplines=disciplines)

    def _expected_in(self, code: str) -> int:
        """How many seats a section needs, going by the sizes of its classes and by those who choose it."""
        facts, section = self.term.facts, self.sections[code]
        students = sum(facts.sizes.get(leaf, 0) for leaf in facts.groups.leaves(section.together))
        if section.choices:
            subject = facts.subject_of[code]
            students += ceil(self.term.takers[subject] / len(facts.subjects[subject])) or section.places or 0
        return students if section.places is None else min(students, section.places)

    def bind(self, problem: Problem) -> Problem:
        """The problem with its demand. Nobody is sent to an `unscheduled` section."""
        if not self.concerned:
            return problem
        facts, disciplines = self.term.facts, dict(problem.disciplines)
        ids = {code: code for code in self.own if code in disciplines and not disciplines[code].fixed}
        ids |= {self.taken[key]: name for key, name in self.fixed.items()}
        for name in (disciplines.keys() & facts.subjects.keys()) - set(ids.values()):
            # Its id is a title that happens to be a subject's id, which would make it a section.
            disciplines[name] = replace(disciplines[name], subject=unused_name(name, facts.subjects))
        for code, name in ids.items():
            section, discipline = self.sections[code], disciplines[name]
            if section.key in self.taken:
                subject = facts.subject_of[code]
                disciplines[name] = replace(
                    discipline,
                    subject=discipline.subject if subject == discipline.subject_id else subject,
                    places=self._places(code),
                    requires=ids.get(section.requires or ""),
                )
        present = {facts.subject_of[code] for code in ids}
        demand = {}
        for name, one in self.concerned.items():
            takes = tuple(subject for subject in one.entry.takes if subject in present)
            class_id = one.entry.class_id if one.entry.class_id in problem.classes else None
            demand[name] = Demand(name, takes, one.entry.count, class_id)
        problem = replace(problem, disciplines=disciplines, demand=demand)
        return replace(problem, rules={**problem.rules, **self._rules(problem, ids)})

    @cached_property
    def _seated_elsewhere(self) -> Counter[int]:
        """By a section's key, the students that the draft has put in it and who are not in the problem."""
        seated: Counter[int] = Counter()
        for name, count, keys, _subjects in self.stored:
            if name in self.term.students and name not in self.concerned:
                seated.update(dict.fromkeys(keys, count))
        return seated

    @cached_property
    def _takers_elsewhere(self) -> Counter[str]:
        """By subject, the students who are neither in the problem nor in the draft."""
        takers: Counter[str] = Counter()
        enrolled = {row[0] for row in self.stored}
        for name, one in self.term.students.items():
            if name not in self.concerned and name not in enrolled:
                takers.update(dict.fromkeys(set(one.entry.takes) - one.assumed, one.entry.count))
        return takers

    @cached_property
    def _assumed_subjects(self) -> set[str]:
        return {subject for subjects in self.assumed.values() for subject in subjects}

    def _places(self, code: str) -> int | None:
        """Students who are not in the problem keep their share of each section's places."""
        term, subject = self.term, self.term.facts.subject_of[code]
        if subject in self._assumed_subjects and not term.takers[subject]:
            return None
        codes, seated = term.facts.subjects[subject], self._seated_elsewhere
        places = [(n := term.places[one]) and max(n - seated[self.sections[one].key], 0) for one in codes]
        index = codes.index(code)
        if None in places or not (total := sum(filter(None, places))):
            return places[index]
        # The cuts between sections are rounded, so that the sections' shares add up exactly.
        left = max(total - self._takers_elsewhere[subject], 0)
        before, through = (sum(filter(None, places[:end])) * left // total for end in (index, index + 1))
        return through - before

    def _rules(self, problem: Problem, ids: Mapping[str, str]) -> dict[str, Rule]:
        found: dict[Rule, Rule] = {}
        for rule in (*self._rules_for_electives(problem, ids), *self._rules_for_spare_sections(problem)):
            if not all(problem.disciplines[name].fixed for name in rule.disciplines or ()):
                found.setdefault(replace(rule, id=""), rule)  # classes with the same electives share it
        rules: dict[str, Rule] = {}
        for rule in found.values():
            name = unused_name(rule.id, {*problem.rules, *rules})
            rules[name] = replace(rule, id=name)
        return rules

    def _rules_for_electives(self, problem: Problem, ids: Mapping[str, str]) -> Iterator[Rule]:
        facts = self.term.facts
        for leaf in (name for name in problem.classes if name in self.term.curricula):
            expected = {}
            for subject, students in self.term.curricula[leaf].electives.items():
                # One section of each is enough to give every student a combination with no clash.
                sections = [code for code in facts.subjects[subject] if code in ids]
                offered = [c for c in sections if leaf in facts.groups.leaves(self.sections[c].choices)]
                if offered and students != 0:
                    expected[ids[offered[0]]] = students
            yield from rules_for_electives(problem, leaf, expected)

    def _rules_for_spare_sections(self, problem: Problem) -> Iterator[Rule]:
        """For each section whose subject's known students would all fit in its other sections."""
        term, facts = self.term, self.term.facts
        requested = {subject for request in facts.requests for subject in request.takes}
        for code in filter(self.own.__contains__, problem.disciplines):
            section, subject = self.sections[code], facts.subject_of[code]
            if section.choices and not (section.together or section.subject in requested):
                places = [term.places[other] for other in facts.subjects[subject] if other != code]
                is_spare = places and (None in places or sum(filter(None, places)) >= term.takers[subject])
                if is_spare and (classes := [name for name in section.choices if name in problem.classes]):
                    yield from rules_for_section(problem, code, section_title(problem, code), classes)

    def settle(self, problem: Problem, fixed: Mapping[int, str]) -> tuple["ScopeStudents", Problem]:
        """Bind the problem again, now that it has the sections that are settled outside it."""
        if not self.concerned:
            return self, problem
        students = replace(self, fixed=fixed)
        bound = [name for name, one in self.concerned.items() if one.keeps_shifts]
        problem, closed = with_closed_times(students.bind(problem), bound)
        return replace(students, closed=closed), problem
