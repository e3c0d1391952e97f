import multiprocessing
import re
from dataclasses import replace
from urllib.parse import urlencode

import pytest

from scheduler.editing import fitting, solver_process
from scheduler.engine.own_rule import Rule
from scheduler.engine.week import Time
from scheduler.loading.drafts import open_draft
from tests.support.editing import FULL_WEEK, ROTATED, Editor, full_campus, open_editor
from tests.support.problems import discipline
from tests.support.publishing import Campus, lessons, set_availability

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("editor_solver")]


def ask(editor, meeting="Álgebra Mon M1 M2", cell="Tue M1", **more):
    day, period = cell.split()
    return editor.ask("fit", meeting, to_day=day, to_period=period, **more).json()


def proposal(*question):
    return re.search('value="([^"]*)" data-accept', ask(*question)["proposal"])[1]


def test_a_proposal_is_accepted_once_and_only_for_the_draft_as_it_was():
    campus = full_campus()
    editor = open_editor(campus, FULL_WEEK)
    assert editor.refusal("Álgebra Mon M1 M2", "Tue M1")["may_fit"]
    signed = proposal(editor)
    assert editor.holds(FULL_WEEK)

    assert editor.post("accept_fit", proposal=signed[:-2])[0] == 422
    assert open_editor(campus, FULL_WEEK).post("accept_fit", proposal=signed)[0] == 422
    set_availability(campus.term, "Buriti", "Wed")
    assert "Buriti is not available" in editor.post("accept_fit", proposal=signed)[1]
    set_availability(campus.term, "Buriti", "Mon Wed")

    assert editor.post("accept_fit", proposal=signed)[0] == 200
    assert editor.holds(ROTATED)
    assert editor.post("undo")[0] == 200
    assert editor.post("accept_fit", proposal=signed)[0] == 422
    assert editor.holds(FULL_WEEK)


def test_it_is_not_offered_where_no_other_change_could_help():
    editor = open_editor(full_campus(), FULL_WEEK)
    assert not editor.refusal("Redes Tue M1 M2", "Mon M1")["may_fit"]  # its own professor is away
    editor.post("pin", "Redes Tue M1 M2")
    assert not editor.refusal("Álgebra Mon M1 M2", "Tue M1")["may_fit"]
    assert ask(editor)["sentences"] == ["Moving other meetings would not make it fit there."]


@pytest.mark.parametrize(
    ("obstacle", "cause", "link"),
    [
        ("pin", "Física", "Make Cedro available"),
        ("rule", "“First”", "Make the rule “First” a wish"),
        ("publication", "Física", "Make Cedro available"),
    ],
)
def test_pins_musts_and_other_courses_are_never_moved_or_broken_and_are_named(obstacle, cause, link):
    campus = full_campus(discipline("X", "SI-1", "Buriti"))
    if obstacle == "rule":
        campus.add_rule(Rule("First", "order", disciplines=("Redes", "Física")), "CC")
    if obstacle == "publication":
        campus.publish("SI", {"X": "Mon M1 M2"})
    editor = open_editor(campus, FULL_WEEK)
    if obstacle == "pin":
        editor.post("pin", "Física Wed M1 M2")
    answer = ask(editor, back=editor.url("edit"))
    failed, supposing, *why = answer["sentences"]
    assert failed == "No way was found to make it fit there."
    assert supposing == "Suppose that Álgebra were pinned there."
    assert cause in " ".join(why)
    (address,) = (address for text, address in answer["links"] if text.startswith(link))
    assert address.endswith(urlencode({"next": editor.url("edit")}))
    assert not any("pins of Álgebra" in text for text, _ in answer["links"])


def test_only_what_is_in_the_way_moves_though_more_changes_would_cost_less():
    campus = Campus(discipline("A", professors="p"), discipline("B", "CC-2", "p"), discipline("C", "CC-2"))
    editor = open_editor(campus, {"B": "Tue M1 M2", "C": "Mon M1, Wed M4"})
    assert editor.post("accept_fit", proposal=proposal(editor, "A 2", "Tue M1"))[0] == 200
    (edit,) = editor.draft.edits.all()
    assert (len(edit.taken), len(edit.put)) == (2, 4)
    assert open_draft(editor.draft).verdict.valid


def test_a_discipline_that_gives_way_keeps_the_rooms_of_its_other_meetings():
    rooms = [{"id": "Small", "capacity": 10}, {"id": "Hall", "capacity": 60}]
    offered = discipline("A", professors="p"), discipline("B", "CC-2", "p", periods=4, students=50)
    editor = open_editor(Campus(*offered, rooms=rooms), {"B": "Tue M1 M2 @Hall, Thu M1 M2 @Small"})
    shown = ask(editor, "A 2", "Tue M1")["proposal"]
    assert "2 lessons move" in shown
    assert "change room" not in shown
    assert editor.post("accept_fit", proposal=proposal(editor, "A 2", "Tue M1"))[0] == 200
    assert set(lessons({"B": "Thu M1 M2 @Small"})) <= set(open_draft(editor.draft).lessons)


