"""Professors' and coordinators' rankings, keyed by a discipline's name so that they cover all its classes."""

from collections import defaultdict
from collections.abc import Sequence

from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext_noop

from scheduler.catalog.access import Workspace
from scheduler.catalog.models import Discipline, Professor, Qualification
from scheduler.catalog.naming import fold
from scheduler.catalog.search import Alphabetical
from timetabling.staffing.models import Invitation


def qualifications_by_subject(workspace: Workspace) -> defaultdict[str, list[Qualification]]:
    """For each discipline's folded name, who can teach it, best first."""
    rows = workspace.course.qualifications.select_related("professor")
    found: defaultdict[str, list[Qualification]] = defaultdict(list)
    for row in rows.order_by(F("rank").asc(nulls_last=True), Alphabetical("professor__name")):
        listed = found[fold(row.subject)]
        if all(other.professor_id != row.professor_id for other in listed):
            listed.append(row)
    return found


def wishes_by_subject(workspace: Workspace) -> defaultdict[str, dict[Professor, int]]:
    """For each discipline's folded name, who asked for it and at which rank."""
    invitations = Invitation.objects.filter(
        round__term=workspace.term, round__course=workspace.course, professor__courses=workspace.course
    )
    found: defaultdict[str, dict[Professor, int]] = defaultdict(dict)
    offered = set(map(fold, workspace.disciplines().values_list("name", flat=True)))
    for invitation in invitations.select_related("professor").order_by(Alphabetical("professor__name")):
        for choice, subject in enumerate(
            (name for name in map(fold, invitation.wishes) if name in offered), 1
        ):
            found[subject].setdefault(invitation.professor, choice)
    return found


@transaction.atomic
def rank_professors(workspace: Workspace, discipline: Discipline, professors: Sequence[int]) -> None:
    """Make these, in this order, the professors who can teach the course's disciplines of this name."""
    rows, subject = workspace.course.qualifications, fold(discipline.name)
    rows.filter(
        pk__in=[key for key, name in rows.values_list("pk", "subject") if fold(name) == subject]
    ).delete()
    Qualification.objects.bulk_create(
        Qualification(professor_id=key, course=workspace.course, subject=discipline.name, rank=rank)
        for rank, key in enumerate(professors, 1)
    )
    workspace.record(discipline, gettext_noop("Who can teach it"))


@transaction.atomic
def qualify_volunteers(workspace: Workspace) -> int:
    """List everyone who asked for an unstaffed discipline as able to teach it, after those ranked."""
    qualified, wishes = qualifications_by_subject(workspace), wishes_by_subject(workspace)
    vacant = {
        fold(name): name
        for name in workspace.disciplines().filter(professors=None).values_list("name", flat=True)
    }
    new = [
        Qualification(professor=professor, course=workspace.course, subject=name)
        for subject, name in vacant.items()
        for professor in wishes[subject].keys() - {row.professor for row in qualified[subject]}
    ]
    if new:
        Qualification.objects.bulk_create(new, ignore_conflicts=True)
        workspace.record(workspace.course, gettext_noop("Who can teach each discipline"))
    return len(new)
