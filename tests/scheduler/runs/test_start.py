import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from scheduler.models import Run
from scheduler.runs.recovery import seconds_ago
from scheduler.runs.start import RunRefused, cancel_run, start_run
from tests.support.deployment import spare_port
from tests.support.generating import change, start, two_courses

pytestmark = pytest.mark.django_db


def test_the_same_request_joins_the_active_run_and_another_does_not():
    campus = two_courses()
    run = start(campus)
    assert start(campus) == start_run(campus.workspace("SI").user, campus.scope("CC")) == run
    assert len({run, start(campus, semesters="odd"), start(campus, weights={"class_gap": 9})}) == 3


def test_a_second_click_finds_a_run_that_has_only_just_ended(finish_runs):
    campus = two_courses()
    run = start(campus, form_token="one")
    finish_runs()
    assert start(campus, form_token="one") == run

    change(run, created_at=seconds_ago(10))
    later = start(campus, form_token="one")
    finish_runs()
    assert len({run, later, start(campus, form_token="two")}) == 3


def at_once(*requests):
    barrier = threading.Barrier(len(requests))

    def click(request):
        user, scope, weight = request
        barrier.wait()
        try:
            return start_run(user, scope, weights={"class_gap": weight})
        except RunRefused:
            return None
        finally:
            connection.close()

    with ThreadPoolExecutor(len(requests)) as pool:
        return list(pool.map(click, requests))


def test_simultaneous_clicks_make_one_run_and_cannot_pass_the_limit(transactional_db, settings):
    campus = two_courses()
    user, colleague, scope = campus.workspace("CC").user, campus.workspace("SI").user, campus.scope("CC")
    assert set(at_once(*[(user, scope, 1), (colleague, scope, 1)] * 2)) == {Run.objects.get()}

    at_once(*((user, scope, weight) for weight in range(2, 8)))
    assert Run.objects.filter(created_by=user).count() == settings.RUNS_PER_USER


def test_one_user_cannot_fill_the_queue():
    campus = two_courses()
    runs = [start(campus, semesters=semesters) for semesters in ("odd", "even", "all")]
    with pytest.raises(RunRefused, match="already have 3 runs"):
        start(campus, effort="thorough")
    assert start(campus) == runs[-1]
    assert start(campus, "SI").is_active

    cancel_run(runs[0])
    assert start(campus, effort="thorough").is_active


def test_semesters_with_no_disciplines_are_refused():
    with pytest.raises(RunRefused, match="nothing to generate"):
        start(two_courses(), "SI", "even")
    assert not Run.objects.exists()


def test_a_broker_that_is_down_fails_the_run_at_the_click(transactional_db, settings):
    settings.CELERY_BROKER_URL = f"redis://127.0.0.1:{spare_port()}/0"
    run = start(two_courses())
    assert (run.state, run.failure) == ("failed", "broker")
