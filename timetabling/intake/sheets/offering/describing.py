"""A planned offering in words: each thing that it creates, changes or leaves."""

from functools import cache
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduler.catalog.offering.compare import Difference
from scheduler.catalog.offering.schema import Discipline
from scheduler.catalog.weeks import name_weeks
from scheduler.engine.week import Week
from scheduler.wording import words
from scheduler.wording.students import students
from timetabling.intake.sheets.offering.classes import shift_names
from timetabling.intake.sheets.offering.plan import OfferingPlan
from timetabling.intake.sheets.report import Effect, Report, change


def describe_offering(plan: OfferingPlan, differences: list[Difference], report: Report) -> None:
    week = plan.timing.week
    changed = {(one.kind, one.id): one for one in differences if one.before}
    when = cache(lambda times: words.when(week, times & week.slot.keys()))  # few sets of times are in use
    periods = cache(words.periods)
    for name in plan.course_names:
        report.add(Effect.UNCHANGED if name in plan.courses.keys else Effect.CREATED, "course", name)
    for group in plan.classes:
        if difference := changed.get(("classes", group.code)):
            report.add(Effect.CHANGED, "class", group.code, " · ".join(_changes(difference, week)))
        else:
            stage = _("semester %(number)s") % {"number": group.semester}
            details = " · ".join(
                filter(
                    None,
                    (
                        group.course,
                        stage,
                        _("part of %(classes)s") % {"classes": words.listing(group.wholes)}
                        if group.wholes
                        else "",
                        shift_names(group.shifts),
                    ),
                )
            )
            report.add(Effect.UNCHANGED if group.stored else Effect.CREATED, "class", group.code, details)
    for name in dict.fromkeys(name for match in plan.matches for name in match.offer.professors or ()):
        known = Effect.CHANGED if name in plan.emails else Effect.UNCHANGED
        effect = known if name in plan.professors.keys else Effect.CREATED
        report.add(effect, "professor", name, plan.emails.get(name, ""))
    for room in plan.rooms.new.values():
        seats = room.seats or 0
        size = ngettext("%(number)s seat", "%(number)s seats", seats) % {"number": seats} if seats else ""
        report.add(Effect.CREATED, "room", room.name, " · ".join(filter(None, (size, room.building))))
    if plan.reserved is not None:
        report.add(Effect.CHANGED, "reserved", _("Reserved times"), when(plan.reserved))
    for code in sorted(plan.leftovers.classes):
        report.add(Effect.REMOVED, "class", code)
    for match in plan.matches:
        after = match.after
        summary = [
            ", ".join(_audience(code, after) for code in after.classes),
            periods(after.periods),
            ", ".join(after.professors) or _("no professor"),
        ]
        if changes := _changes(changed.get(("disciplines", after.id)), week):
            effect = Effect.RENAMED if match.before and match.before.name != after.name else Effect.CHANGED
            report.add(effect, "discipline", after.name, " · ".join(filter(None, [summary[0], *changes])))
        else:
            times = when(frozenset(plan.lessons.get(after.id) or after.pins))
            effect = Effect.UNCHANGED if match.before else Effect.CREATED
            report.add(
                effect,
                "discipline",
                after.name,
                " · ".join(filter(None, [*summary, times, name_weeks(after.weeks), ", ".join(after.rooms)])),
            )


def describe_enrolments(differences: list[Difference], week: Week, report: Report) -> None:
    for one in differences:
        details = " · ".join([", ".join(one.after.classes) or one.id, *_changes(one, week)])
        report.add(Effect.CHANGED if one.fields else Effect.UNCHANGED, "discipline", one.after.name, details)


def _audience(code: str, entry: Discipline) -> str:
    way = _("elective") if code in entry.electives else _("any section") if code in entry.any_section else ""
    return f"{code} ({way})" if way else code


def _changes(difference: Difference | None, week: Week) -> list[str]:
    """Each field that changes, with its old and its new value."""
    if not difference:
        return []
    # Whether it needs a room is told with its rooms.
    names = dict.fromkeys("rooms" if name == "needs_room" else name for name in difference.fields)
    return [
        change(
            difference.label(name), _show(difference.before, name, week), _show(difference.after, name, week)
        )
        for name in names
    ]


def _show(entry: Any, name: str, week: Week) -> object:
    value = getattr(entry, name)
    match name:
        case "rooms" if not entry.needs_room:
            return _("needs none")
        case "pattern":
            return "+".join(map(str, value or ()))
        case "shifts":
            return shift_names(value)
        case "weeks":
            return name_weeks(value)
        case "shares":
            return ", ".join(f"{who} {periods}" for who, periods in sorted(value.items()))
        case "electives":
            return ", ".join(
                f"{code} ({students(size)})" if size else code for code, size in sorted(value.items())
            )
        case "available":
            return _("always") if value is None else words.when(week, value) or _("never")
        case "pins" | "previous":
            rooms = ", ".join(sorted({room for room in value.values() if room}))
            return words.when(week, value.keys() & week.slot.keys()) + (f" ({rooms})" if rooms else "")
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    return ", ".join(sorted(value)) if isinstance(value, list) else value
