import pytest
from django.urls import reverse

from scheduler.catalog.models import Change, Professor, Qualification, Room, Term
from scheduler.dates.hours import required_weeks
from scheduler.dates.terms import read_terms
from scheduler.models import ProfessorLink
from tests.support.dates import CC, Kind, march
from tests.support.publishing import text_of


def key(running, name):
    return running.term.disciplines.get(name=name).pk


def choice(form, field, words):
    return next(value for value, label in form.fields[field].widget.choices if words in str(label))


def link(running, name="Ipê"):
    row, _ = ProfessorLink.objects.get_or_create(professor=Professor.objects.get(name=name))
    return reverse("dates:requests", args=[row.token, running.term.pk])


def test_the_tab_appears_once_the_term_has_dates_and_a_timetable(running, coordinator):
    assert "Day to day" in coordinator.get(running.cc.url("catalog:classes")).text
    Term.objects.update(starts_on=None)
    page = coordinator.get(running.cc.url("dates:week"), follow=True)
    assert "Day to day" not in page.text
    assert "once the term has dates" in page.text


def test_a_meeting_is_cancelled_then_made_up_then_taken_back(running, coordinator):
    url = running.cc.url("dates:meeting", key(running, "Cálculo"), "2026-03-16T07:40")
    assert url in coordinator.get(running.cc.url("dates:week"), {"week": "2026-03-16"}).text
    cancelling = {"time": choice(coordinator.get(url).context["form"], "time", "Cancel it"), "note": "Greve"}
    assert "Cancelled · Greve" in text_of(coordinator.post(url, cancelling, follow=True))
    assert "Someone else has just changed this" in coordinator.post(url, cancelling, follow=True).text

    form = coordinator.get(url).context["form"]
    coordinator.post(url, {"time": choice(form, "time", "Make it up"), "replaces": form.initial["replaces"]})
    assert "Cálculo (CC-1), Tue 17 Mar 09:35–11:15, Lab: Makes up for Mon 16 Mar 07:40" in running.lines(
        march(17)
    )
    coordinator.post(running.cc.url("dates:take_back", running.meeting("Cálculo", march(16)).change.pk))
    assert not any(one.change for one in running.happening(march(16), march(17)))


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"day": "2026-03-16", "start": "10:00", "end": "11:00"}, "Lab is taken by Redes"),
        ({"day": "2026-03-16", "start": "15:00", "end": "14:00"}, "It must end after it starts."),
        (
            {"day": "2027-03-16", "start": "14:00", "end": "15:00"},
            "Choose a date from Mon 2 Mar to Fri 19 Jun.",
        ),
        ({"day": "2026-03-16"}, "This field is required."),
        ({"time": "made up"}, "Choose one of the options."),
    ],
)
def test_a_time_that_cannot_be_is_refused_with_its_cause(running, coordinator, fields, message):
    url = running.cc.url("dates:meeting", key(running, "Cálculo"), "2026-03-16T07:40")
    assert message in text_of(coordinator.post(url, {"time": "other", **fields}))
    assert not running.term.dated_changes.exists()


def test_what_is_another_courses_is_out_of_reach(running, client_of):
    cedro, other = Professor.objects.get(name="Cedro"), running.workspace("SI")
    absence = running.term.absences.create(professor=cedro, first_day=march(17), last_day=march(17))
    booking = running.book("Den", march(17), "8-9", requested_by=cedro)
    addresses = [
        other.url("dates:meeting", key(running, "Física"), "2026-03-17T07:40"),
        *(other.url(route, absence.pk) for route in ("dates:absence", "dates:decide_absence")),
        *(other.url(route, booking.pk) for route in ("dates:take_back", "dates:answer_request")),
        reverse("campus:decide_booking", args=[running.term.pk, booking.pk]),
    ]
    assert {client_of(other.user).post(url).status_code for url in addresses} == {404}


