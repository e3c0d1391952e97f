from scheduler.models.dates import Absence, CalendarRevision, DatedChange, Participant, RequiredWeeks
from scheduler.models.drafts import Draft, DraftLesson, Edit, Semesters
from scheduler.models.publishing import Holiday, Involvement, MoveRequest, ProfessorLink, Publication, Release
from scheduler.models.runs import Effort, Run, RunPreferences
