"""Previewing a sheet and importing it. The upload page and `import_sheet` both come through here."""

import hashlib
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduler.display.words import day_name, listing
from scheduler.engine.week import Week
from scheduler.models import Draft
from timetabling.catalog.bells import schedule_for
from timetabling.catalog.history import record_change
from timetabling.catalog.models import Change, Course, Term
from timetabling.sheets.availability.plan import AvailabilityPlan, plan_availability, save_availability
from timetabling.sheets.bells import fitting_week, span_name
from timetabling.sheets.cells.times import Clock
from timetabling.sheets.choices import Choices, Target
from timetabling.sheets.columns import Column
from timetabling.sheets.files.sheet import Sheet
from timetabling.sheets.offering.plan import OfferingPlan, plan_offering
from timetabling.sheets.offering.saving import save_draft, save_offering
from timetabling.sheets.report import Effect, Entry, Report
from timetabling.sheets.roster import Likeness
from timetabling.sheets.table import Table, find_table

TERM_NAME = re.compile(r"(?<![\d/.-])(20\d\d)[-/.]([12])(?![-/.]?\d)")  # 2026/2, but no part of a date


@dataclass(frozen=True)
class Preview:
    target: Target
    choices: Choices
    sheet_names: list[str]
    table: Table
    report: Report
    plan: OfferingPlan | AvailabilityPlan | None
    better_week: Week | None = None  # bells that fit the sheet better, if the user may change the term's

    @property
    def offering(self) -> OfferingPlan | None:
        return self.plan if isinstance(self.plan, OfferingPlan) else None

    @cached_property
    def likenesses(self) -> list[Likeness]:
        return self.plan.professors.likenesses() if self.plan else []

    @property
    def better_bells(self) -> str:
        if not (week := self.better_week):
            return ""
        periods = ", ".join(
            f"{period.id} {span_name(Clock(period.start, period.end))}" for period in week.periods
        )
        return f"{listing(map(day_name, week.days))}: {periods}"

    @property
    def can_skip(self) -> bool:
        """Whether something is left to import without the flagged rows."""
        return bool(self.report.entries) and not self.report.has_general_doubts

    @property
    def can_import(self) -> bool:
        return self.can_skip and (self.choices.skip_flagged or not self.report.doubts)

    @property
    def fingerprint(self) -> str:
        """Equal for two previews that would do the same."""
        report, choices = self.report, self.choices
        outcome = (report.entries, sorted(report.flagged), choices.fit_bells and self.better_week)
        return hashlib.sha256(ascii(outcome).encode()).hexdigest()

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


class NotImported(Exception):
    """The sheet has doubts, or would not do what the user was shown."""

    def __init__(self, preview: Preview) -> None:
        self.preview = preview


def preview_sheet(sheets: list[Sheet], target: Target, choices: Choices) -> Preview:
    """Reads the database and never writes it."""
    week = target.term.schedule.week()
    preview = _preview(sheets, target, choices, week)
    if not (target.is_admin and preview.offering and preview.offering.timing.has_misfits):
        return preview
    better = fitting_week(week, preview.offering.timing.days, preview.offering.timing.meetings)
    if better and choices.fit_bells:
        preview = _preview(sheets, target, choices, better)
    return replace(preview, better_week=better)


def _preview(sheets: list[Sheet], target: Target, choices: Choices, week: Week) -> Preview:
    report = Report()
    table = find_table(sheets, choices, report)
    _check_term(table, target.term, week, report)
    plan: OfferingPlan | AvailabilityPlan | None = None
    if not (table.is_availability or table.has(Column.DISCIPLINE)):
        report.doubt(
            _(
                "No column names the discipline. An offering needs a heading such as “Discipline”; "
                "availability needs “Professor”, with days or times."
            )
        )
    elif not report.doubts:
        plan = (plan_availability if table.is_availability else plan_offering)(
            table, target, choices, week, report
        )
    if not report.entries and not report.doubts:
        report.doubt(_("The sheet has no rows to import."))
    return Preview(target, choices, [sheet.name for sheet in sheets], table, report, plan)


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
                "After importing, you can change its days and times under Administration, in Bell schedules."
            )
            % {"days": listing(map(day_name, week.days))}
        )


@transaction.atomic
def import_sheet(sheets: list[Sheet], target: Target, choices: Choices, fingerprint: str = "") -> Imported:
    """All or nothing. Given a preview's fingerprint, it does what that showed or raises NotImported."""
    if target.term.pk:  # imports and edits of one term take turns
        target = replace(target, term=Term.objects.select_for_update(no_key=True).get(pk=target.term.pk))
    preview, term = preview_sheet(sheets, target, choices), target.term
    if not preview.can_import or fingerprint not in ("", preview.fingerprint):
        raise NotImported(preview)
    new_bells = preview.better_week if choices.fit_bells else None
    if new_bells:
        term.schedule = schedule_for(new_bells, term.name)
    if new_bells or not term.pk:
        term.save()
    draft = None
    if isinstance(preview.plan, AvailabilityPlan):
        courses = save_availability(preview.plan, target)
    else:
        assert preview.plan
        courses = save_offering(preview.plan, target)
        draft = save_draft(preview.plan, target, courses) if preview.plan.lessons else None
    if new_bells or any(entry.effect != Effect.UNCHANGED for entry in preview.report.entries):
        parts = ["Availability"] if preview.table.is_availability else []
        concerned: Sequence[Course | None] = courses or [None]
        for course in concerned:
            record_change(target.user or "", Change.Action.IMPORTED, term, term, course, parts)
    return Imported(preview, term, courses, draft)


def _counted(kind: str, number: int) -> str:
    words = {
        "course": ngettext("%(number)s course", "%(number)s courses", number),
        "class": ngettext("%(number)s class", "%(number)s classes", number),
        "professor": ngettext("%(number)s professor", "%(number)s professors", number),
        "discipline": ngettext("%(number)s discipline", "%(number)s disciplines", number),
    }
    return words[kind] % {"number": number}
