"""python -m benchmarks.sheets [--rows 5000]

Times `import_sheet` as a user runs it, in processor seconds with start-up included, on an offering with
professors and times. Each format and size gets a new SQLite database. It fails if an import takes more than
10 s, or one of four times the rows more than 4.8 times as long. A term holds at most 20,000 disciplines.
"""

import argparse
import io
import os
import random
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from openpyxl import Workbook

from timetabling.display.export.cells import Value, write_csv

MANAGE = [sys.executable, str(Path(__file__).resolve().parents[1] / "manage.py")]
SYLLABLES = ["a", "ba", "ca", "çu", "gua", "i", "ja", "ma", "pê", "qui", "ra", "ro", "ta", "ti", "u", "va"]


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--rows", type=int, default=5000)
    count = parser.parse_args().rows
    is_quick = True
    print("| Format | Rows | Preview, s | Import, s | Import again, s |\n|---|---|---|---|---|")
    for extension in ("csv", "xlsx"):
        few, many = measure(extension, count), measure(extension, 4 * count)
        is_quick &= max(few) <= 10 and max(many) <= 4.8 * max(few)
    if not is_quick:
        sys.exit("Too slow.")


def measure(extension: str, count: int) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"offering.{extension}")
        rows = offering(count)
        path.write_bytes(write_csv(rows, ";") if extension == "csv" else write_xlsx(rows))
        run(folder, "migrate")
        command = ["import_sheet", str(path), "--term", "Benchmark"]
        seconds = [run(folder, *command, *more) for more in (["--dry-run"], [], [])]
    print(
        f"| {extension.upper()} | {count:,} | {' | '.join(f'{taken:.1f}' for taken in seconds)} |", flush=True
    )
    return seconds


def write_xlsx(rows: list[list[Value]]) -> bytes:
    workbook, output = Workbook(write_only=True), io.BytesIO()
    sheet = workbook.create_sheet()
    for row in rows:
        sheet.append(row)
    workbook.save(output)
    return output.getvalue()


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
            [
                f"Bacharelado {course}",
                f"{semester + 1}º",
                "Manhã",
                f"D{number}",
                word() + f" {number}",
                4,
                staff,
                times,
            ]
        )
    return rows


def processor_seconds() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def run(folder: str, *arguments: str) -> float:
    environment = os.environ | {"TIMETABLING_DATA_DIR": folder, "DATABASE_URL": ""}
    start = processor_seconds()
    subprocess.run([*MANAGE, *arguments], env=environment, stdout=subprocess.DEVNULL, check=True)
    return processor_seconds() - start


if __name__ == "__main__":
    main()
