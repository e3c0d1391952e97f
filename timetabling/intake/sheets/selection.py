"""Which of a workbook's sheets are read."""

import re
from collections import Counter
from itertools import product

from django.utils.translation import gettext as _

from scheduler.formats.errors import FormatError
from scheduler.wording.words import listing
from timetabling.intake.sheets import topics
from timetabling.intake.sheets.cells.names import is_placeholder
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.files.sheet import Sheet
from timetabling.intake.sheets.grids.labels import days_in
from timetabling.intake.sheets.meanings.looks import share, spans_in
from timetabling.intake.sheets.report import Doubt, Report
from timetabling.intake.sheets.tables.table import Table
from timetabling.intake.sheets.tables.titles import read_title
from timetabling.intake.sheets.tables.views import is_unowned, other_views, whose

VERSION = re.compile(r"cop[iy]|\(\d\)|\b(v|ver\w*|rev)\.? ?\d|final|antig|old|rascunho|draft|^20\d\d$")
# What makes a list an offering rather than a catalog or a report, and how much.
WORTH = {Column.DISCIPLINE: 6, Column.PROFESSOR: 2, Column.PERIODS: 2, Column.HOURS: 1, Column.SEMESTER: 2}


def named_sheets(sheets: list[Sheet], names: list[str]) -> list[Sheet]:
    known = {plain(sheet.name) for sheet in sheets}
    if missing := [name for name in names if plain(name) not in known]:
        words = {"name": missing[0], "names": listing(sheet.name for sheet in sheets)}
        raise FormatError(_("There is no sheet “%(name)s”. The file has: %(names)s.") % words)
    return [sheet for sheet in sheets if plain(sheet.name) in map(plain, names)]


def likely_sheets(tables: list[Table], report: Report) -> list[Sheet]:
    """The sheet that is most like an offering, and those that are laid out as it is."""
    views = other_views(tables)
    tables = [table for table in tables if table.sheets[0].name not in views]
    in_grids = sum(len(table.records) for table in tables if table.is_grid)

    def promise(table: Table) -> tuple[bool, bool, float]:
        size = in_grids if table.is_grid else len(table.records)
        worth = _worth(table)
        return (
            worth > 1,
            not table.sheets[0].hidden,
            worth + 3 * len(str(size)) + 2 * (table is tables[0] and not in_grids),
        )

    best = max(tables, key=promise)
    # A list that has the grids' lessons too, as our own workbooks do, says more plainly what each part is.
    grids = [table.sheets[0] for table in tables if table.is_grid]
    twins = (
        table
        for table in tables
        if best.is_grid and _is_timed_list(table) and _has_times(table) and _is_drawn_in(table, grids)
    )
    if twin := next(twins, None):
        best, tables = twin, [table for table in tables if not table.is_grid]
    alike = [table for table in tables if table is best or _is_laid_out_alike(table, best)]
    copies = _copies(alike, best)
    rivals = [best, *(table for table in alike if table is not best and _are_rivals(table, best))]
    versions = copies or (rivals if len(rivals) > 1 else _overlapping(alike))
    if names := [table.sheets[0].name for table in versions]:
        is_assumed = bool(copies) and not any(VERSION.search(plain(name)) for name in names)
        answer = report.ask(topics.versions(names, is_assumed, are_rivals=versions is rivals))
        alike = [t for t in alike if answer in ("all", t.sheets[0].name) or t.sheets[0].name not in names]
    core = _core(best)
    same_core = {id(table) for table in tables if core and _core(table) == core}
    further = [
        table
        for table in tables
        if id(table) in same_core or _is_timed_list(table) or table.is_grid
        if len(table.records) > (0 if id(table) in same_core else 4) and not table.sheets[0].hidden
        if not _is_laid_out_alike(table, best) and not any(_covers(one, [table]) for one in alike)
    ]
    doubt = Doubt(listing(f"“{table.sheets[0].name}”" for table in further), meaning=Column.DISCIPLINE)
    are_parts = all(id(table) in same_core and not _are_rivals(table, best) for table in further)
    answer = report.ask(topics.other_sheets(are_parts), doubt) if further else "leave"
    alike = {"leave": alike, "read": alike + further, "instead": further}[answer]
    chosen = [table.sheets[0] for table in alike]
    unread = [table.sheets[0].name for table in tables if _worth(table) > 1 and table.sheets[0] not in chosen]
    if others := [*unread, *views]:
        words = {
            "read": listing(f"“{sheet.name}”" for sheet in chosen),
            "others": listing(f"“{name}”" for name in others),
        }
        report.notice(_("Sheets that are read: %(read)s. Left out: %(others)s.") % words)
    return chosen


def _copies(tables: list[Table], best: Table) -> list[Table]:
    """The versions of the best sheet, or else those of one whose name says that it is a version."""
    marked = [table for table in tables if VERSION.search(plain(table.sheets[0].name))]
    for first in (best, *reversed(marked[-3:])):
        if others := [table for table in tables if table is not first and _is_a_version(table, first)]:
            return [first, *others]
    return []


def _core(table: Table) -> set[Column]:
    """What a list of who teaches what says of each discipline, whatever its headings. Others have none."""
    if table.is_grid or not (table.has(Column.DISCIPLINE) and table.has(Column.PROFESSOR)):
        return set()
    return {Column.DISCIPLINE, *[Column.CODE] * table.has(Column.CODE), *[Column.TIMES] * _has_times(table)}


def _has_times(table: Table) -> bool:
    columns = (table.fields[at] for column in TIME_COLUMNS for at in table.places[column])
    return any(share(field.cells, spans_in) > 0.5 for field in columns)


