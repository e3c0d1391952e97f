"""Who attends each line: some classes, or none, as with an elective or a registrar's section."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import replace
from functools import cache, partial
from itertools import islice, product

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduler.catalog.bells import shift_name, shifts_named
from scheduler.engine.week import Week
from scheduler.wording.words import listing
from timetabling.intake.sheets import class_topics, topics
from timetabling.intake.sheets.cells.names import label_key, read_labels
from timetabling.intake.sheets.cells.numbers import ELECTIVE, ORDINAL_NUMBERS, read_semesters
from timetabling.intake.sheets.cells.times import read_shifts
from timetabling.intake.sheets.cells.words import (
    KINDS_OF_LESSON,
    CellError,
    plain,
    read_name,
    says_nothing,
    split,
)
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.meanings.looks import COHORT, share
from timetabling.intake.sheets.offering.lines import Audience, Line
from timetabling.intake.sheets.report import SKIP, Doubt
from timetabling.intake.sheets.tables.rows import Row
from timetabling.intake.sheets.tables.titles import read_title

MOST_CLASSES = 100  # of one row
MOST_DISCIPLINES = 20  # of one class
WITH_GROUP = re.compile(
    r"(?=\S*[^\W\d])(\S*\d\S*?)\W+(?:sub)?(?:grupos?|groups?|batch) (\w[\w ,/]*)\)?", re.IGNORECASE
)
TITLES = ("title", "heading", "lead", "class")  # the parts of a grid that say whose a lesson is


def read_audiences(lines: list[Line], week: Week) -> None:
    if not lines:
        return
    shifts_in = cache(lambda text: _read_shifts(text, week))
    semesters = [line.row.read(Column.SEMESTER, partial(_read_semesters, line)) or [] for line in lines]
    labels = [_read_labels(line.row) for line in lines]
    if _are_halves_of_a_year(lines, labels, semesters):
        semesters = [[] for _line in lines]
    alone = {own[0] for own in labels if len(own) == 1}
    labels = [[part for label in own for part in _joint(label, alone)] for own in labels]
    are_classes = _labels_are_classes(lines, labels, semesters)
    # One grid, with nothing to tell whose each lesson is, is the week of one class.
    is_one_class = all(
        line.row.table.is_grid and not any(own) and not stages
        for line, own, stages in zip(lines, labels, semesters, strict=True)
    )
    no_semester = class_topics.no_semester(is_one_class and not _overlap(lines, labels))
    has_semesters = any(semesters)
    if are_classes and has_semesters:
        semesters = _with_those_of_classes(lines, labels, semesters)
    for line, stages, own in zip(lines, semesters, labels, strict=True):
        row = line.row
        line.shifts = row.read(Column.SHIFT, shifts_in) or ()
        if not line.courses and not row.is_flagged:
            row.ask(topics.unreadable(Column.COURSE), Column.COURSE, _("The row names no course."))
            if not row.is_flagged:  # it is read as empty, and no course is supplied for such rows
                row.doubt(Column.COURSE, _("The row names no course."))
        if (
            not any(line.courses)
            or row.is_flagged
            or (line.id and not row.own(Column.CLASS_ID) and not stages)
        ):
            continue
        if not are_classes:
            line.section, own = "/".join(own), [""]
        if stages:
            line.audiences = _audiences(line, stages, own)
        elif any(own) and not has_semesters:
            line.audiences = [
                one for label in own for one in _audiences(line, [_semester_in(label)], [label])
            ]
        elif row.ask(no_semester) == "class":
            line.audiences = _audiences(line, [1], own)
        else:
            line.section = line.section or "/".join(own)
        if not line.audiences or not any(own) or len(line.number) < 4:
            line.section = line.section or line.number
    _keep_to_one_course(lines)


def _with_those_of_classes(
    lines: list[Line], labels: list[list[str]], semesters: list[list[int]]
) -> list[list[int]]:
    """A class with a name of its own is in the one semester that its other rows, or its name, give it."""
    stated = defaultdict(set)
    for line, own, stages in zip(lines, labels, semesters, strict=True):
        stated[*line.courses, *own].update(stages)

    def of_class(line: Line, own: list[str]) -> list[int]:
        is_named = all(len(label) > 1 and COHORT.fullmatch(label) for label in own) and not line.id
        found = stated[*line.courses, *own] or set(map(_semester_in, own))
        return list(found) if is_named and len(found) == 1 else []

    rows = zip(lines, labels, semesters, strict=True)
    return [stages or of_class(line, own) for line, own, stages in rows]


def _are_halves_of_a_year(lines: list[Line], labels: list[list[str]], semesters: list[list[int]]) -> bool:
    """A list of only one or two semesters, with far more disciplines than a class has, may mean the term."""
    numbers = {number for own in semesters for number in own}
    # The number is doubted if it comes from a title, or if the list is one of sections.
    is_doubted = (
        Column.SEMESTER in read_title(lines[0].row.table.title).said or len(set(map(tuple, labels))) > 1
    )
    if not (is_doubted and 0 < len(numbers) <= 2) or lines[0].id or lines[0].row.table.is_grid:
        return False
    names = defaultdict(set)
    for line, own, stages in zip(lines, labels, semesters, strict=True):
        if stages and not line.is_elective:
            names[(*line.courses, *stages, *filter(COHORT.fullmatch, own))].add(plain(line.name))
    if (most := max(map(len, names.values()), default=0)) <= 2 * MOST_DISCIPLINES:
        return False
    doubt = Doubt(
        ngettext("%(number)s discipline", "%(number)s disciplines", most) % {"number": most},
        meaning=Column.SEMESTER,
    )
    return lines[0].row.report.ask(class_topics.ONE_SEMESTER, doubt) == "term"


def _keep_to_one_course(lines: list[Line]) -> None:
    """A class with a name, such as `ART1`, is one class, though its rows name several courses."""
    homes: defaultdict[str, Counter[str]] = defaultdict(Counter)
    alone: defaultdict[str, set[str]] = defaultdict(set)
    named = [line for line in lines if all(len(one.label) > 3 and not one.id for one in line.audiences)]
    for line in named:
        labels = list(dict.fromkeys(audience.label for audience in line.audiences))
        for audience in line.audiences:
            is_paired = line.courses[labels.index(audience.label) :][:1] == [audience.course]
            is_named = plain(audience.label).startswith(plain(audience.course))
            homes[audience.label][audience.course] += (
                100 * is_named + 10 * (len(line.courses) == 1) + is_paired
            )
            alone[audience.label].update(line.courses if len(line.courses) == 1 else ())
    # Labels such as `Year 1` come again in every course, and then name a class only within it.
    are_unique = sum(len(courses) > 1 for courses in alone.values()) < 0.2 * len(alone)
    for line in named:
        moved = []
        for one in line.audiences:
            is_free = are_unique and not line.row.text(Column.SEMESTER)
            course = max(homes[one.label] if is_free else line.courses, key=homes[one.label].__getitem__)
            if course not in line.courses:
                message = _("Class %(class)s is of %(course)s, as most of its rows say.")
                line.row.notice(message % {"class": one.label, "course": course}, kind="homes")
            if is_free or one.course == course:
                moved.append(replace(one, course=course))
        line.audiences = list(dict.fromkeys(moved))


def _read_labels(row: Row) -> list[str]:
    if not row.own(Column.CLASS_ID) and (found := WITH_GROUP.fullmatch(row.text(Column.CLASS)[:100])):
        row.implied[Column.GROUP] = found[2]
        return [found[1]]
    reader = (lambda text: [read_name(text)]) if row.own(Column.CLASS_ID) else read_labels
    return row.read(Column.CLASS, reader) or [""]


def _joint(label: str, alone: set[str]) -> list[str]:
    """A long label is several if other rows name one of its parts alone."""
    parts = split(r"[+,/&]", label)
    return parts if len(label) > 12 and len(parts) > 1 and not alone.isdisjoint(parts) else [label]


def _labels_are_classes(lines: list[Line], labels: list[list[str]], semesters: list[list[int]]) -> bool:
    """`3A` is a class. So is `A` beside a semester, if it attends about as much as the others do."""
    first = next((line.row for line, own in zip(lines, labels, strict=True) if any(own)), None)
    if first is None or first.table.has(Column.CLASS_ID):
        return True
    is_title = not first.own(Column.CLASS) or first.table.keys[first.place(Column.CLASS) or 0] in TITLES
    if is_title and "labels" not in first.report.answers:
        return True
    names = defaultdict(set)
    for line, own in zip(lines, labels, strict=True):
        for label in filter(None, own):
            names[label_key(label)].add(plain(line.name))
    are_shared = len(names) < 6 or sum(len(own) > 1 for own in names.values()) > 0.3 * len(names)
    # A section's label is a letter or a number. A class has a name, and hardly two lessons at once.
    is_a_name = share(list(names), _is_a_name)
    are_named = is_a_name > 0.7 and _overlap(lines, labels) < 0.3
    is_likely, is_assumed = are_shared and are_named, True
    if are_shared and not are_named and _behave_as_classes(lines, labels, semesters, names):
        is_likely = is_assumed = any(semesters)
    elif any(semesters) and are_shared and not are_named:
        thin = _thin_share(lines, labels, semesters) if len(names) > 2 else 0  # two are too few to compare
        is_likely, is_assumed = thin < 0.3, not 0.15 < thin < 0.5
    if is_likely and is_assumed and any(semesters) and "labels" not in first.report.answers:
        return True
    used = dict.fromkeys(label for own in labels for label in own if label)
    example = listing(f"“{label}”" for label in list(used)[:4])
    return first.report.ask(class_topics.labels(is_likely, is_assumed), Doubt(example)) == "classes"


def _is_a_name(label: str) -> bool:
    is_a_kind = re.match(rf"\W*(?:{KINDS_OF_LESSON}|workshop|seminar)\b", label)
    return not is_a_kind and bool(COHORT.fullmatch(label) or re.search(r"[^\W\d]{3}.", label))


def _behave_as_classes(
    lines: list[Line], labels: list[list[str]], semesters: list[list[int]], names: dict[str, set[str]]
) -> bool:
    """Each label has about a week's worth of disciplines, in one semester and hardly ever two at once."""
    sizes = sorted(map(len, names.values()))
    if len(sizes) < 4 or sizes[len(sizes) // 2] < 3 or sizes[-1] > MOST_DISCIPLINES:
        return False
    stages = defaultdict(set)
    for own, numbers in zip(labels, semesters, strict=True):
        for label in filter(None, own):
            stages[label].update(numbers)
    return sum(len(own) > 1 for own in stages.values()) < 0.2 * len(stages) and _overlap(lines, labels) < 0.15


def _thin_share(lines: list[Line], labels: list[list[str]], semesters: list[list[int]]) -> float:
    """The share of would-be classes that have at most half of the disciplines of their semester."""
    stages: defaultdict[Hashable, defaultdict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for line, own, numbers in zip(lines, labels, semesters, strict=True):
        for course, number, label in islice(product(line.courses, numbers, filter(None, own)), MOST_CLASSES):
            stages[course, number][label_key(label)].add(plain(line.name))
    thin = [
        2 * len(names) <= max(map(len, stage.values()))
        for stage in stages.values()
        for names in stage.values()
        if len(stage) > 1
    ]
    return sum(thin) / max(1, len(thin))


def _overlap(lines: list[Line], labels: list[list[str]]) -> float:
    """The share of a label's times that hold two disciplines, which a class's hardly do."""
    names = defaultdict(set)
    for line, own in zip(lines, labels, strict=True):
        for placed in line.slots:
            names[(*own, *line.courses), placed.slot].add(plain(line.name).partition(" (")[0])
    return sum(len(own) > 1 for own in names.values()) / max(1, len(names))


def _read_semesters(line: Line, text: str) -> list[int]:
    """Also with words around them, as in `2º (Currículo 2029) Turma B`. An elective has none."""
    row = line.row
    if says_nothing(text) or ELECTIVE.fullmatch(plain(text)):
        return []
    # A list such as "4,6", or a semester after the code of its curriculum, as in "8603-S01".
    text = re.sub(r"(?<=\d),(?=[1-9])", ", ", text) if line.listed_courses == 1 else text
    text = re.sub(r"^\w+[-_](?=[SP]\d\d?$)", "", text)
    heading = row.table.headings[row.place(Column.SEMESTER) or 0]
    halves = re.fullmatch(r"(\d\d?|[*-]) ?([;/|]) ?(\d\d?|[*-])", text)
    if halves and line.listed_courses != 2 and (halves[2] != ";" or ";" in heading):
        return _one_of(row, [halves[1], halves[3]], f"“{text}”")
    if re.fullmatch(r"\d\d?A", text) and _has_classes_b(row):  # otherwise it is the ordinal `1ª`
        text = f"{text[:-1]} (A)"
    try:
        return read_semesters(text, line.listed_courses)
    except CellError as error:
        if (date := re.fullmatch(r"20\d\d-(0\d|1[0-2])-(0\d|1[0-2])", text)) and date[1] != date[2]:
            return _one_of(row, [date[1], date[2]], str(error))
        title = read_title(
            re.sub(r"^(\d\d?) ?[º°ªo]?(?=[ (-]|[A-Z]$)(?! ?(?:sem|per|ano|e ))", r"\1º semestre ", text)
        )
        if (
            Column.SEMESTER not in title.said
            or Column.TERM in title.said
            or re.search(r"\b\d\d?\b", " ".join(title.rest))
        ):
            raise error
    letters = [text for text in title.rest if re.fullmatch("[A-Za-z]", text)]
    said = title.said | ({Column.CLASS: letters[0]} if letters else {})
    row.implied |= {column: said[column] for column in (Column.CLASS, Column.SHIFT) if column in said}
    row.tell_reading(text, _("semester %(number)s") % {"number": said[Column.SEMESTER]}, kind="semester")
    return [int(said[Column.SEMESTER])]


def _has_classes_b(row: Row) -> bool:
    cells = (cell for at in row.table.places[Column.SEMESTER] for cell in row.table.fields[at].cells)
    return any(cell[-1] == "B" and cell[:-1].isdecimal() for cell in cells)


def _one_of(row: Row, halves: list[str], message: str) -> list[int]:
    numbers = sorted({int(half) for half in halves if half.strip("*-0")})
    answer = row.ask(class_topics.TWO_SEMESTERS, Column.SEMESTER, message) if len(numbers) > 1 else "both"
    return {"lower": numbers[:1], "higher": numbers[-1:], "both": numbers, SKIP: []}[answer]


def _semester_in(label: str) -> int:
    """The number in a class's name, such as `3A`, `CC-3` or `II B`."""
    found = COHORT.fullmatch(label)
    return (
        (int(found["number"]) if found["number"] else ORDINAL_NUMBERS.get(found["roman"].lower(), 1))
        if found
        else 1
    )


def _audiences(line: Line, semesters: list[int], labels: list[str]) -> list[Audience]:
    row, courses = line.row, line.courses
    if not row.text(Column.SEMESTER) and any(labels):
        row.notice(_("The semester is taken from the number in the class's name, or else is 1."))
    if len(semesters) == line.listed_courses > 1:
        row.notice(_("Each course is paired with the semester in the same position."))
        stages = list(zip(courses, semesters, strict=True))
    else:
        stages = list(product(courses, semesters))
    groups = row.read(Column.GROUP, read_labels) or [""]
    if len(stages) * len(labels) * len(groups) > MOST_CLASSES:
        row.doubt(Column.COURSE, _("The row names more than %(number)s classes.") % {"number": MOST_CLASSES})
        return []
    class_id = row.read(Column.CLASS_ID, read_name) or ""
    wholes = tuple(row.read(Column.PART_OF, lambda text: list(map(read_name, split(r"[;\n]", text)))) or ())
    return [
        Audience(course, semester, label, line.shifts, class_id, group, wholes)
        for (course, semester), label, group in product(stages, labels, groups)
        if course
    ]


def _read_shifts(text: str, week: Week) -> tuple[str, ...]:
    named = () if says_nothing(text) else read_shifts(text, week)
    shifts = shifts_named(named, week)
    if named and not shifts:
        raise CellError(_("The bell schedule has no %(time)s.") % {"time": listing(map(shift_name, named))})
    return shifts
