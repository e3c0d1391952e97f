"""Running `manage.py` as a user would: in a process of its own, on the real settings."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MANAGE = [sys.executable, str(ROOT / "manage.py")]


def command_environment(data_dir, **variables):
    """SQLite in `data_dir`, whichever database the suite is on, unless `variables` say otherwise."""
    inherited = {name: value for name, value in os.environ.items() if name != "DJANGO_ALLOW_ASYNC_UNSAFE"}
    return inherited | {"TIMETABLING_DATA_DIR": str(data_dir), "DATABASE_URL": ""} | variables


def run_command(data_dir, *arguments, **variables):
    return subprocess.run(
        [*MANAGE, *map(str, arguments)],
        env=command_environment(data_dir, **variables),
        capture_output=True,
        text=True,
        timeout=180,
    )
