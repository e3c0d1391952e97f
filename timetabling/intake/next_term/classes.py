"""Copying classes, and recognising those that the new term has already."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from scheduler.catalog.naming import fold, unused_name
from scheduler.catalog.offering.schema import Class
from timetabling.intake.next_term.transfer import Transfer


def copy_classes(transfer: Transfer) -> None:
    old, wanted, codes = transfer.old.classes, transfer.wanted.classes, transfer.classes
    codes |= _recognise(list(old.values()), list(wanted.values()))
    shifts = transfer.target.schedule.week().shift_masks.keys()
    made = {code: one for code, one in old.items() if code not in codes and transfer.may_change(one.course)}
    for code, one in made.items():
        codes[code] = unused_name(_second_code(one), wanted) if code in wanted else code
        copy = wanted[codes[code]] = replace(one, id=codes[code], subgroups=[])
        if one.shifts and not shifts >= set(one.shifts):
            copy.shifts = [shift for shift in one.shifts if shift in shifts] or None
            transfer.report.names["lost_shifts"].append(copy.id)
    transfer.report.counts["classes"] = len(made)
    for code in codes:
        parts = [codes[part] for part in old[code].subgroups if part in (codes if code in made else made)]
        whole = wanted[codes[code]]
        wanted[whole.id] = replace(whole, subgroups=whole.subgroups + parts)


def _second_code(group: Class) -> str:
    """The code to give a class when another course has taken its own."""
    return f"{group.id[:120]} ({group.course[:70]})"


def _recognise(old: list[Class], new: list[Class]) -> dict[str, str]:
    """The new code of each old class, matched by code or else by a unique course, semester and label."""
    present = {(group.course, group.id) for group in new}
    codes = {
        group.id: code
        for group in old
        for code in (_second_code(group), group.id)  # its own code wins
        if (group.course, code) in present
    }
    claimed = set(codes.values())
    waiting = _by_stage(group for group in new if group.id not in claimed)
    for stage, groups in _by_stage(group for group in old if group.id not in codes).items():
        if len(groups) == len(waiting[stage]) == 1:
            before, after = groups[0], waiting[stage][0]
            if not (before.shifts and after.shifts and set(before.shifts).isdisjoint(after.shifts)):
                codes[before.id] = after.id
    return codes


def _by_stage(classes: Iterable[Class]) -> defaultdict[tuple[str, int, str], list[Class]]:
    found = defaultdict(list)
    for group in classes:
        found[group.course, group.semester, fold(group.label)].append(group)
    return found
