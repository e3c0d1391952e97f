import csv
import io

import openpyxl
from hypothesis import given, settings
from hypothesis import strategies as st

from timetabling.display.export.cells import unguarded, write_csv
from timetabling.display.export.workbook import write_lists


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(st.text("=+-@'\" \t\r\n,;aç", max_size=6))
def test_csv_text_is_no_formula_and_reads_back(text):
    [[cell, number]] = csv.reader(io.StringIO(write_csv([[text, -1]]).decode("utf-8-sig"), newline=""))
    assert not cell.lstrip().startswith(tuple("=+-@"))
    assert (unguarded(cell), number) == (text, "-1")


def test_xlsx_text_stays_text():
    file = io.BytesIO(write_lists({"List": [["=1+1", "#REF!", "007", "bell\x07", 7]]}))
    assert [(cell.value, cell.data_type) for cell in openpyxl.load_workbook(file).active[1]] == [
        ("=1+1", "s"),
        ("#REF!", "s"),
        ("007", "s"),
        ("bell ", "s"),
        (7, "n"),
    ]


def test_every_row_of_a_list_is_written_alike():
    row = ["=1+1", " <b> & 'ç' ", "#REF!", "007", "bell\x07", None, 7, 0.25]
    content = write_lists({"Empty": [["Name"]], "Full": [list("ABCDEFGH"), row, row, row]})

    book = openpyxl.load_workbook(io.BytesIO(content))
    _header, *rows = ([(c.value, c.data_type, c.quotePrefix) for c in cells] for cells in book["Full"].rows)
    assert rows[0] == rows[1] == rows[2]
    assert rows[0][0] == ("=1+1", "s", True)
    assert (book["Full"].auto_filter.ref, list(book["Empty"].values)) == ("A1:H4", [("Name",)])
