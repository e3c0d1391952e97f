"""Stopping the real web server while it is answering."""

import signal
import socket
import sys
from contextlib import closing
from http.client import HTTPConnection

import pytest
import yaml

from tests.support.commands import ROOT, command_environment
from tests.support.deployment import Process, spare_port
from tests.support.serving import eventually
from timetabling.operations.child_processes import STOP_TIMEOUT_SECONDS as WORKER_STOP_SECONDS
from timetabling.operations.web_server import STOP_TIMEOUT_SECONDS

pytestmark = pytest.mark.services

SIZE = 8_000_000  # more than the socket's buffers hold
SERVER = f"""
import socket, sys, threading, time
from timetabling.operations.web_server import WebServer

def application(environ, start_response):
    print("answering", flush=True)
    time.sleep(float(environ["PATH_INFO"][1:]))
    start_response("200 OK", [])
    return [b"x" * {SIZE}]

server = WebServer(application, socket.create_server(("127.0.0.1", int(sys.argv[1]))))
print("listening", flush=True)
server.run(threading.Event())
"""


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture
def stop_during(tmp_path):
    """Start a request that takes so many seconds, and ask the server to stop."""
    port = spare_port()
    server = Process(
        [sys.executable, "-c", SERVER, str(port)], tmp_path, cwd=ROOT, env=command_environment(tmp_path)
    )

    def stop_during(seconds):
        server.wait_for("listening")
        connection.request("GET", f"/{seconds}")
        server.wait_for("answering")
        server.send(signal.SIGTERM)
        eventually(lambda: not is_listening(port), seconds=4)
        return server, connection

    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        yield stop_during
    server.kill()


def test_a_slow_request_is_answered_whole(stop_during):
    server, connection = stop_during(5.5)  # waitress by itself waits for 5
    assert len(connection.getresponse().read()) == SIZE
    assert server.popen.wait(10) == 0


def test_a_second_signal_stops_at_once(stop_during):
    server, _ = stop_during(600)
    server.send(signal.SIGINT)
    assert server.popen.wait(10) == 0
    assert "cut off by the stop: 1" in server.output


def test_compose_waits_for_the_requests_and_the_worker():
    web = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]["web"]
    assert int(web["stop_grace_period"].removesuffix("s")) > STOP_TIMEOUT_SECONDS + WORKER_STOP_SECONDS
