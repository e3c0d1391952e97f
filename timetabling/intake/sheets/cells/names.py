"""Cells that name professors, courses or classes, perhaps several at once."""

import re
from collections import Counter
from collections.abc import Callable, Container, Iterable
from functools import lru_cache
from typing import NamedTuple

from django.utils.translation import gettext as _

from timetabling.intake.sheets.cells.words import CellError, plain, read_name, says_nothing, split

ROLE = r"(?:prof(?:ess?ora?|a)?\.?(?: ?\(a\))?|docentes?|teacher|instructor|lecturer)"
# These words say that a post is open, or name an office.
NOBODY = re.compile(
    r"\b(?:defini[rcd]|contrat[aor]|designa[rc]|confirmar|combinar|indicar|aloca[rcd]|atribui|determinar|asigna"
    r"|pendente|pendiente|aguardando|indefinid|coordena[dc]|coordina[dt]|orientacao|orientadores|aspirante|vacante?\b"
    r"|(?:un)?assigned|depart[a]?ment|depto\b|dept\b|tb[adc]\b|guest fac|informad[oa]|cadastrad)"
)
# With more words before them, the cell may name someone too, as in "Ana Roxo a confirmar".
ONLY_NOBODY = re.compile(
    rf"(?:{ROLE} )?(?:\w+ )?(?:(?:a|por|para|ser|ainda|nao|sem|sin|em|not|yet) )*{NOBODY.pattern}[^:]*"
)
PLACEHOLDER = re.compile(
    rf"(?:{ROLE} )?(?:"
    rf"(?:ainda )?nao (?:ha|tem|possui|designad)\w*\b.*|s(?:em|in) (?:{ROLE}|nome)(?: .*)?|no {ROLE}"
    r"|em (?:aberto|selecao)|(?:nov[oa]|new)(?: \w+)? (?:docente|professora?|hire)|to be .*"
    r"|(?:substitut[oa]|concurso|vag[oa]|nov[oa]|visitante|extern[oa]|convidad[oa]|temporari[oa])"
    r"(?: ?\d+| (?:d[aeo]|em|a) .*)?"
    r"|n\.? ?n|vari[oa]s|divers[oa]s|various|(?:the )?staff(?:\W+staff)?|adjunct|visitor|unknown"
    r"|t\.?b\.?[adc]|n\.?[adin]|n/i|s/ ?prof\w*|x+|0|[?:]+"
    rf")|{ROLE}"
)
TITLE = re.compile(
    r"(?:(?:(?:[mdl]|dra?|mtr[oa])\.? ?en[. ]+(?:\w\w?\. ?(?:y )?)*\w\w?|prof(?:ess?ora?|[aªºs]|as)?|dr[aª]?"
    r"|doutora?|m\.? ?sc|d\.? ?sc|(?<=a\. )ma|mrs?|ms|me"
    r"|esp|phd|engr|ing|lic|mg|mtr[oa]"
    r"|asst|assoc|lcd[oa]|sir|madam|miss|ma'am|er|arq"
    r"|(?:eng|cpc|abog?|mgtr|mgs|bach|dña)(?=\.))"
    r"(?:\.?\(a\)\.? ?|\.[ªº]?\.? ?|: ?| |(?<=[ªº])))+(?=[^\W\d])",
    re.IGNORECASE,
)
HOURS = re.compile(r"\( ?\d+(?:[.,]\d+)? ?(?:h\w*|%)? ?\)", re.IGNORECASE)  # as in "IPÊ (30h) e CEDRO (30h)"
STAFF_NUMBER = re.compile(r"^\d{4,} ?[-–] ?| ?[-–] ?\d{4,}$")
# As in "Ipê (lab)", "Ipê [Primary]" or "Cedro?".
REMARK = re.compile(
    r" ?\((?!a\))[^()]*(?:\)|$)| ?\[[^][]*\]|^[-*•] | ?<\S+@\S+>| ?[?*]+$"
    r"|,? (?:Ph|Ed|J|M)\.? ?D\b\.?(?<!, [JM]\.D\.)|, (?:MBA|CPA|CFA|MFA|MSc|RN)\b"
)
MARKUP = re.compile(r"</\w+>|<br\b|&#?\w{2,6};|\*\*\S.*\*\*")
EVERYONE = re.compile(
    r"(?:tod[oa]s|amb[oa]s|all|both|every)(?: l?[oa]s| the)?"
    r"(?: (?:cursos|carreras|graduacoes|courses?|programs?|programmes?|majors?))?"
)
EVERY_COURSE = re.compile(
    rf"(?:(?:comu[mn]s?|common|shared)(?: (?:a|aos|para|to|by))? |(?:para|for) )?{EVERYONE.pattern}"
    r"|comu[mn]s?|common|shared|(?:nucleo|tronco) comu[mn]|common core"
)
PARTICLES = {"da", "das", "de", "do", "dos", "e", "del", "van", "von"}
ACRONYM = re.compile(r"[A-ZÀ-Ý][A-ZÀ-Ý0-9-]{0,5}")
SEPARATOR = r"[;|&+](?![^()]*\))"  # but not in brackets
SLASH = r"(?<!\b[ns])/(?![^()]*\))"  # nor that of "n/a"
# Before a name in mixed case, a capital E or Y is a middle initial.
SOFT_JOIN = r",| and |(?-i: [ey] | [EY] (?![A-Z][a-z']))"
UNDERSCORED = re.compile(r"[^\W\d_]{3,}(?:_[^\W\d_]+)+")  # as a program writes a name
MANY_PEOPLE = 10  # enough to show how a column writes names
CLASS_WORD = r"(?:turmas?|class|section|sec|secci[oó]n|group|grupo|batch|paralelo|comisi[oó]n)"