def test_another_meeting_of_the_same_discipline_is_listed_only_if_it_moves():
    campus = Campus(discipline("A", periods=4, pattern=[2, 2]), discipline("B", periods=4), discipline("C"))
    editor = open_editor(campus, {"A": "Mon M1 M2, Tue M1 M2", "B": "Wed M1 M2, Thu M1 M2", "C": "Thu M3 M4"})
    shown = ask(editor, "A Mon M1 M2", "Tue M3")["proposal"]
    assert "<b>A goes to Tuesday 09:35–11:15.</b>" in shown
    assert re.findall(r'scope="row">(\w+)', shown) == ["A"]
    assert "<div>Tuesday 07:40–09:20</div>" in shown

    shown = ask(editor, "B Wed M1 M2", "Thu M3")["proposal"]
    assert "<b>B goes to Thursday 09:35–11:15.</b>" in shown
    assert re.findall(r'scope="row">(\w+)', shown) == ["C"]


def test_a_rule_broken_elsewhere_or_a_parked_meeting_does_not_stop_it():
    campus = full_campus(discipline("X", "CC-2", "Ipê", available={"Tue": ["N1", "N2"]}))
    editor = Editor(campus.workspace("CC"), campus.draft("CC", FULL_WEEK | {"X": "Wed M3 M4"}))
    editor.post("park", "D Mon M3 M4")
    assert editor.post("accept_fit", proposal=proposal(editor))[0] == 200
    assert editor.holds({name: ROTATED[name] for name in ROTATED if name != "D"} | {"X": "Wed M3 M4"})


def test_a_solver_that_is_still_starting_is_said_and_answers_later(editor_solver, monkeypatch):
    editor = open_editor(full_campus(), FULL_WEEK)
    editor_solver.stop()
    assert editor.refusal("Álgebra Mon M1 M2", "Tue M1")["is_starting"]
    assert "editor-solver" in [child.name for child in multiprocessing.active_children()]
    with monkeypatch.context() as patch:
        patch.setattr(solver_process, "WAIT_SECONDS", 0)
        assert "still starting" in ask(editor)["sentences"][0]
    assert proposal(editor)
    assert not editor.refusal("Álgebra Mon M1 M2", "Tue M1")["is_starting"]


def test_a_cell_in_the_middle_of_a_standard_time_means_that_standard_time():
    campus = Campus(discipline("A", professors="p", periods=4, pattern=[2, 2]), discipline("B", "CC-2", "p"))
    options = tuple(
        frozenset(Time(day, period) for day in days.split() for period in periods.split())
        for days, periods in [("Mon Wed", "M1 M2"), ("Tue Thu", "M1 M2"), ("Tue Thu", "M3 M4")]
    )
    campus.add_rule(Rule("Standard", "one_of", disciplines=("A",), options=options))
    editor = open_editor(campus, {"A": "Mon M1 M2, Wed M1 M2", "B": "Thu M1 M2"})
    assert not editor.refusal("A Mon M1 M2", "Fri M1")["may_fit"]
    assert editor.post("accept_fit", proposal=proposal(editor, "A Mon M1 M2", "Tue M2"))[0] == 200
    assert set(lessons({"A": "Tue M1 M2, Thu M1 M2"})) <= set(open_draft(editor.draft).lessons)


def test_a_cause_that_the_large_solve_had_no_time_to_find_is_sought_close_by(monkeypatch):
    solve, results = fitting.solve_briefly, []

    def out_of_time_at_first(problem):
        results.append(result := solve(problem))
        vague = replace(result.conflict, disciplines=tuple(problem.disciplines), minimal=False)
        return replace(result, conflict=vague) if len(results) == 1 else result

    monkeypatch.setattr(fitting, "solve_briefly", out_of_time_at_first)
    stuck = discipline("B", "CC-2", "p", available={"Tue": ["M1", "M2"]})
    campus = Campus(
        discipline("A", professors="p"), stuck, *(discipline(f"X{n}", f"CC-{n}") for n in range(3, 9))
    )
    places = {"A": "Mon M1 M2", "B": "Tue M1 M2"} | {f"X{n}": "Fri M1 M2" for n in range(3, 9)}
    assert "A and B" in " ".join(ask(open_editor(campus, places), "A Mon M1 M2", "Tue M1")["sentences"])
    assert len(results) == 2
    assert {lesson.discipline for lesson in results[1].lessons}.isdisjoint({"X7", "X8"})