def _are_rivals(table: Table, other: Table) -> bool:
    """Whether two lists often give a professor or a room different disciplines at once, as two terms do."""

    def uses(one: Table) -> dict[object, str]:
        times = [at for at, column in enumerate(one.columns) if column in TIME_COLUMNS]
        return {
            (plain(record.cells[at]), *(plain(record.cells[time])[:5] for time in times)): plain(
                record.cells[name]
            )
            for record, name in product(one.records, one.places[Column.DISCIPLINE][:1])
            for at in (*one.places[Column.PROFESSOR], *one.places[Column.ROOM])
            if len(record.cells[at]) > 1 and not is_placeholder(record.cells[at])
            if any(re.search(r"\d", record.cells[time]) for time in times)
        }

    if days_in(table.sheets[0].name) != days_in(other.sheets[0].name):
        return False
    own, theirs = (uses(one) if _is_timed_list(one) else {} for one in (table, other))
    clashes = sum(theirs.get(use, name) != name for use, name in own.items())
    joint = sum(theirs.get(use) == name for use, name in own.items())
    return clashes > max(3, joint, 0.08 * min(len(own), len(theirs)))


def _is_timed_list(table: Table) -> bool:
    return not table.is_grid and table.has(Column.DISCIPLINE) and table.has(*TIME_COLUMNS)


def _is_drawn_in(table: Table, grids: list[Sheet]) -> bool:
    """Whether most lessons of the grids' sheets start with the name of one of the list's disciplines."""
    names = {
        record.cells[table.places[Column.DISCIPLINE][0]].partition(" · ")[0][:8] for record in table.records
    }
    cells = [cell for sheet in grids for row in sheet.rows.values() for cell in row[1:] if "\n" in cell]
    return share(cells, lambda cell: cell.partition("\n")[0][:8] in names) > 0.8


def _covers(table: Table, others: list[Table]) -> bool:
    """Whether it names most of the disciplines that the others do."""

    def names(one: Table) -> set[str]:
        columns = [*one.places[Column.DISCIPLINE][:1], *one.places[Column.CODE]]
        return {plain(record.cells[at]) for record in one.records for at in columns} - {""}

    wanted = set().union(*map(names, others))
    return len(wanted & names(table)) > 0.8 * len(wanted)


def _worth(table: Table) -> int:
    """A sheet of drop-down lists has many headings too, but its columns end at different rows."""
    if table.is_grid:
        return 14 if len(table.records) > 1 else 0
    found = {
        column
        for column, cells in zip(table.columns, table.samples, strict=True)
        if column and (cells or not table.records)
    }
    keys = table.places[Column.DISCIPLINE]
    last = table.records[-1].cells if table.records else []
    named = [at for at, record in enumerate(table.records) if keys and record.cells[keys[0]]]
    is_ragged = (
        named
        and len(table.records) - named[-1] > 2
        and sum(map(bool, last)) > 1
        and not table.has(*TIME_COLUMNS)
    )
    is_timed = found & {Column.DAY, Column.GRID} or _has_times(table)
    worth = sum(WORTH.get(column, 1) for column in found - TIME_COLUMNS) + 4 * bool(is_timed)
    return min(worth, 2) if is_ragged else worth


def _is_laid_out_alike(table: Table, best: Table) -> bool:
    if table.sheets[0].hidden or not table.records or table.is_grid != best.is_grid:
        return False
    own, wanted = ({plain(heading) for heading in one.headings if heading} for one in (table, best))
    return (
        whose(table) == whose(best) or is_unowned(table)
        if table.is_grid
        else (
            len(own & wanted) >= (0.3 if _meanings(table) == _meanings(best) else 0.7) * len(own | wanted)
            and table.has(Column.DISCIPLINE) == best.has(Column.DISCIPLINE)
        )
    )


def _meanings(table: Table) -> set[Column | None]:
    return set(table.columns) - {None}


def _overlapping(tables: list[Table]) -> list[Table]:
    """Grids of a whole course that repeat each other's lessons, as those of several terms do."""

    def lessons(table: Table) -> set[object]:
        if not {"number", "line1", "time"} <= set(table.parts):
            return set()
        semester, name, time = map(table.parts.index, ("number", "line1", "time"))
        return {
            (r.titled.get(Column.TERM), r.cells[semester], plain(r.cells[name])[:3], r.cells[time])
            for r in table.records
            if r.cells[semester]
        }

    held = [lessons(table) for table in tables]
    uses = Counter(lesson for own in held for lesson in own)
    found = [
        table
        for table, own in zip(tables, held, strict=True)
        if sum(uses[lesson] > 1 for lesson in own) > max(2, 0.2 * len(own))
    ]
    return found if len(found) > 1 else []


def _is_a_version(table: Table, best: Table) -> bool:
    """It gives the same classes the same disciplines, as a draft or a copy does."""

    def offered(one: Table) -> set[object]:
        wanted = (Column.DISCIPLINE, Column.COURSE, Column.SEMESTER, Column.CLASS, Column.TERM)
        indexes = [
            i for column in wanted for i in one.places[column] if not one.is_grid or one.parts[i] != "title"
        ]
        said = [*sorted(read_title(one.sheets[0].name).said.items()), *days_in(one.sheets[0].name)]
        return {
            (*said, *sorted(r.titled.items()), *(plain(r.cells[i]) for i in indexes)) for r in one.records
        }

    is_marked = any(VERSION.search(plain(one.sheets[0].name)) for one in (table, best))
    own, wanted = offered(table), offered(best)
    return (is_marked or table.has(Column.COURSE)) and len(own & wanted) > 0.5 * min(len(own), len(wanted))
