"""Make it fit: the fewest other changes that would let a meeting go where it was refused."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from scheduler.catalog.times import stretches_of
from scheduler.editing.moves import Move
from scheduler.editing.planner import Plan, Selection
from scheduler.editing.refusals import Refused
from scheduler.editing.rooms import find_room
from scheduler.editing.state import Editor, at_times_of
from scheduler.editing.subproblems import disciplines_in_breach, solve_briefly, subproblem
from scheduler.engine.compile.openings import Openings
from scheduler.engine.problem import Lesson, Problem, in_room
from scheduler.engine.result import Conflict
from scheduler.engine.rules import Breach
from scheduler.engine.rules.timetable import Timetable
from scheduler.engine.week import Time, TimeSet
from scheduler.loading.problem import staying_close_to
from scheduler.vocabulary import LONGEST_LIST
from scheduler.wording import words
from scheduler.wording.conflicts import explain

# For each attempt: how many disciplines may move, and whether their meetings must keep their lengths.
ATTEMPTS = ((40, True), (150, False))
SUSPECTS = 6  # the nearest disciplines, which are solved alone to explain a failure
MOVE_PRICE_FACTOR = 10  # moving a lesson costs this many times the largest weight of a soft rule


def target_lessons(editor: Editor, selection: Selection, time: Time) -> tuple[Lesson, ...]:
    """The lessons that a selection would have in a cell. Empty if moving others could not allow it."""
    problem, name = editor.problem, selection.discipline
    week, people = problem.week, set(problem.attendance.people[name])
    if time not in week.slot or at_times_of(selection.lessons, problem.pinned):
        return ()
    staying = [x for x in editor.timetable.lessons_of("discipline", name) if x not in selection.lessons]
    staying += (
        pin
        for pin in problem.pinned
        if pin.discipline != name
        and not people.isdisjoint(problem.attendance.people[pin.discipline])
        and problem.share_a_week(name, pin.discipline)
    )
    open_times = ~week.mask(lesson.time for lesson in staying)
    windows = Openings(problem.restricted_to([name])).windows(name, selection.length, open_times)
    here = week.mask(lesson.time for lesson in selection.lessons)
    choices = [week.times_in(w) for w in reversed(windows) if w >> week.slot[time] & 1 and w != here]
    if rule := editor.checker.own_rules.standard_times(name):
        choices = [
            one for one in choices if any(_is_meeting_of(problem, name, one, x) for x in rule.options or ())
        ]
    # Prefer the start of the meeting that is in the cell, and then the latest start that covers the cell.
    starts = {m.lessons[0].time for m in editor.meetings if m.day == time.day and time.period in m.periods}
    times = min(choices, key=lambda times: times[0] not in starts, default=[])
    room = selection.lessons[0].room if selection.lessons else None
    return tuple(Lesson(name, *time, room) for time in times)


def _is_meeting_of(problem: Problem, name: str, times: Sequence[Time], option: TimeSet) -> bool:
    """Whether a discipline could meet at these times while it keeps to one option of standard times."""
    week, discipline = problem.week, problem.disciplines[name]
    if not option.issuperset(times):
        return False
    # A pattern that fills the option has exactly its stretches as meetings.
    is_filled = discipline.pattern and len(option) == discipline.periods
    return not is_filled or stretches_of(week, times)[0] in stretches_of(week, option)


def propose_fit(editor: Editor, selection: Selection, time: Time) -> Plan:
    """Solve the nearest disciplines with the selection pinned, and a high price on moving any lesson."""
    if not (wanted := target_lessons(editor, selection, time)):
        raise Refused(_("Moving other meetings would not make it fit there."))
    if not editor.keeps_rooms:
        wanted = in_room(wanted, find_room(editor.checker.timetable, wanted, selection.lessons, ()))
    asked = Move(selection.lessons, wanted)
    # With standard times its other meetings move too, so what is in their way matters as well.
    direct = (
        editor.planner(selection).plan(time)
        if editor.checker.own_rules.standard_times(selection.discipline)
        else None
    )
    near = list(_nearest(editor, asked, direct.effect.broken if direct else ()))
    for most, whole_meetings in ATTEMPTS:
        problem = _problem_with_pin(editor, asked, near[:most], whole_meetings)
        result = solve_briefly(problem)
        if result.status in ("optimal", "valid"):
            changes = _changes(editor, near[:most], Timetable(problem, result.lessons))
            if plan := _without_needless_changes(editor, changes):
                return plan
        elif result.conflict and set(result.conflict.disciplines) <= {selection.discipline}:
            break  # letting more disciplines move cannot help
        elif result.conflict and not result.conflict.minimal:
            # Among thousands of fixed lessons there was no time to find the cause. It is usually close by.
            few = _problem_with_pin(editor, asked, near[:SUSPECTS], False).restricted_to(near[:SUSPECTS])
            if conflict := solve_briefly(few).conflict:
                raise _refusal(few, selection.discipline, conflict)
    raise _refusal(problem, selection.discipline, result.conflict)


def _refusal(problem: Problem, name: str, conflict: Conflict | None) -> Refused:
    """Say that no way was found, and why, if the solver has proved a cause."""
    failed = _("No way was found to make it fit there.")
    if not conflict:
        return Refused(
            failed, _("Try another time, unpin some of the meetings around it, or make more times available.")
        )
    # This discipline's pin and closed times were added for the solve, so they are no use as advice.
    artificial = {("pins", "discipline", name), ("available", "discipline", name)}
    remedies = [remedy for remedy in conflict.facts.get("remedies", ()) if tuple(remedy) not in artificial]
    explanation = explain(problem, replace(conflict, facts={**conflict.facts, "remedies": remedies}))
    title = words.with_distinct_titles(problem).disciplines[name].title
    supposing = _("Suppose that %(discipline)s were pinned there.") % {"discipline": title}
    is_long = explanation.headline and len(conflict.disciplines) > LONGEST_LIST
    refusal = Refused(failed, supposing, *([explanation.headline] if is_long else explanation.sentences))
    refusal.fixes = explanation.fixes
    return refusal


def _nearest(editor: Editor, asked: Move, broken: Iterable[Breach]) -> Iterator[str]:
    """The disciplines that may move, in breadth-first order from the selection and those in its way.

    Two disciplines are neighbours if they share a class or a professor.
    """
    problem, loaded = editor.problem, editor.opened.loaded
    broken = [*editor.checker.effect_of(asked).broken, *broken]
    in_the_way = (lesson.discipline for breach in broken for lesson in breach.lessons)
    movable = {
        name for name in loaded.discipline_keys if editor.timetable.week_of("discipline", name)
    } - loaded.joint
    queue = list(dict.fromkeys([asked.put[0].discipline, *(name for name in in_the_way if name in movable)]))
    unseen = movable - disciplines_in_breach(editor) - set(queue)
    for name in queue:  # it grows during the loop
        yield name
        # Classes come first, since their weeks are fuller than professors'.
        for person in reversed(problem.attendance.people[name]):
            found = [other for other in problem.attendance.disciplines[person] if other in unseen]
            unseen.difference_update(found)
            queue += found
    # The rest share nobody with those. First come the ones in rooms that the selection could take.
    rooms, times = (
        set(problem.rooms_for(problem.disciplines[queue[0]])),
        {lesson.time for lesson in asked.put},
    )
    in_rooms = {x.discipline for x in editor.timetable.lessons if x.room in rooms and x.time in times}
    yield from sorted(unseen, key=lambda name: (name not in in_rooms, name))


def _problem_with_pin(editor: Editor, asked: Move, names: Sequence[str], whole_meetings: bool) -> Problem:
    own = asked.put[0].discipline
    problem = subproblem(editor, names, {own: len(asked.put) - len(asked.taken)})
    problem = editor.checker.student_clashes.add_to(problem, names)
    disciplines = dict(problem.disciplines)
    for name in names[1:] if whole_meetings else ():
        meetings = editor.timetable.meetings_of(name)
        if len(meetings) == len(editor.timetable.week_of("discipline", name)):
            pattern = disciplines[name].pattern or tuple(map(len, meetings))
            disciplines[name] = replace(disciplines[name], pattern=pattern)
    # Close the times that the selection leaves, or another meeting of its discipline would take them.
    left = {lesson.time for lesson in asked.taken} - {lesson.time for lesson in asked.put}
    available = disciplines[own].available
    times = frozenset(problem.week.times) if available is None else available
    disciplines[own] = replace(disciplines[own], available=times - left)
    pins = asked.put if editor.keeps_rooms else in_room(asked.put, None)
    heaviest = max(problem.weight_of(rule) for rule in (*problem.weights, *problem.rules) if rule != "moved")
    problem = replace(
        problem,
        disciplines=disciplines,
        pinned=(*problem.pinned, *(pin for pin in pins if not at_times_of([pin], problem.pinned))),
        weights={**problem.weights, "moved": MOVE_PRICE_FACTOR * max(heaviest, 1)},
    )
    previous = (lesson for lesson in asked.applied_to(editor.opened.lessons) if lesson.discipline in names)
    return staying_close_to(problem, tuple(previous))


def _changes(editor: Editor, names: Iterable[str], solved: Timetable) -> list[Move]:
    """For each discipline that changes, the meetings that it loses and those that it gains."""
    changes = []
    for name in names:
        old, new = editor.timetable.meetings_of(name), solved.meetings_of(name)
        taken = tuple(lesson for meeting in old if meeting not in new for lesson in meeting)
        if put := tuple(lesson for meeting in new if meeting not in old for lesson in meeting):
            changes.append(Move(taken, put))
    return changes


def _without_needless_changes(editor: Editor, changes: Sequence[Move]) -> Plan | None:
    """Drop the changes that the solver made only to lower the cost. The first is the one asked for."""

    def plan_of(chosen: Sequence[Move]) -> Plan | None:
        move = Move.joined(chosen)
        effect = editor.checker.effect_of(move)
        return None if effect.broken else Plan(move, effect)

    rooms_only = [one for one in changes[1:] if _times(one.taken) == _times(one.put)]
    kept, plan = list(changes), plan_of(changes)
    # Changes of room are first tried together, since an exchange of rooms cannot be undone by halves.
    for needless in (rooms_only, *([one] for one in reversed(changes[1:]))):
        fewer = [one for one in kept if one not in needless]
        if len(fewer) < len(kept) and (simpler := plan_of(fewer)):
            kept, plan = fewer, simpler
    return plan


def _times(lessons: Iterable[Lesson]) -> Counter[Time]:
    return Counter(lesson.time for lesson in lessons)
