"""Making bell schedules, and naming their shifts."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, lru_cache

from django.conf import settings
from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from scheduler.catalog.models import BellSchedule, Period
from scheduler.catalog.models.calendar import to_clock
from scheduler.catalog.naming import fold, unused_name
from scheduler.engine import week
from scheduler.formats.errors import FormatError

SHIFT_NAMES = {"morning": _("Morning"), "afternoon": _("Afternoon"), "night": _("Night")}
# How people write them, without case or accents, in Portuguese, Spanish and English.
SHIFT_PATTERNS = {
    "morning": "manhas?|mananas?|matutin[oa]|mat|mornings?|am",
    "afternoon": "tardes?|vespertin[oa]|vesp|afternoons?|pm",
    "night": "noites?|noches?|noc?turn[oa]|nights?|evenings?",
}
STANDARD_STARTS = {
    ("M", "morning"): [(7, 40), (8, 30), (9, 35), (10, 25), (11, 15), (12, 5)],
    ("T", "afternoon"): [(13, 10), (14, 0), (15, 5), (15, 55), (16, 45), (17, 35)],
    ("N", "night"): [(18, 45), (19, 35), (20, 35), (21, 25)],
}
STANDARD_WEEK = week.Week(
    week.DAYS[:6],
    tuple(
        week.Period(f"{letter}{number}", 60 * hour + minute, 60 * hour + minute + 50, shift)
        for (letter, shift), starts in STANDARD_STARTS.items()
        for number, (hour, minute) in enumerate(starts, 1)
    ),
)


def shift_name(shift: str) -> str:
    return str(SHIFT_NAMES.get(shift, shift))


@lru_cache(maxsize=1024)
def shift_key(shift: str) -> str:
    """Equal for all spellings of a shift: "Late-night" and "late night", or "Morning" and "Manhã"."""
    bare = _letters_and_digits(shift)
    return _usual_shifts().get(bare, bare)


def shifts_named(names: Iterable[str], bells: week.Week) -> tuple[str, ...]:
    """The shifts that these names stand for, in the bells' own spelling and order."""
    keys = set(map(shift_key, names))
    return tuple(shift for shift in dict.fromkeys(p.shift for p in bells.periods) if shift_key(shift) in keys)


def _letters_and_digits(name: str) -> str:
    return "".join(filter(str.isalnum, fold(name))) or name


@cache
def _usual_shifts() -> dict[str, str]:
    found: dict[str, str] = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            found |= {_letters_and_digits(str(name)): key for key, name in SHIFT_NAMES.items()}
    return found


def respelled(periods: Iterable[week.Period], known: Iterable[str] = ()) -> tuple[week.Period, ...]:
    """Give each shift one spelling: that in `known`, or else the standard one, or else the first seen."""
    spellings = {shift_key(shift): shift for shift in (*SHIFT_NAMES, *known)}
    return tuple(replace(p, shift=spellings.setdefault(shift_key(p.shift), p.shift)) for p in periods)


@transaction.atomic
def schedule_for(wanted: week.Week, name: str) -> BellSchedule:
    """The schedule with exactly these days and bells, created under `name` if there is none."""
    schedules = list(BellSchedule.objects.prefetch_related("periods"))
    for schedule in schedules:
        if schedule.week() == wanted:
            return schedule
    name = unused_name(name, {schedule.name for schedule in schedules})
    schedule = BellSchedule.objects.create(name=name, days=list(wanted.days))
    set_periods(schedule, wanted.periods)
    return schedule


def set_periods(schedule: BellSchedule, periods: Sequence[week.Period]) -> None:
    """Replace a schedule's periods. This is safe because lessons refer to a period by its code."""
    spellings: dict[str, str] = {}
    for period in periods:
        if (first := spellings.setdefault(shift_key(period.shift), period.shift)) != period.shift:
            message = _("Period %(code)s spells the shift “%(first)s” as “%(other)s”. Use one spelling.")
            raise FormatError(message % {"code": period.id, "first": first, "other": period.shift})
    schedule.periods.all().delete()
    Period.objects.bulk_create(
        Period(schedule=schedule, code=p.id, start=to_clock(p.start), end=to_clock(p.end), shift=p.shift)
        for p in periods
    )


def default_schedule() -> BellSchedule:
    """The institution's first schedule, which a new database is given."""
    return BellSchedule.objects.first() or schedule_for(STANDARD_WEEK, "M1–N4")
