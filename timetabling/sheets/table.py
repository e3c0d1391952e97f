"""Finding the table in a file: its sheet, its headings and what each column holds."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, zip_longest

from django.utils.translation import gettext as _

from scheduler.display.words import listing
from scheduler.formats.errors import FormatError
from timetabling.sheets.cells.marks import heading_slot, heading_status
from timetabling.sheets.cells.words import plain
from timetabling.sheets.choices import Choices
from timetabling.sheets.columns import OFFERING_ONLY, REPEATABLE, TIME_COLUMNS, Column
from timetabling.sheets.files.sheet import Sheet, column_letters, tidy
from timetabling.sheets.guessing import guess_columns
from timetabling.sheets.headings import by_heading
from timetabling.sheets.report import Report

ROWS_SEARCHED = 60  # for the headings
ROWS_SAMPLED = 200
LONGEST_HEADING = 300


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    header_row: int
    headings: list[str]
    columns: list[Column | None]
    guessed: list[Column | None]  # before the user's choices
    samples: list[list[str]]  # each column's first filled cells

    @cached_property
    def places(self) -> dict[Column, list[int]]:
        """The columns that have each meaning."""
        return {
            wanted: [index for index, column in enumerate(self.columns) if column == wanted]
            for wanted in Column
        }

    def has(self, *columns: Column) -> bool:
        return any(self.places[column] for column in columns)

    @cached_property
    def title(self) -> str:
        """The sheet's name and whatever stands above the headings."""
        above = [row for number, row in self.sheet.rows.items() if number < self.header_row]
        return " ".join([self.sheet.name, *(cell for row in above for cell in dict.fromkeys(row))])[:2000]

    @property
    def is_availability(self) -> bool:
        if self.has(Column.DISCIPLINE) or not self.has(*TIME_COLUMNS):
            return False
        says_so = any(map(heading_status, [self.title, *self.headings]))
        return says_so or not self.has(*OFFERING_ONLY, Column.ROOM)


def find_table(sheets: list[Sheet], choices: Choices, report: Report) -> Table:
    sheet = _corrected(_choose_sheet(sheets, choices.sheet, report), choices.corrections)
    if sheet.guessed_encoding:
        report.notice(
            _("The file does not state its encoding and was read as %(name)s. Check the accents.")
            % {"name": sheet.guessed_encoding}
        )
    header_row = _find_header(sheet)[1] if choices.header_row is None else choices.header_row
    width = max(map(len, sheet.rows.values()))
    headings = (_headings(sheet, header_row) + [""] * width)[:width]
    own = sheet.rows.get(header_row)
    body = (row for number, row in sheet.rows.items() if number > header_row and row != own)
    sampled = list(islice(body, ROWS_SAMPLED))
    samples = [[row[index] for row in sampled if row[index : index + 1] > [""]] for index in range(width)]
    guessed = guess_columns(headings, samples)
    columns = list(guessed)
    for index in range(width):
        if (chosen := choices.columns.get(column_letters(index))) is not None:
            # What the user names takes the place of what was guessed.
            for rival, column in enumerate(columns):
                if (
                    column == chosen
                    and column not in TIME_COLUMNS
                    and column_letters(rival) not in choices.columns
                ):
                    columns[rival] = None
            columns[index] = Column(chosen) if chosen else None
    table = Table(sheet, header_row, headings, columns, guessed, samples)
    _check_columns(table, report)
    return table


def _choose_sheet(sheets: list[Sheet], name: str, report: Report) -> Sheet:
    scores = {sheet.name: _find_header(sheet)[0] for sheet in sheets}
    best = max(sheets, key=lambda sheet: (scores[sheet.name] > 1, not sheet.hidden, scores[sheet.name]))
    chosen = next((sheet for sheet in sheets if plain(sheet.name) == plain(name)), None) if name else best
    if chosen is None:
        raise FormatError(
            _("There is no sheet “%(name)s”. The file has: %(names)s.")
            % {"name": name, "names": listing(scores)}
        )
    if others := [sheet.name for sheet in sheets if sheet is not chosen and scores[sheet.name] > 1]:
        report.notice(
            _("Only the sheet “%(name)s” was read. To import %(others)s too, choose each in turn.")
            % {"name": chosen.name, "others": listing(f"“{other}”" for other in others)}
        )
    return chosen


def _corrected(sheet: Sheet, corrections: dict[str, str]) -> Sheet:
    if not corrections:
        return sheet
    rows = dict(sheet.rows)
    indexes = {column_letters(index): index for index in range(max(map(len, rows.values())))}
    for cell, text in corrections.items():
        letters = cell.rstrip("0123456789")
        number = int(cell[len(letters) :])
        if letters not in indexes or number not in rows:
            raise FormatError(_("Cell %(cell)s is outside the table.") % {"cell": cell})
        rows[number] = row = rows[number] + [""] * (indexes[letters] + 1 - len(rows[number]))
        row[indexes[letters]] = tidy(text)
    return replace(sheet, rows=rows)


def _find_header(sheet: Sheet) -> tuple[int, int]:
    """The first of the rows that name the most columns, after how many they name."""
    best = (0, next(iter(sheet.rows)))
    for number in islice(sheet.rows, ROWS_SEARCHED):
        headings = _headings(sheet, number)
        named = [found[1] for heading in dict.fromkeys(headings) if (found := by_heading(heading))]
        # A row of data may well hold days and times, but it has no heading such as "Professor".
        score = len(set(named) - {Column.GRID})
        if score and Column.GRID in named:
            score += 1 + any(slot and slot.days and slot.spans for slot in map(heading_slot, headings))
        if score > best[0]:
            best = (score, number)
    return best


def _headings(sheet: Sheet, number: int) -> list[str]:
    """A row's cells, each read together with the group above it where that makes a heading: CH, Semanal."""
    own = [cell[:LONGEST_HEADING] for cell in sheet.rows.get(number, [])]
    above = [cell[:LONGEST_HEADING] for cell in sheet.rows.get(number - 1, [])]
    if not own or len(set(above) - {""}) < 2 or not _is_subheader(own, above):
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
    return spans and not any(cell.isdecimal() for cell in own)


def _is_better(both: str, lower: str) -> bool:
    together, alone = by_heading(both), by_heading(lower)
    return together is not None and (alone is None or alone[1] in (together[1], Column.GRID))


def _check_columns(table: Table, report: Report) -> None:
    for column, indexes in table.places.items():
        if len(indexes) > 1 and column not in REPEATABLE:
            report.doubt(
                _("Only one column can be “%(meaning)s”, but %(columns)s are.")
                % {"meaning": column.label, "columns": listing(map(column_letters, indexes))}
            )
    for index in table.places[Column.GRID]:
        if not heading_slot(table.headings[index]):
            report.doubt(
                _("The heading of column %(column)s names no day or time.")
                % {"column": column_letters(index)}
            )
    unused = [
        f"{column_letters(index)} ({' '.join(heading.split())[:40]})" if heading else column_letters(index)
        for index, heading in enumerate(table.headings)
        if table.columns[index] is None and table.samples[index]
    ]
    if unused:
        report.notice(_("Columns that are not used: %(columns)s.") % {"columns": listing(unused)})