class Names(NamedTuple):
    names: list[str]
    is_certain: bool = True  # not if a remark was dropped, or a comma, slash or "e" could go either way


@lru_cache(maxsize=16384)
def is_placeholder(text: str) -> bool:
    words = plain(text).replace("_", " ").strip("()[]<>*?!.,\"'“” ") or "?"
    return says_nothing(text) or bool(
        PLACEHOLDER.fullmatch(words) or ONLY_NOBODY.fullmatch(REMARK.sub("", words))
    )


def without_remarks(text: str) -> str:
    return STAFF_NUMBER.sub("", REMARK.sub("", text)).strip()


def read_professors(text: str, known: Container[str]) -> Names:
    """The people in a cell. `known` holds the plain names of those who are certain to be one person."""
    found = []
    for line in re.split(r"\n(?:and |[ey&] )?", text):
        line = line.replace("_", " ") if UNDERSCORED.fullmatch(line) and plain(line) not in known else line
        listed = split(";", line)
        if plain(line) in known:
            found.append(Names([line]))
        elif all(plain(name) in known for name in listed):
            found.append(Names(listed))
        elif not says_nothing(line):
            _check_names(line)
            if re.match(r"prof(a?s|essor[ea]s)\b", line, re.IGNORECASE):  # the plural leaves no doubt
                line = re.sub(SOFT_JOIN, ";", line)
            line = re.sub(rf"(?i)(?:{SOFT_JOIN}) ?(?=(?:prof|dr|mr|ms)[as]?\b\.? ?\w\w)", ";", line)
            line = re.sub(rf"{HOURS.pattern} ?(?:,|e |and )?", ";", line, flags=re.IGNORECASE)
            for listed_name in split(SEPARATOR, line):
                is_whole = plain(REMARK.sub("", listed_name)) in known
                parts = [listed_name] if is_whole else split(SLASH, listed_name)
                found += [_read_people(part, known) for part in parts]
    names = [read_name(name) for part in found for name in part.names if name]
    return Names(names, all(part.is_certain for part in found))


def whole_names(cells: Iterable[str]) -> set[str]:
    """The plain names that are one person each, though a comma, a slash or an `e` seems to part them.

    A column keeps to one way of writing, so the other cells tell what a mark means in each.
    """
    cells = [REMARK.sub("", cell) for cell in cells if not is_placeholder(cell)]
    names = {plain(without_remarks(name)) for cell in cells for name in split(r"[;\n+]", cell)}
    found = surnames_first(cells)
    # Read as pairs, `ROXO/ROSA IPÊ` in every cell would give twice as many professors as cells.
    slashed = {name for name in names if re.fullmatch(r"[\w' -]*\w/[\w'-]+ [\w'. -]*", name)}
    if len(slashed) >= max(2, 0.7 * len(names)):
        found |= {name for name in names if name.count("/") == 1}
    if any(";" in cell for cell in cells):  # then a semicolon is what parts people
        joined = {name for name in names if name.count(" e ") == 1 and not re.search("[,/(]", name)}
        found |= {name for name in joined if names.isdisjoint(name.split(" e "))}
    return found


