"""What changed between two versions. It is stored as data, so that it can be shown in any language."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from scheduler.catalog.weeks import name_weeks
from scheduler.engine.week import Week, clock
from scheduler.models.snapshot import Entry, Sitting, Snapshot
from scheduler.publishing.versions import registrar_codes
from scheduler.wording import words

SENTENCES = {
    "added": _("%(subject)s is new: %(after)s."),
    "removed": _("%(subject)s is no longer taught: it was on %(before)s."),
    "moved": _("%(subject)s moves from %(before)s to %(after)s."),
    "gained": _("%(subject)s also meets on %(after)s."),
    "lost": _("%(subject)s no longer meets on %(before)s."),
    "rooms": _("%(subject)s changes room, from %(before)s to %(after)s."),
    "first room": _("%(subject)s now has a room: %(after)s."),
    "professors": _("%(subject)s changes professor, from %(before)s to %(after)s."),
    "classes": _("%(subject)s changes class, from %(before)s to %(after)s."),
    "weeks": _("%(subject)s changes weeks. Before: %(before)s. Now: %(after)s."),
    "codes": _("%(subject)s changes code, from %(before)s to %(after)s."),
    "renamed": _("%(before)s is now called %(after)s."),
}
WITHOUT_TIMES = {"added": _("%(subject)s is new."), "removed": _("%(subject)s is no longer taught.")}
ABOUT_TIMES = {"added", "removed", "moved", "gained", "lost"}


class Difference(NamedTuple):
    kind: str
    subject: str
    before: list[str]  # names, or times as a day's code and its hours
    after: list[str]

    @property
    def is_first_room(self) -> bool:
        return self.kind == "rooms" and not self.before

    @property
    def sentence(self) -> str:
        is_untimed = self.kind in WITHOUT_TIMES and not (self.before or self.after)
        kind = "first room" if self.is_first_room else self.kind
        return (WITHOUT_TIMES if is_untimed else SENTENCES)[kind] % {
            "subject": self.subject,
            "before": self._listing(self.before),
            "after": self._listing(self.after),
        }

    def _listing(self, items: list[str]) -> str:
        if self.kind == "weeks":
            return name_weeks(items) or str(_("Every week"))
        if self.kind in ABOUT_TIMES:
            items = [words.day_in_sentence(item[:3]) + item[3:] for item in items]
        return words.listing(items) or str(_("none"))


def describe_changes(changes: Iterable[Difference]) -> list[str]:
    """Changes of time come first. Several disciplines that get their first rooms share the last sentence."""
    ordered = sorted(changes, key=lambda one: (one.kind not in ABOUT_TIMES, one.is_first_room))
    if (number := sum(one.is_first_room for one in ordered)) <= 1:
        return [one.sentence for one in ordered]
    rooms = ngettext("%(number)s discipline now has rooms.", "%(number)s disciplines now have rooms.", number)
    return [*(one.sentence for one in ordered[:-number]), rooms % {"number": number}]


def _hours(week: Week, periods: tuple[str, ...]) -> str:
    return f"{clock(week.period(periods[0]).start)}–{clock(week.period(periods[-1]).end)}"


def differences(old: Snapshot, new: Snapshot) -> list[Difference]:
    found = [Difference("renamed", "", [old.course], [new.course])] if old.course != new.course else []
    names = {group.key: group.name for group in old.classes}
    renamed = {
        group.key: group.name for group in new.classes if names.get(group.key, group.name) != group.name
    }
    found += [Difference("renamed", "", [names[key]], [name]) for key, name in renamed.items()]
    before = {entry.key: entry for entry in old.entries}
    for entry in new.entries:
        times = _times(new.week, entry)
        if earlier := before.pop(entry.key, None):
            found += _moves(entry.title, _times(old.week, earlier), times)
            found += _other_changes(earlier, entry)
        else:
            found.append(Difference("added", entry.title, [], list(times)))
    return found + [
        Difference("removed", entry.title, list(_times(old.week, entry)), []) for entry in before.values()
    ]


def _times(week: Week, entry: Entry) -> dict[str, Sitting]:
    return {f"{sitting.day} {_hours(week, sitting.periods)}": sitting for sitting in entry.sittings}


def _moves(title: str, old: dict[str, Sitting], new: dict[str, Sitting]) -> Iterator[Difference]:
    left, taken = [time for time in old if time not in new], [time for time in new if time not in old]
    if left or taken:
        yield Difference("moved" if left and taken else "lost" if left else "gained", title, left, taken)
    rooms = {sitting.uid: sitting.room for sitting in old.values()}
    changed = [(rooms[s.uid], s.room) for s in new.values() if rooms.get(s.uid, s.room) != s.room]
    if changed:
        before, after = ([room.name for room in side if room] for side in zip(*changed, strict=True))
        yield Difference("rooms", title, before, after)


def _other_changes(old: Entry, new: Entry) -> Iterator[Difference]:
    if old.name != new.name:
        yield Difference("renamed", "", [old.title], [new.name])
    old_codes, new_codes = registrar_codes(old), registrar_codes(new)
    only_named = (old_codes, new_codes) == ([old.name], [new.name])  # its name stands in for a code
    if old_codes != new_codes and not only_named:
        yield Difference("codes", new.title, old_codes, new_codes)
    if old.weeks != new.weeks:
        yield Difference("weeks", new.title, list(old.weeks), list(new.weeks))
    if old.professors != new.professors:
        before, after = ([professor.name for professor in entry.professors] for entry in (old, new))
        yield Difference("professors", new.title, before, after)
    if {group.key for group in old.classes} != {group.key for group in new.classes}:
        before, after = ([group.name for group in entry.classes] for entry in (old, new))
        yield Difference("classes", new.name, before, after)
