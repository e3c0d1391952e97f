"""A term's facts as entries of demand.

Each student that a coordinator has counted is in exactly one entry. Where a number is missing, a few students
are assumed, so that the search still protects the subject. Pages leave those out of what they say.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from random import Random

from scheduler.catalog.naming import unused_name
from scheduler.engine.problem import Demand
from scheduler.loading.students.facts import Facts, spread

ASSUMED_CLASS = 20  # students in a class with no size
ASSUMED_ELECTIVE = 4  # the fewest students that an elective is protected for


@dataclass(frozen=True)
class Students:
    entry: Demand
    assumed: frozenset[str] = frozenset()  # the subjects that nobody has said they take
    is_counted: bool = True  # False: the students themselves are assumed
    keeps_shifts: bool = False  # whether a section outside their class's times is a clash


@dataclass
class Curriculum:
    """The subjects that a class with no groups does not attend together."""

    compulsory: list[str] = field(default_factory=list)
    electives: dict[str, int | None] = field(default_factory=dict)  # with the expected students


class TermDemand:
    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self.students: dict[str, Students] = {}  # by the entry's id
        self.takers: Counter[str] = Counter()  # the students who are known to take each subject
        self.curricula = _read_curricula(facts)
        self._requested: Counter[str] = Counter()  # students with a request, by class with no groups
        self._takers_in: defaultdict[str, Counter[str]] = defaultdict(Counter)  # by class with no groups
        # The subjects for which a list says who takes them, by course and by class with no groups.
        self._listed_in_course: defaultdict[str | None, set[str]] = defaultdict(set)
        self._listed_in_class: defaultdict[str, set[str]] = defaultdict(set)
        self._add_requests()
        leaves = [code for code, group in facts.classes.items() if not group.subgroups]
        has_demand = bool(self.students or self.curricula)  # sizes alone make none
        missing = {leaf: self._add_class(leaf) for leaf in leaves if has_demand}
        self.places = {code: self._places(code) for code in facts.sections}  # left for enrolments
        self._spare = self._spare_places()
        for leaf, electives in missing.items():
            self._assume(leaf, electives)

    def _add(self, students: Students) -> None:
        entry = students.entry
        name = unused_name(entry.id[:200], self.students)
        self.students[name] = (
            students if name == entry.id else replace(students, entry=replace(entry, id=name))
        )
        known = [subject for subject in entry.takes if subject not in students.assumed]
        self.takers.update(dict.fromkeys(known, entry.count))
        if entry.class_id:
            for leaf, count in spread(entry.count, self.facts.leaves(entry.class_id)).items():
                self._takers_in[leaf].update(dict.fromkeys(known, count))

    def own_choices(self, students: Students) -> list[str]:
        """The subjects that they are known to take, apart from those that their class attends together."""
        facts, entry = self.facts, students.entry
        leaves = facts.groups.leaves([entry.class_id]) if entry.class_id else set()

        def attends(subject: str) -> bool:
            together = (name for code in facts.subjects[subject] for name in facts.sections[code].together)
            return bool(leaves) and leaves <= facts.groups.leaves(together)

        return [name for name in entry.takes if name not in students.assumed and not attends(name)]

    def _add_requests(self) -> None:
        facts = self.facts
        for request in facts.requests:
            takes = [subject for subject in request.takes if subject in facts.subjects]
            if request.class_group is None:
                self._listed_in_course[request.course].update(takes)
            else:
                leaves = facts.leaves(request.class_group)
                self._requested.update(spread(request.count, leaves))
                for leaf in leaves if request.is_listed else ():
                    self._listed_in_class[leaf].update(takes)
                first, *others = (self.curricula[leaf].compulsory for leaf in leaves)
                common = [subject for subject in first if all(subject in other for other in others)]
                takes = (takes if request.is_listed else facts.with_required(takes)) + facts.with_required(
                    common
                )
            self._add(
                Students(Demand(request.id, tuple(dict.fromkeys(takes)), request.count, request.class_group))
            )

    def _compulsory(self, leaf: str) -> list[str]:
        """Without those of a list that names no class, whose students would be counted twice."""
        listed = self._listed_in_course.get(self.facts.classes[leaf].course, ())
        return self.facts.with_required(one for one in self.curricula[leaf].compulsory if one not in listed)

    def _add_class(self, leaf: str) -> dict[str, int]:
        """Add a class's counted students. Returns how many more each elective needs to be protected."""
        facts, course, compulsory = self.facts, self.facts.classes[leaf].course, self._compulsory(leaf)
        listed = self._listed_in_class[leaf] | self._listed_in_course.get(course, set())
        electives = {
            subject: expected and max(expected - self._takers_in[leaf][subject], 0)
            for subject, expected in self.curricula[leaf].electives.items()
            if subject not in listed and expected != 0
        }
        numbered = {subject: expected for subject, expected in electives.items() if expected}
        size = facts.sizes.get(leaf)
        count = sum(numbered.values()) if size is None else max(size - self._requested[leaf], 0)
        chosen = _deal(numbered, count)
        # Students with no elective yet try out those with no number. The places that they need in their
        # compulsory subjects are their own, whereas assumed students would take them from somebody.
        unnumbered = [subject for subject, expected in electives.items() if expected is None]
        tried = (unnumbered * ASSUMED_ELECTIVE)[: chosen[()]]
        chosen[()] -= len(tried)
        combinations: list[tuple[tuple[str, ...], tuple[str, ...], int]]
        combinations = [(subjects, (), number) for subjects, number in chosen.items() if number]
        combinations += [((), (subject,), number) for subject, number in Counter(tried).items()]
        for known, assumed, number in combinations:
            takes = facts.with_required([*compulsory, *known])
            if takes or assumed or course not in self._listed_in_course:
                more = [subject for subject in facts.with_required(assumed) if subject not in takes]
                entry = Demand(_name(leaf, known + assumed), (*takes, *more), number, leaf)
                self._add(Students(entry, frozenset(more), keeps_shifts=True))
        protected = self._takers_in[leaf] + Counter(tried)
        return {subject: ASSUMED_ELECTIVE - protected[subject] for subject in electives}

    def _places(self, code: str) -> int | None:
        """The classes that attend a section together take places in it, unless they are enrolled anyway."""
        facts, section = self.facts, self.facts.sections[code]
        if section.places is None:
            return None
        subject = facts.subject_of[code]
        attending = sum(
            max(facts.sizes.get(leaf, 0) - self._takers_in[leaf][subject], 0)
            for leaf in facts.groups.leaves(section.together)
            if subject not in self._listed_in_course.get(facts.classes[leaf].course, ())
        )
        return max(section.places - attending, 0)

    def _spare_places(self) -> dict[str, int]:
        """The places that assumed students may take, for each subject where counted students need some."""
        spare = {}
        for subject in +self.takers:
            places = [self.places[code] for code in self.facts.subjects[subject]]
            if None not in places:
                spare[subject] = sum(filter(None, places)) - self.takers[subject]
        for students in self.students.values():
            for subject in students.assumed & spare.keys():
                spare[subject] -= students.entry.count
        return spare

    def _assume(self, leaf: str, electives: dict[str, int]) -> None:
        compulsory = self._compulsory(leaf)
        if compulsory and leaf not in self.facts.sizes:
            # A class has at least one student, so that one may take a place from anybody.
            self._add_assumed(leaf, leaf, compulsory, max(self._room_in(compulsory, ASSUMED_CLASS), 1))
        for subject, wanted in electives.items():
            takes = self.facts.with_required([subject])
            if (count := self._room_in(takes, wanted)) > 0:
                for other in self.curricula[leaf].compulsory:
                    if self._room_in(needed := self.facts.with_required([other]), count) == count:
                        takes += needed
                self._add_assumed(_name(leaf, [subject]), leaf, list(dict.fromkeys(takes)), count)

    def _room_in(self, subjects: Iterable[str], wanted: int) -> int:
        return min([wanted, *(self._spare[subject] for subject in subjects if subject in self._spare)])

    def _add_assumed(self, name: str, leaf: str, takes: list[str], count: int) -> None:
        for subject in self._spare.keys() & takes:
            self._spare[subject] -= count
        entry = Demand(name, tuple(takes), count, leaf)
        self._add(Students(entry, frozenset(takes), is_counted=False, keeps_shifts=True))


