"""The professors of each row, and their shares of its weekly periods."""

import re
from collections import defaultdict
from collections.abc import Hashable
from contextlib import suppress
from functools import cache
from itertools import product

from django.utils.translation import gettext as _

from timetabling.intake.sheets import class_topics
from timetabling.intake.sheets.cells.names import (
    HOURS,
    MANY_PEOPLE,
    NOBODY,
    joined_words,
    read_professors,
    whole_names,
)
from timetabling.intake.sheets.cells.numbers import read_amount, read_count
from timetabling.intake.sheets.cells.words import CellError, plain, says_nothing
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.files.sheet import LONGEST_CELL
from timetabling.intake.sheets.meanings.looks import share
from timetabling.intake.sheets.offering.lines import Line
from timetabling.intake.sheets.offering.naming import known_names, names_in
from timetabling.intake.sheets.roster import Professors, Roster
from timetabling.intake.sheets.tables.rows import Row

# One word that starts small, has a capital within it, or has a single letter before a dash.
ODD_NAME = re.compile(r"[a-z]\S*|(?!(?:Ma?c|D[aeiu]|L[ae])[A-Z])\S*[a-z][A-Z]\S*|[A-Z]-\S+")
ACRONYM = re.compile(r"[B-DF-HJ-NP-TV-Z]{3}|[A-Z]{4,}$")  # of an office, among names in mixed case
POST = re.compile(
    r"[\d#:]|\b(?:cancel|fechad)|\b(?:prof|docente|equipe|equipo|team|faculty|instructor|tutor|monitor|estagiari"
    r"|bolsista|ayudante|assistant|substitut|suplente|colegiado|curso|nucleo|instituto|escola|centro"
    r"|guest|dep[t]+|oferta|turma|online|ead|por|sin|sem|maestro)(?:ess?or)?[aeo]?s?\b"
)


def add_professors(lines: list[Line], roster: Professors) -> None:
    rows = [line.row for line in lines]
    _settle_separators(rows)
    known = known_names(rows, Column.PROFESSOR, roster)
    known |= _whole_names(rows, known)
    people_in = cache(lambda text: read_professors(text, known))  # most cells repeat another
    for line in lines:
        line.professors = names_in(line.row, Column.PROFESSOR, people_in)
        for text in dict.fromkeys(placed.professor for placed in line.slots if placed.professor):
            with suppress(CellError):
                line.professors = [*(line.professors or ()), *people_in(text).names]
    _question_odd_names([line for line in lines if line.row.table.is_grid and line.professors])
    _question_posts(lines, roster)
    for line in lines:
        roster.meet(line.professors or ())
    for line in lines:
        if line.professors:
            line.professors = list(dict.fromkeys(map(roster.resolve, line.professors)))
    _question_spellings(lines, roster)


def _settle_separators(rows: list[Row]) -> None:
    """Where slashes part the professors, a line break only wraps a cell. A dash parts `Oak, A - Elm, B`."""
    cells = [(row, at) for row in rows for at in row.table.places[Column.PROFESSOR]]
    broken = {row.cells[at] for row, at in cells if "\n" in row.cells[at]}
    are_wrapped = len(broken) > 2 and share(list(broken), re.compile(r"\w ?[/;] \w.*\w\n").search) > 0.3
    for row, at in cells:
        text = row.cells[at].replace("\n", " ") if are_wrapped else row.cells[at]
        parts = re.split(" [-–] ", text)
        is_a_list = all(part.count(",") == 1 for part in parts) or all(part.endswith(")") for part in parts)
        row.cells[at] = "; ".join(parts) if is_a_list else text


