"""What a rule can check of the Portuguese: its terms, its typography, and the sentences that code builds."""

import random
import re
from datetime import date

import polib
import pytest
from django.utils import translation

from scheduler.engine import rules
from scheduler.engine.explain.counting import certain_conflicts
from scheduler.engine.problem import Lesson
from scheduler.engine.result import Unplaced
from scheduler.models.dates import short_date
from scheduler.wording.breaches import describe_breach, describe_unplaced
from scheduler.wording.conflicts import explain
from tests.scheduler.engine.test_rules import scattered
from tests.support.commands import ROOT
from tests.support.problems import discipline, small_problem
from tests.support.random_problems import random_problem
from tests.support.random_rules import with_rules

CATALOG = polib.pofile(ROOT / "timetabling/locale/pt_BR/LC_MESSAGES/django.po")
PLACEHOLDER = re.compile(r"%\(\w+\)[a-z]|\{\w*\}")
MESSAGES = [
    (PLACEHOLDER.sub("#", english), PLACEHOLDER.sub("#", portuguese))
    for entry in CATALOG.translated_entries()
    for english, portuguese in zip(
        (entry.msgid, entry.msgid_plural), entry.msgstr_plural.values() or [entry.msgstr], strict=False
    )
]
WEEKDAY_WITH_A_CAPITAL = r"[^.:“] ((Segunda|Terça|Quarta|Quinta|Sexta)-feira|Sábado|Domingo)"
# Where the English has the first, the Portuguese has the second.
GLOSSARY = {
    r"lessons?": "aula",
    r"weekly periods?": "aula",
    r"free periods?|empty periods?": "horário|janela",
    r"drafts?": "rascunho",
    r"workloads?": "cargas? horárias?",
    r"bell schedules?": "tabelas? de horários",
    r"pin(s|ned)?|unpin": "fix",
    r"park(s|ed)?": "em espera",
    r"clash(es)?|collides|collision": "conflit",
    r"night's rest": "descanso entre jornadas",
    r"wish(es)?": "preferência",
}
FAULTS = {
    "a term is a período letivo, as a período is also a semester": r"(?i)\bperíodo(?!s? letivo)",
    "word for word, or from Portugal": r"(?i)\b(choca|gerid[ao]|ficheiro|utilizador|ecrã|deletar|email)\b",
    "a weekday is in lower case": WEEKDAY_WITH_A_CAPITAL,
    "an adjective cannot know the gender of a name": r"# (não )?(está|foi|é) (ocupad|convidad|bem-vind)[oa]",
    "a plural or a gender in brackets": r"\w\([ao]?s?\)",
    "a stray space": r"  | [,;:?!]|\( | \)",
}


@pytest.fixture
def portuguese():
    with translation.override("pt-br"):
        yield


@pytest.mark.parametrize("term", GLOSSARY)
def test_one_thing_has_one_name(term):
    using = [pair for pair in MESSAGES if re.search(rf"\b({term})\b", pair[0], re.IGNORECASE)]
    assert using
    assert not [said for _, said in using if not re.search(GLOSSARY[term], said, re.IGNORECASE)]


@pytest.mark.parametrize("fault", FAULTS)
def test_no_message_has_a_known_fault(fault):
    assert not [said for _, said in MESSAGES if re.search(FAULTS[fault], said)]


def test_a_message_ends_as_its_english_does():
    def ending(text):
        return re.findall(r"[.:?…]$", text)

    assert not [said for english, said in MESSAGES if ending(said) != ending(english)]


@pytest.mark.parametrize(("number", "said"), [(1, "Falta 1 aula"), (2, "Faltam 2 aulas")])
def test_what_a_discipline_lacks_is_counted_in_lessons(portuguese, number, said):
    problem = small_problem([discipline("Cálculo II")])
    unplaced = Unplaced("Cálculo II", number, "class_clash")
    assert describe_unplaced(problem, unplaced).startswith(f"{said} de Cálculo II: ")


def test_a_workload_is_counted_in_lessons_and_a_gap_in_periods(portuguese):
    problem = small_problem([discipline("A", professors="Ipê")], professors=[{"id": "Ipê", "workload": 1}])
    verdict = rules.check(problem, [Lesson("A", "Mon", "M1"), Lesson("A", "Mon", "M4")])
    said = {breach.rule: describe_breach(problem, breach) for breach in (*verdict.hard, *verdict.soft)}
    assert said["workload"].startswith("Ipê dá 2 aulas por semana")
    assert said["class_gap"].startswith("CC-1 tem uma janela de 2 horários: segunda-feira")


def test_built_sentences_agree_in_number_and_keep_weekdays_in_lower_case(portuguese):
    said = set()
    for seed in range(40):
        problem = with_rules(random_problem(seed), seed)
        verdict = rules.check(problem, scattered(problem, random.Random(seed)))
        said |= {describe_breach(problem, breach) for breach in (*verdict.hard, *verdict.soft)}
        said |= {explain(problem, conflict).text for conflict in certain_conflicts(problem)}
    noun = "(aula|horário|encontro|dia|sala|turno)"
    wrong = re.compile(rf"{WEEKDAY_WITH_A_CAPITAL}|(?<![\w:-])(1 {noun}s|[2-9] {noun})\b")
    assert any("segunda-feira" in sentence for sentence in said)
    assert not [sentence for sentence in said if wrong.search(sentence)]


def test_saturday_is_abbreviated_with_its_accent():
    with translation.override("pt-br"):
        assert short_date(date(2026, 3, 7)).startswith("Sáb")
