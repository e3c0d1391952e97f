"""What each part of a grid's lessons holds: is the second line a professor, or the rest of the name?"""

import re
from collections import Counter
from collections.abc import Sequence

from django.utils.translation import gettext as _

from timetabling.sheets.cells.names import TITLE
from timetabling.sheets.cells.rooms import ROOM, looks_like_a_room
from timetabling.sheets.cells.words import plain
from timetabling.sheets.columns import Column
from timetabling.sheets.grids.lessons import BRACKETS, LINES
from timetabling.sheets.tables import looks
from timetabling.sheets.tables.headings import words_in
from timetabling.sheets.tables.looks import share
from timetabling.sheets.tables.table import Record

LINE_PARTS = [f"line{number}" for number in range(1, LINES + 1)]
BRACKET_PARTS = [f"brackets{number}" for number in range(1, BRACKETS + 1)]
# Where two parts have one meaning, the earlier counts.
PARTS = [
    *(
        "number",
        "code",
        "lead",
        *LINE_PARTS,
        "kind",
        *BRACKET_PARTS,
        "professor",
        "room",
        "short",
        "class",
        "label",
    ),
    *("legend", "owner", "students", "weeks", "heading", "title", "time"),
]
BY_FORM = {
    "number": Column.SEMESTER,
    "code": Column.CODE,
    "professor": Column.PROFESSOR,
    "legend": Column.PROFESSOR,
    "room": Column.ROOM,
    "class": Column.CLASS,
    "students": Column.STUDENTS,
    "weeks": Column.WEEKS,
    "time": Column.TIMES,
}


def part_name(part: str) -> str:
    if part in LINE_PARTS:
        return _("Line %(number)s of a cell") % {"number": part[-1]}
    if part in BRACKET_PARTS:
        return _("In brackets, %(number)s") % {"number": part[-1]}
    return {
        "number": _("Number before the name"),
        "code": _("Like a discipline's code"),
        "lead": _("Short code before the name"),
        "kind": _("Kind of lesson"),
        "professor": _("Marked as a professor"),
        "legend": _("Professor in the legend"),
        "room": _("Marked as a room"),
        "short": _("Short code"),
        "class": _("Marked as a class"),
        "label": _("Letter or group"),
        "owner": _("Name of a grid"),
        "students": _("Number of students"),
        "weeks": _("Weeks"),
        "heading": _("Heading of the row or column"),
        "title": _("Title of the grid"),
        "time": _("Day and time"),
    }[part]


def guess_parts(
    parts: Sequence[str], records: Sequence[Record], corner: Sequence[str]
) -> list[Column | None]:
    if not records:
        return []
    guess = _Guess(parts, records)
    guess.classes_in_cells()
    for part in ("heading", "title"):
        if part in parts:
            guess.found[part] = guess.owner(
                part, " ".join(map(words_in, corner)) if part == "heading" else ""
            )
    guess.codes_and_labels()
    guess.lines()
    return [guess.found.get(part) for part in parts]


