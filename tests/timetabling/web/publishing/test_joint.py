"""A discipline taught jointly has one time, in every version that holds it."""

import pytest

from scheduler.catalog.models import ClassGroup, Discipline, Professor
from scheduler.models import Release
from scheduler.publishing.publish import BreaksRules
from tests.support.problems import discipline
from tests.support.publishing import Campus, places, text_of

pytestmark = pytest.mark.django_db


@pytest.fixture
def campus(db):
    campus = Campus(discipline("J", "CC-1 SI-1", "Ipê"), discipline("A", "CC-1"), discipline("B", "SI-1"))
    campus.publish("CC", {"J": "Mon M1 M2", "A": "Tue M1 M2"})
    campus.publish("SI", {"J": "Mon M1 M2", "B": "Wed M1 M2"})
    return campus


def release(client, campus, course, released="yes"):
    client.force_login(campus.workspace(course).user)
    url = campus.url("publishing:release", course, Discipline.objects.get(code="J").pk)
    return text_of(client.post(url, {"released": released}, follow=True))


def test_it_shows_in_both_courses(campus, client):
    assert campus.current("CC").number == 1
    for group in ("CC-1", "SI-1"):
        assert "07:40 09:20 J Ipê" in text_of(client.get(campus.class_url("sharing:class", group)))


def test_the_page_of_pins_says_which_courses_hold_it_in_place(campus, client):
    def pins():
        client.force_login(campus.workspace("CC").user)
        return text_of(client.get(campus.url("catalog:pins", "CC", Discipline.objects.get(code="J").pk)))

    assert "pinned at the times published by SI" in pins()
    assert "Nothing is pinned" not in pins()
    release(client, campus, "SI")
    assert "Nothing is pinned" in pins()


@pytest.mark.parametrize("is_chosen", [False, True])
def test_the_other_time_is_refused_with_the_way_out(campus, client, is_chosen):
    if is_chosen:
        Discipline.objects.get(code="J").any_section.set(ClassGroup.objects.all())
    draft = campus.draft("CC", {"J": "Fri M1 M2", "A": "Tue M1 M2"})
    client.force_login(campus.workspace("CC").user)
    text = text_of(client.post(campus.url("publishing:publish", "CC", draft.pk)))
    assert text.count("J is taught jointly to CC-1 and SI-1, and is published for Monday 07:40–09:20.") == 1
    assert "Move joint disciplines" in text
    assert "you need the consent of SI" in text_of(client.get(campus.url("publishing:joint", "CC")))


def test_with_consent_it_moves_once_and_the_other_course_follows(campus, client):
    assert "You have allowed the others to move it" in release(client, campus, "SI")
    with pytest.raises(BreaksRules, match="class_clash"):
        campus.publish("CC", {"J": "Wed M1 M2", "A": "Tue M1 M2"})
    campus.publish("CC", {"J": "Fri M1 M2", "A": "Tue M1 M2"})
    followed = campus.current("SI")
    assert (followed.number, followed.following) == (2, "CC")
    assert places(followed) == {"J": "Fri M1 M2", "B": "Wed M1 M2"}
    with pytest.raises(BreaksRules, match="pinned"):
        campus.publish("CC", {"J": "Thu M1 M2", "A": "Tue M1 M2"})


def test_consent_outlasts_other_changes_and_can_be_taken_back(campus, client):
    release(client, campus, "SI")
    campus.publish("CC", {"J": "Mon M1 M2", "A": "Thu M1 M2"})
    assert (Release.objects.count(), campus.current("SI").number) == (1, 1)
    release(client, campus, "SI", "no")
    assert campus.problem("CC").pinned


def test_a_course_cannot_give_itself_consent(campus, client):
    release(client, campus, "CC")
    assert campus.problem("CC").pinned
    other = campus.url("publishing:release", "CC", Discipline.objects.get(code="B").pk)
    assert client.post(other, {"released": "yes"}).status_code == 404


def test_both_courses_together_need_no_consent(campus):
    campus.publish("CC SI", {"J": "Fri M1 M2", "A": "Tue M1 M2", "B": "Wed M1 M2"})
    assert places(campus.current("CC"))["J"] == places(campus.current("SI"))["J"] == "Fri M1 M2"


def test_a_new_professor_reaches_both_courses(campus):
    Discipline.objects.get(code="J").professors.set([Professor.objects.create(name="Cedro")])
    campus.publish("CC", {"J": "Mon M1 M2", "A": "Tue M1 M2"})
    assert campus.current("SI").changes == [["professors", "J (CC-1, SI-1)", ["Ipê"], ["Cedro"]]]


def test_a_class_that_joins_or_leaves_gains_or_loses_it(campus):
    group = ClassGroup.objects.get(code="SI-1")
    Discipline.objects.get(code="A").classes.add(group)
    Discipline.objects.get(code="J").classes.remove(group)
    campus.publish("CC", {"J": "Fri M1 M2", "A": "Tue M1 M2"})
    assert places(campus.current("SI")) == {"A": "Tue M1 M2", "B": "Wed M1 M2"}


def test_between_odd_and_even_semesters_it_is_held_only_once_both_are_published():
    campus = Campus(discipline("J", "CC-1 CC-2"))
    campus.publish("CC", {"J": "Mon M1 M2"}, "odd")
    campus.publish("CC", {"J": "Tue M1 M2"}, "odd")
    campus.publish("CC", {"J": "Tue M1 M2"}, "even")
    with pytest.raises(BreaksRules, match="pinned"):
        campus.publish("CC", {"J": "Wed M1 M2"}, "odd")
    assert places(campus.publish("CC", {"J": "Wed M1 M2"})) == {"J": "Wed M1 M2"}
