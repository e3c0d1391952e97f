"""Starts, ends and lengths that come in cells of their own."""

import re
from dataclasses import replace

from django.utils.translation import gettext as _

from scheduler.engine.week import MINUTES_A_DAY, clock
from timetabling.intake.sheets.cells.numbers import read_amount
from timetabling.intake.sheets.cells.times import Clock, Codes, Numbered, Span
from timetabling.intake.sheets.cells.words import CellError

DAWN, NOON = 6 * 60, 12 * 60


def between(start: Span, end: Span) -> list[Span]:
    """Either may be after noon without saying so, as in `11:30` to `1:00`, or `6:00` to `9:00 pm`."""
    if isinstance(start, Clock) and isinstance(end, Clock):
        is_afternoon = 60 <= end.start < DAWN and 7 * 60 <= start.start < 13 * 60
        closing = end.start + NOON * is_afternoon or MINUTES_A_DAY
        opening = start.start + NOON * (start.start < 8 * 60 and NOON < closing - start.start < 17 * 60)
        if opening < closing:
            return [Clock(opening, closing)]
    if isinstance(start, Codes) and isinstance(end, Codes):
        return [replace(start, last=end.last)]
    if isinstance(start, Numbered) and isinstance(end, Numbered) and start.number <= end.number:
        return [Numbered(number) for number in range(start.number, end.number + 1)]
    raise CellError(_("The end is not a time after the start."))


def as_clock(text: str) -> str:
    """A time cell that lost its format shows a fraction of a day."""
    is_fraction = re.fullmatch(r"0[.,]\d+", text)
    return clock(round(float(text.replace(",", ".")) * MINUTES_A_DAY)) if is_fraction else text


def with_hours(text: str) -> str:
    """Under a day, `9/11` is from nine to eleven, if it could be a meeting. So is `0911/B2`, in that room."""
    found = re.match(r"(\d\d?)/(\d\d?)(?![\d/])", text) or re.match(r"(\d\d)(\d\d)(?=/[^\W\d])", text)
    is_meeting = (
        found and 60 * int(found[1]) >= DAWN and 0 < int(found[2]) - int(found[1]) < 6 and int(found[2]) < 24
    )
    return f"{found[1]}:00-{found[2]}:00{text[found.end() :]}" if found and is_meeting else text


def after_noon(span: Clock) -> Clock:
    end = span.end + NOON if span.end and span.end < NOON else span.end
    return replace(span, start=span.start + NOON, end=end)


def lasting(span: Span, length: str) -> Span:
    """A start with an end after it. `1:30` and `2` are hours, and `90` is minutes."""
    amount = read_amount(as_clock(length).removesuffix("min").removesuffix("minutes"))
    minutes = int(amount * 60 if amount < 15 else amount)
    if isinstance(span, Clock) and not span.end and 0 < minutes <= MINUTES_A_DAY - span.start:
        return Clock(span.start, span.start + minutes)
    return span
