"""Own rules between their two forms: rows in the database, and the engine's rules under today's names."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet

from scheduler.catalog.bulk import BATCH, insert
from scheduler.catalog.models import Professor, Room, Rule, RuleMember, Term
from scheduler.catalog.times import to_stretches, to_times, usual_starts
from scheduler.engine import own_rule
from scheduler.engine.week import TimeSet, Week

CHOSEN = "chosen"
USUAL = "usual"  # in place of the times that are the usual starts, which then follow a change of bells
# Kinds of stored rule that the engine lacks, each as the engine's rules that together ask for it.
BACK_TO_BACK = "back_to_back"
COMPOUND_KINDS: dict[str, list[dict[str, Any]]] = {
    # No period lies between the end of one shift and the start of the next, though hours may.
    BACK_TO_BACK: [
        {"rule": "periods_apart", "max": 0},
        {"rule": "limit", "measure": "shifts", "per": "day", "max": 1},
    ],
}
# For each list of a rule: its members' field, and where their ids are.
LISTS = {
    "professors": ("professor", "name"),
    "classes": ("class_group", "code"),
    "disciplines": ("discipline", "code"),
    "rooms": ("room", "name"),
}
TIME_SETS = ("within", "times")
DEFAULTS = {f.name: f.default for f in fields(own_rule.Rule) if f.name not in ("id", "weight", "incomplete")}


@dataclass(frozen=True)
class StoredRule:
    row: Rule
    rule: own_rule.Rule  # whose id is the row's name, which may be blank
    keys: Mapping[str, Mapping[str, int]]  # by list, then by id
    titles: Mapping[str, str]  # the names of disciplines

    @property
    def is_empty(self) -> bool:
        """Whether so many of its members were deleted that it no longer constrains anything."""
        return _says_nothing(self.row.definition, {key: len(getattr(self.rule, key) or ()) for key in LISTS})

    @property
    def parts(self) -> list["StoredRule"]:
        """What it becomes in a problem: itself, unless it is of a compound kind."""
        if self.rule.rule not in COMPOUND_KINDS:
            return [self]
        return [replace(self, rule=replace(self.rule, **part)) for part in COMPOUND_KINDS[self.rule.rule]]


def content_of(rule: own_rule.Rule) -> own_rule.Rule:
    """The rule without its name and weight, to compare what two rules ask for."""
    return replace(rule, id="", weight=None)


def read_rules(rows: Iterable[Rule], week: Week) -> list[StoredRule]:
    """The rules that these rows store. It makes one more query, or none if there are no rows."""
    rows = list(rows)
    keys: dict[str, dict[str, int]] = {key: {} for key in LISTS}
    members: defaultdict[tuple[int, str], list[str]] = defaultdict(list)
    titles: dict[str, str] = {}
    columns = [column for field, name in LISTS.values() for column in (field, f"{field}__{name}")]
    named = RuleMember.objects.filter(rule__in=[row.pk for row in rows if CHOSEN in row.definition.values()])
    for rule, title, *found in named.order_by("pk").values_list("rule", "discipline__name", *columns):
        for key, pk, name in zip(LISTS, found[::2], found[1::2], strict=True):
            if pk is not None:
                keys[key][name] = pk
                members[rule, key].append(name)
                if title:
                    titles[name] = title

    @cache
    def frozen_times(stretches: tuple[tuple[Any, ...], ...]) -> TimeSet:
        return to_times(stretches, week)

    def value(row: Rule, key: str, stored: Any) -> Any:
        if key in TIME_SETS:
            return usual_starts(week) if stored == USUAL else frozen_times(tuple(map(tuple, stored)))
        if key == "options":
            return tuple(value(row, "times", option) for option in stored)
        if key in LISTS and stored != "all":
            return tuple(members[row.pk, key])
        return stored

    def read(row: Rule) -> own_rule.Rule:
        values = {key: value(row, key, stored) for key, stored in row.definition.items()}
        return own_rule.Rule(row.name, weight=row.weight, **values)

    return [StoredRule(row, read(row), keys, titles) for row in rows]


@transaction.atomic
def write_rules(term: Term, wanted: Sequence[tuple[Rule, own_rule.Rule]]) -> None:
    """Store each rule in its row, which may be new. The caller sets the rows' names and courses."""
    if not wanted:
        return
    week = term.schedule.week()
    usual = usual_starts(week)
    stretches = cache(lambda times: to_stretches(times, week))

    def stored(key: str, value: Any) -> Any:
        if key in TIME_SETS:
            return stretches(value)
        if key == "options":
            return list(map(stretches, value))
        return (CHOSEN if value else []) if isinstance(value, tuple) else value

    for row, rule in wanted:
        stated = {key: value for key, default in DEFAULTS.items() if (value := getattr(rule, key)) != default}
        row.term, row.weight = term, rule.weight
        row.definition = {key: stored(key, value) for key, value in stated.items()}
        if rule.rule == "starts" and rule.times == usual:
            row.definition["times"] = USUAL
        if row.pk:
            row.save()
            row.members.all().delete()
    Rule.objects.bulk_create([row for row, _ in wanted if not row.pk], batch_size=BATCH)

    @cache
    def keys(key: str) -> dict[str, int]:
        rows: Any = {"professors": Professor.objects, "rooms": Room.objects}.get(key) or getattr(term, key)
        return dict(rows.values_list(LISTS[key][1], "pk"))

    insert(
        RuleMember,
        (
            {"rule": row, f"{field}_id": keys(key)[name]}
            for row, rule in wanted
            for key, (field, _) in LISTS.items()
            if row.definition.get(key) == CHOSEN
            for name in getattr(rule, key)
        ),
    )


def rules_naming(members: Q) -> QuerySet[Rule]:
    return Rule.objects.filter(pk__in=RuleMember.objects.filter(members).values("rule"))


def rules_losing(members: Q) -> tuple[QuerySet[Rule], QuerySet[Rule]]:
    """The rules that name some of these members: those that are empty without them, and the others."""
    naming = rules_naming(members)
    staying: defaultdict[int, Counter[str]] = defaultdict(Counter)
    others = RuleMember.objects.filter(rule__in=naming).exclude(pk__in=RuleMember.objects.filter(members))
    for rule, *found in others.values_list("rule", *(field for field, _ in LISTS.values())):
        staying[rule].update(key for key, pk in zip(LISTS, found, strict=True) if pk)
    emptied = [row.pk for row in naming if _says_nothing(row.definition, staying[row.pk])]
    return Rule.objects.filter(pk__in=emptied), naming.exclude(pk__in=emptied)


def _says_nothing(definition: Mapping[str, Any], sizes: Mapping[str, int]) -> bool:
    lost = {key for key in LISTS if definition.get(key) == CHOSEN and not sizes[key]}
    people = {key for key in ("professors", "classes") if definition.get(key)}
    needs_two = definition["rule"] in ("order", "together") and definition.get("disciplines") == CHOSEN
    return bool(lost - people or (people and people <= lost) or (needs_two and sizes["disciplines"] < 2))
