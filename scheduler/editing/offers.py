"""What a meeting in hand is offered: a verdict for every cell of the week, and other rooms."""

from dataclasses import dataclass, field
from typing import Literal

from django.utils.translation import gettext as _

from scheduler.display.breaches import describe_breach
from scheduler.display.words import RULE_NAMES
from scheduler.editing import wording
from scheduler.editing.desk import Desk
from scheduler.editing.moves import Effect, Move
from scheduler.editing.planner import Hand, Plan
from scheduler.editing.rooms import in_room, looks_free, rank_rooms
from scheduler.engine.rules import Breach
from scheduler.engine.week import Time
from timetabling.catalog.naming import fold

MOST_REASONS = 3
MOST_ROOMS = 8

State = Literal["home", "better", "same", "worse", "forbidden"]


@dataclass(frozen=True)
class Offer:
    state: State
    label: str  # short enough for a cell
    sentences: list[str]
    cost: int = 0
    swaps: bool = False
    covers: list[Time] = field(default_factory=list)  # where the hand would land


def cell_offers(desk: Desk, hand: Hand) -> dict[Time, Offer]:
    planner, offers = desk.planner(hand), {}
    described: dict[Move, Offer] = {}  # the cells of a meeting all offer the same swap
    for time in (Time(day, row.period.id) for row in desk.table.rows for day in desk.table.days):
        if hand.lessons and time == hand.lessons[0].time:
            offers[time] = Offer("home", "", [_("It is here now.")])
        elif plan := planner.plan(time):
            offers[time] = described[plan.move] = described.get(plan.move) or _describe(desk, hand, plan)
        else:
            label, sentence = wording.no_way(desk, hand, time)
            offers[time] = Offer("forbidden", label, [sentence])
    return offers


def room_offers(desk: Desk, hand: Hand, search: str = "") -> tuple[dict[str | None, Offer], bool]:
    """The best few other rooms whose names hold `search`, free ones first, and whether there are more."""
    timetable, now = desk.referee.timetable, hand.lessons[0].room
    allowed = rank_rooms(timetable, hand.lessons)
    found = [room for room in allowed if room != now and fold(search) in fold(room)]
    found.sort(key=lambda room: not looks_free(timetable, room, hand.lessons))
    # A discipline that no longer needs a room can only give up the one that it has.
    rooms: list[str | None] = [None] if now and not allowed else [*found[:MOST_ROOMS]]
    moves = {room: Move(hand.lessons, in_room(hand.lessons, room)) for room in rooms}
    offers = {
        room: _describe(desk, hand, Plan(move, desk.referee.judge(move))) for room, move in moves.items()
    }
    return offers, len(found) > MOST_ROOMS


def _describe(desk: Desk, hand: Hand, plan: Plan) -> Offer:
    move, effect = plan
    if effect.broken:
        # First come the obstacles that no other move could clear.
        broken = sorted(effect.broken, key=lambda b: (b.rule != "pinned", b.rule != "availability"))
        return Offer("forbidden", _obstacle(broken[0]), _reasons(desk, "%(breach)s", broken))
    sentences = [
        wording.moved(desk.problem, move),
        wording.cost_change(effect.cost),
        *_reasons(desk, _("Mends this: %(breach)s"), effect.mended + effect.improved),
        *_reasons(desk, _("Adds this: %(breach)s"), effect.worsened),
    ]
    covers = [lesson.time for lesson in move.put[: hand.length]]
    return Offer(
        _state(effect),
        wording.signed(effect.cost),
        sentences,
        effect.cost,
        len(move.put) > hand.length,
        covers,
    )


def _state(effect: Effect) -> State:
    return "better" if effect.cost < 0 else "worse" if effect.cost > 0 else "same"


def _obstacle(breach: Breach) -> str:
    """In a word or two. Who is in the way says more than the name of the rule."""
    if breach.rule == "pinned":
        return _("Pinned")
    if breach.kind == "discipline":
        return str(RULE_NAMES[breach.rule])
    if breach.rule == "availability":
        return _("%(who)s is unavailable") % {"who": breach.who}
    return (
        _("%(who)s is busy") % {"who": breach.who} if "clash" in breach.rule else str(RULE_NAMES[breach.rule])
    )


def _reasons(desk: Desk, sentence: str, breaches: list[Breach]) -> list[str]:
    return [sentence % {"breach": describe_breach(desk.problem, b)} for b in breaches[:MOST_REASONS]]
