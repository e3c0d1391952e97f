"""The rows that head each grid on a sheet, and so the label of each of its columns."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count, groupby, pairwise, takewhile

from scheduler.engine.week import DAYS
from timetabling.intake.sheets.cells.times import Clock, Numbered, Shift
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.files.sheet import Sheet
from timetabling.intake.sheets.grids.labels import (
    BETWEEN_TIMES,
    ORDINAL,
    Label,
    any_label,
    days_in,
    field_of,
    owned_by,
    read_label,
    read_labels,
)
from timetabling.intake.sheets.grids.lessons import is_no_lesson
from timetabling.intake.sheets.meanings.looks import share
from timetabling.intake.sheets.meanings.scoring import by_heading, hinted_by

WIDEST_STUB = 4  # the columns of labels at the left of a grid
ROWS_SEARCHED = 60  # for the first grid of a sheet
MOST_ROWS = 5  # of one header
OWNER = re.compile(r"\d|^(turma|sala|lab|room|class|grupo|prof)\w*\W+\w", re.IGNORECASE)


@dataclass
class Header:
    rows: list[int]
    columns: dict[int, Label] = field(default_factory=dict)
    # For a column of lessons, those beside it that give their rooms or professors.
    beside: dict[int, dict[int, Column]] = field(default_factory=dict)

    @property
    def parts(self) -> set[int]:
        return {at for own in self.beside.values() for at in own}


def find_headers(sheet: Sheet) -> list[Header]:
    """Rows of days or of times. Where there are none, rows of classes or rooms above a column of both."""
    headers: list[Header] = []
    for seen, (number, cells) in enumerate(sheet.rows.items()):
        if seen > ROWS_SEARCHED and not headers:
            break
        own = _without_legend(cells)
        if not headers and _heads_a_list(own):
            return []
        if labels := _axis(own):
            if not headers or headers[-1].rows[-1] != number - 1:
                headers.append(Header([]))
            _add_row(headers[-1], number, labels, sheet)
    headers = [header for header in headers if _is_definite(header, sheet)]
    headers = headers or list(_owner_headers(sheet))
    for header in headers:
        _add_parts_beside(header, sheet)
        _add_subheadings(header, sheet)
    return headers


def _without_legend(cells: list[str]) -> list[str]:
    """A legend may stand at the right of the days or times, after an empty column."""
    labelled = [at for at, text in enumerate(cells) if text and read_label(text)]
    end = labelled[-1] + 1 if len(labelled) > 2 else len(cells)
    return cells if any(cells[end : end + 1]) else cells[:end]


def _heads_a_list(cells: list[str]) -> bool:
    """With no column for times, it may be the legend above a grid."""
    meanings = {hinted_by(cell) for cell in cells if ":" not in cell} - {None}
    return len(meanings - TIME_COLUMNS) > 3 and not meanings.isdisjoint(TIME_COLUMNS)


def _is_definite(header: Header, sheet: Sheet) -> bool:
    """A row of plain numbers is too common to head a grid, unless days go with it."""
    if any(label.days or label.kind is not Numbered for label in header.columns.values()):
        return True
    numbers = [
        span.number for label in header.columns.values() for span in label.spans if isinstance(span, Numbered)
    ]
    if any(later not in (numbers[0], earlier, earlier + 1) for earlier, later in pairwise(numbers[:4])):
        return False
    rows = [sheet.rows.get(header.rows[-1] + step, []) for step in range(-2, 12)]
    stubs = [
        [label for label in read_labels([cell for row in rows for cell in row[at : at + 1]]) if label]
        for at in range(min(header.columns))
    ]
    days = [{label.days for label in stub} - {()} for stub in stubs]
    if any(own and any(not label.days for label in stub) for own, stub in zip(days, stubs, strict=True)):
        return False  # the rows have the times, under a day
    return any(len(own) > 1 for own in days) or bool(days_in(sheet.name))


def _axis(cells: list[str]) -> dict[int, Label]:
    """The row's days or else its times, if it holds little else."""
    labels = {index: label for index, label in enumerate(read_labels(cells)) if label}
    parts = _repeated_parts(cells)
    cells = ["" if at in parts else text for at, text in enumerate(cells)]
    # Columns such as `MWF` and `TTh` count only where nothing but the corner stands beside them.
    most = 3 if len({text for at, text in enumerate(cells) if text and at not in labels}) < 2 else 1
    days = {index: label for index, label in labels.items() if 0 < len(label.days) <= most}
    others = {
        text for index, text in enumerate(cells) if text and index not in labels and not is_no_lesson(text)
    }
    different = len({label.days for label in days.values()})
    if different > 1 and len(others) <= max(WIDEST_STUB, different):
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


