import pytest

from scheduler.catalog.bells import STANDARD_WEEK
from scheduler.catalog.offering.compare import compare_entries
from scheduler.catalog.offering.schema import Discipline
from scheduler.engine.week import Time
from timetabling.intake.sheets.offering.describing import _changes

EARLY = Time("Mon", "M1")


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ({"electives": {"CC-1": None, "CC-2": 12}}, "Electives: — → CC-1, CC-2 (12 students)"),
        ({"available": frozenset([EARLY])}, "Availability: always → Monday 07:40–08:30"),
        ({"available": frozenset()}, "Availability: always → never"),
        ({"previous": {EARLY: "Lab"}}, "The timetable to stay close to: — → Monday 07:40–08:30 (Lab)"),
        ({"room_optional": True}, "May go without a room: no → yes"),
    ],
)
def test_a_change_is_told_in_words(values, said):
    needed = {"id": "A", "classes": [], "professors": [], "periods": 2}
    difference = compare_entries("disciplines", Discipline(**needed), Discipline(**needed, **values))
    assert _changes(difference, STANDARD_WEEK) == [said]
