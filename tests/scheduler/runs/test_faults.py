"""Runs on a real web server, PostgreSQL, Redis and Celery workers, while each of them is made to fail."""

import json
import re
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from http.cookies import SimpleCookie
from itertools import repeat
from urllib.parse import urlencode

import pytest
from celery import Celery

from scheduler.formats.problem_json import problem_to_json
from tests.support.commands import ROOT, command_environment, run_command
from tests.support.deployment import PostgreSQL, Process, Redis, compose_command
from tests.support.problems import PAPER, discipline, small_problem
from tests.support.serving import eventually, serving

pytestmark = pytest.mark.services

TWO_COURSES = [discipline("Logic", "CC-1", "Ipê"), discipline("Spare", "CC-1"), discipline("Data", "SI-1")]


class Visitor:
    """The admin's browser."""

    def __init__(self, server, password):
        self.server, self.cookies = server, SimpleCookie()
        sign_in = self.open("/").headers["Location"]
        self.open(sign_in)
        self.open(sign_in, username="admin", password=password)

    def open(self, path, **form):
        headers = {"Cookie": "; ".join(f"{name}={one.value}" for name, one in self.cookies.items())}
        if form:
            headers["X-CSRFToken"] = self.cookies["csrftoken"].value
            headers["Content-Type"] = "application/x-www-form-urlencoded"
        response = self.server.request(path, urlencode(form) or None, headers)
        for cookie in response.headers.get_all("Set-Cookie", []):
            self.cookies.load(cookie)
        return response


class Site:
    def __init__(self, folder, stack):
        self.folder, self.running = folder, []
        self.redis = stack.enter_context(closing(Redis(folder)))
        self.database = stack.enter_context(closing(PostgreSQL()))
        stack.callback(self.workers, 0)
        self.variables = {
            "DATABASE_URL": self.database.url,
            "CELERY_BROKER_URL": self.redis.url,
            "TIMETABLING_URL": "http://localhost:8000",
            "TIMETABLING_SECRET_KEY": "0123456789abcdef" * 4,
            "TIMETABLING_RUN_HEARTBEAT_SECONDS": "0.2",
            "TIMETABLING_RUN_SILENCE_SECONDS": "1.5",
        }
        self.command(*compose_command("migrate")[1])
        (folder / "two.json").write_text(json.dumps(problem_to_json(small_problem(TWO_COURSES))))
        serve, *arguments = compose_command("web")[1]
        assert serve == "serve"
        arguments[arguments.index("--host") + 1] = "127.0.0.1"
        arguments[arguments.index("--port") + 1] = "0"
        server = stack.enter_context(serving(folder, *arguments, **self.variables))
        self.password = server.passwords["admin"]
        self.admin = Visitor(server, self.password)
        self.command("import_problem", folder / "two.json", "--term", "two")

    def command(self, *arguments):
        finished = run_command(self.folder, *arguments, **self.variables)
        assert finished.returncode == 0, finished.stderr
        return finished

    def workers(self, count, *extra):
        """Have exactly this many, of docker-compose.yml's command and `extra`, keeping any that are so."""
        program, arguments = compose_command("worker")
        command = [*program, *arguments, *extra]
        kept = [one for one in self.running if one.popen.args == command and one.popen.poll() is None][:count]
        for worker in set(self.running) - set(kept):
            worker.kill()
        environment = command_environment(self.folder, **self.variables)
        del environment["DJANGO_SETTINGS_MODULE"]
        new = [Process(command, self.folder, cwd=ROOT, env=environment) for _ in range(count - len(kept))]
        self.running = kept + new
        for worker in new:
            worker.wait_for(r"celery@.* ready")
        return self.running

    def click(self, course="CC", term="two", semesters="all", visitor=None):
        """Press Generate. Returns the run's id and the address of its page."""
        sql = "SELECT t.id, c.id FROM catalog_term t, catalog_course c WHERE t.name = %s AND c.name = %s"
        page = "/terms/{}/courses/{}/".format(*self.database.query(sql, term, course)[0])
        address = (visitor or self.admin).open(page, semesters=semesters).headers["Location"]
        return int(re.search(r"runs/(\d+)", address)[1]), address

    def read(self, run, column):
        return self.database.query(f"SELECT {column} FROM scheduler_run WHERE id = %s", run)[0][0]

    def wait(self, run, **wanted):
        eventually(lambda: all(self.read(run, column) == value for column, value in wanted.items()))

    def drafts(self):
        return self.database.query("SELECT count(*) FROM scheduler_draft")[0][0]

    @contextmanager
    def runs_held(self):
        """Keep runs in mid-course, however fast the engine is, by locking the last table that they load."""
        with self.database.transaction() as cursor:
            cursor.execute("LOCK TABLE catalog_previouslesson")
            yield cursor


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with ExitStack() as stack:
        yield Site(tmp_path_factory.mktemp("site"), stack)


