"""Previewing a sheet and importing it. The upload page and `import_sheet` both come through here."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduler.catalog.bells import STANDARD_WEEK, schedule_for
from scheduler.catalog.history import history_mark, record_change
from scheduler.catalog.models import Change, Course, Term
from scheduler.catalog.offering.apply import apply_differences, wait_for_other_imports
from scheduler.catalog.offering.compare import Difference, changed_labels
from scheduler.catalog.removal import delete_emptied_rules
from scheduler.catalog.reverting import Journal, journaled
from scheduler.catalog.terms import respell_shifts
from scheduler.catalog.times import to_stretches
from scheduler.engine.week import Week
from scheduler.models import Draft
from scheduler.wording.words import day_in_sentence, listing
from timetabling.intake.sheets import time_topics, topics
from timetabling.intake.sheets.accounting import Ledger
from timetabling.intake.sheets.availability.plan import AvailabilityPlan, plan_availability
from timetabling.intake.sheets.bell_fitting import fitting_week
from timetabling.intake.sheets.bells import LOST, NEAR, minutes_off, span_name
from timetabling.intake.sheets.cells.times import Clock
from timetabling.intake.sheets.choices import Choices, Target, TimesAs
from timetabling.intake.sheets.files.sheet import Sheet
from timetabling.intake.sheets.finding import Reading, find_tables
from timetabling.intake.sheets.models import Upload
from timetabling.intake.sheets.offering.describing import describe_enrolments, describe_offering
from timetabling.intake.sheets.offering.enrolments import enrolment_differences, gives_only_enrolments
from timetabling.intake.sheets.offering.plan import OfferingPlan, plan_offering
from timetabling.intake.sheets.offering.saving import offering_differences, save_draft
from timetabling.intake.sheets.offering.timing import Timing, stored_counts
from timetabling.intake.sheets.report import SKIP, Effect, Entry, Report, Topic
from timetabling.intake.sheets.roster import Likeness
from timetabling.intake.sheets.tables.table import Table

TERM_NAME = re.compile(r"(?<![\d/.-])(20\d\d)[-/.]([12])(?![-/.]?\d)")  # 2026/2, but no part of a date
FEW_MISFITS = 0.1  # below this share of meetings, the sheet is more likely wrong than the bells
MOST_ATTEMPTS = 3


@dataclass(frozen=True)
class Preview:
    target: Target
    choices: Choices
    sheets: list[Sheet]  # all of the file's
    reading: Reading
    report: Report
    plan: OfferingPlan | AvailabilityPlan | None
    differences: list[Difference]  # what the plan would change
    better_week: Week | None = None  # bells that fit the sheet better, if the user may change the term's
    has_new_bells: bool = False

    @property
    def offering(self) -> OfferingPlan | None:
        return self.plan if isinstance(self.plan, OfferingPlan) else None

    @cached_property
    def likenesses(self) -> list[Likeness]:
        return self.plan.professors.likenesses() if self.plan else []

    @cached_property
    def ledger(self) -> Ledger:
        return Ledger(self.reading.tables, self.offering, self.report)

    @property
    def better_bells(self) -> str:
        if not (week := self.better_week):
            return ""
        periods = ", ".join(
            f"{period.id} {span_name(Clock(period.start, period.end))}" for period in week.periods
        )
        return f"{capfirst(listing(map(day_in_sentence, week.days)))}: {periods}"

    @property
    def can_import(self) -> bool:
        return bool(self.report.entries) and not self.report.open_questions

    @property
    def fingerprint(self) -> str:
        """Equal for two previews that would do the same."""
        outcome = (self.report.entries, sorted(self.report.flagged), self.has_new_bells and self.better_week)
        return hashlib.sha256(ascii((outcome, self.choices.times)).encode()).hexdigest()

    def entries(self, effect: Effect) -> list[Entry]:
        return [entry for entry in self.report.entries if entry.effect == effect]

    def summary(self, effect: Effect) -> str:
        counts = Counter(entry.kind for entry in self.entries(effect))
        return listing(_counted(kind, number) for kind, number in counts.items())


@dataclass(frozen=True)
class Imported:
    preview: Preview
    term: Term
    courses: list[Course]
    draft: Draft | None
    is_new_term: bool
    journal: Journal = field(default_factory=dict)  # for undoing it
    is_new_draft: bool = False


class NotImported(Exception):
    """The sheet has doubts, or would not do what the user was shown."""

    def __init__(self, preview: Preview) -> None:
        super().__init__(*(f"{one.text} {one.example}" for one in preview.report.open_questions))
        self.preview = preview


def preview_sheet(sheets: list[Sheet], target: Target, choices: Choices) -> Preview:
    """Reads the database and never writes it."""
    week, topic = target.term.schedule.week(), time_topics.bells(moves=[] if target.is_admin else None)
    wants_fit = choices.answers.get(topic.key, "fit" * choices.fit_bells) == "fit"
    is_fitted = _has_fitted_bells(target.term, wants_fit and week.periods != STANDARD_WEEK.periods)
    counts = stored_counts(target.term) if is_fitted else frozenset()
    read = partial(_preview, sheets, target, choices, counts)
    preview = read(week, topic)
    question = next((one for one in preview.report.questions if one.topic is topic), None)
    if not (question and preview.offering):
        return preview
    # The times that were moved when the bells were fitted are no reason to fit them again.
    if counts and not (again := read(week, time_topics.off_bells(is_assumed=True))).differences:
        return again
    if not target.is_admin:
        return preview
    timing = preview.offering.timing
    if not (better := fitting_week(week, timing.days, timing.meetings)):
        question.topic = time_topics.bells()
        return read(week, time_topics.off_bells(choices.fit_bells)) if wants_fit else preview
    off = [minutes_off(better, span, size or 1) for span, size in timing.meetings.elements()]
    is_few = timing.misfits < FEW_MISFITS * len(off) and better.periods != week.periods
    question.topic = time_topics.bells("nearest" if is_few else "fit", [n for n in off if NEAR < n < LOST])
    if not question.given and question.taken != SKIP:
        question.taken = question.topic.likely
    if question.taken != "fit":
        return replace(preview, better_week=better)
    # That question tells what the new bells move. Only what they leave out needs another.
    is_told = not (LOST in off or choices.skip_flagged)
    fitted = read(better, time_topics.off_bells(choices.fit_bells or is_told))
    lengths = [period.end - period.start for period in better.periods]
    if max(lengths) - min(lengths) > NEAR:
        message = _(
            "The fitted periods last from %(least)s to %(most)s minutes, "
            "so moving a meeting may change its length."
        )
        fitted.report.notice(message % {"least": min(lengths), "most": max(lengths)})
    fitted.report.take_over(preview.report, topic)
    return replace(fitted, better_week=better, has_new_bells=True)


def _has_fitted_bells(term: Term, is_said: bool) -> bool:
    """Whether an earlier import fitted them, as its record shows or as the user's choices suggest."""
    return bool(term.pk) and (
        is_said or Upload.objects.filter(term=term, is_imported=True, choices__fit_bells=True).exists()
    )


