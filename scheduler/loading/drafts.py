"""Storing lessons as a draft, and opening a draft."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, wraps
from typing import Any, TypeVar

from django.db import transaction
from django.db.models import Model

from scheduler.catalog.bulk import insert_plain
from scheduler.catalog.groups import Groups
from scheduler.catalog.models import Course, Discipline, Room
from scheduler.catalog.naming import fold
from scheduler.engine import rules
from scheduler.engine.compile.openings import Openings
from scheduler.engine.explain.unplaced import list_unplaced
from scheduler.engine.problem import Enrolment, Lesson, Problem
from scheduler.engine.result import Unplaced
from scheduler.engine.rules.timetable import Timetable
from scheduler.engine.students.sectioning import section_students
from scheduler.loading.cache import cached, field_values
from scheduler.loading.catalog import LoadedProblem
from scheduler.loading.problem import fixed_lessons, load_for_draft
from scheduler.loading.scope import Scope
from scheduler.loading.sectioned import Sectioned
from scheduler.loading.students.enrolments import enrolments_from_rows, enrolments_to_rows
from scheduler.meetings import Meeting, offers_of
from scheduler.models import Draft, DraftLesson, Run, Semesters
from scheduler.users.models import User

Value = TypeVar("Value")


def shared_property(compute: Callable[["OpenDraft"], Value]) -> cached_property[Value]:
    """A cached property that later requests reuse. It must not read `draft`, of which each has its own."""

    @wraps(compute)
    def get(opened: "OpenDraft") -> Value:
        if compute not in opened.shared:
            opened.shared[compute] = compute(opened)
        return opened.shared[compute]

    return cached_property(get)


@dataclass(frozen=True)
class OpenDraft:
    """A draft, or one course's share of it, loaded with today's data."""

    draft: Draft
    loaded: LoadedProblem
    lessons: tuple[Lesson, ...]  # its own, then the fixed ones around it
    stored_enrolments: Sequence[Any]
    shared: dict[object, Any] = field(default_factory=dict)  # see `shared_property`

    @cached_property
    def rooms(self) -> set[str]:
        """The single rooms that its own lessons take."""
        own = self.loaded.discipline_keys
        used = {lesson.room for lesson in self.lessons if lesson.room and lesson.discipline in own}
        return set(self.loaded.problem.room_sets.taken_by_any(used))

    @property
    def has_pins(self) -> bool:
        return any(pin.discipline in self.loaded.discipline_keys for pin in self.loaded.problem.pinned)

    @shared_property
    def timetable(self) -> Timetable:
        """Its lessons, and the fixed ones that share people, a room in use or a rule with them."""
        problem = self.loaded.problem
        named = {name for rule in problem.rules.values() for name in rule.disciplines or ()}
        named |= {*self.loaded.students.fixed.values(), *self.loaded.students.closed}
        rooms = problem.room_sets.containing(self.rooms)
        kept = {
            name: d
            for name, d in problem.disciplines.items()
            if not d.fixed or d.professors or d.classes or rooms.intersection(d.rooms or ()) or name in named
        }
        near = replace(
            problem, disciplines=kept, pinned=tuple(x for x in problem.pinned if x.discipline in kept)
        )
        return Timetable(near, (lesson for lesson in self.lessons if lesson.discipline in near.disciplines))

    @shared_property
    def enrolments(self) -> tuple[Enrolment, ...]:
        """The stored ones that today's data allows, and new ones for the other students."""
        problem = self.timetable.problem
        stored = enrolments_from_rows(self.loaded.students, problem, self.stored_enrolments)
        return section_students(problem, self.timetable.lessons, stored, most_steps=0)

    @shared_property
    def verdict(self) -> rules.Verdict:
        verdict, weights = (
            rules.check(self.timetable.problem, self.timetable.lessons),
            self.loaded.problem.weights,
        )
        of_students = (breach for breach in self.sectioned.breaches if weights[breach.rule])
        return rules.Verdict(verdict.hard, (*verdict.soft, *of_students), verdict.cost + self.sectioned.cost)

    @shared_property
    def sectioned(self) -> Sectioned:
        return Sectioned(
            self.timetable.problem, self.timetable.lessons, self.enrolments, self.loaded.students
        )

    @shared_property
    def as_offered(self) -> Problem:
        """For showing: each discipline also has the classes whose students only choose it."""
        problem, students = self.timetable.problem, self.loaded.students
        offered = {
            name: replace(one, classes=(*one.classes, *(x for x in choices if x in problem.classes)))
            for name, one in problem.disciplines.items()
            if (choices := students.choices(name))
        }
        return replace(problem, disciplines={**problem.disciplines, **offered}) if offered else problem

    def with_offers(self, group: str, meetings: Iterable[Meeting]) -> list[Meeting]:
        """A class's meetings, with those marked that its students do not all attend."""
        problem, classes, found = self.timetable.problem, self.groups.overlapping([group]), list(meetings)
        offers = offers_of(
            (one.id, one.title, one.subject_id, all(choices[name] for name in classes & choices.keys()))
            for one in map(problem.disciplines.__getitem__, dict.fromkeys(x.discipline for x in found))
            if classes.isdisjoint(one.classes) and (choices := self.loaded.students.choices(one.id))
        )
        return [replace(x, offer=offers[x.discipline]) if x.discipline in offers else x for x in found]

    @cached_property
    def roomless(self) -> list[tuple[Lesson, ...]]:
        """Its own meetings that need a room and have none, or none that their discipline allows."""
        wrong = (
            b for b in self.verdict.hard if b.rule == "room_allowed" and b.who in self.loaded.discipline_keys
        )
        return [tuple(meeting) for breach in wrong for meeting in self.timetable.stretches(breach.lessons)]

    @cached_property
    def unplaced(self) -> list[Unplaced]:
        """The disciplines that have too few lessons, each with the rule that is in its way."""
        problem, draft = self.loaded.problem, self.draft
        short = {b.who for b in self.verdict.hard if b.rule == "period_count" and b.found < b.limit}
        if not short:
            return []
        found = [one for one in list_unplaced(Openings(problem), self.lessons) if one.discipline in short]
        incomplete = Run.objects.filter(outcome__in=[Run.Outcome.IMPOSSIBLE, Run.Outcome.UNKNOWN])
        if not draft.revision and incomplete.filter(draft=draft).exists():
            return found
        # The engine blames a pattern or an own rule on the assumption that a search has failed.
        # A meeting that was parked or added since may well fit.
        guesses = {"pattern", *problem.rules}
        return [replace(one, rule="period_count") if one.rule in guesses else one for one in found]

    @cached_property
    def groups(self) -> Groups[str]:
        return Groups({name: group.subgroups for name, group in self.loaded.problem.classes.items()})

    def classes_of(self, course: Course) -> list[str]:
        """A course's classes in the draft's semesters, in the order in which pages show them."""
        semesters = Semesters(self.draft.semesters)
        classes = sorted(self.loaded.problem.classes.values(), key=lambda one: (one.semester, fold(one.id)))
        return [one.id for one in classes if one.course == course.name and semesters.holds(one.semester)]


