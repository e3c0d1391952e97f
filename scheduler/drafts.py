"""Lessons into a draft, and back."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from django.db import transaction

from scheduler.engine import rules
from scheduler.engine.problem import Lesson
from scheduler.models import Draft, DraftLesson
from scheduler.problems import LoadedProblem
from scheduler.scope import Scope
from scheduler.surroundings import fixed_lessons, load_problem
from timetabling.accounts.models import User
from timetabling.catalog.models import Course, Discipline, Room


@dataclass(frozen=True)
class OpenDraft:
    """A draft, or one course's share of it, against today's data."""

    draft: Draft
    loaded: LoadedProblem
    lessons: tuple[Lesson, ...]  # its own, then the fixed ones around it

    @cached_property
    def verdict(self) -> rules.Verdict:
        return rules.check(self.loaded.problem, self.lessons)


def open_draft(draft: Draft, course: Course | None = None) -> OpenDraft:
    scope = Scope.of(draft, course)
    loaded = load_problem(scope, draft)
    # By keys and not a subquery, which PostgreSQL plans badly until it has analysed a large new draft.
    rows = (
        draft.lessons.filter(discipline__in=list(loaded.discipline_keys.values()))
        if course
        else draft.lessons.all()
    )
    own = loaded.read_lessons(rows)
    return OpenDraft(draft, loaded, (*own, *fixed_lessons(loaded.problem)))


@transaction.atomic
def create_draft(
    scope: Scope,
    loaded: LoadedProblem,
    lessons: Iterable[Lesson],
    user: User | None = None,
    weights: Mapping[str, int] | None = None,
    is_out_of_date: bool = False,
) -> Draft:
    """Store a timetable. What was deleted from the catalog since the problem was loaded is left out."""
    draft = Draft.objects.create(
        term=scope.term,
        semesters=scope.semesters,
        created_by=user,
        weights=dict(weights or {}),
        is_out_of_date=is_out_of_date,
    )
    draft.courses.set(scope.courses())
    disciplines = set(Discipline.objects.filter(term=scope.term).values_list("pk", flat=True))
    rooms = set(Room.objects.values_list("pk", flat=True))
    DraftLesson.objects.bulk_create(
        (
            DraftLesson(draft=draft, **(fields if fields["room_id"] in rooms else fields | {"room_id": None}))
            for fields in loaded.lesson_fields(lessons)
            if fields["discipline_id"] in disciplines
        ),
        batch_size=2000,
    )
    return draft
