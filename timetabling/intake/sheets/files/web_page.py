"""HTML tables, which FET writes, and which academic systems export under the name of .xls."""

from dataclasses import dataclass, field
from html.parser import HTMLParser

from timetabling.intake.sheets.files.sheet import (
    MAX_COLUMNS,
    MAX_COPIED_CHARACTERS,
    MAX_ROWS,
    too_many_columns,
    too_many_rows,
    too_much_merged,
)

TITLES = ("caption", "h1", "h2", "h3", "h4", "h5", "h6")
DEEPEST = 20  # tables within tables


def read_web_page(text: str) -> list[list[str]]:
    """The rows of all its tables and their titles, with a merged cell's text in each cell that it covers."""
    parser = _Page()
    # Browsers take `<![...]>` as a comment, while this parser fails on one that it does not know.
    parser.feed(text.replace("<![", "<!_["))
    while len(parser.open) > 1:
        parser.end_table()
    parser.open[0].end_cell()
    return parser.open[0].rows


class _CopyCounter:
    """Counts the characters that merged cells repeat, in all the tables of a page."""

    total = 0

    def add(self, text: str, copies: int) -> None:
        self.total += (len(text) + 1) * copies
        if self.total > MAX_COPIED_CHARACTERS:
            raise too_much_merged()


@dataclass
class _Table:
    copied: _CopyCounter
    rows: list[list[str]] = field(default_factory=list)
    cell: list[str] | None = None
    width: int = 1
    height: int = 1
    # A tall cell and its last row, by column.
    hanging: dict[int, tuple[str, int]] = field(default_factory=dict)

    def start_row(self) -> None:
        self.end_cell()
        self.rows.append([])
        if len(self.rows) > MAX_ROWS + 1:
            raise too_many_rows()
        self.take_hanging()

    def start_cell(self, width: int = 1, height: int = 1) -> None:
        self.end_cell()
        if not self.rows:
            self.start_row()
        self.cell, self.width, self.height = [], width, height

    def end_cell(self) -> None:
        if self.cell is None:
            return
        row, text, self.cell = self.rows[-1], "".join(self.cell), None
        if len(row) + self.width > MAX_COLUMNS:
            raise too_many_columns()
        self.copied.add(text, self.width - 1)
        for _ in range(self.width):
            self.hanging[len(row)] = (text, len(self.rows) + self.height - 1)
            row.append(text)
        self.take_hanging()

    def take_hanging(self) -> None:
        row = self.rows[-1]
        while (above := self.hanging.get(len(row))) and above[1] >= len(self.rows):
            self.copied.add(above[0], 1)
            row.append(above[0])


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.open = [_Table(_CopyCounter())]  # the page itself, then the tables that the parser is in

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        table = self.open[-1]
        if tag == "table" and len(self.open) < DEEPEST:
            self.open.append(_Table(table.copied))
        elif tag == "tr":
            table.start_row()
        elif tag in ("td", "th"):
            table.start_cell(*(_span(dict(attrs).get(name)) for name in ("colspan", "rowspan")))
        elif table.cell is not None:
            table.cell += ["\n"] if tag in ("br", "p", "div", "li") else ["\n\n\n"] if tag == "hr" else []
        elif tag in TITLES:
            table.start_row()
            table.start_cell()

    def handle_endtag(self, tag: str) -> None:
        if tag == "table" and len(self.open) > 1:
            self.end_table()
        elif tag in ("td", "th", "tr", "caption") or (tag in TITLES and len(self.open) == 1):
            self.open[-1].end_cell()

    def handle_data(self, data: str) -> None:
        if (cell := self.open[-1].cell) is not None and not self.cdata_elem:  # not a script or a style
            cell.append(" " if data.isspace() else f"{' ' * data[0].isspace()}{' '.join(data.split())}")
            cell += [" "] if data[-1].isspace() else []

    def end_table(self) -> None:
        inner, outer = self.open.pop(), self.open[-1]
        inner.end_cell()
        is_small = len(inner.rows) <= 6 and len({len(row) for row in inner.rows}) == 1
        if outer.cell is not None and is_small and (outer.rows[-1] or len(inner.rows) < 2):
            # A small table in a cell holds lessons side by side. In the first cell of a row, it is a grid.
            outer.cell.append("\n\n\n".join("\n".join(column) for column in zip(*inner.rows, strict=True)))
            return
        outer.end_cell()
        outer.rows += [*inner.rows, []]
        if len(outer.rows) > 2 * MAX_ROWS:
            raise too_many_rows()


def _span(value: str | None) -> int:
    return max(1, min(int(value[:4]), 100)) if value and value.isdecimal() else 1
