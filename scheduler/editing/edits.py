"""The changes that a coordinator makes by hand."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from django.core import signing
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduler.editing import wording
from scheduler.editing.booked_rooms import BookedRooms
from scheduler.editing.fitting import target_lessons
from scheduler.editing.history import (
    PARKING_BREAKS,
    Outcome,
    read_move,
    require_allowed,
    require_unbroken,
    save_edit,
    save_replacement,
)
from scheduler.editing.moves import Effect, Move
from scheduler.editing.planner import Selection
from scheduler.editing.professors import Candidates, Replacement
from scheduler.editing.refusals import DataChanged, Refused
from scheduler.editing.state import Editor, at_times_of
from scheduler.engine.problem import Lesson, in_room
from scheduler.engine.students.sectioning import section_students
from scheduler.engine.week import Time
from scheduler.loading.drafts import OpenDraft, store_enrolments
from scheduler.loading.sectioned import Sectioned
from scheduler.models import Edit
from scheduler.wording import words

MOST_SECTIONING_STEPS = 500_000  # about half a second


def drop_meeting(editor: Editor, selection: Selection, time: Time) -> Outcome:
    """Make the move, swap or placement that the cell offered when the meeting was selected."""
    if time not in editor.problem.week.slot:
        raise Refused(_("The week has no such time."))
    try:
        if not (plan := editor.planner(selection).plan(time)):
            raise Refused(wording.why_no_move(editor, selection, time)[1])
        effect = require_unbroken(editor, plan.effect, editor.problem)
    except Refused as refusal:
        refusal.may_fit = bool(target_lessons(editor, selection, time))
        raise
    if not selection.lessons:
        action = Edit.Action.PLACE
    else:
        action = Edit.Action.SWAP if plan.is_swap else Edit.Action.MOVE
    return _save_move(editor, action, plan.move, effect)


def _save_move(editor: Editor, action: Edit.Action, move: Move, effect: Effect) -> Outcome:
    save_edit(editor, action, move, effect)
    done = wording.moved(editor.problem, move), wording.cost_change(effect.cost)
    return " ".join([*done, *BookedRooms(editor).warnings(move)]), move


def park_meeting(editor: Editor, selection: Selection) -> Outcome:
    """Take a meeting off the grid, to be placed later."""
    move = Move(selection.lessons, ())
    effect = require_allowed(editor, move, PARKING_BREAKS)
    # Some own rules are not checked while a meeting is parked. Undo must be allowed to break them again.
    effect.mended += (breach for breach in editor.opened.verdict.hard if breach.rule in editor.problem.rules)
    edit = save_edit(editor, Edit.Action.PARK, move, effect)
    return _("%(discipline)s is parked. Place it again before you publish.") % {
        "discipline": edit.subject
    }, move


def sign_fit(editor: Editor, move: Move) -> str:
    """Sign a proposal of "Make it fit", which the page keeps and sends back if the user accepts it."""
    rows = list(map(editor.opened.loaded.lesson_fields, move))
    return signing.dumps(rows, salt=_fit_salt(editor), compress=True)


def accept_fit(editor: Editor, proposal: str) -> Outcome:
    try:
        move = read_move(editor, *signing.loads(proposal, salt=_fit_salt(editor)))
    except signing.BadSignature:
        move = None
    if move is None:
        raise DataChanged
    return _save_move(editor, Edit.Action.FIT, move, require_allowed(editor, move))


def _fit_salt(editor: Editor) -> str:
    return f"scheduler.editing.fit.{editor.opened.draft.pk}.{editor.opened.draft.revision}"


def change_professor(editor: Editor, change: Replacement) -> Outcome:
    candidates = Candidates(editor, change.discipline)
    if not (change.arriving and candidates.allows(change)):
        raise DataChanged
    effect = require_unbroken(editor, candidates.effect_of(change), candidates.problem)
    save_replacement(candidates, change, effect)
    facts = {"discipline": editor.problem.disciplines[change.discipline].title, "professor": change.arriving}
    done = _("%(professor)s now teaches %(discipline)s.") % facts
    return f"{done} {wording.cost_change(effect.cost)}", candidates.as_move()


def assign_rooms(editor: Editor, planned: Move) -> Outcome:
    """Save what `plan_rooms` found."""
    lacking, found = editor.opened.roomless, set(planned.taken)
    if not found <= {lesson for meeting in lacking for lesson in meeting}:
        raise DataChanged
    if not found:
        raise Refused(_("No room is free at those times. Add a room, or move the meetings."))
    save_edit(editor, Edit.Action.ROOM, planned, require_allowed(editor, planned))
    number = sum(meeting[0] in found for meeting in lacking)
    done = ngettext(
        "%(number)s meeting was given a room, and no time changed.",
        "%(number)s meetings were given rooms, and no time changed.",
        number,
    )
    return " ".join([done % {"number": number}, *BookedRooms(editor).warnings(planned)]), planned


def change_room(editor: Editor, selection: Selection, room: str | None) -> Outcome:
    if room is not None and room not in editor.problem.rooms:
        raise Refused(_("That room is not in use this term."))
    move = Move(selection.lessons, in_room(selection.lessons, room))
    if move.taken == move.put:
        raise Refused(_("The meeting is already in that room."))
    return _save_move(editor, Edit.Action.ROOM, move, require_allowed(editor, move))


def remove_lessons(editor: Editor, selection: Selection) -> Outcome:
    """Remove lessons that a discipline has in excess of its weekly periods."""
    move = Move(selection.lessons, ())
    edit = save_edit(editor, Edit.Action.REMOVE, move, require_allowed(editor, move))
    facts = {"discipline": edit.subject, "periods": words.periods(selection.length)}
    return _("Removed %(periods)s of %(discipline)s.") % facts, move


def pin_lessons(editor: Editor, lessons: Sequence[Lesson], with_rooms: bool) -> Outcome:
    """Make every run of the term keep these lessons at their times and, if asked, in their rooms."""
    move = Move(at_times_of(lessons, editor.pins), tuple(lessons) if with_rooms else in_room(lessons, None))
    if set(move.taken) == set(move.put):
        raise Refused(_("There is nothing more to pin here."))
    pins = Counter(pin.discipline for pin in move.applied_to(editor.pins))
    if crowded := [
        x.discipline for x in lessons if pins[x.discipline] > editor.problem.disciplines[x.discipline].periods
    ]:
        raise Refused(
            _("%(discipline)s would have more pins than weekly periods. Remove its other pins first.")
            % {"discipline": words.titles(editor.problem, crowded)}
        )
    edit = save_edit(editor, Edit.Action.PIN, move)
    return _("Pinned %(discipline)s.") % {"discipline": edit.subject}, move


def pin_week(editor: Editor) -> Outcome:
    """Pin the times of the open week's lessons, leaving their existing pins as they are."""
    loose = [
        lesson for lesson in editor.own_lessons if not at_times_of([lesson], editor.timetable.problem.pinned)
    ]
    return pin_lessons(editor, loose, with_rooms=False)


