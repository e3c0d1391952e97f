"""What reading a sheet has to tell: doubts, which stop the import, and notices, which do not."""

from dataclasses import dataclass, field
from enum import Enum

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduler.display.words import listing
from timetabling.sheets.files.sheet import column_letters


@dataclass(frozen=True)
class Doubt:
    message: str
    row: int | None = None  # None: it concerns the whole sheet, so skipping rows does not settle it
    column: int | None = None
    text: str = ""  # what the cell holds

    @property
    def cell(self) -> str:
        return "" if self.column is None else f"{column_letters(self.column)}{self.row}"

    @property
    def place(self) -> str:
        if self.cell:
            return _("Row %(row)s, cell %(cell)s") % {"row": self.row, "cell": self.cell}
        return rows_named([self.row]) if self.row else ""


class Effect(Enum):
    CREATED = "created"
    CHANGED = "changed"
    UNCHANGED = "unchanged"


@dataclass(frozen=True)
class Entry:
    """One thing that the sheet mentions, and what importing does to it."""

    effect: Effect
    kind: str  # the model's name, such as "discipline"
    name: str
    details: str = ""


@dataclass
class Report:
    entries: list[Entry] = field(default_factory=list)
    flagged: set[int] = field(default_factory=set)  # the rows that are left out while their doubts stand
    _doubts: dict[Doubt, None] = field(default_factory=dict)
    _notices: dict[str, list[int]] = field(default_factory=dict)

    def doubt(self, message: str, row: int | None = None, column: int | None = None, text: str = "") -> None:
        self._doubts[Doubt(message, row, column, text)] = None
        if row is not None:
            self.flagged.add(row)

    def notice(self, message: str, *rows: int) -> None:
        """A message that comes again is told once, with all its rows."""
        self._notices.setdefault(message, []).extend(rows)

    def forget(self, row: int) -> None:
        """Drop the doubts of a row that turns out to be none of this import's business."""
        self.flagged.discard(row)

    def add(self, effect: Effect, kind: str, name: str, details: str = "") -> None:
        self.entries.append(Entry(effect, kind, name, details))

    @property
    def doubts(self) -> list[Doubt]:
        standing = (doubt for doubt in self._doubts if doubt.row is None or doubt.row in self.flagged)
        return sorted(standing, key=lambda doubt: (doubt.row or 0, doubt.column or 0))

    @property
    def notices(self) -> list[tuple[str, str]]:
        """Each notice's place, if it has one, and message."""
        return [(rows_named(rows) if rows else "", message) for message, rows in self._notices.items()]

    @property
    def has_general_doubts(self) -> bool:
        return any(doubt.row is None for doubt in self._doubts)


def rows_named(rows: list[int]) -> str:
    numbers = sorted(set(rows))
    return ngettext("Row %(rows)s", "Rows %(rows)s", len(numbers)) % {"rows": listing(map(str, numbers))}


def change(what: object, before: object, after: object) -> str:
    return f"{what}: {before or '—'} → {after or '—'}"
