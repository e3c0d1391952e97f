"""A scope's problem among what is settled around it: publications, and the rest of a wider draft."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from django.db.models import Q

from scheduler.commitments import Commitment, Resources, titled
from scheduler.engine import problem as engine
from scheduler.engine.week import Time, Week
from scheduler.models import Draft
from scheduler.problems import LoadedProblem, inverted, load_catalog
from scheduler.publishing.commitments import published_commitments
from scheduler.scope import Scope
from timetabling.catalog.models import Discipline
from timetabling.catalog.naming import unused_name


def load_problem(scope: Scope, draft: Draft | None = None) -> LoadedProblem:
    """Pass `draft` when the scope is that draft or one course's share of it."""
    loaded = load_catalog(scope)
    resources = Resources(
        list(loaded.professor_keys.values()),
        list(loaded.class_keys.values()),
        list(loaded.room_keys.values()),
    )
    if draft is None:
        return with_commitments(loaded, published_commitments(scope, resources))
    weights = {**loaded.problem.weights, **draft.weights}
    loaded = replace(loaded, problem=replace(loaded.problem, weights=weights))
    published = published_commitments(Scope.of(draft), resources)
    drafted = _rest_of_draft(draft, scope, resources)
    in_draft = {commitment.discipline for commitment in drafted}
    return with_commitments(loaded, drafted + [c for c in published if c.discipline not in in_draft])


def fixed_lessons(problem: engine.Problem) -> list[engine.Lesson]:
    """What to add to a scope's own lessons before checking them against the rules."""
    return [pin for pin in problem.pinned if problem.disciplines[pin.discipline].fixed]


def with_commitments(loaded: LoadedProblem, commitments: Iterable[Commitment]) -> LoadedProblem:
    """Add each commitment as a fixed discipline or, if the scope teaches it too, as pins."""
    problem = loaded.problem
    own, professors = inverted(loaded.discipline_keys), inverted(loaded.professor_keys)
    classes, rooms = inverted(loaded.class_keys), inverted(loaded.room_keys)
    disciplines, pins = dict(problem.disciplines), list(problem.pinned)
    joint: dict[str, list[engine.Lesson]] = {}
    taken: defaultdict[str, defaultdict[str, set[Time]]] = defaultdict(lambda: defaultdict(set))
    for commitment in commitments:
        shared = own.get(commitment.discipline or 0)
        name = shared or unused_name(commitment.title, disciplines)
        lessons = [
            engine.Lesson(name, day, period, rooms.get(room or 0))
            for day, period, room in commitment.lessons
            if (day, period) in problem.week.slot
        ]
        if shared:
            joint[name] = lessons
            continue
        # A fixed discipline either has a room for every lesson or needs none, so the two sorts stand apart.
        for part in filter(None, ([x for x in lessons if x.room], [x for x in lessons if not x.room])):
            name = unused_name(commitment.title, disciplines)
            disciplines[name] = fixed = engine.Discipline(
                name,
                tuple(classes[key] for key in commitment.classes if key in classes),
                tuple(professors[key] for key in commitment.professors if key in professors),
                len(part),
                name=commitment.title,
                rooms=tuple({lesson.room: None for lesson in part if lesson.room}),
                fixed=True,
            )
            for lesson in part:
                pins.append(lesson._replace(discipline=name))
                if lesson.room:
                    taken["room"][lesson.room].add(lesson.time)
                for kind, names in (("professor", fixed.professors), ("class", fixed.classes)):
                    for who in names:
                        taken[kind][who].add(lesson.time)
    pins = [pin for pin in pins if pin.discipline not in joint] + [x for held in joint.values() for x in held]
    surrounded = replace(
        problem,
        disciplines=disciplines,
        pinned=tuple(pins),
        professors=_excusing(problem.week, problem.professors, taken["professor"]),
        classes=_excusing(problem.week, problem.classes, taken["class"]),
        rooms=_excusing(problem.week, problem.rooms, taken["room"]),
    )
    return replace(loaded, problem=surrounded)


def _excusing(week: Week, owners: Mapping[str, Any], taken: Mapping[str, set[Time]]) -> dict[str, Any]:
    """Open the times of fixed lessons: if they have become unavailable, that is not this scope's to mend."""
    excused = dict(owners)
    for name, times in taken.items():
        owner = owners[name]
        if isinstance(owner, engine.Professor):
            owner = replace(owner, unwanted=owner.unwanted - times)
        if isinstance(owner, engine.ClassGroup) and owner.shifts is not None:
            in_shift = frozenset(
                time for time in week.times if week.period(time.period).shift in owner.shifts
            )
            if not times <= in_shift:
                usual = in_shift if owner.available is None else in_shift & owner.available
                owner = replace(owner, shifts=None, available=usual)
        excused[name] = (
            owner if owner.available is None else replace(owner, available=owner.available | times)
        )
    return excused


def _rest_of_draft(draft: Draft, scope: Scope, resources: Resources) -> list[Commitment]:
    staff, audience = Discipline.professors.through.objects, Discipline.classes.through.objects
    near = Q(discipline__in=staff.filter(professor__in=resources.professors).values("discipline")) | Q(
        discipline__in=audience.filter(classgroup__in=resources.classes).values("discipline")
    )
    if resources.rooms:
        near |= Q(room__isnull=False)
    rows = draft.lessons.filter(near).exclude(discipline__in=scope.disciplines())
    lessons, names, professors = defaultdict(list), {}, defaultdict(list)
    classes: defaultdict[int, dict[int, str]] = defaultdict(dict)
    for key, name, day, period, room in rows.order_by("pk").values_list(
        "discipline", "discipline__name", "day", "period", "room"
    ):
        lessons[key].append((day, period, room))
        names[key] = name
    for key, professor in staff.filter(discipline__in=list(names)).values_list("discipline", "professor"):
        professors[key].append(professor)
    for key, group, code in audience.filter(discipline__in=list(names)).values_list(
        "discipline", "classgroup", "classgroup__code"
    ):
        classes[key][group] = code
    return [
        Commitment(
            key, titled(name, classes[key].values()), professors[key], list(classes[key]), lessons[key]
        )
        for key, name in names.items()
    ]
