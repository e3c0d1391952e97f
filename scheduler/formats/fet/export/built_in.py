"""Converting a problem's availability, patterns, pins and built-in rules into FET constraints."""

from collections import defaultdict
from itertools import product

from scheduler.engine.problem import Discipline, Lesson
from scheduler.engine.week import TimeSet, day_after
from scheduler.formats.fet import gettext as _
from scheduler.formats.fet.export.writer import Writer
from scheduler.formats.fet.locks import ROOM_LOCK, TIME_LOCK, add_lock
from scheduler.vocabulary import RULE_NAMES, listing

# The wishes that need no warning: they are exported in some form, or FET cannot violate them.
CARRIED_OVER = {"unwanted", "lone_period", "long_day", "split_day", "room_switch", "room_capacity"}


def add_built_in_rules(writer: Writer) -> None:
    problem = writer.problem
    writer.add("BasicCompulsoryTime")
    writer.add("BasicCompulsorySpace")
    _closed_times(writer)
    _shifts(writer)
    _rest(writer)
    pins = defaultdict(list)
    for pin in problem.pinned:
        pins[pin.discipline].append(pin)
    for discipline in problem.disciplines.values():
        _discipline(writer, discipline)
        _locks(writer, discipline, pins[discipline.id])
    _warn_of_omissions(writer)


def _outside(writer: Writer, mask: int) -> TimeSet:
    return frozenset(writer.week.times_in(writer.week.mask(None) & ~mask))


def _closed_times(writer: Writer) -> None:
    problem, week = writer.problem, writer.week
    if problem.reserved:
        writer.add("BreakTimes", Break_Time=problem.reserved)
    owners = [
        *(("Teacher", "Teacher", p.id, week.mask(p.available)) for p in problem.professors.values()),
        *(
            ("StudentsSet", "Students", c.id, week.mask(c.available) & week.shift_mask(c.shifts))
            for c in problem.classes.values()
        ),
        *(("Room", "Room", r.id, week.mask(r.available)) for r in problem.rooms.values()),
    ]
    for kind, field, name, mask in owners:
        if closed := _outside(writer, mask):
            writer.add(f"{kind}NotAvailableTimes", **{field: name}, Not_Available_Time=closed)
    for professor in problem.professors.values():
        taught = problem.attendance.disciplines.get(("professor", professor.id), ())
        if professor.unwanted and problem.weights["unwanted"] and writer.ids(taught):
            writer.add(
                "ActivitiesPreferredTimeSlots",
                problem.weights["unwanted"],
                Teacher_Name=professor.id,
                Preferred_Time_Slot=_outside(writer, week.mask(professor.unwanted)),
            )


def _shifts(writer: Writer) -> None:
    """FET has no shifts, so a long activity is kept from starting at the end of one."""
    week = writer.week
    lengths = {meeting.length for meetings in writer.meetings.values() for meeting in meetings}
    for length in sorted(lengths - {1}) if len(week.shift_masks) > 1 else ():
        starts = frozenset(week.times_in(window)[0] for window in week.windows(week.mask(None), length))
        writer.add("ActivitiesPreferredStartingTimes", Duration=length, Preferred_Starting_Time=starts)


def _rest(writer: Writer) -> None:
    """FET counts rest in free periods. Ask for the fewest that rule out every night that is too short."""
    problem, days, rows = writer.problem, writer.week.days, range(len(writer.week.periods))
    free: dict[bool, list[int]] = {True: [], False: []}
    for last, first in product(rows, rows):
        free[problem.too_little_rest(last, first)].append(len(rows) - 1 - last + first)
    if not free[True]:
        return
    needed = max(free[True]) + 1
    is_exact = needed <= min(free[False], default=needed) and all(day_after(d) in days for d in days[:-1])
    has_locks = bool(writer.placed.lessons or problem.pinned)
    if needed > len(rows) or (has_locks and not is_exact):
        writer.warnings.append(_("The night's rest is left out: FET counts it in periods, not by the clock."))
        return
    if not is_exact:
        writer.warnings.append(
            _("The night's rest is a little stricter: FET counts it in periods, not by the clock.")
        )
    writer.add(
        "TeachersMinRestingHours", Minimum_Resting_Hours=needed, Circular=day_after(days[-1]) == days[0]
    )


