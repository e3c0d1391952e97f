"""HTML tables, which academic systems export under the name of .xls."""

from html.parser import HTMLParser

from timetabling.sheets.files.sheet import MAX_COLUMNS, MAX_ROWS, too_many_columns, too_many_rows


def read_web_page(text: str) -> list[list[str]]:
    """The rows of all its tables, with a merged cell's text in each cell that it covers."""
    parser = _Tables()
    parser.feed(text)
    parser.end_cell()
    return parser.rows


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self.cell: list[str] | None = None
        self.width = self.height = 1
        self.hanging: dict[int, tuple[str, int]] = {}  # by column: a tall cell, and the last row it reaches

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("tr", "td", "th"):
            self.end_cell()
        if tag == "tr":
            self.rows.append([])
            if len(self.rows) > MAX_ROWS + 1:
                raise too_many_rows()
            self.take_hanging()
        elif tag in ("td", "th") and self.rows:
            self.cell = []
            self.width, self.height = (_span(dict(attrs).get(name)) for name in ("colspan", "rowspan"))
        elif tag in ("br", "p", "div", "li") and self.cell is not None:
            self.cell.append("\n")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self.end_cell()

    def handle_data(self, data: str) -> None:
        if self.cell is not None:
            self.cell.append(data.replace("\r", " ").replace("\n", " "))

    def end_cell(self) -> None:
        if self.cell is None:
            return
        row, text, self.cell = self.rows[-1], "".join(self.cell), None
        if len(row) + self.width > MAX_COLUMNS:
            raise too_many_columns()
        for _ in range(self.width):
            self.hanging[len(row)] = (text, len(self.rows) + self.height - 1)
            row.append(text)
        self.take_hanging()

    def take_hanging(self) -> None:
        row = self.rows[-1]
        while (above := self.hanging.get(len(row))) and above[1] >= len(self.rows):
            row.append(above[0])


def _span(value: str | None) -> int:
    return max(1, min(int(value[:4]), 100)) if value and value.isdecimal() else 1
