"""Yes, no and rather not: in a cell, or in the question that heads its column."""

import re
from enum import Enum
from functools import lru_cache

from timetabling.intake.sheets.cells.time_words import DAY, SHIFT_LETTERS
from timetabling.intake.sheets.cells.times import Slot, read_slots
from timetabling.intake.sheets.cells.words import CellError, plain, says_nothing


class Mark(Enum):
    YES = "yes"  # a tick, which means whatever its column asks
    NO = "no"
    AVAILABLE = "available"
    UNAVAILABLE = "unavailable"
    UNWANTED = "unwanted"


MARKS = {
    Mark.YES: r"x+|total|sim|si|s|yes|y|true|verdadeiro|1([.,]0)?|[✓✔☑✅]\ufe0f?",
    Mark.NO: r"nao|n|no|false|falso|0([.,]0)?|nenhum[a]?( (horario|turno|dia|periodo))?|none|n/a|-+",
    Mark.AVAILABLE: r"(estou )?disponivel|posso|pode|ok|available|free|livre|prefiro|preferencial|preferred"
    r"|(sem|nenhuma) restric(ao|oes)|no restrictions?|disponibilidade total",
    Mark.UNAVAILABLE: r"(nao (posso|pode|(estou )?disponivel|tenho disponibilidade)|indisponivel"
    r"|sem disponibilidade)( nes[st]e dia)?|ocupad[oa]|bloquead[oa]|unavailable|not available|busy"
    r"|(i )?can('|no)t|[✗❌]",
    Mark.UNWANTED: r"prefiro (nao|evitar)|evitar|se (necessario|preciso)|talvez"
    r"|rather not|avoid|if needed|maybe",
}
QUESTIONS = {
    Mark.UNWANTED: r"\bevit[ae]|prefer\w+ (nao|not)|nao (gostaria|prefere)|rather not|\bavoid|unwanted",
    Mark.UNAVAILABLE: r"indispon|\bnao (\w+ ){0,2}(pod|poss|dispon)|sem disponib|restric|impedim"
    r"|bloque[aio]|unavailab|not (\w+ )?(available|free)|\bcan('|no)t|\bbusy",
    Mark.AVAILABLE: r"disponi[bv]|availab|\b(pode|posso|livres?|free)\b|can you",
}
EDGE = r"(?:ini|inicio|start|begin|fi[mn]|final|end|termino)"


@lru_cache(maxsize=1024)
def read_mark(text: str) -> Mark | None:
    words = plain(text).rstrip("!")
    return next((mark for mark, pattern in MARKS.items() if re.fullmatch(pattern, words)), None)


def is_ticked(text: str) -> bool:
    """In a column of ticks, anything but a blank or a no is one."""
    return not says_nothing(text) and read_mark(text) != Mark.NO


@lru_cache(maxsize=1024)
def heading_status(text: str) -> Mark | None:
    """What the times under a heading or a title are, if it says: `Indisponibilidade` lists the busy ones."""
    return next((mark for mark, pattern in QUESTIONS.items() if re.search(pattern, plain(text))), None)


def is_edge_of_day(heading: str) -> bool:
    """Whether it heads the starts or the ends of one day's meetings, as `Mon start` and `FIN_LUN` do."""
    return bool(re.fullmatch(rf"{EDGE}\W+{DAY}|{DAY}\W+{EDGE}", plain(heading).replace("_", " ")))


@lru_cache(maxsize=1024)
def heading_slot(heading: str) -> Slot | None:
    """The day or time in a heading such as `Seg`, `Qua M` or `Disponibilidade [07:40-09:20]`."""
    words = re.sub(
        r"(?<=[ \[-])[mtvn](?=\]?$)",
        lambda letter: SHIFT_LETTERS[letter[0]],
        plain(heading).replace("_", " "),
    )
    if is_edge_of_day(heading):
        words = re.sub(rf"\b{EDGE}\b", "", words)
    candidates = [*re.findall(r"\[([^\[\]]+)\]", words)[-1:], words]
    # In a sentence, only a whole name is a day: "ter" is also a verb.
    if (
        len(days := [day for day in re.finditer(rf"\b{DAY}", words) if len(day[0]) > 4 or "_" in heading])
        == 1
    ):
        candidates += [words[days[0].start() :].rstrip("?"), days[0][0]]
    elif last := re.fullmatch(r"(?:horario|hora|dispon\w+|indispon\w+|(?:un)?availab\w+)\W+(.+)", words):
        candidates.append(last[1])
    for candidate in candidates:
        try:
            slots = read_slots(candidate)
        except CellError:
            continue
        if len(slots) == 1:
            day = tuple(day for found in days if not slots[0].days for day in read_slots(found[0])[0].days)
            return Slot(slots[0].days or day, slots[0].spans)
    return None
