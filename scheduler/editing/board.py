"""What the editor's templates show of a desk."""

import json
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from scheduler.display import words
from scheduler.display.breaches import describe_breach
from scheduler.display.tables import Cell, Meeting, assign_colours
from scheduler.editing.desk import Desk, Owner, pins_on
from scheduler.editing.history import next_to_redo, next_to_undo
from scheduler.editing.moves import Move
from scheduler.editing.planner import Hand
from scheduler.engine.problem import Lesson
from scheduler.engine.rules import Breach

MOST_NOTES = 60
MOST_TABS = 10


class Card(NamedTuple):
    meeting: Meeting
    when: str
    pinned: str  # "room", "time" or ""
    is_wrong: bool

    @property
    def periods(self) -> str:
        return json.dumps(self.meeting.periods)


class Note(NamedTuple):
    """A breach, with the week and the lessons to show for it."""

    sentence: str
    cost: int
    week: Owner | None
    places: str
    stray_pin: str  # the discipline, if removing its pin would mend the breach


def board_context(desk: Desk) -> dict[str, Any]:
    verdict, colours = desk.opened.verdict, assign_colours(desk.timetable.problem)
    # What a discipline has placed is not wrong merely because more of it is in the tray.
    unfinished = {piece.discipline.id for piece in desk.tray}
    hard = [b for b in verdict.hard if not (b.rule == "pattern" and b.who in unfinished)]
    wrong = {x for b in hard if not (b.rule == "period_count" and b.who in unfinished) for x in b.lessons}
    hard.sort(key=lambda breach: _week_for(desk, breach) != desk.owner)
    soft = sorted(verdict.soft, key=lambda b: (_week_for(desk, b) != desk.owner, -_cost(desk, b)))
    classes = [owner for owner in desk.owners if owner.kind == "class"]
    troubled = {name for lesson in wrong for name in desk.problem.disciplines[lesson.discipline].classes}
    own = desk.own_lessons
    return {
        "workspace": desk.workspace,
        "draft": desk.opened.draft,
        "desk": desk,
        "tabs": [(owner, owner.who in troubled) for owner in classes] if len(classes) <= MOST_TABS else [],
        "weeks": {
            kind: [(owner, title) for owner, title in desk.owners.items() if owner.kind == kind]
            for kind in ("class", "discipline", "professor", "room")
        },
        "rows": [(row, [_cell(desk, cell, wrong) for cell in row.cells]) for row in desk.table.rows],
        "tray": [
            (piece, colours[piece.discipline.id], desk.week_showing(piece.discipline))
            for piece in sorted(desk.tray, key=lambda piece: not desk.shows(piece.discipline))
        ],
        "cost": verdict.cost,
        "hard": [_note(desk, breach) for breach in hard[:MOST_NOTES]],
        "hard_count": len(hard),
        "soft": [_note(desk, breach) for breach in soft[:MOST_NOTES]],
        "soft_count": len(soft),
        "can_pin_week": len(pins_on(own, desk.problem.pinned)) < len(own),
        "can_unpin_week": bool(pins_on(own, desk.pins)),
        "undo": next_to_undo(desk),
        "redo": next_to_redo(desk),
    }


def hand_context(desk: Desk, hand: Hand) -> dict[str, Any]:
    problem, lessons = desk.problem, hand.lessons
    discipline = problem.disciplines[hand.discipline]
    context = {
        "workspace": desk.workspace,
        "draft": desk.opened.draft,
        "hand": hand,
        "discipline": discipline,
    }
    if not lessons:
        longest = max(map(len, problem.week.stretches(range(len(problem.week.periods)))))
        return context | {"lengths": range(1, min(desk.missing(discipline.id), longest) + 1)}
    meeting = desk.meeting_with(discipline.id, lessons[0].day, {lesson.period for lesson in lessons})
    assert meeting
    pins = pins_on(lessons, desk.pins)
    return context | {
        "when": words.when(problem.week, (lesson.time for lesson in lessons)),
        "room": meeting.room,
        "periods": [(lesson.period, lesson in lessons) for lesson in meeting.lessons],
        "has_pins": bool(pins),
        "is_pinned": len(pins) == len(lessons),
        "is_pinned_in_room": set(pins) == set(lessons) and meeting.room is not None,
        "is_held_elsewhere": discipline.id in desk.opened.loaded.joint,
        "has_rooms": bool(meeting.room or problem.rooms_for(discipline)),
        "is_surplus": not desk.referee.judge(Move(lessons, ())).broken,
    }


def places(lessons: Iterable[Lesson]) -> list[tuple[str, str, str]]:
    """How the page's script is told of lessons."""
    return [lesson[:3] for lesson in lessons]


def _cell(desk: Desk, cell: Cell, wrong: set[Lesson]) -> dict[str, Any]:
    week = desk.problem.week
    top = week.position[cell.period]
    return {
        "day": cell.day,
        "day_name": words.day_name(cell.day),
        "periods": [period.id for period in week.periods[top : top + cell.span]],
        "cards": list(_cards(desk, cell, wrong)),
    }


def _cards(desk: Desk, cell: Cell, wrong: set[Lesson]) -> Iterator[Card]:
    for meeting in cell.meetings:
        lessons = meeting.lessons
        pins = () if meeting.fixed else pins_on(lessons, desk.timetable.problem.pinned)
        pinned = "room" if any(pin.room for pin in pins) else "time" if pins else ""
        when = words.when(desk.problem.week, (lesson.time for lesson in lessons))
        yield Card(meeting, when, pinned, not wrong.isdisjoint(lessons))


def _week_for(desk: Desk, breach: Breach) -> Owner | None:
    """The open week if it shows all of a breach, or else the week of whoever breaks the rule."""
    names = [breach.who] if breach.kind == "discipline" else [lesson.discipline for lesson in breach.lessons]
    disciplines = [desk.problem.disciplines[name] for name in names]
    if all(map(desk.shows, disciplines)):
        return desk.owner
    if (owner := Owner(breach.kind, breach.who)) in desk.owners:
        return owner
    return next(filter(None, map(desk.week_showing, disciplines)), None)


def _cost(desk: Desk, breach: Breach) -> int:
    return desk.problem.weights.get(breach.rule, 0) * breach.count


def _note(desk: Desk, breach: Breach) -> Note:
    return Note(
        describe_breach(desk.problem, breach),
        _cost(desk, breach),
        _week_for(desk, breach),
        json.dumps(places(breach.lessons)),
        breach.who if breach.rule == "pinned" and breach.lessons[0] in desk.pins else "",
    )