def _question_spellings(lines: list[Line], roster: Professors) -> None:
    """One person under two names could be given two lessons at once."""
    if not (usual := roster.misspelled()):
        return
    taught: defaultdict[str, dict[Hashable, str]] = defaultdict(dict)  # each professor's disciplines, by time
    for line in lines:
        for name, placed in product(line.professors or (), line.slots):
            taught[name] |= {(day, placed.slot.spans[:1]): line.name for day in placed.slot.days}
    for name, other in list(usual.items()):
        if any(taught[other].get(time, own) != own for time, own in taught[name].items()):
            del usual[name]  # they are in two places at once, and so are two people
    for line in lines:
        for name in usual.keys() & set(line.professors or ()) if not line.id else ():
            both = f"“{name}”, “{usual[name]}”"
            if line.row.ask(class_topics.SIMILAR_NAMES, Column.PROFESSOR, both) == "same":
                roster.merged.add(name)
                line.professors = list(
                    dict.fromkeys(usual[name] if one == name else one for one in line.professors or ())
                )


def _whole_names(rows: list[Row], known: set[str]) -> set[str]:
    cells = {row.text(Column.PROFESSOR)[:LONGEST_CELL] for row in rows}
    found = whole_names(cells)
    doubtful = joined_words(cells, known | found)
    for row in rows:
        name = doubtful.get(row.text(Column.PROFESSOR))
        if name and row.ask(class_topics.JOINED_NAMES, Column.PROFESSOR) == "one":
            found.add(name)
    return found


def _question_odd_names(lines: list[Line]) -> None:
    """In a grid, the brackets that hold most lessons' professor may hold a place or a remark in a few."""
    odd = [line for line in lines if ODD_NAME.fullmatch(line.row.text(Column.PROFESSOR))]
    for line in odd if len(odd) < 0.1 * len(lines) else ():
        row = line.row
        is_guessed = row.table.parts[row.place(Column.PROFESSOR) or 0].startswith("brackets")
        if (
            is_guessed
            and row.ask(class_topics.ODD_NAMES, None, f"“{row.text(Column.PROFESSOR)}”") == "ignore"
        ):
            line.professors = None


def _question_posts(lines: list[Line], roster: Roster) -> None:
    """Among people's names, `Docente 2` or `Professor de Direito` is a post that nobody holds yet."""
    names = {name for line in lines if not line.id for name in line.professors or ()}
    new = {name for name in names if not roster.knows(name)}
    posts = {name for name in new if POST.search(plain(name)) or re.match(r"(d[aeo]|of) ", name)}
    if sum(" " in name for name in names) > 0.8 * len(names) > 1.6 * sum(map(str.isupper, names)):
        posts |= set(filter(ACRONYM.match, new))
    are_exceptions = len(names) >= MANY_PEOPLE / 2 and len(posts) <= 0.25 * len(names)
    posts = {name for name in new if NOBODY.search(plain(name)) or (are_exceptions and name in posts)}
    for line in lines:
        for name in posts.intersection(line.professors or ()):
            if line.row.ask(class_topics.POSTS, Column.PROFESSOR) == "none":
                line.professors = [other for other in line.professors or () if other != name]


def read_shares(line: Line, periods: int) -> dict[str, int] | None:
    """What each professor is credited with: from a column, or in proportion to hours such as `Ipê (30h)`."""
    row, people = line.row, line.professors or []
    if row.text(Column.SHARES):
        counts = row.read(Column.SHARES, lambda text: _read_shares(text, len(people))) or []
        return {name: count for name, count in zip(people, counts, strict=False) if count is not None}
    hours = [
        read_amount(re.sub(r"[^\d.,]", "", found))
        for found in HOURS.findall(row.text(Column.PROFESSOR)[:LONGEST_CELL])
    ]
    if not 1 < len(hours) == len(people) or not sum(hours):
        return None
    shares = [periods * part / sum(hours) for part in hours]
    if any(part.denominator != 1 for part in shares):
        return None
    row.notice(_("The professors share the weekly periods in proportion to their hours."))
    return dict(zip(people, map(int, shares), strict=True))


def _read_shares(text: str, people: int) -> list[int | None]:
    counts = [None if says_nothing(part) else read_count(part.strip()) for part in re.split(r"[;/+\n]", text)]
    if len(counts) != people or any((count or 0) > 168 for count in counts):
        raise CellError(_("Give the weekly periods of each professor, in their order, as in “2; 2”."))
    return counts
