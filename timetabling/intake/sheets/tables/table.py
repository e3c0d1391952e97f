"""The one form into which every layout is turned: records, under columns that each have a meaning."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.files.sheet import Sheet, column_letters
from timetabling.intake.sheets.meanings.assignment import Assignment, assign_meanings
from timetabling.intake.sheets.meanings.fields import Field
from timetabling.intake.sheets.meanings.scoring import noise_in
from timetabling.intake.sheets.report import Place

OWNER_PARTS = ("title", "heading")  # of a grid, which say whose its lessons are
ROWS_SAMPLED = 200
ADDING = {Column.PROFESSOR, Column.PERIODS, Column.HOURS, Column.ROOM}  # several such columns add up

Cell = tuple[int, int]  # a row's number and a column's index, in a sheet


class Record(NamedTuple):
    place: Place
    cells: list[str]  # one for each column
    titled: Mapping[Column, str] = {}  # what the titles above it say
    origins: Sequence[int] = ()  # in a list, the column of the sheet that each cell came from
    area: Sequence[Cell] = ()  # in a grid, the cells that hold the lesson


@dataclass
class Table:
    """The rows of a list on one sheet, or the lessons of all the grids in a file."""

    sheets: list[Sheet]
    headings: list[str]
    records: list[Record]
    header_row: int = 0
    parts: list[str] = field(default_factory=list)  # for each column, the part of a cell that it is, if any
    is_grid: bool = False
    labels: set[tuple[str, int, int]] = field(default_factory=set)  # a grid's days, times, titles and legends
    notes: list[tuple[str, str, Place]] = field(default_factory=list)  # each with its kind, for the report
    pooled: list[Record] = field(default_factory=list)  # the records of all sheets with the same headings
    pointed: set[int] = field(default_factory=set)  # the columns whose meaning the user gave

    @cached_property
    def fields(self) -> list[Field]:
        parts = self.parts or [""] * len(self.headings)
        noise = noise_in(self.headings)
        return [
            Field(heading, tuple(record.cells[at][:200] for record in self._sample), parts[at], noise[at])
            for at, heading in enumerate(self.headings)
        ]

    @cached_property
    def _sample(self) -> list[Record]:
        """Without titles, which say nothing of the column that they stand in."""
        records = self.pooled or self.records
        records = records[:: len(records) // ROWS_SAMPLED + 1]
        full = [one for one in records if len(set(one.cells) - {""}) > 1]
        if len(full) > 0.5 * len(records) > 5 and not self.is_grid:
            return full
        return [one for one in records if len(set(one.cells) - {""}) > 1 or sum(map(bool, one.cells)) < 3]

    @cached_property
    def scores(self) -> Assignment:
        titled = {
            column: frozenset(at for at, record in enumerate(self._sample) if column in record.titled)
            for column in (Column if self.is_grid else ())
        }
        return assign_meanings(self.fields, titled)

    @cached_property
    def columns(self) -> list[Column | None]:
        return [self.scores[at].meaning if at in self.scores else None for at in range(len(self.headings))]

    @cached_property
    def keys(self) -> list[str]:
        """How choices name each column: by its heading, which survives a move, or else by its letters."""
        names = [plain(heading)[:100] for heading in self.headings]
        return [
            self.fields[at].part or (name if name and names.count(name) == 1 else column_letters(at))
            for at, name in enumerate(names)
        ]

    def letters_of(self, index: int) -> str:
        return self.fields[index].part or column_letters(index)

    def point(self, chosen: Mapping[str, str], adds: bool = False) -> None:
        """Lay the user's meanings over the guessed ones.

        In a list, a column that they name replaces the guessed one with its meaning. With `adds`, both are
        read if they can add up, as two columns of professors do.
        """
        found = {
            index: chosen[name]
            for index, key in enumerate(self.keys)
            for name in (key, self.letters_of(index))
            if name in chosen
        }
        replaced = set(found.values()) - TIME_COLUMNS - (ADDING if adds else set())
        for index, column in enumerate(self.columns):
            if index in found:
                self.columns[index] = Column(found[index]) if found[index] else None
            elif column in replaced and not self.is_grid and index not in self.pointed:
                self.columns[index] = None
        self.pointed |= found.keys()
        self.__dict__.pop("places", None)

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
    def samples(self) -> list[list[str]]:
        return [list(filter(None, field.sample)) for field in self.fields]

    @cached_property
    def title(self) -> str:
        """The sheet's name and whatever stands above the headings."""
        sheet = self.sheets[0]
        above = [row for number, row in sheet.rows.items() if number < self.header_row]
        return " ".join([sheet.name, *(cell for row in above for cell in dict.fromkeys(row))])[:2000]

    def cells_of(self, record: Record) -> list[Cell]:
        """The cells of the sheet that a record's values came from."""
        filled = (at for at, text in enumerate(record.cells) if text and self.columns[at])
        return list(record.area) or [(record.place.row, record.origins[at]) for at in filled]
