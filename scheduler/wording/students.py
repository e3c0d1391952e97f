"""Sentences about what a timetable does to students."""

from django.utils.translation import gettext, ngettext

from scheduler.engine.problem import Problem
from scheduler.engine.students.advice import Advice
from scheduler.engine.students.summary import Clash, Summary
from scheduler.wording import words

MOST_LISTED = 3


def students(number: int) -> str:
    return ngettext("%(number)s student", "%(number)s students", number) % {"number": number}


def subject_title(problem: Problem, subject: str) -> str:
    first = problem.disciplines[problem.sections[subject][0]]
    return first.title if subject in (first.id, *first.codes) else subject


def section_title(problem: Problem, name: str) -> str:
    """A section's name or, if another section of its subject has the same name, its id."""
    own = problem.disciplines[name]
    titles = [problem.disciplines[other].title for other in problem.sections[own.subject_id]]
    return own.title if titles.count(own.title) == 1 else name


def describe_served(summary: Summary) -> str:
    sentence = ngettext(
        "%(served)s of %(students)s can take all that they need.",
        "%(served)s of %(students)s can take all that they need.",
        summary.served,
    )
    return sentence % {"served": summary.served, "students": students(summary.students)}


def describe_clash(problem: Problem, clash: Clash) -> str:
    return gettext("%(one)s and %(other)s clash for %(students)s.") % {
        "one": section_title(problem, clash.one),
        "other": section_title(problem, clash.other),
        "students": students(clash.students),
    }


def describe_shortage(problem: Problem, subject: str, number: int) -> str:
    facts = {"subject": subject_title(problem, subject), "found_students": students(number)}
    return gettext("%(subject)s has no place for %(found_students)s.") % facts


def describe_briefly(problem: Problem, summary: Summary) -> list[str]:
    """How many students are served, and the worst shortages and clashes."""
    shortages = list(summary.without_place.items())
    sentences = [describe_served(summary)]
    sentences += (describe_shortage(problem, *shortage) for shortage in shortages[:MOST_LISTED])
    sentences += (describe_clash(problem, clash) for clash in summary.clashes[:MOST_LISTED])
    if max(len(shortages), len(summary.clashes)) > MOST_LISTED:
        totals = {"clashes": summary.total_clashes, "places": summary.total_without_place}
        sentences.append(gettext("Clashes in all: %(clashes)s. Missing places in all: %(places)s.") % totals)
    return sentences


def describe_change(problem: Problem, advice: Advice) -> str:
    facts = {
        "section": section_title(problem, advice.discipline),
        "subject": subject_title(problem, problem.disciplines[advice.discipline].subject_id),
        "when": words.when(problem.week, advice.times),
        "number": advice.places,
    }
    changes = {
        "places": ngettext(
            "Add %(number)s place to %(section)s.", "Add %(number)s places to %(section)s.", advice.places
        ),
        "section": gettext("Open another section of %(subject)s: %(when)s."),
        "pin": gettext("Unpin %(section)s, so that it can move: %(when)s."),
    }
    return changes[advice.change] % facts


def describe_gain(advice: Advice) -> str:
    if number := advice.students:
        sentence = ngettext(
            "%(number)s more student could then take all that they need.",
            "%(number)s more students could then take all that they need.",
            number,
        )
    elif (number := advice.fewer_without_place) > 0:
        sentence = ngettext(
            "That would meet %(number)s more request for a place.",
            "That would meet %(number)s more requests for a place.",
            number,
        )
    else:
        number = advice.fewer_clashes
        sentence = ngettext("That would end %(number)s clash.", "That would end %(number)s clashes.", number)
    return sentence % {"number": number}
