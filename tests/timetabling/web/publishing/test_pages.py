import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from scheduler.catalog.models import Course, Discipline, Professor, Room, Term
from scheduler.models import Draft, Holiday, ProfessorLink, Publication
from tests.support.problems import discipline
from tests.support.publishing import ROOMS, Campus, places, set_availability, text_of
from tests.support.students import change

pytestmark = pytest.mark.django_db


@pytest.fixture
def campus(db, client):
    campus = Campus(
        discipline("A", "CC-1", "Ipê"), discipline("B", "CC-1", "Cedro"), discipline("C", "SI-1", "Ipê")
    )
    client.force_login(campus.workspace("CC").user)
    return campus


TIMETABLE = {"A": "Mon M1 M2", "B": "Mon M3 M4"}


def test_a_draft_is_reviewed_and_then_published(campus, client):
    url = campus.url("publishing:publish", "CC", campus.draft("CC", TIMETABLE).pk)
    assert "CC: version 1 2 disciplines will be published." in text_of(client.get(url))
    assert not Publication.objects.exists()
    assert "Version 1 is published." in text_of(client.post(url, {"note": "At last"}, follow=True))
    assert Publication.objects.get().note == "At last"
    assert "exactly what is published already" in text_of(client.get(url))
    assert "no new version was made" in text_of(client.post(url, follow=True))


def test_a_note_outlasts_an_error_and_an_edit_by_a_colleague(campus, client):
    url = campus.url("publishing:publish", "CC", campus.draft("CC", TIMETABLE).pk)
    assert "at most 200 characters" in text_of(client.post(url, {"note": "x" * 201}))
    Draft.objects.update(revision=1)
    response = client.post(url, {"note": "At last", "revision": 0})
    assert (response.status_code, Publication.objects.count()) == (409, 0)
    assert "Someone edited this draft" in text_of(response)
    assert response.context["form"].initial.items() >= {"note": "At last", "revision": 1}.items()


def test_the_second_course_is_told_what_collides_and_the_repair_gets_it_published(
    campus, client, finish_runs
):
    draft = campus.draft("CC", TIMETABLE)
    campus.publish("SI", {"C": "Mon M1 M2"})
    response = client.post(campus.url("publishing:publish", "CC", draft.pk))
    assert response.status_code == 409
    assert "already published Ipê teaches A and C (SI-1) at the same time: Monday 07:40–09:20." in text_of(
        response
    )
    repair = campus.url("editing:repair", "CC", draft.pk)
    assert repair in response.text
    client.post(repair)
    client.post(campus.url("publishing:publish", "CC", finish_runs().draft_id))
    assert places(campus.current("CC"))["A"] != "Mon M1 M2"


def test_all_courses_at_once_is_for_whoever_coordinates_them_all(campus, client, make_user):
    url = campus.url("publishing:publish", "CC", campus.draft("CC SI", TIMETABLE | {"C": "Tue M1 M2"}).pk)
    assert "All 2 courses" not in text_of(client.get(url))
    assert client.post(f"{url}?courses=all").status_code == 403
    client.force_login(make_user("both", campus.workspace("CC").course, campus.workspace("SI").course))
    assert "All 2 courses" in text_of(client.get(url))
    assert "2 courses have a new version." in text_of(client.post(f"{url}?courses=all", follow=True))


def test_a_version_says_what_today_s_data_makes_wrong_and_is_repaired(campus, client, finish_runs):
    version = campus.publish("CC", TIMETABLE)
    page = campus.url("publishing:version", "CC", version.pk)
    assert "now wrong" not in text_of(client.get(page))
    set_availability(campus.term, "Ipê", "Fri")
    assert "makes some of its lessons wrong" in text_of(client.get(campus.url("publishing:versions", "CC")))
    assert "Ipê is not available for A: Monday 07:40–09:20." in text_of(client.get(page))
    client.post(campus.url("publishing:repair", "CC", version.pk))
    client.post(campus.url("publishing:publish", "CC", finish_runs().draft_id))
    repaired = places(campus.current("CC"))
    assert (repaired["A"][:3], repaired["B"], Draft.objects.count()) == ("Fri", "Mon M3 M4", 2)


