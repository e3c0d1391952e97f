"""What reading a sheet has to tell: a question for each kind of doubt, notices, and what it would do."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext, ngettext_lazy

from scheduler.wording.words import listing
from timetabling.intake.sheets.files.sheet import column_letters

SKIP = "skip"  # the answer that leaves a question's rows out
# The keys of the questions that stand for several others: on odd rows, and on what columns hold.
FLAWS, MEANINGS = "flaws", "meanings"


class Place(NamedTuple):
    """Where a record is: a row of a list, or one of the lessons in a cell of a grid."""

    sheet: str  # empty, if only one is read
    row: int
    column: int = -1
    lesson: int = 0

    def __str__(self) -> str:
        return places_named([self])

    @property
    def cell(self) -> str:
        name = f"{column_letters(self.column)}{self.row}" if self.column >= 0 else str(self.row)
        return f"{self.sheet}!{name}" if self.sheet else name


@dataclass(frozen=True)
class Doubt:
    message: str = ""
    where: Place | None = None  # None: it concerns the whole sheet, so skipping rows does not settle it
    column: int | None = None
    text: str = ""  # what the cell holds
    meaning: str = ""  # of its column

    @property
    def row(self) -> int | None:
        return self.where and self.where.row

    @property
    def cell(self) -> str:
        if self.where and self.where.column >= 0:
            return self.where.cell
        return self.where._replace(column=self.column).cell if self.where and self.column is not None else ""

    @property
    def place(self) -> str:
        if self.cell:
            return _("Row %(row)s, cell %(cell)s") % {"row": self.row, "cell": self.cell}
        return str(self.where or "")

    def __str__(self) -> str:
        said = self.message or (f"“{' '.join(self.text.split())[:80]}”" if self.text else "")
        return ": ".join(filter(None, (self.place, said)))


@dataclass(frozen=True, eq=False)
class Topic:
    """A kind of doubt. One answer settles all the rows that have it."""

    key: str
    text: Any  # filled in with the `number` of rows and with `words`
    options: Mapping[str, Any] = field(default_factory=dict)  # the likely answer first
    is_assumed: bool = False  # the likely answer is told and taken, so the import need not wait
    setting: str = ""  # the choice that answers it, if it takes a value rather than an option
    words: Mapping[str, Any] = field(default_factory=dict)
    group: str = ""  # the key of a question that may stand for this one and its like

    @property
    def likely(self) -> str:
        return next(iter(self.options), "")

    @property
    def asked_with(self) -> str:
        """Its group. Rows that can only be kept as far as they can be read, or left out, are flaws."""
        return "" if self.is_assumed else self.group or FLAWS * (list(self.options)[1:] == [SKIP])


@dataclass
class Question:
    topic: Topic
    given: str  # the user's answer, if any
    taken: str  # the answer that the preview goes by
    is_open: bool  # the import waits for it
    doubts: dict[Doubt, None] = field(default_factory=dict)
    parts: list["Question"] = field(default_factory=list)  # the questions that it answers all at once

    @property
    def text(self) -> str:
        return str(
            self.topic.text % {"number": len({doubt.where for doubt in self.doubts}), **self.topic.words}
        )

    @property
    def example(self) -> Doubt:
        return next(iter(self.doubts))


class Effect(Enum):
    CREATED = "created"
    CHANGED = "changed"
    RENAMED = "renamed"
    UNCHANGED = "unchanged"
    MISSING = "kept"  # the term has it, and the sheet does not
    REMOVED = "removed"


@dataclass(frozen=True)
class Entry:
    """One thing that the sheet mentions, and what importing does to it."""

    effect: Effect
    kind: str  # the model's name, such as "discipline"
    name: str
    details: str = ""


@dataclass
class Report:
    answers: Mapping[str, str] = field(default_factory=dict)  # by topic
    skips_flagged: bool = False  # rows in doubt are left out, where no answer says otherwise
    accepts_likely: bool = False
    entries: list[Entry] = field(default_factory=list)
    flagged: set[Place] = field(default_factory=set)  # the rows that are left out
    _questions: dict[str, Question] = field(default_factory=dict)
    _layouts: dict[str, dict[Hashable, int]] = field(default_factory=dict)
    forgotten: set[Place] = field(default_factory=set)  # the rows that are none of this import's business
    _notices: dict[str, tuple[str, list[Place]]] = field(default_factory=dict)

    def ask(self, topic: Topic, doubt: Doubt | None = None) -> str:
        """The answer to go by: until the user gives one, the likely one, so that the preview is whole."""
        if topic.key not in self._questions:
            self._questions[topic.key] = self._question(topic)
        question = self._questions[topic.key]
        question.doubts[doubt or Doubt()] = None
        if question.taken == SKIP and doubt and doubt.where:
            self.flagged.add(doubt.where)
        return question.taken

    def apart(self, topic: Topic, layout: Hashable) -> Topic:
        """The topic for one layout, whose answer would not suit another: key, key-2 and so on."""
        layouts = self._layouts.setdefault(topic.key, {})
        number = layouts.setdefault(layout, len(layouts) + 1)
        return topic if number == 1 else replace(topic, key=f"{topic.key}-{number}")

    def _question(self, topic: Topic) -> Question:
        if (given := self.answers.get(topic.key, "")) in topic.options:
            return Question(topic, given, given, False)
        if (for_all := self.answers.get(topic.asked_with)) in ("keep", SKIP):
            return Question(
                topic, "", SKIP if for_all == SKIP and SKIP in topic.options else topic.likely, False
            )
        if self.skips_flagged and SKIP in topic.options and not topic.is_assumed:
            return Question(topic, "", SKIP, False)
        is_taken = topic.is_assumed or (self.accepts_likely and bool(topic.options))
        return Question(topic, "", topic.likely, not is_taken)

    def take_over(self, other: "Report", topic: Topic) -> None:
        """Keep a question of an earlier reading, whose answer has done away with its cause."""
        self._questions = {topic.key: other._questions[topic.key], **self._questions}

    def notice(self, message: str, *places: Place, kind: str = "") -> None:
        """A message is told once, with all its rows. Of one `kind`, the first stands for all."""
        first, found = self._notices.setdefault(kind or message, (message, []))
        found.extend(places)
        if kind and first != message and not first.endswith(more := _("There are more like it.")):
            self._notices[kind] = (f"{first} {more}", found)

    def forget(self, place: Place) -> None:
        """Drop the doubts of a row that turns out to be none of this import's business."""
        self.flagged.discard(place)
        self.forgotten.add(place)

    def reasons(self) -> dict[Place, str]:
        """For each record, the question whose answer takes something from it, or else the last notice."""
        found = {place: message for message, places in self._notices.values() for place in places}
        for question in self.ungrouped_questions():
            if question.taken in (SKIP, "empty", "unpinned", "none", "ignore", "free"):
                answer = question.topic.options[question.taken]
                found |= {
                    doubt.where: f"{doubt.message or question.text} → {answer}"
                    for doubt in question.doubts
                    if doubt.where
                }
        return found

    def add(self, effect: Effect, kind: str, name: str, details: str = "") -> None:
        self.entries.append(Entry(effect, kind, name, details))

    def ungrouped_questions(self) -> list[Question]:
        for question in self._questions.values() if self.forgotten else ():
            question.doubts = {doubt: None for doubt in question.doubts if doubt.where not in self.forgotten}
        return [question for question in self._questions.values() if question.doubts]

    @property
    def questions(self) -> list[Question]:
        """Those of one group are asked together, though each can still have its own answer."""
        asked = self.ungrouped_questions()
        for group in (MEANINGS, FLAWS):
            parts = [one for one in asked if one.topic.asked_with == group and not one.given]
            if len(parts) >= (1 if group in self.answers else 2):
                whole = self._question(_topic_of_group(group, parts))
                whole.parts, whole.doubts = parts, {doubt: None for part in parts for doubt in part.doubts}
                asked = [*(one for one in asked if one.given or one.topic.asked_with != group), whole]
        return asked

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if question.is_open]

    @property
    def notices(self) -> list[tuple[str, str]]:
        """Each notice's place, if it has one, and message."""
        return [(places_named(places), message) for message, places in self._notices.values()]