def _repeated_parts(cells: list[str]) -> dict[int, Column]:
    """The headings that come again and again along a row, as `Room` or `Room 1`, `Room 2` may."""
    words = [text.rstrip("0123456789 ") for text in cells]
    found = {at: part for at, text in enumerate(words) if text and (part := field_of(text))}
    apart = Counter(words[at] for at, part in found.items() if found.get(at - 1) != part)
    return {at: part for at, part in found.items() if apart[words[at]] > 1}


def _add_parts_beside(header: Header, sheet: Sheet) -> None:
    """A column of rooms or professors serves the lessons before it, or those after it if it comes first."""
    parts = _repeated_parts(sheet.rows[header.rows[-1]])
    if not (lessons := sorted(header.columns.keys() - parts.keys())) or not parts:
        return
    step = -1 if lessons[0] - 1 in parts and max(parts) < lessons[-1] else 1
    header.columns = {at: header.columns[at] for at in lessons}
    for index in lessons:
        at = next(at for at in count(index, step) if at not in header.columns)
        header.beside[index] = {one: parts[one] for one in takewhile(parts.__contains__, count(at, step))}


def _add_subheadings(header: Header, sheet: Sheet) -> None:
    """Under each day there may be a column for each class, or for each part of a lesson."""
    number, first = header.rows[-1] + 1, min(header.columns)
    if header.beside:
        return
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
    is_timed = any(map(any_label, below[:first]))
    if not is_repeated or is_timed:
        return
    _spread(header, sheet, len(below) - 1)
    header.rows.append(number)
    texts = [sheet.cell(number, index) for index in header.columns]
    parts = list(map(field_of, texts))
    are_parts = Column.DISCIPLINE in parts and 2 * sum(map(bool, parts)) >= len(texts)
    for index, text, own, part in zip(list(header.columns), texts, read_labels(texts), parts, strict=True):
        if not part and by_heading(text) in TIME_COLUMNS - {Column.GRID}:
            part = Column.TIMES
        elif are_parts and hinted_by(text) in (Column.SECTION, Column.STUDENTS):
            part = hinted_by(text)
        if own or part or not are_parts:
            label = own or (Label(field=part) if part else owned_by(text))
            header.columns[index] = label.over(header.columns[index])
        else:  # among a lesson's parts, it is one that is not needed
            del header.columns[index]


def _is_one_week(header: Header) -> bool:
    days = [DAYS.index(label.days[0]) for label in header.columns.values() if label.days]
    return bool(days) and days == sorted(days)


def _stub_width(cells: list[str]) -> int:
    """How many columns a row's labels take, if they give a time."""
    labels: dict[int, Label] = {}
    for at, text in enumerate(cells[: WIDEST_STUB + 2]):
        label = any_label(text) if at < 2 else read_label(text)
        if label and (at < WIDEST_STUB or label.kind is Clock):
            labels[at] = label
        elif text not in BETWEEN_TIMES and any(one.kind is Clock for one in labels.values()):
            break
    if sum(label.kind is Numbered for label in labels.values()) > 2:  # in Spanish, `Aula 1` is a room
        return 0
    for at, text in enumerate(cells[:2]):
        is_counted = at and ORDINAL.fullmatch(text.strip("º°")) and (0 in labels or not cells[0])
        if is_counted or re.fullmatch(r"\d\d?ª", text):
            labels[at] = Label(spans=(Numbered(1),))
    return max(labels) + 1 if any(label.kind not in (None, Shift) for label in labels.values()) else 0


