"""Making a course hold exactly a document: its rights, its limits and its history.

The caller holds the transaction, which a Refusal undoes.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from django.core.exceptions import ValidationError
from django.forms import EmailField
from django.utils.translation import gettext as _

from scheduler.catalog.access import Workspace, courses_of, professors_of
from scheduler.catalog.history import record_change
from scheduler.catalog.models import Change, ClassGroup, Course, Discipline, Professor
from scheduler.catalog.offering import schema
from scheduler.catalog.offering.apply import apply_differences
from scheduler.catalog.offering.check import check_differences, check_ids
from scheduler.catalog.offering.compare import Difference, changed_labels, compare_entries, compare_offerings
from scheduler.catalog.offering.read import read_offering
from scheduler.catalog.removal import remove_class, remove_discipline
from timetabling.api.catalog import documents
from timetabling.api.catalog.entries import RequestEntries
from timetabling.api.errors import Refusal

MOST_CHANGES = 500  # the term's other writers wait meanwhile


def replace_offering(workspace: Workspace, stored: schema.Offering, sent: documents.Offering) -> None:
    entries, course = RequestEntries(workspace.week), workspace.course.name
    professors = entries.listed("appointments", "professors", sent.professors)
    classes = entries.listed("classes", "classes", sent.classes)
    disciplines = entries.listed("disciplines", "disciplines", sent.disciplines)

    # A name that the institution does not have is a new professor of this course.
    named = [name for name in professors if name not in stored.professors and "\0" not in name]
    others = Professor.objects.filter(name__in=named)
    appointments = workspace.term.appointments.filter(professor__in=others)
    outsiders = read_offering(workspace.week, professors=others, appointments=appointments)
    teaching = {name for entry in disciplines.values() for name in entry.professors}
    for name in outsiders.professors.keys() - teaching:
        del professors[name]
        entries.refuse(
            "professors", name, "id", "This is another course's professor, who teaches nothing here."
        )
    stored |= outsiders
    new = [name for name in professors if name not in stored.professors]
    wanted = stored | schema.Offering(
        professors={name: schema.Professor(id=name, courses=[course]) for name in new},
        appointments=_appointments(workspace, entries, stored, professors, documents.Professor),
    )

    _set_addresses(workspace, entries, wanted, professors)
    wanted.classes, wanted.disciplines = {}, {}
    for code, one in classes.items():
        before = stored.classes.get(code) or schema.Class(id=code, course=course, semester=0)
        wanted.classes[code] = entries.merge("classes", one, before)
    for code, one in disciplines.items():
        blank = schema.Discipline(id=code, name=code, classes=[], professors=[], periods=0, course=course)
        entry = entries.merge("disciplines", one, stored.disciplines.get(code, blank))
        if left := set(stored.disciplines.get(code, entry).classes) - set(entry.classes):
            entry.any_section = [group for group in entry.any_section if group not in left]
            entry.electives = {group: size for group, size in entry.electives.items() if group not in left}
        required = stored.disciplines.get(entry.requires)
        # A joint discipline that is left out stays in the term, for its other courses.
        if required and required.id not in disciplines and stored.classes.keys() >= set(required.classes):
            entries.refuse(
                "disciplines", code, "requires", f"{required.id!r} is not in the list of disciplines."
            )
        is_classless = not entry.classes and entry.course != course
        wanted.disciplines[code] = replace(entry, course=course) if is_classless else entry

    differences = _compare(stored, wanted)
    _check_classes(workspace, entries, stored, wanted)
    _save(workspace, entries, stored | wanted, differences)


def replace_availability(workspace: Workspace, stored: schema.Offering, sent: documents.Availability) -> None:
    entries = RequestEntries(workspace.week)
    professors = entries.listed("appointments", "professors", sent.professors)
    for name in professors.keys() - stored.professors.keys():
        del professors[name]
        message = f"{name!r} is not among the professors of the course's offering."
        entries.refuse("professors", name, "id", message)
    appointments = _appointments(workspace, entries, stored, professors, documents.ProfessorTimes)
    wanted = stored | schema.Offering(appointments=appointments)
    _save(workspace, entries, wanted, _compare(stored, wanted))


def _set_addresses(
    workspace: Workspace, entries: RequestEntries, wanted: schema.Offering, sent: Mapping[str, Any]
) -> None:
    addresses = {name: one.email.strip() for name, one in sent.items() if one.email is not None}
    own = set(professors_of(workspace.user).values_list("name", flat=True)) if addresses else set()
    for name, address in addresses.items():
        if wanted.professors[name].pk and name not in own:
            entries.refuse(
                "professors", name, "email", "Only their own courses may set this professor's address."
            )
        try:
            EmailField(required=False).clean(address)
        except ValidationError as error:
            entries.refuse("professors", name, "email", error.messages[0])
        wanted.professors[name] = replace(wanted.professors[name], email=address)


def _appointments(
    workspace: Workspace,
    entries: RequestEntries,
    stored: schema.Offering,
    sent: Mapping[str, Any],
    model: Any,
) -> dict[str, schema.Appointment]:
    """The appointments that change. A professor who is left out is reset, unless another course has them."""
    course, found = workspace.course.name, {}
    left_out = {
        name: model(id=name)
        for name, professor in stored.professors.items()
        if name not in sent and professor.courses == [course]
    }
    for name, one in {**sent, **left_out}.items():
        professor, before = stored.professors.get(name), documents.appointment_of(stored, name)
        if professor and course not in professor.courses and one.model_fields_set <= {"id", "email"}:
            continue
        if (after := entries.merge("appointments", one, before)) != before or not professor:
            found[name] = after
    known = found.keys() & stored.professors.keys()
    for name in known - set(
        professors_of(workspace.user).filter(name__in=known).values_list("name", flat=True)
    ):
        message = "Only their own courses may change this professor. Send the entry as read, or leave it out."
        entries.refuse("professors", name, "id", message)
    return found


def _compare(stored: schema.Offering, wanted: schema.Offering) -> list[Difference]:
    differences = compare_offerings(stored, wanted)
    if (count := sum(one.kind != "professors" for one in differences)) > MOST_CHANGES:
        message = f"It changes {count:,} entries, and the limit is {MOST_CHANGES}. Send the changes in steps."
        raise Refusal(413, ("body", message))
    return differences


def _check_classes(
    workspace: Workspace, entries: RequestEntries, stored: schema.Offering, wanted: schema.Offering
) -> None:
    """Which classes this user may name. Those of other courses are unknown, unless they are joint already."""
    removed = stored.classes.keys() - wanted.classes.keys()
    joint = {code for one in stored.disciplines.values() for code in one.classes} - stored.classes.keys()
    others = workspace.term.classes.filter(course__in=courses_of(workspace.user))
    joinable = {*others.values_list("code", flat=True), *wanted.classes}

    def refusal(codes: list[str], known: Iterable[str]) -> str:
        if gone := removed.intersection(codes):
            return f"The class {min(gone)!r} is not in the list of classes."
        return check_ids(codes, set(known), "class")

    for code, group in wanted.classes.items():
        old = stored.classes.get(code)
        if group.shifts == [] and not (old and old.shifts == []):
            entries.refuse("classes", code, "shifts", "The list is empty. Leave it out for any shift.")
        linked = old.subgroups if old else []
        if group.subgroups and (message := refusal(group.subgroups, [*wanted.classes, *linked])):
            entries.refuse("classes", code, "subgroups", message)
    for code, entry in wanted.disciplines.items():
        before = stored.disciplines[code].classes if code in stored.disciplines else []
        for other in sorted(set(before).intersection(entry.classes) - joinable):
            if _attendance_of(entry, other) != _attendance_of(stored.disciplines[code], other):
                message = f"Keep {other!r} as it is in any_section and electives: it is not your class."
                entries.refuse("disciplines", code, "classes", message)
        if entry.classes == before and removed.isdisjoint(before):
            continue
        if message := refusal(entry.classes, joinable | joint):
            pass
        elif dropped := joint.intersection(before).difference(entry.classes):
            message = f"Keep {min(dropped)!r}: only its own course can take it out."
        elif foreign := set(entry.classes).difference(before, joinable):
            message = (
                f"The class {min(foreign)!r} is not yours. To add it, you must coordinate its course too."
            )
        elif entry.classes and wanted.classes.keys().isdisjoint(entry.classes):
            message = _("Tick at least one class of this course.")
        if message:
            entries.refuse("disciplines", code, "classes", message)


def _attendance_of(entry: schema.Discipline, group: str) -> tuple[bool, bool, int | None]:
    return group in entry.any_section, group in entry.electives, entry.electives.get(group)


def _save(
    workspace: Workspace, entries: RequestEntries, known: schema.Offering, differences: list[Difference]
) -> None:
    term, week = workspace.term, workspace.week
    # Rights come first, so that no message names what another course has.
    entries.raise_errors()
    for one, key, message in check_differences(term, week, differences):
        entries.refuse(one.kind, one.id, key, message)
    entries.raise_errors()

    saved = [one for one in differences if one.after]
    removed = defaultdict(list)
    for one in differences:
        if not one.after:
            removed[one.kind].append(one.before.pk)
    _record(workspace, known, [one for one in saved if one.kind != "disciplines"])
    # Removing is done as on the pages, where a joint discipline stays for the other courses.
    for discipline in Discipline.objects.filter(pk__in=removed["disciplines"]):
        remove_discipline(workspace, discipline).record_and_carry_out(workspace, discipline)
    apply_differences(term, week, saved)
    _record(workspace, known, [one for one in saved if one.kind == "disciplines"])
    # Classes go last, so that a discipline which moves to another class survives.
    remove_classes(workspace, removed["classes"])


def remove_classes(workspace: Workspace, keys: list[int]) -> None:
    # On the page a class takes its groups with it. Here the document says which of them stay.
    ClassGroup.subgroups.through.objects.filter(from_classgroup__in=keys).delete()
    for group in ClassGroup.objects.filter(pk__in=keys):
        remove_class(workspace, group).record_and_carry_out(workspace, group)


def _record(workspace: Workspace, known: schema.Offering, differences: list[Difference]) -> None:
    """Each change goes into the history of every course that it concerns."""
    if not differences:
        return
    courses = {course.name: course for course in Course.objects.all()}
    course_of = dict(workspace.term.classes.values_list("code", "course__name"))
    for one in differences:
        subject: Any
        if one.kind == "professors" and one.before:
            subject, concerned, is_new = Professor(name=one.id), one.after.courses, False
        elif one.kind == "appointments":
            professor = known.professors[one.id]
            subject, concerned, is_new = Professor(name=one.id), professor.courses, not professor.pk
            # A professor with no appointment had the defaults.
            one = compare_entries(one.kind, one.before or schema.Appointment(id=one.id), one.after)
        elif one.kind == "classes":
            subject, concerned, is_new = ClassGroup(code=one.id), [], not one.before
        elif one.kind == "disciplines":
            codes = [*one.after.classes, *(one.before.classes if one.before else ())]
            subject, concerned = Discipline(name=one.after.name), [course_of[code] for code in codes]
            is_new = not one.before
        else:
            continue
        action, parts = (
            (Change.Action.CREATED, []) if is_new else (Change.Action.CHANGED, changed_labels([one]))
        )
        for name in dict.fromkeys([workspace.course.name, *concerned]):
            record_change(workspace.user, action, subject, workspace.term, courses[name], parts)
