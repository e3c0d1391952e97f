"""Writing differences, in a number of queries that does not grow with them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from django.db import transaction

from scheduler.catalog.availability import Availability, write_availabilities
from scheduler.catalog.bulk import insert, insert_plain
from scheduler.catalog.models import BellSchedule, Term
from scheduler.catalog.offering.compare import Difference, compare_offerings
from scheduler.catalog.offering.schema import Offering
from scheduler.catalog.offering.tables import AVAILABILITY, TABLES, Link, Table, target_of
from scheduler.catalog.qualifications import follow_renames
from scheduler.catalog.subjects import follow_subjects
from scheduler.catalog.weeks import kinds_for, select_kinds
from scheduler.engine.week import Week

# Each of these is rewritten when the field that it depends on changes. Otherwise a professor who returns to a
# discipline would get their old share back, and a class its old way of attending.
DEPENDS_ON = {"shares": "professors", "any_section": "classes", "electives": "classes"}


def wait_for_other_imports() -> None:
    """Call it first in an import's transaction. Two imports may both create a term, a course or a professor.

    Those have no row to lock yet, so imports lock the oldest bell schedule, which always exists.
    """
    BellSchedule.objects.select_for_update(no_key=True).first()


@transaction.atomic(savepoint=False)
def apply_differences(term: Term, week: Week, differences: Sequence[Difference]) -> None:
    """Only the fields that differ are written, and a changed entry keeps its row, so drafts survive.

    The caller locks the term, and has checked the differences or got them from a valid problem.
    """
    writer = _Writer(term, week)
    for kind, table in TABLES.items():
        saved = [one for one in differences if one.kind == kind and one.after]
        writer.save(table, writer.with_kinds_of_week(saved) if "weeks" in table.links else saved)
    for kind, table in reversed(TABLES.items()):
        if removed := [one.before.pk for one in differences if one.kind == kind and not one.after]:
            table.model.objects.filter(pk__in=removed).delete()
    changed = [one for one in differences if one.kind == "disciplines" and one.before and one.after]
    follow_subjects(term, ((one.before.subject_id, one.after.subject_id) for one in changed))
    renamed = [one for one in changed if "name" in one.fields]
    follow_renames(term, {one.before.pk: (one.before.name, one.after.name) for one in renamed})


def save_offering(term: Term, week: Week, stored: Offering, wanted: Offering) -> list[Difference]:
    """Compare and apply, for changes that need no check. Returns what differed."""
    differences = compare_offerings(stored, wanted)
    apply_differences(term, week, differences)
    return differences


class _Writer:
    def __init__(self, term: Term, week: Week) -> None:
        self.term, self.week = term, week
        # The primary keys of a kind of entry by id. They are read once, after its new rows are inserted.
        tables = {table.model: table for table in TABLES.values()}
        self.keys = cache(lambda model: tables[model].keys(term))

    def key_of(self, difference: Difference) -> int:
        return (
            difference.before.pk
            if difference.before
            else self.keys(TABLES[difference.kind].model)[difference.id]
        )

    def with_kinds_of_week(self, saved: list[Difference]) -> list[Difference]:
        """Turn selectors such as "odd" into the term's kinds of week, which it gains on first use."""
        named = dict.fromkeys(name for one in saved if "weeks" in one.fields for name in one.after.weeks)
        if not named:
            return saved
        # A selector can divide the kinds of an earlier one, so all kinds are created before any is chosen.
        existing = TABLES["weeks"].keys(self.term)
        for selector in named:
            if selector not in existing:
                kinds_for(self.term, selector)
        kinds = list(self.term.week_kinds.values_list("name", flat=True))
        meant = {name: [name] if name in kinds else select_kinds([name], kinds) for name in named}

        def resolved(entry: Any) -> Any:
            return replace(entry, weeks=list(dict.fromkeys(k for name in entry.weeks for k in meant[name])))

        return [
            replace(one, after=resolved(one.after)) if one.after.weeks and "weeks" in one.fields else one
            for one in saved
        ]

    def save(self, table: Table, saved: list[Difference]) -> None:
        if not saved:
            return
        self._save_rows(table, saved)
        for name, link in table.links.items():
            causes = {name, DEPENDS_ON.get(name, name)}
            self._save_link(link, name, [one for one in saved if not causes.isdisjoint(one.fields)])
        if "available" in table.fields:
            wanted = {}
            for one in saved:
                times = Availability(one.after.available, getattr(one.after, "unwanted", frozenset()))
                if not set(AVAILABILITY).isdisjoint(one.fields) and (one.before or times != Availability()):
                    wanted[table.model(pk=self.key_of(one))] = times
            write_availabilities(wanted, self.week)

    def _save_rows(self, table: Table, saved: list[Difference]) -> None:
        def rows(entries: Iterable[Any]) -> list[dict[str, Any]]:
            values = ([getattr(entry, name) for name in table.columns] for entry in entries)
            found = self._rows(table.model, list(table.columns.values()), values)
            return [row | {"term_id": self.term.pk} for row in found] if table.is_in_term else found

        # A foreign key to the same table may name a row that is new too, so it is set by the update.
        blank = {name: None for name in table.columns if table.references.get(name) is table}
        new = [one for one in saved if not one.before]
        insert_plain(table.model, rows(replace(one.after, **blank) if blank else one.after for one in new))
        changed = [one for one in saved if one.before and not table.columns.keys().isdisjoint(one.fields)]
        changed += [one for one in new if any(getattr(one.after, name) for name in blank)]
        if changed:
            updated = rows(one.after for one in changed)
            # An insert that updates on conflict is many times faster than bulk_update.
            insert(
                table.model,
                (row | {"pk": self.key_of(one)} for one, row in zip(changed, updated, strict=True)),
                update_conflicts=True,
                unique_fields=["pk"],
                update_fields={table.columns[n] for one in changed for n in one.fields if n in table.columns},
            )

    def _save_link(self, link: Link, name: str, changed: list[Difference]) -> None:
        if stored := [one.before.pk for one in changed if one.before]:
            link.model.objects.filter(**{f"{link.owner}__in": stored}).delete()
        linked = [(one, row) for one in changed for row in link.to_rows(getattr(one.after, name))]
        rows = self._rows(link.model, link.columns, (row for _one, row in linked))
        for row, (one, _row) in zip(rows, linked, strict=True):
            row[f"{link.owner}_id"] = self.key_of(one)
        insert_plain(link.model, rows)

    def _rows(self, model: Any, columns: Sequence[str], rows: Iterable[Any]) -> list[dict[str, Any]]:
        """Values by column, with each id replaced by the primary key that it stands for."""
        found = [dict(zip(columns, row, strict=True)) for row in rows]
        for column in columns:
            if target := target_of(model, column):
                for row in found:
                    name = row.pop(column)
                    row[f"{column}_id"] = None if name is None else self.keys(target.model)[name]
        return found
