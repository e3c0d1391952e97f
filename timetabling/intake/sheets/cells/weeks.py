"""Which weeks a discipline meets in: alternate ones, or half of the term."""

import re
from enum import Enum

from django.utils.translation import gettext as _

from timetabling.intake.sheets.cells.words import CellError, plain, says_nothing


class Weeks(Enum):
    ALL = "all"
    ODD = "odd"
    EVEN = "even"
    ALTERNATE = "alternate"  # every other week, but it does not say which
    FIRST_HALF = "first half"
    SECOND_HALF = "second half"


_FORTNIGHT = r"(?:quin[zc]enal(?:mente)?|fortnightly|bi-?weekly|alternate weeks|semanas alternadas)"
_WEEK = rf"(?:{_FORTNIGHT}\W*)?(?:semanas?|weeks?|quinzena)"
_HALF = (
    r"(?:half|metade|mitad|bimestre)(?: (?:of|d[oa]|del) (?:the )?(?:term|semestre|per[ií]odo(?: letivo)?))?"
)
WORDS = {
    Weeks.ODD: rf"{_WEEK} (?:[1ai]|[ií]mpar(?:es)?)|odd weeks?"
    rf"|{_FORTNIGHT}\W*(?:0?1(?: semana)?|[ai]|[ií]mpar)",
    Weeks.EVEN: rf"{_WEEK} (?:[2b]|ii|par(?:es)?)|even weeks?|{_FORTNIGHT}\W*(?:0?2(?: semana)?|b|ii|par)",
    Weeks.ALTERNATE: _FORTNIGHT,
    Weeks.FIRST_HALF: rf"(?:first|1st|primeir[ao]|primera?|1[ªºao°]?) {_HALF}",
    Weeks.SECOND_HALF: rf"(?:second|2nd|segund[ao]|2[ªºao°]?) {_HALF}",
    Weeks.ALL: r"semanal(?:mente)?|weekly|every week|toda semana|todas as semanas",
}
ANY = re.compile(
    "|".join(
        rf"\b(?P<{weeks.name}>{words})\b(?! ?[-–,] ?\d+\b(?![:h.]\d))" for weeks, words in WORDS.items()
    ),
    re.IGNORECASE,
)


def take_weeks(text: str) -> tuple[str, Weeks | None]:
    """The text without what it says of weeks, and what that is."""
    if not (found := ANY.search(text)):
        return text, None
    return re.sub(r"\(\W*\)", "", ANY.sub("", text)).strip(" ,;-–"), Weeks[found.lastgroup or ""]


def read_weeks(text: str) -> Weeks | None:
    if says_nothing(text):
        return None
    bare = {"odd": "1", "impar": "1", "a": "1", "even": "2", "par": "2", "b": "2"}.get(plain(text), text)
    weeks = take_weeks(f"week {bare}" if bare in ("1", "2") else text)[1]
    if weeks is None and plain(text) not in ("all", "todas", "both", "ambas"):
        message = _("“%(text)s” names no weeks. Write odd weeks, even weeks, first half or second half.")
        raise CellError(message % {"text": text})
    return weeks or Weeks.ALL
