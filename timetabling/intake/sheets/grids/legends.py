"""The lists around a grid, or on other sheets, that give its abbreviations their names and professors."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from timetabling.intake.sheets.cells.abbreviations import stands_for
from timetabling.intake.sheets.cells.names import TITLE
from timetabling.intake.sheets.cells.words import plain, split
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.files.sheet import Sheet
from timetabling.intake.sheets.grids.blocks import Block
from timetabling.intake.sheets.grids.lessons import runs_on
from timetabling.intake.sheets.grids.parts import Lesson
from timetabling.intake.sheets.grids.pieces import CODE
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.scoring import by_heading

SHORT = r"[A-ZÀ-Ý][A-ZÀ-Ý0-9&.-]{1,9}(?: (?:LAB|Lab|I+))?"
KEY_FIRST = re.compile(
    rf"({CODE}|[A-ZÀ-Ý][A-ZÀ-Ý0-9&]{{1,9}}(?=[.:=–-]| [-–=]| [A-ZÀ-Ý][a-zà-ÿ]))"
    r"(?:[.:] | ?[-–=] ?| )(\D.{3,})"
)
KINDS = re.compile(r" ?\(([LTP](?: ?[&/,+]? ?[LTP])?)\)$")  # of lessons, as in "Physics (T&P)"
NEXT_TITLE = re.compile(rf"(?<=\w\w\w)(?<!prof)[,. ]+(?={TITLE.pattern})", re.IGNORECASE)
ROLES = {
    Column.CODE: "code",
    Column.DISCIPLINE: "name",
    Column.PROFESSOR: "professor",
    Column.ROOM: "room",
}
MOST_ROWS = 1000  # of a sheet
MOST_SEARCHED = 60  # entries of one grid, for the name that some initials stand for


class Entry(NamedTuple):
    sheet: str
    row: int
    top: int  # the first row of the grid that it belongs to
    code: str = ""
    short: str = ""
    name: str = ""
    professor: str = ""
    initials: str = ""  # the professor's
    room: str = ""


class Legend:
    def __init__(self, blocks: Sequence[Block], others: Iterable[Sheet]) -> None:
        """An entry belongs to the grid that starts last before it. `others` are sheets with no grid."""
        self.taken = {
            (block.sheet.name, line.row, line.column)
            for block in blocks
            for box in block.boxes
            for line in box.lines
        }
        self.taken |= {(block.sheet.name, *cell) for block in blocks for cell in block.edges}
        self.sheets = {sheet.name: sheet for sheet in (*others, *(block.sheet for block in blocks))}
        self.used: set[tuple[str, int]] = set()  # the rows of headings, and of the entries that were needed
        self.by_key: defaultdict[str, list[Entry]] = defaultdict(list)
        self.by_grid: defaultdict[tuple[str, int], list[Entry]] = defaultdict(list)
        for sheet in self.sheets.values():
            tops = sorted({0, *(block.top for block in blocks if block.sheet is sheet)})
            for entry in self._entries(sheet, tops):
                self.by_grid[entry.sheet, entry.top].append(entry)
                for key in {_key(entry.code), _key(entry.short), _key(entry.name), _key(entry.initials)} - {
                    ""
                }:
                    self.by_key[key].append(entry)

    @property
    def used_cells(self) -> set[tuple[str, int, int]]:
        cells = {(name, row, at) for name, row in self.used for at in range(len(self.sheets[name].rows[row]))}
        return cells - self.taken

    @property
    def professors(self) -> set[str]:
        return {entry.professor for own in self.by_grid.values() for entry in own} - {""}

    def _entries(self, sheet: Sheet, tops: list[int]) -> list[Entry]:
        found: list[Entry] = []
        roles: dict[int, str] = {}
        for number, cells in list(sheet.rows.items())[: MOST_ROWS * len(tops)]:
            outside = {
                at: text[:300]
                for at, text in enumerate(cells)
                if text and (sheet.name, number, at) not in self.taken
            }
            if headings := _roles_of(outside):
                roles = headings
                self.used.add((sheet.name, number))
                continue
            is_headed = len({roles.get(at) for at in outside} - {None}) > 1
            if not (is_headed or len(tops) > 1):  # on a sheet with no grid, only headings show a legend
                continue
            columns = {text: at for at, text in reversed(outside.items())}  # a merged cell counts once
            pieces = (
                piece
                for text in sorted(columns, key=columns.__getitem__)
                for piece in _pieces(text, roles.get(columns[text], "other") if is_headed else "")
            )
            own = list(_gathered(pieces, Entry(sheet.name, number, tops[bisect_right(tops, number) - 1])))
            rest = next((text for at, text in outside.items() if roles.get(at) == "name"), "")
            if not own and rest and found and found[-1].row == number - 1 and runs_on(found[-1].name, rest):
                found[-1] = found[-1]._replace(name=f"{found[-1].name} {rest}")
            found += own
        return found

    def _near(self, block: Block, text: str) -> list[Entry]:
        """The entries for a text: those of the grid, or else of its sheet, or else of the file."""
        found = self.by_key.get(_key(text), [])
        on_sheet = [entry for entry in found if entry.sheet == block.sheet.name]
        return [entry for entry in on_sheet if entry.top == block.top] or on_sheet or found

    def complete(self, block: Block, lesson: Lesson) -> Lesson:
        lesson = dict(lesson)
        for part in lesson.keys() & {"line2", "line3", "brackets1", "brackets2", "professor"}:
            self._spell_out(block, lesson, part)
        part = "discipline" if "discipline" in lesson or "line1" not in lesson else "line1"
        short = lesson.get(part, "")
        found = self._near(block, lesson.get("code", "")) or self._near(block, short)
        if not found and (lab := re.fullmatch(r"(.+)[- ]lab", short, re.IGNORECASE)):
            short, with_kind = lab[1], lesson | {"kind": "(Lab)"}
            found = self._near(block, short) or self._by_initials(block, short)
            lesson = with_kind if found else lesson
        found = found or self._by_initials(block, short)
        names = {plain(name): name for entry in found if (name := KINDS.sub("", entry.name))}
        if not found or len(names) > 1:
            return lesson
        kind = lesson.get("kind", "L").strip("(")[:1].upper()
        kind = "P" if lesson.get("kind") == "(Lab)" else kind
        found = [one for one in found if not (kinds := KINDS.search(one.name)) or kind in kinds[1]]
        self.used.update((entry.sheet, entry.row) for entry in found)
        is_keyed = not short or _key(short) in self.by_key or len(short) < 13
        if names and is_keyed:
            [lesson[part]] = names.values()
        if short and _key(short) not in self.by_key and "code" not in lesson:
            lesson |= {"initials": short, "spelled": lesson[part]}
        for other in lesson.keys() & {"line2", "brackets1"}:
            people = (one.professor for one in found if _are_initials(lesson[other], one.professor))
            if re.fullmatch(SHORT, lesson[other]) and (person := _only(people)):
                lesson |= {other: "", "professor": person}
        has_professor = lesson.keys() & {"professor", "untitled", "line2", "brackets1"}
        known = {
            "code": lesson.get("code") or _only(entry.code or entry.short for entry in found),
            "legend": "" if has_professor else _only(entry.professor for entry in found),
            "room": lesson.get("room") or ("" if "short" in lesson else _only(entry.room for entry in found)),
        }
        return lesson | {part: text for part, text in known.items() if text}

    def _spell_out(self, block: Block, lesson: Lesson, part: str) -> None:
        """Put professors' names in place of their initials."""
        names, rows = [], []
        for text in split(r"[/,;+&]", lesson[part]):
            found = [
                one for one in self._near(block, text) if _key(text) in (_key(one.initials), _key(one.short))
            ]
            names.append(_only(_person(entry, text) for entry in found))
            rows += [(entry.sheet, entry.row) for entry in found]
        if names and all(names):
            del lesson[part]
            lesson["professor"] = "; ".join(filter(None, [lesson.get("professor"), *names]))
            self.used.update(rows)

    def _by_initials(self, block: Block, short: str) -> list[Entry]:
        entries = self.by_grid[block.sheet.name, block.top][:MOST_SEARCHED]
        return [one for one in entries if one.professor and stands_for(short, KINDS.sub("", one.name))]


