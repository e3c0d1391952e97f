"""Choosing codes and comparing names."""

import unicodedata
from collections.abc import Container
from itertools import count


def fold(text: str) -> str:
    """Text as people compare it: whatever its case, accents and spacing."""
    letters = (letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return " ".join("".join(letters).casefold().split())


def unused_name(wanted: str, taken: Container[str]) -> str:
    if wanted not in taken:
        return wanted
    return next(name for number in count(2) if (name := f"{wanted[:190]} ({number})") not in taken)
