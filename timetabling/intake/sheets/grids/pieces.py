"""Cutting the text of a grid's cell into pieces, each with the form that it has by itself.

A title marks a professor, and a word such as `Sala` a room. Unmarked words have the form `line` or
`brackets`, and an unmarked code such as `B12` the form `short`. What these hold is decided from all cells.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from timetabling.intake.sheets.cells.names import CLASS_WORD, TITLE, is_placeholder
from timetabling.intake.sheets.cells.rooms import NO_ROOM, ROOM
from timetabling.intake.sheets.cells.weeks import ANY, take_weeks
from timetabling.intake.sheets.cells.words import KINDS_OF_LESSON, plain, split
from timetabling.intake.sheets.grids.labels import CLOCKS, field_of
from timetabling.intake.sheets.meanings.looks import share

# These titles also start the names of disciplines, as in "Ing. Económica" or "MS Office".
UNSURE_TITLE = re.compile(r"(?:ing|lic|esp|eng|arq|m[egs]|msc)\b", re.IGNORECASE)
NAMED_ROOM = rf"(?i:(?:{ROOM}|aula)(?: n[oº])?)(?:\b[^\w/]*(?!/)\S*\d\S*|\b[ .:]+[A-Z]\b|\d\S*)"
CODE = r"(?:[A-Z]{2,8}[ -]?[A-Z]?\d{3,7}(?:[A-Z]{0,2}\b|(?=[^\W\d]{4}))|\d\d[A-Z]{1,4}\d\d[A-Z\d]{0,5}\b)"
NAMED_CLASS = r"[A-Z]{2,6}-\d\d?[A-Z]\d?"
SPACED_CLASS = (
    r"[A-Z]{2,5}[- ](?:(?:[IV]{1,4}[- ]|\d[- ]?)[A-E]|[IV]{1,4})"  # only after a name in mixed case
)
LABEL = rf"(?:(?i:{CLASS_WORD})[:.-]?|T\.(?= ?[A-H]$)) ?(?:[A-Z]{{1,2}}|\S{{0,3}}\d\S{{0,2}})"
LOAD = r"\d\d ?h|\d\d? ?(?:cr|cr[eé]dit\w*|ECTS)\.?"  # the times tell it too
LEADING = {  # what may start a piece and go straight on to the name
    "time": re.compile(rf"({CLOCKS})[-–: ]*"),
    "number": re.compile(r"(\d\d?)[º°]? ?[-–] ?(?=[^\W\d]{2}|[A-Z]\.)"),
    "label": re.compile(r"([A-H]\d)(?:-|: ?)(?=[A-Z]{2,6}\b)"),  # a batch, as in "A1-DBMS"
    "code": re.compile(rf"(?!{NAMED_ROOM})({CODE}|[A-Z]?\d{{4,8}}(?= ?[-–] ?[^\W\d]))[-–:.,/ ]*"),
}
BRACKETS = re.compile(r"(?<![Pp]rof)(?<![Pp]rofessor)\(([^()]*)\)|\{([^{}]*)\}|\[([^\[\]]*)\]")
SEPARATOR = r" (?:[-–—/]|--|//) |[|@•·]|; |: "
# Further marks, which part the pieces only in a file where most cells have them.
HABITUAL_SEPARATORS = (
    *(r"/", r"(?<=[^\W\d]{2}) ?- ?(?=[A-ZÀ-Ý])|(?<=[a-z]{2})-(?=\d[A-Z])", r", ", r"_", r"(?<=^\d[A-Z]) "),
    # A space before initials or a class.
    r"(?<=[^\W\d]{2}) (?=(?![IVX]+\b|LAB)(?:[A-Z]{2,4}|\d[A-Z])(?: \S*\d\S*)?$)",
    r"(?<=\d) (?=(?!LAB)[A-Z]{3}$)",
)
# A space is enough before these.
MARKED = re.compile(
    rf" (?=(?i:(?:prof(?:a?s?|ess?ora?)?[.ªº:]|profa?|(?:dra?|mrs?|sir)\b\.?|(?:ms|engr|lic|ing)\.)"
    rf" ?(?!de |en )[^\W\d]{{2}})"
    rf"|(?i:sala|aula|room|sal[oó]n)\W{{0,2}}\S*\d|(?:{NAMED_CLASS}|{LABEL})(?!\S)"
    rf"|(?!\w+ [A-Z]\d){CODE}|{CLOCKS}"
    r"|[A-Z]{1,4}-?\d\d+[A-Za-z]?$)|(?<=[A-Z]-\d[A-Z]) "
    r"|(?<=[a-z]{3}) (?=[TG]\d\d?(?!\S))|(?<=\d) (?=(?i:lab)\W{0,2}\d)"
    rf"|(?<=[a-z]) (?={SPACED_CLASS}$)"
)
AFTER_A_PROFESSOR = re.compile(rf"(?<=\w\w) (?=(?i:{ROOM})|\S*\d)")


class Piece(NamedTuple):
    form: str
    text: str


def separators_of(texts: Sequence[str]) -> re.Pattern[str]:
    """The marks between the pieces of a file's one-line cells."""
    bare = [BRACKETS.sub("", text) for text in texts]
    if share(bare, str.isalpha) < 0.5:  # a lone word, such as `Library`, has nothing to part
        bare = [text for text in bare if not text.isalpha()]
    bare = ["•" if re.search(SEPARATOR, text) else text for text in bare]
    marks = [mark for mark in HABITUAL_SEPARATORS if share(bare, re.compile(mark).search) > 0.6]
    return re.compile("|".join([SEPARATOR, *marks]))


