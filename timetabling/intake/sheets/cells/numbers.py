"""Counts, hours and semesters."""

import re
from fractions import Fraction
from functools import lru_cache

from django.utils.translation import gettext as _

from timetabling.intake.sheets.cells.words import CellError, plain, split

MAX_SEMESTER = 99
NUMBER = r"\d{1,9}(?:[.,]\d{1,20})?(?:e[+-]?\d{1,2})?"
UNIT = (
    r"(?:h|hs|hrs?|horas?|hours?|h/?a|horas?[- ]aulas?|aulas?|cr|creditos?|credits?|periodos?|periods?"
    r"|pts|points?|units?|tempos?|cupos?|lugares|alumnos?|vagas?|alunos?|students?|seats?)\.?"
    r"(?: ?/ ?(?:s|sem|semana|week)| semanais| por semana| a week)?"
)
MONTH = r"(?:jan|fe[vb]|mar|a[bp]r|ma[iy]|jun|jul|a[gu][og]|se[tp]|o[uc]t|nov|de[zc])[a-z]*\.?"
DATE = re.compile(
    rf"\d{{1,4}}([-/.])\d{{1,2}}\1\d{{1,4}}([ t].*)?|\d{{1,2}}([-/ ]| de ){MONTH}([-/ ,]+\d+)?"
    rf"|{MONTH}[-/ ]\d+([-/ ,]+\d+)?|[345]\d{{4}}([.,]0+)?"  # the last is a date as a spreadsheet counts it
)
# The weekly hours of lectures, tutorials and practicals, which credits may follow: "3-1-0" or "3-0-2-4".
PARTED_LOAD = re.compile(r"\[?(\d) ?- ?(\d) ?- ?(\d\d?)\b")
OUT_OF = re.compile(r"\d{1,4} ?/ ?(?=\d{1,4}(?: \w+)?$)")  # what stands before the places in "18/50"
ISO_DATE = re.compile(r"(20\d\d-\d\d-\d\d)(?: 00:00:00)?")
SEASON = r"(?:fa|fall|sp|spring|su|summer|wi|winter|autumn|in|interim|otono|primavera|verano|verao)"
TERM = re.compile(
    r"(19|20)\d\d ?[-/._] ?(\d{1,2}|i{1,3}|[ab])|\d\w?\.? ?(sem\w*)? ?(de|[-/.])? ?(19|20)\d\d"
    rf"|(20)?\d\d ?[-/]? ?{SEASON}|{SEASON} ?[-/]? ?(20)?\d\d|fall|spring"
    r"|20\d\d ?[-/] ?(20)?\d\d"
)
ELECTIVE = re.compile(
    r"(eletiv|electiv|optativ|optional|opcional|complementar)\w*\b.*|opt?|ele?t?|livre|0|[-*;/ ]+"
)
ELECTIVE_WORD = r"(?:ele[c]?tiv|optativ|optional|opcional|opcao|opt?\b|livre|escolha)"
CATEGORY = re.compile(
    rf"{ELECTIVE_WORD}|ob[rl]ig|obr?\b|fixa|any section|qualquer |required|mandatory|compulsory|core\b"
)
STAGE = (
    r"(?:semestres?|semesters?|sem|periodos?|per|termos?|term|fases?|etapas?|serie|nivel"
    r"|modulo|ciclo|(?:[qc]ua[dt]r|tr)imestre|ano|year|level|curso|grado|s|p|n)"
)
ORDINALS = [
    "i primeiro primeira primer primero first",
    "ii segundo segunda second",
    "iii terceiro terceira tercer tercero third",
    "iv cuarto quarto quarta fourth",
    "v quinto quinta fifth",
    "vi sexto sexta sixth",
    "vii septimo setimo setima seventh",
    "viii octavo oitavo oitava eighth",
    "ix noveno nono nona ninth",
    "x decimo decima tenth",
    "xi eleventh",
    "xii twelfth",
]
ORDINAL_NUMBERS = {word: number for number, words in enumerate(ORDINALS, 1) for word in words.split()}


@lru_cache(maxsize=1024)
def read_amount(text: str) -> Fraction:
    """A number as in `4`, `4,0`, `60h`, `60:00`, `2+2` or `4 (2T+2P)`."""
    if credits := re.fullmatch(r"(\d) ?\(\d(?: ?[-,] ?\d){1,2}\)", text):  # and then its theory and practice
        return Fraction(credits[1])
    detailed = re.fullmatch(r"([^()]+?) ?\(([^()]+)\)", text)
    if detailed and (whole := read_amount(detailed[1])) == read_amount(detailed[2]):
        return whole
    total = Fraction(0)
    for part in plain(text).split("+") if "e+" not in plain(text) else [plain(text)]:
        if hours := re.fullmatch(r"(\d{1,4})[:h]([0-5]\d)(?::00|min|h)?", part.strip()):
            total += int(hours[1]) + Fraction(int(hours[2]), 60)
        elif number := re.fullmatch(rf"({NUMBER}) ?(?:{UNIT}|[tp])?", part.strip()):
            total += Fraction(number[1].replace(",", "."))
        else:
            raise CellError(_("“%(text)s” is not a number.") % {"text": text})
    return total


def read_count(text: str) -> int:
    amount = read_amount(text)
    if amount.denominator != 1:
        raise CellError(_("“%(text)s” is not a whole number.") % {"text": text})
    return int(amount)


def read_semester(text: str) -> int:
    """A semester as in `2`, `2º`, `II`, `segundo` or `2nd semester`."""
    words = plain(text)
    if DATE.fullmatch(words):
        raise CellError(
            _("“%(text)s” is a date: a spreadsheet makes one of something like 2/3. Which semester is meant?")
            % {"text": text}
        )
    if TERM.fullmatch(words):
        raise CellError(
            _("“%(text)s” is a term of the calendar. Which semester of the course is meant?") % {"text": text}
        )
    found = re.fullmatch(
        rf"(?:{STAGE}\.? ?(?=\d)|{STAGE}\.? )?"
        rf"(?:({NUMBER})\.? ?(?:[oa°]|st|nd|rd|th|er|[rdtmvn]o)?\.? ?|([a-z]+)(?: |$)){STAGE}?",
        words,
    )
    number = found and (Fraction(found[1].replace(",", ".")) if found[1] else ORDINAL_NUMBERS.get(found[2]))
    if not number or number != int(number) or number > MAX_SEMESTER:
        raise CellError(
            _("“%(text)s” is not a semester. Write its number, or “2 and 4” for classes taught together.")
            % {"text": text}
        )
    return int(number)


def read_semesters(text: str, courses: int = 1) -> list[int]:
    """One semester or several. `2/3` is a list only beside as many courses, since it can mean either."""
    if re.fullmatch(r"\d{1,2}º?( ?[/,] ?[1-9]\d?º?)+", text) and len(parts := split("[/,]", text)) == courses:
        return [read_semester(part) for part in parts]
    return [read_semester(part) for part in split(r"[;\n&]|, |(?<=[º°ª]),| e | and ", text) or [text]]


def dates_in(text: str) -> list[str]:
    """The whole dates in a text, as they are written. Those of `08/25-12/05` need no year."""
    if found := re.fullmatch(r"([0-3]\d/[0-3]\d) ?- ?([0-3]\d/[0-3]\d)", text):
        return list(found.groups())
    whole = r"\b(?:20\d\d([-/])\d\d\1\d\d|\d\d?([-/.])(?:\d\d?|[A-Za-z]{3})\2(?:20)?\d\d)(?!\d)"
    return [found[0] for found in re.finditer(whole, text[:500])]
