"""A course's list of students' requests. What identifies a student is dropped once they are counted."""

from typing import Annotated

from django.db import transaction
from django.views.decorators.debug import sensitive_variables
from ninja import Router
from pydantic import BaseModel, Field

from scheduler.catalog.access import Workspace
from scheduler.catalog.models import Term
from scheduler.catalog.offering.schema import Text
from scheduler.catalog.requests import RequestLine, SubjectFinder, replace_listed_requests
from scheduler.formats.errors import FormatError
from timetabling.api.access import COURSE, Request, find, workspace_of
from timetabling.api.catalog.documents import Strict
from timetabling.api.errors import Refusal

MOST_LINES = 200_000

router = Router()


class StudentRequest(Strict):
    student: Annotated[Text, Field(min_length=1, description="Tells students apart, and is not stored.")]
    subject: Annotated[Text, Field(description="A subject, or the id, name or code of one of its sections.")]
    class_id: Annotated[Text | None, Field(alias="class", description="They also take what it takes.")] = None


class StudentRequests(Strict):
    requests: Annotated[list[StudentRequest], Field(max_length=MOST_LINES, fail_fast=True)]


class Combination(BaseModel):
    count: int
    takes: list[str]
    class_id: str | None = Field(serialization_alias="class")


class Combinations(BaseModel):
    listed: list[Combination]
    repeaters: list[Combination] = Field(description="Stated on the page. A PUT leaves them as they are.")


class SavedCombinations(Combinations):
    united: list[str] = Field(
        description="The subjects that this request made from disciplines with the same name or code."
    )


@router.get(COURSE + "/requests", response=Combinations, url_name="requests", by_alias=True)
def read_requests(request: Request, term_id: int, course_id: int) -> Combinations:
    """How many of the course's students ask for each combination of subjects."""
    return _combinations(workspace_of(request, term_id, course_id))


@router.put(COURSE + "/requests", response=SavedCombinations, url_name="requests", by_alias=True)
@sensitive_variables()
def replace_requests(
    request: Request, term_id: int, course_id: int, sent: StudentRequests
) -> SavedCombinations:
    """All or nothing. It replaces the course's list, and an empty one removes it."""
    workspace = workspace_of(request, term_id, course_id)
    with transaction.atomic():
        find(Term.objects.select_for_update(no_key=True), "term_id", pk=term_id)
        finder, classes = SubjectFinder(workspace), {group.code: group for group in workspace.classes()}
        unclear = {text for text in {one.subject for one in sent.requests} if not finder.is_clear(text)}
        errors = []
        for index, one in enumerate(sent.requests):
            if one.subject in unclear:
                unclear.remove(one.subject)
                cause = "Several subjects have" if finder.candidates(one.subject) else "No subject has"
                errors.append((f"requests[{index}].subject", f"{cause} this id, name or code."))
            if one.class_id is not None and one.class_id not in classes:
                errors.append((f"requests[{index}].class", "The course has no such class."))
        if errors:
            raise Refusal(422, *errors)
        lines = [
            RequestLine(one.student, one.subject, classes.get(one.class_id or "")) for one in sent.requests
        ]
        try:
            replace_listed_requests(finder, lines)
        except FormatError as error:
            raise Refusal(422, ("requests", str(error))) from None
        return SavedCombinations(**dict(_combinations(workspace)), united=finder.united)


def _combinations(workspace: Workspace) -> Combinations:
    found = Combinations(listed=[], repeaters=[])
    rows = workspace.term.requests.filter(course=workspace.course)
    for is_listed, count, takes, code in rows.values_list("is_listed", "count", "takes", "class_group__code"):
        (found.listed if is_listed else found.repeaters).append(
            Combination(count=count, takes=takes, class_id=code)
        )
    return found
