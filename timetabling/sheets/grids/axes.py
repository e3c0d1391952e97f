"""The labels along a grid's edges, and the rows of them that head each grid on a sheet."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from timetabling.sheets.cells.times import Clock, Codes, Numbered, Shift, Span, slots_if_any
from timetabling.sheets.cells.words import plain
from timetabling.sheets.columns import Column
from timetabling.sheets.files.sheet import Sheet
from timetabling.sheets.tables.headings import by_heading

ORDINAL = re.compile(r"(\d\d?)\.? ?(?:[oa°]|st|nd|rd|th)?")
FIELDS = (Column.DISCIPLINE, Column.PROFESSOR, Column.ROOM, Column.CODE, Column.CLASS)
WIDEST_STUB = 4
ROWS_SEARCHED = 60  # for the first grid of a sheet


class Label(NamedTuple):
    """Where a row or a column lies: its day, its time, whose it is, or which part of a lesson it holds."""

    days: tuple[str, ...] = ()
    spans: tuple[Span, ...] = ()
    owner: str = ""
    field: Column | None = None

    def over(self, other: "Label") -> "Label":
        """Both together. A clock time is surer than a period's number, and that than a shift."""
        spans = min(self.spans, other.spans, key=_vagueness)
        shift = next((span for span in (*self.spans, *other.spans) if isinstance(span, Shift)), None)
        if shift and shift.name and isinstance(spans[0], Numbered):
            code = f"{ {'morning': 'M', 'afternoon': 'T'}.get(shift.name, 'N') }{spans[0].number}"
            spans = (Codes(code, code),)
        owner = " | ".join(filter(None, (other.owner, self.owner)))
        return Label(self.days or other.days, spans, owner, self.field or other.field)


def _vagueness(spans: tuple[Span, ...]) -> int:
    return [Clock, Codes, Numbered, Shift].index(type(spans[0])) if spans else 9


@lru_cache(maxsize=8192)
def read_label(text: str) -> Label | None:
    """The day or time of a label such as `Seg 12/03`, `1ª aula 07:00 07:50` or `2M12`."""
    if len(text) > 60:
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
    numbers = [ORDINAL.fullmatch(plain(text)) if 0 < len(text) < 6 else None for text in texts]
    counts = {1, 2} <= {int(found[1]) for found in numbers if found}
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
    return found[1] if found and found[1] in FIELDS and len(text.split()) < 3 else None


@dataclass
class Header:
    rows: list[int]
    columns: dict[int, Label] = field(default_factory=dict)


def find_headers(sheet: Sheet) -> list[Header]:
    """Rows of days or of times. Where there are none, rows of classes or rooms above a column of both."""
    headers: list[Header] = []
    for count, (number, cells) in enumerate(sheet.rows.items()):
        if count > ROWS_SEARCHED and not headers:
            break
        if labels := _axis(cells):
            if not headers or headers[-1].rows[-1] != number - 1:
                headers.append(Header([]))
            _add_row(headers[-1], number, labels, sheet)
    for header in headers:
        _add_subheadings(header, sheet)
    headers = [header for header in headers if any(_is_definite(label) for label in header.columns.values())]
    return headers or list(_owner_headers(sheet))


def _is_definite(label: Label) -> bool:
    """A row of plain numbers is too common to head a grid by itself."""
    return bool(label.days) or not isinstance(label.spans[0], Numbered)


def _axis(cells: list[str]) -> dict[int, Label]:
    labels = {index: label for index, label in enumerate(read_labels(cells)) if label}
    days = {index: label for index, label in labels.items() if len(label.days) == 1}
    others = {text for index, text in enumerate(cells) if text and index not in labels}
    count = len({label.days for label in days.values()})
    if count > 1 and len(others) <= max(WIDEST_STUB, count):
        # Two days may be a row of a list, unless nothing else follows them.
        return (
            days
            if len(days) > 2
            or all(index in days or not text for index, text in enumerate(cells) if index > min(labels))
            else {}
        )
    times = {
        index: label
        for index, label in labels.items()
        if not label.days and not isinstance(label.spans[0], Shift)
    }
    return times if len(set(times.values())) > max(2, len(others)) and not days else {}


def _add_row(header: Header, number: int, labels: dict[int, Label], sheet: Sheet) -> None:
    if header.rows:
        _spread(header, sheet, max(labels))
    header.rows.append(number)
    for index, label in labels.items():
        header.columns[index] = label.over(header.columns.get(index, Label()))


def _spread(header: Header, sheet: Sheet, last: int) -> None:
    """Saved as CSV, a merged day is left only above its first column."""
    cells = sheet.rows[header.rows[-1]]
    for index in range(min(header.columns) + 1, last + 1):
        if index - 1 in header.columns and index not in header.columns and not any(cells[index : index + 1]):
            header.columns[index] = Label(days=header.columns[index - 1].days)
    header.columns = {index: label for index, label in sorted(header.columns.items()) if label != Label()}


def _add_subheadings(header: Header, sheet: Sheet) -> None:
    """Under each day there may be a column for each class, or for each part of a lesson."""
    below, first = sheet.rows.get(header.rows[-1] + 1, []), min(header.columns)
    texts = [text for text in below[first:] if text]
    is_timed = any(
        label and (label.spans or label.days) for label in map(read_label, filter(None, below[:first]))
    )
    if (
        is_timed
        or len(texts) < 2 * len(set(header.columns.values()))
        or len(set(texts)) > len(texts) / 2
        or len(set(texts)) < 2
    ):
        return
    _spread(header, sheet, len(below) - 1)
    header.rows.append(header.rows[-1] + 1)
    for (index, label), own in zip(
        header.columns.items(),
        read_labels([[*below, ""][min(i, len(below))] for i in header.columns]),
        strict=True,
    ):
        text = [*below, ""][min(index, len(below))]
        header.columns[index] = (
            own or Label(owner="" if field_of(text) else text, field=field_of(text))
        ).over(label)


def _owner_headers(sheet: Sheet) -> Iterator[Header]:
    timed = (
        {
            number
            for number, cells in sheet.rows.items()
            if any(
                label and label.spans and not isinstance(label.spans[0], Numbered | Shift)
                for label in map(read_label, filter(None, cells[:WIDEST_STUB]))
            )
        }
        if any(
            map(
                read_label,
                (c for cells in islice(sheet.rows.values(), ROWS_SEARCHED) for c in cells[:WIDEST_STUB] if c),
            )
        )
        else set()
    )
    for number, cells in sheet.rows.items():
        if number in timed or number + 1 not in timed:
            continue
        below = sheet.rows[number + 1]
        stub = max(index for index, text in enumerate(below[:WIDEST_STUB]) if text and read_label(text))
        owners = {index: text for index, text in enumerate(cells) if text and index > stub}
        is_named = [
            bool(re.search(r"\d|^(turma|sala|lab|room|class|grupo)\w* \w", text, re.I))
            for text in owners.values()
        ]
        if len(set(owners.values())) > 1 and sum(is_named) >= 0.7 * len(owners):
            yield Header([number], {index: Label(owner=text) for index, text in owners.items()})
