"""Telling a file's kind by its content, since its name often lies."""

import re
from collections.abc import Iterable

from django.utils.translation import gettext as _

from scheduler.formats.errors import FormatError
from scheduler.formats.text import Decoded, UnknownEncodingError, decode
from timetabling.intake.sheets.files.delimited import read_delimited
from timetabling.intake.sheets.files.sheet import MAX_BYTES, Sheet, make_sheet, too_large
from timetabling.intake.sheets.files.web_page import read_web_page
from timetabling.intake.sheets.files.workbook import is_workbook, read_workbook

# What Excel writes for Western languages as "CSV", "CSV (Macintosh)" and "CSV (MS-DOS)".
CODE_PAGES = ("windows-1252", "mac-roman", "cp850")
PAGE = re.compile(r"\A\s*<|^[ \t]*<table\b", re.IGNORECASE | re.MULTILINE)
OTHER_FILES = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"{\\rtf", b"\x1f\x8b", b"Rar!", b"7z\xbc")


def read_sheets(data: bytes, encoding: str = "") -> list[Sheet]:
    """The sheets that hold something. `encoding` overrules what is found for a text file."""
    if len(data) > MAX_BYTES:
        raise too_large()
    sheets = read_workbook(data) if is_workbook(data) else [_read_text(data, encoding)]
    if not any(sheet.rows for sheet in sheets):
        raise FormatError(_("The file is empty."))
    return [sheet for sheet in sheets if sheet.rows]


def _read_text(data: bytes, encoding: str) -> Sheet:
    if data.startswith(OTHER_FILES):
        raise _not_a_spreadsheet()
    decoded = _decode_as(data, encoding) if encoding else _decode(data)
    if PAGE.search(decoded.text) and re.search(r"<td\b", decoded.text, re.IGNORECASE):
        rows: Iterable[list[str]] = read_web_page(decoded.text)
    elif re.match(r'\s*(<\?xml|<html|<!doctype|\[?\s*\{\s*")', decoded.text[:200], re.IGNORECASE):
        raise _not_a_spreadsheet()
    else:
        rows = read_delimited(decoded.text)
    return make_sheet("", rows, encoding=decoded.guessed_encoding)


def _decode(data: bytes) -> Decoded:
    try:
        return decode(data, CODE_PAGES)
    except UnknownEncodingError as error:
        message = _("The encoding of line %(line)s is unknown or damaged. Save the file as UTF-8.")
        raise FormatError(message % {"line": error.line}) from None


def _decode_as(data: bytes, encoding: str) -> Decoded:
    try:
        return Decoded(data.decode(encoding), "")
    except (UnicodeError, LookupError):
        raise FormatError(_("The file is not in the encoding %(name)s.") % {"name": encoding}) from None


def _not_a_spreadsheet() -> FormatError:
    return FormatError(_("This kind of file cannot be read. Save the table as CSV, XLSX, XLS or ODS."))
