"""Questions about weekly periods, days and times."""

from collections.abc import Sequence
from functools import cache

from django.utils.dates import WEEKDAYS
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from scheduler.engine.week import DAYS
from scheduler.wording.words import day_name
from timetabling.intake.sheets.report import FLAWS, Topic
from timetabling.intake.sheets.topics import LEAVE_OUT, likely_first


def divisor(likely: list[int], is_assumed: bool) -> Topic:
    text = ngettext_lazy(
        "%(number)s row gives only a term's hours. How many make one weekly period?",
        "%(number)s rows give only a term's hours. How many make one weekly period?",
        "number",
    )
    return Topic(
        "divisor", text, {**{str(n): str(n) for n in likely}, **LEAVE_OUT}, is_assumed, setting="divisor"
    )


FRACTIONS = Topic(
    "fractions",
    ngettext_lazy(
        "%(number)s row does not come to a whole number of weekly periods.",
        "%(number)s rows do not come to a whole number of weekly periods.",
        "number",
    ),
    {"round": _("Round them"), **LEAVE_OUT},
)
COUNTS = Topic(
    "counts",
    ngettext_lazy(
        "%(number)s row gives its discipline other weekly periods than an earlier row.",
        "%(number)s rows give their discipline other weekly periods than an earlier row.",
        "number",
    ),
    {"most": _("Take the largest"), "sum": _("Add them up"), **LEAVE_OUT},
    group=FLAWS,
)


@cache
def no_time(is_assumed: bool) -> Topic:
    text = ngettext_lazy(
        "%(number)s row gives neither weekly periods nor times.",
        "%(number)s rows give neither weekly periods nor times.",
        "number",
    )
    return Topic(
        "no-time", text, {"keep": _("Keep them, as disciplines that take no time"), **LEAVE_OUT}, is_assumed
    )


@cache
def miscount(is_assumed: bool) -> Topic:
    text = ngettext_lazy(
        "In %(number)s row, the times and the weekly periods disagree.",
        "In %(number)s rows, the times and the weekly periods disagree.",
        "number",
    )
    options = {"times": _("Go by the times"), "periods": _("Go by the periods, and pin nothing"), **LEAVE_OUT}
    return Topic("count", text, options, is_assumed)


def bells(likely: str = "nearest", moves: Sequence[int] | None = None) -> Topic:
    """`moves` are the minutes by which fitted bells would move meetings far, or None if none are offered."""
    text = ngettext_lazy(
        "%(number)s row has times that do not fit the term's bells.",
        "%(number)s rows have times that do not fit the term's bells.",
        "number",
    )
    fit: dict[str, object] = {} if moves is None else {"fit": _("Give the whole term bells that fit")}
    if moves:
        fit["fit"] = ngettext_lazy(
            "Give the whole term bells that fit, but move %(number)s meeting by %(most)s minutes",
            "Give the whole term bells that fit, but move %(number)s meetings by up to %(most)s minutes",
            "number",
        ) % {"number": len(moves), "most": max(moves)}
    return Topic("bells", text, likely_first(likely, {**fit, **off_bells(False).options}))


@cache
def off_bells(is_assumed: bool) -> Topic:
    text = ngettext_lazy(
        "%(number)s row has times that even the fitted bells miss.",
        "%(number)s rows have times that even the fitted bells miss.",
        "number",
    )
    options = {"nearest": _("Move them to the nearest periods"), "unpinned": _("Leave those times out")}
    return Topic("off-bells", text, options | LEAVE_OUT, is_assumed, group=FLAWS)


UNEVEN = Topic(
    "uneven",
    ngettext_lazy(
        "%(number)s row gives starts among which its weekly periods do not divide.",
        "%(number)s rows give starts among which their weekly periods do not divide.",
        "number",
    ),
    {
        "round": _("Keep the times, and round the meetings' lengths"),
        "unpinned": _("Leave those times out"),
        **LEAVE_OUT,
    },
    group=FLAWS,
)


