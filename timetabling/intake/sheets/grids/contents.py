"""The lessons that each box of a grid holds."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.grids.blocks import Block, Box
from timetabling.intake.sheets.grids.habits import Habits
from timetabling.intake.sheets.grids.labels import Label
from timetabling.intake.sheets.grids.lessons import Text, cut_cells, is_no_lesson
from timetabling.intake.sheets.grids.owners import Grid
from timetabling.intake.sheets.grids.parts import NAMES, Lesson, file_pieces
from timetabling.intake.sheets.grids.pieces import Piece
from timetabling.intake.sheets.grids.tokens import coded_lessons
from timetabling.intake.sheets.grids.vocabulary import Vocabulary
from timetabling.intake.sheets.meanings.looks import is_surely_a_person
from timetabling.intake.sheets.tables.rows import DITTO
from timetabling.intake.sheets.tables.splitting import split_cell

ARROWS = re.compile(r"^[<←][-=–— ]*|[-=–— ]{0,40}[>→]$")  # drawn along a lesson of several periods


class Contents:
    def __init__(self, grids: Sequence[Grid], people: Iterable[str], examples: Sequence[str]) -> None:
        """`people` are the legends' professors, and `examples` cells whose parts the user has marked."""
        texts = dict.fromkeys(_text_of(grid.block, box) for grid in grids for box in grid.block.boxes)
        self.lessons = {text: _as_marked(text, examples) for text in texts}
        unmarked = [text for text in texts if text and not self.lessons[text]]
        lines = dict.fromkeys(line for text in unmarked for line in _lines_of(text))
        if coded := coded_lessons(lines):
            odd = _read([(line,) for line in lines if line not in coded], (), people)
            for text in unmarked:
                self.lessons[text] = [
                    one for line in _lines_of(text) for one in coded.get(line) or odd[line,]
                ]
        else:
            self.lessons |= _read(unmarked, _owners(grids), people)

    def of_grid(self, block: Block) -> list[tuple[Box, list[Lesson]]]:
        """A lesson of several periods may have its name in the first only, and its professor in the next."""
        found = []
        before: dict[object, list[Lesson]] = {}
        alike: Counter[Label] = Counter()
        for box in block.boxes:
            alike[box.label] += 1
            key = (box.label._replace(spans=()), alike[box.label])
            lessons, earlier = self._of_box(block, box), before.get(key, [])
            if box.lines and earlier and DITTO.fullmatch(plain(block.text(box.lines[0]))):
                lessons = earlier
            elif len(lessons) == len(earlier) == 1 and (rest := _rest_of(earlier[0], lessons[0])):
                earlier[0] |= rest
                lessons = earlier
            before[key] = lessons
            # A bare number is a size or a room that stands beside a lesson.
            lessons = [one for one in lessons if not re.fullmatch(r"\d{1,3}", "".join(one.values()))]
            found += [(box, lessons)] if lessons else []
        return found

    def _of_box(self, block: Block, box: Box) -> list[Lesson]:
        headed = {
            line.field.value: " ".join(block.text(line).split())
            for line in box.lines
            if line.field and line.field != Column.DISCIPLINE and not is_no_lesson(block.text(line))
        }
        lessons = self.lessons[_text_of(block, box)]
        # With a column for each part, the room or the time may be filled in where there is no lesson.
        if not lessons and headed.keys() - {Column.ROOM, Column.TIMES}:
            return [headed]
        is_named = any(line.field == Column.DISCIPLINE for line in box.lines)
        if is_named and len(lessons) == 1 and not lessons[0].keys() & NAMES:  # whatever it looks like
            lessons = [{"discipline": " ".join(_text_of(block, box))}]
        return [lesson | headed for lesson in lessons]


def _text_of(block: Block, box: Box) -> Text:
    pieces = [""]
    for line in box.lines:
        text = block.text(line)
        is_repeated = f"\n{pieces[-1]}".endswith(f"\n{text}")  # a merged cell comes once for each row
        if line.field in (None, Column.DISCIPLINE) and not is_repeated:
            first, *others = block.sheet.divided.get((line.row, line.column), [text])
            pieces[-1:] = [f"{pieces[-1]}\n{first}".strip(), *others]
    return tuple(ARROWS.sub("", piece[:2000]) for piece in pieces if not is_no_lesson(piece))


def _read(texts: list[Text], owners: Collection[str], people: Iterable[str]) -> dict[Text, list[Lesson]]:
    cut = cut_cells(texts, owners)
    known = Vocabulary(_different(cut))
    cut = {text: list(map(known.recut, own)) for text, own in cut.items()}
    habits = Habits(_different(cut), people)
    return {text: [one for pieces in own for one in file_pieces(pieces, habits)] for text, own in cut.items()}


def _different(cut: dict[Text, list[list[Piece]]]) -> list[tuple[Piece, ...]]:
    return list(dict.fromkeys(tuple(one) for own in cut.values() for one in own))


def _lines_of(text: Text) -> list[str]:
    return [line for piece in text for line in piece.splitlines() if not is_no_lesson(line)]


def _as_marked(text: Text, examples: Sequence[str]) -> list[Lesson]:
    for pieces in (text, [" ".join(text)], _lines_of(text)) if examples else ():
        if all(each := [split_cell(piece, examples) or {} for piece in pieces]):
            return each
    return []


def _owners(grids: Sequence[Grid]) -> set[str]:
    """FET starts a cell with the students, who may be the year that the group in the title belongs to."""
    along = {text for grid in grids for box in grid.block.boxes for _heading, text in box.label.owners}
    named = (grid.name or grid.said.get(Column.CLASS, "") for grid in grids)
    titles = [plain(text).split() for text in (*along, *named)]
    starts = {" ".join(words[:count]) for words in titles for count in range(1, len(words) + 1)}
    return {start for start in starts if re.search(r"\d", start)}


def _rest_of(lesson: Lesson, following: Lesson) -> Lesson:
    """What the next period's cell says of the lesson before it, if it is no lesson of its own."""
    if following.keys() == {"line1"} and lesson.keys() <= NAMES:
        is_theirs = is_surely_a_person(following["line1"]) and not is_surely_a_person(lesson.get("line1", ""))
        return {"untitled": following["line1"]} if is_theirs else {}
    agrees = all(lesson.get(part, text) == text for part, text in following.items())
    return following if agrees and not following.keys() & NAMES else {}
