import gc

from django.apps import AppConfig

ALLOCATIONS_BETWEEN_COLLECTIONS = 50_000  # Python's own is 700


class SchedulerConfig(AppConfig):
    name = "scheduler"

    def ready(self) -> None:
        # Loading a timetable makes tens of thousands of small objects and no cycles. Looking for garbage
        # among them again and again would take a quarter of an editor's request.
        gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)
