"""Taking back a bulk change to a term. It works on rows, so rules and drafts' lessons come back too."""

import hashlib
import json
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from django.apps import apps
from django.db import IntegrityError, connection, transaction
from django.db.models import Q, QuerySet

from scheduler.catalog import models
from scheduler.catalog.bulk import BATCH
from scheduler.catalog.history import history_mark

Rows = dict[tuple[str, int], dict[str, Any]]  # by the model's label and the primary key
Journal = dict[str, Any]  # plain JSON values

# Rows of these models are kept, because other data soon depends on them.
NEVER_REVERTED = (
    models.Change,
    models.Course,
    models.Course.coordinators.through,
    models.BellSchedule,
    models.Period,
)
# A row with one of these columns belongs to the row that it refers to, as a pin does to its discipline.
OWNERS = {"discipline_id": "catalog.Discipline", "appointment_id": "catalog.Appointment"}
DRAFT_LESSON = "scheduler.DraftLesson"
PUBLISHED = ("scheduler.Involvement", "scheduler.Participant")


class ChangedSince(Exception):
    """Reverting would overwrite or delete later work."""


@contextmanager
def journaled(term: models.Term, removed: Collection[int]) -> Iterator[Journal]:
    """Fills the journal on leaving. `removed` has the disciplines that the block is going to delete.

    It stays empty if nothing changed, or if someone else's change may have been mixed in.
    """
    journal: Journal = {}
    mark, before = history_mark(), _read(term, removed)
    yield journal
    after = _read(term, ())
    old = {key: row for key, row in before.items() if after.get(key) != row}
    new = {key: row for key, row in after.items() if key not in before}
    if (old or new) and mark == history_mark():
        journal["owners"] = {name: _owners(old | new, name, label) for name, label in OWNERS.items()}
        journal["created"] = _by_model({key: key[1] for key in new})
        journal["changed"] = _by_model({key: row for key, row in old.items() if key in after})
        journal["deleted"] = _by_model({key: row for key, row in old.items() if key not in after})
        journal["digest"] = _digest(after, journal)


@transaction.atomic
def revert(term: models.Term, journal: Journal) -> None:
    """The caller locks the term. Drafts lose their lessons of the disciplines that are deleted."""
    if _digest(_read(term, ()), journal) != journal["digest"]:
        raise ChangedSince
    try:
        _write(journal["changed"])
        created = {apps.get_model(label): keys for label, keys in journal["created"].items()}
        if any(_is_in_use(model, created) for model in created):
            raise ChangedSince
        for model, keys in reversed(created.items()):
            model._default_manager.filter(pk__in=keys).delete()
        drafts = set(term.drafts.values_list("pk", flat=True))
        lessons = [row for row in journal["deleted"].get(DRAFT_LESSON, ()) if row["draft_id"] in drafts]
        _write(journal["deleted"] | {DRAFT_LESSON: lessons})
        connection.check_constraints([apps.get_model(label)._meta.db_table for label in journal["deleted"]])
    except IntegrityError:
        raise ChangedSince from None


def _tracked() -> list[Any]:
    found = apps.get_app_config("catalog").get_models(include_auto_created=True)
    return [model for model in found if model not in NEVER_REVERTED]


def _relations_to(model: Any) -> list[Any]:
    fields = model._meta.get_fields(include_hidden=True)
    return [field for field in fields if field.auto_created and (field.one_to_many or field.one_to_one)]


def _read(term: models.Term, removed: Collection[int]) -> Rows:
    tables: list[QuerySet[Any]] = [model._default_manager.filter(_in(term, model)) for model in _tracked()]
    tables += [
        link.related_model._default_manager.filter(**{f"{link.field.name}__in": removed})
        for link in _relations_to(models.Discipline)
        if link.related_model not in _tracked()
    ]
    return {
        (rows.model._meta.label, row["id"]): row for rows in tables for row in rows.order_by("pk").values()
    }


def _in(term: models.Term, model: Any) -> Q:
    """The term's rows, or all of them if terms share the table."""
    if model is models.Term:
        return Q(pk=term.pk)
    if hasattr(model, "term"):
        return Q(term=term)
    paths = [f"{field.name}__term" for field in model._meta.fields if hasattr(field.related_model, "term")]
    return Q(*((path, term) for path in paths), _connector=Q.OR)


def _owners(rows: Rows, column: str, label: str) -> list[int]:
    return sorted({row["id"] if key[0] == label else row.get(column) or 0 for key, row in rows.items()} - {0})


def _by_model(rows: dict[tuple[str, int], Any]) -> dict[str, list[Any]]:
    found: dict[str, list[Any]] = {}
    for (label, _pk), row in rows.items():
        found.setdefault(label, []).append(row)
    return found


def _digest(rows: Rows, journal: Journal) -> str:
    """A hash of the rows that were written, and of all rows that belong to the same owners."""
    keys = {(label, pk) for label, found in journal["created"].items() for pk in found}
    keys |= {(label, row["id"]) for label, found in journal["changed"].items() for row in found}
    owners = {name: set(journal["owners"][name]) for name in OWNERS}
    is_whole = models.Term._meta.label in journal["changed"]  # its bells concern all of its rows
    watched = [
        row
        for key, row in rows.items()
        if is_whole or key in keys or any(row.get(name) in owners[name] for name in OWNERS)
    ]
    return hashlib.sha256(json.dumps(watched, sort_keys=True, default=str).encode()).hexdigest()


def _is_in_use(model: Any, created: dict[Any, list[int]]) -> bool:
    """Whether the new rows are published, or deleting them would take others with them."""
    # These indexes hold plain keys. If the rows were made again, they would look free during those lessons.
    listed = {"kind": model._meta.model_name, "key__in": created[model]}
    if any(apps.get_model(index)._default_manager.filter(**listed).exists() for index in PUBLISHED):
        return True
    return any(
        link.related_model._default_manager.filter(**{f"{link.field.name}__in": created[model]})
        .exclude(pk__in=created.get(link.related_model, ()))
        .exists()
        for link in _relations_to(model)
        if link.related_model._meta.label != DRAFT_LESSON
    )


def _write(rows: dict[str, list[dict[str, Any]]]) -> None:
    for label, found in rows.items():
        model = apps.get_model(label)
        fields = [field.name for field in model._meta.concrete_fields if not field.primary_key]
        model._default_manager.bulk_create(
            [model(**row) for row in found],
            BATCH,
            update_conflicts=True,
            unique_fields=["pk"],
            update_fields=fields,
        )
