"""Invented offerings under the headings that academic systems and departments give them."""

from itertools import product

import pytest

from tests.support.sheets import NAMES, PEOPLE, read

pytestmark = pytest.mark.django_db

DAYS = [("Monday", "Wednesday"), ("Tuesday", "Thursday")]
HOURS = [("07:40", "09:20"), ("09:35", "11:15"), ("11:15", "12:55")]
# Each column is a heading and the kind of value under it. Kinds in capitals must not be used.
SYSTEMS = {
    "Banner": "Select=FLAG;CRN=crn;Subj=subj;Crse=crse;Sec=section;Cmp=CAMPUS;Title=name;Days=day;"
    "Time=range;Cap=places;Act=students;Rem=SPARE;Instructor=person;Location=room",
    "Banner's report": "TERM_CODE=term;CRN=crn;SUBJ_CODE=subj;CRSE_NUMB=crse;SEQ_NUMB=section;"
    "CRSE_TITLE=name;MEET_DAYS=day;BEGIN_TIME=start;END_TIME=end;ROOM_CODE=room;MAX_ENRL=places;"
    "ENRL=students;PRIMARY_INSTRUCTOR_FIRST_NAME=first;PRIMARY_INSTRUCTOR_LAST_NAME=last",
    "PeopleSoft": "Class Nbr=crn;Subject=subj;Catalog=crse;Section=section;Descr=name;Component=KIND;"
    "Pat=day;Mtg Start=start;Mtg End=end;Facil ID=room;Cap Enrl=places;Tot Enrl=students;Last=last;"
    "First Name=first",
    "Workday": "Course Listing=coded;Section=section;Instructional Format=KIND;Section Status=FLAG;"
    "Meeting Patterns=when;Locations=room;Instructor(s)=person;Section Capacity=places;"
    "Enrollment Count=students",
    "Colleague": "Synonym=crn;Course Name=code;Section Number=section;Short Title=name;"
    "Meeting Days=day;Start Time=start;End Time=end;Bldg/Room=room;Faculty Name=person;Max Size=places;"
    "Waitlist=SPARE",
    "a British timetable": "Module Code=code;Module=name;Activity Type=KIND;Group=section;Weekday=day;"
    "Starts=start;Finishes=end;Allocated Location Name=room;Allocated Staff Name=person;"
    "Planned Size=students",
    "an Indian college": "Sl. No.=COUNT;Sub Code=code;Name of the Subject=name;Div=section;Day=day;"
    "Timing=range;Class Room No.=room;Name of the Faculty Member=person;Strength=students",
    "a scraper": "id=COUNT;course_code=code;course_name=name;section_no=section;day_of_week=day;"
    "time_from=start;time_to=end;venue=room;lecturer_name=person;seats_total=places;"
    "seats_available=SPARE",
    "SIGAA": "Cód. Componente=code;Componente Curricular=name;Cód. Turma=section;Docente(s)=person;"
    "Tipo=KIND;Situação=FLAG;Horário=when;Local=room;Qtde Vagas Ofertadas=places;"
    "Qtde Vagas Ocupadas=students",
    "JúpiterWeb": "coddis=code;nomdis=name;codtur=section;diasmnocp=day;horent=start;horsai=end;"
    "Prof(a).=person;Sala=room;Vagas=places",
    "TOTVS": "CODCOLIGADA=CAMPUS;CODDISC=code;NOMEDISC=name;CODTURMA=section;DIASEMANA=day;"
    "HORAINICIAL=start;HORAFINAL=end;CODSALA=room;CODPROF=STAFF;NOMEPROF=person;MAXALUNOS=places",
    "SUAP": "#=COUNT;Diário=crn;Sigla do Componente=code;Descrição do Componente=name;"
    "Professores=person;Horário de Aulas=when;Local de Aula=room;Qtd. de Vagas=places;"
    "Qtd. de Alunos=students",
    "SIE": "COD_ATIV_CURRIC=code;NOME_ATIV_CURRIC=name;COD_TURMA=section;DIA_SEMANA=day;"
    "HR_INICIO=start;HR_FIM=end;NUM_SALA=room;MATR_EXTERNA=STAFF;NOME_DOCENTE=person;"
    "VAGAS_OFERECIDAS=places",
    "a booking system": "Dia=day;Inicio=start;Fim=end;Turma / Tipo Reserva=section;"
    "Instrutor / Responsável=person;Unidade Curricular / Solicitante=name;"
    "Ambiente Educacional / Justificativa=room;Tipo de Agenda=KIND",
    "a department": "Cód.=code;Nome do componente ofertado=name;T.=section;Quem ministra=person;"
    "Dias e horários=when;Ensalamento=room;Previsão de alunos=students;Observações=FLAG",
    "Portugal": "Sigla UC=code;Designação=name;Turno=crn;Dia da semana=day;Hora início da aula=start;"
    "Hora fim da aula=end;Sala atribuída=room;Formador=person;Inscritos no turno=students",
    "SIIAU": "NRC=crn;Clave=code;Materia=name;Sec=section;CUP=places;DIS=SPARE;Hora=range;Días=day;"
    "Aula=room;Profesor=person",
    "Guaraní": "Código=code;Actividad=name;Comisión=section;Tipo de clase=KIND;Día=day;"
    "Hora de inicio=start;Hora de finalización=end;Espacio=room;Docentes=person;Cupo=places;"
    "Inscriptos=students",
    "Peru": "COD. CURSO=code;CURSO=name;GRUPO=section;DÍA=day;H. INICIO=start;H. TÉRMINO=end;"
    "AMBIENTE=room;DNI=STAFF;APELLIDOS Y NOMBRES=person;N° MATRICULADOS=students",
    "Mexico": "Clave UEA=code;Unidad de aprendizaje=name;Gpo=section;Horario=when;Salón=room;"
    "Académico=person;Cupo máximo=places",
    "Colombia": "Código asignatura=code;Espacio académico=name;Grupo=section;Día=day;Franja=range;"
    "Salón=room;Nombre del docente=person;Cupos totales=places;Cupos disponibles=SPARE",
    "a workshop": "curso=name;opcion=section;dia=day;hora=range;tipo=KIND;docente=person;aula=room",
}
# Where no heading tells, the column's values raise a question, whose likely answer is right.
ASKING = {
    "a department": "column-C",
    "a workshop": "column-B",
}


