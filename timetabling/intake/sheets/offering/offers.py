"""A discipline as a sheet has it, in one row or in several."""

import re
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, field, fields
from functools import cached_property

from timetabling.intake.sheets.cells.words import LONGEST_NAME, best_spelling, plain
from timetabling.intake.sheets.offering.grouping import homes_of, name_key
from timetabling.intake.sheets.offering.lines import Line
from timetabling.intake.sheets.offering.timing import Lessons, both_rooms

CODED_LABEL = re.compile(r"[^\W\d]{2} ?\d{3}")


@dataclass
class Offer:
    """One discipline, as the sheet has it."""

    lines: list[Line]
    periods: int
    times: Lessons
    suffix: str = ""  # what tells it from a namesake in its class or, with no class, in its course
    subject: str = ""  # what it shares with the other sections, of which a student takes one
    any_section: list[str] = field(default_factory=list)  # the classes that have several of them
    electives: list[str] = field(default_factory=list)  # the classes of which only some students take it
    requires: "Offer | None" = None  # the main part of its section

    @cached_property
    def name(self) -> str:
        """If it is listed under several names, all of them."""
        spellings = defaultdict(list)
        for line in self.lines:
            spellings["" if line.id else name_key(line.name)].append(line.name)
        return " / ".join(map(best_spelling, spellings.values()))[:LONGEST_NAME]

    @property
    def own_name(self) -> str:
        return f"{self.name[:140]} ({self.suffix[:55]})" if self.suffix else self.name

    @cached_property
    def codes(self) -> list[str]:
        """With no column of codes, a section's label such as `CHEM101-01` stands for one."""
        codes = [code for line in self.lines for code in line.codes]
        labels = [line.section for line in self.lines if CODED_LABEL.search(line.section)]
        return list({plain(code): code for code in codes or labels}.values())

    @cached_property
    def code(self) -> str:
        return next((line.code for line in self.lines if line.code), "")

    @property
    def id(self) -> str:
        return self.lines[0].id

    @property
    def weeks(self) -> tuple[str, ...] | None:
        return self.lines[0].weeks

    @cached_property
    def courses(self) -> list[str]:
        """Those of its classes. With no class it has one course, which is the first that is named."""
        named = [course for line in self.lines for course in line.courses if course]
        attending = [audience.course for line in self.lines for audience in line.audiences]
        return list(dict.fromkeys(attending or named[:1]))

    @cached_property
    def classes(self) -> list[str]:
        return list(dict.fromkeys(code for line in self.lines for code in line.classes))

    @cached_property
    def homes(self) -> list[Hashable]:
        return list(dict.fromkeys(home for line in self.lines for home in homes_of(line)))

    @cached_property
    def professors(self) -> list[str] | None:
        """None, where no row says."""
        if all(line.professors is None for line in self.lines):
            return None
        return list(dict.fromkeys(name for line in self.lines for name in line.professors or ()))

    @property
    def students(self) -> int | None:
        return max((line.students for line in self.lines if line.students is not None), default=None)

    @property
    def places(self) -> int | None:
        return max((line.places for line in self.lines if line.places is not None), default=None)

    def absorb(self, other: "Offer") -> None:
        """Take in an offer that has the same times."""
        self.lines += other.lines
        self.times = {time: both_rooms(room, other.times[time]) for time, room in self.times.items()}
        for name in vars(self).keys() - {one.name for one in fields(self)}:
            delattr(self, name)  # what was cached

    @cached_property
    def terms(self) -> Hashable:
        """What two offers must agree on to be one."""
        return (
            name_key(self.name),
            frozenset(self.professors or ()),
            self.periods,
            frozenset(self.times),
            self.weeks,
        )
