"""A text that is a professor or a room in the file's usual lessons is one in the odd lessons too."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import count

from timetabling.intake.sheets.cells.names import TITLE
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.grids.pieces import Piece

Role = tuple[str, int]  # a piece's form, and which of the lesson's pieces of that form it is

UNMARKED = ("line", "brackets", "short")
NAME: Role = ("line", 0)
GAP = re.compile(r"[ ,;/–-]+|(?<=[a-z])(?=[A-Z])")
SHORTEST = 4  # letters of a text that is looked for within another


class Vocabulary:
    def __init__(self, lessons: Sequence[Sequence[Piece]]) -> None:
        votes: defaultdict[str, Counter[Role]] = defaultdict(Counter)
        shapes = Counter(tuple(_roles(lesson)) for lesson in lessons)
        self.usual = max(shapes, key=lambda shape: (shapes[shape], len(shape)), default=())
        for lesson in lessons:
            for role, piece in zip(roles := _roles(lesson), lesson, strict=True):
                if role in self.usual or (role[0] in ("professor", "room")):
                    votes[_key(piece.text)][role] += 3 if self.usual == tuple(roles) else 1
        self.votes = dict(votes)

    def role(self, text: str) -> Role | None:
        """That which the text plainly has most often."""
        ranked = self.votes.get(_key(text), Counter()).most_common(2)
        return ranked[0][0] if len(ranked) == 1 or (ranked and ranked[0][1] > ranked[1][1]) else None

    def recut(self, lesson: Sequence[Piece]) -> list[Piece]:
        """The lesson with what it lacks taken out of its other pieces, and its lines in the usual order."""
        pieces = list(lesson)
        for at, (form, text) in enumerate(pieces):
            role = self.role(text)
            is_marked = role and role[0] in ("professor", "room")
            if (
                at
                and role
                and form in UNMARKED
                and (role in self.usual or is_marked)
                and role not in _roles(pieces)
            ):
                pieces[at] = Piece(role[0], text)
        for at in reversed(range(len(pieces))):
            while halves := next(self._halves(pieces, at), None):
                pieces[at : at + 1] = halves
        if set(roles := _roles(pieces)) == set(self.usual) and self.role(pieces[0].text) == roles[0]:
            pieces = [pieces[roles.index(role)] for role in self.usual]
        places = [at for at, piece in enumerate(pieces) if piece.form == "line"]
        lines = [pieces[at] for at in places]
        known = {role[1]: one for one in lines if (role := self.role(one.text)) and role[0] == "line"}
        unknown = [one for one in lines if one not in known.values()]
        if len(lines) == sum(form == "line" for form, _nth in self.usual) == len(known) + len(unknown):
            for number, at in enumerate(places if len(unknown) < 2 else ()):
                pieces[at] = known.get(number) or unknown[0]
        return pieces

    def _halves(self, pieces: list[Piece], at: int) -> Iterator[list[Piece]]:
        """The ways in which a piece ends with a known text, whose like the lesson lacks."""
        form, text = pieces[at]
        had = {_kind(role) for role in _roles(pieces)}
        for gap in GAP.finditer(text[:120]) if form in ("line", "professor") else ():
            start, end = text[: gap.start()], text[gap.end() :]
            role = self.role(end)
            is_plain = len(end) >= SHORTEST and not end.isdecimal() and not TITLE.fullmatch(f"{start} ")
            if role and role != NAME and _kind(role) not in had and start and is_plain:
                yield [Piece(form, start), Piece(role[0], end)]


def _roles(lesson: Sequence[Piece]) -> list[Role]:
    numbers: defaultdict[str, Iterator[int]] = defaultdict(count)
    return [(form, next(numbers[form])) for form, _text in lesson]


def _kind(role: Role) -> Role:
    """A marked professor or room stands where others are unmarked."""
    return {"professor": ("line", 1), "room": ("short", 0)}.get(role[0], role)


def _key(text: str) -> str:
    return re.sub(r"\W", "", plain(TITLE.sub("", text)))
