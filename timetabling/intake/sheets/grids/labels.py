"""The labels along a grid's edges: days, times and whose a row or a column is."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from difflib import get_close_matches
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from scheduler.engine.week import DAYS
from scheduler.formats.sigaa import SHIFT_LETTERS
from timetabling.intake.sheets.cells.clocks import as_clock, between
from timetabling.intake.sheets.cells.day_letters import with_week_named
from timetabling.intake.sheets.cells.numbers import ISO_DATE, MONTH, ORDINAL_NUMBERS
from timetabling.intake.sheets.cells.times import Clock, Codes, Numbered, Shift, Span, slots_if_any
from timetabling.intake.sheets.cells.words import CellError, plain
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.meanings.headings import words_in
from timetabling.intake.sheets.meanings.scoring import by_heading

ORDINAL = re.compile(r"(\d\d?)\.? ?(?:[rdtmvn]?[oa]|°|er|st|nd|rd|th)?|([ivx]+)")
DATE = re.compile(
    r"\b\d{1,4}([-/.])\d\d?\1\d{2,4}\b(?![-:.]\d)(?: 00:00:00)?|\b\d\d?/\d\d?\b(?![/:])"
    rf"|(?<![\d:.])\b\d\d?(?:st|nd|rd|th)?(?:[-/ ]| de ){MONTH}(?:[-/ ,]+\d{{2,4}}$)?"
    rf"|(?<=\w{{3}})[ ,]+{MONTH} \d\d?\b(?![:.h])(?:, \d{{4}})?",
    re.IGNORECASE,
)
HOUR = r"\d\d?(?:[:h.]\d\d|h)(?i: ?[ap]m|\w*)"
UNTIL = r" ?(?:[-–]|[aà]s?|to) ?"
CLOCKS = rf"(?:{HOUR}{UNTIL}{HOUR}|\b\d\d?{UNTIL}\d\d?(?:[:.]\d\d)? ?(?i:hr?s|[ap]m)\b)"
BETWEEN_TIMES = ("-", "–", "a", "às", "to")  # in a cell between a start and an end
LONG_DAYS = (
    *("tuesday", "wednesday", "thursday", "saturday", "miercoles", "viernes"),
    *(f"{day}-feira" for day in ("segunda", "terca", "quarta", "quinta", "sexta")),
)
FIELDS = (Column.DISCIPLINE, Column.PROFESSOR, Column.ROOM, Column.CODE, Column.CLASS)


class Label(NamedTuple):
    """Where a row or a column lies: its day, its time, whose it is, or which part of a lesson it holds."""

    days: tuple[str, ...] = ()
    spans: tuple[Span, ...] = ()
    owners: tuple[tuple[str, str], ...] = ()  # each with the heading that it stands under, if any
    field: Column | None = None
    date: str = ""

    @property
    def kind(self) -> type | None:
        """What its time is: a clock time, a code, a number or a shift."""
        return type(self.spans[0]) if self.spans else None

    def as_semester(self) -> "Label":
        """A bare number is a semester where something else gives the time."""
        number = self.spans[0] if self.spans else None
        if not isinstance(number, Numbered):
            return self
        return self._replace(spans=(), owners=(*self.owners, ("", f"{number.number}º")))

    def over(self, other: "Label") -> "Label":
        """Both together. A clock time is surer than a period's number, and that than a shift."""
        spans = _joined((*other.spans, *self.spans)) or min(self.spans, other.spans, key=_vagueness)
        shift = next((span for span in (*self.spans, *other.spans) if isinstance(span, Shift)), None)
        if shift and shift.name and isinstance(spans[0], Numbered):
            code = f"{SHIFT_LETTERS[shift.name]}{spans[0].number}"
            spans = (Codes(code, code),)
        owners = tuple(dict.fromkeys((*other.owners, *self.owners)))
        return Label(
            self.days or other.days, spans, owners, self.field or other.field, self.date or other.date
        )


def owned_by(text: str, heading: str = "") -> Label:
    return Label(owners=((heading, text),))


def _vagueness(spans: tuple[Span, ...]) -> int:
    return [Clock, Codes, Numbered, Shift].index(type(spans[0])) if spans else 9


