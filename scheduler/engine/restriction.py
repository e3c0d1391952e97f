"""The problem of some disciplines alone. Whatever fits the whole problem also fits it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from scheduler.engine.own_rule import Person, Rule

if TYPE_CHECKING:
    from scheduler.engine.problem import ClassGroup, Problem


def restrict(problem: "Problem", names: Iterable[str]) -> "Problem":
    kept = {name: problem.disciplines[name] for name in names}
    part = replace(
        problem,
        disciplines=kept,
        professors={name: problem.professors[name] for d in kept.values() for name in d.professors},
        classes=_classes(problem, kept),
        pinned=tuple(pin for pin in problem.pinned if pin.discipline in kept),
        previous=tuple(lesson for lesson in problem.previous if lesson.discipline in kept),
    )
    rules = (_rule(problem, part, rule) for rule in problem.rules.values())
    return replace(part, rules={rule.id: rule for rule in rules if rule})


def _classes(problem: "Problem", disciplines: Iterable[str]) -> dict[str, "ClassGroup"]:
    """Those that attend, with every class that contains them."""
    attendance = problem.attendance
    kept = {
        name: problem.classes[name] for taught in disciplines for name in attendance.binding_classes(taught)
    }
    return {
        name: replace(group, subgroups=_still(group.subgroups, kept)) if group.subgroups else group
        for name, group in kept.items()
    }


def _still(names: Any, kept: Mapping[str, Any]) -> Any:
    return tuple(name for name in names if name in kept) if isinstance(names, tuple) else names


def _rule(whole: "Problem", part: "Problem", rule: Rule) -> Rule | None:
    """A discipline that is gone can no longer fill a gap or reach a minimum, so those bounds go with it."""
    listed = rule.disciplines
    if listed is None and rule.rule == "order":  # the part may hold its disciplines in another order
        listed = tuple(name for name, discipline in whole.disciplines.items() if not discipline.fixed)
    disciplines = _still(listed, part.disciplines)
    professors, classes = _still(rule.professors, part.professors), _still(rule.classes, part.classes)
    if disciplines == () or (rule.is_about_people and not (professors or classes)):
        return None
    smaller = replace(rule, disciplines=disciplines, professors=professors, classes=classes)
    if rule.each or rule.despite_absence() is rule:
        return smaller
    gone = set(whole.disciplines if rule.disciplines is None else rule.disciplines) - part.disciplines.keys()
    if not rule.is_about_people:
        return smaller.despite_absence() if gone else smaller
    attended = whole.attendance.disciplines
    incomplete: list[Person] = [
        person for person in part.attendance.named_by(smaller) if not gone.isdisjoint(attended[person])
    ]
    return replace(smaller, incomplete=rule.incomplete.union(incomplete))
