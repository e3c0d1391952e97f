"""Which of a list's columns only say again what another does."""

import re
from collections.abc import Mapping, Sequence

from scheduler.engine.week import DAYS
from timetabling.intake.sheets.cells.clocks import with_hours
from timetabling.intake.sheets.cells.day_letters import days_by_letter
from timetabling.intake.sheets.cells.marks import heading_slot
from timetabling.intake.sheets.cells.time_words import DATES
from timetabling.intake.sheets.cells.times import Clock, Codes
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.fields import Field, say_the_same
from timetabling.intake.sheets.meanings.looks import share
from timetabling.intake.sheets.meanings.scoring import Score


def repeats(field: Field, other: Field) -> bool:
    """Whether it names the same people or rooms as the other, as a code or a short name does.

    A professor's assistant may go one to one with them too, but has a full name of their own.
    """
    pairs = [(plain(field.sample[at]).split(), plain(other.sample[at]).split()) for at in field.rows]
    others = sum(len(own) > 1 and len(theirs) != 1 and set(own).isdisjoint(theirs) for own, theirs in pairs)
    are_people = share(field.cells, looks.is_person) > 0.6
    return say_the_same(field, other) and not (are_people and others > 0.6 * len(pairs))


def repeated_times(fields: Sequence[Field], scores: Mapping[int, Score]) -> set[int]:
    """A registrar may give each time three times: as a range, as a start and an end, and under its day."""
    meanings = {at: score.meaning for at, score in scores.items()}
    found = _beside_weekdays(fields, meanings) | _beside_clocks(fields, meanings)
    timed = [at for at, meaning in meanings.items() if meaning in TIME_COLUMNS and at not in found]
    timed.sort(
        key=lambda at: (
            not scores[at].clue.points,
            meanings[at] == Column.GRID,
            meanings[at] != Column.TIMES,
            _are_codes(fields[at]),
            at,
        )
    )
    said: list[set[object]] = [set() for _cell in fields[0].sample] if fields else []
    for at in timed:
        facts = [_facts(fields[at].heading, meanings[at], cell) for cell in fields[at].sample]
        if _are_codes(fields[at]) and not all(map(_are_codes, (fields[one] for one in timed))):
            facts = [own.intersection(DAYS) for own in facts]  # the clock times tell what the codes mean
        agree = [own <= known for own, known in zip(facts, said, strict=True) if own]
        # `Hora 2`, or an `Hora` after a second `Dia`, is another meeting, even at the same hour.
        days = sum(meanings[other] == Column.DAY for other in timed if other < at)
        is_another = meanings[at] != Column.GRID and (days > 1 or re.search(r"\d", fields[at].heading))
        if agree and sum(agree) >= 0.7 * len(agree) and not is_another:
            found.add(at)
        else:
            said = [known | own for own, known in zip(facts, said, strict=True)]
    return found


def _are_codes(field: Field) -> bool:
    return (
        share(field.cells, lambda cell: any(isinstance(span, Codes) for span in looks.spans_in(cell))) > 0.8
    )


def _beside_clocks(fields: Sequence[Field], meanings: Mapping[int, Column]) -> set[int]:
    """Where clocks give the starts and the ends, times with no clock are counts or codes for them."""
    ends = (at for at, meaning in meanings.items() if meaning in (Column.START, Column.END))
    clocked = {at for at in ends if share(fields[at].cells, looks.has_clock) > 0.8}
    if not {Column.START, Column.END} <= {meanings[at] for at in clocked}:
        return set()
    rows = {row for at in clocked if meanings[at] == Column.START for row in fields[at].rows}
    return {
        at
        for at, meaning in meanings.items()
        if meaning == Column.TIMES and share(fields[at].cells, _lacks_a_clock) > 0.8
        if fields[at].rows <= rows or all(map(str.isdecimal, fields[at].cells))
    }


def _lacks_a_clock(cell: str) -> bool:
    spans = looks.spans_in(cell)
    return bool(re.search(r"\d", cell)) and not any(isinstance(span, Clock) for span in spans)


def _beside_weekdays(fields: Sequence[Field], meanings: Mapping[int, Column]) -> set[int]:
    """Beside a column of times for each weekday, other days and times are exams, or keys for sorting."""
    weekdays = [at for at, meaning in meanings.items() if meaning == Column.GRID]
    if (
        sum(share(fields[at].cells, lambda cell: looks.is_time(with_hours(cell))) > 0.5 for at in weekdays)
        < 3
    ):
        return set()
    others = {at for at, meaning in meanings.items() if meaning in TIME_COLUMNS - {Column.GRID}}
    if not any(share(fields[at].cells, DATES.search) > 0.5 for at in others):
        return {at for at in others if share(fields[at].cells, looks.is_whole_time) < 0.5}
    return others | {
        at + 1 for at in others if meanings.get(at + 1) == Column.ROOM and at < min(weekdays) - 2
    }


def _facts(heading: str, meaning: Column, cell: str) -> set[object]:
    """The days, and the times of day, that a cell mentions."""
    if meaning == Column.GRID:
        slot = heading_slot(heading)
        return {*slot.days, *slot.spans, *looks.spans_in(cell)} if cell and slot else set()
    slots = looks.slots_in(cell) if cell else []
    facts: set[object] = {day for slot in slots for day in slot.days} if slots else {*days_by_letter(cell)}
    for span in (span for slot in slots for span in slot.spans):
        facts |= {span.start, span.end} - {None} if isinstance(span, Clock) else {span}
    return facts
