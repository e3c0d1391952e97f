"""What every typed table has: columns, rows of cells, and the form that saves a row."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from secrets import token_hex
from typing import Any

from django.db.models import Model, QuerySet

from scheduler.catalog.access import Workspace
from scheduler.catalog.removal import Removal
from timetabling.web.catalog.typed.columns import Column
from timetabling.web.common.forms import CatalogForm


@dataclass
class Cell:
    column: Column
    text: str = ""
    was: str = ""  # the stored text that the user has seen
    errors: list[str] = field(default_factory=list)
    note: str = ""


@dataclass
class Row:
    cells: dict[str, Cell]
    key: int | None = None  # None until it is saved
    subject: Any = None
    facts: Mapping[str, Any] = field(default_factory=dict)  # for the read-only cells
    is_locked: bool = False
    errors: list[str] = field(default_factory=list)  # those that belong to no single cell
    id: str = field(default_factory=lambda: f"row-{token_hex(6)}")  # unique across requests

    @property
    def has_errors(self) -> bool:
        return bool(self.errors) or any(cell.errors for cell in self.cells.values())


class Table(ABC):
    """The classes, disciplines, professors or rooms of one course and term, for one request."""

    tab: str
    route: str  # of a row's full form
    form: type[CatalogForm]
    removal: "staticmethod[[Workspace, Any], Removal]"
    searched: tuple[str, ...] = ("name",)

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace

    @abstractmethod
    def make_columns(self) -> Iterable[Column]: ...

    @abstractmethod
    def listed(self) -> QuerySet[Any]:
        """Every row in order, with an attribute for each column."""

    @abstractmethod
    def changeable(self) -> QuerySet[Any]:
        """The rows that the user may change."""

    @abstractmethod
    def new(self) -> Model: ...

    @abstractmethod
    def facts(self, subjects: list[Any]) -> Iterable[Mapping[str, Any]]:
        """For each row, the values that `catalog/typed/<tab>.html` shows in its read-only cells."""

    @cached_property
    def columns(self) -> list[Column]:
        return [column for column in self.make_columns() if column.is_shown]

    @property
    def facts_template(self) -> str:
        return f"catalog/typed/{self.tab}.html"

    def blank_row(self) -> Row:
        return Row({column.name: Cell(column) for column in self.columns})

    def rows(self, subjects: Iterable[Any]) -> list[Row]:
        subjects = list(subjects)
        own = set(self.changeable().filter(pk__in=[row.pk for row in subjects]).values_list("pk", flat=True))
        return [
            Row(self._cells(subject, subject.pk in own), subject.pk, subject, facts, subject.pk not in own)
            for subject, facts in zip(subjects, self.facts(subjects), strict=True)
        ]

    def _cells(self, subject: Model, is_own: bool) -> dict[str, Cell]:
        cells = {}
        for column in self.columns:
            text = tidy(column.show(subject)) if is_own or not column.is_private else ""
            cells[column.name] = Cell(column, text, text)
        return cells


def tidy(text: str) -> str:
    """The text on one line with single spaces, so that it compares equal to what a browser sends back."""
    return " ".join(text.split())