def _owner_headers(sheet: Sheet) -> Iterator[Header]:
    """Rows of classes, rooms or professors, just above the first of some rows that start with a time."""
    known: set[str] = set()
    margin = min(
        (next((at for at, text in enumerate(row) if text), 0) for row in sheet.rows.values()), default=0
    )
    above: list[int] = []
    for seen, (number, cells) in enumerate(sheet.rows.items()):
        if seen > ROWS_SEARCHED and not known:
            return
        if not (width := _stub_width(cells[margin:])):
            above = [*above[-MOST_ROWS:], number] if number - 1 in above else [number]
            continue
        width += margin
        rows = {one: sheet.rows[one] for one in above if len(set(sheet.rows[one][width:]) - {""}) > 1}
        if (
            rows
            and (number - 1 in above or not known)
            and (header := _owners_among(rows, width, known, sheet))
        ):
            known |= {text for label in header.columns.values() for _heading, text in label.owners}
            yield header
        above = []


def _owners_among(rows: dict[int, list[str]], width: int, known: set[str], sheet: Sheet) -> Header | None:
    """The row that divides the columns most finely names them. Those above group them."""

    def fineness(number: int) -> tuple[bool, bool, int, bool]:
        texts = [text for text in rows[number][width:] if text]
        is_headed = not TIME_COLUMNS.isdisjoint(map(by_heading, rows[number][:width]))
        return known.issuperset(texts), not all(map(field_of, texts)), len(list(groupby(texts))), is_headed

    number = max(rows, key=fineness)
    is_known, _are_names, changes, is_headed = fineness(number)
    # The labels of the rows may come again further right, under the same headings.
    corner = {text for cells in rows.values() for text in cells[:width]} - {""}
    owners = {
        at: text
        for at, text in enumerate(rows[number])
        if text and at >= width and corner.isdisjoint(sheet.cell(one, at) for one in rows)
    }
    texts = list({owners[at] for at in owners.keys() - _repeated_parts(rows[number])})
    are_unlike_headings = (len(texts) > 3 or is_headed) and not any(map(by_heading, texts))
    if len(texts) < 2 or not (
        is_known or is_headed or (min(rows) - 1 not in sheet.rows and len(rows) == 1)
        if known
        else share(texts, OWNER.search) >= 0.7 or are_unlike_headings
    ):
        return None
    header = Header([number], {at: owned_by(text) for at, text in owners.items()})
    for other, cells in sorted(rows.items(), reverse=True):
        heading = next(filter(None, reversed(cells[:width])), "")
        if other == number - 1 and sheet.cell(other, min(owners)) and fineness(other)[2] < 0.8 * changes:
            _add_groups(header, sheet, other)
        elif other > number and by_heading(heading) in (Column.SEATS, Column.PLACES, Column.ROOM):
            for at in owners:
                header.columns[at] = owned_by(sheet.cell(other, at), heading).over(header.columns[at])
    is_detail = (one for one in rows if not all(map(field_of, filter(None, rows[one][width:]))))
    header.rows = sorted({number, *(one for one in is_detail if not known or one > number - 2)})
    return header


def _add_groups(header: Header, sheet: Sheet, number: int) -> None:
    """A course that stands above its classes says nothing new if their names start with it."""
    group = ""
    for at, label in header.columns.items():
        group = sheet.cell(number, at) or group
        if not label.owners[0][1].startswith(group):
            header.columns[at] = label.over(owned_by(group))
