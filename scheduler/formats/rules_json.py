"""Reading a term's own rules in the problem file."""

from typing import Annotated, Any

from pydantic import BeforeValidator, WrapValidator

from scheduler.engine.own_rule import KINDS, PER, Rule
from scheduler.engine.problem import Problem
from scheduler.engine.rules import reserved_ids
from scheduler.engine.rules.measures import MEASURES
from scheduler.engine.week import MINUTES_A_DAY
from scheduler.formats.json_schema import (
    FLAG,
    TEXT,
    TIMES,
    Mistake,
    by_id,
    check_keys,
    checked,
    id_of,
    ids_of,
    list_of,
    not_empty,
    object_with,
    whole,
)

MOST_RULES = 20_000
MOST_NAMES = 1_000_000  # in all rules together, with "all" counted in full
MOST_OPTIONS = 1000
HEAVIEST = 100_000


def _ids_or_all(noun: str, everyone: str | None) -> Any:
    return Annotated[
        ids_of(noun), WrapValidator(lambda value, read: everyone if value == "all" else read(value))
    ]


def _check_keys_of_kind(value: Any) -> Any:
    name = value.get("rule") if isinstance(value, dict) else None
    if isinstance(name, str) and (kind := KINDS.get(name)):
        common = ["id", "rule", "weight", "disciplines", "each"]
        check_keys(value, [*common, *kind.required, *kind.one_or_both, *kind.optional], kind.required)
    return value


def check_ids_of_rules(problem: Problem) -> Problem:
    reserved = reserved_ids(problem)
    for index, name in enumerate(problem.rules):
        if name in reserved:
            raise Mistake(f"{name!r} is the id of a built-in rule", "rules", index, "id")
    return problem


def _check_rule(rule: Rule) -> Rule:
    if (pair := rule.kind.one_or_both) and all(getattr(rule, key) is None for key in pair):
        raise Mistake("give {!r}, {!r} or both".format(*pair))
    if rule.min is not None and rule.max is not None and rule.min > rule.max:
        raise Mistake(f"min is {rule.min}, above the max of {rule.max}")
    return rule


RULE = object_with(
    Rule,
    required={"id": TEXT, "rule": id_of("kind of rule", KINDS)},
    optional={
        "weight": whole(0, HEAVIEST),
        "disciplines": _ids_or_all("discipline", None),
        "each": FLAG,
        "professors": _ids_or_all("professor", "all"),
        "classes": _ids_or_all("class", "all"),
        "measure": id_of("measure", MEASURES),
        "per": id_of("span of time", PER),
        "min": whole(),
        "max": whole(),
        "within": TIMES,
        "times": TIMES,
        "options": checked(list_of(TIMES, MOST_OPTIONS), not_empty),
        "rooms": ids_of("room"),
        "minutes": whole(0, MINUTES_A_DAY),
    },
)
RULES = by_id(checked(Annotated[RULE, BeforeValidator(_check_keys_of_kind)], _check_rule), MOST_RULES)


def check_size_of_rules(problem: Problem) -> Problem:
    names = 0
    for index, rule in enumerate(problem.rules.values()):
        if (names := names + _names_in(rule, problem)) > MOST_NAMES:
            cause = f'the rules name more than {MOST_NAMES:,} ids, with each "all" counted in full'
            raise Mistake(cause, "rules", index)
    return problem


def _names_in(rule: Rule, problem: Problem) -> int:
    professors = problem.professors if rule.professors == "all" else rule.professors or ()
    classes = problem.classes if rule.classes == "all" else rule.classes or ()
    unlisted = () if rule.is_about_people else problem.disciplines
    return len(professors) + len(classes) + len(unlisted if rule.disciplines is None else rule.disciplines)
