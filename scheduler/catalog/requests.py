"""Counting a list of students' requests. Only the number of students with each combination is stored."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from django.db.models import Sum
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.debug import sensitive_variables

from scheduler.catalog.access import Workspace
from scheduler.catalog.bulk import insert
from scheduler.catalog.groups import read_groups
from scheduler.catalog.models import Change, ClassGroup, Discipline, Elective, Request
from scheduler.catalog.naming import fold, unused_name
from scheduler.catalog.sections import unite_sections
from scheduler.catalog.subjects import SUBJECT_ID
from scheduler.engine.students.choosing import MOST_TAKEN
from scheduler.formats.errors import FormatError
from scheduler.formats.problem_json import MOST_STUDENTS


class RequestLine(NamedTuple):
    """One line of a list."""

    student: str  # it only tells which lines belong together
    subject: str  # a subject's id, or the code or name of one of its sections
    group: ClassGroup | None = None


@dataclass(frozen=True)
class Counted:
    students: int
    united: list[str]  # the subjects that were made from disciplines with the same name or code


class SubjectFinder:
    """Finds subjects by what people call them. The course's own come before those of other courses."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.united: list[str] = []
        self._own = set(workspace.disciplines().values_list("pk", flat=True))

    @cached_property
    def _named(self) -> dict[str, list[Discipline]]:
        found = defaultdict(list)
        for one in self.workspace.term.disciplines.order_by("pk"):
            for name in {fold(name) for name in (one.subject, one.code, one.name, *one.codes) if name}:
                found[name].append(one)
        return found

    def candidates(self, text: str) -> list[Discipline]:
        named = self._named.get(fold(text), [])
        own = [one for one in named if one.pk in self._own]
        return own or [one for one in named if text in (one.code, one.subject)] or named

    def is_clear(self, text: str) -> bool:
        """Whether the text names one subject, or several own disciplines that can become its sections."""
        found = self.candidates(text)
        subjects = {one.subject or one.code for one in found}
        if len(subjects) < 2:
            return bool(subjects)
        # A class that has two of them takes both, as a lecture and a lab with one code.
        classes = list(
            Discipline.classes.through.objects.filter(discipline__in=found).values_list("classgroup")
        )
        stated = {one.subject for one in found} - {""}
        is_simple = len(stated) < 2 and not any(one.requires_id for one in found)
        return found[0].pk in self._own and is_simple and len(set(classes)) == len(classes)

    def subjects(self, texts: Collection[str]) -> dict[str, str]:
        """The subject's id for each text that `is_clear`. Several own disciplines become its sections."""
        for text in texts:
            if len({one.subject or one.code for one in self.candidates(text)}) > 1:
                self.united.append(unite_sections(self.workspace, self.candidates(text)))
                del self._named
        return {text: (one := self.candidates(text)[0]).subject or one.code for text in texts}


def attended_together(group: ClassGroup) -> set[str]:
    """The subjects of which all of a class attends one section, by itself or as part of a larger class."""
    wholes = read_groups(group.term_id).containing([group.pk])
    links = Discipline.classes.through.objects.filter(classgroup__in=wholes)
    flexible = Discipline.any_section.through.objects.filter(classgroup__in=wholes)
    optional = Elective.objects.filter(class_group__in=wholes).values_list("discipline", "class_group")
    pairs = set(links.values_list("discipline", "classgroup"))
    pairs -= {*flexible.values_list("discipline", "classgroup"), *optional}
    return set(
        Discipline.objects.filter(pk__in={key for key, _group in pairs}).values_list(SUBJECT_ID, flat=True)
    )


def unused_codes(workspace: Workspace, number: int) -> list[str]:
    taken = set(workspace.term.requests.values_list("code", flat=True))
    return [unused_name(f"{workspace.course.name[:180]} {len(taken) + n + 1}", taken) for n in range(number)]


@sensitive_variables()
def replace_listed_requests(finder: SubjectFinder, lines: Collection[RequestLine]) -> Counted:
    """Replace the course's list with these lines, whose subjects are clear. Call it in a transaction.

    Raises FormatError, after which the transaction must be undone.
    """
    workspace = finder.workspace
    term, course = workspace.term, workspace.course
    combinations = _count(lines, finder.subjects(dict.fromkeys(line.subject for line in lines)))
    term.requests.filter(course=course, is_listed=True).delete()
    if any(len(takes) > MOST_TAKEN for takes, _group in combinations):
        raise FormatError(_("A student asks for more than %(most)s subjects.") % {"most": MOST_TAKEN})
    if combinations.total() + term.requests.aggregate(n=Sum("count", default=0))["n"] > MOST_STUDENTS:
        raise FormatError(_("The term would have more than %(most)s students.") % {"most": MOST_STUDENTS})
    # Sorted, so that not even the order of the list is kept.
    ordered = sorted(combinations.items(), key=lambda item: (item[0][0], item[0][1] or 0))
    rows = (
        {
            "code": code,
            "takes": takes,
            "class_group_id": group,
            "count": number,
            "term": term,
            "course": course,
        }
        for code, ((takes, group), number) in zip(unused_codes(workspace, len(ordered)), ordered, strict=True)
    )
    insert(Request, rows)
    action = Change.Action.IMPORTED if lines else Change.Action.CHANGED
    workspace.record(course, gettext_noop("Students' requests"), action=action)
    return Counted(combinations.total(), finder.united)


def _count(
    lines: Iterable[RequestLine], subjects: dict[str, str]
) -> Counter[tuple[tuple[str, ...], int | None]]:
    takes: defaultdict[str, set[str]] = defaultdict(set)
    classes: dict[str, ClassGroup] = {}
    for student, subject, group in lines:
        takes[student].add(subjects[subject])
        if group and classes.setdefault(student, group) != group:
            message = _("One student is in two classes, %(one)s and %(other)s.")
            raise FormatError(message % {"one": classes[student], "other": group})
    attended = {group: attended_together(group) for group in set(classes.values())}
    return Counter(
        (tuple(sorted(asked - attended[group])), group.pk)
        if (group := classes.get(student))
        else (tuple(sorted(asked)), None)
        for student, asked in takes.items()
    )
