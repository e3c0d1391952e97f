"""What the classifier cannot settle about a table's columns, and so asks."""

from collections import defaultdict

from django.utils.translation import gettext as _

from scheduler.wording.words import listing
from timetabling.intake.sheets import topics
from timetabling.intake.sheets.cells.marks import heading_slot, heading_status
from timetabling.intake.sheets.choices import Choices
from timetabling.intake.sheets.columns import OFFERING_ONLY, REPEATABLE, TIME_COLUMNS, Column
from timetabling.intake.sheets.files.sheet import column_letters
from timetabling.intake.sheets.meanings import looks
from timetabling.intake.sheets.meanings.evidence import ENOUGH, HINTED, LIKELY, NO_CLUE
from timetabling.intake.sheets.meanings.fields import Field
from timetabling.intake.sheets.meanings.repeats import repeats
from timetabling.intake.sheets.meanings.revision import names_codes
from timetabling.intake.sheets.meanings.scoring import ASIDE, Score, hinted_by, scores_of
from timetabling.intake.sheets.report import MEANINGS, Doubt, Report, Topic
from timetabling.intake.sheets.tables import behaviour
from timetabling.intake.sheets.tables.names import name_of
from timetabling.intake.sheets.tables.table import ADDING, Table

SMALL_MARGIN = 1  # in points
UNUSED, INSTEAD = "none", "only-"  # answers about a column; the second is followed by a meaning
# Leaving out a column with one of these meanings loses people or rooms.
NOT_TO_LOSE = {Column.PROFESSOR, Column.ROOM}
SIZES = {Column.PLACES, Column.STUDENTS}
# A wrong column for one of these changes who attends what, or for how long.
DECISIVE = {*NOT_TO_LOSE, Column.DISCIPLINE, Column.COURSE, Column.SEMESTER, Column.CLASS, Column.PERIODS}


def is_availability(table: Table, choices: Choices, report: Report) -> bool:
    """Availability overwrites, so a sheet is taken for it only where it says so or can be nothing else."""
    if table.is_grid or table.has(Column.DISCIPLINE) or not table.has(*TIME_COLUMNS):
        return False
    is_said = any(map(heading_status, [table.title, *table.headings])) and not table.has(*OFFERING_ONLY)
    if choices.marks or table.has(Column.TIMESTAMP) or is_said:
        return True
    if table.has(*OFFERING_ONLY, Column.ROOM) or not table.has(Column.PROFESSOR):
        return False
    is_explained = not any(
        looks.share(table.fields[at].cells, looks.is_words) > 0.5 for at in unexplained(table)
    )
    return is_explained or report.ask(topics.KIND) == "availability"


def unexplained(table: Table) -> list[int]:
    """The unused columns that hold something, unless a heading or the user says to leave them."""
    return [
        at
        for at, field in enumerate(table.fields)
        if field.cells
        and not (table.columns[at] or at in table.pointed or at in table.scores)
        and (ASIDE - {"kind", "spare"}).isdisjoint(field.words)
        and field.part != "owner"
    ]


def find_discipline(table: Table, report: Report) -> None:
    """With no heading for it, the discipline is the column of words that is most like one."""
    guessed = [at for at in table.places[Column.DISCIPLINE] if _is_unconfirmed(table, at)]
    if guessed and len(table.places[Column.DISCIPLINE]) == 1:
        _ask_for_discipline(table, guessed, report, is_assumed=False)
    if table.has(Column.DISCIPLINE) or not table.records or (table.is_grid and table.has(Column.CODE)):
        return
    points = {at: _points(table.fields[at], Column.DISCIPLINE) for at in unexplained(table)}
    likely = sorted(
        (at for at in points if points[at] > 0), key=lambda at: -points[at] - table.fields[at].fill
    )
    likely = [at for at in likely if table.fields[at].fill > (0.5 if table.has(Column.CODE) else 0.15)]
    is_assumed = len(likely) == 1 and points[likely[0]] >= 3
    if not likely and table.has(Column.CODE):
        return
    _ask_for_discipline(table, likely, report, is_assumed)


def _is_unconfirmed(table: Table, index: int) -> bool:
    """Only its cells make it the discipline: its heading says something else, and no codes go with it.

    A user who has corrected other columns has seen this one too.
    """
    field, score = table.fields[index], table.scores.get(index)
    if field.part or not field.heading or table.pointed or not score or score.clue.points:
        return False
    return not any(names_codes(field, table.fields[at]) for at in table.places[Column.CODE])