def _preview(
    sheets: list[Sheet],
    target: Target,
    choices: Choices,
    counts: frozenset[tuple[str, int]],
    week: Week,
    misfit: Topic,
) -> Preview:
    answers = ({"bells": "fit"} if choices.fit_bells else {}) | choices.answers
    report = Report(answers, choices.skip_flagged, choices.accept_likely)
    reading = find_tables(sheets, choices, week, report)
    _check_term(reading.tables[0], target.term, week, report)
    plan: OfferingPlan | AvailabilityPlan | None = None
    differences = []
    if any(not question.topic.options for question in report.questions):
        pass  # the columns come first
    elif reading.is_availability:
        plan = plan_availability(reading.tables, target, choices, week, report)
        differences = plan.differences
    elif gives_only_enrolments(reading, target, choices):
        named = enrolment_differences(reading.tables, target, choices, week, report)
        describe_enrolments(named, week, report)
        differences = [one for one in named if one.fields]
    else:
        keeps_times = choices.times != TimesAs.IGNORE
        timing = Timing(week, choices.divisor, keeps_times, misfit, misfit.key == "off-bells", counts)
        plan = plan_offering(reading.tables, target, choices, timing, report)
        differences = offering_differences(plan, target)
        describe_offering(plan, differences, report)
    if not report.entries and not report.open_questions:
        report.ask(topics.EMPTY)
    return Preview(target, choices, sheets, reading, report, plan, differences)


