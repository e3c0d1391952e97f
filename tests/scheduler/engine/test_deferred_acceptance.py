import random

import pytest
from matching.games import HospitalResident

from scheduler.engine.matching.deferred_acceptance import blocking_pairs, defer_acceptance


def market(seed):
    """Both sides' rankings, where acceptability is mutual and everybody accepts somebody, and quotas."""
    rng = random.Random(seed)
    pairs = [(f"h{h}", f"r{r}") for h in range(rng.randint(1, 5)) for r in range(9) if rng.random() < 0.7]
    proposers, receivers = {}, {}
    for proposer, receiver in pairs:
        proposers.setdefault(proposer, []).append(receiver)
        receivers.setdefault(receiver, []).append(proposer)
    for ranking in (*proposers.values(), *receivers.values()):
        rng.shuffle(ranking)
    quotas = {proposer: rng.randint(1, 3) for proposer in proposers}
    terms = proposers, lambda r, p: receivers[r].index(p), lambda p, held, r: len(held) < quotas[p]
    return proposers, receivers, quotas, terms


@pytest.mark.filterwarnings("ignore")
def test_it_is_stable_and_agrees_with_the_matching_library():
    for seed in range(200):
        proposers, receivers, quotas, terms = market(seed)
        couples = defer_acceptance(*terms)
        assert list(blocking_pairs(couples, *terms)) == []
        theirs = HospitalResident.create_from_dictionaries(receivers, proposers, quotas).solve("hospital")
        assert {p: set(held) for p, held in couples.items()} == {
            p.name: {r.name for r in held} for p, held in theirs.items()
        }


def test_two_who_would_rather_be_together_block():
    preferences = {"a": ["x", "y"], "b": ["x", "y"]}
    terms = preferences, lambda r, p: "ab".index(p), lambda p, held, r: not held
    assert list(blocking_pairs({"a": ["y"], "b": ["x"]}, *terms)) == [("a", "x")]


def test_the_trace_tells_of_a_proposer_who_is_displaced():
    steps = []
    couples = defer_acceptance(
        {"a": ["x", "y"], "b": ["x"]}, lambda r, p: "ba".index(p), lambda p, held, r: not held, steps.append
    )
    assert couples == {"a": ["y"], "b": ["x"]}
    assert steps == [
        ("proposes", "a", "x"),
        ("proposes", "b", "x"),
        ("displaced", "a", "x"),
        ("proposes", "a", "y"),
    ]
