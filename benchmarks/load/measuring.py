"""What the benchmarks of the site share: a scratch database, timed requests and Markdown tables."""

import os
import statistics
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from django.conf import settings
from django.db import connection
from django.db.models import Count
from django.test import Client

from scheduler.catalog.access import Workspace
from scheduler.catalog.models import Term
from scheduler.dates import loading
from scheduler.loading import cache, commitments, snapshots
from scheduler.loading.scope import Scope
from scheduler.users.models import User
from timetabling.display.campus.timetable import combine_versions
from timetabling.display.published import current

REPEATS = 5


@contextmanager
def scratch_database() -> Iterator[None]:
    original, name = connection.settings_dict["NAME"], f"timetabling_benchmark_{os.getpid()}"
    is_file = connection.vendor == "sqlite"
    connection.settings_dict["TEST"]["NAME"] = str(settings.DATA_DIR / name) if is_file else name
    connection.creation.create_test_db(verbosity=0, autoclobber=True)
    try:
        yield
    finally:
        connection.creation.destroy_test_db(original, verbosity=0)


def analyse() -> None:
    """Update the database's statistics, as PostgreSQL would by itself within a minute."""
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")


def forget_versions() -> None:
    """Leave the process as it is after a start, with no published version in memory."""
    for remembering in (snapshots._slot, commitments._commitments_of, loading._week_of, current._version):
        remembering.cache_clear()
    combine_versions.cache_clear()


def largest_course(term: Term, user: User) -> Workspace:
    courses = Scope(term).courses().alias(size=Count("classes__disciplines", distinct=True))
    return Workspace(user, term, courses.latest("size", "pk"))


class Timing(NamedTuple):
    milliseconds: float
    queries: int


class Visitor:
    """Sends requests through every layer of the server but the socket, and times them by `clock`."""

    def __init__(self, user: User | None, clock: Callable[[], float] = time.perf_counter) -> None:
        self.client, self.clock = Client(headers={"Host": "localhost"}), clock
        if user:
            self.client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")

    def send(
        self, address: str, fields: Mapping[str, Any] | None = None, method: str = "get", status: int = 200
    ) -> tuple[Any, Timing]:
        queries = []

        def count(execute: Callable[..., Any], *query: Any) -> Any:
            queries.append(query[0])
            return execute(*query)

        with connection.execute_wrapper(count):
            start = self.clock()
            response = getattr(self.client, method)(address, fields)
            taken = 1000 * (self.clock() - start)
        assert response.status_code == status, f"{address} answered {response.status_code}"
        return response, Timing(taken, len(queries))

    def time(self, address: str, fields: Mapping[str, Any] | None = None, anew: bool = False) -> Timing:
        """The median of some visits. With `anew`, each is like the first after a change to the data."""
        self.send(address, fields)  # so that its templates are compiled
        timings = []
        for _ in range(REPEATS):
            if anew:
                cache.clear()
            timings.append(self.send(address, fields)[1])
        return Timing(median_of(timings), max(one.queries for one in timings))


def median_of(timings: Iterable[Timing]) -> float:
    return statistics.median(one.milliseconds for one in timings)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]] = (), digits: int = 0) -> None:
    print(f"\n| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
    for row in rows:
        print_row(*row, digits=digits)


def print_row(*values: object, digits: int = 0) -> None:
    cells = (f"{value:.{digits}f}" if isinstance(value, float) else str(value) for value in values)
    print(f"| {' | '.join(cells)} |", flush=True)


def print_samples(samples: Mapping[str, Sequence[Timing]]) -> None:
    print_table(["Request", "Times", "Median ms", "Slowest ms", "Most queries"])
    for name, some in samples.items():
        print_row(name, len(some), median_of(some), max(some).milliseconds, max(one.queries for one in some))
