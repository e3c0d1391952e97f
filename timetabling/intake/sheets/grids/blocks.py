"""Each cell of a sheet's grids, with the day, the time and the titles that it lies under."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby, pairwise, takewhile
from statistics import median
from typing import NamedTuple

from scheduler.engine.week import DAYS
from timetabling.intake.sheets.cells.times import Clock
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.files.sheet import Sheet
from timetabling.intake.sheets.grids.headers import Header, find_headers
from timetabling.intake.sheets.grids.labels import Label, any_label, days_in, field_of, read_label
from timetabling.intake.sheets.grids.lessons import is_no_lesson
from timetabling.intake.sheets.grids.pieces import CODE
from timetabling.intake.sheets.grids.stubs import row_labels
from timetabling.intake.sheets.meanings.looks import COHORT, share
from timetabling.intake.sheets.meanings.scoring import by_heading
from timetabling.intake.sheets.tables.titles import read_title, title_of

MOST_TITLES = 8
MOST_VOTES = 20  # grids of one sheet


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
    edges: set[tuple[int, int]] = field(default_factory=set)  # the cells that give days, times and owners
    title_rows: list[int] = field(default_factory=list)

    @property
    def top(self) -> int:
        return min(self.edges)[0]

    @property
    def labels(self) -> set[tuple[int, int]]:
        return self.edges | {(row, at) for row in self.title_rows for at in range(len(self.sheet.rows[row]))}

    def pass_over(self, box: Box) -> None:
        self.edges |= {(line.row, line.column) for line in box.lines}
        box.lines = []

    def text(self, line: Line) -> str:
        return self.sheet.cell(line.row, line.column)


def find_blocks(sheet: Sheet) -> list[Block]:
    headers, numbers = find_headers(sheet), list(sheet.rows)
    position = {number: at for at, number in enumerate(numbers)}
    tops = [*(position[header.rows[0]] for header in headers), len(numbers)]
    above = [number for number in numbers[: tops[0]] if _is_title(sheet.rows[number])][-MOST_TITLES:]
    blocks = []
    # Grids that are laid out alike are read alike, whatever the odd one holds.
    votes = defaultdict(list)
    for header in headers[:MOST_VOTES]:
        votes[tuple(header.columns)].append(_columns_are_parts(sheet, header))
    for header, end in zip(headers, tops[1:], strict=True):
        body = numbers[position[header.rows[-1]] + 1 : end]
        body_proper = list(takewhile(partial(_is_no_legend, sheet, header), body))
        alike = votes[tuple(header.columns)] or [_columns_are_parts(sheet, header)]
        own, last = _blocks_under(sheet, header, above, body_proper, 2 * sum(alike) > len(alike))
        blocks += [block for block in own if block.boxes]
        above = _titles_after(
            [number for number in body if number > last and _is_title(sheet.rows[number])], sheet
        )
    for block in blocks:
        _pass_over_breaks(block)
        _share_under_merged_names(block)
    return blocks


def _is_no_legend(sheet: Sheet, header: Header, number: int) -> bool:
    """The headings of a list end the grid above them."""
    cells = sheet.rows[number][: max(header.columns) + 1]
    return len({field_of(text) for text in set(cells)} - {None}) < 2 or any(
        map(any_label, cells[: min(header.columns)])
    )


def _pass_over_breaks(block: Block) -> None:
    """A break may be spelled with a letter for each day. Or it is short, and has one text on all days."""
    by_time = defaultdict(list)
    for box in block.boxes:
        by_time[box.label.spans].append(box)
    lengths = {
        spans: span.end - span.start
        for spans in by_time
        for span in spans
        if isinstance(span, Clock) and span.end
    }
    for spans, boxes in by_time.items():
        texts = [block.text(line) for box in boxes for line in box.lines]
        is_short = 0 < 2 * lengths.get(spans, 0) <= min(60, median([*lengths.values(), 60]))
        if len(texts) > 2 and (
            all(re.fullmatch(r"\w", text) for text in texts) or (is_short and len(set(texts)) == 1)
        ):
            for box in boxes:
                block.pass_over(box)


def _share_under_merged_names(block: Block) -> None:
    """A name merged over several columns may have its room under one, and its professor under another."""
    shared: dict[bool, Line] = {}  # by whether the text has a number
    run: list[Box] = []
    for box in (*block.boxes, Box(Label())):
        own = {bool(re.search(r"\d", block.text(line))): line for line in box.lines[1:]}
        name = [(line.row, block.text(line)) for line in box.lines[:1] if len(own) == len(box.lines) - 1]
        agrees = all(block.text(shared.get(form, line)) == block.text(line) for form, line in own.items())
        if not (run and name == [(run[0].lines[0].row, block.text(run[0].lines[0]))] and agrees):
            for one in run if len(run) > 1 else ():
                texts = set(map(block.text, one.lines))
                one.lines += [line for line in shared.values() if block.text(line) not in texts]
                one.lines[1:] = sorted(one.lines[1:], key=lambda line: line[:2])
            run, shared = [], {}
        if name:
            run, shared = [*run, box], own | shared


def _is_title(cells: list[str]) -> bool:
    """Not a row of a legend, which has a discipline's code beside its name."""
    texts = set(cells) - {""}
    is_entry = (
        len(texts) > 1
        and any(re.fullmatch(CODE, text) for text in texts)
        and not all(re.search(r"\d", text) for text in texts)
    )
    return not is_entry or ":" in "".join(texts)


