"""Filing each lesson's pieces as parts, which are the columns of a grid's table.

An unmarked piece is filed by its position, as `line2` or `brackets1`. Cells differ, so the position is that
which the same text has in the file's usual cells.
"""

import re
from collections import defaultdict
from collections.abc import Sequence

from timetabling.intake.sheets.cells.rooms import looks_like_a_room
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.grids.habits import Habits, texts_of, untitled
from timetabling.intake.sheets.grids.pieces import Piece
from timetabling.intake.sheets.meanings import looks

Lesson = dict[str, str]  # its parts, by the name of their column

MOST_LINES = 5
# Where two parts have one meaning, the earlier counts.
PARTS = [
    *("number", "semester", "course", "code", "lead", "discipline"),
    *(f"line{number}" for number in range(1, MOST_LINES + 1)),
    *("kind", "brackets1", "brackets2", "professor", "room", "short", "short2", "class", "label", "group"),
    *("section", "subgroup", "untitled", "legend", "owner", "students", "weeks", "heading", "title", "time"),
]
NAMES = {"line1", "discipline", "code"}  # the parts that tell which discipline a lesson is of
INITIAL = re.compile(r"\b[A-Z][. ]+[A-Z]\w\w")


def file_pieces(pieces: Sequence[Piece], habits: Habits) -> list[Lesson]:
    """Several lessons, where a later line is known from other cells to start one."""
    lessons: list[list[Piece]] = [[]]
    for piece in pieces:
        lines = texts_of(lessons[-1], "line") if piece.form == "line" else []
        is_whole = len(lines) >= max(1, habits.lines) and (len(lines) > 1 or habits.position(lines[0]) == 0)
        if is_whole and habits.position(piece.text) == 0:
            lessons.append([])
        lessons[-1].append(piece)
    return [_filed(own, habits) for own in lessons]


def _filed(pieces: Sequence[Piece], habits: Habits) -> Lesson:
    lesson: Lesson = {}
    lines: list[str] = []
    rare = [form for form in ("brackets", "kind") if habits.is_rare(form)]
    initials = [
        text
        for form, text in pieces
        if form in rare and text.isupper() and 1 < len(text) < 5 and text != "LAB"
    ]
    if initials and len(texts_of(pieces, "line")) == 1 < habits.lines:
        # They are what the usual lesson has on its second line.
        pieces = [*(one for one in pieces if one.text not in initials), Piece("line", "; ".join(initials))]
    if _ends_with_a_named_room(pieces, habits):
        pieces = [*pieces[:-1], Piece("short", pieces[-1].text)]
    before = ""
    for at, (form, text) in enumerate(pieces):
        is_remark = form == "brackets" and habits.is_rare(form) and plain(text) not in habits.people
        if is_remark and before == "line":
            lines[-1] += f" ({text})"
        elif form == "line" and not (lines and "professor" in lesson and habits.lines < 2):
            lines.append(text)
        elif not (is_remark and before in ("professor", "short", "room") and lines):
            part = _part(pieces, at, lesson, habits)
            text = f"({text})" if form == "kind" else text
            lesson[part] = "; ".join(dict.fromkeys([*filter(None, [lesson.get(part)]), text]))
        before = form if form != "line" or lines[-1] == text else "short"
    return lesson | _filed_lines(lines, lesson, habits)


def _ends_with_a_named_room(pieces: Sequence[Piece], habits: Habits) -> bool:
    """It has a line too many, just where most lessons have the room that it lacks."""
    form, text = pieces[-1]
    is_long = sum(len(piece.text) for piece in pieces) > 12  # enough for a name to take two lines
    return (
        (form == "line" or (form == "kind" and habits.is_rare(form) and plain(text) == "lab"))
        and habits.shares["placed"] > 0.6
        and len(texts_of(pieces[:-1], "line")) >= max(1, habits.lines)
        and all(piece.form not in ("short", "room") for piece in pieces)
        and (habits.lines > 1 or habits.lines_are_people or looks_like_a_room(text) or not is_long)
        and habits.position(text) is None
        and not looks.is_surely_a_person(text)
    )


