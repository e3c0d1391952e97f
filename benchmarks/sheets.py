"""python -m benchmarks.sheets [--rows 5000]

Times `import_sheet` as a user runs it, start-up included, on an offering with professors and times. Each
format gets a new SQLite database. It fails if an import takes more than 10 s for each 5,000 rows.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from scheduler.formats.export.cells import Value, write_csv, write_rows

MANAGE = [sys.executable, str(Path(__file__).resolve().parents[1] / "manage.py")]
SECONDS_A_ROW = 10 / 5000
SYLLABLES = ["a", "ba", "ca", "çu", "gua", "i", "ja", "ma", "pê", "qui", "ra", "ro", "ta", "ti", "u", "va"]


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--rows", type=int, default=5000)
    count = parser.parse_args().rows
    rows, slowest = offering(count), 0.0
    print("| Format | Preview, s | Import, s | Import again, s |\n|---|---|---|---|")
    for extension in ("csv", "xlsx"):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, f"offering.{extension}")
            save(rows, path)
            run(folder, "migrate")
            command = ["import_sheet", str(path), "--term", "Benchmark"]
            seconds = [run(folder, *command, *more) for more in (["--dry-run"], [], [])]
        print(f"| {extension.upper()} | {' | '.join(f'{taken:.1f}' for taken in seconds)} |")
        slowest = max(slowest, *seconds)
    if slowest > max(10, count * SECONDS_A_ROW):
        sys.exit("Too slow.")


def offering(count: int) -> list[list[Value]]:
    """Courses of eight semesters with six disciplines each, and a professor for every three disciplines."""
    rng = random.Random(1)

    def word() -> str:
        return "".join(rng.choices(SYLLABLES, k=4)).title()

    professors = [f"{word()} {word()}" for _ in range(count // 3 + 1)]
    rows: list[list[Value]] = [
        ["Curso", "Período", "Turno", "Código", "Disciplina", "CH semanal", "Docente", "Horário"]
    ]
    for number in range(count):
        course, semester = divmod(number // 6, 8)
        times = rng.choice(["24M12", "35M34", "seg e qua 11:15-12:55", "Sex. 7h40 às 11h15"])
        staff = " / ".join(rng.sample(professors, min(len(professors), rng.choice([1, 1, 1, 2]))))
        rows.append(
            [f"C{course}", f"{semester + 1}º", "Manhã", f"D{number}", word() + f" {number}", 4, staff, times]
        )
    return rows


def save(rows: list[list[Value]], path: Path) -> None:
    from openpyxl import Workbook

    if path.suffix == ".csv":
        path.write_bytes(write_csv(rows, ";"))
    else:
        workbook = Workbook()
        write_rows(workbook.worksheets[0], rows)
        workbook.save(path)


def run(folder: str, *arguments: str) -> float:
    environment = os.environ | {"TIMETABLING_DATA_DIR": folder, "DATABASE_URL": ""}
    start = time.perf_counter()
    subprocess.run([*MANAGE, *arguments], env=environment, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


if __name__ == "__main__":
    main()
