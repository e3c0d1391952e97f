"""Each cell of a sheet's grids, with the day, the time and the titles that it lies under."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from scheduler.engine.week import DAYS
from timetabling.sheets.cells.times import Clock, Numbered, Shift
from timetabling.sheets.columns import TIME_COLUMNS, Column
from timetabling.sheets.files.sheet import Sheet
from timetabling.sheets.grids.axes import (
    ROWS_SEARCHED,
    Header,
    Label,
    field_of,
    find_headers,
    read_label,
    read_labels,
)
from timetabling.sheets.grids.lessons import is_no_lesson
from timetabling.sheets.tables.headings import by_heading
from timetabling.sheets.tables.looks import COHORT
from timetabling.sheets.tables.titles import read_title, title_of

MOST_TITLES = 8


class Line(NamedTuple):
    """One cell of the sheet. Several make a box, where a lesson takes a row or a column for each part."""

    row: int
    column: int
    field: Column | None


@dataclass
class Box:
    label: Label
    lines: list[Line] = field(default_factory=list)


@dataclass
class Block:
    """The grid of one class or one room, or that of a whole course."""

    sheet: Sheet
    titles: list[str]  # the nearest last
    corner: list[str]
    boxes: list[Box] = field(default_factory=list)  # row after row
    labels: set[tuple[int, int]] = field(default_factory=set)  # the cells that give days, times and titles


def find_blocks(sheet: Sheet) -> list[Block]:
    headers, numbers = find_headers(sheet), list(sheet.rows)
    if headers and any(
        _heads_a_list(sheet.rows[n]) for n in numbers[:ROWS_SEARCHED] if n <= headers[0].rows[0]
    ):
        return []
    position = {number: at for at, number in enumerate(numbers)}
    blocks: list[Block] = []
    above = numbers[: position[headers[0].rows[0]]][-MOST_TITLES:] if headers else []
    for header, following in pairwise([*headers, None]):
        assert header
        body = numbers[position[header.rows[-1]] + 1 : position[following.rows[0]] if following else None]
        runs, last = _runs(sheet, header, body), 0
        stub: list[int] = []
        for before, run in pairwise([[-1], *runs]):
            own = [
                index for index in range(before[-1] + 1, run[0]) if any(_cell(sheet, n, index) for n in body)
            ]
            stub = own or stub
            span = slice(before[-1] + 1, run[-1] + 1 if len(runs) > 1 else None)
            corner = [_cell(sheet, number, index) for number in header.rows for index in own]
            titles = [title_of(sheet.rows[number][span]) for number in above]
            block = Block(sheet, titles, list(filter(None, corner)))
            block.labels = {
                (number, index)
                for number in (*above, *header.rows)
                for index in range(len(sheet.rows[number]))
            }
            rows = _row_labels(sheet, body, stub, run, header)
            blocks += _fill(block, rows, {index: header.columns[index] for index in run}, stub)
            last = max([last, *(number for number, label in rows.items() if isinstance(label, Label))])
        above = _titles_after([number for number in body if number > last], sheet)
    return [block for block in blocks if block.boxes]


def _heads_a_list(cells: list[str]) -> bool:
    return (
        len({found[1] for cell in cells if ":" not in cell and (found := by_heading(cell))} - TIME_COLUMNS)
        > 3
    )


def _cell(sheet: Sheet, number: int, index: int) -> str:
    cells = sheet.rows[number]
    return cells[index] if index < len(cells) else ""


def _titles_after(numbers: list[int], sheet: Sheet) -> list[int]:
    """Of the rows between two grids, those after the last gap, unless the earlier ones are titles too."""
    kept = numbers[-1:]
    for number in reversed(numbers[-MOST_TITLES:-1]):
        if number + 1 != kept[0] and not read_title(title_of(sheet.rows[number])).said:
            break
        kept.insert(0, number)
    return kept


def _runs(sheet: Sheet, header: Header, body: list[int]) -> list[list[int]]:
    """Grids that stand side by side: the week starts again, or another column of times comes between."""
    runs: list[list[int]] = []
    for index, label in sorted(header.columns.items()):
        before = header.columns[runs[-1][-1]] if runs else Label()
        restarts = label.days and before.days and DAYS.index(label.days[0]) < DAYS.index(before.days[0])
        between = range(runs[-1][-1] + 1, index) if runs else ()
        has_stub = any(read_label(text) for at in between for n in body[:3] if (text := _cell(sheet, n, at)))
        if not runs or has_stub or (restarts and label.days != ("Mon",) * (before.days == ("Sun",))):
            runs.append([])
        runs[-1].append(index)
    return runs


def _row_labels(
    sheet: Sheet, body: list[int], stub: list[int], run: list[int], header: Header
) -> dict[int, Label | str]:
    """Each row of the grid with its label, and each title that divides it."""
    bands = {n: band for n in body if (band := _band(sheet.rows[n], stub, run)) is not None}
    numbers = [number for number in body if number not in bands]
    corner = [" ".join(_cell(sheet, number, index) for number in header.rows[-1:]) for index in stub]
    columns = [
        _stub_column([_cell(sheet, number, index) for number in numbers], heading)
        for index, heading in zip(stub, corner, strict=True)
    ]
    columns = _with_one_time(columns)
    across = header.columns[run[0]]
    if across.days:  # then `QUI` beside the rows is chemistry, in a legend
        columns = [
            [None if label and label.days and not label.spans else label for label in c] for c in columns
        ]
    # The column that tells one row of the grid from the next.
    timed = [c for c in columns if any(label and label.spans for label in c)] if not across.spans else []
    dated = [c for c in columns if any(label and label.days for label in c)] if not across.days else []
    named = [c for c in columns if any(label and label.owner for label in c)]
    leading = (
        [c for c in timed if not any(isinstance(span, Shift) for label in c if label for span in label.spans)]
        or timed
        or dated
        or named
    )
    is_led = [any(column[at] for column in leading) for at in range(len(numbers))]
    if not leading:
        is_led = [number - at == numbers[0] for at, number in enumerate(numbers)]
    led = [at for at, found in enumerate(is_led) if found]
    height = (
        Counter(numbers[b] - numbers[a] for a, b in pairwise(led)).most_common(1)[0][0] if len(led) > 1 else 1
    )
    found: dict[int, Label | str] = dict(bands)
    latest: list[Label | None] = [None] * len(columns)
    top = 0
    for at, number in enumerate(numbers):
        latest = [column[at] or last for column, last in zip(columns, latest, strict=True)]
        top = number if is_led[at] else top
        has_own = any(column[at] for column in columns) and (at < led[-1] if led else False)
        if top and (number - top < height or has_own):
            label = Label()
            for own in filter(None, latest):
                label = own.over(label)
            found[number] = label
    return dict(sorted(found.items()))


def _band(cells: list[str], stub: list[int], run: list[int]) -> str | None:
    """The text of a row that has no day or time and runs across the grid, as a title or a break does."""
    beside = [cells[index] for index in stub if index < len(cells) and cells[index]]
    within = [cells[index] for index in run if index < len(cells) and cells[index]]
    if (
        any(read_label(text) or (text[0].isdigit() and len(text) < 4) for text in beside)
        or len({*beside, *within}) != 1
    ):
        return None
    text = [*beside, *within][0]
    is_title = bool(read_title(text).said.keys() - {Column.ROOM, Column.PROFESSOR})
    is_across = len(within) > 1 and (beside or len(within) == len(run))
    return text if is_across or (is_title and len(within) < 2) or (beside and is_no_lesson(text)) else None


def _stub_column(texts: list[str], heading: str) -> list[Label | None]:
    labels, filled = read_labels(texts), sum(map(bool, texts))
    meaning = by_heading(heading)
    numbers = [label for label in labels if label and label.spans and isinstance(label.spans[0], Numbered)]
    is_stage = (numbers and meaning and meaning[1] in (Column.CLASS, Column.ROOM)) or (
        numbers and heading.lower().startswith("sem")
    )
    last = max((at for at, label in enumerate(labels) if label), default=len(labels))  # a legend may follow
    if sum(map(bool, labels)) >= 0.4 * sum(map(bool, texts[: last + 1])) and not is_stage:
        return labels
    if sum(bool(field_of(text)) for text in texts if text) >= 0.8 * filled:
        return [Label(field=field_of(text)) if text else None for text in texts]
    return [Label(owner=text) if text else None for text in texts]


def _with_one_time(columns: list[list[Label | None]]) -> list[list[Label | None]]:
    """A column of starts and one of ends make one. Numbers that span several times are semesters."""

    def spans(column: list[Label | None], kind: type) -> list[Label]:
        return [label for label in column if label and label.spans and isinstance(label.spans[0], kind)]

    clocks = [column for column in columns if spans(column, Clock)]
    if len(clocks) == 2:
        for at, pair in enumerate(zip(*clocks, strict=True)):
            start, end = (label.spans[0] if label and label.spans else None for label in pair)
            if isinstance(start, Clock) and isinstance(end, Clock) and not start.end:
                clocks[0][at], clocks[1][at] = Label(spans=(Clock(start.start, end.start),)), None
    for column in columns if clocks else ():
        changes = sum(one != other for one, other in pairwise([None, *spans(column, Numbered)]))
        if 0 < 2 * changes <= len(spans(clocks[0], Clock)) and column is not clocks[0]:
            column[:] = [label and _as_semester(label) for label in column]
    return columns


def _as_semester(label: Label) -> Label:
    number = label.spans[0] if label.spans else None
    return Label(label.days, owner=f"{number.number}º") if isinstance(number, Numbered) else label


def _fill(
    block: Block, rows: dict[int, Label | str], columns: dict[int, Label], stub: list[int]
) -> Iterator[Block]:
    boxes: dict[object, Box] = {}
    before: Label | None = None
    for number, label in rows.items():
        if isinstance(label, str):
            if not is_no_lesson(label) and (read_title(label).said or COHORT.fullmatch(label[:20])):
                yield block
                block = Block(
                    block.sheet,
                    [*block.titles, label],
                    block.corner,
                    labels={(number, index) for index in (*stub, *columns)},
                )
            before = None
            continue
        block.labels |= {(number, index) for index in stub}
        if label._replace(field=None) != before or label == Label():
            boxes = {}
        before = label._replace(field=None)
        for index, across in columns.items():
            both = label.over(_as_semester(across) if label.spans else across)
            if (key := (across._replace(field=None), None if across.field else index)) not in boxes:
                boxes[key] = Box(both._replace(field=None))
                block.boxes.append(boxes[key])
            if _cell(block.sheet, number, index):
                boxes[key].lines.append(Line(number, index, both.field))
    yield block