def _ask_for_discipline(table: Table, likely: list[int], report: Report, is_assumed: bool) -> None:
    # A heading such as `Course` may have been taken for something else.
    doubtful = [at for at in table.places[Column.COURSE] if len(set(table.fields[at].cells)) > 1]
    doubtful += table.places[Column.CODE][:1]
    full = [at for at in unexplained(table) if table.fields[at].fill > 0.7 and table.fields[at].variety == 1]
    names = {
        table.letters_of(at): f"{name_of(table, at)}: “{table.fields[at].cells[0][:40]}”"
        for at in (*likely[:6], *doubtful, *full[:3])
        if table.fields[at].cells
    }
    if not names:
        report.ask(topics.NO_DISCIPLINE)
        return
    topic = topics.discipline_column(names, is_assumed)
    table.point({report.ask(report.apart(topic, tuple(table.keys))): Column.DISCIPLINE})


def _points(field: Field, meaning: Column) -> float:
    return next((score.points for score in scores_of(field) if score.meaning == meaning), 0)


def ask_about_columns(table: Table, report: Report) -> None:
    """Ask where another reading scores nearly as well, or where an unused column would lose something."""
    if table.has(Column.DISCIPLINE_ID) or not table.records:
        return
    unused = sorted(unexplained(table), key=lambda at: -table.fields[at].fill)
    # The columns that are likely needed come first, since they may leave the others nothing to be.
    for at in sorted(unused, key=lambda at: not any(_possible_meanings(table, at)[:1])):
        meanings = _possible_meanings(table, at)
        if any(meanings[:1]) or not _declined(report).issuperset(filter(None, meanings)):
            ask_column(table, at, meanings, report)
    for at, score in table.scores.items():
        rivals = [
            other.meaning
            for other in scores_of(table.fields[at])
            if other.points >= max(ENOUGH, score.points - SMALL_MARGIN)
            and other.meaning in DECISIVE - {score.meaning}
            and not _is_taken(table, other)
        ]
        is_open = at not in table.pointed and table.places[Column.DISCIPLINE] != [at]
        if rivals and is_open and table.columns[at] in DECISIVE and table.fields[at].cells:
            owners = [Column.CLASS, Column.ROOM, Column.PROFESSOR] if table.is_grid else []
            ask_column(table, at, [score.meaning, *rivals, *owners, None], report)
        elif is_open and table.columns[at] == score.meaning and _is_weakly_shown(table.fields[at], score):
            lacks_courses = score.meaning == Column.COURSE and table.fields[at].fill < 0.7
            ask_column(table, at, [None if lacks_courses else score.meaning, score.meaning, None], report)


def _is_weakly_shown(field: Field, score: Score) -> bool:
    """Its heading says more than its meaning explains, and it hardly scores more than an unused column."""
    is_sparse = score.meaning == Column.COURSE and field.fill < 0.5
    is_vague = score.clue.is_partial and (is_sparse or score.points < ENOUGH + SMALL_MARGIN)
    return is_vague and score.meaning in DECISIVE and len(set(field.cells)) > 1


def _possible_meanings(table: Table, index: int) -> behaviour.Meanings:
    missed = next((s for s in scores_of(table.fields[index]) if _is_missed(table, index, s)), None)
    if not missed:
        return behaviour.possible_meanings(table, index)
    is_needed = missed.clue.points >= LIKELY and not _is_taken(table, missed)
    return [missed.meaning, None] if is_needed else [None, missed.meaning]


def _declined(report: Report) -> set[str]:
    """What some column was asked to hold and does not. Others that are as unlikely are not asked about."""
    return {
        doubt.meaning
        for question in report.ungrouped_questions()
        if question.topic.key.startswith("column-") and question.taken == question.topic.likely == UNUSED
        for doubt in question.doubts
    }


def _is_taken(table: Table, score: Score) -> bool:
    wanted = (score.meaning, *score.clue.unless)
    return table.has(*wanted) or any(column in table.records[0].titled for column in wanted)


def _is_missed(table: Table, index: int, score: Score) -> bool:
    """Whether an unused column scores nearly as well as a used one, or has further people or rooms."""
    field, used = table.fields[index], table.places[score.meaning]
    # Two columns of sizes are worth a question only where there are others about columns.
    is_decisive = score.meaning in DECISIVE or (score.meaning in SIZES and bool(table.pointed and used))
    least = HINTED if score.meaning == Column.ROOM and used else ENOUGH
    if score.points < least or not is_decisive or table.pointed.intersection(used):
        return False
    if not used:
        return True
    is_named = score.clue is not NO_CLUE
    # One value in every row is no list of anything, and short words are professors' titles or initials.
    if (len(set(field.cells)) == 1 and field.variety < 0.2) or score.points < score.clue.points - 1:
        return False
    if score.meaning == Column.PROFESSOR and looks.share(field.cells, lambda cell: len(cell) > 5) < 0.3:
        return False
    if any(repeats(field, table.fields[at]) for at in used) or (len(used) > 1 and not field.part):
        return False
    best = max((table.scores[at].points for at in used if at in table.scores), default=0)
    is_further = score.meaning in NOT_TO_LOSE and (
        is_named or score.meaning == Column.ROOM or score.points >= LIKELY - 1
    )
    return is_further or score.points >= best - SMALL_MARGIN


