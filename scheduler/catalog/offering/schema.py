"""What an offering holds. Each kind of entry mirrors one model, and refers to other entries by id.

The types carry pydantic's constraints. The API's documents and the forms' limits are derived from them. The
entries themselves are dataclasses, so that reading thousands of stored rows validates nothing.
"""

from dataclasses import MISSING, dataclass, field, fields, replace
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, Field

from scheduler.catalog.weeks import to_selectors
from scheduler.engine.problem import DEFAULT_MAX_PER_DAY
from scheduler.engine.week import DAYS, Time, TimeSet
from scheduler.formats.json_schema import LONGEST_TEXT
from scheduler.formats.problem_json import MOST_CODES, MOST_DISCIPLINES, MOST_FEATURES, MOST_PERIODS

# As in a problem file, so that whatever is stored can be exported and read again.
MOST_WHOLE = 10_000
MOST_PEOPLE = 1_000_000
MOST_WEEKLY_PERIODS = len(DAYS) * MOST_PERIODS
LAST_SEMESTER = 99
LARGEST_CLASS = 10_000


def _within_limit(shares: dict[str, int]) -> dict[str, int]:
    """Checked on the whole object, which is the place that version 1 of the API names."""
    if any(periods > MOST_WHOLE for periods in shares.values()):
        raise ValueError(f"A share should be less than or equal to {MOST_WHOLE}")
    return shares


Item = TypeVar("Item")
Many = Annotated[list[Item], Field(max_length=MOST_DISCIPLINES, fail_fast=True)]
Text = Annotated[str, Field(max_length=LONGEST_TEXT)]
Ids = Many[Text]
Features = Annotated[list[Text], Field(max_length=MOST_FEATURES)]
Whole = Annotated[int, Field(ge=0, le=MOST_WHOLE)]
People = Annotated[int, Field(ge=0, le=MOST_PEOPLE)]
ClassSize = Annotated[int, Field(ge=0, le=LARGEST_CLASS)]
Share = Annotated[int, Field(ge=0, json_schema_extra={"maximum": MOST_WHOLE})]
Lessons = dict[Time, str | None]  # the room at each time


@dataclass(kw_only=True, slots=True)
class Entry:
    id: Annotated[Text, Field(min_length=1, description="The name that people see. It identifies the entry.")]
    pk: int = field(default=0, compare=False)  # of the row that it was read from


@dataclass(kw_only=True, slots=True)
class Course(Entry):
    pass


@dataclass(kw_only=True, slots=True)
class Professor(Entry):
    email: str = ""
    courses: Ids = field(default_factory=list)


@dataclass(kw_only=True, slots=True)
class Room(Entry):
    courses: Ids = field(default_factory=list)  # those that manage it


@dataclass(kw_only=True, slots=True)
class WeekKind(Entry):
    dates: list[str] = field(default_factory=list)


@dataclass(kw_only=True, slots=True)
class Appointment(Entry):
    """A professor's conditions in the term. Its id is the professor's."""

    workload: Whole | None = None
    max_days: Whole | None = None
    external: bool = False
    available: TimeSet | None = None  # None: always
    unwanted: TimeSet = frozenset()


@dataclass(kw_only=True, slots=True)
class TermRoom(Entry):
    """A room that is in use in the term. Its id is the room's."""

    capacity: People | None = None  # None: unknown
    building: Text = ""
    features: Features = field(default_factory=list)
    parts: Ids = field(default_factory=list)  # the rooms that a lesson in it takes at once
    available: TimeSet | None = None


@dataclass(kw_only=True, slots=True)
class Class(Entry):
    course: Text
    semester: Annotated[int, Field(ge=1, le=LAST_SEMESTER)]
    label: Text = ""
    shifts: Annotated[Ids | None, Field(description="Left out: any.")] = None
    subgroups: Ids = field(default_factory=list)
    available: TimeSet | None = None
    size: Annotated[ClassSize | None, Field(description="Its students. Left out: unknown.")] = None


