"""Grids that are not simply one week: those of one unnamed day, and those of several dated weeks."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain

from scheduler.engine.week import DAYS
from timetabling.intake.sheets import time_topics
from timetabling.intake.sheets.grids.blocks import Block, Box
from timetabling.intake.sheets.grids.owners import day_of
from timetabling.intake.sheets.report import Report


def settle_day(blocks: Sequence[Block], report: Report) -> None:
    """Ask for the day, if no label or title names any."""
    if not any(day_of(block) or any(box.label.days for box in block.boxes) for block in blocks):
        day = report.ask(time_topics.ONE_DAY)
        for box in chain.from_iterable(block.boxes for block in blocks):
            box.label = box.label._replace(days=(day,))


def settle_week(blocks: Sequence[Block], report: Report) -> None:
    """Of dated weeks that differ, one is read. The likely one has most in common with the others."""
    weeks = _dated_weeks(blocks)
    lessons = {
        first: {(box.label._replace(date=""), block.text(line)) for block, box in own for line in box.lines}
        for first, own in weeks.items()
    }
    uses = Counter(lesson for own in lessons.values() for lesson in own)
    if all(count == len(weeks) for count in uses.values()):
        return
    texts = {first: {text for _label, text in own} for first, own in lessons.items()}
    shared = Counter(text for own in texts.values() for text in own)
    likely = max(weeks, key=lambda first: sum(shared[text] for text in texts[first]))
    answer = report.ask(time_topics.week([likely, *weeks][:60]))
    for block, box in (pair for first, own in weeks.items() if answer not in (first, "all") for pair in own):
        block.pass_over(box)


def _dated_weeks(blocks: Sequence[Block]) -> dict[str, list[tuple[Block, Box]]]:
    """The boxes of each week, by its first date. Another starts where a new date is no later in the week."""
    weeks = defaultdict(list)
    firsts: dict[str, str] = {}
    first, latest = "", len(DAYS)
    dated = [(block, box) for block in blocks for box in block.boxes if box.label.date]
    for block, box in dated:
        if box.label.date not in firsts:
            day = DAYS.index(box.label.days[0])
            first, latest = box.label.date if day <= latest else first, day
            firsts[box.label.date] = first
        weeks[firsts[box.label.date]].append((block, box))
    return weeks
