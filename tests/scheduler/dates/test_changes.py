from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from threading import Barrier, BrokenBarrierError

import pytest
from django.db import connection

from scheduler.catalog.models import Change, Course, Professor, Room
from scheduler.dates import changes
from scheduler.dates.changes import Refused, take_back
from scheduler.models.snapshot import Snapshot
from tests.support.dates import FIRST, LAST, Kind, RunningTerm, march
from tests.support.problems import discipline


def test_the_week_repeats_on_every_date_of_the_term_but_holidays(running):
    running.term.holidays.create(name="Festa", first_day=march(16), last_day=march(17))
    days = [one.day for one in running.happening(FIRST.replace(month=2), LAST.replace(month=6))]
    assert (len(days), days[0], days[-1]) == (8 * 5 - 3, FIRST, LAST.replace(day=23))
    assert not {march(16), march(17)} & set(days)


def test_a_meeting_is_cancelled_moved_and_given_another_room_or_professor(running):
    running.change("Cálculo", march(16), Kind.CANCELLED, note="Greve")
    running.change("Redes", march(16), rooms="Hall", professors="Buriti")
    running.change("Física", march(17), day=march(19), hours="14-15:40")
    assert running.lines(march(16), march(17)) == [
        "Cálculo (CC-1), Mon 16 Mar 07:40–09:20: Cancelled · Greve",
        "Redes (SI-1), Mon 16 Mar 09:35–11:15, Hall: Now in Hall · Taught by Buriti",
        "Física (CC-1), Tue 17 Mar 07:40–09:20: Moved to Thu 19 Mar 14:00",
    ]
    assert "Física (CC-1), Thu 19 Mar 14:00–15:40, Lab: Moved from Tue 17 Mar 07:40" in running.lines(
        march(19)
    )
    assert running.lines(march(23))[0] == "Cálculo (CC-1), Mon 23 Mar 07:40–09:20, Lab"


def test_a_substitute_gains_the_meeting_and_its_professor_loses_it(running):
    running.change("Redes", march(16), professors="Buriti")
    held = {
        row.name: [one.is_held for one in running.happening(march(16), involving=[("professor", row.pk)])]
        for row in Professor.objects.filter(name__in=["Buriti", "Jatobá", "Cedro"])
    }
    assert held == {"Buriti": [True], "Jatobá": [False], "Cedro": []}


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"day": march(16), "hours": "10-12"}, "Lab is taken by Redes on Mon 16 Mar 09:35–11:15."),
        ({"day": march(19), "hours": "8-9"}, "Ipê has Dados on Thu 19 Mar 07:40–09:20."),
        ({"day": march(18), "hours": "11-12"}, "CC-1 has Ética on Wed 18 Mar 09:35–11:15."),
        ({"day": march(23), "hours": "8-9"}, "on Mon 23 Mar 07:40–09:20."),
        ({"day": march(20), "hours": "8-9"}, "Fri 20 Mar is a holiday: Outono."),
        ({"day": march(1), "hours": "8-9"}, "This term takes changes and bookings from Mon 2 Mar"),
    ],
)
def test_a_change_is_checked_against_every_course(running, fields, message):
    with pytest.raises(Refused, match=message):
        running.change("Cálculo", march(16), **fields)
    assert not running.term.dated_changes.exists()


def test_sections_that_a_class_chooses_among_may_overlap(db, monkeypatch):
    def with_electives(snapshot, to_json=Snapshot.to_json):
        choices = ((snapshot.classes[0].key, True),)
        entries = [one if one.name == "Todos" else replace(one, choices=choices) for one in snapshot.entries]
        return to_json(replace(snapshot, entries=entries))

    monkeypatch.setattr(Snapshot, "to_json", with_electives)
    places = {"Arte": "Mon M1 M2", "Dança": "Tue M1 M2", "Todos": "Wed M1 M2"}
    running = RunningTerm(*map(discipline, places), places={"CC": places}, rooms=[])
    running.change("Arte", march(16), day=march(17), hours="8-9")
    with pytest.raises(Refused, match="CC-1 has Todos"):
        running.change("Arte", march(23), day=march(25), hours="8-9")
    with pytest.raises(Refused, match="CC-1 has Dança"):
        running.change("Todos", march(25), day=march(24), hours="8-9")