def _topic_of_group(key: str, parts: list[Question]) -> Topic:
    if key == MEANINGS:
        return Topic(
            key,
            _("It is not clear what these hold. Check each one."),
            {"keep": _("Read them as shown below")},
        )
    text = ngettext_lazy(
        "%(number)s row has something that is odd or missing, or cannot be read.",
        "%(number)s rows have something that is odd or missing, or cannot be read.",
        "number",
    )
    can_skip = any(SKIP in part.topic.options for part in parts)
    skip = {SKIP: _("Leave out the rows that cannot be read")} if can_skip else {}
    return Topic(key, text, {"keep": _("Import them as shown below"), **skip})


def places_named(places: list[Place]) -> str:
    names = list(dict.fromkeys(place.cell for place in sorted(set(places))))
    if len(names) > 4:
        names[3:] = [_("%(number)s more") % {"number": len(names) - 3}]
    if not places:
        return ""
    if places[0].column >= 0:
        return ngettext("Cell %(cells)s", "Cells %(cells)s", len(names)) % {"cells": listing(names)}
    return ngettext("Row %(rows)s", "Rows %(rows)s", len(names)) % {"rows": listing(names)}


def change(what: object, before: object, after: object) -> str:
    return f"{what}: {before or '—'} → {after or '—'}"
