"""Writing edits one editor at a time, and undoing and redoing them."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import formats, timezone
from django.utils.translation import gettext as _

from scheduler.display import words
from scheduler.display.breaches import describe_breach
from scheduler.editing.moves import Effect, Move
from scheduler.editing.state import Editor, pins_on
from scheduler.engine.problem import Lesson
from scheduler.models import Draft, DraftLesson, Edit
from scheduler.storage.catalog import inverted
from scheduler.storage.drafts import open_draft
from timetabling.catalog.access import Workspace
from timetabling.catalog.history import record_change
from timetabling.catalog.models import Change, Discipline, Pin

Rows = Sequence[dict[str, Any]]
Outcome = tuple[str, Move]  # what to tell the user, and the move that was made


class Refused(Exception):
    """An edit that was not made. Its arguments are sentences for the user."""

    editor: Editor | None = None  # the draft that refused it, if it had been opened


class Overtaken(Refused):
    """Someone else has edited the draft since this user last saw it."""

    def __init__(self, draft: Draft) -> None:
        last = draft.edits.select_related("user").order_by("at").last()
        if last and last.user:
            when = formats.time_format(timezone.localtime(last.at), "H:i")
            who = _("%(name)s changed this draft at %(time)s.") % {"name": last.user, "time": when}
        else:
            who = _("This draft has changed since you opened it.")
        super().__init__(who, _("Nothing was overwritten. It is now shown as it stands, so try again."))


def make_edit(
    workspace: Workspace, draft: Draft, revision: int, week: str, edit: Callable[[Editor], Outcome]
) -> tuple[Editor, Outcome]:
    """Make one edit for someone who saw the draft at `revision`, and return the draft as that leaves it."""
    with transaction.atomic():
        # The update locks the row, so of two simultaneous edits the second waits and then finds no match.
        if not Draft.objects.filter(pk=draft.pk, revision=revision).update(revision=revision + 1):
            raise Overtaken(draft)
        draft.revision = revision
        editor = Editor(workspace, open_draft(draft, workspace.course), week)
        try:
            sentence, move = edit(editor)
        except Refused as refusal:
            refusal.editor = editor
            raise
        draft.revision += 1
        # Undoing may change another week than the open one, which is then shown instead.
        return editor.reread(editor.week_of_move(move)), (sentence, move)


def history_of(editor: Editor) -> QuerySet[Edit]:
    return editor.opened.draft.edits.filter(course=editor.workspace.course)


def next_to_undo(editor: Editor) -> Edit | None:
    return history_of(editor).filter(is_undone=False).last()


def next_to_redo(editor: Editor) -> Edit | None:
    return history_of(editor).filter(is_undone=True).first()


def require_allowed(editor: Editor, move: Move, excused: Collection[str] = ()) -> Effect:
    """Refuse a move that adds a breach of any hard rule but those excused."""
    effect = editor.referee.judge(move)
    if broken := [breach for breach in effect.broken if _rule_key(editor, breach.rule) not in excused]:
        raise Refused(_("That would break a rule."), *(describe_breach(editor.problem, b) for b in broken))
    return effect


def _rule_key(editor: Editor, rule: str) -> str:
    """What an own rule is stored as, since its id changes with the language and with renames."""
    return str(editor.opened.loaded.rule_keys([rule]).get(rule, rule))


def save_edit(editor: Editor, action: Edit.Action, move: Move, effect: Effect | None = None) -> Edit:
    """Write a move of lessons or of pins. What had been undone can no longer be redone."""
    loaded, workspace = editor.opened.loaded, editor.workspace
    history_of(editor).filter(is_undone=True).delete()
    edit = Edit.objects.create(
        draft=editor.opened.draft,
        course=workspace.course,
        user=workspace.user,
        action=action,
        subject=words.titles(editor.problem, (lesson.discipline for lesson in move.put or move.taken)),
        taken=loaded.lesson_fields(move.taken),
        put=loaded.lesson_fields(move.put),
        mended=sorted({_rule_key(editor, breach.rule) for breach in effect.mended}) if effect else [],
    )
    _write(editor, edit, edit.taken, edit.put)
    return edit


def undo(editor: Editor) -> Outcome:
    if not (edit := next_to_undo(editor)):
        raise Refused(_("There is nothing to undo."))
    return _replay(editor, edit, edit.put, edit.taken, edit.mended, _("Undone: %(edit)s."))


def redo(editor: Editor) -> Outcome:
    if not (edit := next_to_redo(editor)):
        raise Refused(_("There is nothing to redo."))
    return _replay(editor, edit, edit.taken, edit.put, (), _("Redone: %(edit)s."))


def _replay(
    editor: Editor, edit: Edit, taken: Rows, put: Rows, excused: Collection[str], done: str
) -> Outcome:
    move = Move(_read(editor, taken), _read(editor, put))
    if (len(move.taken), len(move.put)) != (len(taken), len(put)) or not _still_applies(editor, edit, move):
        # Kept, it would block every edit behind it for good.
        edit.delete()
        return _("Skipped, because its lessons have changed since: %(edit)s.") % {"edit": edit}, Move((), ())
    if not edit.is_of_pins:
        require_allowed(editor, move, excused)
    loaded = editor.opened.loaded
    _write(editor, edit, loaded.lesson_fields(move.taken), loaded.lesson_fields(move.put))
    edit.is_undone, edit.user = not edit.is_undone, editor.workspace.user
    edit.save()
    return done % {"edit": edit}, move


def _still_applies(editor: Editor, edit: Edit, move: Move) -> bool:
    present = editor.pins if edit.is_of_pins else editor.opened.lessons
    return set(pins_on(move.taken + move.put, present)) == set(move.taken)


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
    at_their_times = Q(pk__in=[])
    for row in taken:
        at_their_times |= Q(discipline=row["discipline_id"], day=row["day"], period=row["period"])
    if not edit.is_of_pins:
        editor.opened.draft.lessons.filter(at_their_times).delete()
        DraftLesson.objects.bulk_create(DraftLesson(draft=editor.opened.draft, **row) for row in put)
        return
    Pin.objects.filter(at_their_times).delete()
    # Pins belong to the term, so the editor of another draft may have just made the same one.
    Pin.objects.bulk_create((Pin(**row) for row in put), ignore_conflicts=True)
    workspace = editor.workspace
    for discipline in Discipline.objects.filter(pk__in={row["discipline_id"] for row in (*taken, *put)}):
        record_change(workspace.user, Change.Action.CHANGED, discipline, workspace.term, workspace.course)
