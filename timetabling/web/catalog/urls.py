from django.urls import include, path

from timetabling.web.catalog.typed.kinds import ClassTable, DisciplineTable, ProfessorTable, RoomTable
from timetabling.web.catalog.views import choices, disciplines, entries, professors, students
from timetabling.web.common.access import COURSE

app_name = "catalog"

course_patterns = [
    path("classes/", entries.index, {"kind": ClassTable}, name="classes"),
    path("classes/add/", entries.edit_class, name="add_class"),
    path("classes/<int:pk>/", entries.edit_class, name="class"),
    path("classes/<int:pk>/remove/", entries.remove, {"kind": ClassTable}, name="remove_class"),
    path("classes/<int:pk>/subjects/", students.class_subjects, name="class_subjects"),
    path("requests/", students.requests, name="requests"),
    path("disciplines/", disciplines.index, name="disciplines"),
    path("disciplines/add/", disciplines.add, name="add_discipline"),
    path("disciplines/<int:pk>/", disciplines.edit, name="discipline"),
    path("disciplines/<int:pk>/split/", disciplines.split, name="split_discipline"),
    path("disciplines/<int:pk>/pins/", disciplines.pins, name="pins"),
    path("disciplines/<int:pk>/remove/", entries.remove, {"kind": DisciplineTable}, name="remove_discipline"),
    path("professors/", entries.index, {"kind": ProfessorTable}, name="professors"),
    path("professors/add/", professors.add, name="add_professor"),
    path("professors/<int:pk>/", professors.edit, name="professor"),
    path("professors/<int:pk>/availability/", professors.edit_availability, name="professor_availability"),
    path("professors/<int:pk>/remove/", entries.remove, {"kind": ProfessorTable}, name="remove_professor"),
    path("rooms/", entries.index, {"kind": RoomTable}, name="rooms"),
    path("rooms/add/", entries.edit_room, name="add_room"),
    path("rooms/<int:pk>/", entries.edit_room, name="room"),
    path("rooms/<int:pk>/remove/", entries.remove, {"kind": RoomTable}, name="remove_room"),
    path("choices/classes/", choices.classes, name="class_choices"),
    path("choices/courses/", choices.courses, name="course_choices"),
    path("choices/disciplines/", choices.disciplines, name="discipline_choices"),
    path("choices/professors/", choices.professors, name="professor_choices"),
    path("choices/rooms/", choices.rooms, name="room_choices"),
    path("history/", entries.history, name="history"),
]
# Buttons post to these, which have no page of their own.
action_patterns = [
    path("disciplines/<int:pk>/sections/", students.new_section, name="new_section"),
    path("requests/<int:pk>/remove/", students.remove_repeaters, name="remove_repeaters"),
    path("requests/list/", students.upload_list, name="request_list"),
    path("requests/list/remove/", students.remove_list, name="remove_request_list"),
]
urlpatterns = [path(COURSE, include(course_patterns + action_patterns))]
