"""Commitments into a problem, as fixed disciplines.

What has gone wrong among the commitments themselves is for their own courses to mend, so it never makes a
scope impossible: a professor who has since become unavailable, or whom two of them now need at once.
"""

from collections.abc import Iterable
from dataclasses import replace

from scheduler.engine.problem import Discipline, Lesson, Problem
from scheduler.storage.bookings import Bookings
from scheduler.storage.catalog import LoadedProblem, inverted
from scheduler.storage.commitments import Commitment
from timetabling.catalog.naming import unused_name
from timetabling.catalog.weeks import select_kinds


def with_commitments(loaded: LoadedProblem, commitments: Iterable[Commitment]) -> LoadedProblem:
    """Add each commitment as a fixed discipline or, if the scope teaches it too, as pins."""
    problem, bookings = loaded.problem, Bookings(loaded.problem)
    own, professors = inverted(loaded.discipline_keys), inverted(loaded.professor_keys)
    classes, rooms = inverted(loaded.class_keys), inverted(loaded.room_keys)
    disciplines, joint, pins = dict(problem.disciplines), set(), []
    fixed: dict[int, list[str]] = {}
    named = loaded.rules.named_disciplines
    times = {(time.day, time.period): time for time in problem.week.times}
    for commitment in commitments:
        places = [
            (time, rooms.get(room or 0))
            for day, period, room in commitment.lessons
            if (time := times.get((day, period)))
        ]
        if name := own.get(commitment.discipline):
            joint.add(name)
            pins += [Lesson(name, *time, room) for time, room in places]
            continue
        attending = [classes[key] for key in commitment.classes if key in classes]
        teaching = [professors[key] for key in commitment.professors if key in professors]
        shares = {professors[key]: share for key, share in commitment.shares.items() if key in professors}
        # If its kinds of week are gone, it stands in the way every week.
        weeks = tuple(select_kinds(commitment.weeks, problem.weeks)) if commitment.weeks else ()
        parts = bookings.book(attending, teaching, places, weeks, shares)
        for participants, part in parts.items():
            if not (any(participants) or commitment.discipline in named):
                continue
            name = unused_name(commitment.title, disciplines)
            disciplines[name] = Discipline(
                name,
                participants.classes,
                participants.professors,
                len(part),
                name=commitment.title,
                rooms=tuple({room: None for _, room in part if room}),
                fixed=True,
                weeks=weeks or None,
                shares={who: shares[who] for who in participants.professors if who in shares},
            )
            shares |= dict.fromkeys(disciplines[name].shares, 0)  # a share counts in one part only
            fixed.setdefault(commitment.discipline, []).append(name)
            pins += [Lesson(name, *time, room) for time, room in part]
    pinned = (*(pin for pin in problem.pinned if pin.discipline not in joint), *pins)
    problem = _unreserved(replace(bookings.excused(), disciplines=disciplines, pinned=pinned))
    problem = loaded.rules.bind(problem, fixed)
    return replace(loaded, problem=problem, joint=frozenset(joint))


def _unreserved(problem: Problem) -> Problem:
    """A time that was reserved after fixed lessons took it is closed to the other disciplines alone."""
    taken = problem.reserved & {
        pin.time for pin in problem.pinned if problem.disciplines[pin.discipline].fixed
    }
    if not taken:
        return problem
    whole = frozenset(problem.week.times)
    disciplines = {
        name: d if d.fixed else replace(d, available=(whole if d.available is None else d.available) - taken)
        for name, d in problem.disciplines.items()
    }
    return replace(problem, disciplines=disciplines, reserved=problem.reserved - taken)
