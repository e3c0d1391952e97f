import re
from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from timetabling.catalog.models import Course
from timetabling.commands import BAD_INPUT, DatabaseCommand
from timetabling.sheets.cells.words import LONGEST_NAME, plain
from timetabling.sheets.choices import CELL, COLUMN, MAX_DIVISOR, SUPPLIABLE, Choices, Target, TimesAs
from timetabling.sheets.columns import Column
from timetabling.sheets.files.reading import read_sheets
from timetabling.sheets.files.sheet import MAX_BYTES, tidy
from timetabling.sheets.importing import NotImported, Preview, import_sheet, preview_sheet
from timetabling.sheets.report import Effect
from timetabling.sheets.uploads import term_named

SIGNS = {Effect.CREATED: "+", Effect.CHANGED: "~", Effect.UNCHANGED: "="}


class Command(DatabaseCommand):
    help = "Load an offering or professors' availability from a CSV, XLSX, XLS or ODS file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("file", type=Path, metavar="FILE")
        add("--term", required=True, type=_name, metavar="NAME", help="created if it is new")
        add("--dry-run", action="store_true", help="show what would happen, and change nothing")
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
        add("--sheet", default="", metavar="NAME", help="which sheet of a workbook")
        add("--encoding", default="", metavar="NAME", help="of a text file, such as cp850")
        add("--header-row", type=int, metavar="N", help="the row of the headings; 0 if there are none")
        for option, kind, example, text in (
            (
                "--column",
                _column,
                "C=discipline",
                f"a column's meaning: {', '.join(Column.values)} or nothing",
            ),
            ("--cell", _cell, "F4=2", "read a cell as if it held this"),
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
        sheets, choices = read_sheets(_read(options["file"]), options["encoding"]), _choices(options)
        courses = Course.objects.all() if options["course"] else []
        course = next((course for course in courses if plain(course.name) == plain(options["course"])), None)
        target = Target(term_named(options["term"]), course=course)
        try:
            if options["dry_run"]:
                preview, draft = preview_sheet(sheets, target, choices), None
            else:
                imported = import_sheet(sheets, target, choices)
                preview, draft = imported.preview, imported.draft
        except NotImported as refusal:
            preview = refusal.preview
        self._tell(preview, in_full=options["dry_run"] or options["verbosity"] > 1)
        if not preview.can_import:
            raise CommandError(f"Nothing was imported. {_advice(preview)}", returncode=BAD_INPUT)
        done = "Dry run: nothing was changed." if options["dry_run"] else f"Imported into {target.term.name}."
        self.stdout.write(f"{done} Its times are in draft {draft.pk}." if draft else done)

    def _tell(self, preview: Preview, in_full: bool) -> None:
        report, write = preview.report, self.stdout.write
        for effect, sign in SIGNS.items() if preview.can_import or in_full else ():
            if summary := preview.summary(effect):
                write(f"{effect.value.capitalize()}: {summary}")
            for entry in preview.entries(effect) if in_full or effect == Effect.CHANGED else ():
                write(f"  {sign} {entry.kind} {entry.name}" + (f": {entry.details}" if entry.details else ""))
        for place, message in report.notices:
            write(f"Note: {place}: {message}" if place else f"Note: {message}")
        for like in preview.likenesses:
            if like.answer is None:
                merge = f'--same-professor "{like.name}={like.others[0]}"'
                write(f"Note: {like.name} is much like {', '.join(like.others)}. To merge them: {merge}")
        if preview.better_bells:
            write(f"Bells that fit the sheet: {preview.better_bells}")
        for doubt in report.doubts:
            self.stderr.write(f"{doubt.place}: {doubt.message}" if doubt.place else doubt.message)
        if report.flagged and preview.can_import:
            write(f"Rows left out: {', '.join(map(str, sorted(report.flagged)))}")


def _advice(preview: Preview) -> str:
    if preview.report.has_general_doubts:
        return "See --column, --header-row, --sheet, --course, --semester and --periods."
    options = ["--cell"]
    if preview.offering and preview.offering.timing.undivided:
        options.insert(0, "--divisor (15, 17, 18 and 20 are usual)")
    if preview.offering and preview.offering.timing.has_misfits:
        options[:0] = ["--fit-bells", "--times ignore"] if preview.better_week else ["--times ignore"]
    if preview.table.is_availability:
        options += ["--same-professor", "--course"]
    return f"Mend the file, or see {', '.join(options)} and --skip-flagged."


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise CommandError(f"{path}: {error.strerror}", returncode=BAD_INPUT) from None


def _choices(options: dict[str, Any]) -> Choices:
    same_names = ("sheet", "encoding", "header_row", "divisor", "times", "marks", "fit_bells", "skip_flagged")
    return Choices(
        columns=dict(options["column"]),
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
    if not re.fullmatch(CELL, cell.upper()):
        raise ArgumentTypeError(f"{cell!r} is not a cell such as F4")
    return cell.upper(), value


def _column(text: str) -> tuple[str, str]:
    letters, meaning = _pair(text)
    if not re.fullmatch(COLUMN, letters.upper()) or meaning not in ("", *Column.values):
        raise ArgumentTypeError(f"write a column's letter, = and one of: {', '.join(Column.values)}")
    return letters.upper(), meaning
