"""The figures of the comparison. Where we found no timetable, we count as infinitely dear and slow."""

from collections.abc import Mapping, Sequence
from math import inf
from statistics import median

from scheduler.formats.json_writing import Json

Pairs = Sequence[Sequence[Json]]  # our outcome and FET's, for each file


def print_table(columns: Mapping[str, Pairs]) -> None:
    figures = [_figures(pairs) for pairs in columns.values()]
    print("\n| | " + " | ".join(columns) + " |\n" + "|---" * (len(columns) + 1) + "|")
    for title in figures[0]:
        print(f"| {title} | " + " | ".join(str(column[title]) for column in figures) + " |")


def _figures(pairs: Pairs) -> dict[str, object]:
    read = [(ours, fet) for ours, fet in pairs if ours["status"] != "refused"]
    solved = [(ours, fet) for ours, fet in read if fet["valid"]]
    slow = [(ours, fet) for ours, fet in solved if fet["seconds"] > 1]
    return {
        "Files": len(pairs),
        "Read with every hard constraint": len(read),
        "Valid, of those read: ours": sum(ours["valid"] for ours, _ in read),
        "Valid, of those read: FET's": len(solved),
        "Ours that FET rejects": sum(o["status"] in ("valid", "optimal") and not o["valid"] for o, _ in read),
        '"Impossible" where FET finds one': sum(ours["status"] == "impossible" for ours, _ in solved),
        "Crashes": sum(ours["status"] == "crashed" for ours, _ in read),
        "Soft conflicts over FET's, where it has some": _ratio(
            [p for p in solved if p[1]["soft"]], "soft", "soft"
        ),
        "Time to the first valid over FET's, where it needs over 1 s": _ratio(
            slow, "first_valid_seconds", "seconds"
        ),
        "The same, with starting Python and reading": _ratio(slow, "first_valid_in_all", "seconds"),
        "Most memory, MB": max((ours.get("megabytes", 0) for ours, _ in read), default=0),
    }


def _ratio(pairs: Pairs, our_key: str, their_key: str) -> str:
    ratios = [ours[our_key] / fet[their_key] if ours["valid"] else inf for ours, fet in pairs]
    return f"{median(ratios):.2f} (median of {len(ratios)})" if ratios else "none"
