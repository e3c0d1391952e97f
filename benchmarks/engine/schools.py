"""Packed schools: no class has a free period, and professors are barely available.

Each is built around a valid week, which is not its best.
"""

import random
from collections import defaultdict

from scheduler.formats.json_writing import Json

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")
ROWS = 6
DAY_SHAPES = [(2, 2, 2)] * 3 + [(2, 2, 1, 1), (2, 1, 2, 1), (1, 2, 2, 1), (1, 1, 2, 2)]
MOST_LESSONS = 22  # of a professor

Meeting = set[tuple[str, int]]


def _disciplines(rng: random.Random) -> list[list[Meeting]]:
    """A class's full week, in lots of two or three meetings on different days."""
    left: list[list[Meeting]] = []
    for day in DAYS:
        rows = iter(range(ROWS))
        left.append([{(day, next(rows)) for _ in range(length)} for length in rng.choice(DAY_SHAPES)])
    lots = []
    while count := sum(map(len, left)):
        rng.shuffle(left)
        fullest = sorted(left, key=len, reverse=True)[
            : 2 if count in (2, 4) else 3 if count == 3 else rng.choice((2, 3))
        ]
        lots.append([day.pop(rng.randrange(len(day))) for day in fullest if day])
    return lots


def packed_school(classes: int, seed: int, spare: float, patterns: bool) -> Json:
    """Professors can come when they teach in that week, and in a `spare` share of other double periods."""
    rng, disciplines = random.Random(seed), list[Json]()
    busy: defaultdict[str, Meeting] = defaultdict(set)
    for number in range(classes):
        for meetings in _disciplines(rng):
            times = set().union(*meetings)
            free = [
                p for p, taken in busy.items() if not taken & times and len(taken | times) <= MOST_LESSONS
            ]
            professor = rng.choice(free) if free else f"P{len(busy)}"
            busy[professor] |= times
            disciplines.append(
                {
                    "id": f"D{len(disciplines)}",
                    "classes": [f"C{number}"],
                    "professors": [professor],
                    "periods": len(times),
                }
                | ({"pattern": sorted(map(len, meetings), reverse=True)} if patterns else {})
            )

    def available(taken: Meeting) -> Json:
        extra = {(day, pair) for day in DAYS for pair in range(ROWS // 2) if rng.random() < spare}
        return {
            day: [f"M{row}" for row in range(ROWS) if (day, row) in taken or (day, row // 2) in extra]
            for day in DAYS
        }

    return {
        "format": 1,
        "days": list(DAYS),
        "periods": [
            {"id": f"M{row}", "start": f"{7 + row:02}:00", "end": f"{7 + row:02}:50", "shift": "morning"}
            for row in range(ROWS)
        ],
        "professors": [{"id": name, "available": available(taken)} for name, taken in busy.items()],
        "classes": [{"id": f"C{number}", "course": "School", "semester": 1} for number in range(classes)],
        "disciplines": disciplines,
    }
