"""How well a field fits each meaning, by the table of evidence.

A field scores for a meaning the points of its best clue, which is its heading or its position in a cell. It
gains or loses up to 3 points by how well its cells fit the meaning, and gains up to 4 more if they could
hardly be anything else.
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from django.conf import settings
from django.utils import translation

from timetabling.intake.sheets.cells.marks import heading_slot, heading_status, read_mark
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import EXPORT_ONLY, TIME_COLUMNS, Column
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.evidence import (
    ABOUT,
    ASIDE,
    CATEGORIES,
    EVIDENCE,
    LIKELY,
    NO_CLUE,
    OTHER_MATTER,
    POSSIBLE,
    SURE,
    Clue,
)
from timetabling.intake.sheets.meanings.fields import Field, Test, each
from timetabling.intake.sheets.meanings.headings import words_in

SHOWN_ANYWHERE = (Column.TIMES, Column.DAY, Column.PROFESSOR, Column.ROOM)


class Score(NamedTuple):
    points: float
    meaning: Column
    clue: Clue


@lru_cache(maxsize=1024)
def scores_of(field: Field) -> tuple[Score, ...]:
    """What a field could hold, the likeliest first."""
    is_aside = bool(re.match(ASIDE, field.words))
    may_show = SHOWN_ANYWHERE if is_aside and not re.search(rf"\b({OTHER_MATTER})\b", field.words) else ()
    # No heading makes anything else of cells such as `Mon 8:00-9:50`.
    are_times = each(lambda cell: re.search(r"\d[:h]", cell) and looks.is_day_and_time(cell))(field) > 0.8
    found = [Score(SURE + 2, meaning, Clue(SURE, "")) for meaning in _stated(field)]
    for meaning, evidence in EVIDENCE.items():
        clues = [clue for clue in _clues_in(field.words, field.part, meaning) if _holds(clue.test, field)]
        if are_times and meaning not in TIME_COLUMNS and not field.part:
            continue
        if not clues and (not evidence.shows or field.part in ("title", "heading", "subgroup")):
            continue
        shown = (
            evidence.shows(field) if evidence.shows and (clues or meaning in may_show or not is_aside) else 0
        )
        if is_aside and not clues and (shown < 0.8 or field.fill < 0.5):
            continue
        if field.part and not clues and meaning in TIME_COLUMNS and not re.search(r"\d", str(field.cells)):
            continue  # in a grid's cell, `MT` is someone's initials
        points = (6 * evidence.fits(field) - 3 if evidence.fits else 0) + 4 * shown * (shown >= 0.5)
        found += [Score(clue.points + points, meaning, clue) for clue in clues or [NO_CLUE]]
    return tuple(sorted(found, key=lambda score: -score.points))


def _holds(test: Test | None, field: Field) -> bool:
    return not test or not field.cells or test(field) > 0.6


@lru_cache(maxsize=16384)
def _clues_in(words: str, part: str, meaning: Column) -> list[Clue]:
    names = [name for name in (words, part and f"#{part}") if name and len(name.split()) <= 12]
    return [clue for clue in EVIDENCE[meaning].clues if any(re.fullmatch(clue.pattern, one) for one in names)]


def _stated(field: Field) -> list[Column]:
    """The meaning of a heading that is a day, a question on free times, or one of our own export's."""
    heading = field.heading
    if field.part:
        return []
    if (own := _labels().get(plain(heading))) in EXPORT_ONLY:
        return [own]
    if heading_slot(heading) and plain(heading) != "s" and not _named(field.words):
        return [Column.GRID] if each(lambda cell: re.match(r"\d\d?/\d\d", cell))(field) < 0.5 else []
    is_count = each(lambda cell: looks.is_amount(cell) and cell not in "01")(field) > 0.5
    if (
        heading_status(heading)
        and not is_count
        and not re.match(r"obs|coment|comment|justif|motivo|outr", field.words)
    ):
        if each(read_mark)(field) > 0.5 and len(field.words.split()) < 3:
            return [Column.STATUS, Column.TIMES]
        return [Column.DAY if each(looks.is_days)(field) == 1 else Column.TIMES]
    return [own] if own and not _named(field.words) else []


def _named(words: str) -> Column | None:
    clues = [
        (clue.points - 3 * bool(clue.test), meaning)
        for meaning in EVIDENCE
        for clue in _clues_in(words, "", meaning)
        if clue.points >= POSSIBLE and ABOUT not in clue.pattern and CATEGORIES not in clue.pattern
    ]
    return max(clues, key=lambda clue: clue[0])[1] if clues else None


@lru_cache(maxsize=4096)
def by_heading(heading: str) -> Column | None:
    """What a heading names, before any cell is seen."""
    if not heading or len(heading) > 300:
        return None
    field = Field(heading, ())
    loose = [score.meaning for score in scores_of(field) if score.clue.points >= LIKELY - 1]
    return next(iter(_stated(field)), None) or _named(field.words) or next(iter(loose), None)


def noise_in(headings: Sequence[str]) -> list[frozenset[str]]:
    """For each heading, a prefix that nearly all have, and a remark in brackets that hides a known one."""
    uses = Counter(word for heading in headings for word in set(words_in(heading).split()))
    common = frozenset(word for word, count in uses.items() if count > max(3, 0.8 * sum(map(bool, headings))))
    found = []
    for heading in headings:
        start, *rest = re.split(r"[(\[\n]", heading, maxsplit=1)
        remark = words_in("".join(rest))
        is_idle = (
            remark and by_heading(start) and not by_heading(heading) and not re.search(OTHER_MATTER, remark)
        )
        idle = set(remark.split()) - set(words_in(start).split()) if is_idle else ()
        found.append(common.union(idle))
    return found


@cache
def _labels() -> dict[str, Column]:
    """The headings of our own exports, in every language."""
    found: dict[str, Column] = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            found |= {plain(str(column.label)): column for column in Column}
    return found
