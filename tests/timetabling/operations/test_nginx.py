"""The nginx configuration of docs/deployment.md, in front of a real `serve`."""

import re
import secrets
import shutil
from contextlib import contextmanager

import pytest
import requests
from playwright.sync_api import expect

from tests.support.commands import ROOT
from tests.support.deployment import Process, spare_port
from tests.support.serving import eventually, serving
from tests.support.smtp import make_certificate

pytestmark = pytest.mark.services


@contextmanager
def documented_nginx(folder, changes):
    if not (program := shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")):
        pytest.skip("nginx is not installed")
    servers = re.search(r"```nginx\n(.*?)```", (ROOT / "docs" / "deployment.md").read_text("utf-8"), re.S)[1]
    assert re.findall(r"server_name (\S+);", servers) == ["timetables.example.edu"] * 2
    for documented, ours in changes.items():
        assert documented in servers
        servers = servers.replace(documented, str(ours))
    paths = "".join(f"{kind}_temp_path .;" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    (folder / "nginx.conf").write_text(
        "daemon off; master_process off; pid nginx.pid; error_log stderr; events {}"
        f"http {{ access_log access.log; {paths} {servers} }}"
    )
    nginx = Process([program, "-p", folder, "-c", "nginx.conf"], folder)
    try:
        eventually(lambda: (folder / "nginx.pid").exists() or nginx.popen.poll() is not None)
        assert nginx.popen.poll() is None, nginx.output
        yield nginx
    finally:
        nginx.kill()


def test_the_documented_proxy(tmp_path, chromium):
    plain, secure, certificate = (
        f"127.0.0.1:{spare_port()}",
        f"127.0.0.1:{spare_port()}",
        make_certificate(tmp_path),
    )
    site, visitor = f"https://{secure}", requests.Session()
    visitor.verify, visitor.trust_env = str(certificate), False
    production = {"TIMETABLING_URL": site, "TIMETABLING_SECRET_KEY": secrets.token_hex(32)}
    with serving(tmp_path / "data", **production) as server:
        changes = {
            "listen 80": f"listen {plain}",
            "listen 443": f"listen {secure}",
            "https://timetables.example.edu": site,
            "http://127.0.0.1:8000": server.url,
            "/etc/ssl/timetables.pem": certificate,
            "/etc/ssl/timetables.key": certificate,
        }
        with (
            documented_nginx(tmp_path, changes) as nginx,
            chromium.new_context(ignore_https_errors=True) as context,
        ):
            page = context.new_page()
            page.goto(f"http://{plain}/")
            page.get_by_label("Username").fill("admin")
            page.get_by_label("Password").fill(server.passwords["admin"])
            page.get_by_role("button", name="Sign in").click()
            expect(page.get_by_role("link", name="Set up step by step")).to_be_visible()
            assert page.url == f"{site}/"

            # As a calendar program opens a webcal: link.
            feed = visitor.get(f"http://{plain}/private/s3cret/week.ics?a=1")
            assert (feed.url, feed.status_code) == (f"{site}/private/s3cret/week.ics?a=1", 404)
            assert (
                visitor.put(f"{site}/api/v1/terms/1/courses/1/offering", b" " * 9_000_000).status_code == 401
            )

            server.process.kill()
            server.process.wait()
            for path in ("/private/s3cret/week/", "/accounts/reset/1/s3cret/", "/health/"):
                assert visitor.get(site + path).status_code == 502
            eventually(lambda: "/health/" in (tmp_path / "access.log").read_text())
            assert "s3cret" not in nginx.output + (tmp_path / "access.log").read_text() + server.output
