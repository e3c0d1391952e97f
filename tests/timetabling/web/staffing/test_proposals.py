import pytest

from scheduler.catalog.availability import Availability, write_availabilities
from scheduler.catalog.models import Change, Discipline, Professor, Qualification
from scheduler.engine.week import Time
from tests.support.students import change as change_entries
from timetabling.staffing.models import Invitation
from timetabling.staffing.proposals import propose_staffing


def key(name):
    return (Professor.objects.filter(name=name).first() or Discipline.objects.get(name=name)).pk


def qualify(workspace, subject, *names):
    for rank, name in enumerate(names, 1):
        Qualification.objects.create(
            professor_id=key(name), course=workspace.course, subject=subject, rank=rank
        )


def wish(name, *subjects):
    Invitation.objects.filter(professor__name=name).update(wishes=subjects)


def limit(workspace, name, *periods):
    appointment = workspace.term.appointments.get(professor__name=name)
    write_availabilities(
        {appointment: Availability(frozenset(Time("Mon", p) for p in periods))}, workspace.week
    )


def suggested(workspace, **options):
    return {s.vacancy.name: s.professor for s in propose_staffing(workspace, **options).suggestions}


def reasons(workspace):
    return {vacancy.name: " ".join(why) for vacancy, why in propose_staffing(workspace).empty}


def accept(client, workspace, **pairs):
    ticked = [f"{key(discipline)}:{key(professor)}" for discipline, professor in pairs.items()]
    return client.post(workspace.url("staffing:accept"), {"pair": ticked}, follow=True).text


def staff(name):
    return list(map(str, Discipline.objects.get(name=name).professors.all()))


def test_the_page_shows_each_sides_choice_and_changes_nothing(cc, client, links):
    qualify(cc, "LOGICA", "Cedro", "Ipê")
    qualify(cc, "Física", "Cedro")
    qualify(cc, "Cálculo", "Cedro")
    wish("Cedro", "Cálculo", "Física", "Lógica")
    response = client.get(cc.url("staffing:suggest"))
    assert [(s.vacancy.name, *s[2:]) for s in response.context["proposal"].suggestions] == [
        ("Física", "Cedro", "Their choice no. 2", "Your choice no. 1", "4 of 4 periods a week"),
        ("Lógica", "Ipê", "Has not ranked any discipline", "Your choice no. 2", "4 of 6 periods a week"),
    ]
    assert f'value="{key("Física")}:{key("Cedro")}"' in response.text
    assert staff("Física") == []


def test_an_empty_discipline_says_why(cc, links):
    qualify(cc, "Física", "Ipê", "Cedro")
    cc.term.appointments.filter(professor__name="Ipê").update(workload=5)
    assert reasons(cc)["Lógica"] == "Nobody is listed as able to teach it."
    wish("Cedro", "Lógica")
    assert reasons(cc) == {
        "Física": "Ipê would teach 6 periods a week, and has a workload of 5. "
        "Cedro ranked other disciplines, and not this one.",
        "Lógica": "Cedro asked for it, but is not listed as able to teach it.",
    }
    assert suggested(cc, beyond_wishes=True) == {"Física": "Cedro"}


def test_wishes_for_disciplines_that_are_gone_count_as_no_ranking(cc, links):
    qualify(cc, "Física", "Cedro")
    wish("Cedro", "Alquimia")
    assert suggested(cc) == {"Física": "Cedro"}


def test_an_idle_professors_availability_counts(cc):
    qualify(cc, "Física", "Cedro")
    limit(cc, "Cedro", "M1", "M2", "M3")
    assert "Cedro is not available at enough" in reasons(cc)["Física"]


def test_what_a_professor_teaches_in_another_course_counts(cc):
    qualify(cc, "Lógica", "Pequi")
    assert suggested(cc) == {"Lógica": "Pequi"}
    cc.term.appointments.filter(professor__name="Pequi").update(workload=5)
    assert "would teach 6 periods" in reasons(cc)["Lógica"]


def test_times_that_another_course_published_count(cc, campus):
    Discipline.objects.get(name="Redes").professors.clear()
    Discipline.objects.filter(name="Lógica").update(pattern=[2])
    qualify(cc, "Lógica", "Pequi")
    limit(cc, "Pequi", "M1", "M2", "M3", "M4")
    assert suggested(cc) == {"Lógica": "Pequi"}
    campus.publish("SI", {"Gestão": "Mon M2 M3", "Direito": "Tue M1 M2"})
    assert "no time left" in reasons(cc)["Lógica"]


def test_a_blocking_pair_is_listed(cc, client, links):
    """Cedro takes Redes while Física is too big, loses Lógica to Ipê, and is left with Redes alone."""
    Discipline.objects.get(name="Redes").professors.clear()
    qualify(cc, "Lógica", "Ipê", "Cedro")
    qualify(cc, "Física", "Cedro")
    qualify(cc, "Redes", "Cedro")
    Discipline.objects.filter(name="Redes").update(periods=1)
    Discipline.objects.filter(name="Cálculo").update(periods=1)
    for name in ("Álgebra", "Banco"):
        Discipline.objects.create(term=cc.term, course=cc.course, code=name, name=name, periods=1)
        qualify(cc, name, "Ipê")
    wish("Cedro", "Lógica", "Física", "Redes")
    wish("Ipê", "Álgebra", "Banco", "Lógica")
    page = client.get(cc.url("staffing:suggest")).text
    assert "Cedro would give up a lower choice for Física (CC-2), which has nobody." in page
    assert "No professor and discipline would" not in page