def test_a_repair_that_is_refused_says_why(campus, client):
    version = campus.publish("CC", TIMETABLE)
    Discipline.objects.all().delete()
    assert "nothing to generate" in text_of(
        client.post(campus.url("publishing:repair", "CC", version.pk), follow=True)
    )


def test_a_version_offers_to_publish_today_s_names(campus, client):
    version = campus.publish("CC", TIMETABLE)
    Professor.objects.filter(name="Ipê").update(name="Ipê-roxo")
    text = text_of(client.get(campus.url("publishing:version", "CC", version.pk)))
    assert "A (CC-1) changes professor, from Ipê to Ipê-roxo. Publish these changes" in text
    client.post(campus.url("publishing:restore", "CC", version.pk))
    assert "Ipê-roxo" in text_of(client.get(campus.url("sharing:course", "CC")))


def test_a_version_is_compared_reopened_and_withdrawn(campus, client):
    first, second = campus.publish("CC", TIMETABLE), campus.publish("CC", TIMETABLE | {"A": "Fri M1 M2"})
    compare = campus.url("editing:compare", "CC") + f"?a=version-{first.pk}&amp;b=version-{second.pk}"
    for version in (first, second):
        assert compare in client.get(campus.url("publishing:version", "CC", version.pk)).text
    response = client.post(campus.url("publishing:reopen", "CC", first.pk))
    assert response.url == campus.url("editing:edit", "CC", Draft.objects.first().pk)
    assert set(Draft.objects.first().lessons.values_list("day", flat=True)) == {"Mon"}
    text = text_of(client.post(campus.url("publishing:withdraw", "CC", second.pk), follow=True))
    assert "Nothing is published for this term" in text
    assert "withdrawn by coordinator-CC" in text
    assert client.get(campus.url("sharing:course", "CC")).status_code == 404


@pytest.mark.parametrize(("query", "published"), [("", {"A"}), ("?others=keep", {"A", "B"})])
def test_restoring_the_odd_semesters_drops_the_even_ones_unless_they_are_kept(client, query, published):
    campus = Campus(discipline("A", "CC-1", "Ipê"), discipline("B", "CC-2", "Ipê"))
    client.force_login(campus.workspace("CC").user)
    odd = campus.publish("CC", {"A": "Mon M1 M2"}, "odd")
    campus.publish("CC", {"B": "Tue M1 M2"}, "even")
    url = campus.url("publishing:restore", "CC", odd.pk) + query
    text = text_of(client.get(url))
    assert ("the even ones will no longer be published" in text) == (not query)
    assert ("The odd semesters are published exactly like this already." in text) == bool(query)
    for _ in range(2):
        client.post(url)
    assert set(places(campus.current("CC"))) == published
    assert campus.current("CC").number == (2 if query else 3)


def test_a_restored_version_may_take_the_times_of_the_semesters_that_it_drops(client):
    campus = Campus(discipline("A", "CC-1", "Ipê"), discipline("B", "CC-2", "Ipê"))
    client.force_login(campus.workspace("CC").user)
    odd = campus.publish("CC", {"A": "Mon M1 M2"}, "odd")
    campus.publish("CC", {"A": "Tue M1 M2", "B": "Mon M1 M2"})
    url = campus.url("publishing:restore", "CC", odd.pk)
    assert client.post(f"{url}?others=keep").status_code == 409
    client.post(url)
    assert (places(campus.current("CC")), campus.current("CC").semesters) == ({"A": "Mon M1 M2"}, "odd")


def test_a_room_with_too_few_seats_is_a_warning_before_and_after_publishing(client):
    campus = Campus(discipline("A", "CC-1", "Ipê"), rooms=ROOMS)
    client.force_login(campus.workspace("CC").user)
    Discipline.objects.update(students=41)
    warning = "1 meeting has more students than its room has seats."
    url = campus.url("publishing:publish", "CC", campus.draft("CC", {"A": "Mon M1 M2 @Lab"}).pk)
    assert warning in text_of(client.get(url))
    client.post(url)
    pages = [campus.url(f"publishing:{name}", "CC") for name in ("warning", "versions")]
    pages.append(campus.url("publishing:version", "CC", campus.current("CC").pk))
    assert all(warning in text_of(client.get(page)) for page in pages)
    Discipline.objects.update(students=40)
    assert not any(warning in text_of(client.get(page)) for page in pages)