def _joined(spans: tuple[Span, ...]) -> tuple[Span, ...]:
    """Two times of day are a start and an end."""
    if len(spans) == 2 and all(isinstance(span, Clock) and not span.end for span in spans):
        with suppress(CellError):
            return tuple(between(*spans))
    return ()


@lru_cache(maxsize=8192)
def read_label(text: str) -> Label | None:
    """The day or time of a label that says nothing else, such as `Seg 12/03`, `07:00 07:50` or `2M12`."""
    if len(text) > 60 or re.match(r"\d\S* ?(periodo|modulo)$", plain(text)):  # those are semesters
        return None
    if found := ISO_DATE.fullmatch(text):
        with suppress(ValueError):
            return Label((DAYS[date.fromisoformat(found[1]).weekday()],), date=found[1])
    text = re.sub(r"^[1-7][.)] ?(?=[^\W\d]{3})|(?<=[^\W\d]{3})\(\d\)$", "", text)  # "1. Mon", or "Mon(1)"
    text = re.sub(r"^(\d\d?)[_;:]([0-5]\d)(?::(?= [AP]M)|$)", r"\1:\2", text)  # a slip of the finger
    text = as_clock(unspaced(text)) if len(text) > 4 else text
    dated, text = DATE.search(text), DATE.sub(" ", text).strip()
    slots = next(filter(None, map(slots_if_any, (text.replace("\n", " "), text, _retyped(text)))), ())
    days = tuple(dict.fromkeys(day for slot in slots for day in slot.days))
    spans = tuple(span for slot in slots for span in slot.spans)
    spans = tuple(span for span in spans if _vagueness((span,)) == min(_vagueness((s,)) for s in spans))
    if not (days or spans) or (days and len(text) == 1):
        return None
    return Label(days, _joined(spans) or spans, date=dated[0].strip(" ,") if dated and days else "")


@lru_cache(maxsize=8192)
def label_in(text: str) -> Label | None:
    """The one day or the one time that a text has among other words, as `Slot B (9:00 to 9:50)` does."""
    if len(text) > 60:
        return None
    words = re.findall(r"[^\W\d]{3,}|\dª", text.replace(".", ""))
    days = {label.days for label in map(read_label, words) if label and len(label.days) == 1}
    clocks = re.search(rf"{HOUR}(?:(?:\W+| [aà]s? | to ){HOUR})?", DATE.sub(" ", text))
    if clocks and not re.search(HOUR, text[clocks.end() :]) and not days - {days_in(text[:3])}:
        return read_label(clocks[0])
    return Label(days.pop()) if len(days) == 1 and not clocks else None


def any_label(text: str) -> Label | None:
    return (read_label(text) or label_in(text)) if text else None


def _retyped(text: str) -> str:
    """A label with a slip in it, such as `09:40:-10:30` or `Wendesday`, as it was meant."""
    if found := re.fullmatch(r"(\d\d?)\D{1,2}([0-5]\d)(?:\W{1,5}| [aA] )(\d\d?)\D{1,2}([0-5]\d)\W*", text):
        return "{}:{}-{}:{}".format(*found.groups())
    is_a_word = 5 < len(text) < 15 and text[0] in "MTWFSQLJV" and " " not in text
    return "".join(get_close_matches(plain(text), LONG_DAYS, 1, 0.85)) if is_a_word else ""


def unspaced(text: str) -> str:
    """`R E C R E O` is one word."""
    return re.sub(r"\s", "", text) if re.fullmatch(r"(?:[^\W\d]\s){2,}[^\W\d]", text) else text


