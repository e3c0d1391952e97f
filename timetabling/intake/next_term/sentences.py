"""What a copy did, in words."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduler.wording.words import listing
from timetabling.intake.next_term.transfer import Report


def summary(report: Report) -> str:
    counts = [
        (report.classes, ngettext("%(number)s class", "%(number)s classes", report.classes)),
        (report.disciplines, ngettext("%(number)s discipline", "%(number)s disciplines", report.disciplines)),
        (
            report.professors,
            ngettext(
                "the availability of %(number)s professor",
                "the availability of %(number)s professors",
                report.professors,
            ),
        ),
        (report.rooms, ngettext("%(number)s room", "%(number)s rooms", report.rooms)),
        (
            report.previous_lessons,
            ngettext(
                "%(number)s lesson to stay close to",
                "%(number)s lessons to stay close to",
                report.previous_lessons,
            ),
        ),
        (report.pins, ngettext("%(number)s pinned lesson", "%(number)s pinned lessons", report.pins)),
        (report.rules, ngettext("%(number)s rule", "%(number)s rules", report.rules)),
    ]
    copied = listing(text % {"number": number} for number, text in counts if number)
    sentences = [
        _("Copied %(things)s.") % {"things": copied} if copied else _("There was nothing new to copy.")
    ]
    if number := report.kept_disciplines:
        sentences.append(
            ngettext(
                "%(number)s discipline was there already and is unchanged.",
                "%(number)s disciplines were there already and are unchanged.",
                number,
            )
            % {"number": number}
        )
    if number := report.kept_professors:
        sentences.append(
            ngettext(
                "%(number)s professor keeps the workload and availability already set for this term.",
                "%(number)s professors keep the workload and availability already set for this term.",
                number,
            )
            % {"number": number}
        )
    return " ".join(sentences)


def cautions(report: Report) -> Iterator[str]:
    for names, text in (
        (report.joined, _("Your classes joined disciplines that this term had already: %(names)s.")),
        (
            report.awaiting_others,
            _(
                "Taught jointly with another course, "
                "whose classes will join when it copies its own term: %(names)s."
            ),
        ),
        (
            report.borrowed_professors,
            _(
                "Professors of other courses count as always free "
                "until their own course copies or sets their availability: %(names)s."
            ),
        ),
        (report.missing_rooms, _("Some disciplines ask for rooms that are not in use this term: %(names)s.")),
        (
            report.lost_shifts,
            _("Check the shifts of these classes, since this term's bells lack one of theirs: %(names)s."),
        ),
        (
            report.lost_weeks,
            _("Check the weeks of these disciplines, since this term lacks their kind of week: %(names)s."),
        ),
    ):
        if names:
            yield text % {"names": listing(names)}
    if number := report.lost_lessons:
        yield ngettext(
            "%(number)s lesson was left out, since this term's bells have no such time.",
            "%(number)s lessons were left out, since this term's bells have no such time.",
            number,
        ) % {"number": number}
    if number := report.lost_rules:
        yield ngettext(
            "%(number)s rule was left out, since what it names is not in this term.",
            "%(number)s rules were left out, since what they name is not in this term.",
            number,
        ) % {"number": number}
    if report.lacks_timetable:
        yield _("There was no published timetable or draft to stay close to.")
