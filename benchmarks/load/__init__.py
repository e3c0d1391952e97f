"""The application under load: coordinators' pages, storing a run, and public traffic.

Every benchmark of the site imports this package, which sets Django up with a temporary data folder. Each uses
a database of its own: SQLite or, if DATABASE_URL is set, one beside the PostgreSQL database that it names.
"""

import os
import tempfile
from pathlib import Path

import django

_folder = tempfile.TemporaryDirectory()  # removed when the process ends
os.environ |= {
    "DJANGO_SETTINGS_MODULE": "timetabling.settings",
    "TIMETABLING_DATA_DIR": _folder.name,
    "TIMETABLING_LOG_LEVEL": "warning",
    "CELERY_BROKER_URL": "",
}
# The search is not what is measured, so it is compiled once and kept.
os.environ.setdefault("NUMBA_CACHE_DIR", str(Path("build/numba").resolve()))
django.setup()
