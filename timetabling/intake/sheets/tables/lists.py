"""A sheet read as a list: a row of headings, and a record in each row below it."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise, zip_longest

from timetabling.intake.sheets.cells.day_letters import with_week_named
from timetabling.intake.sheets.cells.marks import heading_slot, is_edge_of_day, is_ticked
from timetabling.intake.sheets.cells.numbers import dates_in
from timetabling.intake.sheets.cells.time_words import DAY
from timetabling.intake.sheets.cells.times import slots_if_any
from timetabling.intake.sheets.cells.words import form_of, plain
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.files.sheet import Sheet
from timetabling.intake.sheets.meanings.looks import is_day_and_time, share, span_between
from timetabling.intake.sheets.meanings.scoring import by_heading, hinted_by
from timetabling.intake.sheets.report import Place
from timetabling.intake.sheets.tables.matrix import with_matrices_folded
from timetabling.intake.sheets.tables.table import Record, Table
from timetabling.intake.sheets.tables.titles import read_title, read_titles, title_of

ROWS_SEARCHED = 60  # for the headings
LONGEST_HEADING = 300


def read_list(sheet: Sheet, label: str, header_row: int | None) -> Table:
    """`label` names the sheet in messages."""
    header_row = _find_header(sheet) if header_row is None else header_row
    width = max(map(len, sheet.rows.values()))
    headings = (_headings(sheet, header_row) + [""] * width)[:width]
    group = ""
    for at, heading in enumerate(headings):  # a heading of days and times may span a column for each
        group = group if not heading else heading * (hinted_by(heading) in (Column.DAY, Column.TIMES))
        if (
            group
            and not heading
            and any(sheet.cell(number, at) for number in sheet.rows if number > header_row)
        ):
            headings[at] = group
    own = [[*map(plain, cells)] for cells in _rows_of_headings(sheet, header_row)]
    records = [
        Record(
            Place(label, number), [*map(_unlisted, cells)] + [""] * (width - len(cells)), origins=range(width)
        )
        for number, cells in sheet.rows.items()
        if number > header_row and not any(_repeats_headings(one, cells) for one in own)
    ]
    _drop_zeros(records)
    _join_ends_of_days(headings, records)
    _join_numbered_days(headings, records)
    table = with_matrices_folded(Table([sheet], headings, records, header_row))
    return _unfolded(table, _repeated_lists(table) or _columns_by_class(table) or _times_by_shift(table))


def _unlisted(cell: str) -> str:
    """A program may write several values as `['a', 'b']`."""
    listed = re.fullmatch(r"""\[(?:(['"])(.*)\1)?\]""", cell) if cell[:1] == "[" else None
    return re.sub(r"""['"], ?['"]""", "; ", listed[2] or "") if listed else cell


def _drop_zeros(records: list[Record]) -> None:
    """In a column that has no other number, a program has written 0 for an empty cell."""
    for at, cells in enumerate(map(set, zip(*(record.cells for record in records), strict=True))):
        if (
            "0" in cells
            and len(cells) > 3
            and not any(re.fullmatch(r"[\d., ]+", cell) for cell in cells - {"0"})
        ):
            for record in records:
                record.cells[at] *= record.cells[at] != "0"


def _join_ends_of_days(headings: list[str], records: list[Record]) -> None:
    """A day may have a column of starts and one of ends, which become one column of times.

    The second has a heading such as `Mon end` or `LUNESF`, or none.
    """
    for at, (day, other) in enumerate(pairwise(headings)):
        is_said = is_edge_of_day(day) and is_edge_of_day(other) and heading_slot(day) == heading_slot(other)
        if not (is_said or (re.fullmatch(DAY, plain(day)) and (not other or other.startswith(day)))):
            continue
        filled = [record.cells for record in records if {*record.cells[at : at + 2]} - {"", "0"}]
        spans = [span_between(*cells[at : at + 2]) for cells in filled]
        if is_said or sum(map(bool, spans)) > 0.9 * len(spans) > 0:
            headings[at + 1] = ""
            for cells, span in zip(filled, spans, strict=True):
                cells[at : at + 2] = span or "-".join(dict.fromkeys(filter(None, cells[at : at + 2]))), ""


def _join_numbered_days(headings: list[str], records: list[Record]) -> None:
    """Beside `Start1`, the ticks under `Mon1`, `Tue1` and so on become one column of days."""
    numbers = ["".join(re.findall(r"(?<!\d)\d$", heading)) for heading in headings]
    for number in {numbers[at] for at, text in enumerate(headings) if hinted_by(text) == Column.START} - {""}:
        own = [at for at in range(len(headings)) if numbers[at] == number]
        names = with_week_named([headings[at][:-1].strip(" _") for at in own])
        days = {at: name for at, name in zip(own, names, strict=True) if re.fullmatch(DAY, plain(name))}
        if len(days) < 5 or any(re.search(r"\d\d", record.cells[at]) for record in records for at in days):
            continue
        for cells in (headings, *(record.cells for record in records)):
            ticked = [days[at] for at in days if is_ticked(cells[at])]
            for at in days:
                cells[at] = ""
            cells[min(days)] = f"Days {number}" if cells is headings else ", ".join(ticked)


# A further record in each row: the column that holds each of its cells, and what their title says.
Repeat = tuple[dict[int, int], dict[Column, str]]


def _repeated_lists(table: Table) -> list[Repeat]:
    """Columns that come again to the right, as in `Disciplina 2` or a second list."""
    words, named = (
        [re.sub(r"[^\w#]|\d", "", plain(text)) for text in table.headings],
        table.places[Column.DISCIPLINE],
    )
    same = [at for at, own in enumerate(words) if named and own and own == words[named[0]]]
    # A word such as "Cátedra" may head the times of a lecture, as well as its name.
    same = [at for at in same if share(table.fields[at].cells, is_day_and_time) < 0.5]
    if len(same) < 2 or not by_heading(table.headings[same[0]]):
        return []
    step = same[1] - same[0]
    own = [
        at
        for at in range(max(0, same[0] - step + 1), len(words) - step)
        if words[at] == words[at + step] != ""
    ]
    own = [at for at in own if at < own[0] + step]
    # A row with one code has one discipline, though its notes are headed `Descr` as its name is.
    if len(own) == 1 and step > 1 and table.has(Column.CODE):
        return []
    titles = [cells for number, cells in table.sheets[0].rows.items() if number < table.header_row]
    return [
        (
            {at: at + shift for at in own if at + shift < len(words)},
            read_titles(title_of(cells[own[0] + shift : own[-1] + shift + 1]) for cells in titles).said,
        )
        for shift in (at - same[0] for at in same)
    ]


def _columns_by_class(table: Table) -> list[Repeat]:
    """`Professor (morning)` beside `Professor (night)` offers each row to two classes."""
    alike: defaultdict[str, dict[tuple[Column, str], int]] = defaultdict(dict)
    for at, heading in enumerate(table.headings):
        title = read_title(re.sub(r"\.| ?- ?(?=\w\b)", lambda mark: " " * (mark[0] != "."), heading))
        meaning = by_heading(" ".join(title.rest))
        if (
            meaning
            and meaning not in (*TIME_COLUMNS, *title.said)
            and title.said.keys() & {Column.SHIFT, Column.CLASS}
        ):
            alike[meaning][next(iter(title.said.items()))] = at
    groups = [group for group in alike.values() if len(group) > 1]
    # Beside a column of classes, `Section A` is a part of each.
    meant = {Column.CLASS: Column.GROUP} if table.has(Column.CLASS) else {}
    return [
        (
            {min(group.values()): group[said] for group in groups if said in group},
            {meant.get(said[0], said[0]): said[1]},
        )
        for said in (groups[0] if groups else ())
    ]


def _times_by_shift(table: Table) -> list[Repeat]:
    """Whole times under `Morning` and under `Night` are those of two classes, as are those beside them."""
    columns = table.places[Column.GRID]
    shifts = {at: read_title(table.headings[at]).said.get(Column.SHIFT, "") for at in columns}
    if sum(share(table.fields[at].cells, is_day_and_time) > 0.5 for at in columns if shifts[at]) < 2:
        return []
    return [
        ({at: at}, {Column.SHIFT: shifts[at]} if shifts[at] else {Column.CLASS: table.headings[at]})
        for at in columns
    ]


def _unfolded(table: Table, repeats: list[Repeat]) -> Table:
    if not repeats:
        return table
    repeated = {source for sources, _said in repeats for source in sources.values()}
    records = []
    for number, (sources, said) in enumerate(repeats):
        origins = [sources.get(at, at) for at in range(len(table.headings))]
        for record in table.records:
            cells = [
                record.cells[source] * (at in sources or at not in repeated)
                for at, source in enumerate(origins)
            ]
            # A title, or a row that fills none of these columns, belongs to each of them.
            if any(cells[at] for at in sources) or not any(record.cells[at] for at in repeated):
                place = record.place._replace(column=min(sources.values())) if number else record.place
                records.append(Record(place, cells, said, origins))
    return replace(table, records=records)


def _rows_of_headings(sheet: Sheet, number: int) -> list[list[str]]:
    """The row above is one of them if it has some of the headings, and is otherwise a title."""
    own, above = sheet.rows.get(number, []), sheet.rows.get(number - 1, [])
    is_shared = any(upper and lower in ("", upper) for upper, lower in zip(above, own, strict=False))
    return [above, own] if is_shared and len(set(above) - {""}) > 1 else [own]


def _repeats_headings(headings: list[str], cells: list[str]) -> bool:
    pairs = [(cell, heading) for cell, heading in zip(cells, headings, strict=False) if cell]
    same = [cell for cell, heading in pairs if len(cell) == len(heading) and plain(cell) == heading]
    if len(same) == len(pairs) > 2:
        return True
    named = [cell for cell in same if by_heading(cell) not in (None, Column.GRID)]
    return len(named) >= min(2, len(pairs)) > 0 and 2 * len(named) >= len(pairs)


def _find_header(sheet: Sheet) -> int:
    """The first of the rows that name the most columns or, where none does, the first full row of words."""
    best, numbers = (0, 0), list(islice(sheet.rows, ROWS_SEARCHED))
    sizes = {number: len(set(sheet.rows[number]) - {""}) for number in numbers}
    full = [number for number in numbers if sizes[number] >= 0.6 * max(sizes.values())]
    data = [
        number
        for at, number in enumerate(full)
        if _is_like(sheet, number, full[max(0, at - 2) : at] + full[at + 1 : at + 6])
    ]
    for number in (number for number in numbers if number not in data):
        headings = _headings(sheet, number)
        named = list(filter(None, map(hinted_by, dict.fromkeys(headings))))
        if len(set(named)) < 5:  # a few of a row's cells may have a heading's word by chance
            named = list(filter(None, map(by_heading, dict.fromkeys(headings))))
        # A row of data may well hold days and times, but it has no heading such as "Professor".
        score = len(set(named) - {Column.GRID})
        if score and Column.GRID in named:
            score += 1 + any(slot and slot.days and slot.spans for slot in map(heading_slot, headings))
        is_among_data = sum(other < number for other in data) > 1 and (score < 3 or _holds_data(headings))
        is_plausible = score > 2 or not _holds_data(headings) or Column.GRID in named[1:]
        is_second_line = score == best[0] and number == best[1] + 1 and _names_columns(sheet.rows[number])
        if (score > best[0] or is_second_line) and is_plausible and not is_among_data:
            best = (score, number)
    if best[0] > 1 or best[1] == full[0]:
        return _last_of_headings(sheet, best[1])
    return full[0] - 1 if full[0] in data or _holds_data(sheet.rows[full[0]]) else full[0]


def _last_of_headings(sheet: Sheet, number: int) -> int:
    """Headings that are merged downwards come again in the next row, beside the finer ones."""
    own, below = sheet.rows[number], sheet.rows.get(number + 1, [])
    merged = {text for text, lower in zip(own, below, strict=False) if text == lower != ""}
    goes_on = len(merged) > 1 and any(map(hinted_by, merged))
    return _last_of_headings(sheet, number + 1) if goes_on else number


def _is_like(sheet: Sheet, number: int, others: list[int]) -> bool:
    """A row is data if it has its numbers where the rows around it have theirs, and in the same forms."""
    around = [sheet.rows[one] for one in others]
    alike = [
        any(form_of(cell) == form_of(cells[at]) for cells in around if at < len(cells))
        for at, cell in enumerate(sheet.rows[number])
        if re.search(r"\d", cell)
    ]
    return sum(alike) >= max(2, 0.7 * len(alike))


def _names_columns(cells: Sequence[str]) -> bool:
    return len(set(map(by_heading, cells)) - {None, Column.GRID}) > 1 and not re.search(r"\d", "".join(cells))


def _holds_data(cells: Sequence[str]) -> bool:
    return any(cell.isdecimal() or any(slot.spans for slot in slots_if_any(cell)) for cell in cells)


def _headings(sheet: Sheet, number: int) -> list[str]:
    """A row's cells, each read together with the group above it where that makes a heading: CH, Semanal."""
    own = with_week_named([cell[:LONGEST_HEADING] for cell in sheet.rows.get(number, [])])
    above = [cell[:LONGEST_HEADING] for cell in sheet.rows.get(number - 1, [])]
    is_a_title = max(Counter(filter(None, above)).values(), default=0) > 0.6 * len(own)
    is_a_title = is_a_title or any(cell.endswith(":") for cell in above)
    above = [cell * (not dates_in(cell)) for cell in above]  # a report's date heads no columns
    if not own or is_a_title or len(set(above) - {""}) < 2 or not _is_subheader(own, above):
        return own
    headings, group = [], ""
    for upper, lower in zip_longest(above, own, fillvalue=""):
        group = upper or group
        both = f"{group} {lower}"
        headings.append(upper if lower in ("", upper) else both if _is_better(both, lower) else lower)
    return headings


def _is_subheader(own: Sequence[str], above: Sequence[str]) -> bool:
    """Whether some group spans two of the row's cells, and none of them is a plain number."""
    spans = any(
        own[index - 1]
        and own[index]
        and above[index - 1]
        and above[index : index + 1] in ([], [""], [above[index - 1]])
        for index in range(1, min(len(own), len(above) + 1))
    )
    is_continued = _names_columns(own) and _names_columns(above)
    return (spans or is_continued) and not any(cell.isdecimal() for cell in own)


def _is_better(both: str, lower: str) -> bool:
    together, alone = by_heading(both), by_heading(lower)
    return together is not None and (
        alone in (None, together, Column.GRID) or {together, alone} <= TIME_COLUMNS
    )
