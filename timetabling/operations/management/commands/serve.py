import errno
import signal
import socket
from argparse import ArgumentParser
from contextlib import suppress
from threading import Event, Thread
from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.db import connection

from timetabling.operations.child_processes import keep_web_server, keep_worker
from timetabling.operations.first_start import keep_until_used, set_up
from timetabling.operations.management.base import BadInput, DatabaseCommand
from timetabling.operations.web_server import WebServer, load_application

MOST_PROCESSES = 8  # each holds up to 8 of PostgreSQL's 100 connections


class Command(DatabaseCommand):
    help = "Serve the application, with a worker unless a broker is set. The first start creates an admin."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--demo", action="store_true", help="load an example into a new install")
        parser.add_argument("--port", type=int, default=8000, help="8000 by default; 0 for any free one")
        parser.add_argument(
            "--host", default="127.0.0.1", help="the address to listen on; loopback by default"
        )
        parser.add_argument(
            "--processes",
            type=int,
            choices=range(1, MOST_PROCESSES + 1),
            default=1,
            metavar="N",
            help="how many processes serve pages; 1 by default, and at most one for each core is useful",
        )

    def handle(self, *args: Any, demo: bool, host: str, port: int, processes: int, **options: Any) -> None:
        # The port comes first: passwords are shown only once, so nothing may fail after they are generated.
        with _listen(host, port) as listener, suppress(KeyboardInterrupt):
            server = WebServer(load_application(), listener)
            for number in (signal.SIGINT, signal.SIGTERM):
                signal.signal(number, signal.default_int_handler)
            passwords = set_up(demo, invented_course=True)
            if settings.SITE_URL:
                passwords = keep_until_used(passwords, settings.DATA_DIR / "first-passwords.json")
            self._print_welcome(_address(listener), passwords)
            connection.close()
            _run(server, listener, processes)
        self.stdout.write("Stopped.")

    def _print_welcome(self, address: str, passwords: dict[str, str]) -> None:
        lines = ["", f"Timetabling is at {address}", ""]
        if passwords:
            lines += [f"  user: {name:<12} password: {password}" for name, password in passwords.items()]
            until = " once they have been used" if settings.SITE_URL else ""
            lines += ["", f"Note the passwords now: they are not shown again{until}."]
        lines += [
            "To replace a lost password: `timetabling changepassword USER` (in a checkout, `manage.py`)."
            if settings.PASSWORDS_ARE_ON
            else "Passwords are off. `timetabling admin_link` prints a link that signs an admin in.",
            f"The data folder is {settings.DATA_DIR}. Stop with Ctrl-C.",
        ]
        self.stdout.write("\n".join(lines))
        self.stdout.flush()


def _run(server: WebServer, listener: socket.socket, processes: int) -> None:
    stopping = Event()
    supervisors = [Thread(target=keep_web_server, args=[stopping, listener]) for _ in range(processes - 1)]
    if not settings.CELERY_BROKER_URL:
        supervisors.append(Thread(target=keep_worker, args=[stopping]))
    try:
        for supervisor in supervisors:
            supervisor.start()
        server.run(stopping)
    finally:
        stopping.set()
    for supervisor in supervisors:
        supervisor.join()


def _listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise BadInput(f"--port must be from 0 to 65535, not {port}.")
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise CommandError(
                f"Port {port} is already in use. Stop what uses it, or choose another with "
                f"`serve --port {port + 1}` or `make run PORT={port + 1}`."
            ) from error
        raise CommandError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from error


def _address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    if settings.SITE_URL:
        return f"{settings.SITE_URL}/ and listens on port {port}."
    return f"http://{host if host == '127.0.0.1' else 'localhost'}:{port}/"
