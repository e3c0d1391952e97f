"""Why there is no timetable, and what change would make one possible."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduler.engine.compile.openings import Openings
from scheduler.engine.problem import Problem
from scheduler.engine.result import Conflict
from scheduler.engine.rules import HARD_RULES
from scheduler.engine.week import Time, clock
from scheduler.vocabulary import LONGEST_LIST
from scheduler.wording import words
from scheduler.wording.fixes import Fix, heaviest_week, suggest_fixes
from scheduler.wording.own_rules import Names
from scheduler.wording.own_rules.breaches import amount

MOST_DAYS_LISTED_SINGLY = 2
MOST_NAMES_IN_HEADLINE = 4


@dataclass(frozen=True)
class Explanation:
    sentences: list[str]
    fixes: list[Fix]
    headline: str = ""  # a short sentence to lead with, where the first one has long lists
    full_list: str = ""  # every discipline, if the sentences name only some

    @property
    def text(self) -> str:
        return " ".join([*self.sentences, *(fix.text for fix in self.fixes)])


def explain(problem: Problem, conflict: Conflict) -> Explanation:
    problem = words.with_distinct_titles(problem)
    sentences = [*_room_shortage(problem, conflict), *CAUSES[conflict.cause](problem, conflict)]
    if conflict.cause != "own_rule" and (own := _own_rules(conflict)):
        said = ngettext(
            "The cause includes the rule %(rules)s.", "The cause includes the rules %(rules)s.", len(own)
        )
        sentences.append(said % {"rules": words.listing(own)})
    fixes, headline = suggest_fixes(problem, conflict), _headline(problem, conflict)
    return Explanation(sentences, fixes, headline, _full_list(problem, conflict))


def _full_list(problem: Problem, conflict: Conflict) -> str:
    if len(conflict.disciplines) <= LONGEST_LIST:
        return ""
    titles = sorted(problem.disciplines[name].title for name in conflict.disciplines)
    return _("All the disciplines involved: %(disciplines)s.") % {"disciplines": "; ".join(titles)}


def _headline(problem: Problem, conflict: Conflict) -> str:
    """A short first sentence, which counts the disciplines where the full one would list too many."""
    facts, number, cause = conflict.facts, len(conflict.disciplines), conflict.cause
    people = (*conflict.professors, *conflict.classes) if cause == "own_rule" else facts.get("who", ())
    if facts.get("shortage") or number + len(people) <= MOST_NAMES_IN_HEADLINE:
        return ""
    counted = ngettext("%(number)s discipline", "%(number)s disciplines", number) % {"number": number}
    said = {"disciplines": counted, "needed": words.periods(facts.get("needed", 0))}
    if cause == "own_rule":
        said["rules"] = words.listing(_own_rules(conflict))
        return _("No arrangement of the %(needed)s of %(disciplines)s satisfies %(rules)s.") % said
    if cause == "overfull" and len(people) == 1:
        said |= {"who": people[0], "found": facts["found"]}
        return _("%(who)s has %(needed)s in %(disciplines)s, and time for only %(found)s.") % said
    if cause == "workload":
        who = conflict.professors[0]
        said = {"professor": who, "limit": words.periods(problem.professors[who].workload or 0)}
        said["needed"] = words.periods(heaviest_week(problem, who)[0])
        return _("%(professor)s has a workload of %(limit)s a week, and is given %(needed)s.") % said
    return _("%(disciplines)s cannot all be placed together.") % said if number > 1 else ""


def _own_rules(conflict: Conflict) -> list[str]:
    return [f"“{rule}”" for rule in conflict.rules if rule not in HARD_RULES]


def _room_shortage(problem: Problem, conflict: Conflict) -> Iterator[str]:
    if shortage := conflict.facts.get("shortage"):
        facts = {
            "number": shortage["more"],
            "rooms": words.listing(shortage["like"]),
            "when": _when(problem, shortage["times"]),
        }
        any_room = ngettext(
            "The term needs at least %(number)s more room: %(when)s.",
            "The term needs at least %(number)s more rooms: %(when)s.",
            shortage["more"],
        )
        like_these = ngettext(
            "The term needs at least %(number)s more room like %(rooms)s: %(when)s.",
            "The term needs at least %(number)s more rooms like %(rooms)s: %(when)s.",
            shortage["more"],
        )
        yield (like_these if shortage["like"] else any_room) % facts


def _own_rule(problem: Problem, conflict: Conflict) -> Iterator[str]:
    facts = {
        "rules": words.listing(_own_rules(conflict)),
        "who": words.listing([*conflict.professors, *conflict.classes]),
        "needed": words.periods(conflict.facts["needed"]),
        "disciplines": words.titles(problem, conflict.disciplines),
    }
    if facts["who"]:
        yield (
            _("%(who)s has %(needed)s of %(disciplines)s, and no arrangement of them satisfies %(rules)s.")
            % facts
        )
    else:
        yield _("No arrangement of the %(needed)s of %(disciplines)s satisfies %(rules)s.") % facts
    yield from _own_rule_figures(problem, conflict)


def _own_rule_figures(problem: Problem, conflict: Conflict) -> Iterator[str]:
    """The figures that prove the conflict, if it has any. Runs of earlier releases have none."""
    facts = conflict.facts
    if "found" in facts:
        sentence = _("In the times available, the rule leaves room for only %(periods)s.")
        yield sentence % {"periods": words.periods(facts["found"])}
    elif "reach" in facts:
        rule = next(problem.rules[name] for name in conflict.rules if name in problem.rules)
        yield _("The rule asks for at least %(least)s, and the most possible is %(most)s.") % {
            "least": amount(rule.measure, rule.min or 0),
            "most": facts["reach"],
        }
    elif "days" in facts:
        yield _("With those days between them, %(meetings)s span %(days)s, and the week has %(length)s.") % {
            "meetings": amount("meetings", facts["meetings"]),
            "days": amount("days", facts["days"]),
            "length": problem.week.length,
        }


def _when(problem: Problem, times: Iterable[Time]) -> str:
    """Times in words. Over many days, the days that have the same times are grouped."""
    chosen = frozenset(Time(*time) for time in times)
    if len({time.day for time in chosen}) > MOST_DAYS_LISTED_SINGLY:
        return Names(problem.week, {}).times(chosen)
    return words.when(problem.week, chosen) or _("never")


def _too_few_periods(problem: Problem, conflict: Conflict) -> Iterator[str]:
    discipline, times = problem.disciplines[conflict.disciplines[0]], conflict.facts["times"]
    facts = {
        "discipline": discipline.title,
        "needed": words.periods(discipline.periods),
        "who": words.listing([*discipline.professors, *discipline.classes, discipline.title]),
        "found": len(times),
        "when": _when(problem, times),
    }
    if times:
        yield (
            _("%(discipline)s needs %(needed)s a week, and availability leaves it only %(found)s: %(when)s.")
            % facts
        )
    else:
        yield _("%(discipline)s needs %(needed)s a week, and no time suits %(who)s together.") % facts


def _pattern_too_long(problem: Problem, conflict: Conflict) -> Iterator[str]:
    discipline = problem.disciplines[conflict.disciplines[0]]
    yield _(
        "%(discipline)s must meet as %(pattern)s, each meeting on a different day, "
        "and that does not fit the times open to it: %(when)s."
    ) % {
        "discipline": discipline.title,
        "pattern": words.pattern(discipline),
        "when": _when(problem, conflict.facts["times"]),
    }


def _no_such_room(problem: Problem, conflict: Conflict) -> Iterator[str]:
    discipline = problem.disciplines[conflict.disciplines[0]]
    sentence = (
        _("%(discipline)s needs a room with %(features)s, and none of its allowed rooms is one: %(rooms)s.")
        if discipline.rooms
        else _("%(discipline)s needs a room with %(features)s, and the term has none.")
    )
    yield sentence % {
        "discipline": discipline.title,
        "features": words.listing(f"“{name}”" for name in discipline.room_features),
        "rooms": words.listing(discipline.rooms or ()),
    }


def _too_many_pins(problem: Problem, conflict: Conflict) -> Iterator[str]:
    discipline = problem.disciplines[conflict.disciplines[0]]
    yield _("%(discipline)s has %(needed)s a week, and is pinned at %(found)s times.") % {
        "discipline": discipline.title,
        "needed": words.periods(discipline.periods),
        "found": conflict.facts["found"],
    }


def _pin_unavailable(problem: Problem, conflict: Conflict) -> Iterator[str]:
    facts = {
        "discipline": words.titles(problem, conflict.disciplines),
        "when": _when(problem, conflict.facts["times"]),
    }
    if "room_allowed" in conflict.rules:
        yield _("%(discipline)s is pinned to a room that it does not allow: %(when)s.") % facts
    else:
        yield (
            _("%(discipline)s is pinned when its professor, class or room is not available: %(when)s.")
            % facts
        )


def _workload(problem: Problem, conflict: Conflict) -> Iterator[str]:
    professor = conflict.professors[0]
    load, taught = heaviest_week(problem, professor)
    yield _(
        "%(professor)s has a workload of %(limit)s a week, and is given %(needed)s in %(disciplines)s."
    ) % {
        "professor": professor,
        "limit": words.periods(problem.professors[professor].workload or 0),
        "needed": load,
        "disciplines": words.titles(problem, taught),
    }


def _overfull(problem: Problem, conflict: Conflict) -> Iterator[str]:
    sentences = {
        "professor": _(
            "%(who)s must teach %(needed)s of %(disciplines)s, with time for only %(found)s: %(when)s."
        ),
        "class": _(
            "%(who)s must attend %(needed)s of %(disciplines)s, with time for only %(found)s: %(when)s."
        ),
        "room": _("%(disciplines)s need %(needed)s in %(who)s, with time for only %(found)s: %(when)s."),
    }
    yield sentences[conflict.facts["kind"]] % {
        "who": words.listing(conflict.facts["who"]),
        "needed": words.periods(conflict.facts["needed"]),
        "disciplines": words.titles(problem, conflict.disciplines),
        "found": conflict.facts["found"],
        "when": _when(problem, conflict.facts["times"]),
    }


def _no_arrangement(problem: Problem, conflict: Conflict) -> Iterator[str]:
    """No simple count explains this conflict, so say where each discipline can go and what they share."""
    yield _("There is no way to place all of %(disciplines)s.") % {
        "disciplines": words.titles(problem, conflict.disciplines)
    }
    if rest := conflict.facts.get("rest"):
        evening, morning = rest["lessons"]
        last, first = (problem.week.position[lesson[2]] for lesson in rest["lessons"])
        yield _(
            "At best, %(professor)s teaches %(evening)s until %(end)s on %(day)s and %(morning)s "
            "at %(start)s on %(next_day)s: %(found)s of rest, and %(limit)s are required."
        ) % {
            "professor": rest["professor"],
            "evening": problem.disciplines[evening[0]].title,
            "end": clock(problem.week.periods[last].end),
            "day": words.day_in_sentence(evening[1]),
            "morning": problem.disciplines[morning[0]].title,
            "start": clock(problem.week.periods[first].start),
            "next_day": words.day_in_sentence(morning[1]),
            "found": words.duration(problem.week.rest_between(last, first)),
            "limit": words.duration(round(60 * problem.rest_hours)),
        }
    if len(conflict.disciplines) <= LONGEST_LIST:
        yield from _constraints(problem.restricted_to(conflict.disciplines), conflict)
    else:
        yield _("Together they involve %(who)s.") % {
            "who": words.listing([*conflict.professors, *conflict.classes, *conflict.rooms])
        }


def _constraints(problem: Problem, conflict: Conflict) -> Iterator[str]:
    openings = Openings(problem)
    for name, discipline in problem.disciplines.items():
        facts = {
            "discipline": discipline.title,
            "needed": words.periods(discipline.periods),
            "pattern": words.pattern(discipline),
            "when": _when(problem, problem.week.times_in(openings.of_discipline[name])),
            "pins": _when(problem, (pin.time for pin in openings.pins[name])),
        }
        if discipline.fixed:
            yield _("%(discipline)s cannot move, since another timetable has it: %(pins)s.") % facts
            continue
        if discipline.pattern and "pattern" in conflict.rules:
            yield _("%(discipline)s must meet as %(pattern)s within: %(when)s.") % facts
        else:
            yield _("%(discipline)s needs %(needed)s within: %(when)s.") % facts
        if openings.pins[name] and "pinned" in conflict.rules:
            yield _("%(discipline)s is pinned: %(pins)s.") % facts
    for (kind, who), names in problem.attendance.disciplines.items():
        if len(names) > 1 and f"{kind}_clash" in conflict.rules:
            sentence = (
                _("%(who)s attends %(disciplines)s.")
                if kind == "class"
                else _("%(who)s teaches %(disciplines)s.")
            )
            yield sentence % {"who": who, "disciplines": words.titles(problem, names)}
    if conflict.rooms:
        yield _("They have only these rooms to share: %(rooms)s.") % {"rooms": words.listing(conflict.rooms)}


CAUSES: dict[str, Callable[[Problem, Conflict], Iterator[str]]] = {
    "no_such_room": _no_such_room,
    "too_few_periods": _too_few_periods,
    "pattern_too_long": _pattern_too_long,
    "too_many_pins": _too_many_pins,
    "pin_unavailable": _pin_unavailable,
    "workload": _workload,
    "overfull": _overfull,
    "own_rule": _own_rule,
    "tangle": _no_arrangement,
}
