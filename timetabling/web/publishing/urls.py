from django.urls import path

from timetabling.web.common.access import COURSE
from timetabling.web.publishing import joint, reviews, versions, workbooks

app_name = "publishing"
urlpatterns = [
    path(COURSE + "drafts/<int:pk>/publish/", reviews.publish, name="publish"),
    path(COURSE + "drafts/<int:pk>/overview.xlsx", workbooks.draft_workbook, name="draft_workbook"),
    path(COURSE + "published/<int:pk>/overview.xlsx", workbooks.version_workbook, name="version_workbook"),
    path(COURSE + "published/", versions.overview, name="versions"),
    path(COURSE + "published/warning/", versions.warning, name="warning"),
    path(COURSE + "published/<int:pk>/", versions.version, name="version"),
    path(COURSE + "published/<int:pk>/restore/", reviews.restore, name="restore"),
    path(COURSE + "published/<int:pk>/reopen/", versions.reopen, name="reopen"),
    path(COURSE + "published/<int:pk>/repair/", versions.repair, name="repair"),
    path(COURSE + "published/<int:pk>/withdraw/", versions.withdraw, name="withdraw"),
    path(COURSE + "published/joint/", joint.ask, name="joint"),
    path(COURSE + "published/joint/answer/", joint.answer, name="answer"),
    path(COURSE + "published/joint/<int:pk>/", joint.release, name="release"),
]
