"""What a change to the offering must respect. The API and the forms both ask here.

Only fields that change are checked: a problem file may hold things that a page would refuse, such as one name
twice in a class, and those must not block other edits.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduler.catalog.groups import Groups
from scheduler.catalog.models import ClassGroup, Discipline, Professor, Term
from scheduler.catalog.naming import fold
from scheduler.catalog.offering.compare import Difference
from scheduler.catalog.offering.tables import TABLES
from scheduler.catalog.search import namesake
from scheduler.catalog.subjects import SUBJECT_ID
from scheduler.catalog.weeks import TRAIT_NAMES, select_kinds
from scheduler.engine.week import Week
from scheduler.formats.errors import FormatError
from scheduler.formats.json_schema import TEXT, ids_of, validate
from scheduler.formats.problem_json import DEEPEST_SUBGROUP, LONGEST_REQUIREMENT, MOST_DISCIPLINES

_ids_of = cache(ids_of)


class Fault(NamedTuple):
    difference: Difference
    field: str
    message: str


Changes = Sequence[Difference]


def check_differences(term: Term, week: Week, differences: Changes) -> Iterator[Fault]:
    """What is wrong with these changes, taken together. Nothing is written."""
    yield from _check_values(term, week, differences)
    for kind, check in CHECKS:
        if changes := [one for one in differences if one.kind == kind]:
            yield from check(term, week, changes)


def check_size(term: Term, added: int) -> str:
    """The message, if the term cannot take this many more disciplines."""
    if added <= 0 or (total := added + (term.disciplines.count() if term.pk else 0)) <= MOST_DISCIPLINES:
        return ""
    message = _("The term would have %(total)s disciplines, and the limit is %(most)s.")
    return message % {"total": total, "most": MOST_DISCIPLINES}


def check_ids(ids: list[str], known: Collection[str], noun: str) -> str:
    """The message, if an id is unknown or repeated."""
    return _validation_message(_ids_of(noun), ids, {noun: known})


def check_professor_name(name: str, own_key: int | None = None) -> str:
    if not (twin := namesake(Professor.objects.exclude(pk=own_key or 0), name)):
        return ""
    return _(
        "There is already a professor called %(name)s. If it is the same person, choose them on a "
        "discipline's page, whatever their course. If not, write a name that tells them apart."
    ) % {"name": twin}


def as_sentence(cause: str) -> str:
    """A problem file's message, which follows a place and a colon, as a sentence of its own."""
    return cause[0].upper() + cause[1:] + "." * (cause[-1] != ")")


def _validation_message(kind: Any, value: Any, known: dict[str, Collection[str]]) -> str:
    try:
        validate(kind, value, known)
    except FormatError as error:
        return as_sentence(str(error).partition(": ")[2])
    return ""


def _changing(changes: Changes, *fields: str) -> list[Difference]:
    return [one for one in changes if not set(fields).isdisjoint(one.fields)]


def _as_list(reference: str | list[str] | None) -> list[str]:
    return [reference] if isinstance(reference, str) else reference or []


def _check_values(term: Term, week: Week, differences: Changes) -> Iterator[Fault]:
    """Text must be such as a problem file can hold, and references must name what will exist."""

    @cache
    def known(noun: str) -> set[str]:
        kind = {"room": "term_rooms"}.get(noun) or next(k for k, t in TABLES.items() if t.noun == noun)
        changes = [one for one in differences if one.kind == kind]
        ids = {*TABLES[kind].keys(term), *(one.id for one in changes)}
        return ids - {one.id for one in changes if not one.after}

    for one in differences:
        references = TABLES[one.kind].references
        for name in one.fields:
            if not (value := getattr(one.after, name)):
                continue
            message = ""
            if name == "shifts":
                message = check_ids(value, week.shift_masks, "shift")
            elif name == "weeks":
                kinds = known("kind of week")
                selectors = [selector for selector in value if select_kinds([selector], kinds)]
                message = check_ids(value, {*TRAIT_NAMES, *kinds, *selectors}, "kind of week")
            elif name in references:
                # A stored reference may stay, such as one to a room that is out of use for now.
                noun, stored = references[name].noun, _as_list(getattr(one.before, name, None))
                ids = _as_list(value)
                if len(set(ids)) < len(ids) or not known(noun).issuperset(set(ids) - set(stored)):
                    message = check_ids(ids, known(noun).union(stored), noun)
            elif isinstance(value, str):
                message = _validation_message(TEXT, value, {})
            if message:
                yield Fault(one, name, message)