def meetings():
    """Each meeting's values by their kind. No professor or room has two at once."""
    for number, (name, section) in enumerate(product(NAMES, "12")):
        (first, last), (start, end) = PEOPLE[number % 5], HOURS[number // 2 % 3]
        subj, crse, days = ("ART", "BIO", "MAT")[number // 4], str(101 + number // 2), DAYS[number // 6]
        for day in days:
            yield {
                **{"name": name, "subj": subj, "crse": crse, "code": subj + crse, "section": f"0{section}"},
                **{"coded": f"{subj} {crse} - {name}", "crn": str(40_311 + 7 * number), "term": "2026/2"},
                **{"first": first, "last": last, "person": f"{first} {last}", "room": f"B{210 + number % 4}"},
                **{"day": day, "start": start, "end": end, "range": f"{start}-{end}"},
                **{"when": f"{day} {start}-{end}", "places": 40 + number, "students": 20 + number},
                **{"FLAG": "Open", "CAMPUS": "1", "SPARE": 20, "KIND": "LEC", "STAFF": 880_100 + number % 5},
                **{"COUNT": 2 * number + days.index(day) + 1},
            }


@pytest.mark.parametrize("system", SYSTEMS)
def test_an_export_is_read_with_at_most_one_question(system):
    headings, kinds = zip(*(column.split("=") for column in SYSTEMS[system].split(";")), strict=True)
    rows = [[str(one[kind]) for kind in kinds] for one in meetings()]

    found = read(";".join(headings), map(";".join, rows))

    assert " ".join(question.topic.key for question in found.report.open_questions) == ASKING.get(system, "")
    assert len(found.offering.matches) == 12
    for match, one in zip(found.offering.matches, list(meetings())[::2], strict=True):
        entry = match.after
        assert (match.offer.name, entry.professors, entry.rooms) == (
            one["name"],
            [one["person"]],
            [one["room"]],
        )
        assert len(entry.pins) == 4
        assert entry.places == (one["places"] if "places" in kinds else None)
        assert "students" not in kinds or entry.students == one["students"]
        assert match.offer.code.replace(" ", "") == one["code"] or {"code", "coded", "subj"}.isdisjoint(kinds)
