"""Who the names in a sheet are: professors and courses that exist, or new ones."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from timetabling.intake.sheets.cells.names import PARTICLES, in_title_case
from timetabling.intake.sheets.cells.words import best_spelling, plain, slips

MOST_ALIKE = 4
LARGEST_FAMILY = 300  # of names that start alike; beyond it, comparing each with each is too slow


class Roster:
    """Names of one kind. Those that differ only in case, accents or spacing are one."""

    def __init__(self, existing: QuerySet[Any], same: Mapping[str, str]) -> None:
        self.keys: dict[str, int] = dict(existing.order_by("-pk").values_list("name", "pk"))
        self.by_plain = {plain(name): name for name in self.keys}
        self.same = {plain(name): other for name, other in same.items()}
        self.spellings: defaultdict[str, list[str]] = defaultdict(list)  # of the new names
        self._best: dict[str, str] = {}
        self._firsts = {self.form(key): key for key in self.by_plain}

    def _key(self, name: str) -> str:
        key = plain(name)
        return key if key in self.by_plain else self._firsts.setdefault(self.form(key), key)

    def knows(self, name: str) -> bool:
        """Whether it is in the catalog, or the user has said who it is."""
        return plain(name) in self.by_plain or plain(name) in self.same

    def meet(self, names: Iterable[str]) -> None:
        """Take note of a sheet's names, all of them before the first is resolved."""
        for name in names:
            if (key := self._key(name)) not in self.by_plain:
                self.spellings[key].append(name)

    def spelled(self, name: str) -> str:
        """The one spelling of a name, before any merging."""
        key = self._key(name)
        if name in self.keys or key in self.by_plain:
            return name if name in self.keys else self.by_plain[key]
        if key not in self._best:
            self._best[key] = self.respell(best_spelling(self.spellings.get(key) or [name]))
        return self._best[key]

    def form(self, key: str) -> Hashable:
        """What two spellings of one name have in common: `I. Roxo` is `I.Roxo`."""
        return tuple(re.findall(r"[^\s.,]+", key))

    def respell(self, name: str) -> str:
        return name

    def resolve(self, name: str) -> str:
        """The name to store, after the user's merges. Empty, if they chose to leave it out."""
        seen = set()
        while (key := plain(name)) in self.same and key not in seen:
            seen.add(key)
            name = self.same[key]
        return self.spelled(name) if name else ""


class Professors(Roster):
    def __init__(self, existing: QuerySet[Any], same: Mapping[str, str]) -> None:
        super().__init__(existing, same)
        self.merged: set[str] = set()  # the names that an answer has already given up for others

    def form(self, key: str) -> Hashable:
        """A long name is the same with its surnames first."""
        words = re.findall(r"[^\s.,]+", key)
        turns = [words[at:] + words[:at] for at in range(len(words))]
        return tuple(min(turns) if 2 < len(words) < 10 else words)

    def respell(self, name: str) -> str:
        return in_title_case(name)

    def misspelled(self) -> dict[str, str]:
        """The new names that can hardly be anyone but one other of the sheet, each with that one's name."""
        uses = {self._shown(key): len(own) for key, own in self.spellings.items() if key not in self.same}
        others = defaultdict(list)
        for like in self.likenesses():
            for other in like.others:
                if {like.name, other} <= uses.keys() and _are_one(plain(like.name), plain(other)):
                    rare, usual = sorted(
                        (like.name, other),
                        key=lambda name: (len(re.findall(r"\w{4,}", name)), uses[name], len(name)),
                    )
                    others[rare].append(usual)
        if len(others) > max(MOST_ALIKE, len(uses) / 10):  # slips are rare, so these names just are alike
            return {}
        return {name: own[0] for name, own in others.items() if len(own) == 1 and own[0] not in others}

    def likenesses(self) -> list["Likeness"]:
        """Each new name that is nearly one that exists, or one that comes earlier in the sheet."""
        if not self.spellings:
            return []
        index: defaultdict[str, list[str]] = defaultdict(list)
        for key in self.by_plain:
            for sign in _signs(key):
                index[sign].append(key)
        found = []
        for key in self.spellings:
            signs = list(_signs(key))
            near = dict.fromkeys(
                other for sign in signs if len(index[sign]) < LARGEST_FAMILY for other in index[sign]
            )
            alike = [self._shown(other) for other in near if _are_alike(key, other)][:MOST_ALIKE]
            name = self._shown(key)
            if alike := [other for other in alike if self.merged.isdisjoint((name, other))]:
                found.append(Likeness(name, alike, self.resolve(name) if key in self.same else None))
            for sign in signs:
                index[sign].append(key)
        return found

    def _shown(self, key: str) -> str:
        return self.by_plain.get(key) or self.spelled(self.spellings[key][0])


@dataclass(frozen=True)
class Likeness:
    name: str
    others: list[str]
    answer: str | None  # who the user said that it is


def _parts(key: str) -> list[str]:
    return [word for word in re.findall(r"\w+", key) if word not in PARTICLES] or [key]


def _signs(key: str) -> Iterator[str]:
    """What two names must share one of, to be worth comparing."""
    parts = _parts(key)
    yield from sorted(slips("".join(parts)))  # the nearest first, since only a few are offered
    yield from (f"set {sorted(parts)}", f"ends {parts[0][:1]} {parts[-1]}", f"first {parts[0]}")


def _are_one(one: str, other: str) -> bool:
    """Of two names that are alike, whether they share so much that they would be a rare coincidence.

    `Marcelo Roxo` and `Marcela Roxo` may well be colleagues, and so may `Ana Roxo` and `Ana Cedro Roxo`.
    """
    first, second = _parts(one), _parts(other)
    shared = [word for word in first if len(word) > 1 and word in second]
    if len(first) == len(second) and first[0][:-1] == second[0][:-1] != "" and first[0] != second[0]:
        return False
    is_shortened = len(first) != len(second) and min(len(first), len(second)) < 3
    return len(shared) > 1 and not is_shortened


def _are_alike(one: str, other: str) -> bool:
    if re.findall(r"\d+", one) != re.findall(r"\d+", other):
        return False
    short, long = sorted((_parts(one), _parts(other)), key=lambda parts: (len(parts), len("".join(parts))))
    if sorted(short) == sorted(long):
        return True
    if len("".join(long)) > 4 and slips("".join(short)) & slips("".join(long)):
        return True
    # The same first name, and the rest left out or cut to initials.
    remaining = iter(long)
    return long[0].startswith(short[0]) and all(
        any(word == part or (len(part) == 1 and word.startswith(part)) for word in remaining)
        for part in short
    )
