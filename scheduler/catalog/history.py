"""Recording changes to the catalog."""

from collections.abc import Iterable

from django.db.models import Count, Max, Model

from scheduler.catalog.models import Change, Course, Term
from scheduler.users.models import User


def record_change(
    author: User | str,
    action: Change.Action,
    subject: Model,
    term: Term | None = None,
    course: Course | None = None,
    parts: Iterable[str] = (),
) -> None:
    """`author` is a user, the name of a professor who has no account, or "" for the command line."""
    Change.objects.create(
        user=author if isinstance(author, User) else None,
        author=str(author),
        term=term,
        course=course,
        action=action,
        model=subject._meta.label_lower,
        subject=str(subject),
        parts=list(parts),
    )


def history_mark() -> object:
    """A value that changes with the history. The count catches a row committed after a later one."""
    return Change.objects.aggregate(Max("pk"), Count("pk"))
