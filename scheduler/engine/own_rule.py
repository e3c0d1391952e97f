"""A rule that a term states for itself. docs/rules.md says what each kind and measure counts."""

from dataclasses import dataclass, replace
from typing import Literal

from scheduler.engine.week import TimeSet

Everyone = Literal["all"]
Person = tuple[Literal["professor", "class"], str]  # a class here has no subgroups

# Leaving a lesson out can raise these measures.
RAISED_BY_ABSENCE = frozenset({"gaps", "late_start"})


@dataclass(frozen=True)
class Rule:
    id: str
    rule: str  # its kind
    weight: int | None = None  # None: it is hard
    disciplines: tuple[str, ...] | None = None  # None: all
    each: bool = False
    professors: tuple[str, ...] | Everyone | None = None
    classes: tuple[str, ...] | Everyone | None = None
    measure: str = ""
    per: str = ""
    min: int | None = None
    max: int | None = None
    within: TimeSet | None = None
    times: TimeSet | None = None
    options: tuple[TimeSet, ...] | None = None
    rooms: tuple[str, ...] | None = None
    minutes: int | None = None
    # In a part of a problem: those who have other disciplines outside it.
    incomplete: frozenset[Person] = frozenset()

    @property
    def is_hard(self) -> bool:
        return self.weight is None

    @property
    def is_about_people(self) -> bool:
        return self.professors is not None or self.classes is not None

    def excess(self, value: int) -> int:
        """How far a value is out of bounds."""
        if self.max is not None and value > self.max:
            return value - self.max
        return self.min - value if self.min is not None and value < self.min else 0

    def despite_absence(self) -> "Rule | None":
        """What is left of the rule when some of its disciplines are not there to keep it."""
        if self.rule != "limit":
            return self
        if self.max is None or self.measure in RAISED_BY_ABSENCE:
            return None
        return self if self.min is None else replace(self, min=None)
