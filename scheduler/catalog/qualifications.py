"""Keeping qualifications when a discipline is renamed. They are stored by its name, for all terms."""

from collections import defaultdict
from collections.abc import Mapping

from django.db.models import Q, QuerySet
from django.db.models.functions import Coalesce
from django.dispatch import Signal

from scheduler.catalog.bulk import insert
from scheduler.catalog.models import Discipline, Qualification, Term
from scheduler.catalog.naming import fold

# Sent with the `term`, and with `renames`: a course's key, the old name and the new one.
disciplines_renamed = Signal()


def follow_renames(term: Term, names: Mapping[int, tuple[str, str]]) -> None:
    """`names` has the old and the new name of disciplines that were just saved, by primary key.

    Nothing is copied to a name that has professors already. The old name's are kept while any term uses it.
    """
    if not names:
        return
    renamed = _courses_of(Discipline.objects.filter(pk__in=names))
    renames = [(course, names[key][0], new) for key, new, course in renamed]
    disciplines_renamed.send(Discipline, term=term, renames=renames)
    courses = {course for _key, _name, course in renamed}
    qualified = defaultdict(list)
    for row in Qualification.objects.filter(course__in=courses).order_by("pk"):
        qualified[row.course_id, fold(row.subject)].append(row)
    copies, moved = {}, set()
    for course, old_name, new in renames:
        if (old := (course, fold(old_name))) in qualified and (course, fold(new)) not in qualified:
            moved.add(old)
            for row in qualified[old]:
                fields = {"professor_id": row.professor_id, "course_id": course, "rank": row.rank}
                copies[row.professor_id, course, fold(new)] = fields | {"subject": new}
    if moved:
        insert(Qualification, copies.values())
        in_use = _courses_of(
            Discipline.objects.filter(Q(classes__course__in=courses) | Q(course__in=courses))
        )
        unused = moved - {(course, fold(name)) for _key, name, course in in_use}
        Qualification.objects.filter(pk__in=[row.pk for old in unused for row in qualified[old]]).delete()


def _courses_of(disciplines: QuerySet[Discipline]) -> list[tuple[int, str, int]]:
    """Each discipline's key and name, once for each of its courses."""
    return list(disciplines.values_list("pk", "name", Coalesce("classes__course", "course")).distinct())
