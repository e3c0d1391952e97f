"""Tags and filters that show data: weeks, rules, students and the institution."""

from typing import Any

from django import template
from django.db.models import Model
from django.utils.translation import gettext as _

from scheduler.catalog.access import Workspace
from scheduler.catalog.models import Institution, Rule
from scheduler.loading.drafts import OpenDraft
from scheduler.wording.students import describe_served
from scheduler.wording.words import codes_explained
from timetabling.display import markup
from timetabling.web.rules.access import RuleScope
from timetabling.web.rules.listing import lines_of, shown_rules

register = template.Library()
register.filter(codes_explained)
register.simple_tag(markup.week_table)
register.simple_tag(markup.editable_week)
register.simple_tag(markup.week_agenda)
register.simple_tag(markup.overview_rows)

MOST_RULES_SHOWN = 8


@register.inclusion_tag("rules/_card.html")
def rules_card(workspace: Workspace, key: str, row: Model) -> dict[str, Any]:
    """`key` is "professors", "classes" or "disciplines"."""
    scope = RuleScope(workspace.user, workspace.term, workspace.course)
    rows = shown_rules(scope, (key, row))
    lines = lines_of(scope, rows[:MOST_RULES_SHOWN])
    return {
        "lines": lines,
        "total": rows.count() if len(lines) == MOST_RULES_SHOWN else len(lines),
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


@register.simple_tag
def institution_name() -> str:
    """The institution's name, which is empty until an admin enters it."""
    return Institution.current().name


@register.filter
def students_served(opened: OpenDraft) -> str:
    """How many students can take what they need. Without counted students, it gives no numbers."""
    summary, has_troubles = opened.sectioned.summary, bool(opened.sectioned.breaches)
    if summary.students:
        sentences = [describe_served(summary)]
        if has_troubles and summary.served == summary.students:
            sentences.append(_("Some choices that nobody has counted would clash or lack places."))
    elif has_troubles:
        sentences = [_("Some students may not be able to take all that they need.")]
    else:
        sentences = [_("Every class can take its compulsory subjects, with any one of its electives.")]
    if opened.unplaced or opened.loaded.students.unscheduled:
        sentences.append(_("What has no time yet is not counted."))
    return " ".join(sentences)
