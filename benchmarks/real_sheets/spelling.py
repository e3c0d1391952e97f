"""When an imported text says the same as the true one. Case, accents and punctuation never matter."""

import re
import unicodedata

from benchmarks.real_sheets.truth import Row

TITLES = {
    *("prof", "profa", "professor", "professora", "dr", "dra", "ms", "msc", "mr", "mrs", "lic", "engr"),
    *("me", "ma", "m", "sc", "esp", "ing", "mg", "mtro", "mtra", "sir", "miss"),
}
ROOM_WORDS = {"sala", "sl", "room", "aula"}
SECTION_WORDS = {"turma", "t", "section", "seccion", "grupo"}


def words(text: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return re.findall(r"[a-z0-9]+", letters.lower())


def compact(text: str) -> str:
    return "".join(words(text))


def person(name: str) -> frozenset[str]:
    """The same with or without a title, and with the surname first or last."""
    return frozenset(words(name)) - TITLES


def is_same_room(imported: str, true: str) -> bool:
    """The imported name may add words, such as "Sala" or a building, to the room's own."""
    own = set(words(true)) - ROOM_WORDS
    return compact(imported) == compact(true) or own <= set(words(imported))


def is_same_name(imported: str, row: Row) -> bool:
    """The name may keep the row's code, section and labels, and end in brackets that tell namesakes apart."""
    return _is_labelled(imported, row) or _is_labelled(re.sub(r" \([^()]*\)$", "", imported), row)


def _is_labelled(imported: str, row: Row) -> bool:
    labels = " ".join(filter(None, (row.code, row.section, row.group, row.labels)))
    allowed, found, name = SECTION_WORDS | set(words(labels)), words(imported), compact(row.name)
    return name in "".join(found) and any(
        "".join(found[start:end]) == name and allowed.issuperset(found[:start] + found[end:])
        for start in range(len(found))
        for end in range(start + 1, len(found) + 1)
    )
