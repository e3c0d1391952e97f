"""Lessons that are written all in codes, on one line, as in `L-ART101 A1,A2 (MI) R12` or `LA1(ART101)-12/MI`.

No word says what a token is. Tokens that stand after the same marks in different lessons share a *slot*,
and what a slot holds is told from all of its tokens together.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator

from timetabling.intake.sheets.cells.rooms import looks_like_a_room
from timetabling.intake.sheets.grids.habits import RARE
from timetabling.intake.sheets.grids.parts import Lesson
from timetabling.intake.sheets.grids.pieces import CODE
from timetabling.intake.sheets.meanings.looks import is_subject, share

Slot = tuple[bool, str, int]  # whether it follows the code, the mark before it, and which such mark that is
Token = tuple[str, str]  # the mark before it, and its text

DISCIPLINE_CODE = re.compile(rf"(?<![A-Z\d])(?:{CODE}|\d\d[A-Z][A-Z\d]{{3,5}}\d{{3}}\b)")
RANGE = r"(?P<letters>[A-Z]+)\d+-(?P=letters)\d+"
WORD = r"[^-–/|:;@,()\[\]{}\s]+"
FEWEST_LINES = 4
LABEL: Slot = (True, "", 0)  # takes what few lessons have


def coded_lessons(lines: Collection[str]) -> dict[str, list[Lesson]]:
    """Those of the lines that have a code, if that is how the file writes its lessons."""
    coded = [line for line in lines if DISCIPLINE_CODE.search(line) and not _has_a_name(line)]
    if len(coded) < max(FEWEST_LINES, 0.8 * len(lines)):
        return {}
    bare = [re.sub(r"\([^()]*\)", "()", DISCIPLINE_CODE.sub("0", line)) for line in coded]
    # A space or a dash parts two tokens only if it does in most lessons.
    joining = "".join(mark for mark in " -" if share(bare, re.compile(rf"\w{mark}\w").search) <= 0.6)
    lessons = {line: list(_lessons(line, joining)) for line in coded}
    every = [lesson for own in lessons.values() for lesson in own]
    uses = Counter(slot for _code, slots in every for slot in slots)
    common = [slot for slot in uses if uses[slot] > RARE * len(every)]
    columns = {slot: [slots[slot] for _code, slots in every if slot in slots] for slot in sorted(common)}
    are_whole = sum(slots.keys() >= set(common) for _code, slots in every) > 0.7 * len(every)
    are_placed = [slot[1] for slot in common] == ["("] and share(
        list({*columns[common[0]]}), looks_like_a_room
    ) > 0.5
    if not (len(common) > 1 or are_placed) or not are_whole or any(map(_are_words, columns.values())):
        return {}
    parts = _parts(dict(sorted(columns.items(), key=lambda item: list(uses).index(item[0]))))
    usual = [slots for _code, slots in every if slots.keys() == set(common)]
    votes = Counter((text, slot) for slots in usual for slot, text in slots.items())
    kinds = {slot for slot, texts in columns.items() if _start_with_kinds(texts)}
    return {
        line: [_filed(code, _aligned(slots, common, votes), parts, kinds) for code, slots in own]
        for line, own in lessons.items()
    }


def _has_a_name(line: str) -> bool:
    """Words may be the discipline's name, unless they come last, after the code and two more tokens."""
    return bool(re.search("[a-z]{3}", line)) and not re.fullmatch(rf"{CODE}( [A-Z]*\d\w*){{2,}} \D+", line)


def _lessons(line: str, joining: str) -> Iterator[tuple[str, dict[Slot, str]]]:
    """Each code with the tokens around it. The longest of what looks like a code is the discipline's."""
    found = list(DISCIPLINE_CODE.finditer(line))
    longest = max(found, key=lambda one: len(one[0]))
    codes = [longest]
    before = _tokens(line[: longest.start()], joining)
    for one in found[found.index(longest) + 1 :]:
        between = len(_tokens(line[codes[-1].end() : one.start()], joining)) - len(before)
        is_as_full = 0 < between <= len(_tokens(line[one.end() :], joining))
        codes += [one] if is_as_full or (one[0][:2], len(one[0])) == (longest[0][:2], len(longest[0])) else []
    for code, end in zip(codes, [*(one.start() for one in codes[1:]), len(line)], strict=True):
        after = _tokens(line[code.end() : end], joining)
        own = len(after) - len(before) if end < len(line) else len(after)
        yield code[0], _slots(before, False) | _slots(after[:own], True)
        before = [("", text) if not at else (mark, text) for at, (mark, text) in enumerate(after[own:])]


