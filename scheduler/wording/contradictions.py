"""Pairs of own rules of which one asks for more than the other allows."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduler.engine.own_rule import PER, Rule
from scheduler.engine.problem import Problem
from scheduler.engine.rules.targets import Target, targets_of
from scheduler.wording import words
from scheduler.wording.conflicts import Explanation
from scheduler.wording.fixes import change_rule


class Contradiction(NamedTuple):
    least: Rule
    most: Rule
    who: list[str]

    @property
    def is_certain(self) -> bool:
        """Whether no timetable is possible. A daily minimum `within` some times is met by avoiding them."""
        is_judged = self.least.per == "week" or self.least.within is None
        return self.least.is_hard and self.most.is_hard and self.least.kind.has_measure and is_judged

    def explain(self) -> Explanation:
        sentence = _("“%(least)s” asks for more than “%(most)s” allows, so %(who)s cannot keep both.")
        facts = {"least": self.least.id, "most": self.most.id, "who": words.listing(self.who)}
        return Explanation([sentence % facts], [change_rule(rule.id) for rule in (self.least, self.most)])


def find_contradictions(problem: Problem) -> Iterator[Contradiction]:
    """Each minimum with the tightest maximum that it exceeds for someone, a hard one if there is any.

    Comparing every pair of rules instead would take quadratic time, and could give as many messages.
    """
    rules = [rule for rule in problem.rules.values() if rule.weight != 0]
    greatest_min = max((rule.min or 0 for rule in rules), default=0)
    maxima = [rule for rule in rules if rule.max is not None and rule.max < greatest_min]
    if not maxima:
        return
    tightest: defaultdict[object, dict[object, Rule]] = defaultdict(dict)
    for most in sorted(maxima, key=lambda rule: (not rule.is_hard, rule.max)):
        for target in targets_of(problem, most):
            tightest[_what_is_counted(target)].setdefault((most.is_hard, most.per), most)
    for least in (rule for rule in rules if rule.min):
        affected = defaultdict(list)
        for target in targets_of(problem, least):
            candidates = tightest[_what_is_counted(target)].values()
            exceeded = next((most for most in candidates if _exceeds(problem, target.rule, most)), None)
            if exceeded and _has_something_to_judge(problem, target):
                who = target.person[1] if target.person else words.titles(problem, target.disciplines)
                affected[exceeded.id].append(who)
        yield from (Contradiction(least, problem.rules[most], names) for most, names in affected.items())


def _what_is_counted(target: Target) -> tuple[object, ...]:
    rule, names, person = target
    # One person is never in two places, so their periods are their lessons.
    measure = "lessons" if person and rule.measure == "periods" else rule.measure
    return rule.rule, measure, rule.within, person, frozenset(names)


def _exceeds(problem: Problem, low: Rule, high: Rule) -> bool:
    if not low.min or high.max is None:
        return False
    if low.per == high.per:
        return low.min > high.max
    if (low.per, high.per) == ("week", "day"):
        return low.min > high.max * len(problem.week.days)
    # A count for a shorter span never exceeds that for a longer one, except for late starts.
    return PER.index(low.per) < PER.index(high.per) and low.min > high.max and low.measure != "late_start"


def _has_something_to_judge(problem: Problem, target: Target) -> bool:
    disciplines = [problem.disciplines[name] for name in target.disciplines]
    least = 1 if target.rule.kind.has_measure else 2  # the others judge pairs of meetings
    return sum(len(d.pattern) if d.pattern else d.periods for d in disciplines) >= least