def _check_professors(term: Term, week: Week, changes: Changes) -> Iterator[Fault]:
    new: dict[str, str] = {}
    for one in _changing(changes, "id"):
        if (twin := new.setdefault(fold(one.id), one.id)) != one.id:
            yield Fault(one, "id", f"There is already a professor called {twin} in this list.")
        elif message := check_professor_name(one.id):
            yield Fault(one, "id", message)


def _check_codes(term: Term, week: Week, changes: Changes) -> Iterator[Fault]:
    kind, new = changes[0].kind, [one for one in _changing(changes, "id") if "\0" not in one.id]
    rows = TABLES[kind].rows(term).filter(code__in=[one.id for one in new])
    taken = set(rows.values_list("code", flat=True))
    if kind == "classes":
        message = _("Another class of this term already has this code.")
    else:
        message = _("Another discipline of this term already has this code.")
    yield from (Fault(one, "id", message) for one in new if one.id in taken)


def _check_nesting(term: Term, week: Week, changes: Changes) -> Iterator[Fault]:
    if not (growing := [one for one in _changing(changes, "subgroups") if one.after.subgroups]):
        return
    replaced = {(one.before or one.after).id for one in changes if not one.after or "subgroups" in one.fields}
    links = ClassGroup.subgroups.through.objects.filter(from_classgroup__term=term)
    subgroups: defaultdict[str, list[str]] = defaultdict(list)
    for whole, part in links.values_list("from_classgroup__code", "to_classgroup__code"):
        if whole not in replaced:
            subgroups[whole].append(part)
    for one in growing:
        code = (one.before or one.after).id
        groups = Groups({**subgroups, code: one.after.subgroups})
        if code in groups.within(one.after.subgroups):
            yield Fault(one, "subgroups", _("The class would contain itself."))
        elif groups.depth(code, upwards=True) + groups.depth(code) > DEEPEST_SUBGROUP:
            message = _("Groups of groups go at most %(most)s deep.") % {"most": DEEPEST_SUBGROUP}
            yield Fault(one, "subgroups", message)
        else:
            subgroups[code] = one.after.subgroups


def _check_disciplines(term: Term, week: Week, changes: Changes) -> Iterator[Fault]:
    for one in _changing(changes, "periods"):
        if one.after.periods < (pinned := len(one.after.pins)):
            message = ngettext(
                "It has %(number)s pinned lesson. Unpin it first.",
                "It has %(number)s pinned lessons. Unpin some first.",
                pinned,
            )
            yield Fault(one, "periods", message % {"number": pinned})
    for one in _changing(changes, "periods", "pattern"):
        if one.after.pattern and (message := _check_pattern(one.after.pattern, one.after.periods, week)):
            yield Fault(one, "pattern", message)
    for one in _changing(changes, "rooms", "needs_room"):
        if one.after.rooms and not one.after.needs_room:
            yield Fault(one, "rooms", _("Untick these rooms, or say that it needs a room."))
    for one in _changing(changes, "room_features", "needs_room"):
        if one.after.room_features and not one.after.needs_room:
            yield Fault(one, "room_features", _("Untick these features, or say that it needs a room."))
    features = cache(term.room_features)
    for one in _changing(changes, "room_features"):
        asked, stored = one.after.room_features, one.before.room_features if one.before else []
        if asked and (message := check_ids(asked, {*features(), *stored}, "feature")):
            yield Fault(one, "room_features", message)
    for one in _changing(changes, "shares", "professors"):
        for who in sorted(one.after.shares.keys() - set(one.after.professors)):
            yield Fault(one, "shares", f"{who!r} has a share, and is not one of its professors.")
    for one in _changing(changes, "codes"):
        if not all(code.isprintable() and {",", ";"}.isdisjoint(code) for code in one.after.codes):
            yield Fault(one, "codes", "A code cannot hold a comma, a semicolon or a control character.")
    new = [one for one in changes if not one.before]
    if message := check_size(term, len(new) - sum(not one.after for one in changes)):
        yield Fault(new[-1], "id", message)


