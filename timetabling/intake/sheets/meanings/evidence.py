"""The one table of evidence, for the columns of lists and for the parts of grids' cells."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from timetabling.intake.sheets.cells.marks import heading_status, read_mark
from timetabling.intake.sheets.cells.names import is_placeholder
from timetabling.intake.sheets.cells.numbers import (
    CATEGORY,
    OUT_OF,
    PARTED_LOAD,
    TERM,
    dates_in,
    read_amount,
    read_semesters,
)
from timetabling.intake.sheets.cells.rooms import NO_ROOM, ROOM, SEATS, looks_like_a_room
from timetabling.intake.sheets.cells.weeks import read_weeks
from timetabling.intake.sheets.cells.words import plain
from timetabling.intake.sheets.columns import Column
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.fields import Field, Test, each, matching, usual, varied

SURE, LIKELY, POSSIBLE, HINTED = 10, 8, 5, 4  # the points of a heading
ENOUGH = 5  # a field with a lower score is not used


class Clue(NamedTuple):
    points: float
    # Sets of the terms of `headings`, parted by `|`. What follows a `#` is a pattern for a grid's part.
    pattern: str
    test: Test | None = None  # the clue counts only if this mostly holds
    unless: tuple[Column, ...] = ()  # the clue does not count if the same records have these already
    is_partial: bool = False  # it has been matched with a heading that has further words


class Evidence(NamedTuple):
    clues: Sequence[Clue]
    fits: Test | None = None  # its cells could be read so
    shows: Test | None = None  # its cells could hardly be anything else


OWNER = "#(title|heading)"  # whose a grid is, or a row or a column of it
STUDENTS = (Column.CLASS, Column.SEMESTER)
NO_CLUE = Clue(0, "")
STAGE = "semester|period|term|quarter|level"

are_dates = each(
    lambda cell: (
        (looks.is_date(cell) or dates_in(cell) or re.fullmatch(r"\d\d/\d\d", cell))
        and not looks.has_clock(cell)
    )
)
are_categories = each(lambda cell: CATEGORY.match(plain(cell)))
are_words = each(lambda cell: not re.search(r"\d", cell) and (len(cell) > 3 or cell.istitle()))
are_names = varied(looks.is_name)
are_totals = each(
    lambda cell: looks.LONGEST_WEEK < read_amount(cell) < 600 and not looks.is_moment(cell.removesuffix("h"))
)
are_clocks = each(lambda cell: re.search(r"\d[:h]", cell) and looks.is_moment(cell) and len(cell) < 12)
are_cohorts = each(looks.is_cohort)
are_days = each(lambda cell: looks.is_days(cell) or dates_in(cell))
are_labels = each(lambda cell: len(cell) < 4)
are_people = each(lambda cell: looks.is_person(cell) or is_placeholder(cell))


def are_initials(field: Field) -> float:
    """They are those of professors only if most lessons have some."""
    return each(re.compile(r"[A-Z]{2,4}([/,] ?[A-Z]{2,4})*").fullmatch)(field) if field.fill > 0.5 else 0


def numbered(test: Callable[[str], object]) -> Test:
    """Among times, words such as `By appointment` say that there is none, and so count for nothing."""
    return lambda field: looks.share(
        [cell for cell in field.cells if re.search(r"\d", cell)] or field.cells, test
    )


def are_rooms(field: Field) -> float:
    """`Online` and the like count for nothing, but a bare `Sala` is a kind of room."""
    if field.part:
        return looks.share(field.cells, looks_like_a_room)
    cells = [
        cell for cell in field.cells if not NO_ROOM.fullmatch(plain(cell)) or re.match(ROOM, plain(cell))
    ]
    return looks.share(
        cells, lambda cell: len(cell) < 80 and (re.search(r"\d", cell) or looks_like_a_room(cell))
    )


def are_codes(field: Field) -> float:
    return each(looks.is_long_code)(field) * (field.distinct > 0.1)


EVIDENCE: dict[Column, Evidence] = {
    Column.DISCIPLINE: Evidence(
        [
            Clue(SURE + 1, "subject name|subject title|subject description|course title|catalog title"),
            Clue(SURE, "subject|unit curricular|unit name|unit title|room academic"),
            Clue(
                SURE - 1,
                "activity|activity name|activity title|class title|section title"
                "|course name|course description",
                are_names,
            ),
            Clue(LIKELY, "title|unit|subject code", are_names),
            Clue(SURE - 1, "course|course section|section|class", varied(looks.CODED_NAME.fullmatch)),
            Clue(SURE, "course|class", varied(looks.TITLE_AFTER_CODE.fullmatch)),
            Clue(
                POSSIBLE, "name|title|description|course|curso|course name|curso name|class name|section name"
            ),
            Clue(SURE + 3, "#(discipline|kind)"),
            Clue(LIKELY, "#line1"),
            Clue(3, r"#line\d"),
            Clue(LIKELY, r"#(brackets\d|short|lead)", lambda field: field.fill < 0.2, (Column.CODE,)),
        ],
        fits=are_names,
        shows=lambda field: varied(looks.is_subject)(field) * are_names(field),
    ),
    Column.CODE: Evidence(
        [
            Clue(SURE + 1, "subject code|unit code|course code|course number|catalog|course catalog|#code"),
            Clue(SURE - 0.5, "code"),
            Clue(SURE, "course|course name|curso|curso code|subject number|activity code", are_codes),
            Clue(POSSIBLE + 1, "class", varied(looks.is_long_code)),
            Clue(LIKELY, "id|subject id|course id|curso id", each(lambda cell: not cell.isdecimal())),
            Clue(POSSIBLE, "subject|course|curso|subject id|course id", are_codes),
        ],
        fits=lambda field: (
            max(each(looks.is_code)(field), each(looks.is_department)(field) / 2)
            - each(str.isdecimal)(field) / 10
        ),
        # A section's number may follow the code.
        shows=varied(lambda cell: re.fullmatch(rf"(?=.*\d{{3}}){looks.CODE.pattern}(\W\w{{1,3}})?", cell)),
    ),
    Column.COURSE: Evidence(
        [
            Clue(SURE, "programme|programme name|programme description"),
            Clue(SURE - 1, "curso|curso name|curso description|#course"),
            Clue(LIKELY, "course|course name|programme course|programme code|curso code"),
            Clue(HINTED - 1, "department"),
            Clue(HINTED - 0.5, OWNER, are_words),
        ],
        fits=each(
            lambda cell: re.search(r"[^\W\d]{2}", cell) and len(cell) < 200 and not looks.is_cohort(cell)
        ),
    ),
    Column.SEMESTER: Evidence(
        [
            Clue(
                SURE + 1, "semester curso|period curso|semester curricular|period curricular|year curricular"
            ),
            Clue(SURE, "semester|semester period|#(number|semester)"),
            Clue(LIKELY + 1, "period"),
            Clue(LIKELY, "quarter"),
            Clue(POSSIBLE + 1, "level|year|term"),
            Clue(POSSIBLE, "curso", matching(r"\d\d?\D?")),
            Clue(SURE, OWNER, matching(r"(1[0-2]|\d)[o°]?"), STUDENTS),
        ],
        fits=each(looks.is_semester),
        shows=each(lambda cell: re.search(r"\d ?[º°]|sem|per", cell, re.IGNORECASE) and read_semesters(cell)),
    ),
    Column.TERM: Evidence(
        [
            Clue(SURE, "period academic|semester academic|year academic|term academic"),
            Clue(SURE, "year semester|year period", each(looks.is_term)),
            Clue(SURE, f"{STAGE}|year|term code", each(looks.is_term)),
        ],
        fits=each(lambda cell: looks.is_term(cell) or re.match(r"[12]\b|20\d\d", cell)),
        shows=each(lambda cell: TERM.fullmatch(plain(cell)) and re.search(r"20\d\d|\d\d\W", cell)),
    ),
    Column.CLASS: Evidence(
        [
            Clue(SURE + 1, "class|class code|group|cohort|students|lessons", are_cohorts),
            Clue(SURE, "section|section code|section id|section name|course section"),
            Clue(
                POSSIBLE + 1,
                "number|id",
                lambda field: are_labels(field) * (field.distinct < 0.6) * (len(field.words) == 1),
            ),
            Clue(SURE - 1, "class|class name|group|group code|students group|students set|cohort"),
            Clue(SURE - 1, "sections", each(lambda cell: not cell.isdecimal() or len(cell) > 2)),
            Clue(SURE - 0.5, "curso|programme", matching(r"[a-z][a-z -]+(1[0-2]|[1-9])[a-z]?"), STUDENTS),
            Clue(POSSIBLE + 1, "curso", matching(r"\d\d?\D.+")),
            Clue(SURE + 2, "#class"),
            Clue(LIKELY + 0.5, OWNER, usual(looks.is_plainly_a_class), (Column.SEMESTER,)),
            Clue(LIKELY - 1, "#lead", usual(lambda cell: re.match(r"\D{0,6}\d", cell)), STUDENTS),
            Clue(SURE + 4, "#lead", usual(lambda cell: re.match(r"\d ?[ºª°] ?\w", cell))),
            Clue(LIKELY + 1.5, "#short2?", usual(looks.starts_with_a_semester), STUDENTS),
            Clue(POSSIBLE + 1, OWNER, unless=STUDENTS),
            Clue(POSSIBLE, "#short2?", usual(looks.COHORT.fullmatch), STUDENTS),
            Clue(POSSIBLE, "#label", unless=STUDENTS),
        ],
        fits=each(lambda cell: len(cell) < 16 or (len(cell) < 200 and re.search(r"\d", cell))),
    ),
    Column.SECTION: Evidence(
        [
            Clue(SURE + 3, "crn|crn code|crn course number", each(looks.is_code)),
            Clue(
                SURE + 4,
                "class|class code|class id|section id|section code",
                varied(re.compile(r"\d{4,}$").match),
            ),
            Clue(SURE, "#section"),
            Clue(POSSIBLE, "section|group", are_labels),
            # In Portugal, a "turno" is a section.
            Clue(SURE + 1, "shift", each(lambda cell: looks.is_long_code(cell) and not looks.is_time(cell))),
        ]
    ),
    Column.GROUP: Evidence(
        [
            Clue(SURE, "subgroup|subgroup group|subgroup section|#group", each(lambda cell: len(cell) < 20)),
            Clue(POSSIBLE + 1, "#(label|subgroup)"),
        ]
    ),
    Column.SHIFT: Evidence(
        [Clue(SURE, "shift|shift period"), Clue(POSSIBLE + 1, STAGE, each(looks.is_shift))],
        fits=each(lambda cell: looks.is_shift(cell) or cell in "MTVNID"),
        shows=each(lambda cell: len(cell) > 4 and looks.is_shift(cell)),
    ),
    Column.PERIODS: Evidence(
        [
            Clue(SURE + 1, "weekly|load weekly|hour weekly|lessons weekly|load week|hour week|lessons week"),
            Clue(SURE + 1, "load semester|hour semester|lessons semester", each(looks.is_weekly_amount)),
            Clue(SURE - 1, "credits|credits total|credits hour|credits lessons|credits aula|load hour"),
            Clue(SURE + 6, "ltp|ltp credits", each(PARTED_LOAD.match)),
            Clue(LIKELY, "lessons"),
            Clue(POSSIBLE + 2, "load|hour"),
        ],
        fits=each(looks.is_weekly_amount),
    ),
    Column.HOURS: Evidence(
        [
            Clue(SURE, "load total|hour total"),
            Clue(SURE, "load semester|load subject|hour semester", are_totals),
            Clue(LIKELY, "load|hour|load hour|credits|lessons", are_totals),
        ],
        fits=each(looks.is_amount),
    ),
    Column.PROFESSOR: Evidence(
        [
            Clue(SURE, "professor|professor name|professor leader|first name|first professor"),
            Clue(
                POSSIBLE, "coordinator|coordinator course|coordinator unit|first", unless=(Column.PROFESSOR,)
            ),
            Clue(
                SURE - 1,
                "faculty|faculty name|subject leader|course leader",
                each(lambda cell: not looks.is_subject(re.sub(r"\b\w\b", "", cell))),
            ),
            Clue(LIKELY - 1, "leader"),
            Clue(POSSIBLE, "academic", each(lambda cell: " " in cell and looks.is_plainly_a_person(cell))),
            Clue(POSSIBLE + 1, "name"),
            Clue(HINTED - 1, "assistant"),
            Clue(SURE + 3, "#(professor|legend|untitled)"),
            Clue(POSSIBLE + 1, "#(line2|brackets1)", usual(looks.is_spelled_out_person)),
            Clue(LIKELY + 1, "#(line2|brackets1)", are_initials),
            Clue(POSSIBLE, f"#line[3-5]|{OWNER}", usual(looks.is_plainly_a_person)),
            Clue(POSSIBLE, "#brackets2", each(looks.is_person)),
            Clue(LIKELY, "#line1", usual(looks.is_surely_a_person)),
        ],
        fits=are_people,
        shows=each(looks.is_surely_a_person),
    ),
    Column.SURNAME: Evidence(
        [Clue(SURE + 2, "surname|surname name|surname professor|surname faculty")], fits=are_people
    ),
    Column.EMAIL: Evidence(
        [Clue(SURE + 2, "email|email professor|email faculty")], fits=each(lambda cell: "@" in cell)
    ),
    Column.STUDENTS: Evidence(
        [Clue(SURE, "students|#students"), Clue(LIKELY, "taken|taken places|taken students")],
        fits=each(looks.is_size),
    ),
    Column.PLACES: Evidence(
        [
            Clue(SURE, "places|places limit|places total"),
            Clue(LIKELY, "limit"),
            Clue(SURE, "students limit|students places"),
            Clue(SURE + 7, "places", each(OUT_OF.match)),
        ],
        fits=each(lambda cell: OUT_OF.match(cell) or looks.is_size(cell)),
    ),
    Column.CATEGORY: Evidence(
        [Clue(POSSIBLE, "kind|category|kind subject|kind course", are_categories)],
        fits=lambda field: are_categories(field) > 0.6,
        shows=are_categories,
    ),
    Column.DATES: Evidence(
        [
            Clue(LIKELY, "start|end|date start|date end|period", are_dates),
            Clue(SURE, "date", each(lambda cell: len(dates_in(cell)) == 2 and not looks.has_clock(cell))),
            Clue(HINTED, "date", are_dates),
        ],
        fits=each(dates_in),
    ),
    Column.DAY: Evidence(
        [
            Clue(SURE, "day|day week|day semester"),
            Clue(SURE + 1, "meeting", each(looks.is_days)),
            Clue(POSSIBLE, "date", varied(lambda cell: len(dates_in(cell)) == 1), (Column.DAY, Column.GRID)),
        ],
        fits=lambda field: max(are_days(field), matching(r"[0-7\W]+")(field) * ("day" in field.words)),
        shows=each(lambda cell: len(cell) > 1 and looks.is_days(cell)),
    ),
    Column.START: Evidence(
        [Clue(SURE, "start|start time|start hour")],
        fits=each(looks.is_hour),
        shows=are_clocks,
    ),
    Column.END: Evidence(
        [
            Clue(SURE, "end|end time|end hour|final time|final hour"),
            Clue(SURE, "final", each(looks.is_hour)),
        ],
        fits=each(looks.is_hour),
        shows=are_clocks,
    ),
    Column.TIMES: Evidence(
        [
            Clue(
                SURE,
                "time|time day|time day date|hour day|time code|time room|time location|time weekly|#times?",
            ),
            Clue(SURE, f"hour|load|meeting|lessons|day|start end|{STAGE}", numbered(looks.is_whole_time)),
            Clue(POSSIBLE + 1, "hour|slot"),
            Clue(SURE, f"hour|slot|meeting|{STAGE}", varied(looks.is_time)),
            Clue(SURE, "aula", each(lambda cell: looks.spans_in(cell) or 0 < read_amount(cell) < 17)),
            # These number the lessons of the day, as in "1, 2".
            Clue(SURE + 1, "lessons|load|hour|period", matching(r"\d\d?((, | ?- ?| e )\d\d?)+")),
        ],
        fits=numbered(lambda cell: looks.is_time(cell) or looks.is_day_and_time(cell)),
        shows=numbered(looks.is_whole_time),
    ),
    Column.DURATION: Evidence([Clue(SURE, "duration|duration hour")]),
    Column.WEEKS: Evidence(
        [Clue(SURE, "weeks|#weeks", each(lambda cell: read_weeks(cell) and not cell.isdecimal()))]
    ),
    Column.ROOM: Evidence(
        [
            Clue(SURE, "room|room name|room location"),
            Clue(SURE + 1, "room building|aula building"),
            Clue(POSSIBLE + 2, "room code"),
            Clue(POSSIBLE + 1, "room id"),
            Clue(SURE - 2, "location"),
            Clue(LIKELY, "aula", each(lambda cell: not looks.spans_in(cell))),
            Clue(HINTED - 1, "practice", lambda field: are_rooms(field) - each(looks.is_amount)(field)),
            Clue(SURE + 6, "#room"),
            Clue(SURE + 2, OWNER, each(lambda cell: re.match(rf"{ROOM}\b", cell, re.IGNORECASE))),
            Clue(LIKELY, "#short2?"),
            Clue(LIKELY - 1, OWNER, each(lambda cell: looks_like_a_room(SEATS.sub("", cell)))),
            Clue(POSSIBLE, "#lead", usual(looks_like_a_room)),
            Clue(LIKELY + 0.5, "#line[3-5]", usual(lambda cell: not looks.is_subject(cell))),
        ],
        fits=are_rooms,
        shows=each(looks.is_named_room),
    ),
    Column.ROOM_KIND: Evidence([Clue(SURE + 1, "kind room")], fits=each(lambda cell: len(cell) < 60)),
    Column.SEATS: Evidence(
        [Clue(SURE + 1, "places room|places aula|students room")], fits=each(looks.is_size)
    ),
    Column.BUILDING: Evidence([Clue(SURE + 1, "building|building code|building name")]),
    Column.STATUS: Evidence(
        [Clue(LIKELY, "status|kind", each(lambda cell: read_mark(cell) or heading_status(cell)))]
    ),
    Column.TIMESTAMP: Evidence([Clue(SURE + 3, "timestamp|timestamp time|timestamp date hour")]),
}