def test_part_of_a_proposal_can_be_accepted(cc, client):
    qualify(cc, "Lógica", "Ipê")
    qualify(cc, "Física", "Cedro")
    assert "1 discipline now has a professor" in accept(client, cc, Lógica="Ipê")
    assert (staff("Lógica"), suggested(cc)) == (["Ipê"], {"Física": "Cedro"})
    assert Change.objects.filter(user=cc.user, subject="Lógica").exists()
    assert "Every discipline has a professor" in accept(client, cc, Física="Cedro")


@pytest.mark.parametrize(
    ("change", "said", "left"),
    [
        (
            lambda cc: Discipline.objects.get(name="Física").professors.add(key("Pequi")),
            "a professor already",
            ["Pequi"],
        ),
        (
            lambda cc: cc.term.appointments.filter(professor__name="Cedro").update(workload=3),
            "workload of 3",
            [],
        ),
        (lambda cc: limit(cc, "Cedro", "M1"), "not available at enough", []),
        (lambda cc: Qualification.objects.filter(subject="Física").delete(), "no longer listed", []),
    ],
)
def test_what_changed_since_the_proposal_is_not_overwritten(cc, client, change, said, left):
    qualify(cc, "Lógica", "Ipê")
    qualify(cc, "Física", "Cedro")
    change(cc)
    page = accept(client, cc, Física="Cedro", Lógica="Ipê")
    assert "Física (CC-2) was left as it is." in page and said in page
    assert (staff("Física"), staff("Lógica")) == (left, ["Ipê"])


def test_ticks_are_checked_together_and_within_the_course(cc, client):
    for subject in ("Lógica", "Física", "Direito"):
        qualify(cc, subject, "Cedro")
    accept(client, cc, Lógica="Cedro", Física="Cedro", Direito="Cedro")
    assert (staff("Lógica"), staff("Física"), staff("Direito")) == (["Cedro"], [], [])
    page = client.post(cc.url("staffing:accept"), {"pair": ["x", "1:" + "9" * 30, "²:1"]}, follow=True)
    assert "Tick the suggestions" in page.text


def test_the_coordinator_ranks_and_a_stale_ranking_is_held_back(cc, client):
    qualify(cc, "logica", "Ipê")
    url = cc.url("staffing:rank", key("Lógica"))
    seen = client.get(url).context["form"]["seen"].value()

    def ranked():
        return list(Qualification.objects.order_by("rank").values_list("professor__name", "rank"))

    client.post(url, {"seen": seen, "place_1": key("Cedro"), "place_3": key("Ipê")})
    assert ranked() == [("Cedro", 1), ("Ipê", 2)]
    assert "Someone else changed this" in client.post(url, {"seen": seen, "place_1": key("Pequi")}).text
    seen, stranger = client.get(url).context["form"]["seen"].value(), Professor.objects.create(name="Jatobá")
    assert "no longer on the list" in client.post(url, {"seen": seen, "place_1": stranger.pk}).text
    assert ranked() == [("Cedro", 1), ("Ipê", 2)]


def test_everyone_who_asked_can_be_listed_at_once(cc, client, links):
    qualify(cc, "Lógica", "Ipê")
    wish("Cedro", "Lógica", "Física", "Cálculo")
    client.post(cc.url("staffing:qualify"))
    assert suggested(cc) == {"Física": "Cedro", "Lógica": "Ipê"}
    assert not Qualification.objects.filter(subject="Cálculo").exists()


def test_an_old_share_does_not_return_with_its_professor(cc, client):
    logic = Discipline.objects.get(name="Lógica")
    logic.shares.create(professor_id=key("Ipê"), periods=0)  # from when they last taught it
    qualify(cc, "Lógica", "Ipê")
    accept(client, cc, Lógica="Ipê")
    assert (staff("Lógica"), logic.shares.count()) == (["Ipê"], 0)


def test_every_course_of_a_joint_discipline_has_its_new_professor_in_its_history(campus, cc, client):
    Discipline.objects.get(name="Lógica").classes.add(campus.term.classes.get(code="SI-1"))
    qualify(cc, "Lógica", "Ipê")
    accept(client, cc, Lógica="Ipê")
    assert sorted(Change.objects.filter(subject="Lógica").values_list("course__name", flat=True)) == [
        "CC",
        "SI",
    ]


def test_a_professors_wishes_follow_a_disciplines_new_name(cc, links):
    qualify(cc, "Lógica", "Ipê")
    wish("Ipê", "Lógica", "Física")
    change_entries(cc.term, Lógica={"name": "Lógica I"})
    (suggestion,) = propose_staffing(cc).suggestions
    assert (suggestion.vacancy.name, suggestion.their_choice) == ("Lógica I", "Their choice no. 1")
