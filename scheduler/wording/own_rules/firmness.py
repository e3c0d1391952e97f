"""An own rule's importance in words. A must is hard, and a wish is soft with one of four weights."""

from typing import Any

from django.utils.translation import gettext_lazy as _

MUST = "must"
WISHES = {1: _("Slight wish"), 3: _("Wish"), 10: _("Strong wish"), 30: _("Very strong wish")}
USUAL_WISH = 3
FORMER_MUST = 30  # the weight of a must that is turned into a wish


def nearest_wish(weight: int) -> int:
    """The level closest to a weight by ratio, since a problem file may give any weight."""
    return min(WISHES, key=lambda level: max(level / max(weight, 1), weight / level))


def name_firmness(weight: int | None) -> str:
    return str(_("Must") if weight is None else WISHES[nearest_wish(weight)])


def firmness_choices() -> list[tuple[str, Any]]:
    return [(MUST, _("Must")), *((str(weight), name) for weight, name in reversed(WISHES.items()))]
