import random

import pytest
from matching.games import HospitalResident

from scheduler.engine.staffing.suggestions import suggest_staffing
from tests.support.problems import discipline, small_problem

MONDAY_EARLY = {"Mon": ["M1", "M2"]}


def market(seed, sizes):
    """Random rankings on both sides, among disciplines that each have a class of their own."""
    rng = random.Random(seed)
    names = [f"D{n}" for n in range(rng.randint(1, 14))]
    workloads = {f"P{n}": rng.randint(2, 9) for n in range(rng.randint(1, 7))}
    problem = small_problem(
        [discipline(name, f"CC-{n}", periods=rng.choice(sizes)) for n, name in enumerate(names, 1)],
        professors=[{"id": name, "workload": workload} for name, workload in workloads.items()],
    )

    def ranking(options):
        return {name: n for n, name in enumerate(rng.sample(options, rng.randint(1, len(options))), 1)}

    return (
        problem,
        {name: ranking(list(workloads)) for name in names},
        {name: ranking(names) for name in workloads},
    )


def mutual(rankings, others):
    kept = {name: [other for other in ranking if name in others[other]] for name, ranking in rankings.items()}
    return {name: ranking for name, ranking in kept.items() if ranking}


def test_equal_sizes_give_the_matching_librarys_hospital_resident_result():
    for seed in range(300):
        size = 1 + seed % 2
        problem, qualified, wishes = market(seed, [size])
        hospitals = mutual(wishes, qualified)
        quotas = {name: problem.professors[name].workload // size for name in hospitals}
        game = HospitalResident.create_from_dictionaries(mutual(qualified, wishes), hospitals, quotas)
        expected = {r.name: h.name for h, residents in game.solve("hospital").items() for r in residents}

        staffing = suggest_staffing(problem, qualified, wishes)

        assert (staffing.assigned, staffing.blocking) == (expected, []), seed


def test_unequal_sizes_keep_workloads_waste_nothing_and_list_every_blocking_pair():
    unstable = 0
    for seed in range(400):
        problem, qualified, wishes = market(seed, [1, 2, 3, 4])
        staffing = suggest_staffing(problem, qualified, wishes)
        blocking = set()
        for who, wanted in wishes.items():
            workload = problem.professors[who].workload
            held = {
                d: problem.disciplines[d].periods for d, other in staffing.assigned.items() if other == who
            }
            assert sum(held.values()) <= workload
            assert all(name in wanted and who in qualified[name] for name in held)
            for name in (name for name in wanted if name not in held and who in qualified[name]):
                size, rival = problem.disciplines[name].periods, staffing.assigned.get(name)
                if rival is None:
                    assert size + sum(held.values()) > workload
                    assert staffing.empty[name][who] == "workload"
                kept = sum(periods for other, periods in held.items() if wanted[other] < wanted[name])
                if kept + size <= workload and qualified[name][who] < qualified[name].get(rival, 99):
                    blocking.add((who, name))
        assert set(staffing.blocking) == blocking, seed
        unstable += bool(blocking)
    assert unstable


def test_existing_assignments_stay_and_count_against_the_workload():
    problem = small_problem(
        [discipline("Taken", "SI-1", "Ipê", 4), discipline("Big", periods=4), discipline("Small")],
        professors=[{"id": "Ipê", "workload": 6}, {"id": "Cedro"}],
    )
    staffing = suggest_staffing(problem, {"Taken": {"Cedro": 1}, "Big": {"Ipê": 1}, "Small": {"Ipê": 1}}, {})
    assert staffing.assigned == {"Small": "Ipê"}
    assert staffing.empty == {"Big": {"Ipê": "workload"}}


def test_a_professor_who_ranked_nothing_takes_what_nobody_else_can_first():
    problem = small_problem(
        [discipline("Common"), discipline("Rare")],
        professors=[{"id": "Ipê", "workload": 2}, {"id": "Cedro", "workload": 2}],
    )
    staffing = suggest_staffing(problem, {"Common": {"Ipê": 1, "Cedro": 2}, "Rare": {"Ipê": 1}}, {})
    assert (staffing.assigned, staffing.blocking) == ({"Common": "Cedro", "Rare": "Ipê"}, [])


def test_a_tie_goes_to_who_asked_and_nobody_gets_what_they_left_out():
    problem = small_problem([discipline("A"), discipline("B")], professors=[{"id": "Cedro"}, {"id": "Ipê"}])
    staffing = suggest_staffing(
        problem, {"A": {"Cedro": None, "Ipê": None}, "B": {"Ipê": 1}}, {"Ipê": {"A": 1}}
    )
    assert staffing.assigned == {"A": "Ipê"}
    assert staffing.empty == {"B": {"Ipê": "not_wanted"}}


@pytest.mark.parametrize(
    ("second_choice", "assigned"), [({}, {"A": "Ipê"}), ({"Pequi": 2}, {"A": "Pequi", "B": "Cedro"})]
)
def test_one_class_does_not_get_two_professors_who_need_the_same_hours(second_choice, assigned):
    problem = small_problem(
        [discipline("A"), discipline("B")],
        professors=[
            {"id": "Ipê", "available": MONDAY_EARLY},
            {"id": "Cedro", "available": MONDAY_EARLY},
            {"id": "Pequi"},
        ],
    )
    staffing = suggest_staffing(problem, {"A": {"Ipê": 1, **second_choice}, "B": {"Cedro": 1}}, {})
    assert (staffing.assigned, staffing.blocking) == (assigned, [])
    assert staffing.empty == ({} if second_choice else {"B": {"Cedro": "class_busy"}})


@pytest.mark.parametrize(
    ("limit", "is_obstacle"),
    [
        ({"measure": "days", "per": "week", "max": 1}, True),
        ({"measure": "lessons", "per": "day", "max": 1}, True),
        ({"measure": "lessons", "per": "day", "max": 2}, False),
        ({"measure": "lessons", "per": "day", "max": 1, "weight": 5}, False),
        ({"measure": "lessons", "per": "day", "max": 1, "each": True}, False),
        ({"measure": "lessons", "per": "day", "max": 1, "disciplines": ["New"]}, False),
    ],
)
def test_nobody_is_suggested_beyond_a_hard_limit_of_the_term(limit, is_obstacle):
    problem = small_problem(
        [discipline("Taken", "SI-1", "Ipê", 4), discipline("New", periods=4)],
        rules=[{"id": "Limit", "rule": "limit", "professors": "all", **limit}],
    )
    staffing = suggest_staffing(problem, {"New": {"Ipê": 1}}, {})
    assert staffing.empty == ({"New": {"Ipê": "own_rule"}} if is_obstacle else {})
