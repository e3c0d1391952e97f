"""What the columns of a table are called in questions and on the page."""

from django.utils.translation import gettext as _

from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.tables.table import Table


def name_of(table: Table, index: int) -> str:
    if table.is_grid:
        return _part_name(table.parts[index])
    letters, heading = table.letters_of(index), " ".join(table.headings[index].split())[:40]
    if table.fields[index].part:
        return _("Part of column %(name)s") % {"name": letters.partition(".")[0]}
    return f"{letters} ({heading})" if heading else letters


def _part_name(part: str) -> str:
    if part.startswith("line"):
        return _("Line %(number)s of a cell") % {"number": part[-1]}
    if part.startswith("brackets"):
        return _("In brackets, %(number)s") % {"number": part[-1]}
    names = {
        "number": _("Number before the name"),
        "code": _("Like a discipline's code"),
        "lead": _("Short code before the name"),
        "kind": _("Kind of lesson"),
        "professor": _("Marked as a professor"),
        "untitled": _("Like a professor's name"),
        "legend": _("Professor in the legend"),
        "room": _("Marked as a room"),
        "short": _("Short code"),
        "short2": _("Second short code"),
        "class": _("Marked as a class"),
        "label": _("Letter or group"),
        "owner": _("Name of a grid"),
        "students": _("Number of students"),
        "weeks": _("Weeks"),
        "heading": _("Heading of the row or column"),
        "title": _("Title of the grid"),
        "time": _("Day and time"),
        "subgroup": _("Group before the name"),
    }
    return names.get(part) or str(Column(part).label)
