"""The disciplines of a sheet, each with a name that tells it from its namesakes."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable

from django.utils.translation import gettext as _

from scheduler.catalog.bells import shift_name
from scheduler.catalog.naming import unused_name
from scheduler.catalog.weeks import name_weeks
from timetabling.intake.sheets import class_topics
from timetabling.intake.sheets.cells.names import label_key
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.offering.grouping import group_lines, hold_back, name_key
from timetabling.intake.sheets.offering.joining import join_offers
from timetabling.intake.sheets.offering.lines import Line
from timetabling.intake.sheets.offering.offers import Offer
from timetabling.intake.sheets.offering.timing import Timing


def gather_offers(lines: list[Line], timing: Timing) -> list[Offer]:
    """The disciplines that are in no doubt. One doubtful row holds back all of its discipline's."""
    offers = []
    for group in group_lines(lines):
        if not (settled := timing.settle(group)):
            hold_back(group)
            continue
        offers.append(offer := Offer(group, *settled))
        if len(group) > 1 and not offer.id and len(offer.professors or ()) > 1:
            message = _("“%(name)s” is one discipline, with all the professors of its rows.")
            group[0].row.report.notice(
                message % {"name": offer.name}, *(line.row.where for line in group), kind="rows"
            )
        if len(group) > 1 and not (offer.id or offer.professors or offer.times or offer.classes):
            message = _("“%(name)s” is one discipline, since nothing that is read tells its rows apart.")
            group[0].row.report.notice(
                message % {"name": offer.name}, *(line.row.where for line in group), kind="repeats"
            )
    offers = join_offers(offers)
    _find_subjects(offers)
    _tell_apart(offers)
    return offers


def _find_subjects(offers: list[Offer]) -> None:
    """Namesakes with different section labels are alternatives: a student takes one of them."""
    namesakes = defaultdict(list)
    for offer in offers:
        for home in offer.homes if offer.lines[0].section and not offer.id else ():
            namesakes[home, name_key(offer.name), plain(offer.code)].append(offer)
    for (home, _name, _code), group in namesakes.items():
        sections = defaultdict(list)
        for offer in sorted(group, key=lambda offer: -offer.periods):
            sections[label_key(offer.lines[0].section), offer.lines[0].number].append(offer)
        if len({label for label, _number in sections}) < 2:
            continue
        first = group[0]
        subject = next((offer.subject for offer in group if offer.subject and not offer.requires), first.code)
        subject = subject or f"{first.name[:140]} ({first.courses[0][:50]})"
        for offer in group:
            if not isinstance(home, str) or offer.lines[0].row.ask(class_topics.PARALLEL) == "sections":
                _offer_as_a_section(offer, subject, list(sections.values()), home)


def _offer_as_a_section(offer: Offer, subject: str, sections: list[list[Offer]], home: Hashable) -> None:
    """A section may be in parts, such as a lecture and a lab. Its students take them all."""
    main, position = next(
        (parts[0], at) for parts in sections for at, one in enumerate(parts) if one is offer
    )
    if not offer.subject:
        offer.subject = f"{subject[:190]} · {position + 1}" if position else subject
        offer.requires = main if position else None
    if isinstance(home, str):
        # If the whole class had to take a part that some sections lack, those sections would stay empty.
        is_everyones = all(len(parts) > position for parts in sections)
        (offer.any_section if is_everyones else offer.electives).append(home)


def _tell_apart(offers: list[Offer]) -> None:
    """Namesakes are told apart by whatever differs: their codes, sections, weeks, professors and so on."""
    for group in _namesakes(offers):
        traits = [
            (
                offer.code,
                offer.lines[0].section,
                offer.lines[0].number,
                name_weeks(offer.weeks or ()),
                ", ".join(offer.professors or ()),
                "" if offer.classes else ", ".join(map(shift_name, offer.lines[0].shifts)),
                ", ".join(offer.classes),
            )
            for offer in group
        ]
        shown: list[tuple[str, ...]] = [()] * len(group)
        for values in zip(*traits, strict=True):
            uses = Counter(shown)
            if len(set(zip(shown, values, strict=True))) > len(uses):
                shown = [
                    (*own, value) if uses[own] > 1 else own for own, value in zip(shown, values, strict=True)
                ]
        taken: set[str] = set()
        for offer, own in zip(group, shown, strict=True):
            offer.suffix = unused_name(
                offer.suffix or re.sub(r"[()]", "", ", ".join(filter(None, own)))[:48], taken
            ).strip()
            taken.add(offer.suffix)


def _namesakes(offers: Iterable[Offer]) -> list[list[Offer]]:
    found = defaultdict(list)
    for offer in offers:
        for home in offer.homes if not offer.id else ():
            found[home, name_key(offer.name)].append(offer)
    return [group for group in found.values() if len(group) > 1]