def _part(pieces: Sequence[Piece], at: int, lesson: Lesson, habits: Habits) -> str:
    """Words that follow both the name and its professor are filed as short codes are, being mostly rooms."""
    form = pieces[at].form
    if form == "brackets":
        is_placed = habits.places_follow_brackets and all(one.form not in ("short", "room") for one in pieces)
        return "brackets1" if "brackets1" not in lesson else "short" if is_placed else "brackets2"
    if form not in ("short", "line") and not (form == "code" and habits.codes_are_rooms):
        return form
    lines = texts_of(pieces, "line")
    if at == 0:
        # In `LP1` over `Ipê`, among cells of a name over a professor, the code is the name.
        is_unnamed = not lines or (len(lines) < habits.lines and habits.position(lines[0]) != 0)
        if habits.lines_are_people or (is_unnamed and not (lines and habits.are_keyed)):
            return "discipline"
    follows_a_name = any(piece.form in ("line", "professor", "brackets") for piece in pieces[:at])
    if not (follows_a_name or "discipline" in lesson) and any(
        piece.form in ("line", "professor") for piece in pieces[at:]
    ):
        return "lead"
    return "short2" if "short" in lesson and not habits.is_rare("short2") else "short"


def _filed_lines(lines: list[str], lesson: Lesson, habits: Habits) -> Lesson:
    found: Lesson = {}
    usual = max(1, habits.lines)
    if habits.first_line and len(lines) > 1:
        found[habits.first_line] = lines.pop(0)
        return found | {f"line{number}": text for number, text in enumerate(lines[:MOST_LINES], 1)}
    if lines and _says_who_attends(lines, lesson, habits):
        found["lead"] = lines.pop(0)
    if usual == 1 < len(lines) and "professor" not in lesson and _is_a_professor(lines[-1], lines[0], habits):
        found["untitled"] = lines.pop()
    if usual == 1:
        is_wrapped = "professor" in lesson or habits.is_rare("line2")
    else:
        is_wrapped = bool(lines) and habits.position(lines[0]) != 0
    while is_wrapped and len(lines) > usual and habits.position(lines[1]) != 1:
        lines[:2] = [" ".join(lines[:2])]
    if usual > 1 and len(lines) > usual and habits.position(lines[1]) != 1 == habits.position(lines[2]):
        lines[:2] = [f"{lines[0]} {lines[1]}"]  # what stands between a known name and a known second line
    number = int("discipline" in lesson or habits.lines_are_people)
    for text in lines:
        known = habits.position(text) if len(lines) < usual else None
        number = min(max(number, known or 0) + 1, MOST_LINES)
        found[f"line{number}"] = f"{found.get(f'line{number}', '')} {text}".strip()
    return found


def _says_who_attends(lines: list[str], lesson: Lesson, habits: Habits) -> bool:
    """A first line does, if it comes before a known name, or is an acronym where codes stand for names."""
    if not habits.lines:
        return "code" in lesson and len(lines[0]) < 8 and lines[0].isupper()
    return len(lines) > habits.lines and habits.position(lines[0]) is None and habits.position(lines[1]) == 0


def _is_a_professor(text: str, name: str, habits: Habits) -> bool:
    """After a whole name, in a file whose professors have titles, words like a person's name are one too."""
    is_expected = habits.position(name) == 0 and habits.shares["professor"] > 0.5 and text.istitle()
    is_sure = habits.is_rare("line2") and (INITIAL.search(text) or looks.is_surely_a_person(text))
    return plain(text) in habits.people or (looks.is_plainly_a_person(text) and bool(is_expected or is_sure))


def cut_places(lessons: list[Lesson], part: str) -> None:
    """In `Ipê-Anexo` and `Cedro-Anexo`, what follows several names that also stand alone is a place."""
    alone = {untitled(lesson[part]) for lesson in lessons if part in lesson}
    halves = [
        (lesson, found[1], found[2])
        for lesson in lessons
        if not lesson.keys() & {"room", "short"}
        and (found := re.fullmatch(r"(.+?\w\w)(?:-| (?=[A-Z]{5}))(.+)", lesson.get(part, "")))
    ]
    before: defaultdict[str, set[str]] = defaultdict(set)
    for _lesson, name, place in halves:
        before[place] |= {untitled(name)} & alone
    for lesson, name, place in halves:
        if len(before[place]) > 1 or (before[place] and "lab" in plain(place)):
            lesson[part], lesson["short"] = name, place
