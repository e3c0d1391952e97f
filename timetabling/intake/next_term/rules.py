"""Copying rules. One that the new term has already is left as it is, whatever its weight."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.db.models import Q

from scheduler.catalog.bulk import insert
from scheduler.catalog.models import Change, Rule, Term
from scheduler.catalog.rules import StoredRule, content_of, read_rules, write_rules
from scheduler.engine import own_rule
from timetabling.intake.next_term.transfer import Transfer


def never_had_wishes(term: Term) -> bool:
    """Whether the institution has no rules in a term, and not because somebody removed them."""
    removals = Change.objects.filter(term=term, course=None, model=Rule._meta.label_lower)
    return not (term.rules.filter(course=None).exists() or removals.exists())


def copy_rules(transfer: Transfer) -> None:
    """Call it once the classes, disciplines and rooms are saved."""
    source, target, week = transfer.source, transfer.target, transfer.target.schedule.week()
    rooms = {name: name for name in transfer.wanted.term_rooms}
    names = {"classes": transfer.classes, "disciplines": transfer.disciplines, "rooms": rooms}
    present = {
        (one.row.course_id, content_of(one.rule)): one.row for one in read_rules(target.rules.all(), week)
    }
    wanted, counterparts = [], {}
    of_course = Q(course=transfer.course) | Q(course=None) if transfer.course else Q()
    for one in read_rules(source.rules.filter(of_course), week):
        renamed = replace(one, rule=_renamed(one, names))
        is_asked_for = not transfer.course or transfer.course.pk == one.row.course_id
        if row := present.get((one.row.course_id, content_of(renamed.rule))):
            # A repeated copy must not undo a course's later choices.
            if transfer.report.counts["disciplines"]:
                counterparts[one.row.pk] = row
        elif is_asked_for and renamed.is_empty:
            transfer.report.counts["lost_rules"] += not one.is_empty
        elif is_asked_for:
            row = counterparts[one.row.pk] = Rule(
                course_id=one.row.course_id, name=one.row.name, is_active=one.row.is_active
            )
            wanted.append((row, renamed.rule))
        elif transfer.report.counts["disciplines"] and not renamed.is_empty:
            transfer.report.counts["institution_rules"] += one.row.is_active
    write_rules(target, wanted)
    transfer.report.counts["rules"] = len(wanted)

    # The wishes of the institution that a course had switched off stay off.
    links = Rule.declined_by.through
    declined = links.objects.filter(rule__in=counterparts)
    declined = declined.filter(course=transfer.course) if transfer.course else declined
    rows = ({"rule": counterparts[one.rule_id], "course_id": one.course_id} for one in declined)
    insert(links, rows, ignore_conflicts=True)


def _renamed(one: StoredRule, names: Mapping[str, Mapping[str, str]]) -> own_rule.Rule:
    changes: dict[str, Any] = {
        key: tuple(dict.fromkeys(known[name] for name in ids if name in known))
        for key, known in names.items()
        if isinstance(ids := getattr(one.rule, key), tuple)
    }
    return replace(one.rule, **changes)
