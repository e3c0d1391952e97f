"""Recording changes to the catalog."""

from collections.abc import Iterable

from django.db.models import Model
from django.forms import BaseForm
from django.utils import translation

from timetabling.accounts.models import User
from timetabling.catalog.models import Change, Course, Term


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


def changed_labels(form: BaseForm) -> list[str]:
    """What a form changed, untranslated so that each reader of the history gets their own language."""
    with translation.override(None):
        return [str(form.fields[name].label) for name in form.changed_data if not form[name].is_hidden]
