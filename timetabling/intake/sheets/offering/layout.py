"""What an offering says by its layout: titles, notes, and cells left empty under a merged one."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from django.utils.translation import gettext as _

from timetabling.intake.sheets import topics
from timetabling.intake.sheets.cells.names import ROLE
from timetabling.intake.sheets.cells.numbers import CATEGORY
from timetabling.intake.sheets.cells.words import KINDS_OF_LESSON, plain, says_nothing
from timetabling.intake.sheets.choices import Choices
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.grids.labels import days_in
from timetabling.intake.sheets.meanings.looks import is_day_and_time, share, slots_in
from timetabling.intake.sheets.offering.offered import offered_in_term
from timetabling.intake.sheets.report import Report
from timetabling.intake.sheets.tables.rows import Row, data_rows, looks_merged
from timetabling.intake.sheets.tables.table import Table
from timetabling.intake.sheets.tables.titles import GENERIC, Title, read_title, read_titles, title_of

CLASS_COLUMNS = (Column.COURSE, Column.SEMESTER, Column.CLASS, Column.SHIFT)
SECTION_COLUMNS = (Column.DISCIPLINE, Column.CLASS, Column.PROFESSOR)  # equal in the rows of one section
CONTINUING = (Column.PROFESSOR, *TIME_COLUMNS)
NOTE = re.compile(
    r"\*+ ?\w.* .*|(obs|observac\w+|notas?|notes?|legenda|legend|fonte|source|data|date|assinatura"
    r"|coordena[\w() ]+|(atualizad|emitid|gerad)[oa] em)\.? ?:.*"
    r"|(pagina|page|pag\.) \d+(\W+(de|of)? ?\d+)?"
    r"|(emitid|gerad|impress)[oa] (em|por) .*|(printed|generated) (on|by) .*"
)
BLANK = re.compile(r"(?:(?:-+|nan|null|n/a)(?: |$))*", re.IGNORECASE)
CATEGORY_TITLE = re.compile(rf"((disciplinas|materias|ucs) )?({CATEGORY.pattern})\w*s( courses)?:?")
LABEL = re.compile(r"[^\d:]{3,25}: ")
CLASS_NAME = re.compile(r"[A-Z]{2,6}[- ]?\d[- ]?[A-Z]")
REMARK = re.compile(r"\([^()]{1,40}\)")


def offering_rows(tables: Sequence[Table], report: Report, choices: Choices, term: str) -> list[Row]:
    """The rows of one term that name a discipline, each with all that the layout implies for it."""
    supplied = {Column(column): text for column, text in choices.supplied.items() if text}
    titled = [(table, _titled_rows(table, report, choices, len(tables) > 1)) for table in tables]
    # What is supplied overrules a title, unless the titles of lists tell several courses or classes apart.
    said = {pair for table, own in titled if not table.is_grid for row in own for pair in row.implied.items()}
    uses = Counter(column for column, _text in said)
    overruled = {column for column in supplied if uses[column] < 2}
    rows = []
    for table, own in titled:
        for row in own:
            row.implied = {column: text for column, text in row.implied.items() if column not in overruled}
            for column, text in row.implied.items():
                if not row.own(column) and column in CLASS_COLUMNS:
                    message = _("%(column)s “%(text)s” is taken from a title above.")
                    row.notice(message % {"column": column.label, "text": text}, kind=f"title {column}")
        if not table.is_grid and not table.has(Column.DISCIPLINE_ID):  # our own export leaves nothing implied
            _fill_down(own)
        rows += own
    for row in rows:
        row.implied = supplied | row.implied
    return offered_in_term(rows, report, term)


def _titled_rows(table: Table, report: Report, choices: Choices, is_one_of_several: bool) -> list[Row]:
    rows = data_rows(table, report, Column.DISCIPLINE, choices.replacements)
    if table.is_grid:
        return rows
    for row in rows if not table.has(Column.DISCIPLINE_ID) else ():
        # A program writes something in every empty cell, also in those of a row that continues another.
        if all(BLANK.fullmatch(row.own(column)) for column in (Column.DISCIPLINE, Column.CODE)):
            row.cells = ["" if BLANK.fullmatch(cell) else cell for cell in row.cells]
    rows = _under_titles(table, rows, is_one_of_several)
    return rows if table.has(Column.DISCIPLINE_ID) else _without_notes(_without_remarks(rows))


def _under_titles(table: Table, rows: list[Row], is_one_of_several: bool) -> list[Row]:
    sheet = table.sheets[0]
    above = [title_of(cells) for number, cells in sheet.rows.items() if number < table.header_row]
    said = _with_class(read_titles([sheet.name, *above])).said
    said |= _day_in([sheet.name, *above], table)
    tab = [text for text in read_title(sheet.name).rest if not days_in(text)]
    if (
        is_one_of_several
        and len(tab) == 1
        and not said.keys() & {Column.COURSE, Column.SEMESTER, Column.CLASS}
    ):
        # Sheets that are laid out alike are those of different courses, or of classes if they have a number.
        spelled = next((text for text in read_titles(above).rest if plain(text) == plain(tab[0])), tab[0])
        if not GENERIC.fullmatch(plain(spelled)):
            said[Column.CLASS if re.search(r"\d", spelled) else Column.COURSE] = spelled
    section = first = {column: text for column, text in said.items() if not table.has(column)}
    # A heading such as `1º ano` is also the title of the first rows.
    for field in table.fields:
        if field.fill < 0.3 and (semester := read_title(field.heading).said.get(Column.SEMESTER)):
            first[Column.SEMESTER] = semester
    kept, top = [], 0
    for row in rows:
        if row.where.row < top or not top:  # each of several lists side by side starts under its own titles
            section = first | {column: text for column, text in row.implied.items() if not table.has(column)}
        top = row.where.row
        if all(NOTE.fullmatch(plain(cell[:500])) for cell in row.cells if cell) or _is_signature(row):
            row.notice(_("A title or a note was left out."))
        elif (opened := _section_of(row)) is not None:
            # A title that names no class, such as "Electives", ends the semester before it.
            goes_on = opened.keys() & {*CLASS_COLUMNS, Column.DAY}
            ended = {Column.CATEGORY} if goes_on else {Column.CATEGORY, Column.SEMESTER}
            section = {column: text for column, text in section.items() if column not in ended} | opened
        elif any(cell and column for cell, column in zip(row.cells, table.columns, strict=True)):
            row.implied = dict(section)
            kept.append(row)
    return kept


def _with_class(title: Title) -> Title:
    """A name such as `BSCS-1A` needs no label to be a class's."""
    names = [text for text in title.rest if CLASS_NAME.fullmatch(text)]
    rest = [text for text in title.rest if text not in names]
    return Title(title.said | {Column.CLASS: names[-1]}, rest) if names else title


