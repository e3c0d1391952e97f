"""Working out what importing an offering would do, without doing it."""

import re
from dataclasses import dataclass, field
from functools import cache

from django.utils.translation import gettext as _

from scheduler.display import words
from scheduler.engine.week import Time, Week
from timetabling.catalog.access import courses_of, professors_of
from timetabling.catalog.models import Course, Professor
from timetabling.sheets.cells.words import plain, says_nothing
from timetabling.sheets.choices import Choices, Target, TimesAs
from timetabling.sheets.columns import TIME_COLUMNS, Column
from timetabling.sheets.offering.classes import WantedClass, match_classes, shift_names
from timetabling.sheets.offering.layout import offering_rows
from timetabling.sheets.offering.lines import Line, read_lines
from timetabling.sheets.offering.matching import Match, find_stored, match_offers, stored_disciplines
from timetabling.sheets.offering.offers import Offer, gather_offers, hold_back
from timetabling.sheets.offering.timing import Timing
from timetabling.sheets.report import Effect, Report, change
from timetabling.sheets.roster import Professors, Roster
from timetabling.sheets.rows import Row
from timetabling.sheets.table import Table


@dataclass
class OfferingPlan:
    timing: Timing
    courses: Roster
    professors: Professors
    classes: list[WantedClass] = field(default_factory=list)
    matches: list[Match] = field(default_factory=list)
    lessons: dict[str, dict[Time, str | None]] = field(default_factory=dict)  # for a draft, by discipline
    emails: dict[str, str] = field(default_factory=dict)  # of professors who have none yet

    @property
    def course_names(self) -> list[str]:
        return list(dict.fromkeys(course for match in self.matches for course in match.offer.courses))


def plan_offering(table: Table, target: Target, choices: Choices, week: Week, report: Report) -> OfferingPlan:
    plan = OfferingPlan(
        Timing(week, choices.divisor, choices.times != TimesAs.IGNORE),
        Roster(Course.objects.all(), choices.courses),
        Professors(Professor.objects.all(), choices.professors),
    )
    supplied = {Column(column): text for column, text in choices.supplied.items() if text}
    rows = offering_rows(table, report, supplied)
    if target.course and not table.has(Column.COURSE):
        for row in rows:
            row.implied.setdefault(Column.COURSE, target.course.name)
    if not _has_what_it_needs(rows, report):
        return plan
    term = target.term
    lines = _own_lines(read_lines(rows, week, choices, plan.courses, plan.professors), plan.courses, target)
    classes = match_classes(lines, term.classes.select_related("course") if term.pk else ())
    offers = gather_offers(lines, plan.timing)
    stored = stored_disciplines(term, {course for offer in offers for course in offer.courses})
    taken = set(term.disciplines.values_list("code", flat=True)) if term.pk else set()
    course_of = {code: group.course for code, group in classes.items()}
    rooms = {plain(name): name for name in term.rooms.values_list("room__name", flat=True)} if term.pk else {}
    for match in match_offers(find_stored(offers, stored), course_of, taken):
        _place(match, plan, rooms, choices)
        if _is_sound(match):
            plan.matches.append(match)
    plan.classes = [classes[code] for code in dict.fromkeys(c for m in plan.matches for c in m.offer.classes)]
    plan.emails = _new_emails(plan, target)
    _describe(plan, week, report)
    return plan


def _has_what_it_needs(rows: list[Row], report: Report) -> bool:
    """One doubt for a missing column, in place of one for each row."""
    needs = [
        (
            (Column.COURSE,),
            _("No column gives the course. Choose the column, or give the course of all rows."),
        ),
        (
            (Column.PERIODS, Column.HOURS, *TIME_COLUMNS),
            _(
                "No column gives weekly periods, total hours or times. "
                "Choose one, or give the periods of all rows."
            ),
        ),
    ]
    if not any(
        re.search(r"\d\D|\D\d", row.text(Column.CLASS)) or row.own(Column.DISCIPLINE_ID) for row in rows
    ):
        message = _("No column gives the semester. Choose the column, or give the semester of all rows.")
        needs.append(((Column.SEMESTER,), message))
    unmet = [
        text for columns, text in needs if not any(row.text(column) for row in rows for column in columns)
    ]
    for message in unmet if rows else ():
        report.doubt(message)
    return not unmet


