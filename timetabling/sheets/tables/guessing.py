"""What each column of a list holds, going by its heading and by its cells."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from timetabling.sheets.cells.marks import Mark, heading_slot, heading_status, read_mark
from timetabling.sheets.cells.numbers import DATE, TERM, read_amount, read_semesters
from timetabling.sheets.cells.times import Clock, days_by_letter, read_slots
from timetabling.sheets.cells.weeks import read_weeks
from timetabling.sheets.cells.words import plain, says_nothing
from timetabling.sheets.columns import OFFERING_ONLY, TIME_COLUMNS, Column
from timetabling.sheets.tables import looks
from timetabling.sheets.tables.headings import (
    HEADINGS,
    LOAD,
    MEETING,
    PART,
    UNRELATED,
    WEEKLY,
    by_heading,
    hints_in,
    words_in,
)
from timetabling.sheets.tables.looks import share

MOST_LIKELY_WEEKLY = 12  # more hours than this are a term's, not a week's
LOOSE_STAGE = "nivel|level|modulo|ano|year|term|ciclo"  # headings that often mean something else
BY_CELLS = 1000  # the rank of a claim that no heading supports
NAMES = (
    "(short |long )?(nome|name|title|titulo|descricao|denominacao)",
    "(course name|nome curso)",
    "(courses?|cursos?)",
)


class Claim(NamedTuple):
    rank: int
    column: Column
    heading: str
    cells: Sequence[str]  # the filled ones

    @property
    def words(self) -> str:
        return words_in(self.heading)

    @property
    def term(self) -> list[str]:
        """The year and the half that the heading names, if it does."""
        found = re.search(r"\b(20\d\d)(?:[-/.](\d))?\b", self.heading)
        return list(found.groups("")) if found else []


Claims = dict[int, Claim]


def guess_columns(
    headings: Sequence[str], sampled: Sequence[Sequence[str]]
) -> tuple[list[Column | None], list[int]]:
    """Each column's meaning, given its cells in some rows; and the columns that only cells explain."""
    samples = [list(filter(None, cells)) for cells in sampled]
    claims = {
        index: claim for index, heading in enumerate(headings) if (claim := _claim(heading, samples[index]))
    }
    claims = {index: claim for index, claim in claims.items() if not _is_outdated(claim, claims.values())}
    if any(cells and all(map(looks.YEAR.fullmatch, cells)) for cells in samples):
        claims |= {
            i: claim._replace(column=Column.TERM) for i, claim in claims.items() if _is_half_year(claim)
        }
    found = {claim.column for claim in claims.values()}
    if Column.TIMESTAMP in found:  # a form also notes when each answer was started
        claims = {
            i: claim
            for i, claim in claims.items()
            if claim.column != Column.START or not _is_dated(claim.cells)
        }
    if not found & TIME_COLUMNS:  # a yes or a no with no times beside it is about the whole week
        for index, claim in claims.items():
            if claim.column == Column.STATUS and heading_status(claim.heading):
                claims[index] = claim._replace(column=Column.TIMES)
    is_asking = any(heading_status(claim.heading) for claim in claims.values())
    if is_asking and not found & {Column.PERIODS, Column.HOURS, Column.SEMESTER}:
        claims = {index: claim for index, claim in claims.items() if claim.column != Column.DISCIPLINE}
    else:
        _find_discipline(claims, headings, samples)
        _add_evident(claims, headings, samples)
        _drop_repeated_times(claims, sampled)
    columns = _winners(claims, len(headings))
    return columns, [index for index, claim in claims.items() if claim.rank == BY_CELLS and columns[index]]


def _claim(heading: str, cells: Sequence[str]) -> Claim | None:
    if (found := by_heading(heading)) and (column := _by_cells(found[1], heading, cells)):
        return Claim(found[0] + len(HEADINGS) * (column == Column.CODE != found[1]), column, heading, cells)
    for rank, column in hints_in(heading):
        if share(cells, looks.FITS[column]) >= 0.7 and (
            column != Column.DISCIPLINE or looks.subject_likeness(cells) > 0.4
        ):
            return Claim(rank, _by_cells(column, heading, cells) or column, heading, cells)
    return None


