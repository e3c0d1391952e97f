"""Importing sheets in tests, and reading back what they left."""

import io
from pathlib import Path

from scheduler.catalog.availability import read_availability
from scheduler.catalog.models import Appointment, Pin, Term
from scheduler.engine.week import clock
from scheduler.formats.sigaa import write_times
from timetabling.intake.sheets.choices import Choices, Target
from timetabling.intake.sheets.files.reading import read_sheets
from timetabling.intake.sheets.importing import import_sheet, preview_sheet
from timetabling.intake.sheets.uploads import term_named

SAMPLES = Path(__file__).parents[1] / "cases" / "sheets"
TERM = "2026/2"
NAMES = ["Álgebra Linear", "Botânica Geral", "Cálculo II", "Ética e Política", "História da Arte", "Lógica"]
PEOPLE = [("Ana", "Roxo"), ("Ivo", "Cedro"), ("Lia", "Braúna"), ("Rui", "Angico"), ("Eva", "Murta")]
HEADER = "Curso;Semestre;Disciplina;Créditos;Professor"


def sample(name):
    return (SAMPLES / name).read_bytes()


def csv(*lines):
    return "\n".join(lines).encode()


def xlsx(*rows, merged=()):
    from openpyxl import Workbook

    workbook, output = Workbook(), io.BytesIO()
    for row in rows:
        workbook.active.append(row)
    for cells in merged:
        workbook.active.merge_cells(cells)
    workbook.save(output)
    return output.getvalue()


def workbook(**sheets):
    from openpyxl import Workbook

    book, output = Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, lines in sheets.items():
        sheet = book.create_sheet(name.replace("_", " "))
        for line in lines:
            sheet.append(line.split(";"))
    book.save(output)
    return output.getvalue()


def preview(content, user=None, course=None, term=TERM, **choices):
    return preview_sheet(read_sheets(content), Target(term_named(term), user, course), Choices(**choices))


def load(content, user=None, course=None, term=TERM, **choices):
    return import_sheet(read_sheets(content), Target(term_named(term), user, course), Choices(**choices))


def read(headings, rows, **answers):
    """The preview of a list for course SI. An answer's key has `_` in place of `-`."""
    answers = {key.replace("_", "-"): answer for key, answer in answers.items()}
    return preview(csv(headings, *rows), supplied={"course": "SI"}, answers=answers)


def names(previewed):
    return [match.after.name for match in previewed.offering.matches]


def doubts(content, **choices):
    """Each doubt's message, by its cell, or else by its row."""
    questions = preview(content, **choices).report.open_questions
    return {doubt.cell or doubt.row: doubt.message or one.text for one in questions for doubt in one.doubts}


def asked(previewed):
    """The answer that each question goes by, after a "?" where the import waits for it."""
    questions = previewed.report.questions
    columns = [part for one in questions if one.topic.key == "meanings" for part in one.parts]
    return {one.topic.key: "?" * one.is_open + one.taken for one in (*questions, *columns)}


def notices(previewed):
    return "\n".join(f"{place}: {message}" for place, message in previewed.report.notices)


def offered(term=TERM):
    """Each discipline as (name, classes, periods, professors, pins), in the order that it came in."""
    term = Term.objects.get(name=term)
    week = term.schedule.week()
    return [
        (
            discipline.name,
            ", ".join(sorted(group.code for group in discipline.classes.all())),
            discipline.periods,
            ", ".join(sorted(professor.name for professor in discipline.professors.all())),
            write_times(week, [(pin.day, pin.period) for pin in discipline.pins.all()]),
        )
        for discipline in term.disciplines.order_by("pk").prefetch_related("classes", "professors", "pins")
    ]


def rooms(term=TERM):
    """The rooms of each discipline's pins, by its name."""
    found = {}
    for name, room in Pin.objects.filter(discipline__term__name=term).values_list(
        "discipline__name", "room__name"
    ):
        found.setdefault(name, set()).add(room)
    return found


def free(name, part="available"):
    """A professor's availability in SIGAA codes, or None if they are always free."""
    appointment = Appointment.objects.get(professor__name=name, term__name=TERM)
    week = appointment.term.schedule.week()
    times = getattr(read_availability(appointment, week), part)
    return None if times is None else write_times(week, times)


def meetings_of(discipline, previewed):
    """A previewed discipline's pins as clock times, with consecutive periods joined."""
    week, found = previewed.offering.timing.week, []
    for time in sorted(discipline.pins, key=week.slot.get):
        period = week.period(time.period)
        if found and found[-1][0] == time.day and period.start - found[-1][2] <= 20:
            found[-1][2] = period.end
        else:
            found.append([time.day, period.start, period.end])
    return ", ".join(f"{day} {clock(start)}-{clock(end)}" for day, start, end in found)
