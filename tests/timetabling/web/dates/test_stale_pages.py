"""The pages of a term under way, when they are sent late, twice or in part."""

import pytest

from scheduler.catalog.models import Professor
from tests.support.catalog import Coordinator
from tests.support.dates import CC, Kind, RunningTerm, march, set_today
from tests.support.problems import discipline
from tests.timetabling.web.dates.test_pages import choice, key


def visit(running, route, *args):
    return Coordinator(running.cc.user, running.term, running.cc.course).visit(running.cc.url(route, *args))


def away(running, name, first, last=None, state="active"):
    days = {"first_day": march(first), "last_day": march(last or first)}
    return running.term.absences.create(professor=Professor.objects.get(name=name), state=state, **days)


def cancelling(row):
    name, _text, options, *_rest = row
    return {name: next(value for value, label in options if label == "Cancel it")}


def test_declining_does_not_take_back_what_a_colleague_has_just_approved(running, coordinator):
    absence = away(running, "Cedro", 17, state="requested")
    page, url = (
        visit(running, "dates:absence", absence.pk),
        running.cc.url("dates:decide_absence", absence.pk),
    )
    declining = page.text.split('">Decline<')[0].rpartition('name="')[2]
    coordinator.post(url, {"approve": ""})
    assert "Someone else has just changed this" in coordinator.post(url, {declining: ""}, follow=True).text
    assert running.term.absences.get().state == "active"


def test_accepting_one_remedy_keeps_what_was_chosen_for_the_others(running, coordinator):
    url = running.cc.url("dates:absence", away(running, "Cedro", 17, 24).pk)
    first, second = coordinator.get(url).context["rows"]
    sent = cancelling(first) | cancelling(second) | {"only": first[0]}
    for _ in range(2):
        (left,) = coordinator.post(url, sent, follow=True).context["rows"]
        assert {left[0]: left[3]} == cancelling(second)
    assert running.term.dated_changes.count() == 1


def test_a_remedy_for_a_meeting_that_has_changed_is_reported_as_left_out(running, coordinator):
    url = running.cc.url("dates:absence", away(running, "Cedro", 17, 24).pk)
    first, second = coordinator.get(url).context["rows"]
    running.change("Física", march(17), rooms="Hall")
    page = coordinator.post(url, cancelling(first) | cancelling(second), follow=True)
    assert "1 change is published" in page.text
    assert "1 meeting had changed meanwhile" in page.text


def test_a_meeting_that_a_colleague_changed_keeps_what_was_typed(running):
    page = visit(running, "dates:meeting", key(running, "Física"), "2026-03-17T07:40")
    running.change("Física", march(17), rooms="Hall")
    again = page.send(time=choice(page.response.context["form"], "time", "Cancel it"), note="Greve")
    assert "Someone else has just changed this" in again.text and "Now in Hall" in again.text
    again.save()
    assert running.lines(march(17))[0].endswith("Cancelled · Greve")


def test_a_meeting_that_is_no_longer_an_exam_is_not_shown_as_changed(running):
    running.change("Física", march(17), Kind.EXAM)
    visit(running, "dates:meeting", key(running, "Física"), "2026-03-17T07:40").save(is_exam=[])
    assert running.meeting("Física", march(17)).change is None


@pytest.mark.parametrize(("absent", "staff"), [("Ipê", ["Cedro", "Jatobá"]), (None, ["Jatobá"])])
def test_a_substitute_replaces_only_the_professor_who_is_away(db, monkeypatch, absent, staff):
    set_today(monkeypatch, march(11))
    taught = discipline("Cálculo", "CC-1", "Ipê Cedro"), discipline("Física", "CC-1", "Jatobá")
    running = RunningTerm(*taught, places={"CC": {name: CC[name] for name in ("Cálculo", "Física")}})
    if absent:
        away(running, absent, 16)
    page = visit(running, "dates:meeting", key(running, "Cálculo"), "2026-03-16T07:40")
    page.save(professor=Professor.objects.get(name="Jatobá").pk)
    assert [who.name for who in running.meeting("Cálculo", march(16)).professors] == staff


@pytest.mark.parametrize("week", ["usual", "0001-01-01", "9999-12-31"])
def test_any_week_can_be_asked_for(running, coordinator, week):
    assert coordinator.get(running.cc.url("dates:week"), {"week": week}).status_code == 200


@pytest.mark.parametrize("moment", ["0001-01-01T00:00", "9999-12-31T23:59", "2026-03-17T07:41"])
def test_a_meeting_that_never_was_is_not_found(running, moment):
    assert visit(running, "dates:meeting", key(running, "Física"), moment).status == 404
