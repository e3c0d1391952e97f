"""The little that a public request reads to learn whether its answer has changed."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import Any, NamedTuple

from scheduler.models import Publication
from timetabling.catalog.models import Course


class Stamp(NamedTuple):
    """A current version, which never changes, and what can change around it."""

    pk: int
    published_at: datetime
    term: int
    term__name: str
    term__starts_on: date | None
    term__ends_on: date | None


def stamps(**conditions: Any) -> list[Stamp]:
    """Newest first."""
    current = Publication.objects.filter(is_current=True, **conditions)
    return [Stamp(*row) for row in current.values_list(*Stamp._fields)]


def versions(stamped: Sequence[Stamp]) -> list[Publication]:
    keys = [stamp.pk for stamp in stamped]
    return list(Publication.objects.filter(pk__in=keys).select_related("term").defer("changes"))


def private_courses() -> list[int]:
    return list(Course.objects.filter(is_public=False).order_by("pk").values_list("pk", flat=True))
