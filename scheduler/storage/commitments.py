"""Lessons that are settled outside a scope, and that it must work around."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Resources:
    """Primary keys of what lessons can clash over."""

    professors: Collection[int]
    classes: Collection[int]
    rooms: Collection[int]
    disciplines: Collection[int] = ()  # that a rule ties to others


@dataclass(frozen=True)
class Commitment:
    discipline: int  # its key, though it may have left the catalog
    title: str  # says whose it is, as in "Cálculo I (SI-1)"
    professors: Collection[int]
    classes: Collection[int]
    lessons: Collection[tuple[str, str, int | None]]  # day, period's code, room
    weeks: Collection[str] = ()  # selectors, as in timetabling.catalog.weeks; none for every week
    shares: Mapping[int, int] = field(default_factory=dict)  # by professor


def titled(name: str, class_codes: Collection[str]) -> str:
    return f"{name} ({', '.join(sorted(class_codes))})" if class_codes else name
