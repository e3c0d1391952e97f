"""Fixtures and options for the whole suite."""

import gc
import os
import shutil
from pathlib import Path

import pytest
from django.db import connections
from django.utils import translation

PASSWORD = "correct horse battery"
# Playwright clicks sooner than a person can, and so may press a button before its script has arrived.
NO_CLICKS_WHILE_LOADING = """{
  const sheet = new CSSStyleSheet();
  sheet.replaceSync("* { pointer-events: none !important }");
  document.adoptedStyleSheets = [sheet];
  addEventListener("DOMContentLoaded", () => (document.adoptedStyleSheets = []));
}"""
# The headless shell is Chromium without its windows, and opens a page in a fraction of the time.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser")
pytest_plugins = ["tests.support.services"]


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail what would be skipped, as CI does")


def pytest_configure(config):
    config.addinivalue_line("markers", "browser: uses Chromium; set by itself")


@pytest.hookimpl(wrapper=True)
def pytest_xdist_auto_num_workers():
    """One process more than there are cores, because tests of servers and browsers mostly wait."""
    return (yield) + 1


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if {"db", "transactional_db"} & set(item.fixturenames) or item.get_closest_marker("django_db"):
            item.add_marker("database")
        if "chromium" in item.fixturenames:
            item.add_marker("browser")


def pytest_collection_finish():
    """Spare the garbage collector from walking every imported module again and again."""
    gc.freeze()
    gc.set_threshold(50_000)


def _fail_if_skipped(report, config):
    if report.skipped and config.getoption("--no-skips"):
        report.outcome = "failed"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport(item):
    return _fail_if_skipped((yield), item.config)


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report(collector):
    return _fail_if_skipped((yield), collector.config)


@pytest.fixture(scope="session", autouse=True)
def _real_settings_for_subprocesses():
    os.environ["DJANGO_SETTINGS_MODULE"] = "timetabling.settings"


@pytest.fixture(autouse=True)
def _nothing_loaded_beforehand():
    """What an earlier test left in memory would alter counts of queries, and hide patched limits."""
    from scheduler.loading import cache

    cache.clear()


@pytest.fixture(autouse=True)
def _english_afterwards():
    """A request leaves its language active."""
    yield
    translation.deactivate()


@pytest.fixture(autouse=True)
def _no_idle_solver(request, monkeypatch):
    """A refused move starts the editor's solver, which only the tests that use it should pay for."""
    if "editor_solver" not in request.fixturenames:
        monkeypatch.setattr("scheduler.editing.solver_process.SolverProcess.prepare", lambda self: False)


@pytest.fixture(scope="session")
def shared():
    """The folder of reference cases that lies beside the project."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "judge.py").exists():
        pytest.skip("../shared is absent")
    return folder


@pytest.fixture(scope="session")
def chromium():
    from playwright.sync_api import sync_playwright

    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if not path:
        pytest.skip("Chromium is not installed")
    # Django keeps other connections while Playwright's event loop runs, and any that were left open
    # would keep PostgreSQL from dropping the test database.
    connections.close_all()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        yield browser
        browser.close()
        connections.close_all()


@pytest.fixture
def open_page(chromium, live_server, transactional_db):
    """Open a tab on the live server, signed in as `user` if one is given. A script error fails the test."""
    contexts, errors = [], []

    def open_page(user=None, phone=False, locale="en-US"):
        size = {"width": 390, "height": 800} if phone else {"width": 1280, "height": 900}
        context = chromium.new_context(
            base_url=live_server.url, viewport=size, has_touch=phone, locale=locale
        )
        contexts.append(context)
        context.add_init_script(NO_CLICKS_WHILE_LOADING)
        if user:
            from django.test import Client

            client = Client()
            client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
            context.add_cookies(
                [{"name": "sessionid", "value": client.cookies["sessionid"].value, "url": live_server.url}]
            )
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(f"{page.url}: {error}"))
        page.on("console", lambda line: "Content Security Policy" in line.text and errors.append(line.text))
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not errors, "\n".join(errors)


@pytest.fixture
def make_user(django_user_model):
    def make_user(name, *courses, admin=False):
        user = django_user_model.objects.create_user(
            name, password=PASSWORD, is_staff=admin, is_superuser=admin
        )
        user.courses.set(courses)
        return user

    return make_user


@pytest.fixture
def client_of():
    from django.test import Client

    def client_of(user):
        client = Client()
        client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        return client

    return client_of


@pytest.fixture
def paper(db, make_user):
    """The paper's case as a term, with its one course and that course's coordinator."""
    from scheduler.catalog.access import Workspace
    from tests.support.problems import paper_problem
    from timetabling.intake.problem_files import import_problem

    term = import_problem(paper_problem(), "2026/2")
    course = term.classes.first().course
    return Workspace(make_user("coordinator", course), term, course)


@pytest.fixture(scope="session")
def editor_solver():
    """The editor's solving process, with the search compiled so that it does not wait for that."""
    from scheduler.editing import solver_process
    from scheduler.runs.execute import warm_engine

    warm_engine()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(solver_process, "WAIT_SECONDS", 120)  # a busy machine takes long to start it
        yield solver_process.solver
    solver_process.solver.stop()
