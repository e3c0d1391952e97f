import codecs
import csv as csv_module
import io
import struct
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduler.formats.errors import FormatError
from tests.support.sheets import HEADER, csv, sample, xlsx
from timetabling.intake.sheets.files.reading import read_sheets
from timetabling.intake.sheets.files.sheet import MAX_BYTES, MAX_ROWS, MAX_UNPACKED_BYTES
from timetabling.intake.sheets.files.workbook import ODS_MANIFEST, OLD_EXCEL


def rows(content, encoding=""):
    return read_sheets(content, encoding)[0].rows


def with_a_cell_at(place):
    from openpyxl import Workbook

    workbook, output = Workbook(), io.BytesIO()
    workbook.active["A1"] = workbook.active[place] = "x"
    workbook.save(output)
    return output.getvalue()


def zipped(content, name="xl/worksheets/sheet1.xml"):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(name, bytes(content))
    return output.getvalue()


REFUSED = {
    "empty": (lambda: b" \n;;\n", "empty"),
    "too large": (lambda: bytes(MAX_BYTES + 1), "larger than 10 MB"),
    "too many rows": (lambda: b"a,b\n" * (MAX_ROWS + 2), "more than 50000 rows"),
    "too many columns": (lambda: b"a," * 600, "more than 500 columns"),
    "too large unpacked": (lambda: zipped(MAX_UNPACKED_BYTES + 1), "Unpacked"),
    "a far row": (lambda: with_a_cell_at("A60000"), "more than 50000 rows"),
    "the farthest cell": (lambda: with_a_cell_at("XFD1048576"), "stray cell"),
    "merged cells within merged cells": (lambda: b"<table><tr><td colspan=100>" * 6 + b"Logic", "merged"),
    "a huge merged cell in a page": (
        lambda: b"<table><tr><td colspan=100 rowspan=100>" + b"x" * 200_000 + b"<tr>" * 99,
        "merged",
    ),
    "a tall merged cell in a page": (
        lambda: b"<table><tr><td rowspan=100>" + b"x" * 200_000 + b"<tr>" * 99,
        "merged",
    ),
    "a huge merged cell in a workbook": (
        lambda: xlsx(["x" * 30_000], *[[]] * 99, [None] * 100 + ["end"], merged=["A1:CV100"]),
        "merged",
    ),
    "cut short": (lambda: sample("department.xlsx")[:3000], "damaged"),
    "old workbook cut short": (lambda: sample("department.xls")[:700], "damaged"),
    "another zip": (lambda: zipped(10), "not a spreadsheet"),
    "PDF": (lambda: b"%PDF-1.7 ...", "Save the table as CSV"),
    "problem file": (lambda: b'{"format": 1}', "Save the table as CSV"),
    "open quote": (
        lambda: csv(HEADER, 'SI;1;"Lógica;4;Ipê', "SI;1;Redes;4;Cedro"),
        "Row 2 opens a quotation",
    ),
    "open quote before a quoted cell": (
        lambda: csv(HEADER, 'SI;1;"Lógica;4;Ipê', 'SI;1;"Física";4;Cedro', "SI;1;Redes;4;Cedro"),
        "Row 2 opens a quotation",
    ),
    "two stray quotes": (lambda: csv(HEADER, 'SI;1;"Lógica;4;Ipê', 'SI;1;Física";4;Cedro'), "Row 2 opens"),
    "open quote in the last row": (lambda: csv(HEADER, 'SI;1;"Lógica;4;Ipê'), "Row 2 opens a quotation"),
    "XLSX with a password": (lambda: OLD_EXCEL + "EncryptedPackage".encode("utf-16-le"), "password"),
    "ODS with a password": (lambda: zipped(b"<manifest:encryption-data/>", ODS_MANIFEST), "password"),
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
    assert rows(csv("a;b", *["x|y|z;1"] * 40))[2] == ["x|y|z", "1"]


def test_an_encoding_can_be_stated():
    assert rows("Ipê,Araçá".encode("cp850"), "cp850") == {1: ["Ipê", "Araçá"]}


@pytest.mark.parametrize("encoding", ["cp1252", "mac-roman", "cp850"])
def test_each_of_excels_code_pages_is_found(encoding):
    [sheet] = read_sheets(sample("offer.csv").decode().encode(encoding))
    assert sheet.rows == rows(sample("offer.csv"))
    assert codecs.lookup(sheet.guessed_encoding).name == encoding


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_the_first_accent_may_be_far_into_the_file(encoding):
    text = "Teoria dos Grafos e Algoritmos,Angico Branco da Silva\n" * 5000 + "Computação,Araçá\n"
    assert rows(text.encode(encoding))[5001] == ["Computação", "Araçá"]


def test_characters_that_cannot_be_seen_or_exported_are_dropped():
    assert rows("\x1b[1mIpê\uffff\x1b[0m,4\0\n".encode()) == {1: ["Ipê", "4"]}


def test_a_file_with_no_accents_has_no_encoding_to_check():
    assert read_sheets(b"<table><tr><td>Seg 8h Ana e Bia")[0].guessed_encoding == ""


def test_text_after_a_script_or_a_comment_in_a_cell_is_kept():
    assert rows(b"<table><tr><td><script>x()</script>Logic<td><![note 1]>4</table>") == {1: ["Logic", "4"]}


def test_merged_cells_hold_their_value_throughout():
    page = b"<table><tr><td rowspan=2>a<td colspan=2>b &amp; c<tr><td>d<br>e<td>1"
    workbook = xlsx(["a", "b & c"], [None, "d\ne", 1.0], merged=["A1:A2", "B1:C1"])

    assert rows(page) == rows(workbook) == {1: ["a", "b & c", "b & c"], 2: ["a", "d\ne", "1"]}
    assert rows(sample("shapes/merged-professor.ods"))[3][:2] == ["Algebra", "Ana"]


@given(st.data(), st.sampled_from(",;\t"), st.integers(2, 5))
@settings(derandomize=True, max_examples=150, deadline=None, database=None)
def test_any_valid_csv_is_read_back(data, separator, width):
    words = st.sampled_from(["Ipê", "4", "a, b, c, d", "a; b", "one\ntwo", "x, y,\nz, w, v, u", 'the "lab"'])
    body = data.draw(st.lists(st.lists(words, min_size=width, max_size=width), min_size=1, max_size=5))
    table, output = [[f"h{n}" for n in range(width)], *body], io.StringIO()
    csv_module.writer(output, delimiter=separator).writerows(table)

    assert list(rows(output.getvalue().encode()).values()) == table


def test_an_error_in_an_old_workbook_is_not_an_empty_cell():
    workbook = sample("department.xls")
    label = workbook.rindex(struct.pack("<HH", 0xFD, 10))  # the last text cell
    row, column = struct.unpack_from("<HH", workbook, label + 4)
    error = struct.pack("<HHHHHBBH", 0x205, 10, row, column, 0, 0x17, 1, 0)

    sheets = read_sheets(workbook[:label] + error + workbook[label + 14 :])

    assert sheets[-1].rows[row + 1][column] == "#REF!"


def test_a_page_gives_its_titles_and_the_lessons_of_a_table_in_a_cell():
    page = b"<h2>2A</h2><table><tr><td>Mon<td><table><tr><td>Art<td>Law<tr><td>Ann<td>Bob</table></table>"

    [sheet] = read_sheets(page)

    assert sheet.rows == {1: ["2A"], 2: ["Mon", "Art\nAnn\nLaw\nBob"]}
    assert sheet.divided == {(2, 1): ["Art\nAnn", "Law\nBob"]}
