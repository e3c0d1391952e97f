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
        discipline = self.problem.disciplines[lesson.discipline]
        yield "discipline", discipline.id
        for professor in discipline.professors:
            yield "professor", professor
        for class_group in discipline.classes:
            yield "class", class_group
        if lesson.room is not None:
            yield "room", lesson.room

    def days(self, kind: Kind) -> Iterator[tuple[str, list[Lesson]]]:
        """Each day of each professor, class, discipline or room that has lessons."""
        for who, week in self.weeks[kind].items():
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