def _check_pattern(pattern: list[int], periods: int, week: Week) -> str:
    longest = max(map(len, week.stretches(range(len(week.periods)))))
    if sum(pattern) != periods:
        message = _("The pattern adds up to %(sum)s, but the weekly periods are %(periods)s.")
    elif len(pattern) > len(week.days):
        message = _("Each meeting takes a day of its own, and the week has only %(days)s.")
    elif max(pattern) > longest:
        message = _("A meeting must fit in one shift, and the longest shift holds %(longest)s.")
    else:
        return ""
    return message % {"sum": sum(pattern), "periods": periods, "days": len(week.days), "longest": longest}


def _check_choices(term: Term, week: Week, changes: Changes) -> Iterator[Fault]:
    for name in ("any_section", "electives"):
        for one in _changing(changes, name):
            for code in sorted(set(getattr(one.after, name)) - set(one.after.classes)):
                yield Fault(one, name, f"{code!r} is not one of its classes.")
    for one in _changing(changes, "any_section", "electives"):
        for code in sorted(one.after.electives.keys() & set(one.after.any_section)):
            yield Fault(one, "electives", f"{code!r} is in any_section too, which makes it compulsory.")


def _check_requirements(term: Term, week: Week, changes: Changes) -> Iterator[Fault]:
    if not (moving := _changing(changes, "requires", "subject")):
        return
    if not any(one.after.requires or one.after.subject for one in moving):
        return
    rows = term.disciplines.order_by().values_list("code", SUBJECT_ID, "requires__code")
    sections = {code: (subject, required) for code, subject, required in rows}
    sections |= {(one.before or one.after).id: (one.after.subject_id, one.after.requires) for one in moving}
    links = Groups({code: [required] for code, (_subject, required) in sections.items() if required})
    for one in moving:
        code = (one.before or one.after).id
        related = links.within(links.subgroups.get(code, ())) | links.containing(links.parents.get(code, ()))
        if any(sections[other][0] == one.after.subject_id for other in related if other in sections):
            message = _("A section cannot belong to itself or to another section of the same subject.")
        elif links.depth(code) + links.depth(code, upwards=True) > LONGEST_REQUIREMENT:
            message = _("At most %(most)s sections can belong to one another in a chain.")
        else:
            continue
        field = "requires" if one.after.requires and "requires" in one.fields else "subject"
        yield Fault(one, field, message % {"most": LONGEST_REQUIREMENT})


def _check_names(term: Term, week: Week, changes: Changes) -> Iterator[Fault]:
    """A class has one subject of each name. Two disciplines may swap their names or their classes."""
    moving = _changing(changes, "name", "classes")
    codes = {code for one in moving for code in one.after.classes if "\0" not in code}
    links = Discipline.classes.through.objects.filter(classgroup__term=term, classgroup__code__in=codes)
    links = links.exclude(discipline__in=[one.before.pk for one in changes if one.before])
    held = list(links.values_list("classgroup__code", "discipline__name", "discipline__subject"))
    arriving = []
    for one in changes:
        for code in one.after.classes if one.after else ():
            if "name" in one.fields or code not in one.before.classes:
                arriving.append((one, code))
            else:
                held.append((code, one.after.name, one.after.subject))
    names = {(code, fold(name)): (name, subject) for code, name, subject in held}
    for one, code in arriving:
        key = code, fold(one.after.name)
        if key in names and not (one.after.subject and one.after.subject == names[key][1]):
            message = _("Class %(class)s already has a discipline called %(name)s.")
            yield Fault(one, "name", message % {"class": code, "name": names[key][0]})
        names.setdefault(key, (one.after.name, one.after.subject))


CHECKS: list[tuple[str, Callable[[Term, Week, Changes], Iterator[Fault]]]] = [
    ("professors", _check_professors),
    ("classes", _check_codes),
    ("classes", _check_nesting),
    ("disciplines", _check_codes),
    ("disciplines", _check_disciplines),
    ("disciplines", _check_choices),
    ("disciplines", _check_requirements),
    ("disciplines", _check_names),
]
