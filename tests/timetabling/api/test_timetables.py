"""Runs, drafts and published versions."""

from scheduler.catalog.models import Discipline
from scheduler.models import Run, RunPreferences
from scheduler.publishing.publish import withdraw_version
from tests.support.api import Program, errors
from tests.support.generating import change, start
from tests.support.publishing import set_availability

PLACES = {"Cálculo": "Mon M1 M2 @Lab", "Física": "Tue M1 @Lab, Wed M1 @Lab", "Ética": "Thu M1 M2 @Hall"}


def sigaa(timetable):
    return {one["id"]: one["sigaa"] for one in timetable["disciplines"]}


def test_a_run_is_started_followed_and_leads_to_its_draft(campus, program, finish_runs):
    RunPreferences.objects.create(course=campus.workspace("CC").course, importance={"class_gap": "ignored"})
    asked = {"semesters": "odd", "effort": "matching"}
    response = program.send("post", "runs", asked)
    run = response.json()
    assert (response.status_code, run["state"], run["result"], run["draft"]) == (202, "queued", None, None)
    assert response["Location"] == f"/api/v1{program.course}runs/{run['id']}"
    assert program.send("post", "runs", asked).json() == run
    assert (Run.objects.get().weights, Run.objects.get().created_by.username) == (
        {"class_gap": 0},
        "coordinator-CC",
    )

    change(Run.objects.get(), history=[["match", 0.5, 3, 4, 8]])
    progress = {"stage": "match", "seconds": 0.5, "placed": 3, "total": 4, "cost": 8}
    assert program.get(f"runs/{run['id']}")["progress"] == progress
    finish_runs()
    run = program.send("post", f"runs/{run['id']}/cancel").json()  # too late
    assert run["state"] == "done" and run["result"]["status"] in ("valid", "optimal")
    draft = program.get(f"drafts/{run['draft']}")
    assert (draft["valid"], draft["unplaced"], len(draft["lessons"])) == (True, [], 4)
    assert sigaa(draft)["Cálculo"] == "2M12"
    assert [one["id"] for one in program.get("drafts")["items"]] == [run["draft"]]


def test_a_run_is_cancelled_refused_or_fails_as_on_the_pages(campus, program, settings):
    settings.RUNS_PER_USER = 1
    run = program.send("post", "runs", {"semesters": "all"}).json()
    status, found = errors(program.send("post", "runs", {"semesters": "odd"}))
    assert status == 409 and "already have 1 run in progress" in found["body"]
    assert program.send("post", f"runs/{run['id']}/cancel").json()["state"] == "cancelled"
    assert list(errors(program.send("post", "runs", {"semesters": "most"}))[1]) == ["semesters"]

    joint = start(campus, "SI CC")
    assert errors(program.send("post", f"runs/{joint.pk}/cancel"))[0] == 403
    settings.RUN_WAIT_SECONDS = 0
    assert "No worker started this run" in program.get(f"runs/{joint.pk}")["failure"]


def test_an_impossible_run_names_its_conflict_to_those_who_have_all_its_courses(campus, program, finish_runs):
    set_availability(campus.term, "Jatobá", "")
    alone, joint = (start(campus, courses, effort="matching") for courses in ("SI", "SI CC"))
    finish_runs()
    result = Program(campus.workspace("SI")).get(f"runs/{alone.pk}")["result"]
    assert (result["status"], result["conflict"]["disciplines"]) == ("impossible", ["Dados"])
    assert "Jatobá" in result["conflict"]["message"]
    assert program.get(f"runs/{joint.pk}")["result"]["conflict"] is None


def test_a_draft_of_several_courses_gives_this_ones_share_and_what_it_lacks(campus, program):
    row = campus.draft("CC SI", PLACES | {"Ética": "Thu M1", "Redes": "Mon M1 M2 @Hall"})
    draft = program.get(f"drafts/{row.pk}")
    assert sigaa(draft) == {"Cálculo": "2M12", "Física": "34M1", "Ética": "5M1"}
    assert draft["lessons"][-1] == {"discipline": "Ética", "day": "Thu", "period": "M1", "room": None}
    assert (draft["valid"], draft["unplaced"]) == (False, [{"discipline": "Ética", "periods": 1}])


def test_versions_stay_as_they_were_published(campus, program):
    assert program.send("get", "versions/current").status_code == 404
    campus.publish("CC", PLACES)
    latest = campus.publish("CC", PLACES | {"Ética": "Mon M1 M2 @Hall"})
    Discipline.objects.filter(code="Física").update(name="Renamed")

    listed = program.get("versions")["items"]
    assert [(one["number"], one["current"]) for one in listed] == [(2, True), (1, False)]
    current = program.get("versions/current")
    assert current == program.get("versions/2")
    assert (sigaa(program.get("versions/1"))["Ética"], sigaa(current)["Ética"]) == ("5M12", "2M12")
    assert {
        **{"id": "Física", "name": "Física", "codes": [], "classes": ["CC-1", "EC-1"]},
        **{"professors": ["Cedro"], "weeks": [], "sigaa": "34M1"},
    } in current["disciplines"]
    assert {"discipline": "Cálculo", "day": "Mon", "period": "M2", "room": "Lab"} in current["lessons"]
    withdraw_version(campus.workspace("CC").user, latest)
    assert program.send("get", "versions/current").status_code == 404
