"""Writing thousands of rows in a few queries."""

from collections.abc import Iterable
from typing import Any

BATCH = 2000


def insert(model: Any, rows: Iterable[dict[str, Any]], **options: Any) -> int:
    """Returns how many rows there were. `options` are those of `bulk_create`."""
    return len(model.objects.bulk_create([model(**row) for row in rows], batch_size=BATCH, **options))
