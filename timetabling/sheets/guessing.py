"""What each column holds, going by its heading and, where that is ambiguous, by its cells."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from timetabling.sheets.cells.marks import Mark, heading_status, read_mark
from timetabling.sheets.cells.numbers import DATE, TERM, read_amount, read_semesters
from timetabling.sheets.cells.times import ROOMS, Shift, read_slots
from timetabling.sheets.cells.words import CellError, plain, says_nothing
from timetabling.sheets.columns import OFFERING_ONLY, TIME_COLUMNS, Column
from timetabling.sheets.headings import HEADINGS, LOAD, MEETING, PART, WEEKLY, by_heading, words_in

MOST_LIKELY_WEEKLY = 12  # more hours than this are a term's, not a week's
LOOSE_STAGE = "nivel|level|modulo|ano|year|term|ciclo"  # headings that often mean something else
YEAR = re.compile(r"20\d\d[12]?")


class Claim(NamedTuple):
    rank: int
    column: Column
    heading: str
    cells: Sequence[str]

    @property
    def words(self) -> str:
        return words_in(self.heading)

    @property
    def term(self) -> list[str]:
        """The year and the half that the heading names, if it does."""
        found = re.search(r"\b(20\d\d)(?:[-/.](\d))?\b", self.heading)
        return list(found.groups("")) if found else []


def guess_columns(headings: Sequence[str], samples: Sequence[Sequence[str]]) -> list[Column | None]:
    """The meaning of each column, given some of its filled cells."""
    claims = {
        index: Claim(found[0], column, heading, samples[index])
        for index, heading in enumerate(headings)
        if (found := by_heading(heading)) and (column := _by_cells(found[1], heading, samples[index]))
    }
    has_year = any(cells and all(map(YEAR.fullmatch, cells)) for cells in samples)
    claims = {index: claim for index, claim in claims.items() if not (has_year and _is_half_year(claim))}
    claims = {index: claim for index, claim in claims.items() if not _is_outdated(claim, claims.values())}
    found_columns = {claim.column for claim in claims.values()}
    if not found_columns & TIME_COLUMNS:  # a yes or a no with no times beside it is about the whole week
        for index, claim in claims.items():
            if claim.column == Column.STATUS and heading_status(claim.heading):
                claims[index] = claim._replace(column=Column.TIMES)
    is_asking = any(heading_status(claim.heading) for claim in claims.values())
    if is_asking and not found_columns & {Column.PERIODS, Column.HOURS, Column.SEMESTER}:
        claims = {index: claim for index, claim in claims.items() if claim.column != Column.DISCIPLINE}
    else:
        _find_discipline(claims, headings, samples)
    is_offering = any(claim.column == Column.DISCIPLINE for claim in claims.values())
    columns: list[Column | None] = [None] * len(headings)
    winners: dict[Column, int] = {}
    for index, claim in sorted(claims.items(), key=lambda item: (not item[1].cells, item[1].rank)):
        # In an offering, when a professor is free is not when the discipline meets.
        if is_offering and (
            claim.column in (Column.STATUS, Column.TIMESTAMP) or heading_status(claim.heading)
        ):
            continue
        is_one_of_several = claim.column == Column.PROFESSOR or re.search(rf" {PART}s?$", claim.words)
        is_winner = claim.column not in winners or (is_one_of_several and winners[claim.column] == claim.rank)
        if is_winner or claim.column in (*TIME_COLUMNS, Column.ROOM):
            columns[index] = claim.column
            winners.setdefault(claim.column, claim.rank)
    return columns


def _by_cells(column: Column, heading: str, cells: Sequence[str]) -> Column | None:
    """`Período` may hold semesters, shifts, periods or the term, and `CH` a week's hours or a term's."""
    cells = [cell[:200] for cell in cells if not says_nothing(cell)]
    if not cells:
        return column

    def share(test: Callable[[str], object]) -> float:
        passed = 0
        for cell in cells:
            with suppress(CellError):
                passed += bool(test(cell))
        return passed / len(cells)

    def most(test: Callable[[str], object]) -> bool:
        return share(test) > 0.5

    match column:
        case Column.CODE if words_in(heading) == "id" and all(re.fullmatch(r"\d{1,3}", c) for c in cells):
            return None  # it numbers the rows, as in a form's answers
        case Column.SEMESTER if most(lambda cell: TERM.fullmatch(plain(cell)) or YEAR.fullmatch(cell)):
            return None
        case Column.SEMESTER if most(_spans):
            return Column.SHIFT if most(lambda cell: Shift in map(type, _spans(cell))) else Column.TIMES
        case Column.SEMESTER if re.fullmatch(LOOSE_STAGE, words_in(heading)):
            return column if share(read_semesters) else None
        case Column.START | Column.END if most(lambda cell: DATE.fullmatch(plain(cell))):
            return None
        case Column.PERIODS | Column.HOURS if not share(read_amount) and most(_spans):
            return Column.TIMES
        case Column.PERIODS | Column.HOURS if not _says_its_span(heading):
            return (
                Column.HOURS if most(lambda cell: read_amount(cell) > MOST_LIKELY_WEEKLY) else Column.PERIODS
            )
        case Column.TIMES if re.fullmatch(MEETING, words_in(heading)):
            return column if share(_spans) else None
        case Column.STATUS:
            return column if share(lambda cell: read_mark(cell) or heading_status(cell)) else None
        case Column.TIMES if heading_status(heading) and not share(read_slots):
            return Column.STATUS if most(read_mark) and len(words_in(heading).split()) < 3 else None
        case Column.TIMES if heading_status(heading) == Mark.AVAILABLE and not share(_spans):
            return Column.DAY
    return column


def _spans(cell: str) -> list[object]:
    return [span for slot in read_slots(ROOMS.sub("", cell)) for span in slot.spans]


def _says_its_span(heading: str) -> bool:
    return bool(re.search(rf"\b({WEEKLY}|chs|semestral)\b|{LOAD} total|total {LOAD}", words_in(heading)))


def _is_outdated(claim: Claim, claims: Iterable[Claim]) -> bool:
    """`Docente 2025/2` is kept only for reference beside `Docente 2026/2`, or beside a plain `Docente`."""
    return bool(claim.term) and any(
        other.words == claim.words and (other.term > claim.term or not other.term) for other in claims
    )


def _is_half_year(claim: Claim) -> bool:
    """Beside a column of years, a `Semestre` that is always 1, or always 2, is the term."""
    is_plain = claim.words in ("semestre", "semester", "periodo")
    return claim.column == Column.SEMESTER and is_plain and set(claim.cells) in ({"1"}, {"2"})


def _find_discipline(
    claims: dict[int, Claim], headings: Sequence[str], samples: Sequence[Sequence[str]]
) -> None:
    """In an offering, a discipline may be headed `Nome` or `Course`, and its code `Disciplina`."""
    named = [index for index, claim in claims.items() if claim.column == Column.DISCIPLINE]
    coded = [i for i in named if samples[i] and all(re.fullmatch(r"\S*\d\d\S*", cell) for cell in samples[i])]
    if len(named) == len(coded):
        others = [
            index
            for words in ("nome|name|title|titulo|descricao|denominacao", "course name", "courses?")
            for index, heading in enumerate(headings)
            if re.fullmatch(words, words_in(heading))
        ]
        if not others or not (coded or any(claim.column in OFFERING_ONLY for claim in claims.values())):
            return
        claims[others[0]] = Claim(0, Column.DISCIPLINE, headings[others[0]], samples[others[0]])
    for index in coded:
        claims[index] = claims[index]._replace(rank=len(HEADINGS), column=Column.CODE)
