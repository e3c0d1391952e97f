"""A preview as the command prints it: a line for each question, and never more than a screenful."""

import shlex
from collections.abc import Iterator

from timetabling.intake.sheets.importing import Preview
from timetabling.intake.sheets.offering.leftovers import MISSING, REMOVE
from timetabling.intake.sheets.report import SKIP, Effect, Question
from timetabling.intake.sheets.samples import samples_of

SIGNS = {
    Effect.CREATED: "+",
    Effect.CHANGED: "~",
    Effect.RENAMED: ">",
    Effect.REMOVED: "-",
    Effect.MISSING: "?",
    Effect.UNCHANGED: "=",
}
SMALL_FILE = 100  # rows
FEW_LINES, MANY_LINES = 12, 40
SETTINGS = {
    "column": "--column LETTER=MEANING",
    "course": "--course NAME",
    "periods": "--periods N or --column LETTER=periods",
    "header_row": "--header-row N or --sheet NAME",
    "sheets": "--sheet NAME, or use a file with fewer rows",
}


def open_questions(preview: Preview) -> list[str]:
    """What the import waits for, and then what it would assume."""
    questions = sorted((q for q in preview.report.questions if not q.given), key=lambda q: not q.is_open)
    return _shortened(preview, [*_questions(questions, preview), *_samples(preview)])


def advice(preview: Preview) -> str:
    is_likely = all(question.topic.options for question in preview.report.open_questions)
    return "Nothing was imported. Answer with those options" + (
        ", or take the first of each with --accept." if is_likely else "."
    )


def outcome(preview: Preview, in_full: bool) -> list[str]:
    report = preview.report
    lines = [f"{effect.value.capitalize()}: {text}" for effect in SIGNS if (text := preview.summary(effect))]
    totals = (f"{one.name.lower()} {one.read} of {one.in_sheet}" for one in preview.ledger.totals)
    lines.append(f"Read: {', '.join(totals)}")
    if report.flagged:
        lines.append(
            f"Rows left out: {', '.join(dict.fromkeys(place.cell for place in sorted(report.flagged)))}"
        )
    if preview.has_new_bells:
        lines.append(f"Bells that fit the sheet: {preview.better_bells}")
    # What the term keeps although the sheet lacks it comes first, so that it is never cut off.
    assumed = sorted((q for q in report.questions if not q.given), key=lambda q: q.topic.key != MISSING)
    lines += _questions(assumed, preview)
    lines += _samples(preview)
    lines += _notes(preview)
    lines += [
        f"  {sign} {entry.kind} {entry.name}" + (f": {entry.details}" if entry.details else "")
        for effect, sign in SIGNS.items()
        for entry in preview.entries(effect)
        if in_full or effect not in (Effect.CREATED, Effect.UNCHANGED)
    ]
    return lines if in_full else _shortened(preview, lines)


def _samples(preview: Preview) -> Iterator[str]:
    for sample in samples_of(preview):
        reading = " · ".join(f"{name}: {value}" for name, value in sample.reading.items())
        yield f"Compare: {sample.place}: “{' // '.join(sample.cells)}” is read as {reading}"


def _notes(preview: Preview) -> Iterator[str]:
    for place, message in preview.report.notices:
        yield f"Note: {place}: {message}" if place else f"Note: {message}"
    if alike := [like for like in preview.likenesses if like.answer is None]:
        pairs = "; ".join(f"{like.name} is much like {', '.join(like.others)}" for like in alike[:5])
        more = f"; and {len(alike) - 5} more" if len(alike) > 5 else ""
        yield f'Note: {pairs}{more}. To merge two: --same-professor "{alike[0].name}={alike[0].others[0]}"'


def _questions(questions: list[Question], preview: Preview) -> list[str]:
    return [
        line
        for one in questions
        for line in (_question(one, preview), *(f"  {_question(part, preview)}" for part in one.parts))
    ]


def _question(question: Question, preview: Preview) -> str:
    topic, example = question.topic, question.example
    options = [
        f"{_option(question, value)} ({label})" if label != value else _option(question, value)
        for value, label in topic.options.items()
    ]
    if topic.key.startswith("bad-") and example.cell:
        options.append(f"--cell {shlex.quote(example.cell + '=TEXT')}")
    if topic.key in ("unknown-course", "bad-rows") and preview.reading.is_availability:
        options += ["--same-professor NAME=OTHER", "--course NAME"]
    if topic.key == "bad-course":
        options.append(SETTINGS["course"])
    said = " ".join(
        filter(None, [question.text, "" if question.parts else " ".join(str(example).split())[:300]])
    )
    if question.is_open:
        return f"Question: {said} Answer with {' or '.join(options[:8]) or SETTINGS[topic.setting]}"
    others = [
        option for value, option in zip(topic.options, options, strict=False) if value != question.taken
    ]
    return f"Assumed: {said} → {topic.options[question.taken]}." + (
        f" Otherwise: {' or '.join(others[:8])}" if others else ""
    )


def _option(question: Question, value: str) -> str:
    if question.topic.setting and value != SKIP:
        return f"--{question.topic.setting} {value}"
    if (question.topic.key, value) == (MISSING, REMOVE):
        return "--remove-missing"
    return "--fit-bells" if value == "fit" else f"--answer {shlex.quote(f'{question.topic.key}={value}')}"


def _shortened(preview: Preview, lines: list[str]) -> list[str]:
    is_small = sum(len(sheet.rows) for sheet in preview.sheets) <= SMALL_FILE
    most = (FEW_LINES if is_small else MANY_LINES) - 1  # the last line says what was done
    if len(lines) <= most:
        return lines
    return [
        *lines[: most - 1],
        f"And {len(lines) - most + 1} more" + (": see --verbosity 2." if preview.can_import else "."),
    ]
