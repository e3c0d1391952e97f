"""A sentence for each breach of a rule, and for each discipline left unplaced."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from scheduler.engine.problem import Problem
from scheduler.engine.result import Unplaced
from scheduler.engine.rules import Breach
from scheduler.engine.week import clock
from scheduler.wording import words
from scheduler.wording.merging import SharedBreach, is_roomless
from scheduler.wording.own_rules.breaches import describe_own_breach
from scheduler.wording.students import students, subject_title

BREACHES = {
    "class_clash": _("%(who)s has %(disciplines)s at the same time: %(when)s."),
    "professor_clash": _("%(who)s teaches %(disciplines)s at the same time: %(when)s."),
    "room_clash": _("%(who)s holds %(disciplines)s at the same time: %(when)s."),
    "period_count": _("%(who)s needs %(limit_periods)s a week and has %(found)s."),
    "workload": _("%(who)s teaches %(found_periods)s a week, over a workload of %(limit)s."),
    "rest": _(
        "%(who)s teaches until %(first_end)s on %(day)s and from %(last_start)s on %(last_day)s: "
        "%(found_time)s of rest, and %(limit_time)s are required."
    ),
    "availability": _("%(who)s is not available for %(disciplines)s: %(when)s."),
    "own_availability": _("%(who)s may not be taught at this time: %(when)s."),
    "pattern": _("%(who)s must meet as %(pattern)s, each meeting on a different day."),
    "pinned": _("%(who)s is not where it was pinned: %(when)s."),
    "room_allowed": _("%(who)s is not in a room that it allows: %(when)s."),
    "no_room": _("%(who)s has no room: %(when)s."),
    "no_rooms": _("These have no room yet: %(disciplines)s."),
    "some_rooms": _("%(who)s has a room for only some of its lessons."),
    "professor_gap": _(
        "%(who)s has a gap of %(count_periods)s on %(day)s, from %(first_end)s to %(last_start)s."
    ),
    "class_gap": _(
        "%(who)s has a gap of %(count_periods)s on %(day)s, from %(first_end)s to %(last_start)s."
    ),
    "single_period_day": _("%(who)s comes in for a single lesson: %(disciplines)s, %(when)s."),
    "lone_period": _("%(who)s has a meeting of only one period: %(when)s."),
    "long_day": _("%(who)s has %(found_periods)s on %(day)s, more than its %(limit)s a day."),
    "split_day": _("%(who)s meets more than once in a day: %(when)s."),
    "few_days": _("%(who)s meets on %(found_days)s, and should on at least %(limit)s."),
    "isolated_period": _("%(who)s has no lesson next to %(disciplines)s: %(when)s."),
    "unwanted": _("%(who)s would rather not teach at this time: %(when)s."),
    "extra_day": _("%(who)s teaches on %(found_days)s, and asked for at most %(limit)s."),
    "room_capacity": _("%(who)s seats %(limit)s, and %(disciplines)s has %(found)s students: %(when)s."),
    "room_change": _("%(who)s uses several rooms: %(rooms)s."),
    "room_switch": _("%(who)s changes room at %(last_start)s on %(day)s, in the middle of a meeting."),
    "moved": _("%(who)s is no longer at its previous time: %(when)s."),
    "room_moved": _("%(who)s is no longer in its previous room, %(rooms)s: %(when)s."),
    "enrolment": _("The sections given to “%(who)s” do not match the subjects that they take."),
    "places": _("%(who)s has %(found_students)s, and places for %(limit)s."),
    "student_clash": _("%(disciplines)s are at the same time for %(found_students)s: %(when)s."),
    "possible_student_clash": _(
        "%(disciplines)s are at the same time, and students may need both: %(when)s."
    ),
    "closed_time": _("%(disciplines)s is outside the times of the class of %(found_students)s: %(when)s."),
    "possible_closed_time": _("%(disciplines)s is outside the times of a class that may need it: %(when)s."),
    "possible_no_place": _("%(subject)s may have too few places."),
    "no_place": _("%(subject)s has no place for %(found_students)s."),
}
OBSTACLES = {
    "availability": _("its professors and classes are available at too few of the same times"),
    "class_clash": _("its class has other lessons at the times that would suit it"),
    "professor_clash": _("its professor teaches something else at the times that would suit it"),
    "workload": _("its professor's workload is full"),
    "rest": _("the times left would cut its professor's rest short"),
    "pattern": _("the times left do not fit its pattern of meetings"),
    "pinned": _("its pinned lessons cannot all be kept"),
    "period_count": _("it is not fully placed yet"),
    "room_clash": _("no room that it allows is free at the times that would suit it"),
}
MOST_SEPARATE_SENTENCES = 3  # with more unplaced disciplines for one reason, one sentence lists them all


def describe_breach(problem: Problem, breach: Breach) -> str:
    sentence = _describe(problem, breach)
    if isinstance(breach, SharedBreach):
        sentence += " " + _("The same goes for %(who)s.") % {"who": words.listing(breach.others)}
    return sentence


def _describe(problem: Problem, breach: Breach) -> str:
    if rule := problem.rules.get(breach.rule):
        return describe_own_breach(problem, rule, breach)
    week, lessons, own = problem.week, breach.lessons, breach.kind == "discipline"
    # Each fact is computed only if the sentence uses it, since selecting a meeting describes many breaches.
    facts: dict[str, Callable[[], object]] = {
        "who": lambda: problem.disciplines[breach.who].title if own else breach.who,
        "disciplines": lambda: words.titles(problem, (lesson.discipline for lesson in lessons)),
        "rooms": lambda: words.listing(lesson.room for lesson in lessons if lesson.room),
        "when": lambda: words.when(week, (lesson.time for lesson in lessons)),
        "pattern": lambda: words.pattern(problem.disciplines[breach.who]),
        "count_periods": lambda: words.free_periods(breach.count),
        "found": lambda: breach.found,
        "found_periods": lambda: words.periods(breach.found),
        "found_students": lambda: students(breach.found),
        "subject": lambda: subject_title(problem, problem.disciplines[breach.who].subject_id),
        "found_days": lambda: words.days(breach.found),
        "found_time": lambda: words.duration(breach.found),
        "limit": lambda: breach.limit,
        "limit_periods": lambda: words.periods(breach.limit),
        "limit_time": lambda: words.duration(breach.limit),
        "day": lambda: words.day_in_sentence(lessons[0].day),
        "first_end": lambda: clock(week.period(lessons[0].period).end),
        "last_day": lambda: words.day_in_sentence(lessons[-1].day),
        "last_start": lambda: clock(week.period(lessons[-1].period).start),
    }
    sentence = str(BREACHES[_variant(breach)])
    return sentence % {name: word() for name, word in facts.items() if f"%({name})" in sentence}


def _variant(breach: Breach) -> str:
    if is_roomless(breach):
        return "no_room" if len({lesson.discipline for lesson in breach.lessons}) == 1 else "no_rooms"
    if breach.rule in ("student_clash", "no_place"):
        is_alone = len({lesson.discipline for lesson in breach.lessons}) == 1
        name = "closed_time" if is_alone else breach.rule
        return name if breach.found else f"possible_{name}"  # with none found, its students are only assumed
    if breach.rule == "room_change" and breach.found == 2 and not all(x.room for x in breach.lessons):
        return "some_rooms"
    return "own_availability" if (breach.rule, breach.kind) == ("availability", "discipline") else breach.rule


def describe_unplaced(problem: Problem, unplaced: Unplaced) -> str:
    sentence = ngettext(  # the Portuguese verb agrees with the periods
        "%(discipline)s lacks %(periods)s: %(obstacle)s.",
        "%(discipline)s lacks %(periods)s: %(obstacle)s.",
        unplaced.periods,
    )
    return sentence % {
        "discipline": problem.disciplines[unplaced.discipline].title,
        "periods": words.periods(unplaced.periods),
        "obstacle": _obstacle(unplaced.rule),
    }


def describe_all_unplaced(problem: Problem, unplaced: Iterable[Unplaced]) -> list[str]:
    problem, by_rule = words.with_distinct_titles(problem), defaultdict(list)
    for one in unplaced:
        by_rule[one.rule].append(one)
    sentences = []
    for rule, group in by_rule.items():
        if len(group) <= MOST_SEPARATE_SENTENCES:
            sentences += [describe_unplaced(problem, one) for one in group]
            continue
        lacking = (f"{problem.disciplines[x.discipline].title} ({words.periods(x.periods)})" for x in group)
        facts = {"obstacle": _obstacle(rule), "disciplines": ", ".join(lacking)}
        sentences.append(_("For each of these, %(obstacle)s: %(disciplines)s.") % facts)
    return sentences


def _obstacle(rule: str) -> str:
    return str(OBSTACLES.get(rule) or _("the times left would break the rule “%(rule)s”") % {"rule": rule})
