"""Public pages and feeds while the term is under way."""

import icalendar
import pytest
from django.urls import reverse

from scheduler.catalog.models import Course, Professor, Room
from scheduler.dates.changes import take_back
from scheduler.models import ProfessorLink
from tests.support.dates import CC, Kind, RunningTerm, march, set_today
from tests.support.publishing import text_of


@pytest.fixture
def running(db, monkeypatch):
    set_today(monkeypatch, march(16))
    return RunningTerm()


def link(name, route="sharing:professor"):
    row, _ = ProfessorLink.objects.get_or_create(professor=Professor.objects.get(name=name))
    return reverse(route, args=[row.token])


def room(running, name):
    return reverse("sharing:room", args=[running.term.pk, Room.objects.get(name=name).pk])


def own(running, route="sharing:own"):
    return reverse(route, args=[running.term.pk, running.term.disciplines.get(name="Cálculo").pk])


def test_every_page_shows_this_week_and_follows_a_change_at_once(running, client):
    pages = [running.class_url("sharing:class", "CC-1"), room(running, "Lab"), link("Ipê"), own(running)]
    everywhere = [*pages, reverse("sharing:today")]
    assert all("Fri 20 Mar · Outono" in text_of(client.get(url)) for url in pages)
    assert not any("Greve" in client.get(url).text for url in everywhere)
    change = running.change("Cálculo", march(16), Kind.CANCELLED, note="Greve")
    assert all("Greve" in client.get(url).text for url in everywhere)
    for url in pages:
        assert "Mon 23 Mar" in text_of(later := client.get(url, {"week": "2026-03-25"}))
        assert "Greve" not in later.text + client.get(url, {"week": "usual"}).text
    take_back(running.cc.user, change)
    assert not any("Greve" in client.get(url).text for url in everywhere)


def test_before_the_term_a_page_shows_the_usual_week_and_offers_the_first(running, client, monkeypatch):
    set_today(monkeypatch, march(1))
    url = running.class_url("sharing:class", "CC-1")
    assert "See it by date" in text_of(client.get(url))
    for asked in ("now", "0001-01-01", "2026-02-31"):
        assert "Mon 2 Mar" in text_of(client.get(url, {"week": asked}))


def test_what_lies_outside_the_bells_is_shown_by_the_clock(running, client):
    running.add("Cálculo", Kind.EXAM, day=march(21), hours="14:10-16", rooms="Hall")
    text = text_of(client.get(running.class_url("sharing:class", "CC-1")))
    assert "Sat 21 Mar Today 14:10 16:00 Cálculo Ipê Hall Exam" in text
    assert "M4 10:25–11:15 14:10–16:00 Cálculo Ipê Hall Exam" in text


def test_a_substitute_and_a_room_with_no_usual_week_have_their_dates(running, client):
    Professor.objects.create(name="Novo")
    assert client.get(room(running, "Den")).status_code == 404
    assert (
        "Cálculo"
        not in client.get(link("Novo")).text + client.get(link("Novo", "sharing:professor_feed")).text
    )
    running.change("Cálculo", march(16), professors="Novo", rooms="Den")
    for url in (link("Novo"), link("Novo", "sharing:professor_feed"), room(running, "Den")):
        assert "Now in Den · Taught by Novo" in client.get(url).text


def test_a_private_course_and_the_reason_for_an_absence_stay_private(running, client):
    ipe = Professor.objects.get(name="Ipê")
    absence = running.term.absences.create(
        professor=ipe, first_day=march(16), last_day=march(16), reason="Dengue"
    )
    running.change("Cálculo", march(16), Kind.CANCELLED, absence=absence)
    running.book("Lab", march(16), "14-15")
    running.book("Den", march(16), "14-15")
    pages = [room(running, "Lab"), reverse("sharing:today"), room(running, "Den")]
    assert all("Seminário" in (text := client.get(url).text) and "Dengue" not in text for url in pages)
    Course.objects.filter(name="CC").update(is_public=False)
    assert not any(word in client.get(url).text for url in pages for word in ("Seminário", "Cálculo"))
    assert client.get(pages[2]).status_code == 404
    assert client.get(reverse("sharing:course_today", args=[running.cc.course.pk])).status_code == 404


def test_a_feed_keeps_its_uids_and_raises_its_sequence(running, client):
    def events():
        feed = icalendar.Calendar.from_ical(client.get(own(running, "sharing:own_feed")).content)
        return [(str(one["uid"]), "recurrence-id" in one, one["sequence"]) for one in feed.events]

    [(uid, _, first)] = events()
    running.change("Cálculo", march(9), day=march(13), hours="8-9")
    [series, moved] = events()
    assert (series[:2], moved[:2]) == ((uid, False), (uid, True))
    running.publish("CC", CC | {"Cálculo": "Mon M1 M2 @Hall"})
    assert [one[:2] for one in events()] == [(uid, False), (uid, True), (f"{uid}-2", False)]
    assert first < series[2] < events()[0][2]


def test_at_a_weekend_a_page_opens_on_the_coming_week_once_nothing_is_left(running, client, monkeypatch):
    running.add("Cálculo", Kind.EXAM, day=march(21), hours="8-9", rooms="Lab")
    pages = [running.class_url("sharing:class", "CC-1"), room(running, "Lab"), link("Ipê"), link("Cedro")]

    def are_on_the_coming_week(today, **query):
        set_today(monkeypatch, march(today))
        return ["Mon 23 Mar" in text_of(client.get(url, query)) for url in pages]

    assert are_on_the_coming_week(20) == [False] * 4
    assert are_on_the_coming_week(21) == are_on_the_coming_week(21, week="now") == [False] * 3 + [True]
    assert are_on_the_coming_week(22) == [True] * 4
    assert are_on_the_coming_week(22, week="2026-03-22") == [False] * 4


def test_the_page_of_a_room_that_is_only_booked_follows_its_name(running, client):
    running.book("Den", march(16), "14-15")
    assert "Attic" not in client.get(url := room(running, "Den")).text
    Room.objects.filter(name="Den").update(name="Attic")
    assert "<h1>Attic</h1>" in client.get(url).text
