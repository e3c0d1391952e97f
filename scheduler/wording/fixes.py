"""The changes that would end a conflict, each with the page on which it is made."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple, cast

from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from scheduler.engine.explain.counting import by_counting
from scheduler.engine.explain.remedies import MOST_REMEDIES, Remedy, leaves_rooms_short, remedies, with_remedy
from scheduler.engine.problem import Problem
from scheduler.engine.result import Conflict
from scheduler.engine.rules import Breach
from scheduler.wording import words

Page = Literal[
    "professor",
    "professor_availability",
    "class",
    "discipline",
    "pins",
    "room",
    "rooms",
    "rule",
    "reserved",
    "class_subjects",
]
TEXTS = {
    "wish": _("Make the rule “%(who)s” a wish, or remove it."),
    "available": _("Make %(who)s available at more times."),
    "pins": _("Remove or move the pins of %(who)s."),
    "pattern": _("Change or remove the pattern of %(who)s."),
    "rooms": _("Allow %(who)s another room."),
    "professors": _("Give %(who)s to another professor."),
    "periods": _("Give %(who)s fewer periods."),
    "shifts": _("Let %(who)s have lessons in another shift."),
}

# For each hard rule: the advice, and the page that sets its limit. None is the page of whoever breaks it.
SOURCES: dict[str, tuple[Any, Page | None]] = {
    "availability": (_("Change when %(who)s is available."), None),
    "workload": (_("Change the workload of %(who)s."), "professor"),
    "period_count": (_("Change the weekly periods of %(who)s."), None),
    "pattern": (TEXTS["pattern"], None),
    "pinned": (TEXTS["pins"], "pins"),
    "room_allowed": (TEXTS["rooms"], None),
}


class Fix(NamedTuple):
    text: str
    kind: Page
    who: str


def suggest_fixes(problem: Problem, conflict: Conflict) -> list[Fix]:
    """The remedies that the run has tested or, if it stored none, those that counting cannot rule out."""
    if "remedies" in conflict.facts:
        found = [Remedy(*remedy) for remedy in conflict.facts["remedies"]]
    else:
        part = problem.restricted_to(conflict.disciplines)

        def may_help(remedy: Remedy) -> bool:
            if by_counting(with_remedy(part, remedy)) == "impossible":
                return False
            return not (conflict.facts.get("shortage") and leaves_rooms_short(problem, conflict, remedy))

        found = list(remedies(problem, conflict, may_help))
    fixes = (_fix(problem, conflict, one) for one in found)
    return [*_more_capacity(problem, conflict), *_electives(conflict), *fixes][:MOST_REMEDIES]


def change_rule(rule: str) -> Fix:
    return Fix(_("Change the rule “%(who)s”.") % {"who": rule}, "rule", rule)


def fix_for(problem: Problem, breach: Breach) -> Fix | None:
    """Where to change what a broken hard rule demands. A clash has no such place."""
    if breach.rule in problem.rules:
        return change_rule(breach.rule)
    if breach.rule not in SOURCES:
        return None
    if breach.rule == "availability" and any(lesson.time in problem.reserved for lesson in breach.lessons):
        return Fix(str(_("Change the reserved times.")), "reserved", "")
    text, page = SOURCES[breach.rule]
    title = problem.disciplines[breach.who].title if breach.kind == "discipline" else breach.who
    return Fix(text % {"who": title}, page or _page_of(breach.kind), breach.who)


def _page_of(kind: str) -> Page:
    return "professor_availability" if kind == "professor" else cast(Page, kind)


def _more_capacity(problem: Problem, conflict: Conflict) -> Iterator[Fix]:
    if conflict.cause == "workload":
        who = conflict.professors[0]
        facts = {"professor": who, "needed": words.periods(heaviest_week(problem, who)[0])}
        yield Fix(_("Raise the workload of %(professor)s to %(needed)s.") % facts, "professor", who)
    elif conflict.cause == "no_such_room":
        yield Fix(str(_("Give a room those features.")), "rooms", "")
    elif "room_clash" in conflict.rules:
        number = (conflict.facts.get("shortage") or {"more": 1})["more"]
        text = ngettext("Add %(number)s room.", "Add %(number)s rooms.", number) % {"number": number}
        yield Fix(text, "rooms", "")


def _electives(conflict: Conflict) -> Iterator[Fix]:
    """A class that has more lessons than times may not be meant to attend them all."""
    if conflict.facts.get("kind") == "class" and len(conflict.disciplines) > 1 and conflict.classes:
        who = next((name for name in conflict.facts["who"] if name in conflict.classes), conflict.classes[0])
        text = _("If not all of %(who)s takes all of these, make some of them electives or sections.")
        yield Fix(text % {"who": who}, "class_subjects", who)


def heaviest_week(problem: Problem, professor: str) -> tuple[int, tuple[str, ...]]:
    """A professor's load, and the disciplines that make it."""
    weeks = problem.attendance.selections(problem.attendance.disciplines.get(("professor", professor), []))
    loads = ((sum(problem.disciplines[name].load_for(professor) for name in week), week) for week in weeks)
    return max(loads, default=(0, ()))


def _fix(problem: Problem, conflict: Conflict, remedy: Remedy) -> Fix:
    change, kind, who = remedy
    facts, text = {"who": problem.disciplines[who].title if kind == "discipline" else who}, TEXTS[change]
    for *whose, times in conflict.facts.get("openings", ()) if change == "available" else ():
        if whose == [kind, who]:
            facts["when"] = words.when(problem.week, times)
            text = _("Make %(who)s available at these times too: %(when)s.")
    return Fix(text % facts, "pins" if change == "pins" else _page_of(kind), who)
