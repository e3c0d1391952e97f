"""Translation that also works where a file is read from plain Python, with no Django set up."""

from django.apps import apps
from django.utils import translation


def gettext(text: str) -> str:
    return translation.gettext(text) if apps.ready else text
