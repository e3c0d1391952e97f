"""DATABASE_URL=postgres://... python -m benchmarks.load INSTANCES [--courses 40 400] [--seconds 10]

INSTANCES is the folder that holds campus.py. Each campus gets a database of its own beside the one named,
which is dropped afterwards. The exit code is 1 if a figure misses its target.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path

import django


def main() -> int:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("instances", type=Path)
    parser.add_argument("--courses", type=int, nargs="+", default=[40, 400])
    parser.add_argument("--seconds", type=int, default=10, help="of public traffic; 0 for none")
    arguments = parser.parse_args()
    if not os.environ.get("DATABASE_URL", "").startswith("postgres"):
        parser.error("DATABASE_URL must name a PostgreSQL database")

    with tempfile.TemporaryDirectory() as folder:
        os.environ |= {
            "DJANGO_SETTINGS_MODULE": "timetabling.settings",
            "TIMETABLING_DATA_DIR": folder,
            "TIMETABLING_LOG_LEVEL": "warning",
            "CELERY_BROKER_URL": "",
        }
        # The search is not what is measured, so it is compiled once and kept.
        os.environ.setdefault("NUMBA_CACHE_DIR", str(Path("build/numba").resolve()))
        django.setup()
        from benchmarks.load.report import measure

        misses = measure(arguments.instances, arguments.courses, arguments.seconds)
    print("\n".join(["", *(f"Missed: {miss}" for miss in misses)]) if misses else "\nEvery target is met.")
    return 1 if misses else 0


sys.exit(main())
