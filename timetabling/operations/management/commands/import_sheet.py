import re
from argparse import ArgumentParser, ArgumentTypeError
from functools import partial
from pathlib import Path
from typing import Any

from scheduler.catalog.models import Course
from scheduler.engine.garbage import without_collections
from timetabling.intake.sheets import transcript
from timetabling.intake.sheets.cells.words import LONGEST_NAME, plain
from timetabling.intake.sheets.choices import CELL, MAX_DIVISOR, SUPPLIABLE, Choices, Target, TimesAs
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.files.reading import read_sheets
from timetabling.intake.sheets.files.sheet import MAX_BYTES, tidy
from timetabling.intake.sheets.importing import NotImported, import_sheet, preview_sheet
from timetabling.intake.sheets.models import Upload
from timetabling.intake.sheets.offering.leftovers import MISSING, REMOVE
from timetabling.intake.sheets.tables.splitting import LONGEST_EXAMPLE, MARK
from timetabling.intake.sheets.undoing import NotUndone, remember_import, undo_import, undoable
from timetabling.intake.sheets.uploads import term_named
from timetabling.operations.management.base import BadInput, DatabaseCommand


class Command(DatabaseCommand):
    help = "Load an offering or professors' availability from a CSV, XLSX, XLS, ODS or HTML file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("file", type=Path, metavar="FILE", nargs="?")
        add("--term", required=True, type=_name, metavar="NAME", help="created if it is new")
        add("--dry-run", action="store_true", help="show what would happen, and change nothing")
        add("--remove-missing", action="store_true", help="remove what its courses have and the sheet lacks")
        add("--undo", action="store_true", help="take back the term's latest import, in place of a FILE")
        add("--skip-flagged", action="store_true", help="leave out the rows in doubt and import the rest")
        for column in SUPPLIABLE:
            add(f"--{column}", type=_name, metavar="VALUE", help=f"the {column} of rows that give none")
        add(
            "--divisor",
            type=int,
            choices=range(1, MAX_DIVISOR + 1),
            metavar="N",
            help="total hours for one weekly period",
        )
        add(
            "--times",
            choices=TimesAs.values,
            default=TimesAs.PINS.value,
            help="what the sheet's times become",
        )
        add("--fit-bells", action="store_true", help="give the term a bell schedule that fits the sheet")
        add(
            "--marks",
            choices=["available", "unavailable"],
            default="",
            help="what an availability sheet lists",
        )
        add(
            "--sheet",
            action="append",
            metavar="NAME",
            help="a sheet of a workbook to read; it may be repeated",
        )
        add("--layout", choices=["list", "grid"], default="", help="how the sheets are laid out")
        add("--accept", action="store_true", help="take the likely answer to every question that has one")
        add("--encoding", default="", metavar="NAME", help="of a text file, such as cp850")
        add("--header-row", type=int, metavar="N", help="the row of the headings; 0 if there are none")
        for option, kind, example, text in (
            (
                "--column",
                _column,
                "C=discipline",
                f"a column's meaning: {', '.join(Column.values)} or nothing",
            ),
            ("--split", _example, "C={code:A1} {discipline:Art}", "split a column's cells like this one"),
            ("--cell", _cell, "F4=2", "read a cell as if it held this"),
            ("--replace", _replacement, "semester:2/3=2", "read every such cell as if it held this"),
            ("--answer", _pair, "term=2026/2", "the answer to a question"),
            ("--same-professor", _pair, "NAME=OTHER", "who a name in the sheet is"),
            (
                "--same-course",
                _pair,
                "NAME=OTHER",
                "which course a name in the sheet is; nothing leaves it out",
            ),
        ):
            add(option, type=kind, action="append", default=[], metavar=example, help=text)

    def handle(self, *args: Any, **options: Any) -> None:
        if options["undo"] == bool(options["file"]) or (options["undo"] and options["dry_run"]):
            raise BadInput("Give a FILE to import, or else --undo with no other option than --term.")
        if options["undo"]:
            self._undo(options["term"])
        else:
            self._import(options)

    @without_collections()
    def _import(self, options: dict[str, Any]) -> None:
        sheets, choices = read_sheets(_read(options["file"]), options["encoding"]), _choices(options)
        courses = Course.objects.all() if options["course"] else []
        course = next((course for course in courses if plain(course.name) == plain(options["course"])), None)
        target = Target(term_named(options["term"]), course=course)
        try:
            if options["dry_run"]:
                preview, draft = preview_sheet(sheets, target, choices), None
            else:
                upload = Upload(name=options["file"].name[:255])
                imported = import_sheet(sheets, target, choices, finish=partial(remember_import, upload))
                preview, draft = imported.preview, imported.draft
        except NotImported as refusal:
            preview = refusal.preview
        if not preview.can_import:
            for line in transcript.open_questions(preview):
                self.stderr.write(line)
            raise BadInput(transcript.advice(preview))
        for line in transcript.outcome(preview, in_full=options["dry_run"] or options["verbosity"] > 1):
            self.stdout.write(line)
        done = "Dry run: nothing was changed." if options["dry_run"] else f"Imported into {target.term.name}."
        self.stdout.write(f"{done} Its times are in draft {draft.pk}." if draft else done)

    def _undo(self, term: str) -> None:
        if not (upload := undoable(term__name=term).first()):
            raise BadInput(f"{term} has no import to undo.")
        try:
            undo_import(upload, None)
        except NotUndone as refusal:
            raise BadInput(str(refusal)) from None
        self.stdout.write(f"Undid the import of {upload} into {term}.")


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}") from None


