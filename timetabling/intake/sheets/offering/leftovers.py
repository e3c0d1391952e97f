"""What the term has and the sheet no longer has, and pins that a sheet's draft would be held to."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from scheduler.catalog.offering.schema import Discipline
from scheduler.wording.words import listing
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.offering.lines import Line
from timetabling.intake.sheets.offering.matching import Match
from timetabling.intake.sheets.offering.pairing import SUFFIX, codes_of
from timetabling.intake.sheets.report import Doubt, Effect, Report, Topic

MISSING = "missing"  # the key of its question
KEEP, REMOVE, WITHIN_CLASSES = "keep", "remove", "classes"


@dataclass
class Leftovers:
    """Stored disciplines, as they were and as they become. None: it is deleted."""

    changes: list[tuple[Discipline, Discipline | None]] = field(default_factory=list)
    classes: set[str] = field(default_factory=set)  # those that are left with nothing, and go too


def settle_leftovers(
    matches: list[Match],
    stored: list[Discipline],
    lines: list[Line],
    course_of: Mapping[str, str],
    report: Report,
) -> Leftovers:
    """A class that takes a discipline only in the term loses it, and a discipline with no class left goes."""
    # A course that the sheet names only in joint rows has a sheet of its own.
    courses = {
        match.offer.courses[0]
        for match in matches
        if all(set(line.courses) - {""} == {match.offer.courses[0]} for line in match.offer.lines)
    }
    courses = courses or {course for match in matches for course in match.offer.courses}
    listed = {code for match in matches for code in match.offer.classes}
    matched = {match.before.id: match for match in matches if match.before}
    # A row that is left out for a doubt is still in the sheet.
    doubted = {plain(text) for line in lines if line.row.is_flagged for text in (line.name, *line.codes)}
    missing = []
    for entry in stored:
        match, suffixed = matched.get(entry.id), SUFFIX.fullmatch(entry.name)
        own = [code for code in (match.after if match else entry).classes if course_of.get(code) in courses]
        leaving = [code for code in own if not (match and code in match.offer.classes)]
        names = {plain(entry.name), plain(suffixed[1] if suffixed else entry.name), *codes_of(entry)}
        if (leaving or not (match or entry.classes or entry.course not in courses)) and not names & doubted:
            missing.append((entry, leaving))
    found = Leftovers()
    answer = _ask(missing, listed, report) if missing else KEEP
    for entry, classes in missing:
        leaving = [code for code in classes if answer == REMOVE or code in listed]
        is_removed = answer == REMOVE or (answer == WITHIN_CLASSES and bool(leaving))
        details = ", ".join(leaving if is_removed else classes) or entry.id
        report.add(Effect.REMOVED if is_removed else Effect.MISSING, "discipline", entry.name, details)
        if is_removed:
            after = matched[entry.id].after if entry.id in matched else replace(entry)
            after.classes = [code for code in after.classes if code not in leaving]
            after.drop_stale_choices()
            found.classes.update(leaving)
            if entry.id not in matched:
                after.course = course_of[after.classes[0]] if after.classes else None
                found.changes.append((entry, after if after.classes else None))
    remaining = {entry.id: entry for entry in stored} | {before.id: after for before, after in found.changes}
    remaining |= {match.after.id: match.after for match in matches}
    found.classes -= {code for entry in remaining.values() if entry for code in entry.classes}
    return found


def _ask(missing: list[tuple[Discipline, list[str]]], listed: set[str], report: Report) -> str:
    options = {KEEP: _("Keep them"), REMOVE: _("Remove them, with their lessons in drafts")}
    if len({listed.isdisjoint(classes) for _entry, classes in missing}) > 1:
        options[WITHIN_CLASSES] = _("Remove only those of the classes that the sheet has")
    topic = Topic(MISSING, _("The term has disciplines that the sheet does not."), options, is_assumed=True)
    return report.ask(topic, Doubt(listing(entry.name for entry, _classes in missing)))


def settle_old_pin(match: Match, on_a_page: bool) -> None:
    """Pins outrank a draft, so they would keep it from being improved. The command removes only when told."""
    options = {"remove": _("Remove those pins"), KEEP: _("Keep them: every new timetable follows the pins")}
    text = _("The times become a draft, but the term has pinned lessons of these disciplines.")
    topic = Topic(
        "old-pins", text, options if on_a_page else dict(reversed(options.items())), is_assumed=True
    )
    if match.after.pins and match.offer.lines[0].row.ask(topic) != KEEP:
        match.after.pins = {}
