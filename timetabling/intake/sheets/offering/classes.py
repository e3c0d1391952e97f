"""Which class each row means: one that the term has, or a new one."""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterable
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from scheduler.catalog.bells import shift_name
from scheduler.catalog.groups import Groups
from scheduler.catalog.models import ClassGroup
from scheduler.catalog.naming import class_code, unused_name
from scheduler.wording.words import listing
from timetabling.intake.sheets import class_topics
from timetabling.intake.sheets.cells.names import label_key
from timetabling.intake.sheets.cells.words import CellError, plain
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.meanings.looks import COHORT
from timetabling.intake.sheets.offering.lines import Audience, Line
from timetabling.intake.sheets.report import SKIP

Key = tuple[str, int, str]  # a course, a semester and a label
LONGEST_LABEL = 3  # a longer one is a name


@dataclass
class WantedClass:
    code: str
    course: str
    semester: int
    label: str
    shifts: tuple[str, ...]  # empty: the sheet does not say
    stored: ClassGroup | None = None
    wholes: list[str] = field(default_factory=list)  # the classes that it is a group of

    @property
    def changes_shifts(self) -> bool:
        return bool(self.stored and self.shifts and set(self.shifts) != set(self.stored.shifts or ()))


def shift_names(shifts: Iterable[str] | None) -> str:
    return ", ".join(map(shift_name, shifts or ()))


def match_classes(
    lines: list[Line], stored: Iterable[ClassGroup], parts: Container[int]
) -> dict[str, WantedClass]:
    """Give each line its classes' codes, and return the classes by code.

    `stored` is all of the term's, and `parts` the keys of those that are groups of another.
    """
    finder = _Finder(stored, parts, (audience for line in lines for audience in line.audiences))
    for line in lines:
        for audience in line.audiences:
            is_open = not (audience.shifts or audience.id) and len(finder.shifts[_key(audience)]) > 1
            if is_open and line.row.ask(class_topics.NO_SHIFT, Column.SHIFT) == SKIP:
                continue
            try:
                code = finder.find_part(audience).code
            except CellError as error:
                line.row.doubt(Column.CLASS_ID if audience.id else Column.CLASS, str(error))
            else:
                line.classes += [code] if code not in line.classes else []
    finder.add_wholes()
    _tell_of_splits(lines, finder.wanted)
    return finder.wanted


