"""The content of published versions. It never changes, so a process reads each version only once."""

import json
from collections.abc import Sequence
from datetime import datetime
from functools import lru_cache

from django.db.models import QuerySet

from scheduler.loading.cache import UNCHANGING
from scheduler.loading.sql import aware, blanks, fetch
from scheduler.models import Publication
from scheduler.models.snapshot import Snapshot

MOST_VERSIONS_IN_MEMORY = 2000


def snapshots_of(versions: Sequence[tuple[int, datetime]]) -> list[Snapshot]:
    """Each version is given as its key and `published_at`, because restoring a backup may reuse a key."""
    slots = [_slot(key, aware(published_at)) for key, published_at in versions]
    if missing := {key: slot for (key, _), slot in zip(versions, slots, strict=True) if not slot}:
        query = f"{UNCHANGING} SELECT id, content FROM scheduler_publication WHERE id IN ({blanks(missing)})"
        for key, content in fetch(query, *missing):
            missing[key].append(Snapshot.from_json(json.loads(content)))
    return [slot[0] for slot in slots]


def with_snapshots(rows: QuerySet[Publication]) -> list[Publication]:
    versions = list(rows.defer("content", "changes", "enrolled"))
    snapshots = snapshots_of([(version.pk, version.published_at) for version in versions])
    for version, snapshot in zip(versions, snapshots, strict=True):
        version.snapshot = snapshot
    return versions


@lru_cache(maxsize=MOST_VERSIONS_IN_MEMORY)
def _slot(key: int, published_at: datetime) -> list[Snapshot]:
    """An empty list that the caller fills, so that many versions can be read in one query."""
    return []
