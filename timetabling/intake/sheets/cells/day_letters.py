"""Days that are written as initials, such as `MWF` or `LXV`. Each country has its own letters."""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import product

from scheduler.engine.week import DAYS
from timetabling.intake.sheets.cells.time_words import NOT_INITIALS
from timetabling.intake.sheets.cells.words import plain

Alphabet = Mapping[str, str]  # the day of each initial, with longer initials first


def _alphabet(*weeks: str) -> Alphabet:
    """Each week lists its initials from Monday on."""
    return {letters: day for week in weeks for letters, day in zip(week.split(), DAYS, strict=False)}


SPANISH_PAIRS = "lu ma mi ju vi sa do"
ENGLISH = _alphabet("mon tue wed thu", "mo tu we th fr sa su", SPANISH_PAIRS, "m t w r f s u", "m t w h")
ALPHABETS = [  # the most usual first
    ENGLISH,
    _alphabet(SPANISH_PAIRS, "l m x j v s d", "l m w", "l m c"),
    _alphabet("l m i j v s d"),
    _alphabet("l a m j v s d", "l k"),
    _alphabet("m t w r f a s"),
    _alphabet("s t q i x"),
]
WEEKS = [  # as the headings of columns
    week.split()
    for week in (
        *("m t w t f s s", "m t w th f s su", "m t w r f s u", "m tu w th f sa su", "s t q q s s d"),
        *("l m x j v s d", "l m m j v s d", "l m i j v s d", "l m w j v s d", "l ma mi j v s d"),
    )
]
# The letters that lead a meeting, as in `LMV 7-9` or `q14`. After an hour, `A` and `PM` are no days.
BEFORE_A_TIME = re.compile(
    r"(?:^|(?<=[;,/\n])|(?<=[;,/] )|(?<=\d )(?![AP]))"
    r"[A-Z][A-Za-z,/ .-]{0,20}?(?=[ :(]+\d|\d\d?-\d\d?$)|^[a-z](?=\d\d$)"
)


def days_by_letter(text: str, alphabet: Alphabet = ENGLISH) -> tuple[str, ...]:
    """The days of `MWF`, `T/R` or `TuTh`, and none for any other text."""
    if NOT_INITIALS.search(plain(text)):
        return ()
    letters, letter = plain(text).replace(" y ", " "), "|".join(alphabet)
    days = tuple(alphabet[found] for found in re.findall(letter, letters))
    later = days[1:] if days[:1] == ("Sun",) else days  # a week may start on Sunday
    is_in_order = list(later) == sorted(set(later), key=DAYS.index)
    if (
        not is_in_order
        and len(words := text.split()) == 2
        and all(days_by_letter(w, alphabet) for w in words)
    ):
        return tuple(dict.fromkeys(days))  # a lecture's days, then a lab's
    return days if is_in_order and not re.sub(rf"{letter}|[\s,;/._*&+|-]", "", letters) else ()


def alphabet_of(days: Collection[str], times: Collection[str]) -> Alphabet:
    """The one that reads the most of a table's cells of days and of times."""
    texts = {*days, *(found for cell in times for found in BEFORE_A_TIME.findall(cell))}
    return max(ALPHABETS, key=lambda alphabet: sum(bool(days_by_letter(text, alphabet)) for text in texts))


def with_day_names(text: str, alphabet: Alphabet) -> str:
    """A cell of times, with names in place of the initials of its days."""
    return BEFORE_A_TIME.sub(
        lambda found: " ".join([*days_by_letter(found[0], alphabet), ""]) or found[0], text
    )


def with_week_named(cells: Sequence[str]) -> list[str]:
    """A row or a column with day names in place of a run of initials, such as `M T W R F` or `S T Q Q S`."""
    initials = [at for at, text in enumerate(cells) if 0 < len(text) < 3 and text.isalpha()]
    letters = [cells[at].lower() for at in initials]
    starts = [start for start, letter in enumerate(letters[:60]) if letter in ("m", "s", "l")]
    runs = [
        initials[start : start + count]
        for start, week, count in product(starts, WEEKS, range(3, 8))
        if letters[start : start + count] == week[:count]
    ]
    longest: list[int] = max(runs, key=len, default=[])
    days = {at: day for run in runs if len(run) == len(longest) for at, day in zip(run, DAYS, strict=False)}
    is_week = len(longest) > 3 or len(longest) == len(initials) == 3
    return [days.get(at, text) if is_week else text for at, text in enumerate(cells)]
