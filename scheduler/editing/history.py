"""Saving edits one at a time, and undoing and redoing them."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from scheduler.catalog.access import Workspace
from scheduler.catalog.models import Discipline, Pin
from scheduler.editing.moves import ChangeOfProfessor, Effect, Move
from scheduler.editing.professors import Candidates, Replacement
from scheduler.editing.refusals import BreaksRules, CannotReplay, DataChanged, EditedMeanwhile, Refused
from scheduler.editing.state import Editor, at_times_of
from scheduler.engine.problem import Lesson, Problem
from scheduler.loading.catalog import inverted
from scheduler.loading.drafts import open_draft, store_enrolments
from scheduler.models import Draft, DraftLesson, Edit
from scheduler.wording import words

Rows = Sequence[dict[str, Any]]
Outcome = tuple[str, Move]  # what to tell the user, and the move that was made

PARKING_BREAKS = ("period_count",)


def make_edit(
    workspace: Workspace, draft: Draft, revision: int, week: str, edit: Callable[[Editor], Outcome]
) -> tuple[Editor, Outcome]:
    """Make one edit for someone who saw the draft at `revision`, and return the editor after it."""
    try:
        with transaction.atomic():
            # The update locks the row, so of two simultaneous edits the second waits and then finds no match.
            if not Draft.objects.filter(pk=draft.pk, revision=revision).update(revision=revision + 1):
                raise EditedMeanwhile(draft)
            draft.revision = revision
            editor = Editor(workspace, open_draft(draft, workspace.course), week)
            # Students with no stored sections would otherwise get new ones after each move.
            if editor.problem.demand:
                store_enrolments(editor.opened, editor.opened.enrolments)
            try:
                sentence, move = edit(editor)
            except Refused as refusal:
                refusal.editor = editor
                raise
            draft.revision += 1
            if isinstance(move, ChangeOfProfessor):
                editor = Editor(workspace, open_draft(draft, workspace.course), week)
            # An undo may change a week other than the open one, which is then shown instead.
            return editor.reread(editor.week_of_move(move)), (sentence, move)
    except CannotReplay as refusal:  # only now that the transaction has been rolled back
        draft.edits.filter(pk=refusal.edit.pk).delete()
        raise
    except IntegrityError:  # a discipline or a room was deleted at that very moment
        raise DataChanged from None


def next_to_undo(editor: Editor) -> Edit | None:
    return editor.history.filter(is_undone=False).last()


def next_to_redo(editor: Editor) -> Edit | None:
    return editor.history.filter(is_undone=True).first()


def require_allowed(editor: Editor, move: Move, tolerated: Collection[str] = ()) -> Effect:
    """Refuse a move that adds a breach of any hard rule but those tolerated."""
    return require_unbroken(editor, editor.checker.effect_of(move), editor.problem, tolerated)


def require_unbroken(
    editor: Editor, effect: Effect, problem: Problem, tolerated: Collection[str] = ()
) -> Effect:
    if broken := [breach for breach in effect.broken if _rule_key(editor, breach.rule) not in tolerated]:
        raise BreaksRules(problem, broken)
    return effect


def _rule_key(editor: Editor, rule: str) -> str:
    """An own rule is stored by its key, since its id changes with the language and with renames."""
    return str(editor.opened.loaded.rule_keys([rule]).get(rule, rule))


def save_edit(editor: Editor, action: Edit.Action, move: Move, effect: Effect | None = None) -> Edit:
    """Write a move of lessons or of pins."""
    taken, put = map(editor.opened.loaded.lesson_fields, move)
    names = [lesson.discipline for lesson in move.put or move.taken]
    edit = _record(editor, action, names[:1] if action == Edit.Action.FIT else names, taken, put, effect)
    _write(editor, edit, taken, put)
    return edit


def save_replacement(candidates: Candidates, change: Replacement, effect: Effect) -> None:
    taken, put = (candidates.rows(change.discipline, who) for who in change[1:])
    _record(candidates.editor, Edit.Action.STAFF, [change.discipline], taken, put, effect)
    candidates.save(change)


def _record(
    editor: Editor, action: Edit.Action, names: Sequence[str], taken: Rows, put: Rows, effect: Effect | None
) -> Edit:
    """Add an edit to the history. The edits that were undone can then no longer be redone."""
    editor.history.filter(is_undone=True).delete()
    return Edit.objects.create(
        draft=editor.opened.draft,
        course=editor.workspace.course,
        user=editor.workspace.user,
        action=action,
        subject=words.titles(editor.problem, names),
        taken=taken,
        put=put,
        mended=sorted({_rule_key(editor, breach.rule) for breach in effect.mended}) if effect else [],
    )


def undo(editor: Editor) -> Outcome:
    if not (edit := next_to_undo(editor)):
        raise Refused(_("There is nothing to undo."))
    return _replay(editor, edit, edit.put, edit.taken, edit.mended, _("Undone: %(edit)s."))


def redo(editor: Editor) -> Outcome:
    if not (edit := next_to_redo(editor)):
        raise Refused(_("There is nothing to redo."))
    tolerated = PARKING_BREAKS if edit.action == Edit.Action.PARK else ()
    return _replay(editor, edit, edit.taken, edit.put, tolerated, _("Redone: %(edit)s."))


def _replay(
    editor: Editor, edit: Edit, taken: Rows, put: Rows, tolerated: Collection[str], done: str
) -> Outcome:
    replay = _replay_replacement if edit.action == Edit.Action.STAFF else _replay_move
    try:
        move = replay(editor, edit, taken, put, tolerated)
    except BreaksRules as cause:
        raise CannotReplay(edit, cause) from None
    if move is None:
        # If it stayed in the history, it would block all the other edits.
        edit.delete()
        return _("Skipped, because its lessons have changed since: %(edit)s.") % {"edit": edit}, Move((), ())
    edit.is_undone, edit.user = not edit.is_undone, editor.workspace.user
    edit.save()
    return done % {"edit": edit}, move


def _replay_move(
    editor: Editor, edit: Edit, taken: Rows, put: Rows, tolerated: Collection[str]
) -> Move | None:
    if (move := read_move(editor, taken, put, edit.is_of_pins)) is None:
        return None
    if not edit.is_of_pins:
        require_allowed(editor, move, tolerated)
    _write(editor, edit, *map(editor.opened.loaded.lesson_fields, move))
    return move


def _replay_replacement(
    editor: Editor, edit: Edit, taken: Rows, put: Rows, tolerated: Collection[str]
) -> Move | None:
    keys = [rows[0]["professor_id"] for rows in (taken, put)]
    if not (name := inverted(editor.opened.loaded.discipline_keys).get(put[0]["discipline_id"])):
        return None
    candidates = Candidates(editor, name, tuple(filter(None, keys)))
    names = inverted(candidates.opened.loaded.professor_keys)
    change = Replacement(name, *map(names.get, keys))
    if any(key and key not in names for key in keys) or not candidates.allows(change):
        return None
    require_unbroken(editor, candidates.effect_of(change), candidates.problem, tolerated)
    candidates.save(change)
    return candidates.as_move()


def read_move(editor: Editor, taken: Rows, put: Rows, of_pins: bool = False) -> Move | None:
    """A stored move, unless its lessons or the catalog have changed so that it no longer applies."""
    move = Move(_read(editor, taken), _read(editor, put))
    present = at_times_of(move.taken + move.put, editor.pins if of_pins else editor.opened.lessons)
    is_whole = (len(move.taken), len(move.put)) == (len(taken), len(put))
    return move if is_whole and set(present) == set(move.taken) else None


def _read(editor: Editor, rows: Rows) -> tuple[Lesson, ...]:
    """Stored lessons, without those whose discipline or time is gone from the catalog."""
    loaded = editor.opened.loaded
    disciplines, rooms = inverted(loaded.discipline_keys), inverted(loaded.room_keys)
    return tuple(
        Lesson(disciplines[row["discipline_id"]], row["day"], row["period"], rooms.get(row["room_id"]))
        for row in rows
        if row["discipline_id"] in disciplines and (row["day"], row["period"]) in loaded.problem.week.slot
    )


def _write(editor: Editor, edit: Edit, taken: Rows, put: Rows) -> None:
    places = {(row["discipline_id"], row["day"], row["period"]) for row in taken}
    rows: Any = Pin.objects if edit.is_of_pins else editor.opened.draft.lessons
    # The rows are matched in Python, since SQLite refuses a condition with a thousand terms.
    near = rows.filter(discipline__in={place[0] for place in places})
    found = near.values_list("pk", "discipline", "day", "period")
    rows.filter(pk__in=[row[0] for row in found if row[1:] in places]).delete()
    if not edit.is_of_pins:
        DraftLesson.objects.bulk_create(DraftLesson(draft=editor.opened.draft, **row) for row in put)
        return
    # Pins belong to the term, so the editor of another draft may have just made the same one.
    Pin.objects.bulk_create((Pin(**row) for row in put), ignore_conflicts=True)
    for discipline in Discipline.objects.filter(pk__in={row["discipline_id"] for row in (*taken, *put)}):
        editor.workspace.record(discipline, "Pinned lessons")
