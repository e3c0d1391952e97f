"""The soft rules, on masks. `scheduler.engine.rules` defines them, and tests hold the two together."""

from scheduler.engine.search.layout import DAY, NONE, TABLE_ROWS, Array, Record, State
from scheduler.engine.search.native import count_bits, entry, inlined, lowest_bit


@inlined
def shape_cost(grid: Record, shape: Record, mask: int) -> int:
    continued = mask & (mask >> 1) & grid.joined
    starts, ends = mask & ~(continued << 1), mask & ~continued
    lessons = count_bits(mask)
    cost = shape.only * (lessons == 1) + shape.excess * max(0, lessons - shape.most)
    cost += shape.alone * count_bits(starts & ends)
    starts &= starts - 1
    while starts:
        before, after = lowest_bit(ends), lowest_bit(starts)
        cost += shape.split + shape.gap * (after - before - 1) * (grid.shift[before] == grid.shift[after])
        starts &= starts - 1
        ends &= ends - 1
    return cost


@entry
def tabulate_shapes(grid: Array, shapes: Array, table: Array) -> None:
    for shape in range(len(shapes)):
        for mask in range(table.shape[1]):
            table[shape, mask] = shape_cost(grid[0], shapes[shape], mask)


@inlined
def day_cost(state: State, owner: Record, day: int, mask: int) -> int:
    cost = owner.price * count_bits(mask & owner.priced[day])
    if state.grid[0].rows <= TABLE_ROWS:
        return cost + state.shape_table[owner.shape, mask]
    return cost + shape_cost(state.grid[0], state.shapes[owner.shape], mask)


@inlined
def room_cost(state: State, discipline: Record) -> int:
    """What a discipline's rooms would cost after the move under study."""
    if discipline.seating == NONE or not discipline.costed:
        return 0
    grid, lessons = state.grid[0], state.lessons
    cost = rooms = 0
    for number in range(discipline.first_lesson, discipline.end_lesson):
        lesson = lessons[number]
        if lesson.new_slot == NONE:
            continue
        cost += state.seat_cost[discipline.seating, lesson.new_room]
        is_new = True
        for earlier in range(discipline.first_lesson, number):
            is_new &= lessons[earlier].new_room != lesson.new_room
        rooms += is_new
    if rooms > 1 and grid.room_switch:
        for number in range(discipline.first_lesson, discipline.end_lesson):
            lesson = lessons[number]
            if lesson.new_slot != NONE and grid.joined >> (lesson.new_slot & DAY - 1) & 1:
                for other in range(discipline.first_lesson, discipline.end_lesson):
                    if lessons[other].new_slot == lesson.new_slot + 1:
                        cost += grid.room_switch * (lessons[other].new_room != lesson.new_room)
    return cost + grid.room_change * max(0, rooms - 1)


@entry
def recount(state: State, costs: Array) -> None:
    """Write what each owner costs, and refresh the totals that moves keep up to date."""
    for number in range(len(state.owners)):
        owner = state.owners[number]
        cost, owner.days = owner.base, 0
        for day in range(state.grid[0].days):
            cost += day_cost(state, owner, day, owner.taken[day])
            owner.days += owner.taken[day] != 0
        costs[number] = cost + owner.days_cost[owner.days]
    for number in range(len(state.disciplines)):
        discipline = state.disciplines[number]
        discipline.room_cost = room_cost(state, discipline)
        costs[number] += discipline.room_cost
