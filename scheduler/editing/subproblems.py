"""Solving some disciplines of a draft again, with all its other lessons held where they are."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from django.utils.translation import gettext as _

from scheduler.editing.refusals import DataChanged, Refused
from scheduler.editing.solver_process import SolverUnavailable, solver
from scheduler.editing.state import Editor
from scheduler.engine.options import Options
from scheduler.engine.own_rule import Rule
from scheduler.engine.problem import Discipline, Problem
from scheduler.engine.result import Result
from scheduler.loading.problem import load_for_draft
from scheduler.loading.scope import SomeDisciplines
from scheduler.models import Semesters

# A budget of moves, about a second's worth, so that the same question gets the same answer.
SHORT_SOLVE = Options(iterations=3_000_000, threads=1)
# A breach of these cannot make a subproblem infeasible: it drops the rule, or can satisfy it in place.
IGNORED_BREACHES = frozenset({"period_count", "pattern", "workload", "room_allowed"})


def subproblem(editor: Editor, names: Collection[str], more: Mapping[str, int] | None = None) -> Problem:
    """Some disciplines, each with as many periods as it has placed, and any `more`. The rest are fixed.

    It has no students, since the editor moves nobody to another section.
    """
    opened, workspace = editor.opened, editor.workspace
    keys = tuple(opened.loaded.discipline_keys[name] for name in names)
    scope = SomeDisciplines(
        opened.draft.term, (workspace.course.pk,), Semesters(opened.draft.semesters), keys
    )
    loaded = load_for_draft(scope, opened.draft)
    if loaded.discipline_keys.keys() != set(names):
        raise DataChanged
    problem, placed = loaded.problem, Counter(lesson.discipline for lesson in opened.lessons)
    placed.update(more or {})
    resized = {name: _resized(problem.disciplines[name], placed[name]) for name in names}
    unfinished = {d.id for d in editor.timetable.costed if placed[d.id] < d.periods}
    return replace(
        problem,
        disciplines={
            name: replace(one, subject=None, places=None, requires=None)
            for name, one in {**problem.disciplines, **resized}.items()
        },
        demand={},
        # Changes of time and room do not affect workloads.
        professors={name: replace(one, workload=None) for name, one in problem.professors.items()},
        rules={rule.id: rule for rule in _relaxed_rules(editor, problem, unfinished)},
        previous=(),
    )


def _resized(discipline: Discipline, periods: int) -> Discipline:
    return discipline if periods == discipline.periods else replace(discipline, periods=periods, pattern=None)


def _relaxed_rules(editor: Editor, problem: Problem, unfinished: set[str]) -> Iterator[Rule]:
    """The own rules, without bounds such as a minimum that the unplaced lessons could still meet."""
    for rule in problem.rules.values():
        named = editor.problem.rules.get(rule.id, rule).disciplines
        lacking = unfinished if named is None else unfinished.intersection(named)
        if rule.is_about_people:
            people = (person for name in lacking for person in editor.problem.attendance.people[name])
            yield replace(rule, incomplete=frozenset(people))
        elif binding := rule.relaxed_for_subproblem() if lacking else rule:
            yield binding


def disciplines_in_breach(editor: Editor) -> set[str]:
    """The disciplines that break a rule where they are. Unless they stay fixed, a solve may be infeasible."""
    faults = (breach for breach in editor.opened.verdict.hard if breach.rule not in IGNORED_BREACHES)
    return {lesson.discipline for breach in faults for lesson in breach.lessons}


def solve_briefly(problem: Problem) -> Result:
    try:
        return solver.solve(problem, SHORT_SOLVE)
    except SolverUnavailable:
        raise Refused(_("The search is busy or is still starting. Try again in a minute.")) from None
