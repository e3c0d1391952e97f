"""Questions about classes, sections and professors: who attends, and which rows are one discipline."""

from collections.abc import Mapping
from functools import cache

from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from timetabling.intake.sheets.report import FLAWS, Topic
from timetabling.intake.sheets.topics import LEAVE_OUT, likely_first

EVERY_COURSE = Topic(
    "every-course",
    ngettext_lazy(
        "%(number)s row has a word such as “All” for its course.",
        "%(number)s rows have a word such as “All” for their course.",
        "number",
    ),
    {"all": _("Every course of the sheet, together"), "name": _("It is a course's name"), **LEAVE_OUT},
    True,
)


def no_semester(is_one_class: bool) -> Topic:
    options = {"sections": _("Sections of no class"), "class": _("One class, in semester 1"), **LEAVE_OUT}
    text = ngettext_lazy("%(number)s row has no semester.", "%(number)s rows have no semester.", "number")
    return Topic("no-semester", text, likely_first("class" if is_one_class else "sections", options), True)


def labels(are_classes: bool, is_assumed: bool) -> Topic:
    options = {
        "classes": _("Classes, whose students attend all of that label's disciplines"),
        "sections": _("Sections, which only tell apart offers of one discipline"),
    }
    text = _("What do the labels under “Class” stand for?")
    return Topic("labels", text, likely_first("classes" if are_classes else "sections", options), is_assumed)


SHIFTS = Topic(
    "shifts",
    _("Some classes have times but no shift. In which shifts do they study?"),
    {"times": _("In those of their times"), "any": _("In any shift")},
    True,
)
TWO_SEMESTERS = Topic(
    "two-semesters",
    ngettext_lazy(
        "%(number)s row gives two semesters. Which counts?",
        "%(number)s rows give two semesters. Which counts?",
        "number",
    ),
    {"higher": _("The higher"), "lower": _("The lower"), "both": _("Both attend together"), **LEAVE_OUT},
)
ONE_SEMESTER = Topic(
    "one-semester",
    _("A semester has far more disciplines than one class can attend. What does its number stand for?"),
    {"term": _("The term, so its disciplines are of no class"), "semester": _("A semester of the course")},
)
PARALLEL = Topic(
    "parallel",
    ngettext_lazy(
        "%(number)s row is one of several sections of a discipline in one class.",
        "%(number)s rows are several sections of a discipline in one class.",
        "number",
    ),
    {
        "sections": _("Each student takes one of them"),
        "class": _("The class attends all of them"),
    },
    True,
)


@cache
def professors(are_together: bool) -> Topic:
    text = ngettext_lazy(
        "%(number)s row gives its discipline another professor at another time.",
        "%(number)s rows give their discipline another professor at another time.",
        "number",
    )
    options = {
        "apart": _("A discipline for each professor"),
        "together": _("One discipline, which all of them attend"),
    }
    return Topic("professors", text, likely_first("together" if are_together else "apart", options), True)


TEAMS = Topic(
    "section-professors",
    ngettext_lazy(
        "%(number)s row gives the same discipline and time as another, with another professor.",
        "%(number)s rows give the same discipline and time as another, with another professor.",
        "number",
    ),
    {"apart": _("A discipline for each professor"), "together": _("They teach it together")},
)
REPEATED = Topic(
    "section-times",
    ngettext_lazy(
        "%(number)s row repeats a discipline, and no label tells whether it is a further section.",
        "%(number)s rows repeat a discipline, and no label tells whether they are further sections.",
        "number",
    ),
    {
        "apart": _("They are further sections, unless they are alike"),
        "rows": _("Each row is a section"),
        "together": _("They are parts of one section"),
    },
)


@cache
def other_room(is_assumed: bool) -> Topic:
    text = ngettext_lazy(
        "%(number)s row gives the same discipline and times as another, in another room.",
        "%(number)s rows give the same discipline and times as another, in another room.",
        "number",
    )
    options = {"together": _("Each lesson takes them all at once"), "apart": _("Each row is a section")}
    return Topic("section-rooms", text, options, is_assumed)


def overfull(columns: Mapping[str, str]) -> Topic:
    text = ngettext_lazy(
        "%(number)s discipline has many meetings or professors. What divides its rows into sections?",
        "%(number)s disciplines have many meetings or professors. What divides their rows into sections?",
        "number",
    )
    return Topic(
        "column-section-times",
        text,
        {**columns, "rows": _("Each row is a section"), "together": _("Nothing: each is one section")},
    )


NO_SHIFT = Topic(
    "no-shift",
    ngettext_lazy(
        "%(number)s row gives no shift, though its semester has classes in several.",
        "%(number)s rows give no shift, though their semesters have classes in several.",
        "number",
    ),
    {"own": _("They are of a further class, with no shift"), **LEAVE_OUT},
)
CODE_NAMES = Topic(
    "code-names",
    ngettext_lazy(
        "%(number)s lesson has a code that other cells give another name.",
        "%(number)s lessons have a code that other cells give another name.",
        "number",
    ),
    {"apart": _("They are different disciplines"), "same": _("Go by the code")},
)
SPELLINGS = Topic(
    "spellings",
    ngettext_lazy(
        "%(number)s row seems to abbreviate the name of another discipline of its semester.",
        "%(number)s rows seem to abbreviate the names of other disciplines of their semester.",
        "number",
    ),
    {"same": _("They are the same, under the fullest name"), "apart": _("They are different disciplines")},
    True,
)
POSTS = Topic(
    "no-professor",
    ngettext_lazy(
        "%(number)s row has a professor who seems to be a post or a placeholder.",
        "%(number)s rows have a professor who seems to be a post or a placeholder.",
        "number",
    ),
    {"none": _("It is no professor"), "keep": _("It is a professor")},
    group=FLAWS,
)
JOINED_NAMES = Topic(
    "joined-names",
    ngettext_lazy(
        "%(number)s row has a professor's name with “e” in it, which could also join two names.",
        "%(number)s rows have a professor's name with “e” in it, which could also join two names.",
        "number",
    ),
    {"one": _("It is one professor"), "two": _("They are two professors")},
    group=FLAWS,
)
SIMILAR_NAMES = Topic(
    "professor-spellings",
    ngettext_lazy(
        "%(number)s row seems to shorten or misspell the name of another row's professor.",
        "%(number)s rows seem to shorten or misspell the names of other rows' professors.",
        "number",
    ),
    {"same": _("They are the same professor"), "apart": _("They are different professors")},
    group=FLAWS,
)
ODD_NAMES = Topic(
    "odd-names",
    ngettext_lazy(
        "%(number)s row has something unlike a name where the others have their professor.",
        "%(number)s rows have something unlike a name where the others have their professor.",
        "number",
    ),
    {"ignore": _("It is no professor"), "keep": _("It is a professor")},
    True,
)


@cache
def cross_listed(is_likely: bool, is_assumed: bool) -> Topic:
    text = ngettext_lazy(
        "%(number)s row may be the same lesson as another section or discipline at its times.",
        "%(number)s rows may be the same lessons as other sections or disciplines at their times.",
        "number",
    )
    options = {
        "together": _("They are taught together, as one discipline"),
        "apart": _("They are different disciplines"),
    }
    key = "cross-listed" if is_likely else "double-listed"
    return Topic(key, text, likely_first("together" if is_likely else "apart", options), is_assumed)
