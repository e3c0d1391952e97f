"""Drawing a random exchange of two windows around one lesson."""

from scheduler.engine.search.chains import Exchange, carry, follow_chain
from scheduler.engine.search.layout import DAY, LONGEST_CHAIN, NONE, Record, State
from scheduler.engine.search.native import below, chance, inlined

# How often, in percent, a move...
WINDOWS = 85  # carries whole meetings, for a discipline that cares about them
SLIDES = 20  # of those: stays within its day
WIDER_WINDOWS = 20  # of those: takes in the next meetings too
ANY_PIVOT = 25  # of those: turns on any owner, and not on the class
LONG_CHAINS = 10  # may carry more than SHORT_CHAIN lessons a period
KEEP_ROOMS = 50  # pushes others out of its rooms
TAKE_ROOM = 10  # swaps with the lesson in a random room
SHORT_CHAIN = 8


@inlined
def _splits(state: State, owner: int, slot: int) -> bool:
    """Whether a border just before this slot would cut one of an owner's meetings in two."""
    if not (state.grid[0].joined << 1) >> (slot & DAY - 1) & 1:
        return False
    before, after = state.at[owner, slot - 1], state.at[owner, slot]
    return (
        before != NONE
        and after != NONE
        and state.lessons[before].discipline == state.lessons[after].discipline
    )


@inlined
def _in_shift(state: State, slot: int) -> bool:
    """Whether this slot and the one before it are neighbours."""
    return (state.grid[0].joined << 1) >> (slot & DAY - 1) & 1 == 1


@inlined
def _whole_meetings(state: State, pivot: int, start: int, end: int, forth: int) -> tuple[int, int]:
    """Widen two windows, `forth` apart, until they cut none of the pivot's meetings. Empty if they cannot."""
    while _splits(state, pivot, start) or _splits(state, pivot, start + forth):
        if not (_in_shift(state, start) and _in_shift(state, start + forth)):
            return 0, 0
        start -= 1
    while _splits(state, pivot, end) or _splits(state, pivot, end + forth):
        if not (_in_shift(state, end) and _in_shift(state, end + forth)):
            return 0, 0
        end += 1
    return start, end


@inlined
def _slide(state: State, work: Record, pivot: int, slot: int) -> tuple[Exchange, int, int]:
    """Let a meeting change places with what comes just before or after it, whatever its length."""
    start, middle = _whole_meetings(state, pivot, slot, slot + 1, 0)
    end = middle
    if chance(work, 50):
        for _ in range(1 + below(work, 2)):
            if _in_shift(state, end):
                end = _whole_meetings(state, pivot, end, end + 1, 0)[1]
    else:
        middle = start
        for _ in range(1 + below(work, 2)):
            if _in_shift(state, start):
                start = _whole_meetings(state, pivot, start - 1, start, 0)[0]
    return Exchange(start, middle if middle < end else start, end - middle, start - middle), middle, end


@inlined
def propose_times(state: State, work: Record, number: int) -> int:
    """Start a move with a lesson. Returns the day of the other window, or NONE if the move cannot be made."""
    lesson = state.lessons[number]
    discipline, slot = state.disciplines[lesson.discipline], lesson.slot
    if discipline.first_opening == discipline.end_opening:
        return NONE
    to = state.openings[
        discipline.first_opening + below(work, discipline.end_opening - discipline.first_opening)
    ]
    longest = LONGEST_CHAIN if chance(work, LONG_CHAINS) else SHORT_CHAIN
    keep_rooms = lesson.room != NONE and chance(work, KEEP_ROOMS)

    if discipline.patterned or (discipline.cohesive and chance(work, WINDOWS)):
        # The pivot is one of the lesson's owners, most often a class. All that it has in the windows moves.
        links = discipline.end_link - discipline.first_link
        pivot = state.links[discipline.end_link - 1 - (below(work, links) if chance(work, ANY_PIVOT) else 0)]
        if chance(work, SLIDES):
            exchange, other_start, other_end = _slide(state, work, pivot, slot)
            to = slot
        else:
            start, end = slot, slot + 1
            if chance(work, WIDER_WINDOWS):
                for _ in range(1 + below(work, 4)):
                    end += _in_shift(state, end) and _in_shift(state, end + to - slot)
            start, end = _whole_meetings(state, pivot, start, end, to - slot)
            if abs(to - slot) < end - start:
                return NONE
            exchange, other_start, other_end = (
                Exchange(start, end, to - slot, slot - to),
                start + to - slot,
                end + to - slot,
            )
        if exchange.start == exchange.end:
            return NONE
        longest = min(LONGEST_CHAIN, longest * (exchange.end - exchange.start))
        for first, last in ((exchange.start, exchange.end), (other_start, other_end)):
            for place in range(first, last):
                if not carry(state, work, exchange, state.at[pivot, place], longest):
                    return NONE
    else:
        exchange = Exchange(slot, slot + 1, to - slot, slot - to)
        if state.at[lesson.discipline, to] != NONE or not carry(state, work, exchange, number, longest):
            return NONE
        if lesson.room != NONE and chance(work, TAKE_ROOM):
            room = state.room_order[discipline.seating, below(work, discipline.room_choices)]
            if not carry(state, work, exchange, state.room_at[room, to], longest):
                return NONE
    return to >> 5 if follow_chain(state, work, exchange, longest, keep_rooms) else NONE
