"""Giving each field one meaning, the best scores first."""

import re
from collections.abc import Mapping, Sequence

from timetabling.intake.sheets.cells.marks import heading_status
from timetabling.intake.sheets.cells.numbers import dates_in
from timetabling.intake.sheets.columns import OFFERING_ONLY, TIME_COLUMNS, Column
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.evidence import ENOUGH, LIKELY, NO_CLUE, POSSIBLE
from timetabling.intake.sheets.meanings.fields import Field
from timetabling.intake.sheets.meanings.looks import share
from timetabling.intake.sheets.meanings.repeats import repeated_times, repeats
from timetabling.intake.sheets.meanings.revision import PARTS, Assignment, meanings_in, revise_meanings
from timetabling.intake.sheets.meanings.scoring import Score, scores_of

Titled = Mapping[Column, frozenset[int]]  # the sampled records to which a title gives each meaning


def assign_meanings(fields: Sequence[Field], titled: Titled) -> Assignment:
    ranked = [
        (at, score)
        for at, field in enumerate(fields)
        for score in scores_of(field)
        if score.points >= ENOUGH and not _is_outdated(field, fields)
    ]
    # Of two rivals with like scores, the one that more records fill wins.
    ranked.sort(key=lambda item: (not fields[item[0]].cells, -_weight(fields[item[0]], item[1])))
    found = _assign(fields, ranked, titled)
    if _is_a_form(fields, found):
        # The disciplines in a form are only those that someone would like to teach.
        wanted = {Column.STATUS} if meanings_in(found).isdisjoint(TIME_COLUMNS) else set()
        kept = [
            (at, s)
            for at, s in ranked
            if s.meaning not in {Column.DISCIPLINE, *wanted} and s.clue.points
            if s.meaning == Column.TIMESTAMP or share(fields[at].cells, looks.is_timestamp) < 0.5
        ]
        return _assign(fields, kept, titled)
    before = meanings_in(found)
    _find_discipline(fields, found)
    for at, score in ranked:  # the meaning that the discipline's column gave up goes to the next best
        if score.meaning in before - meanings_in(found) and at not in found and score.clue.points >= LIKELY:
            found[at] = score
    if Column.DISCIPLINE in meanings_in(found):
        # In an offering, the times at which a professor is free are not those of the discipline.
        found = {
            at: score
            for at, score in found.items()
            if score.meaning not in (Column.STATUS, Column.TIMESTAMP)
            and not heading_status(fields[at].heading)
        }
    revise_meanings(fields, found)
    repeated = repeated_times(fields, found)
    return {at: score for at, score in found.items() if at not in repeated}


def _weight(field: Field, score: Score) -> float:
    """With no heading to go by, a full column is likelier, and disciplines are more varied than courses."""
    if score.clue is not NO_CLUE or field.part:
        return score.points + field.fill
    return (
        score.points + 4 * field.fill - 3 + (score.meaning == Column.DISCIPLINE) * min(2, 8 * field.distinct)
    )


def _assign(fields: Sequence[Field], ranked: Sequence[tuple[int, Score]], titled: Titled) -> Assignment:
    found: Assignment = {}
    for at, score in ranked:
        if at not in found and _is_free(fields, at, score, found, titled):
            found[at] = score
    if Column.PROFESSOR not in meanings_in(found):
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
            is_confirmed = score.points > score.clue.points or not score.clue.is_partial or not field.cells
            return is_confirmed and (
                score.points > ENOUGH + 1 or score.clue.points >= POSSIBLE or taken.clue.points < POSSIBLE
            )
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


def _is_outdated(field: Field, fields: Sequence[Field]) -> bool:
    """`Docente 2025/2` is kept only for reference beside `Docente 2026/2`, or beside a plain `Docente`."""

    def term(one: Field) -> list[tuple[str, str]]:
        return re.findall(r"\b(20\d\d)(?:[-/.](\d))?\b", one.heading)

    rivals = (term(other) for other in fields if other.words == field.words)
    return bool(term(field)) and any(not other or other > term(field) for other in rivals)


def _is_a_form(fields: Sequence[Field], found: Assignment) -> bool:
    asks = any(heading_status(fields[at].heading) for at in found) or Column.TIMESTAMP in meanings_in(found)
    signs = OFFERING_ONLY - (
        {Column.CODE, Column.CLASS} if Column.TIMESTAMP in meanings_in(found) else {Column.CODE}
    )
    return asks and meanings_in(found).isdisjoint(signs)


def _find_discipline(fields: Sequence[Field], found: Assignment) -> None:
    """An offering needs a discipline, so a heading such as `Nome` or `Course` gives up its other meaning."""
    signs = {*OFFERING_ONLY, Column.ROOM} | (
        set() if Column.PROFESSOR in meanings_in(found) else TIME_COLUMNS
    )
    if Column.DISCIPLINE in meanings_in(found) or meanings_in(found).isdisjoint(signs):
        return
    candidates = [
        (score.points + 3 * field.distinct, at, score)
        for at, field in enumerate(fields)
        for score in scores_of(field)
        if score.meaning == Column.DISCIPLINE and score.points > ENOUGH + 1 and len(set(field.cells)) > 1
        if field.fill > 0.15 and not (at in found and found[at].meaning == Column.CODE)
    ]
    if candidates:
        _points, at, score = max(candidates, key=lambda candidate: candidate[0])
        found[at] = score
