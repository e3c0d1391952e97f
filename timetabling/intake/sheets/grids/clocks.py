"""The times along a grid's edge, completed from each other."""

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from scheduler.engine.week import MINUTES_A_DAY, Week, clock
from timetabling.intake.sheets.cells.clocks import DAWN, after_noon
from timetabling.intake.sheets.cells.times import Clock, Codes, Numbered, Span


def written_times(spans: Iterable[Span], week: Week) -> dict[Span, str]:
    """Each of a grid's times, which come in their order, as a list would give it."""
    spans = list(dict.fromkeys(spans))
    closed = _closed(on_24_hours([span for span in spans if isinstance(span, Clock)]), week)
    return {span: _written(closed[span] if isinstance(span, Clock) else span) for span in spans}


def on_24_hours(clocks: list[Clock]) -> dict[Clock, Clock]:
    """After noon, the hours may start again at 1."""
    found: dict[Clock, Clock] = {}
    is_late = False
    for span in clocks:
        is_late = 60 <= span.start < DAWN or (is_late and span.start < clocks[0].start)
        found[span] = after_noon(span) if is_late else span
    return found


def _closed(clocks: dict[Clock, Clock], week: Week) -> dict[Clock, Clock]:
    """Rows that give only their start last as long as most do, or as the term's periods if they are those."""
    starts = sorted({span.start for span in clocks.values()})
    steps = Counter(later - earlier for earlier, later in pairwise(starts))
    usual = min(steps, key=lambda step: (-steps[step], step), default=50)
    bells = {period.start: period.end for period in week.periods}
    ends = {
        start: min(following, start + min(usual, 4 * 60))
        for start, following in pairwise([*starts, MINUTES_A_DAY])
    }
    ends = bells if usual < 80 and bells.keys() >= set(starts) else ends
    return {span: Clock(own.start, own.end or ends[own.start]) for span, own in clocks.items()}


def _written(span: Span) -> str:
    if isinstance(span, Clock):
        return f"{clock(span.start)}-{clock(span.end or 0)}"
    if isinstance(span, Codes):
        return span.first if span.first == span.last else f"{span.first}-{span.last}"
    return f"period {span.number}" if isinstance(span, Numbered) else span.name or "all day"
