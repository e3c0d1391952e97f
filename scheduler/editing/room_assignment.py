"""Rooms for the meetings that have none, at the times that they have."""

from collections.abc import Iterable
from dataclasses import replace

from scheduler.editing.moves import Move
from scheduler.editing.rooms import find_room, looks_free
from scheduler.editing.state import Editor, pins_on
from scheduler.editing.subproblems import already_wrong, solve_briefly, subproblem
from scheduler.engine.problem import Lesson, in_room
from scheduler.engine.rules.timetable import Timetable


def plan_rooms(editor: Editor) -> Move:
    """A meeting for which no room is free is left as it is."""
    lacking = editor.opened.roomless
    solved = _solved(editor, {meeting[0].discipline for meeting in lacking} - already_wrong(editor))
    timetable = Timetable(editor.referee.problem, editor.opened.lessons)
    moves = []
    # Where rooms are too few the search leaves whole disciplines out, and some of their meetings still fit.
    for meeting in sorted(lacking, key=lambda meeting: meeting[0][:3] not in solved):
        put = tuple(solved.get(lesson[:3], lesson) for lesson in meeting)
        if not all(x.room and looks_free(timetable, x.room, [x], meeting) for x in put):
            room = find_room(timetable, meeting, meeting, ())
            put = in_room(meeting, room) if room and looks_free(timetable, room, meeting, meeting) else ()
        if put:
            timetable.remove(meeting)
            timetable.add(put)
            moves.append(Move(meeting, put))
    while broken := editor.referee.judge(Move.joined(moves)).broken:  # as a rule on rooms may be
        wrong = {lesson for breach in broken for lesson in breach.lessons}
        fewer = [move for move in moves if wrong.isdisjoint(move.put)]
        moves = fewer if len(fewer) < len(moves) else []
    return Move.joined(moves)


def _solved(editor: Editor, names: Iterable[str]) -> dict[tuple[str, str, str], Lesson]:
    """The best rooms that a short solve finds with every time pinned, and every room that is already good."""
    if not (names := sorted(names)):
        return {}
    problem = subproblem(editor, names)
    lacking = {lesson for meeting in editor.opened.roomless for lesson in meeting}
    own = [lesson for name in names for lesson in editor.timetable.lessons_of("discipline", name)]
    stated = {pin[:3]: pin for pin in pins_on(own, problem.pinned)}
    pins = (stated.get(x[:3], x._replace(room=None)) if x in lacking else x for x in own)
    others = (pin for pin in problem.pinned if problem.disciplines[pin.discipline].fixed)
    result = solve_briefly(replace(problem, pinned=(*others, *pins)))
    meetings = (one for some in Timetable(problem, result.lessons).meetings.values() for one in some)
    if result.status not in ("optimal", "valid"):  # then it has filled the rooms with no regard to cost
        meetings = (one for one in meetings if len({lesson.room for lesson in one}) == 1)
    return {lesson[:3]: lesson for meeting in meetings for lesson in meeting}
