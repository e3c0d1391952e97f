from scheduler.loading.problem import load_for_run
from scheduler.models import Effort
from scheduler.runs.execute import execute_run
from scheduler.runs.start import start_run
from tests.support.dates import LAST, RunningTerm, march, set_today
from tests.support.problems import discipline


def test_a_run_works_around_weekly_bookings_that_still_have_dates(db, monkeypatch):
    set_today(monkeypatch, march(11))
    running = RunningTerm(discipline("A", "CC-1", rooms=["Lab"], pattern=[2]), places={})
    for day in range(2, 7):
        running.book("Lab", march(day), "7-12" if day == 5 else "7-23", repeats_until=LAST)
    running.book("Lab", march(19), "20-23")  # once
    running.book("Lab", march(5), "20-23", repeats_until=march(10))  # over
    run = start_run(running.cc.user, running.scope("CC"), effort=Effort.MATCHING)
    assert len(load_for_run(run).problem.pinned) == 5 * 6 - 2

    execute_run(run.pk)
    run.refresh_from_db()
    assert sorted(run.draft.lessons.values_list("day", "period")) == [("Thu", "N1"), ("Thu", "N2")]
