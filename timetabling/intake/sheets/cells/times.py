"""Days and times, as SIGAA codes, clock text, periods or shifts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

from django.utils.translation import gettext as _

from scheduler.engine.week import DAYS, MINUTES_A_DAY, Week
from timetabling.intake.sheets.cells.day_letters import days_by_letter
from timetabling.intake.sheets.cells.time_words import (
    DATES,
    DAY,
    DAY_OF_DIGIT,
    DAY_WORDS,
    HALF,
    NO_TIME,
    RESPELLINGS,
    SHIFT_LETTERS,
    SHIFT_WORDS,
    TOKEN,
)
from timetabling.intake.sheets.cells.words import CellError, plain, says_nothing


@dataclass(frozen=True)
class Clock:
    start: int  # minutes after midnight
    end: int | None = None
    count: int | None = None  # of periods, given in place of an end


@dataclass(frozen=True)
class Numbered:
    """The nth period of the day, or of the row's shift."""

    number: int
    is_bare: bool = False  # just a number, which could also be an hour


@dataclass(frozen=True)
class Codes:
    """The periods from one code to another, such as M1 to M4."""

    first: str
    last: str


@dataclass(frozen=True)
class Shift:
    name: str  # empty for the whole day


Span = Clock | Codes | Numbered | Shift


@dataclass(frozen=True)
class Slot:
    """Each of these spans on each of these days. Either may be missing, for another cell to give."""

    days: tuple[str, ...] = ()
    spans: tuple[Span, ...] = ()


@lru_cache(maxsize=8192)
def read_slots(
    text: str, own_words: tuple[tuple[str, Span], ...] = (), bare_numbers: bool = False
) -> tuple[Slot, ...]:
    """Days followed by their times, or times by their days. `own_words` comes from `words_of`.

    Numbers with no day are times only with `bare_numbers`.
    """
    if says_nothing(text) or NO_TIME.fullmatch(plain(text).strip("()- ")):
        return ()
    if re.fullmatch(r"\d(-\d)*-0(-\d)*", text):  # the hours of lectures, tutorials and practicals
        raise _not_a_time(text, text)
    slots, loose = [], []
    for token in _tokens(text, own_words):
        if isinstance(token, Slot):
            slots.append(token)
        else:
            loose.append(token)
    if loose and all(isinstance(token, Numbered) and token.is_bare for token in loose) and not bare_numbers:
        raise _not_a_time(text, text)
    runs = [list(run) for _is_day, run in groupby(loose, key=lambda token: isinstance(token, str))]
    for start in range(0, len(runs), 2):
        pair = [token for run in runs[start : start + 2] for token in run]
        days = tuple(dict.fromkeys(token for token in pair if isinstance(token, str)))
        slots.append(Slot(days, tuple(token for token in pair if not isinstance(token, str))))
    return tuple(slots)


@lru_cache(maxsize=32)
def words_of(week: Week) -> tuple[tuple[str, Span], ...]:
    """The names that a bell schedule has of its own for periods and shifts, longest first."""
    words: dict[str, Span] = {plain(period.shift): Shift(period.shift) for period in week.periods}
    words |= {plain(period.id): Codes(period.id, period.id) for period in week.periods}
    own = [(word, span) for word, span in words.items() if word and not TOKEN.fullmatch(word)]
    return tuple(sorted(own, key=lambda item: -len(item[0])))


def slots_if_any(text: str) -> tuple[Slot, ...]:
    """For guessing: what a short text says of days and times, or nothing if it says anything else."""
    return _slots_if_any(text) if 0 < len(text) < 200 else ()


@lru_cache(maxsize=8192)
def _slots_if_any(text: str) -> tuple[Slot, ...]:
    try:
        return read_slots(text)
    except CellError:
        return ()


def read_shifts(text: str, week: Week) -> tuple[str, ...]:
    """The shifts that a class attends. `Integral` is the morning and the afternoon."""
    own = {plain(period.shift): period.shift for period in week.periods}
    names: list[str] = []
    for part in text.splitlines():
        if plain(part) in own:
            names.append(own[plain(part)])
            continue
        words = re.sub(r"\b[mtvndi]\b", lambda letter: SHIFT_LETTERS[letter[0]], plain(part))
        try:
            spans = [span for slot in read_slots(words, words_of(week)) for span in slot.spans or [None]]
        except CellError:
            spans = [None]
        for span in spans:
            if not isinstance(span, Shift):
                raise CellError(
                    _("“%(text)s” is not a shift. Write morning, afternoon or night.") % {"text": text}
                )
            names += [span.name] if span.name else ["morning", "afternoon"]
    return tuple(dict.fromkeys(names))


