"""A start for weeks with almost no slack, by belief propagation.

There, a meeting that looks free to go anywhere has one place that leaves room for all the others, and
evicting finds it only by luck. Passing likelihoods between meetings and the times that they compete for
gets most of them right at once.
"""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from scheduler.engine.budget import Budget
from scheduler.engine.compile.openings import Openings
from scheduler.engine.matching.known_lessons import seat_pins
from scheduler.engine.matching.marriages import meetings_missing
from scheduler.engine.matching.partial_timetable import Board
from scheduler.engine.problem import Lesson
from scheduler.engine.search.layout import DAY, Array
from scheduler.engine.week import bits

SWEEPS = 500
DAMPING = 0.75
# Neighbouring periods tell a meeting the same thing twice, so plain propagation (1) is too sure of itself.
BOLDNESS = 0.92
LINKS_A_MOVE = 25  # in the time that one move of the search takes
DISLIKE = 5  # in the units of an eviction's price


class Forecast(NamedTuple):
    lessons: list[Lesson]  # whole meetings at their likeliest places, as far as they fit
    dislike: Array  # [discipline, slot]: how unlikely a meeting is to start there


class _Place(NamedTuple):
    discipline: str
    meeting: int
    window: int


def forecast(openings: Openings, budget: Budget, seed: int) -> Forecast | None:
    """None if the budget ends first."""
    board, problem = Board(openings), openings.problem
    seat_pins(board)
    places: list[_Place] = []
    # A contest is something that one place at most can win: a meeting, a discipline's day, a person's period.
    contests: dict[Hashable, int] = {}
    links: list[list[int]] = []
    for name in problem.disciplines:
        if budget.over():
            return None
        for number, length in enumerate(meetings_missing(board, name).elements()):
            meeting = contests.setdefault((name, "meeting", number), len(contests))
            for window in problem.week.windows(board.free_for(name), length):
                places.append(_Place(name, meeting, window))
                keys = [
                    (name, problem.week.day_mask(window)),
                    *((who, slot) for who in openings.people[name] for slot in bits(window)),
                ]
                links.append([meeting, *(contests.setdefault(key, len(contests)) for key in keys)])
    may_go_unwon = np.ones(len(contests))
    may_go_unwon[[place.meeting for place in places]] = 1e-9
    beliefs = _propagate(links, may_go_unwon, budget, seed) if places else None
    return None if beliefs is None else _follow(board, places, beliefs)


def _propagate(links: list[list[int]], unwon: Array, budget: Budget, seed: int) -> Array | None:
    """The log-odds of each place. Every contest tells each entrant how strong its rivals are."""
    place = np.repeat(np.arange(len(links)), list(map(len, links)))
    contest = np.array([contest for linked in links for contest in linked])
    messages, prior = np.zeros(len(place)), np.random.default_rng(seed).normal(0, 0.1, len(links))
    for _ in range(SWEEPS):
        if budget.over():
            return None
        budget.charge(len(place) / LINKS_A_MOVE)
        beliefs = np.bincount(place, messages, len(links)) + prior
        strength = np.exp(np.clip(beliefs[place] - messages, -25, 25))
        rivals = np.bincount(contest, strength, len(unwon))[contest] - BOLDNESS * strength
        messages = DAMPING * messages - (1 - DAMPING) * np.log(rivals + unwon[contest])
    return beliefs


def _follow(board: Board, places: list[_Place], beliefs: Array) -> Forecast:
    week, number = board.problem.week, {name: index for index, name in enumerate(board.problem.disciplines)}
    likelihood = np.zeros((len(number), len(week.days) * DAY))
    chances = (1 / (1 + np.exp(-np.clip(beliefs, -25, 25)))).tolist()
    settled = set()
    for index in np.argsort(-beliefs).tolist():
        name, meeting, window = places[index]
        day, row = divmod(next(bits(window)), len(week.periods))
        likelihood[number[name], day * DAY + row] += chances[index]
        if (
            meeting not in settled
            and not board.placed(name) & week.day_mask(window)
            and board.place(name, window)
        ):
            settled.add(meeting)
    return Forecast(board.lessons(), (-DISLIKE * np.log(np.clip(likelihood, 1e-4, 1))).astype(np.int32))
