from scheduler.models.drafts import Draft, DraftLesson, Semesters
from scheduler.models.editing import *  # noqa: F403
from scheduler.models.publishing import *  # noqa: F403
from scheduler.models.runs import *  # noqa: F403

__all__ = ["Draft", "DraftLesson", "Semesters"]
