import random
from itertools import combinations

from scheduler.engine.search.cliques import fewer_groups


def pairs(groups):
    return {frozenset(pair) for group in groups for pair in combinations(group, 2)}


def test_the_same_pairs_of_disciplines_share_a_group():
    for seed in range(200):
        rng = random.Random(seed)
        groups = [tuple(rng.sample("ABCDEFGHIJKL", rng.randint(2, 5))) for _ in range(rng.randint(0, 20))]
        kept, others = groups[: seed % 4], groups[seed % 4 :]
        cover = fewer_groups(others, kept)
        assert pairs(cover + kept) == pairs(groups), seed
        assert sum(map(len, cover)) <= sum(map(len, others)), seed


def test_students_who_choose_any_three_of_six_subjects_need_one_group():
    assert fewer_groups(list(combinations("ABCDEF", 3)), []) == [tuple("ABCDEF")]
