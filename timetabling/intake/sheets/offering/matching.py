"""Matching what a sheet says to the term's disciplines, and working out what each becomes."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace

from django.db.models import Q
from django.utils.translation import gettext as _

from scheduler.catalog import models
from scheduler.catalog.naming import unused_name
from scheduler.catalog.offering.read import read_offering
from scheduler.catalog.offering.schema import Discipline
from scheduler.engine.week import Week
from scheduler.wording.words import listing
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.offering.grouping import hold_back
from timetabling.intake.sheets.offering.offers import Offer
from timetabling.intake.sheets.offering.pairing import BY_CODE, MOVED, codes_of, pair_up
from timetabling.intake.sheets.offering.professors import read_shares

ANY_SECTION = re.compile("any section|qualquer oferta")  # as our own export says it
Pair = tuple[Offer, Discipline | None]  # what a sheet says, and the stored discipline that it is about


@dataclass
class Match:
    offer: Offer
    before: Discipline | None
    after: Discipline


def stored_disciplines(term: models.Term, week: Week, courses: Collection[str]) -> list[Discipline]:
    """Those of some courses, with their weeks and rooms as a sheet gives them."""
    if term.pk is None:
        return []
    taught = models.Discipline.classes.through.objects.filter(
        classgroup__term=term, classgroup__course__name__in=courses
    )
    rows = term.disciplines.filter(
        Q(pk__in=taught.values("discipline")) | Q(course__name__in=courses, classes=None)
    )
    stored = read_offering(week, weeks=term.week_kinds.all(), disciplines=rows).with_selectors().disciplines
    for entry in stored.values():
        entry.rooms.sort()
    return list(stored.values())


def find_stored(offers: list[Offer], stored: list[Discipline], course_of: Mapping[str, str]) -> list[Pair]:
    """Pair each offer with its discipline: by its ID, its code and section, or its name within a class.

    What is then left may have moved between the sheet's classes, or have kept only its professors and times.
    """
    if not stored:
        return [(offer, None) for offer in offers]
    by_code = {entry.id: entry for entry in stored}
    courses = {
        entry.id: {course_of[code] for code in entry.classes} or {entry.course or ""} for entry in stored
    }
    identified = {offer.id for offer in offers if not courses.get(offer.id, set()).isdisjoint(offer.courses)}
    free = {index: offer for index, offer in enumerate(offers) if not offer.id}
    unclaimed = [entry for entry in stored if entry.id not in identified]
    coded = pair_up(free, unclaimed, lambda entry: courses[entry.id], BY_CODE)
    claimed = identified | {entry.id for entry in coded.values()}
    by_name: defaultdict[tuple[object, str], list[Discipline]] = defaultdict(list)
    for entry in stored:
        for home in _homes(entry.classes, entry.course) if entry.id not in claimed else ():
            by_name[home, plain(entry.name)].append(entry)
    claims: dict[str, Offer] = {}
    pairs: list[Pair] = []
    for index, offer in enumerate(offers):
        known = by_code[offer.id] if offer.id in identified else coded.get(index)
        found = [known] if known else _namesakes(offer, by_name)
        if len(found) > 1:
            offer.lines[0].row.doubt(
                Column.DISCIPLINE,
                _("The term has this as several disciplines: %(codes)s. Join or rename them there first.")
                % {"codes": listing(entry.id for entry in found)},
            )
            hold_back(offer.lines)
        elif not found:
            pairs.append((offer, None))
        elif (first := claims.setdefault(found[0].id, offer)) is offer:
            pairs.append((offer, found[0]))
        elif first.terms == offer.terms:
            first.absorb(offer)  # the term has them together, and nothing in the sheet says otherwise
        else:
            pairs.append((offer, None))
    listed = {code for offer in offers for code in offer.classes}
    free = {index: offer for index, (offer, before) in enumerate(pairs) if not (before or offer.id)}
    unclaimed = [entry for entry in unclaimed if entry.id not in claims and listed.issuperset(entry.classes)]
    moved = pair_up(free, unclaimed, lambda entry: courses[entry.id], MOVED)
    return [(offer, moved.get(index, before)) for index, (offer, before) in enumerate(pairs)]


def _homes(classes: Iterable[str], course: str | None) -> list[object]:
    """Where a name is unique: in each class or, for a discipline of no class, in its course."""
    return [*classes] or [(course,)]


def _namesakes(offer: Offer, by_name: defaultdict[tuple[object, str], list[Discipline]]) -> list[Discipline]:
    name = offer.own_name
    found = {
        entry.id: entry
        for home in _homes(offer.classes, offer.courses[0])
        for spelling in (plain(name), plain(offer.name))
        for entry in by_name[home, spelling]
    }
    if offer.code in found and (not offer.suffix or offer.suffix == offer.code):
        return [found[offer.code]]
    return [entry for entry in found.values() if not offer.suffix or plain(entry.name) == plain(name)]


def match_offers(pairs: list[Pair], course_of: Mapping[str, str], taken: set[str]) -> list[Match]:
    """What each discipline becomes. `course_of` is by class, and `taken` holds the codes in use."""
    courses = {course for offer, _before in pairs for course in offer.courses}
    listed = {(code, plain(offer.name)) for offer, _before in pairs for code in offer.classes}
    matches = []
    for offer, before in pairs:
        classes = list(offer.classes)
        if before is None:
            if offer.id in taken:
                offer.lines[0].row.notice(
                    _("Another course's discipline has this ID, so the row becomes a separate one.")
                )
            after = Discipline(
                id=_new_code(offer, taken),
                name=offer.own_name,
                periods=offer.periods,
                classes=[],
                professors=[],
            )
        else:
            # A class leaves only if the sheet gives it a discipline of its own, lists the classes by ID, or
            # has moved the discipline to others.
            classes += [
                code
                for code in (() if classes and set(classes).isdisjoint(before.classes) else before.classes)
                if (code, plain(before.name)) not in listed and not (offer.id and course_of[code] in courses)
            ]
            after = replace(before, periods=offer.periods)
            if _is_renamed(offer, before):
                after.name = offer.own_name
            if before.periods != offer.periods:
                after.pattern = None
        if not (before and classes):
            after.course = offer.courses[0]
        after.classes = _unless_same(classes, after.classes)
        if offer.professors is not None:
            after.professors = _unless_same(offer.professors, after.professors)
        after.students = after.students if offer.students is None else offer.students
        _add_details(offer, after, is_new=before is None)
        matches.append(Match(offer, before, after))
    return matches


def link_parts(matches: list[Match]) -> None:
    """A new part of a section requires the main part. Stored disciplines keep the links that they have."""
    entries = {id(match.offer): match.after for match in matches}
    for match in matches:
        main = entries.get(id(match.offer.requires))
        if main and not (match.before or main.requires) and main.subject_id != match.after.subject_id:
            match.after.requires = main.id


def _is_renamed(offer: Offer, before: Discipline) -> bool:
    """A sheet that gives only the code, or only one of several sections, says nothing against the name."""
    name, stored = plain(offer.own_name), plain(before.name)
    is_shortened = name == plain(offer.code) or stored.startswith(f"{name} (")
    is_namesake = offer.suffix == before.id and plain(offer.name) == stored  # its code tells it apart
    return name != stored and bool(offer.id or not (is_shortened or is_namesake))


def _unless_same(names: list[str], stored: list[str]) -> list[str]:
    """The same names in another order are no change."""
    return stored if set(names) == set(stored) else list(dict.fromkeys(names))


def _add_details(offer: Offer, after: Discipline, is_new: bool) -> None:
    """An empty cell leaves weeks, shares and other codes as they are. In our own export it clears them."""
    first = offer.lines[0]
    is_exported = bool(offer.id) and first.row.table.has(Column.WEEKS)
    shares = (
        read_shares(first, offer.periods) if len(after.professors) == len(first.professors or ()) else None
    )
    shares = shares if shares is not None else {} if is_exported else after.shares
    after.shares = {name: periods for name, periods in shares.items() if name in after.professors}
    after.weeks = list(offer.weeks) if offer.weeks is not None else [] if is_exported else after.weeks
    _add_choices(offer, after)
    # A new discipline whose code was taken keeps it here, so that exports can still give it.
    if is_exported or is_new or len(offer.codes) > 1 or {plain(offer.code)} - {"", *codes_of(after)}:
        after.codes = [code for code in offer.codes if code != after.id or is_exported]


def _add_choices(offer: Offer, after: Discipline) -> None:
    """Which of its classes take any section of its subject, and which may choose it."""
    after.places = after.places if offer.places is None else offer.places
    after.subject = offer.lines[0].row.own(Column.SUBJECT_ID)[:200] or after.subject or offer.subject
    electives, any_section = dict(after.electives), {*after.any_section, *offer.any_section}
    for line in offer.lines:
        if line.is_elective:
            electives = dict.fromkeys(line.classes) | electives
        elif line.is_elective is not None:
            electives = {code: number for code, number in electives.items() if code not in line.classes}
        if line.id and line.is_elective is False:
            any_section -= set(line.classes)
            any_section |= set(
                line.classes if ANY_SECTION.fullmatch(plain(line.row.own(Column.CATEGORY))) else ()
            )
    after.electives = electives = dict.fromkeys(offer.electives) | electives
    after.any_section = _unless_same(sorted(any_section - electives.keys()), after.any_section)
    after.drop_stale_choices()


def _new_code(offer: Offer, taken: set[str]) -> str:
    names = [name for name in (offer.id or offer.code, offer.own_name) if name]
    if offer.code and offer.suffix not in ("", offer.code):
        names.insert(0, f"{offer.code} ({offer.suffix})")
    endings = ["", *(f" ({group})" for group in offer.classes[:1])]
    codes = ((name + ending)[:200] for name in names for ending in endings)
    code = next((code for code in codes if code not in taken), names[0][:200])
    taken.add(code := unused_name(code, taken))
    return code
