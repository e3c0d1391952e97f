"""Requests at a steady rate to a real `serve` on loopback."""

import math
import os
import random
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from django.db import connection
from django.urls import reverse

from scheduler.catalog.models import Term
from scheduler.models import ProfessorLink

CLIENTS = 16
START_SECONDS = 5  # for the server's child processes
GRACE = 20  # seconds after which a server that has fallen behind is given up on

Request = tuple[str, dict[str, str]]  # a path and its headers


class Answer(NamedTuple):
    status: int  # 0 if there was none
    etag: str
    seconds: float  # from when it was due, so that time spent behind other requests counts


class Traffic(NamedTuple):
    answers: list[Answer]
    seconds: float

    def percentile(self, number: int) -> float:
        seconds = [answer.seconds for answer in self.answers]
        return 1000 * statistics.quantiles(seconds, n=100, method="inclusive")[number - 1]


@contextmanager
def serving(processes: int) -> Iterator[int]:
    """Serve the open database, and give the port."""
    database = urlsplit(os.environ["DATABASE_URL"])
    url = f"{database.scheme}://{database.netloc}/{connection.settings_dict['NAME']}?{database.query}"
    command = [sys.executable, str(Path(__file__).parents[2] / "manage.py"), "serve", "--port", "0"]
    command += ["--processes", str(processes)]
    with subprocess.Popen(command, env=os.environ | {"DATABASE_URL": url}, stdout=subprocess.PIPE) as server:
        try:
            assert server.stdout
            port = next(int(found[1]) for line in server.stdout if (found := re.search(rb":(\d+)/", line)))
            time.sleep(START_SECONDS)
            yield port
        finally:
            server.terminate()
            server.communicate()


def public_requests(term: Term, count: int) -> list[Request]:
    """Drawn evenly from the page of every course, and the page and feed of every class and professor."""
    classes = list(term.classes.filter(disciplines__isnull=False).distinct().values_list("course", "pk"))
    tokens = list(ProfessorLink.objects.values_list("token", flat=True))
    paths = [reverse("sharing:index")]
    paths += [reverse("sharing:course", args=[term.pk, course]) for course in dict(classes)]
    paths += [
        reverse(f"sharing:{n}", args=[term.pk, *keys]) for keys in classes for n in ("class", "class_feed")
    ]
    paths += [reverse(f"sharing:{n}", args=[key]) for key in tokens for n in ("professor", "professor_feed")]
    return [(path, {}) for path in random.Random(1).choices(paths, k=count)]


def send(port: int, requests: Sequence[Request], rate: float) -> Traffic:
    """At an infinite rate, each client sends its next request as soon as it has an answer."""
    answers = [Answer(0, "", GRACE)] * len(requests)
    waiting = iter(range(len(requests)))
    start = time.perf_counter()

    def client(_: int) -> None:
        with closing(HTTPConnection("127.0.0.1", port, timeout=GRACE)) as link:
            for number in waiting:
                due = start + number / rate if rate < math.inf else time.perf_counter()
                path, headers = requests[number]
                if time.perf_counter() > due + GRACE:
                    return
                time.sleep(max(0, due - time.perf_counter()))
                try:
                    link.request("GET", path, headers=headers)
                    response = link.getresponse()
                    response.read()
                except (OSError, HTTPException):
                    link.close()
                    continue
                answers[number] = Answer(
                    response.status, response.getheader("ETag", ""), time.perf_counter() - due
                )

    with ThreadPoolExecutor(CLIENTS) as pool:
        list(pool.map(client, range(CLIENTS)))
    return Traffic(answers, time.perf_counter() - start)
