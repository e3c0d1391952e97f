"""python -m benchmarks.staffing INSTANCES [--courses 40]

Times starting a new term from a published campus, and suggesting professors for the whole of its largest
course. INSTANCES is the folder that holds campus.py.
"""

import argparse
import random
from pathlib import Path
from typing import Any

from benchmarks.load.campus import Campus, open_campus
from benchmarks.load.measuring import Visitor, print_row, print_table
from scheduler.catalog.access import Workspace
from scheduler.catalog.models import Term
from scheduler.users.models import User
from timetabling.intake.next_term.copying import Part
from timetabling.staffing.preferences import rank_professors
from timetabling.staffing.proposals import propose_staffing

CANDIDATES = 5  # for each discipline


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("instances", type=Path)
    parser.add_argument("--courses", type=int, default=40)
    arguments = parser.parse_args()
    with open_campus(arguments.instances, arguments.courses) as campus:
        print_table(["Step", "ms"])
        time_copies(campus)
        time_suggestions(campus.workspace)


def time_copies(campus: Campus) -> None:
    workspace, source = campus.workspace, campus.workspace.term
    form = {"source": source.pk, "parts": Part.values}
    send("start a term with every course", campus.admin, "/terms/new/", form | {"name": "Next"})
    form["target"] = Term.objects.create(name="Empty", schedule=source.schedule).pk
    send("copy one course", workspace.user, workspace.url("staffing:next_term"), form)


def time_suggestions(workspace: Workspace) -> None:
    rng, disciplines = random.Random(1), list(workspace.disciplines())
    professors = list(workspace.professors().values_list("pk", flat=True))
    for discipline in disciplines:
        rank_professors(workspace, discipline, rng.sample(professors, CANDIDATES))
        discipline.professors.clear()
    pairs = [str(suggestion.pair) for suggestion in propose_staffing(workspace).suggestions]
    for step, address in {
        "open a professor's link": workspace.term.rounds.get().invitations.all()[0].get_absolute_url(),
        "rank professors": workspace.url("staffing:rank", disciplines[0].pk),
        f"suggest for {len(disciplines)} disciplines": workspace.url("staffing:suggest"),
    }.items():
        send(step, workspace.user, address)
    send(
        f"accept {len(pairs)} suggestions", workspace.user, workspace.url("staffing:accept"), {"pair": pairs}
    )


def send(step: str, user: User, address: str, form: dict[str, Any] | None = None) -> None:
    visitor = Visitor(user)
    timing = visitor.send(address, form, "post", 302)[1] if form else visitor.time(address)
    print_row(step, timing.milliseconds)


if __name__ == "__main__":
    main()