def _own_lines(lines: list[Line], courses: Roster, target: Target) -> list[Line]:
    """Leave out the rows of other people's courses. Only an admin adds a course, or joins two."""
    mine = set() if target.user is None else set(courses_of(target.user).values_list("name", flat=True))
    own = []
    for line in lines:
        named = [name for name in line.courses if name]
        foreign = [] if target.is_admin else [name for name in named if name not in mine]
        if line.courses and len(foreign) == len(named) and all(name in courses.keys for name in foreign):
            line.row.report.forget(line.row.number)
            line.row.notice(
                _("Left out, since you do not coordinate %(course)s.") % {"course": words.listing(foreign)}
                if foreign
                else _("Left out with its course, as you chose.")
            )
            continue
        if unknown := [name for name in foreign if name not in courses.keys]:
            line.row.doubt(
                Column.COURSE,
                _("There is no course “%(course)s”, and only an admin can add one. Say which course it is.")
                % {"course": unknown[0]},
            )
        elif foreign:
            line.row.doubt(
                Column.COURSE,
                _(
                    "This is taught together with %(course)s, which you do not coordinate. "
                    "Ask an admin to import it, or keep only your course in the cell."
                )
                % {"course": words.listing(foreign)},
            )
        if foreign:
            line.audiences = []
        own.append(line)
    return own


def _place(match: Match, plan: OfferingPlan, rooms: dict[str, str], choices: Choices) -> None:
    """Turn an offer's times into pins, or keep them for a draft."""
    offer, after = match.offer, match.after
    if not offer.times:
        return
    room = _room_of(offer, rooms)
    lessons = {
        time: room or after.pins.get(time)
        for time in sorted(offer.times, key=plan.timing.week.slot.__getitem__)
    }
    if choices.times == TimesAs.PINS:
        after.pins = lessons
    else:
        plan.lessons[after.code] = lessons


def _room_of(offer: Offer, rooms: dict[str, str]) -> str | None:
    named = {plain(name) for line in offer.lines for name in line.rooms if not says_nothing(name)}
    row = offer.lines[0].row
    if named - rooms.keys():
        row.notice(_("The room is ignored, since the term does not have it. Add it on the Rooms page first."))
    elif len(named) > 1:
        row.notice(_("The rooms are ignored, since the discipline has more than one."))
    elif named:
        return rooms[named.pop()]
    return None


def _is_sound(match: Match) -> bool:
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


def _describe(plan: OfferingPlan, week: Week, report: Report) -> None:
    when = cache(lambda times: words.when(week, times & week.slot.keys()))  # few sets of times are in use
    for name in plan.course_names:
        report.add(Effect.UNCHANGED if name in plan.courses.keys else Effect.CREATED, "course", name)
    for group in plan.classes:
        if group.stored and group.changes_shifts:
            details = change(_("Shifts"), shift_names(group.stored.shifts), shift_names(group.shifts))
            report.add(Effect.CHANGED, "class", group.code, details)
        else:
            stage = _("semester %(number)s") % {"number": group.semester}
            details = " · ".join(filter(None, (group.course, stage, shift_names(group.shifts))))
            report.add(Effect.UNCHANGED if group.stored else Effect.CREATED, "class", group.code, details)
    for name in dict.fromkeys(name for match in plan.matches for name in match.offer.professors or ()):
        known = Effect.CHANGED if name in plan.emails else Effect.UNCHANGED
        effect = known if name in plan.professors.keys else Effect.CREATED
        report.add(effect, "professor", name, plan.emails.get(name, ""))
    for match in plan.matches:
        after = match.after
        summary = [
            ", ".join(after.classes),
            words.periods(after.periods),
            ", ".join(after.professors) or _("no professor"),
        ]
        if changes := after.differences(match.before, week) if match.before and match.before != after else []:
            report.add(
                Effect.CHANGED, "discipline", after.name, " · ".join(filter(None, [summary[0], *changes]))
            )
        else:
            times = when(frozenset(plan.lessons.get(after.code) or after.pins))
            effect = Effect.UNCHANGED if match.before else Effect.CREATED
            report.add(effect, "discipline", after.name, " · ".join(filter(None, [*summary, times])))
