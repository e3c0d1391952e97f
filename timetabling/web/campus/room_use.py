"""The report of room use."""

from typing import NamedTuple

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from scheduler.engine.week import Period, Time
from scheduler.wording.words import day_name
from timetabling.display.campus.campus import Campus, CampusRoom
from timetabling.display.campus.room_use import Pressure, RoomUse, Use
from timetabling.display.export.cells import Value
from timetabling.display.table import hours
from timetabling.web.campus.forms import FilterForm
from timetabling.web.campus.pages import campus_view, paged, report_workbook, show


class HeatRow(NamedTuple):
    period: Period
    hours: str
    squares: list[Pressure | None]  # None for a time that is not shown


@campus_view
@require_safe
def report(request: HttpRequest, campus: Campus, as_file: bool = False) -> HttpResponse:
    campus = campus.in_force()
    form = FilterForm(request, campus, "q building feature seats times", {})
    filters = form.filters
    rooms = [room for room in filters.rooms(campus) if filters.finds(room.name, room.building)]
    use = RoomUse(campus, rooms, filters.columns(campus))
    use.rooms.sort(key=lambda pair: -(pair[1].time_share or 0))
    pressure = use.pressure
    if as_file:
        return report_workbook(campus, "room_use", _sheets(campus, use))
    days = list(dict.fromkeys(time.day for time in pressure))
    heat = [
        HeatRow(period, hours(period), found)
        for period in campus.week.periods
        if any(found := [pressure.get(Time(day, period.id)) for day in days])
    ]
    return show(
        request,
        campus,
        "room_use",
        "room_use",
        form=form,
        page=paged(request, use.rooms),
        total=use.total,
        days=[day_name(day) for day in days],
        heat=heat,
        exhausted=sum(one.open > 0 and not one.free for one in pressure.values()),
        has_weeks=len(campus.week_shares) > 1,
    )


def _sheets(campus: Campus, use: RoomUse) -> dict[str, list[list[Value]]]:
    times = _("Periods open"), _("Periods in use, average week"), _("Time in use (%)")
    week: list[list[Value]] = [
        [day_name(day), period, hours(campus.week.period(period)), one.open, one.used, one.free]
        for (day, period), one in use.pressure.items()
    ]
    return {
        _("Rooms"): [
            [_("Room"), _("Building"), _("Seats"), *times, _("Seats filled (%)")],
            *(_cells(room, one) for room, one in use.rooms),
        ],
        _("Week"): [
            [_("Day"), _("Period"), _("Time"), _("Rooms open"), _("Rooms in use"), _("Free rooms")],
            *week,
        ],
    }


def _cells(room: CampusRoom, use: Use) -> list[Value]:
    shares = _percent(use.time_share), _percent(use.seat_share)
    return [room.name, room.building, room.seats, use.open_periods, round(use.used_periods, 2), *shares]


def _percent(share: float | None) -> float | None:
    return None if share is None else round(100 * share, 1)
