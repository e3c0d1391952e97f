"""Suggesting professors, and accepting what was suggested."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from scheduler.catalog.access import Workspace
from scheduler.catalog.models import Discipline, Share, Term
from scheduler.engine.staffing.capacity import Capacity
from scheduler.engine.staffing.suggestions import suggest_staffing
from scheduler.loading.catalog import inverted
from scheduler.models.snapshot import titled
from timetabling.staffing import reasons
from timetabling.staffing.vacancies import Vacancies, load_vacancies


class Pair(NamedTuple):
    """Primary keys."""

    discipline: int
    professor: int

    def __str__(self) -> str:
        return f"{self.discipline}:{self.professor}"


class Vacancy(NamedTuple):
    key: int
    name: str
    classes: tuple[str, ...]
    periods: int


class Suggestion(NamedTuple):
    vacancy: Vacancy
    pair: Pair
    professor: str
    their_choice: str
    your_choice: str
    load: str  # the professor's weekly load if every suggestion is accepted


@dataclass(frozen=True)
class Proposal:
    suggestions: list[Suggestion]
    empty: list[tuple[Vacancy, list[str]]]  # with the reasons
    blocking: list[str]
    has_volunteers: bool
    has_unwanted: bool  # a discipline stays unstaffed because its candidates did not ask for it


def propose_staffing(workspace: Workspace, *, beyond_wishes: bool = False) -> Proposal:
    """With `beyond_wishes`, a professor may also get what they did not ask for, after what they did."""
    vacancies = load_vacancies(workspace)
    loaded, qualified, wishes = vacancies.loaded, vacancies.qualified, vacancies.wishes
    if beyond_wishes:
        wishes = {name: dict.fromkeys(qualified) | wanted for name, wanted in wishes.items()}
    staffing, capacity = suggest_staffing(loaded.problem, qualified, wishes), Capacity(loaded.problem)

    def load(professor: str) -> int:
        return capacity.load(professor, (code for code, who in staffing.assigned.items() if who == professor))

    suggestions, empty = [], []
    for code in qualified:
        discipline = loaded.problem.disciplines[code]
        vacancy = Vacancy(
            loaded.discipline_keys[code], discipline.title, discipline.classes, discipline.periods
        )
        if name := staffing.assigned.get(code):
            suggestions.append(
                Suggestion(
                    vacancy,
                    Pair(vacancy.key, loaded.professor_keys[name]),
                    name,
                    reasons.their_choice(wishes.get(name), code),
                    reasons.your_choice(qualified[code][name]),
                    reasons.load(load(name), loaded.problem.professors[name].workload),
                )
            )
        elif code in staffing.empty:
            why = [
                reasons.obstacle(found, loaded.problem.professors[name], load(name) + discipline.periods)
                for name, found in staffing.empty[code].items()
            ]
            empty.append((vacancy, reasons.why_empty(why, vacancies.volunteers(code))))
    return Proposal(
        suggestions,
        empty,
        [
            reasons.blocking_pair(name, _title(vacancies, code), staffing.assigned.get(code))
            for name, code in staffing.blocking
        ],
        has_volunteers=any(map(vacancies.volunteers, qualified)),
        has_unwanted=any("not_wanted" in found.values() for found in staffing.empty.values()),
    )


@transaction.atomic
def accept_suggestions(workspace: Workspace, pairs: Sequence[Pair]) -> tuple[int, list[str]]:
    """Assign the pairs that are still feasible. Returns their number, and why the others were refused."""
    # Another course may be assigning the same professors, or staffing a joint discipline, at this moment.
    Term.objects.select_for_update(no_key=True).get(pk=workspace.term.pk)
    rows = workspace.disciplines().in_bulk([pair.discipline for pair in pairs])
    accepted, refusals = [], []
    for pair, refusal in _check_pairs(load_vacancies(workspace), pairs, rows):
        if refusal:
            refusals.append(refusal)
        else:
            accepted.append(pair)
    staff = Discipline.professors.through
    staff.objects.bulk_create(staff(discipline_id=p.discipline, professor_id=p.professor) for p in accepted)
    # These had no professor, so any share is left over from an earlier one.
    Share.objects.filter(discipline__in=[pair.discipline for pair in accepted]).delete()
    for pair in accepted:
        workspace.record(rows[pair.discipline], gettext_noop("Professors"))
    return len(accepted), list(dict.fromkeys(refusals))


def _check_pairs(
    vacancies: Vacancies, pairs: Sequence[Pair], rows: dict[int, Discipline]
) -> Iterator[tuple[Pair, str | None]]:
    problem, names = vacancies.loaded.problem, inverted(vacancies.loaded.professor_keys)
    capacity = Capacity(problem)
    assigned: dict[str, str] = {}
    for pair in pairs:
        if pair.discipline not in rows:
            yield pair, _("One of the disciplines is no longer in this course.")
            continue
        code, name = rows[pair.discipline].code, names.get(pair.professor)
        if code not in vacancies.qualified or code in assigned:
            why = _("It has a professor already.")
        elif name is None or name not in vacancies.qualified[code]:
            why = _("That professor is no longer listed as able to teach it.")
        elif found := capacity.obstacle(name, code, assigned):
            held = [other for other, who in assigned.items() if who == name]
            why = reasons.obstacle(found, problem.professors[name], capacity.load(name, [*held, code]))
        else:
            assigned[code] = name
            yield pair, None
            continue
        yield (
            pair,
            _("%(discipline)s was left as it is. %(reason)s")
            % {"discipline": _title(vacancies, code), "reason": why},
        )


def _title(vacancies: Vacancies, code: str) -> str:
    discipline = vacancies.loaded.problem.disciplines[code]
    return titled(discipline.title, discipline.classes)
