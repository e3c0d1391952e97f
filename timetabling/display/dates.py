"""Dates in words. The settings give every template this `date` filter in place of Django's."""

import re
from typing import Any

from django import template
from django.template import defaultfilters
from django.utils import formats
from django.utils.translation import get_language, gettext_noop

register = template.Library()
DAY_NUMBER = re.compile(r"(?<!\\)j")
gettext_noop("Sat")  # our catalog overrides Django's Portuguese, which lacks the accent of "Sáb"


@register.filter("date", expects_localtime=True)
def write_date(value: Any, pattern: str = "") -> str:
    """Brazilians write "1º de março" but "2 de março", which no format of Django's can say."""
    if getattr(value, "day", None) == 1 and get_language() == "pt-br":
        pattern = DAY_NUMBER.sub("jº", formats.get_format(pattern or "DATE_FORMAT"))
    return defaultfilters.date(value, pattern)
