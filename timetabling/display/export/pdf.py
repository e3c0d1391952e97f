"""Weekly tables for the notice board: A4 landscape, each on pages of its own."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime
from math import ceil

from django.utils.translation import gettext as _

from scheduler.wording.words import day_name
from timetabling.display.cards import Card, tint_of
from timetabling.display.export.pdf_text import MUTED, UNPRINTED, Box, TextPDF
from timetabling.display.table import Table, hours, split_into_pages

LINE = (196, 202, 210)
# In millimetres.
MARGIN, TIME_WIDTH, GRID_TOP, GRID_HEIGHT, TALLEST_ROW, PADDING = 12, 23, 36, 158, 27, 1.4
LOW_BOX = 14  # too low for a line for each detail
LINE_HEIGHT = 4.5
LANES_A_PAGE = 12  # with more, names would be too small to read


def write_pdf(tables: Iterable[Table], title: str, footer: str, made_at: datetime) -> bytes:
    pdf = TextPDF()
    pdf.set_title(title)
    pdf.set_creation_date(made_at)
    width = pdf.w - 2 * MARGIN
    for table in tables:
        for shown in _pages(table):
            pdf.add_page()
            pdf.fit(Box(MARGIN, 10, width, 9), [("B", table.title)], 20)
            pdf.fit(Box(MARGIN, 19.5, width, 6), [("", table.subtitle)], 12)
            _draw_grid(pdf, table, shown, width)
            pdf.fit(Box(MARGIN, pdf.h - 13, width, 4), [("", footer)], 8)
            _name_missing_fonts(pdf, Box(MARGIN, pdf.h - 9.5, width, 4))
    return bytes(pdf.output())


def _pages(table: Table) -> Iterator[dict[str, range]]:
    """For each page, the lanes that it shows of each day. A day with too many runs over several pages."""
    widths = {day: len(lanes) for day, lanes in table.lanes.items()}
    for days in split_into_pages(widths, LANES_A_PAGE):
        parts = ceil(widths[days[0]] / LANES_A_PAGE)
        for part in range(parts):
            yield {day: range(widths[day] * part // parts, widths[day] * (part + 1) // parts) for day in days}


def _name_missing_fonts(pdf: TextPDF, box: Box) -> None:
    if pdf.fonts_to_add:
        note = _(
            "%(mark)s stands for letters that the server has no font for. Ask an admin to add: %(fonts)s."
        )
        pdf.fit(box, [("B", note % {"mark": UNPRINTED, "fonts": ", ".join(sorted(pdf.fonts_to_add))})], 8)
        pdf.fonts_to_add.clear()


def _draw_grid(pdf: TextPDF, table: Table, shown: Mapping[str, range], width: float) -> None:
    rows = len(table.periods)
    column = (width - TIME_WIDTH) / sum(map(len, shown.values()))
    height = min(GRID_HEIGHT / rows, TALLEST_ROW)
    tops = [GRID_TOP + row * height for row in range(rows + 1)]
    for row, top in enumerate(tops):
        _set_line(pdf, is_heavy=row in (0, rows) or table.opens_shift(row))
        pdf.line(MARGIN, top, MARGIN + width, top)
    for top, period in zip(tops, table.periods, strict=False):
        pdf.fit(Box(MARGIN, top + 1, TIME_WIDTH, height - 1), [("B", period.id), ("", hours(period))], 9)
    left: float = MARGIN + TIME_WIDTH
    for day, numbers in shown.items():
        pdf.fit(Box(left + 2, GRID_TOP - 6, column * len(numbers) - 3, 5), [("B", day_name(day))], 11)
        _set_line(pdf, is_heavy=any(lanes[1:] for lanes in table.lanes.values()))
        pdf.line(left, GRID_TOP - 6, left, tops[-1])
        for number, lane in enumerate(table.lanes[day]):
            for cell in lane:
                first, end = max(number, numbers.start), min(number + cell.breadth, numbers.stop)
                if cell.card and first < end:
                    start = left + column * (first - numbers.start)
                    box = Box(start, tops[cell.start], column * (end - first), height * cell.length)
                    _draw_card(pdf, box.inset(0.6), cell.card)
        left += column * len(numbers)


def _set_line(pdf: TextPDF, is_heavy: bool) -> None:
    pdf.set_draw_color(*(MUTED if is_heavy else LINE))
    pdf.set_line_width(0.4 if is_heavy else 0.15)


def _draw_card(pdf: TextPDF, box: Box, card: Card) -> None:
    pdf.set_fill_color(*tint_of(card.colour))
    _set_line(pdf, is_heavy=False)  # the outline shows on a black-and-white printer
    pdf.rect(*box, style="DF", round_corners=True, corner_radius=1)
    text = box.inset(min(PADDING, box.height / 12))
    lines = card.details
    if box.height <= max(LOW_BOX, LINE_HEIGHT * (len(lines) + 1)):
        lines = [" · ".join(lines)]
    pdf.fit(text, [("B", card.title), *(("", line) for line in lines)], 12)
