"""Loading a course's unstaffed disciplines for the engine, with everything that their candidates teach."""

from collections import defaultdict
from dataclasses import dataclass

from scheduler.catalog.access import Workspace
from scheduler.catalog.naming import fold
from scheduler.loading.catalog import LoadedProblem, load_catalog
from scheduler.loading.commitments import Resources, published_commitments
from scheduler.loading.fixed_lessons import with_commitments
from scheduler.loading.scope import Scope, SomeDisciplines
from timetabling.staffing.preferences import qualifications_by_subject, wishes_by_subject


@dataclass(frozen=True)
class Vacancies:
    """Disciplines are keyed by code, and professors by name."""

    loaded: LoadedProblem
    qualified: dict[str, dict[str, int | None]]  # for every unstaffed discipline
    wishes: dict[str, dict[str, int | None]]  # for every professor who ranked something on offer

    def volunteers(self, discipline: str) -> list[str]:
        """The professors who asked for a discipline and are not listed as able to teach it."""
        asked = (name for name, wanted in self.wishes.items() if wanted.get(discipline))
        return [name for name in asked if name not in self.qualified[discipline]]


def load_vacancies(workspace: Workspace) -> Vacancies:
    qualifications, asked = qualifications_by_subject(workspace), wishes_by_subject(workspace)
    offered = workspace.disciplines()
    vacant = {
        code: qualifications[fold(name)]
        for code, name in offered.filter(professors=None).values_list("code", "name")
    }
    wishes: defaultdict[str, dict[str, int | None]] = defaultdict(dict)
    for code, name in offered.values_list("code", "name"):
        for professor, choice in asked[fold(name)].items():
            wishes[professor.name][code] = choice
    loaded = _load_problem(workspace, {row.professor_id for rows in vacant.values() for row in rows})
    qualified = {
        code: {row.professor.name: row.rank for row in rows}
        for code, rows in vacant.items()
        if code in loaded.discipline_keys  # it may have been deleted between two queries
    }
    return Vacancies(loaded, qualified, dict(wishes))


def _load_problem(workspace: Workspace, candidates: set[int]) -> LoadedProblem:
    term, course = workspace.term, (workspace.course.pk,)
    taught = term.disciplines.filter(professors__in=candidates)
    keys = {
        key
        for rows in (Scope(term, course).disciplines(), taught)
        for key in rows.values_list("pk", flat=True)
    }
    loaded = load_catalog(SomeDisciplines(term, course, keys=tuple(keys)), candidates)
    resources = Resources(candidates, set(workspace.classes().values_list("pk", flat=True)), ())
    return with_commitments(
        loaded, published_commitments(Scope(term, course), resources, loaded.problem.week)
    )
