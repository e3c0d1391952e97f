"""How well a field fits each meaning, by the table of evidence.

A field scores for a meaning the points of its best clue, which is a part of its heading or its position in a
cell. It loses points for each word of the heading that the clue does not explain. It gains or loses by how
well its cells fit the meaning, and gains more if they could hardly be anything else.
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from django.conf import settings
from django.utils import translation

from timetabling.intake.sheets.cells.clocks import with_hours
from timetabling.intake.sheets.cells.marks import heading_slot, heading_status, read_mark
from timetabling.intake.sheets.cells.times import Slot
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import EXPORT_ONLY, TIME_COLUMNS, Column
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.evidence import (
    EVIDENCE,
    LIKELY,
    NO_CLUE,
    POSSIBLE,
    SURE,
    Clue,
)
from timetabling.intake.sheets.meanings.fields import MANY_CELLS, Field, each
from timetabling.intake.sheets.meanings.headings import VOCABULARY, words_in

# What a further word of a heading costs. Some only say whose or which it is, as in `Class start time`.
COSTS = (
    dict.fromkeys(VOCABULARY, 3.0)
    | dict.fromkeys(
        ("class", "aula", "lessons", "meeting", "time", "section", "course", "subject", "activity"), 1
    )
    | dict.fromkeys(
        (
            "name",
            "description",
            "category",
            "academic",
            "curricular",
            "l",
            "theory",
            "practice",
            "total",
            "cohort",
        ),
        0.5,
    )
    | dict.fromkeys(("code", "id", "title"), 4)
    | {
        "number": 0,
        "professor": 7,
        "final": 7,
        "coordinator": 7,
        "campus": 7,
        "credits": 6,
        "kind": 6,
        "date": 6,
        "note": 8,
        "status": 8,
        "spare": 9,
        "needless": 20,
    }
)
HEADED = 2  # what a position in a grid loses where a heading says what stands there
UNKNOWN_WORD, UNKNOWN_WORDS = 1.5, 4.5  # the cost of one, and of all together
ASIDE = {"kind", "date", "note", "status", "spare", "needless"}  # a heading with these needs no question
SHOWN_ANYWHERE = (Column.TIMES, Column.DAY, Column.PROFESSOR, Column.ROOM)
ANY_TEXT = (Column.ROOM, Column.CLASS, Column.CODE)
PER_ROW = (
    Column.COURSE,
    Column.SEMESTER,
    Column.CLASS,
    Column.SECTION,
    Column.CODE,
    Column.ROOM,
    Column.PROFESSOR,
)


class Score(NamedTuple):
    points: float
    meaning: Column
    clue: Clue  # with the points that are left of it


@lru_cache(maxsize=1024)
def scores_of(field: Field) -> tuple[Score, ...]:
    """What a field could hold, the likeliest first."""
    # No heading makes anything else of cells such as `Mon 8:00-9:50`.
    are_times = each(lambda cell: re.search(r"\d[:h]", cell) and looks.is_day_and_time(cell))(field) > 0.8
    found = [Score(SURE + 2, meaning, Clue(SURE, "")) for meaning in _stated(field)]
    if found and (
        found[0].meaning in EXPORT_ONLY
        or (found[0].meaning == Column.GRID and (heading_slot(field.heading) or Slot()).days)
    ):
        return tuple(found)
    for meaning in [Column.TIMES] if are_times and not field.part else EVIDENCE:
        clues = [
            clue
            for clue in _clues_in(field.words, field.part, meaning)
            if not (clue.test and field.cells) or clue.test(field) > 0.6
        ]
        if clues or _is_shown(field, meaning):
            found += [_score(field, meaning, clue) for clue in clues or [NO_CLUE]]
    # `Room capacity` is no room, even where its own meaning is taken.
    wholes = [{*score.clue.pattern.split()} for score in found if score.points >= SURE]
    found = [
        one
        for one in found
        if not any({*one.clue.pattern.split()} < whole for whole in wholes) or not one.clue.pattern
    ]
    return tuple(sorted(found, key=lambda score: -score.points))


def _is_shown(field: Field, meaning: Column) -> bool:
    """Whether its cells alone may give it the meaning."""
    shows = EVIDENCE[meaning].shows
    is_of_professors = "professor" in field.words and meaning != Column.PROFESSOR
    if (
        not shows
        or "needless" in field.words
        or is_of_professors
        or field.part in ("title", "heading", "subgroup")
    ):
        return False
    if field.is_constant and not field.part:
        return False  # a report may repeat its author, its date and its headings in every row
    if field.part and meaning in TIME_COLUMNS and not re.search(r"\d", str(field.cells)):
        return False  # in a grid's cell, `MT` is someone's initials
    return ASIDE.isdisjoint(field.words) or (
        meaning in SHOWN_ANYWHERE and min(shows(field), field.fill + 0.3) > 0.8
    )


def _score(field: Field, meaning: Column, clue: Clue) -> Score:
    fits, shown = _judged(field, meaning)
    points = 0.0 if fits is None else 6 * fits - 3
    if clue.test and not field.cells:
        points -= 2  # no cell confirms the clue, so one that needs none comes first
    elif clue.is_partial and field.is_constant and meaning in PER_ROW:
        points -= 7  # one value in every row tells nothing apart
    elif clue.is_partial and clue.points < LIKELY - 1 and not clue.test:
        points = min(points, shown)  # that cells are words or numbers confirms no vague heading
    # Under a plain heading, cells that cannot be read are asked about. Under any other, they overrule it.
    is_plain = clue.points >= SURE - 1 and not clue.is_partial and meaning != Column.DISCIPLINE
    if fits is not None and fits < 0.1 and len(field.cells) >= MANY_CELLS and not (is_plain or field.part):
        points -= 4 * (meaning not in ANY_TEXT)
    return Score(clue.points + points + 4 * shown, meaning, clue)


@lru_cache(maxsize=64)
def _judged(field: Field, meaning: Column) -> tuple[float | None, float]:
    """How far its cells fit the meaning, and how far they show it."""
    _clues, fits, shows = EVIDENCE[meaning]
    shown = shows(field) if shows else 0
    return fits and fits(field), shown * (shown >= (0.8 if meaning == Column.DAY else 0.4))


@lru_cache(maxsize=16384)
def _clues_in(words: tuple[str, ...], part: str, meaning: Column) -> list[Clue]:
    """Each with the one set of terms that the heading has, and less the cost of the heading's other words."""
    found = []
    for clue in EVIDENCE[meaning].clues:
        if part and re.fullmatch(clue.pattern, f"#{part}"):
            found.append(clue._replace(pattern="", points=clue.points - HEADED * bool(words)))
        for terms in clue.pattern.partition("#")[0].split("|"):
            if terms and {*terms.split()} <= {*words}:
                others = [word for word in words if word not in terms.split()]
                cost = sum(COSTS.get(word, 0) for word in others)
                cost += min(UNKNOWN_WORDS, UNKNOWN_WORD * sum(word not in COSTS for word in others))
                found += [clue._replace(points=clue.points - cost, pattern=terms, is_partial=cost > 0)] * (
                    cost < clue.points
                )
    return found


