"""Parts and titles that do not behave as what their form or position suggests."""

from collections import defaultdict

from timetabling.intake.sheets.grids.habits import RARE
from timetabling.intake.sheets.grids.parts import Lesson
from timetabling.intake.sheets.meanings.evidence import STUDENTS
from timetabling.intake.sheets.tables.table import Record


def drop_rare_owners(found: list[tuple[Record, Lesson]]) -> None:
    """Words that only a few titles add to the semester or the class are remarks, and name no course."""
    for part in ("title", "heading"):
        own = [(record, lesson) for record, lesson in found if lesson[part]]
        are_said = sum(not record.titled.keys().isdisjoint(STUDENTS) for record, _lesson in found)
        if len(own) < RARE * len(found) and are_said > (1 - RARE) * len(found):
            for _record, lesson in own:
                lesson[part] = ""


def find_sections(lessons: list[Lesson]) -> None:
    """Groups of a class have their lessons side by side. A rare letter that does not is a section's."""
    labelled = [lesson for lesson in lessons if lesson.get("label")]
    labels = defaultdict(set)
    for lesson in labelled:
        labels[_whose_and_when(lesson)].add(lesson["label"])
    beside = sum(len(labels[_whose_and_when(lesson)]) > 1 for lesson in labelled)
    if len(labelled) < RARE * len(lessons) and beside < RARE * len(labelled):
        for lesson in labelled:
            lesson["section"] = lesson.pop("label")


def _whose_and_when(lesson: Lesson) -> tuple[str | None, ...]:
    return tuple(map(lesson.get, ("time", "title", "heading", "class", "number")))


def find_codes(lessons: list[Lesson]) -> None:
    """Of two short codes, one that goes with one name and no other is the discipline's."""
    pairs = {(one["short"], one["line1"]) for one in lessons if one.keys() >= {"short", "line1"}}
    is_placed = sum(not one.keys().isdisjoint({"short2", "room"}) for one in lessons) > len(lessons) / 2
    is_own = len(dict(pairs)) == len({name for _code, name in pairs}) == len(pairs) > 4
    if is_placed and is_own and not any("code" in lesson for lesson in lessons):
        for lesson in lessons:
            lesson["code"], lesson["short"] = lesson.get("short", ""), lesson.pop("short2", "")
