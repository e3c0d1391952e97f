"""The rows that head each grid on a sheet, and so the label of each of its columns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from scheduler.engine.week import DAYS
from timetabling.intake.sheets.cells.day_letters import with_week_named
from timetabling.intake.sheets.cells.times import Clock, Numbered, Shift
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.files.sheet import Sheet
from timetabling.intake.sheets.grids.labels import (
    ORDINAL,
    Label,
    days_in,
    field_of,
    owned_by,
    read_label,
    read_labels,
)
from timetabling.intake.sheets.grids.lessons import is_no_lesson
from timetabling.intake.sheets.meanings.looks import share
from timetabling.intake.sheets.meanings.scoring import by_heading

WIDEST_STUB = 4  # the columns of labels at the left of a grid
ROWS_SEARCHED = 60  # for the first grid of a sheet
OWNER = re.compile(r"\d|^(turma|sala|lab|room|class|grupo|prof)\w*\W+\w", re.IGNORECASE)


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
        own = _without_legend(cells)
        if not headers and _heads_a_list(own):
            return []
        if labels := _axis(own):
            if not headers or headers[-1].rows[-1] != number - 1:
                headers.append(Header([]))
            _add_row(headers[-1], number, labels, sheet)
    headers = [header for header in headers if _is_definite(header, sheet)]
    for header in headers:
        _add_parts_beside(header, sheet)
        _add_subheadings(header, sheet)
    return headers or list(_owner_headers(sheet))


def _without_legend(cells: list[str]) -> list[str]:
    """A legend may stand at the right of the days or times, after an empty column."""
    labelled = [at for at, text in enumerate(cells) if text and read_label(text)]
    end = labelled[-1] + 1 if len(labelled) > 2 else len(cells)
    return cells if any(cells[end : end + 1]) else cells[:end]


def _heads_a_list(cells: list[str]) -> bool:
    """With no column for times, it may be the legend above a grid."""
    meanings = {by_heading(cell) for cell in cells if ":" not in cell} - {None}
    return len(meanings - TIME_COLUMNS) > 3 and not meanings.isdisjoint(TIME_COLUMNS)


def _is_definite(header: Header, sheet: Sheet) -> bool:
    """A row of plain numbers is too common to head a grid, unless days go with it."""
    if any(label.days or label.kind is not Numbered for label in header.columns.values()):
        return True
    rows = [sheet.rows.get(header.rows[-1] + step, []) for step in range(-2, 12)]
    stubs = (
        with_week_named([cell for row in rows for cell in row[at : at + 1]])
        for at in range(min(header.columns))
    )
    return len({days_in(text) for stub in stubs for text in stub} - {()}) > 1 or bool(days_in(sheet.name))


def _axis(cells: list[str]) -> dict[int, Label]:
    """The row's days or else its times, if it holds little else."""
    labels = {index: label for index, label in enumerate(read_labels(cells)) if label}
    if len({label.days for label in labels.values()} - {()}) > 2:
        labels |= _days_among_words(cells, labels)
    # Columns such as `MWF` and `TTh` count only where nothing but the corner stands beside them.
    most = 3 if len({text for at, text in enumerate(cells) if text and at not in labels}) < 2 else 1
    days = {index: label for index, label in labels.items() if 0 < len(label.days) <= most}
    others = {
        text for index, text in enumerate(cells) if text and index not in labels and not is_no_lesson(text)
    }
    count = len({label.days for label in days.values()})
    if count > 1 and len(others) <= max(WIDEST_STUB, count):
        # Two days may be a row of a list, unless nothing else follows them.
        following = [index for index, text in enumerate(cells) if text and index > min(labels)]
        return days if len(days) > 2 or days.keys() >= set(following) else {}
    times = {index: label for index, label in labels.items() if not label.days and label.kind is not Shift}
    # Two times may be a row of a list too, unless only a heading stands beside them.
    least = (
        1
        if all(label.kind is Clock for label in times.values()) and {*map(by_heading, others)} == {Column.DAY}
        else 2
    )
    if len(set(times.values())) <= max(least, len(others)) or any(index > min(times) for index in days):
        return {}
    # One day may stand in the corner, but not before a list's own meetings.
    return times if not days or len(times) > 3 else {}


def _days_among_words(cells: list[str], labels: dict[int, Label]) -> dict[int, Label]:
    """Beside other days, `Fri (half day)` is one too."""
    known = {label.days for label in labels.values()}
    found = {}
    for index, text in enumerate(cells):
        words = re.findall(r"[^\W\d]{3,}|\dª", text.replace(".", "")) if len(text) < 30 else []
        days = {days_in(word) for word in words} - {()}
        if index not in labels and len(days) == 1 and days.isdisjoint(known):
            found[index] = Label(days.pop())
    return found


def _add_row(header: Header, number: int, labels: dict[int, Label], sheet: Sheet) -> None:
    if header.rows:
        _spread(header, sheet, max(labels))
    header.rows.append(number)
    for index, label in sorted(labels.items()):
        header.columns[index] = label.over(header.columns.get(index, Label()))
    # A number above no clock time, where the others have one, is that of a break.
    if any(label.kind is Clock for label in header.columns.values()):
        header.columns = {at: label for at, label in header.columns.items() if label.kind is not Numbered}


