"""A scope's problem, with the lessons fixed outside it: published ones, and a draft's other courses'."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace

from django.db.models import Q

from scheduler.catalog.models import Discipline, Share
from scheduler.engine import rules
from scheduler.engine.problem import Lesson, Problem
from scheduler.loading.bookings import booking_commitments
from scheduler.loading.catalog import LoadedProblem, load_catalog
from scheduler.loading.commitments import Commitment, Resources, published_commitments
from scheduler.loading.fixed_lessons import with_commitments
from scheduler.loading.scope import Scope
from scheduler.models import Draft, Run
from scheduler.models.snapshot import titled


def load_problem(scope: Scope) -> LoadedProblem:
    return with_published(load_catalog(scope), scope)


def load_for_run(run: Run) -> LoadedProblem:
    """A run also works around weekly bookings. They break no rule of a draft: publishing settles them."""
    scope = Scope.of_run(run)
    catalog = load_catalog(scope)
    loaded = with_published(catalog, scope, booking_commitments(scope.term, catalog.problem.week))
    return loaded if run.previous is None else loaded.with_free_joint_rooms()


def load_for_draft(scope: Scope, draft: Draft, candidates: Collection[int] = ()) -> LoadedProblem:
    """The scope is the whole draft or a part of it. The rest of the draft is fixed around it."""
    loaded, whole = load_catalog(scope, candidates), Scope.of(draft)
    weights = {**loaded.problem.weights, **draft.weights}
    loaded = replace(loaded, problem=replace(loaded.problem, weights=weights))
    if loaded.students.concerned:
        loaded = replace(loaded, students=replace(loaded.students, stored=draft.enrolments))
    drafted = [] if scope == whole else _rest_of_draft(draft, whole, loaded)
    return with_published(loaded, whole, drafted).with_free_joint_rooms()


def with_published(loaded: LoadedProblem, scope: Scope, others: Iterable[Commitment] = ()) -> LoadedProblem:
    """Add what stays published outside a scope, and `others`, which replace the published times of theirs."""
    known = {commitment.discipline: commitment for commitment in others}
    published = published_commitments(scope, resources_of(loaded), loaded.problem.week)
    return with_commitments(loaded, [*(x for x in published if x.discipline not in known), *known.values()])


def for_checking(catalog: LoadedProblem, scope: Scope, lessons: Iterable[Lesson]) -> LoadedProblem:
    """`with_published` for lessons that will not move. It leaves out the rooms that they do not use."""
    used = catalog.problem.room_sets.overlapping({lesson.room for lesson in lessons if lesson.room})
    resources = replace(resources_of(catalog), rooms={catalog.room_keys[room] for room in used})
    published = published_commitments(scope, resources, catalog.problem.week)
    return with_commitments(catalog, published).with_free_joint_rooms()


def fixed_lessons(problem: Problem) -> list[Lesson]:
    """What to add to a scope's own lessons before checking them against the rules."""
    return [pin for pin in problem.pinned if problem.disciplines[pin.discipline].fixed]


def staying_close_to(problem: Problem, previous: tuple[Lesson, ...]) -> Problem:
    """The problem of changing a timetable as little as possible, in times and in rooms.

    A change of room costs more than any better room would save, so a lesson keeps its room unless a hard
    rule needs the change. A change of time costs more still, or a lesson would move just to get another room.
    """
    if not any(lesson.room for lesson in previous):
        return replace(problem, previous=previous)
    room_costs: Counter[Lesson] = Counter()
    for breach in rules.check(replace(problem, previous=()), previous).soft:
        if _is_about_rooms(problem, breach.rule):
            # Only the count of missing seats is a sum over the breach's lessons.
            count = breach.found - breach.limit if breach.rule == "room_capacity" else breach.count
            room_costs.update(dict.fromkeys(breach.lessons, count * problem.weight_of(breach.rule)))
    weights = dict(problem.weights)
    most_saved = max(room_costs.values(), default=0)
    weights["room_moved"] = max(weights["room_moved"], weights["moved"] // 2, most_saved + 1)
    weights["moved"] = max(weights["moved"], 2 * weights["room_moved"])
    return replace(problem, previous=previous, weights=weights)


def _is_about_rooms(problem: Problem, name: str) -> bool:
    if rule := problem.rules.get(name):
        return rule.reads_rooms
    return name in ("room_capacity", "room_change", "room_switch")


def resources_of(loaded: LoadedProblem) -> Resources:
    allowed = {discipline.rooms for discipline in loaded.problem.disciplines.values()}
    listed = (room for some in allowed for room in some or ())
    rooms = loaded.room_keys if None in allowed else loaded.problem.room_sets.overlapping(listed)
    return Resources(
        set(loaded.professor_keys.values()),
        set(loaded.class_keys.values()),
        {loaded.room_keys[room] for room in rooms},
        loaded.rules.named_disciplines.union(loaded.students.taken) - set(loaded.discipline_keys.values()),
    )


def _rest_of_draft(draft: Draft, whole: Scope, loaded: LoadedProblem) -> list[Commitment]:
    """The lessons of the draft's other courses, except those of disciplines no longer in its scope."""
    resources = resources_of(loaded)
    staff, audience = Discipline.professors.through.objects, Discipline.classes.through.objects
    teaching = staff.filter(professor__in=resources.professors, discipline__term=draft.term_id)
    attended = audience.filter(classgroup__in=resources.classes).values("discipline")
    near = Q(discipline__in=teaching.values("discipline").union(attended)) | Q(room__in=resources.rooms)
    near |= Q(discipline__in=resources.disciplines)
    own = list(loaded.discipline_keys.values())
    rows = draft.lessons.filter(near).exclude(discipline__in=own)
    lessons, professors = defaultdict(list), defaultdict(list)
    classes: defaultdict[int, dict[int, str]] = defaultdict(dict)
    for key, day, period, room in rows.order_by("pk").values_list("discipline", "day", "period", "room"):
        lessons[key].append((day, period, room))
    for key, professor in teaching.order_by("pk").values_list("discipline", "professor"):
        professors[key].append(professor)
    shares: defaultdict[int, dict[int, int]] = defaultdict(dict)
    shared = Share.objects.filter(professor__in=resources.professors, discipline__term=draft.term_id)
    for key, professor, periods in (
        shared.exclude(discipline__in=own).order_by("pk").values_list("discipline", "professor", "periods")
    ):
        shares[key][professor] = periods
        lessons.setdefault(key, [])  # one with no time still counts towards a workload
    weeks = defaultdict(list)
    meeting = Discipline.weeks.through.objects.filter(discipline__in=list(lessons)).order_by("pk")
    for key, kind in meeting.values_list("discipline", "weekkind__name") if loaded.problem.weeks else ():
        weeks[key].append(kind)
    names, disciplines = {}, whole.disciplines_among(list(lessons)).order_by("classes__code")
    for key, name, group, code in disciplines.values_list("pk", "name", "classes", "classes__code"):
        names[key] = name
        if group:
            classes[key][group] = code
    return [
        Commitment(
            key,
            titled(names[key], classes[key].values()),
            professors[key],
            [group for group in classes[key] if (key, group) not in loaded.students.choosing],
            held,
            weeks[key],
            shares[key],
        )
        for key, held in lessons.items()
        if key in names
    ]
