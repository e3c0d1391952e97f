"""Giving each field one meaning, the best scores first."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

from timetabling.intake.sheets.cells.marks import heading_status, is_edge_of_day
from timetabling.intake.sheets.cells.numbers import dates_in
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import OFFERING_ONLY, TIME_COLUMNS, Column
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.evidence import ENOUGH, LIKELY, NO_CLUE, POSSIBLE, SURE, Clue
from timetabling.intake.sheets.meanings.fields import Field, counts_rows, is_one_to_one
from timetabling.intake.sheets.meanings.looks import share
from timetabling.intake.sheets.meanings.repeats import repeated_times, repeats
from timetabling.intake.sheets.meanings.scoring import Score, scores_of

PARTS = {"theory", "practice"}  # of a discipline, which may have a column each
Assignment = dict[int, Score]  # by the field's position
Titled = Mapping[Column, frozenset[int]]  # the sampled records to which a title gives each meaning


def assign_meanings(fields: Sequence[Field], titled: Titled) -> Assignment:
    ranked = [
        (at, score)
        for at, field in enumerate(fields)
        for score in scores_of(field)
        if score.points >= ENOUGH and not _is_outdated(field, fields)
    ]
    # Of two rivals with like scores, the one that more records fill wins.
    ranked.sort(key=lambda item: (not fields[item[0]].cells, -item[1].points - fields[item[0]].fill))
    found = _assign(fields, ranked, titled)
    if _is_a_form(fields, found):
        # The disciplines in a form are only those that someone would like to teach.
        wanted = {Column.STATUS} if _meanings(found).isdisjoint(TIME_COLUMNS) else set()
        kept = [
            (at, s)
            for at, s in ranked
            if s.meaning not in {Column.DISCIPLINE, *wanted} and s.clue.points
            if s.meaning == Column.TIMESTAMP or share(fields[at].cells, looks.is_timestamp) < 0.5
        ]
        return _assign(fields, kept, titled)
    before = _meanings(found)
    _find_discipline(fields, found)
    for at, score in ranked:  # the meaning that the discipline's column gave up goes to the next best
        if score.meaning in before - _meanings(found) and at not in found and score.clue.points >= LIKELY:
            found[at] = score
    if Column.DISCIPLINE in _meanings(found):
        # In an offering, the times at which a professor is free are not those of the discipline.
        found = {
            at: score
            for at, score in found.items()
            if score.meaning not in (Column.STATUS, Column.TIMESTAMP)
            and not heading_status(fields[at].heading)
        }
    _find_codes(fields, found)
    _find_letters_of_codes(fields, found)
    _drop_departments(fields, found)
    _drop_lone_day(fields, found)
    _find_foreign_ids(found)
    _find_single_rooms(fields, found)
    _find_wrapped_names(fields, found)
    _find_halves_of_years(fields, found)
    _find_periods_of_days(fields, found)
    _find_starts_and_ends(fields, found)
    _find_theory_and_practice(fields, found)
    repeated = repeated_times(fields, {at: score.meaning for at, score in found.items()})
    return {at: score for at, score in found.items() if at not in repeated}


def _assign(fields: Sequence[Field], ranked: Sequence[tuple[int, Score]], titled: Titled) -> Assignment:
    found: Assignment = {}
    for at, score in ranked:
        if at not in found and _is_free(fields, at, score, found, titled):
            found[at] = score
    if Column.PROFESSOR not in _meanings(found):
        surnames = [at for at, score in found.items() if score.meaning == Column.SURNAME]
        found |= {at: found[at]._replace(meaning=Column.PROFESSOR) for at in surnames}
    return found


def _is_free(fields: Sequence[Field], at: int, score: Score, found: Assignment, titled: Titled) -> bool:
    field = fields[at]

    def overlaps(rows: frozenset[int]) -> bool:
        return not field.part or len(field.rows & rows) > 0.2 * len(field.rows)

    for meaning in (score.meaning, *score.clue.unless):
        is_weak = score.clue.points < (LIKELY + 2 if meaning == score.meaning else LIKELY)
        if is_weak and meaning in titled and overlaps(titled[meaning]):
            return False
        for other, taken in found.items():
            is_company = meaning == score.meaning and _goes_with(field, score, fields[other], taken)
            if taken.meaning == meaning and overlaps(fields[other].rows) and not is_company:
                return False
    if score.clue is not NO_CLUE or score.meaning not in TIME_COLUMNS - {Column.DAY}:
        return True
    # Where headings name the times, a time with no day or with a date is something else.
    is_timed = any(
        taken.meaning in TIME_COLUMNS - {Column.DAY} and taken.clue.points and fields[other].cells
        for other, taken in found.items()
    )
    is_whole = share(field.cells, lambda cell: looks.is_day_and_time(cell) and not dates_in(cell)) > 0.5
    return is_whole or not is_timed


def _goes_with(field: Field, score: Score, first: Field, taken: Score) -> bool:
    """Whether a second field with one meaning adds to the first, or else is its rival."""
    if field.part:
        is_colleague = (first.part, field.part) == ("brackets1", "brackets2")
        return score.meaning == Column.DISCIPLINE or is_colleague or score.clue.points > LIKELY + 2
    match score.meaning:
        case Column.TERM:  # the year, and then its half
            halves = sorted(max(map(len, one.cells), default=0) for one in (field, first))
            return halves[1] == 4 > halves[0]
        case Column.SURNAME:  # the father's, and then the mother's
            return field.words == first.words
        case Column.DATES:  # the first, and then the last
            return len({*field.words, *first.words} & {"start", "end"}) == 2 and field.words != first.words
        case Column.START | Column.END | Column.DAY if score.clue is NO_CLUE or score.clue.unless:
            return False
        case meaning if meaning in TIME_COLUMNS:
            return score.points > ENOUGH + 1 or score.clue.points >= POSSIBLE or taken.clue.points < POSSIBLE
        case Column.PROFESSOR | Column.ROOM:
            is_alike = {*field.words} ^ {*first.words} <= PARTS
            is_further = score.meaning == Column.PROFESSOR and score.points >= max(
                LIKELY + 3, taken.points - 2.5
            )
            return (
                score.clue.points > 0
                and score.points >= LIKELY
                and (is_alike or (is_further and not repeats(field, first)))
            )
    is_a_part = all(PARTS.intersection(one.words) for one in (field, first))
    return is_a_part and score.meaning in (Column.PERIODS, Column.HOURS) and field.words != first.words


def _meanings(found: Assignment) -> set[Column]:
    return {score.meaning for score in found.values()}


def _is_outdated(field: Field, fields: Sequence[Field]) -> bool:
    """`Docente 2025/2` is kept only for reference beside `Docente 2026/2`, or beside a plain `Docente`."""

    def term(one: Field) -> list[tuple[str, str]]:
        return re.findall(r"\b(20\d\d)(?:[-/.](\d))?\b", one.heading)

    rivals = (term(other) for other in fields if other.words == field.words)
    return bool(term(field)) and any(not other or other > term(field) for other in rivals)


def _is_a_form(fields: Sequence[Field], found: Assignment) -> bool:
    asks = any(heading_status(fields[at].heading) for at in found) or Column.TIMESTAMP in _meanings(found)
    signs = OFFERING_ONLY - (
        {Column.CODE, Column.CLASS} if Column.TIMESTAMP in _meanings(found) else {Column.CODE}
    )
    return asks and _meanings(found).isdisjoint(signs)


def _find_discipline(fields: Sequence[Field], found: Assignment) -> None:
    """An offering needs a discipline, so a heading such as `Nome` or `Course` gives up its other meaning."""
    signs = {*OFFERING_ONLY, Column.ROOM} | (set() if Column.PROFESSOR in _meanings(found) else TIME_COLUMNS)
    if Column.DISCIPLINE in _meanings(found) or _meanings(found).isdisjoint(signs):
        return
    candidates = [
        (score.points, at, score)
        for at, field in enumerate(fields)
        for score in scores_of(field)
        if score.meaning == Column.DISCIPLINE and score.points > ENOUGH + 1 and len(set(field.cells)) > 1
        if field.fill > 0.15 and not (at in found and found[at].meaning == Column.CODE)
    ]
    if candidates:
        _points, at, score = max(candidates, key=lambda candidate: candidate[0])
        found[at] = score


def _find_codes(fields: Sequence[Field], found: Assignment) -> None:
    """Codes go one to one with the disciplines' names, which outweighs a heading such as `Course` or `ID`."""
    names = next((fields[at] for at, score in found.items() if score.meaning == Column.DISCIPLINE), None)
    codes = [at for at, score in found.items() if score.meaning == Column.CODE]
    if (
        not names
        or names.part
        or len(set(names.cells)) < 5
        or share(names.cells, looks.CODED_NAME.fullmatch) > 0.5
    ):
        return
    # A code that many names share is that of a department, and one under a vague heading may be a row's.
    for at in codes:
        count, least = len(set(fields[at].cells)), len({names.sample[row] for row in fields[at].rows})
        if count > 0.4 * least and (count < 1.3 * least or not found[at].clue.is_partial):
            return
        del found[at]
    for at, field in enumerate(fields):
        is_named = {"code", "id"}.intersection(field.words)
        is_coded = (
            is_named
            or share(field.cells, re.compile(r"(?=.*[A-Z]|\d{3})[A-Z\d]+[ .-]?[A-Z\d.]+$").match) > 0.8
        )
        # No campus has a room of its own for each of very many disciplines.
        weaker = [Column.COURSE, *[Column.ROOM] * (30 < len(set(field.cells)) < 0.7 * len(field.cells))]
        is_open = at not in found or found[at].meaning in weaker or found[at].clue.points < LIKELY - 1
        pairs = ((field.sample[row], names.sample[row]) for row in field.rows)
        if (
            field is not names
            and is_open
            and is_coded
            and field.fill > 0.5 * names.fill
            and not counts_rows(field)
        ):
            if max(map(len, field.cells)) < 16 and is_one_to_one(pairs, 1.3 if is_named else 1.15):
                found[at] = Score(LIKELY, Column.CODE, Clue(LIKELY, ""))
                return


