"""Disciplines taught jointly with other courses, and the consent that moving one to another time needs."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field

from django.db import transaction
from django.db.models import Exists, OuterRef, Prefetch, QuerySet
from django.dispatch import Signal
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from scheduler.catalog.access import Workspace, courses_of
from scheduler.catalog.models import Course, Discipline
from scheduler.models import Involvement, MoveRequest, Release
from scheduler.users.models import User
from scheduler.wording import words

# Sent with the `author`, the `requests` and `is_allowed`, which is None when they have only been made.
move_requests_changed = Signal()
HISTORY_PARTS = {
    None: gettext_noop("Move requested"),
    True: gettext_noop("Move allowed"),
    False: gettext_noop("Move declined"),
}


@dataclass
class Joint:
    """A discipline, and the other courses that have published it, by their answer."""

    discipline: Discipline
    own: list[Course] = field(default_factory=list)  # those that the user coordinates too
    unasked: list[Course] = field(default_factory=list)
    asked: list[Course] = field(default_factory=list)
    declined: list[Course] = field(default_factory=list)
    consenting: list[Course] = field(default_factory=list)
    is_released: bool = False  # whether this course lets the others move it

    @property
    def others(self) -> list[Course]:
        """Those whose consent the user needs."""
        return [*self.unasked, *self.asked, *self.declined]

    @property
    def is_allowed(self) -> bool:
        """Whether every course that has published it has consented, and there is at least one."""
        return bool(self.consenting) and not (self.own or self.others)


def joint_disciplines(workspace: Workspace, keys: Collection[int] | None = None) -> list[Joint]:
    """The course's disciplines that another course attends, or those of them with these keys."""
    term, course = workspace.term, workspace.course
    elsewhere = Discipline.classes.through.objects.filter(classgroup__in=term.classes.exclude(course=course))
    rows = (
        workspace.disciplines()
        .filter(pk__in=elsewhere.values("discipline"))
        .prefetch_related(_own_classes(workspace))
    )
    found = {row.pk: Joint(row) for row in (rows if keys is None else rows.filter(pk__in=keys))}
    if not found:
        return []
    released = set(term.releases.filter(discipline__in=found).values_list("discipline", "course"))
    requests = MoveRequest.objects.filter(asker=course, discipline__in=found)
    is_declined = {(one.discipline_id, one.course_id): one.is_declined for one in requests}
    own = set(courses_of(workspace.user).values_list("pk", flat=True))
    holders = _holding().filter(key__in=found).exclude(publication__course=course)
    columns = "key", "publication__course", "publication__course__name"
    for key, other, name in holders.order_by("publication__course__name").values_list(*columns):
        joint = found[key]
        by_answer = {None: joint.unasked, False: joint.asked, True: joint.declined}
        pending = joint.own if other in own else by_answer[is_declined.get((key, other))]
        (joint.consenting if (key, other) in released else pending).append(Course(other, name))
    for key, joint in found.items():
        joint.is_released = (key, course.pk) in released
    return list(found.values())


def _own_classes(workspace: Workspace, path: str = "classes") -> Prefetch:
    """They tell a course's disciplines of one name apart."""
    return Prefetch(path, workspace.classes(), to_attr="own_classes")


def _holding() -> QuerySet[Involvement]:
    return Involvement.objects.filter(kind=Involvement.Kind.DISCIPLINE, publication__is_current=True)


@transaction.atomic
def ask_to_move(workspace: Workspace, joints: Collection[Joint], note: str = "") -> str:
    """The user's own courses let these move at once, and every other gets one request for all of them.

    Returns what to tell the user.
    """
    new = []
    for joint in joints:
        for course in joint.own:
            set_release(workspace.user, course, joint.discipline, released=True)
        for course in joint.others:
            request, _created = MoveRequest.objects.update_or_create(
                course=course,
                discipline=joint.discipline,
                asker=workspace.course,
                defaults={"asked_by": str(workspace.user), "note": note, "is_declined": False},
            )
            if course not in joint.asked:
                new.append(request)
    _announce(workspace.user, new, None)
    if others := [course.name for joint in joints for course in joint.others]:
        sentence = _("The request was sent to %(courses)s. The answer will show on your Published tab.")
        return sentence % {"courses": words.listing(others)}
    sentence = _("%(disciplines)s: the other courses will follow your change when you publish.")
    return sentence % {"disciplines": words.listing(joint.discipline.name for joint in joints)}


def open_requests(workspace: Workspace) -> QuerySet[MoveRequest]:
    """What other courses have asked of this one, for disciplines that it still has published."""
    is_held = Exists(_holding().filter(publication__course=workspace.course, key=OuterRef("discipline")))
    waiting = MoveRequest.objects.filter(course=workspace.course, discipline__term=workspace.term)
    return waiting.filter(is_held, is_declined=False).select_related("asker", "discipline").order_by("pk")


def requests_to_answer(workspace: Workspace) -> list[list[MoveRequest]]:
    """The open requests, grouped so that what was asked together is answered together."""
    found = defaultdict(list)
    for one in open_requests(workspace).prefetch_related(_own_classes(workspace, "discipline__classes")):
        found[one.asker_id, one.asked_by, one.note].append(one)
    return list(found.values())


@transaction.atomic
def answer_requests(workspace: Workspace, keys: Collection[int], is_allowed: bool) -> int:
    """Returns how many of these requests were still open."""
    requests = list(open_requests(workspace).filter(pk__in=keys))
    MoveRequest.objects.filter(pk__in=[one.pk for one in requests]).update(is_declined=True)
    _announce(workspace.user, requests, is_allowed)
    for one in requests if is_allowed else ():
        set_release(workspace.user, workspace.course, one.discipline, released=True)
    return len(requests)


@transaction.atomic
def set_release(user: User, course: Course, discipline: Discipline, released: bool) -> None:
    if released:
        defaults = {"term_id": discipline.term_id, "given_by": user}
        Release.objects.get_or_create(course=course, discipline=discipline, defaults=defaults)
        requests = MoveRequest.objects.filter(course=course, discipline=discipline)
        _announce(user, list(requests.filter(is_declined=False)), True)
        requests.delete()
    elif Release.objects.filter(course=course, discipline=discipline).delete()[0]:
        Workspace(user, discipline.term, course).record(discipline, gettext_noop("Consent to move withdrawn"))


def _announce(user: User, requests: list[MoveRequest], is_allowed: bool | None) -> None:
    """Record requests, or the answer to them, in the history of each discipline's courses, and send mail."""
    for one in {one.discipline_id: one for one in requests}.values():
        Workspace(user, one.discipline.term, one.asker).record(one.discipline, HISTORY_PARTS[is_allowed])
    move_requests_changed.send(MoveRequest, author=user, requests=requests, is_allowed=is_allowed)
