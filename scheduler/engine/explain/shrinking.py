"""Finding the fewest of some things that still make a problem impossible."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal

from scheduler.engine.problem import Problem

Outcome = Literal["fits", "impossible", "unknown"]


def shrink(
    suspects: Sequence[str],
    test: Callable[[list[str], bool], Outcome],
    stopped: Callable[[], bool] = lambda: False,
) -> tuple[list[str], bool]:
    """Drop suspects while the rest stay impossible. Also says whether all that remain are needed.

    `test` is also told whether only one suspect has been dropped, when its answer matters most.
    """
    needed: list[str] = []
    untested, step, certain = list(suspects), max(1, len(suspects) // 2), True
    while untested and not stopped():
        step = min(step, len(untested))
        outcome = test(needed + untested[:-step], step == 1)
        if outcome == "impossible":
            del untested[-step:]
        elif step > 1:
            step //= 2
        else:
            needed.append(untested.pop())
            certain &= outcome == "fits"
    return needed + untested, certain and not untested


def with_fewest_rules(
    problem: Problem, test: Callable[[Problem], Outcome], stopped: Callable[[], bool] = lambda: False
) -> Problem:
    """An impossible problem, with only the own rules that make it so."""

    def keeping(ids: list[str]) -> Problem:
        return replace(problem, rules={name: rule for name, rule in problem.rules.items() if name in ids})

    hard = [name for name, rule in problem.rules.items() if rule.is_hard]
    return keeping(shrink(hard, lambda ids, _: test(keeping(ids)), stopped)[0])
