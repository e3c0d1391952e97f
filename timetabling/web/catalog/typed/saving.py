"""Saving typed rows, each by itself, so that one mistake holds back only its own row.

Only the cells that were changed are written. Each comes with the text that it had when the user saw it, and
if the database now holds another, the row comes back with both and is saved only when it is sent again.
"""

import re
from typing import Any

from django import forms
from django.core.exceptions import BadRequest
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict
from django.utils.translation import gettext as _

from timetabling.web.catalog.typed.columns import FeaturesColumn
from timetabling.web.catalog.typed.table import Row, Table, tidy
from timetabling.web.common.pages import page_of, show
from timetabling.web.common.picker import is_key

MOST_ROWS = 25  # per request, because it locks the term. The page sends more in batches.
LONGEST_CELL = 4000
FORMULA_ERROR = re.compile(r"#(N/[AD]|[A-Z/0]+[!?]|##+)")


def show_or_save(
    request: HttpRequest, table: Table, listed: QuerySet[Any] | None = None, **context: Any
) -> HttpResponse:
    """A table's page, or the answer to rows typed in it, for an `editing_view`. `listed` narrows its rows."""
    if request.method == "POST":
        # The page keeps the columns that it was opened with, even if the term has since gained or lost some.
        table.columns = [column for column in table.make_columns() if column.name in request.POST]
        rows = save_rows(table, read_rows(table, request.POST))
        return show(request, table.workspace, table.tab, "catalog/typed/_rows", table=table, rows=rows)
    page = page_of(request, table.listed() if listed is None else listed, *table.searched)
    context |= {"table": table, "page": page, "rows": table.rows(page), "most_rows": MOST_ROWS}
    return show(request, table.workspace, table.tab, f"catalog/{table.tab}", **context)


def read_rows(table: Table, data: QueryDict) -> list[Row]:
    """`key` is repeated for each row, and so are `<column>` and `<column>-was`."""
    keys = data.getlist("key")
    if len(keys) > MOST_ROWS or not all(is_key(key) for key in keys if key):
        raise BadRequest(f"Send at most {MOST_ROWS} rows, each with a number or nothing as its key.")
    rows = [table.blank_row() for _key in keys]
    for row, key in zip(rows, keys, strict=True):
        row.key = int(key) if key else None
    for column in table.columns:
        texts, seen = data.getlist(column.name), data.getlist(f"{column.name}-was")
        if not len(texts) == len(seen) == len(rows):
            raise BadRequest(f"Send `{column.name}` and `{column.name}-was` once for each row.")
        for row, text, was in zip(rows, texts, seen, strict=True):
            row.cells[column.name].text, row.cells[column.name].was = tidy(text), tidy(was)
    return rows


def save_rows(table: Table, typed: list[Row]) -> list[Row]:
    """Each row as it is now stored, or as it was typed and with its errors. Call it in a transaction."""
    keys = [row.key for row in typed if row.key]
    list(table.changeable().filter(pk__in=keys).order_by("pk").select_for_update(of=["self"], no_key=True))
    stored = _stored(table, keys)
    for row in typed:
        if row.key is not None:
            _merge_with_stored(row, stored.get(row.key))
        if not row.has_errors:
            _save(table, row)
    saved = _stored(table, [row.key for row in typed if row.key and not row.has_errors])
    return [_with_notes(saved[row.key], row) if row.key in saved else row for row in typed]


def _stored(table: Table, keys: list[int]) -> dict[int | None, Row]:
    return {row.key: row for row in table.rows(table.listed().filter(pk__in=keys))}


def _merge_with_stored(row: Row, stored: Row | None) -> None:
    """Apply the user's changes to the stored row, and mark each cell that someone else changed too."""
    if stored is None:
        row.key = None
        row.errors.append(_("Someone removed this meanwhile. Save again to add it as new."))
        for cell in row.cells.values():
            cell.was = ""
        return
    row.subject, row.facts = stored.subject, stored.facts
    if stored.is_locked:
        row.errors.append(_("This belongs to another course, so you cannot change it."))
        return
    for name, cell in row.cells.items():
        theirs = stored.cells[name].text
        if cell.text == cell.was:
            cell.text = theirs
        elif theirs not in (cell.was, cell.text):
            message = (
                _("Someone else saved “%(value)s” here meanwhile. Save again to replace it with yours.")
                if theirs
                else _("Someone else emptied this meanwhile. Save again to keep yours.")
            )
            cell.errors.append(message % {"value": theirs})
        cell.was = theirs


def _save(table: Table, row: Row) -> None:
    # Read it again, since saving one row can change another: a class's groups follow its semester.
    subject = table.new() if row.key is None else table.changeable().get(pk=row.key)
    form, changes = table.form(None, table.workspace, subject), {}
    for name, cell in row.cells.items():
        if len(cell.text) > LONGEST_CELL:
            cell.errors.append(_("A cell holds at most %(most)s letters.") % {"most": LONGEST_CELL})
        elif cell.text != cell.was and FORMULA_ERROR.fullmatch(cell.text):
            cell.errors.append(_("The cell holds a formula's error, “%(text)s”.") % {"text": cell.text})
        elif cell.text != cell.was and name not in form.fields:
            cell.errors.append(_("This term no longer has anything to choose here. Reload the page."))
        elif cell.text != cell.was:
            try:
                changes[name] = cell.column.read(cell.text, form.fields[name])
            except forms.ValidationError as error:
                cell.errors += error.messages
    form.bind_changes(changes)
    if form.is_valid() and not row.has_errors and form.save_and_record():
        row.key = form.instance.pk
        for name, names in form.created.items():  # so that a typo does not add a professor unnoticed
            row.cells[name].note = _("New: %(names)s") % {"names": ", ".join(names)}
        for cell in (
            row.cells[name] for name in changes if isinstance(row.cells[name].column, FeaturesColumn)
        ):
            cell.note = " ".join(form.cautions())  # other warnings already appear as badges
    for name, messages in form.errors.items():
        if name in row.cells:
            row.cells[name].errors = row.cells[name].errors or list(map(str, messages))
        else:
            label = f"{form[name].label}: " if name in form.fields else ""
            row.errors += [f"{label}{message}" for message in messages]


def _with_notes(saved: Row, typed: Row) -> Row:
    for name, cell in saved.cells.items():
        cell.note = typed.cells[name].note
    return saved
