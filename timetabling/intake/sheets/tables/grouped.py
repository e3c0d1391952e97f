"""Lists whose rows come in groups, each under a title that names its discipline, professor or course."""

import re
from collections import Counter
from dataclasses import replace

from django.utils.translation import gettext as _

from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.evidence import LIKELY
from timetabling.intake.sheets.report import Place, Report
from timetabling.intake.sheets.tables.questions import ask_column
from timetabling.intake.sheets.tables.relations import cells_at, varying
from timetabling.intake.sheets.tables.table import Record, Table
from timetabling.intake.sheets.tables.titles import read_title

FEWEST_GROUPS = 2
MOST_ROWS_ABOVE = 4

Titles = dict[Place, str]


def with_group_titles(table: Table, report: Report) -> Table:
    """The list with its titles in a further column, if it lacks what they seem to name."""
    first = min((at for at, field in enumerate(table.fields) if field.cells), default=0)
    titles = {record.place: text for record in table.records if (text := _title_in(record, first))}
    if len(set(titles.values())) < FEWEST_GROUPS or 2 * len(titles) > len(table.records):
        return table
    plain = replace(table, records=[record for record in table.records if record.place not in titles])
    if _name_disciplines(plain, list(set(titles.values()))):
        grouped = _with_column(table, titles, "Discipline name", first)
        grouped.notes.append(
            ("groups", _("The title above each group of rows names its discipline."), next(iter(titles)))
        )
        return grouped
    uses = Counter(titles.values())  # what comes again and again heads the pages of a report
    titles = {place: text for place, text in titles.items() if uses[text] < 3 and not read_title(text).said}
    is_a_name = table.columns[first] in (Column.DISCIPLINE, Column.PROFESSOR)
    if len(set(titles.values())) < FEWEST_GROUPS or (is_a_name and not _are_merged(table, titles)):
        return table
    grouped, index = _with_column(table, titles, _("Titles"), first), len(table.headings)
    if meaning := _meaning_of_titles(plain, grouped):
        ask_column(grouped, index, [meaning, Column.COURSE, Column.CLASS, Column.PROFESSOR, None], report)
    return grouped if meaning and grouped.columns[index] else table


def _title_in(record: Record, first: int) -> str:
    text = record.cells[first]
    return text if set(record.cells) <= {text, ""} and re.search(r"[^\W\d]{2}", text) else ""


def _name_disciplines(plain: Table, titles: list[str]) -> bool:
    """No column does, or only one that has a vague heading and fewer names than there are titles."""
    if looks.share(titles, lambda text: read_title(text).said or looks.is_surely_a_person(text)) > 0.3:
        return False
    return len(titles) > 0.03 * len(plain.records) and all(
        plain.scores[at].clue.points < LIKELY and len(set(cells_at(plain, at))) < len(titles)
        for at in plain.places[Column.DISCIPLINE]
    )


def _are_merged(table: Table, titles: Titles) -> bool:
    return all(sum(map(bool, record.cells)) > 1 for record in table.records if record.place in titles)


def _with_column(table: Table, titles: Titles, heading: str, first: int) -> Table:
    records, title = [], ""
    # The first title often stands above the headings.
    for number in range(table.header_row - MOST_ROWS_ABOVE, table.header_row):
        texts = set(table.sheets[0].rows.get(number, [])) - {""}
        title = texts.pop() if len(texts) == 1 and _stands_like_others(table, titles, number) else title
    for record in table.records:
        if record.place in titles:
            title = titles[record.place]
        else:
            own = "" if _title_in(record, first) else title
            records.append(record._replace(cells=[*record.cells, own], origins=[*record.origins, first]))
    return replace(table, headings=[*table.headings, heading], records=records, notes=list(table.notes))


def _stands_like_others(table: Table, titles: Titles, number: int) -> bool:
    """The row is just above the headings, or as far above them as later titles are above theirs."""
    rows, distance = table.sheets[0].rows, table.header_row - number
    return distance == 1 or any(
        rows.get(place.row + distance) == rows.get(table.header_row) for place in titles
    )


def _meaning_of_titles(plain: Table, grouped: Table) -> Column | None:
    titles = [record.cells[-1] for record in grouped.records]
    people = looks.share(
        list(set(titles)), lambda text: looks.is_surely_a_person(text) or re.match(r"(?i)profes+or", text)
    )
    if not plain.has(Column.PROFESSOR) and people > 0.3:
        return Column.PROFESSOR
    # Semesters that start again under each title are those of several courses.
    stages = [record.cells[at] for record in grouped.records for at in plain.places[Column.SEMESTER]]
    is_again = stages and varying(stages, titles) > 0.5 * len(set(stages))
    return Column.COURSE if is_again and not plain.has(Column.COURSE) else None
