"""When each of a course's professors can come, and who has not said."""

from collections.abc import Iterator, Mapping
from functools import cached_property, reduce
from operator import or_

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.utils import formats, timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from scheduler.catalog.access import Workspace
from scheduler.catalog.availability import Availability, read_availabilities
from scheduler.catalog.load import professor_loads
from scheduler.catalog.models import Professor
from scheduler.catalog.times import to_times
from scheduler.engine.week import bits
from scheduler.wording import words
from timetabling.display.cards import Card
from timetabling.display.overview.columns import choose_columns
from timetabling.display.overview.grid import ROWS_A_PAGE, Grid, Row, row_order
from timetabling.staffing.models import Invitation
from timetabling.web.common.access import course_view
from timetabling.web.common.availability_field import AVAILABLE, STATES, UNWANTED
from timetabling.web.common.downloads import overview_response
from timetabling.web.common.pages import show
from timetabling.web.common.returning import with_next

GREEN, AMBER = 5, 1  # of the colours in static/css/tables.css


class AvailabilityOverview:
    """`query` may choose the `times`, the `page`, and `only` those who have not answered.

    A professor's form returns to `address`.
    """

    def __init__(self, workspace: Workspace, query: Mapping[str, str], address: str = "") -> None:
        self.workspace, self.week, self.address = workspace, workspace.week, address
        professors = workspace.professors()
        self.everyone = sorted(professors, key=lambda one: (row_order(one.name), one.pk))
        appointments = workspace.term.appointments.filter(professor__in=professors)
        stored = read_availabilities(appointments, self.week)
        self._stated = {who: stored[key] for key, who in appointments.values_list("pk", "professor")}
        # Availability holds in every course, so an answer to any course's round counts.
        answers = Invitation.objects.filter(round__term=workspace.term, professor__in=professors)
        answers = answers.exclude(answered_at=None).order_by("answered_at")
        self._answered = dict(answers.values_list("professor", "answered_at"))
        asked = Invitation.objects.filter(round__term=workspace.term, round__course=workspace.course)
        self._asked = set(asked.filter(is_revoked=False).values_list("professor", flat=True))

        self.unanswered = [professor for professor in self.everyone if self._is_unanswered(professor)]
        self.only_unanswered = query.get("only") == "unanswered"
        self.chosen = self.unanswered if self.only_unanswered else self.everyone
        self.page: Page = Paginator(self.chosen, ROWS_A_PAGE).get_page(query.get("page"))
        shifts = workspace.classes().values_list("shifts", flat=True)
        used = self.week.times_in(reduce(or_, map(self.week.shift_mask, shifts), 0))
        self.columns = choose_columns(self.week, used, query.get("times", ""))

    @cached_property
    def grid(self) -> Grid:
        return self.grid_of(list(self.page))

    def grid_of(self, professors: list[Professor]) -> Grid:
        loads = professor_loads(professors, self.workspace.term, self.week)
        rows = [self._row(professor, loads[professor].is_short_of_time) for professor in professors]
        # Generating treats those who gave no times as always free, but these totals leave them out.
        known = [self._open_times(one) for one in self.everyone if not self._gave_no_times(one)]
        counts = [sum(mask >> column.slot & 1 for mask in known) for column in self.columns.all]
        return Grid("professor", self.columns, rows, (_("Can come"), counts))

    def _row(self, professor: Professor, is_short_of_time: bool) -> Row:
        open_times = self._open_times(professor)
        unwanted = open_times & self.week.mask(self._availability(professor).unwanted)
        if self._gave_no_times(professor):
            cards = list(self._cards(open_times, _("No times given"), None))
        else:
            cards = [
                *self._cards(open_times & ~unwanted, str(STATES[AVAILABLE]), GREEN),
                *self._cards(unwanted, str(STATES[UNWANTED]), AMBER),
            ]
        status = _("Has not answered") if professor.pk in self._asked else _("Not asked yet")
        warnings = [status] * self._is_unanswered(professor)
        warnings += [_("Too few periods for what they teach")] * is_short_of_time
        return Row(
            professor.name,
            self._subtitle(professor),
            cards,
            url=with_next(self.workspace.url("catalog:professor_availability", professor.pk), self.address),
            warning=" · ".join(warnings),
            closed=~open_times,
        )

    def _subtitle(self, professor: Professor) -> str:
        if moment := self._answered.get(professor.pk):
            day = formats.date_format(timezone.localtime(moment), "DATE_FORMAT")
            return _("Answered on %(day)s") % {"day": day}
        count = self._open_times(professor).bit_count()
        return "" if self._gave_no_times(professor) else words.free_periods(count)

    def _cards(self, mask: int, title: str, colour: int | None) -> Iterator[Card]:
        week = self.week
        for day, day_mask in zip(week.days, week.day_masks, strict=True):
            for rows in week.stretches(slot % len(week.periods) for slot in bits(mask & day_mask)):
                yield Card(day, tuple(week.periods[row].id for row in rows), title, colour)

    def _is_unanswered(self, professor: Professor) -> bool:
        """Whether they were asked and have not answered, or nobody has entered any times for them."""
        is_awaited = professor.pk in self._asked and professor.pk not in self._answered
        return is_awaited or self._gave_no_times(professor)

    def _gave_no_times(self, professor: Professor) -> bool:
        return professor.pk not in self._answered and self._availability(professor) == Availability()

    def _availability(self, professor: Professor) -> Availability:
        return self._stated.get(professor.pk, Availability())

    def _open_times(self, professor: Professor) -> int:
        return self.week.mask(self._availability(professor).available) & ~self._reserved

    @cached_property
    def _reserved(self) -> int:
        return self.week.mask(to_times(self.workspace.term.reserved, self.week))


@course_view
@require_safe
def page(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    overview = AvailabilityOverview(workspace, request.GET, request.get_full_path())
    return show(request, workspace, "professors", "staffing/availability", overview=overview)


@course_view
@require_safe
def workbook(request: HttpRequest, workspace: Workspace) -> HttpResponse:
    overview = AvailabilityOverview(workspace, request.GET)
    return overview_response(workspace, _("Availability"), [overview.grid_of(overview.chosen)])
