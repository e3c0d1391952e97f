"""The words and patterns in which sheets write days and times, in Portuguese, English and Spanish.

The days' full names are also known in Catalan, Galician and French.
"""

import re

from scheduler.catalog.bells import SHIFT_PATTERNS
from scheduler.formats.sigaa import DAY_DIGITS

DAY_WORDS = {
    "Mon": "seg|segundas?|mo|mon|mondays?|lu|lun|lunes|2 ?af?|2as|2f|dilluns|luns|lundi",
    "Tue": "ter|terc|tercas?|tu|tues?|tuesdays?|ma|mart?|martes|3 ?af?|3as|3f|dimarts|mardi",
    "Wed": "qua|quar|quartas?|we|weds?|wednesdays?|mi|mie|mierc?|miercoles|4 ?af?|4as|4f"
    "|dimecres|mercores|mercredi",
    "Thu": "qui|quin|quintas?|th|thu|thurs?|thursdays?|ju|juev?|jueves|5 ?af?|5as|5f|dijous|xoves|jeudi",
    "Fri": "sext?|sextas?|fr|fri|fridays?|vi|vier?|viernes|6 ?af?|6as|6f|divendres|venres|vendredi",
    "Sat": "sa|sab|sabados?|sat|saturdays?|dissabte|samedi",
    # "Do" is also a Portuguese preposition, so it is a day only if no word follows it.
    "Sun": r"su|do(?= *(?:$|[^\w ]|\d\d?[:h]))|dom|domingos?|sun|sundays?",
}
SHIFT_WORDS: dict[str, tuple[str, ...]] = {
    **{pattern: (shift,) for shift, pattern in SHIFT_PATTERNS.items()},
    "diurn[oa]|daytime": ("morning", "afternoon"),
    "(?:periodo )?integral|dia (?:todo|inteiro)|todo o dia|all day|full[- ]time|any ?time|livre"
    "|(?:qualquer|todos os) (?:horario|turno|periodo)s?|todos": ("",),
}
SHIFT_LETTERS = {
    "m": "morning",
    "t": "afternoon",
    "v": "afternoon",
    "n": "night",
    "d": "diurno",
    "i": "integral",
}
DAY_OF_DIGIT = {digit: day for day, digit in DAY_DIGITS.items()}