def unpin_lessons(editor: Editor, lessons: Sequence[Lesson]) -> Outcome:
    move = Move(at_times_of(lessons, editor.pins), ())
    if not move.taken:
        raise Refused(_("There is nothing to unpin here."))
    edit = save_edit(editor, Edit.Action.UNPIN, move)
    return _("Unpinned %(discipline)s.") % {"discipline": edit.subject}, move


def remove_stray_pins(editor: Editor, discipline: str) -> Outcome:
    """Remove the pins of a discipline that this draft does not keep, such as those made in another draft."""
    broken = (b for b in editor.opened.verdict.hard if (b.rule, b.who) == ("pinned", discipline))
    return unpin_lessons(editor, [pin for breach in broken for pin in breach.lessons])


def better_sections(opened: OpenDraft) -> Sectioned | None:
    """The draft's students in sections that cost less, if a short search finds any."""
    now = opened.sectioned
    found = section_students(now.problem, now.lessons, now.enrolments, most_steps=MOST_SECTIONING_STEPS)
    better = replace(now, enrolments=found)
    return better if better.cost < now.cost else None


def move_students(editor: Editor, better: Sectioned) -> Outcome:
    """Save what `better_sections` found."""
    if better.problem != editor.opened.sectioned.problem:
        raise DataChanged
    store_enrolments(editor.opened, better.enrolments)
    return _("Students were moved to sections that suit them better. No lesson moved."), Move((), ())
