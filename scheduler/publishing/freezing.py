"""Turning a problem's lessons into the entries of a snapshot."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from uuid import uuid4

from scheduler.catalog.models import ClassGroup, Discipline
from scheduler.catalog.subjects import SUBJECT_ID
from scheduler.catalog.weeks import to_selectors
from scheduler.engine.problem import Lesson
from scheduler.engine.week import Week
from scheduler.loading.catalog import LoadedProblem
from scheduler.meetings import choose_colours
from scheduler.models.snapshot import Entry, Group, Named, Sitting, Snapshot, match_bells

# A meeting takes the uid of an earlier one that agrees in one of these, tried in order.
MATCH_KEYS: tuple[Callable[[Sitting], object], ...] = (
    lambda sitting: (sitting.day, sitting.periods),
    lambda sitting: sitting.day,
    lambda sitting: len(sitting.periods),
    lambda sitting: None,
)


def freeze_classes(loaded: LoadedProblem) -> dict[int, Group]:
    rows = ClassGroup.objects.filter(pk__in=loaded.class_keys.values())
    keys, classes = loaded.class_keys, loaded.problem.classes
    parts = {keys[name]: tuple(keys[part] for part in group.subgroups) for name, group in classes.items()}
    return {
        row[0]: Group(*row, parts[row[0]]) for row in rows.values_list("pk", "code", "course", "semester")
    }


def freeze_entries(
    loaded: LoadedProblem,
    lessons: Iterable[Lesson],
    groups: Mapping[int, Group],
    earlier: Mapping[int, Entry],
) -> dict[int, Entry]:
    """An entry for each of a scope's own disciplines, by key. Its meetings inherit the uids of `earlier`."""
    problem, placed = loaded.problem, defaultdict(list)
    for name, day, period, room in lessons:
        placed[name].append((day, period, Named(loaded.room_keys[room], room) if room else None))
    entries, links = {}, _links_between_sections(loaded)
    for name, key in loaded.discipline_keys.items():
        discipline = problem.disciplines[name]
        choices = loaded.students.choices(name)
        attending = (
            groups.get(loaded.class_keys[group]) for group in sorted([*discipline.classes, *choices])
        )
        entry = Entry(
            key,
            name,
            discipline.title,
            tuple(filter(None, attending)),
            tuple(Named(loaded.professor_keys[who], who) for who in sorted(discipline.professors)),
            _sittings(problem.week, placed[name], earlier[key].sittings if key in earlier else ()),
            0,  # see `with_colours`
            to_selectors(discipline.weeks, problem.weeks),
            tuple(sorted((loaded.professor_keys[who], share) for who, share in discipline.shares.items())),
            discipline.codes,
            *links.get(key, ("", None)),
            tuple(sorted((loaded.class_keys[group], is_elective) for group, is_elective in choices.items())),
        )
        entries[key] = with_room_parts(entry, loaded)
    return entries


def with_colours(snapshot: Snapshot) -> Snapshot:
    """Colours are chosen within one course, as in that course's share of a draft, so the two agree."""
    entries, leaves = snapshot.entries, snapshot.groups.leaves
    colours = choose_colours((one.name, leaves(group.key for group in one.classes)) for one in entries)
    coloured = (replace(one, colour=colour) for one, colour in zip(entries, colours, strict=True))
    return replace(snapshot, entries=tuple(coloured))


def with_room_parts(entry: Entry, loaded: LoadedProblem) -> Entry:
    """An entry with the parts of the sets of rooms that its meetings are in now."""
    keys, sets = loaded.room_keys, loaded.problem.room_sets.parts
    used = {room.key for room in entry.rooms} if sets else ()
    parts = [(keys[name], Named(keys[x], x)) for name in sets if keys[name] in used for x in sets[name]]
    return replace(entry, room_parts=tuple(sorted(parts))) if parts or entry.room_parts else entry


def _links_between_sections(loaded: LoadedProblem) -> dict[int, tuple[str, int | None]]:
    """Subjects and required sections as the catalog has them. A problem has only those of its scope."""
    rows = Discipline.objects.filter(pk__in=list(loaded.discipline_keys.values())).order_by()
    found = list(rows.values_list("pk", SUBJECT_ID, "requires", "term"))
    stating = Discipline.objects.filter(term__in={row[3] for row in found}).exclude(subject="").order_by()
    shared = set(stating.values_list("subject", flat=True).distinct())
    return {key: (subject if subject in shared else "", required) for key, subject, required, _term in found}


def under_bells(entry: Entry, then: Week, now: Week) -> Entry:
    """An entry with its periods moved from one bell schedule to the matching periods of another."""
    if then == now:
        return entry
    return replace(entry, sittings=_sittings(now, entry.lessons(match_bells(then, now)), entry.sittings))


def _sittings(
    week: Week, lessons: Iterable[tuple[str, str, Named | None]], earlier: Sequence[Sitting]
) -> tuple[Sitting, ...]:
    rows = defaultdict(list)
    for day, period, room in lessons:
        rows[day, room].append(week.position[period])
    sittings = [
        Sitting("", day, tuple(week.periods[row].id for row in stretch), room)
        for (day, room), taken in rows.items()
        for stretch in week.stretches(taken)
    ]
    sittings.sort(key=lambda sitting: (week.days.index(sitting.day), week.position[sitting.periods[0]]))
    unmatched = list(earlier)
    for match_key in MATCH_KEYS:
        for index, sitting in enumerate(sittings):
            alike = (old for old in unmatched if match_key(old) == match_key(sitting))
            if not sitting.uid and (match := next(alike, None)):
                unmatched.remove(match)
                sittings[index] = sitting._replace(uid=match.uid)
    return tuple(sitting if sitting.uid else sitting._replace(uid=str(uuid4())) for sitting in sittings)
