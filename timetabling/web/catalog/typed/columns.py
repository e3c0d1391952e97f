"""A column shows one field of a form as text, and reads typed text back into that field."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django import forms
from django.db.models import Model
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from scheduler.catalog.access import Workspace
from scheduler.catalog.bells import SHIFT_PATTERNS, shift_key, shift_name
from scheduler.catalog.models import Professor
from scheduler.catalog.naming import fold
from scheduler.catalog.search import namesake
from timetabling.intake.sheets.cells.names import read_professors, without_title
from timetabling.intake.sheets.cells.words import CellError, plain, says_nothing
from timetabling.web.common.concurrent import Typed
from timetabling.web.common.picker import NEW

LONGEST_QUOTE = 120
WORD = re.compile(r"\w+")
CONJUNCTION = re.compile(" (?:e|and|&) ")


@dataclass
class Column:
    name: str  # of the form's field, and of the listed row's attribute
    label: str
    width: str = "medium"  # "number", "short", "medium" or "wide"
    placeholder: str = ""  # what a blank cell means
    headings: str = ""  # comma-separated headings by which a pasted column is recognised
    is_shown: bool = True  # some appear only once the term uses their feature
    is_unique: bool = False  # typing in several ticked rows at once leaves it out
    is_private: bool = False  # hidden from those who cannot change the row
    is_carried: bool = False  # a new row copies it from the row above, or else from `default`
    default: str = ""
    search_url: str = ""

    def show(self, subject: Model) -> str:
        value = getattr(subject, self.name)
        return "" if value is None else str(value)

    def read(self, text: str, field: Any) -> Typed:
        """What the field's own widget would have sent. It may raise ValidationError."""
        return [text]


@dataclass
class NumberColumn(Column):
    """A whole number as a spreadsheet may show it: "4,0", "1.200", "2º", "4th" or "12h"."""

    width: str = "number"
    hides_zero: bool = False  # where 0 is stored for "unknown"

    def show(self, subject: Model) -> str:
        return "" if self.hides_zero and not getattr(subject, self.name) else super().show(subject)

    def read(self, text: str, field: Any) -> Typed:
        if re.fullmatch(r"[1-9]\d{0,2}([., ]\d{3})+", text):
            return [re.sub(r"\D", "", text)]
        return [re.sub(r"(?i)(?<=\d)([.,]00?|\.? ?[ºª°]|st|nd|rd|th| ?h(/a)?)$", "", text)]


class EmailColumn(Column):
    """An address, alone or as a mail program copies it: "Ipê <ipe@example.org>"."""

    def read(self, text: str, field: Any) -> Typed:
        named = re.fullmatch(r"[^<>]*<([^<>]+)>[,;]?", text)
        return [named[1] if named else text.removeprefix("mailto:").rstrip(",;")]


class ProfessorNameColumn(Column):
    """A title such as "Prof." is dropped, as in an upload, unless a stored name already has it."""

    def read(self, text: str, field: Any) -> Typed:
        bare = without_title(text, ())
        return [text if bare != text and namesake(Professor.objects.all(), text) else bare]


class PatternColumn(Column):
    def show(self, subject: Model) -> str:
        return "+".join(map(str, getattr(subject, self.name) or ()))


class ListColumn(Column):
    """Several names in a cell, between commas, slashes or semicolons."""

    def join(self, names: Iterable[str]) -> str:
        names = list(names)
        return ("; " if any("," in name for name in names) else ", ").join(names)

    def split(self, text: str, known: Iterable[str]) -> Iterator[str]:
        """A comma or slash does not split a `known` name, nor any name in a cell that has semicolons."""
        pieces = re.split("(;)" if ";" in text else "([,/])", text)
        known, start = set(known), 0
        longest = max((len(re.findall("[,;/]", name)) for name in known), default=0)
        while start < len(pieces):
            ends = range(min(len(pieces), start + 2 * longest + 1), start, -2)
            end = next((end for end in ends if fold("".join(pieces[start:end])) in known), start + 1)
            if name := "".join(pieces[start:end]).strip():
                yield name
            start = end + 1


class ShiftsColumn(ListColumn):
    def show(self, subject: Model) -> str:
        return self.join(map(shift_name, getattr(subject, self.name) or ()))

    def read(self, text: str, field: Any) -> Typed:
        names = dict(field.choices)
        typed = self.split(text, map(fold, names.values()))
        chosen = {shift for name in typed for shift in self._shifts(name, names)}
        return [shift for shift in names if shift in chosen]

    def _shifts(self, typed: str, names: dict[str, str]) -> list[str]:
        """The shift that some text names. The first letters of its name are enough."""
        word = fold(typed)
        keys = [shift_key(word), *(key for key, words in SHIFT_PATTERNS.items() if re.fullmatch(words, word))]
        exact = [shift for key in keys for shift in names if shift_key(shift) == key]
        begun = [shift for shift, name in names.items() if fold(name).startswith(word)]
        if exact or len(begun) == 1:
            return exact[:1] or begun
        raise unknown_name(_("“%(name)s” is not a shift. The shifts are: %(all)s."), typed, names.values())


class FeaturesColumn(ListColumn):
    """A room may have any features. A discipline asks for those that its field offers."""

    def show(self, subject: Model) -> str:
        return self.join(getattr(subject, self.name))

    def read(self, text: str, field: Any) -> Typed:
        if not isinstance(field, forms.MultipleChoiceField):
            return [text]
        known = {fold(name): name for name, _label in field.choices}  # type: ignore[misc,union-attr]
        typed = list(self.split(text, known))
        for name in (name for name in typed if fold(name) not in known):
            raise unknown_name(_("No room has “%(name)s”. Rooms have: %(all)s."), name, known.values())
        return [known[fold(name)] for name in typed]


