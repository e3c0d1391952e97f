"""Runs that start from a draft. Each makes a new draft and leaves the old one as it is."""

from scheduler.drafts import OpenDraft, open_draft
from scheduler.engine.problem import DEFAULT_WEIGHTS
from scheduler.models import Draft, Publication, Run, Semesters
from scheduler.problems import load_catalog
from scheduler.publishing.commitments import current_versions, involving
from scheduler.publishing.versions import lessons_of
from scheduler.runs.start import start_run
from scheduler.scope import Scope
from timetabling.accounts.models import User
from timetabling.catalog.access import courses_of


def regenerate_draft(user: User, draft: Draft, form_token: str = "") -> Run:
    """Generate the user's courses of a draft afresh. The term's pins hold, as they do in every run."""
    scope = Scope(draft.term, _own_courses(user, draft), Semesters(draft.semesters))
    return start_run(user, scope, weights=draft.weights, form_token=form_token)


def repair_draft(user: User, draft: Draft, form_token: str = "") -> Run:
    """Mend the user's courses of a draft with the fewest changes, by the `moved` rule. May raise RunRefused.

    A wrong lesson that is taught jointly cannot move while another course's version holds it. Where the user
    coordinates that course too, it joins the run and stays close to what it has published.
    """
    courses, opened = _own_courses(user, draft), open_draft(draft)
    partners = _joint_versions(user, opened)
    scope = Scope(
        draft.term, (*courses, *(version.course_id for version in partners)), Semesters(draft.semesters)
    )
    loaded = load_catalog(scope)
    drafted = Scope(draft.term, courses, scope.semesters).disciplines()
    previous = list(loaded.read_lessons(draft.lessons.filter(discipline__in=drafted)))
    for version in partners:
        known = {lesson.discipline for lesson in previous}
        previous += [lesson for lesson in lessons_of(version, loaded) if lesson.discipline not in known]
    # However little staying put mattered when the draft was made, it is the point of a repair.
    moved = max(opened.loaded.problem.weights["moved"], DEFAULT_WEIGHTS["moved"])
    return start_run(
        user, scope, previous=previous, weights={**draft.weights, "moved": moved}, form_token=form_token
    )


def _own_courses(user: User, draft: Draft) -> tuple[int, ...]:
    return tuple(draft.courses.filter(pk__in=courses_of(user)).values_list("pk", flat=True))


def _joint_versions(user: User, opened: OpenDraft) -> list[Publication]:
    draft, keys = opened.draft, opened.loaded.discipline_keys
    wrong = {
        lesson.discipline
        for breach in opened.verdict.hard
        if breach.rule != "pinned"
        for lesson in breach.lessons
    }
    return list(
        current_versions(draft.term)
        .filter(involving({"discipline": [keys[name] for name in wrong if name in keys]}))
        .filter(course__in=courses_of(user), semesters__in=[draft.semesters, Semesters.ALL])
        .exclude(course__in=draft.courses.all())
    )