def _tokens(text: str, joining: str) -> list[Token]:
    """A list such as `A1, A2` and a range such as `A1-A3` are one token each."""
    tokens: list[Token] = []
    end = 0
    for found in re.finditer(rf"(?<=\()[\w+-]+(?=\))|{RANGE}|{WORD}", text):
        marks, end = text[end : found.start()], found.end()
        is_a_name = marks == " " and re.search("[a-z]", text[: found.start()])
        if tokens and (marks.strip() == "," or marks in tuple(joining) or is_a_name):
            tokens[-1] = tokens[-1][0], tokens[-1][1] + ("; " if "," in marks else marks) + found[0]
        else:
            tokens.append((marks.strip()[-1:], found[0]))
    return tokens


def _slots(tokens: list[Token], follow: bool) -> dict[Slot, str]:
    counts: Counter[str] = Counter()
    slots = {}
    for mark, text in tokens:
        counts[mark] += 1
        slots[follow, mark, counts[mark]] = text
    return slots


def _aligned(slots: dict[Slot, str], common: list[Slot], votes: Counter[tuple[str, Slot]]) -> dict[Slot, str]:
    """In an odd lesson a token goes where it is in others, or else with the token before it."""
    found: defaultdict[Slot, list[str]] = defaultdict(list)
    is_usual, last = slots.keys() == set(common), common[0]
    for slot, text in slots.items():
        known = max(common, key=lambda one: votes[text, one])
        if not is_usual and votes[text, known] > votes[text, slot]:
            last = known
        elif slot in common:
            last = slot
        found[last].append(text)
    for slot, texts in list(found.items()):
        if slot[1] == "(" and len(texts) > 1:  # each pair of brackets holds something else
            found[slot] = [max(reversed(texts), key=lambda text: votes[text, slot])]
            found[LABEL] = [text for text in texts if text not in found[slot]]
    return {slot: "; ".join(texts) for slot, texts in found.items()}


def _are_words(texts: list[str]) -> bool:
    """Names in capitals, which the other way of reading keeps whole."""
    return share(texts, lambda text: re.search(r"[^\W\d]{5}", text) and is_subject(text)) > RARE or (
        share(texts, re.compile(r"[A-ZÀ-Ý]{3} [A-ZÀ-Ý]{3}|[A-ZÀ-Ý]{9}").search) > 0.5
    )


def _start_with_kinds(texts: list[str]) -> bool:
    """`L`, `T` and `P` stand for a lecture, a tutorial and a practical."""
    firsts = {text[0] for text in texts}
    are_kinds = share(texts, re.compile(r"[LTP]([A-Z]\d+)*").fullmatch) > 0.9
    return are_kinds and (len(firsts) > 1 or set(texts) == firsts)


def _parts(columns: dict[Slot, list[str]]) -> dict[Slot, str]:
    """Letters are a professor's initials. Of the numbered slots, that which is least like rooms attends."""
    named = [slot for slot, texts in columns.items() if share(texts, re.compile(r"\d").search) < 0.4]
    kinds = [slot for slot in named if _start_with_kinds(columns[slot])]
    named = sorted(set(named) - set(kinds), key=lambda slot: (-len(set(columns[slot])), slot))
    numbered = [slot for slot in reversed(columns) if slot not in (*named, *kinds)]
    numbered.sort(key=lambda slot: -round(_likeness_to_rooms(columns[slot]), 1))
    parts = {LABEL: "label"} | dict(zip(numbered, ("short", "lead", "short2"), strict=False))
    return parts | dict(zip(named, ("brackets1", "brackets2", "line3"), strict=False))


def _likeness_to_rooms(texts: list[str]) -> float:
    """Several classes often attend together, and a lesson seldom takes several rooms."""
    several = share(texts, re.compile(rf";|{RANGE}|\d[A-Z]\d").search)
    return share(texts, looks_like_a_room) / 2 - 3 * several - _start_with_kinds(texts)


def _filed(code: str, slots: dict[Slot, str], parts: dict[Slot, str], kinds: set[Slot]) -> Lesson:
    lesson = {"code": code}
    for slot, text in slots.items():
        if slot in kinds and text[0] in "LTP":
            lesson["kind"], text = f"({text[0]})", "; ".join(re.findall(r"[A-Z]*\d+", text[1:]))
        if text:
            lesson[parts.get(slot, "line4")] = text
    return lesson