def _by_cells(column: Column, heading: str, cells: Sequence[str]) -> Column | None:
    """`Período` may hold semesters, shifts, periods or the term, and `CH` a week's hours or a term's."""
    if all(map(says_nothing, cells)):
        return column
    words = words_in(heading)
    is_numbers = share(cells, lambda cell: re.fullmatch(r"\d+", cell)) == 1
    match column:
        case Column.CODE if words == "id" and share(cells, lambda cell: re.fullmatch(r"\d{1,3}", cell)) > 0.8:
            return None  # it numbers the rows, as in a form's answers
        case Column.DISCIPLINE | Column.COURSE if (
            share(cells, looks.FITS[Column.CODE]) == 1
            and (column == Column.DISCIPLINE or words in ("curso", "course"))
            and share(cells, lambda cell: re.search(r"\d{3}|[^\W\d]\d\d", cell)) == 1
            and len(set(cells)) > 1
        ):
            return Column.CODE
        case Column.COURSE if (
            words == "curso" and share(cells, lambda cell: re.match(r"\d\d?(\D|$)", cell)) == 1
        ):
            return (
                Column.SEMESTER
                if share(cells, read_semesters) == 1 and len(max(cells, key=len)) < 3
                else Column.CLASS
            )
        case Column.CLASS if words == "turmas" and is_numbers:
            return None  # how many there are
        case Column.CODE if words.startswith("id ") and is_numbers:
            return None  # a key of the database
        case Column.PROFESSOR if not share(
            cells, lambda cell: re.search(r"[^\W\d]", cell) and not read_mark(cell)
        ):
            return column if words in ("professor", "docente", "teacher") else None
        case Column.SEMESTER if share(cells, looks.is_term) > 0.5:
            return Column.TERM
        case Column.SEMESTER if share(cells, looks.spans_in) > 0.5:
            return Column.SHIFT if share(cells, looks.is_shift) > 0.5 else Column.TIMES
        case Column.SEMESTER if re.fullmatch(LOOSE_STAGE, words):
            return column if share(cells, read_semesters) else None
        case Column.START | Column.END if _is_dated(cells):
            return column if share(cells, looks.is_time) > 0.5 else None
        case Column.PERIODS | Column.HOURS if not share(cells, read_amount):
            return Column.TIMES if share(cells, looks.spans_in) > 0.5 else column if len(cells) < 3 else None
        case Column.PERIODS | Column.HOURS if not _says_its_span(words):
            return (
                Column.HOURS
                if share(cells, lambda cell: read_amount(cell) > MOST_LIKELY_WEEKLY) > 0.5
                else Column.PERIODS
            )
        case Column.TIMES if re.fullmatch(MEETING, words) and share(cells, looks.spans_in) < 0.5:
            if words == "aula" and is_numbers and max(map(int, cells)) <= 16:
                return column
            return Column.ROOM if words == "aula" and share(cells, looks.FITS[Column.ROOM]) else None
        case Column.TIMES if share(cells, looks.is_moment) == 1 and re.search("fim|final", words):
            return Column.END
        case Column.WEEKS:
            return column if share(cells, read_weeks) > 0.7 and not is_numbers else None
        case Column.BUILDING | Column.SEATS | Column.STUDENTS if share(cells, looks.is_time) > 0.5:
            return None
        case Column.STATUS:
            return column if share(cells, lambda cell: read_mark(cell) or heading_status(cell)) else None
        case Column.TIMES if heading_status(heading) and not share(cells, read_slots):
            return Column.STATUS if share(cells, read_mark) > 0.5 and len(words.split()) < 3 else None
        case Column.TIMES if heading_status(heading) == Mark.AVAILABLE and not share(cells, looks.spans_in):
            return Column.DAY
    return column


def _is_dated(cells: Sequence[str]) -> bool:
    return share(cells, lambda cell: DATE.fullmatch(plain(cell))) > 0.5


def _says_its_span(words: str) -> bool:
    return bool(re.search(rf"\b({WEEKLY}|chs|semestral)\b|{LOAD} total|total {LOAD}", words))


def _is_outdated(claim: Claim, claims: Iterable[Claim]) -> bool:
    """`Docente 2025/2` is kept only for reference beside `Docente 2026/2`, or beside a plain `Docente`."""
    return bool(claim.term) and any(
        other.words == claim.words and (other.term > claim.term or not other.term) for other in claims
    )


def _is_half_year(claim: Claim) -> bool:
    """Beside a column of years, a `Semestre` that is always 1 or 2 is the term."""
    is_plain = claim.column == Column.SEMESTER and claim.words in ("semestre", "semester", "periodo")
    return is_plain and len(set(claim.cells)) == 1 and bool(re.match(r"[12](?!\d)", claim.cells[0]))


def _find_discipline(claims: Claims, headings: Sequence[str], samples: Sequence[Sequence[str]]) -> None:
    """In an offering, a discipline may be headed `Nome` or `Course`, or be known by its code alone."""
    if any(claim.column == Column.DISCIPLINE and claim.rank < len(HEADINGS) for claim in claims.values()):
        return
    people = [claim for claim in claims.values() if claim.column == Column.PROFESSOR]
    is_offering = len(people) > 1 or any(
        claim.column in (*OFFERING_ONLY, Column.ROOM) for claim in claims.values()
    )
    for pattern in NAMES:
        for index, heading in enumerate(headings):
            likeness = (
                looks.subject_likeness(samples[index]) if re.fullmatch(pattern, words_in(heading)) else 0
            )
            # `Curso` is more often the course, so its cells must vary as disciplines do.
            rivals = any(
                looks.subject_likeness(cells) for at, cells in enumerate(samples) if at not in claims
            )
            is_course = "curso" in words_in(heading) and (
                likeness < 0.3 or len(set(samples[index])) < 2 or rivals
            )
            if likeness and not is_course and (is_offering or likeness > 0.6):
                claims[index] = Claim(0, Column.DISCIPLINE, heading, samples[index])
                return


