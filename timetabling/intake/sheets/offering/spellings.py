"""A grid repeats a discipline's name in every cell, and people abbreviate it anew each time."""

from collections import Counter, defaultdict
from collections.abc import Hashable
from difflib import SequenceMatcher
from itertools import combinations

from timetabling.intake.sheets import class_topics
from timetabling.intake.sheets.cells.abbreviations import are_spellings, main_words
from timetabling.intake.sheets.cells.words import best_spelling, is_a_slip, plain
from timetabling.intake.sheets.offering.lines import Line

MOST_COMPARED = 30


def unify_spellings(lines: list[Line]) -> None:
    """Within a semester, the ways to write one name become the fullest of them."""
    families: defaultdict[Hashable, defaultdict[str, list[Line]]] = defaultdict(lambda: defaultdict(list))
    _unify_by_code([line for line in lines if line.row.table.is_grid and line.code])
    for line in lines:
        if line.row.table.is_grid and line.name:
            stages = frozenset((audience.course, audience.semester) for audience in line.audiences)
            initials = tuple(word[:1] for word in main_words(line.name))
            families[stages, plain(line.code), initials][line.name].append(line)
    for family in families.values():
        names = list(family) if len(family) <= MOST_COMPARED else []
        alike = {
            name: [other for other in names if are_spellings(name, other) or _is_mistyped(name, other)]
            for name in names
        }
        for group in dict.fromkeys(map(tuple, alike.values())):
            # `Fís. Ex.` could be either of two longer names, and then all three stay apart.
            if all(alike[one] == alike[other] for one, other in combinations(group, 2)) and len(group) > 1:
                _unify({name: family[name] for name in group})


def _is_mistyped(one: str, other: str) -> bool:
    first, second = main_words(one), main_words(other)
    differing = [pair for pair in zip(first, second, strict=False) if pair[0] != pair[1]]
    return len(first) == len(second) and len(differing) == 1 and is_a_slip(*differing[0])


def _unify_by_code(lines: list[Line]) -> None:
    """Cells with one code name one discipline, though some may add a kind of lesson in brackets."""
    names: defaultdict[Hashable, Counter[str]] = defaultdict(Counter)
    for line in lines:
        names[plain(line.code), line.name.partition("(")[2]][line.name] += 1
    for line in lines:
        [(usual, uses)] = names[plain(line.code), line.name.partition("(")[2]].most_common(1)
        if usual == line.name:
            continue
        numerals = {
            tuple(word for word in main_words(name) if word.isdecimal() or len(word) == 1)
            for name in (usual, line.name)
        }
        is_alike = len(numerals) == 1 and SequenceMatcher(None, plain(usual), plain(line.name)).ratio() > 0.7
        topic = class_topics.SPELLINGS if is_alike else class_topics.CODE_NAMES
        if (is_alike or uses > 2) and line.row.ask(topic, None, f"“{line.name}”, “{usual}”") == "same":
            line.name = usual


def _unify(spelled: dict[str, list[Line]]) -> None:
    letters = {name: sum(map(str.isalpha, name)) for name in spelled}
    fullest = best_spelling(name for name in spelled if letters[name] == max(letters.values()))
    usual = max(spelled, key=lambda name: (len(spelled[name]), name == fullest))
    fullest = usual if _is_mistyped(usual, fullest) else fullest
    for name, lines in spelled.items():
        is_plain = plain(name).replace(" ", "") == plain(fullest).replace(" ", "")
        for line in lines:
            if is_plain or line.row.ask(class_topics.SPELLINGS, None, f"“{name}”, “{fullest}”") == "same":
                line.name = fullest
