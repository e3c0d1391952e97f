from datetime import date

import pytest
from django.utils import translation

from scheduler.catalog.models import Change, Term
from scheduler.dates.terms import national_holidays
from scheduler.models import Holiday
from tests.support.problems import discipline
from tests.support.publishing import Campus, text_of
from timetabling.display.dates import write_date
from timetabling.environment import holiday_place

DATES = {"starts_on": "2026-02-02", "ends_on": "2026-04-30"}


@pytest.fixture
def campus(db, client):
    campus = Campus(discipline("A", "CC-1"))
    client.force_login(campus.workspace("CC").user)
    return campus


def post(client, campus, route, data=None, *args):
    return client.post(campus.url(f"sharing:{route}", "CC", *args), data, follow=True)


def test_dates_are_set_and_national_holidays_are_offered_once(campus, client):
    assert "Set the dates" in text_of(client.get(campus.url("publishing:versions", "CC")))
    suggestions = post(client, campus, "set_dates", DATES).context["suggestions"]
    assert [suggestion.day for suggestion in suggestions if not suggestion.is_optional] == [
        date(2026, 4, 3),
        date(2026, 4, 21),
    ]
    assert (date(2026, 2, 17), "Carnival", True) in suggestions
    for _ in range(2):
        post(client, campus, "add_national_holidays", {"day": ["2026-04-21", "2026-04-22", "nonsense"]})
    assert Holiday.objects.get().first_day == date(2026, 4, 21)
    assert Change.objects.filter(author="coordinator-CC").count() == 2


@pytest.mark.parametrize(
    ("place", "month", "days"),
    [
        ("BR-RJ", 4, [3, 21, 23]),
        ("br-rio de janeiro", 4, [3, 21, 23]),
        ("pt", 4, [3, 5, 25]),
        ("BR-SP", 1, [1]),
        ("BR-São Paulo Capital", 1, [1, 25]),
        ("BR-SAO PAULO CAPITAL", 1, [1, 25]),
        ("none", 4, []),
    ],
)
def test_holidays_follow_the_institution_s_place(settings, monkeypatch, db, place, month, days):
    monkeypatch.setenv("TIMETABLING_HOLIDAYS", place)
    settings.HOLIDAYS_OF = holiday_place("TIMETABLING_HOLIDAYS", "BR")
    term = Term(pk=1, starts_on=date(2026, month, 1), ends_on=date(2026, month, 30))
    assert [
        suggestion.day.day for suggestion in national_holidays(term) if not suggestion.is_optional
    ] == days


def test_a_holiday_that_is_sent_twice_is_added_once(campus, client):
    for _click in range(2):
        response = post(client, campus, "add_holiday", {"name": "Feast", "first_day": "2026-03-19"})
    assert "Feast already covers" in text_of(response)
    assert Holiday.objects.count() == 1


def test_a_recess_is_added_and_removed(campus, client):
    post(client, campus, "add_holiday", {"name": "Fair", "first_day": "2026-03-02", "last_day": "2026-03-06"})
    post(client, campus, "add_holiday", {"name": "Feast", "first_day": "2026-03-19"})
    assert [holiday.last_day.day for holiday in Holiday.objects.all()] == [6, 19]
    post(client, campus, "remove_holiday", None, Holiday.objects.first().pk)
    assert Holiday.objects.get().name == "Feast"


@pytest.mark.parametrize(
    ("route", "data", "message"),
    [
        ("set_dates", DATES | {"ends_on": "2026-01-01"}, "comes before the first"),
        ("set_dates", DATES | {"ends_on": "2062-04-30"}, "at most two years"),
        ("set_dates", DATES | {"starts_on": "0026-02-02"}, "Check the year"),
        (
            "add_holiday",
            {"name": "Fair", "first_day": "2026-03-02", "last_day": "2026-03-01"},
            "before the first",
        ),
        ("add_holiday", {"name": "Fair", "first_day": "2025-03-02"}, "outside the term"),
        ("add_holiday", {"name": "Fair", "first_day": "soon"}, "valid date"),
    ],
)
def test_bad_dates_get_a_message_and_stay_in_the_form(campus, client, route, data, message):
    Term.objects.update(**DATES)
    response = post(client, campus, route, data)
    assert message in text_of(response)
    assert all(f'value="{value}"' in response.text for value in data.values())
    assert not Holiday.objects.exists()


def test_a_term_of_several_courses_needs_an_administrator(client, db, make_user):
    campus = Campus(discipline("A", "CC-1"), discipline("B", "SI-1"))
    holiday = campus.term.holidays.create(name="Feast", first_day="2026-03-19", last_day="2026-03-19")
    client.force_login(campus.workspace("CC").user)
    for route in ("publishing:versions", "sharing:dates"):
        assert "Ask an administrator" in text_of(client.get(campus.url(route, "CC")))
    for route, *args in [
        ("set_dates",),
        ("add_holiday",),
        ("add_national_holidays",),
        ("remove_holiday", holiday.pk),
    ]:
        assert post(client, campus, route, DATES, *args).status_code == 403
    client.force_login(make_user("admin", admin=True))
    assert "The dates were saved" in text_of(post(client, campus, "set_dates", DATES))


@pytest.mark.parametrize(
    ("language", "said"),
    [("pt-br", "1º de março de 2026 – 21 de março de 2026"), ("en", "March 1, 2026 – March 21, 2026")],
)
def test_only_the_first_of_a_month_is_an_ordinal_and_only_in_portuguese(client, campus, language, said):
    Term.objects.update(**DATES)
    campus.term.holidays.create(name="Recess", first_day="2026-03-01", last_day="2026-03-21")
    page = client.get(campus.url("sharing:dates", "CC"), headers={"Accept-Language": language})
    assert said in text_of(page)


def test_the_first_of_a_month_keeps_its_digits_where_the_date_is_not_in_words():
    with translation.override("pt-br"):
        written = [
            write_date(date(2026, 3, 1), x) for x in ("MONTH_DAY_FORMAT", "SHORT_DATE_FORMAT", "Y-m-d")
        ]
    assert written == ["1º de março", "01/03/2026", "2026-03-01"]