def _discipline(writer: Writer, discipline: Discipline) -> None:
    problem, ids = writer.problem, writer.ids([discipline.id])
    if discipline.pattern:
        writer.min_days(ids, 1, None)
    elif writer.splits_in_pairs and ids and not writer.meetings[discipline.id][0].start:
        writer.warnings.append(
            _("Disciplines with no meeting pattern are split into meetings of two periods.")
        )
        if problem.weights["split_day"] and len(ids) <= len(writer.week.days):
            writer.min_days(ids, 1, problem.weights["split_day"])
    for number in ids if discipline.available is not None else ():
        writer.add("ActivityPreferredTimeSlots", Activity_Id=number, Preferred_Time_Slot=discipline.available)
    if problem.needs_room(discipline) and problem.rooms_for(discipline):
        writer.prefer_rooms(ids, problem.rooms_for(discipline), None)
    elif problem.needs_room(discipline) and ids:
        sentence = _("No room has the features that “%(name)s” needs, so FET gives it none.")
        writer.warnings.append(sentence % {"name": discipline.id})


def _locks(writer: Writer, discipline: Discipline, pins: list[Lesson]) -> None:
    meetings, pinned = writer.meetings[discipline.id], {pin.time: pin.room for pin in pins}
    for number, _name, _length, start in meetings:
        if start:
            where = {"Preferred_Day": start.day, "Preferred_Hour": start.period}
            add_lock(writer.root, TIME_LOCK, number, where, permanent=start.time in pinned)
        if start and start.room:
            writer.fit_students(number, [start.room])
            is_pinned = bool(pinned.get(start.time))
            parts = writer.problem.rooms[start.room].parts
            real = {"Number_of_Real_Rooms": len(parts), "Real_Room": parts} if parts else {}
            add_lock(writer.root, ROOM_LOCK, number, {"Room": start.room, **real}, permanent=is_pinned)
    if pins and meetings and not meetings[0].start:
        writer.add(
            "ActivitiesOccupyMinTimeSlotsFromSelection",
            Activity_Id=writer.ids([discipline.id]),
            Selected_Time_Slot=frozenset(pinned),
            Min_Number_of_Occupied_Time_Slots=len(pinned),
        )
        if any(pinned.values()) and len(writer.problem.rooms_for(discipline)) > 1:
            writer.warnings.append(
                _("The pins of “%(name)s” keep their times, but not their rooms.") % {"name": discipline.id}
            )


def _warn_of_omissions(writer: Writer) -> None:
    problem, disciplines = writer.problem, writer.problem.disciplines.values()
    applies = {
        "few_days": any(d.min_days for d in disciplines),
        "extra_day": any(p.max_days is not None for p in problem.professors.values()),
        "room_change": bool(problem.rooms),
        "moved": bool(problem.previous),
    }
    wishes = [rule for rule, weight in problem.weights.items() if weight and applies.get(rule, True)]
    if names := [f"“{RULE_NAMES[rule]}”" for rule in wishes if rule not in CARRIED_OVER]:
        writer.warnings.append(_("FET does not weigh %(wishes)s.") % {"wishes": listing(names)})
    if any(problem.rooms[room].capacity < d.students for d in disciplines for room in problem.rooms_for(d)):
        writer.warnings.append(_("A room's capacity is compulsory in FET, and only a wish here."))
    if any(d.weeks is not None for d in disciplines):
        writer.warnings.append(
            _("FET has one kind of week, so fortnightly and half-term disciplines meet every week.")
        )
    if problem.demand:
        writer.warnings.append(
            _("FET has no students who choose among sections, so their requests and enrolments are left out.")
        )
    if any(not d.periods for d in disciplines):
        writer.warnings.append(_("Disciplines that take no time are left out."))