def _day_in(titles: list[str], table: Table) -> dict[Column, str]:
    """A list whose times have no days may have a sheet, or a title, for each day."""
    parts = (
        part for title in titles for part in re.split(r"\|| [-–] ", title) if re.search(r"[^\W\d]", part)
    )
    days = [day for part in parts for day in days_in(part)]
    if not days or table.has(Column.DAY, Column.GRID, Column.DATES):
        return {}
    timed = [*table.places[Column.TIMES], *table.places[Column.START]]
    times = [cell for at in timed for cell in table.fields[at].cells]
    return {Column.DAY: days[-1]} if times and share(times, is_day_and_time) < 0.5 else {}


def _is_signature(row: Row) -> bool:
    """It has a few texts, each merged across columns, and no number."""
    texts = set(row.cells) - {""}
    return len(texts) > 1 and all(row.cells.count(text) > 1 and not re.search(r"\d", text) for text in texts)


def _without_notes(rows: list[Row]) -> list[Row]:
    """Among rows that all hold more than a name, a lone text is a note if it lacks the code that they have.

    With no codes to go by, it is one only at the end, after an empty row.
    """
    full = [row for row in rows if row.own(Column.DISCIPLINE) and len(set(row.cells) - {""}) > 1]
    if len(full) < 3 or sum(len(set(row.cells) - {""}) < 3 for row in full) > 0.05 * len(full):
        return rows
    are_coded = sum(bool(row.own(Column.CODE)) for row in full) > max(10, 0.95 * len(full))
    kept, is_below = [], False
    for row in rows:
        is_alone = row.own(Column.DISCIPLINE) and len(set(row.cells) - {""}) == 1
        is_last = row.where.row > full[-1].where.row
        is_below |= bool(is_alone and is_last and row.where.row - 1 not in row.table.sheets[0].rows)
        if is_below or (
            is_alone and are_coded and not re.fullmatch(KINDS_OF_LESSON, plain(row.own(Column.DISCIPLINE)))
        ):
            row.notice(_("A title or a note was left out."))
        else:
            kept.append(row)
    return kept


