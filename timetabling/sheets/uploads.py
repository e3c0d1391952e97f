"""Keeping a file, and the choices made about it, between its upload and its import."""

import hashlib
from dataclasses import asdict, replace
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from timetabling.catalog.bells import default_schedule
from timetabling.catalog.models import Term
from timetabling.sheets.choices import Choices, Target
from timetabling.sheets.files.reading import read_sheets
from timetabling.sheets.importing import Imported, Preview, import_sheet, preview_sheet
from timetabling.sheets.models import Upload
from timetabling.sheets.report import Report
from timetabling.sheets.table import find_table

FILE_KEPT, CHOICES_KEPT = timedelta(days=2), timedelta(days=365)
MOST_WAITING = 5  # for each user


def term_named(name: str) -> Term:
    """The term of this name or, unsaved, a new one."""
    return Term.objects.filter(name=name).first() or Term(name=name, schedule=default_schedule())


def store_upload(target: Target, name: str, content: bytes, encoding: str) -> Upload:
    """A file that the user has imported before starts from the same corrections and merges."""
    assert target.user
    now, digest = timezone.now(), hashlib.sha256(content).hexdigest()
    uploads = Upload.objects.defer("content")
    waiting = uploads.filter(user=target.user, is_imported=False).values_list("pk", flat=True)
    uploads.filter(pk__in=list(waiting[MOST_WAITING - 1 :])).delete()
    uploads.filter(is_imported=False, created_at__lt=now - FILE_KEPT).delete()
    uploads.filter(created_at__lt=now - CHOICES_KEPT).delete()
    earlier = uploads.filter(user=target.user, course=target.course, digest=digest, is_imported=True).first()
    choices = replace(choices_of(earlier) if earlier else Choices(), encoding=encoding, fit_bells=False)
    return Upload.objects.create(
        user=target.user,
        term=target.term if target.term.pk else None,
        new_term="" if target.term.pk else target.term.name,
        course=target.course,
        name=name[:255],
        content=content,
        digest=digest,
        choices=asdict(choices),
    )


def choices_of(upload: Upload) -> Choices:
    return Choices(**upload.choices)


def target_of(upload: Upload) -> Target:
    return Target(upload.term or term_named(upload.new_term), upload.user, upload.course)


def revise_upload(upload: Upload, choices: Choices) -> None:
    """Raises FormatError, and keeps the old choices, if the file cannot be read with the new ones."""
    find_table(read_sheets(bytes(upload.content), choices.encoding), choices, Report())
    upload.choices = asdict(choices)
    upload.save(update_fields=["choices"])


def preview_upload(upload: Upload) -> Preview:
    choices = choices_of(upload)
    return preview_sheet(read_sheets(bytes(upload.content), choices.encoding), target_of(upload), choices)


def import_upload(upload: Upload, fingerprint: str, skip_flagged: bool) -> Imported:
    choices = replace(choices_of(upload), skip_flagged=skip_flagged)
    sheets = read_sheets(bytes(upload.content), choices.encoding)
    with transaction.atomic():
        imported = import_sheet(sheets, target_of(upload), choices, fingerprint)
        Upload.objects.filter(pk=upload.pk).update(term=imported.term, content=b"", is_imported=True)
    return imported
