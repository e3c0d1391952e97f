"""A term's own rules as sentences."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from scheduler.engine.own_rule import Rule
from scheduler.wording.own_rules.blanks import NO_ONE, Names
from scheduler.wording.own_rules.generic import describe_any_rule
from scheduler.wording.own_rules.sentence import Sentence
from scheduler.wording.own_rules.sentences import find_sentence

PLACEHOLDER = re.compile(r"%\((\w+)\)s")


class Piece(NamedTuple):
    text: str
    blank: str = ""  # the name of the blank that it fills, if any


def fill_in(sentence: Sentence, values: Mapping[str, Any], names: Names) -> list[Piece]:
    """A sentence, with a hint in each blank that has no value."""
    said = {
        name: blank.say(values[name], names) if name in values else blank.hint(names)
        for name, blank in sentence.blanks.items()
    }
    if sentence.of_no_one and values.get("who", "all") == "all":
        said["who"] = str(NO_ONE[sentence.about])
    parts = PLACEHOLDER.split(sentence.template(values))
    pieces = [
        Piece(said[part], part) if index % 2 else Piece(part) for index, part in enumerate(parts) if part
    ]
    # Names keep their own case.
    if pieces[0].blank and values.get(pieces[0].blank, "all") == "all":
        pieces[0] = pieces[0]._replace(text=pieces[0].text[:1].upper() + pieces[0].text[1:])
    return pieces


def rule_pieces(rule: Rule, names: Names) -> list[Piece]:
    found = find_sentence(rule, names.week)
    return fill_in(*found, names) if found else [Piece(describe_any_rule(rule, names))]


def rule_text(rule: Rule, names: Names) -> str:
    return "".join(piece.text for piece in rule_pieces(rule, names))
