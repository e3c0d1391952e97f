"""What the editor's templates show."""

import json
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from scheduler.editing.history import next_to_redo, next_to_undo
from scheduler.editing.state import Editor, Owner, at_times_of
from scheduler.engine.problem import Lesson
from scheduler.engine.rules import Breach
from scheduler.loading.drafts import cost_of
from scheduler.meetings import assign_colours
from scheduler.wording.breaches import describe_breach
from scheduler.wording.merging import merge_alike
from timetabling.display.cards import card_of
from timetabling.display.table import Table
from timetabling.web.drafts.findings import findings_context
from timetabling.web.drafts.marks import Marks
from timetabling.web.drafts.overview import DraftOverview

MOST_NOTES = 60
MOST_TABS = 10


class Note(NamedTuple):
    """A breach, with the week and the lessons to show for it."""

    sentence: str
    cost: int
    week: Owner | None
    places: str
    stray_pin: str  # the discipline, if removing its pin would end the breach


def _controls_context(editor: Editor) -> dict[str, Any]:
    """The findings, Undo, Redo and the meetings that are off the grid, for any page that edits a draft."""
    colours = assign_colours(editor.opened.as_offered) if editor.unplaced else {}
    return {
        **findings_context(editor.workspace, editor.opened),
        "editor": editor,
        "unplaced": [
            (piece, colours[piece.discipline.id], editor.week_showing(piece.discipline))
            for piece in sorted(editor.unplaced, key=lambda piece: not editor.shows(piece.discipline))
        ],
        "undo": next_to_undo(editor),
        "redo": next_to_redo(editor),
    }


def editor_context(editor: Editor) -> dict[str, Any]:
    verdict, marks = editor.opened.verdict, Marks(editor.opened)
    hard = merge_alike(verdict.hard)
    hard.sort(key=lambda breach: _week_for(editor, breach) != editor.owner)
    soft = sorted(
        verdict.soft, key=lambda b: (_week_for(editor, b) != editor.owner, -cost_of(editor.problem, b))
    )
    classes = [owner for owner in editor.owners if owner.kind == "class"]
    troubled = editor.opened.groups.overlapping(
        name for discipline, _, _ in marks.hard for name in editor.problem.disciplines[discipline].classes
    )
    own = editor.own_lessons
    page = editor.workspace.url("editing:edit", editor.opened.draft.pk)
    return {
        **_controls_context(editor),
        "back": f"{page}?{editor.owner.query}" if editor.owner else page,
        "tabs": [(owner, owner.who in troubled) for owner in classes] if len(classes) <= MOST_TABS else [],
        "weeks": {
            kind: [(owner, title) for owner, title in editor.owners.items() if owner.kind == kind]
            for kind in ("class", "discipline", "professor", "room")
        },
        "table": editor.owner and _table(editor, editor.owner, marks),
        "cost": verdict.cost,
        "hard": [_note(editor, breach) for breach in hard[:MOST_NOTES]],
        "hard_count": len(hard),
        "soft": [_note(editor, breach) for breach in soft[:MOST_NOTES]],
        "soft_count": len(soft),
        "can_pin_week": len(at_times_of(own, editor.problem.pinned)) < len(own),
        "can_unpin_week": bool(at_times_of(own, editor.pins)),
    }


def overview_context(editor: Editor, query: Mapping[str, Any]) -> dict[str, Any]:
    """For a draft's overview, in which meetings can be moved."""
    overview = DraftOverview(editor.opened, editor.workspace, query, is_movable=True)
    back = f"{editor.workspace.url('scheduler:draft', editor.opened.draft.pk)}?{overview.query}"
    return _controls_context(editor) | {"overview": overview, "content": overview, "back": back}


def places(lessons: Iterable[Lesson]) -> list[tuple[str, str, str]]:
    """Lessons as the page's script identifies them: by discipline, day and period."""
    return [lesson[:3] for lesson in lessons]


def _table(editor: Editor, owner: Owner, marks: Marks) -> Table:
    cards = [marks.add_to(card_of(meeting, *owner)) for meeting in editor.meetings]
    return Table(editor.owners[owner], "", editor.problem.week.days, editor.periods, cards)


def _week_for(editor: Editor, breach: Breach) -> Owner | None:
    """The open week if it shows all of a breach, or else the week of whoever breaks the rule."""
    names = [breach.who] if breach.kind == "discipline" else [lesson.discipline for lesson in breach.lessons]
    disciplines = [editor.problem.disciplines[name] for name in names]
    if all(map(editor.shows, disciplines)):
        return editor.owner
    if (owner := Owner(breach.kind, breach.who)) in editor.owners:
        return owner
    return next(filter(None, map(editor.week_showing, disciplines)), None)


def _note(editor: Editor, breach: Breach) -> Note:
    return Note(
        describe_breach(editor.problem, breach),
        cost_of(editor.problem, breach),
        _week_for(editor, breach),
        json.dumps(places(breach.lessons)),
        breach.who if breach.rule == "pinned" and breach.lessons[0] in editor.pins else "",
    )
