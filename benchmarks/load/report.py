"""Taking each figure, printing it as Markdown and holding it to its target."""

import math
import time
from argparse import Namespace
from collections.abc import Iterator

from benchmarks.load.campus import Campus, open_campus
from benchmarks.load.measuring import Visitor, print_row, print_table
from benchmarks.load.office import assign_rooms, time_office_pages
from benchmarks.load.pages import Timings, time_pages
from benchmarks.load.traffic import Traffic, public_requests, send, serving
from scheduler.loading.scope import Scope
from scheduler.models import Effort, Run
from scheduler.runs.execute import warm_engine
from scheduler.runs.start import start_run, stop_run

PARTS = ("pages", "public", "running", "office")
SMALL = 40  # courses
PAGE_MILLISECONDS = {True: 200, False: 500}  # up to SMALL, and beyond
RUN_SECONDS = 2  # up to SMALL
SEARCHING_SECONDS = 4  # more, so that a run has every lesson placed when it is stopped


def measure(options: Namespace) -> list[str]:
    """Returns what missed its target."""
    misses: list[str] = []
    pages: dict[int, Timings] = {}
    for size in options.courses:
        with open_campus(options.instances, size) as campus:
            print(f"\n## {size} courses, {campus.workspace.term.disciplines.count():,} disciplines")
            print_table(["Step", "Seconds"], campus.seconds.items(), digits=2)
            for name, taken in campus.seconds.items():
                if size <= SMALL and name.startswith("load and save") and taken > RUN_SECONDS:
                    misses.append(f"{name}, {size} courses: {taken:.2f} s")
            pages[size] = time_pages(campus) if "pages" in options.only else {}
            for part, send_traffic in (("public", _public), ("running", _during_a_run)):
                if part in options.only:
                    warm_engine()  # so that the server's worker is not compiling meanwhile
                    print_table(["Traffic", "Requests", "A second", "Median ms", "99% ms", "Errors"])
                    misses += (f"{miss}, {size} courses" for miss in send_traffic(campus, options))
            if "office" in options.only:
                print("\n### The campus office\n")
                print_table(["Step", "Seconds"], assign_rooms(campus).items(), digits=2)
                pages[size] |= time_office_pages(campus)
    return [*misses, *_pages(pages)]


def _pages(pages: dict[int, Timings]) -> Iterator[str]:
    for size, timings in pages.items():
        if timings:
            print_table([f"Page, at {size} courses", "ms", "After a change, ms", "Queries"])
        for name, (first, again) in timings.items():
            print_row(name, again.milliseconds, first.milliseconds, first.queries)
            if again.milliseconds > PAGE_MILLISECONDS[size <= SMALL]:
                yield f"{name}, {size} courses: {again.milliseconds:.0f} ms"
            if first.queries > (fewest := pages[min(pages)][name][0].queries):
                yield f"{name}, {size} courses: {first.queries} queries, up from {fewest}"


def _public(campus: Campus, options: Namespace) -> Iterator[str]:
    rate = options.rate
    requests = public_requests(campus.workspace.term, rate * options.seconds)
    with serving(options.processes) as port:
        yield from _row("public, at the limit just after a start", send(port, requests, math.inf), 200)
    with serving(options.processes) as port:
        first = send(port, requests, rate)
        yield from _row("public, just after a start", first, 200, rate)
        yield from _row("public, again", send(port, requests, rate), 200, rate)
        known = [
            (path, {"If-None-Match": x.etag}) for (path, _), x in zip(requests, first.answers, strict=True)
        ]
        yield from _row("public, conditional", send(port, known, rate), 304, rate)


def _during_a_run(campus: Campus, options: Namespace) -> Iterator[str]:
    session = Visitor(campus.workspace.user).client.cookies["sessionid"].value
    visits = [(campus.workspace.url("scheduler:course"), {"Cookie": f"sessionid={session}"})] * 12
    with serving(options.processes) as port:
        yield from _row("a course's page", send(port, visits, 3), 200)
        run = _busy_run(campus)
        yield from _row("a course's page, during a run", send(port, visits, 3), 200)
        time.sleep(SEARCHING_SECONDS)
        run.refresh_from_db()
        if not run.is_active:
            print("\nThat run ended by itself.")
            return
        asked = time.perf_counter()
        stop_run(run)
        _wait_while(run, Run.State.RUNNING)
        print(f"\nStopped, that run had its draft stored after {time.perf_counter() - asked:.2f} s.")


def _busy_run(campus: Campus) -> Run:
    run = start_run(campus.admin, Scope(campus.workspace.term), effort=Effort.THOROUGH)
    _wait_while(run, Run.State.QUEUED)
    return run


def _wait_while(run: Run, state: str) -> None:
    for _ in range(1200):
        if not Run.objects.filter(pk=run.pk, state=state).exists():
            return
        time.sleep(0.05)
    raise TimeoutError(f"The run is still {state}.")


def _row(name: str, traffic: Traffic, status: int, target: float = 0) -> Iterator[str]:
    count, errors = len(traffic.answers), sum(answer.status != status for answer in traffic.answers)
    rate = (count - errors) / traffic.seconds
    print_row(name, count, rate, traffic.percentile(50), traffic.percentile(99), errors)
    if errors or rate < 0.98 * target:
        yield f"{name}: {rate:.0f} a second, {errors} errors"