def _roles_of(cells: dict[int, str]) -> dict[int, str]:
    """The role of each column, if these cells are a legend's headings."""
    short = {at: text for at, text in cells.items() if len(text) < 40 and not re.search(r"\d|: ?\w", text)}
    meanings = {at: by_heading(text) for at, text in short.items()}
    # With no other heading for the discipline, `Course` is it.
    known = ROLES if Column.DISCIPLINE in meanings.values() else ROLES | {Column.COURSE: "name"}
    roles = {at: known[meaning] for at, meaning in meanings.items() if meaning and meaning in known}
    return roles if len(set(roles.values())) > 1 else {}


def _key(text: str) -> str:
    return re.sub(r"[-. ]", "", plain(text))


def _only(texts: Iterable[str]) -> str:
    """The text that they all agree on, if any."""
    different = set(texts) - {""}
    return different.pop() if len(different) == 1 else ""


def _person(entry: Entry, initials: str) -> str:
    if _key(initials) == _key(entry.initials) or not entry.name:
        return entry.professor
    return (
        entry.name
        if not entry.professor and looks.is_person(entry.name) and not looks.is_subject(entry.name)
        else ""
    )


def _pieces(text: str, role: str) -> Iterator[tuple[str, str]]:
    """What a cell holds, each piece with its role. `role` is that of the cell's heading, if it has one."""
    if role == "other" or not role:
        found = KEY_FIRST.fullmatch(text)
        rest = split(r": ?| [-–=] |\n|\((?=prof|dr)", found[2] if found else text)
        texts = [
            *([found[1]] if found else []),
            *(one if "(" in one else one.removesuffix(")") for one in rest),
        ]
    else:
        texts = [" ".join(text.split()) if role == "name" else text]
    for one in texts:
        last = re.fullmatch(r"(.{6,}?) ?\(([A-Z][A-Z&]{1,6})\)", one) if not KINDS.search(one) else None
        own = _role(one := last[1] if last else one, role)
        yield from [(own, NEXT_TITLE.sub("; ", one) if own == "professor" else one)] if own else ()
        yield from [("short", last[2])] if last and own else ()