def cut_line(line: str, separators: re.Pattern[str]) -> list[Piece]:
    pieces: list[Piece] = []
    if weeks := ANY.search(line):
        line = take_weeks(line)[0]
    for at, chunk in enumerate(BRACKETS.split(line)):
        if chunk and at % 4:
            texts = [chunk] if re.fullmatch(CLOCKS, chunk) else split(r"/|,|;| - ", chunk)
            pieces += [one for nth, text in enumerate(texts) for one in _bracketed(text, nth, len(texts))]
        elif chunk:
            pieces += _unbracketed(chunk, separators)
    return [*pieces, Piece("weeks", weeks[0])] if weeks else pieces


def _unbracketed(text: str, separators: re.Pattern[str]) -> list[Piece]:
    if re.fullmatch(r"-\d[.\d]*", text):  # a room in the basement
        return [Piece("short", text)]
    pieces: list[Piece] = []
    if coded := re.match(rf" *({CODE})-(\d\d?) (?=[^\W\d])", text):  # as in "ART101-2 Drawing"
        pieces, text = [Piece("code", coded[1]), Piece("section", coded[2])], text[coded.end() :]
    while text := text.strip(" ,;/-–:"):
        piece, text = _first_piece(text, separators)
        follows_a_name = pieces and pieces[-1].form == "line" and pieces[-1].text[-1].islower()
        is_class = follows_a_name and re.fullmatch(SPACED_CLASS, piece.text)
        follows_initials = pieces and re.fullmatch("[A-Z]{2,5}", pieces[-1].text)
        if follows_initials and piece.form == "code" and " " in piece.text:  # as in "DBMS RKS 204"
            pieces += map(Piece, ("line", "short"), piece.text.split())
        elif places := re.fullmatch(r"(\d+) ?(?:vagas|alu[mn]\w+|students)", piece.text):
            pieces.append(Piece("students", places[1]))
        elif piece.text and not re.fullmatch(LOAD, piece.text):
            pieces.append(Piece("class", piece.text) if is_class else piece)
    return pieces


def _first_piece(text: str, separators: re.Pattern[str]) -> tuple[Piece, str]:
    """And the rest of the text."""
    for form, pattern in LEADING.items():
        if found := pattern.match(text):
            return Piece(form, found[1]), text[found.end() :]
    label = re.match(r"([^\W\d]{4,12}) ?: ?(?=\w)", text)  # as in "Disciplina: Física"
    labelled = field_of(label[1]) if label else None
    text = text[label.end() :] if label and labelled else text
    title = TITLE.match(text)
    start = marked.end() if (marked := title or re.match(NAMED_ROOM, text[:40])) else 1
    end = rest = len(text)
    for mark in (separators, MARKED, AFTER_A_PROFESSOR) if title else (separators, MARKED):
        if (found := mark.search(text, start)) and found.start() < end:
            end, rest = found.span()
    own = re.sub(r" (?:e|y|and|&)$", "", text[:end]) if title else text[:end]
    own = own.strip(" ,–:-")
    return Piece(labelled or form_of(own, "line"), own), text[rest:]


def _bracketed(text: str, nth: int, count: int) -> Iterator[Piece]:
    """As in `(B)`, `(Ipê-20/S4)` or `(Ipê 106)`."""
    size = r" ?[-.] ?(\d\d?)" if nth == 0 < count - 1 and not re.match(NAMED_ROOM, text) else r" ?- ?(\d\d)"
    if sized := re.fullmatch(rf"([^\W\d]\D{{3,}}){size}|()(\d\d?) ?(?:a|al|alunos)\b(.*)", text):
        yield Piece("students", sized[2] or sized[4])
        text = (sized[1] or sized[5]).strip()
    form = form_of(text, "brackets")
    if count == 1 and form != "kind" and re.fullmatch(r"[A-Z]\d?(?: e [A-Z]\d?)*", text):
        yield Piece("label", text)
    elif re.fullmatch(r"[A-Z]{2,6}-[A-Z]\d?", text):
        yield Piece("class", text)
    elif form == "brackets" and (both := re.fullmatch(r"(\D{5,}) (\S*\d\S*)", text)):
        yield from (Piece("brackets", both[1]), Piece("short", both[2]))
    elif text and not re.fullmatch(r"\d([+-]\d){1,2}", text):  # those are credits
        yield Piece("short" if form == "brackets" and re.search(r"\d", text) else form, text)


def form_of(text: str, otherwise: str) -> str:
    if TITLE.match(text) or (len(text) > 4 and is_placeholder(text)):
        return "professor"
    if (re.match(NAMED_ROOM, text) and len(text) < 30) or (len(text) > 3 and NO_ROOM.fullmatch(plain(text))):
        return "room"
    if re.fullmatch(KINDS_OF_LESSON, plain(text)):
        return "kind"
    patterns = {
        "class": NAMED_CLASS,
        "label": rf"{LABEL}|(?:TP|PL|[TG])\d\d?|[A-H]",
        "time": CLOCKS,
        "code": CODE,
    }
    if form := next((form for form, pattern in patterns.items() if re.fullmatch(pattern, text)), ""):
        return form
    return "short" if all(map(_is_short, re.split(", ?|/", text))) else otherwise


def _is_short(text: str) -> bool:
    """A code with a number in it, such as `B12` or `NH 251`, but not `Física 1`."""
    is_coded = re.search(r"\d", text) and not re.search(r"[^\W\d]{5}|^[^\W\d]{3,} \d$", text)
    return bool(is_coded) and len(text) <= 14 and len(text.split()) <= 2
