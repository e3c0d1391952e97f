"""What a copy did, in words."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from scheduler.wording.words import listing

COPIED = {
    "classes": ngettext_lazy("%(number)s class", "%(number)s classes", "number"),
    "disciplines": ngettext_lazy("%(number)s discipline", "%(number)s disciplines", "number"),
    "professors": ngettext_lazy(
        "the availability of %(number)s professor", "the availability of %(number)s professors", "number"
    ),
    "rooms": ngettext_lazy("%(number)s room", "%(number)s rooms", "number"),
    "previous_lessons": ngettext_lazy(
        "%(number)s lesson to stay close to", "%(number)s lessons to stay close to", "number"
    ),
    "pins": ngettext_lazy("%(number)s pinned lesson", "%(number)s pinned lessons", "number"),
    "rules": ngettext_lazy("%(number)s rule", "%(number)s rules", "number"),
}
KEPT = {
    "kept_disciplines": ngettext_lazy(
        "%(number)s discipline was there already and is unchanged.",
        "%(number)s disciplines were there already and are unchanged.",
        "number",
    ),
    "kept_professors": ngettext_lazy(
        "%(number)s professor keeps the workload and availability already set for this term.",
        "%(number)s professors keep the workload and availability already set for this term.",
        "number",
    ),
}
LOST = {
    "lost_lessons": ngettext_lazy(
        "%(number)s lesson was left out, since this term's bells have no such time.",
        "%(number)s lessons were left out, since this term's bells have no such time.",
        "number",
    ),
    "lost_rules": ngettext_lazy(
        "%(number)s rule was left out, since what it names is not in this term.",
        "%(number)s rules were left out, since what they name is not in this term.",
        "number",
    ),
    "institution_rules": ngettext_lazy(
        "%(number)s rule for every course was not copied. An admin brings it by copying every course.",
        "%(number)s rules for every course were not copied. An admin brings them by copying every course.",
        "number",
    ),
    "lacks_timetable": _("There was no published timetable or draft to stay close to."),
}
TO_CHECK = {
    "joined": _("Your classes joined disciplines that this term had already: %(names)s."),
    "awaiting_others": _(
        "Taught jointly with another course, whose classes will join when it copies its own term: %(names)s."
    ),
    "borrowed_professors": _(
        "Professors of other courses count as always free "
        "until their own course copies or sets their availability: %(names)s."
    ),
    "missing_rooms": _("Some disciplines ask for rooms that are not in use this term: %(names)s."),
    "lost_shifts": _(
        "Check the shifts of these classes, since this term's bells lack one of theirs: %(names)s."
    ),
    "lost_weeks": _(
        "Check the weeks of these disciplines, since this term lacks their kind of week: %(names)s."
    ),
}


class Report:
    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()  # by the keys of COPIED, KEPT and LOST
        self.names: defaultdict[str, list[str]] = defaultdict(list)  # by the keys of TO_CHECK


def summary(report: Report) -> str:
    things = listing(_counted(report, COPIED))
    copied = _("Copied %(things)s.") % {"things": things} if things else _("There was nothing new to copy.")
    return " ".join([str(copied), *_counted(report, KEPT)])


def cautions(report: Report) -> Iterator[str]:
    yield from (
        text % {"names": listing(report.names[key])} for key, text in TO_CHECK.items() if report.names[key]
    )
    yield from _counted(report, LOST)


def _counted(report: Report, texts: Mapping[str, Any]) -> list[str]:
    return [text % {"number": report.counts[key]} for key, text in texts.items() if report.counts[key]]
