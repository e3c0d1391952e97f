import os
import re
import secrets
import shutil
import signal
import socket
import sqlite3
import subprocess
from contextlib import closing, contextmanager
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.support.commands import run_command
from tests.support.serving import eventually, serving

pytestmark = pytest.mark.services


def processes_of(server):
    """The command line of each living process in the server's group, by its id."""
    if not shutil.which("ps"):
        pytest.skip("ps is not installed")
    listing = subprocess.check_output(["ps", "-ww", "-A", "-o", "pgid=,pid=,stat=,command="], text=True)
    rows = (line.split(maxsplit=3) for line in listing.splitlines())
    return {int(row[1]): row[3] for row in rows if int(row[0]) == server.process.pid and row[2][0] != "Z"}


def worker_of(server):
    return next((pid for pid, command in processes_of(server).items() if "spawn_main" in command), None)


@contextmanager
def paused(process):
    process.send_signal(signal.SIGSTOP)
    try:
        yield
    finally:
        process.send_signal(signal.SIGCONT)


def test_from_a_first_start_to_four_valid_tables_and_a_clean_stop(tmp_path, chromium):
    with serving(tmp_path, "--demo") as server, chromium.new_context(base_url=server.url) as context:
        assert list(server.passwords) == ["admin", "coordinator"]
        page = context.new_page()
        page.goto("/")
        page.get_by_label("Username").fill("coordinator")
        page.get_by_label("Password").fill(server.passwords["coordinator"])
        page.get_by_role("button", name="Sign in").click()
        page.get_by_role("link", name="Ciência da Computação").first.click()
        page.get_by_role("button", name="Generate even semesters").click()

        expect(page.locator(".week-table")).to_have_count(4, timeout=150_000)
        spans = page.locator(".meeting").evaluate_all("all => all.map(one => one.closest('td').rowSpan)")
        assert sum(spans) == 88
        expect(
            page.get_by_role("heading", name=re.compile("(Valid|Best possible) timetable"))
        ).to_be_visible()

        os.killpg(server.process.pid, signal.SIGINT)  # as Ctrl-C does
        assert server.process.wait(30) == 0
        eventually(lambda: not processes_of(server))
        assert "Run 1 finished" in server.output
        assert "Traceback" not in server.output


def test_a_dead_worker_is_replaced_and_none_outlives_its_server(tmp_path):
    with serving(tmp_path) as server:
        first = eventually(lambda: worker_of(server))
        os.kill(first, signal.SIGKILL)
        eventually(lambda: worker_of(server) not in (first, None))
        server.process.kill()
        eventually(lambda: not processes_of(server))

    with serving(tmp_path, "--processes", "2") as server:
        assert server.passwords == {}
        assert server.request("/health/").status == 200
        eventually(lambda: sum("spawn_main" in command for command in processes_of(server).values()) == 2)
        with paused(server.process):
            assert server.request("/health/").status == 200
        server.process.terminate()
        assert server.process.wait(30) == 0
        eventually(lambda: not processes_of(server))
        assert server.output.endswith("Stopped.\n")


def test_a_busy_port_is_named_and_uses_up_no_password(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = run_command(tmp_path, "serve", "--port", port)
    assert result.returncode == 1
    assert result.stderr.startswith(f"CommandError: Port {port} is already in use.")
    with closing(sqlite3.connect(tmp_path / "timetabling.sqlite3")) as database:
        assert database.execute("SELECT * FROM accounts_user").fetchall() == []


def test_behind_a_tls_proxy(tmp_path):
    production = {"TIMETABLING_URL": "https://example.edu", "TIMETABLING_SECRET_KEY": secrets.token_hex(32)}
    token = "a" * 32
    proxied = {"Host": "example.edu", "X-Forwarded-Proto": "https"}

    def sign_in(password, client):
        form = urlencode({"username": "admin", "password": password, "csrfmiddlewaretoken": token})
        headers = {
            "Content-Type": "application/x-www-form-urlencoded",
            "Cookie": f"csrftoken={token}",
            "Origin": "https://example.edu",
            "X-Forwarded-For": client,
        }
        return server.request("/accounts/sign-in/", form, proxied | headers)

    with serving(tmp_path, **production) as replaced:  # as a container is, with its log, when .env changes
        first_passwords = replaced.passwords
    with serving(tmp_path, **production) as server:
        assert server.passwords == first_passwords
        assert server.request("/health/").status == 200
        assert (
            server.request("/", headers={"Host": "example.edu"}).headers["Location"] == "https://example.edu/"
        )
        assert server.request("/", headers=proxied | {"Host": "other.example"}).status == 400

        # Each client, as the proxy names it, has its own count of failures.
        assert [sign_in("wrong", "127.0.0.2").status for _ in range(5)] == [200, 200, 200, 200, 429]
        assert sign_in(server.passwords["admin"], "127.0.0.2").status == 429
        welcome = sign_in(server.passwords["admin"], "127.0.0.3")
        assert welcome.status == 302
        assert all("Secure" in cookie for cookie in welcome.headers.get_all("Set-Cookie"))
        assert "max-age=31536000" in welcome.headers["Strict-Transport-Security"]

        assert server.request("/private/s3cret/nowhere/", headers=proxied).status == 404
        assert "Not Found: /private/[hidden]" in server.output
        assert "s3cret" not in server.output
