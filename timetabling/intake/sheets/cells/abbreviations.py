"""Whether a discipline's name is a shorter way to write another."""

import re
from collections.abc import Sequence
from functools import lru_cache

from timetabling.intake.sheets.cells.names import PARTICLES
from timetabling.intake.sheets.cells.words import is_a_slip, plain

NUMERALS = {roman: str(at) for at, roman in enumerate(("i", "ii", "iii", "iv", "v", "vi", "vii", "viii"), 1)}
SMALL_WORDS = {*PARTICLES, "a", "ao", "em", "y", "la", "of", "and", "to"}


@lru_cache(maxsize=4096)
def main_words(name: str) -> tuple[str, ...]:
    """Each keeps its full stop. The last always counts, since `Inglês A` is not `Inglês E`."""
    *words, last = re.findall(r"\w+\.?|[+#]", plain(name) + "." * name.endswith(".")) or [""]
    return (*(word for word in words if word not in SMALL_WORDS), NUMERALS.get(last, last))


def are_spellings(one: str, other: str) -> bool:
    """`Int.Prob.Estatística` and `Intr. Prob. e Estat.` agree word for word, as far as each word goes."""
    first, second = main_words(one), main_words(other)

    def agree(*pair: str) -> bool:
        short, long = sorted(pair, key=lambda word: len(word.rstrip(".")))
        stem = short.rstrip(".")
        is_cut = stem.isalpha() and (short != stem or (len(stem) > 2 and len(first) > 1))
        return stem == long.rstrip(".") or (is_cut and long.startswith(stem))

    return len(first) == len(second) and all(map(agree, first, second))


def is_short_for(short: Sequence[str], name: Sequence[str]) -> bool:
    """Each of its words comes in the name, in the same order: whole, cut short or with a slip."""
    words = iter(name)
    return all(
        any(own == word or (own.isalpha() and word.startswith(own)) or is_a_slip(own, word) for word in words)
        for own in short
    )


def stands_for(short: str, name: str) -> bool:
    """`ML`, `P&S` or `PROB.SOLV` is made of the starts of a name's words, from its first word on."""
    if not short.isupper() or not 1 < len(short) < 13:
        return False
    words = re.findall(r"\w+|&", re.sub(r"\b(?:and|e|y)\b", "&", plain(name)))[:12]
    if "." in short.rstrip("."):
        return are_spellings(f"{short.rstrip('.')}.", name)
    initials = "".join(re.escape(word[0]) + "?" * bool(at) for at, word in enumerate(words))
    return bool(re.fullmatch(f"{initials}(?:(?<=...)s)?", plain(short)))
