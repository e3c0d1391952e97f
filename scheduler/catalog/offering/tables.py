"""Where each field of the schema is stored. This is found from the models, by the field's name."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from scheduler.catalog import models
from scheduler.catalog.offering import schema
from scheduler.engine.week import Time

AVAILABILITY = ("available", "unwanted")  # the fields that are stored as availability blocks


@dataclass(frozen=True)
class Link:
    """A field that is stored as rows of another table. By default it is a list of ids."""

    model: Any
    owner: str  # the foreign key to the entry's own row
    columns: tuple[str, ...]
    from_rows: Callable[[list[Any]], Any] = lambda rows: [name for (name,) in rows]
    to_rows: Callable[[Any], Iterable[tuple[Any, ...]]] = zip


@dataclass(frozen=True)
class Table:
    entry: type[schema.Entry]
    model: Any
    id_column: str
    noun: str  # what messages call an entry
    other_links: dict[str, Link] = field(default_factory=dict)  # those that are not many-to-many fields

    @cached_property
    def fields(self) -> tuple[str, ...]:
        return tuple(schema.defaults_of(self.entry))

    @cached_property
    def links(self) -> dict[str, Link]:
        return {
            one.name: Link(one.remote_field.through, one.m2m_field_name(), (one.m2m_reverse_field_name(),))
            for one in self.model._meta.many_to_many
            if one.name in self.fields
        } | self.other_links

    @cached_property
    def columns(self) -> dict[str, str]:
        """The model's field for each of the entry's fields that its own row holds."""
        own = [name for name in self.fields if name not in (*self.links, *AVAILABILITY)]
        return {name: self.id_column if name == "id" else name for name in own}

    @cached_property
    def references(self) -> dict[str, "Table"]:
        """For each field that is an id or a list of ids, the table of what it names."""
        others = ("id", *self.other_links, *AVAILABILITY)
        found = {name: target_of(self.model, name) for name in self.fields if name not in others}
        return {name: table for name, table in found.items() if table}

    @property
    def is_in_term(self) -> bool:
        return hasattr(self.model, "term")

    def rows(self, term: models.Term) -> QuerySet[Any]:
        """The rows that the term's entries can refer to."""
        return self.model.objects.filter(term=term) if self.is_in_term else self.model.objects.all()

    def keys(self, term: models.Term) -> dict[str, int]:
        """The primary key for each id."""
        return dict(self.rows(term).order_by().values_list(path_of(self.model, self.id_column), "pk"))


def target_of(model: Any, column: str) -> Table | None:
    """The table that a model's field refers to, if it is a relation."""
    related = model._meta.get_field(column).related_model
    return next(table for table in TABLES.values() if table.model is related) if related else None


def path_of(model: Any, column: str) -> str:
    """The lookup that reads a column's value or, for a relation, the id of the row that it refers to."""
    return f"{column}__{target.id_column}" if (target := target_of(model, column)) else column


def _lessons(model: Any) -> Link:
    return Link(
        model,
        "discipline",
        ("day", "period", "room"),
        lambda rows: {Time(day, period): room for day, period, room in rows},
        lambda lessons: ((*time, room) for time, room in lessons.items()),
    )


# By the field of an Offering. Each table refers only to itself and to those above it.
TABLES = {
    "courses": Table(schema.Course, models.Course, "name", "course"),
    "professors": Table(schema.Professor, models.Professor, "name", "professor"),
    "rooms": Table(schema.Room, models.Room, "name", "room"),
    "weeks": Table(schema.WeekKind, models.WeekKind, "name", "kind of week"),
    "appointments": Table(schema.Appointment, models.Appointment, "professor", "professor"),
    "term_rooms": Table(schema.TermRoom, models.TermRoom, "room", "room"),
    "classes": Table(schema.Class, models.ClassGroup, "code", "class"),
    "disciplines": Table(
        schema.Discipline,
        models.Discipline,
        "code",
        "discipline",
        {
            "shares": Link(models.Share, "discipline", ("professor", "periods"), dict, dict.items),
            "electives": Link(models.Elective, "discipline", ("class_group", "students"), dict, dict.items),
            "pins": _lessons(models.Pin),
            "previous": _lessons(models.PreviousLesson),
        },
    ),
    "requests": Table(schema.Request, models.Request, "code", "request"),
}