@dataclass(kw_only=True, slots=True)
class Discipline(Entry):
    classes: Ids
    professors: Ids
    periods: Annotated[int, Field(ge=0, le=MOST_WEEKLY_PERIODS)]
    name: Annotated[Text, Field(description="Left out: its id.")] = ""
    codes: Annotated[list[Text], Field(max_length=MOST_CODES)] = field(default_factory=list)
    pattern: Many[Annotated[int, Field(ge=1, le=MOST_PERIODS)]] | None = None
    max_per_day: Whole = DEFAULT_MAX_PER_DAY
    min_days: Whole = 0
    students: People = 0
    needs_room: bool = True
    rooms: Ids = field(default_factory=list)  # with none, any room will do
    room_optional: bool = False
    room_features: Annotated[Features, Field(description="Its room must have all of these.")] = field(
        default_factory=list
    )
    available: TimeSet | None = None
    weeks: Annotated[
        Ids, Field(description="The term's kinds, or odd, even, first half, second half. Empty: all.")
    ] = field(default_factory=list)
    shares: Annotated[dict[Text, Share], AfterValidator(_within_limit)] = field(default_factory=dict)
    subject: Annotated[Text, Field(description="What its alternative sections share. Left out: its id.")] = ""
    places: Annotated[People | None, Field(description="Left out: no limit.")] = None
    requires: Annotated[Text | None, Field(description="A section that its students take too.")] = None
    any_section: Annotated[
        Ids, Field(description="Those of its classes whose students each take any section of the subject.")
    ] = field(default_factory=list)
    electives: Annotated[
        dict[Text, ClassSize | None],
        Field(description="Those of its classes that may choose it, with the expected students or null."),
    ] = field(default_factory=dict)
    course: Text | None = None  # its course while it has no class
    pins: Lessons = field(default_factory=dict)
    previous: Lessons = field(default_factory=dict)

    @property
    def subject_id(self) -> str:
        return self.subject or self.id

    def drop_stale_choices(self) -> None:
        """Drop from `any_section` and `electives` the classes that are no longer in `classes`."""
        self.any_section = [code for code in self.any_section if code in self.classes]
        self.electives = {code: number for code, number in self.electives.items() if code in self.classes}


@dataclass(kw_only=True, slots=True)
class Request(Entry):
    """Some students who ask for one section of each of the same subjects."""

    takes: list[str]  # the ids of subjects
    count: int = 1
    class_group: str | None = None
    course: str | None = None
    is_listed: bool = True  # False: a coordinator stated it, for repeaters


@dataclass
class Offering:
    """Entries by id, for all of a term or a part of it. The first three kinds are shared by all terms."""

    courses: dict[str, Course] = field(default_factory=dict)
    professors: dict[str, Professor] = field(default_factory=dict)
    rooms: dict[str, Room] = field(default_factory=dict)
    weeks: dict[str, WeekKind] = field(default_factory=dict)
    appointments: dict[str, Appointment] = field(default_factory=dict)
    term_rooms: dict[str, TermRoom] = field(default_factory=dict)
    classes: dict[str, Class] = field(default_factory=dict)
    disciplines: dict[str, Discipline] = field(default_factory=dict)
    requests: dict[str, Request] = field(default_factory=dict)

    def __or__(self, other: "Offering") -> "Offering":
        """This offering, with the other's entries added or put in place of those with their ids."""
        return Offering(**{kind: entries | getattr(other, kind) for kind, entries in vars(self).items()})

    def with_selectors(self) -> "Offering":
        """With each discipline's weeks as people say them: "odd", not the kinds of week that are odd."""
        reworded = {
            code: replace(entry, weeks=list(to_selectors(sorted(entry.weeks), self.weeks)))
            for code, entry in self.disciplines.items()
            if entry.weeks
        }
        return self | Offering(disciplines=reworded)


_DEFAULTS: dict[type, dict[str, Any]] = {}


def defaults_of(kind: type) -> dict[str, Any]:
    """The default of each field of an entry or of an engine's dataclass. A required one has MISSING."""
    if kind not in _DEFAULTS:
        _DEFAULTS[kind] = {
            one.name: one.default if one.default_factory is MISSING else one.default_factory()
            for one in fields(kind)
            if one.compare
        }
    return _DEFAULTS[kind]


def to_file_keys(entry: Entry) -> dict[str, Any]:
    """An entry's values as problem files and the API give them, with every default left out."""
    defaults = defaults_of(type(entry)).items()
    keys = {name: value for name, default in defaults if (value := getattr(entry, name)) != default}
    if keys.get("name") == entry.id:
        del keys["name"]
    if not keys.pop("needs_room", True):
        keys["rooms"] = []
    return keys


def from_file_keys(kind: type[Item], keys: dict[str, Any]) -> Item:
    """The inverse of `to_file_keys`. A value of None counts as left out."""
    values = {name: value for name, value in keys.items() if value is not None}
    if kind is Discipline:
        values |= {"name": values.get("name") or values["id"], "needs_room": values.get("rooms") != []}
    return kind(**values)