def _spread(header: Header, sheet: Sheet, last: int) -> None:
    """Saved as CSV, a merged label is left only above its first column."""
    for index in range(min(header.columns) + 1, last + 1):
        is_empty = not any(sheet.cell(number, index) for number in header.rows)
        if index - 1 in header.columns and index not in header.columns and is_empty:
            header.columns[index] = header.columns[index - 1]
    header.columns = dict(sorted(header.columns.items()))


def _add_parts_beside(header: Header, sheet: Sheet) -> None:
    """Each day may be followed by a column for its rooms, or its professors."""
    beside: dict[int, Label] = {}
    cells = ["Sala" if text.lower() == "aula" else text for text in sheet.rows[header.rows[-1]]]  # in Spanish
    for index, label in header.columns.items():
        at = index + 1
        while at not in header.columns and at < len(cells) and (part := field_of(cells[at])):
            beside |= {index: label._replace(field=Column.DISCIPLINE), at: label._replace(field=part)}
            at += 1
    if len(beside.keys() & header.columns) > max(1, len(set(header.columns.values())) / 2):
        header.columns = dict(sorted((header.columns | beside).items()))


def _add_subheadings(header: Header, sheet: Sheet) -> None:
    """Under each day there may be a column for each class, or for each part of a lesson."""
    number, first = header.rows[-1] + 1, min(header.columns)
    steps = {later - earlier for earlier, later in pairwise(sorted(header.columns))}
    if len(steps) == 1:
        _spread(header, sheet, max(header.columns) + steps.pop() - 1)
    elif len(set(header.columns.values())) < len(header.columns) and _is_one_week(header):
        _spread(header, sheet, max(header.columns))  # a merged day may stop short of its last column
    below = sheet.rows.get(number, [])
    texts = [text for text in below[first:] if text]
    is_repeated = (
        len(texts) >= 2 * len(set(header.columns.values())) and 1 < len(set(texts)) <= len(texts) / 2
    )
    if not is_repeated or any(map(read_label, filter(None, below[:first]))):
        return
    _spread(header, sheet, len(below) - 1)
    header.rows.append(number)
    texts = [sheet.cell(number, index) for index in header.columns]
    for index, text, own in zip(list(header.columns), texts, read_labels(texts), strict=True):
        meaning = field_of(text) or (
            Column.TIMES if by_heading(text) in TIME_COLUMNS - {Column.GRID} else None
        )
        header.columns[index] = (own or (Label(field=meaning) if meaning else owned_by(text))).over(
            header.columns[index]
        )


def _is_one_week(header: Header) -> bool:
    days = [DAYS.index(label.days[0]) for label in header.columns.values() if label.days]
    return bool(days) and days == sorted(days)


def _add_owners_above(header: Header, sheet: Sheet) -> None:
    """Courses may stand above their classes."""
    number, first = header.rows[0] - 1, min(header.columns)
    texts = {at: sheet.cell(number, at) for at in header.columns} if number in sheet.rows else {}
    if len(set(texts.values()) - {""}) > 1 and texts[first]:
        header.rows.insert(0, number)
        owner = ""
        for at, text in texts.items():
            header.columns[at] = header.columns[at].over(owned_by(owner := text or owner))


def _owner_headers(sheet: Sheet) -> Iterator[Header]:
    """A row of classes, rooms or professors, just above the first of some rows that start with a time."""

    def stub(number: int) -> int:
        """How many columns the row's labels take, if they give a time."""
        cells = sheet.rows.get(number, [])[:WIDEST_STUB]
        labels = [read_label(text) if text else None for text in cells]
        for at, text in enumerate(cells[:2]):
            if re.fullmatch(r"\d\d?ª", text) or (
                at and ORDINAL.fullmatch(text.strip("º°")) and (labels[0] or not cells[0])
            ):
                labels[at] = Label(spans=(Numbered(1),))
        is_timed = any(label and label.kind not in (None, Shift) for label in labels)
        return max(index + 1 for index, label in enumerate(labels) if label) if is_timed else 0

    first: set[str] = set()
    for count, (number, cells) in enumerate(sheet.rows.items()):
        if count > ROWS_SEARCHED and not first:
            return
        below = number + 1 + (len(set(sheet.rows.get(number + 1, [])) - {""}) == 1 and not stub(number + 1))
        if (width := stub(below)) and not stub(number):
            owners = {index: text for index, text in enumerate(cells) if text and index >= width}
            texts = list(dict.fromkeys(owners.values()))
            are_unlike_headings = len(texts) > 3 and not any(map(by_heading, texts))
            is_first = not first and (share(texts, OWNER.search) >= 0.7 or are_unlike_headings)
            is_set_apart = number - 1 not in sheet.rows or by_heading(cells[width - 1] if owners else "")
            if len(texts) > 1 and (is_first or (first and (is_set_apart or first.issuperset(texts)))):
                first |= set(texts)
                header = Header([number], {index: owned_by(text) for index, text in owners.items()})
                _add_subheadings(header, sheet)
                _add_owners_above(header, sheet)
                yield header