def test_an_absence_is_settled_one_by_one_or_together_and_taken_back(running, coordinator, client_of):
    ipe, jatoba = (Professor.objects.get(name=name) for name in ("Ipê", "Jatobá"))
    Qualification.objects.create(professor=jatoba, course=running.cc.course, subject="calculo")
    days = {"professor": ipe.pk, "first_day": "2026-03-16", "last_day": "2026-03-23", "reason": "Dengue"}
    page = coordinator.post(running.cc.url("dates:add_absence"), days, follow=True)
    url, (first, second) = page.request["PATH_INFO"], page.context["rows"]
    assert "1 meeting is in another course" in page.text
    assert "already recorded" in coordinator.post(running.cc.url("dates:add_absence"), days).text

    answers = {first[0]: first[2][0][0], second[0]: second[2][1][0]}
    coordinator.post(url, answers | {"only": first[0]})
    assert running.lines(march(16))[0].endswith("Taught by Jatobá")
    assert running.meeting("Cálculo", march(23)).is_held
    assert "1 change is published" in coordinator.post(url, answers, follow=True).text
    assert running.lines(march(23))[0].endswith(
        "Cancelled, and made up on Wed 25 Mar 07:40"
    )  # Tuesday was offered to the first

    other = running.workspace("SI")
    assert "1 meeting to settle" in client_of(other.user).get(other.url("dates:week")).text
    ipe.courses.set([running.cc.course])
    assert (
        "Dengue" not in client_of(other.user).get(other.url("dates:absence", page.context["absence"].pk)).text
    )
    assert "Dengue" not in str(list(Change.objects.values()))
    coordinator.post(running.cc.url("dates:decide_absence", page.context["absence"].pk), {"end": ""})
    assert not running.term.dated_changes.filter(state="active").exists()


def test_an_exam_takes_a_lesson_of_its_own_and_a_defence_needs_no_discipline(running, coordinator):
    def add(query):
        url = running.cc.url("dates:extra") + f"?periods=2&since=2026-03-16&{query}"
        coordinator.post(url, {"time": coordinator.get(url).context["form"]["time"].initial})

    add(f"kind=exam&discipline={key(running, 'Cálculo')}")
    add(f"kind=event&discipline=0&title=Defesa&professors={Professor.objects.get(name='Ipê').pk}")
    assert running.lines(march(16))[:2] == [
        "Cálculo (CC-1), Mon 16 Mar 07:40–09:20, Lab: Exam",
        "Defesa, Mon 16 Mar 09:35–11:15, Den: Extra meeting",
    ]


def test_hours_fall_short_until_a_make_up_lesson_is_added(running, coordinator):
    url = running.cc.url("dates:hours")
    assert "None falls short" in coordinator.get(url).text
    running.change("Física", march(17), Kind.CANCELLED)
    text = text_of(coordinator.get(url))
    assert "Física (CC-1) Find a make-up time 1 meeting cancelled 13h20 11h40 1h40" in text
    running.add("Física", Kind.MAKE_UP, day=march(19), hours="7:40-9:20")
    assert "None falls short" in coordinator.get(url).text
    assert "3 disciplines fall short" in coordinator.post(url, {"weeks": 9}, follow=True).text


def test_free_rooms_go_by_date_hours_seats_and_features(running, coordinator):
    running.term.rooms.filter(room__name__in=["Hall", "Den"]).update(features=["piano"])
    running.book("Den", march(30), "8:50-9")

    def free(**query):
        asked = {"day": "2026-03-16", "start": "08:00", "end": "09:00"} | query
        return [
            room.name for room in coordinator.get(running.cc.url("dates:rooms"), asked).context["search"].free
        ]

    assert free() == ["Den", "Hall"]
    assert free(start="09:20", end="09:35") == ["Den", "Lab", "Hall"]
    assert free(start="09:20", end="09:35", features="piano") == ["Den", "Hall"]
    assert free(seats=11) == free(until="2026-04-06") == ["Hall"]


