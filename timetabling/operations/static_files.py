from functools import cache

from django.contrib.staticfiles.storage import StaticFilesStorage


class RememberingStorage(StaticFilesStorage):
    """Every page asks for the same dozen addresses, which are slow to join."""

    url = cache(StaticFilesStorage.url)
