"""How a meeting looks on paper and in a workbook."""

import colorsys

from scheduler.display.tables import COLOURS, Meeting


def tint(meeting: Meeting) -> tuple[int, ...]:
    """Red, green and blue for the background that static/css/tables.css gives it."""
    hue = 5 / 360 + meeting.colour / COLOURS
    return tuple(round(255 * part) for part in colorsys.hls_to_rgb(hue, 0.93, 0.65))


def details(meeting: Meeting) -> list[str]:
    """The lines under its title."""
    lines = (
        meeting.hours,
        meeting.week_names,
        ", ".join(meeting.professors),
        ", ".join(meeting.classes),
        meeting.room,
    )
    return [line for line in lines if line]