class NamesColumn(ListColumn):
    """The rows of a PickerField, by name, whatever the case and accents."""

    known: dict[str, list[tuple[int, str]]] | None = None

    def show(self, subject: Model) -> str:
        return self.join(map(str, getattr(subject, self.name).all()))

    def read(self, text: str, field: Any) -> Typed:
        if self.known is None:
            self.known = defaultdict(list)
            for key, name in field.allowed.values_list("pk", field.name_field):
                self.known[fold(name)].append((key, name))
        kept = {fold(str(row)): row for row in field.kept}
        names = list(self._names(text, {*self.known, *kept}))
        for folded in sorted(kept.keys() - set(map(fold, names))):
            raise unknown_name(
                _("You cannot remove %(name)s, because you do not coordinate its course."), str(kept[folded])
            )
        return [self._find(name, field) for name in names if fold(name) not in kept]

    def _names(self, text: str, known: set[str]) -> Iterator[str]:
        if fold(text) in known or not says_nothing(text):
            for piece in self.split(text, known):
                yield from [piece] if fold(piece) in known else self.names_in(piece, known)

    def names_in(self, piece: str, known: set[str]) -> list[str]:
        """Text that is not a known name may be a placeholder, or known names joined by "and"."""
        parts = CONJUNCTION.split(fold(piece))
        return parts if known.issuperset(parts) else [] if says_nothing(piece) else [piece]

    def _find(self, name: str, field: Any) -> str:
        assert self.known is not None
        alike = self.known.get(fold(name), [])
        found = [row for row in alike if row[1] == name] or alike
        if len(found) > 1:
            message = _("“%(name)s” could be any of these: %(all)s. Write one exactly.")
            raise unknown_name(message, name, (spelling for _key, spelling in found))
        return str(found[0][0]) if found else self.missing(name, field)

    def missing(self, name: str, field: Any) -> str:
        raise unknown_name(_("Nothing is called “%(name)s”. If it is new, add it under its own tab."), name)


class ProfessorsColumn(NamesColumn):
    """People, read as in an uploaded sheet. An unknown name makes a new professor."""

    @cached_property
    def new_names(self) -> dict[str, str]:
        """The professors that earlier cells of this request added, by their folded names."""
        return {}

    def names_in(self, piece: str, known: set[str]) -> list[str]:
        """Text that could be one person or two is read as one. The saved cell shows each new name."""
        if piece.startswith("+"):
            return [piece]
        try:
            found = read_professors(piece, set(map(plain, known)))
        except CellError as error:
            raise forms.ValidationError(Truncator(str(error)).chars(2 * LONGEST_QUOTE)) from None
        return found.names if found.is_certain else [without_title(piece, ())]

    def missing(self, name: str, field: Any) -> str:
        if not field.new_label:
            return super().missing(name, field)
        is_on_purpose, name = name.startswith("+"), name.removeprefix("+")
        if not is_on_purpose and fold(name) not in self.new_names and (alike := self._similar(name)):
            message = _("“%(name)s” is much like %(all)s. Write that name or, for someone else, “+%(name)s”.")
            raise unknown_name(message, name, alike)
        return NEW + self.new_names.setdefault(fold(name), name)

    def _similar(self, name: str) -> list[str]:
        """Longer or shorter forms of a name. One person stored under two could be double-booked."""
        assert self.known is not None
        words = _words_of(name)
        names = [*(rows[0][1] for rows in self.known.values()), *self.new_names.values()]
        return [
            other
            for other in names
            if words and (others := _words_of(other)) and (words <= others or others <= words)
        ]


def _words_of(name: str) -> set[str]:
    return set(WORD.findall(fold(without_title(name, ()))))


@dataclass(kw_only=True)
class ClassesColumn(NamesColumn):
    """The course's own classes may also be typed by semester, label, both, or as in "CC-2"."""

    workspace: Workspace

    @cached_property
    def classes(self) -> list[Any]:
        return list(self.workspace.classes())

    def show(self, subject: Model) -> str:
        """The course's own come first, since a narrow cell shows little else."""
        classes = getattr(subject, self.name).all()
        return self.join(map(str, sorted(classes, key=lambda row: row.course_id != self.workspace.course.pk)))

    def missing(self, name: str, field: Any) -> str:
        short = _compact(name)
        found = [row for row in self.classes if short == _compact(f"{row.semester}{row.label}")]
        found = found or [row for row in self.classes if short and short in _partial_names(row)]
        if len(found) == 1:
            return str(found[0].pk)
        if found:
            message = _("“%(name)s” could be any of these: %(all)s. Write one exactly.")
            raise unknown_name(message, name, map(str, found))
        if not self.classes:
            raise unknown_name(_("This course has no classes yet. Add them under Classes first."), name)
        message = _("You have no class called “%(name)s”. This course has: %(all)s.")
        raise unknown_name(message, name, map(str, self.classes))


def _compact(name: str) -> str:
    return re.sub(r"[\s-]", "", fold(re.sub("[ºª°]", "", name)))


def _partial_names(group: Any) -> set[str]:
    names = (str(group.semester), group.label, group.code, group.code.removesuffix(group.label))
    return set(map(_compact, names))


def unknown_name(message: str, name: str, options: Iterable[str] = ()) -> forms.ValidationError:
    quoted = {"name": name, "all": ", ".join(options)}
    return forms.ValidationError(
        message % {key: Truncator(text).chars(LONGEST_QUOTE) for key, text in quoted.items()}
    )
