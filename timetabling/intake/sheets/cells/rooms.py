"""Rooms, in a cell of their own or beside a time."""

import re
from typing import NamedTuple

from timetabling.intake.sheets.cells.times import slots_if_any
from timetabling.intake.sheets.cells.words import plain, read_name, says_nothing, split

ROOM = (
    r"(?:salas?|sal[oó]n|sl|labs?|laborat[oó]rios?|laboratory|audit[oó]rio|auditorium|anfiteatro|anf|bloco"
    r"|rooms?|rm|classroom|aula(?= ?:)|bancada|gin[aá]sio|quadra)"
)
# As in "Seg 07:40-09:20 (Sala 12)" or "24M12 - Lab 3".
ROOMS = re.compile(
    rf"(?<=\(){ROOM}\b[^():]*(?=\))|\b{ROOM}\b[.:]? (?!\d+h|\d+[mtn]\d)[\w.-]+(?=$|[,;\n])", re.IGNORECASE
)
NO_ROOM = re.compile(
    r"on-? ?line.*|virtua?l.*|remot[oae].*|ead|a distancia|zoom|teams|(google )?meet|moodle|web|www|internet"
    r"|async.*|off[- ]camp.*|arr(anged)?|n\.?a|s/?[an]|sem (sala|local).*|sin (sala|aula|asignar)|no room.*"
    r"|.*\b(definir|confirmar|asignar|tb[ad]|none|null)\b.*|nao|no|sim|yes|x|0|ok"
    r"|((sala|aula|salon|room|classroom)( de aula| comum)?|lab(oratorio)?( (de )?info\w*)?"
    r"|[ ,/+]|\b(e|ou|y)\b)+"
)
SEATS = re.compile(r" ?[(\[](?:cap\w*\.?:? ?)?(\d{2,4})(?: ?[a-z]+)?[)\]]$", re.IGNORECASE)


TOGETHER = " + "  # between the rooms that a lesson takes at once


class NamedRoom(NamedTuple):
    name: str
    seats: int | None = None
    days: tuple[str, ...] = ()  # those on which it is used, if the cell says


def read_rooms(text: str) -> list[NamedRoom]:
    """`Lab 3 (40)` has 40 seats, and `B1 e B2` is two rooms. `Online`, or a bare `Sala`, is no room."""
    rooms = []
    text = re.sub(
        r"(?m)(^|; ?)(\S{0,12}\d\w?) (?:e|y|and|&) (\S{0,12}\d\w?)(?=$|;)", r"\1\2;\3", text.rstrip("*")
    )
    for listed in split(r"[;\n]| / |(?<=\)),| ?, ?(?=\S*\d\S|\w+\.? \d)", text):
        listed, days = _take_days(listed)
        for part in _run_together(listed):
            name = re.sub(r"(?i)^(?:sala|aula|room|local|sal[oó]n) ?: ?", "", SEATS.sub("", part))
            if not says_nothing(name) and not NO_ROOM.fullmatch(plain(name)):
                seats = SEATS.search(part)
                rooms.append(NamedRoom(read_name(name), int(seats[1]) if seats else None, days))
    return rooms


def _take_days(text: str) -> tuple[str, tuple[str, ...]]:
    """The room and the days of `B12 (Mon)`, `Mon (B12)` or `Mon: B12`."""
    found = re.fullmatch(r"([^():]+)(?:\(([^()]+)\)|: (.+))", text)
    halves = [half.strip() for half in found.groups() if half] if found else []
    for room, other in zip(halves, reversed(halves), strict=True):
        if len(other) > 2 and (days := tuple(day for slot in slots_if_any(other) for day in slot.days)):
            return room, days
    return text, ()


def _run_together(text: str) -> list[str]:
    """`SL309/Lab 407` and `212/218` are two rooms each, but `B2/14` is a building's room."""
    if re.fullmatch(r"([^\W\d]+\d\d+)(-\S+)?( [^\W\d]+\d\d+\S*| [Oo]nline)+", text):  # as in "E131 E132"
        return text.split()
    parts = split("/", text)
    if building := re.fullmatch(r"(\D+)\d{3}(?:/\d{3})+", text):  # as in "Oak 110/308"
        return [parts[0], *(building[1] + part for part in parts[1:])]
    forms = {re.sub(r"\d", "0", re.sub(r"[^\W\d][^\d]*", "a", part)) for part in parts}
    is_named = all(re.search(r"[^\W\d].*\d", part) for part in parts)
    return parts if is_named or (len(forms) == 1 and "00" in forms.pop()) else [text]


def looks_like_a_room(text: str) -> bool:
    """It starts with a word for a room, or is a short code with a number in it."""
    return bool(re.match(rf"(?:{ROOM}|aula)(?:\b|\d)\W*\w", text, re.IGNORECASE)) or (
        len(text) <= 16
        and len(text.split()) <= 2
        and bool(re.search(r"\d", text))
        and not re.fullmatch(r"\d(-\d){2,}", text)
    )