class _Guess:
    def __init__(self, parts: Sequence[str], records: Sequence[Record]) -> None:
        self.lessons = [dict(zip(parts, record.cells, strict=True)) for record in records]
        self.cells = {part: [lesson[part] for lesson in self.lessons if lesson[part]] for part in parts}
        self.titled = Counter(column for record in records for column in record.titled)
        self.found: dict[str, Column | None] = {part: BY_FORM[part] for part in parts if part in BY_FORM}

    def use(self, part: str) -> float:
        """The share of lessons that have a part."""
        return len(self.cells.get(part, ())) / len(self.lessons)

    def has(self, *columns: Column) -> bool:
        parts = sum(self.use(part) for part, meaning in self.found.items() if meaning in columns)
        return parts + sum(self.titled[column] for column in columns) / len(self.lessons) > 0.5

    def is_classes(self, part: str) -> bool:
        return self.use(part) > 0.5 and share(self.cells[part], looks.COHORT.fullmatch) > 0.8

    def classes_in_cells(self) -> None:
        """A professor's or a room's grid names the class in each cell, as a rule before the discipline."""
        if not self.has(Column.CLASS, Column.SEMESTER):
            if self.is_classes("lead"):
                self.found["lead"] = Column.CLASS
            elif (
                self.use("line2") > 0.8
                and self.is_classes("line1")
                and share(self.cells["line1"], lambda text: text[0].isdigit()) > 0.8
            ):
                self.found["line1"] = Column.CLASS

    def owner(self, part: str, corner: str) -> Column | None:
        """Whose the grids are, or the rows or columns of one."""
        names, has_class = list(dict.fromkeys(self.cells[part])), self.has(Column.CLASS, Column.SEMESTER)
        is_wordy = (
            share(names, lambda name: re.search(r"\d", name)) < 0.2
            and share(names, lambda name: len(name) > 3 or name.istitle()) > 0.8
        )
        if (
            re.search(r"\b(salas?|rooms?|venues|local)\b", corner)
            or share(names, lambda name: re.match(rf"{ROOM}\b", name, re.I)) > 0.5
        ):
            return Column.ROOM
        if re.search(r"\b(professor\w*|docentes?|teachers?)\b", corner) or share(names, TITLE.match) > 0.3:
            return Column.PROFESSOR
        if part == "title" and self.has(Column.ROOM) and self.use(part) < 0.5 and self.titled[Column.ROOM]:
            return Column.ROOM  # like the other titles
        if share(names, lambda name: re.fullmatch(r"(1[0-2]|\d)[º°]?", name)) == 1 and not has_class:
            return Column.SEMESTER
        in_cells = (
            has_class
            and not self.titled.keys() & {Column.CLASS, Column.SEMESTER}
            and "heading" not in self.found
        )
        if (
            is_wordy
            and not self.has(Column.PROFESSOR)
            and (self.is_classes("short") or (in_cells and "number" not in self.found))
        ):
            return Column.PROFESSOR
        if is_wordy and has_class:
            return Column.CLASS if self.has(Column.COURSE) else Column.COURSE
        is_placed = self.use("short") + self.use("room") > 0.5 and not self.is_classes("short")
        if (
            share(names, looks_like_a_room) > 0.6
            and not is_placed
            and (in_cells or share(names, looks.COHORT.fullmatch) < 0.8)
        ):
            return Column.ROOM
        return Column.CLASS

    def codes_and_labels(self) -> None:
        found = self.found
        if "owner" in self.cells:
            found["owner"] = None if found.get("title") == Column.CLASS else found.get("title")
        if "short" in self.cells:
            if (
                self.is_classes("short")
                and not self.has(Column.CLASS, Column.SEMESTER)
                and self.has(Column.ROOM, Column.PROFESSOR)
            ):
                found["short"] = Column.CLASS
            elif self.titled[Column.ROOM] > len(self.lessons) / 2 or Column.ROOM in map(
                found.get, ("heading", "title")
            ):
                found["short"] = Column.DISCIPLINE if self.use("short") < 0.2 else None
            else:
                found["short"] = Column.ROOM
        if "lead" in self.cells and "lead" not in found:
            is_free = not self.has(Column.ROOM) and self.use("lead") > 0.5
            found["lead"] = (
                Column.ROOM
                if is_free
                else None
                if self.has(Column.CODE) or self.use("lead") > 0.5
                else Column.DISCIPLINE
            )
        if "label" in self.cells:
            found["label"] = Column.GROUP if self.has(Column.CLASS, Column.SEMESTER) else Column.CLASS
        if "kind" in self.cells:
            found["kind"] = Column.DISCIPLINE if self.has_names else None

    @property
    def has_names(self) -> bool:
        return self.use("line1") > 0.7 or self.use("code") < 0.8

    def lines(self) -> None:
        """A line that comes beside a marked professor is not one, and so goes on with the name."""
        found, cells = self.found, self.cells
        parts = [
            part
            for part in (*LINE_PARTS, *BRACKET_PARTS)
            if part in cells and part not in found and self.has_names
        ]
        marked = [part for part, column in found.items() if column == Column.PROFESSOR]
        if parts[1:2] == ["line2"] and not marked and self.use("line2") > 0.8:
            first, second = (looks.subject_likeness(cells[part]) for part in parts[:2])
            parts[:2] = parts[1::-1] if second > first + 0.3 else parts[:2]  # the professor comes first
        staffed = ""
        for part in parts:
            own = [lesson for lesson in self.lessons if lesson[part]]
            beside = sum(any(lesson[other] for other in marked) for lesson in own) / len(own)
            is_free = not staffed and not self.titled[Column.PROFESSOR] and beside < 0.2
            is_usual = self.use(part) + self.use("professor") > 0.3
            if part == parts[0] and part in LINE_PARTS:
                found[part] = Column.DISCIPLINE
            elif (
                is_free
                and is_usual
                and share(cells[part], looks.is_person) > 0.6
                and not _follows_name(own, part, parts[0])
            ):
                found[part], staffed = Column.PROFESSOR, part
            elif part in LINE_PARTS and (staffed in LINE_PARTS or {*marked} & {"heading", "title"}):
                found[part] = None if self.titled[Column.ROOM] or "heading" in cells else Column.ROOM
            elif part in LINE_PARTS or (self.use(part) < 0.3 and staffed not in BRACKET_PARTS):
                found[part] = Column.DISCIPLINE


def _follows_name(lessons: list[dict[str, str]], part: str, name: str) -> bool:
    """It starts with a small letter, or the line before it ends in a small word."""
    broken = {
        lesson[part]
        for lesson in lessons
        if lesson[part][0].islower() != lesson[name][:1].islower()
        or re.search(r" (d[aeo]s?|e|y|of|and|em|a)$", plain(lesson[name]))
    }
    return len(broken) > 0.3 * len({lesson[part] for lesson in lessons})
