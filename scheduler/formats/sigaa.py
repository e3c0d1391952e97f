"""SIGAA time codes such as `24M12 6M56`: days (2 is Monday), a shift (M, T or N), then periods."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable

from scheduler.engine.week import Time, Week, clock

DAY_DIGITS = {"Mon": "2", "Tue": "3", "Wed": "4", "Thu": "5", "Fri": "6", "Sat": "7", "Sun": "1"}
SHIFT_LETTERS = {"morning": "M", "afternoon": "T", "night": "N"}


def period_codes(week: Week) -> dict[str, str]:
    """What SIGAA calls each period: its own id where all ids look like `M1`, else its place in its shift."""
    if all(re.fullmatch("[MTN][0-9]", period.id) for period in week.periods):
        return {period.id: period.id for period in week.periods}
    letters, codes = dict(SHIFT_LETTERS), {}
    seen: Counter[str] = Counter()
    for period in week.periods:
        by_clock = "M" if period.start < 12 * 60 else "T" if period.start < 18 * 60 else "N"
        letter = letters.setdefault(period.shift, by_clock)
        seen[letter] += 1
        codes[period.id] = f"{letter}{seen[letter]}"
    return codes


def write_times(week: Week, times: Iterable[Time]) -> str:
    """Days with the same periods share a code. A shift's tenth period has no digit: it goes by the clock."""
    codes, uncoded = period_codes(week), []
    digits: defaultdict[tuple[str, str], str] = defaultdict(str)
    for day, period_id in sorted(set(times), key=week.slot.__getitem__):
        letter, number = codes[period_id][0], codes[period_id][1:]
        if len(number) == 1:
            digits[day, letter] += number
        else:
            period = week.period(period_id)
            uncoded.append(f"{day} {clock(period.start)}-{clock(period.end)}")
    days: defaultdict[str, list[str]] = defaultdict(list)
    for (day, letter), numbers in digits.items():
        days[letter + numbers].append(DAY_DIGITS[day])
    return " ".join(["".join(sorted(shared)) + periods for periods, shared in days.items()] + uncoded)
