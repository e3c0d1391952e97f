"""Which of a list's many columns of days and times add nothing to its weekly meetings."""

import re
from collections.abc import Mapping, Sequence

from timetabling.intake.sheets.cells.day_letters import days_by_letter
from timetabling.intake.sheets.cells.marks import heading_slot
from timetabling.intake.sheets.cells.time_words import DATES
from timetabling.intake.sheets.cells.times import Clock
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.fields import Field
from timetabling.intake.sheets.meanings.looks import share


def repeated_times(fields: Sequence[Field], meanings: Mapping[int, Column]) -> set[int]:
    """A registrar may give each time three times: as a range, as a start and an end, and under its day."""
    found = _exams(fields, meanings)
    timed = [at for at, meaning in meanings.items() if meaning in TIME_COLUMNS and at not in found]
    timed.sort(key=lambda at: (meanings[at] == Column.GRID, meanings[at] != Column.TIMES, at))
    said: list[set[object]] = [set() for _cell in fields[0].sample] if fields else []
    for at in timed:
        facts = [_facts(fields[at].heading, meanings[at], cell) for cell in fields[at].sample]
        repeats = [own <= known for own, known in zip(facts, said, strict=True) if own]
        # `Hora 2`, or an `Hora` after a second `Dia`, is another meeting, even at the same hour.
        days = sum(meanings[other] == Column.DAY for other in timed if other < at)
        is_another = meanings[at] != Column.GRID and (days > 1 or re.search(r"\d", fields[at].heading))
        if repeats and sum(repeats) >= 0.9 * len(repeats) and not is_another:
            found.add(at)
        else:
            said = [known | own for own, known in zip(facts, said, strict=True)]
    return found


def _exams(fields: Sequence[Field], meanings: Mapping[int, Column]) -> set[int]:
    """Beside a column of times for each weekday, a date with its time and room is a single event."""
    weekdays = [at for at, meaning in meanings.items() if meaning == Column.GRID]
    others = {at for at, meaning in meanings.items() if meaning in (Column.DAY, Column.TIMES)}
    is_weekly = sum(share(fields[at].cells, looks.is_time) > 0.5 for at in weekdays) > 2
    if not is_weekly or not any(share(fields[at].cells, DATES.search) > 0.5 for at in others):
        return set()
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
