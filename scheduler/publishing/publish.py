"""Publishing, restoring and withdrawing. Within a term they happen one at a time."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from scheduler.catalog.models import Course, Term
from scheduler.dates.revisions import lock_term, revise_courses
from scheduler.dates.settling import settle
from scheduler.dates.terms import term_dates
from scheduler.loading.students.enrolments import count_enrolled
from scheduler.models import Draft, Involvement, MoveRequest, Publication
from scheduler.models.publishing import IN_FORCE
from scheduler.models.snapshot import Entry
from scheduler.publishing.draft_rooms import update_draft_rooms
from scheduler.publishing.effect import choose_date, plan_for
from scheduler.publishing.new_versions import NewVersion
from scheduler.publishing.proposals import Proposal, propose_draft, propose_version
from scheduler.users.models import User
from scheduler.wording import words


class BreaksRules(Exception):
    def __init__(self, proposal: Proposal) -> None:
        super().__init__(", ".join(sorted({breach.rule for breach in proposal.breaches})))
        self.proposal = proposal


class DraftChanged(Exception):
    """The draft was edited or deleted after its publisher reviewed it."""


@transaction.atomic
def publish_draft(
    user: User,
    draft: Draft,
    course: Course | None = None,
    *,
    note: str = "",
    revision: int | None = None,
    takes_effect_on: date | None = None,
    agreed: str = "",
) -> list[Publication]:
    """Publish one course's share of a draft, or all of it. Returns the new versions, if anything changes.

    If that makes dated changes wrong, it raises `Unsettled`, unless `agreed` is the signature of its plan.
    """
    term = lock_term(draft.term_id)
    latest = Draft.objects.select_for_update(no_key=True).filter(pk=draft.pk).first()
    if latest is None or revision not in (None, latest.revision):
        raise DraftChanged
    latest.term = term
    proposal = propose_draft(latest, course)
    versions = _publish(user, proposal, note, takes_effect_on, agreed, draft=latest)
    _freeze_counts(versions, count_enrolled(proposal.loaded.students.term, latest.enrolments))
    return versions


@transaction.atomic
def restore_version(
    user: User,
    publication: Publication,
    *,
    note: str = "",
    keep_other_semesters: bool = False,
    takes_effect_on: date | None = None,
    agreed: str = "",
) -> list[Publication]:
    """Publish a version's times again, under a new number and with today's names."""
    publication.term = lock_term(publication.term_id)
    proposal = propose_version(publication, keep_other_semesters)
    earlier = publication.term.publications.filter(course=publication.course_id, pk__lte=publication.pk)
    enrolled = earlier.filter(enrolled__isnull=False).values_list("enrolled", flat=True).first()
    origin = {"restored_from": publication.number, "enrolled": enrolled}
    return _publish(user, proposal, note, takes_effect_on, agreed, **origin)


@transaction.atomic
def withdraw_version(user: User, publication: Publication) -> bool:
    """Leave a course with nothing published. False if this version was no longer the current one.

    While the term is under way, the lessons that were already given stay on their dates.
    """
    term, today = lock_term(publication.term_id), timezone.localdate()
    current = term.publications.filter(pk=publication.pk, is_current=True)
    if not current.update(withdrawn_at=timezone.now(), withdrawn_by=str(user)):
        return False
    dates = term_dates(term)
    revise_courses(term.pk, [publication.course_id])
    _retire(term, [publication.course_id], today if dates and dates[0] < today <= dates[1] else None)
    return True


def _publish(
    user: User, proposal: Proposal, note: str, wanted: date | None, agreed: str, **origin: Any
) -> list[Publication]:
    if proposal.breaches:
        raise BreaksRules(proposal)
    new_versions = proposal.new_versions
    authors = [new.course_id for new in new_versions if not new.follows]
    return store_versions(user, proposal.scope.term, new_versions, note, wanted, agreed, authors, **origin)


def _freeze_counts(versions: Sequence[Publication], counts: Mapping[int, Mapping[int, int]]) -> None:
    """Store how full the sections of each version's subjects are, since its draft may be edited later."""
    if counts:
        for version in versions:
            subjects = (counts.get(entry.key, {}) for entry in version.snapshot.entries)
            version.enrolled = sorted({pair for sections in subjects for pair in sections.items()}) or None
        Publication.objects.bulk_update([one for one in versions if one.enrolled], ["enrolled"])


def store_versions(
    user: User,
    term: Term,
    new_versions: Sequence[NewVersion],
    note: str = "",
    takes_effect_on: date | None = None,
    agreed: str = "",
    authors: Collection[int] = (),
    **origin: Any,
) -> list[Publication]:
    """Store versions that were checked under `lock_term`. It may raise `Refused` or `Unsettled`.

    `authors` are the courses that chose the new rooms. The drafts of all other courses get those rooms too.
    `origin` has the fields of a Publication that say where it came from.
    """
    day = choose_date(term, new_versions, takes_effect_on)
    if plan := plan_for(term, new_versions, day):
        settle(user, plan, agreed)
    day = None if day == term.starts_on else day
    changed_by = words.listing(new.snapshot.course for new in new_versions if not new.follows)
    courses = [new.course_id for new in new_versions]
    _retire(term, courses, day)
    versions = Publication.objects.bulk_create(
        Publication(
            term=term,
            course_id=new.course_id,
            number=new.number,
            semesters=new.semesters,
            content=new.snapshot.to_json(),
            changes=new.changes,
            published_by=str(user),
            takes_effect_on=day,
            **({"following": changed_by} if new.follows else {"note": note, **origin}),
        )
        for new in new_versions
    )
    Involvement.objects.bulk_create(
        (
            Involvement(publication=version, kind=kind, key=key, name=name)
            for version, new in zip(versions, new_versions, strict=True)
            for kind, key, name in set(new.snapshot.involved())
        ),
        batch_size=2000,
    )
    moved = _moved(new_versions)
    term.releases.filter(discipline__in=moved).delete()
    MoveRequest.objects.filter(discipline__in=moved).delete()
    update_draft_rooms(term, (new for new in new_versions if new.course_id not in authors), authors)
    revise_courses(term.pk, courses)
    return versions


def _retire(term: Term, courses: Sequence[int], day: date | None) -> None:
    """End these courses' versions on a date, or with no date on all of them."""
    versions = term.publications.filter(IN_FORCE, course__in=courses)
    unused = versions.filter(takes_effect_on__gte=day) if day else versions
    Involvement.objects.filter(publication__in=unused).delete()
    unused.update(is_current=False, replaced_on=None)
    if day:
        versions.filter(Q(is_current=True) | Q(replaced_on__gt=day)).update(is_current=False, replaced_on=day)


def _moved(new_versions: Sequence[NewVersion]) -> set[int]:
    """The disciplines whose times change. A consent to move one is valid for one move only."""
    before = {e.key: _times(e) for new in new_versions if new.replaces for e in new.replaces.snapshot.entries}
    after = (entry for new in new_versions for entry in new.snapshot.entries)
    return {entry.key for entry in after if before.get(entry.key, _times(entry)) != _times(entry)}


def _times(entry: Entry) -> set[tuple[str, str]]:
    return {(sitting.day, period) for sitting in entry.sittings for period in sitting.periods}
