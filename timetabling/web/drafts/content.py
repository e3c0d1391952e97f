"""One course's share of a draft, as the tables and sentences that a page shows."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from django.core.paginator import Page, Paginator
from django.utils.translation import gettext as _

from scheduler.catalog.models import Course
from scheduler.catalog.naming import fold
from scheduler.engine.own_rule import Rule
from scheduler.engine.rules import Breach
from scheduler.engine.rules.breach import INCOMPLETENESS
from scheduler.engine.rules.demand import SOFT_DEMAND_RULES
from scheduler.loading.drafts import OpenDraft, cost_of
from scheduler.meetings import Meeting, group_meetings, meetings_of
from scheduler.wording import words
from scheduler.wording.breaches import describe_all_unplaced, describe_breach
from scheduler.wording.merging import merge_alike
from timetabling.display.cards import card_of
from timetabling.display.table import Table, build_table

VIEWS = ("class", "professor", "room")
TABLES_A_PAGE = 48
MOST_SENTENCES = 150
MOST_RULES = 100
NO_CLASS = ""  # stands for the disciplines that have none


@dataclass(frozen=True)
class Sentence:
    """A breach, and how to point at its cells."""

    text: str
    anchor: str
    href: str
    table: str  # the title of the table to look in, or "" for any
    lessons: str  # as JSON
    cost: int

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class BrokenWish:
    name: str
    cost: int
    sentences: list[Sentence]
    unlisted: int


def _without_rule_name(sentence: Sentence, rule: str) -> Sentence:
    """For a list whose heading already names the rule."""
    text = sentence.text.removeprefix(_("“%(rule)s”: %(breach)s") % {"rule": rule, "breach": ""})
    return replace(sentence, text=text[:1].upper() + text[1:], cost=0)


class DraftContent:
    def __init__(self, opened: OpenDraft, course: Course, by: str = "class", page: str | None = None) -> None:
        self.opened, self.course, self.problem = opened, course, opened.loaded.problem
        self.offered = opened.as_offered.disciplines
        self.meetings = meetings_of(opened.as_offered, opened.timetable.lessons)
        self.owners = {view: self._owners(view) for view in VIEWS}
        self.by = by if self.owners.get(by) else "class"
        self.page: Page = Paginator(self.owners[self.by], self.page_size).get_page(page)

    @property
    def page_size(self) -> int:
        return TABLES_A_PAGE

    @cached_property
    def sections(self) -> list[tuple[int | None, list[Table]]]:
        """The page's tables; those of classes under their semester."""
        meetings = {**group_meetings(self.meetings, self.by, self.opened.groups)}
        meetings[NO_CLASS] = [one for one in self.meetings if not one.classes and not one.fixed]
        return [
            (semester, [self._table(name, meetings.get(name, [])) for name in names])
            for semester, names in groupby(self.page, self._semester)
        ]

    @cached_property
    def unplaced(self) -> list[str]:
        return describe_all_unplaced(self.problem, self.opened.unplaced)

    @cached_property
    def student_troubles(self) -> list[Sentence]:
        """The missing places and the clashes, with first those of the most students."""
        breaches = sorted(self.opened.sectioned.breaches, key=lambda one: (-one.found, -one.count))
        return self._sentences("students", breaches)

    @property
    def unlisted_troubles(self) -> int:
        return len(self.opened.sectioned.breaches) - len(self.student_troubles)

    @property
    def unscheduled(self) -> str:
        return words.listing(self.opened.loaded.students.unscheduled)

    @cached_property
    def hard(self) -> list[Sentence]:
        """Without the breaches that only repeat what `unplaced` says."""
        missing = {one.discipline for one in self.opened.unplaced}
        breaches = merge_alike(self.opened.verdict.hard)
        return self._sentences(
            "hard", [one for one in breaches if not (one.rule in INCOMPLETENESS and one.who in missing)]
        )

    @cached_property
    def soft(self) -> list[Sentence]:
        """The breaches of built-in soft rules, the costliest first."""
        return self._sentences("soft", sorted(self._built_in, key=self._cost, reverse=True))

    @property
    def unlisted_soft(self) -> int:
        return len(self._built_in) - len(self.soft)

    @cached_property
    def broken_wishes(self) -> list[BrokenWish]:
        """The term's own soft rules that are broken, the costliest first."""
        found = sorted(self._own_breaches.items(), key=lambda item: -sum(map(self._cost, item[1])))
        wishes = [(name, breaches) for name, breaches in found if not self.problem.rules[name].is_hard]
        each = max(MOST_SENTENCES // max(len(wishes), 1), 3)
        return [
            BrokenWish(
                name,
                sum(map(self._cost, breaches)),
                [_without_rule_name(one, name) for one in self._sentences(f"wish-{number}", breaches[:each])],
                max(len(breaches) - each, 0),
            )
            for number, (name, breaches) in enumerate(wishes[:MOST_RULES], 1)
        ]

    @cached_property
    def kept_rules(self) -> list[Rule]:
        """Without those that loading adds for electives and sections, which nobody wrote."""
        written = (
            rule for name, rule in self.problem.rules.items() if name in self.opened.loaded.rules.stored
        )
        return [rule for rule in written if rule.weight != 0 and rule.id not in self._own_breaches]

    @property
    def unlisted_wishes(self) -> int:
        return sum(not self.problem.rules[name].is_hard for name in self._own_breaches) - len(
            self.broken_wishes
        )

    @cached_property
    def _built_in(self) -> list[Breach]:
        listed_apart = {*self.problem.rules, *SOFT_DEMAND_RULES}
        return [breach for breach in self.opened.verdict.soft if breach.rule not in listed_apart]

    @cached_property
    def _own_breaches(self) -> dict[str, list[Breach]]:
        found: dict[str, list[Breach]] = {}
        for breach in (*self.opened.verdict.hard, *self.opened.verdict.soft):
            if breach.rule in self.problem.rules:
                found.setdefault(breach.rule, []).append(breach)
        return found

    def _owners(self, view: str) -> list[str]:
        """Whose tables a view has: the course's classes, and the professors and rooms of its lessons."""
        own = [meeting for meeting in self.meetings if not meeting.fixed]
        if view != "class":
            return sorted(group_meetings(own, view), key=fold)
        offering = ((one.classes, one.periods) for one in self.offered.values())
        names = self.opened.groups.to_show(self.opened.classes_of(self.course), offering)
        return names if all(meeting.classes for meeting in own) else [*names, NO_CLASS]

    def _semester(self, name: str) -> int | None:
        return self.problem.classes[name].semester if self.by == "class" and name != NO_CLASS else None

    def _table(self, name: str, meetings: list[Meeting]) -> Table:
        week, term = self.problem.week, self.opened.draft.term
        if self.by == "class":
            meetings = self.opened.with_offers(name, meetings)
        cards = [card_of(meeting, self.by, name) for meeting in meetings]
        if self.by == "class" and name != NO_CLASS:
            # A class with lessons shows only their shifts; one without shows where they could go.
            shifts = () if meetings else self.problem.classes[name].shifts or ()
            return build_table(week, cards, name, f"{self.course} · {term}", shifts)
        lessons = words.periods(sum(len(meeting.periods) for meeting in meetings))
        return build_table(week, cards, name or _("Disciplines with no class"), f"{lessons} · {term}")

    def _cost(self, breach: Breach) -> int:
        return cost_of(self.problem, breach)

    def _sentences(self, prefix: str, breaches: Iterable[Breach]) -> list[Sentence]:
        sentences = []
        for number, breach in zip(range(1, MOST_SENTENCES + 1), breaches, strict=False):
            by, owner, exact = self._where(breach)
            page = self.owners[by].index(owner) // self.page_size + 1 if owner in self.owners[by] else 1
            query = self._query_for(by, page)
            anchor = f"{prefix}-{number}"
            lessons = json.dumps([lesson[:3] for lesson in breach.lessons])
            text = describe_breach(self.problem, breach)
            sentences.append(
                Sentence(
                    text, anchor, f"{query}#{anchor}", owner if exact else "", lessons, self._cost(breach)
                )
            )
        return sentences

    def _query_for(self, by: str, page: int) -> str:
        return "" if (by, page) == (self.by, self.page.number) else f"?by={by}&page={page}"

    def _where(self, breach: Breach) -> tuple[str, str, bool]:
        """The view and table that show a breach best, and whether that table's owner commits it."""
        if breach.who in self.owners.get(breach.kind, ()):
            return breach.kind, breach.who, True
        disciplines = [breach.who] * (breach.kind == "discipline") + [x.discipline for x in breach.lessons]
        attending = (name for one in disciplines for name in self.offered[one].classes)
        classes = self.opened.groups.overlapping([breach.who] if breach.kind == "class" else attending)
        return "class", next((name for name in self.owners["class"] if name in classes), NO_CLASS), False
