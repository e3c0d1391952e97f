"""Gathering lines into disciplines, since one may take several rows: for its professors, times or classes."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from scheduler.engine.week import Time
from timetabling.sheets.cells.names import label_key
from timetabling.sheets.cells.words import best_spelling, plain
from timetabling.sheets.columns import Column
from timetabling.sheets.offering.lines import Line
from timetabling.sheets.offering.timing import Timing


@dataclass
class Offer:
    """One discipline, as the sheet has it."""

    lines: list[Line]
    periods: int
    times: frozenset[Time]
    has_namesake: bool = False  # in one of its classes, under another code

    @property
    def name(self) -> str:
        return best_spelling(line.name for line in self.lines)

    @property
    def code(self) -> str:
        return next((line.code for line in self.lines if line.code), "")

    @property
    def id(self) -> str:
        return self.lines[0].id

    @property
    def courses(self) -> list[str]:
        return list(dict.fromkeys(course for line in self.lines for course in line.courses if course))

    @property
    def classes(self) -> list[str]:
        return list(dict.fromkeys(code for line in self.lines for code in line.classes))

    @property
    def professors(self) -> list[str] | None:
        """None, where no row says."""
        if all(line.professors is None for line in self.lines):
            return None
        return list(dict.fromkeys(name for line in self.lines for name in line.professors or ()))

    @property
    def students(self) -> int | None:
        return max((line.students for line in self.lines if line.students is not None), default=None)

    @property
    def rows(self) -> list[int]:
        return sorted(line.row.number for line in self.lines)

    @property
    def terms(self) -> Hashable:
        """What two offers must agree on to be one."""
        return plain(self.name), frozenset(self.professors or ()), self.periods, self.times


def gather_offers(lines: list[Line], timing: Timing) -> list[Offer]:
    """The disciplines that are in no doubt. One doubtful row holds back all of its discipline's."""
    codes: defaultdict[tuple[str, str], set[str]] = defaultdict(set)
    for line in lines:
        for key in _class_keys(line):
            codes[key] |= {plain(line.code)} - {""}
    offers = []
    for group in _groups(lines, codes):
        _check_id(group)
        if settled := timing.settle(group):
            offers.append(Offer(group, *settled, any(len(codes[key]) > 1 for key in _class_keys(group[0]))))
            if len(group) > 1 and not group[0].id:
                group[0].row.report.notice(
                    _(
                        "“%(name)s” is one discipline of %(periods)s weekly periods, "
                        "with all the professors of its rows."
                    )
                    % {"name": offers[-1].name, "periods": settled[0]},
                    *offers[-1].rows,
                )
        else:
            hold_back(group)
    return _join(offers)


def hold_back(lines: list[Line]) -> None:
    for line in lines:
        if not line.row.is_flagged:
            line.row.report.flagged.add(line.row.number)
            line.row.notice(_("The row waits for a doubt in another row of the same discipline."))


def _class_keys(line: Line) -> Iterator[tuple[str, str]]:
    return ((code, plain(line.name)) for code in line.classes)


def _groups(lines: list[Line], codes: dict[tuple[str, str], set[str]]) -> list[list[Line]]:
    """A name is unique within a class, unless codes tell two disciplines apart."""
    parents = list(range(len(lines)))

    def root(index: int) -> int:
        while parents[index] != index:
            parents[index] = parents[parents[index]]
            index = parents[index]
        return index

    firsts: dict[Hashable, int] = {}
    for index, line in enumerate(lines):
        keys: list[Hashable] = [
            (key, plain(line.code) if len(codes[key]) > 1 else "") for key in _class_keys(line)
        ]
        for key in [line.id] if line.id else keys:
            parents[root(index)] = root(firsts.setdefault(key, index))
    groups = defaultdict(list)
    for index, line in enumerate(lines):
        groups[root(index)].append(line)
    # A row whose class is in doubt may belong to any discipline of its name in its courses.
    lost = {
        (c, plain(line.name), plain(line.code))
        for line in lines
        if line.row.is_flagged and not line.classes
        for c in line.courses
    }
    for group in groups.values():
        if any(
            (course, plain(line.name), plain(line.code)) in lost for line in group for course in line.courses
        ):
            hold_back(group)
    return list(groups.values())


def _check_id(group: list[Line]) -> None:
    for line in group[1:]:
        if line.id and plain(line.name) != plain(group[0].name):
            line.row.doubt(
                Column.DISCIPLINE_ID,
                _("Row %(row)s has this ID too. Empty the cell to mean a new discipline.")
                % {"row": group[0].row.number},
            )


def _join(offers: list[Offer]) -> list[Offer]:
    """Rows of different classes are taught together if they have one professor at one time, or one code."""
    joined: dict[Hashable, Offer] = {}
    apart = defaultdict(list)
    for index, offer in enumerate(offers):
        audiences = [audience for line in offer.lines for audience in line.audiences]
        labels = frozenset(label_key(audience.label) for audience in audiences)
        key: Hashable = index
        if offer.id:
            pass  # its ID says which rows it has
        elif offer.times and offer.professors:
            key = offer.terms
        elif offer.code and (offer.times or (offer.professors and "" not in labels)):
            key = (offer.terms, plain(offer.code), labels, frozenset(a.shifts for a in audiences))
        elif offer.professors:
            apart[offer.terms].append(offer)
        if (first := joined.setdefault(key, offer)) is not offer:
            first.lines += offer.lines
            offer.lines[0].row.report.notice(
                _("“%(name)s” is taught to the classes of these rows together.") % {"name": offer.name},
                first.lines[0].row.number,
                *offer.rows,
            )
    for twins in apart.values():
        if len({course for offer in twins for course in offer.courses}) > 1 and len(twins) > 1:
            twins[0].lines[0].row.report.notice(
                _(
                    "The same professor gives a discipline of the same name to each course apart. "
                    "If they attend together, write the courses in one cell."
                ),
                *(row for offer in twins for row in offer.rows),
            )
    return list(joined.values())