def read_labels(texts: Sequence[str]) -> list[Label | None]:
    """The labels of a row or a column. Beside a `1ª`, `2ª` is the second period and not Monday."""
    texts = with_week_named(texts)
    ordinals = [ORDINAL.fullmatch(plain(text)) if 0 < len(text) < 6 else None for text in texts]
    numbers = [found and (int(found[1]) if found[1] else ORDINAL_NUMBERS.get(found[2])) for found in ordinals]
    counts = {1, 2} <= set(numbers) and next(filter(None, numbers)) < 7
    hours = [int(text) for text in texts if text.isdecimal() and len(text) < 3]
    are_steps = all(0 < (later - earlier) % 12 < 3 for earlier, later in pairwise(hours[:4]))
    if not counts and len(hours) > 3 and 5 < hours[0] < 20 and max(hours) < 24 and are_steps:
        texts = [f"{text}:00" if text.isdecimal() else text for text in texts]
    # And `2A` is Monday only among other such days. Alone, or beside a `1A` or a `2B`, it is a class.
    coded = {text.upper() for text in texts if re.fullmatch(r"\d[ºª°]? ?[A-Ea-e]", text)}
    if len(coded) == 1 or any(text[-1] != "A" for text in coded) or "1A" in texts:
        texts = ["" if text.upper() in coded else text for text in texts]
    labels = [
        Label(spans=(Numbered(number),)) if number and counts and text else read_label(text) if text else None
        for text, number in zip(texts, numbers, strict=True)
    ]
    return _without_idle_numbers(_among_words(labels, texts), texts)


def _among_words(labels: list[Label | None], texts: Sequence[str]) -> list[Label | None]:
    """Whatever else a label says, it is a day among other days, and a time among other times."""
    inner = {text: label for text in texts if text and (label := label_in(text))}
    plain_ones = {label for label in labels if label}
    days = {label.days for label in (*plain_ones, *inner.values())} - {()}
    are_days = len(days) > 2 or inner.keys() >= {*texts} - {""}
    # Lessons may have times in them too, but the words around those differ.
    wordings = Counter(_wording(text) for text, label in inner.items() if label.spans)
    are_times = sum(label.kind is Clock for label in plain_ones) > 2
    # In `2º 08:10-08:50`, the number is a day only if the same time also comes after another.
    are_counted = len({label.spans for label in inner.values()}) == len(inner)

    def chosen(label: Label | None, text: str) -> Label | None:
        own = inner.get(text)
        if not own or (label and not (own.spans and are_counted and re.match(r"\d\d?[ºª°]", text))):
            return label
        if own.days:
            return own if are_days and own not in plain_ones else None
        is_usual = wordings[_wording(text)] > 1 or (label or not _wording(text))
        return own if is_usual or are_times else None

    return list(map(chosen, labels, texts))


def _wording(text: str) -> str:
    return " ".join(re.findall(r"\b(?![ivx]+\b)[a-z]{3,}", plain(text)))


def _without_idle_numbers(labels: list[Label | None], texts: Sequence[str]) -> list[Label | None]:
    """A number beside a day is a period only if the day has several. In `Lunes 3`, it is a date."""
    dated = [label for label in dict.fromkeys(labels) if label and label.days and label.kind is Numbered]
    if len(dated) < 2 or any(one.days == other.days for one, other in pairwise(dated)):
        return labels
    return [
        Label(one.days, date=text) if one and one in dated else one
        for one, text in zip(labels, texts, strict=True)
    ]


def days_in(title: str) -> tuple[str, ...]:
    """The day that a title names, alone or among other words. A bare `2A` is a class, and not Monday."""
    words = [
        word
        for word in re.findall(r"[^\W\d]{6,}(?:[- ]feira)?", title, re.IGNORECASE)
        if _is_only_a_day(word)
    ]
    labels = [read_label(text) for text in (title.strip(), *words[: len(words) == 1]) if len(text) > 2]
    return next((label.days for label in labels if label and len(label.days) == 1), ())


def _is_only_a_day(word: str) -> bool:
    """`Segunda` and `Quinta` are also ordinals, as in `Segunda fase`."""
    return bool(slots_if_any(word)) and plain(word) not in (*ORDINAL_NUMBERS, "domingo", "domingos")


def field_of(text: str) -> Column | None:
    """The part of a lesson that a heading names. Among those, `Aula` is the Spanish for a room."""
    text = "Sala" if text.lower() == "aula" else text
    found = by_heading(text) if len(text) < 30 and not re.search(r"\d|[.:] ?\w{3}", text) else None
    if found == Column.COURSE:  # in a grid, `Course` is what is taught and `Programme` is who attends
        found = Column.CLASS if "programme" in words_in(text) else Column.DISCIPLINE
    return found if found in FIELDS and len(text.split()) < 5 else None
