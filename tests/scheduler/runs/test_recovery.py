import pytest

from scheduler.runs.recovery import recover_runs, seconds_ago
from tests.support.generating import change, start, two_courses


@pytest.fixture
def campus(db):
    return two_courses()


def recovered(run, **fields):
    change(run, **fields)
    recover_runs()
    return change(run)


def test_a_silent_run_is_retried_within_a_minute_and_only_twice(campus):
    run = start(campus)
    assert recovered(run, state="running", heartbeat_at=seconds_ago(5)).state == "running"
    states = [recovered(run, state="running", heartbeat_at=seconds_ago(45)).state for _ in range(3)]
    assert (states, run.failure) == (["queued", "queued", "failed"], "died")


def test_a_waiting_run_fails_only_when_no_worker_shows_life(campus):
    busy, waiting = change(start(campus, "SI"), state="running", heartbeat_at=seconds_ago(1)), start(campus)
    assert recovered(waiting, queued_at=seconds_ago(3600)).state == "queued"

    change(busy, state="done", heartbeat_at=seconds_ago(3000))
    assert recovered(waiting, queued_at=seconds_ago(60)).state == "queued"
    assert recovered(waiting, queued_at=seconds_ago(3600)).failure == "unserved"


def test_a_retry_that_no_worker_takes_fails_within_the_minute(campus):
    run = recovered(start(campus), state="running", heartbeat_at=seconds_ago(26))
    assert recovered(run, heartbeat_at=seconds_ago(46), queued_at=seconds_ago(20)).state == "queued"
    assert recovered(run, heartbeat_at=seconds_ago(58), queued_at=seconds_ago(32)).failure == "unserved"
