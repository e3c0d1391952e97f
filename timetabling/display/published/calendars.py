"""A term's holidays and kinds of week for calendar feeds, with a revision that rises when they change.

A calendar program may keep its copy of an event until SEQUENCE and DTSTAMP rise. Pages, the admin site and
imports all change dates, so a change is noticed here, where they are read.
"""

import hashlib
from collections.abc import Collection
from dataclasses import replace
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from scheduler.dates.revisions import last_revision
from scheduler.dates.terms import Revision, TermDays, read_terms
from scheduler.models import Publication
from scheduler.models.dates import CalendarRevision

# Raise this when events get their numbers in a new way, so that every SEQUENCE passes those already served.
NUMBERING = 2


def calendars_of(keys: Collection[int]) -> list[TermDays]:
    """Those of these terms that have dates, each with a revision that is up to date."""
    calendars = []
    for term in read_terms(keys).values():
        holidays = [(first, last) for first, last, _name in term.holidays]
        facts = repr((NUMBERING, settings.TIME_ZONE, (term.first, term.last), holidays, term.kinds))
        digest = hashlib.blake2b(facts.encode(), digest_size=16).hexdigest()
        is_known = term.revision and term.revision.digest == digest
        calendars.append(term if is_known else replace(term, revision=_revise(term.key, digest)))
    return calendars


@transaction.atomic
def _revise(term: int, digest: str) -> Revision:
    moments = Publication.objects.filter(term=term).aggregate(Max("published_at"), Max("revised_at"))
    last = max(filter(None, moments.values()), default=timezone.now())
    row, _ = CalendarRevision.objects.select_for_update().get_or_create(
        term_id=term, defaults={"revised_at": last}
    )
    if row.digest != digest:
        # Exceed every SEQUENCE and DTSTAMP served so far, even those of a version that was withdrawn.
        row.sequence += last_revision(term)
        row.revised_at = max(timezone.now(), max(row.revised_at, last) + timedelta(seconds=1))
        row.digest = digest
        row.save()
    return Revision(digest, row.sequence, row.revised_at)