def _find_letters_of_codes(fields: Sequence[Field], found: Assignment) -> None:
    """A code may take two neighbouring columns: its department's letters, and then its number."""
    for at, (first, second) in enumerate(pairwise(fields)):
        meanings = [found[one].meaning if one in found else None for one in (at, at + 1)]
        is_named = any(one.meaning == Column.CODE and one.clue.points >= LIKELY for one in scores_of(second))
        is_named |= second.words == ("number",)
        is_open = meanings[0] not in (Column.CLASS, Column.BUILDING, *TIME_COLUMNS) and not first.part
        if (
            not is_open
            or "curso" in first.words
            or not (meanings[1] == Column.CODE or (is_named and not meanings[1]))
        ):
            continue
        if (
            min(share(first.cells, looks.is_department), share(second.cells, re.compile(r"\d\w{0,4}$").match))
            > 0.8
        ):
            for other in [other for other, score in found.items() if score.meaning == Column.CODE]:
                del found[other]
            found |= dict.fromkeys((at, at + 1), Score(SURE, Column.CODE, Clue(SURE, "")))
            return


def _find_single_rooms(fields: Sequence[Field], found: Assignment) -> None:
    """Where one column divides the rooms of another, the other has their kinds or their buildings."""
    rooms = [at for at, score in found.items() if score.meaning == Column.ROOM and not fields[at].part]
    for at, field in enumerate(fields if len(rooms) == 1 else ()):
        score = next(
            (one for one in scores_of(field) if one.meaning == Column.ROOM and one.points > ENOUGH), None
        )
        pairs = {(field.sample[row], fields[rooms[0]].sample[row]) for row in field.rows}
        if (
            score
            and at not in found
            and 1.5 * len({kind for _room, kind in pairs}) < len(pairs) < 1.1 * len(dict(pairs))
        ):
            del found[rooms[0]]
            found[at] = score
            return