@pytest.mark.parametrize(
    ("model", "field"),
    [(Professor, "name"), (Discipline, "name"), (Discipline, "code"), (Room, "name"), (Course, "name")],
)
def test_the_home_page_and_the_published_tab_say_that_names_are_out_of_date(client, model, field):
    campus = Campus(discipline("A", "CC-1", "Ipê"), rooms=ROOMS[:1])
    client.force_login(campus.workspace("CC").user)
    version = campus.publish("CC", {"A": "Mon M1 M2 @Lab"})
    pages = [campus.url(f"publishing:{name}", "CC") for name in ("warning", "versions")]
    republish = campus.url("publishing:restore", "CC", version.pk)
    assert pages[0] in client.get("/").text
    model.objects.update(**{field: "New"})
    assert all("out of date" in text_of(client.get(page)) for page in pages)
    client.post(republish)
    assert not any("out of date" in text_of(client.get(page)) for page in pages)


def test_a_course_with_no_classes_is_published_whole(campus, client, make_user):
    arts = Course.objects.create(name="Arts")
    for name in ("Dance", "Music"):
        Discipline.objects.create(term=campus.term, course=arts, code=name, name=name, periods=2)
    at_once = {"Dance": "Fri M1 M2", "Music": "Fri M1 M2"}
    draft = campus.draft("CC Arts", TIMETABLE | at_once)
    client.force_login(make_user("both", arts, campus.workspace("CC").course))
    assert "disabled" not in client.get("/").text.partition(f'name="course" value="{arts.pk}"')[2][:40]
    client.post(campus.url("publishing:publish", "CC", draft.pk) + "?courses=all")
    assert (places(campus.current("Arts")), places(campus.current("CC"))) == (at_once, TIMETABLE)
    version = campus.current("Arts").pk
    for url in (
        campus.url("publishing:version", "Arts", version),
        campus.url("sharing:course", "Arts"),
        campus.url("sharing:course_file", "Arts", "csv"),
    ):
        assert all(name in client.get(url).text for name in at_once)
    assert "All disciplines" in text_of(client.get(campus.url("sharing:course", "Arts")))


def routes(campus, course):
    """Each route of a course: those that show, then those that change."""
    version = campus.term.publications.filter(course__name=course).first()
    professor, holiday = Professor.objects.get(name="Cedro").pk, Holiday.objects.first()
    shown = [
        ("publishing:versions",),
        ("publishing:version", version.pk),
        ("publishing:restore", version.pk),
        ("publishing:publish", version.draft_id),
        ("sharing:download", version.pk, "csv"),
        ("sharing:links",),
        ("sharing:dates",),
    ]
    changing = [
        *((f"publishing:{name}", version.pk) for name in ("reopen", "repair", "withdraw")),
        ("publishing:release", Discipline.objects.first().pk),
        *((f"sharing:{name}", professor) for name in ("create_link", "revoke_link")),
        ("sharing:remove_holiday", holiday.pk if holiday else 1),
        *((f"sharing:{name}",) for name in ("privacy", "create_links", "set_dates", "add_holiday")),
        ("sharing:add_national_holidays",),
    ]
    return shown, changing


def test_pages_open_to_the_owner_and_a_colleague_and_nobody_else(campus, client, make_user):
    campus.publish("CC", TIMETABLE)
    shown, changing = (
        [campus.url(name, "CC", *args) for name, *args in some] for some in routes(campus, "CC")
    )
    for user in (campus.workspace("CC").user, make_user("colleague", campus.workspace("CC").course)):
        client.force_login(user)
        assert {client.get(url).status_code for url in shown} == {200}
        assert {client.get(url).status_code for url in changing} == {405}
    client.force_login(campus.workspace("SI").user)
    assert {client.post(url).status_code for url in shown + changing} == {404}
    client.logout()
    assert all("sign-in" in client.post(url).url for url in shown + changing)


def test_another_course_s_objects_are_refused(campus, client):
    campus.publish("CC", TIMETABLE)
    client.force_login(campus.workspace("SI").user)
    shown, changing = routes(campus, "CC")
    assert {client.get(campus.url(name, "SI", *args)).status_code for name, *args in shown if args} == {404}
    foreign = [route for route in changing if route[1:] and "holiday" not in route[0]]
    assert {client.post(campus.url(name, "SI", *args)).status_code for name, *args in foreign} == {404}


