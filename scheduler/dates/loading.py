"""Reading a calendar from the database."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date, datetime
from functools import lru_cache
from typing import Any

from scheduler.dates.calendar import Calendar, InForce, PublishedWeek, Resource, resources_of
from scheduler.dates.terms import TermDays, terms_around
from scheduler.loading.snapshots import MOST_VERSIONS_IN_MEMORY, snapshots_of
from scheduler.loading.sql import aware, blanks, fetch
from scheduler.models import DatedChange

# "term_id + 0" stops SQLite from using the index on terms, through which it would read all of a term's rows.
VERSIONS = """
    SELECT id, published_at, course_id, term_id, takes_effect_on, replaced_on, revision, revised_at,
        EXISTS (SELECT 1 FROM scheduler_datedchange WHERE term_id IN ({0}))
    FROM scheduler_publication
    WHERE (is_current OR replaced_on IS NOT NULL) AND term_id + 0 IN ({0}) AND ({1})
"""
CHANGES = """
    SELECT * FROM scheduler_datedchange WHERE state = 'active' AND term_id + 0 IN ({}) AND ({})
    AND (usual_day BETWEEN %s AND %s OR (day <= %s AND COALESCE(repeats_until, day) >= %s)) ORDER BY id
"""
Condition = tuple[str, list[Any]]
ALWAYS: Condition = ("1 = 1", [])


def load_calendar(
    first: date,
    last: date,
    involving: Collection[Resource] | None = None,
    *,
    terms: Mapping[int, TermDays] | None = None,
    private: Collection[int] = (),
    course: int | None = None,
) -> Calendar:
    """A calendar that is complete for these dates and, if they are given, for these resources.

    It covers every term unless `terms` names some, and leaves out the courses that are `private`.
    With `course`, it has only that course's versions.
    """
    terms = terms_around(first, last) if terms is None else terms
    if course is not None:
        rows, may_have_changes = _version_rows(terms, ("course_id = %s", [course]))
    else:
        sql, values = ALWAYS if involving is None else _listed_under(involving, "involvement", "publication")
        rows, may_have_changes = _version_rows(
            terms, (f"(is_current OR replaced_on > %s) AND {sql}", [first, *values])
        )
    changes = []
    if may_have_changes:
        sql, values = (
            ALWAYS
            if involving is None
            else _changes_involving(involving, weeks_of([row[:2] for row in rows]))
        )
        query = CHANGES.format(blanks(terms), sql)
        changes = list(DatedChange.objects.raw(query, [*terms, *values, first, last, last, first]))

    # A substitute's lesson, or one moved from an earlier week, may be in a version that was not read.
    from_elsewhere = (
        one for one in changes if one.span[0] < first or (involving and (one.rooms or one.professors))
    )
    if course is None and (
        missing := {("discipline", one.discipline) for one in from_elsewhere if one.discipline}
    ):
        rows = list({*rows, *_version_rows(terms, _listed_under(missing, "involvement", "publication"))[0]})

    rows.sort(key=lambda row: row[0])
    versions = [
        InForce(owner, terms[term], week, since, until, max(key, revision), aware(revised or published))
        for (key, published, owner, term, since, until, revision, revised), week in zip(
            rows, weeks_of([row[:2] for row in rows]), strict=True
        )
        if owner not in private
    ]
    shown = (change for change in changes if change.discipline or change.course_id not in private)
    return Calendar(terms, versions, shown)


def weeks_of(versions: Sequence[tuple[int, datetime]]) -> list[PublishedWeek]:
    """The content of versions, given each one's key and `published_at`."""
    snapshots_of(versions)  # reads those that are new to this process in one query
    return list(map(_week_of, versions))


@lru_cache(maxsize=MOST_VERSIONS_IN_MEMORY)
def _week_of(version: tuple[int, datetime]) -> PublishedWeek:
    return PublishedWeek(*snapshots_of([version]))


def _version_rows(terms: Collection[int], condition: Condition) -> tuple[list[Any], bool]:
    """The rows of versions, and whether these terms may have dated changes. If not, a query is saved."""
    rows = fetch(VERSIONS.format(blanks(terms), condition[0]), *terms, *terms, *condition[1])
    return [row[:-1] for row in rows], all(row[-1] for row in rows)


def _listed_under(resources: Iterable[Resource], index: str, owner: str) -> Condition:
    """The rows that an index lists under any of some resources."""
    keys = defaultdict(list)
    for kind, key in resources:
        keys[kind].append(key)
    tests = " OR ".join(f'(kind = %s AND "key" IN ({blanks(some)}))' for some in keys.values())
    values = [value for kind, some in keys.items() for value in (kind, *some)]
    return f"id IN (SELECT {owner}_id FROM scheduler_{index} WHERE {tests or '1 = 0'})", values


def _changes_involving(resources: Collection[Resource], weeks: Sequence[PublishedWeek]) -> Condition:
    """The changes that name one of some resources, or whose discipline uses one."""
    disciplines = {one.entry.key for week in weeks for key in resources for one in week.using.get(key, ())}
    # A discipline may have no weekly meeting, and still have an exam.
    disciplines |= {
        entry.key
        for week in weeks
        for entry in week.entries.values()
        if not entry.sittings and not resources_of(entry, (), entry.professors).isdisjoint(resources)
    }
    sql, values = _listed_under(resources, "participant", "change")
    return f"discipline IN ({blanks(disciplines)}) OR {sql}", [*disciplines, *values]
