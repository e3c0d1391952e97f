"""The lessons in each cell of a file's grids, each as a list of pieces."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from timetabling.intake.sheets.cells.names import TITLE
from timetabling.intake.sheets.cells.words import plain, says_nothing, split
from timetabling.intake.sheets.grids.labels import CLOCKS, unspaced
from timetabling.intake.sheets.grids.pieces import (
    CODE,
    UNSURE_TITLE,
    Piece,
    cut_line,
    separators_of,
)
from timetabling.intake.sheets.meanings.looks import is_subject, is_surely_a_person, share

Text = tuple[str, ...]  # of a cell, cut where it has a blank line or a run of spaces

BREAK = (
    r"intervalo|almoco|jantar?|lanche|recre(?:i?o|ss)|receso|almuerzo|descanso|comida|refrigerio|pausa"
    r"|break|lunch|merienda|colacion|prayers?|namaz|jumm?ah?|breakfast|dinner"
)
BESIDE_A_BREAK = (
    r"horario|hora|de|d[ao]s?|para|as?|to|o|and|[ap]m|time|hour|min\w*|"
    r"\d+h?\d*|tea|coffee|short|long|small|morning|friday|manha|tarde|noite"
)
NO_LESSON = re.compile(
    rf"(?=.*\b(?:{BREAK})\b)(?:\W|\b(?:{BREAK}|{BESIDE_A_BREAK})\b)+"
    r"|[\Wx]{1,40}|((horario|aula) )?(livre|libre|vag[oa]|janela)|(free|empty)( slot| period)?"
    r"|no class(es)?|(day )?off( day)?|nil|holiday|feriado|(sem|sin) (aulas?|clases?)|not available"
    r"|(\w*\d ?)?blocked|bloquead[oa]|indisponivel|(horario )?(reserv(ed|ad[oa])|booked)\b(?! (d[aeo]|of) ).*"
)
ABBREVIATED = re.compile(r"[A-Z]{1,5}\d? [A-Z][a-z]{1,3} [A-Za-z]{0,4}\d+")  # as Untis has: "ART Elm R12"
BRACKETED_LINE = re.compile(
    r"(?<=\n)\(((?:[A-ZÀ-Ý][a-zà-ÿ.]+ ?){2,4})\)"
)  # a name, where others have it bare
BEFORE_A_NAME = ("time", "number", "lead", "owner")
LEAD_IN = (
    rf"(?m)(?<=\n)(?:by (?=[A-Z])|(?:in|at|e[mn]) (?=\S*\d\S*$))|\b(?i:hor[aá]rio|time|hora):?\s(?={CLOCKS})"
)
SMALL_WORD = r"(?:d[aeo]s?|del|n[ao]s?|em|en|ao?|à|às|para|com|con|la|of|and|to|for|in|the|[ey&])"


def is_no_lesson(text: str) -> bool:
    return says_nothing(text) or bool(NO_LESSON.fullmatch(plain(unspaced(text[:100]))))


def runs_on(line: str, following: str) -> bool:
    """Whether a name is broken over two lines, as `Teoria das` and `Cores` are."""
    return bool(
        re.search(rf" (?:{SMALL_WORD}|(?i:d[aeo]s?|and|of))$", line)
        or re.match(rf"(?:{SMALL_WORD}|D[AEO]S?) |[IVX]{{1,4}}$", following)
    )


def cut_cells(cells: Collection[Text], owners: Collection[str]) -> dict[Text, list[list[Piece]]]:
    """`owners` are the plain titles of the file's grids."""
    # Where most cells are like `Art/Oak/B12`, two such lines are two lessons.
    are_slashed = (
        share([text for cell in cells for text in cell], lambda text: "/" in text and "\n" not in text) > 0.6
    )
    apart = (lambda text: re.split(r"(?<=\d)\n(?=.*/)", text)) if are_slashed else (lambda text: [text])
    paragraphs = {
        cell: [part for text in cell for one in apart(text) for part in _side_by_side(one)] for cell in cells
    }
    if share([text for cell in cells for text in cell], BRACKETED_LINE.search) < 0.5:
        paragraphs = {
            cell: [BRACKETED_LINE.sub(r"\1", one) for one in own] for cell, own in paragraphs.items()
        }
    if _lines_are_lessons([text for own in paragraphs.values() for text in own]):
        paragraphs = {cell: "\n".join(own).splitlines() for cell, own in paragraphs.items()}
    texts = [text for own in paragraphs.values() for text in own]
    are_single = share(texts, lambda text: "\n" not in text) > 0.5
    separators = separators_of(texts if are_single else [text.partition("\n")[0] for text in texts])
    if share(texts, lambda text: text.count("-") > 2 and " " not in text) > 0.6:
        paragraphs = {cell: [text.replace("-", " - ") for text in own] for cell, own in paragraphs.items()}
    elif share(texts, lambda text: ABBREVIATED.fullmatch(text) and not re.search(CODE, text)) > 0.8:
        paragraphs = {cell: [text.replace(" ", " - ") for text in own] for cell, own in paragraphs.items()}
    whose = dict.fromkeys(_attending(texts), "lead") | dict.fromkeys(owners, "owner")
    rows = {
        cell: _in_one_row([_lines(text, separators, whose, are_single) for text in own], are_single)
        for cell, own in paragraphs.items()
    }
    firsts = [
        next((piece for piece in pieces[at:] if piece.form not in BEFORE_A_NAME), pieces[at])
        for pieces, breaks in rows.values()
        for at in breaks
    ]
    starts = Counter(_letters(piece.text) for piece in firsts if piece.form == "code")
    uses = Counter(
        _letters(text) for pieces, _breaks in rows.values() for form, text in pieces if form == "code"
    )
    leading = {letters for letters, count in starts.items() if count > 0.2 * uses[letters]}
    are_coded = 2 * sum(piece.form == "code" for piece in firsts) > len(firsts)
    if are_coded and 2 * sum(len(pieces) == 1 for pieces, _breaks in rows.values()) > len(rows):
        # Where most cells are only a code, a further one is another discipline's.
        leading |= {_letters(piece.text) for pieces, _breaks in rows.values() for piece in pieces}
    rows = {
        cell: (_without_room_codes(pieces, leading, are_coded), breaks)
        for cell, (pieces, breaks) in rows.items()
    }
    inner = _never_first([_lessons(*row, are_coded, ()) for row in rows.values()])
    return {cell: _lessons(*row, are_coded, inner) for cell, row in rows.items()}


