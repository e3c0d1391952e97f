"""Times in a sheet that no timetable could all keep, and the fortnights that explain some of them."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache, partial
from itertools import pairwise, product

from django.utils.translation import gettext as _

from scheduler.catalog.groups import Groups
from scheduler.catalog.weeks import EVEN, HALVES, ODD, PARITIES
from scheduler.engine.room_sets import RoomSets
from scheduler.engine.week import DAYS, Time, Week
from scheduler.wording.words import when
from timetabling.intake.sheets import time_topics
from timetabling.intake.sheets.cells.weeks import Weeks
from timetabling.intake.sheets.choices import Target
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.offering.matching import Match

Use = tuple[str, str, Time]  # a kind of owner, their name, and a time
FEW_CLASHES = 4
NO_SETS = RoomSets[str]({})


def take_turns(matches: list[Match], groups: Groups[str]) -> None:
    """What is only said to be fortnightly takes the odd weeks, unless another has them."""
    odd = {use for match in matches if match.after.weeks == [ODD] for use in _uses(match, groups)}
    for match in matches:
        if any(Weeks.ALTERNATE.value in selector for selector in match.after.weeks):
            uses = set(_uses(match, groups))
            stored = match.before.weeks if match.before and match.before.weeks in ([ODD], [EVEN]) else None
            match.after.weeks = stored or [EVEN if uses & odd else ODD]
            odd |= uses if match.after.weeks == [ODD] else set()
            message = _(
                "It is fortnightly, and does not say in which weeks. It takes the odd ones, or else the even."
            )
            match.offer.lines[0].row.notice(message)


def settle_clashes(
    matches: list[Match], groups: Groups[str], rooms: RoomSets[str], week: Week, target: Target
) -> None:
    """A real timetable hardly clashes, so many clashes cast doubt on the reading, and the import waits."""
    clashes = partial(_clashes, matches, groups, rooms, _too_close(week, target.term.rest_hours))
    may_be_guessed = any(_is_guessed(match, "class") for match in matches)
    count = may_be_guessed and sum(_is_guessed(match, use[0]) for match, _other, use in clashes())
    named = cache(lambda time: when(week, [time]))
    is_usual = count <= max(FEW_CLASHES, 0.15 * sum(bool(match.offer.times) for match in matches))
    # A page is on the way to a timetable, which clashing pins rule out. The command keeps every time.
    likely = (
        "keep" if target.user is None else "electives" if _is_overfull(matches, groups, week) else "unpinned"
    )
    topic = time_topics.clashes(likely, is_usual)
    for match, other, (kind, owner, time) in clashes():
        message = _("“%(name)s” and “%(other)s” both have %(owner)s on %(time)s.")
        if kind == "rest":
            message = _("“%(name)s” and “%(other)s” leave %(owner)s too little rest overnight, at %(time)s.")
        words = {
            "name": match.after.name,
            "other": other.after.name,
            "owner": owner,
            "time": named(time),
        }
        answer = match.offer.lines[0].row.ask(topic, Column.DISCIPLINE, message % words)
        if answer == "electives" and kind == "class":
            for entry in (match.after, other.after):
                entry.electives, entry.any_section = dict.fromkeys(entry.classes) | entry.electives, []
        elif answer != "keep":
            match.after.pins = {}


def _is_overfull(matches: list[Match], groups: Groups[str], week: Week) -> bool:
    """Whether some class has more lessons than its shifts hold, so that moving them cannot help."""
    lessons: defaultdict[str, list[str]] = defaultdict(list)
    for match in matches:
        for kind, code, time in _uses(match, groups) if not match.after.weeks else ():
            lessons[code] += [week.period(time.period).shift] * (kind == "class")
    rows = Counter(period.shift for period in week.periods)
    return any(len(own) > len(week.days) * sum(rows[shift] for shift in set(own)) for own in lessons.values())


def _is_guessed(match: Match, kind: str) -> bool:
    """Whether the reading decided whose the lesson is. Under a plain heading, a clash is the sheet's own."""
    table = match.offer.lines[0].row.table
    return kind != "rest" and (table.is_grid or (kind == "class" and table.has(Column.CLASS)))


def _too_close(week: Week, rest_hours: float) -> dict[Time, list[Time]]:
    """For each time, those of the day before or after that leave a professor too little rest."""
    found = defaultdict(list)
    for (day, next_day), (last, late), (first, early) in product(
        pairwise((*DAYS, DAYS[0])), enumerate(week.periods), enumerate(week.periods)
    ):
        if week.rest_between(last, first) < 60 * rest_hours:
            found[Time(day, late.id)].append(Time(next_day, early.id))
            found[Time(next_day, early.id)].append(Time(day, late.id))
    return found


def _clashes(
    matches: list[Match], groups: Groups[str], rooms: RoomSets[str], too_close: dict[Time, list[Time]]
) -> Iterator[tuple[Match, Match, Use]]:
    """Each discipline that clashes with an earlier one. One that is then unpinned holds no time."""
    holders: defaultdict[Use, list[Match]] = defaultdict(list)
    for match in matches:
        uses = list(_uses(match, groups, rooms))
        edges = list(
            product(match.after.professors, (time for time in match.offer.times if time in too_close))
        )
        own = [("rest", name, time) for name, time in edges]
        rests = [("rest", name, near) for name, time in edges for near in too_close[time]]
        # A clash of a class comes last, since only that one can be settled by making electives.
        held = sorted((use for use in (*uses, *own) if use in holders), key=lambda use: use[0] == "class")
        rivals = ((other, use) for use in held for other in holders[use] if _share_a_week(match, other))
        if clash := next(rivals, None) or next(((match, use) for use in own if use in rests), None):
            yield match, *clash
        for use in (*uses, *rests) if match.after.pins else ():
            holders[use].append(match)


def _uses(match: Match, groups: Groups[str], rooms: RoomSets[str] = NO_SETS) -> Iterator[Use]:
    after, times = match.after, match.offer.times
    together = [
        code for code in after.classes if code not in after.electives and code not in after.any_section
    ]
    classes = sorted(groups.leaves(together)) if times else []
    owners = [*(("class", code) for code in classes), *(("professor", name) for name in after.professors)]
    for time in times:
        for kind, name in owners:
            yield kind, name, time
        if room := after.pins.get(time):
            yield from (("room", part, time) for part in rooms.taken_by(room))


def _share_a_week(one: Match, other: Match) -> bool:
    if not (one.after.weeks and other.after.weeks):
        return True

    def exclude(first: str, second: str) -> bool:
        return any(a in first and b in second for pair in (PARITIES, HALVES) for a, b in (pair, pair[::-1]))

    return not all(exclude(a, b) for a in one.after.weeks for b in other.after.weeks)
