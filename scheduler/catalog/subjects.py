"""A subject has no row. Its id is the `subject` that its sections share, or a lone discipline's code."""

from collections.abc import Iterable

from django.db.models import Value
from django.db.models.functions import Coalesce, NullIf

from scheduler.catalog.bulk import BATCH
from scheduler.catalog.models import Request, Term

SUBJECT_ID = Coalesce(NullIf("subject", Value("")), "code")  # of a discipline, in a query


def subject_ids(term: Term) -> set[str]:
    return set(term.disciplines.order_by().values_list(SUBJECT_ID, flat=True))


def subject_titles(term: Term) -> dict[str, str]:
    """The name to show for each subject id. Where the id is a code, it is the oldest section's name."""
    titles: dict[str, str] = {}
    for subject, code, codes, name in term.disciplines.order_by("-pk").values_list(
        SUBJECT_ID, "code", "codes", "name"
    ):
        titles[subject] = name if subject in (code, *codes) else titles.get(subject, subject)
    return titles


def follow_subjects(term: Term, moves: Iterable[tuple[str, str]]) -> None:
    """`moves` has the old and the new subject id of disciplines that were just saved.

    Requests follow a subject's last section to its new id.
    """
    moved = {old: new for old, new in moves if old != new}
    if not moved or not (requests := list(term.requests.all())):
        return
    remaining = subject_ids(term)
    renamed = {old: new for old, new in moved.items() if old not in remaining}
    changed = [request for request in requests if not renamed.keys().isdisjoint(request.takes)]
    for request in changed:
        request.takes = list(dict.fromkeys(renamed.get(subject, subject) for subject in request.takes))
    Request.objects.bulk_update(changed, ["takes"], batch_size=BATCH)
