"""A time along a grid's edge that is out of order among its neighbours, and so was mistyped."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from scheduler.engine.week import clock
from timetabling.intake.sheets import time_topics
from timetabling.intake.sheets.cells.clocks import NOON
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
            for span, gap in _out_of_order(list(boxes)):
                topic = time_topics.out_of_order(is_assumed=abs(span.start - gap.start) == NOON)
                for box in filter(lambda box: box.lines, boxes[span]):
                    place = Place(block.sheet.name, box.lines[0].row, box.lines[0].column)
                    text = f"{clock(span.start)}–{clock(span.end or 0)}"
                    if report.ask(topic, Doubt(where=place, text=text)) == "between":
                        box.label = box.label._replace(spans=(gap,))


def _out_of_order(spans: list[Clock]) -> Iterator[tuple[Clock, Clock]]:
    """Each with the time that its neighbours leave for it."""
    timed = on_24_hours(spans)
    for before, span, after in zip(spans, spans[1:], spans[2:], strict=False):
        earlier, own, later = timed[before], timed[span], timed[after]
        fits = earlier.start <= own.start <= later.start and (own.end or 0) <= (later.end or 0) + 60
        if not fits and later.start - (earlier.end or 0) >= SHORTEST_GAP:
            yield span, Clock(earlier.end or 0, later.start)
