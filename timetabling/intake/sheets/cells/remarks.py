"""A cell of times often holds more: the room of each meeting, its weeks, a remark."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from timetabling.intake.sheets.cells.rooms import ROOMS, looks_like_a_room
from timetabling.intake.sheets.cells.time_words import DATES, DAY
from timetabling.intake.sheets.cells.times import Numbered, Shift, slots_if_any
from timetabling.intake.sheets.cells.weeks import Weeks, take_weeks
from timetabling.intake.sheets.cells.words import plain, says_nothing, split

LONGEST = 500  # characters that are searched for further meetings
HAS_A_TIME = re.compile(
    rf"\b{DAY}|\d[:h]\d|^(?:a |as |to )?[12]\d[.,]?[0-5]0\b|\b\d+[mtvn]\d"
    r"|\b(?:exce[pt]+o?|menos|nao|not|ou|or|o)\b(?!')"
)


STARTS_WITH_DAYS = re.compile(rf"(?:\w+: )?(?:(?:{DAY}|[mtwrfh]{{1,5}}\b)[^\d]{{0,30}}\d|[2-7]+[mtn]\d)")
TWO_CLOCKS = re.compile(r"\d[:h.]\d\d.{0,8}\d[:h.]\d\d")
UNSCHEDULED = re.compile(
    r"\b(?:days?|times?) to be (?:announced|arranged|determined)|\basynchronous", re.IGNORECASE
)
WRAPPED_RANGE = re.compile(r"(?<=[\dmMh])\s(to|[aà]s?|-|–)\s(?=\d)")  # over two or three lines
LEAD = re.compile(r"([^:]{1,20}?)(?:: | [-–] )(.+)")  # as in "Lab: Fri 14:00-16:00"


class Meeting(NamedTuple):
    times: str
    room: str = ""
    weeks: Weeks | None = None
    remark: str = ""

    @property
    def is_guessed(self) -> bool:
        """Whether its room has neither a number nor a word for a room, and so may be something else."""
        return bool(self.room) and not (re.search(r"\d", self.room) or looks_like_a_room(self.room))


@lru_cache(maxsize=8192)
def meetings_in(text: str) -> tuple[Meeting, ...]:
    """The cell in as few pieces as it takes to keep each time with its own room and weeks."""
    pieces: list[Meeting] = []
    text = WRAPPED_RANGE.sub(r" \1 ", text)
    for piece in map(_meeting, _pieces(text)):
        if pieces and _is_a_room_after(piece.times, pieces[-1].times):
            piece = piece._replace(times="", room=piece.times)
        elif (
            pieces
            and STARTS_WITH_DAYS.match(plain(pieces[-1].times))
            and TWO_CLOCKS.search(pieces[-1].times)
            and not (
                HAS_A_TIME.search(plain(piece.times))
                or slots_if_any(piece.times)
                or says_nothing(piece.times)
            )
        ):
            piece = piece._replace(times="", remark=piece.times)
        if pieces and not piece.times:
            last = pieces.pop()
            piece = Meeting(last.times, piece.room or last.room, piece.weeks or last.weeks, piece.remark)
        pieces.append(piece)
    if (
        len({(piece.room, piece.remark) for piece in pieces} - {("", "")}) > 1
        or len({piece.weeks for piece in pieces}) > 1
    ):
        return tuple(pieces)
    said = next((piece for piece in pieces if piece.room or piece.weeks), Meeting(""))
    remark = next((piece.remark for piece in pieces if piece.remark), "")
    return (said._replace(times="\n".join(piece.times for piece in pieces), remark=remark),)


def _pieces(text: str) -> Iterator[str]:
    """Another meeting starts where a day and a time follow, and a day and a time came before."""
    for line in split(r"\n|(?<!\b\d);|;(?!\d\d\b)|(?<=\)),? +(?=[^\s(-])", text):
        start = 0
        for gap in re.finditer("[ ,/]+", line[:LONGEST]) if not _is_whole(line) else ():
            if all(
                STARTS_WITH_DAYS.match(plain(half)) for half in (line[start : gap.start()], line[gap.end() :])
            ):
                yield line[start : gap.start()].strip(" -–")
                start = gap.end()
        yield line[start:]


def _meeting(text: str) -> Meeting:
    if UNSCHEDULED.search(text) and not HAS_A_TIME.search(plain(text)):
        return Meeting("")
    text, weeks = take_weeks(text)
    if rooms := ROOMS.findall(text):
        times = ROOMS.sub("", text).replace("()", "").strip(" -–")
        found = Meeting(times) if _is_whole(times) else _among_words(times)
        return Meeting(found.times, f"{found.remark.strip(' ,')} {rooms[0]}".strip(), weeks)
    if _is_whole(text) or len(text) > 200:
        return Meeting(text, weeks=weeks)
    lead = LEAD.fullmatch(text)
    if lead and STARTS_WITH_DAYS.match(plain(lead[2])) and not HAS_A_TIME.search(plain(lead[1])):
        after = _meeting(lead[2])
        room = after.room or lead[1] * looks_like_a_room(lead[1])
        return after._replace(room=room, weeks=weeks, remark="" if room else after.remark)
    for cut in reversed([found.start() for found in re.finditer(r"[ (/\[]", text)]):
        times, rest = text[:cut].strip(" /-–"), text[cut:].strip(" /-–()[]")
        if any(slot.spans for slot in slots_if_any(times)) and _is_whole(times):
            if HAS_A_TIME.search(plain(rest)):
                break
            is_bracketed = text[cut:].strip() == f"({rest})" and (
                rest.istitle() or re.search(r"\d|Lab", rest)
            )
            is_room = (looks_like_a_room(rest) or is_bracketed) and not re.search(r"\d ?[^\W\d]{4}|º", rest)
            return Meeting(times, rest, weeks) if is_room else Meeting(times, "", weeks, rest)
    return _among_words(text)._replace(weeks=weeks)


def _among_words(text: str) -> Meeting:
    """The longest run of words that is days and clock times, if the others hold no further time."""
    words = split(r"[\s()]+|-(?=[A-Z]+\d)", DATES.sub(" ", text))
    runs = combinations(range(len(words) + 1), 2) if TWO_CLOCKS.search(text) and len(words) < 30 else ()
    for start, end in sorted(runs, key=lambda run: run[0] - run[1]):
        times, rest = " ".join(words[start:end]), " ".join(words[:start] + words[end:])
        is_enough = TWO_CLOCKS.search(times) and not HAS_A_TIME.search(plain(rest))
        if is_enough and _is_whole(times) and all(slot.days for slot in slots_if_any(times)):
            return Meeting(times, remark=" ".join(words[end:]) or rest)
    return Meeting(text)


def _is_a_room_after(text: str, times: str) -> bool:
    """`Aula 5` is a room after a clock time, and otherwise a period."""
    is_time = slots_if_any(text) and not (plain(text).startswith("aula") and re.search(r"\d[:h]", times))
    is_numbered = text[:1].isdigit() and not (re.fullmatch(r"\d{3}\w?", text) and TWO_CLOCKS.search(times))
    return looks_like_a_room(text) and not (is_time or is_numbered or HAS_A_TIME.search(plain(text)))


def _is_whole(text: str) -> bool:
    """It is all days and times. A number after a proper time, as in `8h-10h Aula 5`, is rather a room."""
    spans = [span for slot in slots_if_any(text) for span in slot.spans if not isinstance(span, Shift)]
    are_numbers = [isinstance(span, Numbered) for span in spans]
    return bool(slots_if_any(text)) and (not any(are_numbers) or are_numbers[0])
