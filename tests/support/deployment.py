"""What docker-compose.yml runs, as processes of the test's own on spare loopback ports."""

import os
import re
import shlex
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import psycopg2
import pytest
import redis
import yaml

from tests.support.commands import MANAGE, ROOT
from tests.support.serving import eventually

PROGRAMS = {"timetabling": MANAGE, "celery": [sys.executable, "-m", "celery"]}


def compose_command(service):
    """A service's command, with its program taken from this checkout."""
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    program, *arguments = shlex.split(services[service]["command"])
    return PROGRAMS[program], arguments


def spare_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Process:
    """A program in a process group of its own, with its output in a file."""

    def __init__(self, command, folder, **options):
        with tempfile.NamedTemporaryFile(dir=folder, suffix=".log", delete=False) as log:
            self.log = Path(log.name)
            self.popen = subprocess.Popen(command, stdout=log, stderr=log, start_new_session=True, **options)

    @property
    def output(self):
        return self.log.read_text()

    def wait_for(self, pattern):
        eventually(lambda: re.search(pattern, self.output) or self.popen.poll() is not None, seconds=240)
        assert self.popen.poll() is None, self.output

    def send(self, number):
        with suppress(ProcessLookupError):
            os.killpg(self.popen.pid, number)

    def kill(self):
        if self.popen.returncode is None:
            self.send(signal.SIGKILL)
            self.popen.wait()

    def kill_children(self):
        listed = subprocess.run(["pgrep", "-P", str(self.popen.pid)], capture_output=True, check=True)
        for child in listed.stdout.split():
            os.kill(int(child), signal.SIGKILL)

    @contextmanager
    def frozen(self):
        self.send(signal.SIGSTOP)
        try:
            yield
        finally:
            self.send(signal.SIGCONT)


class Redis:
    def __init__(self, folder):
        if not shutil.which("redis-server"):
            pytest.skip("Redis is not installed")
        self.folder, self.port = folder, spare_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.client = redis.Redis.from_url(self.url)
        self.start()

    def start(self):
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = Process(command, self.folder, cwd=self.folder)
        self.process.wait_for("Ready to accept")

    def close(self):
        self.process.kill()


class PostgreSQL:
    def __init__(self):
        initdb = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
        if not initdb:
            pytest.skip("PostgreSQL's server is not installed")
        self.folder, port = Path(tempfile.mkdtemp(prefix="timetabling-postgres-")), spare_port()
        self.url = f"postgres://timetabling@127.0.0.1:{port}/postgres"
        options = {"cwd": self.folder}
        if os.geteuid() == 0:  # it refuses to run as root
            shutil.chown(self.folder, "nobody")
            options["user"] = "nobody"
        setup = ["-D", "data", "-U", "timetabling", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"]
        subprocess.run([initdb, *setup], check=True, capture_output=True, **options)
        server = [Path(initdb).resolve().with_name("postgres"), "-D", "data", "-F", "-k", ""]
        self.process = Process([*server, "-h", "127.0.0.1", "-p", str(port)], self.folder, **options)
        self.process.wait_for("ready to accept connections")

    def query(self, sql, *parameters):
        with self.transaction() as cursor:
            cursor.execute(sql, parameters)
            return cursor.fetchall()

    @contextmanager
    def transaction(self):
        with closing(psycopg2.connect(self.url)) as connection, connection, connection.cursor() as cursor:
            yield cursor

    def close(self):
        self.process.send(signal.SIGQUIT)  # unlike SIGKILL, it ends every backend and frees shared memory
        self.process.popen.wait()
        shutil.rmtree(self.folder, ignore_errors=True)
