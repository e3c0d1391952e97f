"""The four typed tables."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django.db.models import Count, Exists, F, OuterRef, QuerySet, Subquery
from django.utils.translation import gettext as _

from scheduler.catalog.access import Workspace, professors_of, rooms_of
from scheduler.catalog.availability import read_availabilities
from scheduler.catalog.load import class_loads, open_times, professor_loads
from scheduler.catalog.models import ClassGroup, Discipline, Elective, Pin, Professor, Room, TermRoom
from scheduler.catalog.removal import remove_class, remove_discipline, remove_professor, remove_room
from scheduler.catalog.search import Alphabetical
from scheduler.catalog.weeks import name_weeks, to_selectors
from timetabling.web.catalog.forms.classes import ClassForm
from timetabling.web.catalog.forms.disciplines import DisciplineForm
from timetabling.web.catalog.forms.professors import ProfessorForm
from timetabling.web.catalog.forms.rooms import IN_TERM, RoomForm
from timetabling.web.catalog.typed.columns import (
    ClassesColumn,
    Column,
    EmailColumn,
    FeaturesColumn,
    NamesColumn,
    NumberColumn,
    PatternColumn,
    ProfessorNameColumn,
    ProfessorsColumn,
    ShiftsColumn,
)
from timetabling.web.catalog.typed.table import Table

Facts = Iterable[Mapping[str, Any]]

PROFESSOR_HEADINGS = "professor,prof,teacher,instructor,docente"
STUDENT_HEADINGS = "students,alunos,estudantes,vagas"
ROOM_HEADINGS = "room,sala,local"
FEATURE_HEADINGS = "features,equipment,room type,recursos,equipamentos,tipo de sala"


def _name_column(headings: str, kind: type[Column] = Column) -> Column:
    return kind("name", _("Name"), "wide", headings=f"name,nome,{headings}", is_unique=True)


class ClassTable(Table):
    tab, route, form = "classes", "catalog:class", ClassForm
    removal = staticmethod(remove_class)
    searched = ("code", "label")

    def make_columns(self) -> Iterator[Column]:
        yield NumberColumn("semester", _("Semester"), headings="semester,semestre,período,fase,série")
        yield Column("label", _("Label"), headings="label,class,turma")
        yield ShiftsColumn("shifts", _("Shifts"), placeholder=_("Any shift"), headings="shift,turno")
        has_sizes = self.workspace.classes().exclude(size=None).exists()
        yield NumberColumn(
            "size", _("Students"), headings="students,size,alunos,estudantes", is_shown=has_sizes
        )
        yield Column("code", _("Code"), placeholder=_("Automatic"), headings="code,código", is_unique=True)

    def listed(self) -> QuerySet[ClassGroup]:
        classes = self.workspace.classes().annotate(taken=Count("disciplines"))
        flexible = Discipline.any_section.through.objects.filter(classgroup=OuterRef("pk"))
        optional = Elective.objects.filter(class_group=OuterRef("pk"))
        classes = classes.annotate(has_choices=Exists(flexible) | Exists(optional))
        return classes.order_by("semester", "code").prefetch_related("parents")

    def changeable(self) -> QuerySet[ClassGroup]:
        return self.workspace.classes()

    def new(self) -> ClassGroup:
        return ClassGroup(term=self.workspace.term, course=self.workspace.course)

    def facts(self, subjects: list[ClassGroup]) -> Facts:
        loads = class_loads(subjects, self.workspace.term, self.workspace.week)
        return [{"load": loads[group]} for group in subjects]


class DisciplineTable(Table):
    tab, route, form = "disciplines", "catalog:discipline", DisciplineForm
    removal = staticmethod(remove_discipline)
    searched = ("name", "code")

    def __init__(self, workspace: Workspace, usual_class: ClassGroup | None = None) -> None:
        super().__init__(workspace)
        self.usual_class = usual_class

    def make_columns(self) -> Iterator[Column]:
        url = self.workspace.url
        yield _name_column("discipline,subject,disciplina,nome da disciplina,matéria,componente curricular")
        yield ClassesColumn(
            "classes",
            _("Classes"),
            headings="class,turma",
            is_carried=True,
            default=str(self.usual_class or ""),
            search_url=url("rules:choices") + "?list=classes",
            workspace=self.workspace,
        )
        yield NumberColumn(
            "periods",
            _("Weekly periods"),
            headings="weekly periods,periods,credits,aulas,aulas semanais,aulas por semana,créditos",
        )
        yield ProfessorsColumn(
            "professors",
            _("Professors"),
            "wide",
            headings=PROFESSOR_HEADINGS,
            search_url=url("catalog:professor_choices"),
        )
        yield PatternColumn(
            "pattern", _("Meeting pattern"), "short", _("Any split"), headings="pattern,padrão"
        )
        rows = list(self.workspace.disciplines().order_by().values("subject", "places", "needs_room"))
        has_sections = any(row["subject"] or row["places"] is not None for row in rows)
        may_need_rooms = not rows or any(row["needs_room"] for row in rows)
        has_rooms = may_need_rooms and self.workspace.term.rooms.exists()
        has_features = has_rooms and bool(self.workspace.term.room_features())
        yield NumberColumn("places", _("Places"), headings="places,vagas", is_shown=has_sections)
        yield NumberColumn(
            "students", _("Students"), headings=STUDENT_HEADINGS, is_shown=has_rooms, hides_zero=True
        )
        yield FeaturesColumn(
            "room_features",
            _("Its room must have"),
            "short",
            headings=FEATURE_HEADINGS,
            is_shown=has_features,
        )
        search = url("catalog:room_choices")
        yield NamesColumn(
            "rooms", _("Allowed rooms"), headings=ROOM_HEADINGS, search_url=search, is_shown=has_rooms
        )

    def listed(self) -> QuerySet[Discipline]:
        rows = self.workspace.disciplines().prefetch_related("classes", "professors", "rooms", "weeks")
        rows = rows.annotate(is_pinned=Exists(Pin.objects.filter(discipline=OuterRef("pk"))))
        course, flexible = self.workspace.course, Discipline.any_section.through.objects
        rows = rows.annotate(
            is_elective=Exists(
                Elective.objects.filter(discipline=OuterRef("pk"), class_group__course=course)
            ),
            term_has_rooms=Exists(self.workspace.term.rooms.all()),
            is_any_section=Exists(flexible.filter(discipline=OuterRef("pk"), classgroup__course=course)),
        )
        return rows.order_by(Alphabetical("name"), "pk")

    def changeable(self) -> QuerySet[Discipline]:
        return self.workspace.disciplines()

    def new(self) -> Discipline:
        return Discipline(term=self.workspace.term)

    def facts(self, subjects: list[Discipline]) -> Facts:
        kinds = list(self.workspace.term.week_kinds.values_list("name", flat=True))
        return [
            {"weeks": name_weeks(to_selectors([kind.name for kind in row.weeks.all()], kinds))}
            for row in subjects
        ]


class ProfessorTable(Table):
    tab, route, form = "professors", "catalog:professor", ProfessorForm
    removal = staticmethod(remove_professor)

    def make_columns(self) -> Iterator[Column]:
        yield _name_column(PROFESSOR_HEADINGS, ProfessorNameColumn)
        yield EmailColumn("email", _("E-mail"), "wide", is_unique=True, is_private=True)
        yield NumberColumn(
            "workload", _("Workload"), placeholder=_("No limit"), headings="workload,carga horária,carga,CH"
        )
        yield NumberColumn("max_days", _("Most days a week"), headings="days,dias", is_private=True)

    def listed(self) -> QuerySet[Professor]:
        appointment = self.workspace.term.appointments.filter(professor=OuterRef("pk"))
        rows = self.workspace.professors().annotate(
            **{name: Subquery(appointment.values(name)) for name in ("workload", "max_days")}
        )
        return rows.order_by(Alphabetical("name"), "pk").prefetch_related("courses")

    def changeable(self) -> QuerySet[Professor]:
        return self.workspace.professors() & professors_of(self.workspace.user)

    def new(self) -> Professor:
        return Professor()

    def facts(self, subjects: list[Professor]) -> Facts:
        loads = professor_loads(subjects, self.workspace.term, self.workspace.week)
        return [{"load": loads[professor]} for professor in subjects]


class RoomTable(Table):
    tab, route, form = "rooms", "catalog:room", RoomForm
    removal = staticmethod(remove_room)

    def make_columns(self) -> Iterator[Column]:
        yield _name_column(ROOM_HEADINGS)
        yield NumberColumn("capacity", _("Seats"), headings="seats,capacity,lugares,capacidade")
        yield Column("building", _("Building"), headings="building,prédio,bloco")
        yield FeaturesColumn("features", _("Features"), "wide", headings=f"{FEATURE_HEADINGS},type,tipo")

    def listed(self) -> QuerySet[Room]:
        rooms = Room.objects.filter(terms__term=self.workspace.term).annotate(
            in_term=F("terms"), **{name: F(f"terms__{name}") for name in IN_TERM}
        )
        return rooms.order_by(Alphabetical("name"), "pk").prefetch_related("courses")

    def changeable(self) -> QuerySet[Room]:
        return rooms_of(self.workspace.user).filter(terms__term=self.workspace.term)

    def new(self) -> Room:
        return Room()

    def facts(self, subjects: list[Any]) -> Facts:
        week = self.workspace.week
        availability = read_availabilities(self.workspace.term.rooms.filter(room__in=subjects), week)
        parts = defaultdict(list)
        links = TermRoom.parts.through.objects.filter(termroom__in=[room.in_term for room in subjects])
        for whole, name in links.order_by("room__name").values_list("termroom", "room__name"):
            parts[whole].append(name)
        return [
            {"available": len(open_times(availability[room.in_term], week)), "parts": parts[room.in_term]}
            for room in subjects
        ]