class _Finder:
    def __init__(
        self, stored: Iterable[ClassGroup], parts: Container[int], audiences: Iterable[Audience]
    ) -> None:
        self.by_code = {group.code: group for group in stored}
        self.by_name = {(group.course.name, plain(code)): group for code, group in self.by_code.items()}
        self.by_stage: defaultdict[tuple[str, int], list[ClassGroup]] = defaultdict(list)
        for group in self.by_code.values():
            self.by_stage[group.course.name, group.semester].append(group)
        self.taken, self.parts = set(self.by_code), parts
        self.shifts: defaultdict[Key, set[tuple[str, ...]]] = defaultdict(set)
        audiences = set(audiences)
        self.uses = Counter(label for _course, _semester, label in set(map(_key, audiences)))
        for audience in audiences:
            if audience.id:
                self.taken.add(audience.id)
            elif audience.shifts:
                self.shifts[_key(audience)].add(audience.shifts)
        # A class with a name of its own is one, though some of its rows give only a part of its shifts.
        for key, stated in self.shifts.items():
            widest = max(sorted(stated), key=len)
            if len(key[2]) > LONGEST_LABEL and all(set(own) <= set(widest) for own in stated):
                self.shifts[key] = {widest}
        self.wanted: dict[str, WantedClass] = {}
        self.found: dict[tuple[object, ...], WantedClass] = {}

    def find_part(self, audience: Audience) -> WantedClass:
        """The class or, where only a group of it attends, that group."""
        whole = self.find(replace(audience, group=""))
        whole.wholes += [code for code in audience.wholes if code not in (*whole.wholes, whole.code)]
        if not audience.group:
            return whole
        code = f"{whole.code[:150]} {audience.group[:40]}"
        stored = self.by_name.get((whole.course, plain(code)))
        label = f"{whole.label[:150]} {audience.group[:40]}".strip()
        part = WantedClass(
            stored.code if stored else code, whole.course, whole.semester, label, (), stored, [whole.code]
        )
        if not stored and code in self.by_code:
            raise CellError(_("Class %(class)s belongs to another course.") % {"class": code})
        self.taken.add(part.code)
        return self.wanted.setdefault(part.code, part)

    def add_wholes(self) -> None:
        """A class that only its groups mention is like them, and is in their course."""
        for part in list(self.wanted.values()):
            for code in list(part.wholes):
                stored = self.by_code.get(code)
                whole = self.wanted.get(code) or WantedClass(
                    code, stored.course.name if stored else part.course, part.semester, "", (), stored
                )
                if whole.course == part.course and part.code not in self._above(whole):
                    self.wanted[code] = whole
                else:
                    part.wholes.remove(code)

    def _above(self, group: WantedClass) -> set[str]:
        return Groups({code: one.wholes for code, one in self.wanted.items()}).within(group.wholes)

    def find(self, audience: Audience) -> WantedClass:
        shifts = self._shifts_of(audience)
        identity = (*_key(audience), shifts, audience.id)
        if identity not in self.found:
            group = self._stored(audience, shifts)
            code = group.code if group else self._new_code(audience, shifts)
            label = audience.label if audience.id else _bare_label(audience)
            wanted = self.wanted.setdefault(
                code, WantedClass(code, audience.course, audience.semester, label, shifts, group)
            )
            if wanted.shifts != shifts:
                raise CellError(_("Another row gives class %(class)s other shifts.") % {"class": code})
            self.found[identity] = wanted
            self.taken.add(code)
        return self.found[identity]

    def _shifts_of(self, audience: Audience) -> tuple[str, ...]:
        if audience.id:
            return audience.shifts
        stated = self.shifts[_key(audience)]
        return next(iter(stated)) if len(stated) == 1 else audience.shifts

    def _stored(self, audience: Audience, shifts: tuple[str, ...]) -> ClassGroup | None:
        if audience.id:
            return self._identified(audience)
        named = self.by_name.get((audience.course, plain(audience.label)))
        if named and named.semester == audience.semester:
            return named
        stage = self.by_stage[audience.course, audience.semester]
        alike = [group for group in stage if label_key(group.label) == _key(audience)[2]]
        alike = alike or ([] if audience.label else [group for group in stage if group.pk not in self.parts])
        if shifts:
            same = [group for group in alike if set(group.shifts or ()) == set(shifts)]
            # An earlier import named it for its shift, and may have given it more to hold its lessons.
            same = [group for group in alike if group.code.endswith(f" {shift_names(shifts)}")] or same
            # A class may gain or lose a shift, but one in wholly other shifts is another class.
            near = [group for group in alike if not group.shifts or set(group.shifts) & set(shifts)]
            alike = same or (near if len(self.shifts[_key(audience)]) == 1 else [])
        if len(alike) > 1:
            raise CellError(
                _("Which class is meant: %(classes)s? Give its code as the class.")
                % {"classes": ", ".join(group.code for group in alike[:8])}
            )
        return alike[0] if alike else None

    def _identified(self, audience: Audience) -> ClassGroup | None:
        group, twin = self.by_code.get(audience.id), self.wanted.get(audience.id)
        meant = (audience.course, audience.semester, label_key(audience.label))
        if (group and (group.course.name, group.semester, label_key(group.label)) != meant) or (
            twin and (twin.course, twin.semester, label_key(twin.label)) != meant
        ):
            raise CellError(
                _(
                    "Class %(class)s has another course, semester or label. "
                    "Empty this cell to mean another class."
                )
                % {"class": audience.id}
            )
        return group

    def _new_code(self, audience: Audience, shifts: tuple[str, ...]) -> str:
        if audience.id:
            return audience.id
        label = _bare_label(audience)
        is_own = re.fullmatch(r"[^\W\d]{2}\d", label) and self.uses[label_key(label)] == 1  # as "LM1" may be
        if (
            (is_own or len(label) > LONGEST_LABEL)
            and (str(audience.semester) in label or COHORT.fullmatch(label))
            and re.search(r"[^\W\d]", label)
        ):
            return unused_name(label, self.taken)  # a name in its own right, such as "BCC2N"
        code = class_code(audience.course, audience.semester, label)
        rivals = self.by_stage[audience.course, audience.semester]
        if shifts and (len(self.shifts[_key(audience)]) > 1 or any(group.code == code for group in rivals)):
            code = f"{code} {shift_names(shifts)}"[:200]
        elif code in self.taken:  # another course has the same initials
            code = f"{audience.course[:150]} {audience.semester} {label}"[:200].strip()
        return unused_name(code, self.taken)


def _bare_label(audience: Audience) -> str:
    """`A`, out of `2A` or `CC-2A` in semester 2."""
    prefix = re.escape(class_code(audience.course, audience.semester, ""))
    pattern = rf"^{prefix}(?!\d) ?|^{audience.semester}(?:[º°ª]$| ?[º°ª]?[- ]?(?=[^\W\d]$))"
    return (
        re.sub(pattern, "", audience.label, flags=re.IGNORECASE)
        if len(audience.label) > 1
        else audience.label
    )


def _key(audience: Audience) -> Key:
    return audience.course, audience.semester, label_key(_bare_label(audience))


def _tell_of_splits(lines: list[Line], wanted: dict[str, WantedClass]) -> None:
    """Rows of one semester that became separate classes, though no label set them apart, may clash unseen."""
    stages = defaultdict(list)
    for group in (group for group in wanted.values() if not group.wholes):
        stages[group.course, group.semester].append(group)
    for groups in stages.values():
        labels = {label_key(group.label) for group in groups}
        if (
            len(groups) > 1
            and (len(labels) < len(groups) or "" in labels)
            and not all(g.stored for g in groups)
        ):
            lines[0].row.report.notice(
                _(
                    "%(classes)s are separate classes of one semester, "
                    "so their lessons may be at the same time."
                )
                % {"classes": listing(group.code for group in groups)},
                kind="splits",
            )
