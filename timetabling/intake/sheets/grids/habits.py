"""What most of a file's different lessons have in common, which tells how to read the odd ones."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from timetabling.intake.sheets.cells.names import TITLE
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.grids.pieces import Piece
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.looks import share

RARE = 0.25  # a part that a smaller share of lessons have is no column of its own


class Habits:
    def __init__(self, lessons: Sequence[Sequence[Piece]], people: Iterable[str]) -> None:
        """`people` are the professors of the legends."""
        lines = [texts_of(lesson, "line") for lesson in lessons]
        counts = Counter(map(len, lines))
        self.lines = min(counts, key=lambda count: (-counts[count], count), default=1)  # of a usual lesson
        self._positions = _positions(own for own in lines if len(own) == self.lines)
        self.first_line = _first_line(self._positions) if _are_apart(lines) else ""
        titled = [*people, *(text for lesson in lessons for text in texts_of(lesson, "professor"))]
        self.people = {untitled(name) for text in titled for name in text.split(";")}
        uses = Counter(form for lesson in lessons for form in {piece.form for piece in lesson})
        uses["line2"] = sum(len(own) > 1 for own in lines)
        uses["short2"] = sum(len(texts_of(lesson[1:], "short")) > 1 for lesson in lessons)
        uses["brackets2"] = sum(len(texts_of(lesson, "brackets")) > 1 for lesson in lessons)
        pairs = [(one.form, other.form) for lesson in lessons for one, other in pairwise(lesson)]
        self.places_follow_brackets = pairs.count(("brackets", "short")) > uses["brackets2"]
        uses["placed"] = sum(lesson[-1].form in ("short", "room") for lesson in lessons)
        self.shares = defaultdict(float, {part: count / max(1, len(lessons)) for part, count in uses.items()})
        named = [(lesson, own[0]) for lesson, own in zip(lessons, lines, strict=True) if own]
        keys = (
            (next(one for one in lesson if one.form not in ("lead", "owner")), name) for lesson, name in named
        )
        keyed = {(key.text, name) for key, name in keys if key.form in ("code", "short")}
        self.are_keyed = 2 * len(keyed) > len({name for _lesson, name in named})  # most start with a code
        self.lines_are_people = self.are_keyed and self.is_rare("professor") and _are_people(keyed)
        # A discipline's code goes with one name, and a room's with many.
        coded = {(code, plain(name)[:4]) for lesson, name in named for code in texts_of(lesson, "code")}
        self.codes_are_rooms = len(coded) > 1.7 * len(dict(coded)) and not self.lines_are_people

    def is_rare(self, part: str) -> bool:
        return self.shares[part] < RARE

    def position(self, text: str) -> int | None:
        """Which line of a usual lesson the text is, counting from 0."""
        return self._positions.get(plain(text))


def texts_of(lesson: Sequence[Piece], form: str) -> list[str]:
    return [piece.text for piece in lesson if piece.form == form]


def untitled(name: str) -> str:
    return plain(TITLE.sub("", name.strip()))


def _positions(lessons: Iterable[list[str]]) -> dict[str, int]:
    votes: defaultdict[str, Counter[int]] = defaultdict(Counter)
    for lines in lessons:
        for at, text in enumerate(lines):
            votes[plain(text)][at] += 1
    return {text: own.most_common(1)[0][0] for text, own in votes.items()}


def _first_line(positions: dict[str, int]) -> str:
    """The part that the first line is, if the disciplines' names are plainly on the second."""
    first, second, third = ([text for text in positions if positions[text] == at] for at in range(3))
    if len(second) < 3 or share(second, looks.is_subject) < 0.6 or share(first, looks.is_subject) > 0.25:
        return ""
    return "untitled" if not third and share(first, looks.is_person) > 0.8 else "lead"


def _are_apart(lessons: list[list[str]]) -> bool:
    """A first line that comes before several others is not the start of a name that takes two lines."""
    pairs = {(lines[0], lines[1]) for lines in lessons if len(lines) > 1}
    return len(pairs) > 1.2 * len(dict(pairs)) or share(list(dict(pairs)), looks.is_surely_a_person) > 0.25


def _are_people(pairs: set[tuple[str, str]]) -> bool:
    """Whether the words after codes are professors, who may have several codes, and not the codes' names."""
    uses = Counter(text for _code, text in pairs)
    texts = list(uses)
    if (
        share(texts, lambda text: text.isalpha() or looks.is_person(text)) < 0.8
        or share(texts, looks.is_subject) > 0.25
    ):
        return False
    have_several = len(texts) > 2 and share(texts, lambda text: uses[text] > 1) > 0.2
    return have_several or share(texts, looks.is_surely_a_person) > 0.25
