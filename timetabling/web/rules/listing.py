"""Stored rules as the lines of a list."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from django.db.models import F, Model, Q, QuerySet

from scheduler.catalog.groups import read_groups
from scheduler.catalog.models import Rule
from scheduler.catalog.naming import fold
from scheduler.catalog.rules import LISTS, StoredRule, read_rules, rules_naming
from scheduler.wording.own_rules import Names, Piece, rule_pieces
from scheduler.wording.own_rules.firmness import name_firmness
from timetabling.web.common.picker import is_key
from timetabling.web.rules.access import RuleScope

About = tuple[str, Model]  # a key of LISTS, such as "professors", and a row of that kind


@dataclass(frozen=True)
class Line:
    scope: RuleScope
    stored: StoredRule
    is_declined: bool  # whether the course has switched off this wish of the institution's

    @property
    def row(self) -> Rule:
        return self.stored.row

    @cached_property
    def pieces(self) -> list[Piece]:
        return rule_pieces(self.stored.rule, Names(self.scope.week, self.stored.titles))

    @property
    def text(self) -> str:
        return "".join(piece.text for piece in self.pieces)

    @property
    def caption(self) -> str:
        return "" if self.row.name == self.text else self.row.name

    @property
    def firmness(self) -> str:
        return name_firmness(self.row.weight)

    @property
    def is_own(self) -> bool:
        return self.row.course_id == (self.scope.course.pk if self.scope.course else None)

    @property
    def is_on(self) -> bool:
        return self.row.is_active and not self.is_declined

    @property
    def allows_any_time(self) -> bool:
        """Whether it forbids nothing, as a wish to avoid Saturday does once no Saturday is taught."""
        return len(self.stored.rule.times or ()) == len(self.scope.week.times)

    @property
    def may_switch(self) -> bool:
        """A course may switch off the institution's wishes, but not its musts."""
        return self.is_own or (self.row.is_active and self.row.weight is not None)

    @property
    def url(self) -> str:
        """The address of its form, or "" if the user may not change it."""
        if self.row.course_id:
            return self.scope.url("rule", self.row.pk)
        institution = RuleScope(self.scope.user, self.scope.term, None)
        return institution.url("rule", self.row.pk) if self.scope.user.is_superuser else ""

    @property
    def switch_url(self) -> str:
        return self.scope.url("switch", self.row.pk)

    def matches(self, query: str) -> bool:
        """Whether it contains every word, counting the names that a shortened list does not show."""
        rule, titles = self.stored.rule, self.stored.titles
        members = [name for key in LISTS if isinstance(ids := getattr(rule, key), tuple) for name in ids]
        text = " ".join(
            [self.text, self.row.name, self.firmness, *members, *map(titles.get, members, members)]
        )
        text = text.lower() if text.isascii() else fold(text)
        return all(word in text for word in query.split())


def lines_of(scope: RuleScope, rows: Iterable[Rule]) -> list[Line]:
    stored = read_rules(rows, scope.week)
    declined = set()
    if scope.course and any(one.row.course_id is None for one in stored):
        declined = set(
            scope.course.declined_rules.filter(term=scope.term)
            .exclude(weight=None)
            .values_list("pk", flat=True)
        )
    return [Line(scope, one, one.row.pk in declined) for one in stored]


def find_about(scope: RuleScope, text: str) -> About | None:
    """The row that a query parameter such as "professors-12" names."""
    key, _, pk = text.partition("-")
    row = scope.members(key).filter(pk=pk).first() if key in LISTS and is_key(pk) else None
    return (key, row) if row else None


def shown_rules(scope: RuleScope, about: About | None = None) -> QuerySet[Rule]:
    """The course's own rules, newest first, then those of the institution that are switched on."""
    rows = scope.applicable_rules().filter(Q(course=scope.course) | Q(is_active=True))
    if about:
        key, row = about
        keys = read_groups(scope.term).overlapping([row.pk]) if key == "classes" else [row.pk]
        named = Q(pk__in=rules_naming(Q(**{f"{LISTS[key][0]}__in": keys})))
        if key == "disciplines":
            everyone = ~Q(definition__has_any_keys=["disciplines", "professors", "classes"])
        else:
            everyone = Q(**{f"definition__{key}": "all"})
        rows = rows.filter(named | everyone)
    return rows.order_by(F("course").asc(nulls_last=True), "-pk")
