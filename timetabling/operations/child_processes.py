"""The processes that `serve` runs beside itself: the background worker, and further web servers.

As a thread of the web server the worker would compete with requests for the GIL, and a run that exhausted
the memory would crash the server too.
"""

import logging
import multiprocessing
import os
import signal
import socket
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection, wait
from typing import Any

import django

from timetabling.operations import web_server

logger = logging.getLogger(__name__)

NICENESS = 10  # of the worker, so that requests get priority when every core is busy
STOP_TIMEOUT_SECONDS = 5  # for a run in progress to go back to the queue
RESTART_DELAY_SECONDS = 1


def keep_worker(stopping: threading.Event) -> None:
    _keep_alive("worker", stopping, STOP_TIMEOUT_SECONDS, _work)


def keep_web_server(stopping: threading.Event, listener: socket.socket) -> None:
    _keep_alive("web server", stopping, web_server.STOP_TIMEOUT_SECONDS, _serve, listener)


def _keep_alive(name: str, stopping: threading.Event, seconds_to_stop: int, *call: Any) -> None:
    """Call a function in a child process, which is started again whenever it dies, until `stopping`."""
    context = multiprocessing.get_context("spawn")  # a fork would copy the server's threads and sockets
    while not stopping.is_set():
        child_end, parent_end = context.Pipe(duplex=False)
        process = context.Process(target=_run, args=[child_end, *call], name=name)
        with child_end, parent_end:
            process.start()
            while process.is_alive() and not stopping.wait(0.2):
                pass
        process.join(seconds_to_stop)
        process.kill()
        process.join()
        if not stopping.wait(RESTART_DELAY_SECONDS):
            logger.error("The %s ended with code %s, and is started again", name, process.exitcode)


def _run(child_end: Connection, function: Callable[..., None], *args: Any) -> None:
    """The function is told to stop when the pipe closes, which also happens if the parent is killed."""
    for number in (signal.SIGINT, signal.SIGTERM):  # a terminal or service manager signals the whole group
        signal.signal(number, signal.SIG_IGN)
    stopping = threading.Event()

    def watch() -> None:
        wait([child_end])
        stopping.set()

    threading.Thread(target=watch, daemon=True).start()
    django.setup()
    function(stopping, *args)


def _work(stopping: threading.Event) -> None:
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    from timetabling.operations.background_worker import start_background_worker

    worker = start_background_worker()
    stopping.wait()
    worker.stop()
    os._exit(0)  # a normal exit would wait for numba, which may still be compiling


def _serve(stopping: threading.Event, listener: socket.socket) -> None:
    web_server.WebServer(web_server.load_application(), listener).run(stopping)