def _drop_departments(fields: Sequence[Field], found: Assignment) -> None:
    """A department stands in for the course only where no class attends, since a class is taught by several."""
    classes = (fields[at] for at, score in found.items() if score.meaning == Column.CLASS)
    if any(share(one.cells, looks.is_cohort) > 0.5 for one in classes):
        for at in [at for at, score in found.items() if score.clue.pattern == "department"]:
            del found[at]


def _drop_lone_day(fields: Sequence[Field], found: Assignment) -> None:
    """With no column for any other day, and no times under it, `TH` or `M/F` is an abbreviation."""
    days = [at for at, score in found.items() if score.meaning == Column.GRID]
    if (
        len(days) == 1
        and len(fields[days[0]].heading) < 4
        and not share(fields[days[0]].cells, looks.spans_in)
    ):
        del found[days[0]]


def _find_foreign_ids(found: Assignment) -> None:
    """Other systems have a `Class ID` too, which is the number of a section."""
    for at, score in (
        found.items() if _meanings(found).isdisjoint({Column.DISCIPLINE_ID, Column.SEMESTER}) else ()
    ):
        if score.meaning == Column.CLASS_ID and Column.SECTION not in _meanings(found):
            found[at] = score._replace(meaning=Column.SECTION)


def _find_wrapped_names(fields: Sequence[Field], found: Assignment) -> None:
    """In a grid's cell, a line that has no other meaning continues the discipline's name above it."""
    for at, field in enumerate(fields):
        above = found.get(at - 1)
        is_next_line = field.part.startswith("line") and above and above.meaning == Column.DISCIPLINE
        if is_next_line and at not in found:
            found[at] = Score(ENOUGH, Column.DISCIPLINE, NO_CLUE)


