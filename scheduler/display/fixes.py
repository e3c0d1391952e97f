"""The changes that would end a conflict, each with whose page it is made on."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from django.utils.translation import gettext as _

from scheduler.display import words
from scheduler.engine.problem import Problem
from scheduler.engine.result import Conflict

Page = Literal["professor", "professor_availability", "class", "discipline", "room"]
MOST_FIXES = 5


class Fix(NamedTuple):
    text: str
    kind: Page
    who: str


def suggest_fixes(problem: Problem, conflict: Conflict) -> list[Fix]:
    return [*_more_time(problem, conflict), *_looser_disciplines(problem, conflict)][:MOST_FIXES]


def _more_time(problem: Problem, conflict: Conflict) -> Iterator[Fix]:
    if conflict.cause == "workload":
        load = sum(d.periods for d in problem.disciplines.values() if conflict.professors[0] in d.professors)
        facts = {"professor": conflict.professors[0], "needed": words.periods(load)}
        yield Fix(
            _("Raise the workload of %(professor)s to %(needed)s.") % facts,
            "professor",
            conflict.professors[0],
        )
    elif "openings" in conflict.facts:
        # The engine has tried each of these, and the conflict's disciplines then fit.
        for kind, who, times in conflict.facts["openings"]:
            facts = {
                "who": problem.disciplines[who].title if kind == "discipline" else who,
                "when": words.when(problem.week, times),
            }
            yield Fix(
                _("Make %(who)s available at these times too: %(when)s.") % facts,
                _availability_page(kind),
                who,
            )
    elif "availability" in conflict.rules:
        limited = [
            ("professor", who) for who in conflict.professors if problem.professors[who].available is not None
        ]
        for who in conflict.classes:
            if problem.classes[who].available is not None or problem.classes[who].shifts is not None:
                limited.append(("class", who))
        limited += [
            ("discipline", who)
            for who in conflict.disciplines
            if problem.disciplines[who].available is not None
        ]
        limited += [("room", who) for who in conflict.rooms if problem.rooms[who].available is not None]
        # Whoever is overfull is the likeliest to need it.
        limited.sort(key=lambda owner: owner[1] not in conflict.facts.get("who", ()))
        for kind, who in limited[: MOST_FIXES - 2]:
            name = problem.disciplines[who].title if kind == "discipline" else who
            yield Fix(
                _("Make %(who)s available at more times.") % {"who": name}, _availability_page(kind), who
            )


def _availability_page(kind: str) -> Page:
    pages: dict[str, Page] = {"professor": "professor_availability", "class": "class", "room": "room"}
    return pages.get(kind, "discipline")


def _looser_disciplines(problem: Problem, conflict: Conflict) -> Iterator[Fix]:
    pinned = {pin.discipline for pin in problem.pinned}
    for name in conflict.disciplines:
        discipline = problem.disciplines[name]
        if discipline.fixed:
            continue
        if name in pinned and "pinned" in conflict.rules:
            text = _("Remove or move the pins of %(discipline)s.")
        elif discipline.pattern and "pattern" in conflict.rules:
            text = _("Change or remove the pattern of %(discipline)s.")
        elif discipline.rooms and "room_clash" in conflict.rules:
            text = _("Allow %(discipline)s another room.")
        elif discipline.professors and conflict.facts.get("kind") != "class":
            text = _("Give %(discipline)s to another professor, or fewer periods.")
        else:
            text = _("Give %(discipline)s fewer periods.")
        yield Fix(text % {"discipline": discipline.title}, "discipline", name)
