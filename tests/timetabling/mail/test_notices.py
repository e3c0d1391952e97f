import pytest

from scheduler.catalog.models import Change, Professor
from scheduler.dates.absences import end_absence, save_absence
from scheduler.dates.changes import Refused, take_back
from scheduler.dates.settling import Unsettled
from scheduler.models import Absence, MoveRequest
from scheduler.publishing.joint import answer_requests, ask_to_move, joint_disciplines, set_release
from scheduler.users.models import User
from tests.support.dates import CC, Kind, RunningTerm, march, set_today
from tests.support.problems import discipline
from tests.support.publishing import Campus
from timetabling.mail.models import Mail


@pytest.fixture
def running(db, monkeypatch, settings):
    settings.EMAIL_IS_CONFIGURED = True
    set_today(monkeypatch, march(11))
    running = RunningTerm()
    for professor in Professor.objects.exclude(name="Buriti"):
        Professor.objects.filter(pk=professor.pk).update(email=f"{professor.name[0]}@example.org")
    User.objects.filter(username="coordinator-CC").update(email="cc@example.org")
    return running


def queued():
    found = {mail.to.partition("@")[0]: mail.body.splitlines()[0] for mail in Mail.objects.all()}
    Mail.objects.all().delete()
    return found


def test_the_professor_and_the_substitute_hear_of_a_change_and_of_its_end(running):
    running.change("Cálculo", march(9), Kind.CANCELLED)  # in the past
    running.change("Ética", march(18), Kind.CANCELLED)  # Buriti has no address
    assert queued() == {}
    change = running.change("Cálculo", march(16), professors="Jatobá")
    line = "Cálculo (CC-1), Mon 16 Mar 07:40–09:20, Lab: Taught by Jatobá"
    assert queued() == {"I": f"- {line}", "J": f"- {line}"}
    take_back(running.cc.user, change)
    assert queued() == dict.fromkeys("IJ", f"- No longer applies: {line}.")


def test_whoever_booked_a_room_hears_when_a_new_version_takes_it(running):
    running.book("Hall", march(19), "10-11")
    places = CC | {"Cálculo": "Thu M3 M4 @Hall"}
    with pytest.raises(Unsettled) as refusal:
        running.publish_from(None, "CC", places)
    running.publish_from(None, "CC", places, agreed=refusal.value.plan.signature)
    assert queued()["cc"].endswith("Hall is taken by Cálculo on Thu 19 Mar 09:35–11:15.")


def test_a_report_goes_to_the_coordinator_and_the_answer_to_the_professor(running):
    cedro = Professor.objects.get(name="Cedro")
    absence = Absence(
        term=running.term, professor=cedro, first_day=march(17), last_day=march(17), reason="Dengue"
    )
    save_absence(cedro.name, absence)
    assert queued() == {"cc": "Waiting for approval: Absence: Cedro, Tue 17 Mar"}
    save_absence(running.cc.user, absence)
    assert queued() == {"C": "Approved: Absence: Cedro, Tue 17 Mar"}


def report(running):
    cedro = Professor.objects.get(name="Cedro")
    absence = Absence(term=running.term, professor=cedro, first_day=march(17), last_day=march(17))
    save_absence(cedro.name, absence)
    return absence


def test_a_report_goes_to_the_admins_if_the_course_has_no_coordinator(running):
    User.objects.create(username="admin", email="admin@example.org", is_superuser=True)
    running.cc.course.coordinators.clear()
    report(running)
    assert list(queued()) == ["admin"]


@pytest.mark.parametrize(("first", "second"), [(end_absence, save_absence), (save_absence, end_absence)])
def test_a_report_gets_one_answer_though_two_coordinators_had_it_open(running, first, second):
    absence = report(running)
    first(running.cc.user, Absence.objects.get(), running.cc.course)
    with pytest.raises(Refused, match="Someone else"):
        second(running.cc.user, absence, running.cc.course)


@pytest.mark.parametrize(("is_allowed", "answer"), [(True, "allowed"), (False, "declined")])
def test_a_request_to_move_joint_disciplines_and_its_answer_are_mailed_once_and_recorded(
    db, settings, is_allowed, answer
):
    settings.EMAIL_IS_CONFIGURED = True
    campus = Campus(discipline("J", "CC-1 SI-1"), discipline("K", "CC-1 SI-1"))
    campus.publish("CC SI", {"J": "Mon M1 M2", "K": "Tue M1 M2"})
    cc, si = campus.workspace("CC"), campus.workspace("SI")
    for one in (cc, si):
        User.objects.filter(pk=one.user.pk).update(email=f"{one.course}@example.org")
    for _click in range(2):
        ask_to_move(cc, joint_disciplines(cc), "To Friday")
    assert "To Friday" in Mail.objects.get().body
    assert queued() == {"SI": "CC asks to move J and K in 2026/1."}

    answer_requests(si, MoveRequest.objects.values_list("pk", flat=True), is_allowed)
    assert Mail.objects.count() == 1
    assert queued() == {"CC": f"SI has {answer} your request to move J and K in 2026/1."}
    for one in (cc, si):
        recorded = Change.objects.filter(course=one.course, subject="J").order_by("pk")
        assert [change.changed_parts() for change in recorded] == ["move requested", f"move {answer}"]
    set_release(si.user, si.course, campus.term.disciplines.get(code="J"), False)
    assert Change.objects.filter(course=cc.course, parts=["Consent to move withdrawn"]).exists() == is_allowed


def test_a_course_hears_when_another_ends_an_absence_that_it_has_made_changes_for(running):
    ipe, si = Professor.objects.get(name="Ipê"), running.workspace("SI")
    absence = running.term.absences.create(professor=ipe, first_day=march(16), last_day=march(19))
    running.change("Cálculo", march(16), Kind.CANCELLED, absence=absence)
    queued()
    end_absence(si.user, absence, si.course)
    assert "- Cálculo, Mon 16 Mar 07:40: Cancelled" in Mail.objects.get().body
    assert queued() == {"cc": "This absence was taken back: Ipê, Mon 16 Mar – Thu 19 Mar"}
