import pytest
from django.utils import translation

from scheduler.catalog.models import Appointment, Course, Discipline
from scheduler.engine.result import Progress
from scheduler.models import Run
from scheduler.runs.recovery import seconds_ago
from tests.support.generating import change, start, two_courses
from tests.support.problems import discipline
from tests.support.publishing import Campus, lessons
from timetabling.web.generating.chart import chart_of

HISTORY = [["match", 0, 3, 4, 40], ["improve", 1, 4, 4, 20], ["improve", 2, 4, 4, 0]]


def test_progress_is_shown_until_the_run_ends(campus, cc, client):
    start(campus, "SI")
    run = start(campus)
    address = cc.url("scheduler:run_progress", run.pk)
    assert "1 run ahead" in client.get(address).text

    change(run, state="running", heartbeat_at=seconds_ago(0), history=HISTORY)
    assert all(words in client.get(address).text for words in ("Improving", "4 / 4", "from 40 to 0"))

    client.post(cc.url("scheduler:stop_run", run.pk))
    assert "Stopping" in client.get(address).text
    assert "was cancelled" in client.post(cc.url("scheduler:cancel_run", run.pk), follow=True).text
    assert client.get(address).headers["HX-Refresh"] == "true"


def test_the_page_itself_notices_that_every_worker_is_gone(campus, cc, client):
    run = change(start(campus), state="running", heartbeat_at=seconds_ago(60))
    assert "being tried again" in client.get(cc.url("scheduler:run", run.pk)).text
    change(run, queued_at=seconds_ago(3600), heartbeat_at=seconds_ago(3600))
    assert "No worker started this run" in client.get(cc.url("scheduler:run", run.pk)).text


def test_trying_again_keeps_the_choices(campus, cc, client):
    choices = {"effort": "thorough", "weights": {"moved": 30}, "previous": lessons({"Logic": "Mon M1"})}
    failed = change(start(campus, semesters="odd", **choices), state="failed", failure="broker")
    client.post(cc.url("scheduler:run_again", failed.pk))
    assert Run.objects.get(state="queued").digest == failed.digest


def test_a_finished_run_shows_its_stages_its_proof_and_its_tables(campus, cc, client, finish_runs):
    start(campus)
    run = finish_runs()
    page = client.get(cc.url("scheduler:run", run.pk)).text
    assert all(words in page for words in ("Stable matching", "4 / 4", "proved that no timetable is better"))
    assert page.count('class="week-table"') == 2

    change(run, outcome="valid").draft.delete()
    page = client.get(cc.url("scheduler:run", run.pk)).text
    assert all(words in page for words in ("not proved to be the best", "draft has been deleted"))


def test_the_chart_steps_down_from_the_highest_cost():
    assert chart_of([Progress(*point) for point in HISTORY]).line == "M52 12H200V62H348V112"
    assert chart_of([Progress(*HISTORY[0])]) is chart_of([Progress(*HISTORY[2])] * 2) is None


def test_an_impossible_run_is_explained_to_each_viewer_even_after_the_fix(db, client_of, finish_runs):
    campus = two_courses(professors=[{"id": "Ipê", "workload": 3}])
    start(campus, "CC SI")
    run, cc = finish_runs(seconds=60), campus.workspace("CC")  # time to try each remedy
    client, address = client_of(cc.user), cc.url("scheduler:run", run.pk)
    page = client.get(address)
    assert "Ipê has a workload of 3 periods a week, and is given 4" in page.text
    assert "The fullest timetable found" in page.text
    # The other course's discipline is named, with no link to a page that would not open.
    fixes = page.context["explanation"].fixes
    assert [client.get(link).status_code for text, link in fixes if link] == [200, 200, 200]
    assert ["Data" in text for text, link in fixes if not link] == [True, True]

    Appointment.objects.update(workload=None)
    Discipline.objects.filter(code="Logic").delete()
    assert client.get(address).context["explanation"].sentences == page.context["explanation"].sentences

    portuguese = client.get(address, headers={"Accept-Language": "pt-BR"})
    assert "Ipê tem carga horária de 3" in portuguese.text
    translation.deactivate()


def test_a_conflict_within_another_course_is_not_spelled_out(db, client_of, finish_runs):
    campus = two_courses(professors=[{"id": "Cedro", "workload": 1}])
    start(campus, "CC SI")
    run, si = finish_runs(), campus.workspace("SI")
    page = client_of(si.user).get(si.url("scheduler:run", run.pk)).text
    assert "another of this run" in page
    assert "Cedro" not in page


def test_a_conflict_is_explained_to_a_course_with_no_classes(db, client_of, finish_runs):
    offered = discipline("Logic"), discipline("Drawing", "", "Ipê")
    campus = Campus(*offered, professors=[{"id": "Ipê", "workload": 1}])
    Discipline.objects.filter(code="Drawing").update(course=Course.objects.create(name="Arts"))
    start(campus, "CC Arts")
    run, arts = finish_runs(), campus.workspace("Arts")
    client = client_of(arts.user)
    text, link = client.get(arts.url("scheduler:run", run.pk)).context["explanation"].fixes[0]
    assert (text, client.get(link).status_code) == ("Raise the workload of Ipê to 2 periods.", 200)


def test_running_the_whole_term_again_does_not_reach_a_course_that_joined_it_since(campus, cc, client):
    run = change(start(campus), whole_term=True, state="cancelled")
    client.post(cc.url("scheduler:run_again", run.pk))
    again = Run.objects.first()
    assert (again.pk != run.pk, again.whole_term, list(again.courses.all())) == (True, False, [cc.course])


def test_a_conflict_whose_data_has_changed_is_shown_as_past(db, client_of, finish_runs):
    offered = discipline("Logic", professors="Ipê"), discipline("Networks", "CC-2", "Cedro")
    campus = Campus(*offered, professors=[{"id": "Ipê", "workload": 1}])
    start(campus)
    run, cc = finish_runs(), campus.workspace("CC")
    client, address = client_of(cc.user), cc.url("scheduler:run", run.pk)
    Discipline.objects.filter(code="Networks").update(periods=3)
    assert "No timetable is possible" in client.get(address).text

    Appointment.objects.update(workload=4)
    page = client.get(address).text
    assert "No timetable is possible" not in page
    assert "No timetable was possible with the earlier data" in page
    assert "Try again" in page


@pytest.mark.parametrize(
    ("twin", "label"),
    [
        ({"classes": "CC-2"}, "Logic (CC-1)"),
        ({"professors": "Cedro"}, "Logic (Ipê)"),
        ({"professors": "Ipê"}, "Logic (L1)"),
    ],
)
def test_a_conflict_says_which_discipline_of_a_name_it_means(db, client_of, finish_runs, twin, label):
    impossible = discipline("L1", professors="Ipê", available={"Mon": ["M1"]})
    campus = Campus(impossible, discipline("L2", **twin))
    Discipline.objects.update(name="Logic")
    start(campus)
    run, cc = finish_runs(), campus.workspace("CC")
    for address in (cc.url("scheduler:run", run.pk), cc.url("scheduler:course")):
        page = client_of(cc.user).get(address).text
        assert f"{label} needs 2 periods a week" in page
        assert f"Make {label} available" in page
