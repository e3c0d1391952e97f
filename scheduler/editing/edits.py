"""The changes that a coordinator makes by hand."""

from collections import Counter
from collections.abc import Sequence

from django.utils.translation import gettext as _

from scheduler.display import words
from scheduler.editing import wording
from scheduler.editing.desk import Desk, pins_on
from scheduler.editing.history import Outcome, Refused, require_allowed, save_edit
from scheduler.editing.moves import Move
from scheduler.editing.planner import Hand
from scheduler.editing.rooms import in_room
from scheduler.engine.problem import Lesson
from scheduler.engine.week import Time
from scheduler.models import Edit


def drop_meeting(desk: Desk, hand: Hand, time: Time) -> Outcome:
    """Move, swap or place, as the cell said when the meeting was picked up."""
    if time not in desk.problem.week.slot:
        raise Refused(_("The week has no such time."))
    if not (plan := desk.planner(hand).plan(time)):
        raise Refused(wording.no_way(desk, hand, time)[1])
    effect = require_allowed(desk, plan.move)
    if not hand.lessons:
        action = Edit.Action.PLACE
    else:
        action = Edit.Action.SWAP if len(plan.move.put) > hand.length else Edit.Action.MOVE
    save_edit(desk, action, plan.move, effect)
    return f"{wording.moved(desk.problem, plan.move)} {wording.cost_change(effect.cost)}", plan.move


def change_room(desk: Desk, hand: Hand, room: str | None) -> Outcome:
    if room is not None and room not in desk.problem.rooms:
        raise Refused(_("That room is not in use this term."))
    move = Move(hand.lessons, in_room(hand.lessons, room))
    if move.taken == move.put:
        raise Refused(_("The meeting is already in that room."))
    effect = require_allowed(desk, move)
    save_edit(desk, Edit.Action.ROOM, move, effect)
    return f"{wording.moved(desk.problem, move)} {wording.cost_change(effect.cost)}", move


def remove_lessons(desk: Desk, hand: Hand) -> Outcome:
    """The rules allow this only for periods beyond a discipline's weekly number."""
    move = Move(hand.lessons, ())
    edit = save_edit(desk, Edit.Action.REMOVE, move, require_allowed(desk, move))
    facts = {"discipline": edit.subject, "periods": words.periods(hand.length)}
    return _("Removed %(periods)s of %(discipline)s.") % facts, move


def pin_lessons(desk: Desk, lessons: Sequence[Lesson], with_rooms: bool) -> Outcome:
    """Have every run of the term keep these lessons at their times and, if asked, in their rooms."""
    move = Move(pins_on(lessons, desk.pins), tuple(lessons) if with_rooms else in_room(lessons, None))
    if set(move.taken) == set(move.put):
        raise Refused(_("There is nothing more to pin here."))
    pins = Counter(pin.discipline for pin in move.applied_to(desk.pins))
    if crowded := [
        x.discipline for x in lessons if pins[x.discipline] > desk.problem.disciplines[x.discipline].periods
    ]:
        raise Refused(
            _("%(discipline)s would have more pins than weekly periods. Remove its other pins first.")
            % {"discipline": words.titles(desk.problem, crowded)}
        )
    edit = save_edit(desk, Edit.Action.PIN, move)
    return _("Pinned %(discipline)s.") % {"discipline": edit.subject}, move


def pin_week(desk: Desk) -> Outcome:
    """Pin the times of the open week. Pins that it has already keep their rooms."""
    loose = [lesson for lesson in desk.own_lessons if not pins_on([lesson], desk.timetable.problem.pinned)]
    return pin_lessons(desk, loose, with_rooms=False)


def unpin_lessons(desk: Desk, lessons: Sequence[Lesson]) -> Outcome:
    move = Move(pins_on(lessons, desk.pins), ())
    if not move.taken:
        raise Refused(_("There is nothing to unpin here."))
    edit = save_edit(desk, Edit.Action.UNPIN, move)
    return _("Unpinned %(discipline)s.") % {"discipline": edit.subject}, move


def remove_stray_pins(desk: Desk, discipline: str) -> Outcome:
    """Remove the pins of a discipline that this draft does not keep, such as those made in another draft."""
    broken = (b for b in desk.opened.verdict.hard if (b.rule, b.who) == ("pinned", discipline))
    return unpin_lessons(desk, [pin for breach in broken for pin in breach.lessons])
