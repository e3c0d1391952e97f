"""Rows into an offering, in a number of queries that does not grow with the data."""

from collections import defaultdict
from typing import Any

from django.db.models import QuerySet

from scheduler.catalog.availability import read_blocks
from scheduler.catalog.models import Term
from scheduler.catalog.offering.schema import Offering
from scheduler.catalog.offering.tables import TABLES, Link, Table, path_of
from scheduler.engine.week import Week


def read_offering(week: Week, **rows: QuerySet[Any]) -> Offering:
    """The entries for these rows, oldest first. Each keyword is a field of `Offering`.

    Availability is stored by the clock, and is read as times of `week`.
    """
    offering = Offering(**{kind: _read(TABLES[kind], found, week) for kind, found in rows.items()})
    for entry in offering.disciplines.values():
        if entry.shares:  # a stored share counts only while its professor teaches the discipline
            entry.shares = {who: periods for who, periods in entry.shares.items() if who in entry.professors}
        if entry.any_section or entry.electives:
            entry.drop_stale_choices()
    return offering


def read_term(term: Term, week: Week) -> Offering:
    """All that the term has, with the institution's courses, professors and rooms."""
    return read_offering(week, **{kind: table.rows(term) for kind, table in TABLES.items()})


def _read(table: Table, rows: QuerySet[Any], week: Week) -> dict[str, Any]:
    names = ["pk", *table.columns]
    paths = ["pk", *(path_of(table.model, column) for column in table.columns.values())]
    if has_availability := "available" in table.fields:
        names.append("available")
        paths.append("has_limited_availability")
    found = {row[0]: dict(zip(names, row, strict=True)) for row in rows.order_by("pk").values_list(*paths)}
    if has_availability:
        limited = {key: values["available"] for key, values in found.items()}
        for key, times in read_blocks(table.model, limited, week).items():
            found[key]["available"] = times.available
            if "unwanted" in table.fields:
                found[key]["unwanted"] = times.unwanted
    for name, link in table.links.items():
        linked = _read_link(link, list(found))
        for key, values in found.items():
            values[name] = link.from_rows(linked.get(key, []))
    return {values["id"]: table.entry(**values) for values in found.values()}


def _read_link(link: Link, owners: list[int]) -> dict[int, list[Any]]:
    # By keys and not a subquery: with stale statistics, PostgreSQL would repeat it for every link.
    rows = link.model.objects.filter(**{f"{link.owner}__pk__in": owners}).order_by("pk")
    found = defaultdict(list)
    for row in rows.values_list(link.owner, *(path_of(link.model, column) for column in link.columns)):
        found[row[0]].append(row[1:])
    return found
