import pytest

from scheduler.runs.recovery import recover_runs
from tests.generating import ago, change, start, two_courses


@pytest.fixture
def campus(db):
    return two_courses()


def recovered(run, **fields):
    change(run, **fields)
    recover_runs()
    return change(run)


def test_a_silent_run_is_retried_within_a_minute_and_only_twice(campus):
    run = start(campus)
    assert recovered(run, state="running", heartbeat_at=ago(5)).state == "running"
    states = [recovered(run, state="running", heartbeat_at=ago(45)).state for _ in range(3)]
    assert (states, run.failure) == (["queued", "queued", "failed"], "died")


def test_a_waiting_run_fails_only_when_no_worker_shows_life(campus):
    busy, waiting = change(start(campus, "SI"), state="running", heartbeat_at=ago(1)), start(campus)
    assert recovered(waiting, queued_at=ago(3600)).state == "queued"

    change(busy, state="done", heartbeat_at=ago(3000))
    assert recovered(waiting, queued_at=ago(60)).state == "queued"
    assert recovered(waiting, queued_at=ago(3600)).failure == "unserved"
