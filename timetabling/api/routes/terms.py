"""Terms and courses."""

from datetime import date
from typing import Any, Literal

from ninja import Query, Router
from pydantic import BaseModel, Field

from scheduler.catalog import models
from scheduler.catalog.access import courses_of
from scheduler.engine.week import Week, clock
from timetabling.api.access import Request
from timetabling.api.paging import Page, Paging, page_of

Semesters = Literal["odd", "even", "all"]

router = Router()


class Period(BaseModel):
    id: str
    start: str = Field(examples=["07:40"])
    end: str
    shift: str


class Term(BaseModel):
    id: int
    name: str
    starts_on: date | None
    ends_on: date | None
    days: list[str]
    periods: list[Period]
    weeks: list[str] = Field(description="Its kinds of week.")


class Course(BaseModel):
    id: int
    name: str


@router.get("/terms", response=Page[Term], url_name="terms")
def list_terms(request: Request, paging: Query[Paging]) -> Page[Term]:
    """Newest first."""
    rows = models.Term.objects.prefetch_related("schedule__periods", "week_kinds")
    return page_of(request, paging, rows, _term)


@router.get("/courses", response=Page[Course], url_name="courses")
def list_courses(request: Request, paging: Query[Paging]) -> Page[Course]:
    """The courses that the token's user coordinates, or all of them for an admin."""
    return page_of(request, paging, courses_of(request.auth), lambda row: Course(id=row.pk, name=row.name))


def _term(row: models.Term) -> Term:
    return Term(
        id=row.pk,
        name=row.name,
        starts_on=row.starts_on,
        ends_on=row.ends_on,
        weeks=[kind.name for kind in row.week_kinds.all()],
        **bells_of(row.schedule.week()),
    )


def bells_of(week: Week) -> dict[str, Any]:
    periods = [Period(id=p.id, start=clock(p.start), end=clock(p.end), shift=p.shift) for p in week.periods]
    return {"days": list(week.days), "periods": periods}
