from functools import partial

import pytest
from django.urls import reverse
from django.utils import translation
from playwright.sync_api import expect

from scheduler.catalog.models import Professor, Qualification
from scheduler.models import ProfessorLink
from tests.support.dates import RunningTerm, march, set_today

in_both_languages = pytest.mark.parametrize("locale", ["en-US", "pt-BR"])


@pytest.fixture
def running(transactional_db, monkeypatch):
    set_today(monkeypatch, march(11))
    return RunningTerm()


def translated(locale, text):
    with translation.override(locale):
        return translation.gettext(text)


def press(page, name):
    page.get_by_role("link", name=name, exact=True).or_(
        page.get_by_role("button", name=name, exact=True)
    ).click()


@in_both_languages
def test_an_absence_gets_a_substitute_and_a_make_up_lesson_that_a_student_sees(running, open_page, locale):
    _ = partial(translated, locale)
    jatoba = Professor.objects.get(name="Jatobá")
    Qualification.objects.create(professor=jatoba, course=running.cc.course, subject="Física")
    page = open_page(running.cc.user, locale=locale)
    page.goto(running.cc.url("publishing:versions"))
    press(page, _("Day to day"))
    press(page, _("A professor is away"))
    page.get_by_label(_("Professor")).first.select_option(label="Cedro")
    page.fill("[name=first_day]", "2026-03-17")
    page.fill("[name=last_day]", "2026-03-24")
    page.fill("[name=reason]", "Dengue")
    press(page, _("See the meetings affected"))
    expect(page.get_by_label(_("Substitute: %(name)s") % {"name": "Jatobá"}).first).to_be_checked()
    page.get_by_role("group").last.get_by_label(_("Make it up on %(slot)s") % {"slot": ""}).first.check()
    press(page, _("Accept all"))
    expect(page.get_by_text(_("No meeting of this course is left to settle."))).to_be_visible()

    student = open_page(phone=True, locale=locale)
    student.goto(running.class_url("sharing:class", "CC-1"))
    agenda = student.locator(".agenda")
    press(student, _("Next week"))
    expect(agenda).to_contain_text(_("Taught by %(professors)s") % {"professors": "Jatobá"})
    press(student, _("Next week"))
    expect(agenda.locator(".is-struck")).to_contain_text(
        _("Cancelled, and made up on %(when)s") % {"when": ""}
    )
    expect(agenda).to_contain_text(_("Makes up for %(when)s") % {"when": ""})
    assert "Dengue" not in student.content()


@in_both_languages
def test_a_professors_request_becomes_a_booking(running, open_page, locale):
    _ = partial(translated, locale)
    link = ProfessorLink.objects.create(professor=Professor.objects.get(name="Cedro"))
    professor = open_page(phone=True, locale=locale)
    professor.goto(reverse("sharing:professor", args=[link.token]))
    press(professor, _("Rooms and absences"))
    for name, value in {"start": "14:10", "end": "15:00", "seats": "50"}.items():
        professor.fill(f"[name={name}]", value)
    press(professor, _("Find free rooms"))
    professor.fill("[name=seats]", "60")  # the rooms that are listed answer the search as it was
    expect(professor.locator("#free")).to_have_attribute("inert", "")
    press(professor, _("Find free rooms"))
    professor.get_by_label(_("What for")).fill("Monitoria")
    press(professor, _("Ask for it"))
    expect(professor.locator(".lines")).to_contain_text(_("Waiting for approval"))

    page = open_page(running.cc.user, locale=locale)
    page.goto(running.cc.url("dates:week"))
    press(page, _("Approve"))
    expect(page.locator("#changes")).to_contain_text("14:10–15:00, Hall")
    professor.reload()
    expect(professor.locator(".lines")).to_contain_text(_("Approved"))
    professor.goto(reverse("sharing:today"))
    expect(professor.locator("#today")).to_contain_text("Monitoria")
