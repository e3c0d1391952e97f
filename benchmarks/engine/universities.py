"""A university of any size, with sections, standard times and students who choose their subjects."""

import math
import random
from collections import Counter
from typing import Any

from scheduler.engine.problem import DEFAULT_WEIGHTS
from scheduler.formats.json_writing import Json

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri"]
PERIODS = [f"H{number}" for number in range(1, 21)]  # of half an hour
# By pattern: the days on which it may meet.
MEETING_DAYS: dict[tuple[int, ...], list[tuple[str, ...]]] = {
    (2, 2, 2): [("Mon", "Wed", "Fri")],
    (3, 3): [("Mon", "Wed"), ("Tue", "Thu")],
    (4,): [(day,) for day in DAYS],
}
STUDENTS_A_DEPARTMENT = 500
SUBJECTS_A_DEPARTMENT = 30
SPARE_PLACES = 1.05
ROOM_USE = 0.7


def university(students: int, seed: int) -> Json:
    """Its cost is the number of clashes. Each student takes five subjects, one from any department."""
    rng, departments = random.Random(seed), math.ceil(students / STUDENTS_A_DEPARTMENT)
    popularity = [1 / (rank + 2) for rank in range(SUBJECTS_A_DEPARTMENT)]
    requests: Counter[tuple[str, ...]] = Counter()
    for _ in range(students):
        homes = [rng.randrange(departments)] * 4 + [rng.randrange(departments)]
        ranks = rng.choices(range(SUBJECTS_A_DEPARTMENT), popularity, k=len(homes))
        requests[tuple(sorted({f"{home}.{rank}" for home, rank in zip(homes, ranks, strict=True)}))] += 1
    wanted = Counter(subject for takes in requests.elements() for subject in takes)
    with_lab = {subject for subject in wanted if rng.random() < 0.2}

    disciplines: list[Json] = []
    rooms: list[str] = []
    for home in range(departments):
        own = [x for x in wanted if x.startswith(f"{home}.")]
        sections = [section for x in own for section in _sections(x, wanted[x], x in with_lab, rng)]
        load = sum(section["periods"] for section in sections) / len(DAYS) / len(PERIODS)
        own_rooms = [f"R{home}.{number}" for number in range(math.ceil(load / ROOM_USE) + 1)]
        for number, section in enumerate(rng.sample(sections, len(sections))):
            section["professors"] = [f"P{home}.{number // 3}"]
            section["rooms"] = rng.sample(own_rooms, min(4, len(own_rooms)))
        disciplines += sections
        rooms += own_rooms
    return {
        "format": 1,
        "days": DAYS,
        "periods": [
            {"id": name, "start": _clock(row), "end": _clock(row + 1), "shift": "day"}
            for row, name in enumerate(PERIODS)
        ],
        "weights": dict.fromkeys(DEFAULT_WEIGHTS, 0) | {"student_clash": 1, "no_place": 1000},
        "classes": [],
        "professors": [{"id": name} for name in sorted({d["professors"][0] for d in disciplines})],
        "rooms": [{"id": name, "capacity": 100} for name in rooms],
        "disciplines": disciplines,
        "rules": [
            {"id": "One room", "rule": "limit", "each": True, "measure": "rooms", "per": "week", "max": 1},
            *(_standard_times(pattern, disciplines) for pattern in MEETING_DAYS),
        ],
        "demand": [
            {
                "id": f"G{number}",
                "count": count,
                "takes": [*takes, *(f"{x} lab" for x in takes if x in with_lab)],
            }
            for number, (takes, count) in enumerate(requests.items())
        ],
    }


def _clock(row: int) -> str:
    return f"{8 + row // 2:02}:{row % 2 * 30:02}"


def _sections(subject: str, students: int, has_lab: bool, rng: random.Random) -> list[Json]:
    """A subject's lectures, each with two labs of its own if it has any."""
    count, pattern = math.ceil(students / rng.choice([30, 60, 120])), rng.choice(list(MEETING_DAYS))
    places = math.ceil(students * SPARE_PLACES / count / 2)

    def section(name: str, pattern: tuple[int, ...], **others: Any) -> Json:
        return {"id": name, "classes": [], "periods": sum(pattern), "pattern": list(pattern), **others}

    lectures = [section(f"{subject}/{n}", pattern, subject=subject, places=2 * places) for n in range(count)]
    return lectures + [
        section(
            f"{lecture['id']} lab {n}", (4,), subject=f"{subject} lab", places=places, requires=lecture["id"]
        )
        for lecture in (lectures if has_lab else ())
        for n in (1, 2)
    ]


def _standard_times(pattern: tuple[int, ...], disciplines: list[Json]) -> Json:
    starts = range(0, len(PERIODS) - pattern[0] + 1, pattern[0])
    return {
        "id": f"Standard times of {pattern}",
        "rule": "one_of",
        "disciplines": [d["id"] for d in disciplines if d["pattern"] == list(pattern)],
        "options": [
            dict.fromkeys(days, PERIODS[start : start + pattern[0]])
            for days in MEETING_DAYS[pattern]
            for start in starts
        ],
    }
