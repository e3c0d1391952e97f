"""The grids of a file as one table, with a record for each lesson."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from scheduler.engine.week import Week
from scheduler.wording.words import day_name
from timetabling.intake.sheets.cells.marks import read_mark
from timetabling.intake.sheets.cells.times import Clock
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.files.sheet import MAX_ROWS, Sheet, too_many_rows
from timetabling.intake.sheets.grids.blocks import Block
from timetabling.intake.sheets.grids.checks import drop_rare_owners, find_codes, find_sections, unify_spacing
from timetabling.intake.sheets.grids.clocks import written_times
from timetabling.intake.sheets.grids.contents import Contents
from timetabling.intake.sheets.grids.labels import CLOCKS
from timetabling.intake.sheets.grids.legends import SHORT, Legend
from timetabling.intake.sheets.grids.lessons import is_no_lesson
from timetabling.intake.sheets.grids.owners import Grid, day_of, owner_heading, read_owners, titled_grids
from timetabling.intake.sheets.grids.parts import NAMES, PARTS, Lesson, cut_places
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.scoring import by_heading
from timetabling.intake.sheets.report import Place
from timetabling.intake.sheets.tables.table import Cell, Record, Table


def are_grids(blocks: Sequence[Block]) -> bool:
    """Lessons fill them. A list with a column for each day has times there, or ticks."""
    filled = [(block, box) for block in blocks for box in block.boxes if box.lines][:500]
    firsts = (
        (block, next((one for one in box.lines if one.field != Column.TIMES), None)) for block, box in filled
    )
    texts = [block.text(line) for block, line in firsts if line]
    texts = [text for text in texts if not is_no_lesson(text)]
    dated = sum(bool(box.label.days or day_of(block)) for block, box in filled)
    is_one_day = not dated and all(box.label.kind is Clock and box.label.owners for _block, box in filled)
    corner = {by_heading(text) for block in blocks for text in block.corner}
    is_timed = any(box.label.spans for block in blocks for box in block.boxes)
    is_list = Column.DISCIPLINE in corner or (Column.PROFESSOR in corner and not is_timed)
    # In a long list, a few rows may happen to look like a grid.
    is_list = is_list or 20 * len(filled) < min(400, len(blocks[0].sheet.rows))
    if is_list or not texts or (dated < 0.8 * len(filled) and not is_one_day):
        return False
    if not any(box.label.owners for _block, box in filled):  # then nothing else could name a discipline
        texts = [re.sub(rf"{CLOCKS}(?=.*[^\W\d]{{4}})", "", text, flags=re.DOTALL) for text in texts]
    return looks.share(texts, _is_no_name) < 0.5


def _is_no_name(text: str) -> bool:
    is_time = looks.slots_in(text[:200]) and not plain(text).startswith("mat")  # Matemática, and not matutino
    return bool(read_mark(text) or is_time or not re.search(r"[^\W\d]", text))


def read_grids(
    blocks: Sequence[Block], others: Sequence[Sheet], week: Week, names_sheets: bool, examples: Sequence[str]
) -> Table:
    """`others` are sheets that may hold a legend, and `examples` cells whose parts the user has marked."""
    grids, legend = titled_grids(blocks), Legend(blocks, others)
    contents = Contents(grids, legend.professors, examples)
    found: list[tuple[Record, Lesson]] = []
    for grid in grids:
        found += _records(grid, contents, legend, week, grid.block.sheet.name if names_sheets else "")
        if len(found) > MAX_ROWS:
            raise too_many_rows()
    lessons = [lesson for _record, lesson in found]
    for part in ("brackets1", "professor"):
        cut_places(lessons, part)
    _doubt_initials(lessons)
    _name_codes(lessons)
    _find_subgroups(lessons)
    drop_rare_owners(found)
    find_sections(found)
    unify_spacing(lessons)
    find_codes(lessons)
    _tell_rooms_apart([record for record, _lesson in found])
    parts = [part for part in PARTS if any(lesson.get(part) for lesson in lessons)]
    # A corner such as `Sala` heads the names of the rows or columns, as it would in a list.
    corner = next(filter(None, (owner_heading(text) for block in blocks for text in block.corner)), "")
    corner = "" if any(len(box.label.owners) > 1 for block in blocks for box in block.boxes[:1]) else corner
    table = Table(
        sheets=list({id(block.sheet): block.sheet for block in blocks}.values()),
        headings=[corner if part == "heading" else "" for part in parts],
        records=[record._replace(cells=[lesson.get(part, "") for part in parts]) for record, lesson in found],
        parts=parts,
        is_grid=True,
    )
    table.labels = legend.used_cells | {
        (block.sheet.name, *cell) for block in blocks for cell in block.labels
    }
    for record, lesson in found:
        if "initials" in lesson:
            message = _("“%(text)s” is taken for the initials of “%(name)s” in the legend.")
            names = {"text": lesson["initials"], "name": lesson["spelled"]}
            table.notes.append(("initials", message % names, record.place))
    return table


def _records(
    grid: Grid, contents: Contents, legend: Legend, week: Week, sheet: str
) -> Iterator[tuple[Record, Lesson]]:
    block, own_day = grid.block, day_of(grid.block)
    times = written_times((span for box in block.boxes for span in box.label.spans), week)
    areas: dict[object, list[Cell]] = {}
    for box, lessons in contents.of_grid(block):
        area = areas.setdefault((box.label, repr(lessons)), [])
        said, heading = read_owners(box.label)
        for nth, lesson in enumerate(lessons if not area else ()):  # a merged cell comes once for each column
            spans = (
                lesson.get("time")
                or lesson.get("times")
                or ", ".join(times[span] for span in box.label.spans)
            )
            days = ", ".join(map(day_name, box.label.days or own_day))
            lesson = legend.complete(block, lesson) | {
                "time": f"{days} {spans}".strip(),
                "title": grid.name,
                "heading": heading,
            }
            place = Place(sheet, box.lines[0].row, box.lines[0].column, nth)
            yield Record(place, [], grid.said | said, area=area), lesson
        area += [(line.row, line.column) for line in box.lines]


def _doubt_initials(lessons: list[Lesson]) -> None:
    """Where the legend fits only some of the abbreviations, they all stay as the grid has them."""
    found = {one["initials"] for one in lessons if "initials" in one}
    others = {name for one in lessons if re.fullmatch(SHORT, name := one.get("line1", ""))}
    for lesson in lessons if len(others - found) > max(2, len(found) / 4) else ():
        if "initials" in lesson and "line1" in lesson:
            lesson["line1"] = lesson["initials"]


def _name_codes(lessons: list[Lesson]) -> None:
    """A code with no name takes the one that it has in other cells, or else is its own name."""
    names = {one["code"]: one["line1"] for one in reversed(lessons) if one.keys() >= {"code", "line1"}}
    for lesson in lessons:
        if lesson.keys() & NAMES == {"code"}:
            lesson["discipline"] = names.get(lesson["code"]) or lesson["code"].replace("; ", "/")
        elif not lesson.keys() & NAMES and (part := next(iter(lesson))) in (
            "class",
            "label",
            "lead",
            "short",
        ):
            lesson["discipline"] = lesson.pop(part)


def _find_subgroups(lessons: list[Lesson]) -> None:
    """FET starts a cell with who attends: a group of the grid's class, or a set of several classes."""
    titles = defaultdict(set)
    for lesson in lessons:
        titles[lesson.get("lead")].add(lesson["title"])
    for lesson in lessons if sum("owner" in lesson for lesson in lessons) > 0.2 * len(lessons) else ():
        if lead := lesson.pop("lead", ""):
            lesson["subgroup" if len(titles[lead]) == 1 else "owner"] = lead


def _tell_rooms_apart(records: list[Record]) -> None:
    """Rooms of one name in several buildings get the building's name too."""
    housed = [record.titled for record in records if record.titled.keys() >= {Column.ROOM, Column.BUILDING}]
    buildings = defaultdict(set)
    for said in housed:
        buildings[said[Column.ROOM]].add(said[Column.BUILDING])
    for said in housed:
        if len(buildings[said[Column.ROOM]]) > 1 and isinstance(said, dict):
            said[Column.ROOM] = f"{said[Column.BUILDING]} {said[Column.ROOM]}"
