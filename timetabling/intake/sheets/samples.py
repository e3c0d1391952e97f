"""A few disciplines beside the cells that they were read from, for the user to compare.

No check finds every misreading, and the sheet's owner sees most of them at a glance.
"""

from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduler.wording.words import when
from timetabling.intake.sheets.importing import Preview
from timetabling.intake.sheets.offering.matching import Match
from timetabling.intake.sheets.report import places_named
from timetabling.intake.sheets.tables.rows import Row

FEWEST_DISCIPLINES = 10  # fewer can all be checked in the list of results
MOST_ROWS, LONGEST_TEXT = 3, 240


class Sample(NamedTuple):
    place: str
    cells: list[str]  # the text of its first rows, or of its first cells in a grid
    reading: dict[str, str]  # by what each value is


def samples_of(preview: Preview) -> list[Sample]:
    """The discipline in the middle, and those with the most rows, and with the most professors and rooms.

    A sheet that raises no question is in a familiar layout, and gets none.
    """
    matches = preview.offering.matches if preview.offering else []
    is_familiar = all(question.topic.is_assumed for question in preview.report.questions)
    if is_familiar or len(matches) < FEWEST_DISCIPLINES:
        return []
    chosen = (
        matches[len(matches) // 2],
        max(matches, key=lambda match: len(match.offer.lines)),
        max(reversed(matches), key=lambda match: len(match.after.professors) + len(match.after.rooms)),
    )
    return [_sample(match, preview) for match in {match.after.id: match for match in chosen}.values()]


def _sample(match: Match, preview: Preview) -> Sample:
    assert preview.offering
    discipline, rows = match.after, [line.row for line in match.offer.lines]
    reading = {
        _("Discipline"): discipline.name,
        _("Classes"): ", ".join(discipline.classes),
        _("Professors"): "; ".join(discipline.professors),
        _("Weekly periods"): str(discipline.periods),
        _("Times"): when(preview.offering.timing.week, match.offer.times) if match.offer.times else "",
        _("Rooms"): "; ".join(discipline.rooms),
    }
    texts = list(dict.fromkeys(map(_text, rows)))
    return Sample(
        places_named([row.where for row in rows]),
        texts[:MOST_ROWS] + ["…"] * (len(texts) > MOST_ROWS),
        {name: value or "—" for name, value in reading.items()},
    )


def _text(row: Row) -> str:
    """The sheet's own text, with the columns that were not used."""
    where = row.where
    sheet = next((one for one in row.table.sheets if one.name == where.sheet), row.table.sheets[0])
    cells = [sheet.cell(where.row, where.column)] if where.column >= 0 else sheet.rows.get(where.row, [])
    text = " | ".join(" ".join(cell.split()) for cell in cells if cell)
    return text if len(text) <= LONGEST_TEXT else f"{text[:LONGEST_TEXT]}…"
