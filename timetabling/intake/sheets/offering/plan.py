"""Working out what importing an offering would do, without doing it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from scheduler.catalog.access import professors_of
from scheduler.catalog.groups import Groups, read_groups
from scheduler.catalog.models import Course, Professor
from scheduler.catalog.offering.check import check_size
from scheduler.engine.room_sets import RoomSets
from scheduler.engine.week import Time
from timetabling.intake.sheets import class_topics, topics
from timetabling.intake.sheets.choices import Choices, Target, TimesAs
from timetabling.intake.sheets.columns import TIME_COLUMNS, Column
from timetabling.intake.sheets.offering.audiences import read_audiences
from timetabling.intake.sheets.offering.checks import ask_about_unsplit, drop_crowded
from timetabling.intake.sheets.offering.clashes import settle_clashes, take_turns
from timetabling.intake.sheets.offering.classes import WantedClass, match_classes
from timetabling.intake.sheets.offering.closed_times import settle_closed_times
from timetabling.intake.sheets.offering.courses import own_lines
from timetabling.intake.sheets.offering.dated import weekly_lines
from timetabling.intake.sheets.offering.gathering import gather_offers
from timetabling.intake.sheets.offering.grouping import hold_back
from timetabling.intake.sheets.offering.layout import offering_rows
from timetabling.intake.sheets.offering.leftovers import Leftovers, settle_leftovers, settle_old_pin
from timetabling.intake.sheets.offering.matching import (
    Match,
    find_stored,
    link_parts,
    match_offers,
    stored_disciplines,
)
from timetabling.intake.sheets.offering.reading import read_lines
from timetabling.intake.sheets.offering.reconciling import reconcile_rows
from timetabling.intake.sheets.offering.reserved import take_reserved
from timetabling.intake.sheets.offering.room_names import settle_room_names
from timetabling.intake.sheets.offering.rooms import Rooms
from timetabling.intake.sheets.offering.shifts import settle_shifts
from timetabling.intake.sheets.offering.spellings import unify_spellings
from timetabling.intake.sheets.offering.timing import Timing
from timetabling.intake.sheets.report import Doubt, Report, Topic
from timetabling.intake.sheets.roster import Professors, Roster
from timetabling.intake.sheets.tables.rows import Row
from timetabling.intake.sheets.tables.table import Table


@dataclass
class OfferingPlan:
    timing: Timing
    courses: Roster
    professors: Professors
    rooms: Rooms
    classes: list[WantedClass] = field(default_factory=list)
    matches: list[Match] = field(default_factory=list)
    lessons: dict[str, dict[Time, str | None]] = field(default_factory=dict)  # for a draft, by discipline
    emails: dict[str, str] = field(default_factory=dict)  # of professors who have none yet
    reserved: frozenset[Time] | None = None  # None: the term's stay as they are
    leftovers: Leftovers = field(default_factory=Leftovers)

    @property
    def course_names(self) -> list[str]:
        return list(dict.fromkeys(course for match in self.matches for course in match.offer.courses))


def plan_offering(
    tables: Sequence[Table], target: Target, choices: Choices, timing: Timing, report: Report
) -> OfferingPlan:
    term, week = target.term, timing.week
    courses, professors = (
        Roster(Course.objects.all(), choices.courses),
        Professors(Professor.objects.all(), choices.professors),
    )
    plan = OfferingPlan(timing, courses, professors, Rooms(target))
    rows, plan.reserved = take_reserved(offering_rows(tables, report, choices, term.name), target, week)
    if target.course:
        for row in rows:
            row.implied.setdefault(Column.COURSE, target.course.name)
    _ask_for_missing_columns(rows, report)
    rows = reconcile_rows(tables, rows, report)
    lines = own_lines(read_lines(rows, week, choices, courses, professors), courses, target)
    lines = weekly_lines(lines)
    drop_crowded(lines)
    settle_room_names(lines, plan.rooms)
    ask_about_unsplit(lines)
    read_audiences([line for line in lines if not (line.row.is_flagged and not target.is_admin)], week)
    unify_spellings(lines)
    timing.survey(lines)
    stored_groups = read_groups(term) if term.pk else Groups[int]({})
    stored_classes = list(term.classes.select_related("course")) if term.pk else []
    classes = match_classes(lines, stored_classes, stored_groups.parents)
    offers = gather_offers(lines, timing)
    stored = stored_disciplines(term, week, {course for offer in offers for course in offer.courses})
    taken = set(term.disciplines.values_list("code", flat=True)) if term.pk else set()
    course_of = {group.code: group.course.name for group in stored_classes}
    pairs = find_stored(offers, stored, course_of)
    if message := check_size(term, added=sum(not before for _offer, before in pairs)):
        report.ask(Topic("size", message, setting="sheets"))
        return plan
    for match in match_offers(pairs, course_of, taken):
        _place(match, plan, choices)
        if match.after.id in plan.lessons:
            settle_old_pin(match, target.user is not None)
        if _keeps_its_pins(match):
            plan.matches.append(match)
    link_parts(plan.matches)
    plan.rooms.ask_for_kinds(plan.matches)
    plan.leftovers = settle_leftovers(plan.matches, stored, lines, course_of, report)
    # A class that has groups, or is one, may be there for the others' sake.
    grouped = {key for part, wholes in stored_groups.parents.items() for key in (part, *wholes) if wholes}
    plan.leftovers.classes -= {group.code for group in stored_classes if group.pk in grouped}
    plan.rooms.settle_roomless(plan.matches, report)
    wholes = Groups({code: group.wholes for code, group in classes.items()})
    used = wholes.within(code for match in plan.matches for code in match.offer.classes)
    plan.classes = [group for code, group in classes.items() if code in used]
    groups = Groups(wholes.parents)
    take_turns(plan.matches, groups)
    on_a_page = target.user is not None
    if choices.times == TimesAs.PINS:
        settle_clashes(plan.matches, groups, RoomSets(plan.rooms.parts), week, target)
        settle_closed_times(plan.matches, week, target)
    offers = [match.offer for match in plan.matches]
    settle_shifts(
        plan.classes, offers, groups, week, infers=on_a_page or class_topics.SHIFTS.key in choices.answers
    )
    plan.emails = _new_emails(plan, target)
    return plan


def _ask_for_missing_columns(rows: list[Row], report: Report) -> None:
    """The rest of the preview does not wait for the answers."""
    if rows and not any(row.text(Column.COURSE) for row in rows):
        report.ask(topics.NO_COURSE)
        for row in rows:
            row.implied[Column.COURSE] = _("Course to be named")
    if rows and not any(row.text(c) for row in rows for c in (Column.PERIODS, Column.HOURS, *TIME_COLUMNS)):
        periods = report.ask(topics.NO_COUNT, Doubt(meaning=Column.PERIODS))
        for row in rows:
            row.implied[Column.PERIODS] = periods


def _place(match: Match, plan: OfferingPlan, choices: Choices) -> None:
    """Turn an offer's times into pins, or keep them for a draft."""
    offer, after = match.offer, match.after
    plan.rooms.allow(match)
    if not offer.times:
        # With no class to keep it in its shift, the discipline itself is only available then.
        shifts = {shift for line in offer.lines for shift in line.shifts}
        if shifts and not (match.before or offer.classes or offer.id):
            week = plan.timing.week
            times = frozenset(time for time in week.slot if week.period(time.period).shift in shifts)
            after.available = times if len(times) >= after.periods else None
        return
    kept = {
        time: room for time, room in after.pins.items() if offer.id or room in after.rooms or not after.rooms
    }
    lessons = {
        time: plan.rooms.name_of(offer.times[time]) or kept.get(time)
        for time in sorted(offer.times, key=plan.timing.week.slot.__getitem__)
    }
    if choices.times == TimesAs.PINS:
        after.pins = lessons
    else:
        plan.lessons[after.id] = lessons


def _keeps_its_pins(match: Match) -> bool:
    before, after = match.before, match.after
    if before and after.periods < min(len(after.pins), before.periods):
        match.offer.lines[0].row.doubt(
            Column.PERIODS, _("The discipline has more pinned lessons than this. Unpin some first.")
        )
        hold_back(match.offer.lines)
        return False
    return True


def _new_emails(plan: OfferingPlan, target: Target) -> dict[str, str]:
    lines = [line for match in plan.matches for line in match.offer.lines if line.email]
    emails = {
        line.professors[0]: line.email for line in lines if line.professors and len(line.professors) == 1
    }
    if not emails:
        return {}
    editable = Professor.objects.all() if target.user is None else professors_of(target.user)
    lacking = set(editable.filter(email="").values_list("name", flat=True))
    return {
        name: email for name, email in emails.items() if name in lacking or name not in plan.professors.keys
    }
