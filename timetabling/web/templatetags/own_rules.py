"""Rules on the catalog's pages."""

from typing import Any

from django import template
from django.db.models import Model

from scheduler.catalog.access import Workspace
from scheduler.catalog.models import Rule
from timetabling.web.rules.access import RuleScope
from timetabling.web.rules.listing import lines_of, shown_rules

register = template.Library()

MOST_SHOWN = 8


@register.inclusion_tag("rules/_card.html")
def rules_card(workspace: Workspace, key: str, row: Model) -> dict[str, Any]:
    """`key` is "professors", "classes" or "disciplines"."""
    scope = RuleScope(workspace.user, workspace.term, workspace.course)
    rows = shown_rules(scope, (key, row))
    lines = lines_of(scope, rows[:MOST_SHOWN])
    return {
        "lines": lines,
        "total": rows.count() if len(lines) == MOST_SHOWN else len(lines),
        "index_url": f"{scope.url('index')}?about={key}-{row.pk}",
        "add_url": f"{scope.url('sentences')}?about={key}-{row.pk}",
    }


@register.filter
def in_words(row: Model, workspace: Workspace) -> str:
    """A rule's sentence, and any other row's name."""
    if not isinstance(row, Rule):
        return str(row)
    (line,) = lines_of(RuleScope(workspace.user, workspace.term, workspace.course), [row])
    return line.text if row.course in (None, workspace.course) else f"{line.text} ({row.course})"
