"""A conflict's fixes as links, to those pages that the viewer may open."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Q, QuerySet, Value
from django.db.models.functions import Coalesce
from django.urls import reverse

from scheduler.catalog.access import courses_of
from scheduler.catalog.models import Course, Discipline, Professor, Term
from scheduler.users.models import User
from scheduler.wording.conflicts import Explanation
from scheduler.wording.fixes import Fix
from timetabling.web.common.returning import with_next
from timetabling.web.rules.access import RuleScope
from timetabling.web.rules.listing import Line, lines_of

Places = dict[tuple[str, str], tuple[int, ...]]  # by kind and id: the arguments of its page's address


@dataclass(frozen=True)
class LinkedExplanation:
    sentences: list[str]
    fixes: list[tuple[str, str]]  # its text, and its address if there is one
    rules: list[Line]  # the own rules that take part in the conflict, as they stand now
    other_fixes: list[tuple[str, str]]  # `fixes` without those about `rules`


def link_fixes(
    user: User,
    term: Term,
    course: Course | None,
    explanations: Sequence[tuple[Explanation, Mapping[str, int]]],
    back: str = "",
) -> list[LinkedExplanation]:
    """Turn each explanation's fixes into links, within `course` where that is possible.

    Each explanation comes with the keys of its rules. Saving a linked page returns to the address `back`.
    """
    places = _find_places(user, term, course, [fix for one, _ in explanations for fix in one.fixes])
    lines = _find_rules(user, term, course, {key for _, keys in explanations for key in keys.values()})

    def link(explanation: Explanation, keys: Mapping[str, int]) -> LinkedExplanation:
        rules = {name: lines[key] for name, key in keys.items() if key in lines}

        def address(fix: Fix) -> str:
            if fix.kind == "rule":
                return rules[fix.who].url if fix.who in rules else ""
            if fix.kind == "reserved":
                return RuleScope(user, term, None).url("reserved") if user.is_superuser else ""
            place = places.get((_owner(fix), fix.who))
            return reverse(f"catalog:{fix.kind}", args=[term.pk, *place]) if place else ""

        def reworded(text: str) -> str:
            """An unnamed rule was quoted in the language of the run, so quote it in the viewer's."""
            for name, line in rules.items():
                text = text if line.row.name else text.replace(f"“{name}”", f"“{line.text}”")
            return text

        fixes = {
            fix: (reworded(fix.text), (url := address(fix)) and with_next(url, back))
            for fix in explanation.fixes
        }
        others = [link for fix, link in fixes.items() if fix.kind != "rule" or fix.who not in rules]
        texts = (explanation.headline, *explanation.sentences, explanation.full_list)
        sentences = [reworded(one) for one in texts if one]
        return LinkedExplanation(sentences, list(fixes.values()), list(rules.values()), others)

    return [link(*pair) for pair in explanations]


def _find_rules(user: User, term: Term, course: Course | None, keys: set[int]) -> dict[int, Line]:
    if not keys:
        return {}
    rows = term.rules.filter(Q(course=None) | Q(course__in=courses_of(user)), pk__in=keys)
    by_course = defaultdict(list)
    for row in rows.select_related("course"):
        by_course[row.course or course].append(row)
    lines = (
        line for owner, some in by_course.items() for line in lines_of(RuleScope(user, term, owner), some)
    )
    return {line.row.pk: line for line in lines}


def _owner(fix: Fix) -> str:
    owners = {"professor_availability": "professor", "pins": "discipline", "class_subjects": "class"}
    return owners.get(fix.kind, fix.kind)


def _find_places(user: User, term: Term, course: Course | None, fixes: list[Fix]) -> Places:
    names = defaultdict(set)
    for fix in fixes:
        names[_owner(fix)].add(fix.who)
    mine = set(courses_of(user).values_list("pk", flat=True)) if fixes else set()
    here = course.pk if course else min(mine, default=0)
    staff = Discipline.professors.through.objects.filter(discipline__term=term)
    taught_for = Coalesce("discipline__classes__course", "discipline__course")
    # For each kind: its rows, then the fields for its id, a course whose pages show it, and its key.
    lookups: list[tuple[str, QuerySet[Any], str, Any, str]] = [
        ("class", term.classes.all(), "code", "course", "pk"),
        ("discipline", term.disciplines.all(), "code", Coalesce("classes__course", "course"), "pk"),
        ("professor", Professor.objects.all(), "name", "courses", "pk"),
        ("professor", staff, "professor__name", taught_for, "professor"),
        ("room", term.rooms.all(), "room__name", Value(here), "room"),
    ]
    places: Places = {("rooms", ""): (here,)} if here else {}
    for kind, rows, *fields in (lookup for lookup in lookups if names[lookup[0]]):
        found = rows.filter(**{f"{fields[0]}__in": names[kind]}).values_list(*fields)
        for name, course_id, key in sorted(found, key=lambda row: row[1] or 0):
            if course_id in mine and (course_id == here or (kind, name) not in places):
                places[kind, name] = course_id, key
    return places
