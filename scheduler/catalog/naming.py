"""Choosing codes and comparing names."""

import unicodedata
from collections.abc import Container, Iterable
from functools import lru_cache
from itertools import count

LONGEST_CACHED = 200


def fold(text: str) -> str:
    """Text without case, accents or extra spaces, for comparing names."""
    return _cached_fold(text) if len(text) <= LONGEST_CACHED else _fold(text)


def _fold(text: str) -> str:
    letters = (letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return " ".join("".join(letters).casefold().split())


_cached_fold = lru_cache(maxsize=8192)(_fold)


def distinct_names(texts: Iterable[str]) -> list[str]:
    """The names with spaces tidied, and without blanks or repeats that differ in case or accents."""
    found: dict[str, str] = {}
    for text in filter(None, (" ".join(text.split()) for text in texts)):
        found.setdefault(fold(text), text)
    return list(found.values())


def unused_name(wanted: str, taken: Container[str]) -> str:
    if wanted not in taken:
        return wanted
    return next(name for number in count(2) if (name := f"{wanted[:190]} ({number})") not in taken)


def class_code(course: str, semester: int, label: str) -> str:
    """A code such as "CC-2A", for class A in semester 2 of Ciência da Computação."""
    words = course.split()
    if len(words) == 1:
        prefix = course if len(course) <= 5 else course[:3]
    else:
        prefix = "".join(
            word[0] for word in words if word[0].isalnum() and (len(word) > 3 or not word.islower())
        )
    joint = "" if len(label) <= 1 and not label.isdigit() else " "
    return f"{(prefix or course[:3]).upper()}-{semester}{joint}{label}"[:200]
