"""Harder problems made from a campus."""

from collections import Counter

from benchmarks.engine.running import Bench
from scheduler.formats.json_writing import Json

FULL_DAYS = {6: [[2, 2, 2]] * 3 + [[3, 3]], 4: [[2, 2]]}


def with_conflict(campus: Json, small: Json) -> Json:
    """A campus whose least busy classes also take a small case's disciplines, with their professors."""
    load = Counter[str]()
    for discipline in campus["disciplines"]:
        load[discipline["classes"][0]] += discipline["periods"]
    by_load = sorted(campus["classes"], key=lambda group: load[group["id"]])
    mornings, nights = (
        [g["id"] for g in by_load if g["shifts"] == [shift]] for shift in ("morning", "night")
    )
    at_night = any(
        "N4" in periods for p in small["professors"] for periods in p.get("available", {}).values()
    )
    hosts = dict(zip((group["id"] for group in small["classes"]), nights[:at_night] + mornings, strict=False))
    guests = [
        d | {"classes": [hosts[name] for name in d["classes"]]}
        for d in small["disciplines"]
        if d["id"] != "Z"
    ]
    return campus | {
        "professors": campus["professors"] + small["professors"],
        "rooms": small.get("rooms", []),
        "disciplines": [{"rooms": []} | discipline for discipline in campus["disciplines"] + guests],
    }


def tight_campuses(bench: Bench, seed: int) -> dict[str, Json]:
    """Each still has a timetable that costs 0. A plain campus gives professors 45% of the other blocks."""
    patterned = bench.campus(40, seed)
    for discipline in patterned["disciplines"]:
        discipline["pattern"] = [3] if discipline["periods"] == 3 else [2] * (discipline["periods"] // 2)
    return {
        "no free period": bench.campus(40, seed, DAY_SHAPES=FULL_DAYS),
        "10% spare availability": bench.campus(40, seed, SPARE_AVAILABILITY=0.1),
        "no free period, 10% spare availability": bench.campus(
            40, seed, DAY_SHAPES=FULL_DAYS, SPARE_AVAILABILITY=0.1
        ),
        "no spare availability": bench.campus(40, seed, SPARE_AVAILABILITY=0),
        "a pattern for every discipline": patterned,
    }
