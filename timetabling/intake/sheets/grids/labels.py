"""The labels along a grid's edges: days, times and whose a row or a column is."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from scheduler.formats.sigaa import SHIFT_LETTERS
from timetabling.intake.sheets.cells.day_letters import with_week_named
from timetabling.intake.sheets.cells.times import Clock, Codes, Numbered, Shift, Span, slots_if_any
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.meanings.scoring import by_heading

ORDINAL = re.compile(r"(\d\d?)\.? ?(?:[oa°]|st|nd|rd|th)?")
FIELDS = (Column.DISCIPLINE, Column.PROFESSOR, Column.ROOM, Column.CODE, Column.CLASS)


class Label(NamedTuple):
    """Where a row or a column lies: its day, its time, whose it is, or which part of a lesson it holds."""

    days: tuple[str, ...] = ()
    spans: tuple[Span, ...] = ()
    owner: str = ""
    field: Column | None = None

    @property
    def kind(self) -> type | None:
        """What its time is: a clock time, a code, a number or a shift."""
        return type(self.spans[0]) if self.spans else None

    def as_semester(self) -> "Label":
        """A bare number is a semester where something else gives the time."""
        number = self.spans[0] if self.spans else None
        return Label(self.days, owner=f"{number.number}º") if isinstance(number, Numbered) else self

    def over(self, other: "Label") -> "Label":
        """Both together. A clock time is surer than a period's number, and that than a shift."""
        spans = min(self.spans, other.spans, key=_vagueness)
        shift = next((span for span in (*self.spans, *other.spans) if isinstance(span, Shift)), None)
        if shift and shift.name and isinstance(spans[0], Numbered):
            code = f"{SHIFT_LETTERS[shift.name]}{spans[0].number}"
            spans = (Codes(code, code),)
        owner = " | ".join(filter(None, (other.owner, self.owner)))
        return Label(self.days or other.days, spans, owner, self.field or other.field)


def _vagueness(spans: tuple[Span, ...]) -> int:
    return [Clock, Codes, Numbered, Shift].index(type(spans[0])) if spans else 9


@lru_cache(maxsize=8192)
def read_label(text: str) -> Label | None:
    """The day or time of a label such as `Seg 12/03`, `1ª aula 07:00 07:50` or `2M12`."""
    if len(text) > 60 or re.match(r"\d\S* ?(periodo|modulo)$", plain(text)):  # those are semesters
        return None
    text = re.sub(r"\b\d\d?/\d\d?\b(?!/)", "", unspaced(text))
    text = re.sub(r"^\d\d?[ºª°]?\W*[\n(](?=\d\d?[:h.]\d)", "", text)
    slots = slots_if_any(text)
    days = tuple(dict.fromkeys(day for slot in slots for day in slot.days))
    spans = tuple(span for slot in slots for span in slot.spans)
    spans = tuple(span for span in spans if _vagueness((span,)) == min(_vagueness((s,)) for s in spans))
    clocks = [span for span in spans if isinstance(span, Clock)]
    if len(clocks) == 2 and not clocks[0].end and clocks[0].start < clocks[1].start:
        spans = (Clock(clocks[0].start, clocks[1].start),)
    return Label(days, spans) if (days or spans) and (len(text) > 1 or not days) else None


def unspaced(text: str) -> str:
    """`R E C R E O` is one word."""
    return re.sub(r"\s", "", text) if re.fullmatch(r"(?:[^\W\d]\s){2,}[^\W\d]", text) else text


def read_labels(texts: Sequence[str]) -> list[Label | None]:
    """The labels of a row or a column. Beside a `1ª`, `2ª` is the second period and not Monday."""
    texts = with_week_named(texts)
    numbers = [ORDINAL.fullmatch(plain(text)) if 0 < len(text) < 6 else None for text in texts]
    counts = {1, 2} <= {int(found[1]) for found in numbers if found}
    hours = [int(text) for text in texts if text.isdecimal() and len(text) < 3]
    if (
        not counts
        and len(hours) > 3
        and 5 < min(hours) < 20
        and max(hours) < 24
        and 0 < hours[1] - hours[0] < 3
    ):
        return [read_label(f"{text}:00" if text.isdecimal() else text) if text else None for text in texts]
    # And `2A` is Monday only among other such days. Alone, or beside a `1A` or a `2B`, it is a class.
    coded = {text.upper() for text in texts if re.fullmatch(r"\d ?[A-Ea-e]", text)}
    if len(coded) == 1 or any(text[-1] != "A" for text in coded) or "1A" in texts:
        return [None if text.upper() in coded else read_label(text) for text in texts]
    return [
        Label(spans=(Numbered(int(found[1])),)) if found and counts else read_label(text) if text else None
        for text, found in zip(texts, numbers, strict=True)
    ]


def field_of(text: str) -> Column | None:
    found = by_heading(text) if len(text) < 30 and not re.search(r"\d", text) else None
    return found if found in FIELDS and len(text.split()) < 3 else None
