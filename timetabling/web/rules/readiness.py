"""What each Generate button covers, and the conflicts that can be found before a run."""

from dataclasses import dataclass, field, replace
from itertools import islice

from django.utils.translation import gettext_lazy as _

from scheduler.catalog.models import Course, Term
from scheduler.engine.explain.counting import certain_conflicts
from scheduler.engine.problem import Problem
from scheduler.engine.rules.targets import targets_of
from scheduler.loading.cache import cached, field_values
from scheduler.loading.catalog import LoadedProblem, load_catalog
from scheduler.loading.problem import with_published
from scheduler.loading.scope import Scope
from scheduler.models import Semesters
from scheduler.users.models import User
from scheduler.wording import words
from scheduler.wording.conflicts import Explanation, explain
from scheduler.wording.contradictions import Contradiction, find_contradictions
from timetabling.web.rules.explanations import LinkedExplanation, link_fixes

Explained = tuple[Explanation, dict[str, int]]  # with the keys of the own rules that it involves

# Past either limit the check would slow the page down, so it is left to the run.
MOST_CHECKED = 400  # disciplines
MOST_RULE_TARGETS = 20_000  # pairs of a rule and the person or disciplines that it applies to
MOST_SHOWN = 10
LABELS = {
    Semesters.ODD: _("Generate odd semesters"),
    Semesters.EVEN: _("Generate even semesters"),
    Semesters.ALL: _("Generate all semesters"),
}


@dataclass(frozen=True)
class Button:
    semesters: Semesters
    label: str
    disciplines: int
    classless: int  # how many disciplines it leaves out, because they have no class and so no semester


@dataclass
class Readiness:
    buttons: list[Button]
    catalog: LoadedProblem | None = None  # what was checked, if anything
    # Each with the semesters that it makes impossible, or "" if that is all of them.
    obstacles: list[tuple[LinkedExplanation, str]] = field(default_factory=list)
    more_obstacles: int = 0

    @property
    def is_checked(self) -> bool:
        return self.catalog is not None

    @property
    def disciplines(self) -> int:
        return self.buttons[-1].disciplines


def check_readiness(
    user: User, term: Term, course_ids: tuple[int, ...] | None, course: Course | None = None, back: str = ""
) -> Readiness:
    """Check what Generate would cover. The links to fixes return to the address `back`."""
    inputs = field_values(term, term.schedule)
    readiness, shown = cached((_check, term.pk, course_ids), inputs, lambda: _check(term, course_ids))
    linked = (
        link_fixes(user, term, course, [explained for explained, _stopped in shown], back) if shown else []
    )
    return replace(
        readiness, obstacles=[(one, stopped) for one, (_, stopped) in zip(linked, shown, strict=True)]
    )


def _check(term: Term, course_ids: tuple[int, ...] | None) -> tuple[Readiness, list[tuple[Explained, str]]]:
    """The part that is the same for every user. Obstacles are returned apart, to be linked per user."""
    scopes = [Scope(term, course_ids, semesters) for semesters in Semesters]
    covered = {
        scope: frozenset(scope.disciplines().order_by().values_list("pk", flat=True)) for scope in scopes
    }
    by_semesters = {scope.semesters: keys for scope, keys in covered.items()}
    classless = by_semesters[Semesters.ALL] - by_semesters[Semesters.ODD] - by_semesters[Semesters.EVEN]
    readiness = Readiness(
        [
            Button(semesters, str(LABELS[semesters]), len(keys), len(classless - keys))
            for semesters, keys in by_semesters.items()
        ]
    )
    if not 0 < readiness.disciplines <= MOST_CHECKED:
        return readiness, []

    catalog = load_catalog(Scope(term, course_ids))
    if _has_too_many_rules(catalog.problem):
        return readiness, []
    usable = [scope for scope in scopes if covered[scope]]
    # Buttons that cover the same disciplines are checked once.
    distinct = {covered[scope]: scope for scope in usable}
    explained = {keys: _explain_conflicts(_narrowed(catalog, keys), one) for keys, one in distinct.items()}
    found: dict[str, tuple[Explained, list[str]]] = {}
    for scope in usable:
        for explanation in explained[covered[scope]]:
            stopped = found.setdefault(" ".join(explanation[0].sentences), (explanation, []))[1]
            stopped.append(str(scope.semesters.label))
    shown = [
        (explanation, "" if len(set(stopped)) == len(usable) else words.listing(stopped))
        for explanation, stopped in islice(found.values(), MOST_SHOWN)
    ]
    readiness.catalog, readiness.more_obstacles = catalog, len(found) - len(shown)
    return readiness, shown


def _has_too_many_rules(problem: Problem) -> bool:
    targets = (target for rule in problem.rules.values() for target in targets_of(problem, rule))
    return any(islice(targets, MOST_RULE_TARGETS, None))


def _narrowed(catalog: LoadedProblem, disciplines: frozenset[int]) -> LoadedProblem:
    """A loaded problem cut down to some disciplines, which is much quicker than loading them again."""
    kept = {name: key for name, key in catalog.discipline_keys.items() if key in disciplines}
    problem = catalog.problem.restricted_to(kept)
    return replace(
        catalog,
        problem=problem,
        discipline_keys=kept,
        professor_keys={name: catalog.professor_keys[name] for name in problem.professors},
        class_keys={name: catalog.class_keys[name] for name in problem.classes},
    )


def _explain_conflicts(loaded: LoadedProblem, scope: Scope) -> list[Explained]:
    problem = with_published(loaded, scope).problem
    return [
        *(explain_contradiction(loaded, one) for one in find_contradictions(problem) if one.is_certain),
        *((explain(problem, one), loaded.rule_keys(one.rules)) for one in certain_conflicts(problem)),
    ]


def explain_contradiction(loaded: LoadedProblem, found: Contradiction) -> Explained:
    return found.explain(), loaded.rule_keys([found.least.id, found.most.id])
