"""Questions about rooms."""

from functools import cache

from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from timetabling.intake.sheets.report import FLAWS, Topic
from timetabling.intake.sheets.topics import likely_first

NO_ROOM = Topic(
    "no-room",
    ngettext_lazy("%(number)s row names no room.", "%(number)s rows name no room.", "number"),
    {"none": _("They need none"), "any": _("Any room will do")},
    True,
)
ROOMS = Topic(
    "rooms",
    ngettext_lazy(
        "%(number)s row names a room that the term lacks.",
        "%(number)s rows name rooms that the term lacks.",
        "number",
    ),
    {"create": _("Create the rooms"), "ignore": _("Ignore those rooms")},
    True,
)


@cache
def remarks(likely: str) -> Topic:
    text = ngettext_lazy(
        "%(number)s row has more text after a time.", "%(number)s rows have more text after a time.", "number"
    )
    options = {
        "room": _("It is the room"),
        "professor": _("It is the professor"),
        "ignore": _("Nothing that is needed"),
    }
    return Topic("room-remarks", text, likely_first(likely, options))


CROWDED_ROOMS = Topic(
    "crowded-rooms",
    ngettext_lazy(
        "%(number)s row names a place that holds too many lessons to be one room.",
        "%(number)s rows name a place that holds too many lessons to be one room.",
        "number",
    ),
    {"none": _("It is no room, but a building or a placeholder"), "keep": _("It is a room")},
    group=FLAWS,
)
PLACEHOLDERS = Topic(
    "pending-rooms",
    ngettext_lazy(
        "%(number)s row has a room that seems to be a placeholder.",
        "%(number)s rows have a room that seems to be a placeholder.",
        "number",
    ),
    {"none": _("It is no room"), "keep": _("It is a room")},
    group=FLAWS,
)
SIMILAR_NAMES = Topic(
    "room-spellings",
    ngettext_lazy(
        "%(number)s row seems to shorten or misspell the name of another row's room.",
        "%(number)s rows seem to shorten or misspell the names of other rows' rooms.",
        "number",
    ),
    {"same": _("They are the same room"), "apart": _("They are different rooms")},
    group=FLAWS,
)
REMARKS = Topic(
    "remark-rooms",
    ngettext_lazy(
        "%(number)s row has a sentence in place of a room.",
        "%(number)s rows have a sentence in place of a room.",
        "number",
    ),
    {"none": _("It is no room, but a remark"), "keep": _("It is a room")},
    group=FLAWS,
)


@cache
def several_rooms(is_timed: bool, is_slashed: bool) -> Topic:
    """Beside times, rooms are those that are booked. With none, they are those that would do."""
    text = ngettext_lazy(
        "%(number)s row names several rooms.", "%(number)s rows name several rooms.", "number"
    )
    options = {
        "both": _("Each lesson takes them all at once"),
        "choice": _("Each lesson takes any one of them"),
        "in-order": _("The first is for the first meeting, and so on"),
    }
    key, likely = ("several-rooms", "both") if is_timed else ("room-choice", "choice")
    return Topic(key, text, likely_first(likely, options), not (is_timed and is_slashed))