def joined_words(cells: Iterable[str], known: Container[str]) -> dict[str, str]:
    """Cells such as `Roxo e Ipê` or `Ana Roxo e Ipê Neto` that may be one person, with their plain names.

    Among many full names, two people would be known, or be named by other cells too.
    """
    bare = {
        cell: plain(re.sub(f"{HOURS.pattern}$", "", cell, flags=re.I))
        for cell in cells
        if not is_placeholder(cell)
    }
    joined = {
        cell: name for cell, name in bare.items() if re.fullmatch(r"\w+ e \w+|(\w+ ){2,}e( \w+){2,}", name)
    }
    others = set(bare.values()) - set(joined.values())
    if len(others) < MANY_PEOPLE or sum(" " in name for name in others) <= 0.9 * len(others):
        return {}
    words = {word for name in others for word in name.split()}
    parted = {
        cell
        for cell, name in joined.items()
        if any(half in words or half in known for half in name.split(" e "))
    }
    # Where other cells join two people with `e`, so do those with two full names.
    is_usual = any(joined[cell].count(" ") > 2 for cell in parted)
    return {
        cell: name
        for cell, name in joined.items()
        if name not in known and cell not in parted and not (is_usual and name.count(" ") > 2)
    }


def surnames_first(cells: Iterable[str]) -> set[str]:
    """The plain names of a column that are one person each, though written as `Roxo, Ipê`."""
    listed = (name for cell in cells for name in split(r"[;\n|&/]", cell) if not is_placeholder(name))
    names = {plain(without_title(without_remarks(name), ())) for name in listed}
    inverted = {name for name in names if re.fullmatch(r"[\w' -]+, ?[\w'. -]+", name) and " e " not in name}
    # Two people in every cell would turn up in other pairs too.
    halves = Counter(half.strip() for name in inverted for half in name.split(",") if " " in half.strip())
    are_pairs = sum(uses > 1 for uses in halves.values()) > len(inverted) / 3
    if len(inverted) >= max(2, 0.6 * len(names)) and not are_pairs:
        return inverted.union(*(_pairs(name) for name in names if name.count(",") % 2))
    # Where everyone else has a full name, one word before a comma is no person of its own.
    others = names - inverted
    # Of many pairs of people, some would also teach alone.
    alone = {name for name in inverted if not others.isdisjoint(half.strip() for half in name.split(","))}
    if len(inverted) >= MANY_PEOPLE and len(alone) < 0.05 * len(inverted) and not are_pairs:
        return inverted - alone
    is_full = len(others) > 4 and sum(" " in name for name in others) > 0.9 * len(others)
    return {name for name in inverted if is_full and " " not in name.split(",")[0].strip()}


def _pairs(text: str) -> list[str]:
    return [pair.strip() for pair in re.findall(r"[^,]+,[^,]+", text)]


def _read_people(text: str, known: Container[str]) -> Names:
    bare = text if plain(text) in known or is_placeholder(text) else REMARK.sub("", text).strip()
    found = _split_people(bare, known)
    names = [without_title(name, known) for name in found.names if not is_placeholder(name)]
    return Names(names, not names or (found.is_certain and bare == text))


def _check_names(text: str) -> None:
    if MARKUP.search(text):
        raise CellError(_("“%(text)s” has formatting codes in it. Write only the names.") % {"text": text})
    if re.search(" (ou|or) ", text, re.IGNORECASE) or EVERYONE.fullmatch(plain(text)):
        raise CellError(_("“%(text)s” leaves a choice open. Which is it?") % {"text": text})