def _find_halves_of_years(fields: Sequence[Field], found: Assignment) -> None:
    """A `Semestre` of 1 or 2 is the term beside a calendar year, and beside the year of study."""
    has_year = any(field.cells and all(map(looks.YEAR.fullmatch, field.cells)) for field in fields)
    years = {
        at: score
        for at, field in enumerate(fields)
        for score in scores_of(field)
        if (field.words in (("year",), ("curso",)) or (at not in found and len(set(field.cells)) > 3))
        and score.meaning == Column.SEMESTER
        and score.points > LIKELY
    }
    for at, score in list(found.items()):
        field = fields[at]
        is_named = {*field.words} <= {"semester", "period", "quarter", "academic"}
        is_half = is_named and share(field.cells, lambda cell: re.match(r"[12](?!\d)", cell)) == 1
        if (
            score.meaning == Column.SEMESTER
            and is_half
            and (years or (has_year and len(set(field.cells)) == 1))
        ):
            found |= {at: score._replace(meaning=Column.TERM), **years}


def _find_starts_and_ends(fields: Sequence[Field], found: Assignment) -> None:
    """Of two neighbouring columns of lone clock times under different headings, the later is the end."""
    for at, (first, second) in enumerate(pairwise(fields)):
        meanings = {found[one].meaning for one in (at, at + 1) if one in found}
        is_untimed = _meanings(found) & TIME_COLUMNS in ({Column.DAY}, {Column.GRID})
        is_open = (
            meanings <= TIME_COLUMNS and meanings != {Column.START, Column.END} and (meanings or is_untimed)
        )
        if not is_open or first.words == second.words != () or first.part or is_edge_of_day(first.heading):
            continue
        pairs = [(first.sample[row], second.sample[row]) for row in first.rows]
        if pairs and sum(looks.is_before(*pair) for pair in pairs) > 0.8 * len(pairs):
            found |= {at: Score(LIKELY, Column.START, NO_CLUE), at + 1: Score(LIKELY, Column.END, NO_CLUE)}


def _find_periods_of_days(fields: Sequence[Field], found: Assignment) -> None:
    """Beside days that have no times, an English `Period` counts the periods of the day."""
    for at, score in found.items() if _meanings(found) & TIME_COLUMNS == {Column.DAY} else ():
        if plain(fields[at].heading) == "period":
            found[at] = score._replace(meaning=Column.TIMES)


def _find_theory_and_practice(fields: Sequence[Field], found: Assignment) -> None:
    """Bare `T` and `P` give the weekly periods where nothing else does, or `Créditos` counts all sections."""
    parts = [
        at
        for at, field in enumerate(fields)
        if field.words and {*field.words} <= PARTS and share(field.cells, looks.is_weekly_amount) > 0.9
    ]
    loads = [at for at, score in found.items() if score.meaning in (Column.PERIODS, Column.HOURS)]
    if len(parts) < 2 or (not loads and _meanings(found) & TIME_COLUMNS):
        return
    rows = zip(*(fields[at].sample for at in parts), strict=True)
    sums = [sum(int(cell) for cell in row if cell.isdecimal()) for row in rows]
    for at in loads:
        pairs = zip(fields[at].sample, sums, strict=True)
        ratios = {int(cell) / own for cell, own in pairs if own and cell.isdecimal()}
        if 1 not in ratios or sum(ratio > 1 and ratio.is_integer() for ratio in ratios) < 2:
            return
    for at in loads:
        del found[at]
    found |= dict.fromkeys(parts, Score(LIKELY, Column.PERIODS, NO_CLUE))