def _without_remarks(rows: list[Row]) -> list[Row]:
    """`(Online)` is no name. The name may be on the next or the last row, which then says nothing else."""
    named = set()
    for at, row in enumerate(rows):
        index = row.place(Column.DISCIPLINE)
        if index is None or not REMARK.fullmatch(remark := row.cells[index]):
            continue
        for near in (near for near in (at + 1, at - 1) if 0 <= near < len(rows) and near not in named):
            name = rows[near].cells[index]
            if name and not REMARK.fullmatch(name):
                if _adds_nothing(rows[near], row, index):
                    row.cells[index] = name
                    named.add(near)
                elif _adds_nothing(row, rows[near], index):
                    named.add(at)
                else:
                    continue
                message = _("“%(text)s” is taken for a remark on the discipline in the row beside it.")
                row.notice(message % {"text": remark}, kind="name remarks")
                break
        else:
            row.doubt(Column.DISCIPLINE, _("The row names no discipline."))
    for at in named:
        rows[at].report.forget(rows[at].where)
    return [row for at, row in enumerate(rows) if at not in named]


def _adds_nothing(row: Row, other: Row, but: int) -> bool:
    return all(cell in ("", other.cells[at]) for at, cell in enumerate(row.cells) if at != but)


def _section_of(row: Row) -> dict[Column, str] | None:
    """What a row of titles announces, or None if it is a row of data."""
    texts = set(row.cells) - {""}
    if len(texts) != 1:
        is_title = len(texts) <= len(CLASS_COLUMNS) and all(read_title(text).said for text in texts)
        is_title = is_title and (
            not row.own(Column.DISCIPLINE) or ":" in row.own(Column.DISCIPLINE) or len(texts) == 2
        )
        # Labels stand in cells of their own, as in `Turma:` and `3A`, or start every cell.
        is_labelled = 2 * sum(text.endswith(":") for text in texts) >= len(texts) or all(
            map(LABEL.match, texts)
        )
        return read_title(title_of(row.cells)).said if is_title or is_labelled else None
    text, column = texts.pop(), row.table.columns[next(i for i, cell in enumerate(row.cells) if cell)]
    is_merged, title = row.cells.count(text) > 2, _with_class(read_title(text))
    if day := _day_in([text], row.table):
        return title.said | day
    if found := re.fullmatch(rf"{ROLE} ?: ?([^:]+)", text, re.IGNORECASE):  # a comma does not end the name
        return {Column.PROFESSOR: found[1]} if column != Column.PROFESSOR or is_merged else None
    if CATEGORY_TITLE.fullmatch(plain(text)):
        return {Column.CATEGORY: re.sub(r"(?i)^(disciplinas|materias|ucs) ", "", text)} | title.said
    if (
        title.said
        and (is_merged or column not in (*CONTINUING, Column.ROOM))
        and (column != Column.DISCIPLINE or is_merged or not title.rest or ":" in text)
    ):
        return title.said
    if not is_merged and column in (Column.DISCIPLINE, *CONTINUING):
        return None
    if column in CLASS_COLUMNS and not is_merged and _heads_rows(row, column):
        return {column: text}
    row.notice(_("A title or a note was left out."))
    return {}


def _heads_rows(row: Row, column: Column) -> bool:
    """A lone cell in a class's column opens a section only where the rows below leave that column empty."""
    below = row.table.sheets[0].rows.get(row.where.row + 1, [])
    index = row.table.places[column][0]
    return bool(below) and not any(below[index : index + 1])