def _name(leaf: str, electives: Iterable[str]) -> str:
    return " + ".join([leaf, *electives])


def _read_curricula(facts: Facts) -> defaultdict[str, Curriculum]:
    """Where a subject's sections disagree, attending together comes first, and any section next."""
    found: defaultdict[str, Curriculum] = defaultdict(Curriculum)
    has_choices = any(section.any_section or section.electives for section in facts.sections.values())
    for subject, codes in facts.subjects.items() if has_choices else ():
        sections = [facts.sections[code] for code in codes]
        if not any(section.any_section or section.electives for section in sections):
            continue
        compulsory = facts.groups.leaves(group for section in sections for group in section.any_section)
        electives: dict[str, int | None] = {}
        for group, students in (pair for section in sections for pair in section.electives.items()):
            leaves = facts.leaves(group)
            if students is None:
                electives = dict.fromkeys(leaves) | electives
            else:
                for leaf, expected in spread(students, leaves).items():
                    electives[leaf] = max(expected, electives.get(leaf) or 0)
        if compulsory or electives:
            attending = facts.groups.leaves(group for section in sections for group in section.together)
            for leaf in sorted(compulsory - attending):
                found[leaf].compulsory.append(subject)
            for leaf in sorted(electives.keys() - compulsory - attending):
                found[leaf].electives[subject] = electives[leaf]
    return found


def _deal(electives: dict[str, int], students: int) -> Counter[tuple[str, ...]]:
    """How many students take each combination, if each elective goes to those who have the fewest so far.

    Ties are broken at random, so that no pair of electives is favoured. The seed makes the result repeat.
    """
    random = Random(0)
    chosen: list[tuple[str, ...]] = [()] * students
    for subject, expected in electives.items():
        random.shuffle(chosen)
        chosen.sort(key=len)
        chosen[:expected] = [(*subjects, subject) for subjects in chosen[:expected]]
    return Counter(sorted(chosen))
