"""What a single cell looks like."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress

from timetabling.intake.sheets.cells.clocks import as_clock, with_hours
from timetabling.intake.sheets.cells.day_letters import days_by_letter
from timetabling.intake.sheets.cells.names import PARTICLES, TITLE, without_remarks
from timetabling.intake.sheets.cells.numbers import (
    DATE,
    ELECTIVE,
    TERM,
    dates_in,
    read_amount,
    read_semesters,
)
from timetabling.intake.sheets.cells.remarks import meetings_in
from timetabling.intake.sheets.cells.rooms import ROOM
from timetabling.intake.sheets.cells.times import (
    Clock,
    Numbered,
    Shift,
    Slot,
    Span,
    slots_if_any,
)
from timetabling.intake.sheets.cells.words import KINDS_OF_LESSON, CellError, plain, says_nothing

YEAR = re.compile(r"20\d\d(?:0?[1-3]|[1-9]0)?")
CODE = re.compile(r"[A-Za-z]{2,8}&?[ -]?[A-Z]?\d{2,7}[A-Za-z]?")
# As in "DIM0101 - Lógica" and in "ART 101 02 Drawing".
CODED_NAME = re.compile(r"\(?([A-Z]{0,8}[ .]?\d{3,}[A-Z]?(?:-\w{1,3})?) ?[-–:)](?: |(?=[^\W\d]{4}))(.+)")
TITLE_AFTER_CODE = re.compile(
    r"(?P<other>[A-Z]{2,8}[-* ]?\d{2,4}[A-Z]?)(?:[-* ](?P<section>\d\w{0,2}))?(?: \(\d+\))?"
    r" (?P<own>[^\W\d].+)"
)
# A class with a name of its own: 3A, 1º B, BCS-5C, II AIML-A, 2CM3. Not a section: 01, T2, 01-LEC, B.
COHORT = re.compile(
    r"(?!\d(?:-\d){2})(?!(?:[a-z]|sec|lab|lec)? ?-?\d+(?:[- ](?:lec|lab|dis|sem(?!est)|ind)\w*)?$)"
    r"(?:(?:\D*?[^\W\d][- _.]?)?0?(?P<number>1[0-2]|[1-9])(?!\d)|(?P<roman>[ivx]+)[ -](?=\w)).*",
    re.IGNORECASE,
)
SUBJECT_WORDS = re.compile(
    r"(?:cao|coes|cion|tions?|ic[aos]+|gia|gy|ria|ry|mia|my|fia|phy|ment[os]*|dade|dad|ity|ing|ura|ure|ens?[ei]a"
    r"|ence|ais|ismo|sis|ise|agem|ulo|ebra|temas?|tems?)\b|\b(?:[ivx]+|\d|e|y|em|en|a|ao|para|and|of|to|in|for)\b"
)
_NAMES = """
adriana adriano alberto alejandra alejandro alessandra alex alexandre aline alvaro ana andre andrea andres
angel angela antonio beatriz bruno camila carla carlos carmen carolina cesar christopher claudia claudio
cristian cristiane cristina daniel daniela david denise diego eduardo elena elizabeth enrique fabio felipe
fernanda fernando flavio francisco gabriel gabriela guilherme guillermo gustavo hector henrique hugo isabel
james javier jennifer jesus joao john jorge jose joseph juan juliana julio laura leandro leonardo lucas
lucia luciana luciano luis luiz manuel marcelo marcia marcio marco marcos maria mariana mario mark marta
mary matthew mauricio michael miguel monica oscar pablo patricia paul paula paulo pedro rafael raquel raul
renata renato ricardo richard robert roberto rodrigo rogerio sandra sarah sebastian sergio silvia susan
thiago thomas tiago vanessa victor vinicius william ahmed ali almeida alvarez alves araujo barbosa brown
carvalho castro costa cruz diaz fernandes fernandez ferreira garcia gomes gomez gonzalez gupta hernandez
johnson jones khan kumar lee lima lopes lopez martinez martins miller muhammad oliveira pereira perez
ramirez ribeiro rodrigues rodriguez sanchez santos sharma silva singh smith soares sousa souza torres vieira
"""
COMMON_NAMES = frozenset(_NAMES.split())
PARAGRAPH = 150  # characters, which make a text a syllabus or a note
LONGEST_WEEK = 12  # a discipline with more hours than this has them in a term, and not in a week


def share(cells: Sequence[str], test: Callable[[str], object]) -> float:
    """Of the cells that say something, those that pass a test."""
    passed = total = 0
    for cell, uses in Counter(cells).items():
        if not says_nothing(cell):
            total += uses
            with suppress(CellError):
                passed += uses * bool(test(cell))
    return passed / total if total else 0


def slots_in(cell: str) -> list[Slot]:
    return [slot for meeting in meetings_in(cell) for slot in slots_if_any(meeting.times)]


def spans_in(cell: str) -> list[Span]:
    return [span for slot in slots_in(cell) for span in slot.spans]


def is_days(cell: str) -> bool:
    slots = slots_in(cell)
    return all(slot.days and not slot.spans for slot in slots) if slots else bool(days_by_letter(cell))


def is_time(cell: str) -> bool:
    """It holds a proper time, and not just a shift or a number."""
    return any(not isinstance(span, Shift | Numbered) for span in spans_in(cell)) and not is_timestamp(cell)


def is_moment(cell: str) -> bool:
    slots = slots_in(cell)
    return len(slots) == 1 and [isinstance(s, Clock) and s.end is None for s in slots[0].spans] == [True]


def is_before(one: str, other: str) -> bool:
    """Both are lone times of day, perhaps written as `0830`, and the first is the earlier."""
    cells = [re.sub(r"^(0?[6-9]|1\d|2[0-3])([0-5][0459])(\.0)?$", r"\1:\2", cell) for cell in (one, other)]
    slots = [slots_in(cell)[0] for cell in cells if is_moment(cell)]
    starts = [span.start for slot in slots if not slot.days for span in slot.spans if isinstance(span, Clock)]
    return len(starts) == 2 and starts[0] < starts[1]


def span_between(start: str, end: str) -> str:
    """The meeting that two cells under one day give, as `9:00-11:00`, or nothing if they give none."""
    if is_before(start, end):
        return f"{as_clock(start)}-{as_clock(end)}"
    span = with_hours(bare := f"{start}/{end}")
    return span if span != bare and end.isdecimal() else ""


def is_day_and_time(cell: str) -> bool:
    return not is_moment(cell) and any(slot.days and slot.spans for slot in slots_in(cell))


def is_whole_time(cell: str) -> bool:
    """It has a day and a time, or a start and an end."""
    return is_day_and_time(cell) or bool(re.search(r"\d[:h]", cell) and is_time(cell) and not is_moment(cell))


def is_shift(cell: str) -> bool:
    return any(isinstance(span, Shift) for span in spans_in(cell)) and not (
        is_time(cell) or is_day_and_time(cell)
    )


def is_term(cell: str) -> bool:
    return bool(TERM.fullmatch(plain(cell)) or re.fullmatch(r"20\d{2,4}|[FSW](1[3-9]|[2-9]\d)", cell))


def is_date(cell: str) -> bool:
    return bool(DATE.fullmatch(plain(cell)))


def has_clock(cell: str) -> bool:
    """It has a time of day, other than the midnight that a spreadsheet adds to a date."""
    return bool(re.search(r"\b(?!00?:00)(?<!:)\d\d?:\d\d", cell))


def is_timestamp(cell: str) -> bool:
    return bool(re.fullmatch(r"(?!.{0,6}(1899|1900|1970))\d+[-/]\d+[-/]\d+[ T][\d:. ]+([AP]M)?", cell))


def is_words(cell: str) -> bool:
    return (
        bool(re.search(r"[^\W\d]{3}", cell))
        and not CODE.fullmatch(cell)
        and not slots_in(cell)
        and "@" not in cell
    )


def is_name(cell: str) -> bool:
    """It could name a discipline, being neither a code nor a paragraph."""
    is_a_kind = re.fullmatch(KINDS_OF_LESSON, plain(cell))
    return (
        len(cell) < PARAGRAPH
        and is_words(cell)
        and not is_a_kind
        and not re.fullmatch(r"[\d/.,]+ \w+|[A-Z]{2,5}( \d+){2,}", cell)  # "18/50 students", or "ART 101 02"
        and not re.fullmatch(r"[A-Z]{2,4}([- ]?[A-Z]?\d+[A-Z]*)?|[A-Z]+\W?\d{3}\w?(\W\w{1,5}){1,3}", cell)
    )


def is_person(cell: str) -> bool:
    words = [
        word for word in re.split(r"[\s,;/&|_]+", without_remarks(cell)) if word.lower() not in PARTICLES
    ]
    are_names = all(re.fullmatch(r"[^\W\d_]+(?:[-'.][^\W\d_]*)*", word) for word in words if word)
    is_short = all(part.count(" ") < 10 for part in re.split(r"[\n,;/&|]", cell))
    return bool(TITLE.match(cell) and not cell[-1].isdigit()) or (are_names and is_short and len(cell) > 2)


def is_surely_a_person(cell: str) -> bool:
    """It has a title, or a common given name or surname."""
    has_name = not COMMON_NAMES.isdisjoint(re.findall(r"\w+", plain(cell)))
    return bool(TITLE.match(cell)) or (has_name and is_person(cell))


def is_spelled_out_person(cell: str) -> bool:
    """Not just initials."""
    return is_person(cell) and not re.fullmatch(r"[A-Z]{1,3}", cell)


def is_plainly_a_person(cell: str) -> bool:
    """It has none of the words and endings of a discipline's name."""
    return is_spelled_out_person(cell) and not is_subject(re.sub(r"\b\w\.", "", cell))


