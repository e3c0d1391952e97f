"""Copying disciplines and students' requests. A discipline that the new term has is not copied again.

A course copies a joint discipline for its own classes alone. When the other course copies too, its classes
join that same discipline.
"""

from collections import defaultdict
from dataclasses import replace

from scheduler.catalog.naming import fold, unused_name
from scheduler.catalog.offering.schema import Discipline, WeekKind
from timetabling.intake.next_term.transfer import Transfer

Owner = str | tuple[str | None]  # a class's code or, for a discipline with no class, its course


def copy_disciplines(transfer: Transfer) -> list[Discipline]:
    """Returns the disciplines that are new, which have every field but their lessons."""
    report, wanted, codes = transfer.report, transfer.wanted.disciplines, transfer.classes
    present, made = _recognise(transfer), []
    for old in transfer.old.disciplines.values():
        own = [codes[code] for code in old.classes if transfer.may_change(transfer.old.classes[code].course)]
        others = [codes[code] for code in old.classes if code in codes and codes[code] not in own]
        matches = [present[old.id, one] for one in _owners(old, own + others) if (old.id, one) in present]
        if matches:
            code = old.id if old.id in matches else matches[0]
            if joining := [group for group in own if (old.id, group) not in present]:
                classes = list(dict.fromkeys(wanted[code].classes + joining))
                wanted[code] = with_choices(transfer, old, replace(wanted[code], classes=classes), joining)
                report.names["joined"].append(old.name)
            else:
                report.counts["kept_disciplines"] += 1
        else:
            code = unused_name(old.id, wanted)
            course = transfer.course.name if transfer.course and own else old.course
            copy = replace(old, id=code, course=course, classes=own, pins={}, previous={})
            wanted[code] = with_choices(transfer, old, replace(copy, any_section=[], electives={}), own)
            made.append(wanted[code])
            if len(own) < len(old.classes):
                report.names["awaiting_others"].append(old.name)
        transfer.disciplines[old.id] = code
    for entry in made:
        # A section of another course is found by its code, if that course has copied it.
        kept = entry.requires if entry.requires in transfer.present.disciplines else None
        entry.requires = transfer.disciplines.get(entry.requires or "", kept)
    if any(entry.weeks for entry in made) and not transfer.wanted.weeks:
        # Their dates belong to the earlier term.
        transfer.wanted.weeks = {name: WeekKind(id=name) for name in transfer.old.weeks}
    report.counts["disciplines"] = len(made)
    return made


def _recognise(transfer: Transfer) -> dict[tuple[str, Owner], str]:
    """The target's code for each of the source's disciplines and each class that has it there already.

    Codes are compared first, and then names. Within a class, no two disciplines match the same one.
    """
    unmatched: defaultdict[Owner, dict[str, str]] = defaultdict(dict)  # folded names, by code
    for entry in transfer.present.disciplines.values():
        for owner in _owners(entry, entry.classes):
            unmatched[owner][entry.id] = fold(entry.name)
    pairs = [
        (old, owner)
        for old in transfer.old.disciplines.values()
        for owner in _owners(
            old, [transfer.classes[code] for code in old.classes if code in transfer.classes]
        )
    ]
    found = {}
    for old, owner in sorted(pairs, key=lambda pair: pair[0].id not in unmatched[pair[1]]):
        names = unmatched[owner]
        namesakes = (code for code, name in names.items() if name == fold(old.name))
        if code := old.id if old.id in names else next(namesakes, None):
            found[old.id, owner] = code
            del names[code]
    return found


def _owners(entry: Discipline, classes: list[str]) -> list[Owner]:
    return [*classes] or [(entry.course,)]


def with_choices(transfer: Transfer, old: Discipline, copy: Discipline, classes: list[str]) -> Discipline:
    """The copy, which these new classes of it take in the way that they took the old one."""
    codes = {code: new for code in old.classes if (new := transfer.classes.get(code)) in classes}
    return replace(
        copy,
        any_section=copy.any_section + [codes[code] for code in old.any_section if code in codes],
        electives=copy.electives | {codes[code]: n for code, n in old.electives.items() if code in codes},
    )


def copy_requests(transfer: Transfer) -> None:
    """Copy students' requests, except for a course that has some in the new term already.

    A subject of a course that is not copied yet keeps its id, so it counts once that course copies it.
    """
    wanted = transfer.wanted
    subjects = {
        old.subject_id: wanted.disciplines[transfer.disciplines[code]].subject_id
        for code, old in transfer.old.disciplines.items()
    }
    settled = {(one.course, one.is_listed) for one in transfer.present.requests.values()}
    for old in transfer.old.requests.values():
        if transfer.may_change(old.course or "") and (old.course, old.is_listed) not in settled:
            code = unused_name(old.id, wanted.requests)
            takes = list(dict.fromkeys(subjects.get(subject, subject) for subject in old.takes))
            group = transfer.classes.get(old.class_group or "")
            wanted.requests[code] = replace(old, id=code, takes=takes, class_group=group)