def _check_term(table: Table, term: Term, week: Week, report: Report) -> None:
    """The term and its week are filled in for the user, who may not have looked at either."""
    titled, chosen = TERM_NAME.findall(table.title), TERM_NAME.findall(term.name)
    if titled and chosen and chosen[0] not in titled:
        report.notice(
            _("The sheet's title says %(title)s, but it will be imported into %(term)s.")
            % {"title": "/".join(titled[0]), "term": term.name}
        )
    if not term.pk:
        report.notice(
            _(
                "The new term has lessons on %(days)s. "
                "After importing, you can change its days and times under Set-up, in Days and bells."
            )
            % {"days": listing(map(day_in_sentence, week.days))}
        )


def import_sheet(
    sheets: list[Sheet],
    target: Target,
    choices: Choices,
    fingerprint: str = "",
    finish: Callable[[Imported], None] = lambda imported: None,
) -> Imported:
    """All or nothing. Given a preview's fingerprint, it does what that showed or raises NotImported.

    Planning a large sheet takes seconds, and on SQLite a transaction blocks every other writer. So the plan
    is made first, and made again if the catalog changed meanwhile. `finish` runs in the same transaction.
    """
    # By name, if it is new: another import may create it first.
    same_term = Term.objects.filter(Q(pk=target.term.pk) if target.term.pk else Q(name=target.term.name))

    def plan() -> Preview:
        term = same_term.first() or target.term
        preview = preview_sheet(sheets, replace(target, term=term), choices)
        if not preview.can_import or (fingerprint and fingerprint != preview.fingerprint):
            raise NotImported(preview)
        return preview

    for attempts_left in reversed(range(MOST_ATTEMPTS)):
        mark, preview = history_mark(), plan() if attempts_left else None
        with transaction.atomic():
            wait_for_other_imports()
            same_term.select_for_update(no_key=True).first()
            # Where others never stop editing, the last attempt plans while it holds the locks.
            if not preview or mark == history_mark():
                finish(imported := _save(preview or plan()))
                break
    return imported


def _save(preview: Preview) -> Imported:
    target, term = preview.target, preview.target.term
    new_bells = preview.better_week if preview.has_new_bells else None
    if new_bells:
        term.schedule = schedule_for(new_bells, term.name)
    if is_new_term := term.pk is None:
        term.save()
    plan, courses = preview.offering, [target.course] if target.course else []
    is_change = bool(new_bells or preview.differences or (plan and plan.reserved is not None))
    journal = _write(preview) if is_change else {}
    if plan:
        by_name = Course.objects.in_bulk(plan.course_names, field_name="name")
        courses = [by_name[name] for name in plan.course_names]
    started = timezone.now()
    draft = save_draft(plan, target, courses) if plan and plan.lessons else None
    if new_bells or any(e.effect not in (Effect.UNCHANGED, Effect.MISSING) for e in preview.report.entries):
        parts = ["Availability"] if preview.reading.is_availability else changed_labels(preview.differences)
        concerned: Sequence[Course | None] = courses or [None]
        for course in concerned:
            record_change(target.user or "", Change.Action.IMPORTED, term, term, course, parts)
    return Imported(
        preview, term, courses, draft, is_new_term, journal, bool(draft and draft.created_at >= started)
    )


def _write(preview: Preview) -> Journal:
    term, plan, removed = preview.target.term, preview.offering, defaultdict(list)
    for one in preview.differences:
        if not one.after:
            removed[one.kind].append(one.before.pk)
    with journaled(term, removed["disciplines"]) as journal:
        if plan and plan.reserved is not None:
            term.reserved = to_stretches(plan.reserved, plan.timing.week)
        term.save(update_fields=["schedule", "reserved"])
        delete_emptied_rules(removed["disciplines"], removed["classes"])
        apply_differences(term, term.schedule.week(), preview.differences)
        if preview.has_new_bells:
            respell_shifts(term)
    return journal


def _counted(kind: str, number: int) -> str:
    words = {
        "course": ngettext("%(number)s course", "%(number)s courses", number),
        "class": ngettext("%(number)s class", "%(number)s classes", number),
        "professor": ngettext("%(number)s professor", "%(number)s professors", number),
        "room": ngettext("%(number)s room", "%(number)s rooms", number),
        "reserved": _("the reserved times"),
        "discipline": ngettext("%(number)s discipline", "%(number)s disciplines", number),
    }
    return words[kind] % {"number": number}