def cost_of(problem: Problem, breach: rules.Breach) -> int:
    """A breach of a hard rule has no cost."""
    return 0 if breach.rule in rules.HARD_RULES else problem.weight_of(breach.rule) * breach.count


def open_draft(draft: Draft, course: Course | None = None, candidates: Collection[int] = ()) -> OpenDraft:
    """An edit changes only the lessons, so the problem around them is seldom loaded again."""
    loaded = cached(
        (open_draft, draft.pk, course and course.pk, tuple(candidates)),
        field_values(draft, draft.term, draft.term.schedule, without="revision"),
        lambda: load_for_draft(Scope.of(draft, course), draft, candidates),
    )
    return open_with(draft, loaded, course)


def open_with(draft: Draft, loaded: LoadedProblem, course: Course | None) -> OpenDraft:
    """Read a draft's lessons into a problem that is loaded already."""

    def read() -> OpenDraft:
        lessons = *loaded.read_lessons(draft.lessons), *fixed_lessons(loaded.problem)
        return OpenDraft(draft, loaded, lessons, draft.enrolments)

    # The value holds `loaded`, so that no other object can have its id meanwhile.
    known = cached((open_with, draft.pk, course and course.pk), (id(loaded), draft.enrolments), read)
    return replace(known, draft=draft)


@transaction.atomic
def create_draft(
    scope: Scope,
    loaded: LoadedProblem,
    lessons: Iterable[Lesson],
    user: User | None = None,
    weights: Mapping[str, int] | None = None,
    is_out_of_date: bool = False,
    source: Model | None = None,
    enrolments: Iterable[Enrolment] = (),
) -> Draft:
    """Store a timetable. What was deleted from the catalog since the problem was loaded is left out."""
    draft = Draft.objects.create(
        term=scope.term,
        semesters=scope.semesters,
        created_by=user,
        weights=dict(weights or {}),
        is_out_of_date=is_out_of_date,
        enrolments=enrolments_to_rows(loaded.students, loaded.problem, enrolments),
        **Draft.source_fields(source),
    )
    draft.courses.set(scope.courses())
    disciplines = set(Discipline.objects.filter(term=scope.term).order_by().values_list("pk", flat=True))
    rooms = set(Room.objects.values_list("pk", flat=True))
    rows = [
        row | {"draft_id": draft.pk, "room_id": row["room_id"] if row["room_id"] in rooms else None}
        for row in loaded.lesson_fields(lessons)
        if row["discipline_id"] in disciplines
    ]
    insert_plain(DraftLesson, rows)
    return draft


@transaction.atomic
def store_enrolments(opened: OpenDraft, enrolments: Iterable[Enrolment]) -> None:
    """Replace the enrolments of an open draft's students. Those outside a course's share are kept."""
    problem, drafts = opened.loaded.problem, Draft.objects.filter(pk=opened.draft.pk)
    stored = drafts.select_for_update(no_key=True).values_list("enrolments", flat=True).get()
    kept = [row for row in stored if row[0] not in problem.demand]
    opened.draft.enrolments = kept + enrolments_to_rows(opened.loaded.students, problem, enrolments)
    if opened.draft.enrolments != stored:
        drafts.update(enrolments=opened.draft.enrolments)