def _tokens(text: str, own_words: tuple[tuple[str, Span], ...]) -> Iterator[str | Span | Slot]:
    words = plain(DATES.sub(" ", text).replace("\n", " ; "))
    words = re.sub(r"\b([2-6])[°o](?!\w)", r"\1a", words)
    for pattern, usual in RESPELLINGS:
        words = pattern.sub(usual, words)
    position = 0
    while position < len(words):
        token = TOKEN.match(words, position)
        own = next((item for item in own_words if _starts_with_word(words[position:], item[0])), None)
        if own and (not token or len(own[0]) > len(token[0])):
            yield own[1]
            position += len(own[0])
        elif token:
            yield from _meaning(token.lastgroup or "", token[0])
            position = token.end()
        else:
            raise _not_a_time(text, words[position:].split()[0])


def _not_a_time(text: str, word: str) -> CellError:
    message = _("In “%(text)s”, “%(word)s” is not a day or a time. Write like “Mon 07:40-09:20” or “24M12”.")
    if plain(word) == plain(text):
        message = _("“%(text)s” is not a day or a time. Write like “Mon 07:40-09:20” or “24M12”.")
    return CellError(message % {"text": text, "word": word})


def _starts_with_word(text: str, word: str) -> bool:
    return text.startswith(word) and not text[len(word) : len(word) + 1].isalnum()


def _meaning(kind: str, text: str) -> Iterator[str | Span | Slot]:
    match kind:
        case "sigaa":
            text = text.replace("v", "t")  # SUAP calls the afternoon "vespertino"
            digits = re.split("[ mtn]", text)[0]
            yield Slot(tuple(dict.fromkeys(DAY_OF_DIGIT[digit] for digit in digits)), tuple(_codes(text)))
        case "counted":
            start = _clock("clock", f"{text[2:4]}:{text[4:6]}").start
            yield Slot((DAY_OF_DIGIT[text[0]],), (Clock(start, count=int(text[-1])),))
        case "numbered" | "number":
            yield Numbered(int(re.findall(r"\d+", text)[0]), kind == "number")
        case "code":
            yield from _codes(text)
        case "codes":
            yield Codes(text[:2].upper(), text[-2:].upper())
        case "day" | "days" | "dashed":
            yield from _days(kind, text)
        case "letters":
            yield from days_by_letter(text)
        case "week" | "workdays":
            yield from DAYS[:6] if kind == "week" else DAYS[:5]
        case "clock" | "clocks" | "after" | "before":
            yield _clock(kind, text)
        case "shift":
            names = next(names for words, names in SHIFT_WORDS.items() if re.fullmatch(words, text))
            yield from map(Shift, names)


def _codes(text: str) -> Iterator[Codes]:
    for letter, digits in re.findall(r"([MTN]) ?(\d+)", text.upper()):
        yield from (Codes(letter + digit, letter + digit) for digit in digits)


def _days(kind: str, text: str) -> tuple[str, ...]:
    named = tuple(
        next(day for day, words in DAY_WORDS.items() if re.match(rf"({words})\b", found))
        for found in re.findall(rf"\b{DAY}", text)
    )
    if len(named) != 2:
        return named
    between = DAYS[DAYS.index(named[0]) : DAYS.index(named[1]) + 1]
    if not between or (kind == "dashed" and 2 < len(between) < 5):
        raise CellError(
            _("Is “%(text)s” two days, or all the days between? Write like “Mon, Wed” or “Mon to Wed”.")
            % {"text": text}
        )
    return between


def _clock(kind: str, text: str) -> Clock:
    parts = re.findall(rf"(\d{{1,2}})(?:[:h.](\d\d)(?::\d\d)?)?(?:[a-z ]*?({HALF}))?", text)
    found = [(hour, minute, half.strip()[:1]) for hour, minute, half in parts]
    minutes = [
        60 * (int(hour) % 12 + 12 * (half == "p") if half else int(hour)) + int(minute or 0)
        for hour, minute, half in found
    ]
    if kind == "clocks":
        # In "2-4 pm" one mark serves both, and a meeting may end at midnight.
        if found[1][2] == "p" and not found[0][2] and minutes[0] + 12 * 60 < minutes[1]:
            minutes[0] += 12 * 60
        if found[0][2] == "p" and not found[1][2] and minutes[1] < minutes[0] < minutes[1] + 12 * 60:
            minutes[1] += 12 * 60
        # "11:30-1:00" and "9-5" end in the afternoon.
        if re.fullmatch("0?[1-6]", found[1][0]) and not found[1][2] and minutes[1] < minutes[0] < 13 * 60:
            minutes[1] += 12 * 60 * (minutes[0] >= 7 * 60)
        minutes[1] = minutes[1] or MINUTES_A_DAY
    minutes = {"after": [*minutes, MINUTES_A_DAY], "before": [0, *minutes]}.get(kind, minutes)
    is_on_clock = max(minutes) <= MINUTES_A_DAY and all(int(minute or 0) < 60 for _h, minute, _half in found)
    if not is_on_clock or minutes != sorted(set(minutes)):
        raise CellError(_("“%(text)s” is not a time of day, or ends before it starts.") % {"text": text})
    return Clock(*minutes)
