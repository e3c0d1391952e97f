"""Importing one file as its coordinator would, and the verdict on what comes of it.

1. Every question that waits gets its likely answer, and the term is compared with the true reading.
2. While something is wrong, other answers to the questions that concern it are tried. The best is kept.
3. If the first import had a fault that no waiting question concerned, the file is misread, whatever follows.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import StrEnum
from pathlib import Path

from django.db import transaction

from benchmarks.real_sheets.comparing import Fault, differences
from benchmarks.real_sheets.stored import read_term
from benchmarks.real_sheets.truth import Truth
from scheduler.formats.errors import FormatError
from timetabling.intake.sheets.choices import Choices, Target
from timetabling.intake.sheets.files.reading import read_sheets
from timetabling.intake.sheets.files.sheet import Sheet
from timetabling.intake.sheets.importing import NotImported, import_sheet
from timetabling.intake.sheets.report import SKIP, Question
from timetabling.intake.sheets.uploads import term_named

# The upload page knows its user's course, so giving one is not counted as an answer.
UNAIDED = Choices(supplied={"course": "Benchmark"})
MOST_ANSWERS = 5
MOST_TRIALS = 12  # imports with other answers than the likely ones
# What a question is about, by the words of its key and the meanings of the columns that it points at.
ABOUT = {
    "disciplines": "discipline code name spellings section parallel listed",
    "professors": "professor professors surname people odd",
    "classes": "class classes semester semesters labels parallel shift shifts course group",
    "rooms": "room rooms building",
    "meetings": "times time day start end duration grid bells uneven merged monday numbers "
    "listed clashes weeks dates periods hours count counts divisor fractions",
    "places": "students places",
}
ABOUT_EVERYTHING = {"kind", "term", "version", "layout"}  # these choose what is read at all


class Verdict(StrEnum):
    UNAIDED = "right unaided"
    ANSWERED = "right within five answers"
    LABORIOUS = "right after more answers"
    WRONG = "asked but wrong"
    REFUSED = "refused"
    MISREAD = "misread"


@dataclass(frozen=True)
class Score:
    verdict: Verdict
    answers: list[str] = field(default_factory=list)
    differences: list[str] = field(default_factory=list)
    questions: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Attempt:
    choices: Choices
    questions: list[Question]  # those that waited have been given an answer
    faults: list[Fault] | None  # None: it was not imported

    def is_better(self, other: "Attempt") -> bool:
        return self.faults is not None and (other.faults is None or len(self.faults) < len(other.faults))


def score_file(folder: Path, truth: Truth) -> Score:
    try:
        sheets = read_sheets((folder / truth.file).read_bytes(), "")
        first = _attempt(sheets, truth, UNAIDED)
    except FormatError as error:
        return Score(Verdict.REFUSED, differences=[str(error)])
    waited = [question for question in first.questions if question.given]
    silent = [fault for fault in first.faults or [] if not any(_concerns(one, fault) for one in waited)]
    best = first if silent else _improved(sheets, truth, first)
    answers = [f"{key}={answer}" for key, answer in best.choices.answers.items()]
    answers += [name for name, value in truth.answers.items() if getattr(best.choices, name) == value]
    if silent:
        verdict = Verdict.MISREAD
    elif best.faults is None:
        verdict = Verdict.REFUSED
    elif best.faults:
        verdict = Verdict.WRONG
    elif len(answers) > MOST_ANSWERS:
        verdict = Verdict.LABORIOUS
    else:
        verdict = Verdict.ANSWERED if answers else Verdict.UNAIDED
    faults = [fault.text + " (not asked about)" * (fault in silent) for fault in best.faults or []]
    return Score(verdict, answers, faults, [_told(question) for question in best.questions])


def _attempt(sheets: list[Sheet], truth: Truth, choices: Choices) -> Attempt:
    """Gives each question its likely answer, until the import goes through or a question has none."""
    tried = []
    while choices not in tried:
        tried.append(choices)
        try:
            with transaction.atomic():
                imported = import_sheet(sheets, Target(term_named(truth.term)), choices)
                faults = differences(truth, read_term(imported.term))
                transaction.set_rollback(True)  # the next import finds the database empty again
            return Attempt(choices, imported.preview.report.questions, faults)
        except NotImported as refusal:
            report = refusal.preview.report
        likely = {question.topic.key: question.topic.likely for question in report.open_questions}
        if all(likely.values()):
            choices = replace(choices, answers=choices.answers | likely)
    return Attempt(choices, report.questions, None)


def _improved(sheets: list[Sheet], truth: Truth, best: Attempt) -> Attempt:
    tried = [best.choices]
    while best.faults != [] and len(tried) <= MOST_TRIALS:
        choices = next((choices for choices in _alternatives(truth, best) if choices not in tried), None)
        if choices is None:
            break
        tried.append(choices)
        if (attempt := _attempt(sheets, truth, choices)).is_better(best):
            best = attempt
    return best


def _alternatives(truth: Truth, attempt: Attempt) -> Iterator[Choices]:
    if truth.answers:
        yield replace(UNAIDED, **truth.answers)
    questions = sorted(attempt.questions, key=lambda question: not question.given)
    for question in (one for asked in questions for one in (*asked.parts, asked)):
        if attempt.faults is None or any(_concerns(question, fault) for fault in attempt.faults):
            for answer in question.topic.options:
                if answer != question.taken:
                    answers = attempt.choices.answers | {question.topic.key: answer}
                    yield replace(attempt.choices, answers=answers)


def _concerns(question: Question, fault: Fault) -> bool:
    """A question that leaves rows out also concerns totals that fall short, and rows that are missing."""
    if question.taken == "fit":
        return False  # new bells promise to keep the sheet's times, so they warn of nothing
    words = {*re.split("[-_:]", question.topic.key), *(doubt.meaning for doubt in question.doubts)}
    explains_loss = question.taken == SKIP and fault.is_loss
    return explains_loss or not words.isdisjoint({*ABOUT[fault.aspect].split(), *ABOUT_EVERYTHING})


def _told(question: Question) -> str:
    state = "waits" if question.given or question.is_open else "assumed"
    options = "/".join(question.topic.options)
    return (
        f"? {question.topic.key} ({state}) {options} → {question.taken}: {question.text} {question.example}"
    )
