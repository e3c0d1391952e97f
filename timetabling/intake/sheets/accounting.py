"""What became of each filled cell: it was used, left out for a reason, or not understood."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from django.utils.translation import gettext as _

from timetabling.intake.sheets.cells.words import says_nothing
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.files.sheet import Sheet
from timetabling.intake.sheets.grids.lessons import is_no_lesson
from timetabling.intake.sheets.offering.plan import OfferingPlan
from timetabling.intake.sheets.report import Place, Report
from timetabling.intake.sheets.tables.questions import unexplained
from timetabling.intake.sheets.tables.relations import is_idle
from timetabling.intake.sheets.tables.table import Cell, Record, Table

PARTS = {"times": TIME_COLUMNS, "professors": {Column.PROFESSOR}, "rooms": {Column.ROOM}}


class Use(StrEnum):
    USED = "used"
    LABEL = "label"  # a heading, a title or a legend
    LEFT_OUT = "left-out"
    UNKNOWN = "unknown"


class Account(NamedTuple):
    use: Use
    reason: str = ""


class Total(NamedTuple):
    name: str
    in_sheet: int
    read: int


class Ledger:
    def __init__(self, tables: Sequence[Table], plan: OfferingPlan | None, report: Report) -> None:
        """With no plan the sheet is one of availability, and every row counts unless it is flagged."""
        self.tables, self.reasons = tables, report.reasons()
        self.unread = {  # the cells that cannot be read, until the user says what to do with them
            (doubt.where, doubt.column): doubt.message
            for asked in report.open_questions
            for question in asked.parts or [asked]
            if question.topic.key.startswith("bad-")
            for doubt in question.doubts
        }
        self.read: dict[Place, set[str]] = {}  # the records that are imported, with the parts that are
        self.sources: defaultdict[str, list[Place]] = defaultdict(list)  # by the name of what they give
        for match in plan.matches if plan else ():
            for line in match.offer.lines:
                rooms = (room.name for room in line.rooms)
                for name in (
                    match.after.name,
                    *line.courses,
                    *line.classes,
                    *(line.professors or ()),
                    *rooms,
                ):
                    self.sources[name].append(line.row.where)
                values = (line.slots and match.offer.times, line.professors, line.rooms and match.after.rooms)
                own = self.read.setdefault(line.row.where, set())
                own.update(part for part, value in zip(PARTS, values, strict=True) if value)
        if not plan and report.entries:
            places = (record.place for table in tables for record in table.records)
            self.read = {place: set(PARTS) for place in places if place not in report.flagged}

    @cached_property
    def totals(self) -> list[Total]:
        """The records of the sheet beside those that are read, in all and for each part that they give."""
        given: Counter[str] = Counter()
        read: Counter[str] = Counter()
        for table in self.tables:
            for record in table.records:
                for part in ["", *_parts_in(table, record)]:
                    given[part] += 1
                    read[part] += record.place in self.read and part in ("", *self.read[record.place])
        names = {
            "": _("Lessons") if self.tables[0].is_grid else _("Rows"),
            "times": _("With times"),
            "professors": _("With professors"),
            "rooms": _("With rooms"),
        }
        return [Total(name, given[part], read[part]) for part, name in names.items() if given[part]]

    def accounts(self, table: Table, sheet: Sheet) -> dict[Cell, Account]:
        """One for each filled cell of the sheet."""
        found = {}
        for number, cells in sheet.rows.items():
            for index, text in enumerate(cells):
                if text:
                    found[number, index] = self._outside_records(table, sheet, number, index)
        unknown = {at for at in unexplained(table) if table.is_grid or not is_idle(table.fields[at])}
        own = [record for record in table.records if record.place.sheet in ("", sheet.name)]
        accounts = [pair for record in own for pair in self._within(table, record, unknown)]
        # A cell that several records or parts share is not understood if any of them is not.
        accounts.sort(key=lambda pair: [Use.LABEL, Use.LEFT_OUT, Use.USED, Use.UNKNOWN].index(pair[1].use))
        found |= {cell: account for cell, account in accounts if cell in found}
        return found

    def _outside_records(self, table: Table, sheet: Sheet, number: int, index: int) -> Account:
        if not table.is_grid or (sheet.name, number, index) in table.labels:
            return Account(Use.LABEL)
        if is_no_lesson(sheet.rows[number][index]):
            return Account(Use.LEFT_OUT, _("A break or a free period."))
        return Account(Use.UNKNOWN, _("It lies outside the grids."))

    def _within(self, table: Table, record: Record, unknown: set[int]) -> Iterator[tuple[Cell, Account]]:
        reason, parts = self.reasons.get(record.place, ""), self.read.get(record.place)
        for index, text in enumerate(record.cells):
            column = table.columns[index]
            if not text or (table.is_grid and not column and index not in unknown):
                continue
            if index in unknown:
                account = Account(Use.UNKNOWN, _("Nothing tells what this holds."))
            elif (record.place, index) in self.unread:
                account = Account(Use.UNKNOWN, self.unread[record.place, index])
            elif not column:
                account = Account(Use.LEFT_OUT, _("The timetable does not need this column."))
            elif parts is None:
                account = Account(Use.LEFT_OUT, reason) if reason else Account(Use.LABEL)
            elif any(column in columns and part not in parts for part, columns in PARTS.items()):
                account = Account(Use.LEFT_OUT, reason or _("It names no time, professor or room."))
            else:
                account = Account(Use.USED)
            for cell in record.area or [(record.place.row, record.origins[index])]:
                yield cell, account


def _parts_in(table: Table, record: Record) -> list[str]:
    return [
        part
        for part, columns in PARTS.items()
        if any(
            column in record.titled or any(not says_nothing(record.cells[at]) for at in table.places[column])
            for column in columns
        )
    ]
