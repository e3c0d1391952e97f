"""Typed access to parsed JSON that remembers where each value stands, for error messages."""

import json
import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, NoReturn

from scheduler.formats.errors import FormatError

LONGEST_TEXT = 200


def read_json(text: str | bytes) -> Any:
    """As `json.loads`, which would keep the last of a repeated key in silence."""
    try:
        return json.loads(text, object_pairs_hook=_without_repeated_keys)
    except RecursionError:  # whose own words differ between Pythons
        raise FormatError("a value is nested too deeply") from None


def _without_repeated_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        place = f"the object with id {found['id']!r:.200}" if "id" in found else "an object"
        raise FormatError(f"{place}: the key {key[:60]!r} is given twice")
    return found


@dataclass(frozen=True, slots=True)
class Field:
    value: Any
    place: str = ""

    def refuse(self, cause: str) -> NoReturn:
        raise FormatError(f"{self.place or 'the file'}: {cause}")

    def _expected(self, what: str) -> NoReturn:
        found = json.dumps(self.value)
        self.refuse(f"expected {what}, found {found if len(found) <= 60 else found[:57] + '...'}")

    def members(self, required: Collection[str] = (), optional: Collection[str] = ()) -> dict[str, "Field"]:
        """An object's values by key."""
        if not isinstance(self.value, dict):
            self._expected("an object")
        for key in self.value:
            if key not in required and key not in optional:
                self.refuse(f"unknown key {key[:60]!r}{_suggestion(key, [*required, *optional])}")
        for key in required:
            if key not in self.value:
                self.refuse(f"the key {key!r} is missing")
        prefix = f"{self.place}." if self.place else ""
        return {key: Field(value, prefix + key) for key, value in self.value.items()}

    def items(self, most: int | None = None) -> Iterator["Field"]:
        if not isinstance(self.value, list):
            self._expected("a list")
        if most is not None and len(self.value) > most:
            self.refuse(f"{len(self.value):,} entries, and the limit is {most:,}")
        return (Field(item, f"{self.place}[{index}]") for index, item in enumerate(self.value))

    def text(self) -> str:
        if not isinstance(self.value, str) or not self.value.strip() or len(self.value) > LONGEST_TEXT:
            self._expected(f"text of 1 to {LONGEST_TEXT} characters")
        if re.search(r"[\x00-\x1f\ud800-\udfff]", self.value):
            self._expected("text with no control characters")
        return self.value

    def whole(self, least: int = 0, most: int = 10_000) -> int:
        if type(self.value) not in (int, float) or not least <= self.value <= most or self.value % 1:
            self._expected(f"a whole number from {least} to {most:,}")
        return int(self.value)

    def number(self, most: int) -> float:
        if type(self.value) not in (int, float) or not 0 <= self.value <= most:
            self._expected(f"a number from 0 to {most}")
        return self.value

    def flag(self) -> bool:
        if not isinstance(self.value, bool):
            self._expected("true or false")
        return self.value

    def minutes(self) -> int:
        found = isinstance(self.value, str) and re.fullmatch(
            r"([01]?[0-9]|2[0-3]):([0-5][0-9])|24:00", self.value
        )
        if not found:
            self._expected('a clock time such as "07:40"')
        return int(found[1] or 24) * 60 + int(found[2] or 0)

    def one_of(self, known: Collection[str], what: str) -> str:
        if not isinstance(self.value, str):
            self._expected(f"the id of a {what}")
        if self.value not in known:
            self.refuse(f"unknown {what} {self.value[:60]!r}{_suggestion(self.value, known)}")
        return self.value

    def some_of(self, known: Collection[str], what: str) -> tuple[str, ...]:
        chosen: dict[str, None] = {}
        for item in self.items():
            if item.one_of(known, what) in chosen:
                item.refuse(f"the {what} {item.value!r} is listed twice")
            chosen[item.value] = None
        return tuple(chosen)


def _suggestion(word: str, known: Collection[str]) -> str:
    close = get_close_matches(word[:LONGEST_TEXT], list(known), n=1)
    return f" (did you mean {close[0]!r}?)" if close else ""
