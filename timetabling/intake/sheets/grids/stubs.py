"""The columns at the left of a grid, its *stub*, and so the label of each of its rows."""

import re
from collections import Counter
from functools import reduce
from itertools import groupby, pairwise

from scheduler.engine.week import DAYS
from timetabling.intake.sheets.cells.numbers import ORDINAL_NUMBERS
from timetabling.intake.sheets.cells.times import Clock, Codes, Numbered, Shift
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.files.sheet import Sheet
from timetabling.intake.sheets.grids.headers import Header
from timetabling.intake.sheets.grids.labels import (
    BETWEEN_TIMES,
    Label,
    any_label,
    days_in,
    field_of,
    owned_by,
    read_labels,
)
from timetabling.intake.sheets.grids.lessons import is_no_lesson
from timetabling.intake.sheets.meanings.looks import share
from timetabling.intake.sheets.meanings.scoring import by_heading
from timetabling.intake.sheets.tables.titles import read_title

COUNTER = r"(s[rl]?\.? ?)?(no|#)|n[o°]?|id|week"  # heads a column that only counts the rows
Labels = list[Label | None]  # of one column, row by row


def row_labels(
    sheet: Sheet, header: Header, body: list[int], stub: list[int], run: list[int]
) -> dict[int, Label | str]:
    """Each row of the grid with its label, and each title that divides it. `run` holds the grid's columns."""
    across = header.columns[run[0]]
    is_dated = bool(across.days) or any(
        _has_a_day(sheet.cell(number, at)) and len(set(sheet.rows[number]) - {""}) > 1
        for number in body
        for at in stub
    )
    bands = {number: band for number in body if (band := _band(sheet, number, stub, run, is_dated))}
    # A room that a class has all day runs across the grid too, but within the rows of a label.
    labelled = [number for number in body if any(sheet.cell(number, at) for at in stub)]
    height = min(_height(labelled), 4)
    steps = (-1, 1) if height == 3 and labelled[0] == body[0] + 1 else range(1, height)
    within = {number + step for step in steps for number in labelled} - {*labelled}
    bands = {number: band for number, band in bands.items() if number not in within or is_no_lesson(band)}
    numbers = [number for number in body if number not in bands]
    texts = _from_the_top([[sheet.cell(number, at) for number in numbers] for at in stub], numbers)
    columns = [
        _read_column(own, sheet.cell(header.rows[-1], at), across)
        for at, own in zip(stub, texts, strict=True)
    ]
    # A column with far fewer clock times than another, as one of meals has, only remarks on them.
    counts = [len(set(_of_kind(column, Clock))) for column in columns]
    columns = [own for own, count in zip(columns, counts, strict=True) if not 0 < 2 * count < max(counts)]
    _find_semesters(columns)
    leading = _leading(columns, across)
    starts = [number for at, number in enumerate(numbers) if any(column[at] for column in leading)]
    if not leading:  # the rows have no labels, and go on until a gap
        starts = [number for at, number in enumerate(numbers) if number - at == numbers[0]]
    height, is_start = _height(starts), set(starts)
    found: dict[int, Label | str] = {**bands}
    latest: Labels = [None] * len(columns)
    top = 0
    for at, number in enumerate(numbers):
        latest = [column[at] or last for column, last in zip(columns, latest, strict=True)]
        top = number if number in is_start else top
        if top and (number - top < height or (number < starts[-1] and any(column[at] for column in columns))):
            found[number] = reduce(lambda outer, inner: inner.over(outer), filter(None, latest), Label())
    return dict(sorted(found.items()))


def _has_a_time(text: str) -> bool:
    return bool((label := any_label(text)) and label.kind in (Clock, Codes))


def _has_a_day(text: str) -> bool:
    return len(text) > 2 and bool((label := any_label(text)) and label.days)


def _height(starts: list[int]) -> int:
    heights = Counter(lower - upper for upper, lower in pairwise(starts))
    return max(heights, key=heights.__getitem__, default=1)


def _from_the_top(columns: list[list[str]], numbers: list[int]) -> list[list[str]]:
    """Where merges were lost, a label may stand in the middle of its rows, or be spelled down them."""
    timed = [own for own in columns if share(own, _has_a_time) > 0.6]
    if not (leading := timed or [own for own in columns if share(own, _has_a_day) > 0.6]):
        return columns
    _pair_times(times := leading[0])
    filled = [at for at, text in enumerate(times) if text]
    steps = {numbers[lower] - numbers[upper] for upper, lower in pairwise(filled)}
    if filled[0] == 1 and steps == {3}:
        times[:] = [*times[1:], ""]
    first = next(filter(None, times))
    tops = [at for at, text in enumerate(times) if text == first and (not at or times[at - 1] != first)]
    for own in columns if len(tops) > 1 or timed else ():
        for top, end in pairwise([*tops, len(numbers)]) if own is not times else ():
            texts = list(filter(None, own[top:end]))
            if is_spelled := all(len(text) == 1 for text in texts) and len(texts) > 2:
                texts = [letter for letter, _merged in groupby(texts)]
            is_spelled = is_spelled and bool(days_in("".join(texts)))
            if len(texts) == 1 or is_spelled:
                own[top:end] = ["".join(texts), *[""] * (end - top - 1)]
    return columns


