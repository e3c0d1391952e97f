"""Availability between its two forms: blocks in the database, and sets of times everywhere else."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from scheduler.catalog.bulk import insert
from scheduler.catalog.models import Appointment, AvailabilityBlock, ClassGroup, Discipline, TermRoom
from scheduler.catalog.models.calendar import to_clock, to_minutes
from scheduler.catalog.times import covered, spans_of
from scheduler.engine.week import Time, TimeSet, Week

Owner = Appointment | ClassGroup | Discipline | TermRoom
OWNER_FIELDS: dict[type, str] = {
    Appointment: "appointment",
    ClassGroup: "class_group",
    Discipline: "discipline",
    TermRoom: "term_room",
}


@dataclass(frozen=True)
class Availability:
    available: TimeSet | None = None  # None: always
    unwanted: TimeSet = frozenset()


def read_availabilities(owners: QuerySet[Any], week: Week) -> defaultdict[int, Availability]:
    """The availability of owners of one kind, by primary key, in two queries."""
    limited = dict(owners.values_list("pk", "has_limited_availability"))
    return defaultdict(Availability, read_blocks(owners.model, limited, week))


def read_blocks(model: type, limited: Mapping[int, bool], week: Week) -> dict[int, Availability]:
    """Like `read_availabilities` in one query, given `has_limited_availability` by primary key."""
    field = OWNER_FIELDS[model]
    within = cache(partial(covered, week=week))
    times: defaultdict[tuple[int, str], list[Time]] = defaultdict(list)
    blocks = AvailabilityBlock.objects.filter(**{f"{field}__pk__in": list(limited)})
    for owner, kind, day, start, end in blocks.values_list(field, "kind", "day", "start", "end"):
        times[owner, kind] += within(day, *to_minutes(start, end))
    available, unwanted = AvailabilityBlock.Kind.AVAILABLE, AvailabilityBlock.Kind.UNWANTED
    return {
        owner: Availability(
            frozenset(times[owner, available]) if is_limited else None, frozenset(times[owner, unwanted])
        )
        for owner, is_limited in limited.items()
    }


def read_availability(owner: Owner, week: Week) -> Availability:
    return read_availabilities(type(owner).objects.filter(pk=owner.pk), week)[owner.pk]


@transaction.atomic(savepoint=False)
def write_availabilities(wanted: Mapping[Any, Availability], week: Week) -> None:
    """Replace the availability of saved owners of one kind."""
    if not wanted:
        return
    model = type(next(iter(wanted)))
    field = OWNER_FIELDS[model]
    AvailabilityBlock.objects.filter(**{f"{field}__in": list(wanted)}).delete()
    for owner, availability in wanted.items():
        owner.has_limited_availability = availability.available is not None
    for limited in (True, False):
        owners = [owner.pk for owner in wanted if owner.has_limited_availability == limited]
        model.objects.filter(pk__in=owners).update(has_limited_availability=limited)
    kinds = AvailabilityBlock.Kind
    blocks = (
        {field: owner, "kind": kind, "day": day, "start": to_clock(start), "end": to_clock(end)}
        for owner, one in wanted.items()
        for kind, times in ((kinds.AVAILABLE, one.available or ()), (kinds.UNWANTED, one.unwanted))
        for day, start, end in spans_of(week, times)
    )
    insert(AvailabilityBlock, blocks)
