"""Terms and interruptions for the tests of runs and their pages."""

from scheduler.engine import solve as engine
from scheduler.models import Run
from scheduler.runs.start import start_run
from tests.support.problems import discipline
from tests.support.publishing import Campus


def two_courses(**rest):
    """CC and SI, which share the professor Ipê."""
    return Campus(
        discipline("Logic", "CC-1", "Ipê"),
        discipline("Networks", "CC-2", "Cedro"),
        discipline("Data", "SI-1", "Ipê"),
        **rest,
    )


def start(campus, courses="CC", semesters="all", **choices):
    """A run by the first course's coordinator."""
    user = campus.workspace(courses.split()[0]).user
    return start_run(user, campus.scope(courses, semesters), **choices)


def change(run, **fields):
    Run.objects.filter(pk=run.pk).update(**fields)
    run.refresh_from_db()
    return run


def while_solving(monkeypatch, happening):
    """Call `happening(problem, on_progress, should_stop)` once a run has its problem, and then solve it."""
    solve = engine.solve

    def interrupted(problem, options, on_progress, should_stop):
        happening(problem, on_progress, should_stop)
        return solve(problem, options, on_progress, should_stop)

    monkeypatch.setattr(engine, "solve", interrupted)
