import re
from html import escape

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.urls import reverse
from playwright.sync_api import expect

from scheduler.catalog.models import Course, Discipline, Term
from tests.support.problems import discipline
from tests.support.publishing import AWKWARD, ROOMS, Campus, pdf_pages, text_of

CC = {"Álgebra": "Mon M1 M2 @Lab", "Ética": "Wed M1 M2 @Lab", "Xadrez": "Fri M1 M2 @Lab"}
SI = {"Redes": "Tue M1 M2 @Hall", "Ética": "Wed M1 M2 @Lab", AWKWARD: "Thu M1 M2 @Hall"}


@pytest.fixture
def campus(db):
    campus = Campus(
        discipline("Álgebra", "CC-1", "Ipê"),
        discipline("Redes", "SI-1", "Ipê"),
        discipline(AWKWARD, "SI-1", "Cedro"),
        discipline("Ética", "CC-1 SI-1", "Buriti"),
        discipline("Xadrez", "", "Cedro"),
        rooms=ROOMS,
    )
    Term.objects.update(starts_on="2026-03-02", ends_on="2026-07-03")
    Discipline.objects.filter(code="Xadrez").update(course=Course.objects.get(name="CC"))
    campus.publish("CC", CC)
    campus.publish("SI", SI)
    return campus


def search(client, campus, text, **more):
    return client.get(reverse("sharing:search", args=[campus.term.pk]), {"q": text, **more})


def titles(response):
    return re.findall("<b>(.*?)</b>", response.text)


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("ALGEB", ["Álgebra"]),
        ("ipe", ["Álgebra", "Redes"]),
        ("r", ["Redes", "Álgebra", "Xadrez", escape(AWKWARD), "Ética"]),
        ("ipe hall", ["Redes"]),
        ("lab", ["Álgebra", "Ética", "Xadrez"]),
        ("  ", []),
        ("\0%_" * 500, []),
    ],
)
def test_it_finds_by_discipline_professor_or_room_whatever_the_accents(campus, client, text, found):
    assert titles(search(client, campus, text)) == found


def test_a_result_says_when_and_where_and_every_link_opens(campus, client):
    assert "Ética Wednesday 07:40–09:20 · Lab Buriti CC-1 SI-1" in text_of(search(client, campus, "etica"))
    for text, heading in [("hall", "Hall Room"), ("cc", "CC Course CC-1 CC")]:
        response = search(client, campus, text)
        assert heading in text_of(response)
        links = re.findall('href="(/timetables/[^"]*)"', response.text)
        assert {client.get(link).status_code for link in links} == {200}


def test_the_course_whose_page_is_open_comes_first(campus, client):
    assert titles(search(client, campus, "ipe", course=Course.objects.get(name="SI").pk))[0] == "Redes"


def test_it_follows_new_versions_and_leaves_private_courses_out(campus, client, django_assert_num_queries):
    assert "Monday" in search(client, campus, "algebra").text
    with django_assert_num_queries(2):
        search(client, campus, "redes")
    campus.publish("CC", CC | {"Álgebra": "Thu M3 M4 @Lab"})
    assert "Thursday" in search(client, campus, "algebra").text
    Course.objects.filter(name="SI").update(is_public=False)
    for text in ("redes", "hall", "si-1"):
        assert "Nothing that is published matches" in search(client, campus, text).text
    assert "SI" not in text_of(search(client, campus, "etica"))
    Course.objects.update(is_public=False)
    assert search(client, campus, "etica").status_code == 404


def test_disciplines_with_no_class_have_a_page_a_pdf_and_a_calendar(campus, client):
    page, pdf, feed = (campus.url(f"sharing:class{end}", "CC", 0) for end in ("", "_pdf", "_feed"))
    assert page in client.get(campus.url("sharing:course", "CC")).text
    assert feed in client.get(page).text
    assert "Xadrez" in pdf_pages(client.get(pdf))[0]
    assert re.findall(r"SUMMARY:(\w+)", client.get(feed).text) == ["Xadrez"]
    assert client.get(campus.url("sharing:class", "SI", 0)).status_code == 404
    assert "VEVENT" not in client.get(campus.url("sharing:class_feed", "SI", 0)).text


def test_a_student_types_on_a_phone_with_large_text(open_page, campus):
    page = open_page(phone=True)
    page.goto(campus.url("sharing:course", "CC"))
    expect(page.get_by_role("heading", name="Monday")).to_have_count(0)
    page.get_by_role("searchbox").fill("cedro")
    expect(page.locator(".found b")).to_have_text(["Xadrez", AWKWARD])
    assert Axe().run(page).violations_count == 0
    page.get_by_role("searchbox").fill("redes")
    expect(page.locator(".found b")).to_have_text(["Redes"])
    page.get_by_role("link", name="SI-1").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("SI-1")
    page.evaluate("document.documentElement.style.fontSize = '200%'")
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert page.locator(".hours b").first.bounding_box()["height"] < 2 * 32
