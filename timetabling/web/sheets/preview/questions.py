"""What the preview asks, and what it says would come of the import."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from itertools import groupby, islice
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from scheduler.catalog.access import courses_of
from scheduler.catalog.naming import class_code
from scheduler.wording.words import listing
from timetabling.intake.sheets import topics
from timetabling.intake.sheets.cells.abbreviations import stands_for
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.importing import Preview
from timetabling.intake.sheets.offering.leftovers import MISSING
from timetabling.intake.sheets.report import SKIP, Doubt, Effect, Entry, Question
from timetabling.intake.sheets.samples import samples_of
from timetabling.web.sheets.preview.form import LEAVE_OUT
from timetabling.web.sheets.preview.sheet_view import source_of

MOST_SHOWN = 100
MOST_NAMED = 16  # of the things that are shown by name alone
MOST_COURSES = 12  # offered for one name
MOST_CORRECTIONS = 12  # offered by one question


@dataclass(frozen=True)
class Correction:
    """A text box for one cell, or for all the cells of a column that hold the same."""

    field: str  # "cell" or "replace"
    key: str
    label: str
    text: str
    message: str = ""


@dataclass(frozen=True)
class Choice:
    """A select or a set of radio buttons, named as ChoicesForm expects."""

    name: str
    label: str
    options: list[tuple[str, str]]
    answer: str
    hint: str = ""
    question: Question | None = None
    corrections: list[Correction] = field(default_factory=list)
    parts: list["Choice"] = field(default_factory=list)


def question_context(preview: Preview) -> dict[str, Any]:
    report, reading, choices = preview.report, preview.reading, preview.choices
    asked = [_choice(question) for question in report.questions if not question.topic.is_assumed]
    offered = {
        correction.key
        for choice in asked
        for one in (choice, *choice.parts)
        for correction in one.corrections
    }
    made = [
        Correction("cell", cell, _("Cell %(cell)s") % {"cell": cell}, text)
        for cell, text in choices.corrections.items()
    ]
    made += [
        Correction("replace", key, f"“{key.partition(':')[2]}”", text)
        for key, text in choices.replacements.items()
    ]
    assumed = {one.topic.key: _choice(one) for one in report.questions if one.topic.is_assumed}
    waiting = report.open_questions
    doubted = waiting and report.flagged | {doubt.where for q in waiting for doubt in q.doubts if doubt.where}
    return {
        "asked": asked,
        "missing": assumed.pop(MISSING, None),  # asked beside the list that it is about
        "assumed": list(assumed.values()),
        "waiting": len(waiting),
        "can_accept": len(waiting) > 1 and all(question.topic.options for question in waiting),
        "skippable": len(doubted) if report.entries and all(SKIP in q.topic.options for q in waiting) else 0,
        "asked_settings": [question.topic.setting for question in waiting],
        "corrections": [correction for correction in made if correction.key not in offered],
        "notices": report.notices[:MOST_SHOWN],
        "more_notices": max(0, len(report.notices) - MOST_SHOWN),
        "professor_questions": _professor_questions(preview),
        "course_names": _course_names(preview),
        "course_questions": _course_questions(preview),
        "samples": samples_of(preview),
        "effects": [
            _effect(preview, e)
            for e in (
                Effect.REMOVED,
                Effect.MISSING,
                Effect.RENAMED,
                Effect.CHANGED,
                Effect.CREATED,
                Effect.UNCHANGED,
            )
            if preview.entries(e)
        ],
        "asks_divisor": preview.offering and reading.has(Column.HOURS),
        "asks_times": preview.offering and reading.has(*TIME_COLUMNS),
    }


def _choice(question: Question) -> Choice:
    topic = question.topic
    # What is assumed is no answer, and so may change with the next correction.
    unanswered = topic.likely if topic.is_assumed and not question.given else None
    options = [("" if value == unanswered else value, str(label)) for value, label in topic.options.items()]
    is_correctable = not (topic.is_assumed or question.parts or topic.key in ("bells", "divisor"))
    corrections = _corrections(question) if is_correctable else []
    return Choice(
        f"answer-{topic.key}",
        question.text,
        options,
        question.given,
        ""
        if topic.key == MISSING or question.parts
        else str(question.example),  # their whole lists are shown
        question,
        corrections,
        [_part(part) for part in question.parts],
    )


def _part(question: Question) -> Choice:
    """It follows the answer to the whole, unless it is given its own."""
    choice = _choice(question)
    options = [("" if value == question.taken else value, label) for value, label in choice.options]
    return replace(choice, options=options)


def _corrections(question: Question) -> list[Correction]:
    alike: defaultdict[str, list[Doubt]] = defaultdict(list)
    for doubt in question.doubts:
        if doubt.where and doubt.column is not None and (doubt.text or doubt.where.column < 0):
            is_of_the_text = doubt.text and question.topic.key not in ("bad-rows", "counts", "count")
            alike[
                f"{doubt.meaning}:{doubt.text}" if is_of_the_text or doubt.where.column >= 0 else doubt.cell
            ].append(doubt)
    found = []
    for key, (first, *others) in islice(alike.items(), MOST_CORRECTIONS):
        assert first.where
        if others or first.where.column >= 0:
            label = _("Every “%(text)s” (%(number)s)") % {"text": first.text[:40], "number": len(others) + 1}
            found.append(Correction("replace", key, label, first.text, first.message))
        else:
            found.append(
                Correction(
                    "cell", first.cell, _("Cell %(cell)s") % {"cell": first.cell}, first.text, first.message
                )
            )
    return found


def _effect(preview: Preview, effect: Effect) -> dict[str, Any]:
    def is_detailed(kind: str) -> bool:
        return kind == "discipline" or effect == Effect.CHANGED or preview.reading.is_availability

    def sources(entry: Entry) -> str:
        return " ".join(map(source_of, preview.ledger.sources.get(entry.name, [])[:MOST_SHOWN]))

    def section(kind: str, entries: list[Entry]) -> tuple[str, list[tuple[Entry, str]], bool, int]:
        shown = [(one, sources(one)) for one in entries[: MOST_SHOWN if is_detailed(kind) else MOST_NAMED]]
        return titles[kind], shown, is_detailed(kind), len(entries) - len(shown)

    kinds = groupby(preview.entries(effect), key=lambda entry: entry.kind)
    titles = {
        "course": _("Courses"),
        "class": _("Classes"),
        "professor": _("Professors"),
        "room": _("Rooms"),
        "reserved": _("Term"),
        "discipline": _("Disciplines"),
    }
    return {
        "name": effect.value,
        "title": {
            Effect.CREATED: pgettext("several things", "New"),
            Effect.CHANGED: _("Overwritten"),
            Effect.RENAMED: pgettext("several things", "Renamed"),
            Effect.MISSING: _("Not in the sheet, and kept"),
            Effect.REMOVED: _("Not in the sheet, and removed"),
            Effect.UNCHANGED: _("Left as they are"),
        }[effect],
        "summary": preview.summary(effect),
        "kinds": [section(kind, list(entries)) for kind, entries in kinds],
    }


def _professor_questions(preview: Preview) -> list[Choice]:
    questions = []
    for like in preview.likenesses[:MOST_SHOWN]:
        options = [(other, _("The same person as %(name)s") % {"name": other}) for other in like.others]
        # Availability needs an answer, or it would go to someone who teaches nothing.
        if preview.reading.is_availability:
            options = [("", _("Choose…")), *options, (like.name, _("A different person"))]
        else:
            options.insert(0, ("", _("A different person")))
        hint = _("Much like %(names)s") % {"names": listing(like.others)}
        questions.append(Choice(f"professor-{like.name}", like.name, options, like.answer or "", hint))
    return questions


def _course_names(preview: Preview) -> list[str]:
    user = preview.target.user
    return list(courses_of(user).values_list("name", flat=True)[:MOST_SHOWN]) if user else []


def _course_questions(preview: Preview) -> list[Choice]:
    """For each course that the catalog lacks, the user's courses that it could be."""
    target = preview.target
    if not (preview.offering and target.user and (roster := preview.offering.courses).spellings):
        return []
    if any(question.topic is topics.NO_COURSE for question in preview.report.questions):
        return []
    mine, questions = list(courses_of(target.user).values_list("name", flat=True)), []
    for key in islice(roster.spellings, MOST_SHOWN if mine else 0):
        name = roster.spelled(roster.spellings[key][0])
        nearest = sorted(mine, key=lambda course: (course != str(target.course), -_likeness(name, course)))
        options = [("", _("A new course") if target.is_admin else _("Choose…"))]
        options += [
            *((course, course) for course in nearest[:MOST_COURSES]),
            (LEAVE_OUT, _("Leave its rows out")),
        ]
        answer = roster.same.get(key)
        alike = [one for one in nearest[:MOST_COURSES] if stands_for(name, one) or stands_for(one, name)]
        hint = _("Much like %(names)s") % {"names": listing(alike)} if alike else ""
        chosen = LEAVE_OUT if answer == "" else answer or ""
        questions.append(Choice(f"course-{name}", name, options, chosen, hint))
    return questions


def _likeness(name: str, course: str) -> float:
    has_its_initials = class_code(name, 1, "") == class_code(course, 1, "")
    return has_its_initials + SequenceMatcher(None, plain(name), plain(course)).quick_ratio()
