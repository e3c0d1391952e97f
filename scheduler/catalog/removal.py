"""Deleting things, with a list of the effects to show first. Other courses never lose their data."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from django.apps import apps
from django.db.models import Model, OuterRef, Q, QuerySet, Subquery
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduler.catalog.access import Workspace, courses_of
from scheduler.catalog.groups import read_groups
from scheduler.catalog.models import (
    Change,
    ClassGroup,
    Course,
    Discipline,
    Pin,
    Professor,
    Room,
    RuleMember,
    Term,
    TimedLesson,
)
from scheduler.catalog.rules import rules_losing, rules_naming

Effects = dict[str, QuerySet[Any] | None]


@dataclass(frozen=True)
class Removal:
    carry_out: Callable[[], object] | None  # None: it is refused, and the effects say why
    # Each sentence is shown above its list of rows, and is left out if that list is empty.
    effects: Effects = field(default_factory=dict)
    is_deletion: bool = True  # or else the thing only leaves this course or term

    def record_and_carry_out(self, workspace: Workspace, subject: Model) -> None:
        assert self.carry_out
        action = Change.Action.DELETED if self.is_deletion else Change.Action.REMOVED
        workspace.record(subject, action=action)
        self.carry_out()


def remove_class(workspace: Workspace, group: ClassGroup) -> Removal:
    groups = read_groups(workspace.term)
    parts = groups.within([group.pk])
    # A group that is also part of another class stays.
    own = workspace.classes().filter(
        pk__in=[key for key in parts if groups.containing([key]) <= parts | groups.containing([group.pk])]
    )
    alone, shared = split_disciplines(own)
    removal = Removal(
        lambda: delete_classes(own),
        {
            _("Its groups go with it:"): own.exclude(pk=group.pk),
            _("These disciplines have no other class, so they go too, with their lessons in drafts:"): alone,
            _("These disciplines stay, for their other classes:"): shared,
            _("Its students' requests go too:"): workspace.term.requests.filter(class_group__in=own),
        },
    )
    return _with_rules(removal, workspace, Q(class_group__in=own) | Q(discipline__in=alone))


def _with_rules(removal: Removal, workspace: Workspace, members: Q) -> Removal:
    """Also take these members out of rules, and delete the rules that are then empty."""
    emptied, shortened = rules_losing(members)
    effects = {
        _("These rules would no longer apply to anything, so they are deleted too:"): emptied.filter(
            term=workspace.term
        ),
        _("These rules stay, for the others that they name:"): shortened.filter(term=workspace.term),
    }

    def carry_out() -> None:
        emptied.delete()
        RuleMember.objects.filter(members).delete()
        assert removal.carry_out
        removal.carry_out()

    return Removal(carry_out, removal.effects | effects, removal.is_deletion)


def delete_emptied_rules(disciplines: list[int], classes: list[int]) -> None:
    """Delete the rules that name only these disciplines and classes. Call it before deleting them."""
    if disciplines or classes:
        rules_losing(Q(discipline__in=disciplines) | Q(class_group__in=classes))[0].delete()


def remove_discipline(workspace: Workspace, discipline: Discipline) -> Removal:
    others = _other_courses(Discipline.objects.filter(pk=discipline.pk), workspace.course)
    if not others:
        dependent = workspace.term.disciplines.filter(requires=discipline)
        lost: Effects = {
            _("Its pinned lessons and its lessons in drafts are deleted too."): None,
            _("These sections belong to it, and will then belong to none:"): dependent,
        }
        removal = Removal(discipline.delete, lost)
        return _with_rules(removal, workspace, Q(discipline=discipline))
    own = discipline.classes.filter(course=workspace.course)

    def withdraw() -> None:
        discipline.classes.remove(*own)
        _reassign_course(Discipline.objects.filter(pk=discipline.pk))

    effects: Effects = {
        _("These classes stop taking it:"): own,
        _("It stays as it is in these courses:"): others,
    }
    members = Q(discipline=discipline, rule__course=workspace.course)
    return _with_rules(Removal(withdraw, effects, is_deletion=False), workspace, members)


def remove_professor(workspace: Workspace, professor: Professor) -> Removal:
    course, taught = workspace.course, professor.disciplines.all()
    other_memberships = professor.courses.exclude(pk=course.pk)
    if not other_memberships:
        qualified = professor.qualifications.exclude(course=course).values("course")
        if others := Course.objects.filter(Q(pk__in=_other_courses(taught, course)) | Q(pk__in=qualified)):
            reason = _(
                "These courses need this professor, in this term or another. Ask an admin to move them to "
                "one of them:"
            )
            return Removal(None, {reason: others})
        removal = Removal(
            professor.delete,
            {
                _(
                    "Their details, workload, availability and private links are deleted, in every term."
                ): None,
                _("These disciplines lose them as a professor:"): taught.filter(term=workspace.term),
                _("These dated changes will need another professor:"): _coming_changes(
                    workspace.term, professor
                ),
                _("They are also taken off the disciplines of these terms:"): Term.objects.filter(
                    pk__in=taught.exclude(term=workspace.term).values("term")
                ),
            },
        )
        return _with_rules(removal, workspace, Q(professor=professor))

    here = workspace.disciplines().filter(professors=professor)
    joint = here.filter(classes__in=workspace.term.classes.exclude(course=course)).distinct()
    alone = here.exclude(pk__in=joint)

    def withdraw() -> None:
        professor.disciplines.remove(*alone)
        professor.qualifications.filter(course=course).delete()
        professor.courses.remove(course)

    effects: Effects = {
        _("These disciplines lose them as a professor:"): alone,
        _("They go on teaching these disciplines, which are shared with another course:"): joint,
        _("They stay, with their details and availability, in these courses:"): other_memberships,
    }
    removal, members = (
        Removal(withdraw, effects, is_deletion=False),
        Q(professor=professor, rule__course=course, rule__term=workspace.term),
    )
    return removal if joint else _with_rules(removal, workspace, members)


def remove_room(workspace: Workspace, room: Room) -> Removal:
    """Take a room out of this term, and delete it unless another term or a published timetable has it."""
    term = workspace.term
    lessons = [
        model._default_manager.filter(room=room, discipline__term=term)
        for model in apps.get_models()
        if issubclass(model, TimedLesson)
    ]
    allowing = room.disciplines.filter(term=term)
    users = _courses_using(
        term, room, [allowing.values("pk"), *(rows.values("discipline") for rows in lessons)]
    )
    if others := users.exclude(pk__in=courses_of(workspace.user)):
        reason = _("These courses use or manage the room, so only an admin can remove it:")
        return Removal(None, {reason: others})
    if sets := Room.objects.filter(terms__in=room.sets.filter(term=term)):
        return Removal(None, {_("It is a part of these sets of rooms. Remove them first:"): sets})
    bookings = _coming_changes(term, room)
    if term.rooms.filter(room=room).exclude(parts=None) and (keys := courses_published_in(term, room)):
        reason = _("Its rooms would look free without it, and these courses have published lessons in it:")
        booked = _("Its rooms would look free without it, and it has these bookings:")
        return Removal(None, {reason: Course.objects.filter(pk__in=keys), booked: bookings})
    other_terms = Term.objects.filter(rooms__room=room).exclude(pk=term.pk)
    # Published lessons name it by its key, so a new room of the same name would look free during them.
    is_last = not (other_terms or courses_published_in(term, room))

    def take_out() -> None:
        for rows in lessons:
            rows.update(room=None)
        room.disciplines.remove(*allowing)
        (room if is_last else room.terms.filter(term=term)).delete()

    with_another = allowing.filter(rooms__in=term.rooms.exclude(room=room).values("room")).distinct()
    pinned = Pin.objects.filter(room=room, discipline__term=term).values("discipline")
    effects: Effects = {
        _("In this term's drafts, its lessons keep their times and lose their room."): None,
        _("These disciplines allow only this room, and will then accept any:"): allowing.exclude(
            pk__in=with_another
        ),
        _("These disciplines are left with their other allowed rooms:"): with_another,
        _("The pins of these disciplines keep only their time:"): Discipline.objects.filter(pk__in=pinned),
        _("These bookings and dated changes will need another room:"): bookings,
        _("These other courses use or manage it too:"): users.exclude(pk=workspace.course.pk),
        _("It stays in these terms:"): other_terms,
    }
    return _with_rules(
        Removal(take_out, effects, is_deletion=is_last), workspace, Q(room=room, rule__term=term)
    )


def split_disciplines(classes: QuerySet[ClassGroup]) -> tuple[QuerySet[Discipline], QuerySet[Discipline]]:
    """The disciplines of some classes: those that have no other class, and those that have."""
    links = Discipline.classes.through.objects
    taught = links.filter(classgroup__in=classes).values("discipline")
    shared = links.filter(discipline__in=taught).exclude(classgroup__in=classes).values("discipline")
    disciplines = Discipline.objects.filter(pk__in=taught)
    return disciplines.exclude(pk__in=shared), disciplines.filter(pk__in=shared)


def delete_classes(classes: QuerySet[ClassGroup]) -> None:
    alone, shared = split_disciplines(classes)
    staying = list(shared.values_list("pk", flat=True))
    alone.delete()
    classes.delete()
    _reassign_course(Discipline.objects.filter(pk__in=staying))


def _reassign_course(disciplines: QuerySet[Discipline]) -> None:
    """After disciplines lose a class, make each belong to the course of a class that it still has."""
    remaining = ClassGroup.objects.filter(disciplines=OuterRef("pk"))
    disciplines.update(course=Subquery(remaining.values("course")[:1]))


def _other_courses(disciplines: QuerySet[Discipline], course: Course) -> QuerySet[Course]:
    return _courses_teaching(disciplines).exclude(pk=course.pk)


def _courses_teaching(disciplines: QuerySet[Discipline]) -> QuerySet[Course]:
    attending = ClassGroup.objects.filter(disciplines__in=disciplines).values("course")
    return Course.objects.filter(
        Q(pk__in=attending) | Q(pk__in=disciplines.filter(classes=None).values("course"))
    )


def courses_published_in(term: Term, room: Room) -> set[Any]:
    """The courses with published lessons or bookings to come in a room. None is a room manager."""
    in_force = Q(is_current=True) | Q(replaced_on__gt=timezone.localdate())
    versions = term.publications.filter(in_force, involvements__kind="room", involvements__key=room.pk)
    bookings = _coming_changes(term, room)
    return {key for rows in (versions, bookings) for key in rows.values_list("course", flat=True)}


def _coming_changes(term: Term, named: Room | Professor) -> QuerySet[Any]:
    """The bookings, and other dated changes, that name a room or a professor from today on."""
    coming = Q(day__gte=timezone.localdate()) | Q(repeats_until__gte=timezone.localdate())
    return term.dated_changes.filter(
        coming, state="active", participants__kind=named._meta.model_name, participants__key=named.pk
    )


def _courses_using(term: Term, room: Room, disciplines: Iterable[QuerySet[Any]]) -> QuerySet[Course]:
    keys = courses_published_in(term, room)
    keys.update(room.courses.values_list("pk", flat=True))
    keys.update(rules_naming(Q(room=room)).filter(term=term).values_list("course", flat=True))
    for rows in disciplines:
        keys.update(_courses_teaching(Discipline.objects.filter(pk__in=rows)).values_list("pk", flat=True))
    return Course.objects.filter(pk__in=keys)
