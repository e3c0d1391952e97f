import pytest

from tests.support.sheets import HEADER, asked, csv, doubts, load, offered, preview

pytestmark = pytest.mark.django_db

TIMED = csv(f"{HEADER};Horário", "CC;1;Lógica;2;Ipê;2M12", "CC;1;Cálculo;2;Ipê;3M12")


@pytest.fixture
def admin(make_user):
    load(csv(HEADER, "CC;1;Lógica;2;Ipê", "CC;1;Cálculo;2;Ipê"))
    load(csv("Professor;Segunda;Terça;Quarta", "Ipê;;Manhã;Manhã"))
    return make_user("root", admin=True)


def test_a_page_asks_before_it_pins_a_professor_who_is_not_available(admin):
    assert doubts(TIMED, user=admin) == {"C2": "Ipê is not available on Monday 07:40–08:30."}
    load(TIMED, admin, accept_likely=True)
    assert [pins for *_, pins in offered()] == ["", "3M12"]


def test_the_command_keeps_the_pin_and_says_so_once(admin):
    assert asked(load(TIMED).preview)["closed-times"] == "keep"
    assert [pins for *_, pins in offered()] == ["2M12", "3M12"]
    assert "closed-times" not in asked(preview(TIMED, admin))