def test_the_commands_of_docker_compose_generate_the_papers_timetable(site):
    site.command("import_problem", PAPER, "--term", "paper")
    (worker,) = site.workers(1)
    run, page = site.click("Ciência da Computação", "paper", "even")
    site.wait(run, state="done")

    assert site.read(run, "outcome") in ("optimal", "valid")
    assert site.admin.open(page).text.count('class="week-table"') == 4
    sql = "SELECT count(*) FROM scheduler_draftlesson WHERE draft_id = %s"
    assert site.database.query(sql, site.read(run, "draft_id")) == [(88,)]
    worker.wait_for(f"Run {run} finished")
    assert f"Run {run} queued by admin" in site.admin.server.output


def test_the_generate_command_goes_through_the_broker(site):
    (worker,) = site.workers(1)
    run = re.search(r"Run (\d+) made", site.command("generate", "--term", "two").stdout)[1]
    assert f"Run {run} started" in worker.output


def test_a_task_delivered_twice_makes_one_draft(site):
    (worker,), before = site.workers(1), site.drafts()
    with Celery(broker=site.redis.url, set_as_current=False) as sender:
        with site.runs_held():
            run, _ = site.click()
            site.wait(run, state="running")
            sender.send_task("generate", [run])
            worker.wait_for(f"Run {run} is not waiting")
        site.wait(run, state="done")
        sender.send_task("generate", [run])
    eventually(lambda: worker.output.count(f"Run {run} is not waiting") >= 2)
    assert site.drafts() == before + 1


def test_data_changed_during_a_run_gives_a_draft_marked_out_of_date(site):
    site.workers(1)
    with site.runs_held() as cursor:
        run, page = site.click()
        eventually(lambda: site.database.query("SELECT 1 FROM pg_locks WHERE NOT granted"))
        cursor.execute("UPDATE catalog_discipline SET periods = 3 WHERE code = 'Logic'")
        cursor.execute("DELETE FROM catalog_discipline WHERE code = 'Spare' RETURNING id")
        spare = cursor.fetchone()
        cursor.execute("DELETE FROM catalog_discipline_classes WHERE discipline_id = %s", spare)
        cursor.execute("DELETE FROM scheduler_draftlesson WHERE discipline_id = %s", spare)
    site.wait(run, state="done")

    draft = site.admin.open(page.replace(f"runs/{run}", f"drafts/{site.read(run, 'draft_id')}")).text
    assert "Out of date" in draft
    assert "Logic lacks 1 period" in draft
    assert "Spare" not in draft


def test_a_draft_is_edited_by_several_people_while_a_run_is_in_progress(site):
    site.workers(1)
    first, page = site.click()
    site.wait(first, state="done")
    draft = site.read(first, "draft_id")
    editor = page.replace(f"runs/{first}", f"drafts/{draft}") + "edit/"
    visitors = [Visitor(site.admin.server, site.password) for _ in range(3)]
    together = threading.Barrier(len(visitors))

    def rows(of=draft):
        sql = "SELECT discipline_id, day, period FROM scheduler_draftlesson WHERE draft_id = %s"
        return set(site.database.query(sql, of))

    def edit(visitor, action, revision):
        together.wait(60)
        return visitor.open(f"{editor}{action}/", revision=revision).status

    before = rows()
    # The run can load and solve, but must wait to store its draft.
    with site.database.transaction() as cursor, ThreadPoolExecutor(len(visitors)) as pool:
        cursor.execute("LOCK TABLE scheduler_draft_courses IN SHARE MODE")
        run, _ = site.click()
        eventually(lambda: site.database.query("SELECT 1 FROM pg_locks WHERE NOT granted"))
        for revision, action in enumerate(["pin-week", "undo", "redo", "unpin-week"]):
            statuses = pool.map(edit, visitors, repeat(action), repeat(revision))
            assert sorted(statuses) == [200, 409, 409]
        assert site.read(run, "state") == "running"
    site.wait(run, state="done", attempt=1)

    assert rows() == before
    assert len(rows(site.read(run, "draft_id"))) == len(before)
    assert site.database.query("SELECT revision FROM scheduler_draft WHERE id = %s", draft) == [(4,)]
    edits = site.database.query("SELECT action FROM scheduler_edit WHERE draft_id = %s ORDER BY id", draft)
    assert edits == [("pin",), ("unpin",)]
    assert site.database.query("SELECT count(*) FROM catalog_pin") == [(0,)]