def ask_column(table: Table, index: int, meanings: list[Column | None], report: Report) -> None:
    """`meanings` has the likely one first, and None for leaving the column out."""
    options = {}
    for meaning in dict.fromkeys(meanings):
        others = [at for at in table.places[meaning] if at != index] if meaning else []
        words = {
            "meaning": meaning and meaning.label,
            "columns": listing(name_of(table, at) for at in others),
        }
        if not meaning:
            options[UNUSED] = _("Nothing that is needed")
        elif not others or meaning == table.columns[index] or _fills_gaps(table, index, others):
            options[meaning.value] = str(meaning.label)
        else:
            options[INSTEAD + meaning] = _("%(meaning)s, in place of %(columns)s") % words
            if meaning in ADDING:
                options[meaning.value] = _("%(meaning)s, together with %(columns)s") % words
    text = (
        _("What does “%(name)s” hold?") if table.fields[index].part else _("What does column %(name)s hold?")
    )
    topic = Topic(
        f"column-{table.letters_of(index)}",
        text,
        options,
        words={"name": name_of(table, index)},
        group=MEANINGS,
    )
    examples = listing(f"“{cell[:40]}”" for cell in list(dict.fromkeys(table.fields[index].cells))[:3])
    topic = report.apart(topic, table.fields[index].words or tuple(table.keys))
    answer = [report.ask(topic, Doubt(examples, meaning=meaning)) for meaning in meanings if meaning][-1]
    meaning = None if answer == UNUSED else Column(answer.removeprefix(INSTEAD))
    replaced = table.places[meaning] if meaning and answer.startswith(INSTEAD) else []
    chosen = {table.letters_of(at): "" for at in replaced} | {table.letters_of(index): meaning or ""}
    table.point(chosen, adds=True)


def _fills_gaps(table: Table, index: int, others: list[int]) -> bool:
    """Some cells of a grid may have in one form what the others have in another."""
    own = [record for record in table.records if record.cells[index]] if table.is_grid else []
    return 10 * sum(any(record.cells[at] for at in others) for record in own) < len(own)


def check_columns(table: Table, report: Report) -> None:
    whole = defaultdict(list)
    for at, column in enumerate(table.columns):
        if column and column not in REPEATABLE and not table.fields[at].part:
            whole[column].append(column_letters(at))
        if column == Column.GRID and not heading_slot(table.headings[at]):
            message = _("The heading of column %(column)s names no day or time.")
            report.ask(topics.COLUMNS, Doubt(message % {"column": column_letters(at)}))
    for column, letters in whole.items():
        if len(letters) > 1:
            message = _("Only one column can be “%(meaning)s”, but %(columns)s are.")
            report.ask(
                topics.COLUMNS, Doubt(message % {"meaning": column.label, "columns": listing(letters)})
            )


def tell_columns(table: Table, report: Report) -> None:
    for kind, message, place in table.notes:
        report.notice(message, place, kind=kind)
    guessed = _guesses(table)
    if table.is_grid:
        report.notice(_("It is read as a grid. %(parts)s.") % {"parts": guessed})
    elif guessed:
        report.notice(_("Some columns are known by their cells alone. %(columns)s.") % {"columns": guessed})
    unused = [at for at, field in enumerate(table.fields) if field.cells and not table.columns[at]]
    for at in unused:
        if table.fields[at].words == ("sections",) and set(table.fields[at].cells) - set("01"):
            message = _("Column %(column)s seems to count sections, but each row makes only one.")
            report.notice(message % {"column": name_of(table, at)})
    if unused:
        names = listing(name_of(table, at) for at in unused)
        report.notice(_("Columns that are not used: %(columns)s.") % {"columns": names}, kind="unused")


def confirm_unheaded(table: Table, choices: Choices, report: Report) -> None:
    """Every meaning is a guess where there are no headings, or where hardly any is a known one."""
    filled = [field for field in table.fields if field.cells and not field.part]
    known = sum(
        hinted_by(field.heading) is not None and not looks.has_clock(field.heading) for field in filled
    )
    known += sum(table.columns[at] == Column.GRID for at in table.scores)
    is_unheaded = not table.is_grid and (not known or known < min(3, len(filled) / 3))
    if is_unheaded and table.records and choices.header_row is None and not choices.columns:
        report.ask(topics.UNHEADED, Doubt(_guesses(table)))


def _guesses(table: Table) -> str:
    return "; ".join(
        f"{name_of(table, at)}: {column.label}"
        for at, column in enumerate(table.columns)
        if column
        and (
            table.is_grid or (at in table.scores.keys() - table.pointed and table.scores[at].clue is NO_CLUE)
        )
    )
