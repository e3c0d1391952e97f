"""A term's own rules in the problem file."""

from collections.abc import Callable, Collection
from dataclasses import fields
from typing import Any

from scheduler.engine.own_rule import Rule
from scheduler.engine.problem import Problem
from scheduler.engine.rules import HARD_RULES, SOFT_RULES
from scheduler.engine.rules.measures import MEASURES
from scheduler.engine.rules.own import KINDS, PER
from scheduler.engine.week import MINUTES_A_DAY, Time, TimeSet, Week
from scheduler.formats.json_fields import Field

MOST_RULES = 20_000
MOST_NAMES = 1_000_000  # in all rules together, with "all" counted in full
MOST_OPTIONS = 1000
HEAVIEST = 100_000


def read_times(field: Field, week: Week) -> TimeSet:
    days = field.members(optional=week.days).items()
    return frozenset(Time(day, one) for day, ids in days for one in ids.some_of(week.position, "period"))


def read_rules(listed: Field, problem: Problem) -> dict[str, Rule]:
    """The rules of a problem that is otherwise read."""
    rules: dict[str, Rule] = {}
    names = 0
    for item in listed.items(MOST_RULES):
        rule = read_rule(item, problem)
        if rule.id in rules:
            item.refuse(f"the id {rule.id!r} is used twice")
        rules[rule.id] = rule
        if (names := names + _names_in(rule, problem)) > MOST_NAMES:
            item.refuse(f'the rules name more than {MOST_NAMES:,} ids, with each "all" counted in full')
    return rules


def read_rule(item: Field, problem: Problem) -> Rule:
    readers = _readers(problem)
    kind = KINDS[readers["rule"](item.members(["id", "rule"], readers)["rule"])]
    members = item.members(
        ["id", "rule", *kind.required], ["weight", "disciplines", "each", *kind.one_or_both, *kind.optional]
    )
    rule = Rule(**{key: readers[key](field) for key, field in members.items()})
    if rule.id in HARD_RULES or rule.id in SOFT_RULES:
        members["id"].refuse(f"{rule.id!r} is the id of a built-in rule")
    if kind.one_or_both and members.keys().isdisjoint(kind.one_or_both):
        item.refuse("give {!r}, {!r} or both".format(*kind.one_or_both))
    if rule.min is not None and rule.max is not None and rule.min > rule.max:
        item.refuse(f"min is {rule.min}, above the max of {rule.max}")
    if rule.options == ():
        members["options"].refuse("the list is empty")
    return rule


def _readers(problem: Problem) -> dict[str, Callable[[Field], Any]]:
    def some(known: Collection[str], what: str, everyone: str | None) -> Callable[[Field], Any]:
        return lambda field: everyone if field.value == "all" else field.some_of(known, what)

    def times(field: Field) -> TimeSet:
        return read_times(field, problem.week)

    return {
        "id": Field.text,
        "rule": lambda field: field.one_of(KINDS, "kind of rule"),
        "weight": lambda field: field.whole(0, HEAVIEST),
        "disciplines": some(problem.disciplines, "discipline", None),
        "each": Field.flag,
        "professors": some(problem.professors, "professor", "all"),
        "classes": some(problem.classes, "class", "all"),
        "measure": lambda field: field.one_of(MEASURES, "measure"),
        "per": lambda field: field.one_of(PER, "span of time"),
        "min": Field.whole,
        "max": Field.whole,
        "within": times,
        "times": times,
        "options": lambda field: tuple(map(times, field.items(MOST_OPTIONS))),
        "rooms": lambda field: field.some_of(problem.rooms, "room"),
        "minutes": lambda field: field.whole(0, MINUTES_A_DAY),
    }


def _names_in(rule: Rule, problem: Problem) -> int:
    professors = problem.professors if rule.professors == "all" else rule.professors or ()
    classes = problem.classes if rule.classes == "all" else rule.classes or ()
    unlisted = () if rule.is_about_people else problem.disciplines
    return len(professors) + len(classes) + len(unlisted if rule.disciplines is None else rule.disciplines)


def rule_to_json(week: Week, rule: Rule) -> dict[str, Any]:
    stated = (field for field in fields(rule) if field.name != "incomplete")
    values = {f.name: getattr(rule, f.name) for f in stated if getattr(rule, f.name) != f.default}
    return {key: value_to_json(week, value) for key, value in values.items()}


def value_to_json(week: Week, value: Any) -> Any:
    """Sets are time sets, and tuples are lists."""
    if isinstance(value, frozenset):
        days: dict[str, list[str]] = {}
        for day, period in sorted(value, key=week.slot.__getitem__):
            days.setdefault(day, []).append(period)
        return days
    return [value_to_json(week, item) for item in value] if isinstance(value, tuple) else value
