import socket
from contextlib import closing

from django.db import OperationalError, connection

from tests.support.deployment import Redis


def test_anyone_may_ask_and_the_answer_is_not_cached(client, db):
    response = client.get("/health/")
    assert (response.status_code, response.json()) == (200, {"status": "ok", "database": "ok"})
    assert "no-store" in response["Cache-Control"]


def test_without_the_database_it_is_down(client, db):
    def fail(*arguments):
        raise OperationalError

    with connection.execute_wrapper(fail):
        response = client.get("/health/")
    assert (response.status_code, response.json()) == (503, {"status": "down", "database": "down"})


def test_with_a_silent_broker_it_is_degraded(client, db, settings):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        settings.CELERY_BROKER_URL = f"redis://127.0.0.1:{silent.getsockname()[1]}/0"
        response = client.get("/health/")
    assert response.status_code == 200
    assert response.json() == {"status": "degraded", "database": "ok", "broker": "down"}


def test_with_a_broker_that_answers_it_is_ok(client, db, settings, tmp_path):
    with closing(Redis(tmp_path)) as broker:
        settings.CELERY_BROKER_URL = broker.url
        assert client.get("/health/").json() == {"status": "ok", "database": "ok", "broker": "ok"}