def test_a_request_holds_nothing_until_a_room_manager_approves_it(running, client, client_of, make_user):
    asked = "?day=2026-03-17&start=14:00&end=15:30"
    form = {"room": Room.objects.get(name="Hall").pk, "title": "Monitoria"}
    for name in ("Ipê", "Cedro"):
        assert "Waiting for approval" in client.post(link(running, name) + asked, form, follow=True).text
    assert "already asked" in client.post(link(running) + asked, form).text
    (manager := make_user("manager")).is_room_manager = True
    manager.save()
    first, second = (
        reverse("campus:decide_booking", args=[running.term.pk, one.pk])
        for one in running.term.dated_changes.all()
    )
    manager = client_of(manager)
    manager.post(first, {"approve": ""})
    assert "Hall is taken by Monitoria" in manager.post(second, {"approve": ""}, follow=True).text
    assert "Someone else has just" in manager.post(first, {"decline": ""}, follow=True).text
    manager.post(second, {"decline": ""})
    assert "Monitoria, Tue 17 Mar 14:00–15:30, Hall Approved" in text_of(client.get(link(running)))
    assert "Hall Declined" in text_of(client.get(link(running, "Cedro")))


def test_a_reported_absence_waits_for_the_professors_coordinator(running, client, coordinator):
    client.post(link(running, "Cedro"), {"first_day": "2026-03-17", "reason": "Dengue"})
    absence = running.term.absences.get()
    assert "1 request from a professor" in coordinator.get(running.cc.url("publishing:warning")).text
    assert "Waiting for approval Absence: Cedro, Tue 17 Mar" in text_of(
        coordinator.get(running.cc.url("dates:week"))
    )
    page = coordinator.post(running.cc.url("dates:decide_absence", absence.pk), {"approve": ""}, follow=True)
    assert "Make it up on" in page.text
    assert "Dengue" not in client.get(link(running, "Cedro")).text


def test_publish_offers_today_and_settles_only_what_it_has_shown(running, coordinator):
    running.book("Hall", march(16), "8-9")
    url = running.cc.url("publishing:publish", running.draft("CC", CC | {"Cálculo": "Mon M1 M2 @Hall"}).pk)
    page = coordinator.get(url)
    sent = {name: page.context["form"][name].value() for name in ("agreed", "takes_effect_on")}
    assert sent["takes_effect_on"] == march(11)
    assert "Hall is taken by Cálculo on Mon 16 Mar 07:40–09:20. It will be taken back." in text_of(page)
    assert "last day of lessons" in coordinator.post(url, sent | {"takes_effect_on": "2026-05-01"}).text

    running.book("Hall", march(23), "8-9")
    page = coordinator.post(url, sent)
    assert (page.status_code, running.current("CC").number) == (409, 1)
    coordinator.post(url, sent | {"agreed": page.context["form"]["agreed"].value()})
    assert running.current("CC").takes_effect_on == march(11)
    assert not running.term.dated_changes.filter(state="active").exists()


def test_removing_a_holiday_asks_before_it_moves_a_booking(running, client_of, make_user):
    holiday = running.term.holidays.create(name="Festa", first_day=march(16), last_day=march(16))
    running.book("Lab", march(16), "8-9")
    admin, url = (
        client_of(make_user("admin", admin=True)),
        running.cc.url("sharing:remove_holiday", holiday.pk),
    )
    page = admin.post(url)
    assert "It will move to Hall." in page.text
    assert "no longer skip" not in page.text + admin.get(running.cc.url("sharing:dates")).text
    assert running.term.holidays.count() == 2
    admin.post(url, {"agreed": page.context["plan"].signature})
    assert running.lines(march(16))[1] == "Seminário, Mon 16 Mar 08:00–09:00, Hall: Room booking"


def test_a_week_of_recess_is_not_a_week_that_disciplines_need(running):
    def weeks():
        return required_weeks(read_terms([running.term.pk])[running.term.pk], running.cc.course)

    before = weeks()
    running.term.holidays.create(name="Fair", first_day=march(9), last_day=march(12))
    assert weeks() == before
    running.term.holidays.create(name="Feast", first_day=march(13), last_day=march(13))
    assert weeks() == before - 1
