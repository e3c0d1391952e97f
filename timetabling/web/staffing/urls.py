from django.urls import path

from timetabling.web.common.access import COURSE
from timetabling.web.staffing import answer, availability, next_term, proposals, rounds

app_name = "staffing"
urlpatterns = [
    path("private/<str:token>/answer/", answer.answer, name="answer"),
    path(COURSE + "availability/", availability.page, name="availability"),
    path(COURSE + "availability/overview.xlsx", availability.workbook, name="availability_workbook"),
    path(COURSE + "round/", rounds.overview, name="round"),
    path(COURSE + "round/invite/", rounds.invite, name="invite"),
    path(COURSE + "round/send/", rounds.send, name="send_links"),
    path(COURSE + "round/close/", rounds.close, name="close_round"),
    path(COURSE + "round/links/<int:pk>/send/", rounds.send, name="send_link"),
    path(COURSE + "round/links/<int:pk>/revoke/", rounds.revoke, name="revoke_link"),
    path(COURSE + "round/links/<int:pk>/renew/", rounds.renew, name="renew_link"),
    path(COURSE + "staffing/", proposals.suggest, name="suggest"),
    path(COURSE + "staffing/accept/", proposals.accept, name="accept"),
    path(COURSE + "staffing/qualify/", proposals.qualify, name="qualify"),
    path(COURSE + "staffing/<int:pk>/", proposals.rank, name="rank"),
    path(COURSE + "next-term/", next_term.copy_course, name="next_term"),
    path(COURSE + "next-term/forget/", next_term.forget, name="forget_timetable"),
    path("terms/new/", next_term.new_term, name="new_term"),
]
