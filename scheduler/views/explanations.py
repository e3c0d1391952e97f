"""A conflict's fixes as links, to those pages that the viewer may open."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from django.urls import reverse

from scheduler.sentences.conflicts import Explanation, Fix
from timetabling.accounts.models import User
from timetabling.catalog.access import courses_of
from timetabling.catalog.models import ClassGroup, Course, Discipline, Professor, Room, Term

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
    disciplines = Discipline.objects.filter(term=term)
    routes_to_a_course = [
        ("class", ClassGroup.objects.filter(term=term), "code", "course"),
        ("discipline", disciplines, "code", "classes__course"),
        ("discipline", disciplines.filter(classes=None), "code", "course"),
        ("professor", Professor.objects.all(), "name", "courses"),
        ("room", Room.objects.all(), "name", "courses"),
    ]
    mine = set(courses_of(user).values_list("pk", flat=True)) if fixes else set()
    here = course.pk if course else min(mine, default=0)
    places: Places = {}
    for kind, rows, name_field, course_field in routes_to_a_course:
        found = rows.filter(**{f"{name_field}__in": names[kind]}).values_list(name_field, course_field, "pk")
        for name, course_id, key in found:
            if course_id in mine and (course_id == here or (kind, name) not in places):
                places[kind, name] = course_id, key
            elif kind in ("professor", "room"):  # every course can open these, if only to see whom to ask
                places.setdefault((kind, name), (here, key))
    return places