def _fill_down(rows: list[Row]) -> None:
    """Saved as CSV or pasted, a merged cell keeps its value only in its first row."""
    merged = [column for column in (*CLASS_COLUMNS, Column.DAY) if looks_merged(rows, column)]
    names = [plain(row.own(Column.DISCIPLINE)) for row in rows]
    repeats_names = sum(above == name != "" for above, name in pairwise(names)) > 0.1 * sum(map(bool, names))
    for above, row in pairwise(rows):
        taken = []
        _name_after(above, row)
        if not any(map(row.own, (Column.DISCIPLINE, Column.CODE))) and any(map(row.own, CONTINUING)):
            is_apart = row.where.row - 1 not in row.table.sheets[0].rows and not any(
                map(row.own, TIME_COLUMNS)
            )
            if not is_apart and _continues(row, is_merged=not repeats_names):
                taken = [Column.DISCIPLINE, Column.CODE, Column.TERM, *CLASS_COLUMNS, Column.SECTION]
                _copy_meeting(above, row)
        else:
            for column in (Column.COURSE, Column.SEMESTER):
                # A new course starts its semesters afresh.
                starts_course = (
                    column == Column.SEMESTER and Column.COURSE in merged and row.own(Column.COURSE)
                )
                if column in merged and above.text(column) and not row.text(column) and not starts_course:
                    taken.append(column)
            if above.text(Column.SECTION) and all(
                row.own(column) == above.text(column) for column in SECTION_COLUMNS
            ):
                taken.append(Column.SECTION)
            if Column.SEMESTER in taken:
                taken += [column for column in (Column.CLASS, Column.SHIFT) if column in merged]
            elif Column.COURSE in taken and Column.SHIFT in merged:
                taken.append(Column.SHIFT)
        if Column.DAY in merged and len(days := row.table.places[Column.DAY]) == 1 and _lacks_its_day(row):
            row.cells[days[0]] = above.cells[days[0]]
            row.notice(_("An empty “%(column)s” is taken from the row above.") % {"column": Column.DAY.label})
        for column in taken:
            if above.text(column) and not row.text(column):
                row.implied[column] = above.text(column)
                row.notice(_("An empty “%(column)s” is taken from the row above.") % {"column": column.label})


def _lacks_its_day(row: Row) -> bool:
    slots = (
        slots_in((row.own(Column.TIMES) or row.own(Column.START))[:200]) if not row.own(Column.DAY) else []
    )
    return bool(slots) and not any(slot.days for slot in slots)


def _name_after(above: Row, row: Row) -> None:
    """A row that is called just `Tutorial` is that of the discipline above."""
    kind, index = row.own(Column.DISCIPLINE), row.place(Column.DISCIPLINE)
    if (
        index is not None
        and len(kind) > 4
        and re.fullmatch(KINDS_OF_LESSON, plain(kind))
        and above.text(Column.CODE)
        and not row.own(Column.CODE)
    ):
        name = re.sub(rf" \((?i:{KINDS_OF_LESSON})\)$", "", above.text(Column.DISCIPLINE))
        row.cells[index], row.implied[Column.CODE] = f"{name} ({kind})", above.text(Column.CODE)
        row.tell_reading(kind, f"“{row.cells[index]}”", kind="kinds")


def _copy_meeting(above: Row, row: Row) -> None:
    """A row that only adds a professor adds them to the meeting above."""
    if not any(map(row.own, (*TIME_COLUMNS, Column.CLASS))):
        for index in (index for column in (*TIME_COLUMNS, Column.ROOM) for index in row.table.places[column]):
            row.cells[index] = row.cells[index] or above.cells[index]


def _continues(row: Row, is_merged: bool) -> bool:
    """A row of times alone is a free period where other rows repeat their discipline, or it its class."""
    if re.search(r"[^\W\d]", row.own(Column.PROFESSOR)) and not says_nothing(row.own(Column.PROFESSOR)):
        return True
    if not any(map(row.own, TIME_COLUMNS)):
        return False
    is_booked = any(map(row.own, (Column.PROFESSOR, Column.ROOM, Column.DATES)))
    is_likely = (is_merged or is_booked) and not any(map(row.own, (Column.COURSE, Column.SEMESTER)))
    return row.ask(topics.nameless(is_likely)) == "above"
