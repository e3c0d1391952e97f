"""Writing many rows in a few queries."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connection
from django.db.models import JSONField

BATCH = 2000


def insert(model: Any, rows: Iterable[dict[str, Any]], **options: Any) -> int:
    """Returns how many rows there were. `options` are those of `bulk_create`."""
    return len(model.objects.bulk_create([model(**row) for row in rows], batch_size=BATCH, **options))


def insert_plain(model: Any, rows: Sequence[dict[str, Any]]) -> None:
    """Like `insert`, and five times as fast, for columns that hold numbers, text or JSON.

    All rows have the same keys, such as "term_id". A column that they leave out gets its default.
    """
    if not rows:
        return
    fields, quote = (
        [field for field in model._meta.concrete_fields if not field.primary_key],
        connection.ops.quote_name,
    )
    assert rows[0].keys() <= {field.attname for field in fields}
    values = list(zip(*(_column(field, rows) for field in fields), strict=True))
    table, columns = quote(model._meta.db_table), ", ".join(quote(field.column) for field in fields)
    blanks = f"({', '.join(['%s'] * len(fields))})"
    size = min(BATCH, connection.ops.bulk_batch_size(fields, rows))
    with connection.cursor() as cursor:
        for first in range(0, len(rows), size):
            batch = values[first : first + size]
            statement = f"INSERT INTO {table} ({columns}) VALUES {', '.join([blanks] * len(batch))}"
            cursor.execute(statement, [value for row in batch for value in row])


def _column(field: Any, rows: Sequence[dict[str, Any]]) -> list[Any]:
    name = field.attname
    values = [row[name] for row in rows] if name in rows[0] else [field.get_default()] * len(rows)
    return [None if x is None else json.dumps(x) for x in values] if isinstance(field, JSONField) else values