def _stated(field: Field) -> list[Column]:
    """The meaning of a heading that is a day, a question on free times, or one of our own export's."""
    heading = field.heading
    if field.part:
        return []
    if (own := _labels().get(plain(heading))) in EXPORT_ONLY:
        return [own]
    if re.fullmatch(r"[SU]?MTW[RHT]H?F[SU]*", heading):
        return [Column.DAY]
    is_of_rooms = {"room", "aula"}.intersection(field.words) and each(looks.spans_in)(field) < 0.5
    if (
        (slot := heading_slot(heading))
        and plain(heading) != "s"
        and (len(slot.days) == 1 or not _named(field.words))
        and not is_of_rooms
    ):
        return (
            [Column.GRID] if each(lambda cell: re.match(r"\d\d?/\d\d", with_hours(cell)))(field) < 0.5 else []
        )
    is_count = each(lambda cell: looks.is_amount(cell) and cell not in "01")(field) > 0.5
    is_note = {*field.words} & {"note", "places"} or re.match("justif|motivo|outr", plain(heading))
    if heading_status(heading) and not is_count and not is_note:
        if each(read_mark)(field) > 0.5 and len(field.words) < 3:
            return [Column.STATUS, Column.TIMES]
        return [Column.DAY if each(looks.is_days)(field) == 1 else Column.TIMES]
    return [own] if own and (not _named(field.words)) else []


def _named(words: tuple[str, ...], least: float = POSSIBLE) -> Column | None:
    """The meaning of the best clue that needs no cells. An unknown word leaves none with enough points."""
    clues = [
        (clue.points - 3 * bool(clue.test), meaning)
        for meaning in EVIDENCE
        for clue in _clues_in(words, "", meaning)
        if clue.points >= (max(least, LIKELY) if clue.test else least)
    ]
    is_known = least < POSSIBLE or all(word in COSTS for word in words)
    return max(clues, key=lambda clue: clue[0])[1] if clues and is_known else None


@lru_cache(maxsize=4096)
def by_heading(heading: str) -> Column | None:
    """What a text names if it is a heading and nothing else, before any cell is seen."""
    if not heading or len(heading) > 300:
        return None
    field = Field(heading, ())
    leading = _named(field.words[:1]) if len(field.words) < 4 and ASIDE.isdisjoint(field.words) else None
    qualified = leading if field.words[:1] in (("subject",), ("professor",)) else None
    return next(iter(_stated(field)), None) or _named(field.words) or qualified


def hinted_by(heading: str) -> Column | None:
    """What a text names if it is known to be a heading, and so may have further words."""
    return by_heading(heading) or (_named(words_in(heading), POSSIBLE - 1) if len(heading) < 60 else None)


def noise_in(headings: Sequence[str]) -> list[frozenset[str]]:
    """For each heading, a prefix that many others have, and a remark in brackets that hides a known one."""
    firsts = Counter(words[0] for heading in set(headings) if len(words := words_in(heading)) > 1)
    common = {word for word, uses in firsts.items() if uses > 3 and (word not in COSTS or word == "section")}
    found = []
    for heading in headings:
        start, *rest = re.split(r"[(\[\n]", heading, maxsplit=1)
        remark = {*words_in("".join(rest))} - {*words_in(start)}
        is_idle = (
            remark
            and by_heading(start)
            and not by_heading(heading)
            and remark.isdisjoint({"needless", "kind"})
        )
        is_needed = {*words_in(heading)} - common <= {"number", "code", "id", "name"}  # as in "SEC_NO"
        found.append(frozenset(remark if is_idle else ()).union(() if is_needed else common))
    return found


@cache
def _labels() -> dict[str, Column]:
    """The headings of our own exports, in every language."""
    found: dict[str, Column] = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            found |= {plain(str(column.label)): column for column in Column}
    return found
