"""Pasted or saved as CSV, a lesson that was merged over two periods is left only in the first."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from timetabling.intake.sheets import time_topics
from timetabling.intake.sheets.cells.times import Clock
from timetabling.intake.sheets.grids.blocks import Block, Box
from timetabling.intake.sheets.grids.lessons import is_no_lesson
from timetabling.intake.sheets.report import Doubt, Place, Report

LONGEST_PERIOD = 60  # minutes


def restore_merges(blocks: Sequence[Block], report: Report) -> None:
    """Ask, where no lesson is written twice in a row and most have an empty period after them."""
    followed, count = [], 0
    for block in blocks:
        days = defaultdict(list)
        for box in filter(_is_one_period, block.boxes):
            days[box.label.days, box.label.owners].append(box)
        for boxes in days.values():
            for box, following in pairwise(boxes):
                if (text := _text(block, box)) and text == _text(block, following):
                    return
                count += bool(text)
                followed += [(box, following, text)] if text and not following.lines else []
    if count < 4 or len(followed) < 0.7 * count:
        return
    for box, following, text in followed:
        if (
            report.ask(
                time_topics.MERGED, Doubt(where=Place("", box.lines[0].row, box.lines[0].column), text=text)
            )
            == "2"
        ):
            following.lines = box.lines


def _is_one_period(box: Box) -> bool:
    span = box.label.spans[0] if len(box.label.spans) == 1 else None
    return span is not None and not (
        isinstance(span, Clock) and span.end and span.end - span.start > LONGEST_PERIOD
    )


def _text(block: Block, box: Box) -> str:
    text = block.sheet.cell(box.lines[0].row, box.lines[0].column) if box.lines else ""
    return "" if is_no_lesson(text) else text
