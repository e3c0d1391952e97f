"""Before the click: what each Generate button covers, and what would certainly fail."""

from collections import Counter
from dataclasses import dataclass, field

from django.utils.translation import gettext_lazy as _

from scheduler.engine.counting import certain_conflicts
from scheduler.models import Semesters
from scheduler.scope import Scope
from scheduler.sentences import words
from scheduler.sentences.conflicts import Explanation, explain
from scheduler.surroundings import load_problem
from scheduler.views.explanations import LinkedExplanation, link_fixes
from timetabling.accounts.models import User
from timetabling.catalog.models import Course, Discipline, Term

MOST_CHECKED = 400  # disciplines; a larger scope is checked by its run, off the page's time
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


@dataclass
class Readiness:
    buttons: list[Button]
    is_checked: bool = False
    # Each with the semesters that it stops, or "" if it stops every button.
    obstacles: list[tuple[LinkedExplanation, str]] = field(default_factory=list)
    more_obstacles: int = 0

    @property
    def disciplines(self) -> int:
        return self.buttons[-1].disciplines


def check_readiness(
    user: User, term: Term, course_ids: tuple[int, ...] | None, course: Course | None = None
) -> Readiness:
    sizes = _sizes(Scope(term, course_ids))
    readiness = Readiness([Button(one, str(LABELS[one]), sizes[one]) for one in Semesters])
    if not 0 < readiness.disciplines <= MOST_CHECKED:
        return readiness

    usable = [semesters for semesters in Semesters if sizes[semesters]]
    found: dict[str, tuple[Explanation, list[Semesters]]] = {}
    for semesters in usable:
        problem = load_problem(Scope(term, course_ids, semesters)).problem
        for conflict in certain_conflicts(problem):
            explanation = explain(problem, conflict)
            found.setdefault(" ".join(explanation.sentences), (explanation, []))[1].append(semesters)
    shown = list(found.values())[:MOST_SHOWN]
    linked = link_fixes(user, term, course, [explanation for explanation, stopped in shown])
    readiness.obstacles = [
        (explanation, "" if stopped == usable else words.listing(str(one.label) for one in stopped))
        for explanation, (unlinked, stopped) in zip(linked, shown, strict=True)
    ]
    readiness.is_checked, readiness.more_obstacles = True, len(found) - len(shown)
    return readiness


def _sizes(scope: Scope) -> Counter[Semesters]:
    sizes = Counter({Semesters.ALL: scope.disciplines().count()})
    for semesters in (Semesters.ODD, Semesters.EVEN):
        classes = Scope(scope.term, scope.course_ids, semesters).classes()
        taught = Discipline.classes.through.objects.filter(classgroup__in=classes)
        sizes[semesters] = taught.values("discipline").distinct().count()
    return sizes
