"""The two documents, in the words of the problem file, and how stored entries are shown in them."""

from dataclasses import MISSING
from typing import Annotated, Any, Literal, get_type_hints

from django.db.models import QuerySet
from pydantic import BaseModel, ConfigDict, Field, create_model

from scheduler.catalog import models
from scheduler.catalog.access import Workspace
from scheduler.catalog.offering import schema
from scheduler.catalog.offering.read import read_offering
from scheduler.catalog.offering.tables import TABLES
from scheduler.engine.week import Week
from scheduler.formats.json_writing import value_to_json
from scheduler.formats.problem_json import MOST_PERIODS

Day = Literal["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
TimeSet = dict[Day, Annotated[list[schema.Text], Field(max_length=MOST_PERIODS)]]

# The type and default of each key that is written otherwise than the schema holds it.
WRITTEN_AS: dict[str, Any] = {
    "available": (TimeSet | None, Field(None, description="Left out: always.")),
    "unwanted": (TimeSet, {}),
    "rooms": (schema.Ids | None, Field(None, description="Left out: any. Empty: it needs none.")),
}
# The lists whose order means nothing. They are sorted, so that equal sets compare equal.
UNORDERED = {"shifts", *(name for table in TABLES.values() for name in table.references)}


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


def _entry_model(name: str, kind: type[schema.Entry], without: tuple[str, ...], **more: Any) -> Any:
    """A pydantic model with every field of a kind of entry, except those named, and with any `more`."""
    types = get_type_hints(kind, include_extras=True)
    keys: dict[str, Any] = {
        key: WRITTEN_AS.get(key) or (types[key], ... if default is MISSING else default)
        for key, default in schema.defaults_of(kind).items()
        if key not in without
    }
    return create_model(name, __base__=Strict, **keys, **more)


# No answer holds personal details, so an address can be written and not read.
EMAIL = Field(None, description="Left out: unchanged. Empty: none.", json_schema_extra={"writeOnly": True})
Professor = _entry_model(
    "Professor", schema.Appointment, without=("available", "unwanted"), email=(schema.Text | None, EMAIL)
)
ProfessorTimes = _entry_model("ProfessorTimes", schema.Appointment, without=tuple(Professor.model_fields)[1:])
Class = _entry_model("Class", schema.Class, without=("course",))
Discipline = _entry_model(
    "Discipline", schema.Discipline, without=("needs_room", "course", "pins", "previous")
)


class Offering(Strict):
    professors: schema.Many[Professor]  # type: ignore[valid-type]
    classes: schema.Many[Class]  # type: ignore[valid-type]
    disciplines: schema.Many[Discipline]  # type: ignore[valid-type]


class Availability(Strict):
    professors: schema.Many[ProfessorTimes]  # type: ignore[valid-type]


def disciplines_of(workspace: Workspace) -> QuerySet[models.Discipline]:
    """The course's disciplines, without those of no course, which an admin's pages show everywhere."""
    return workspace.disciplines().exclude(course=None, classes=None)


def read_course(workspace: Workspace) -> schema.Offering:
    """What the two documents are made from."""
    term, people = workspace.term, workspace.professors()
    return read_offering(
        workspace.week,
        professors=people,
        weeks=term.week_kinds.all(),
        appointments=term.appointments.filter(professor__in=people),
        classes=workspace.classes(),
        disciplines=disciplines_of(workspace),
    ).with_selectors()


def show_offering(stored: schema.Offering, week: Week) -> Offering:
    return Offering.model_construct(
        professors=[show_entry(Professor, appointment_of(stored, name), week) for name in stored.professors],
        classes=[show_entry(Class, entry, week) for entry in stored.classes.values()],
        disciplines=[show_entry(Discipline, entry, week) for entry in stored.disciplines.values()],
    )


def show_availability(stored: schema.Offering, week: Week) -> Availability:
    entries = (appointment_of(stored, name) for name in stored.professors)
    return Availability.model_construct(professors=[show_entry(ProfessorTimes, one, week) for one in entries])


def appointment_of(stored: schema.Offering, name: str) -> schema.Appointment:
    """A blank one for a professor who has none."""
    return stored.appointments.get(name) or schema.Appointment(id=name)


def show_entry(model: Any, entry: schema.Entry, week: Week) -> Any:
    keys = schema.to_file_keys(entry).items()
    return model.model_construct(
        **{key: in_order(key, value_to_json(week, value)) for key, value in keys if key in model.model_fields}
    )


def in_order(key: str, value: Any) -> Any:
    return sorted(value) if key in UNORDERED and isinstance(value, list) else value
