"""What a title says of the rows or the grid below it: `Curso: Letras – 3º semestre – Noturno`."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from timetabling.intake.sheets.cells.names import CLASS_WORD, ROLE
from timetabling.intake.sheets.cells.numbers import ORDINAL_NUMBERS, STAGE, read_semester
from timetabling.intake.sheets.cells.rooms import ROOM
from timetabling.intake.sheets.cells.words import CellError, plain, split
from timetabling.intake.sheets.columns import Column

SHIFT = (
    r"manh[aã]|ma[nñ]ana|matutin[oa]|morning|tarde|vespertin[oa]|afternoon"
    r"|noite|noche|noc?turn[oa]|night|evening|diurn[oa]"
)
HALF = r"(?:sem(?:estre|ester)?|[qc]ua[dt]rimestre|per[ií]odo)"
ORDINAL = (
    r"(?:\d\d?\.? ?(?:[ºª°]|[oa]\b|er|[rdtmvn]o|st|nd|rd|th)?\.?|"
    + "|".join(ORDINAL_NUMBERS).replace("e", "[eé]")
    + ")"
)
STAGES = (
    r"(?:semestre|semester|sem\b|per[ií]odo|termo|fase|etapa|s[eé]rie"
    r"|m[oó]dulo|ciclo|a[nñ]o|year|n[ií]vel|curso)"
)
DEGREE = r"(?:bacharelado|licenciatura|grado|gradua[cç][aã]o|t[eé]cnico|tecnologia|ing\.|lic\.) e[mn]"
# The term, each pattern giving its year and its half.
TERMS = [
    rf"\b(?P<half>[12])\.? ?[ºo°]?\.? ?{HALF}\.?(?: letivo)? ?(?:de |[-/] ?)?(?P<year>20\d\d)\b",
    rf"(?:{HALF}(?: letivo)?:? )?(?<![\d/.-])(?P<year>20\d\d) ?[-/._] ?(?P<half>[12]|ii?\b)(?![-/.]?\d)",
    r"\b(?P<half>fall|spring|summer|winter|autumn),? (?P<year>20\d\d)\b",
    r"[^|:(]*\b(?P<year>20\d\d) ?- ?(?:20)?\d\d\b(?![-/]\d)(?P<half>)(?:[^|:]*(?=\||$))?",
]
LABELLED = {
    Column.COURSE: (
        r"(?:curso|course|program(?:me|a)?|carrera)(?: ?: ?" rf"| superior de | de )(\D.*)|\b{DEGREE} (.+)"
    ),
    Column.SEATS: (
        r"(?:lugares|capacidade?|capacity|seats|aforo) ?:? ?(\d{1,4})\b.*" r"|\b(\d{1,4}) (?:lugares|seats)"
    ),
    Column.ROOM: rf"^(?:sala|aula|(?:class ?)?room|hall|venue|local|sal[oó]n)(?: no\.?)? ?: ?(.+)"
    rf"|^((?:(?!bloco){ROOM}|aula)\b\W*\S*\d.*)",
    Column.BUILDING: r"^((?:bloco|pr[eé]dio|building|edif[ií]cio|pabell[oó]n)\b.+)",
    Column.PROFESSOR: rf"^(?:(?:name of (?:the )?)?(?:{ROLE}|faculty|staff)(?: name)?) ?: ?(.+)",
    # "Group 2 Year 1" is of the first year.
    Column.SEMESTER: rf"(?<![\w/])((?!\d {STAGES} \d\b){ORDINAL} ?{STAGES}"
    rf"|{STAGES} ?:? ?(?:{ORDINAL}|[ivx]+))(?![\w/:])",
    Column.CLASS: rf"\b{CLASS_WORD}(?: ?: ?(\S{{1,20}})| (\w{{1,3}}|\S*\d\S*|[\"“]\w+[\"”])(?!\S))",
    Column.SHIFT: rf"(?:(?:turno|shift|per[ií]odo) ?:? ?)?\b({SHIFT}|integral)\b",
}
YEAR_AND_HALF = re.compile(r"\b([1-6])(?:st|nd|rd|th) year,? ([12])(?:st|nd) sem(?:ester)?\b", re.IGNORECASE)
# Brackets part a title too, unless they end a name such as "II BA(EN)".
BETWEEN_PARTS = r" [-–—] |[|,;\n]|::|(?<![A-Z])\(|\((?![A-Z]{2}\))|(?<![A-Z]\([A-Z]{2})\)"
FET_GROUP = re.compile(" Automatic (?:Group|Subgroup)")  # what FET calls a year with no groups
GENERIC = re.compile(r"(sheet|planilha|plan|hoja|folha|table|tabela|pagina|page) ?\d*")  # a sheet's name
FILLER = re.compile(
    r"(hor[aá]rios?|quadro|grade|timetable|time table|schedule|de|d[ao]s?|aulas?|clases|\W)*", re.I
)


class Title(NamedTuple):
    said: dict[Column, str]
    rest: list[str]  # the parts that carry no label, such as a bare `2A`


def title_of(cells: Iterable[str]) -> str:
    """Each cell is a part of the title, but a label such as `Curso:` goes with the cell after it."""
    label = rf".*:|curso|turno|course|shift|{CLASS_WORD}|{STAGE}"
    texts = filter(None, dict.fromkeys(cell[:300] for cell in cells))
    return "".join(f"{text} " if re.fullmatch(label, plain(text)) else f"{text} | " for text in texts)


@lru_cache(maxsize=4096)
def read_title(title: str) -> Title:
    said: dict[Column, str] = {}
    title, rest = FET_GROUP.sub("", title[:600]), []
    title = re.sub(r"([^\W\d]+) ?/ ?([^\W\d]+) ?: ?(\w+) ?/ ?(\w+)", r"\1: \3 | \2: \4", title)
    title = YEAR_AND_HALF.sub(lambda found: f"semester {2 * int(found[1]) + int(found[2]) - 2}", title)
    for pattern in TERMS:
        if found := re.search(pattern, title, re.IGNORECASE):
            years = [int(year) for year in re.findall(r"(?:\b20|(?<=-)|(?<=- ))(\d\d)\b", found[0])]
            if found["half"] or years[-1] - years[0] < 2:  # a longer span is that of a class's studies
                said.setdefault(Column.TERM, "/".join(filter(None, (found["year"], found["half"].lower()))))
            title = title.replace(found[0], " | ")
    title = re.sub(r"^([IV]{1,4}) [-–] (?=[A-Z]{2,6}\b)", r"\1 ", title)  # a year, and its course
    for part in split(BETWEEN_PARTS, title):
        if stage := re.fullmatch(r"(\d\d?) ?[º°] ?([A-Za-z]?)", part := _take_labelled(part, said)):
            said = {Column.SEMESTER: stage[1], **({Column.CLASS: stage[2]} if stage[2] else {}), **said}
        elif not FILLER.fullmatch(part):
            rest.append(part)
    return Title(said, rest)


def _take_labelled(part: str, said: dict[Column, str]) -> str:
    for column, pattern in LABELLED.items():
        if not (found := re.search(pattern, part, re.IGNORECASE)):
            continue
        text = next(filter(None, found.groups()))
        if column == Column.COURSE:  # its name runs up to whatever else is labelled
            text = _take_labelled(text, said)
        elif column == Column.SEMESTER:
            try:
                text = str(read_semester(text.replace(":", " ")))
            except CellError:
                continue
            # "1º ano A" names the class too.
            if re.fullmatch(r" ?[A-Z]", part[found.end() :]):
                said[Column.CLASS], part = part[-1], part[:-1]
        if text:
            said.setdefault(column, text.strip("\"'“”"))
        part = f"{part[: found.start()]} {part[found.end() :]}".strip(" -–:|")
    return part


def read_titles(titles: Iterable[str]) -> Title:
    """Several lines, of which the later overrule the earlier."""
    said: dict[Column, str] = {}
    rest = []
    for title in map(read_title, titles):
        said |= title.said
        rest += title.rest
    return Title(said, rest)
