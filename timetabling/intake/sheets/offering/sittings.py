"""The days and spans at which a discipline meets, before they are laid on the term's periods."""

from typing import NamedTuple

from timetabling.intake.sheets.cells.times import Clock, Span
from timetabling.intake.sheets.offering.lines import Line
from timetabling.intake.sheets.slots import Placed

SLIVER = 20  # minutes, which are too few for a period


class Sitting(NamedTuple):
    day: str
    span: Span

    @property
    def is_open(self) -> bool:
        return isinstance(self.span, Clock) and self.span.end is None and not self.span.count


Sittings = dict[Sitting, tuple[Line, Placed]]


def without_slivers(sittings: Sittings) -> Sittings:
    """A grid may have a row for every quarter of an hour. Those that follow each other are one meeting."""
    slivers = [
        (day, span)
        for day, span in sittings
        if isinstance(span, Clock) and 0 < (minutes_of(span) or 0) <= SLIVER
    ]
    joined = {sitting: source for sitting, source in sittings.items() if sitting not in slivers}
    starts: dict[tuple[str, int | None], int] = {}  # of the meetings so far, by their day and end
    for day, span in sorted(slivers, key=lambda sliver: sliver[1].start):
        starts[day, span.end] = start = starts.pop((day, span.start), span.start)
        joined.pop(Sitting(day, Clock(start, span.start)), None)
        joined[Sitting(day, Clock(start, span.end))] = sittings[Sitting(day, span)]
    return joined


def minutes_of(span: Span) -> int | None:
    return span.end - span.start if isinstance(span, Clock) and span.end else None