def test_queries_do_not_grow_with_the_data(client):
    def queries(size):
        names = [f"D{number}" for number in range(size)]
        taught = [discipline(name, f"CC-{n + 1} SI-{n + 1}", f"P{n}", 1) for n, name in enumerate(names)]
        campus = Campus(*taught, discipline("X", "CC-1", "Cedro", 1), name=f"Term {size}")
        for day in ["Mon", "Tue", "Wed", "Thu"][:size]:
            campus.publish("CC SI", dict.fromkeys(names, f"{day} M1") | {"X": "Fri M1"})
            Holiday.objects.create(term=campus.term, name=day, first_day="2026-01-01", last_day="2026-01-01")
        ProfessorLink.objects.bulk_create(
            ProfessorLink(professor=p) for p in Professor.objects.filter(week_link=None)
        )
        client.force_login(campus.workspace("CC").user)
        counts = []
        for url in [campus.url(name, "CC", *args) for name, *args in routes(campus, "CC")[0]]:
            with CaptureQueriesContext(connection) as captured:
                assert client.get(url).status_code == 200
            counts.append(len(captured))
        return counts

    assert queries(2) == queries(4)


def test_the_review_leads_with_times_and_names_students_clashes_and_each_section(db, client_of):
    sections = [discipline(f"Art {x}", "CC-1", subject="Art") | {"name": "Art"} for x in "AB"]
    campus = Campus(*sections, discipline("Logic", "CC-1", "Ipê"))
    change(campus.term, **{f"Art {x}": {"electives": {"CC-1": 9}} for x in "AB"})
    campus.publish("CC", {"Art A": "Mon M1 M2", "Art B": "Mon M1 M2", "Logic": "Tue M1 M2"})
    for name in ("Lab", "Hall", "Den"):
        campus.term.rooms.create(room=Room.objects.create(name=name))
    places = {"Art A": "Mon M1 M2 @Lab", "Art B": "Mon M1 M2 @Hall", "Logic": "Mon M1 M2 @Den"}
    url = campus.url("publishing:publish", "CC", campus.draft("CC", places).pk)

    page = client_of(campus.workspace("CC").user).get(url)
    moved, rooms = page.context["new_versions"][0].sentences
    assert moved.startswith("Logic (CC-1) moves from Tuesday")
    assert rooms == "3 disciplines now have rooms."
    assert "Art (CC-1) · Art A , Art (CC-1) · Art B" in text_of(page)
    (clash,) = page.context["students"].student_troubles
    assert "9 students" in clash.text
    assert clash.text in text_of(page)


def test_a_short_rest_says_where_the_hours_are_set(db, client):
    campus = Campus(discipline("A", "CC-1", "Ipê"), discipline("B", "CC-1", "Ipê"), rest_hours=23)
    draft = campus.draft("CC", {"A": "Mon M3 M4", "B": "Tue M1 M2"})
    client.force_login(campus.workspace("CC").user)
    assert "can change the hours of rest" in text_of(
        client.get(campus.url("publishing:publish", "CC", draft.pk))
    )


@pytest.mark.parametrize(("starts_on", "is_told"), [("2026-04-24", True), ("2026-08-03", False)])
def test_a_term_that_shares_dates_with_a_published_one_is_told_so(db, client, starts_on, is_told):
    first = Campus(discipline("A", "CC-1", "Ipê"))
    first.publish("CC", {"A": "Mon M1 M2"})
    second = Campus(discipline("B", "SI-1", "Ipê"), name="Summer")
    Term.objects.update(starts_on="2026-03-02", ends_on="2026-04-24")
    Term.objects.filter(name="Summer").update(starts_on=starts_on, ends_on="2026-09-25")
    draft = second.draft("SI", {"B": "Mon M1 M2"})
    client.force_login(second.workspace("SI").user)
    for url in (second.url("publishing:publish", "SI", draft.pk), second.url("sharing:dates", "SI")):
        assert ("shares dates with 2026/1." in text_of(client.get(url))) == is_told
