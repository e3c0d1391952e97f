"""Comparing and splitting what people type."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from django.utils.translation import gettext as _

from scheduler.catalog.naming import fold

LONGEST_NAME = 200
DASHES = str.maketrans(dict.fromkeys("‐‑‒–—―−", "-") | dict.fromkeys("‘’´`", "'"))
SPREADSHEET_ERROR = re.compile(r"#(n/[ad]|[a-z/0]+[!?])|#{3,}|(err|erro):\d+")
# UTF-8 that was once read as Windows-1252, Mac Roman or CP850, or a letter that was lost on the way.
GARBLED = re.compile("Ã[¡-¿ƒ‡‰•“”š]|Â[ªº°]|[√├][^\x00-\x7f]|\ufffd")
KINDS_OF_LESSON = (
    r"[ltp]|t[ep]|pl|lect?|lab|tut|pract?|th|pr|teo"
    r"|teoria|teorica|pratica|practicas?|theory|lecture|tutorial|practical"
)
NOTHING = re.compile(
    r"[-?._ ]*|n/[ad]|nan( nan)*|null|\\n|&nbsp;?|none|nenhum[a]?|tb[ad]"
    r"|(a|por) ?(definir|combinar|confirmar|asignar)"
)


class CellError(ValueError):
    """A cell that cannot be read without guessing. The message says why, and what to write."""


@lru_cache(maxsize=16384)
def plain(text: str) -> str:
    """Text without its case, accents, ornate dashes or closing full stop: equal for names that are."""
    return fold(text.translate(DASHES)).rstrip(". ")


@lru_cache(maxsize=16384)
def says_nothing(text: str) -> bool:
    return bool(NOTHING.fullmatch(plain(text)))


@lru_cache(maxsize=16384)
def check_intact(text: str) -> None:
    if SPREADSHEET_ERROR.fullmatch(plain(text)):
        raise CellError(_("The cell holds a formula's error, “%(text)s”.") % {"text": text})
    if GARBLED.search(text):
        raise CellError(_("The accents of “%(text)s” are garbled. Type it again.") % {"text": text})


def read_name(text: str) -> str:
    if len(text) > LONGEST_NAME:
        raise CellError(_("A name may have at most %(number)s characters.") % {"number": LONGEST_NAME})
    return " ".join(text.split())


def split(pattern: str, text: str) -> list[str]:
    return [part.strip() for part in re.split(pattern, text, flags=re.IGNORECASE) if part.strip()]


def best_spelling(spellings: Iterable[str]) -> str:
    """Of several ways to write one name, the most careful: in mixed case, with accents, and most used."""
    if len(set(spellings := list(spellings))) == 1:
        return spellings[0]
    uses = Counter(spellings)
    return max(
        uses,
        key=lambda name: (
            not (name.isupper() or name.islower()),
            sum("À" <= letter <= "ž" for letter in name),
            not name.endswith("."),
            not name.islower(),
            uses[name],
        ),
    )


def slips(letters: str) -> set[str]:
    """A word with each letter left out in turn. Two words that are one slip of the hand apart share one."""
    return {letters[:at] + letters[at + 1 :] for at in range(len(letters) + 1)} if len(letters) > 3 else set()


def is_a_slip(one: str, other: str) -> bool:
    """Two long words differ by one letter, or by the order of two. `Micro` is no slip for `Macro`."""
    is_long = max(len(one), len(other)) > 6 and (one + other).isalpha()
    is_late = one[:2] == other[:2] or len(one) != len(other) > 8
    return is_long and is_late and not slips(one).isdisjoint(slips(other))


def form_of(name: str) -> str:
    """`B12` has the form of `Lab407`."""
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", name))