def test_a_run_is_sent_again_when_redis_is_emptied(site):
    (worker,) = site.workers(1)
    with worker.frozen():
        eventually(lambda: not site.redis.client.info()["blocked_clients"])
        run, _ = site.click()
        assert site.redis.client.llen("celery") == 1
        site.redis.client.flushall()
    site.wait(run, state="done")
    assert f"Run {run} sent to the broker again" in worker.output


@pytest.mark.parametrize("fault", ["silent", "down"])
def test_a_click_without_redis_is_answered_and_the_next_one_works(site, fault):
    site.workers(1)
    with ExitStack() as stack:
        if fault == "silent":
            stack.enter_context(site.redis.process.frozen())
        else:
            site.redis.close()
            stack.callback(site.redis.start)
        started = time.monotonic()
        run, page = site.click()
        assert "did not answer" in site.admin.open(page).text
        assert time.monotonic() - started < 5  # a time-out that is promised, not a speed
        assert site.admin.open("/").status == site.admin.open(page.split("runs")[0]).status == 200

    site.wait(site.click()[0], state="done")
    assert (site.read(run, "state"), site.read(run, "draft_id")) == ("failed", None)


def test_a_run_that_keeps_killing_its_worker_is_given_up(site):
    (worker,), before = site.workers(1), site.drafts()
    with site.runs_held():
        run, page = site.click()
        for attempt in (1, 2, 3):
            site.wait(run, state="running", attempt=attempt)
            worker.kill_children()
        site.wait(run, state="failed")

    assert "will not be tried again" in site.admin.open(page).text
    assert site.drafts() == before
    site.wait(site.click()[0], state="done")


def test_two_workers_serve_two_courses_at_once(site):
    workers = site.workers(2, "--concurrency", "1")
    with site.runs_held():
        runs = [site.click(course)[0] for course in ("CC", "SI")]
        for run in runs:
            site.wait(run, state="running")
    for run in runs:
        site.wait(run, state="done")
    assert [sum(f"Run {run} started" in worker.output for run in runs) for worker in workers] == [1, 1]


def test_the_run_of_a_killed_worker_is_retried_by_another(site):
    workers, before = site.workers(2, "--concurrency", "1"), site.drafts()
    with site.runs_held():
        run, page = site.click()
        eventually(lambda: [worker for worker in workers if f"Run {run} started" in worker.output])[0].kill()
        site.wait(run, state="running", attempt=2)
        assert "being tried again" in site.admin.open(page).text
    site.wait(run, state="done")

    assert "was tried again" in site.admin.open(page).text
    assert site.drafts() == before + 1


@pytest.mark.parametrize("signalled", ["its first process, as by Compose", "every process, as by systemd"])
def test_a_worker_that_is_stopped_hands_its_run_back(site, signalled):
    (worker,), before = site.workers(1, "--concurrency", "1"), site.drafts()
    with site.runs_held():
        run, _ = site.click()
        eventually(lambda: site.database.query("SELECT 1 FROM pg_locks WHERE NOT granted"))
        if "Compose" in signalled:
            worker.popen.terminate()
            site.wait(run, state="queued")  # even while it is in a step that cannot be cut short
        else:
            worker.send(signal.SIGTERM)
    assert worker.popen.wait(60) == 0
    assert (site.read(run, "state"), site.read(run, "deaths"), site.drafts()) == ("queued", 0, before)

    site.workers(1, "--concurrency", "1")
    site.wait(run, state="done", attempt=2, deaths=0)


def test_a_run_survives_serve_being_killed_and_restarted(site):
    site.workers(0)
    variables, before = site.variables | {"CELERY_BROKER_URL": ""}, site.drafts()
    with site.runs_held(), serving(site.folder, **variables) as server:
        run, page = site.click(visitor=Visitor(server, site.password))
        eventually(lambda: site.read(run, "state") == "running", seconds=240)
    assert site.read(run, "state") == "running"  # leaving `serving` killed its whole process group

    with serving(site.folder, **variables) as server:
        site.wait(run, state="done")
        assert "was tried again" in Visitor(server, site.password).open(page).text
    assert site.drafts() == before + 1
