"""Which offers are one lesson, though the sheet lists it for each class, code or section."""

from collections import defaultdict
from collections.abc import Hashable, Iterable

from django.utils.translation import gettext as _

from timetabling.intake.sheets import class_topics
from timetabling.intake.sheets.cells.names import label_key
from timetabling.intake.sheets.cells.weeks import Weeks
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.offering.grouping import name_key
from timetabling.intake.sheets.offering.offers import Offer

MOST_NAMES = 5  # under which one discipline is plausibly listed
FEW_GUESSES = 2


def join_offers(offers: list[Offer]) -> list[Offer]:
    offers = _join_classes(offers)
    _tell_of_twins(offers)
    return _join_cross_listed(offers)


def _join_classes(offers: list[Offer]) -> list[Offer]:
    firsts: dict[Hashable, Offer] = {}
    pairs = [(firsts.setdefault(_sign(offer) or id(offer), offer), offer) for offer in offers]
    pairs = [(first, other) for first, other in pairs if first is not other]
    guesses = sum(_is_a_guess(other) for _first, other in pairs)
    joined = set()
    for first, other in pairs:
        row, answer = other.lines[0].row, "together"
        if any(room and other.times[time] not in ("", room) for time, room in first.times.items()):
            answer = row.ask(class_topics.other_room(is_assumed=False), Column.ROOM)
        elif _is_a_guess(other):
            answer = row.ask(class_topics.cross_listed(True, guesses <= FEW_GUESSES))
        if answer == "together":
            first.absorb(other)
            joined.add(id(other))
            message = _("“%(name)s” is taught to the classes of these rows together.") % {"name": other.name}
            row.report.notice(message, first.lines[0].row.where, row.where, kind="joint")
    return [offer for offer in offers if id(offer) not in joined]


def _sign(offer: Offer) -> Hashable | None:
    """What the offers of different classes have in common if they are taught together."""
    line = offer.lines[0]
    audiences = [audience for line in offer.lines for audience in line.audiences]
    if offer.id or (offer.weeks == (Weeks.ALTERNATE.value,) and any(one.group for one in audiences)):
        return None  # an ID says which rows it has, and groups take turns
    if line.number:
        return offer.terms, line.number
    rooms = frozenset(offer.times.items())
    if offer.times and offer.professors:
        # With no classes to join, another code or room leaves a doubt, which is asked about later.
        return offer.terms, label_key(line.section), () if audiences else (plain(offer.code), rooms)
    if offer.times and all(offer.times.values()):
        return offer.terms, rooms
    labels = frozenset(label_key(audience.label) + audience.group for audience in audiences)
    if offer.code and audiences and (offer.times or (offer.professors and "" not in labels)):
        return (
            offer.terms,
            plain(offer.code),
            labels,
            frozenset(one.shifts for one in audiences),
            line.section,
        )
    return None


def _is_a_guess(offer: Offer) -> bool:
    """Neither a professor nor a room shows that what is at one time is one lesson."""
    return bool(offer.times) and not (offer.professors or offer.lines[0].number or all(offer.times.values()))


def _tell_of_twins(offers: list[Offer]) -> None:
    alike = defaultdict(list)
    for offer in offers:
        if offer.professors and not (offer.id or offer.times):
            alike[offer.terms].append(offer)
    for twins in alike.values():
        if len({course for offer in twins for course in offer.courses}) > 1 and len(twins) > 1:
            twins[0].lines[0].row.report.notice(
                _(
                    "The same professor gives a discipline of the same name to each course apart. "
                    "If they attend together, write the courses in one cell."
                ),
                *(line.row.where for offer in twins for line in offer.lines),
            )


def _join_cross_listed(offers: list[Offer]) -> list[Offer]:
    """Nobody teaches two disciplines at once, so those with the same professors and times may be one."""
    alike = defaultdict(list)
    for offer in offers:
        is_open = offer.times and offer.professors and not offer.id
        rooms = frozenset(offer.times.items())
        alike[(frozenset(offer.professors or ()), rooms, offer.weeks) if is_open else id(offer)].append(offer)
    keys = _key_columns(alike.values()) if len(alike) < len(offers) else set()
    pairs = [
        (first, other, len(others) < MOST_NAMES and _share_a_key(first, other, keys))
        for first, *others in alike.values()
        for other in others
        if not (_are_namesakes(first, other) and first.weeks == (Weeks.ALTERNATE.value,))  # they take turns
    ]
    # Joining waits if it rests on an unused column, or if no room shows that the rows are one lesson.
    is_assumed = not any(
        is_keyed or (_are_namesakes(first, other) and not all(first.times.values()))
        for first, other, is_keyed in pairs
    )
    joined = set()
    for first, other, is_keyed in pairs:
        is_likely = is_keyed or _are_namesakes(first, other)
        topic = class_topics.cross_listed(is_likely, is_assumed or not is_likely)
        if other.lines[0].row.ask(topic, None, f"“{other.name}”, “{first.name}”") == "together":
            first.absorb(other)
            joined.add(id(other))
    return [offer for offer in offers if id(offer) not in joined]


def _are_namesakes(one: Offer, other: Offer) -> bool:
    return name_key(one.lines[0].name) == name_key(other.lines[0].name)


def _key_columns(groups: Iterable[list[Offer]]) -> set[int]:
    """The unused columns whose values each belong to one professor's lesson, as a cross-listing key does."""
    holders: defaultdict[int, defaultdict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
    for number, group in enumerate(groups):
        for row in (offer.lines[0].row for offer in group):
            for at, (cell, column) in enumerate(zip(row.cells, row.table.columns, strict=False)):
                if cell and not column:
                    holders[at][cell].add(number)
    return {at for at, values in holders.items() if sum(map(len, values.values())) < 1.1 * len(values)}


def _share_a_key(one: Offer, other: Offer, keys: set[int]) -> bool:
    first, second = one.lines[0].row, other.lines[0].row
    # Two disciplines of one class, at one time, are rather a mistake in the timetable.
    if _are_namesakes(one, other) or first.table is not second.table or {*one.classes} & {*other.classes}:
        return False
    return any(cell and cell == second.cells[at] for at, cell in enumerate(first.cells) if at in keys)
