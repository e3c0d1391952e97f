"""Weekly tables for the notice board: A4 landscape, one to a page."""

import math
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import NamedTuple, cast

from font_roboto import font_files
from fpdf import FPDF
from fpdf.fonts import TTFFont

from scheduler.display.tables import Meeting, Table
from scheduler.formats.export.printed import details, tint

INK, MUTED, LINE = (28, 37, 48), (70, 80, 94), (196, 202, 210)
# In millimetres.
MARGIN, TIME_WIDTH, GRID_TOP, GRID_HEIGHT, TALLEST_ROW, PADDING = 12, 23, 36, 158, 27, 1.4
LOW_BOX = 14  # too low for a line for each detail
LOWEST_BOX, LINE_HEIGHT = 9, 4.5
LEADING = 0.43  # for each point of type
SMALLEST_TYPE = 5

Paragraph = tuple[str, str]  # its style ("B" or "") and its text


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    def inset(self, by: float) -> "Box":
        return Box(self.x + by, self.y + by, self.width - 2 * by, self.height - 2 * by)

    def split(self, count: int) -> list["Box"]:
        """One above the other or, where that leaves them too low, in two columns."""
        columns = 2 if count > 1 and self.height / count < LOWEST_BOX else 1
        width, height = self.width / columns, self.height / max(math.ceil(count / columns), 1)
        return [
            Box(self.x + n % columns * width, self.y + n // columns * height, width, height)
            for n in range(count)
        ]


def write_pdf(tables: Iterable[Table], title: str, footer: str, made_at: datetime) -> bytes:
    pdf = FPDF(orientation="landscape", format="A4")
    pdf.add_font("Roboto", "", font_files["Roboto"])
    pdf.add_font("Roboto", "B", font_files["RobotoBold"])
    pdf.alias_nb_pages("")  # or "{nb}" in a name would become the number of pages
    pdf.set_title(title)
    pdf.set_creation_date(made_at)
    width = pdf.w - 2 * MARGIN
    for table in tables:
        pdf.add_page()
        _write(pdf, Box(MARGIN, 10, width, 9), [("B", table.title)], 20)
        _write(pdf, Box(MARGIN, 19.5, width, 6), [("", table.subtitle)], 12)
        _draw_grid(pdf, table, width)
        _write(pdf, Box(MARGIN, pdf.h - 13, width, 4), [("", footer)], 8)
    return bytes(pdf.output())


def _draw_grid(pdf: FPDF, table: Table, width: float) -> None:
    column, height = (width - TIME_WIDTH) / len(table.days), min(GRID_HEIGHT / len(table.rows), TALLEST_ROW)
    left = {day: MARGIN + TIME_WIDTH + index * column for index, day in enumerate(table.days)}
    tops = [GRID_TOP + index * height for index in range(len(table.rows) + 1)]
    for day, name in zip(table.days, table.day_names, strict=True):
        _write(pdf, Box(left[day] + 2, GRID_TOP - 6, column - 4, 5), [("B", name)], 11)
    for top, heavy in zip(tops, [*(row.opens_shift for row in table.rows), True], strict=True):
        pdf.set_draw_color(*(MUTED if heavy else LINE))
        pdf.set_line_width(0.4 if heavy else 0.15)
        pdf.line(MARGIN, top, MARGIN + width, top)
    for top, row in zip(tops, table.rows, strict=False):
        _write(pdf, Box(MARGIN, top + 1, TIME_WIDTH, height - 1), [("B", row.period.id), ("", row.hours)], 9)
        for cell in row.cells:
            boxes = Box(left[cell.day], top, column, height * cell.span).split(len(cell.meetings))
            for box, meeting in zip(boxes, cell.meetings, strict=True):
                _draw_meeting(pdf, box.inset(0.6), meeting)


def _draw_meeting(pdf: FPDF, box: Box, meeting: Meeting) -> None:
    pdf.set_fill_color(*tint(meeting))
    pdf.set_draw_color(*LINE)  # the outline survives a black-and-white printer
    pdf.set_line_width(0.15)
    pdf.rect(*box, style="DF", round_corners=True, corner_radius=1)
    text = box.inset(min(PADDING, box.height / 12))
    lines = details(meeting)
    if box.height <= max(LOW_BOX, LINE_HEIGHT * (len(lines) + 1)):
        lines = [" · ".join(lines)]
    _write(pdf, text, [("B", meeting.title), *(("", line) for line in lines)], 12)


def _write(pdf: FPDF, box: Box, paragraphs: Sequence[Paragraph], largest: int) -> None:
    """Write in the largest type that fits the box without breaking a word. What never fits is cut short."""
    tidy = [(style, _printable_words(pdf, text)) for style, text in paragraphs]
    for size in range(largest, SMALLEST_TYPE - 1, -1):
        lines, room, too_wide = [], max(1, int(box.height / (size * LEADING))), False
        for style, words in tidy:
            pdf.set_font("Roboto", style, size)
            too_wide |= any(pdf.get_string_width(word) > box.width for word in words)
            lines += [(style, line) for line in _wrap(pdf, words, box.width)]
        if len(lines) <= room and not too_wide:
            break
    if len(lines) > room:
        style, line = lines[room - 1]
        lines[room - 1 :] = [(style, f"{line[:-1]}…")]
    for index, (style, line) in enumerate(lines):
        pdf.set_font("Roboto", style, size)
        pdf.set_text_color(*(INK if style else MUTED))
        pdf.text(box.x, box.y + (index + 0.78) * size * LEADING, line)


def _printable_words(pdf: FPDF, text: str) -> list[str]:
    """A letter that the font lacks, as in Chinese or Arabic, becomes a question mark rather than vanish."""
    known = cast(TTFFont, pdf.fonts["roboto"]).cmap
    words = unicodedata.normalize("NFC", text).split()
    return ["".join(letter if ord(letter) in known else "?" for letter in word) for word in words]


def _wrap(pdf: FPDF, words: Iterable[str], width: float) -> Iterator[str]:
    line = ""
    for word in words:
        if line and pdf.get_string_width(f"{line} {word}") > width:
            yield line
            line = ""
        line = f"{line} {word}".lstrip()
        while len(line) > 1 and (needed := pdf.get_string_width(line)) > width:
            cut = max(1, int(len(line) * width / needed) - 1)
            yield line[:cut]
            line = line[cut:]
    if line:
        yield line
