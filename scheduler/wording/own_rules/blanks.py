"""The kinds of blank in a rule's sentence. Each reads its value from a rule, writes it back and words it."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.starting_wishes import WEEKEND
from scheduler.catalog.times import to_stretches, usual_starts
from scheduler.engine.own_rule import Rule
from scheduler.engine.week import MINUTES_A_DAY, TimeSet, Week, clock
from scheduler.wording import words

MOST_OPTIONS_SAID = 4
LUNCH = 12 * 60 + 30
EVERYONE = {
    "professors": _("all professors"),
    "classes": _("all classes"),
    "disciplines": _("all disciplines"),
}
NO_ONE = {
    "professors": pgettext_lazy("subject", "no professor"),
    "classes": pgettext_lazy("subject", "no class"),
    "disciplines": pgettext_lazy("subject", "no discipline"),
}
CHOSEN = {"disciplines": _("the chosen disciplines"), "rooms": _("the chosen rooms")}
LIST_NAMES = {
    "professors": _("Professors"),
    "classes": _("Classes"),
    "disciplines": _("Disciplines"),
    "rooms": _("Rooms"),
}


class Names(NamedTuple):
    """The data needed to name a rule's times and disciplines."""

    week: Week
    titles: Mapping[str, str]

    def listing(self, key: str, ids: Sequence[str] | str | None) -> str:
        if ids is None or ids == "all":
            return str(EVERYONE[key])
        if key != "disciplines":
            return words.listing(ids)
        titles = [self.titles.get(name, name) for name in ids]
        return words.listing(titles if len(set(titles)) == len(titles) else ids)

    def times(self, times: TimeSet) -> str:
        """As in "Monday and Wednesday 07:40–09:20; Friday"."""
        hours, alike = defaultdict(list), defaultdict(list)
        for day, start, end in to_stretches(times, self.week):
            hours[day].append("" if (start, end) == (0, MINUTES_A_DAY) else f"{clock(start)}–{clock(end)}")
        for day, some in hours.items():
            alike[", ".join(some)].append(day)
        said = []
        for text, days in alike.items():
            is_daily = len(days) == len(self.week.days) > 1
            named = gettext("every day") if is_daily else words.listing(map(words.day_in_sentence, days))
            said.append(f"{named} {text}")
        return "; ".join(map(str.strip, said)) or gettext("no time")

    def options(self, options: Sequence[TimeSet]) -> str:
        said = [f"({self.times(option)})" for option in options[:MOST_OPTIONS_SAID]]
        if more := len(options) - len(said):
            said.append(gettext("%(number)s more") % {"number": more})
        return either(said)


def either(items: Iterable[str]) -> str:
    *some, last = list(items) or [""]
    return gettext("%(some)s or %(last)s") % {"some": ", ".join(some), "last": last} if some else last


@dataclass(frozen=True)
class Blank(ABC):
    key: str  # the field of a rule that it sets
    label: Any = ""

    def read(self, rule: Rule, week: Week) -> Any:
        """None where the rule has nothing that this blank could hold."""
        return getattr(rule, self.key)

    def write(self, value: Any, week: Week) -> dict[str, Any]:
        return {self.key: value}

    def example(self, week: Week) -> Any:
        """What a new rule starts with, if anything."""
        return None

    def hint(self, names: Names) -> str:
        example = self.example(names.week)
        return "…" if example is None else self.say(example, names)

    @abstractmethod
    def say(self, value: Any, names: Names) -> str: ...


@dataclass(frozen=True)
class Members(Blank):
    """A list of at least `least` professors, classes, disciplines or rooms. With 0, "all" is allowed."""

    least: int = 0

    def read(self, rule: Rule, week: Week) -> Any:
        value = getattr(rule, self.key)
        if value == "all" or (value is None and self.key == "disciplines"):
            return None if self.least else "all"
        return value if value and len(value) >= self.least else None

    def write(self, value: Any, week: Week) -> dict[str, Any]:
        return {self.key: None if (self.key, value) == ("disciplines", "all") else value}

    def hint(self, names: Names) -> str:
        return str(self.label or (CHOSEN if self.least else EVERYONE)[self.key]).lower()

    def say(self, value: Any, names: Names) -> str:
        return names.listing(self.key, value)


@dataclass(frozen=True)
class OneOfTwo(Members):
    """The first or the second of a rule's two disciplines."""

    index: int = 0

    def read(self, rule: Rule, week: Week) -> Any:
        pair = rule.disciplines or ()
        return pair[self.index : self.index + 1] if len(pair) == 2 else None


@dataclass(frozen=True)
class Number(Blank):
    unit: Callable[[int], str] = str  # gives the number with its noun, as in "2 days"
    initial: int = 1
    least: int = 0
    offset: int = 0  # added in the rule: "1 day between" is stored as 2 days apart

    def read(self, rule: Rule, week: Week) -> Any:
        value = getattr(rule, self.key)
        return value - self.offset if value is not None and value - self.offset >= self.least else None

    def write(self, value: Any, week: Week) -> dict[str, Any]:
        return {self.key: value + self.offset}

    def example(self, week: Week) -> Any:
        return self.initial

    def say(self, value: Any, names: Names) -> str:
        return self.unit(value)


@dataclass(frozen=True)
class Times(Blank):
    def say(self, value: Any, names: Names) -> str:
        return names.times(value)


@dataclass(frozen=True)
class Options(Blank):
    def say(self, value: Any, names: Names) -> str:
        return names.options(value)


@dataclass(frozen=True)
class DaysOrPeriods(Blank):
    """Whole days, or the same periods on every day."""

    of: str = "day"  # or "period"
    excluded: bool = False  # the rule stores all times except the chosen ones
    one_free: bool = False  # the rule's `max` is set so that one of the chosen ones stays free

    def example(self, week: Week) -> Any:
        if self.of == "day":
            weekend = tuple(day for day in week.days if day in WEEKEND)
            working = [day for day in week.days if day not in WEEKEND] or week.days
            return tuple(dict.fromkeys((working[0], working[-1]))) if self.one_free else weekend or None
        if not self.one_free:
            return tuple(period for period in week.position if (week.days[0], period) in usual_starts(week))
        lunch = sorted(week.periods, key=lambda period: abs(period.start - LUNCH))[:2]
        return tuple(period.id for period in week.periods if period in lunch)

    def choices(self, week: Week) -> dict[str, str]:
        if self.of == "day":
            return {day: words.day_name(day) for day in week.days}
        return {period.id: f"{clock(period.start)} ({period.id})" for period in week.periods}

    def read(self, rule: Rule, week: Week) -> Any:
        if (times := getattr(rule, self.key)) is None:
            return None
        held = {getattr(time, self.of) for time in times}
        lines = week.days if self.of == "day" else week.position
        return tuple(line for line in lines if (line in held) != self.excluded) or None

    def write(self, value: Any, week: Week) -> dict[str, Any]:
        times = frozenset(time for time in week.times if (getattr(time, self.of) in value) != self.excluded)
        return {self.key: times} | ({"max": len(value) - 1} if self.one_free else {})

    def say(self, value: Any, names: Names) -> str:
        return either(
            words.day_in_sentence(x) if self.of == "day" else clock(names.week.period(x).start) for x in value
        )
