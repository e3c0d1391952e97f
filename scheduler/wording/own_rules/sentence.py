"""A sentence with blanks, which converts between a rule and the values that a coordinator fills in."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from django.utils.translation import gettext_lazy as _

from scheduler.engine.own_rule import Rule
from scheduler.engine.week import Week
from scheduler.wording.own_rules.blanks import Blank, Number
from scheduler.wording.own_rules.breaches import amount


@dataclass(frozen=True)
class Sentence:
    """A rule with blanks. Its text has a placeholder for each, and may agree in number with `who`."""

    key: str
    text: Any
    fixed: Mapping[str, Any]  # the rule's keys that no blank sets
    blanks: Mapping[str, Blank]
    keywords: Any = ""  # other words that people may search for
    derived: Callable[[Week], Mapping[str, Any]] | None = None  # keys that depend on the bell schedule
    of_no_one: Any = ""  # used when a negative text is about everyone, as in "No class has…"

    @property
    def about(self) -> str:
        """Whose rule it is: "professors", "classes" or "disciplines"."""
        return next(iter(self.blanks.values())).key

    def template(self, values: Mapping[str, Any]) -> str:
        who = values.get("who", "all")
        placeholders = {name: f"%({name})s" for name in self.blanks}
        if who == "all" and self.of_no_one:
            return self.of_no_one % placeholders
        return self.text % (placeholders | {"count": 2 if who == "all" else len(who)})

    def rule(self, values: Mapping[str, Any], week: Week, name: str = "", weight: int | None = None) -> Rule:
        keys = {**self.fixed, **(self.derived(week) if self.derived else {})}
        for placeholder, blank in self.blanks.items():
            for key, value in blank.write(values[placeholder], week).items():
                keys[key] = keys[key] + value if key in keys else value  # two blanks may fill one list
        return Rule(name, weight=weight, **keys)

    def read(self, rule: Rule, week: Week) -> dict[str, Any] | None:
        """The values for the blanks that make this sentence state exactly that rule, or None."""
        values = {name: blank.read(rule, week) for name, blank in self.blanks.items()}
        if None in values.values():
            return None
        said = self.rule(values, week, rule.id, rule.weight)
        if said.each != rule.each and (
            rule.kind.judges_each_alone or (len(rule.disciplines or ()) == 1 and not rule.is_about_people)
        ):
            said = replace(said, each=rule.each)  # it makes no difference to such a rule
        return values if said == rule else None


def limit(measure: str, per: str, **more: Any) -> dict[str, Any]:
    return {"rule": "limit", "measure": measure, "per": per, **more}


def at_most(unit: str, initial: int, least: int = 1) -> Number:
    return Number("max", _("At most"), partial(amount, unit), initial, least)


def at_least(unit: str, initial: int, offset: int = 0) -> Number:
    return Number("min", _("At least"), partial(amount, unit), initial, 1, offset)
