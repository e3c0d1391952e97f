"""The sentences that explain a staffing proposal."""

from collections.abc import Sequence

from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from scheduler.engine.problem import Professor
from scheduler.engine.staffing.capacity import Obstacle
from scheduler.engine.staffing.suggestions import Ranking
from scheduler.wording import words

OBSTACLES = {
    "not_wanted": _("%(professor)s ranked other disciplines, and not this one."),
    "workload": _("%(professor)s would teach %(load)s a week, and has a workload of %(workload)s."),
    "availability": _("%(professor)s is not available at enough of the times when it can be taught."),
    "overbooked": _("%(professor)s is not available enough even for what they teach already."),
    "other_lessons": _("%(professor)s has no time left for it beside their other disciplines."),
    "own_rule": _("%(professor)s would have more lessons than one of the term's rules allows."),
    "class_busy": _("%(professor)s is only available when its class needs the time for other disciplines."),
}


def obstacle(found: Obstacle, professor: Professor, load: int) -> str:
    """`load` is what the professor would teach with the discipline."""
    return OBSTACLES[found] % {
        "professor": professor.id,
        "load": words.periods(load),
        "workload": professor.workload,
    }


def why_empty(obstacles: Sequence[str], volunteers: Sequence[str]) -> list[str]:
    if not volunteers:
        return list(obstacles) or [gettext("Nobody is listed as able to teach it.")]
    asked = ngettext(
        "%(professors)s asked for it, but is not listed as able to teach it.",
        "%(professors)s asked for it, but are not listed as able to teach it.",
        len(volunteers),
    )
    return [*obstacles, asked % {"professors": words.listing(volunteers)}]


def their_choice(wishes: Ranking | None, discipline: str) -> str:
    if wishes is None:
        return gettext("Has not ranked any discipline")
    if (choice := wishes.get(discipline)) is None:
        return gettext("Did not ask for it")
    return gettext("Their choice no. %(number)s") % {"number": choice}


def your_choice(rank: int | None) -> str:
    return gettext("Your choice no. %(number)s") % {"number": rank} if rank else gettext("Not ranked by you")


def load(periods: int, workload: int | None) -> str:
    if workload is None:
        return gettext("%(periods)s a week, no workload set") % {"periods": words.periods(periods)}
    return gettext("%(load)s of %(workload)s a week") % {"load": periods, "workload": words.periods(workload)}


def blocking_pair(professor: str, discipline: str, rival: str | None) -> str:
    if rival is None:
        text = gettext("%(professor)s would give up a lower choice for %(discipline)s, which has nobody.")
    else:
        text = gettext(
            "%(professor)s would rather have %(discipline)s, and you rank them above %(rival)s for it."
        )
    return text % {"professor": professor, "discipline": discipline, "rival": rival}