def _pair_times(times: list[str]) -> None:
    """A period may take two rows, with its start beside the first and its end beside the second."""
    filled = [at for at, text in enumerate(times) if re.fullmatch(r"\d\d?[:h.]\d\d(:00)?", text)]
    pairs = list(zip(filled[::2], filled[1::2], strict=False))
    runs_on = sum(times[one[1]] == times[other[0]] for one, other in pairwise(pairs))
    if 3 * runs_on >= len(pairs) and all(times[start] != times[end] for start, end in pairs):
        for start, end in pairs:
            times[start : end + 1] = [f"{times[start]}-{times[end]}"] * (end - start + 1)


def _band(sheet: Sheet, number: int, stub: list[int], run: list[int], is_dated: bool) -> str:
    """The text of a row that runs across the grid, as a title or a break does.

    A day does too, unless days are the labels of rows or columns.
    """
    beside, within = ([text for at in own if (text := sheet.cell(number, at))] for own in (stub, run))
    if len(texts := {*beside, *within}) == 1 and not is_dated and days_in(day := texts.pop()):
        return day
    if len(stub) == 1 and is_dated and not within and re.fullmatch(r"\d ?[A-Z]", "".join(beside)):
        return beside[0]  # a class, in the column of the times
    is_labelled = any(any_label(text) or (text[0].isdigit() and len(text) < 4) for text in beside)
    if is_labelled or len({*beside, *within}) != 1:
        return ""
    text = [*beside, *within][0]
    # A lone room or professor may be part of a lesson, unless it stands in the column of days or times.
    parts = set() if is_dated and not within and len(stub) == 1 else {Column.ROOM, Column.PROFESSOR}
    is_title = len(within) < 2 and read_title(text).said.keys() - parts
    is_across = len(within) > 1 and (beside or len(within) == len(run))
    return text if is_across or is_title or (beside and is_no_lesson(text)) else ""


def _read_column(texts: list[str], heading: str, across: Label) -> Labels:
    """Days or times; the names of a lesson's parts; or else classes, rooms or professors."""
    texts = ["" if text in BETWEEN_TIMES else text for text in texts]
    labels = read_labels(_with_days_named(texts, heading) if across.spans else texts)
    if across.days:  # then `QUI` beside the rows is chemistry, in a legend
        labels = [label if label and label.spans else None for label in labels]
    elif across.spans and any(label and label.days for label in labels):
        labels = [label if label and label.days else None for label in labels]
    meaning = by_heading(heading)
    counts_others = meaning in (Column.CLASS, Column.ROOM) or heading.lower().startswith("sem")
    if across.spans and re.fullmatch(COUNTER, plain(heading)):
        return [None] * len(texts)
    last = max((at for at, label in enumerate(labels) if label), default=len(labels))  # a legend may follow
    is_labels = sum(map(bool, labels)) >= 0.4 * sum(map(bool, texts[: last + 1]))
    if is_labels and not (counts_others and _of_kind(labels, Numbered)):
        return labels
    if sum(bool(field_of(text)) for text in texts if text) >= 0.8 * sum(map(bool, texts)):
        return [Label(field=field_of(text)) if text else None for text in texts]
    if across.owners and not meaning:  # remarks on the times, since the columns say whose the lessons are
        return [None] * len(texts)
    return [owned_by(text, heading) if text else None for text in texts]


def _with_days_named(texts: list[str], heading: str) -> list[str]:
    """`Day 1`, or `I` under `Day order`, is Monday."""
    prefix = "(?:(?:day|dia)(?: order)?[ -]*)" + "?" * bool(re.match(r"(day|dia)s?\b", plain(heading)))
    found = [re.fullmatch(rf"{prefix}(?:([1-7])|(i{{1,3}}|iv|vi?))", plain(text)) for text in texts]
    numbers = [one and (int(one[1]) if one[1] else ORDINAL_NUMBERS[one[2]]) for one in found]
    if not {1, 2, 3} <= set(numbers) or any(map(days_in, filter(None, texts))):
        return texts
    return [DAYS[number - 1] if number else text for number, text in zip(numbers, texts, strict=True)]


def _of_kind(labels: Labels, kind: type) -> list[Label]:
    return [label for label in labels if label and label.kind is kind]


def _find_semesters(columns: list[Labels]) -> None:
    """Numbers that each span several times are semesters."""
    clocks = [column for column in columns if _of_kind(column, Clock)]
    for column in columns if clocks else ():
        changes = sum(one != other for one, other in pairwise([None, *_of_kind(column, Numbered)]))
        if 0 < 2 * changes <= len(_of_kind(clocks[0], Clock)) and column is not clocks[0]:
            column[:] = [label and label.as_semester() for label in column]


def _leading(columns: list[Labels], across: Label) -> list[Labels]:
    """The columns that tell one row of the grid from the next: its times, or else its days or its owners."""
    timed = [own for own in columns if not across.spans and any(label and label.spans for label in own)]
    dated = [own for own in columns if any(label and label.days for label in own)]
    named = [own for own in columns if any(label and label.owners for label in own)]
    return [own for own in timed if not _of_kind(own, Shift)] or timed or dated or named
