import io
import zipfile

import pytest

from scheduler.formats.errors import FormatError
from tests.support.sheets import HEADER, csv, sample, xlsx
from timetabling.sheets.files.reading import read_sheets
from timetabling.sheets.files.sheet import MAX_BYTES, MAX_ROWS, MAX_UNPACKED_BYTES


def rows(content, encoding=""):
    return read_sheets(content, encoding)[0].rows


def with_a_cell_at(place):
    from openpyxl import Workbook

    workbook, output = Workbook(), io.BytesIO()
    workbook.active["A1"] = workbook.active[place] = "x"
    workbook.save(output)
    return output.getvalue()


def zipped(size):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(size))
    return output.getvalue()


REFUSED = {
    "empty": (lambda: b" \n;;\n", "empty"),
    "too large": (lambda: bytes(MAX_BYTES + 1), "larger than 10 MB"),
    "too many rows": (lambda: b"a,b\n" * (MAX_ROWS + 2), "more than 50000 rows"),
    "too many columns": (lambda: b"a," * 600, "more than 500 columns"),
    "too large unpacked": (lambda: zipped(MAX_UNPACKED_BYTES + 1), "Unpacked"),
    "a far row": (lambda: with_a_cell_at("A60000"), "more than 50000 rows"),
    "the farthest cell": (lambda: with_a_cell_at("XFD1048576"), "stray cell"),
    "cut short": (lambda: sample("department.xlsx")[:3000], "damaged"),
    "old workbook cut short": (lambda: sample("department.xls")[:700], "damaged"),
    "another zip": (lambda: zipped(10), "not a spreadsheet"),
    "PDF": (lambda: b"%PDF-1.7 ...", "Save the table as CSV"),
    "problem file": (lambda: b'{"format": 1}', "Save the table as CSV"),
    "open quote": (
        lambda: csv(HEADER, 'SI;1;"Lógica;4;Ipê', "SI;1;Redes;4;Cedro"),
        "Row 2 opens a quotation",
    ),
    "damaged UTF-8": (lambda: "Créditos\n".encode() + "Ipê".encode("cp1252"), "line 2"),
}


@pytest.mark.parametrize(("make", "cause"), REFUSED.values(), ids=REFUSED)
def test_refusals_name_their_cause(make, cause):
    with pytest.raises(FormatError, match=cause):
        read_sheets(make())


def test_the_most_rows_are_accepted_with_their_headings():
    assert len(rows(b"a,b\n" * (MAX_ROWS + 1) + b",\n" * 10)) == MAX_ROWS + 1


def test_rows_keep_the_numbers_that_a_spreadsheet_shows():
    assert rows(csv("sep=;", "a;b", "", '"two\nlines";4,0', "c;d")) == {
        1: ["a", "b"],
        3: ["two\nlines", "4,0"],
        4: ["c", "d"],
    }


def test_a_separator_inside_cells_does_not_win():
    assert rows(csv("a\tb", "x, y, z\t4,0", "u; v; w\t2,0"))[2] == ["x, y, z", "4,0"]


def test_an_encoding_can_be_stated():
    assert rows("Ipê,Araçá".encode("cp850"), "cp850") == {1: ["Ipê", "Araçá"]}


def test_merged_cells_hold_their_value_throughout():
    page = b"<table><tr><td rowspan=2>a<td colspan=2>b &amp; c<tr><td>d<br>e<td>1"
    workbook = xlsx(["a", "b & c"], [None, "d\ne", 1.0], merged=["A1:A2", "B1:C1"])

    assert rows(page) == rows(workbook) == {1: ["a", "b & c", "b & c"], 2: ["a", "d\ne", "1"]}