def _never_first(cells: list[list[list[Piece]]]) -> set[Piece]:
    """The words that start no lesson: they start no cell, and other cells have them within a lesson.

    If nearly all cells seem to hold a second lesson, whose name is like no discipline's, it is the professor.
    """
    firsts = {lessons[0][0] for lessons in cells if lessons}
    inner = {piece for lessons in cells for lesson in lessons for piece in lesson[1:]}
    seconds = [{lesson[0] for lesson in lessons[1::2]} for lessons in cells if lessons[1:]]
    texts = [piece.text for own in seconds for piece in own]
    if sum(map(firsts.isdisjoint, seconds)) > max(3, 0.7 * len(cells)) and share(texts, is_subject) < 0.2:
        inner.update(*seconds)
    inner |= {piece for own in seconds for piece in own if is_surely_a_person(piece.text)}
    return {piece for piece in inner - firsts if piece.form == "line"}


def _lines_are_lessons(texts: list[str]) -> bool:
    """In cells of several lines, the last line has several pieces, of the same forms as the first."""
    ends = [(lines[0], lines[-1]) for text in texts[:300] if len(lines := text.splitlines()) > 1]
    separators = separators_of([line for pair in ends for line in pair])
    forms = [[[piece.form for piece in cut_line(line, separators)] for line in pair] for pair in ends]
    alike = sum(first == last and (len(set(first)) > 1 or len(first) > 2) for first, last in forms)
    return alike > max(2, 0.6 * len(ends))


def _attending(texts: list[str]) -> set[str]:
    """The first lines of cells, if they are classes: they have a number, and come before many others."""
    pairs = {tuple(plain(line) for line in text.splitlines()[:2]) for text in texts if "\n" in text}
    firsts = {name for first, _second in pairs for name in split(",", first)}
    numbered = {name for name in firsts if re.search(r"\d", name) and not re.match(CODE, name.upper())}
    are_classes = (
        2 * len(pairs) > len(set(texts))
        and len(pairs) > 2.5 * len(firsts)
        and len(numbered) > 0.7 * len(firsts)
    )
    return numbered if are_classes else set()


def _side_by_side(text: str) -> list[str]:
    """What may be whole lessons: `Art/Law` over `Ipê/Elm`, `Art-Ipê-B1 / Law-Elm-B2`, or coded lines."""
    lines = [split(r"/(?![^()]*\))", line) for line in text.splitlines()]
    are_whole = all(re.match(CODE, line) for line in text.splitlines())
    if len(lines) > 1 and len(set(map(len, lines))) == 1 < len(lines[0]) and not are_whole:
        return ["\n".join(own) for own in zip(*lines, strict=True)]
    parts = split(" / ", text)
    if "\n" not in text and share(parts, lambda part: part.count("-") > 1) > 0.7:
        return parts
    return re.split(rf"\n(?={CODE} ?[(:–-])", text)


def _without_room_codes(pieces: list[Piece], leading: set[str], are_coded: bool) -> list[Piece]:
    """A code is a room's if no cell starts with its letters, unless it plainly starts a lesson."""

    def is_a_room(at: int) -> bool:
        following = [piece.form for piece in pieces[at + 1 : at + 2]]
        starts_a_lesson = following not in ([], ["code"]) and (following != ["professor"] or at > 1)
        letters = _letters(pieces[at].text)
        return letters not in leading and (not starts_a_lesson if are_coded else len(letters) < 3)

    return [
        Piece("short", text) if form == "code" and is_a_room(at) else Piece(form, text)
        for at, (form, text) in enumerate(pieces)
    ]


