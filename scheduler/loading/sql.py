"""Plain SQL, for the queries of public pages.

The ORM takes several times longer to build such a query than the database takes to answer it.
"""

from collections.abc import Sized
from datetime import UTC, datetime
from typing import Any

from django.db import connection


def fetch(query: str, *values: Any) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(query, values)
        return list(cursor.fetchall())


def blanks(values: Sized) -> str:
    """The placeholders of an IN list. An empty list matches nothing."""
    return ", ".join(["%s"] * len(values)) or "NULL"


def aware(moment: datetime) -> datetime:
    """SQLite returns times in UTC, but without a time zone."""
    return moment.replace(tzinfo=UTC)
