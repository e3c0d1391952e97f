"""A time along a grid's edge that is out of order among its neighbours, and so was mistyped."""

from collections import defaultdict
from collections.abc import Sequence

from scheduler.engine.week import clock
from timetabling.intake.sheets import time_topics
from timetabling.intake.sheets.cells.clocks import DAWN, NOON
from timetabling.intake.sheets.cells.times import Clock
from timetabling.intake.sheets.grids.blocks import Block, Box
from timetabling.intake.sheets.grids.clocks import on_24_hours
from timetabling.intake.sheets.report import Doubt, Place, Report

SHORTEST_GAP = 10  # minutes


def settle_order(blocks: Sequence[Block], report: Report) -> None:
    for block in blocks:
        days: defaultdict[object, defaultdict[Clock, list[Box]]] = defaultdict(lambda: defaultdict(list))
        for box in block.boxes:
            if len(box.label.spans) == 1 and isinstance(span := box.label.spans[0], Clock) and span.end:
                days[box.label.days, box.label.owners][span].append(box)
        for boxes in days.values():
            for span, gap in _out_of_order(list(boxes)).items():
                topic = time_topics.out_of_order(is_assumed=_on_the_dial(span) == _on_the_dial(gap))
                for box in filter(lambda box: box.lines, boxes[span]):
                    place = Place(block.sheet.name, box.lines[0].row, box.lines[0].column)
                    text = f"{clock(span.start)}–{clock(span.end or 0)}"
                    if report.ask(topic, Doubt(where=place, text=text)) == "between":
                        box.label = box.label._replace(spans=(gap,))


def _on_the_dial(span: Clock) -> tuple[int, int]:
    return span.start % NOON, (span.end or 0) % NOON


def _out_of_order(spans: list[Clock]) -> dict[Clock, Clock]:
    """Each with the time that its neighbours leave for it."""
    timed = on_24_hours(spans)
    found = {}
    for span, (start, end) in zip(spans, map(_on_the_dial, spans), strict=True):
        if (timed[span].end or 0) - timed[span].start > NOON:  # as in "11 am - 12 am"
            start += NOON * (start < DAWN)
            found[span] = Clock(start, start + (end - start) % NOON)
    timed |= found
    if len(spans) > 2:
        first, last = (Clock(one.start - NOON, (one.end or 0) - NOON) for one in (spans[0], spans[-1]))
        found |= {spans[0]: first} if first.end == timed[spans[1]].start and first.start >= DAWN else {}
        found |= {spans[-1]: last} if last.start == timed[spans[-2]].end else {}
    for before, span, after in zip(spans, spans[1:], spans[2:], strict=False):
        earlier, own, later = timed[before], timed[span], timed[after]
        fits = earlier.start <= own.start <= later.start and (own.end or 0) <= (later.end or 0) + 60
        if not fits and later.start - (earlier.end or 0) >= SHORTEST_GAP:
            found[span] = Clock(earlier.end or 0, later.start)
    return found
