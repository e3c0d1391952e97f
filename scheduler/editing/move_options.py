"""Where a selected meeting could go: a verdict for each cell of the week, other room and other professor."""

from dataclasses import dataclass, field
from typing import Literal

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from scheduler.catalog.naming import fold
from scheduler.editing import wording
from scheduler.editing.booked_rooms import BookedRooms
from scheduler.editing.moves import Effect, Move
from scheduler.editing.planner import Plan, Selection
from scheduler.editing.professors import Candidates, Replacement
from scheduler.editing.rooms import looks_free, rank_rooms
from scheduler.editing.state import Editor
from scheduler.engine.problem import Problem, in_room
from scheduler.engine.rules import Breach
from scheduler.engine.week import Time
from scheduler.vocabulary import RULE_NAMES
from scheduler.wording.breaches import describe_breach
from scheduler.wording.merging import merge_alike

MOST_REASONS = 3
MOST_ROOMS = 8
MOST_PROFESSORS = 8
LONGEST_LABEL = 40

State = Literal["home", "better", "same", "worse", "forbidden"]


@dataclass(frozen=True)
class MoveOption:
    state: State
    label: str  # short enough for a cell
    sentences: list[str]
    cost: int = 0
    swaps: bool = False
    covers: list[Time] = field(default_factory=list)  # the times that the selection would take


def cell_options(editor: Editor, selection: Selection) -> dict[Time, MoveOption]:
    planner, booked, options = editor.planner(selection), BookedRooms(editor), {}
    described: dict[Move, MoveOption] = {}  # every cell of another meeting gives the same swap
    for time in (Time(day, period.id) for period in editor.periods for day in editor.problem.week.days):
        if selection.lessons and time == selection.lessons[0].time:
            options[time] = MoveOption("home", "", [_("It is here now.")])
        elif planner.standard_times and planner.is_outside_standard_times(time):
            rule = planner.standard_times.id
            sentence = _("This is not one of the standard times that “%(rule)s” allows.") % {"rule": rule}
            options[time] = MoveOption("forbidden", Truncator(rule).chars(LONGEST_LABEL), [sentence])
        elif plan := planner.plan(time):
            options[time] = described[plan.move] = described.get(plan.move) or _describe(
                editor, selection, plan, booked
            )
        else:
            label, sentence = wording.why_no_move(editor, selection, time)
            options[time] = MoveOption("forbidden", label, [sentence])
    return options


def room_options(
    editor: Editor, selection: Selection, search: str = ""
) -> tuple[dict[str | None, MoveOption], bool]:
    """The best few other rooms whose names hold `search`, free ones first, and whether there are more."""
    timetable, now = editor.checker.timetable, selection.lessons[0].room
    allowed = rank_rooms(timetable, selection.lessons)
    found = [room for room in allowed if room != now and fold(search) in fold(room)]
    booked = BookedRooms(editor)
    found.sort(key=lambda room: bool(booked.among(in_room(selection.lessons, room))))
    found.sort(key=lambda room: not looks_free(timetable, room, selection.lessons))
    # A discipline that no longer needs a room can only give up the one that it has.
    rooms: list[str | None] = [None] if now and not allowed else [*found[:MOST_ROOMS]]
    if now and allowed and editor.problem.disciplines[selection.discipline].room_optional:
        rooms.append(None)
    moves = {room: Move(selection.lessons, in_room(selection.lessons, room)) for room in rooms}
    options = {
        room: _describe(editor, selection, Plan(move, editor.checker.effect_of(move)), booked)
        for room, move in moves.items()
    }
    return options, len(found) > MOST_ROOMS


def professor_options(
    candidates: Candidates, leaving: str | None, search: str = ""
) -> tuple[dict[str, MoveOption], bool]:
    """The best few professors whose names hold `search`, and whether there are more."""
    found, options = candidates.ranked(search), {}
    for name in found[:MOST_PROFESSORS]:
        effect = candidates.effect_of(Replacement(candidates.discipline, leaving, name))
        if broken := merge_alike(effect.broken):
            first = next((breach for breach in broken if breach.rule == "availability"), broken[0])
            label = {"availability": _("Unavailable"), "professor_clash": _("Busy")}.get(first.rule)
            options[name] = MoveOption(
                "forbidden", label or _obstacle(first), _reasons(candidates.problem, "%(breach)s", broken)
            )
        else:
            label = _("Free: %(cost)s") % {"cost": wording.signed(effect.cost)} if effect.cost else _("Free")
            options[name] = MoveOption(
                _state(effect), label, consequences(candidates.problem, effect), effect.cost
            )
    return options, len(found) > MOST_PROFESSORS


def consequences(problem: Problem, effect: Effect) -> list[str]:
    # There is no need to say that a lesson which is placed is no longer missing.
    mended = [breach for breach in effect.mended if breach.rule != "period_count"]
    return [
        wording.cost_change(effect.cost),
        *_reasons(problem, _("Fixes this: %(breach)s"), mended + effect.improved),
        *_reasons(problem, _("Makes this worse: %(breach)s"), effect.worsened),
    ]


def _describe(editor: Editor, selection: Selection, plan: Plan, booked: BookedRooms) -> MoveOption:
    move, effect = plan
    if effect.broken:
        # First come the obstacles that no other move could clear.
        broken = sorted(effect.broken, key=lambda b: (b.rule != "pinned", b.rule != "availability"))
        is_reserved = any(lesson.time in editor.problem.reserved for lesson in move.put)
        label = _("Reserved") if is_reserved else _obstacle(broken[0])
        return MoveOption("forbidden", label, _reasons(editor.problem, "%(breach)s", merge_alike(broken)))
    sentences = [wording.moved(editor.problem, move), *consequences(editor.problem, effect)]
    arriving = move.put[: selection.length] if plan.is_swap else move.put
    covers = [lesson.time for lesson in arriving]
    warnings = booked.warnings(move)
    state: State
    state, label = ("worse", _("Room booked")) if warnings else (_state(effect), wording.signed(effect.cost))
    return MoveOption(state, label, [*sentences, *warnings], effect.cost, plan.is_swap, covers)


def _state(effect: Effect) -> State:
    return "better" if effect.cost < 0 else "worse" if effect.cost > 0 else "same"


def _obstacle(breach: Breach) -> str:
    """A label of a word or two. It names who is in the way, if anyone, and otherwise the rule."""
    if breach.rule not in RULE_NAMES:
        return Truncator(breach.rule).chars(LONGEST_LABEL)
    if breach.rule == "pinned":
        return _("Pinned")
    if breach.kind == "discipline":
        return str(RULE_NAMES[breach.rule])
    if breach.rule == "availability":
        return _("%(who)s is unavailable") % {"who": breach.who}
    return (
        _("%(who)s is busy") % {"who": breach.who} if "clash" in breach.rule else str(RULE_NAMES[breach.rule])
    )


def _reasons(problem: Problem, sentence: str, breaches: list[Breach]) -> list[str]:
    return [sentence % {"breach": describe_breach(problem, b)} for b in breaches[:MOST_REASONS]]
