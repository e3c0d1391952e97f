"""Questions about a file, its columns and its unreadable cells, each with its likely answer first.

A likely answer is assumed only where it loses nothing and invents nothing. The others stop the import.
"""

from collections.abc import Mapping
from functools import cache
from typing import Any

from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.report import MEANINGS, SKIP, Topic

LEAVE_OUT = {SKIP: _("Leave these rows out")}

# The file as a whole.

KIND = Topic(
    "kind",
    _("Is this an offering of disciplines, or the times at which professors can teach?"),
    {
        "offering": _("An offering"),
        "availability": _("Availability, which replaces that of these professors"),
    },
)
NO_DISCIPLINE = Topic("no-discipline", _("No column names the discipline. Which one does?"), setting="column")
NO_PROFESSOR = Topic("professor", _("No column names the professor. Which one does?"), setting="column")
UNHEADED = Topic(
    "layout",
    _("No headings are recognised, so the columns are known only by their cells. Check what each one holds."),
    {"keep": _("They are right")},
    group=MEANINGS,
)
COLUMNS = Topic("columns", _("The columns need correcting."), setting="column")
EMPTY = Topic("empty", _("The sheet has no rows to import."), setting="header_row")
NO_COURSE = Topic("course", _("No column gives the course. Which course is it?"), setting="course")
NO_COUNT = Topic(
    "periods",
    _("No column gives weekly periods, total hours or times. Choose one, or give the periods of all rows."),
    {"0": _("None for now: they are entered later"), "2": "2", "4": "4"},
    setting="periods",
)


def discipline_column(columns: Mapping[str, str], is_assumed: bool) -> Topic:
    text = _("No heading names the discipline. Which column holds it?")
    return Topic("discipline", text, columns, is_assumed)


def term(names: list[str], is_assumed: bool) -> Topic:
    options = {**{name: name for name in names}, "all": _("All of them, as one term")}
    return Topic("term", _("The file holds several terms. Which is to be read?"), options, is_assumed)


def versions(names: list[str], is_assumed: bool, are_rivals: bool) -> Topic:
    """Rivals have different disciplines, so leaving one out may lose real rows."""
    options = {**{name: name for name in names}, "all": _("All of them")}
    text = _("Several sheets seem to be versions of one timetable. Which is to be read?")
    return Topic("version", text, likely_first("all", options) if are_rivals else options, is_assumed)


def other_sheets(are_parts: bool) -> Topic:
    text = _("Other sheets, which are laid out differently, have further disciplines.")
    options = {
        "leave": _("Leave those sheets out"),
        "read": _("Read them too"),
        "instead": _("Read only those"),
    }
    return Topic("other-disciplines", text, likely_first("read" if are_parts else "leave", options))


BARE_NAMES = Topic(
    "only-name-and-time",
    ngettext_lazy(
        "%(number)s cell has only a name, where the others have a code. Is it a lesson?",
        "%(number)s cells have only a name, where the others have a code. Are they lessons?",
        "number",
    ),
    {"keep": _("They are lessons"), **LEAVE_OUT},
)
ODD_ROWS = Topic(
    "only-name",
    ngettext_lazy(
        "%(number)s row has a name, but lacks what the other rows have. Is it a discipline?",
        "%(number)s rows have a name, but lack what the other rows have. Are they disciplines?",
        "number",
    ),
    {"keep": _("They are disciplines"), **LEAVE_OUT},
)
LOST_ROWS = Topic(
    "lost-rows",
    ngettext_lazy(
        "%(number)s row has a professor and a time, but names no discipline.",
        "%(number)s rows have a professor and a time, but name no discipline.",
        "number",
    ),
    LEAVE_OUT,
)
NAMELESS_CELLS = Topic(
    "no-discipline-name",
    ngettext_lazy(
        "%(number)s cell has part of a lesson, but not its discipline.",
        "%(number)s cells have parts of lessons, but not their disciplines.",
        "number",
    ),
    {"leave": _("Import without them"), "name": _("Take each cell's text for the discipline's name")},
)
STRAYS = Topic(
    "no-day",
    ngettext_lazy(
        "%(number)s cell seems a lesson with no day or time. You can correct the label of its row or column.",
        "%(number)s cells seem lessons with no day or time. You can correct their row or column labels.",
        "number",
    ),
    {"leave": _("Import without them")},
)


# Cells and rows that cannot be read.


@cache
def unreadable(column: Column) -> Topic:
    text = ngettext_lazy(
        "%(number)s row has a “%(column)s” that cannot be read.",
        "%(number)s rows have a “%(column)s” that cannot be read.",
        "number",
    )
    empty = {} if column == Column.DISCIPLINE else {"empty": _("Read those cells as empty")}
    options = LEAVE_OUT | empty if column == Column.COURSE else empty | LEAVE_OUT  # a row needs its course
    return Topic(f"bad-{column}", text, options, words={"column": column.label})


GARBLED = Topic(
    "bad-accents",
    ngettext_lazy("%(number)s row has garbled accents.", "%(number)s rows have garbled accents.", "number"),
    {"restore": _("Restore the accents"), **LEAVE_OUT},
)
ROWS = Topic(
    "bad-rows",
    ngettext_lazy(
        "%(number)s row cannot be imported as it is.",
        "%(number)s rows cannot be imported as they are.",
        "number",
    ),
    LEAVE_OUT,
)
UNKNOWN_COURSE = Topic(
    "unknown-course",
    ngettext_lazy(
        "%(number)s row is of a course that is not in the catalog.",
        "%(number)s rows are of a course that is not in the catalog.",
        "number",
    ),
    LEAVE_OUT,
)
UNSPLIT = Topic(
    "unsplit",
    ngettext_lazy(
        "%(number)s name seems to hold other things too. You can split its cell by example, below the sheet.",
        "%(number)s names seem to hold other things too. You can split a cell by example, below the sheet.",
        "number",
    ),
    {"keep": _("Keep the names as they are"), **LEAVE_OUT},
)
SHIFTED = Topic(
    "long-rows",
    ngettext_lazy(
        "%(number)s row goes on past the last heading.",
        "%(number)s rows go on past the last heading.",
        "number",
    ),
    {"read": _("Read them, and ignore the rest"), **LEAVE_OUT},
)


def later_table(first: int) -> Topic:
    text = _("Another table seems to start at row %(row)s. Does it list disciplines too?")
    options = {SKIP: _("Leave it out"), "keep": _("Read it under the first table's headings")}
    return Topic("later-table", text, options, words={"row": first})


def nameless(continues: bool) -> Topic:
    options = {"above": _("They continue the discipline above"), "free": _("They are free periods")}
    text = ngettext_lazy(
        "%(number)s row has times but no discipline.",
        "%(number)s rows have times but no discipline.",
        "number",
    )
    return Topic("no-name", text, likely_first("above" if continues else "free", options), True)


def is_lasting(key: str) -> bool:
    """Whether an answer holds for next term's file too. Those on terms, slips, rows or letters do not."""
    passing = (
        "term",
        "version",
        "bells",
        "unknown-course",
        "bad-",
        "flaws",
        "meanings",
        "column-",
        "discipline",
        "missing",
        "only-name",
        "lost-rows",
        "later-table",
        "room-spellings",
    )
    return not key.startswith(passing)


def likely_first(likely: str, options: Mapping[str, Any]) -> dict[str, Any]:
    return {likely: options[likely], **options}
