"""The queries by which a public request learns whether its cached answer is still valid."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import lru_cache
from typing import NamedTuple

from scheduler.catalog.models import Term
from scheduler.loading.snapshots import MOST_VERSIONS_IN_MEMORY, snapshots_of
from scheduler.loading.sql import aware, fetch
from scheduler.models import Publication
from scheduler.models.snapshot import Named

CURRENT = """
    SELECT version.id, version.published_at, version.takes_effect_on, course.id, course.is_public,
        term.id, term.name, term.starts_on, term.ends_on, version.revision, version.revised_at
    FROM scheduler_publication version
    JOIN catalog_course course ON course.id = version.course_id
    JOIN catalog_term term ON term.id = version.term_id
    WHERE version.is_current AND {} ORDER BY version.id DESC
"""
OF_COURSE = "version.term_id = %s AND version.course_id = %s"
OF_TERM = "version.term_id = %s AND course.is_public"
INVOLVING = 'version.id IN (SELECT publication_id FROM scheduler_involvement WHERE kind = %s AND "key" = %s)'
# A restored backup may give a revision out again, but never with the same time.
REVISIONS = """
    SELECT term_id, MAX(revision), MAX(revised_at), COUNT(*) FROM (
        SELECT term_id, revision, revised_at FROM scheduler_involvement
        JOIN scheduler_publication version ON version.id = publication_id WHERE {0}
        UNION ALL SELECT term_id, revision, revised_at FROM scheduler_participant participant
        JOIN scheduler_datedchange change ON change.id = change_id WHERE participant.{0}
    ) AS involved GROUP BY term_id ORDER BY term_id
"""
OF_PROFESSOR = """kind = 'professor' AND "key" = %s"""
# A room's dates include those of the sets that it is a part of.
OF_ROOM = """kind = 'room' AND "key" IN (
    SELECT whole.room_id FROM catalog_termroom whole
    JOIN catalog_termroom_parts part ON part.termroom_id = whole.id WHERE part.room_id = %s UNION SELECT %s
)"""


@dataclass(frozen=True)
class VersionSummary:
    """A current version's id, with the facts about its course and term that can change."""

    version: int
    published_at: datetime
    takes_effect_on: date | None
    course: int
    is_public: bool
    term: int
    term_name: str
    starts_on: date | None
    ends_on: date | None
    # A dated change raises these. That outdates cached pages, but not what is kept in memory of the version.
    revision: int = field(compare=False)
    revised_at: datetime | None = field(compare=False)


def of_course(term: int, course: int) -> list[VersionSummary]:
    return [VersionSummary(*row) for row in fetch(CURRENT.format(OF_COURSE), term, course)]


def public_in(term: int) -> list[VersionSummary]:
    """Newest first."""
    return [VersionSummary(*row) for row in fetch(CURRENT.format(OF_TERM), term)]


def involving(kind: str, key: int) -> list[VersionSummary]:
    """The current versions that have a professor or room, in every term, newest first."""
    return [VersionSummary(*row) for row in fetch(CURRENT.format(INVOLVING), kind, key)]


class Site(NamedTuple):
    private: tuple[int, ...]  # the courses whose timetables are not public
    institution: str


def site() -> Site:
    rows = fetch(
        "SELECT id, '' FROM catalog_course WHERE NOT is_public"
        " UNION ALL SELECT 0, name FROM catalog_institution ORDER BY 1"
    )
    return Site(tuple(key for key, _name in rows if key), "".join(name for _key, name in rows))


def revisions(kind: str, key: int) -> dict[int, object]:
    """For each term with anything of a professor's or a room's, a value that changes with its dates."""
    condition, values = (OF_ROOM, [key, key]) if kind == "room" else (OF_PROFESSOR, [key])
    return {term: marks for term, *marks in fetch(REVISIONS.format(condition), *values * 2)}


def link_holder(token: str) -> Named | None:
    query = """
        SELECT professor.id, professor.name FROM scheduler_professorlink link
        JOIN catalog_professor professor ON professor.id = link.professor_id WHERE link.token = %s
    """
    return next((Named(*row) for row in fetch(query, token)), None)


def versions(summaries: Sequence[VersionSummary]) -> list[Publication]:
    """One version feeds dozens of pages, so it is read once."""
    snapshots_of([(summary.version, summary.published_at) for summary in summaries])  # in one query
    return [_version(summary) for summary in summaries]


@lru_cache(maxsize=MOST_VERSIONS_IN_MEMORY)
def _version(summary: VersionSummary) -> Publication:
    """It has only the fields that pages and files show, so it must never be saved."""
    term = Term(pk=summary.term, name=summary.term_name, starts_on=summary.starts_on, ends_on=summary.ends_on)
    version = Publication(
        pk=summary.version,
        term=term,
        course_id=summary.course,
        published_at=aware(summary.published_at),
        takes_effect_on=summary.takes_effect_on,
    )
    version.snapshot = snapshots_of([(summary.version, summary.published_at)])[0]
    return version
