"""Who may open each page, and what it costs."""

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from scheduler.catalog.models import Discipline, Term
from timetabling.intake.next_term.copying import Part, start_term
from timetabling.staffing.models import Invitation, Round


def routes(workspace, invitation):
    vacancy = Discipline.objects.get(name="Lógica", term=workspace.term)
    pages = [workspace.url(f"staffing:{name}") for name in ("round", "suggest", "next_term")]
    actions = [
        workspace.url(f"staffing:{name}")
        for name in ("invite", "send_links", "accept", "qualify", "forget_timetable", "close_round")
    ]
    actions += [workspace.url(f"staffing:{name}_link", invitation.pk) for name in ("send", "revoke", "renew")]
    return [*pages, workspace.url("staffing:rank", vacancy.pk)], actions


def test_only_the_courses_coordinators_get_in(campus, cc, links, client, make_user):
    pages, actions = routes(cc, links["Ipê"])
    outsider, colleague = Client(), Client()
    outsider.force_login(campus.workspace("SI").user)
    colleague.force_login(make_user("colleague", cc.course))
    for url in pages + actions:
        assert (outsider.get(url).status_code, outsider.post(url).status_code) == (404, 404)
        assert reverse("login") in Client().post(url).url
    for allowed in (client, colleague):
        assert {allowed.get(url).status_code for url in pages} == {200}
        assert {allowed.get(url).status_code for url in actions} == {405}
        assert {allowed.post(url).status_code for url in actions} == {302}
    assert (
        client.post(reverse("staffing:new_term"), {"name": "2027/1", "source": cc.term.pk}).status_code == 404
    )


def test_another_courses_ids_are_refused_in_ones_own_pages(campus, links):
    si, outsider = campus.workspace("SI"), Client()
    Round.objects.create(term=si.term, course=si.course, last_day=links["Ipê"].round.last_day)
    outsider.force_login(si.user)
    pages, actions = routes(si, links["Ipê"])
    assert {outsider.post(url).status_code for url in [pages[-1], *actions[-3:]]} == {404}


def test_queries_do_not_grow_with_the_data(cc, links, client):
    def queries(name):
        with CaptureQueriesContext(connection) as captured:
            for url in [*routes(cc, links["Ipê"])[0], links["Ipê"].get_absolute_url()]:
                assert client.get(url).status_code == 200
            start_term(cc.user, cc.term, Term(name=name, schedule=cc.term.schedule), Part.values)
        return len(captured)

    def grow(numbers):
        for n in numbers:
            professor = cc.course.professors.create(name=f"P{n}")
            cc.term.appointments.create(professor=professor, workload=8)
            Invitation.objects.create(
                round=links["Ipê"].round, professor=professor, wishes=[f"D{n}", "Lógica"]
            )
            cc.course.qualifications.create(professor=professor, subject=f"D{n}")
            group = cc.term.classes.create(course=cc.course, code=f"C{n}", semester=3)
            group.disciplines.create(term=cc.term, code=f"D{n}", name=f"D{n}", periods=2)

    Term.objects.create(name="Empty", schedule=cc.term.schedule)
    grow(range(1))
    few = queries("A")
    grow(range(1, 15))
    assert queries("B") == few


def test_a_new_term_needs_a_name_that_differs_in_more_than_case(campus, client_of, make_user):
    campus.term.name = "Verão"
    campus.term.save()
    typed = {"name": "verao", "source": campus.term.pk}
    page = client_of(make_user("admin", admin=True)).post(reverse("staffing:new_term"), typed)
    assert page.status_code == 200 and "name" in page.context["form"].errors
