"""A conflict's fixes as links, to those pages that the viewer may open."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet, Value
from django.db.models.functions import Coalesce
from django.urls import reverse

from scheduler.display.conflicts import Explanation, Fix
from timetabling.accounts.models import User
from timetabling.catalog.access import courses_of
from timetabling.catalog.models import Course, Discipline, Professor, Term

Places = dict[tuple[str, str], tuple[int, int]]  # by kind and id: a course to open it in, and its key


@dataclass(frozen=True)
class LinkedExplanation:
    sentences: list[str]
    fixes: list[tuple[str, str]]  # its text, and its address if there is one


def link_fixes(
    user: User, term: Term, course: Course | None, explanations: Sequence[Explanation]
) -> list[LinkedExplanation]:
    """Links stay within `course` where they can."""
    places = _find_places(user, term, course, [fix for one in explanations for fix in one.fixes])

    def address(fix: Fix) -> str:
        place = places.get((_owner(fix), fix.who))
        return reverse(f"catalog:{fix.kind}", args=[term.pk, *place]) if place else ""

    return [
        LinkedExplanation(one.sentences, [(fix.text, address(fix)) for fix in one.fixes])
        for one in explanations
    ]


def _owner(fix: Fix) -> str:
    return "professor" if fix.kind == "professor_availability" else fix.kind


def _find_places(user: User, term: Term, course: Course | None, fixes: list[Fix]) -> Places:
    names = defaultdict(set)
    for fix in fixes:
        names[_owner(fix)].add(fix.who)
    mine = set(courses_of(user).values_list("pk", flat=True)) if fixes else set()
    here = course.pk if course else min(mine, default=0)
    staff = Discipline.professors.through.objects.filter(discipline__term=term)
    # Each kind's rows, with the fields that hold its id, a course that shows it, and its key.
    lookups: list[tuple[str, QuerySet[Any], str, Any, str]] = [
        ("class", term.classes.all(), "code", "course", "pk"),
        ("discipline", term.disciplines.all(), "code", Coalesce("classes__course", "course"), "pk"),
        ("professor", Professor.objects.all(), "name", "courses", "pk"),
        ("professor", staff, "professor__name", "discipline__classes__course", "professor"),
        ("room", term.rooms.all(), "room__name", Value(here), "room"),
    ]
    places: Places = {}
    for kind, rows, *fields in lookups:
        for name, course_id, key in rows.filter(**{f"{fields[0]}__in": names[kind]}).values_list(*fields):
            if course_id in mine and (course_id == here or (kind, name) not in places):
                places[kind, name] = course_id, key
    return places