def test_a_change_is_recorded_and_taken_back_unless_its_place_was_given_away(running):
    cancellation = running.change("Cálculo", march(16), Kind.CANCELLED)
    booking = running.book("Lab", march(16), "8-9")
    with pytest.raises(Refused, match=r"cannot return to its usual place\. Lab is taken by Seminário"):
        take_back(running.cc.user, cancellation)
    take_back(running.cc.user, booking)
    take_back(running.cc.user, cancellation)
    assert running.lines(march(16))[0] == "Cálculo (CC-1), Mon 16 Mar 07:40–09:20, Lab"
    with pytest.raises(Refused, match="Someone else has just changed this"):
        take_back(running.cc.user, cancellation)
    history = Change.objects.filter(model="scheduler.datedchange", course=running.cc.course)
    assert [(row.action, row.changed_parts()) for row in history] == [
        ("removed", "cancellation"),
        ("removed", "room booking"),
        ("created", "room booking"),
        ("created", "cancellation"),
    ]


def test_a_weekly_booking_skips_holidays_and_keeps_its_past_when_taken_back(running):
    booking = running.book("Den", march(6), "12:15-13:05", repeats_until=march(27))
    den = [("room", Room.objects.get(name="Den").pk)]
    assert [one.day.day for one in running.happening(FIRST, LAST, den)] == [6, 13, 27]
    with pytest.raises(Refused, match="Den is taken by Seminário on Fri 27 Mar"):
        running.book("Den", march(27), "13-14")
    take_back(running.cc.user, booking)
    assert [one.day.day for one in running.happening(FIRST, LAST, den)] == [6]


def test_a_set_of_rooms_and_its_parts_are_not_used_at_once(running):
    both = running.term.rooms.create(room=Room.objects.create(name="Lab+Den"))
    both.parts.set(Room.objects.filter(name__in=["Lab", "Den"]))
    with pytest.raises(Refused, match="Lab is taken by Cálculo"):
        running.book("Lab+Den", march(16), "8-9")
    running.book("Lab+Den", march(16), "14-15")
    with pytest.raises(Refused, match="is taken by Seminário"):
        running.book("Den", march(16), "14-15")


def test_a_refusal_does_not_name_what_a_private_course_teaches(running):
    Course.objects.update(is_public=False)
    with pytest.raises(Refused, match="Lab is taken by a meeting of a private course on Mon 16 Mar"):
        running.book("Lab", march(16), "10-11")
    with pytest.raises(Refused, match="Lab is taken by Cálculo"):
        running.book("Lab", march(16), "8-9")


@pytest.mark.parametrize("wanted", [{"rooms": "Den"}, {"professors": "Buriti"}])
def test_two_people_cannot_take_one_room_or_professor_at_once(transactional_db, monkeypatch, wanted):
    running, started, checked, store = RunningTerm(), Barrier(2), Barrier(2), changes.store_changes

    def wait_then_store(*args):
        """Were there no lock, both would meet here, each having found it free."""
        with suppress(BrokenBarrierError):
            checked.wait(0.5)
        store(*args)

    def attempt(title):
        try:
            started.wait()
            return bool(running.add(title, Kind.EVENT, day=march(16), hours="14-15", **wanted))
        except Refused:
            return False
        finally:
            connection.close()

    monkeypatch.setattr(changes, "store_changes", wait_then_store)
    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(attempt, ["Defesa", "Palestra"])) == [False, True]
    assert running.term.dated_changes.count() == 1
