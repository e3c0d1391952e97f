"""What the home page leads with."""

from collections.abc import Collection
from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import ngettext, ngettext_lazy

from scheduler.catalog.models import Term
from scheduler.loading.cache import cached, field_values
from scheduler.users.models import User
from timetabling.display.campus.campus import Campus
from timetabling.display.campus.findings import KINDS, NO_PROFESSOR, NO_ROOM, OVERFULL, Findings
from timetabling.web.campus.forms import MINE

SENTENCES = {
    NO_ROOM: ngettext_lazy(
        "%(number)s discipline has no room.", "%(number)s disciplines have no room.", "number"
    ),
    OVERFULL: ngettext_lazy(
        "%(number)s discipline has more students than seats or places.",
        "%(number)s disciplines have more students than seats or places.",
        "number",
    ),
    NO_PROFESSOR: ngettext_lazy(
        "%(number)s discipline has no professor.", "%(number)s disciplines have no professor.", "number"
    ),
}
MOST_NAMES = 5


class Item(NamedTuple):
    text: str
    url: str = ""


def attention_items(user: User, term: Term, offered: Collection[int]) -> list[Item]:
    """For the user's own courses among those `offered`. A room manager hears of the rooms of all courses."""
    campus = Campus(user, term)
    if not ((own := campus.own_courses) or user.manages_rooms):
        return []
    inputs = field_values(term, term.schedule)
    found, published, has_earlier_bells = cached(
        (_survey, term.pk, campus.hidden), inputs, lambda: _survey(campus)
    )
    items = [Item(campus.bells_warning)] if has_earlier_bells else []
    for kind, sentence in SENTENCES.items():
        is_for_all = user.is_superuser or (user.is_room_manager and kind != NO_PROFESSOR)
        if number := sum(is_for_all or not own.isdisjoint(courses) for courses in found[kind]):
            query = f"?only={kind}" if is_for_all else f"?only={kind}&courses={MINE}"
            items.append(Item(sentence % {"number": number}, campus.url("findings") + query))
    # Until some course has published, the list of courses says all that there is to say.
    if len(own) > 1 and published and (late := own.intersection(offered) - published):
        waiting = [key for key in campus.courses if key in late]
        names = [campus.courses[key] for key in waiting[:MOST_NAMES]] + ["…"] * (len(waiting) > MOST_NAMES)
        message = ngettext(
            "%(number)s course has not published yet: %(names)s",
            "%(number)s courses have not published yet: %(names)s",
            len(waiting),
        )
        url = reverse("scheduler:course", args=[campus.term.pk, waiting[0]]) if len(waiting) == 1 else ""
        items.append(Item(message % {"number": len(waiting), "names": ", ".join(names)}, url))
    return items


def _survey(campus: Campus) -> tuple[dict[str, list[list[int]]], frozenset[int], bool]:
    """The courses of each finding by its kind, those that have published, and whether any has old bells."""
    findings = Findings(campus)
    found: dict[str, list[list[int]]] = {kind: [] for kind in KINDS}
    for one in findings.all:
        found[one.kind].append(findings.offered[one.discipline].courses)
    return found, campus.timetable.courses, bool(campus.timetable.with_earlier_bells)