def _role(text: str, headed: str) -> str:
    if headed not in ("", "other"):
        return "short" if headed == "code" and not re.search(r"\d\d", text) else headed
    if re.fullmatch(CODE, text):
        return "code"
    if re.fullmatch(SHORT, text) and not (headed == "" and len(text) > 7 and text.isalpha()):
        return "short"
    if headed or not re.search(r"[^\W\d]{3}", text) or len(re.findall(r"\d{3}", text)) > 1:
        return ""
    return "professor" if TITLE.match(text) else "words"


def _gathered(pieces: Iterable[tuple[str, str]], place: Entry) -> Iterator[Entry]:
    """A row may hold several entries. The next starts where a role comes again."""
    entries: list[dict[str, Any]] = [{}]
    for role, text in pieces:
        entry = entries[-1]
        if role == "short" and "professor" in entry and _are_initials(text, entry["professor"]):
            role = "initials"
        elif role == "words":
            is_person = "name" in entry and looks.is_person(text) and not looks.is_subject(text)
            role = "professor" if is_person and "professor" not in entry else "name"
        if role in entry or ("professor" in entry and len(entry) > 1 and role in ("code", "short", "name")):
            entries.append({})
        entries[-1][role] = text[:200]
    yield from (place._replace(**entry) for entry in entries if len(entry) > 1)


def _are_initials(text: str, name: str) -> bool:
    """Its letters come in the name in the same order, and the first starts one of its words."""
    return bool(
        re.search(r"\b" + ".*?".join(map(re.escape, _key(text)[:4])), plain(TITLE.sub("", name))[:60])
    )
