"""Giving a subject another section."""

import re
from dataclasses import replace
from itertools import chain, count
from math import ceil
from string import ascii_uppercase

from django.db.models import Q, QuerySet

from scheduler.catalog.access import Workspace, courses_of
from scheduler.catalog.models import Change, Discipline, RuleMember
from scheduler.catalog.naming import fold, unused_name
from scheduler.catalog.offering import schema
from scheduler.catalog.offering.apply import save_offering
from scheduler.catalog.offering.compare import changed_labels
from scheduler.catalog.offering.read import read_offering
from scheduler.catalog.rules import StoredRule, read_rules, rules_naming
from scheduler.catalog.subjects import subject_ids


def sections_of(discipline: Discipline) -> QuerySet[Discipline]:
    """All sections of a discipline's subject in any course, including itself."""
    subject = discipline.subject or discipline.code
    return discipline.term.disciplines.filter(Q(subject=subject) | Q(subject="", code=subject))


def add_section(workspace: Workspace, discipline: Discipline, split: bool = False) -> Discipline:
    """Add a section like this one, with no professor or pin. With `split`, they share its places.

    The user's classes that attended it together then take any section. Other classes stay as they were.
    """
    term, week = workspace.term, workspace.week
    stored = read_offering(week, disciplines=term.disciplines.filter(pk=discipline.pk))
    old = stored.disciplines[discipline.code]
    sizes = dict(discipline.classes.filter(course__in=courses_of(workspace.user)).values_list("code", "size"))
    flexible = [code for code in sizes if code not in (*old.electives, *old.any_section)]
    first = replace(old, subject=shared_subject(discipline), any_section=old.any_section + flexible)
    names = dict(term.disciplines.values_list("code", "name"))
    label = _next_label(old.name, {fold(name) for name in names.values()})
    second = replace(
        first,
        id=unused_name(_labelled(old.id, label), {*names, *subject_ids(term), first.subject}),
        name=_labelled(old.name, label),
        classes=[code for code in old.classes if code in sizes],
        course=workspace.course.name,
        professors=[],
        shares={},
        pins={},
        previous={},
    )
    second.drop_stale_choices()
    if split:
        expected = sum(
            (old.electives.get(code) if code in old.electives else sizes[code]) or 0 for code in sizes
        )
        if total := old.places or old.students or expected:
            first.places = second.places = ceil(total / 2)
        first.students = second.students = ceil(old.students / 2)
    differences = save_offering(
        term, week, stored, schema.Offering(disciplines={old.id: first, second.id: second})
    )
    new = term.disciplines.get(code=second.id)
    _inherit_rules(workspace, discipline, new)
    if parts := changed_labels(differences):
        workspace.record(discipline, *parts)
    workspace.record(new, action=Change.Action.CREATED)
    return new


def rules_about(workspace: Workspace, discipline: Discipline) -> list[StoredRule]:
    """The rules that name a discipline, among the institution's and those of the user's courses."""
    visible = Q(course=None) | Q(course__in=courses_of(workspace.user))
    return read_rules(rules_naming(Q(discipline=discipline)).filter(visible), workspace.week)


def _inherit_rules(workspace: Workspace, first: Discipline, new: Discipline) -> None:
    """Add the new section to the rules that judge each discipline alone. Others would tie the two."""
    rules = (one.row for one in rules_about(workspace, first) if one.rule.judges_each_alone)
    RuleMember.objects.bulk_create(RuleMember(rule=row, discipline=new) for row in rules)


def unite_sections(workspace: Workspace, disciplines: list[Discipline]) -> str:
    """Make these disciplines sections of one subject, and return its id. Classes attend them as before."""
    term, week = workspace.term, workspace.week
    subject = shared_subject(max(disciplines, key=lambda one: bool(one.subject)))
    stored = read_offering(week, disciplines=term.disciplines.filter(pk__in=[one.pk for one in disciplines]))
    united = {code: replace(entry, subject=subject) for code, entry in stored.disciplines.items()}
    differences = save_offering(term, week, stored, schema.Offering(disciplines=united))
    for one in differences:
        workspace.record(Discipline(one.before.pk, name=one.after.name), *changed_labels([one]))
    return subject


def shared_subject(discipline: Discipline) -> str:
    """The subject id for a discipline and its new sections: its present one, or else its name if free."""
    if discipline.subject or sections_of(discipline).count() > 1:
        return discipline.subject or discipline.code
    return discipline.code if discipline.name in subject_ids(discipline.term) else discipline.name


def _labelled(name: str, label: str) -> str:
    return f"{re.sub(r' [(]([A-Z]|[0-9]+)[)]$', '', name)[:190]} ({label})"


def _next_label(name: str, taken: set[str]) -> str:
    labels = chain(ascii_uppercase[1:], map(str, count(len(ascii_uppercase) + 1)))
    return next(label for label in labels if fold(_labelled(name, label)) not in taken)