@cache
def no_end(is_one_period: bool) -> Topic:
    text = ngettext_lazy(
        "%(number)s row gives a start, and nothing that tells the meeting's length.",
        "%(number)s rows give a start, and nothing that tells the meeting's length.",
        "number",
    )
    options = {"2": _("Two periods"), "1": _("One period"), "3": _("Three periods"), "4": _("Four periods")}
    return Topic(
        "no-end", text, likely_first("1" if is_one_period else "2", options | LEAVE_OUT), is_one_period
    )


MERGED = Topic(
    "merged",
    _(
        "Most lessons have an empty period after them, as merged cells leave when pasted or saved as CSV. "
        "How long are they?"
    ),
    {"2": _("Two periods"), "1": _("One period")},
)
WHOLE_SHIFT = Topic(
    "day-alone",
    ngettext_lazy(
        "%(number)s row gives a day and a shift, but no time.",
        "%(number)s rows give a day and a shift, but no time.",
        "number",
    ),
    {"shift": _("The meeting takes the whole shift"), "unpinned": _("Leave those times out")},
    True,
)


@cache
def day_numbers(monday: int, is_assumed: bool) -> Topic:
    options = {"2": _("2, as in Brazil"), "1": "1", "0": "0"}
    return Topic(
        "monday", _("Days are numbers. Which is Monday?"), likely_first(str(monday), options), is_assumed
    )


@cache
def time_numbers(are_periods: bool) -> Topic:
    options = {"periods": _("Periods, counted from the first"), "hours": _("Hours of the day")}
    text = _("Times are bare numbers. What do they count?")
    return Topic("numbers", text, likely_first("periods" if are_periods else "hours", options), are_periods)


ONE_DAY = Topic(
    "day",
    _("The grid names no day. Which day is it for?"),
    {day: lazy(day_name, str)(day) for day in DAYS},
)


def week(firsts: list[str]) -> Topic:
    text = _("The grids show several weeks that differ. Which week stands for the whole term?")
    return Topic(
        "week-version",
        text,
        {**{first: first for first in firsts}, "all": _("All of them, laid over each other")},
    )


LETTER_M = Topic(
    "letter-m",
    _("Which day is M beside L or V, as in “LMV”?"),
    {"wednesday": WEEKDAYS[2], "tuesday": WEEKDAYS[1]},
)
SEVEN = Topic(
    "seven",
    _("The times do not say am or pm. When are those that start at 7?"),
    {"evening": _("In the evening"), "morning": _("In the morning")},
)


def out_of_order(is_assumed: bool) -> Topic:
    text = _("A time in the grid is out of order among its neighbours. When are its lessons?")
    options = {
        "between": _("Between the times before and after it"),
        "keep": _("At the time that is written"),
    }
    return Topic("time-order", text, options, is_assumed)


PIN_OR_NOT = {"keep": _("Pin them all the same"), "unpinned": _("Leave these disciplines free to move")}


def closed_times(on_a_page: bool) -> Topic:
    text = ngettext_lazy(
        "%(number)s row is at a time when its professor, class or room is not available.",
        "%(number)s rows are at times when their professors, classes or rooms are not available.",
        "number",
    )
    options = likely_first("unpinned" if on_a_page else "keep", PIN_OR_NOT)
    return Topic("closed-times", text, options, is_assumed=not on_a_page)


def clashes(likely: str, is_assumed: bool) -> Topic:
    text = ngettext_lazy(
        "%(number)s row clashes with another, so no timetable can keep every time.",
        "%(number)s rows clash with others, so no timetable can keep every time.",
        "number",
    )
    options = {
        **PIN_OR_NOT,
        "electives": _("Students choose among those of one class; leave the others free to move"),
    }
    return Topic("clashes", text, likely_first(likely, options), is_assumed)


SINGLE_DATES = Topic(
    "single-dates",
    ngettext_lazy("%(number)s row is for a single date.", "%(number)s rows are for a single date.", "number"),
    {"leave": _("They are no weekly lessons"), "weekly": _("They repeat every week")},
    True,
)
HALF_TIMES = Topic(
    "half-times",
    ngettext_lazy(
        "%(number)s row gives a day with no time, or a time with no day.",
        "%(number)s rows give a day with no time, or a time with no day.",
        "number",
    ),
    {"unpinned": _("Leave those times out"), **LEAVE_OUT},
)
