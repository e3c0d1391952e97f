from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection, transaction
from django.utils import translation

from scheduler.catalog.models import Course, Discipline, Pin, Professor, Term, TermRoom
from scheduler.loading import cache
from scheduler.loading.cache import cached
from scheduler.loading.drafts import open_draft
from scheduler.loading.sql import fetch
from scheduler.models import Draft
from tests.support.problems import discipline
from tests.support.publishing import ROOMS, Campus

pytestmark = pytest.mark.django_db


def names(key="names", inputs=None):
    return cached(key, inputs, lambda: [course.name for course in Course.objects.order_by("name")])


def test_a_value_is_reused_until_its_rows_its_inputs_or_the_language_change():
    Course.objects.create(name="A")
    first = names()
    Professor.objects.create(name="Ipê")
    assert names() is first
    with translation.override("pt-br"):
        assert names() is not first
    assert names(inputs=1) is not first
    Course.objects.create(name="B")
    assert names(inputs=1) == ["A", "B"]


def test_a_write_by_another_connection_is_noticed(transactional_db):
    def rename():
        with connection.cursor() as cursor:
            cursor.execute("UPDATE catalog_course SET name = 'B'")
        connection.close()

    Course.objects.create(name="A")
    assert names() == ["A"]
    with ThreadPoolExecutor() as pool:
        pool.submit(rename).result()
    assert names() == ["B"]


def test_what_was_read_before_a_rollback_is_not_reused():
    with transaction.atomic():
        Course.objects.create(name="A")
        assert names() == ["A"]
        transaction.set_rollback(True)
    assert names() == []


def test_every_way_of_reading_gets_its_rows_and_an_inner_value_is_followed():
    Course.objects.bulk_create(Course(name=f"C{number:03}") for number in range(250))

    def read():
        raw = Course.objects.raw("SELECT * FROM catalog_course")
        return Course.objects.count(), len(list(raw)), len(fetch("SELECT id FROM catalog_course")), names()[0]

    assert cached("outer", None, read) == read() == (250, 250, 250, "C000")
    assert cached("around", None, names)[0] == "C000"
    Course.objects.filter(name="C000").update(name="B")
    assert cached("around", None, names)[0] == "B"


@pytest.mark.parametrize("limit", ["MOST_VALUES", "MOST_ROWS"])
def test_the_least_recently_used_value_gives_way(monkeypatch, limit):
    monkeypatch.setattr(cache, limit, 2)
    Course.objects.create(name="A")
    first, second = names(1), names(2)
    names(1)
    names(3)
    assert names(1) is first
    assert names(2) is not second


@pytest.mark.parametrize(
    "write",
    [
        lambda campus: Discipline.objects.filter(code="A").update(periods=3),
        lambda campus: Professor.objects.update(name="Cedro"),
        lambda campus: TermRoom.objects.update(capacity=1),
        lambda campus: Term.objects.update(rest_hours=3),
        lambda campus: Draft.objects.update(weights={"lone_period": 77}),
        lambda campus: campus.term.schedule.periods.filter(code="M4").delete(),
        lambda campus: Pin.objects.create(
            discipline=Discipline.objects.get(code="A"), day="Fri", period="M1"
        ),
        lambda campus: campus.publish("SI", {"B": "Tue M1 M2 @Lab"}),
        lambda campus: Draft.objects.get().lessons.update(day="Wed"),
    ],
)
def test_an_open_draft_follows_writes_that_are_not_in_the_history(write):
    campus = Campus(discipline("A", "CC-1", "Ipê"), discipline("B", "SI-1", "Ipê"), rooms=ROOMS)
    key = campus.draft("CC", {"A": "Mon M1 M2"}).pk

    def state():
        opened = open_draft(Draft.objects.get(pk=key), Course.objects.get(name="CC"))
        return opened.loaded.problem, opened.timetable.lessons

    before = state()
    assert state()[0] is before[0]
    write(campus)
    after = state()
    cache.clear()
    assert before != after == state()


def test_a_cursor_that_runs_two_queries_gives_the_rows_of_each():
    def both():
        with connection.cursor() as cursor:
            return [(cursor.execute(f"SELECT {number}"), cursor.fetchone())[1] for number in (1, 2)]

    assert cached("both", None, both) == [(1,), (2,)]
