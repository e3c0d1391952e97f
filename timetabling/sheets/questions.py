"""A preview as its page shows it: what it asks, and the first of everything that it lists."""

from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import groupby, islice
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from scheduler.display.words import listing
from timetabling.catalog.access import courses_of
from timetabling.catalog.naming import class_code
from timetabling.sheets.cells.words import plain
from timetabling.sheets.columns import TIME_COLUMNS, Column
from timetabling.sheets.files.sheet import column_letters
from timetabling.sheets.forms import LEAVE_OUT, NOT_USED
from timetabling.sheets.importing import Preview
from timetabling.sheets.report import Doubt, Effect

MOST_SHOWN = 100
MOST_COURSES = 12


@dataclass(frozen=True)
class Question:
    """A select, named as ChoicesForm expects."""

    name: str
    label: str
    options: list[tuple[str, str]]
    answer: str
    hint: str = ""


def preview_context(preview: Preview) -> dict[str, Any]:
    report, table = preview.report, preview.table
    doubts, notices = report.doubts, report.notices
    shown = _by_cell(doubts)
    asked = {group[0].cell for group in shown}
    return {
        "preview": preview,
        "doubts": shown,
        "more_doubts": len(doubts) - sum(map(len, shown)),
        "corrections": [item for item in preview.choices.corrections.items() if item[0] not in asked],
        "notices": notices[:MOST_SHOWN],
        "more_notices": max(0, len(notices) - MOST_SHOWN),
        "column_questions": _column_questions(preview),
        "professor_questions": _professor_questions(preview),
        "course_questions": _course_questions(preview),
        "effects": [_effect(preview, effect) for effect in Effect if preview.entries(effect)],
        "asks_divisor": preview.offering and table.has(Column.HOURS),
        "asks_times": preview.offering and table.has(*TIME_COLUMNS),
    }


def _by_cell(doubts: list[Doubt]) -> list[list[Doubt]]:
    groups = groupby(doubts, key=lambda doubt: doubt.cell or doubt)
    return [list(group) for _key, group in islice(groups, MOST_SHOWN)]


def _effect(preview: Preview, effect: Effect) -> dict[str, Any]:
    entries = preview.entries(effect)
    kinds = groupby(entries, key=lambda entry: entry.kind)
    shown = [(kind, list(islice(group, MOST_SHOWN))) for kind, group in kinds]
    titles = {
        "course": _("Courses"),
        "class": _("Classes"),
        "professor": _("Professors"),
        "discipline": _("Disciplines"),
    }
    return {
        "title": {
            Effect.CREATED: pgettext("several things", "New"),
            Effect.CHANGED: _("Changed"),
            Effect.UNCHANGED: _("Left as they are"),
        }[effect],
        "summary": preview.summary(effect),
        "kinds": [(titles[kind], group) for kind, group in shown],
        "more": len(entries) - sum(len(group) for _kind, group in shown),
        "is_open": effect != Effect.UNCHANGED,
    }


def _column_questions(preview: Preview) -> list[Question]:
    table, questions = preview.table, []
    meanings = [(NOT_USED, _("Not used")), *((column.value, str(column.label)) for column in Column)]
    for index, (heading, sample) in enumerate(zip(table.headings, table.samples, strict=True)):
        if heading or sample:
            letters, found = column_letters(index), table.guessed[index] or NOT_USED
            # Leaving a column as it was found is no answer, so it is found afresh if the headings move.
            options = [("" if value == found else value, label) for value, label in meanings]
            current = table.columns[index] or NOT_USED
            hint = " · ".join(list(dict.fromkeys(sample))[:3])[:80]
            label = f"{letters}: {heading[:80]}" if heading else letters
            questions.append(
                Question(f"column-{letters}", label, options, "" if current == found else current, hint)
            )
    return questions


def _professor_questions(preview: Preview) -> list[Question]:
    questions = []
    for like in preview.likenesses[:MOST_SHOWN]:
        options = [(other, _("The same person as %(name)s") % {"name": other}) for other in like.others]
        # Availability needs an answer, or it would go to someone who teaches nothing.
        if preview.table.is_availability:
            options = [("", _("Choose…")), *options, (like.name, _("A different person"))]
        else:
            options.insert(0, ("", _("A different person")))
        questions.append(
            Question(
                f"professor-{like.name}",
                like.name,
                options,
                like.answer or "",
                _("Much like %(names)s") % {"names": listing(like.others)},
            )
        )
    return questions


def _course_questions(preview: Preview) -> list[Question]:
    """For each course that the catalog lacks, the user's courses that it could be."""
    target = preview.target
    if not (preview.offering and target.user and (roster := preview.offering.courses).spellings):
        return []
    mine, questions = list(courses_of(target.user).values_list("name", flat=True)), []
    for key in islice(roster.spellings, MOST_COURSES if mine else 0):
        name = roster.spelled(roster.spellings[key][0])
        nearest = sorted(mine, key=lambda course: (course != str(target.course), -_likeness(name, course)))
        options = [("", _("A new course") if target.is_admin else _("Choose…"))]
        options += [
            *((course, course) for course in nearest[:MOST_COURSES]),
            (LEAVE_OUT, _("Leave its rows out")),
        ]
        answer = roster.same.get(key)
        questions.append(
            Question(f"course-{name}", name, options, LEAVE_OUT if answer == "" else answer or "")
        )
    return questions


def _likeness(name: str, course: str) -> float:
    has_its_initials = class_code(name, 1, "") == class_code(course, 1, "")
    return has_its_initials + SequenceMatcher(None, plain(name), plain(course)).quick_ratio()