def _split_people(text: str, known: Container[str]) -> Names:
    """Tell `Ipê Roxo e Cedro Rosa` from `Ipê Roxo e Silva`, and `Ipê, Cedro` from `ROXO, Ipê`."""
    dashed = split(" [-–] | con | com | with ", text)
    if len(dashed) > 1 and all(plain(without_title(name, known)) in known for name in dashed):
        return Names(dashed)
    if text.count(",") % 2 and all(plain(pair) in known for pair in _pairs(text)):
        return Names(_pairs(text) or [text])
    parts = split(SOFT_JOIN, text)
    if len(parts) < 2:
        return Names(parts)
    if plain(without_title(text, known)) in known:
        return Names([text])
    people = [without_title(part, known) for part in parts]
    if all(plain(name) in known or is_placeholder(name) for name in people):
        return Names(parts)
    if all(" " in name for name in people):
        return Names(parts, "," not in text)
    if len(listed := split(",", text)) > 1 and all(" " in part for part in listed):
        return Names([name for part in listed for name in _split_people(part, known).names], False)
    if "," in text and len(parts) == 2 and people[0].isupper() != people[1].isupper():
        return Names([text], False)
    if re.fullmatch(
        r"(\w+ ){3,}e \w+", plain(text)
    ):  # a last surname, though someone else is called just that
        return Names([text], False)
    are_first_names = not any(" " in name or name.endswith(".") for name in people)
    are_several = are_first_names or len(parts) > 2 or any(plain(name) in known for name in people)
    return Names(parts if are_several else [text], False)


def without_title(name: str, known: Container[str]) -> str:
    if plain(name) in known:
        return name
    name = STAFF_NUMBER.sub("", name)
    title = TITLE.match(name)
    # "Professor B" is all of someone's name.
    return name[title.end() :] if title and len(name) - title.end() > 2 else name


def in_title_case(name: str) -> str:
    """A name that was typed all in capitals, or with none, as names are written. Initials stay."""
    is_short = len(name) < 3 + name.isupper()
    if not (name.isupper() or name.islower()) or not re.search("[aeiouy]", plain(name)) or is_short:
        return name
    first, *rest = name.split()
    words = (
        word.lower() if word.lower() in PARTICLES else word if re.fullmatch("[IVX]+", word) else word.title()
        for word in rest
    )
    return " ".join([first.title(), *words])


def means_every_course(text: str) -> bool:
    return bool(EVERY_COURSE.fullmatch(plain(text[:100]).strip("()[]*")))


def read_courses(text: str, known: Container[str]) -> Names:
    """`EC/EM` is two courses, while `Letras Português/Inglês` and `Ciência e Tecnologia` are one each."""
    if plain(text) in known:
        return Names([read_name(text)])
    if says_nothing(text):
        return Names([])
    _check_names(text)

    def stands_alone(name: str) -> bool:
        return plain(name) in known or bool(ACRONYM.fullmatch(name))

    found = [_split_courses(part, known, stands_alone) for part in split(r"[;|\n]", text)]
    names = [read_name(name) for part in found for name in part.names]
    return Names(names, all(part.is_certain for part in found))


def _split_courses(text: str, known: Container[str], stands_alone: Callable[[str], bool]) -> Names:
    if plain(text) in known:
        return Names([text])
    for pattern in (r"[/+]", r"[/+,]", rf"[/+&]|{SOFT_JOIN}"):
        if len(parts := split(pattern, text)) > 1 and all(map(stands_alone, parts)):
            return Names(parts)
    if sum(plain(part) in known for part in split("-", text)) > 1:
        return Names(split("-", text), False)
    if len(parts := split(r"[/+,]", text)) < 2:
        return Names([text])
    if any(plain(part) in known for part in parts) or re.search(" [/+] ", text):
        return Names(parts, False)
    return Names([text], False)


def read_labels(text: str) -> list[str]:
    """Class labels as in `A`, `Turma 01` or `A/B`. `Única` is the class that needs none."""
    text = re.sub(rf"^(?:{CLASS_WORD}(?::| -)?|T\.) (?=\S)", "", text, flags=re.IGNORECASE)
    text = re.sub(r"(\w+)\((\w\w?(?:[+,/&]\w\w?)+)\)", _each_group, text)
    parts = split(rf"[;/+&\n]|{SOFT_JOIN}", re.sub(r"^(\d+)[.,]0+$", r"\1", text))
    if not all(re.fullmatch(r"\w{1,3}|(?=.*\d)(?=.*[^\W\d]).{4,12}", part) for part in parts):
        parts = split(r"[;\n]", text)
    return [read_name(part) for part in parts if not says_nothing(part) and plain(part) != "unica"]


def _each_group(found: re.Match[str]) -> str:
    """`G(1+2)` is `G1` and `G2`."""
    return ";".join(found[1] + ending for ending in re.findall(r"\w+", found[2]))


@lru_cache(maxsize=4096)
def label_key(label: str) -> str:
    """A spreadsheet turns `01` into `1`, and it is still the same class."""
    return re.sub(r"^0+(?=\d)", "", plain(label))