def _choices(options: dict[str, Any]) -> Choices:
    same_names = (
        "layout",
        "encoding",
        "header_row",
        "divisor",
        "times",
        "marks",
        "fit_bells",
        "skip_flagged",
    )
    sheets = options["sheet"] or []
    return Choices(
        sheets=[sheets] if isinstance(sheets, str) else sheets,  # a program may pass one name as an option
        answers=dict(options["answer"]) | ({MISSING: REMOVE} if options["remove_missing"] else {}),
        replacements=dict(options["replace"]),
        accept_likely=options["accept"],
        columns=dict(options["column"]),
        splits={
            key: [one for name, one in options["split"] if name == key] for key, _one in options["split"]
        },
        corrections=dict(options["cell"]),
        professors={name: other or name for name, other in options["same_professor"]},
        courses=dict(options["same_course"]),
        supplied={column: options[column] for column in SUPPLIABLE if options[column]},
        **{name: options[name] for name in same_names},
    )


def _name(text: str) -> str:
    if not 0 < len(tidy(text)) <= LONGEST_NAME or not text.isprintable():
        raise ArgumentTypeError(f"give from 1 to {LONGEST_NAME} printable characters")
    return tidy(text)


def _pair(text: str) -> tuple[str, str]:
    name, sign, value = text.partition("=")
    if not sign:
        raise ArgumentTypeError(f"{text!r} has no = in it")
    return _name(name), value and _name(value)


def _cell(text: str) -> tuple[str, str]:
    cell, value = _pair(text)
    if not re.fullmatch(CELL, cell):
        raise ArgumentTypeError(f"{cell!r} is not a cell such as F4 or Sheet!F4")
    return cell, value


def _replacement(text: str) -> tuple[str, str]:
    key, value = _pair(text)
    if key.partition(":")[0] not in Column.values:
        raise ArgumentTypeError("write a column's meaning, a colon, the text, = and what to read instead")
    return key, value


def _column(text: str) -> tuple[str, str]:
    name, meaning = _pair(text)
    if meaning not in ("", *Column.values):
        raise ArgumentTypeError(
            f"write a column's letter or heading, = and one of: {', '.join(Column.values)}"
        )
    return _key(name), meaning


def _example(text: str) -> tuple[str, str]:
    name, _sign, example = text.partition("=")
    if not MARK.search(example) or len(example) > 2 * LONGEST_EXAMPLE:
        raise ArgumentTypeError("write a column or `cell`, = and a short cell with parts such as {room:B12}")
    return _key(_name(name)), tidy(example.replace("\\n", "\n"))


def _key(column: str) -> str:
    return column.upper() if re.fullmatch("[A-Za-z]{1,2}", column) else plain(column)
