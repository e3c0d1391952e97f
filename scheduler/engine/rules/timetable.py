"""Lessons, indexed in the ways that the rules read them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from scheduler.engine.problem import Discipline, Lesson, Problem
from scheduler.engine.rules.breach import Kind

Days = dict[str, list[Lesson]]  # only the days with lessons, each in clock order


class Timetable:
    def __init__(self, problem: Problem, lessons: Iterable[Lesson]) -> None:
        self.problem = problem
        self.row = problem.week.position
        self.lessons = sorted(lessons, key=lambda lesson: problem.week.slot[lesson.time])
        self.weeks: dict[Kind, defaultdict[str, Days]] = {
            "professor": defaultdict(dict),
            "class": defaultdict(dict),
            "discipline": defaultdict(dict),
            "room": defaultdict(dict),
        }
        for lesson in self.lessons:
            for kind, who in self.involved(lesson):
                self.weeks[kind][who].setdefault(lesson.day, []).append(lesson)

    def involved(self, lesson: Lesson) -> Iterator[tuple[Kind, str]]:
        """Of classes, only those with no subgroups: they are the ones that are judged."""
        yield "discipline", lesson.discipline
        yield from self.problem.attendance.people[lesson.discipline]
        if lesson.room is not None:
            yield "room", lesson.room

    def judged_weeks(self, kind: Kind) -> Iterator[tuple[str, Days]]:
        """Each week of each professor, class or room: one for each selection that the kinds of week make."""
        attendance = self.problem.attendance
        for who, week in self.weeks[kind].items():
            if not self.problem.weeks:
                yield who, week
                continue
            if kind == "professor" or kind == "class":
                names = attendance.disciplines[kind, who]
            else:
                names = list(dict.fromkeys(lesson.discipline for lesson in self.lessons_of(kind, who)))
            for selection in map(set, attendance.selections(names)):
                days = {day: [x for x in held if x.discipline in selection] for day, held in week.items()}
                yield who, {day: held for day, held in days.items() if held}

    def days(self, kind: Kind) -> Iterator[tuple[str, list[Lesson]]]:
        """Each day that has lessons, of each of the judged weeks."""
        for who, week in self.judged_weeks(kind):
            for lessons in week.values():
                yield who, lessons

    def week_of(self, kind: Kind, who: str) -> Days:
        return self.weeks[kind].get(who, {})

    def lessons_of(self, kind: Kind, who: str) -> list[Lesson]:
        return [lesson for lessons in self.week_of(kind, who).values() for lesson in lessons]

    def stretches(self, day: Sequence[Lesson]) -> list[list[Lesson]]:
        """Split one day's lessons into runs of neighbouring periods, with one lesson for each period."""
        at = {self.row[lesson.period]: lesson for lesson in day}
        return [[at[row] for row in rows] for rows in self.problem.week.stretches(at)]

    @cached_property
    def meetings(self) -> dict[str, list[list[Lesson]]]:
        return {
            name: [run for day in self.week_of("discipline", name).values() for run in self.stretches(day)]
            for name in self.problem.disciplines
        }

    @cached_property
    def costed(self) -> list[Discipline]:
        """The disciplines whose own soft rules count."""
        return [discipline for discipline in self.problem.disciplines.values() if not discipline.fixed]
