"""Giving a discipline to another professor: who could take it, and what that would do to the draft."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from django.utils.translation import gettext_noop

from scheduler.catalog.models import Discipline, Share
from scheduler.catalog.naming import fold
from scheduler.editing.moves import ChangeOfProfessor, Effect, effect_between
from scheduler.editing.state import Editor
from scheduler.engine import rules
from scheduler.engine.problem import Problem
from scheduler.engine.rules import Breach
from scheduler.loading.catalog import load_catalog
from scheduler.loading.drafts import OpenDraft, open_draft
from scheduler.loading.scope import SomeDisciplines
from scheduler.wording.fixes import heaviest_week


class Replacement(NamedTuple):
    """With no one leaving a professor is added, and with no one arriving one is removed."""

    discipline: str
    leaving: str | None
    arriving: str | None

    def applied_to(self, problem: Problem) -> Problem:
        name, leaving, arriving = self
        old = problem.disciplines[name]
        staff = tuple(who for who in (*old.professors, arriving) if who and who != leaving)
        shares = {arriving if who == leaving else who: share for who, share in old.shares.items()}
        new = replace(old, professors=staff, shares={who: shares[who] for who in staff if who in shares})
        return replace(problem, disciplines={**problem.disciplines, name: new})


@dataclass(frozen=True)
class Candidates:
    """The professors who could take a discipline: the course's own, and any who are qualified for it."""

    editor: Editor
    discipline: str
    others: tuple[int, ...] = ()  # the keys of further professors to load

    @cached_property
    def qualified(self) -> dict[int, int]:
        """Each qualified professor's place in the coordinator's ranking, by key."""
        subject = fold(self.editor.problem.disciplines[self.discipline].title)
        rows = self.editor.workspace.course.qualifications.values_list("professor", "subject", "rank")
        ranked = sorted((rank is None, rank, key) for key, name, rank in rows if fold(name) == subject)
        return {key: place for place, (*_, key) in enumerate(ranked)}

    @cached_property
    def opened(self) -> OpenDraft:
        workspace = self.editor.workspace
        keys = {*workspace.professors().values_list("pk", flat=True), *self.qualified, *self.others}
        return open_draft(self.editor.opened.draft, workspace.course, keys)

    @property
    def problem(self) -> Problem:
        return self.opened.timetable.problem

    @cached_property
    def _whole_term(self) -> Problem:
        """The discipline, and all that the candidates teach in any semester or course."""
        loaded, workspace = self.opened.loaded, self.editor.workspace
        professors = list(loaded.professor_keys.values())
        taught = workspace.term.disciplines.filter(professors__in=professors).values_list("pk", flat=True)
        keys = (loaded.discipline_keys[self.discipline], *taught)
        return load_catalog(
            SomeDisciplines(workspace.term, (workspace.course.pk,), keys=keys), professors
        ).problem

    def is_qualified(self, name: str) -> bool:
        return self.opened.loaded.professor_keys[name] in self.qualified

    def ranked(self, search: str = "") -> list[str]:
        """The qualified first, and then those who look free."""
        keys = self.opened.loaded.professor_keys
        teaching = self.problem.disciplines[self.discipline].professors
        found = (name for name in keys if name not in teaching and fold(search) in fold(name))
        last = len(keys)
        return sorted(
            found,
            key=lambda x: (
                not self.is_qualified(x),
                not self._looks_free(x),
                self.qualified.get(keys[x], last),
                fold(x),
            ),
        )

    def _looks_free(self, name: str) -> bool:
        timetable, professor = self.opened.timetable, self.problem.professors[name]
        times = {lesson.time for lesson in timetable.lessons_of("discipline", self.discipline)}
        taught = timetable.lessons_of("professor", name)
        busy = {x.time for x in taught if self.problem.share_a_week(self.discipline, x.discipline)}
        load = heaviest_week(self._whole_term, name)[0] + self.problem.disciplines[self.discipline].periods
        has_time = professor.workload is None or load <= professor.workload
        return (
            has_time
            and times.isdisjoint(busy)
            and (professor.available is None or times <= professor.available)
        )

    def allows(self, change: Replacement) -> bool:
        """Whether the leaving professor teaches the discipline, and the arriving one exists and does not."""
        teaching = self.problem.disciplines[self.discipline].professors
        may_arrive = change.arriving in self.problem.professors and change.arriving not in teaching
        return change.leaving in (None, *teaching) and (may_arrive or change.arriving is None)

    def as_move(self) -> ChangeOfProfessor:
        lessons = tuple(self.opened.timetable.lessons_of("discipline", self.discipline))
        return ChangeOfProfessor(lessons, lessons)

    def effect_of(self, change: Replacement) -> Effect:
        """Check the rules on all that the two professors teach."""
        problem, timetable = self.problem, self.opened.timetable
        taught = (problem.attendance.disciplines.get(("professor", who or ""), ()) for who in change[1:])
        names = sorted({change.discipline}.union(*taught))
        lessons = [lesson for name in names for lesson in timetable.lessons_of("discipline", name)]
        before, after = (
            rules.check(one.restricted_to(names), lessons) for one in (problem, change.applied_to(problem))
        )
        effect = effect_between(before, after, (), ())
        # The draft has only some semesters and courses, while a workload limits the whole term.
        old, new = self._whole_term, change.applied_to(self._whole_term)
        effect.broken = _with_overload(effect.broken, change.arriving, old, new)
        effect.mended = _with_overload(effect.mended, change.leaving, new, old)
        return effect

    def save(self, change: Replacement) -> None:
        """Change the catalog, and so every draft of the term. A share of the load passes to the newcomer."""
        loaded, workspace = self.opened.loaded, self.editor.workspace
        leaving, arriving = (loaded.professor_keys[who] if who else None for who in change[1:])
        discipline = Discipline.objects.select_for_update(no_key=True).get(
            pk=loaded.discipline_keys[change.discipline]
        )
        shares = Share.objects.filter(discipline=discipline)
        if arriving:
            discipline.professors.add(arriving)
            shares.filter(professor=arriving).delete()
            shares.filter(professor=leaving).update(professor=arriving)
        if leaving:
            discipline.professors.remove(leaving)
        workspace.record(discipline, gettext_noop("Professors"))

    def rows(self, discipline: str, professor: str | None) -> list[dict[str, int | None]]:
        """One side of a replacement, as an Edit keeps it."""
        loaded = self.opened.loaded
        key = loaded.professor_keys[professor] if professor else None
        return [{"discipline_id": loaded.discipline_keys[discipline], "professor_id": key}]


def _with_overload(breaches: list[Breach], professor: str | None, old: Problem, new: Problem) -> list[Breach]:
    """The breaches, with that of a professor's workload if their load grows past it from `old` to `new`."""
    if professor is None or (workload := new.professors[professor].workload) is None:
        return breaches
    before, after = (heaviest_week(problem, professor)[0] for problem in (old, new))
    if after <= max(before, workload):
        return breaches
    others = [breach for breach in breaches if (breach.rule, breach.who) != ("workload", professor)]
    return [*others, Breach("workload", "professor", professor, (), after - workload, after, workload)]
