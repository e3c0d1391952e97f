"""The list beside or below a grid that gives abbreviations their names and professors."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from timetabling.sheets.cells.names import TITLE
from timetabling.sheets.cells.words import plain, split
from timetabling.sheets.columns import Column
from timetabling.sheets.grids.blocks import Block
from timetabling.sheets.grids.labels import field_of
from timetabling.sheets.grids.lessons import Lesson

ABBREVIATED = re.compile(r"([A-ZÀ-Ý][A-ZÀ-Ý0-9&]{1,9})(?:[.:] | ?[-–=] )(\D.{3,})")  # "FP. Fundamentos"


class Entry(NamedTuple):
    code: str
    name: str
    professor: str


class Legend:
    def __init__(self, blocks: list[Block]) -> None:
        """`blocks` are those of one sheet. An entry belongs to the grid that starts last before it."""
        sheet, tops = blocks[0].sheet, {id(block): min(block.labels)[0] for block in blocks}
        taken = {(line.row, line.column) for block in blocks for box in block.boxes for line in box.lines}
        taken |= {cell for block in blocks for cell in block.labels}
        self.tops, self.rows = tops, set[int]()
        self.entries: defaultdict[str, list[tuple[int, int, Entry]]] = defaultdict(list)
        fields: dict[int, Column | None] = {}
        starts = sorted({0, *tops.values()})
        for number, cells in sheet.rows.items():
            outside = {at: text for at, text in enumerate(cells) if text and (number, at) not in taken}
            headed = {at: field for at, text in outside.items() if (field := field_of(text))}
            if len(set(headed.values())) > 1:
                fields = dict(headed)
                self.rows.add(number)
                continue
            top = starts[bisect_right(starts, number) - 1]
            for entry in _entries(outside, fields):
                for key in {plain(entry.code), plain(entry.name)} - {""}:
                    self.entries[key].append((top, number, entry))

    def complete(self, block: Block, lesson: Lesson) -> Lesson:
        found = self.entries.get(plain(lesson.get("line1") or lesson.get("code", "")), [])
        found = [item for item in found if item[0] == self.tops[id(block)]] or found
        if len({entry for _top, _row, entry in found}) != 1:
            return lesson
        self.rows.update(row for _top, row, _entry in found)
        code, name, professor = found[0][2]
        known = {"code": lesson.get("code") or code, "line1": name or lesson.get("line1", "")}
        return lesson | known | {"legend": "" if lesson.get("professor") else professor}


def _entries(cells: dict[int, str], fields: dict[int, Column | None]) -> Iterator[Entry]:
    under = {fields.get(at): text for at, text in reversed(cells.items())}
    if len(under.keys() - {None}) > 1:
        yield Entry(
            *(under.get(field, "")[:200] for field in (Column.CODE, Column.DISCIPLINE, Column.PROFESSOR))
        )
        return
    parts = [part for text in dict.fromkeys(cells.values()) for part in _parts(text[:300])]
    code = name = ""
    for part in parts:
        if TITLE.match(part):
            yield Entry(code, name, part)
            code = name = ""
        elif re.fullmatch(r"[A-ZÀ-Ý][A-ZÀ-Ý0-9&]{1,9}", part) and not code:
            code = part
        else:
            name = name or part
    if code and name:
        yield Entry(code, name, "")


def _parts(text: str) -> list[str]:
    found = ABBREVIATED.fullmatch(text)
    rest = split(r": ?| [-–] |\n|\((?=prof|dr)", found[2] if found else text)
    return [
        *([found[1]] if found else []),
        *(part.removesuffix(")") if "(" not in part else part for part in rest),
    ]
