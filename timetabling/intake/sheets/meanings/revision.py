"""Meanings that only the other columns show, or rule out."""

import re
from collections.abc import Sequence
from itertools import pairwise

from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.evidence import ENOUGH, LIKELY, NO_CLUE, SURE, Clue
from timetabling.intake.sheets.meanings.fields import Field, counts_rows, is_one_to_one
from timetabling.intake.sheets.meanings.looks import share
from timetabling.intake.sheets.meanings.scoring import Score, scores_of

PARTS = {"l", "theory", "practice"}  # of a discipline, which may have a column each
Assignment = dict[int, Score]  # by the field's position


def revise_meanings(fields: Sequence[Field], found: Assignment) -> None:
    _find_names_of_codes(fields, found)
    _find_codes(fields, found)
    _find_letters_of_codes(fields, found)
    _drop_departments(fields, found)
    _drop_lone_day(fields, found)
    _find_foreign_ids(found)
    _find_single_rooms(fields, found)
    _find_wrapped_names(fields, found)
    _find_halves_of_years(fields, found)
    _drop_unreadable_times(fields, found)
    _find_periods_of_days(fields, found)
    _find_starts_and_ends(fields, found)
    _find_theory_and_practice(fields, found)


def meanings_in(found: Assignment) -> set[Column]:
    return {score.meaning for score in found.values()}


def _find_names_of_codes(fields: Sequence[Field], found: Assignment) -> None:
    """With no plain heading for the discipline, it is the column of names that best follows the codes."""
    codes = [fields[at] for at, score in found.items() if score.meaning == Column.CODE]
    named = [at for at, score in found.items() if score.meaning == Column.DISCIPLINE]
    if len(codes) != 1 or codes[0].part or any(found[at].clue.points >= LIKELY for at in named):
        return
    fitting = [
        (score.clue.points, score.points, at, score)
        for at, field in enumerate(fields)
        for score in scores_of(field)
        if score.meaning == Column.DISCIPLINE and names_codes(field, codes[0])
        if at not in found or found[at].meaning in (Column.DISCIPLINE, Column.COURSE)
    ]
    if fitting:
        *_rank, at, score = max(fitting, key=lambda one: one[:2])
        for other in named:
            del found[other]
        found[at] = score


def names_codes(field: Field, codes: Field) -> bool:
    """Nearly every code has one of its names, and few codes share one."""
    pairs = {(codes.sample[row], field.sample[row]) for row in codes.rows & field.rows}
    is_full = len(codes.rows & field.rows) > 0.9 * len(codes.rows) and len(pairs) > 4
    is_own = len(pairs) < 1.15 * len(dict(pairs)) and len(pairs) < 1.6 * len({name for _code, name in pairs})
    are_names = share(field.cells, looks.is_name) > 0.8 and share(field.cells, looks.is_surely_a_person) < 0.2
    return is_full and is_own and are_names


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
            or share(
                field.cells,
                re.compile(r"(?=.*[A-Z]|\d{3})([A-Z]+ (?=.*\d))?[A-Z\d]+[ ._-]?[A-Z\d._]+$").match,
            )
            > 0.8
        )
        # No campus has a room of its own for each of very many disciplines.
        weaker = [Column.COURSE, *[Column.ROOM] * (30 < len(set(field.cells)) < 0.7 * len(field.cells))]
        is_open = at not in found or found[at].meaning in weaker or found[at].clue.points < LIKELY - 1
        pairs = ((field.sample[row], names.sample[row]) for row in field.rows)
        if (
            field is names
            or not (is_open and is_coded)
            or field.fill <= 0.5 * names.fill
            or counts_rows(field)
        ):
            continue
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
            min(
                share(first.cells, looks.is_department),
                share(second.cells, re.compile(r"[A-Z]?\d\w{0,4}$").match),
            )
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
    """A department stands in for the course only where no class attends, since several teach a class."""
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
        found.items() if meanings_in(found).isdisjoint({Column.DISCIPLINE_ID, Column.SEMESTER}) else ()
    ):
        if score.meaning == Column.CLASS_ID and Column.SECTION not in meanings_in(found):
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
        is_named = meanings == {Column.START, Column.END} and bool(found[at].clue.points)
        is_untimed = meanings_in(found) & TIME_COLUMNS in ({Column.DAY}, {Column.GRID})
        is_open = meanings <= TIME_COLUMNS and not is_named and (meanings or is_untimed)
        if not is_open or first.words == second.words != () or first.part:
            continue
        pairs = [(first.sample[row], second.sample[row]) for row in first.rows]
        if (
            pairs
            and "needless" not in (*first.words, *second.words)
            and sum(looks.is_before(*pair) for pair in pairs) > 0.8 * len(pairs)
        ):
            found |= {at: Score(LIKELY, Column.START, NO_CLUE), at + 1: Score(LIKELY, Column.END, NO_CLUE)}


def _drop_unreadable_times(fields: Sequence[Field], found: Assignment) -> None:
    """Where some columns give the days or the times, one that cannot be read so holds something else."""
    for meanings, test in (
        ({Column.DAY, Column.GRID}, looks.is_days),
        ({Column.TIMES, Column.START, Column.END}, lambda cell: looks.is_time(cell) or looks.is_hour(cell)),
    ):
        own = [at for at, score in found.items() if score.meaning in meanings and fields[at].cells]
        read = [at for at in own if found[at].meaning == Column.GRID or share(fields[at].cells, test) > 0.8]
        for at in own if any(found[at].clue.points for at in read) else ():
            is_guessed = found[at].meaning == Column.DAY and not found[at].clue.points and at not in read
            if is_guessed or (
                at not in read and not share(fields[at].cells, looks.slots_in) and len(fields[at].cells) > 4
            ):
                del found[at]


def _find_periods_of_days(fields: Sequence[Field], found: Assignment) -> None:
    """Beside days that have no times, an English `Period` counts the periods of the day."""
    for at, score in found.items() if meanings_in(found) & TIME_COLUMNS == {Column.DAY} else ():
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
    if len(parts) < 2 or (not loads and meanings_in(found) & TIME_COLUMNS):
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
