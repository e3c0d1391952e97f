"""Splitting cells by example: the user marks the parts of one cell, and the cells that are like it follow.

An example is the cell's text with its parts marked, as in `{code:ART101} - {discipline:Pottery} ({room:B2})`.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial

from django.utils.translation import gettext as _

from timetabling.intake.sheets.cells.words import CellError
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.tables.table import Table

SPLITTABLE = (
    *(Column.DISCIPLINE, Column.PROFESSOR, Column.ROOM, Column.CODE, Column.CLASS, Column.SEMESTER),
    *(Column.COURSE, Column.GROUP, Column.TIMES, Column.STUDENTS),
)
GRID_CELL = "cell"  # stands for a column's name in the examples of a grid
MARK = re.compile(r"\{(" + "|".join(SPLITTABLE) + r"):([^{}]+)\}")
BRACES = str.maketrans("{}", "()")  # in a cell, so that they are not taken for marks
LONGEST_EXAMPLE = 500


def mark_parts(text: str, parts: Mapping[Column, str]) -> str:
    """The example in which these parts of a text are marked."""
    if not parts:
        raise CellError(_("Mark at least one part of the cell."))
    pieces = [text.translate(BRACES)]  # marked parts are at the odd positions
    for meaning, part in sorted(parts.items(), key=lambda item: -len(item[1])):
        words = r"\s+".join(map(re.escape, part.translate(BRACES).split()))
        matches = (
            (at, found)
            for pattern in (rf"(?<!\w){words}(?!\w)", words)
            for at in range(0, len(pieces), 2)
            if (found := re.search(pattern, pieces[at], re.IGNORECASE))
        )
        if not (first := next(matches, None)):
            raise CellError(_("The cell does not contain “%(text)s”.") % {"text": part})
        at, found = first
        pieces[at : at + 1] = [
            pieces[at][: found.start()],
            f"{{{meaning}:{found[0]}}}",
            pieces[at][found.end() :],
        ]
    return "".join(pieces)


def split_cell(text: str, examples: Iterable[str]) -> dict[str, str] | None:
    """The parts by meaning, as the latest example that fits gives them."""
    for example in reversed(list(examples)) if len(text) <= LONGEST_EXAMPLE else ():
        if found := _pattern(example).fullmatch(text.translate(BRACES)):
            parts: dict[str, str] = {}
            for (meaning, _text), part in zip(MARK.findall(example), found.groups(), strict=True):
                joint = " " if meaning == Column.DISCIPLINE else "; "
                parts[meaning] = joint.join(filter(None, (parts.get(meaning), " ".join(part.split()))))
            return parts
    return None


@lru_cache(maxsize=64)
def _pattern(example: str) -> re.Pattern[str]:
    """The text between the parts must come again, and the parts may be anything of their kind."""
    first, *rest = MARK.split(example)
    pattern, run, is_open = _between(first), "", False
    for at, (text, after) in enumerate(zip(rest[1::3], rest[2::3], strict=True), 1):
        if re.fullmatch(r"\S*\d\S*", text):
            run += r"(\S*?\d\S*?)"
        elif is_open:  # only a space parts it from the last part of free length, so its words are counted
            run += rf"(\S+(?:\s\S+){{{len(text.split()) - 1}}})"
        else:
            run += r"([\s\S]+?)" if "\n" in text else "(.+?)"
            is_open = True
        run += _between(after) + r"\Z" * (3 * at == len(rest))
        if after.strip(" ") or 3 * at == len(rest):
            # An atomic group is not tried again, which keeps a long cell from taking exponential time.
            pattern, run, is_open = f"{pattern}(?>{run})", "", False
    return re.compile(pattern, re.IGNORECASE)


def _between(text: str) -> str:
    """Spaces may come and go around a mark, numbers may differ, and `Prof.` stands for `Profª` too."""
    if not text.strip():
        return r"\n" if "\n" in text else r"\s" * bool(text)
    pieces = [
        r"\d+" if digits else rf"{re.escape(word)}(?:a?[.:ªº]|a\b)*" if word else re.escape(mark)
        for digits, word, mark in re.findall(r"(\d+)|([^\W\dªº]+)[.:ªº]*|(\S)", text)
    ]
    # A word must not be found inside a part, as `Lab` is in `Syllabus`.
    start = r"\s*(?<![^\W\d])" if text.lstrip()[0].isalpha() else r"\s+" if text[0].isspace() else r"\s*"
    return start + r"\s*".join(pieces) + r"\s*"


def split_columns(table: Table, examples: Mapping[str, Sequence[str]]) -> Table:
    for index, key in enumerate(table.keys):
        if own := [*examples.get(key, ()), *examples.get(table.letters_of(index), ())]:
            meanings = list(dict.fromkeys(meaning for one in own for meaning, _text in MARK.findall(one)))
            table = split_column(table, index, meanings, partial(split_cell, examples=own))
    return table


def split_column(
    table: Table, index: int, meanings: list[str], split: Callable[[str], dict[str, str] | None]
) -> Table:
    """A list with a further column for each meaning. A cell that cannot be split stays whole."""
    records = []
    for record in table.records:
        parts = split(record.cells[index]) or {}
        cells = [*record.cells, *(parts.get(meaning, "") for meaning in meanings)]
        cells[index] = "" if parts else cells[index]
        origins = [*record.origins, *[record.origins[index]] * len(meanings)]
        records.append(record._replace(cells=cells, origins=origins))
    names = [f"{table.letters_of(index)}.{meaning}" for meaning in meanings]
    chosen = {
        table.letters_of(at): column or ""
        for at, column in enumerate(table.columns)
        if at != index or any(record.cells[index] for record in records)
    }
    chosen.setdefault(table.letters_of(index), "")
    parts_before, pointed = table.parts or [""] * len(table.headings), table.pointed
    table = replace(
        table,
        headings=table.headings + names,
        records=records,
        parts=parts_before + names,
        pointed=set(),
        pooled=[],
    )
    table.point(chosen | dict(zip(names, meanings, strict=True)))
    table.pointed = pointed | {index, *range(len(parts_before), len(table.parts))}
    return table
