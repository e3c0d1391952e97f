"""XLSX, XLS and ODS."""

import io
import json
import subprocess
import sys
import zipfile

from django.utils.translation import gettext as _

from scheduler.formats.errors import FormatError
from timetabling.sheets.files import workbook_process
from timetabling.sheets.files.sheet import (
    MAX_COLUMNS,
    MAX_ROWS,
    MAX_UNPACKED_BYTES,
    MEGABYTE,
    Sheet,
    numbered,
    too_many_columns,
    too_many_rows,
)

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
SECONDS = 30


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, OLD_EXCEL))


def read_workbook(data: bytes) -> list[Sheet]:
    if data.startswith(ZIP):
        _check_unpacked_size(data)
    limits = map(str, (MAX_ROWS, MAX_COLUMNS, MAX_UNPACKED_BYTES))
    command = [sys.executable, "-P", workbook_process.__file__, *limits]
    try:
        answer = json.loads(
            subprocess.run(command, input=data, capture_output=True, timeout=SECONDS, check=True).stdout
        )
    except subprocess.SubprocessError:
        raise _unreadable() from None
    if error := answer.get("error"):
        refusals = {
            "rows": too_many_rows,
            "columns": too_many_columns,
            "size": _too_large,
            "password": _locked,
        }
        raise refusals[error]()
    return [Sheet(sheet["name"], numbered(sheet["rows"]), sheet["hidden"]) for sheet in answer["sheets"]]


def _check_unpacked_size(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise _unreadable() from None
    if size > MAX_UNPACKED_BYTES:
        raise _too_large()


def _too_large() -> FormatError:
    size = MAX_UNPACKED_BYTES // MEGABYTE
    return FormatError(_("Unpacked, the file is larger than %(size)s MB.") % {"size": size})


def _locked() -> FormatError:
    return FormatError(_("The file is protected by a password. Save a copy without one."))


def _unreadable() -> FormatError:
    return FormatError(
        _(
            "The file is damaged, is not a spreadsheet, or has a stray cell very far from its table. "
            "Copy the table into a new file."
        )
    )
