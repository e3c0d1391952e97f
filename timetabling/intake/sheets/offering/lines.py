"""What a row of an offering says."""

from dataclasses import dataclass, field
from fractions import Fraction

from timetabling.intake.sheets.cells.rooms import NamedRoom
from timetabling.intake.sheets.slots import Placed
from timetabling.intake.sheets.tables.rows import Row


@dataclass(frozen=True)
class Audience:
    """A class, as a row describes it."""

    course: str
    semester: int
    label: str
    shifts: tuple[str, ...]
    id: str = ""
    group: str = ""  # the part of the class that attends
    wholes: tuple[str, ...] = ()  # from our own export: the IDs of the classes that it is a group of


@dataclass
class Line:
    row: Row
    name: str
    codes: list[str]
    id: str  # from our own export
    periods: int | None
    hours: Fraction | None
    students: int | None
    slots: list[Placed]
    rooms: list[NamedRoom]
    email: str
    courses: list[str] = field(default_factory=list)
    professors: list[str] | None = None  # None: the row does not say
    places: int | None = None
    room_kinds: list[str] = field(default_factory=list)
    is_elective: bool | None = None  # None: the row does not say
    weeks: tuple[str, ...] | None = None  # selectors of kinds of week; None: the row does not say
    is_common: bool = False  # its cell says "All", and `courses` are those of the other rows
    shifts: tuple[str, ...] = ()
    section: str = ""  # the label that tells it from other offers of its discipline
    number: str = ""  # of its section in an academic system, if a column other than the class's gives one
    audiences: list[Audience] = field(default_factory=list)
    classes: list[str] = field(default_factory=list)  # their codes

    @property
    def code(self) -> str:
        return self.codes[0] if self.codes else ""

    @property
    def listed_courses(self) -> int:
        """How many its own cell lists, which as many semesters may go with in order."""
        return 1 if self.is_common else len(self.courses)