DATE = r"(?:\d{1,2}/\d{1,2}/\d{2,4}|\d{4}-\d\d-\d\d)"
UNTIL = r" ?(?:[-–]|a|até|ate|to) ?"
DATES = re.compile(rf"\(? ?(?:{DATE}(?:{UNTIL}{DATE})?|(?<![\d:/])\d\d/\d\d{UNTIL}\d\d/\d\d(?![\d:/])) ?\)?")
HALF = r"(?: ?[ap]\.?m\b\.?|(?<=:\d\d)[ap]\b(?! ?\d))"  # "2 pm" or "2:00p"
HOUR = rf"\d{{1,2}}(?:[:h.]\d\d(?::\d\d)?)?(?: ?(?:horas?|hrs?|hs|h|min|m)\b)?{HALF}?"
THROUGH = r"(?:as|ate as|ate|a|to|until|through)"
DAY = "(?:" + "|".join(DAY_WORDS.values()) + r")\b\.?(?:[- ]?(?:feiras?|f)\b\.?)?"
CODE = r"[mtn]\d"
DASHED_DAYS = re.compile(rf"\b({DAY}) ?- ?(?={DAY})")
WORKDAYS = r"(?:dias uteis|weekdays|m-f)\b"
# A day's name or a range of days, which must not be read letter by letter: `Mar` is not `Ma` and `R`.
NOT_INITIALS = re.compile(rf"\b(?=\w{{3}}){DAY}|{DASHED_DAYS.pattern}|^{WORKDAYS}")
NO_TIME = re.compile(
    r"ead|a distancia|virtual|arr|on-?line|remot[oae]|assincron[oa]|async(hronous)?|sem horario( \w+)?"
    r"|(horario )?a (definir|combinar)( (com|pel[ao]) \D+)?|(to be |by )?arrange(d|ment)"
    r"|tb[ad]([-/ ]+tb[ad])+|by ap\w+|not scheduled|does not meet|no meetings?\D*|sin horario|to be \w+"
)
# Other ways to write clock times, each with the usual way.
RESPELLINGS = [
    (re.compile(pattern), usual)
    for pattern, usual in {
        r"(?<=\w)_(?=\d)": "-",  # 8am_9am
        r"(?<=\d\.\d\d)\.00\b": "",  # 10.15.00
        r"(?<=:\d\d)(?=[mtwrf][mtwrfhu]*$)(?!m$)": " ",  # 9:20MWF
        r"(?<=\d)\. (?=[0-5][05]\b)": ".",  # 10. 50
        r"(?<=\d):(0|\d\d):(?=[ap]m)": r":\1",  # 8:55:am
        r"(?<=\d):0(?!\d)": ":00",
        rf"(?<=\d:\d\d)(?=[a-z]{{3}})(?={DAY})": "; ",  # 16:10martes, where a line break was lost
        r"(?<=\d) ?([ap])\. m\b\.?": r"\1m",  # 2:00 p. m.
        r"(?<=12) ?noon\b|(?<=12[:.]00) ?(?:noon|nn|m)\b": "pm",
        r"(?<=day)(?=[a-z]{3})": " ",  # MondayWednesday
        rf"\b(?=[a-z]{{3}})({'|'.join(DAY_WORDS.values())})(?=\d\d?[-:h]\d)": r"\1 ",  # seg19:00, martes15-17
        r"((?:lu|ma|mi|ju|vi|sa)+)(\d\d)a(\d\d)": r" \1 \2:00-\3:00 ",  # LuMi08a12
        r"(?<=:\d\d:\d\d)(?:\.0+)?z?\b|^t(?=\d\d:)": "",  # T14:00:00.000Z, after its date
        r"\b([2-7])-(?=[mtn]\d)": r"\1",  # 2-M1
        r"(?<![\d:])(\d\d?);(?=[0-5][05]\b)(?!\d\d[:h])": r"\1:",  # 8;00
        r"(?<=\d) ?h ?: ?(?=\d\d)|(?<=\d) ?: ?(?=\d\d\b)": ":",  # 19h:00
        r"(?<![\d:.])([01]?\d)([0-5]\d)(?= ?[ap]m\b)": r"\1:\2",  # 930 am
        r"(?<![\d:.,])([012]?\d)[.,]5(?= ?(?:-|a |to ))": r"\1:30",  # 18.5 a 20
        r"(?<=[-ao] |\d-)([012]?\d)[.,]5(?![\d.:])": r"\1:30",
        r"(?<![\d:/])(?<!:\d\d-)(\d\d?:\d\d)/(\d\d?:\d\d)(?![-/:])": r"\1-\2",  # 16:20/18:00
        # 1840 a 2040, but not a year, nor the start in 2.0740-2
        r"(?<![\d.:/])([012]?\d)[:.,]?([0-5][05])( ?- ?| as? | to )([012]?\d)[:.,]?([0-5][059])(?![\d:/])": (
            r"\1:\2\3\4:\5"
        ),
        # 08:00 10:00, but not in a longer list of starts
        r"(?<![\d:/.-])(?<![\d-] )([012]\d):?([0-5]\d) ([012]\d):?([0-5]\d)(?![\d:/]| ?[-\d]| as? )": (
            r"\1:\2-\3:\4"
        ),
    }.items()
]
PERIOD = (
    r"(?:aulas?|horarios?|hora|periodos?|periods?|tempos?|bloques?|modulo|turno|hour|slot|lesson|lecture)"
)
TOKEN = re.compile(
    "|".join(
        f"(?P<{kind}>{pattern})"
        for kind, pattern in {
            "counted": r"[1-7]\.[012]\d[0-5]\d-[1-9]\b",
            "numbered": (
                rf"\d\d?\.? ?(?:[oa°]|st|nd|rd|th|er|[rdtmv][oa])\.? ?{PERIOD}\b"
                rf"|(?:{PERIOD} ?|[hp])\d\d?\b(?![:.h]\d)"
            ),
            "sigaa": r"[1-7]{1,7}(?:[mtvn]\d{1,9})+\b|(?<!\w )[1-7]{1,7} ?(?:[mtn] ?\d{1,9})+\b",
            "codes": rf"{CODE} ?(?:-|{THROUGH}) ?{CODE}\b(?!-)",
            "code": r"(?:[mtn]\d{1,9})+\b",
            "days": rf"{DAY} {THROUGH} {DAY}",
            "dashed": rf"{DAY}(?: ?- ?{DAY})+",
            "clocks": rf"{HOUR}(?: ?[-~] ?| {THROUGH} |(?<=h)as?){HOUR}(?![\w:])",
            "day": DAY,
            "workdays": WORKDAYS,
            # M and T alone are shifts, unless a time or another day follows.
            "letters": r"(?![mt]{1,2}\b(?![ ,/:&+-]+(?:\d|(?:[wrf]|th?|tu)\b)))"
            r"(?=[mtwrfl]|ju|vi|su[mtwrf]\w* \d|s\b(?!\W+no?\b))"
            r"(?:(?:su)?(?:mo?)?(?:tu?)?(?:we?)?(?:th|r)?(?:fr?)?(?:sa?)?(?:su)?"
            r"|(?:lu)?(?:ma)?(?:mi)?(?:ju)?(?:vi)?(?:sa)?)"
            r"(?:\b|(?=\d\d?:))(?<=[a-z])",
            "week": r"(?:todos os dias|every ?day|diariamente|daily)\b",
            "after": rf"(?:apos|depois d[ae]s?|a partir d[ae]s?|after)(?: as)? {HOUR}(?![\w:])",
            "before": rf"(?:ate|antes d[ae]s?|before|until)(?: as)? {HOUR}(?![\w:])",
            "clock": rf"(?=\d+ ?[:h.ap]){HOUR}(?![\w:]|\.\d)",
            "shift": rf"(?:{'|'.join(SHIFT_WORDS)})\b",
            "number": r"(?:1\d|2[0-3]|0?[1-9])\b(?![:.]\d)",
            "filler": r"[-\s,;:./|&+()\[\]]+|(?:e|y|las?|por|hs|hrs|and|das?"
            r"|de|do|as?|at|on|in|the|from|n[ao]s?|pela|turno"
            r"|periodo|somente|apenas|so|only)\b",
        }.items()
    )
)
