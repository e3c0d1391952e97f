import smtplib
import socket
from datetime import timedelta

import pytest
from django.core.mail.backends.locmem import EmailBackend
from django.test import Client
from django.utils import timezone

from timetabling.catalog.models import Professor
from timetabling.staffing import mail
from timetabling.staffing.models import Invitation, Round


def status(invitation):
    return Client().get(invitation.get_absolute_url()).status_code


def press(client, workspace, route, *args, **data):
    return client.post(workspace.url(f"staffing:{route}", *args), data, follow=True).text


def test_a_round_invites_the_courses_own_professors_once(cc, client, mailoutbox):
    assert "Create the links" in client.get(cc.url("staffing:round")).text
    for _ in range(2):
        page = press(client, cc, "round", last_day=timezone.localdate())
    assert sorted(map(str, Invitation.objects.all())) == ["Cedro", "Ipê"]
    assert all(i.get_absolute_url() in page and status(i) == 200 for i in Invitation.objects.all())
    assert not mailoutbox


@pytest.mark.parametrize("last_day", ["2001-01-01", "9999-12-31", "soon", ""])
def test_a_bad_last_day_is_refused_and_the_message_kept(cc, client, last_day):
    page = press(client, cc, "round", last_day=last_day, message="Please hurry")
    assert "is-invalid" in page and "Please hurry" in page
    assert not Round.objects.exists()


def test_each_professor_is_sent_their_own_link_and_only_the_silent_are_reminded(
    cc, client, links, mailoutbox
):
    assert "2 e-mails were sent" in press(client, cc, "send_links")
    cedro, ipe = mailoutbox
    assert (cedro.to, ipe.to) == (["cedro@example.edu"], ["ipe@example.edu"])
    assert f"\nhttp://testserver/private/{links['Ipê'].token}/answer/\n" in ipe.body
    assert links["Cedro"].token not in ipe.body and "Thank you & <b>goodbye</b>" in ipe.body
    assert "nobody left" in press(client, cc, "send_links")

    Invitation.objects.filter(pk=links["Ipê"].pk).update(answered_at=timezone.now())
    assert "1 of 2 has answered" in press(client, cc, "send_links", remind="")
    assert [(m.to, m.subject[:8]) for m in mailoutbox[2:]] == [(["cedro@example.edu"], "Reminder")]


def test_mail_uses_the_sites_address_and_a_name_cannot_add_a_header(cc, client, links, mailoutbox, settings):
    settings.SITE_URL = "https://horarios.example.edu"
    cc.course.name = "CC\nBcc: x@example.edu"
    cc.course.save()
    press(client, cc, "send_link", links["Ipê"].pk)
    (message,) = mailoutbox
    assert "https://horarios.example.edu/private/" in message.body
    assert message.message()["Bcc"] is None


def test_without_a_mail_server_the_page_says_so_and_nothing_counts_as_sent(
    cc, client, links, settings, mailoutbox
):
    settings.EMAIL_IS_CONFIGURED = False
    assert "cannot be e-mailed from here" in client.get(cc.url("staffing:round")).text
    assert "so nothing was sent" in press(client, cc, "send_links")
    assert not mailoutbox and not Invitation.objects.exclude(sent_at=None).exists()


@pytest.mark.parametrize("is_listening", [False, True])
def test_a_mail_server_that_is_down_or_silent_is_a_message(cc, client, links, settings, is_listening):
    with socket.socket() as server:
        server.bind(("127.0.0.1", 0))
        if is_listening:
            server.listen()
        settings.EMAIL_BACKEND, settings.EMAIL_TIMEOUT = "django.core.mail.backends.smtp.EmailBackend", 0.1
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.getsockname()
        page = press(client, cc, "send_links")
    assert "could not be reached" in page and "Nothing was sent to Cedro and Ipê" in page
    assert not Invitation.objects.exclude(sent_at=None).exists()


@pytest.mark.parametrize(
    ("error", "said", "sent"),
    [
        (smtplib.SMTPRecipientsRefused({}), "refused the address of Cedro", ["Ipê"]),
        (smtplib.SMTPAuthenticationError(535, b"no"), "user name or password", []),
        (smtplib.SMTPDataError(554, b"no"), "refused to send", []),
    ],
)
def test_what_the_mail_server_refuses_is_named(cc, client, links, monkeypatch, error, said, sent):
    def send_messages(self, messages):
        if messages[0].to == ["cedro@example.edu"]:
            raise error

    monkeypatch.setattr(EmailBackend, "send_messages", send_messages)
    assert said in press(client, cc, "send_links")
    assert list(map(str, Invitation.objects.exclude(sent_at=None))) == sent


def test_a_slow_server_and_a_missing_address_are_reported(cc, client, links, monkeypatch):
    monkeypatch.setattr(mail, "MOST_SECONDS", -1)
    Professor.objects.filter(name="Ipê").update(email="")
    page = press(client, cc, "send_links")
    assert "is slow" in page and "Nothing was sent to Cedro." in page and "no e-mail address for Ipê" in page


def test_a_revoked_link_never_opens_again(cc, client, links, mailoutbox):
    old = links["Ipê"]
    assert old.token not in press(client, cc, "revoke_link", old.pk)
    press(client, cc, "send_links")
    assert (status(old), status(links["Cedro"]), len(mailoutbox)) == (404, 200, 1)
    press(client, cc, "renew_link", old.pk)
    assert (status(old), status(Invitation.objects.get(pk=old.pk))) == (404, 200)


def test_links_stop_when_the_round_closes_or_runs_out_and_work_when_it_reopens(cc, client, links, mailoutbox):
    press(client, cc, "close_round")
    assert "nothing was sent" in press(client, cc, "send_links")
    assert status(links["Ipê"]) == 410 and not mailoutbox
    press(client, cc, "round", last_day=timezone.localdate())
    assert status(links["Ipê"]) == 200
    Round.objects.update(last_day=timezone.localdate() - timedelta(days=1))
    assert status(links["Ipê"]) == 410
    assert "The round ended" in client.get(cc.url("staffing:round")).text


def test_the_round_follows_who_joins_and_leaves_the_course(cc, client, links):
    cc.course.professors.remove(links["Cedro"].professor)
    cc.course.professors.create(name="Jatobá")
    assert "Create a link for 1 new professor" in client.get(cc.url("staffing:round")).text
    page = press(client, cc, "invite")
    assert "Link of Jatobá" in page and "Cedro" not in page
    assert status(links["Cedro"]) == 404


def test_accents_do_not_upset_the_order_of_the_links(cc, client, links):
    Professor.objects.filter(name="Ipê").update(name="Álamo")
    page = client.get(cc.url("staffing:round")).text
    assert page.index("Álamo") < page.index("Cedro")