def starts_with_a_semester(cell: str) -> bool:
    return bool(re.match(r"\d[ºª°]? ?-?[^\W\d]+$", cell))


def is_subject(cell: str) -> bool:
    """Disciplines' names have numerals, small words and learned endings."""
    return bool(SUBJECT_WORDS.search(plain(cell))) and is_words(cell) and not is_surely_a_person(cell)


def is_plainly_a_class(cell: str) -> bool:
    """`3A` or `CC-2`. With a longer number, as in `A1-42`, it may as well be a room."""
    return bool(COHORT.fullmatch(cell)) and not re.search(r"\d{3}(?<!20\d)(?!\d)|[2-9]\d\b(?<!20\d\d)", cell)


def is_cohort(cell: str) -> bool:
    """It names a class, as `CME4` and `1LEIC07` do, and is too long for a section's label."""
    return len(cell) > 3 and bool(COHORT.fullmatch(cell) and re.search(r"[^\W\d]{2}", cell))


def is_code(cell: str) -> bool:
    return bool(re.fullmatch(r"\S*\d\S*", cell) or re.fullmatch(rf"{CODE.pattern}( \w{{1,4}})?", cell))


def is_long_code(cell: str) -> bool:
    return is_code(cell) and bool(re.search(r"\d{3}|[^\W\d] ?\d\d", cell)) and not dates_in(cell)


def is_named_room(cell: str) -> bool:
    """It has a word for a room and then a number."""
    return bool(re.match(rf"(?:\S+[- ])?(?:{ROOM}|aula)(?:\b\W*\w*)?\d", cell, re.IGNORECASE))


def is_hour(cell: str) -> bool:
    return (is_moment(cell) and not is_timestamp(cell)) or bool(
        re.fullmatch(r"[012]?\d([0-5][0459](00|\.0)?|[.,]\d+)?", cell)
    )


def is_semester(cell: str) -> bool:
    return bool(ELECTIVE.fullmatch(plain(cell))) or max(read_semesters(cell)) <= 12


def is_amount(cell: str) -> bool:
    return read_amount(cell) >= 0


def is_size(cell: str) -> bool:
    return read_amount(cell) < 10_000


def is_weekly_amount(cell: str) -> bool:
    return read_amount(cell) <= LONGEST_WEEK


def is_department(cell: str) -> bool:
    """The letters that start a code, as `MATH` or `MEC E`."""
    return bool(re.fullmatch(r"[A-Z][A-Z&-]{1,7}|[A-Z]{1,4} [A-Z]{1,2}|[a-z]{2,4}|[A-Z][a-z]{1,3}", cell))
