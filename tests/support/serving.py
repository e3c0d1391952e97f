"""A real `serve`, in a process of its own on a free port."""

import os
import re
import signal
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path

from tests.support.commands import MANAGE, command_environment


def eventually(condition, seconds=90):
    """The condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value


@dataclass
class Server:
    process: subprocess.Popen
    log: Path

    @property
    def output(self):
        return self.log.read_text()

    @property
    def port(self):
        found = re.search(r"on port (\d+)", self.output) or re.search(r"127\.0\.0\.1:(\d+)", self.output)
        return int(found[1])

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    @property
    def passwords(self):
        return dict(re.findall(r"user: (\S+) +password: (\S+)", self.output))

    def request(self, path, body=None, headers=None):
        """The response, with its body as `text`. Redirects are not followed."""
        connection = HTTPConnection("127.0.0.1", self.port, timeout=60)
        connection.request("GET" if body is None else "POST", path, body, headers or {})
        response = connection.getresponse()
        response.text = response.read().decode(errors="replace")
        connection.close()
        return response


@contextmanager
def serving(data_dir, *arguments, program=MANAGE, **variables):
    with tempfile.TemporaryDirectory() as elsewhere, (log := Path(elsewhere) / "log").open("w") as output:
        process = subprocess.Popen(
            [*program, "serve", "--port", "0", *arguments],
            env=command_environment(data_dir, **variables),
            cwd=elsewhere,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
        try:
            server = Server(process, log)
            eventually(lambda: "Ctrl-C" in server.output or process.poll() is not None)
            assert process.poll() is None, server.output
            yield server
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
