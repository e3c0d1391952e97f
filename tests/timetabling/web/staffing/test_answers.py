import pytest
from django.test import Client
from django.urls import reverse

from scheduler.catalog.availability import Availability, read_availability, write_availabilities
from scheduler.catalog.models import Appointment, Change
from scheduler.engine.week import Time
from timetabling.staffing.models import Invitation
from timetabling.staffing.rounds import close_round
from timetabling.web.common.availability_field import to_letters


def opened(invitation):
    """Open a link with no account. Returns a function that sends the form as it was then, with changes."""
    visitor, url = Client(), invitation.get_absolute_url()
    shown = {field.name: field.value() or "" for field in visitor.get(url).context["form"]}
    return lambda **changes: visitor.post(url, shown | changes, follow=True)


def without(workspace, day):
    return Availability(frozenset(time for time in workspace.week.times if time.day != day))


def stored(workspace, name):
    return read_availability(workspace.term.appointments.get(professor__name=name), workspace.week)


def test_an_answer_is_kept_and_shown_again(cc, links):
    painted = Availability(without(cc, "Mon").available, frozenset({Time("Fri", "N2")}))
    page = opened(links["Ipê"])(
        availability=to_letters(painted, cc.week), place_1="Física", place_3="Lógica", place_4="Física"
    )
    invitation = Invitation.objects.get(pk=links["Ipê"].pk)
    assert invitation.wishes == ["Física", "Lógica"] and invitation.answered_at
    assert (stored(cc, "Ipê"), stored(cc, "Cedro")) == (painted, Availability())
    assert cc.term.appointments.get(professor__name="Ipê").workload == 6
    assert "Your answer was saved" in page.text and page.text.count('value="Lógica" selected') == 1
    assert Change.objects.filter(author="Ipê", course=cc.course, parts=["Availability"]).exists()


def test_a_professor_with_no_conditions_in_the_term_can_answer(cc, links):
    Appointment.objects.all().delete()
    opened(links["Cedro"])(availability=to_letters(without(cc, "Tue"), cc.week))
    assert stored(cc, "Cedro") == without(cc, "Tue")


def test_a_coordinators_edit_meanwhile_is_not_overwritten(cc, links):
    send = opened(links["Ipê"])
    write_availabilities({cc.term.appointments.get(professor__name="Ipê"): without(cc, "Fri")}, cc.week)

    page = send(availability=to_letters(without(cc, "Mon"), cc.week), place_1="Lógica")
    assert "Someone else changed this" in page.text
    assert (
        stored(cc, "Ipê") == without(cc, "Fri") and not Invitation.objects.exclude(answered_at=None).exists()
    )

    send(**{field.name: field.value() or "" for field in page.context["form"]})
    assert {time.day for time in stored(cc, "Ipê").available} == {"Tue", "Wed", "Thu"}
    assert Invitation.objects.get(pk=links["Ipê"].pk).wishes == ["Lógica"]


def test_nor_does_a_coordinators_stale_page_overwrite_an_answer(cc, client, links):
    url = cc.url("catalog:professor_availability", links["Ipê"].professor_id)
    seen = client.get(url).context["form"]["seen"].value()
    opened(links["Ipê"])(availability=to_letters(without(cc, "Mon"), cc.week))
    client.post(url, {"seen": seen, "availability": to_letters(without(cc, "Fri"), cc.week)})
    assert stored(cc, "Ipê") == without(cc, "Mon")


@pytest.mark.parametrize("wrong", [{"availability": "ua"}, {"place_2": "Direito"}, {"place_2": "\0"}])
def test_bad_input_saves_nothing_and_keeps_the_rest(links, wrong):
    page = opened(links["Ipê"])(place_1="Física", **wrong)
    assert "Nothing was saved yet" in page.text and page.context["form"]["place_1"].value() == "Física"
    assert not Invitation.objects.exclude(answered_at=None).exists()


def test_an_answer_after_closing_is_told_that_it_was_not_saved(cc, links):
    send = opened(links["Ipê"])
    close_round(links["Ipê"].round)
    page = send(availability=to_letters(without(cc, "Mon"), cc.week))
    assert page.status_code == 410 and "was not saved" in page.text
    assert stored(cc, "Ipê") == Availability()


def test_a_link_opens_nothing_of_anyone_elses(cc, links):
    visitor, url, cedro = Client(), links["Ipê"].get_absolute_url(), links["Cedro"]
    page = visitor.get(url)
    assert not [
        word
        for word in ("Cedro", "Pequi", "Gestão", "@example.edu", cedro.token, "<b>good")
        if word in page.text
    ]
    assert "no-store" in page["Cache-Control"]
    for other in (cc.url("staffing:round"), cc.url("catalog:professor_availability", cedro.professor_id)):
        assert reverse("login") in visitor.get(other).url
    for token in (links["Ipê"].token[:-1], links["Ipê"].token.swapcase(), cedro.pk, "x" * 500):
        assert visitor.get(f"/private/{token}/answer/").status_code == 404
    assert visitor.get(url.removesuffix("answer/")).status_code == 404

    opened(links["Ipê"])(
        professor=cedro.professor_id, workload=40, availability=to_letters(without(cc, "Mon"), cc.week)
    )
    assert stored(cc, "Cedro") == Availability()
    assert cc.term.appointments.get(professor__name="Ipê").workload == 6


def test_too_few_periods_are_saved_and_pointed_out_to_both(cc, client, links):
    one_period = Availability(frozenset({Time("Mon", "M1")}))
    page = opened(links["Ipê"])(availability=to_letters(one_period, cc.week))
    assert "You teach 2 periods a week, but are available for 1." in page.text
    assert client.get(cc.url("staffing:round")).text.count("Too few periods") == 1
    assert stored(cc, "Ipê") == one_period


def test_a_professor_who_lacks_time_is_told_of_all_lessons_and_not_only_of_their_share(cc, links):
    cc.term.disciplines.get(name="Cálculo").shares.create(professor=links["Ipê"].professor, periods=1)
    page = opened(links["Ipê"])(availability="a" + "u" * (len(cc.week.times) - 1))
    assert "You teach 2 periods a week, but are available for 1." in page.text