def _add_evident(claims: Claims, headings: Sequence[str], samples: Sequence[Sequence[str]]) -> None:
    """Give a meaning that no heading has to a column whose cells leave no doubt of it."""
    found = {claim.column for claim in claims.values() if claim.cells}
    if Column.TIMESTAMP in found:
        return
    timed = [
        claim for claim in claims.values() if claim.column in TIME_COLUMNS - {Column.DAY} and claim.cells
    ]
    if timed:
        found |= {Column.TIMES, Column.START, Column.END}
    if any(
        claim.column == Column.GRID or any(s.days for s in looks.slots_in(claim.cells[0])) for claim in timed
    ):
        found.add(Column.DAY)
    for column, test in looks.EVIDENT:
        for index, cells in enumerate(samples):
            is_free = index not in claims and not UNRELATED.search(words_in(headings[index]))
            if (
                column not in found
                and is_free
                and share(cells, test) >= (0.6 if column == Column.ROOM else 0.8)
            ):
                claims[index] = Claim(BY_CELLS, column, headings[index], cells)
                found.add(column)


def _drop_repeated_times(claims: Claims, sampled: Sequence[Sequence[str]]) -> None:
    """A registrar may give each time thrice: as a range, as a start and an end, and under its day."""
    said: list[set[object]] = [set() for _cell in sampled[0]] if sampled else []
    for index, claim in sorted(
        claims.items(), key=lambda item: (item[1].column == Column.GRID, item[1].column != Column.TIMES)
    ):
        if claim.column not in TIME_COLUMNS:
            continue
        facts = [_facts(claim, cell) for cell in sampled[index]]
        repeats = [own <= known for own, known in zip(facts, said, strict=True) if own]
        is_numbered = re.search(r"\d", claim.heading) and claim.column != Column.GRID
        if (
            repeats
            and sum(repeats) >= 0.9 * len(repeats)
            and not is_numbered
            and not _is_one_of_a_set(index, claims)
        ):
            del claims[index]
        else:
            said = [known | own for own, known in zip(facts, said, strict=True)]


def _is_one_of_a_set(index: int, claims: Claims) -> bool:
    """A second `Hora` after a second `Dia` is another meeting, though it may be at the same hour."""
    days = [at for at, claim in claims.items() if claim.column == Column.DAY and at < index]
    return claims[index].column != Column.GRID and len(days) > 1


def _facts(claim: Claim, cell: str) -> set[object]:
    slots = looks.slots_in(cell) if cell else []
    days = {*(day for slot in slots for day in slot.days), *(() if slots else days_by_letter(cell))}
    if claim.column == Column.GRID:
        heading = heading_slot(claim.heading)
        return {*heading.days, *heading.spans, *looks.spans_in(cell)} if cell and heading else set()
    clocks = [span for slot in slots for span in slot.spans if isinstance(span, Clock)]
    others = {span for slot in slots for span in slot.spans} - {*clocks}
    return {*days, *others, *(minute for span in clocks for minute in (span.start, span.end) if minute)}


def _is_weak(claim: Claim) -> bool:
    """It is empty, or a year where another column may have the whole term, or a code with no number."""
    if claim.column == Column.TERM:
        return not share(claim.cells, lambda cell: TERM.fullmatch(plain(cell)))
    return not claim.cells or (
        claim.column == Column.CODE and claim.words != "subject code" and not re.search(r"\d", claim.cells[0])
    )


def _winners(claims: Claims, width: int) -> list[Column | None]:
    is_offering = any(claim.column == Column.DISCIPLINE for claim in claims.values())
    columns: list[Column | None] = [None] * width
    winners: dict[Column, Claim] = {}
    for index, claim in sorted(claims.items(), key=lambda item: (_is_weak(item[1]), item[1].rank)):
        # In an offering, when a professor is free is not when the discipline meets.
        if is_offering and (
            claim.column in (Column.STATUS, Column.TIMESTAMP) or heading_status(claim.heading)
        ):
            continue
        first = winners.setdefault(claim.column, claim)
        is_twin = claim.column in (Column.PROFESSOR, Column.ROOM) and claim.words == first.words
        is_one_of_several = is_twin or re.search(rf" {PART}s?$", claim.words)
        # A code may come in two columns, the subject's letters and the number.
        is_half = (
            claim.column == Column.CODE
            and not re.search(r"\d", "".join(first.cells))
            and "course" in claim.words
        )
        is_time = claim.column in TIME_COLUMNS and (claim.rank <= len(HEADINGS) or first.rank > len(HEADINGS))
        is_term = claim.column == Column.TERM and _is_weak(first)
        if (
            first is claim
            or (is_one_of_several and first.rank == claim.rank)
            or is_half
            or is_time
            or is_term
        ):
            columns[index] = claim.column
    return columns
