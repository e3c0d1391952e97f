"""Values computed from the database, which a process reuses for as long as their queries give the same rows.

Nothing has to invalidate a value: each use runs its queries again, so it notices every write by any process.
What it saves is building those queries, which costs the ORM more than running them, and working on the rows.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from itertools import islice
from threading import Lock
from typing import Any, NamedTuple, TypeVar

from django.db import connection
from django.db.models import Model
from django.utils.translation import get_language

Value = TypeVar("Value")

MOST_VALUES = 48
MOST_ROWS = 200_000  # of all values together
UNCHANGING = "/* unchanging */"  # starts a query whose rows never change, so that it is not run again


class Query(NamedTuple):
    sql: str
    params: Sequence[Any]
    rows: list[Any]


class Entry(NamedTuple):
    inputs: object
    queries: list[Query]
    value: Any

    @property
    def size(self) -> int:
        return sum(len(query.rows) for query in self.queries)


_entries: dict[Hashable, Entry] = {}  # the least recently used first
_lock = Lock()


def cached(key: Hashable, inputs: object, compute: Callable[[], Value]) -> Value:
    """What `compute` would return now. Threads share the value, so it must not be changed.

    `compute` must not write, and may depend only on `key`, `inputs`, the language and the queries it runs.
    """
    key = key, get_language()
    entry = _entries.get(key)
    if not (entry and entry.inputs == inputs and _give_same_rows(entry.queries)):
        queries: list[Query] = []
        with connection.execute_wrapper(partial(_record, queries)):
            entry = Entry(inputs, queries, compute())
    with _lock:
        _entries.pop(key, None)
        _entries[key] = entry
        while len(_entries) > MOST_VALUES or sum(one.size for one in _entries.values()) > MOST_ROWS:
            del _entries[next(iter(_entries))]
    return entry.value


def field_values(*rows: Model, without: str = "") -> list[Any]:
    """The `inputs` that stand for rows which were read beforehand."""
    fields = ((row, field.attname) for row in rows for field in row._meta.concrete_fields)
    return [getattr(row, name) for row, name in fields if name != without]


def clear() -> None:
    with _lock:
        _entries.clear()


def _give_same_rows(queries: Sequence[Query]) -> bool:
    with connection.cursor() as cursor:
        for sql, params, rows in queries:
            cursor.execute(sql, params)
            if cursor.fetchall() != rows:
                return False
    return True


def _record(
    queries: list[Query], execute: Callable[..., Any], sql: str, params: Any, many: bool, context: Any
) -> Any:
    """Keep the very rows that the caller gets. Running the query twice could miss a write in between."""
    result, wrapper = execute(sql, params, many, context), context["cursor"]
    if sql.startswith(UNCHANGING):
        return result
    rows = wrapper.fetchall()
    queries.append(Query(sql, params, rows))
    wrapper.cursor = _FetchedCursor(wrapper.cursor, rows)
    return result


class _FetchedCursor:
    """A driver's cursor that hands out rows which were fetched already."""

    def __init__(self, cursor: Any, rows: list[Any]) -> None:
        self._cursor, self._rows = cursor, iter(rows)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._cursor, name)

    def __iter__(self) -> Iterator[Any]:
        return self._rows

    def execute(self, *statement: Any) -> None:
        self._cursor.execute(*statement)
        self._rows = iter(self._cursor.fetchall())

    def fetchone(self) -> Any:
        return next(self._rows, None)

    def fetchmany(self, size: int) -> list[Any]:
        return list(islice(self._rows, size))

    def fetchall(self) -> list[Any]:
        return list(self._rows)
