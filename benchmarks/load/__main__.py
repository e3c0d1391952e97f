"""DATABASE_URL=postgres://... python -m benchmarks.load INSTANCES [--courses 40 400] [--only public]

INSTANCES is the folder that holds campus.py. The exit code is 1 if a figure misses its target.
"""

import argparse
import sys
from pathlib import Path

from django.db import connection

from benchmarks.load.report import PARTS, measure


def main() -> int:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("instances", type=Path)
    parser.add_argument("--courses", type=int, nargs="+", default=[40, 400])
    parser.add_argument("--only", choices=PARTS, nargs="+", default=PARTS)
    parser.add_argument("--seconds", type=int, default=10, help="of public traffic")
    parser.add_argument("--rate", type=int, default=400, help="public requests a second")
    parser.add_argument("--processes", type=int, default=1, help="of the server")
    arguments = parser.parse_args()
    if connection.vendor != "postgresql":
        parser.error("DATABASE_URL must name a PostgreSQL database")
    misses = measure(arguments)
    print("\n".join(["", *(f"Missed: {miss}" for miss in misses)]) if misses else "\nEvery target is met.")
    return 1 if misses else 0


sys.exit(main())