def _blocks_under(
    sheet: Sheet, header: Header, above: list[int], body: list[int], are_parts: bool
) -> tuple[list[Block], int]:
    """The grids that one header has side by side, and the last row that they take."""
    runs, last = _runs(sheet, header, body), 0
    blocks: list[Block] = []
    stub: list[int] = []
    for before, run in pairwise([[-1], *runs]):
        own = [at for at in range(before[-1] + 1, run[0]) if any(sheet.cell(number, at) for number in body)]
        own += _labels_at_the_right(sheet, header) if len(runs) == 1 else []
        stub = [at for at in own if at not in header.parts] or stub
        span = slice(before[-1] + 1, run[-1] + 1 if len(runs) > 1 else None)
        left = sorted({*range(before[-1] + 1, run[0]), *own} - header.parts)
        corner = [text for number in header.rows for at in left if (text := sheet.cell(number, at))]
        edges = {(number, at) for number in header.rows for at in (*left, *stub, *run, *header.parts)}
        titles = [title_of(sheet.rows[number][span]) for number in above]
        right = sheet.rows[header.rows[0]][run[-1] + 1 :] if len(runs) == 1 else []
        titles += [text for text in right if ":" in text and read_title(text).said]
        block = Block(sheet, titles, corner, edges=edges, title_rows=above)
        rows = row_labels(sheet, header, body, stub, run)
        columns = {at: header.columns[at] for at in run}
        blocks += _fill(block, rows, columns, header.beside, stub, are_parts)
        last = max([last, *(number for number, label in rows.items() if isinstance(label, Label))])
    return blocks, last


def _labels_at_the_right(sheet: Sheet, header: Header) -> list[int]:
    """The columns just after the grid that give each row's class, room or time, unless they are a legend."""
    first = max(header.columns) + 1
    meanings = [by_heading(text) for text in takewhile(bool, sheet.rows[header.rows[-1]][first:])]
    wanted = {Column.CLASS, Column.SEMESTER, Column.ROOM, Column.TIMES, Column.START, Column.END}
    before = {by_heading(text) for text in sheet.rows[header.rows[-1]][:first]}
    is_a_legend = not {Column.DISCIPLINE, Column.CODE, Column.PROFESSOR}.isdisjoint(meanings)
    return [] if is_a_legend else [first + at for at, one in enumerate(meanings) if one in wanted - before]


def _columns_are_parts(sheet: Sheet, header: Header) -> bool:
    """Several columns under one day hold lessons side by side, unless each has texts of its own kind."""
    groups = [list(own) for _label, own in groupby(header.columns, key=header.columns.__getitem__)]
    if len(widths := set(map(len, groups))) != 1 or widths == {1}:
        return False
    below = {number: cells for number, cells in sheet.rows.items() if number > header.rows[-1]}
    timed = [number for number, cells in below.items() if any(map(any_label, cells[: min(header.columns)]))]
    numbers = [number for number in timed or below if len(set(below[number])) > 3][:200]
    first, second, *_others = (
        [
            text
            for number in numbers
            for at in own
            if (text := sheet.cell(number, at)) and not read_label(text)
        ]
        for own in zip(*groups, strict=True)
    )
    return (
        len(second) > 0.7 * len(first)
        and share(second, set(first).__contains__) < 0.1
        and share(second, lambda text: "\n" in text) < 0.5
    )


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
        has_stub = any(any_label(sheet.cell(n, at)) for at in between for n in body[:3])
        if not runs or has_stub or (restarts and before.days != ("Sun",)):
            runs.append([])
        runs[-1].append(index)
    return runs


def _fill(
    block: Block,
    rows: dict[int, Label | str],
    columns: dict[int, Label],
    beside: dict[int, dict[int, Column]],
    stub: list[int],
    are_parts: bool,
) -> Iterator[Block]:
    """The grids under one header. Another starts at a title, or where the day's times start again."""
    boxes: dict[object, Box] = {}
    first = before = Label()
    # Where a lesson has a column for its name and others for its parts, each row is a lesson.
    has_named_columns = any(label.field == Column.DISCIPLINE for label in columns.values())
    for number, label in rows.items():
        if isinstance(label, str):
            if _starts_a_grid(label):
                yield block
                block = Block(block.sheet, [*block.titles[-MOST_TITLES:], label], block.corner)
                block.edges = {(number, index) for index in (*stub, *columns)}
            before = Label()
            continue
        is_only_a_time = label.spans and label == Label(spans=label.spans)
        if is_only_a_time and label == first != before and len(block.boxes) > 2 * len(columns):
            yield block
            block = Block(block.sheet, block.titles, block.corner)
        first = first if block.boxes else label
        block.edges |= {(number, index) for index in stub}
        is_apart = number - 1 not in rows and any(block.sheet.cell(number, index) for index in stub)
        is_own_row = (is_apart or has_named_columns) and not label.field
        if label._replace(field=None) != before or label == Label() or is_own_row:
            boxes = {}
        before = label._replace(field=None)
        for index, across in columns.items():
            both = label.over(across.as_semester() if label.spans else across)
            key = (across._replace(field=None), None if across.field or are_parts else index)
            if key not in boxes:
                boxes[key] = Box(both._replace(field=None))
                block.boxes.append(boxes[key])
            parts = {index: Column.DISCIPLINE if beside else across.field, **beside.get(index, {})}
            boxes[key].lines += [
                Line(number, at, _field(label.field, part))
                for at, part in parts.items()
                if block.sheet.cell(number, at)
            ]
    yield block


def _field(row: Column | None, column: Column | None) -> Column | None:
    """Where both name parts, a column such as `Room` has the section beside the discipline's name."""
    if not row or column in (None, Column.DISCIPLINE):
        return row or column
    return Column.SECTION if row == Column.DISCIPLINE else column


def _starts_a_grid(band: str) -> bool:
    return not is_no_lesson(band) and bool(
        read_title(band).said or days_in(band) or COHORT.fullmatch(band[:20])
    )
