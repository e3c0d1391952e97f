"""What publishing some lessons would do: the rules that they break, or the versions that they make."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from django.utils.translation import gettext as _

from scheduler.catalog.models import Course
from scheduler.engine import rules
from scheduler.engine.problem import Lesson
from scheduler.engine.rules.timetable import Timetable
from scheduler.loading.cache import cached, field_values
from scheduler.loading.catalog import LoadedProblem, load_catalog
from scheduler.loading.problem import fixed_lessons, for_checking
from scheduler.loading.scope import Scope
from scheduler.models import Draft, Publication, Semesters
from scheduler.publishing.new_versions import NewVersion, plan_versions
from scheduler.publishing.versions import lessons_of
from scheduler.wording import words
from scheduler.wording.breaches import describe_breach
from scheduler.wording.merging import merge_alike

MOST_BREACHES = 100


@dataclass(frozen=True)
class Proposal:
    """A timetable for some courses, checked against today's data and other courses' published lessons."""

    scope: Scope
    loaded: LoadedProblem
    lessons: Sequence[Lesson]
    keeps_other_semesters: bool = True  # whether semesters outside the scope stay published

    @cached_property
    def breaches(self) -> tuple[rules.Breach, ...]:
        problem = self.loaded.problem
        return rules.check(problem, [*self.lessons, *fixed_lessons(problem)]).hard

    @cached_property
    def new_versions(self) -> list[NewVersion]:
        return plan_versions(self.scope, self.loaded, self.lessons, self.keeps_other_semesters)

    @cached_property
    def overfull(self) -> list[str]:
        """A warning for each meeting with more students than seats, worst first. None stops publishing."""
        problem = self.loaded.problem
        found = rules.SOFT_RULES["room_capacity"](Timetable(problem, self.lessons))
        return [describe_breach(problem, one) for one in sorted(found, key=lambda one: one.limit - one.found)]


def propose_draft(draft: Draft, course: Course | None = None) -> Proposal:
    """One course's share of a draft, or all of it. Other courses' unpublished lessons are ignored."""
    scope = Scope.of(draft, course)
    catalog = load_catalog(scope)
    lessons = catalog.read_lessons(draft.lessons)
    return Proposal(scope, for_checking(catalog, scope, lessons), lessons)


def propose_version(publication: Publication, keep_other_semesters: bool = True) -> Proposal:
    """A version in place of its own semesters only, or in place of all that its course has published."""
    scope = Scope(publication.term, (publication.course_id,), Semesters(publication.semesters))
    replaced = scope if keep_other_semesters else replace(scope, semesters=Semesters.ALL)
    catalog = load_catalog(scope)
    lessons = lessons_of(publication, catalog)
    return Proposal(scope, for_checking(catalog, replaced, lessons), lessons, keep_other_semesters)


def check_version(publication: Publication) -> tuple[Proposal, list[str]]:
    """A version against today's data. Requests share the result, so it must not be changed.

    A current version that breaks no rule also gets what would change if its times were published again.
    """

    def check() -> tuple[Proposal, list[str]]:
        proposal = propose_version(publication)
        new_versions = proposal.new_versions if publication.is_current and not proposal.breaches else ()
        return proposal, [text for new in new_versions if not new.follows for text in new.sentences]

    term = publication.term
    inputs = publication.published_at, publication.is_current, field_values(term, term.schedule)
    return cached((check_version, publication.pk), inputs, check)


@dataclass
class Objections:
    """Why a proposal cannot be published, in sentences."""

    collisions: list[str] = field(default_factory=list)  # with lessons that are already published
    faults: list[str] = field(default_factory=list)  # all other broken hard rules
    unlisted: int = 0  # how many more there are
    joint_keys: list[int] = field(default_factory=list)  # of the joint disciplines that would have to move
    has_short_rest: bool = False

    def __bool__(self) -> bool:
        return bool(self.collisions or self.faults)


def objections_to(proposal: Proposal) -> Objections:
    problem, joint = proposal.loaded.problem, proposal.loaded.joint
    breaches = merge_alike(proposal.breaches)
    found = Objections(unlisted=max(0, len(breaches) - MOST_BREACHES))
    found.has_short_rest = any(breach.rule == "rest" for breach in breaches)
    involved = joint.intersection(lesson.discipline for breach in breaches for lesson in breach.lessons)
    moving = {breach.who for breach in breaches if breach.rule == "pinned"} & joint
    found.joint_keys = sorted(proposal.loaded.discipline_keys[name] for name in moving or involved)
    for breach in breaches[:MOST_BREACHES]:
        if breach.rule == "pinned" and breach.who in joint:
            found.collisions.append(_describe_joint(proposal, breach.who))
        elif any(problem.disciplines[lesson.discipline].fixed for lesson in breach.lessons):
            found.collisions.append(describe_breach(problem, breach))
        else:
            found.faults.append(describe_breach(problem, breach))
    return found


def _describe_joint(proposal: Proposal, name: str) -> str:
    problem = proposal.loaded.problem
    pins = [pin for pin in problem.pinned if pin.discipline == name]
    facts = {
        "discipline": problem.disciplines[name].title,
        "classes": words.listing(
            [*problem.disciplines[name].classes, *proposal.loaded.students.choices(name)]
        ),
        "when": words.when(problem.week, (pin.time for pin in pins)),
    }
    return _("%(discipline)s is taught jointly to %(classes)s, and is published for %(when)s.") % facts
