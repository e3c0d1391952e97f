"""Parts and titles that do not behave as what their form or position suggests."""

import re
from collections import Counter, defaultdict

from django.utils.translation import gettext as _

from timetabling.intake.sheets.cells.abbreviations import is_short_for
from timetabling.intake.sheets.cells.words import is_a_slip, plain
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.grids.habits import RARE, untitled
from timetabling.intake.sheets.grids.parts import Lesson
from timetabling.intake.sheets.meanings.evidence import STUDENTS
from timetabling.intake.sheets.meanings.looks import is_plainly_a_person
from timetabling.intake.sheets.tables.table import OWNER_PARTS, Record, Table

MOST_COMPARED = 10  # professors of one discipline


def drop_rare_owners(found: list[tuple[Record, Lesson]]) -> None:
    """Words that only a few titles add to the semester or the class are remarks, and name no course."""
    for part in OWNER_PARTS:
        own = [(record, lesson) for record, lesson in found if lesson[part]]
        are_said = sum(not record.titled.keys().isdisjoint(STUDENTS) for record, _lesson in found)
        if len(own) < RARE * len(found) and are_said > (1 - RARE) * len(found):
            for _record, lesson in own:
                lesson[part] = ""


def find_sections(found: list[tuple[Record, Lesson]]) -> None:
    """Groups of a class have their lessons side by side. A rare letter that does not is a section's."""
    sides: defaultdict[object, list[Lesson]] = defaultdict(list)
    for record, lesson in found:
        whose = [*record.titled.values(), *map(lesson.get, ("title", "heading", "class", "number"))]
        whose += [] if any(whose) else [lesson.get("room")]
        sides[lesson["time"], *whose] += [lesson] if lesson.get("label") else []
    labelled = [lesson for own in sides.values() for lesson in own]
    beside = sum(len(own) for own in sides.values() if len({lesson["label"] for lesson in own}) > 1)
    if len(labelled) < RARE * len(found) and 2 * beside < len(labelled):
        for lesson in labelled:
            lesson["section"] = lesson.pop("label")


def unify_spacing(lessons: list[Lesson]) -> None:
    """`A .Elm` and `A. Elm` are typed for one professor. The more usual spelling stands for both."""
    for part in ("professor", "line2", "brackets1", "room", "short", "code", "discipline"):
        uses = Counter(lesson[part] for lesson in lessons if part in lesson)
        usual = {plain(text).replace(" ", ""): text for text, _count in reversed(uses.most_common())}
        for lesson in lessons:
            if part in lesson:
                lesson[part] = usual[plain(lesson[part]).replace(" ", "")]


def unify_professors(table: Table) -> None:
    """A class's discipline keeps its professor, so `T. Elm` in one cell is the `Tom Elm` of another."""
    whose = [at for column in (Column.DISCIPLINE, Column.CODE, *STUDENTS) for at in table.places[column]]
    for at in table.places[Column.PROFESSOR]:
        uses = Counter(record.cells[at] for record in table.records)
        alike = defaultdict(list)
        for record in filter(lambda record: record.cells[at], table.records):
            alike[*record.titled.values(), *(record.cells[one] for one in whose)].append(record)
        for records in alike.values():
            names = sorted(
                {one.cells[at] for one in records}, key=lambda name: (-len(name), -uses[name], name)
            )
            for record in records if 1 < len(names) < MOST_COMPARED else ():
                fuller = [name for name in names if _is_short_for(record.cells[at], name)]
                if len(fuller) == 1:
                    message = _("“%(text)s” is taken for “%(name)s”, who has the discipline in other cells.")
                    words = {"text": record.cells[at], "name": fuller[0]}
                    table.notes.append(("professors", message % words, record.place))
                    record.cells[at] = fuller[0]


def _is_short_for(short: str, name: str) -> bool:
    own, other = (re.findall(r"\w+", untitled(one)[:60]) for one in (short, name))
    is_one_person = not re.search(r"[;/,&]| (e|y|and) ", name) and is_plainly_a_person(name)
    is_shortened = is_short_for(own, other) and any(len(word) > 1 and word in other for word in own)
    is_alike = is_shortened or is_a_slip("".join(own), "".join(other))
    return 3 < len(" ".join(own)) < len(" ".join(other)) and is_one_person and is_alike


def find_codes(lessons: list[Lesson]) -> None:
    """Of two short codes, one that goes with one name and no other is the discipline's."""
    pairs = {(one["short"], one["line1"]) for one in lessons if one.keys() >= {"short", "line1"}}
    is_placed = sum(not one.keys().isdisjoint({"short2", "room"}) for one in lessons) > len(lessons) / 2
    is_own = len(dict(pairs)) == len({name for _code, name in pairs}) == len(pairs) > 4
    if is_placed and is_own and not any("code" in lesson for lesson in lessons):
        for lesson in lessons:
            lesson["code"], lesson["short"] = lesson.get("short", ""), lesson.pop("short2", "")
