"""Whose each grid is, and of which day, by its titles, its corner and the name of its sheet."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from timetabling.intake.sheets.cells.words import plain, split
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.grids.blocks import Block
from timetabling.intake.sheets.grids.labels import DATE, Label, days_in
from timetabling.intake.sheets.meanings.looks import COHORT
from timetabling.intake.sheets.meanings.scoring import by_heading
from timetabling.intake.sheets.tables.titles import FET_GROUP, GENERIC, read_title, read_titles

INHERITED = (Column.COURSE, Column.TERM)  # from a sheet's first grid by its others
OWNERS = (Column.ROOM, Column.PROFESSOR, Column.CLASS, Column.SEMESTER, Column.COURSE)


@dataclass
class Grid:
    block: Block
    said: dict[Column, str]
    rest: list[str]
    name: str = ""  # the unlabelled title that tells it from the other grids


def titled_grids(blocks: Sequence[Block]) -> list[Grid]:
    grids: list[Grid] = []
    uses = Counter(text for block in blocks for text in block.titles)
    for block in blocks:
        corner = [text for text in block.corner if not _is_a_heading(text)]
        corner = [] if block.boxes[0].label.date else corner  # beside dates, it names the week
        title, tab = read_titles([*block.titles, *corner]), read_title(block.sheet.name)
        if Column.ROOM in title.said and (own := _class_in_a_room(block)):
            grids.append(Grid(block, tab.said | title.said, [], own))
            continue
        before = grids[-1].said if grids and grids[-1].block.sheet is block.sheet else {}
        said = tab.said | {column: before[column] for column in INHERITED if column in before} | title.said
        # Under "1º A", which names the year, a "1er cuatrimestre" is the term.
        halves = [text for text in title.rest if re.fullmatch(r"[12]\S* cuatrimestre", plain(text))]
        said |= {Column.TERM: halves[0]} if halves else {}
        rest = [text for text in (*tab.rest, *title.rest) if text not in halves and not _is_a_time(text)]
        is_untitled = title.said.keys().isdisjoint(OWNERS) and not any(map(_is_a_class, title.rest))
        is_alike = all(uses[text] > 1 for text in block.titles if read_title(text).rest)
        if grids and is_untitled and is_alike and _continues(block, grids[-1].block):
            said, rest = grids[-1].said | title.said, grids[-1].rest
        grids.append(Grid(block, said, rest))
    _own_like_the_others(grids)
    _name(grids)
    return grids


def _own_like_the_others(grids: list[Grid]) -> None:
    """Among the grids of `Room 1` and `Room 2`, that of `Oak Hall` is a room's too."""
    for owner in (Column.ROOM, Column.PROFESSOR):
        if sum(owner in grid.said for grid in grids) > 0.6 * len(grids):
            uses = Counter(text for grid in grids for text in set(grid.rest))
            for grid in (
                grid for grid in grids if grid.said.keys().isdisjoint(OWNERS[:-1]) and not grid.name
            ):
                if own := [
                    text for text in grid.rest if uses[text] == 1 and not GENERIC.fullmatch(plain(text))
                ]:
                    grid.said[owner] = own[-1]


def _is_a_heading(corner: str) -> bool:
    """A `3A` there is no Tuesday."""
    return by_heading(corner) not in (None, Column.GRID) or bool(re.search(r"[/\\]", corner))


def _continues(block: Block, before: Block) -> bool:
    """It has other days or times than the grid above it, as an afternoon has."""
    own, others = ({box.label.over(Label(day_of(one))) for box in one.boxes} for one in (block, before))
    return block.sheet is before.sheet and own.isdisjoint(others) and not any(one.owners for one in own)


def _class_in_a_room(block: Block) -> str:
    """A title such as `II ART (Room: 12)` is that of a class, and not of a room."""
    found = re.match(r"(?:[IV]{1,4}|\d)[ -]?[A-Z]+(?:-[A-Z])?\b", "".join(block.titles[-1:]))
    return found[0] if found else ""


def _is_a_time(title: str) -> bool:
    return bool(
        days_in(title) or DATE.search(title) or re.search(r"\b(week|semana|page|pagina)\b", plain(title))
    )


def _name(grids: list[Grid]) -> None:
    """Where no label tells the grids apart, the nearest part of a title that differs does."""
    alike = defaultdict(list)
    for grid in (grid for grid in grids if not grid.name):
        alike[tuple(sorted(grid.said.items())), day_of(grid.block)].append(grid)
    for group in alike.values():
        uses = Counter(text for grid in group for text in set(grid.rest))
        said = group[0].said.keys()
        cohorts = [[text for text in grid.rest if _is_a_class(text)] for grid in group]
        are_classes = 2 * sum(map(bool, cohorts)) > len(group)
        # A room or a professor that heads the grids of several classes does not own them.
        is_shared = are_classes and len(set(map(tuple, cohorts))) > 1
        is_open = is_shared or not said & {Column.ROOM, Column.PROFESSOR}
        for grid, classes in zip(group, cohorts, strict=True) if is_open else ():
            own = [text for text in grid.rest if uses[text] < len(group) and len(text) < 80]
            is_owned = said & {Column.SEMESTER, Column.CLASS} or any(
                box.label.owners for box in grid.block.boxes
            )
            named = (
                [text for text in own if text in classes and are_classes]
                or own
                or ([] if is_owned else classes)
            )
            grid.name = named[-1] if named else ""
        _number([grid for grid in group if not grid.name and not said & set(OWNERS[:-1])])


def _is_a_class(title: str) -> bool:
    return bool(COHORT.fullmatch(title)) and len(title) < 50 and not GENERIC.fullmatch(plain(title))


def _number(grids: list[Grid]) -> None:
    """Untitled grids that have lessons at the same times cannot be of one class."""
    filled = [{box.label for box in grid.block.boxes if box.lines and not box.label.owners} for grid in grids]
    if sum(map(len, filled)) > 1.2 * len(set().union(*filled)):
        for number, grid in enumerate(grids, 1):
            grid.said[Column.CLASS] = f"#{number}"


def day_of(block: Block) -> tuple[str, ...]:
    """The day of a grid whose title or sheet names one."""
    parts = (part for title in (*block.titles, *block.corner) for part in re.split(r"\|| - ", title))
    return next(filter(None, map(days_in, reversed([block.sheet.name, *parts]))), ())


def owner_heading(heading: str) -> str:
    """The half of a corner such as `Room / Time` that names whose the rows are."""
    halves = [half for text in split(r"[/\\\n]", heading) for half in (text, text.rstrip("sS"))]
    return next(
        (half for half in halves if by_heading(half) in OWNERS and not plain(half).startswith("period")), ""
    )


def read_owners(label: Label) -> tuple[dict[Column, str], str]:
    """What the names along a row or a column are said to be, and the rest of them."""
    said: dict[Column, str] = {}
    rest = []
    for heading, text in label.owners:
        title, meaning = read_title(text), by_heading(heading)
        meaning = Column.SEATS if meaning == Column.PLACES else meaning
        if len(label.owners) > 1 and meaning in (*OWNERS, Column.BUILDING, Column.SEATS, Column.SHIFT):
            said[meaning] = text
        else:
            said |= title.said
            rest += title.rest if title.said else [FET_GROUP.sub("", text)]
    return said, " ".join(rest)