def _letters(code: str) -> str:
    return "".join(re.findall(r"[A-Z]+", code)[:1])


def _lines(
    text: str, separators: re.Pattern[str], whose: dict[str, str], are_single: bool
) -> list[list[Piece]]:
    """`whose` gives the form of each text that says whose a lesson is."""
    lines: list[str] = []
    for line in re.sub(LEAD_IN, "", text).splitlines():
        is_listed = lines and lines[-1].endswith(",") and TITLE.match(lines[-1])
        if lines and (is_listed or runs_on(lines[-1], line)):
            lines[-1] += f" {line}"
        elif not is_no_lesson(line):
            lines.append(line.strip("* "))
    if all(re.fullmatch(r"\[.*\]", line) for line in lines):
        lines = [line[1:-1] for line in lines]
    found = [cut_line(line, separators) for line in lines]
    # Where each part has a line of its own, a dash within a line is part of a name.
    keeps_lines = not are_single and sum(pieces[0].form == "line" for pieces in found if pieces) > 1
    for at, line in enumerate(lines):
        forms = {whose.get(plain(name), "") for name in split(",", line)}
        is_last_of_several = (
            1 < at == len(lines) - 1 and found[0][:1] and found[0][0].form == "owner"
        )  # a room
        if (forms == {"owner"} and not is_last_of_several) or (
            at == 0 < len(lines) - 1 and forms and all(forms)
        ):
            found[at] = [Piece(min(forms), line.replace(",", ";"))]
        elif at == 0 < len(lines) - 1 and re.match(r"\d ?[ºª°] ?\w", line):  # a class, whatever follows
            found[at] = [Piece("lead", line)]
        elif keeps_lines and len(found[at]) > 1 and all(piece.form == "line" for piece in found[at]):
            found[at] = [Piece("line", line)]
    return list(filter(None, found))


def _in_one_row(paragraphs: list[list[list[Piece]]], are_single: bool) -> tuple[list[Piece], set[int]]:
    """A cell's pieces, and where each paragraph starts. If most cells take one line, a whole line is one."""
    pieces: list[Piece] = []
    breaks = set()
    for lines in paragraphs:
        for at, line in enumerate(lines):
            breaks |= {len(pieces)} if at == 0 or (are_single and len(line) > 1) else set()
            pieces += line
    return pieces, breaks


def _lessons(
    pieces: list[Piece], breaks: set[int], are_coded: bool, inner: Collection[Piece]
) -> list[list[Piece]]:
    """`are_coded` says that most of the file's cells start with a code."""
    lessons: list[list[Piece]] = []
    pieces = _with_a_name(pieces) if pieces else []
    for at, piece in enumerate(pieces):
        rest = pieces[at : min((start for start in breaks if start > at + 1), default=at + 6)]
        rest = rest[:1] if at + 1 in breaks and pieces[at + 1].form == piece.form == "short" else rest
        is_next_code = are_coded and piece.form == "code" and pieces[0].form not in ("code", *BEFORE_A_NAME)
        if (
            not lessons
            or (is_next_code and len(lessons) == 1)
            or (piece not in inner and _starts_again(lessons[-1], rest, at in breaks))
        ):
            lessons.append([])
        lessons[-1].append(piece)
    return [_with_a_name(lesson) for lesson in lessons]


def _with_a_name(pieces: list[Piece]) -> list[Piece]:
    """A first piece with a title such as `Eng.`, or like a placeholder, may yet be the lesson's name."""
    at = next((at for at, piece in enumerate(pieces) if piece.form not in BEFORE_A_NAME), 0)
    form, text = pieces[at]
    if (
        form == "professor"
        and (UNSURE_TITLE.match(text) or not TITLE.match(text))
        and (rest := pieces[at + 1 :])
    ):
        lines = [piece.text for piece in rest if piece.form == "line"]
        is_likelier = not (any(map(is_subject, lines)) or is_surely_a_person(TITLE.sub("", text)))
        is_name = not lines or rest[0].form == "professor" or (is_likelier and bool(TITLE.match(text)))
        pieces[at] = Piece("line" if is_name else form, text)
    return pieces


def _starts_again(lesson: Sequence[Piece], rest: Sequence[Piece], follows_break: bool) -> bool:
    """Another lesson starts as this one did, and goes on to repeat one of its other parts."""
    first, following = lesson[0].form, {piece.form for piece in rest[1:]}
    if rest[0].form != first:
        return False
    if first in ("number", "code", "time"):  # but two codes may share the name that follows them
        return lesson[-1].form != "code" or "line" not in following
    others = {piece.form for piece in lesson} - {first}
    return bool(others & following) or (follows_break and len(lesson) > 1 and len(rest) > 1)
