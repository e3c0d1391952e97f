import re

from scheduler.engine.own_rule import Rule
from scheduler.loading import cache
from tests.support.problems import discipline
from tests.support.publishing import Campus
from timetabling.web.rules import readiness


def test_very_many_rules_are_left_to_the_run_and_their_page_still_shows_contradictions(
    cc, campus, monkeypatch
):
    limit = {"classes": "all", "measure": "lessons", "per": "day"}
    campus.add_rule(Rule("Least", "limit", min=3, **limit), "CC")
    campus.add_rule(Rule("Most", "limit", max=2, **limit), "CC")
    course, warnings = (cc.workspace.url(name) for name in ("scheduler:course", "rules:warnings"))
    assert "asks for more than" in cc.visit(course).text
    monkeypatch.setattr(readiness, "MOST_RULE_TARGETS", 1)
    cache.clear()
    assert "reported by the run" in cc.visit(course).text
    assert "asks for more than" in cc.visit(warnings).text


def test_the_details_of_a_large_conflict_name_every_discipline(db, client_of):
    names = [f"Tópicos {letter}" for letter in "ABCDEFGHIJKLMNOP"]
    workspace = Campus(*(discipline(name, "CC-1") for name in names)).workspace("CC")
    page = client_of(workspace.user).get(workspace.url("scheduler:course")).text
    counted = int(re.search(r"in (\d+) disciplines, and time for only", page)[1])
    listed = re.search(r"All the disciplines involved: (.*?)\.", page)[1].split("; ")
    assert len(set(listed) & set(names)) == counted > 8
